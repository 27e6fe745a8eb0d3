//! Nielsen's rules: solves the word equations of a conjunction, and leaves all else out.
//!
//! **Idea.** If one side of an equation starts with a variable x and the other with a symbol s, then
//! x is empty, or starts with s, or s is a variable that starts with x. Substitute each case, and
//! cancel what both sides start with. If no system that this leads to is solved, there is no
//! solution, whatever was left out.
//!
//! **Why a refutation holds.** Suppose that a system has a solution. One of its cases then has a
//! solution that is shorter, or has a variable fewer. That cannot go on for ever, so some path
//! leads to a solved system. The search meets every system that can be reached, and so would have
//! met that one. A loop in the graph needs no second lap, since it reaches no new system.
//!
//! **Source.** Nielsen (1917) and Levi's lemma; for termination, Robson and Diekert, STACS 1999.
//!
//! **When it ends.** If no variable occurs more than twice, no system is longer than the first, so
//! there are finitely many. Otherwise it may run for ever.
//!
//! **Example.** Take `x + "ab" == "ba" + x`.
//!
//! 1. If x is empty, `ab == ba` clashes.
//! 2. If x is `b + x`, cancelling `b` leaves `x + "ab" == "ab" + x`. There the empty x is a solution,
//!    so x = `b` solves the first equation.

mod explore;
#[cfg(test)]
mod tests;

use alloc::rc::Rc;
use alloc::vec::Vec;

use base::{IdVec, Stop, Word};
use terms::Switches;

use self::explore::Explorer;
use super::share::{has_large_bound, starts_from_lengths};
use super::{Method, Reach, Share};
use crate::conjunction::{Conjunction, Group};
use crate::equations::{draw, spell};
use crate::inference::{Basis, Lemma, Rule, Substitution, SystemGraph};
use crate::round::{Candidate, Finding, Round, Tools};

#[derive(Default)]
pub(crate) struct Nielsen {
    run: Option<NielsenRun>,
}

/// How far the rules have got on one conjunction.
struct NielsenRun {
    conjunction: Rc<Conjunction>,
    groups: Rc<[Group]>,
    /// How many of them are solved.
    solved: usize,
    /// The search of the next, once it has begun.
    explorer: Option<Explorer>,
    /// The substitutions that have solved those, in order.
    solution: Vec<Substitution>,
    graphs: Vec<Rc<SystemGraph>>,
}

impl Method for Nielsen {
    fn share(&self, conjunction: &Conjunction, switches: &Switches) -> Share {
        Share::leads_if(!starts_from_lengths(conjunction, switches) || has_large_bound(conjunction))
    }

    fn reach(&mut self, round: Round<'_>, _: &mut Tools<'_>) -> Result<Reach, Stop> {
        if self.run.as_ref().is_some_and(|run| run.is_for(round.conjunction)) {
            return Ok(Reach::Perhaps);
        }
        self.run = None;
        if round.conjunction.classes().is_straight_line() {
            return Ok(Reach::Nowhere);
        }
        let groups = round.groups()?;
        if groups.iter().all(|group| group.system.is_solved()) {
            return Ok(Reach::Nowhere);
        }
        self.run = Some(NielsenRun {
            conjunction: round.conjunction.clone(),
            groups,
            solved: 0,
            explorer: None,
            solution: Vec::new(),
            graphs: Vec::new(),
        });
        Ok(Reach::Perhaps)
    }

    fn run(&mut self, round: Round<'_>, tools: &mut Tools<'_>) -> Result<Finding, Stop> {
        let Some(run) = &mut self.run else { return Ok(Finding::Stuck) };
        let result = run.finish(round, tools);
        if !matches!(result, Err(Stop::Work)) {
            self.run = None;
        }
        result
    }
}

impl NielsenRun {
    /// The numbers play no part, so a conjunction that differs only in those is as good.
    fn is_for(&self, other: &Conjunction) -> bool {
        let own = &self.conjunction.selection;
        own.atoms == other.selection.atoms && own.strings == other.selection.strings
    }

    fn finish(&mut self, round: Round<'_>, tools: &Tools<'_>) -> Result<Finding, Stop> {
        while let Some(group) = self.groups.get(self.solved) {
            let explorer = self.explorer.get_or_insert_with(|| Explorer::new(group.system.clone()));
            let path = explorer.run(round.budget)?;
            let is_shown = tools.is_recording() && !group.system.is_solved();
            let graph =
                is_shown.then(|| Rc::new(draw(&group.system, path.as_deref(), explorer.count())));
            let Some(path) = path else {
                let premises = group.premises.iter().map(|&lit| lit.into()).collect();
                return Ok(Finding::Refuted(Lemma::forbidding(premises, Rule::Nielsen(graph))));
            };
            self.solution.extend(group.definitions.iter().cloned().chain(path));
            self.graphs.extend(graph);
            self.explorer = None;
            self.solved += 1;
        }
        let empty = IdVec::filled(Word::default(), self.conjunction.classes().all.len());
        let words = spell(&self.solution, empty, round.budget)?;
        let basis = Basis::Nielsen(core::mem::take(&mut self.graphs));
        Ok(Finding::Candidate(Candidate::of_classes(&words, basis, round)))
    }
}
