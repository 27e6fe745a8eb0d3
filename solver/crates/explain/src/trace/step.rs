//! A step of a search, told for a reader: plain data that any front end can draw.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use base::Span;

use super::{Evidence, PictureId};

/// One step, with its sentence and what to draw beside it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Step {
    /// The step's place in the search tree.
    pub outline: Outline,
    /// What happens, in plain words.
    pub sentence: Text,
    /// The source statement in play.
    pub source: Option<Span>,
    /// The constraints that the step starts from.
    pub before: Vec<Figure>,
    /// The constraints that it gives.
    pub after: Vec<Figure>,
    /// The transducer, or two-way automaton, that leads from the one to the other.
    pub machine: Option<Figure>,
    /// The Cayley graph whose nodes are the cases.
    pub cayley: Option<CayleyFigure>,
    /// The split that this step makes, or takes a case of.
    pub split: Option<Split>,
    /// The arithmetic in force, one fact a line.
    pub arithmetic: Vec<Text>,
    /// What shows why the step holds, besides its figures.
    #[cfg_attr(feature = "serde", serde(default))]
    pub evidence: Vec<Evidence>,
    /// The loop in JavaScript that the step's transducer was made of. If that is too large to draw,
    /// the step has a listing but no [`machine`](Self::machine).
    #[cfg_attr(feature = "serde", serde(default))]
    pub listing: Option<Listing>,
}

/// The text of a loop.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Listing {
    /// The name of its file, unless that is the main one.
    pub file: Option<String>,
    /// The number of its first line, counted from 1.
    pub first_line: u32,
    /// Its lines, as the file has them.
    pub lines: Vec<String>,
}

/// A step as a node of the search tree.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Outline {
    /// What kind of step it is.
    pub kind: StepKind,
    /// The earlier step that this one hangs under. A step's subtree is the run of steps after it.
    pub parent: Option<u32>,
    /// A few words for the tree.
    pub title: Text,
}

/// The kinds of step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum StepKind {
    /// The program as given.
    #[default]
    Start,
    /// One way through the formula's `or`s is chosen.
    Path,
    /// A variable's constraints become one product.
    Product,
    /// A pre-image that is a single case replaces a constraint.
    PreImage,
    /// A pre-image has several cases.
    Split,
    /// One case of a split is tried.
    Case,
    /// Constraints cannot hold together.
    Conflict,
    /// Every case of a split has failed.
    Backtrack,
    /// The remaining cases of a split are skipped.
    BackJump,
    /// Lengths and counts are checked.
    Arithmetic,
    /// An equation or disequality outside the straight-line fragment is worked on.
    Equation,
    /// An input gets its value.
    Witness,
    /// An assignment is run forwards on the witness.
    Evaluate,
    /// Steps are left out here, because the trace reached its limit.
    Cut,
    /// The answer is `sat`.
    Sat,
    /// The answer is `unsat`.
    Unsat,
    /// The answer is `unknown`.
    Unknown,
    /// Definitions are substituted, and terms rewritten.
    Simplification,
    /// A loop in JavaScript is shown as a transducer.
    Loop,
}

/// A picture with its caption.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Figure {
    /// Such as `x ∈ A3(q0, q1)`.
    pub caption: Text,
    /// What to draw.
    pub picture: PictureId,
}

/// The Cayley graph at a step.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct CayleyFigure {
    /// The automaton whose graph it is.
    pub of: Figure,
    /// The graph, for [`Trace::cayley`](super::Trace::cayley).
    pub graph: PictureId,
    /// A word whose node is the case being tried.
    pub current: Option<base::Word>,
}

/// A choice between cases.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Split {
    /// Its number, for [`Choice::split`](terms::Choice::split).
    pub number: u32,
    /// The names of its first cases, indexed by [`Choice::case`](terms::Choice::case).
    pub cases: Vec<String>,
    /// Whether there are more cases than those.
    pub has_more: bool,
    /// The case being tried.
    pub current: Option<u32>,
    /// At a back-jump, the named cases that are skipped.
    pub skipped: Vec<u32>,
}

/// A line of the program as it stands at some step.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Line {
    /// The statement.
    pub text: Text,
    /// What has become of it.
    pub status: LineStatus,
    /// Where it stands in the source, unless the search added it.
    pub source: Option<Span>,
}

/// What has become of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum LineStatus {
    /// It is still part of the program.
    Kept,
    /// This step works on it.
    Current,
    /// This step adds it.
    New,
    /// An earlier step removed it.
    Removed,
    /// It is part of this step's conflict.
    Conflict,
}

/// An edge of the dependency graph: `variable` is computed from `arguments`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Dependency {
    /// The variable's label.
    pub variable: String,
    /// The function that defines it. An input has none.
    pub function: Option<String>,
    /// The labels of the arguments.
    pub arguments: Vec<String>,
    /// Whether the step has removed the assignment already.
    pub removed: bool,
}

/// Text in which variables and code are marked, so that they can be coloured.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Text(pub Vec<Piece>);

/// A run of [`Text`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Piece {
    /// Prose.
    Plain(String),
    /// Program text or mathematics.
    Code(String),
    /// A variable's label.
    Variable(String),
}

impl Piece {
    /// The piece without its marking.
    pub fn as_str(&self) -> &str {
        let (Piece::Plain(text) | Piece::Code(text) | Piece::Variable(text)) = self;
        text
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|piece| f.write_str(piece.as_str()))
    }
}
