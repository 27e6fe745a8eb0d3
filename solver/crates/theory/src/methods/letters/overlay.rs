//! Turns an occurrence that is forced at some lengths into a lemma that holds at all lengths.
//!
//! Say that y stands in x at i, that p stands in x at 0, and that p must not contain y. Each cell
//! of y leads up to x and down to p, as long as `i + len(y) <= len(p)`. So p would then contain y,
//! and the lemma forbids that. Where p is the text that `indexOf(x, y)` has passed over, this says
//! that no occurrence comes before the first.
//!
//! In general the part is cut into *stretches*. The cells of one stretch are tied to those of the
//! whole by the same links, or else both are tied to the same written letters. Each link shifts an
//! index by a sum, so where a stretch starts and ends are sums too.
//!
//! The premises say that the first stretch starts at 0, that each starts where the last ended, and
//! that the last reaches the end of the part. So at any lengths, each index of the part is in some
//! stretch, and has the letter that the whole has at one fixed offset from it. The part then stands
//! in the whole, which the fact denies.

use alloc::rc::Rc;
use alloc::vec::Vec;

use base::Stop;
use engine::{Comparison, Linear};

use super::apart::Apart;
use super::layout::{Cell, Content, Mark};
use super::trace_back::{Culprits, Hop};
use super::{Board, grid};
use crate::inference::{Claim, Lemma, Rule};

/// A lemma with more stretches than this would hold at hardly any other lengths.
const MOST_STRETCHES: usize = 32;

/// The links from a cell to another that must have the same letter.
struct Way<'a> {
    hops: Vec<Hop<'a>>,
    end: Cell,
    /// What gives that cell its letter, unless the way leads from the part to the whole.
    mark: Option<&'a Mark>,
}

impl Way<'_> {
    /// What the way adds to an index.
    fn shift(&self) -> Linear {
        self.hops.iter().fold(Linear::default(), |sum, hop| sum + hop.shift())
    }

    /// Whether two ways end at marks that both have the same letter, so many cells further on.
    fn agrees_with(&self, other: &Self, step: usize) -> bool {
        let letter = |way: &Self| {
            let (mark, index) = (way.mark?, way.end.index + step);
            mark.indices(usize::MAX).contains(&index).then(|| mark.letters(index))
        };
        letter(self).is_some_and(|own| letter(other) == Some(own))
    }

    /// The index of its end, as a sum that moves with the word that is written there.
    fn anchor(&self) -> Linear {
        match self.mark.map(|mark| &mark.content) {
            Some(Content::Text { offset, .. }) => {
                &offset.sum + Linear::constant(self.end.index - offset.value)
            }
            _ => Linear::constant(self.end.index),
        }
    }
}

/// One way from the part to the whole, or a way from each of them to a mark.
struct Stretch<'a> {
    ways: Vec<Way<'a>>,
    /// The index in the part at which it starts, and how many cells it has.
    start: usize,
    length: usize,
}

impl<'a> Board<'a> {
    /// The lemma for a fact whose part is forced to stand in its whole at this index. `None` if that
    /// rests on more than links and single marks.
    pub(super) fn overlay(
        &self,
        fact: Apart,
        at: usize,
        is_drawn: bool,
    ) -> Result<Option<Lemma>, Stop> {
        let Some(stretches) = self.stretches(fact, at)? else { return Ok(None) };
        let [whole, part] = [fact.whole, fact.part].map(|row| &self.layout.rows[row].length.sum);
        let mut premises = Vec::from([Claim::from(fact.premise)]);
        let linked = stretches.iter().find(|stretch| stretch.ways.len() == 1);
        let offset = match (linked, stretches.first()) {
            _ if fact.is_disequality => Linear::default(),
            (Some(stretch), _) => stretch.ways[0].shift(),
            (None, Some(first)) => first.ways[1].anchor() - first.ways[1].shift(),
            (None, None) => Linear::default(),
        };
        premises.push(Comparison::at_least(&offset, 0).into());
        premises.push(Claim::from(match fact.is_disequality {
            true => Comparison::same(part, whole),
            false => Comparison::at_most(&(&offset + part), whole),
        }));
        let mut covered = Linear::default();
        for stretch in &stretches {
            covered = self.cite_stretch(stretch, covered, &offset, part, &mut premises);
        }
        premises.push(Comparison::at_most(part, &covered).into());
        let grid = is_drawn.then(|| {
            let mut rows = Vec::from([(fact.whole, 0), (fact.part, at as i64)]);
            for stretch in &stretches {
                let cells = stretch.ways.iter().flat_map(|way| &way.hops).map(|hop| hop.to);
                let column = (at + stretch.start) as i64;
                rows.extend(cells.map(|cell| (cell.row, column - cell.index as i64)));
            }
            Rc::new(grid::of_overlay(self.layout, &self.domains, &rows))
        });
        Ok(Some(Lemma::forbidding(premises, Rule::Overlay(grid))))
    }

