//! What a check does on its counterexample, as lines of text.
//!
//! ```text
//! escape.js:2      .replace(/</, "&lt;") on "<<" gives "&lt;<"
//! a.check.js:4   escape(comment) gives "&lt;<"
//! ```

use backstitch::{Budget, Model, Program, Replay, ReplayedCall};

/// A replay has a budget of its own, since the search may have used all of the time.
const WORK: u64 = 20_000_000;

/// The most letters that are shown of a piece of code or a value.
const MOST_LETTERS: usize = 60;

/// The deepest that a call is indented.
const MAX_INDENT: usize = 8;

pub fn of(program: &Program, model: &Model) -> Option<Replay> {
    program.replay(model, &Budget::default().with_work(WORK))
}

/// A line for each call, in the order in which they ended. If there are too many, the deepest are left
/// out first, and then the earliest.
pub fn told(replay: &Replay, origin: &str, most: usize) -> String {
    let mut depths: Vec<usize> = replay.calls.iter().map(|call| call.depth).collect();
    depths.sort_unstable();
    let least = depths.first().copied().unwrap_or(0);
    let too_deep = depths.get(most).map_or(usize::MAX, |&depth| depth.max(least + 1));
    let calls: Vec<_> = replay.calls.iter().filter(|call| call.depth < too_deep).collect();
    let calls = &calls[calls.len().saturating_sub(most)..];

    let place = |call: &ReplayedCall| {
        format!("{}:{}", printable(call.file.as_deref().unwrap_or(origin)), call.line)
    };
    let width = calls.iter().map(|call| place(call).chars().count()).max().unwrap_or(0);
    let line = |&call: &&ReplayedCall| {
        let indent = "  ".repeat(MAX_INDENT.min(call.depth - least));
        let code = short(&call.code.split_whitespace().collect::<Vec<_>>().join(" "));
        let subject = call.subject.as_ref().map(|it| format!(" on {}", short(&it.to_javascript())));
        let (subject, result) = (subject.unwrap_or_default(), short(&call.result));
        format!("{:width$}  {indent}{code}{subject} gives {result}", place(call))
    };
    let omitted = replay.omitted + replay.calls.len() - calls.len();
    let rest = (omitted > 0).then(|| format!("and {omitted} more"));
    let lines: Vec<String> = calls.iter().map(line).chain(rest).collect();
    format!("The calls on that input, in the order in which they ended:\n  {}", lines.join("\n  "))
}

fn short(text: &str) -> String {
    match text.char_indices().nth(MOST_LETTERS) {
        Some((end, _)) => printable(&text[..end]) + "…",
        None => printable(text),
    }
}

/// A user's text with no control character left, which a terminal would obey.
pub fn printable(text: &str) -> String {
    text.chars()
        .map(|c| if c.is_control() { c.escape_default().to_string() } else { c.into() })
        .collect()
}
