//! Finds the marks that keep some letters out of a cell, by following links from it, nearest first.

use alloc::vec;
use alloc::vec::Vec;

use automata::LetterSet;
use base::{Budget, Set, SharedSort, Stop};
use engine::Linear;

use super::layout::{Cell, Layout, Link, Mark};

pub(super) struct Culprits<'a> {
    /// The cells that were reached. The first is the one that the search started from.
    pub visits: Vec<Visit<'a>>,
    /// Marks that together rule out the letters, with none to spare. Codes come last.
    pub marks: Vec<Culprit<'a>>,
}

pub(super) struct Visit<'a> {
    pub cell: Cell,
    /// The earlier visit that it was reached from, and by which link.
    pub from: Option<(usize, &'a Link)>,
}

pub(super) struct Culprit<'a> {
    pub visit: usize,
    pub mark: &'a Mark,
    /// The letters that it allows in the visit's cell.
    pub allowed: LetterSet,
}

/// One link of a way from cell to cell.
pub(super) struct Hop<'a> {
    pub link: &'a Link,
    pub to: Cell,
    /// Whether it goes down into a piece, which only some indices of the whole can do.
    pub enters_piece: bool,
}

impl Hop<'_> {
    /// What it adds to an index.
    pub fn shift(&self) -> Linear {
        match &self.link.offset {
            Some(offset) if self.enters_piece => -&offset.sum,
            Some(offset) => offset.sum.clone(),
            None => Linear::default(),
        }
    }
}

impl<'a> Culprits<'a> {
    fn starting_at(start: Cell) -> (Self, Set<Cell>) {
        let visits = vec![Visit { cell: start, from: None }];
        (Self { visits, marks: Vec::new() }, Set::from_iter([start]))
    }

    /// Adds a visit for each new cell that is one link away from this one.
    fn spread(&mut self, visit: usize, layout: &'a Layout, seen: &mut Set<Cell>) {
        let cell = self.visits[visit].cell;
        for link in layout.rows[cell.row].links.iter().map(|&link| &layout.links[link]) {
            let new = across(link, cell, layout).filter(|&other| seen.insert(other));
            self.visits.extend(new.map(|cell| Visit { cell, from: Some((visit, link)) }));
        }
    }

    /// A shortest way from one cell to another of its class.
    pub fn way_between(
        layout: &'a Layout,
        [start, end]: [Cell; 2],
        budget: &Budget,
    ) -> Result<Vec<Hop<'a>>, Stop> {
        let (mut search, mut seen) = Self::starting_at(start);
        let mut visit = 0;
        while search.visits[visit].cell != end {
            budget.spend(4 + layout.rows[search.visits[visit].cell.row].links.len())?;
            search.spread(visit, layout, &mut seen);
            visit += 1;
        }
        Ok(search.hops(visit))
    }

    pub fn find(
        layout: &'a Layout,
        start: Cell,
        letters: &LetterSet,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let (mut culprits, mut seen) = Self::starting_at(start);
        // Codes change from one proposal to the next, so a lemma is better without them. The search
        // goes on until the other marks alone rule out the letters, if they ever do.
        let mut left = letters.clone();
        let mut left_without_codes = letters.clone();
        let mut visit = 0;
        while visit < culprits.visits.len() && !left_without_codes.is_empty() {
            let cell = culprits.visits[visit].cell;
            let row = &layout.rows[cell.row];
            budget.spend(4 + row.marks.len() + row.links.len())?;
            for mark in &row.marks {
                if !mark.indices(row.length.value).contains(&cell.index) {
                    continue;
                }
                let allowed = mark.letters(cell.index);
                let to_beat = if mark.is_code() { &left } else { &left_without_codes };
                if to_beat.intersection(&allowed) != *to_beat {
                    left = left.intersection(&allowed);
                    if !mark.is_code() {
                        left_without_codes = left_without_codes.intersection(&allowed);
                    }
                    culprits.marks.push(Culprit { visit, mark, allowed });
                }
            }
            culprits.spread(visit, layout, &mut seen);
            visit += 1;
        }
        culprits.drop_spare(letters);
        Ok(culprits)
    }

    fn drop_spare(&mut self, letters: &LetterSet) {
        self.marks.shared_sort_by_key(|culprit| culprit.mark.is_code());
        for index in (0..self.marks.len()).rev() {
            let others = self.marks.iter().enumerate().filter(|&(other, _)| other != index);
            let left = others.fold(letters.clone(), |left, (_, it)| left.intersection(&it.allowed));
            if left.is_empty() {
                self.marks.remove(index);
            }
        }
    }

    /// The visits from the first to this one.
    pub fn way_to(&self, end: usize) -> Vec<&Visit<'a>> {
        let earlier = |visit: &&Visit<'a>| visit.from.map(|(from, _)| &self.visits[from]);
        let mut way: Vec<_> = core::iter::successors(Some(&self.visits[end]), earlier).collect();
        way.reverse();
        way
    }

    /// The links from the first visit to this one.
    pub fn hops(&self, end: usize) -> Vec<Hop<'a>> {
        let hop = |visit: &Visit<'a>| {
            let (from, link) = visit.from?;
            let from = self.visits[from].cell;
            let above = Cell { row: link.whole, index: from.index + link.shift() };
            let goes_up = from.row == link.part && visit.cell == above;
            Some(Hop { link, to: visit.cell, enters_piece: link.offset.is_some() && !goes_up })
        };
        self.way_to(end).into_iter().filter_map(hop).collect()
    }
}

/// The cells that a link makes the same as this one. A row may be a piece of itself.
fn across(link: &Link, cell: Cell, layout: &Layout) -> impl Iterator<Item = Cell> + use<> {
    let in_whole = Cell { row: link.whole, index: cell.index + link.shift() };
    let up = (link.part == cell.row).then_some(in_whole);
    let is_in_part =
        |&index: &usize| link.whole == cell.row && index < layout.rows[link.part].length.value;
    let down = cell.index.checked_sub(link.shift()).filter(is_in_part);
    up.into_iter().chain(down.map(|index| Cell { row: link.part, index }))
}
