//! Turns a clash between letters at some lengths into a lemma that holds at all lengths.
//!
//! The cells of a clash are found by following links, and each link shifts an index by a sum. So
//! every cell's index is a sum too, and the clash happens whenever those sums meet a few linear
//! conditions. The lemma forbids them.

use alloc::vec;
use alloc::vec::Vec;

use super::layout::{Cell, Claim, Layout};
use crate::arith::Linear;
use crate::automata::LetterSet;
use crate::budget::{Budget, Stop};
use crate::collections::Set;
use crate::presburger::Lit;
use crate::theory::formula::Formula;

/// How far two words are compared when looking for other distances at which they clash.
const LONGEST_OVERLAP: usize = 64;

/// A cell that the search for claims has come to, with the visit and the link that it came by.
type Visit = (Cell, Option<(usize, usize)>);

/// A claim on a visited cell: the visit, the claim's index in its row, and the letters it allows.
type Found = (usize, usize, LetterSet);

/// True literals that cannot hold together. Indices are relative to an origin, which is settled
/// last: by the first claim that is tied to a place, or else at its present value.
pub(super) struct Explanation<'a> {
    pub layout: &'a Layout,
    pub formula: &'a mut Formula,
    budget: &'a Budget,
    pub lits: Vec<Lit>,
    pub origin: Option<Linear>,
    /// Indices, each with the length that it is below.
    within: Vec<(Linear, Linear)>,
}

impl<'a> Explanation<'a> {
    pub fn new(layout: &'a Layout, formula: &'a mut Formula, budget: &'a Budget) -> Self {
        Self { layout, formula, budget, lits: Vec::new(), origin: None, within: Vec::new() }
    }

    /// The index must be that of a cell of the row.
    pub fn require_within(&mut self, index: Linear, row: usize) {
        self.within.push((index, self.layout.rows[row].length.sum.clone()));
    }

    /// The index must be this one.
    pub fn require_at(&mut self, index: &Linear, place: &Linear) {
        let wanted = place - index;
        match &self.origin {
            Some(origin) => self.lits.push(self.formula.same(origin, &wanted)),
            None => self.origin = Some(wanted),
        }
    }

    pub fn finish(mut self, origin: usize) -> Vec<Lit> {
        let tight =
            |entry: &&(Linear, Linear)| self.formula.engine.value(&-&entry.0) == origin.into();
        let tight = self.within.iter().rev().find(tight).map(|entry| -&entry.0);
        let origin = self.origin.or(tight).unwrap_or(Linear::constant(origin));
        for (index, length) in self.within {
            let index = index + &origin;
            self.lits
                .extend([self.formula.at_least(&index, 0), self.formula.less(&index, &length)]);
        }
        self.lits
    }

    /// The nearest claims that together rule out the letters, with none to spare.
    fn claims(&self, start: Cell, letters: &LetterSet) -> Result<(Vec<Visit>, Vec<Found>), Stop> {
        let (layout, mut visits, mut found) = (self.layout, vec![(start, None)], Vec::new());
        let (mut seen, mut left, mut next) = (Set::from_iter([start]), letters.clone(), 0);
        // Codes change from model to model, so the search goes on for claims that do without them.
        let mut left_without_codes = left.clone();
        while let Some(&((at, index), _)) =
            visits.get(next).filter(|_| !left_without_codes.is_empty())
        {
            let row = &layout.rows[at];
            self.budget.spend(4 + row.claims.len() + row.links.len())?;
            for (number, (claim, _)) in row.claims.iter().enumerate() {
                if claim.cells(row.length.value).contains(&index) {
                    let (allowed, is_code) =
                        (claim.letters(index), matches!(claim, Claim::Code(..)));
                    let target = if is_code { &left } else { &left_without_codes };
                    if target.intersection(&allowed) != *target {
                        left = left.intersection(&allowed);
                        if !is_code {
                            left_without_codes = left_without_codes.intersection(&allowed);
                        }
                        found.push((next, number, allowed));
                    }
                }
            }
            for &number in &row.links {
                let link = &layout.links[number];
                let shift = link.offset.as_ref().map_or(0, |offset| offset.value);
                let inner = index
                    .checked_sub(shift)
                    .filter(|&inner| inner < layout.rows[link.part].length.value);
                let up = (link.part == at).then_some((link.whole, index + shift));
                let down = inner.filter(|_| link.whole == at).map(|inner| (link.part, inner));
                visits.extend(
                    up.into_iter()
                        .chain(down)
                        .filter(|&cell| seen.insert(cell))
                        .map(|cell| (cell, Some((next, number)))),
                );
            }
            next += 1;
        }
        found.sort_by_key(|entry| matches!(self.claim(&visits, entry), Claim::Code(..)));
        for index in (0..found.len()).rev() {
            let others = found.iter().enumerate().filter(|other| other.0 != index);
            if others.fold(letters.clone(), |left, other| left.intersection(&other.1.2)).is_empty()
            {
                found.remove(index);
            }
        }
        Ok((visits, found))
    }

