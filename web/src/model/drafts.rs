//! Drafts as they are stored. Each is one program or one lesson. [`work`](super::work) decides when
//! they are written.

use std::rc::Rc;

use super::snapshot::{LessonSource, Snapshot};
use super::tab::Shelf;
use crate::text::shorten;
use crate::text::source::opening_comment;

const PREFIX: &str = "backstitch.draft.";
const HEADER: &str = "backstitch-draft";

#[derive(Clone, Debug, PartialEq)]
pub struct Draft {
    /// It keeps this through every change. It is about the time when the draft was begun.
    pub name: u64,
    /// When it was last changed, in milliseconds since 1970.
    pub saved: u64,
    /// The name of the file that it was opened from, or nothing.
    pub file: String,
    pub snapshot: Snapshot,
}

impl Draft {
    /// The text of its lesson, if it is a lesson's draft.
    pub fn lesson(&self) -> Option<&Rc<str>> {
        if let Some((LessonSource::Text(text), _)) = &self.snapshot.lesson {
            Some(text)
        } else {
            None
        }
    }

    /// What the user has written: the lesson, or all the files of the program.
    pub fn text(&self) -> Rc<str> {
        self.lesson().cloned().unwrap_or_else(|| self.snapshot.document.contents())
    }

    /// What the menu calls it.
    pub fn title(&self) -> String {
        let document = &self.snapshot.document;
        let file = if document.folder.main.is_empty() { &self.file } else { &document.folder.main };
        let title = match self.lesson() {
            Some(lesson) => {
                let title = lesson.lines().find_map(|line| line.strip_prefix("@title "));
                format!("Lesson: {}", title.unwrap_or("untitled"))
            }
            None if file.is_empty() => gist(&document.text),
            None => format!("{file}: {}", gist(&document.text)),
        };
        shorten(&title, 60)
    }

    pub fn parse(name: u64, stored: &str) -> Option<Self> {
        let (version, rest) = stored.strip_prefix(HEADER)?.split_once('\n')?;
        let (saved, file, rest) = match version {
            // These formats gave a draft a new name at each change, which was the time.
            " 1" | " 2" => (name, "", rest),
            " 3" => {
                let (saved, rest) = rest.strip_prefix("saved ")?.split_once('\n')?;
                let (saved, file) = saved.split_once(' ').unwrap_or((saved, ""));
                (saved.parse().ok()?, file, rest)
            }
            _ => return None,
        };
        Some(Self { name, saved, file: file.into(), snapshot: Snapshot::parse(rest)? })
    }

    pub fn write(&self) -> String {
        let saved = format!("saved {} {}", self.saved, self.file.replace(['\n', '\r'], " "));
        format!("{HEADER} 3\n{}\n{}", saved.trim_end(), self.snapshot)
    }
}

/// What tells a program from others: the comment that it opens with, or else its first line that is
/// not the same in every program.
fn gist(text: &str) -> String {
    const PREAMBLE: [&str; 11] = [
        "(set-",
        "(declare-",
        "(check-sat",
        "alphabet ",
        "import ",
        "\"use strict",
        "'use strict",
        "function check(",
        "try {",
        "#",
        "//",
    ];
    let has_words = |line: &str| line.contains(char::is_alphanumeric);
    if let Some(comment) = opening_comment(text).filter(|it| has_words(it)) {
        return comment;
    }
    // A script's `set-info` may run over many lines, and so may an assertion.
    if let Some(start) = text.find("(assert") {
        return text[start..].split_whitespace().take(30).collect::<Vec<_>>().join(" ");
    }
    let lines = text.lines().map(|line| line.trim_start_matches(['*', ' ', '\t']).trim_end());
    let mut lines = lines.filter(|line| has_words(line));
    let is_telling = |line: &&str| !PREAMBLE.iter().any(|it| line.starts_with(it));
    lines.clone().find(is_telling).or_else(|| lines.next()).unwrap_or("No words yet").into()
}

/// The drafts, the one that was changed last first.
pub fn list(shelf: &dyn Shelf) -> Vec<Draft> {
    let mut drafts: Vec<Draft> = Vec::new();
    for draft in shelf.numbers(PREFIX).into_iter().filter_map(|name| load(shelf, name)) {
        drafts.insert(drafts.partition_point(|newer| newer.saved > draft.saved), draft);
    }
    drafts
}

pub fn load(shelf: &dyn Shelf, name: u64) -> Option<Draft> {
    Draft::parse(name, &shelf.get(&key(name))?)
}

/// A draft that has just this text.
pub fn find(shelf: &dyn Shelf, text: &str) -> Option<Draft> {
    list(shelf).into_iter().find(|draft| *draft.text() == *text)
}

/// The first name from this one on that no draft has.
pub fn free_name(shelf: &dyn Shelf, mut name: u64) -> u64 {
    while shelf.get(&key(name)).is_some() {
        name += 1;
    }
    name
}

/// Gives whether there was room. If not, what had the name before is still there.
pub fn store(shelf: &dyn Shelf, draft: &Draft) -> bool {
    shelf.set(&key(draft.name), &draft.write())
}

pub fn delete(shelf: &dyn Shelf, name: u64) {
    shelf.remove(&key(name));
}

fn key(name: u64) -> String {
    format!("{PREFIX}{name}")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::snapshot::tests::{
        sample, sample_with_files, sample_with_lesson, sample_with_node,
    };

    #[test]
    fn a_draft_of_each_format_opens_whole() {
        let old = |snapshot| Draft { name: 7, saved: 7, file: String::new(), snapshot };
        let new = Draft { saved: 9, file: "größe 1.sl".into(), ..old(sample_with_node()) };
        for (stored, draft) in [
            (include_str!("../../../tests/fixtures/draft-v1.txt"), old(sample())),
            (include_str!("../../../tests/fixtures/draft-v2.txt"), old(sample_with_lesson())),
            (include_str!("../../../tests/fixtures/draft-v3.txt"), new),
            (include_str!("../../../tests/fixtures/draft-v3-files.txt"), old(sample_with_files())),
        ] {
            assert_eq!(Draft::parse(7, stored).as_ref(), Some(&draft));
            assert_eq!(Draft::parse(7, &draft.write()), Some(draft));
        }
    }

    #[test]
    fn a_title_tells_a_draft_from_others() {
        let script = "(set-logic QF_SLIA)\n(set-info :source |\nMade by a tool\n|)\n\
                      (declare-const x String)\n(assert\n  (= x \"a\"))";
        for (file, text, title) in [
            ("", script, "(assert (= x \"a\"))"),
            ("query.smt2", script, "query.smt2: (assert (= x \"a\"))"),
            ("", ";;;;\n; Is it so?\n(set-logic ALL)", "Is it so?"),
            ("", "alphabet [ab]\n\ny := x + x", "y := x + x"),
            ("", "'use strict';\nfunction check(s) {\n  assert(s);\n}", "assert(s);"),
            ("", "/**\n * Strips tags.\n */", "Strips tags."),
            ("", "alphabet [ab]", "alphabet [ab]"),
        ] {
            let draft =
                Draft { name: 0, saved: 0, file: file.into(), snapshot: Snapshot::of(text) };
            assert_eq!(draft.title(), title);
        }
    }
}
