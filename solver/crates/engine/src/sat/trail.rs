//! The partial assignment, in the order in which it was made, with a reason for each literal.

use alloc::vec::Vec;

use super::clauses::ClauseId;
use super::{Lit, Var};

/// Why a literal is true.
#[derive(Clone, Copy, Debug)]
pub(super) enum Reason {
    /// It was decided or assumed, or holds at level 0.
    None,
    /// This one other literal is false.
    Binary(Lit),
    /// The other literals of this clause are false.
    Clause(ClauseId),
    /// This range of [`Trail::explanations`] is false.
    Theory(u32, u32),
}

/// The lengths of the trail's stacks when a decision level began.
#[derive(Clone, Copy)]
struct Level {
    lits: usize,
    explanations: usize,
}

#[derive(Default)]
pub(crate) struct Trail {
    /// Whether each literal is true. Neither literal of an unassigned variable is.
    truth: Vec<bool>,
    origins: Vec<(u32, Reason)>,
    levels: Vec<Level>,
    pub(super) lits: Vec<Lit>,
    pub(super) explanations: Vec<Lit>,
}

impl Trail {
    pub(super) fn new_var(&mut self) -> Var {
        self.truth.extend([false, false]);
        self.origins.push((0, Reason::None));
        Var(self.origins.len() as u32 - 1)
    }

    #[inline]
    pub fn is_true(&self, lit: Lit) -> bool {
        self.truth[lit.index()]
    }

    #[inline]
    pub fn is_false(&self, lit: Lit) -> bool {
        self.is_true(!lit)
    }

    #[inline]
    pub fn is_assigned(&self, var: Var) -> bool {
        self.is_true(var.lit(true)) || self.is_true(var.lit(false))
    }

    /// Whether the literal is true at level 0, and so for good.
    pub fn is_fixed(&self, lit: Lit) -> bool {
        self.is_true(lit) && self.level_of(lit) == 0
    }

    /// Whether each literal is true, by [`Lit::index`].
    pub fn truth(&self) -> &[bool] {
        &self.truth
    }

    /// The number of open decisions.
    pub fn level(&self) -> u32 {
        self.levels.len() as u32
    }

    /// Makes `lit` true because all of `causes` are, unless it has a value already.
    pub fn imply(&mut self, lit: Lit, causes: impl IntoIterator<Item = Lit>) {
        if self.is_assigned(lit.var()) {
            return;
        }
        let start = self.explanations.len() as u32;
        if self.level() > 0 {
            self.explanations.extend(causes.into_iter().map(|cause| !cause));
        }
        self.assign(lit, Reason::Theory(start, self.explanations.len() as u32));
    }

    #[inline]
    pub(super) fn level_of(&self, lit: Lit) -> u32 {
        self.origins[lit.var().index()].0
    }

    #[inline]
    pub(super) fn reason(&self, lit: Lit) -> Reason {
        self.origins[lit.var().index()].1
    }

    #[inline]
    pub(super) fn assign(&mut self, lit: Lit, reason: Reason) {
        debug_assert!(!self.is_assigned(lit.var()));
        self.truth[lit.index()] = true;
        self.origins[lit.var().index()] = (self.level(), reason);
        self.lits.push(lit);
    }

    pub(super) fn open_level(&mut self) {
        self.levels.push(Level { lits: self.lits.len(), explanations: self.explanations.len() });
    }

    /// Undoes the levels above `level`, and shows `undone` each literal that loses its value.
    pub(super) fn backtrack(&mut self, level: u32, mut undone: impl FnMut(Lit)) {
        let Some(&start) = self.levels.get(level as usize) else { return };
        for lit in self.lits.drain(start.lits..) {
            self.truth[lit.index()] = false;
            undone(lit);
        }
        self.explanations.truncate(start.explanations);
        self.levels.truncate(level as usize);
    }
}
