//! Makes an `unsat` core small, by solving again without some of its statements.

use alloc::vec::Vec;

use base::{Budget, Span, Stop};
use elimination::Store;
use terms::{Options, Switches, Terms};

use super::{Answer, Task};
use crate::inference::Conjunct;

/// The work that each check of a smaller core may take: this much, and four times the first's.
const CORE_WORK: u64 = 200_000;
/// How many checks of that size one core may take in all.
const CORE_CHECKS: u64 = 40;
/// The outcome waits for its core, which therefore takes no more than this beyond the first check's work.
const MOST_EXTRA_WORK: u64 = 15_000_000;

/// A reader waits for the steps too. For those a hard search is not made again, and the core takes at most this.
const MOST_WATCHED_WORK: u64 = 4_000_000;

/// Drops source statements from a sorted core, many at a time and then fewer, for as long as the rest
/// stay unsatisfiable. One whose check is too costly stays.
pub(super) fn shrink(
    terms: &mut Terms,
    statements: &[Conjunct],
    core: &mut Vec<Span>,
    budget: &Budget,
    first_work: u64,
    is_watched: bool,
) {
    let switches = Switches::from(&Options::default());
    let allowance = CORE_WORK.saturating_add(first_work.saturating_mul(4));
    let most =
        if is_watched { MOST_WATCHED_WORK } else { first_work.saturating_add(MOST_EXTRA_WORK) };
    let total = allowance.saturating_mul(CORE_CHECKS).min(most);
    let end = budget.spent().saturating_add(total);
    let mut size = core.len();
    while size > 1 {
        size = size.div_ceil(2);
        let mut start = 0;
        while start < core.len() && budget.spent() < end {
            if budget.reserve(statements.len(), 2 * size_of::<Conjunct>()).is_err() {
                return;
            }
            let mut kept = core.clone();
            kept.drain(start..core.len().min(start + size));
            let is_kept = |statement: &Conjunct| kept.binary_search(&statement.span).is_ok();
            let rest: Vec<Conjunct> = statements.iter().copied().filter(is_kept).collect();
            let task = Task::new(&rest, &switches);
            let fuel = allowance
                .min(if is_watched { most / 4 } else { most })
                .min(end.saturating_sub(budget.spent()));
            match budget.attempt(fuel, || task.solve(terms, &mut Store::new(budget))) {
                Ok(Some(Answer::Unsat)) => *core = kept,
                Ok(_) | Err(Stop::Memory) => start += size,
                Err(_) => return,
            }
        }
    }
}
