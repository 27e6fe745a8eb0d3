//! From a formula to conjunctions, and from what the methods find to an answer.
//!
//! [`simplify`] makes the statements smaller, [`lower`] turns them into clauses, and [`solve`] has the
//! main loop. `docs/architecture.md` follows one round of it.

mod cap;
mod cores;
mod formula;
mod judge;
mod lower;
mod refine;
mod refutation;
mod regexes;
mod schedule;
mod simplify;
mod solve;
#[cfg(test)]
pub(crate) mod tests;
mod turn;

use alloc::vec::Vec;

#[cfg(any(test, feature = "audit"))]
pub(crate) use self::solve::Ledger;
pub(crate) use self::solve::{Answer, Task};
use crate::budget::Budget;
use crate::collections::SharedSort;
use crate::inference::{Conjunct, Obstacle};
use crate::options::{Options, Switches};
use crate::outcome::{Outcome, Stats, Verdict};
use crate::search::Store;
use crate::term::{Assignment, Problem, Span, Terms, read_model};
use crate::trace::{Event, Observer, Recorder, Trace, Wording};

/// All that one check found.
pub(crate) struct Checked {
    pub outcome: Outcome,
    /// After `sat`, the values that the model was read from.
    pub values: Option<Assignment>,
    /// The steps, if there was an observer.
    pub trace: Option<Trace>,
}

impl Checked {
    /// An answer that has no search behind it: `unknown`, or `sat` with an input that was tried.
    pub fn without_search(
        verdict: Verdict,
        wording: Wording,
        options: &Options,
        observer: Option<&mut dyn Observer>,
    ) -> Self {
        let trace = observer.map(|observer| {
            let mut recorder = Recorder::of_nothing(observer, wording, options.step_limit);
            if let Verdict::Sat(model) = &verdict {
                recorder.tried(model);
            }
            recorder.record(Event::Verdict(verdict.clone()));
            recorder.finish()
        });
        Self { outcome: Outcome { verdict, stats: Stats::default() }, values: None, trace }
    }
}

pub(crate) fn conjuncts(problem: &Problem) -> Vec<Conjunct> {
    problem.statements.iter().map(|it| Conjunct { formula: it.formula, span: it.span }).collect()
}

/// Decides whether the statements can all hold.
pub(crate) fn check(
    terms: &mut Terms,
    problem: &Problem,
    options: &Options,
    budget: &Budget,
    observer: Option<&mut dyn Observer>,
) -> Checked {
    let mut recorder =
        observer.map(|it| Recorder::of_problem(it, terms, problem, options.step_limit, budget));
    let statements = conjuncts(problem);
    let mut store = Store::new(budget);
    let before = budget.spent();
    let task = Task {
        statements: &statements,
        switches: &Switches::from(options),
        recorder: recorder.as_mut(),
        ledger: None,
    };
    let answer = task.solve(terms, &mut store);
    let mut stats = store.stats;
    stats.work = budget.spent() - before;

    let mut values = None;
    let verdict = match answer {
        Ok(Answer::Sat(_)) if problem.is_partial => {
            Verdict::Unknown(Obstacle::RejectedCommand.reason(terms))
        }
        Ok(Answer::Sat(found)) => match read_model(terms, problem, &found, budget) {
            Ok(model) => {
                values = Some(found);
                Verdict::Sat(model)
            }
            Err(stop) => Verdict::Unknown(stop.into()),
        },
        Ok(Answer::Unsat) => {
            recorder.iter_mut().for_each(Recorder::announce_unsat);
            let mut core: Vec<Span> = statements.iter().map(|statement| statement.span).collect();
            core.shared_sort();
            core.dedup();
            if options.minimal_core {
                cores::shrink(terms, &statements, &mut core, budget, stats.work);
            }
            Verdict::Unsat(core)
        }
        Ok(Answer::Undecided(obstacle)) => Verdict::Unknown(obstacle.reason(terms)),
        Err(stop) => Verdict::Unknown(stop.into()),
    };
    let trace = recorder.map(|mut recorder| {
        if let Some(values) = &values {
            recorder.model(terms, problem, values);
        }
        recorder.record(Event::Verdict(verdict.clone()));
        recorder.finish()
    });
    Checked { outcome: Outcome { verdict, stats }, values, trace }
}
