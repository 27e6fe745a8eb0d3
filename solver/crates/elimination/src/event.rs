//! What a search tells a [`Listener`]: plain data, with no sentence in it.
//!
//! The search can be read without this file. It takes the same cases whether or not anyone listens.

use alloc::rc::Rc;
use alloc::vec::Vec;

use automata::{Counter, Language, Lasso};
use base::{Word, id_type};
use engine::{Comparison, Int, IntVar};
use terms::functions::{CaseName, Construction};

use crate::VarId;

/// Follows a search.
pub trait Listener {
    /// Whether it wants more events. If not, it is only told of the model.
    fn is_open(&self) -> bool;

    /// Whether it wants the bulky parts of events too, such as the comparisons behind a conflict.
    fn wants_evidence(&self) -> bool;

    /// Takes in a constraint, and gives the name by which events will refer to it.
    fn on_fact(&mut self, fact: NewFact<'_>) -> FactId;

    /// Takes in an event, and gives the number by which later events will refer to it.
    fn on_event(&mut self, event: Event) -> u32;
}

id_type! {
    /// A listener's name for a regular constraint.
    pub struct FactId;
}

/// A regular constraint that is about to be put in force.
pub struct NewFact<'a> {
    pub variable: VarId,
    pub language: &'a Language,
    /// If it is one of [the path's own](crate::Path::constraints), its index there.
    pub given: Option<usize>,
    /// For each counter after the path's own, the counter that it is a share of.
    pub shares: &'a [Counter],
}

/// One thing that a search does.
#[derive(Clone)]
pub enum Event {
    /// It starts with these constraints.
    Path { occasion: Occasion, given: Vec<FactId> },
    /// What is known of a variable's arguments gives a constraint on it.
    Image(FactId),
    /// Several constraints on one variable are made into one.
    Product { parts: Vec<FactId>, result: FactId },
    /// A large constraint is replaced by a part of it, with some of its shortest words.
    Narrowed { whole: FactId, part: FactId },
    /// A constraint is replaced by its pre-image, which has only one case.
    PreImage { from: FactId, to: Vec<FactId>, construction: Construction },
    /// A constraint's pre-image has several cases. The first of them are named here.
    Split {
        from: FactId,
        construction: Construction,
        number: u32,
        cases: Rc<[CaseName]>,
        has_more: bool,
    },
    /// It tries a case of the split that has this number as an event.
    Case { split: u32, index: u32, name: CaseName, to: Vec<FactId> },
    /// These constraints share no word. With `is_remembered`, they have been refuted before.
    Conflict { facts: Vec<FactId>, is_remembered: bool },
    /// Every case of a split has failed.
    Backtrack { split: u32, tried: u32, conflict: Vec<FactId> },
    /// A split is left with cases untried, as they would fail on the same conflict.
    BackJump { split: u32, tried: Vec<u32>, conflict: Vec<FactId> },
    /// The comparisons in force, or those that conflict, beside the constraints on the inputs.
    Arithmetic { facts: Vec<FactId>, comparisons: Vec<Comparison>, outcome: Arithmetic },
    /// An input gets a word that meets these constraints.
    Witness { variable: VarId, value: Word, facts: Vec<FactId> },
    /// An assigned variable gets its word.
    Evaluate(Rc<Evaluation>),
}

/// Why a search starts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Occasion {
    /// The program has one path.
    Only,
    /// It has several, and this is the one with that number.
    Path(u64),
    /// The same path again, with forward images.
    Images,
    /// The same path again, with forward images, and with each large automaton cut down to about so many states. A
    /// model is then a model, but a conflict says nothing.
    Narrow(usize),
    /// The same path again, with letters counted.
    Counting,
    /// The same path again, with a variable and its copies held to one word.
    Agreement,
}

/// Whether a reader is shown a comparison.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Prominence {
    /// The program says it.
    Told,
    /// It only ties up the solver's own names.
    Background,
}

/// How a check of lengths and counts comes out.
#[derive(Clone)]
pub enum Arithmetic {
    /// With these values, sorted by number.
    Fits(Vec<(IntVar, Int)>),
    Conflicts {
        /// What the automata force, in comparisons over more numbers than the path has.
        background: Vec<Comparison>,
        /// The inputs to blame of which only the length is counted, with the lengths that they allow.
        lengths: Vec<(VarId, Rc<Lasso>)>,
    },
}

/// An assignment, run on the witness.
pub struct Evaluation {
    pub variable: VarId,
    pub arguments: Vec<Word>,
    pub value: Word,
    /// If the value is a piece of the argument, where it starts.
    pub window_start: Option<usize>,
    /// The program's own constraints on the value.
    pub facts: Vec<FactId>,
}
