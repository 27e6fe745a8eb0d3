//! From a formula to conjunctions, and from what the methods find to an answer.
//!
//! [`simplify`] makes the statements smaller, [`lower`] turns them into clauses, and [`solve`] has the
//! main loop. `docs/architecture.md` follows one round of it.
//!
//! # Why `unsat` is right
//!
//! We say `unsat` only when the engine's clauses have no solution. So suppose that the statements have a
//! model. We build a solution of the clauses from it, one clause at a time.
//!
//! - The simplified statements hold in that model, as each rewrite keeps a term's value.
//! - Each name of the engine that stands for a term gets the value that the term has. Then every assertion
//!   holds, and so does every lemma, which is true of all words and numbers.
//! - A definition speaks of fresh names, such as the place where two words differ. Those can be given values
//!   that satisfy it, and no earlier clause mentions them.
//!
//! So clauses without a solution mean statements without a model. The one exception is a clause that sets a
//! case aside, and after one of those the answer is `unknown`. Wishes, such as a cap on lengths, are put to
//! the engine as assumptions and not as clauses, so no refutation rests on them.

mod cap;
mod cores;
mod formula;
mod judge;
mod lower;
mod recall;
mod refine;
mod refutation;
mod schedule;
mod simplify;
mod solve;
#[cfg(test)]
mod tests;
mod turn;
mod values;

use alloc::vec::Vec;

use base::{Budget, SharedSort, Span, Stop};
use elimination::Store;
use terms::{Assignment, Model, Options, Problem, Stats, Switches, Terms, read_model};

pub use self::recall::Recall;
pub use self::solve::Ledger;
use self::solve::{Answer, Task};
pub use self::values::{Values, values};
use crate::event::{Listener, lend};
use crate::inference::{Conjunct, Obstacle};

/// How a check comes out.
pub enum Decision {
    /// The statements hold for this model, which was read from these values.
    Sat(Model, Assignment),
    /// The statements at these places cannot all hold.
    Unsat(Vec<Span>),
    /// No method could decide some case.
    Undecided(Obstacle),
    /// The budget ran out.
    Stopped(Stop),
}

/// Decides whether the statements can all hold. With shortcuts, and unless someone listens, it starts from the last
/// model that `recall` has.
pub fn check(
    terms: &mut Terms,
    problem: &Problem,
    options: &Options,
    budget: &Budget,
    mut listener: Option<&mut dyn Listener>,
    recall: Option<&mut Recall>,
) -> (Decision, Stats) {
    let statements = conjuncts(problem);
    let mut store = Store::new(budget);
    let before = budget.spent();
    let switches = &Switches::from(options);
    let mut recall = recall.filter(|_| switches.recalls && listener.is_none());
    let recalled = recall
        .as_mut()
        .and_then(|it| it.answer(terms, &statements, switches, &mut store).transpose());
    let answer = recalled.unwrap_or_else(|| {
        let start = budget.spent();
        let task = Task { listener: lend(&mut listener), ..Task::new(&statements, switches) };
        let answer = task.solve(terms, &mut store)?;
        recall.into_iter().for_each(|it| it.keep(&answer, budget.spent() - start));
        Ok(answer)
    });
    let mut stats = store.stats;
    stats.work = budget.spent() - before;

    let decision = match answer {
        Ok(Answer::Sat(_)) if problem.is_partial => Decision::Undecided(Obstacle::RejectedCommand),
        Ok(Answer::Sat(values)) => match read_model(terms, problem, &values, budget) {
            Ok(model) => Decision::Sat(model, values),
            Err(stop) => Decision::Stopped(stop),
        },
        Ok(Answer::Unsat) => {
            listener.iter_mut().for_each(|listener| listener.on_unsat());
            let mut core: Vec<Span> = statements.iter().map(|statement| statement.span).collect();
            core.shared_sort();
            core.dedup();
            if options.minimal_core {
                cores::shrink(
                    terms,
                    &statements,
                    &mut core,
                    budget,
                    stats.work,
                    listener.is_some(),
                );
            }
            Decision::Unsat(core)
        }
        Ok(Answer::Undecided(obstacle)) => Decision::Undecided(obstacle),
        Err(stop) => Decision::Stopped(stop),
    };
    (decision, stats)
}

/// Solves a problem for its rewrites and inferences. If the budget runs out, it gives those so far.
pub fn ledger(terms: &mut Terms, problem: &Problem, options: &Options, budget: &Budget) -> Ledger {
    let mut ledger = Ledger::default();
    let (statements, switches) = (conjuncts(problem), Switches::from(options));
    let task = Task { ledger: Some(&mut ledger), ..Task::new(&statements, &switches) };
    _ = task.solve(terms, &mut Store::new(budget));
    ledger
}

fn conjuncts(problem: &Problem) -> Vec<Conjunct> {
    problem.statements.iter().map(|it| Conjunct { formula: it.formula, span: it.span }).collect()
}
