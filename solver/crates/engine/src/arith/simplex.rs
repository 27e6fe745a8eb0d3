//! The state of an incremental simplex: variables, sums of them, bounds and a current point.
//!
//! The method is that of Dutertre and de Moura, "A Fast Linear-Arithmetic Solver for DPLL(T)"
//! (2006), with two changes that keep the tableau small. A basic sum has no row: its value follows
//! from its definition, and its row is worked out when it breaks a bound, so a sum that never does
//! costs no pivoting. And a variable that is fixed for good leaves the rows altogether.
//!
//! The point always satisfies the definitions. Every variable outside its bounds is queued.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::{Ordering, Reverse};
use core::mem;
use core::ops::Not;

use base::Budget;

use super::tableau::Tableau;
use super::{Int, IntVar, Linear, Ratio};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Lower,
    Upper,
}

impl Side {
    pub const BOTH: [Side; 2] = [Side::Lower, Side::Upper];

    /// How a value beyond a bound on this side compares with it.
    #[inline]
    pub fn beyond(self) -> Ordering {
        match self {
            Side::Lower => Ordering::Less,
            Side::Upper => Ordering::Greater,
        }
    }

    /// The side of a variable that matches this side of `factor` times the variable.
    #[inline]
    pub fn times(self, factor: &Int) -> Side {
        if factor.is_negative() { !self } else { self }
    }
}

impl Not for Side {
    type Output = Side;

    #[inline]
    fn not(self) -> Side {
        match self {
            Side::Lower => Side::Upper,
            Side::Upper => Side::Lower,
        }
    }
}

/// A limit on a variable, with the tag that stands for it in explanations.
#[derive(Clone, Debug)]
pub(crate) struct Bound<T> {
    pub limit: Int,
    pub tag: T,
}

pub(super) struct Variable<T> {
    pub value: Ratio,
    pub bounds: [Option<Bound<T>>; 2],
    pub basic: bool,
    pub is_sum: bool,
    /// Whether its two bounds are equal and will never be taken back.
    pub constant: bool,
    pub queued: bool,
    /// Whether its last feasible value is in [`Simplex::saved`].
    pub saved: bool,
}

impl<T> Variable<T> {
    /// The side on which `value` would break a bound, and that bound.
    #[inline]
    pub fn broken_by(&self, value: &Ratio) -> Option<(Side, &Bound<T>)> {
        Side::BOTH.into_iter().find_map(|side| {
            let bound = self.bounds[side as usize].as_ref()?;
            (value.compare(&bound.limit) == side.beyond()).then_some((side, bound))
        })
    }

    #[inline]
    pub fn broken(&self) -> Option<(Side, &Bound<T>)> {
        self.broken_by(&self.value)
    }

    /// The bound that keeps the variable from moving towards `side`, if it is at one.
    #[inline]
    pub fn blocked(&self, side: Side) -> Option<&Bound<T>> {
        let bound = self.bounds[side as usize].as_ref();
        bound.filter(|bound| self.value.compare(&bound.limit) != side.beyond().reverse())
    }
}

/// Finds rational points within integer bounds, or tags of bounds that have none.
pub(crate) struct Simplex<T> {
    pub(super) budget: Budget,
    /// Work not yet charged to the budget.
    pub(super) work: usize,
    pub(super) vars: Vec<Variable<T>>,
    /// The definition of each sum. That of a plain variable is empty.
    pub(super) definitions: Vec<Linear>,
    /// For each plain variable, the sums that it is in and its coefficient there.
    pub(super) uses: Vec<Vec<(IntVar, Int)>>,
    /// The rows of the basic plain variables.
    pub(super) tableau: Tableau,
    /// Basic variables that may be out of bounds.
    pub(super) queue: BinaryHeap<Reverse<IntVar>>,
    /// Other variables that may be out of bounds, or have become constant.
    pub(super) pending: Vec<IntVar>,
    /// The values that have changed since the last feasible point.
    pub(super) saved: Vec<(IntVar, Ratio)>,
}

impl<T: Copy> Simplex<T> {
    pub fn new(budget: &Budget) -> Self {
        Self {
            budget: budget.clone(),
            work: 0,
            vars: Vec::new(),
            definitions: Vec::new(),
            uses: Vec::new(),
            tableau: Tableau::default(),
            queue: BinaryHeap::new(),
            pending: Vec::new(),
            saved: Vec::new(),
        }
    }

    /// A new plain variable, without bounds and at 0.
    pub fn new_var(&mut self) -> IntVar {
        self.vars.push(Variable {
            value: Ratio::ZERO,
            bounds: [None, None],
            basic: false,
            is_sum: false,
            constant: false,
            queued: false,
            saved: false,
        });
        self.definitions.push(Linear::default());
        self.uses.push(Vec::new());
        self.tableau.new_var();
        IntVar(self.vars.len() as u32 - 1)
    }

