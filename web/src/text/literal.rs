//! A string as a JavaScript literal, cut into the parts that are drawn differently.
//!
//! With a match of `/(a)\n/` in it, `"xa\n"` has the parts `x`, `a` and `\n`. The last two are in the
//! match, `a` is in group 1, and `\n` is an escape.

use backstitch::{Capture, Letter, Word};

/// A longer string is shown from a little before its first match.
const MOST_LETTERS: usize = 120;
const LETTERS_BEFORE: usize = 30;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Look {
    #[default]
    Plain,
    Space,
    Escape,
    /// Stands for letters that are left out.
    Ellipsis,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Part {
    pub text: String,
    pub look: Look,
    /// The last group that it is in, or 0 if it is in none.
    pub group: u32,
}

/// The parts of one match, which may be empty, or those between two matches.
#[derive(Debug, PartialEq)]
pub struct LiteralStretch {
    pub is_match: bool,
    pub parts: Vec<Part>,
}

/// What stands between the quotes.
pub fn stretches(word: &[Letter], captures: &[Capture]) -> Vec<LiteralStretch> {
    let first_match = captures.first().map_or(0, |it| it.start);
    let latest_start = word.len().saturating_sub(MOST_LETTERS);
    let start = first_match.saturating_sub(LETTERS_BEFORE).min(latest_start);
    let end = word.len().min(start + MOST_LETTERS);
    let between = |from: usize, to: usize, is_match| {
        let mut parts: Vec<Part> = Vec::new();
        for (index, &letter) in word.iter().enumerate().take(to).skip(from) {
            let holds = |it: &&Capture| it.group > 0 && (it.start..it.end).contains(&index);
            let group = captures.iter().rfind(holds).map_or(0, |it| it.group);
            let (text, look) = spelled(letter);
            match parts.last_mut() {
                Some(last) if (last.look, last.group) == (look, group) => last.text += &text,
                _ => parts.push(Part { text, look, group }),
            }
        }
        LiteralStretch { is_match, parts }
    };
    let ellipsis = || {
        let part = Part { text: "…".into(), look: Look::Ellipsis, group: 0 };
        LiteralStretch { is_match: false, parts: vec![part] }
    };
    let mut all = Vec::from_iter((start > 0).then(ellipsis));
    let mut at = start;
    for found in captures.iter().filter(|it| it.group == 0 && it.start <= end) {
        let (from, to) = (found.start.max(at), found.end.clamp(at, end));
        all.extend([between(at, from, false), between(from, to, true)]);
        at = to.max(from);
    }
    all.push(between(at, end, false));
    all.extend((end < word.len()).then(ellipsis));
    all.retain(|it| it.is_match || !it.parts.is_empty());
    all
}

fn spelled(letter: Letter) -> (String, Look) {
    let literal = Word::from(vec![letter]).to_javascript();
    let text = &literal[1..literal.len() - 1];
    let look = match text {
        " " => Look::Space,
        _ if text.len() > 1 => Look::Escape,
        _ => Look::Plain,
    };
    (text.into(), look)
}

/// What the escapes in a string stand for, where a reader may not know: `\u00a0` is "a no-break space".
pub fn glosses(word: &[Letter]) -> Vec<(String, String)> {
    let mut glosses = Vec::new();
    for decoded in char::decode_utf16(word.iter().take(MOST_LETTERS).map(|&unit| unit as u16)) {
        let letter =
            decoded.as_ref().map_or_else(|it| it.unpaired_surrogate().into(), |&it| it.into());
        let meaning = match decoded {
            Err(_) => "half of a surrogate pair",
            Ok(' '..='~' | '\n' | '\r' | '\t') => continue,
            Ok('\u{a0}') => "a no-break space",
            Ok('\u{2028}') => "a line separator",
            Ok('\u{2029}') => "a paragraph separator",
            Ok('\u{feff}') => "a byte order mark",
            Ok('\u{212a}') => "the Kelvin sign",
            Ok(
                '\u{ad}'
                | '\u{200b}'..='\u{200f}'
                | '\u{202a}'..='\u{202e}'
                | '\u{2060}'..='\u{206f}',
            ) => "an invisible mark",
            Ok(it) if it.is_control() => "a control character",
            Ok(it) if it.is_whitespace() => "a kind of space",
            Ok(it) if it.is_alphanumeric() => &format!("the letter {it}"),
            Ok(it) if it.len_utf16() == 2 => "one character of two code units",
            Ok(_) => continue,
        };
        let gloss = (spelled(letter).0, meaning.to_owned());
        if !glosses.contains(&gloss) {
            glosses.push(gloss);
        }
    }
    glosses
}

#[cfg(test)]
mod tests {
    use backstitch::{Budget, Options, Program, Verdict};

    use super::*;

    /// The subject of the last call of a check, with its matches in brackets and its groups numbered.
    fn marked(subject: &str, call: &str) -> String {
        let program =
            Program::parse(&format!("function check() {{ assert(!({subject}).{call}); }}"));
        let (program, budget) = (program.unwrap(), Budget::default());
        let Verdict::Sat(model) = program.solve(0, &Options::default(), &budget).verdict else {
            panic!("the call gives nothing")
        };
        let call = program.replay(&model, &budget).unwrap().calls.pop().unwrap();
        let part = |it: &Part| match it.group {
            0 => it.text.clone(),
            group => format!("{group}:{}", it.text),
        };
        let stretch = |it: &LiteralStretch| {
            let text: String = it.parts.iter().map(part).collect();
            if it.is_match { format!("[{text}]") } else { text }
        };
        stretches(&call.subject.unwrap(), &call.captures).iter().map(stretch).collect()
    }

    #[test]
    fn matches_and_groups_are_marked() {
        assert_eq!(marked(r#""xa\n""#, r"match(/(a)\n/)"), r"x[1:a\n]");
        assert_eq!(marked("'aab'", "replace(/a/g, '-')"), "[a][a]b");
        assert_eq!(marked("'ab'", "replace(/x*/g, '-')"), "[]a[]b[]");
        assert_eq!(marked("'abc'", "match(/(?<=(a))b/)"), "1:a[b]c");
    }

    #[test]
    fn a_long_string_is_shown_around_its_first_match() {
        let shown = marked("'x'.repeat(500) + 'a' + 'y'.repeat(500)", "match(/a/)");
        assert_eq!(shown, format!("…{}[a]{}…", "x".repeat(30), "y".repeat(89)));
    }

    #[test]
    fn unfamiliar_escapes_are_explained_once() {
        let told = glosses(&[0x2028, 0x0a, 0x2028, 0xd800, 0xe9]);
        let told: Vec<String> = told.iter().map(|(escape, it)| format!("{escape} {it}")).collect();
        let expected = [
            r"\u2028 a line separator",
            r"\ud800 half of a surrogate pair",
            r"\u00e9 the letter é",
        ];
        assert_eq!(told, expected);
    }
}
