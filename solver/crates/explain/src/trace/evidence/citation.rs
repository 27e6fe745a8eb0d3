//! Lines that point to other steps, and to the source.

use alloc::format;
use alloc::vec::Vec;

use base::Span;

use crate::trace::{Text, fill};

/// A statement, a constraint or a case, with the step where a reader can see it at work.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Citation {
    /// What is cited.
    pub text: Text,
    /// What there is to say of it. It may be empty.
    pub note: Text,
    /// Where it stands in the source.
    pub source: Option<Span>,
    /// The number of its first line there, from 1.
    pub line: Option<u32>,
    /// The step, numbered from 0.
    pub step: Option<u32>,
}

/// What a failure rests on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Blame {
    /// The failure, with its step.
    pub failure: Option<Citation>,
    /// The constraints that it rests on, each with the step that made it.
    pub culprits: Vec<Citation>,
    /// At a back-jump, the constraints that the abandoned case added. None of them is a culprit.
    pub cleared: Vec<Citation>,
}

impl Citation {
    pub(super) fn words(&self) -> Text {
        let line = self.line.map(|line| format!("Line {line}: "));
        let mut words = fill("{}{}", &[&Text::plain(line.unwrap_or_default()), &self.text]);
        if !self.note.0.is_empty() {
            words.append(&fill(": {}", &[&self.note]));
        }
        if let Some(step) = self.step {
            words.append(&Text::plain(format!(" (step {})", step + 1)));
        }
        words
    }
}

impl Blame {
    /// The failure, the culprits and the cleared constraints, each under its heading.
    pub fn groups(&self) -> [(&'static str, &[Citation]); 3] {
        [
            ("The failure", self.failure.as_slice()),
            ("To blame", &self.culprits),
            ("Not to blame", &self.cleared),
        ]
    }

    pub(super) fn lines(&self) -> Vec<Text> {
        let mut lines = Vec::new();
        for (heading, citations) in self.groups() {
            let line = |it: &Citation| fill("{}: {}", &[&Text::plain(heading), &it.words()]);
            lines.extend(citations.iter().map(line));
        }
        lines
    }
}
