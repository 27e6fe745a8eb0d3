//! Two transducers on one input, of which one writes some letters sooner than the other.

use alloc::string::String;
use alloc::vec::Vec;

use base::{Letter, Word};

use crate::trace::{Text, fill, quoted};

/// By how much one side of a comparison is ahead of the other.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Delays {
    /// A run of both sides through the state with the longest delay. It is empty if neither side is
    /// ever ahead.
    pub run: Vec<PairedMove>,
    /// The delays of the first states that have one, and what becomes of them.
    pub remarks: Vec<Text>,
}

/// A move of both sides.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct PairedMove {
    /// The name of the state that it starts in.
    pub state: String,
    /// The letter that it reads. There is none where an input ends.
    pub read: Option<Letter>,
    /// What the left side writes, and what the right side does.
    pub written: [Word; 2],
}

impl Delays {
    pub(super) fn lines(&self) -> Vec<Text> {
        let line = |it: &PairedMove| {
            let occasion = match it.read {
                Some(letter) => fill("reading {}", &[&quoted(&[letter][..].into())]),
                None => Text::plain("at the end"),
            };
            let [left, right] = it.written.each_ref().map(quoted);
            let parts = [&Text::code(&it.state), &occasion, &left, &right];
            fill("In {}, {}, the left side writes {} and the right side {}", &parts)
        };
        self.remarks.iter().cloned().chain(self.run.iter().map(line)).collect()
    }
}
