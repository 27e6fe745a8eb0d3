//! What the solver records: events, and the constraints and paths that they refer to.

use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use core::cell::OnceCell;

use super::aside::Aside;
use super::cayley::Atlases;
use super::counters::CounterNames;
use super::{PictureId, Text};
use crate::arith::{Comparison, Int, IntVar};
use crate::automata::{Automaton, Language, Lasso};
use crate::functions::{CaseName, Construction, Machine};
use crate::ids::{VarId, id_type};
use crate::outcome::Verdict;
use crate::term::Span;
use crate::word::Word;

/// A statement of the program, or a part of one that a path needs.
#[derive(Clone, Debug)]
pub(crate) struct Statement {
    pub text: Text,
    pub source: Option<Span>,
}

id_type! {
    /// A regular constraint that a step has named.
    pub(crate) struct FactId;
}

/// A regular constraint.
#[derive(Clone)]
pub(super) struct Fact {
    pub variable: VarId,
    pub language: Language,
    pub counters: CounterNames,
    /// The step that makes it. The next three fields are set when that step is recorded.
    pub step: u32,
    /// Such as `A3(q0, q1)`.
    pub name: String,
    /// The automata that it shares the first part of its name with.
    pub family: Option<usize>,
    pub picture: PictureId,
    /// Whether it only keeps an input within the program's alphabet.
    pub is_alphabet: bool,
    /// How the program puts it, unless the search made it.
    pub given: Option<Statement>,
}

#[derive(Clone)]
pub(super) enum Drawing {
    Language(Language, CounterNames),
    Machine(Machine),
    Ready(Rc<super::Picture>),
    /// The automaton, and those that the replacement is known to satisfy.
    Cayley(Automaton, Vec<Automaton>, OnceCell<Atlases>),
}

/// Why a search starts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Occasion {
    /// The program has one path.
    Only,
    /// It has several, and this is the one with that number.
    Path(u64),
    /// The same path again, with forward images.
    Images,
    /// The same path again, with letters counted.
    Counting,
    /// The same path again, with a variable and its copies held to one word.
    Agreement,
}

/// Whether a reader is shown a comparison.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Prominence {
    /// The program says it.
    Told,
    /// It only ties up the solver's own names.
    Background,
}

/// How a check of lengths and counts comes out.
#[derive(Clone)]
pub(crate) enum Arithmetic {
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
pub(crate) struct Evaluation {
    pub variable: VarId,
    pub arguments: Vec<Word>,
    pub value: Word,
    /// If the value is a piece of the argument, where it starts.
    pub window_start: Option<usize>,
    /// The program's own constraints on the value.
    pub facts: Vec<FactId>,
}

#[derive(Clone)]
pub(crate) enum Event {
    Start,
    /// The last path that was recorded starts with these constraints.
    Path {
        occasion: Occasion,
        given: Vec<FactId>,
    },
    /// What is known of a variable's arguments gives a constraint on it.
    Image(FactId),
    Product {
        parts: Vec<FactId>,
        result: FactId,
    },
    PreImage {
        from: FactId,
        to: Vec<FactId>,
        construction: Construction,
    },
    Split {
        from: FactId,
        construction: Construction,
        number: u32,
        cases: Rc<[CaseName]>,
        has_more: bool,
    },
    /// A case of the split at that step.
    Case {
        split: u32,
        index: u32,
        name: CaseName,
        to: Vec<FactId>,
    },
    /// With `is_remembered`, the constraints have been refuted before, perhaps by a search.
    Conflict {
        facts: Vec<FactId>,
        is_remembered: bool,
    },
    Backtrack {
        split: u32,
        tried: u32,
        conflict: Vec<FactId>,
    },
    BackJump {
        split: u32,
        tried: Vec<u32>,
        conflict: Vec<FactId>,
    },
    /// The comparisons in force, or those that conflict, beside the constraints on the inputs.
    Arithmetic {
        facts: Vec<FactId>,
        comparisons: Vec<Comparison>,
        outcome: Arithmetic,
    },
    /// A search goes on after other methods have had their turns.
    Resume,
    /// Work that belongs to no path.
    Aside(Rc<Aside>),
    Witness {
        variable: VarId,
        value: Word,
        facts: Vec<FactId>,
    },
    Evaluate(Rc<Evaluation>),
    Cut,
    Verdict(Verdict),
}

#[derive(Clone)]
pub(super) struct Entry {
    pub event: Event,
    pub parent: Option<u32>,
    /// The step that made the program which this one starts from.
    pub previous: Option<u32>,
    /// The step that the same search took last. At a second case, that is the failure of the first.
    pub follows: Option<u32>,
    pub path: Option<u32>,
    /// The pictures of a pre-image's machine and Cayley graph.
    pub machine: Option<PictureId>,
    pub cayley: Option<PictureId>,
}
