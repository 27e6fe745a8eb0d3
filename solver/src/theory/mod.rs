//! From a formula to paths: simplification, Boolean search, equations and lengths.

use alloc::vec::Vec;

use crate::budget::Budget;
use crate::options::Options;
use crate::outcome::{Outcome, Reason, Stats, Verdict};
use crate::term::{Assignment, Problem, Terms};
use crate::trace::{Event, Observer, Recorder, Trace};

/// All that one check found.
pub(crate) struct Checked {
    pub outcome: Outcome,
    /// After `sat`, the values that the model was read from.
    pub values: Option<Assignment>,
    /// After `unsat`, the indices of statements that cannot all hold.
    pub core: Vec<usize>,
    /// The steps, if there was an observer.
    pub trace: Option<Trace>,
}

/// Decides whether the statements can all hold.
pub(crate) fn check(
    _: &mut Terms,
    _: &Problem,
    options: &Options,
    _: &Budget,
    observer: Option<&mut dyn Observer>,
) -> Checked {
    let verdict = Verdict::Unknown(Reason::Incomplete("no decision procedure applies".into()));
    let trace = observer.map(|observer| {
        let mut recorder = Recorder::new(observer, Vec::new(), None, options.step_limit);
        recorder.record(Event::Verdict(verdict.clone()));
        recorder.finish()
    });
    let outcome = Outcome { verdict, stats: Stats::default() };
    Checked { outcome, values: None, core: Vec::new(), trace }
}
