//! The two ways in: a [`Program`] is a whole text, and a [`Session`] takes SMT-LIB as it arrives.

mod language;
mod program;
mod query;
mod session;
mod settings;

pub use self::language::InputLanguage;
pub use self::program::Program;
pub use self::session::{Response, Session};
use crate::budget::Budget;
use crate::options::Options;
use crate::outcome::{Outcome, Reason, Stats, Verdict};
use crate::syntax::{Check, Script};
use crate::theory::{self, Checked};
use crate::trace::{Event, Observer, Recorder, Wording};

/// Answers one check. Its terms are added to the script's.
fn answer(
    script: &mut Script,
    check: &Check,
    options: &Options,
    budget: &Budget,
    observer: Option<&mut dyn Observer>,
) -> Checked {
    if let Some(reason) = check.gap.clone() {
        return unanswered(reason, Wording::Path, options, observer);
    }
    let problem = script.problem(check);
    theory::check(&mut script.terms, &problem, options, budget, observer)
}

/// `unknown`, with no search behind it.
fn unanswered(
    reason: Reason,
    wording: Wording,
    options: &Options,
    observer: Option<&mut dyn Observer>,
) -> Checked {
    let verdict = Verdict::Unknown(reason);
    let trace = observer.map(|observer| {
        let mut recorder = Recorder::of_nothing(observer, wording, options.step_limit);
        recorder.record(Event::Verdict(verdict.clone()));
        recorder.finish()
    });
    let outcome = Outcome { verdict, stats: Stats::default() };
    Checked { outcome, values: None, trace }
}
