//! A straight-line path, as the search takes it, and what the search finds.

use alloc::rc::Rc;
use alloc::vec::Vec;

use smallvec::SmallVec;

use super::LanguageId;
use crate::arith::{Comparison, Int, IntVar, Linear};
use crate::functions::Function;
use crate::ids::{IdVec, VarId, id_type};
use crate::trace::{Prominence, Statement};
use crate::word::Word;

id_type! {
    /// The caller's name for the reason that part of a path is there. Conflicts are told in these.
    pub(crate) struct Premise;
}

#[derive(Clone, Default)]
pub(crate) struct Path {
    /// For each variable, its assignment. An input has none.
    pub assignments: IdVec<VarId, Option<Assigned>>,
    pub constraints: Vec<Given>,
    /// For each counter, what its total over all the constraints' runs must equal.
    pub counters: Vec<Linear>,
    pub arithmetic: Vec<Requirement>,
}

/// The right side of an assignment.
#[derive(Clone)]
pub(crate) struct Assigned {
    pub function: Rc<Function>,
    pub arguments: SmallVec<[VarId; 2]>,
    pub premise: Premise,
}

/// A regular constraint. It may have counters only where every function below it can carry them.
#[derive(Clone)]
pub(crate) struct Given {
    pub variable: VarId,
    pub language: LanguageId,
    pub premise: Premise,
    /// How the language was written, if steps are recorded.
    pub shown: Option<Statement>,
}

/// An inequality or an equation that the numbers must meet.
#[derive(Clone)]
pub(crate) struct Requirement {
    pub comparison: Comparison,
    pub premise: Premise,
    pub prominence: Prominence,
}

pub(crate) enum Outcome {
    Model(Solution),
    /// These premises cannot all hold.
    Conflict(Vec<Premise>),
}

pub(crate) struct Solution {
    pub words: IdVec<VarId, Word>,
    /// A value for each integer variable that the path mentions.
    pub numbers: Vec<(IntVar, Int)>,
}