    /// Cuts the part into stretches, each as long as its ways allow.
    fn stretches(&self, fact: Apart, at: usize) -> Result<Option<Vec<Stretch<'a>>>, Stop> {
        let (layout, budget) = (self.layout, self.round.budget);
        let (mut stretches, mut start) = (Vec::new(), 0);
        let total = layout.rows[fact.part].length.value;
        while start < total {
            let cells = [
                Cell { row: fact.part, index: start },
                Cell { row: fact.whole, index: at + start },
            ];
            let classes = cells.map(|cell| layout.classes(cell.row)[cell.index] as usize);
            let mut ways = Vec::new();
            if classes[0] == classes[1] {
                let hops = Culprits::way_between(layout, cells, budget)?;
                ways.push(Way { hops, end: cells[1], mark: None });
            } else {
                let other_letters = self.domains[classes[0]].complement();
                for cell in cells {
                    let found = Culprits::find(layout, cell, &other_letters, budget)?;
                    let [culprit] = &found.marks[..] else { return Ok(None) };
                    if culprit.mark.is_code() {
                        return Ok(None);
                    }
                    let (hops, end) = (found.hops(culprit.visit), found.visits[culprit.visit].cell);
                    ways.push(Way { hops, end, mark: Some(culprit.mark) });
                }
            }
            let cells = ways.iter().flat_map(|way| &way.hops).map(|hop| hop.to);
            let room = cells.map(|cell| layout.rows[cell.row].length.value - cell.index);
            let room = room.fold(total - start, usize::min);
            let length = match &ways[..] {
                [a, b] => (1..room).find(|&step| !a.agrees_with(b, step)).unwrap_or(room),
                _ => room,
            };
            budget.spend(1 + length / 4)?;
            if stretches.len() == MOST_STRETCHES {
                return Ok(None);
            }
            stretches.push(Stretch { ways, start, length });
            start += length;
        }
        Ok(Some(stretches))
    }

    /// Cites what makes the part agree with the whole at `offset`, from the index `start` of the
    /// part up to some index, and gives that index.
    ///
    /// All the cells between the two can take the same ways as the first. Each piece that a way
    /// enters holds them if it holds the first and the last, so those two bounds are cited. A way
    /// from the part to the whole must shift an index by just `offset`. A way to a written word
    /// must reach it at the same letter as now, and the stretch is then no longer than the letters
    /// that were compared.
    fn cite_stretch(
        &self,
        stretch: &Stretch<'_>,
        start: Linear,
        offset: &Linear,
        part_length: &Linear,
        premises: &mut Vec<Claim>,
    ) -> Linear {
        // The stretch cannot go past any of these.
        let mut limits = Vec::new();
        for (way, mut shift) in stretch.ways.iter().zip([Linear::default(), offset.clone()]) {
            for hop in &way.hops {
                premises.push(hop.link.premise.into());
                shift += hop.shift();
                if hop.enters_piece {
                    premises.push(Comparison::at_least(&(&start + &shift), 0).into());
                    limits.push(&self.layout.rows[hop.to.row].length.sum - &shift);
                }
            }
            let Some(mark) = way.mark else {
                premises.push(Comparison::same(&shift, offset).into());
                continue;
            };
            premises.push(mark.premise.into());
            if mark.is_placed() {
                premises.push(Comparison::same(&(&start + shift), &way.anchor()).into());
                limits.push(&start + Linear::constant(stretch.length));
            }
        }
        let value = |sum: &Linear| self.round.proposal.value(sum);
        let nearest = |end, limit| if value(limit) < value(end) { limit } else { end };
        let end = limits.iter().fold(part_length, nearest);
        premises.extend(limits.iter().map(|limit| Claim::from(Comparison::at_most(end, limit))));
        end.clone()
    }
}
