//! A straight-line path, as the search takes it, and what the search finds.

use alloc::rc::Rc;
use alloc::vec::Vec;

use smallvec::SmallVec;

use super::LanguageId;
use crate::arith::{Int, IntVar, Linear};
use crate::functions::{StringFunction, Traits};
use crate::trace::{Statement, Text};
use crate::word::Word;

/// The caller's name for the reason that part of a path is there. Conflicts are told in these.
pub(crate) type Premise = u32;

/// Variables are numbered so that each comes after its arguments.
#[derive(Clone, Default)]
pub(crate) struct Path {
    /// For each variable, its assignment. An input has none.
    pub definitions: Vec<Option<Definition>>,
    pub constraints: Vec<Given>,
    /// For each counter, what its total over all the constraints' runs must equal.
    pub counters: Vec<Linear>,
    pub arithmetic: Vec<Comparison>,
}

#[derive(Clone)]
pub(crate) struct Definition {
    pub function: Rc<Function>,
    pub arguments: SmallVec<[u32; 2]>,
    pub premise: Premise,
}

pub(crate) struct Function {
    /// Pre-images are remembered under this number, if there is one.
    pub id: Option<u32>,
    pub code: Rc<dyn StringFunction>,
    pub traits: Traits,
}

impl Function {
    pub fn new(id: Option<u32>, code: Rc<dyn StringFunction>) -> Rc<Self> {
        Rc::new(Self { id, traits: code.traits(), code })
    }
}

/// A regular constraint. It may have counters only where every function below it can carry them.
#[derive(Clone)]
pub(crate) struct Given {
    pub variable: u32,
    pub language: LanguageId,
    pub premise: Premise,
    /// How the language was written, if steps are recorded.
    pub shown: Option<Statement>,
}

/// `sum <= 0` or `sum = 0`.
#[derive(Clone)]
pub(crate) struct Comparison {
    pub sum: Linear,
    pub is_equation: bool,
    pub premise: Premise,
    pub shown: Option<Text>,
}

pub(crate) enum Finding {
    Model(Solution),
    /// These premises cannot all hold.
    Conflict(Vec<Premise>),
}

pub(crate) struct Solution {
    /// A value for each variable.
    pub words: Vec<Word>,
    /// A value for each integer variable that the path mentions.
    pub numbers: Vec<(IntVar, Int)>,
}
