//! A document with the place in it, as links and drafts store it.
//!
//! The form is lines of `key value`, an empty line, and the program. A reader skips keys that it
//! does not know and gives missing ones their default, so keys can be added within a version.

use std::fmt;
use std::rc::Rc;

use backstitch::Word;

use super::bookmark::Bookmark;
use super::place::Reveal;
use super::progress::HandIn;
use super::tree::StepTarget;
use crate::protocol::document::Document;
use crate::protocol::experiment::Given;
use crate::protocol::folder::{Folder, SourceFile};

/// How many stages the paper's reduction has.
pub const STAGES: usize = 4;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Snapshot {
    pub document: Document,
    /// The step's number when this was made, and its name. Format 1 has only the number.
    pub step: usize,
    pub at: Option<Bookmark>,
    pub view: View,
    /// The stage of the reduction.
    pub stage: usize,
    pub is_hiding: bool,
    /// These five are as in a [`ReaderPlace`](super::place::ReaderPlace).
    pub automaton: Option<usize>,
    pub selected: Option<Word>,
    pub reveal: Option<Reveal>,
    pub given: Vec<Given>,
    pub input: Option<String>,
    /// A lesson, and the page of it.
    pub lesson: Option<(LessonSource, usize)>,
    pub hand_in: Option<Rc<HandIn>>,
}

/// A lesson as it is stored.
#[derive(Clone, Debug, PartialEq)]
pub enum LessonSource {
    /// The key of one of ours.
    Ours(String),
    /// The text of its file.
    Text(Rc<str>),
}

/// What the stage shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum View {
    #[default]
    Automata,
    Cayley,
    Dependencies,
    Lengths,
    Reduction,
    Inputs,
}

impl View {
    pub const ALL: [Self; 6] = [
        Self::Automata,
        Self::Cayley,
        Self::Dependencies,
        Self::Lengths,
        Self::Reduction,
        Self::Inputs,
    ];

    /// Its name in links, drafts and lessons.
    pub fn key(self) -> &'static str {
        match self {
            Self::Automata => "automata",
            Self::Cayley => "cayley",
            Self::Dependencies => "dependencies",
            Self::Lengths => "lengths",
            Self::Reduction => "reduction",
            Self::Inputs => "inputs",
        }
    }

    pub fn from_key(key: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|view| view.key() == key)
    }
}

impl Snapshot {
    pub fn of(text: &str) -> Self {
        Self { document: Document::new(text), ..Self::default() }
    }

    pub fn target(&self) -> StepTarget {
        match &self.at {
            Some(bookmark) => StepTarget::Marked(bookmark.clone(), self.step),
            None => StepTarget::FirstRelease(self.step),
        }
    }

    pub fn parse(stored: &str) -> Option<Self> {
        let (head, text) = stored.split_once("\n\n")?;
        let mut snapshot = Self::of(text);
        let (mut lesson, mut page) = (String::new(), 0);
        let (mut main, mut files) = ("", Vec::<(&str, Vec<&str>)>::new());
        for line in head.split(['\n', '\r']).filter(|line| !line.is_empty()) {
            let (key, value) = line.split_once(' ')?;
            match key {
                "step" => snapshot.step = value.parse().ok()?,
                "at" => snapshot.at = Bookmark::parse(value),
                "view" => snapshot.view = View::from_key(value).unwrap_or_default(),
                "stage" => snapshot.stage = value.parse::<usize>().ok()?.min(STAGES - 1),
                "hide" => snapshot.is_hiding = true,
                "automaton" => snapshot.automaton = Some(value.parse().ok()?),
                "node" => {
                    let letters = value.split(' ').filter(|&it| it != "-");
                    snapshot.selected = letters.map(|it| it.parse().ok()).collect();
                }
                "answer" => snapshot.reveal = Some(Reveal { guess: value.parse().ok() }),
                "input" | "witness" => {
                    let (input, text) = value.split_once(' ')?;
                    snapshot.given.push(Given {
                        input: unescaped(input),
                        text: unescaped(text),
                        is_fixed: key == "input",
                    });
                }
                "all" => snapshot.input = Some(unescaped(value)),
                "student" => {
                    snapshot.hand_in =
                        Some(HandIn { student: unescaped(value), answers: Vec::new() }.into())
                }
                "solution" => {
                    let (page, text) = value.split_once(' ')?;
                    Rc::make_mut(snapshot.hand_in.as_mut()?)
                        .answers
                        .push((page.parse().ok()?, unescaped(text)));
                }
                "lesson" => {
                    let (key, page) = value.split_once(' ')?;
                    snapshot.lesson = Some((LessonSource::Ours(key.into()), page.parse().ok()?));
                }
                "page" => page = value.parse().ok()?,
                "|" => lesson.extend([value, "\n"]),
                "name" => main = value,
                "file" => files.push((value, Vec::new())),
                ">" => files.last_mut()?.1.push(value),
                _ => _ = snapshot.document.set(key, value)?,
            }
        }
        let others = files.iter().map(|(name, lines)| SourceFile::new(name, &lines.join("\n")));
        snapshot.document.folder = Folder { main: main.into(), others: others.collect() }.into();
        if !lesson.is_empty() {
            snapshot.lesson = Some((LessonSource::Text(lesson.into()), page));
        }
        Some(snapshot)
    }
}

/// What keeps a text to one word of one line. `%` must be first.
const ESCAPES: [(&str, &str); 4] = [("%", "%25"), (" ", "%20"), ("\n", "%0A"), ("\r", "%0D")];

