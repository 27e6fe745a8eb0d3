//! Branch and bound: from a rational point that satisfies the literals to a whole one.
//!
//! A branch is a decision on a new atom, so the Boolean search learns from its failure. Most
//! branches are on a variable. Now and then [`examine`] is asked instead, which is dearer but
//! always makes progress; the two get about equal shares of the work.

use alloc::vec::Vec;
use core::mem;

use base::Stop;

use super::Engine;
use super::bounds::{Kind, Ladder};
use crate::arith::{Finding, Int, IntVar, Linear, Range, Side, examine};

/// Branches on variables in one solve before the first examination.
const PLAIN_BRANCHES: u64 = 4;
/// The work that the first run of examinations may do. Each later run may do twice as much.
const FIRST_ALLOWANCE: u64 = 20_000;

/// When to examine the polyhedron, within one solve.
pub(super) struct Schedule {
    branches: u64,
    /// The budget's reading from which the next examination may run.
    due: u64,
    allowance: u64,
    /// The work of the present run of examinations, which plain branches will get in turn.
    owed: u64,
}

impl Default for Schedule {
    fn default() -> Self {
        Self { branches: 0, due: 0, allowance: FIRST_ALLOWANCE, owed: 0 }
    }
}

pub(super) enum Branching {
    /// The point is whole.
    Whole,
    /// The point is whole, but may contradict earlier branches.
    Jumped,
    /// A branch was decided, and the search must go on.
    Branched,
}

impl Engine {
    /// Takes one step from a rational model of all the caller's literals.
    pub(super) fn branch(&mut self, schedule: &mut Schedule) -> Result<Branching, Stop> {
        let simplex = &self.bounds.simplex;
        let budget = self.bounds.budget.clone();
        budget.spend(simplex.vars().len() / 4)?;
        let is_fraction =
            |&var: &IntVar| !simplex.value(var).is_whole() && simplex.definition(var).is_none();
        let fractions = simplex.vars().filter(is_fraction);
        let Some(var) = fractions.min_by_key(|&var| self.branching_cost(var)) else {
            return Ok(Branching::Whole);
        };
        let mut sum = Linear::from(var);
        schedule.branches += 1;
        if schedule.branches > PLAIN_BRANCHES && budget.spent() >= schedule.due {
            let start = budget.spent();
            budget.spend(self.bounds.atoms.len())?;
            let ranges = self.ranges();
            let finding = budget.attempt(schedule.allowance, || examine(simplex, &ranges))?;
            schedule.owed += budget.spent() - start;
            if !matches!(finding, Some(Some(_))) || schedule.owed > schedule.allowance {
                schedule.due = budget.spent().saturating_add(mem::take(&mut schedule.owed));
                schedule.allowance = schedule.allowance.saturating_mul(2);
            }
            match finding.flatten() {
                Some(Finding::Point(point)) => {
                    self.bounds.simplex.jump_to(&point);
                    return Ok(Branching::Jumped);
                }
                Some(Finding::Split(split)) => sum = split,
                None => {}
            }
        }
        let value = self.bounds.simplex.evaluate(&sum);
        let down = self.inequality(&(sum - Linear::constant(value.floor())), Kind::Branch);
        // The side nearer to 0 comes first, which keeps models small.
        self.sat.decide(if value.is_negative() { !down } else { down });
        Ok(Branching::Branched)
    }

    /// Prefers variables that have seldom been branched on, so that none is starved.
    fn branching_cost(&self, var: IntVar) -> usize {
        self.bounds.ladders[var.index()].rungs.len()
    }

    /// The range that the caller's literals give each simplex variable. Branches are left out, so
    /// that there are only finitely many polyhedra to examine.
    fn ranges(&self) -> Vec<Range> {
        let trail = self.sat.trail();
        let range = |ladder: &Ladder| {
            let mut range = [ladder.natural.then_some(Int::ZERO), None];
            for &(_, lit) in &ladder.rungs {
                if let Some(atom) = self.bounds.atom(lit.var()).filter(|a| a.kind == Kind::Bound) {
                    let (side, limit) = atom.bound(lit.var().lit(trail.is_true(lit)));
                    range[side as usize] = Some(limit);
                    if side == Side::Upper {
                        break;
                    }
                }
            }
            range
        };
        self.bounds.ladders.iter().map(range).collect()
    }
}
