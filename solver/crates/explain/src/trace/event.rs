//! What the solver records: events, and the constraints and paths that they refer to.

use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use core::cell::OnceCell;

use automata::streaming::OneWay;
use automata::{Automaton, Language};
use base::Span;
use elimination::{Event, VarId};
use terms::Verdict;
use terms::functions::Machine;

use super::aside::Aside;
use super::cayley::Atlases;
use super::counters::CounterNames;
use super::loops::Looped;
use super::{PictureId, Text};

/// A statement of the program, or a part of one that a path needs.
#[derive(Clone, Debug)]
pub(crate) struct Statement {
    pub text: Text,
    pub source: Option<Span>,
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
    Loop(Rc<OneWay>),
    Ready(Rc<super::Picture>),
    /// The automaton, and those that the replacement is known to satisfy.
    Cayley(Automaton, Vec<Automaton>, OnceCell<Atlases>),
}

/// What a step tells of.
#[derive(Clone)]
pub(super) enum Moment {
    Start,
    /// A result of a loop is shown as a transducer.
    Loop(Looped),
    Search(Event),
    /// A search goes on after other methods have had their turns.
    Resume,
    /// Work that belongs to no path.
    Aside(Rc<Aside>),
    /// The step limit is reached.
    Cut,
    Verdict(Verdict),
}

#[derive(Clone)]
pub(super) struct Entry {
    pub moment: Moment,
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
