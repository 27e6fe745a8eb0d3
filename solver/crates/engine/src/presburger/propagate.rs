//! Interval propagation through the definitions of sums.
//!
//! If `s = x + y` with `s <= 5` and `y >= 2`, then `x <= 3`. Such a bound is only used to imply an
//! atom that exists already, so propagation ends, and its explanations are as short as the sum.

use base::Stop;

use super::bounds::Bounds;
use crate::arith::{Int, IntVar, Side};
use crate::sat::{Lit, Trail};

/// Longer sums are left to the simplex: they seldom imply anything, and are slow to read.
const LONGEST_SUM: usize = 16;

impl Bounds {
    /// Notes that a bound of `var` has changed.
    pub(super) fn touch(&mut self, var: IntVar) {
        for sum in self.simplex.uses(var).chain([var]) {
            let is_short = |terms: &[_]| terms.len() <= LONGEST_SUM;
            if !self.ladders[sum.index()].touched
                && self.simplex.definition(sum).is_some_and(|sum| is_short(sum.terms()))
            {
                self.ladders[sum.index()].touched = true;
                self.touched.push(sum);
            }
        }
    }

    /// Propagates through the touched sums, and says whether that implied anything.
    pub(super) fn propagate_through_sums(&mut self, trail: &mut Trail) -> Result<bool, Stop> {
        self.budget.spend(4 * self.touched.len())?;
        let mut implied = false;
        while let Some(sum) = self.touched.pop() {
            self.ladders[sum.index()].touched = false;
            for side in Side::BOTH {
                implied |= self.propagate_through(sum, side, trail);
            }
        }
        Ok(implied)
    }

    /// The terms of a definition, less the sum itself, add up to 0. So the bounds on `side` of
    /// all terms but one limit that one on the other side.
    fn propagate_through(&self, sum: IntVar, side: Side, trail: &mut Trail) -> bool {
        let Some(definition) = self.simplex.definition(sum) else { return false };
        let own = (sum, Int::from(-1));
        let terms = || [&own].into_iter().chain(definition.terms());
        let bound = |(var, factor): &(IntVar, Int)| self.simplex.bound(*var, side.times(factor));
        let mut total = Int::ZERO;
        let mut unbounded = None;
        for term in terms() {
            match bound(term) {
                Some(bound) => total += &bound.limit * &term.1,
                None if unbounded.is_some() => return false,
                None => unbounded = Some(term.0),
            }
        }
        let mut implied = false;
        for term in terms().filter(|term| unbounded.is_none_or(|var| var == term.0)) {
            let (var, factor) = term;
            if self.ladders[var.index()].rungs.is_empty() {
                continue;
            }
            let room = bound(term).map_or(Int::ZERO, |bound| &bound.limit * factor) - &total;
            let lit = match !side.times(factor) {
                Side::Upper => self.tightest(*var, Side::Upper, &room.div_floor(factor)),
                Side::Lower => self.tightest(*var, Side::Lower, &room.div_ceil(factor)),
            };
            if let Some(lit) = lit.filter(|lit| !trail.is_assigned(lit.var())) {
                let others = terms().filter(|other| other.0 != *var);
                trail.imply(lit, others.filter_map(bound).map(|bound| bound.tag));
                implied = true;
            }
        }
        implied
    }

    /// The strongest literal that follows from a bound.
    fn tightest(&self, var: IntVar, side: Side, limit: &Int) -> Option<Lit> {
        let rungs = &self.ladders[var.index()].rungs;
        let place = rungs.partition_point(|rung| rung.0 < *limit);
        match side {
            Side::Upper => rungs.get(place).map(|rung| rung.1),
            Side::Lower => rungs[..place].last().map(|rung| !rung.1),
        }
    }
}
