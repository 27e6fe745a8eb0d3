//! A function on concrete words, and how its result lines up with its arguments.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use base::Word;

use super::Tape;
use crate::trace::{PictureId, Text, fill, list, quoted};

/// A function on concrete words.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Call {
    /// Such as `y := escape(x)`.
    pub assignment: Text,
    /// The case of a split that it is an example of.
    pub case: Option<String>,
    /// The arguments.
    pub arguments: Vec<Tape>,
    /// A result, if the function has one on these arguments.
    pub result: Option<Tape>,
    /// How the result lines up with the arguments.
    pub alignment: Alignment,
    /// The transducer that makes the run, if the step draws it.
    pub machine: Option<PictureId>,
    /// The states of that run.
    pub machine_states: Vec<u32>,
}

/// How the result of a [`Call`] lines up with its arguments.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Alignment {
    /// Nothing is known of that.
    Unknown,
    /// Each argument stands in the result, and starts at this index.
    Joined(Vec<u32>),
    /// The first argument is read from left to right, a stretch at a time.
    Stretches(Vec<Stretch>),
    /// The result is the argument backwards.
    Reversed,
    /// A head moves to and fro over the argument.
    Head(Vec<HeadStep>),
}

/// Some letters of an input, and those that are written for them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Stretch {
    /// How many letters are read.
    pub read: u32,
    /// How many are written.
    pub written: u32,
    /// Whether it is a match or a change, as opposed to a copy.
    pub is_touched: bool,
}

/// Where a two-way machine is, and what it writes as it moves on from there.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct HeadStep {
    /// Cell 0 holds the begin marker, and the cell after the last letter the end marker.
    pub cell: u32,
    /// The name of its state.
    pub state: String,
    /// What it writes.
    pub written: Word,
}

impl Call {
    pub(in crate::trace) fn new(
        assignment: Text,
        arguments: Vec<Tape>,
        result: Option<Tape>,
    ) -> Self {
        let (alignment, machine_states) = (Alignment::Unknown, Vec::new());
        Self { assignment, case: None, arguments, result, alignment, machine: None, machine_states }
    }

    pub(super) fn lines(&self) -> Vec<Text> {
        let arguments = list(self.arguments.iter().map(Tape::binding));
        let mut first = match &self.case {
            Some(case) => fill("Case {}: on ", &[&Text::code(case)]),
            None => Text::plain("On "),
        };
        let Some(result) = &self.result else {
            first.append(&fill("{}, {} has no result", &[&arguments, &self.assignment]));
            return [first].into();
        };
        first.append(&fill("{}, {} gives {}", &[&arguments, &self.assignment, &result.literal()]));
        let how = match &self.alignment {
            Alignment::Stretches(stretches) => changes(stretches, &self.arguments[0], result),
            Alignment::Head(steps) => sweeps(steps),
            _ => Text::default(),
        };
        if !how.0.is_empty() {
            first.append(&fill(": {}", &[&how]));
        }
        let tapes = self.arguments.iter().chain([result]);
        [first].into_iter().chain(tapes.flat_map(Tape::reading_lines)).collect()
    }
}

/// Such as `"<" becomes "&lt;" and "x" is dropped`.
fn changes(stretches: &[Stretch], input: &Tape, output: &Tape) -> Text {
    let (mut read, mut written) = (0, 0);
    let mut changes = Vec::new();
    for stretch in stretches {
        let before = input.part(read, read + stretch.read);
        let after = output.part(written, written + stretch.written);
        changes.extend(stretch.is_touched.then(|| match (stretch.read, stretch.written) {
            (0, _) => fill("{} is put in", &[&after]),
            (_, 0) => fill("{} is dropped", &[&before]),
            _ => fill("{} becomes {}", &[&before, &after]),
        }));
        read += stretch.read;
        written += stretch.written;
    }
    list(changes)
}

/// Such as `the head goes right to cell 3 writing "ab" and left to cell 0`.
fn sweeps(steps: &[HeadStep]) -> Text {
    let moves: Vec<&[HeadStep]> = steps.windows(2).collect();
    let goes_right = |pair: &[HeadStep]| pair[0].cell < pair[1].cell;
    let sweep = |moves: &[&[HeadStep]]| {
        let way = if goes_right(moves[0]) { "right" } else { "left" };
        let mut text = Text::plain(format!("{way} to cell {}", moves[moves.len() - 1][1].cell));
        let written: Word = moves.iter().flat_map(|pair| pair[0].written.to_vec()).collect();
        if !written.is_empty() {
            text.append(&fill(" writing {}", &[&quoted(&written)]));
        }
        text
    };
    let sweeps = moves.chunk_by(|a, b| goes_right(a) == goes_right(b)).map(sweep);
    fill("the head goes {}", &[&list(sweeps)])
}
