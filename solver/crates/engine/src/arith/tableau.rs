//! A sparse matrix of integer rows, each of which gives one variable in terms of others.

use alloc::vec::Vec;
use core::mem;

use base::SharedSort;

use super::linear::{collect_like, content, merge};
use super::{Int, IntVar};

/// Says that `scale` times a change in one variable is the sum of `terms` over the changes in the
/// others. Constants play no part. The scale is positive, and the terms are sorted.
#[derive(Clone, Debug)]
pub(super) struct TableauRow {
    pub scale: Int,
    pub terms: Vec<(IntVar, Int)>,
}

impl TableauRow {
    pub fn place(&self, var: IntVar) -> Option<usize> {
        self.terms.binary_search_by_key(&var, |term| term.0).ok()
    }

    /// Turns the row of `owner` into one for the variable at `place`. If the owner is `None`, it
    /// will never change again and is left out.
    pub fn solve_for(&mut self, place: usize, owner: Option<IntVar>) {
        let (_, coefficient) = self.terms.remove(place);
        let scale = mem::replace(&mut self.scale, coefficient.abs());
        if let Some(owner) = owner {
            let place = self.terms.partition_point(|term| term.0 < owner);
            self.terms.insert(place, (owner, -scale));
        }
        if coefficient.is_positive() {
            self.terms.iter_mut().for_each(|term| term.1 = -&term.1);
        }
        self.reduce();
    }

    /// Replaces the term at `place` by the row of its variable.
    fn substitute(&mut self, place: usize, row: &TableauRow, changed: impl FnMut(IntVar, bool)) {
        let (_, mut factor) = self.terms.remove(place);
        if !row.scale.is_one() {
            let common = factor.gcd(&row.scale);
            let stretch = &row.scale / &common;
            factor = factor / common;
            self.scale *= &stretch;
            self.terms.iter_mut().for_each(|term| term.1 *= &stretch);
        }
        merge(&mut self.terms, &row.terms, &factor, changed);
        self.reduce();
    }

    fn reduce(&mut self) {
        let common = content(&self.terms, self.scale.clone());
        if !common.is_one() {
            self.scale = &self.scale / &common;
            self.terms.iter_mut().for_each(|term| term.1 = &term.1 / &common);
        }
    }
}

/// The rows that mention a variable.
#[derive(Default)]
struct Column {
    /// Their owners, mixed with repeats and with owners of rows that no longer mention it.
    owners: Vec<IntVar>,
    height: u32,
}

#[derive(Default)]
pub(super) struct Tableau {
    rows: Vec<Option<TableauRow>>,
    columns: Vec<Column>,
    /// The number of terms in all rows.
    pub size: usize,
}

impl Tableau {
    pub fn new_var(&mut self) {
        self.rows.push(None);
        self.columns.push(Column::default());
    }

    pub fn row(&self, owner: IntVar) -> Option<&TableauRow> {
        self.rows[owner.index()].as_ref()
    }

    /// The number of rows that mention the variable.
    pub fn height(&self, var: IntVar) -> usize {
        self.columns[var.index()].height as usize
    }

    /// For each row that mentions `var`: its owner, the coefficient and its scale.
    pub fn column(&mut self, var: IntVar) -> impl Iterator<Item = (IntVar, &Int, &Int)> {
        self.tidy(var);
        let rows = &self.rows;
        self.columns[var.index()].owners.iter().filter_map(move |&owner| {
            let row = rows[owner.index()].as_ref()?;
            Some((owner, &row.terms[row.place(var)?].1, &row.scale))
        })
    }

    fn tidy(&mut self, var: IntVar) {
        let Column { owners, height } = &mut self.columns[var.index()];
        if owners.len() > *height as usize {
            owners.shared_sort();
            owners.dedup();
            let rows = &self.rows;
            owners.retain(|o| rows[o.index()].as_ref().is_some_and(|row| row.place(var).is_some()));
        }
    }

    /// A row for a sum of variables, over those that own no row and that `varies` accepts.
    pub fn express(&self, sum: &[(IntVar, Int)], varies: impl Fn(IntVar) -> bool) -> TableauRow {
        let mut scale = Int::ONE;
        for row in sum.iter().filter_map(|(var, _)| self.row(*var)) {
            if !row.scale.is_one() {
                scale = &scale / scale.gcd(&row.scale) * &row.scale;
            }
        }
        let mut terms = Vec::new();
        for (var, coefficient) in sum {
            if let Some(row) = self.row(*var) {
                let factor = coefficient * &scale / &row.scale;
                terms.extend(row.terms.iter().map(|(var, own)| (*var, own * &factor)));
            } else if varies(*var) {
                terms.push((*var, coefficient * &scale));
            }
        }
        collect_like(&mut terms);
        let mut row = TableauRow { scale, terms };
        row.reduce();
        row
    }

    pub fn insert(&mut self, owner: IntVar, row: TableauRow) {
        self.size += row.terms.len();
        for (var, _) in &row.terms {
            self.tidy_if_stale(*var);
            let column = &mut self.columns[var.index()];
            column.owners.push(owner);
            column.height += 1;
        }
        self.rows[owner.index()] = Some(row);
    }

    pub fn remove(&mut self, owner: IntVar) {
        for (var, _) in self.rows[owner.index()].take().into_iter().flat_map(|row| row.terms) {
            self.size -= 1;
            self.columns[var.index()].height -= 1;
        }
    }

    fn tidy_if_stale(&mut self, var: IntVar) {
        if self.columns[var.index()].owners.len() > 4 * self.height(var) + 32 {
            self.tidy(var);
        }
    }

    /// Replaces `var` by `definition` in every row, and gives the work that took.
    pub fn eliminate(&mut self, var: IntVar, definition: &TableauRow) -> usize {
        let mut work = 0usize;
        for owner in mem::take(&mut self.columns[var.index()]).owners {
            let Some(row) = &mut self.rows[owner.index()] else { continue };
            let Some(place) = row.place(var) else { continue };
            let terms = 1 + definition.terms.len() + row.terms.len() / 4;
            work = work.saturating_add(terms.saturating_mul(row.terms[place].1.cost()));
            self.size -= row.terms.len();
            row.substitute(place, definition, |var, appeared| {
                let column = &mut self.columns[var.index()];
                if appeared {
                    column.owners.push(owner);
                    column.height += 1;
                } else {
                    column.height -= 1;
                }
            });
            self.size += row.terms.len();
        }
        for (var, _) in &definition.terms {
            self.tidy_if_stale(*var);
        }
        work
    }
}
