//! Clauses over linear integer constraints: [`crate::sat`] with [`crate::arith`] as its theory.
//!
//! The engine is made for a loop of solving, looking at the model, and adding a few clauses. Each
//! solve goes on from the last trail and the last simplex point, and an atom that no clause
//! forces takes the value that the point gives it, so one model stays close to the one before.

mod atoms;
mod bounds;
mod branch;
mod lengths;
mod propagate;
#[cfg(test)]
mod tests;

use alloc::borrow::ToOwned;
use alloc::vec::Vec;

use base::{Budget, Map, Stop};
use bounds::{Bounds, Kind};
use branch::{Branching, Schedule};

use crate::arith::{Int, IntVar, Linear};
use crate::sat::Solver;
pub use crate::sat::{Answer, Lit};
pub use lengths::length_clauses;

pub struct Engine {
    sat: Solver,
    bounds: Bounds,
    /// The simplex variable of each primitive sum of two or more terms.
    sums: Map<Linear, IntVar>,
    /// The literal for `var = limit`, by the literal for `var <= limit`.
    equations: Map<Lit, Lit>,
    /// The atoms that began as branches.
    branches: Vec<Lit>,
    /// The last model, by literal and by simplex variable.
    truth: Vec<bool>,
    values: Vec<Int>,
}

impl Engine {
    pub fn new(budget: &Budget) -> Self {
        Self {
            sat: Solver::new(budget),
            bounds: Bounds::new(budget),
            sums: Map::default(),
            equations: Map::default(),
            branches: Vec::new(),
            truth: Vec::new(),
            values: Vec::new(),
        }
    }

    /// A new Boolean variable, which is first tried false.
    pub fn new_bool(&mut self) -> Lit {
        self.sat.new_var().lit(true)
    }

    /// Adds a permanent clause, at any time.
    pub fn add_clause(&mut self, lits: &[Lit]) {
        self.sat.add_clause(lits);
    }

    /// Asks for the literal at the next decision on its variable, whatever the simplex advises.
    pub fn prefer(&mut self, lit: Lit) {
        self.sat.prefer(lit);
    }

    /// Looks for a model of the clauses and assumptions. After a `Stop` it can be called again.
    pub fn solve(&mut self, assumptions: &[Lit]) -> Result<Answer, Stop> {
        let mut schedule = Schedule::default();
        loop {
            let answer = self.sat.solve(&mut self.bounds, assumptions)?;
            if answer != Answer::Sat {
                return Ok(answer);
            }
            let progress = self.branch(&mut schedule)?;
            if matches!(progress, Branching::Branched) {
                continue;
            }
            self.record_model();
            if matches!(progress, Branching::Jumped) {
                self.sat.backtrack(0);
            }
            return Ok(Answer::Sat);
        }
    }

    fn record_model(&mut self) {
        let simplex = &self.bounds.simplex;
        self.sat.trail().truth().clone_into(&mut self.truth);
        self.values.clear();
        self.values.extend(simplex.vars().map(|var| simplex.value(var).floor()));
        // Branches need not be on the trail, or agree with it. `holds` works them out.
        for lit in &self.branches {
            self.truth[lit.index()] = false;
            self.truth[(!*lit).index()] = false;
        }
    }

    /// Whether the literal is true in the last model. A newer atom is evaluated there, and a newer
    /// Boolean variable is false.
    pub fn holds(&self, lit: Lit) -> bool {
        let recorded = |lit: Lit| self.truth.get(lit.index()) == Some(&true);
        if recorded(lit) || recorded(!lit) {
            return recorded(lit);
        }
        let value = self.bounds.atom(lit.var()).map_or(lit.var() == Lit::TRUE.var(), |atom| {
            let order = self.value(&self.bounds.simplex.expand(atom.var)).cmp(&atom.limit);
            if atom.kind == Kind::Equation { order.is_eq() } else { order.is_le() }
        });
        value == lit.is_positive()
    }

    /// The value of a sum in the last model. A newer variable is 0.
    pub fn value(&self, sum: &Linear) -> Int {
        let mut total = sum.offset().clone();
        for (var, factor) in sum.terms() {
            if let Some(value) = self.values.get(var.index()) {
                total += value * factor;
            }
        }
        total
    }
}
