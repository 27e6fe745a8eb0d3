//! The simplex search: bring one variable after another back within its bounds.
//!
//! Pivots fill the tableau, so the search first tries to do without: it moves a variable of the
//! broken row as far as that variable's own bounds allow, and pivots only if that variable
//! has moved before and now breaks something else. That may cycle, so after a while it follows
//! Bland's rule, which cannot.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::mem;

use base::Stop;

use super::tableau::TableauRow;
use super::{Int, IntVar, Ratio, Side, Simplex};

/// Steps allowed before Bland's rule takes over, on top of a few for each variable.
const FREE_STEPS: usize = 100;

impl<T: Copy> Simplex<T> {
    /// Moves to a point within all bounds, or gives the tags of bounds that have no rational
    /// solution and goes back to the point that it started from.
    pub fn check(&mut self) -> Result<Option<Vec<T>>, Stop> {
        let mut free_steps = FREE_STEPS + 4 * self.vars.len();
        loop {
            self.budget.spend(mem::take(&mut self.work))?;
            if let Some(var) = self.pending.pop() {
                self.settle(var);
                continue;
            }
            self.budget.fits(self.tableau.size, 2 * size_of::<(IntVar, Int)>())?;
            let Some(Reverse(var)) = self.queue.pop() else { break };
            let state = &self.vars[var.index()];
            let Some((side, bound)) = state.broken() else {
                self.vars[var.index()].queued = false;
                continue;
            };
            if !state.basic {
                self.pending.push(var);
                continue;
            }
            let (limit, tag) = (bound.limit.clone(), bound.tag);
            free_steps = free_steps.saturating_sub(1);
            // It counts as queued meanwhile, so that it cannot leave the basis while in the queue.
            self.vars[var.index()].queued = true;
            let repaired = self.repair(var, !side, &limit, free_steps == 0);
            self.vars[var.index()].queued = false;
            if let Err(mut tags) = repaired {
                tags.push(tag);
                self.enqueue_if_broken(var);
                self.restore();
                return Ok(Some(tags));
            }
        }
        self.commit();
        Ok(None)
    }

    /// Puts a non-basic variable within its bounds.
    fn settle(&mut self, var: IntVar) {
        self.vars[var.index()].queued = false;
        let state = &self.vars[var.index()];
        if state.basic {
            return self.enqueue_if_broken(var);
        }
        if let Some((_, bound)) = state.broken() {
            let step = state.value.distance_to(&bound.limit);
            self.shift(var, &step);
        }
        if self.vars[var.index()].constant {
            self.work +=
                self.tableau.eliminate(var, &TableauRow { scale: Int::ONE, terms: Vec::new() });
        }
    }

    /// Moves a non-basic variable, and the basic ones with it.
    pub(super) fn shift(&mut self, var: IntVar, step: &Ratio) {
        let mut tableau = mem::take(&mut self.tableau);
        for (owner, coefficient, scale) in tableau.column(var) {
            self.work += scale.cost();
            self.add_to_plain(owner, &step.scaled(coefficient, scale));
        }
        self.tableau = tableau;
        if !self.vars[var.index()].is_sum {
            self.add_to_plain(var, step);
        }
    }

    /// The row of a basic variable.
    pub(super) fn row(&mut self, var: IntVar) -> TableauRow {
        let sum = self.definitions[var.index()].terms();
        let row =
            self.tableau.row(var).cloned().unwrap_or_else(|| {
                self.tableau.express(sum, |part| !self.vars[part.index()].constant)
            });
        self.work += sum.len() + row.terms.len();
        row
    }

    /// Moves a basic variable in `direction` to `target`, or gives the bounds that prevent it.
    fn repair(
        &mut self,
        var: IntVar,
        direction: Side,
        target: &Int,
        bland: bool,
    ) -> Result<(), Vec<T>> {
        let row = self.row(var);
        let blocker = |simplex: &Self, (part, coefficient): &(IntVar, Int)| {
            simplex.vars[part.index()].blocked(direction.times(coefficient)).map(|bound| bound.tag)
        };
        let mut candidates: BinaryHeap<_> = (row.terms.iter().enumerate())
            .filter(|(_, term)| blocker(self, term).is_none())
            .map(|(place, term)| Reverse((if bland { 0 } else { self.pivot_cost(term) }, place)))
            .collect();
        while let Some(Reverse((_, place))) = candidates.pop() {
            let (entering, coefficient) = &row.terms[place];
            let step = self.value(var).distance_to(target).scaled(&row.scale, coefficient);
            let state = &self.vars[entering.index()];
            if !bland && let Some((_, bound)) = state.broken_by(&state.value.plus(&step, &Int::ONE))
            {
                let step = state.value.distance_to(&bound.limit);
                self.shift(*entering, &step);
                continue;
            }
            let (queued, moved_before) = (self.queue.len(), state.saved);
            self.shift(*entering, &step);
            let may_cycle = moved_before && self.queue.len() > queued;
            if bland || may_cycle || !self.value(*entering).is_whole() {
                self.pivot(var, row, place);
            }
            return Ok(());
        }
        Err(row.terms.iter().filter_map(|term| blocker(self, term)).collect())
    }

    /// Ranks a variable for entering the basis: it should disturb little, undo no earlier move,
    /// and cause no fractions.
    fn pivot_cost(&self, (var, coefficient): &(IntVar, Int)) -> usize {
        let disturbed = self.tableau.height(*var) + self.uses[var.index()].len();
        let disturbed = disturbed + 2 * usize::from(self.vars[var.index()].saved);
        if coefficient.is_unit() { disturbed } else { 4 * disturbed + 4 }
    }

    /// Swaps the roles of a basic variable and the one at `place` in its row.
    fn pivot(&mut self, leaving: IntVar, mut row: TableauRow, place: usize) {
        let entering = row.terms[place].0;
        let constant = self.vars[leaving.index()].constant;
        self.tableau.remove(leaving);
        row.solve_for(place, (!constant).then_some(leaving));
        self.work = self.work.saturating_add(self.tableau.eliminate(entering, &row));
        if !self.vars[entering.index()].is_sum {
            self.tableau.insert(entering, row);
        }
        self.vars[leaving.index()].basic = false;
        self.vars[entering.index()].basic = true;
    }
}