    fn claim(&self, visits: &[Visit], found: &Found) -> &'a Claim {
        &self.layout.rows[visits[found.0].0.0].claims[found.1].0
    }

    /// Explains why a cell can have no letter at all, and gives the cell that indices start from.
    pub fn dead_cell(&mut self, cell: Cell) -> Result<Cell, Stop> {
        let (visits, found) = self.claims(cell, &LetterSet::all())?;
        let is_placed = |found: &&Found| !matches!(self.claim(&visits, found), Claim::Alphabet(_));
        let placed = found.iter().find(is_placed);
        let start = placed.or(found.first()).map_or(cell, |found| visits[found.0].0);
        let (visits, found) = self.claims(start, &LetterSet::all())?;
        if !self.overlap(&visits, &found) {
            if !found.iter().any(|found| {
                found.0 == 0 && !matches!(self.claim(&visits, found), Claim::Alphabet(_))
            }) {
                self.require_within(Linear::default(), start.0);
            }
            self.cite(&visits, &found, &Linear::default(), LetterSet::all());
        }
        Ok(start)
    }

    /// Two words that stand in one row clash at a whole range of distances from each other. Says
    /// whether the claims are such words.
    fn overlap(&mut self, visits: &[Visit], found: &[Found]) -> bool {
        let (Some(a), [b]) =
            (found.first().filter(|a| a.0 == 0), found.get(1..).unwrap_or_default())
        else {
            return false;
        };
        let (Claim::Text(from, first), Claim::Text(to, second)) =
            (self.claim(visits, a), self.claim(visits, b))
        else {
            return false;
        };
        let (lits, within) = (self.lits.len(), self.within.len());
        let distance = self.travel(visits, b.0, from.sum.clone(), true) - &to.sum;
        let shift =
            self.formula.engine.value(&distance).to_i64().filter(|_| self.within.len() == within);
        let Some(shift) = shift else {
            self.lits.truncate(lits);
            self.within.truncate(within);
            return false;
        };
        let clashes = |shift: &i64| {
            let (a, b) =
                (first.get((-shift).max(0) as usize..), second.get((*shift).max(0) as usize..));
            a.zip(b)
                .is_some_and(|(a, b)| a.iter().zip(b).take(LONGEST_OVERLAP).any(|(a, b)| a != b))
        };
        let reach =
            |step: i64| (1..).map(|n| shift + n * step).take_while(clashes).last().unwrap_or(shift);
        self.lits.extend([
            self.formula.at_least(&distance, reach(-1)),
            self.formula.up_to(&distance, reach(1)),
        ]);
        self.lits
            .extend([a, b].map(|found| self.layout.rows[visits[found.0].0.0].claims[found.1].1));
        true
    }

    /// Explains why the cell at this index can have none of the letters.
    pub fn rule_out(
        &mut self,
        start: Cell,
        index: &Linear,
        letters: LetterSet,
    ) -> Result<(), Stop> {
        let (visits, found) = self.claims(start, &letters)?;
        self.cite(&visits, &found, index, letters);
        Ok(())
    }

    fn cite(&mut self, visits: &[Visit], found: &[Found], index: &Linear, mut left: LetterSet) {
        let mut codes = Vec::new();
        for entry in found {
            let is_placed = !matches!(self.claim(visits, entry), Claim::Alphabet(_));
            let index = self.travel(visits, entry.0, index.clone(), is_placed);
            let ((row, at), claim) = (visits[entry.0].0, self.claim(visits, entry));
            self.lits.push(self.layout.rows[row].claims[entry.1].1);
            match claim {
                Claim::Text(offset, _) => {
                    self.require_at(&index, &(&offset.sum + Linear::constant(at - offset.value)))
                }
                Claim::Code(place, code, letter) => {
                    self.require_at(&index, &place.sum);
                    codes.push((code, *letter));
                    continue;
                }
                Claim::Alphabet(_) => {}
            }
            left = left.intersection(&entry.2);
        }
        match (&codes[..], left.ranges()) {
            (&[(code, _)], &[(lo, hi)]) if lo == hi => self.lits.push(!self.formula.is(code, lo)),
            (&[(code, letter)], ranges) => {
                let (below, above) =
                    ranges.split_at(ranges.partition_point(|range| range.0 < letter));
                self.lits
                    .extend(below.last().map(|range| self.formula.at_least(code, range.1 + 1)));
                self.lits.extend(above.first().map(|range| self.formula.up_to(code, range.0 - 1)));
            }
            (&[(a, _), (b, _)], _) => self.lits.push(!self.formula.same(a, b)),
            _ => {}
        }
    }

    /// Follows the links that led to a visit, and gives the index there. Going into a piece needs
    /// the index to be within it, unless a piece of that, or a place that is claimed, says so.
    fn travel(
        &mut self,
        visits: &[Visit],
        end: usize,
        mut index: Linear,
        is_placed: bool,
    ) -> Linear {
        let mut entered = None;
        let steps: Vec<usize> =
            core::iter::successors(Some(end), |&at| visits[at].1.map(|by| by.0)).collect();
        for &(cell, by) in steps.iter().rev().map(|&at| &visits[at]) {
            let Some((from, link)) =
                by.map(|(from, link)| (visits[from].0, &self.layout.links[link]))
            else {
                continue;
            };
            self.lits.push(link.lit);
            match &link.offset {
                None => {}
                Some(offset)
                    if (link.part, cell.1) == (from.0, from.1 + offset.value)
                        && cell.0 == link.whole =>
                {
                    entered
                        .take()
                        .into_iter()
                        .for_each(|(index, row)| self.require_within(index, row));
                    index += &offset.sum;
                }
                Some(offset) => {
                    index -= &offset.sum;
                    entered = Some((index.clone(), cell.0));
                }
            }
        }
        if let Some((index, row)) = entered.filter(|_| !is_placed) {
            self.require_within(index, row);
        }
        index
    }

    /// Everything that the rows linked to this one are held to, at just these lengths.
    pub fn everything_around(&mut self, row: usize) {
        let (layout, mut seen, mut pending) = (self.layout, Set::from_iter([row]), vec![row]);
        let mut fixed = Vec::new();
        while let Some(at) = pending.pop() {
            let row = &layout.rows[at];
            fixed.push((&row.length.sum, row.length.value));
            for (claim, lit) in &row.claims {
                self.lits.push(*lit);
                if let Claim::Text(offset, _) | Claim::Code(offset, ..) = claim {
                    fixed.push((&offset.sum, offset.value));
                }
                if let Claim::Code(_, code, letter) = claim {
                    fixed.push((code, *letter as usize));
                }
            }
            for link in row.links.iter().map(|&link| &layout.links[link]) {
                self.lits.push(link.lit);
                fixed.extend(link.offset.as_ref().map(|offset| (&offset.sum, offset.value)));
                pending.extend([link.part, link.whole].into_iter().filter(|&row| seen.insert(row)));
            }
        }
        self.lits.extend(
            layout
                .patterns
                .iter()
                .filter(|pattern| seen.contains(&pattern.row))
                .map(|pattern| pattern.lit),
        );
        self.lits.extend(fixed.into_iter().map(|(sum, value)| self.formula.is(sum, value)));
    }
}
