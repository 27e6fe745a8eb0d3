//! The steps of a search, for a reader.
//!
//! The solver records small events that refer to its automata. Sentences, programs, pictures
//! and evidence are made from them only when they are asked for. No other module writes a sentence about a step.

mod arithmetic;
mod aside;
mod cayley;
mod counters;
mod diagrams;
mod draw;
mod equations;
mod event;
mod evidence;
mod gather;
mod label;
mod loops;
mod names;
mod naming;
mod narrate;
mod numbers;
pub(crate) mod obstacle;
mod picture;
pub(crate) mod print;
mod program;
mod record;
mod sentence;
mod shown;
mod sigma;
mod step;
mod text;
pub(crate) mod wording;

use alloc::rc::Rc;
use alloc::vec::Vec;

use automata::LetterSet;
use base::IdVec;
use elimination::FactId;

pub(crate) use self::draw::run_of;
pub(crate) use self::event::Statement;
use self::event::{Drawing, Entry, Fact};
pub use self::evidence::*;
pub(crate) use self::names::Names;
pub use self::picture::*;
pub(crate) use self::print::repetition;
pub(crate) use self::print::show_letters;
pub(crate) use self::record::Recorder;
use self::shown::ShownPath;
pub use self::step::*;
use self::text::{fill, list, quoted};
pub(crate) use self::wording::Wording;

/// Is told of each step as the solver takes it.
pub trait Observer {
    /// Called after a step has been added to the end of `trace`.
    fn on_step(&mut self, trace: &Trace);

    /// Called as soon as the verdict is known to be `unsat`. Its step comes once the core has been made
    /// [small](terms::Options::minimal_core), which may take as long as the search did.
    fn on_unsat(&mut self) {}
}

/// Records the steps, and does nothing more.
impl Observer for () {
    fn on_step(&mut self, _: &Trace) {}
}

/// The steps of one check, numbered from 0.
#[derive(Clone, Default)]
pub struct Trace {
    entries: Vec<Entry>,
    /// For each event that was left out since it says nothing, the step that it would have come before.
    idle: Vec<u32>,
    facts: IdVec<FactId, Fact>,
    paths: Vec<Rc<ShownPath>>,
    /// What a step that belongs to no path has for one.
    no_path: ShownPath,
    drawings: Vec<Drawing>,
    statements: Vec<Statement>,
    /// The letters of the inputs, if the program names them.
    alphabet: Option<LetterSet>,
    /// The letters of all its strings, if that leaves any out.
    sigma: Option<LetterSet>,
    wording: Wording,
    /// After `sat`, the evidence of the model.
    model: Vec<Evidence>,
    /// Whether that model was found by trying inputs, and not by a search.
    is_tried: bool,
    /// After `unsat`, the first of the conflicting statements.
    quotations: Vec<gather::Quotation>,
    /// The dependencies to show if the search takes no path.
    stated: Vec<Dependency>,
    /// What the first step adds about where the statements come from.
    remark: Option<alloc::string::String>,
}

impl Trace {
    /// Adds a sentence to the first step. What stands between backquotes in it is code.
    #[doc(hidden)]
    pub fn remark(&mut self, sentence: &str) {
        self.remark = Some(alloc::format!(" {sentence}"));
    }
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

    /// How many events just before a step were left out since they say nothing, as the pre-image of
    /// all words does. The first release gave each of them a step, and a number.
    pub fn left_out_before(&self, step: usize) -> usize {
        let up_to = |end: usize| self.idle.partition_point(|&it| (it as usize) < end);
        up_to(step.saturating_add(1)) - up_to(step)
    }

    /// Whether there is no step yet.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }
}
