//! The steps of a search, for a reader.
//!
//! The solver records small events that refer to its automata. Sentences, programs and pictures
//! are made from them only when they are asked for.

mod cayley;
mod draw;
mod event;
mod label;
mod narrate;
mod picture;
mod print;
mod program;
mod record;
mod sentence;
mod step;
mod text;

use alloc::vec::Vec;

use self::event::{Drawing, Entry, Fact};
pub(crate) use self::event::{
    Event, FactId, Occasion, ShownDefinition, ShownPath, ShownVariable, Statement,
};
pub use self::picture::*;
pub(crate) use self::print::show_letters;
pub(crate) use self::record::Recorder;
pub use self::step::*;
pub(crate) use self::text::{fill, list, quoted};
use crate::automata::LetterSet;

/// Is told of each step as the solver takes it.
pub trait Observer {
    /// Called after a step has been added to the end of `trace`.
    fn on_step(&mut self, trace: &Trace);
}

/// Records the steps, and does nothing more.
impl Observer for () {
    fn on_step(&mut self, _: &Trace) {}
}

/// The steps of one check, numbered from 0.
#[derive(Clone, Default)]
pub struct Trace {
    entries: Vec<Entry>,
    facts: Vec<Fact>,
    paths: Vec<ShownPath>,
    drawings: Vec<Drawing>,
    statements: Vec<Statement>,
    alphabet: Option<LetterSet>,
}

impl core::fmt::Debug for Trace {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Trace").field("len", &self.len()).finish_non_exhaustive()
    }
}

impl Trace {
    /// The number of steps.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether there is no step yet.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }
}
