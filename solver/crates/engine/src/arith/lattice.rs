//! Changes of integer coordinates that bring constraints to Hermite normal form.
//!
//! Each step adds whole multiples of some coordinates to another, so integer points stay integer
//! points in both directions. Euclid's algorithm on a constraint's coefficients leaves it with one
//! coordinate that is not yet pinned, and that one is pinned next. The pinned coordinates are then
//! a basis for the integer sums that the constraints so far determine. For `2a - 2b - c` after
//! `c`, they are `c` and `a - b`.

use alloc::vec::Vec;

use base::{Budget, SharedSort, Stop};

use super::{Int, IntVar, Linear};

pub(super) struct Lattice {
    /// The constraints' sums, in the current coordinates.
    pub rows: Vec<Linear>,
    /// Each current coordinate in the original ones.
    pub forms: Vec<Linear>,
    /// The values of the pinned coordinates.
    pub pinned: Vec<Option<Int>>,
    /// For each coordinate, the rows that mention it, and some that did.
    mentions: Vec<Vec<usize>>,
    /// Each step so far: a coordinate, and what was added to it.
    steps: Vec<(IntVar, Linear)>,
    /// The number of terms written so far, which bounds the memory in use.
    size: usize,
}

impl Lattice {
    pub fn new(dimension: usize, rows: Vec<Linear>) -> Self {
        let mut mentions = alloc::vec![Vec::new(); dimension];
        for (index, row) in rows.iter().enumerate() {
            row.terms().iter().for_each(|(var, _)| mentions[var.index()].push(index));
        }
        let forms = (0..dimension as u32).map(|index| IntVar(index).into()).collect();
        let pinned = alloc::vec![None; dimension];
        Self { rows, forms, pinned, mentions, steps: Vec::new(), size: 0 }
    }

    /// Changes coordinates until the row has at most one that is not pinned, and gives that one.
    pub fn isolate(&mut self, row: usize, budget: &Budget) -> Result<Option<IntVar>, Stop> {
        loop {
            let terms = self.rows[row].terms();
            budget.spend(terms.len())?;
            let free = || terms.iter().filter(|(var, _)| self.pinned[var.index()].is_none());
            let smallest =
                free().min_by_key(|(var, a)| (a.abs(), self.mentions[var.index()].len()));
            let Some((var, divisor)) = smallest else { return Ok(None) };
            let (var, alone) = (*var, free().count() == 1);
            let quotients = terms.iter().filter(|term| term.0 != var);
            let addend = quotients.map(|(other, a)| (*other, a.div_round(divisor))).collect();
            self.step(var, addend, budget)?;
            if alone {
                return Ok(Some(var));
            }
        }
    }

    /// Replaces the coordinate `var` by `var + addend`.
    fn step(&mut self, var: IntVar, addend: Linear, budget: &Budget) -> Result<(), Stop> {
        if addend.terms().is_empty() {
            return Ok(());
        }
        let mut form = self.forms[var.index()].terms().to_vec();
        for (other, factor) in addend.terms() {
            let terms = self.forms[other.index()].terms();
            budget.spend(terms.len().saturating_mul(factor.cost()))?;
            form.extend(terms.iter().map(|(original, a)| (*original, a * factor)));
        }
        self.forms[var.index()] = form.into_iter().collect();
        self.size += self.forms[var.index()].terms().len();

        let mut mentions = core::mem::take(&mut self.mentions[var.index()]);
        mentions.shared_sort();
        mentions.dedup();
        for &index in &mentions {
            let row = &mut self.rows[index];
            let Some(factor) = row.coefficient(var).map(|a| -a) else { continue };
            let terms = addend.terms().len() + row.terms().len() / 4;
            budget.spend(terms.saturating_mul(factor.cost()))?;
            for (other, _) in addend.terms() {
                if row.coefficient(*other).is_none() {
                    self.mentions[other.index()].push(index);
                    self.size += 1;
                }
            }
            row.add_scaled(&addend, &factor);
        }
        self.mentions[var.index()] = mentions;
        self.steps.push((var, addend));
        budget.fits(self.size, 2 * size_of::<(IntVar, Int)>())
    }

    /// Turns a point in the current coordinates into the original ones.
    pub fn original(&self, mut point: Vec<Int>) -> Vec<Int> {
        for (var, addend) in self.steps.iter().rev() {
            for (other, factor) in addend.terms() {
                let part = &point[other.index()] * factor;
                point[var.index()] -= part;
            }
        }
        point
    }
}
