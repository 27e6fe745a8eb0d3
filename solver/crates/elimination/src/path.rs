//! A straight-line path, as the search takes it, and what the search finds.

use alloc::rc::Rc;
use alloc::vec::Vec;

use base::{IdVec, Map, Word, id_type};
use engine::{Comparison, Int, IntVar, Linear};
use smallvec::SmallVec;
use terms::functions::Function;

use crate::{LanguageId, Prominence};

id_type! {
    /// A variable of a straight-line path. Each comes after those that it is computed from.
    pub struct VarId;
}

id_type! {
    /// The caller's name for the reason that part of a path is there. Conflicts are told in these.
    pub struct Premise;
}

/// Assignments, and what their variables must meet. The search asks whether some inputs do.
#[derive(Clone, Default)]
pub struct Path {
    /// For each variable, its assignment. An input has none.
    pub assignments: IdVec<VarId, Option<Assigned>>,
    pub constraints: Vec<Given>,
    /// For each counter, what its total over all the constraints' runs must equal.
    pub counters: Vec<Linear>,
    pub arithmetic: Vec<Requirement>,
}

/// The right side of an assignment.
#[derive(Clone)]
pub struct Assigned {
    pub function: Rc<Function>,
    pub arguments: SmallVec<[VarId; 2]>,
    pub premise: Premise,
}

/// A regular constraint. It may have counters only where every function below it can carry them.
#[derive(Clone)]
pub struct Given {
    pub variable: VarId,
    pub language: LanguageId,
    pub premise: Premise,
}

/// An inequality or an equation that the numbers must meet.
#[derive(Clone)]
pub struct Requirement {
    pub comparison: Comparison,
    pub premise: Premise,
    pub prominence: Prominence,
}

/// The answer for a path.
pub enum Outcome {
    /// The path is feasible.
    Model(Solution),
    /// These premises cannot all hold.
    Conflict(Vec<Premise>),
}

/// Values that take the path.
pub struct Solution {
    pub words: IdVec<VarId, Word>,
    /// With `Switches::keeps_cases`, the constraints on each input, unless a pre-image has admitted too much. Where no
    /// numbers are involved, any words that meet them take the path too.
    pub languages: Map<VarId, Vec<LanguageId>>,
    /// A value for each integer variable that the path mentions.
    pub numbers: Vec<(IntVar, Int)>,
}
