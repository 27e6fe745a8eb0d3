//! Conflict-driven clause learning with a theory hook.
//!
//! The design is MiniSat's (Eén and Sörensson, 2003), with learnt clauses ranked by glue
//! (Audemard and Simon, 2009). It departs from them in keeping its trail between calls: a clause
//! added after an answer undoes only the levels that it must.

mod analyse;
mod clauses;
mod literal;
mod order;
#[cfg(test)]
mod tests;
mod trail;

use alloc::borrow::ToOwned;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::mem;

use analyse::Marks;
use base::{Budget, Stop};
use clauses::Clauses;
use order::Order;
use trail::Reason;

pub use literal::Lit;
pub(crate) use literal::Var;
pub(crate) use order::Turn;
pub(crate) use trail::Trail;

/// Conflicts in one unit of the Luby restart sequence.
const RESTART_UNIT: u64 = 100;
/// Deletable clauses before the first reduction, and how many more before each later one.
const FIRST_REDUCTION: usize = 2000;
const REDUCTION_STEP: usize = 300;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    Sat,
    /// The assumptions that conflict. If there are none, the clauses conflict by themselves.
    Unsat(Vec<Lit>),
}

/// True literals that the theory does not allow together.
pub(crate) type Conflict = Vec<Lit>;

/// What gives some literals a meaning. It reports consequences through [`Trail::imply`].
pub(crate) trait Theory {
    /// Takes in the literal at `place` on the trail. Literals arrive in order.
    fn assert(&mut self, lit: Lit, place: usize, trail: &mut Trail) -> Option<Conflict>;

    /// Forgets the literals at `place` and later, if there are any.
    fn backtrack(&mut self, place: usize);

    /// Looks at all that was asserted. Called before each decision, and before `Sat`.
    fn check(&mut self, trail: &mut Trail) -> Result<Option<Conflict>, Stop>;

    /// The value that the theory would like a variable to be tried with.
    fn advise(&self, var: Var) -> Option<bool>;
}

#[derive(Clone, Copy, Default)]
struct Phase {
    /// The variable's last value.
    saved: bool,
    /// The value asked for at the next decision, which outranks advice.
    preferred: Option<bool>,
}

pub(crate) struct Solver {
    budget: Budget,
    /// Work not yet charged. The budget is only asked where the search can be left.
    work: usize,
    trail: Trail,
    clauses: Clauses,
    order: Order,
    marks: Marks,
    phases: Vec<Phase>,
    /// How much of the trail has been propagated through the clauses, and told to the theory.
    propagated: usize,
    told: usize,
    /// The last call's assumptions. The one at index `i` has level `i + 1` to itself.
    assumptions: Vec<Lit>,
    refuted: bool,
    conflicts_since_restart: u64,
    /// Knuth's reluctant doubling pair, whose second part runs through the Luby sequence.
    luby: (u64, u64),
    reduce_at: usize,
    scratch: Vec<Lit>,
}

impl Solver {
    pub fn new(budget: &Budget) -> Self {
        let mut solver = Self {
            budget: budget.clone(),
            work: 0,
            trail: Trail::default(),
            clauses: Clauses::default(),
            order: Order::default(),
            marks: Marks::default(),
            phases: Vec::new(),
            propagated: 0,
            told: 0,
            assumptions: Vec::new(),
            refuted: false,
            conflicts_since_restart: 0,
            luby: (1, 1),
            reduce_at: FIRST_REDUCTION,
            scratch: Vec::new(),
        };
        solver.new_var();
        solver.trail.assign(Lit::TRUE, Reason::None);
        solver
    }

    /// A new variable, which is first tried false.
    pub fn new_var(&mut self) -> Var {
        self.clauses.new_var();
        self.order.new_var();
        self.marks.new_var();
        self.phases.push(Phase::default());
        self.trail.new_var()
    }

    /// Says when a variable is decided. A new one's turn is late.
    pub fn set_turn(&mut self, var: Var, turn: Turn) {
        self.order.set_turn(var, turn);
    }

    /// Asks for the literal at the next decision on its variable.
    pub fn prefer(&mut self, lit: Lit) {
        self.phases[lit.var().index()].preferred = Some(lit.is_positive());
    }

    /// The current assignment, which straight after `Sat` is a model.
    pub fn trail(&self) -> &Trail {
        &self.trail
    }

    /// Opens a level with an unassigned literal. From outside, only straight after `Sat`.
    pub fn decide(&mut self, lit: Lit) {
        self.trail.open_level();
        self.trail.assign(lit, Reason::None);
    }

    /// Undoes the decision levels above `level`.
    pub fn backtrack(&mut self, level: u32) {
        self.trail.backtrack(level, |lit| {
            self.phases[lit.var().index()].saved = lit.is_positive();
            self.order.release(lit.var());
        });
        self.propagated = self.propagated.min(self.trail.lits.len());
        self.told = self.told.min(self.trail.lits.len());
    }

