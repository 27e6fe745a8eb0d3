//! From a formula to paths: simplification, Boolean search, equations and lengths.

mod align;
mod candidate;
mod describe;
mod eliminate;
mod formula;
mod lower;
mod positions;
mod refine;
mod regexes;
mod sample;
mod schedule;
mod select;
mod simplify;
mod solve;
#[cfg(test)]
mod tests;

use alloc::vec::Vec;

use self::simplify::Conjunct;
use self::solve::solve;
use crate::budget::{Budget, Stop};
use crate::options::Options;
use crate::outcome::{Outcome, Reason, Verdict};
use crate::search::Store;
use crate::term::{Assignment, Problem, Span, Terms, read_model};
use crate::trace::{self, Event, Observer, Recorder, Trace};

/// The work that each check of a smaller core may take: this much, and four times the first's.
const CORE_WORK: u64 = 200_000;
/// How many checks of that size one core may take in all.
const CORE_CHECKS: u64 = 40;

/// All that one check found.
pub(crate) struct Checked {
    pub outcome: Outcome,
    /// After `sat`, the values that the model was read from.
    pub values: Option<Assignment>,
    /// The steps, if there was an observer.
    pub trace: Option<Trace>,
}

/// Decides whether the statements can all hold.
pub(crate) fn check(
    terms: &mut Terms,
    problem: &Problem,
    options: &Options,
    budget: &Budget,
    observer: Option<&mut dyn Observer>,
) -> Checked {
    let mut recorder = observer.map(|observer| {
        let shown = problem
            .statements
            .iter()
            // If the budget runs out here, it does so again at the first step of the solve.
            .take_while(|_| budget.poll().is_ok())
            .map(|s| trace::Statement { text: terms.show_statement(s), source: Some(s.span) });
        Recorder::new(observer, shown.collect(), problem.alphabet.clone(), options.step_limit)
    });
    let statements: Vec<Conjunct> =
        problem.statements.iter().map(|s| (s.formula, s.span)).collect();
    let (mut store, before) = (Store::new(budget), budget.spent());
    let result =
        budget.scoped(|| solve(terms, &statements, options, &mut store, recorder.as_mut()));
    let mut stats = store.stats;
    stats.work = budget.spent() - before;
    let mut values = None;
    let verdict = match result {
        Ok(Some(_)) if problem.is_partial => {
            Verdict::Unknown(Reason::Incomplete("an earlier command was rejected".into()))
        }
        Ok(Some(found)) => match read_model(terms, problem, &found, budget) {
            Ok(model) => {
                values = Some(found);
                Verdict::Sat(model)
            }
            Err(stop) => Verdict::Unknown(stop.into()),
        },
        Ok(None) => {
            let mut spans = in_order(statements.iter().map(|statement| statement.1));
            if options.minimal_core {
                shrink(terms, &statements, &mut spans, budget, stats.work);
            }
            Verdict::Unsat(spans)
        }
        Err(reason) => Verdict::Unknown(reason),
    };
    let trace = recorder.map(|mut recorder| {
        recorder.record(Event::Verdict(verdict.clone()));
        recorder.finish()
    });
    Checked { outcome: Outcome { verdict, stats }, values, trace }
}

fn in_order(spans: impl Iterator<Item = Span>) -> Vec<Span> {
    let mut spans: Vec<Span> = spans.collect();
    spans.sort_unstable();
    spans.dedup();
    spans
}

/// Drops source statements, many at a time and then fewer, for as long as the rest stay
/// unsatisfiable. One whose check is too costly stays.
fn shrink(
    terms: &mut Terms,
    statements: &[Conjunct],
    spans: &mut Vec<Span>,
    budget: &Budget,
    work: u64,
) {
    let (options, allowance) =
        (Options::default(), CORE_WORK.saturating_add(work.saturating_mul(4)));
    let end = budget.spent().saturating_add(allowance.saturating_mul(CORE_CHECKS));
    let mut size = spans.len();
    while size > 1 {
        size = size.div_ceil(2);
        let mut start = 0;
        while start < spans.len() && budget.spent() < end {
            if budget.reserve(statements.len(), 2 * size_of::<Conjunct>()).is_err() {
                return;
            }
            let mut kept = spans.clone();
            kept.drain(start..spans.len().min(start + size));
            let rest: Vec<Conjunct> =
                statements.iter().copied().filter(|s| kept.binary_search(&s.1).is_ok()).collect();
            let result = budget.attempt(allowance, || {
                match budget.scoped(|| solve(terms, &rest, &options, &mut Store::new(budget), None))
                {
                    Err(Reason::Limit(stop)) => Err(stop),
                    other => Ok(matches!(other, Ok(None))),
                }
            });
            match result {
                Ok(Some(true)) => *spans = kept,
                Ok(_) | Err(Stop::Memory) => start += size,
                Err(_) => return,
            }
        }
    }
}