    /// A new variable that equals a sum of plain variables, with no offset.
    pub fn new_sum(&mut self, sum: Linear) -> IntVar {
        // The saved point has no value for the new variable.
        self.commit();
        let var = self.new_var();
        for (part, coefficient) in sum.terms() {
            self.uses[part.index()].push((var, coefficient.clone()));
        }
        self.vars[var.index()].value = self.evaluate(&sum);
        self.vars[var.index()].basic = true;
        self.vars[var.index()].is_sum = true;
        self.definitions[var.index()] = sum;
        var
    }

    /// All variables, plain ones and sums.
    pub fn vars(&self) -> impl ExactSizeIterator<Item = IntVar> + use<T> {
        (0..self.vars.len() as u32).map(IntVar)
    }

    /// The definition of a sum.
    pub fn definition(&self, var: IntVar) -> Option<&Linear> {
        self.vars[var.index()].is_sum.then(|| &self.definitions[var.index()])
    }

    /// A variable in terms of plain ones.
    pub fn expand(&self, var: IntVar) -> Linear {
        self.definition(var).map_or_else(|| var.into(), Linear::clone)
    }

    /// The sums that a plain variable is in.
    pub fn uses(&self, var: IntVar) -> impl ExactSizeIterator<Item = IntVar> {
        self.uses[var.index()].iter().map(|(sum, _)| *sum)
    }

    #[inline]
    pub fn value(&self, var: IntVar) -> &Ratio {
        &self.vars[var.index()].value
    }

    pub fn evaluate(&self, sum: &Linear) -> Ratio {
        let start = Ratio::from(sum.offset().clone());
        sum.terms().iter().fold(start, |total, (var, factor)| total.plus(self.value(*var), factor))
    }

    #[inline]
    pub fn bound(&self, var: IntVar, side: Side) -> Option<&Bound<T>> {
        self.vars[var.index()].bounds[side as usize].as_ref()
    }

    /// Replaces a bound and gives the old one. It must not cross the bound on the other side.
    #[inline]
    pub fn set_bound(
        &mut self,
        var: IntVar,
        side: Side,
        bound: Option<Bound<T>>,
    ) -> Option<Bound<T>> {
        let old = mem::replace(&mut self.vars[var.index()].bounds[side as usize], bound);
        self.enqueue_if_broken(var);
        old
    }

    /// Promises that the variable's present bounds will never be loosened, and that no bound will
    /// be until a check has succeeded.
    pub fn keep_bounds(&mut self, var: IntVar) {
        let state = &mut self.vars[var.index()];
        if matches!(&state.bounds, [Some(lower), Some(upper)] if lower.limit == upper.limit) {
            state.constant = true;
            self.pending.push(var);
        }
    }

    /// Moves to a point at which every constant keeps its value, given by plain variables.
    pub fn jump_to(&mut self, point: &[(IntVar, Int)]) {
        for (var, value) in point {
            let step = self.value(*var).distance_to(value);
            self.add_to_plain(*var, &step);
        }
        self.commit();
    }

    #[inline]
    pub(super) fn enqueue_if_broken(&mut self, var: IntVar) {
        let state = &mut self.vars[var.index()];
        if !state.queued && state.broken().is_some() {
            state.queued = true;
            if state.basic {
                self.queue.push(Reverse(var));
            } else {
                self.pending.push(var);
            }
        }
    }

    /// Changes a plain variable and the sums that it is in.
    pub(super) fn add_to_plain(&mut self, var: IntVar, step: &Ratio) {
        self.add(var, step, &Int::ONE);
        let uses = mem::take(&mut self.uses[var.index()]);
        self.work += 1 + uses.len();
        for (sum, coefficient) in &uses {
            self.add(*sum, step, coefficient);
        }
        self.uses[var.index()] = uses;
    }

    #[inline]
    fn add(&mut self, var: IntVar, step: &Ratio, factor: &Int) {
        let state = &mut self.vars[var.index()];
        let new = state.value.plus(step, factor);
        let old = mem::replace(&mut state.value, new);
        if !mem::replace(&mut state.saved, true) {
            self.saved.push((var, old));
        }
        self.enqueue_if_broken(var);
    }

    /// Makes the current point the one to come back to.
    pub(super) fn commit(&mut self) {
        while let Some((var, _)) = self.saved.pop() {
            self.vars[var.index()].saved = false;
        }
    }

    /// Comes back to the last committed point.
    pub(super) fn restore(&mut self) {
        while let Some((var, value)) = self.saved.pop() {
            self.vars[var.index()].saved = false;
            self.vars[var.index()].value = value;
            self.enqueue_if_broken(var);
        }
    }
}
