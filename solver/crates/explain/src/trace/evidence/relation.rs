//! The relation that a node of a Cayley graph stands for.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use base::Word;

use super::Visit;
use crate::trace::{PictureId, Text, fill, list, quoted};

/// The pairs of states that a word leads between.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct NodeRelation {
    /// The node's name, such as `⟦ab⟧`.
    pub node: String,
    /// A word of the node.
    pub word: Word,
    /// The automaton's name.
    pub automaton: Text,
    /// The automaton's picture.
    pub picture: PictureId,
    /// The names of all its states, if they are few enough for a matrix.
    pub states: Vec<String>,
    /// For each pair, a run on the word from its first state to its second.
    pub runs: Vec<Vec<Visit>>,
    /// How many more pairs there are.
    pub left_out: u32,
}

impl NodeRelation {
    pub(super) fn line(&self) -> Text {
        let pair =
            |run: &Vec<Visit>| Text::code(format!("{} → {}", run[0].name, run[run.len() - 1].name));
        let more = (0..self.left_out).map(|_| Text::code("…"));
        let pairs = match self.runs.is_empty() {
            true => Text::plain("no states"),
            false => list(self.runs.iter().map(pair).chain(more)),
        };
        let parts = [&Text::code(&self.node), &self.automaton, &quoted(&self.word), &pairs];
        fill("{}: in {}, {} links {}", &parts)
    }
}