    /// Adds a permanent clause, at any time.
    pub fn add_clause(&mut self, lits: &[Lit]) {
        self.work += lits.len();
        if self.refuted || lits.iter().any(|&lit| self.trail.is_fixed(lit)) {
            return;
        }
        let mut clause = mem::take(&mut self.scratch);
        clause.clear();
        clause.extend(lits.iter().filter(|&&lit| !self.trail.is_fixed(!lit)));
        clause.sort_unstable();
        clause.dedup();
        if !clause.windows(2).any(|pair| pair[0] == !pair[1]) {
            self.insert(&mut clause, 0);
        }
        self.scratch = clause;
    }

    /// Stores a clause, going back to the level at which it would have propagated, if any.
    fn insert(&mut self, clause: &mut [Lit], glue: u32) {
        let trail = &self.trail;
        let false_since = |lit| if trail.is_false(lit) { trail.level_of(lit) } else { u32::MAX };
        for watch in 0..clause.len().min(2) {
            let latest = (watch..clause.len()).min_by_key(|&i| Reverse(false_since(clause[i])));
            clause.swap(watch, latest.unwrap_or(watch));
        }
        match *clause {
            [] => self.refuted = true,
            [unit] => {
                self.backtrack(0);
                self.trail.assign(unit, Reason::None);
            }
            [first, second, ..] => {
                let level = false_since(second);
                let tied = false_since(first) == level;
                let reason = self.clauses.attach(clause, glue);
                if level == u32::MAX || self.trail.is_true(first) {
                    // If `first` is undone before `second`, the clause misses a propagation.
                    // It still watches `first`, so it cannot miss a conflict.
                } else if tied {
                    self.backtrack(level - 1);
                } else {
                    self.backtrack(level);
                    self.trail.assign(first, reason);
                }
            }
        }
    }

    /// Searches on from the current trail. After a `Stop` it can be called again.
    pub fn solve(&mut self, theory: &mut impl Theory, assumptions: &[Lit]) -> Result<Answer, Stop> {
        let shared = assumptions.iter().zip(&self.assumptions).take_while(|(a, b)| a == b).count();
        if shared < assumptions.len().max(self.assumptions.len()) {
            self.backtrack(shared as u32);
            assumptions.clone_into(&mut self.assumptions);
        }
        while !self.refuted {
            self.budget.spend(1 + mem::take(&mut self.work))?;
            if let Some(conflict) = self.propagate(theory)? {
                self.learn(&conflict);
                self.budget.fits(self.clauses.size(), 2 * size_of::<Lit>())?;
            } else if let Some(&lit) = assumptions.get(self.trail.level() as usize) {
                if self.trail.is_false(lit) {
                    return Ok(Answer::Unsat(self.core(lit)));
                } else if self.trail.is_true(lit) {
                    self.trail.open_level();
                } else {
                    self.decide(lit);
                }
            } else if let Some(var) = self.order.next(&self.trail) {
                let phase = &mut self.phases[var.index()];
                let value = phase.preferred.take().or_else(|| theory.advise(var));
                let lit = var.lit(value.unwrap_or(phase.saved));
                self.decide(lit);
            } else {
                return Ok(Answer::Sat);
            }
        }
        Ok(Answer::Unsat(Vec::new()))
    }

    /// Runs the clauses and the theory until neither has more to say. Gives a false clause, if
    /// one turns up.
    #[inline(never)] // See "Long loops" in docs/contributing.md.
    fn propagate(&mut self, theory: &mut impl Theory) -> Result<Option<Vec<Lit>>, Stop> {
        theory.backtrack(self.told);
        loop {
            while let Some(&lit) = self.trail.lits.get(self.propagated) {
                self.propagated += 1;
                if let Some(clause) = self.clauses.propagate(!lit, &mut self.trail, &mut self.work)
                {
                    return Ok(Some(clause));
                }
            }
            let mut conflict = None;
            while conflict.is_none() && self.told < self.propagated {
                conflict = theory.assert(self.trail.lits[self.told], self.told, &mut self.trail);
                self.told += 1;
            }
            if conflict.is_none() && self.told == self.trail.lits.len() {
                conflict = theory.check(&mut self.trail)?;
            }
            if conflict.is_some() || self.told == self.trail.lits.len() {
                return Ok(conflict.map(|lits| lits.into_iter().map(|lit| !lit).collect()));
            }
        }
    }

    /// Learns from a false clause and jumps back, all the way if a restart is due.
    #[inline(never)]
    fn learn(&mut self, conflict: &[Lit]) {
        debug_assert!(conflict.iter().all(|&lit| self.trail.is_false(lit)));
        let level = conflict.iter().map(|&lit| self.trail.level_of(lit)).max().unwrap_or(0);
        if level == 0 {
            self.refuted = true;
            return;
        }
        self.backtrack(level);
        let (mut clause, glue) = self.analyse(conflict);
        self.insert(&mut clause, glue);

        self.conflicts_since_restart += 1;
        let (u, v) = self.luby;
        if self.conflicts_since_restart < v * RESTART_UNIT {
            return;
        }
        self.conflicts_since_restart = 0;
        self.luby = if u & u.wrapping_neg() == v { (u + 1, 1) } else { (u, 2 * v) };
        self.backtrack(self.assumptions.len() as u32);
        if self.clauses.deletable >= self.reduce_at {
            self.reduce_at += REDUCTION_STEP;
            self.work += self.clauses.size();
            self.backtrack(0);
            self.clauses.reduce(&self.trail);
            self.propagated = 0;
        }
    }
}