fn escaped(text: &str) -> String {
    ESCAPES.iter().fold(text.into(), |text, (letter, escape)| text.replace(letter, escape))
}

fn unescaped(text: &str) -> String {
    ESCAPES.iter().rfold(text.into(), |text, (letter, escape)| text.replace(escape, letter))
}

impl fmt::Display for Snapshot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "step {}", self.step)?;
        if let Some(bookmark) = &self.at {
            writeln!(f, "at {bookmark}")?;
        }
        writeln!(f, "view {}", self.view.key())?;
        if self.stage > 0 {
            writeln!(f, "stage {}", self.stage)?;
        }
        if self.is_hiding {
            f.write_str("hide ahead\n")?;
        }
        if let Some(automaton) = self.automaton {
            writeln!(f, "automaton {automaton}")?;
        }
        if let Some(word) = &self.selected {
            f.write_str(if word.is_empty() { "node -" } else { "node" })?;
            word.iter().try_for_each(|letter| write!(f, " {letter}"))?;
            writeln!(f)?;
        }
        match self.reveal.map(|it| it.guess) {
            None => {}
            Some(None) => f.write_str("answer -\n")?,
            Some(Some(guess)) => writeln!(f, "answer {guess}")?,
        }
        for Given { input, text, is_fixed } in &self.given {
            writeln!(
                f,
                "{} {} {}",
                if *is_fixed { "input" } else { "witness" },
                escaped(input),
                escaped(text)
            )?;
        }
        if let Some(input) = &self.input {
            writeln!(f, "all {}", escaped(input))?;
        }
        if let Some(HandIn { student, answers }) = self.hand_in.as_deref() {
            writeln!(f, "student {}", escaped(student))?;
            answers
                .iter()
                .try_for_each(|(page, text)| writeln!(f, "solution {page} {}", escaped(text)))?;
        }
        self.document.write_settings(f, "")?;
        match &self.lesson {
            None => {}
            Some((LessonSource::Ours(key), page)) => writeln!(f, "lesson {key} {page}")?,
            Some((LessonSource::Text(text), page)) => {
                writeln!(f, "page {page}")?;
                text.lines().try_for_each(|line| writeln!(f, "| {line}"))?;
            }
        }
        let Folder { main, others } = &*self.document.folder;
        if !main.is_empty() {
            writeln!(f, "name {main}")?;
        }
        for SourceFile { name, text } in others {
            writeln!(f, "file {name}")?;
            text.split('\n').try_for_each(|line| writeln!(f, "> {line}"))?;
        }
        write!(f, "\n{}", self.document.text)
    }
}

#[cfg(test)]
pub mod tests {
    use backstitch::Choice;

    use super::*;
    use crate::protocol::document::Switch;

    /// Has every field of format 1 away from its default. The fixtures of that format hold this.
    pub fn sample() -> Snapshot {
        let mut document = Document::new(
            "# Größe: <&%\"\\{\n\nz := x + y\nassert z in /(ab)*c/\nassert x != \"\"\n",
        );
        document.flip(Switch::BackJumping);
        document.flip(Switch::LengthFilter);
        document.choose(Choice { split: 0, case: 1 });
        (document.check, document.seconds) = (1, 60);
        let lesson = Some((LessonSource::Ours("gone".into()), 3));
        Snapshot { document, step: 2, view: View::Dependencies, lesson, ..Snapshot::of("") }
    }

    /// The same for format 2.
    pub fn sample_with_lesson() -> Snapshot {
        let text = include_str!("../../../tests/fixtures/lesson-v1.txt");
        let (at, lesson) =
            (Bookmark::parse("case:2 z in q1"), Some((LessonSource::Text(text.into()), 2)));
        Snapshot { at, stage: 1, is_hiding: true, lesson, ..sample() }
    }

    /// With the keys that format 2 has gained since.
    pub fn sample_with_node() -> Snapshot {
        let (selected, reveal) = (Some("aé".into()), Some(Reveal { guess: Some(1) }));
        let at = Bookmark::parse("split z");
        Snapshot { at, view: View::Cayley, automaton: Some(1), selected, reveal, ..sample() }
    }

    /// With the keys of format 3.
    pub fn sample_with_files() -> Snapshot {
        let check = "import { clean } from \"./größe 1\";\n\n\
                     function check(s: string) {\n  assert(!clean(s).includes(\"<\"));\n}\n";
        let clean = "import tag from \"./tag.json\";\n\n\
                     export const clean = (s) => s.replace(tag, \"\");\n";
        let others =
            vec![SourceFile::new("größe 1.js", clean), SourceFile::new("tag.json", "\"<\"")];
        let mut snapshot = Snapshot { at: Bookmark::parse("start"), ..Snapshot::of(check) };
        snapshot.document.folder = Folder { main: "clean.check.ts".into(), others }.into();
        snapshot
    }

    #[test]
    fn the_empty_word_and_an_answer_without_a_guess_come_back() {
        let (selected, reveal) = (Some(Word::default()), Some(Reveal { guess: None }));
        let snapshot = Snapshot { selected, reveal, ..sample() };
        assert_eq!(Snapshot::parse(&snapshot.to_string()), Some(snapshot));
    }

    #[test]
    fn keys_of_a_later_release_are_skipped() {
        let snapshot = Snapshot::parse("step 3\nzoom 2\nview hologram\n\nx").unwrap();
        assert_eq!(snapshot, Snapshot { step: 3, ..Snapshot::of("x") });
    }
}
