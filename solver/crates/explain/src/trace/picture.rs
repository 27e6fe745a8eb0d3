//! Automata and Cayley graphs as plain data to draw.

use alloc::string::String;
use alloc::vec::Vec;

use base::{Letter, Word};

/// Names a picture within one [`Trace`](super::Trace).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct PictureId(pub(super) u32);

/// An automaton or a transducer.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Picture {
    /// Its states. Pictures of one graph have the same states and edges in the same order, and
    /// differ only in their marks.
    pub states: Vec<PictureState>,
    /// Its edges, with parallel ones merged.
    pub edges: Vec<PictureEdge>,
    /// Whether it is a one-way automaton, which has words, a minimal form and a Cayley graph.
    pub is_automaton: bool,
    /// Whether states are left out because there are too many.
    pub is_cut: bool,
}

/// A state of a [`Picture`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct PictureState {
    /// The user's name for it, or `q0`, `q1` and so on.
    pub name: String,
    /// Whether a run may start here.
    pub is_start: bool,
    /// Whether a run may end here.
    pub is_accepting: bool,
    /// Whether some accepting run passes through it.
    pub is_useful: bool,
}

/// An edge of a [`Picture`] or of a [`CayleyPicture`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct PictureEdge {
    /// The index of its source.
    pub from: u32,
    /// The index of its target.
    pub to: u32,
    /// Such as `[a-z]`, `Σ∖{<}` or `' / \'`. Alternatives are on separate lines.
    pub label: String,
    /// The letters that it reads, as ranges, if that is all that it does. It has none if it also
    /// writes, counts, moves a head or may read nothing.
    #[cfg_attr(feature = "serde", serde(default))]
    pub letters: Vec<(Letter, Letter)>,
    /// In the transducer of a [loop](super::Step::listing), for each alternative of the label, the
    /// numbers of the lines that made it. Any other edge has none.
    #[cfg_attr(feature = "serde", serde(default))]
    pub source_lines: Vec<Vec<u32>>,
}

/// The Cayley graph of an automaton: one node for each way in which a word can relate its states.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct CayleyPicture {
    /// The automaton, whose state indices the relations use.
    pub automaton: Picture,
    /// The nodes, shortest word first. Any that are [outside](CayleyNode::is_outside) come last.
    pub nodes: Vec<CayleyNode>,
    /// From ⟦w⟧ to ⟦wa⟧, labelled with the letters a.
    pub edges: Vec<PictureEdge>,
    /// Whether nodes are left out because there are too many.
    pub is_cut: bool,
    /// The letters that it is drawn over, such as `[01]`, if the program has an alphabet.
    #[cfg_attr(feature = "serde", serde(default))]
    pub sigma: Option<String>,
}

/// A node ⟦w⟧ of a [`CayleyPicture`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct CayleyNode {
    /// Such as `⟦ab⟧`.
    pub name: String,
    /// Its shortest word.
    pub word: Word,
    /// The pairs of states that the word leads between.
    pub pairs: Vec<(u32, u32)>,
    /// Whether what is known of the replacement rules the node out.
    pub is_ruled_out: bool,
    /// Whether each of its words has a letter that no string of the program can have. It is there only
    /// because the search, which does not know that, has it as a case. No edge leads to it.
    #[cfg_attr(feature = "serde", serde(default))]
    pub is_outside: bool,
}

/// What an automaton does with a word.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Run {
    /// Whether the word is accepted.
    pub is_accepted: bool,
    /// The states of an accepting run, or else of a run that reads as much as any does.
    pub states: Vec<u32>,
}
