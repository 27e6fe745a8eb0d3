//! What lets a reader see that a step holds: plain data that any front end can draw.
//!
//! Each file here has one family of data, with the words for it. `gather` works the data out.

mod call;
mod citation;
mod delays;
mod relation;
mod rounds;
mod rows;
mod sum;
mod systems;
mod tape;

use alloc::vec::Vec;

use base::Span;

pub use self::call::*;
pub use self::citation::*;
pub use self::delays::*;
pub use self::relation::*;
pub use self::rounds::*;
pub use self::rows::*;
pub use self::sum::*;
pub use self::systems::*;
pub use self::tape::*;
use super::{Text, fill};

/// One piece of a step's evidence. [`Evidence::lines`] puts any of them in words.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Evidence {
    /// Words that automata accept or reject, with their runs.
    Examples(Vec<Tape>),
    /// Words cut into the arguments of a concatenation, with the run of each part.
    Cuts(Vec<Call>),
    /// Inputs of a function, each with its output.
    Tapes(Vec<Call>),
    /// The states that the words of some nodes of a Cayley graph lead between.
    Relations(Vec<NodeRelation>),
    /// Where languages that share no word part.
    Parting(Parting),
    /// The constraints that a failure rests on, and those that it does not.
    Blame(Blame),
    /// How each case of a split has ended.
    Failures(Vec<Citation>),
    /// The values of a program's strings, in the order in which they are computed.
    Flow(Flow),
    /// Assertions, and what they say once the values are put in.
    Checks(Vec<Rewritten>),
    /// The parts of an assertion that some values fail, and what they say with those values.
    Failed(Vec<Rewritten>),
    /// The statements that cannot all hold, each with the step that used it.
    Core(Vec<Citation>),
    /// How far a search has got.
    Effort(Vec<Citation>),
    /// Statements, or parts of them, before and after simplification.
    Rewriting(Vec<Rewritten>),
    /// Variables, and the terms that are put in their place.
    Definitions(Vec<Rewritten>),
    /// Facts that cannot all hold.
    Conflict(Vec<Text>),
    /// Comparisons that add up to a false one.
    Sum(Sum),
    /// Values, or sets of them, such as `len(x) = 3`.
    Values(Vec<Text>),
    /// What the counters on the edges of automata count.
    Counters(Vec<Text>),
    /// The sides that were taken of the program's `or`s.
    Choices(Vec<Text>),
    /// What has been learnt from a failure. Each line is true whatever the inputs are.
    Learnt(Vec<Text>),
    /// Word equations, and the systems that their cases lead to.
    Systems(Systems),
    /// Strings lined up letter by letter.
    Rows(Rows),
    /// By how much one of two transducers is ahead of the other, in each state of their product.
    Delays(Delays),
    /// An input, run through a loop and through the transducer that was made of it.
    Rounds(LoopRun),
}

/// A statement or a term, and what it has become.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Rewritten {
    /// As it was.
    pub before: Text,
    /// As it is now.
    pub after: Text,
    /// Where it stands, if it is a whole statement.
    pub source: Option<Span>,
}

impl Evidence {
    /// The name of the variant in kebab-case, such as `"rewriting"`.
    pub fn kind(&self) -> &'static str {
        self.names().0
    }

    /// A few words to stand above it, such as "Where the languages part".
    pub fn title(&self) -> &'static str {
        self.names().1
    }

    fn names(&self) -> (&'static str, &'static str) {
        match self {
            Evidence::Examples(_) => ("examples", "Example words"),
            Evidence::Cuts(_) => ("cuts", "A word, cut into its parts"),
            Evidence::Tapes(_) => ("tapes", "Input over output"),
            Evidence::Relations(_) => ("relations", "The states that a word links"),
            Evidence::Parting(_) => ("parting", "Where the languages part"),
            Evidence::Blame(_) => ("blame", "What is to blame"),
            Evidence::Failures(_) => ("failures", "How each case ended"),
            Evidence::Flow(_) => ("flow", "The values, from input to output"),
            Evidence::Checks(_) => ("checks", "With the values put in"),
            Evidence::Failed(_) => ("failed", "What the values fail"),
            Evidence::Core(_) => ("core", "The lines that conflict"),
            Evidence::Effort(_) => ("effort", "The search so far"),
            Evidence::Rewriting(_) => ("rewriting", "Before and after"),
            Evidence::Definitions(_) => ("definitions", "In place of the variables"),
            Evidence::Conflict(_) => ("conflict", "These cannot all hold"),
            Evidence::Sum(_) => ("sum", "Adding up"),
            Evidence::Values(_) => ("values", "Values"),
            Evidence::Counters(_) => ("counters", "Counters"),
            Evidence::Choices(_) => ("choices", "We take"),
            Evidence::Learnt(_) => ("learnt", "We know"),
            Evidence::Systems(_) => ("systems", "The systems of equations"),
            Evidence::Rows(_) => ("rows", "Letter by letter"),
            Evidence::Delays(_) => ("delays", "Which side is ahead"),
            Evidence::Rounds(_) => ("rounds", "One input through both"),
        }
    }

    /// The evidence in words, one fact a line.
    pub fn lines(&self) -> Vec<Text> {
        let each =
            |template, lines: &[Text]| lines.iter().map(|line| fill(template, &[line])).collect();
        let pairs = |template, pairs: &[Rewritten]| {
            pairs.iter().map(|it| fill(template, &[&it.before, &it.after])).collect()
        };
        match self {
            Evidence::Examples(tapes) => tapes.iter().flat_map(Tape::lines).collect(),
            Evidence::Cuts(calls) | Evidence::Tapes(calls) => {
                calls.iter().flat_map(Call::lines).collect()
            }
            Evidence::Relations(nodes) => nodes.iter().map(NodeRelation::line).collect(),
            Evidence::Parting(parting) => parting.lines(),
            Evidence::Blame(blame) => blame.lines(),
            Evidence::Failures(cited) | Evidence::Core(cited) | Evidence::Effort(cited) => {
                cited.iter().map(Citation::words).collect()
            }
            Evidence::Flow(flow) => flow.lines(),
            Evidence::Checks(checks) => pairs("{} holds: {}", checks),
            Evidence::Failed(checks) => pairs("{} fails: {} is false", checks),
            Evidence::Rewriting(changes) | Evidence::Definitions(changes) => {
                pairs("{} becomes {}", changes)
            }
            Evidence::Conflict(lines) | Evidence::Values(lines) | Evidence::Counters(lines) => {
                lines.clone()
            }
            Evidence::Choices(lines) => each("We take {}", lines),
            Evidence::Learnt(lines) => each("We know: {}", lines),
            Evidence::Delays(delays) => delays.lines(),
            Evidence::Rounds(run) => run.lines(),
            Evidence::Sum(sum) => sum.lines(),
            Evidence::Systems(systems) => systems.lines(),
            Evidence::Rows(rows) => rows.lines(),
        }
    }
}
