//! A document with the place in it, as links and drafts store it.
//!
//! The form is lines of `key value`, an empty line, and the program. A reader skips keys that it
//! does not know and gives missing ones their default, so keys can be added within a version.

use std::fmt;

use backstitch::Choice;

use super::document::{Document, MAX_SECONDS, Switch};

#[derive(Clone, Debug, PartialEq)]
pub struct Snapshot {
    pub document: Document,
    pub step: usize,
    pub view: View,
    /// A lesson's key, and the page of it.
    pub lesson: Option<(String, usize)>,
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
}

impl View {
    pub const ALL: [Self; 5] =
        [Self::Automata, Self::Cayley, Self::Dependencies, Self::Lengths, Self::Reduction];

    /// Its name in links, drafts and lessons.
    pub fn key(self) -> &'static str {
        match self {
            Self::Automata => "automata",
            Self::Cayley => "cayley",
            Self::Dependencies => "dependencies",
            Self::Lengths => "lengths",
            Self::Reduction => "reduction",
        }
    }

    pub fn from_key(key: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|view| view.key() == key)
    }
}

impl Snapshot {
    pub fn of(text: &str) -> Self {
        Self { document: Document::new(text), step: 0, view: View::default(), lesson: None }
    }

    pub fn parse(stored: &str) -> Option<Self> {
        let (head, text) = stored.split_once("\n\n")?;
        let mut snapshot = Self::of(text);
        let document = &mut snapshot.document;
        let mut choices = Vec::new();
        for line in head.lines() {
            let (key, value) = line.split_once(' ')?;
            match key {
                "step" => snapshot.step = value.parse().ok()?,
                "view" => snapshot.view = View::from_key(value).unwrap_or_default(),
                "check" => document.check = value.parse().ok()?,
                "seconds" => document.seconds = value.parse::<u32>().ok()?.clamp(1, MAX_SECONDS),
                "flip" => Switch::from_key(value).into_iter().for_each(|it| document.flip(it)),
                "choose" => {
                    let (split, case) = value.split_once(' ')?;
                    choices.push(Choice { split: split.parse().ok()?, case: case.parse().ok()? });
                }
                "lesson" => {
                    let (lesson, page) = value.split_once(' ')?;
                    snapshot.lesson = Some((lesson.into(), page.parse().ok()?));
                }
                _ => {}
            }
        }
        document.choices = choices;
        Some(snapshot)
    }
}

impl fmt::Display for Snapshot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Document { text, flipped, choices, check, seconds } = &self.document;
        writeln!(f, "step {}\nview {}", self.step, self.view.key())?;
        writeln!(f, "check {check}\nseconds {seconds}")?;
        for switch in flipped {
            writeln!(f, "flip {}", switch.key())?;
        }
        for Choice { split, case } in choices {
            writeln!(f, "choose {split} {case}")?;
        }
        if let Some((lesson, page)) = &self.lesson {
            writeln!(f, "lesson {lesson} {page}")?;
        }
        write!(f, "\n{text}")
    }
}

#[cfg(test)]
pub mod tests {
    use super::*;

    /// Has every field away from its default. The fixtures of each format hold this.
    pub fn sample() -> Snapshot {
        let mut document = Document::new(
            "# Größe: <&%\"\\{\n\nz := x + y\nassert z in /(ab)*c/\nassert x != \"\"\n",
        );
        document.flip(Switch::BackJumping);
        document.flip(Switch::LengthFilter);
        document.choose(Choice { split: 0, case: 1 });
        (document.check, document.seconds) = (1, 60);
        Snapshot { document, step: 2, view: View::Dependencies, lesson: Some(("gone".into(), 3)) }
    }

    #[test]
    fn keys_of_a_later_release_are_skipped() {
        let snapshot = Snapshot::parse("step 3\nzoom 2\nview hologram\n\nx").unwrap();
        assert_eq!(snapshot, Snapshot { step: 3, ..Snapshot::of("x") });
    }
}
