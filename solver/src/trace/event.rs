//! What the solver records: events, and the constraints and paths that they refer to.

use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use core::cell::OnceCell;

use super::cayley::Atlas;
use super::{PictureId, Text};
use crate::automata::{Automaton, Language};
use crate::functions::{CaseName, Machine, Method};
use crate::outcome::Verdict;
use crate::term::Span;

/// A statement of the program, or a part of one that a path needs.
#[derive(Clone, Debug)]
pub(crate) struct Statement {
    pub text: Text,
    pub source: Option<Span>,
}

/// A straight-line path, with each variable after those that it is computed from.
#[derive(Clone, Default)]
pub(crate) struct ShownPath {
    pub variables: Vec<ShownVariable>,
    /// Whether a variable has been split in two, because it has two definitions.
    pub has_twins: bool,
    /// What the path asserts besides its regular constraints.
    pub others: Vec<Statement>,
}

#[derive(Clone)]
pub(crate) struct ShownVariable {
    pub label: String,
    pub definition: Option<ShownDefinition>,
}

#[derive(Clone)]
pub(crate) struct ShownDefinition {
    pub name: String,
    /// The text before, between and after the arguments.
    pub notation: Vec<String>,
    pub arguments: Vec<u32>,
    pub is_deterministic: bool,
    pub source: Option<Span>,
}

pub(crate) type FactId = u32;

/// A regular constraint.
#[derive(Clone)]
pub(super) struct Fact {
    pub variable: u32,
    /// Such as `A3(q0, q1)`.
    pub name: String,
    pub picture: PictureId,
    /// Whether it only keeps an input within the program's alphabet.
    pub is_alphabet: bool,
    /// How the program puts it, unless the search made it.
    pub given: Option<Statement>,
}

#[derive(Clone)]
pub(super) enum Drawing {
    Language(Language),
    Machine(Machine),
    /// The automaton, and those that the replacement is known to satisfy.
    Cayley(Automaton, Vec<Automaton>, OnceCell<Atlas>),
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
    Tallies,
    /// The same path again, with a variable and its twins held to one word.
    Agreement,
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
        method: Method,
    },
    Split {
        from: FactId,
        method: Method,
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
    /// The integer constraints in force, or those that conflict, and what the inputs allow.
    Arithmetic {
        lines: Vec<Text>,
        facts: Vec<FactId>,
        holds: bool,
    },
    /// Work outside the straight-line fragment.
    Equation {
        title: Text,
        sentence: Text,
        lines: Vec<Text>,
    },
    Witness {
        variable: u32,
        value: Text,
        facts: Vec<FactId>,
    },
    Evaluate {
        variable: u32,
        value: Text,
        facts: Vec<FactId>,
    },
    Cut,
    Verdict(Verdict),
}

#[derive(Clone)]
pub(super) struct Entry {
    pub event: Event,
    pub parent: Option<u32>,
    /// The step that made the program which this one starts from.
    pub previous: Option<u32>,
    pub path: Option<u32>,
    /// The pictures of a pre-image's machine and Cayley graph.
    pub machine: Option<PictureId>,
    pub cayley: Option<PictureId>,
}
