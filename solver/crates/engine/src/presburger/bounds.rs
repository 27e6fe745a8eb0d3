//! The theory behind the Boolean search: literals as bounds on simplex variables.

use alloc::vec::Vec;
use core::cmp::Ordering;

use base::{Budget, Stop};

use crate::arith::{Bound, Int, IntVar, Side, Simplex};
use crate::sat::{Conflict, Lit, Theory, Trail, Var};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// `var <= limit`, asked for by the caller.
    Bound,
    /// `var <= limit`, made up by branch and bound. It is in no permanent clause.
    Branch,
    /// `var = limit`. Clauses tie it to two bounds, so the theory only advises on it.
    Equation,
}

/// What a Boolean variable says.
pub(super) struct Atom {
    pub kind: Kind,
    pub var: IntVar,
    pub limit: Int,
}

impl Atom {
    /// The bound that a literal of this atom sets.
    pub fn bound(&self, lit: Lit) -> (Side, Int) {
        if lit.is_positive() {
            (Side::Upper, self.limit.clone())
        } else {
            (Side::Lower, &self.limit + Int::ONE)
        }
    }
}

/// What is known of one simplex variable.
#[derive(Default)]
pub(super) struct Ladder {
    /// Its atoms `var <= limit`, sorted by limit.
    pub rungs: Vec<(Int, Lit)>,
    /// Whether it is at least 0 by construction.
    pub natural: bool,
    /// Whether it is in [`Bounds::touched`].
    pub touched: bool,
}

/// A bound that the literal at `place` on the trail replaced.
struct Undo {
    place: usize,
    var: IntVar,
    side: Side,
    old: Option<Bound<Lit>>,
}

pub(super) struct Bounds {
    pub budget: Budget,
    pub simplex: Simplex<Lit>,
    /// By Boolean variable, up to the last one that is an atom.
    pub atoms: Vec<Option<Atom>>,
    /// By simplex variable.
    pub ladders: Vec<Ladder>,
    /// The sums in which a bound has changed since they were last propagated through.
    pub touched: Vec<IntVar>,
    undo: Vec<Undo>,
    /// Whether anything was asserted since the last successful check.
    unchecked: bool,
}

impl Bounds {
    pub fn new(budget: &Budget) -> Self {
        Self {
            budget: budget.clone(),
            simplex: Simplex::new(budget),
            atoms: Vec::new(),
            ladders: Vec::new(),
            touched: Vec::new(),
            undo: Vec::new(),
            unchecked: false,
        }
    }

    pub fn atom(&self, var: Var) -> Option<&Atom> {
        self.atoms.get(var.index())?.as_ref()
    }

    /// Implies the atoms between a variable's old bound and its new one.
    fn climb(&self, var: IntVar, side: Side, old: Option<&Int>, trail: &mut Trail) {
        let Some(Bound { limit, tag }) = self.simplex.bound(var, side) else { return };
        let rungs = &self.ladders[var.index()].rungs;
        let (below, above) = rungs.split_at(rungs.partition_point(|rung| rung.0 < *limit));
        match side {
            Side::Upper => (above.iter().take_while(|rung| old.is_none_or(|old| rung.0 < *old)))
                .for_each(|rung| trail.imply(rung.1, [*tag])),
            Side::Lower => (below.iter().rev())
                .take_while(|rung| old.is_none_or(|old| rung.0 >= *old))
                .for_each(|rung| trail.imply(!rung.1, [*tag])),
        }
    }
}

impl Theory for Bounds {
    fn assert(&mut self, lit: Lit, place: usize, trail: &mut Trail) -> Option<Conflict> {
        let atom = self.atom(lit.var()).filter(|atom| atom.kind != Kind::Equation)?;
        let (var, (side, limit)) = (atom.var, atom.bound(lit));
        if self.simplex.bound(var, side).is_some_and(|old| old.limit.cmp(&limit) != side.beyond()) {
            return None;
        }
        if let Some(other) = self.simplex.bound(var, !side)
            && other.limit.cmp(&limit) == side.beyond()
        {
            return Some(alloc::vec![lit, other.tag]);
        }
        let old = self.simplex.set_bound(var, side, Some(Bound { limit, tag: lit }));
        self.climb(var, side, old.as_ref().map(|old| &old.limit), trail);
        self.touch(var);
        self.unchecked = true;
        if trail.level() == 0 {
            self.simplex.keep_bounds(var);
        } else {
            self.undo.push(Undo { place, var, side, old });
        }
        None
    }

    fn backtrack(&mut self, place: usize) {
        while let Some(Undo { var, side, old, .. }) = self.undo.pop_if(|undo| undo.place >= place) {
            self.simplex.set_bound(var, side, old);
            self.unchecked = true;
        }
    }

    fn check(&mut self, trail: &mut Trail) -> Result<Option<Conflict>, Stop> {
        if !self.unchecked || self.propagate_through_sums(trail)? {
            return Ok(None);
        }
        let conflict = self.simplex.check()?;
        self.unchecked = conflict.is_some();
        Ok(conflict)
    }

    /// Atoms take the value that the current point gives them. Where it lies between an atom and
    /// its negation, they take the side nearer to 0.
    fn advise(&self, var: Var) -> Option<bool> {
        let atom = self.atom(var)?;
        let value = self.simplex.value(atom.var);
        Some(match atom.kind {
            Kind::Equation => value.compare(&atom.limit) == Ordering::Equal,
            _ if value.is_negative() => value.compare(&atom.limit).is_le(),
            _ => value.floor() <= atom.limit,
        })
    }
}
