//! Turns a clash between letters at some lengths into a lemma that holds at all lengths.
//!
//! Say that `z := x + y`, y starts with `a`, and z has `b` at index i. With len(x) = 2 and i = 2
//! the two letters clash. The lemma is that they do whenever `len(x) + 0 == i`.
//!
//! Such a lemma holds at all lengths because no step of the clash depends on the numbers
//! themselves. We start from one cell, and follow links to each mark that is to blame. Each link
//! shifts the index by a sum, so the index at which we reach a mark is a sum too. The premises are
//! the links and marks on the way, that each index is inside its row, and that each mark is where
//! we reach it. In any model of those, the marks speak of one letter again, and allow it no value.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use automata::LetterSet;
use base::{Letter, Set, Stop, Word};
use engine::{Comparison, Linear, Lit};

use super::layout::{Cell, Content, Layout, Valued};
use super::trace_back::{Culprit, Culprits};
use crate::inference::{Claim, Grid, Lemma, Rule};
use crate::round::Round;

/// How far two words are compared when looking for other distances at which they clash.
const LONGEST_OVERLAP: usize = 64;

/// True claims that cannot hold together.
///
/// Indices count from an *origin*, a cell of the row where the explanation starts. The sum for the
/// origin is settled by the first mark that is tied to a place, or else at the very end.
pub(super) struct Explanation<'a> {
    pub layout: &'a Layout,
    round: Round<'a>,
    premises: Vec<Claim>,
    origin: Option<Linear>,
    /// The origin in this layout.
    pub origin_cell: Cell,
    /// Indices that must be those of cells, each with its row.
    inside: Vec<(Linear, usize)>,
    /// For the picture: the marks that were found from each cell of the origin's row.
    pub searches: Vec<Culprits<'a>>,
    /// And the letters that a pattern wants in those cells, with its premise.
    pub wanted: Vec<(Cell, LetterSet, Lit)>,
}

impl<'a> Explanation<'a> {
    pub fn new(layout: &'a Layout, round: Round<'a>) -> Self {
        Self {
            layout,
            round,
            premises: Vec::new(),
            origin: None,
            origin_cell: Cell { row: 0, index: 0 },
            inside: Vec::new(),
            searches: Vec::new(),
            wanted: Vec::new(),
        }
    }

    pub fn assume(&mut self, claim: impl Into<Claim>) {
        self.premises.push(claim.into());
    }

    /// The index must be that of a cell of the row.
    pub fn require_inside(&mut self, index: Linear, row: usize) {
        self.inside.push((index, row));
    }

    /// The index, which counts from the origin, must be this place in its row.
    pub fn require_at(&mut self, index: &Linear, place: &Linear) {
        let wanted = place - index;
        match &self.origin {
            Some(origin) => self.premises.push(Comparison::same(origin, &wanted).into()),
            None => self.origin = Some(wanted),
        }
    }

    /// The claims, and the sum for the origin.
    pub fn finish(mut self) -> (Vec<Claim>, Linear) {
        // If no mark has settled the origin, the best is the start of some piece: it moves with that.
        let now = self.origin_cell.index;
        let mut starts = self.inside.iter().rev().map(|(index, _)| -index);
        let start = starts.find(|start| self.round.proposal.value(start) == now.into());
        let origin = self.origin.or(start).unwrap_or(Linear::constant(now));
        for (index, row) in self.inside {
            let index = index + &origin;
            self.premises.push(Comparison::at_least(&index, 0).into());
            self.premises.push(Comparison::less(&index, &self.layout.rows[row].length.sum).into());
        }
        (self.premises, origin)
    }

    fn culprits(&self, cell: Cell, letters: &LetterSet) -> Result<Culprits<'a>, Stop> {
        Culprits::find(self.layout, cell, letters, self.round.budget)
    }

    /// Explains why a cell can have no letter at all.
    pub fn dead_cell(&mut self, cell: Cell) -> Result<(), Stop> {
        // The lemma is simplest if it starts from a mark that is tied to a place.
        let near = self.culprits(cell, &LetterSet::all())?;
        let placed = near.marks.iter().find(|culprit| culprit.mark.is_placed());
        self.origin_cell =
            placed.or(near.marks.first()).map_or(cell, |it| near.visits[it.visit].cell);

        let culprits = self.culprits(self.origin_cell, &LetterSet::all())?;
        if !self.cite_overlap(&culprits) {
            let places_origin =
                |culprit: &Culprit<'_>| culprit.visit == 0 && culprit.mark.is_placed();
            if !culprits.marks.iter().any(places_origin) {
                self.require_inside(Linear::default(), self.origin_cell.row);
            }
            self.cite(&culprits, &Linear::default(), LetterSet::all());
        }
        self.searches.push(culprits);
        Ok(())
    }

    /// Explains why a cell of the origin's row can have none of the letters that a pattern wants there.
    pub fn rule_out(&mut self, cell: Cell, letters: LetterSet, pattern: Lit) -> Result<(), Stop> {
        let culprits = self.culprits(cell, &letters)?;
        let index = Linear::constant(cell.index - self.origin_cell.index);
        self.cite(&culprits, &index, letters.clone());
        self.searches.push(culprits);
        self.wanted.push((cell, letters, pattern));
        Ok(())
    }

    /// If the culprits are two written words, cites all the distances at which they clash, and
    /// gives true. `aaa` and `bb` do wherever they overlap, so one lemma serves for four distances.
    ///
    /// The claim is that the distance between their starts is not in that range. It needs both
    /// words to stand whole in one row, and they do if the way between them only goes up and then
    /// down. A way that goes down and then up shows only that they share the cells of one piece.
    /// For that way `travel` asks for a bound, and we leave it to the lemma about a single cell.
    fn cite_overlap(&mut self, culprits: &Culprits<'a>) -> bool {
        let [first @ Culprit { visit: 0, .. }, second] = &culprits.marks[..] else { return false };
        let (
            Content::Text { offset: first_offset, word: first_word },
            Content::Text { offset: second_offset, word: second_word },
        ) = (&first.mark.content, &second.mark.content)
        else {
            return false;
        };
        let (premises_before, bounds_before) = (self.premises.len(), self.inside.len());
        // How far the first word starts after the second.
        let distance = self.travel(culprits, second, first_offset.sum.clone()) - &second_offset.sum;
        let needs_no_bound = self.inside.len() == bounds_before;
        let Some(now) = self.round.proposal.value(&distance).to_i64().filter(|_| needs_no_bound)
        else {
            self.premises.truncate(premises_before);
            self.inside.truncate(bounds_before);
            return false;
        };
        let furthest = |step: i64| {
            let distances = (1..).map(|steps| now + steps * step);
            distances.take_while(|&it| clash_at(first_word, second_word, it)).last().unwrap_or(now)
        };
        self.assume(Comparison::at_least(&distance, furthest(-1)));
        self.assume(Comparison::up_to(&distance, furthest(1)));
        self.assume(first.mark.premise);
        self.assume(second.mark.premise);
        true
    }

    /// Cites marks that rule out some letters in the cell at `index`.
    fn cite(&mut self, culprits: &Culprits<'a>, index: &Linear, mut left: LetterSet) {
        let mut codes = Vec::new();
        for culprit in &culprits.marks {
            let index = self.travel(culprits, culprit, index.clone());
            self.assume(culprit.mark.premise);
            match &culprit.mark.content {
                Content::Text { offset, .. } => {
                    let within_word = culprits.visits[culprit.visit].cell.index - offset.value;
                    self.require_at(&index, &(&offset.sum + Linear::constant(within_word)));
                    left = left.intersection(&culprit.allowed);
                }
                Content::Code { index: place, code } => {
                    self.require_at(&index, &place.sum);
                    codes.push(code);
                }
                Content::Alphabet(_) => left = left.intersection(&culprit.allowed),
            }
        }
        self.cite_codes(&codes, &left);
    }

    /// Cites as little about the codes as still leaves the cell no letter. `left` is what the other
    /// marks allow.
    ///
    /// One code need only stay outside `left`: if that is `[a-z]` and the code is 65, the claim is
    /// that it is at most 96. Two codes need only differ, as one cell cannot have both. There are
    /// never three, since two that differ are a clash already, and no culprit is spare.
    fn cite_codes(&mut self, codes: &[&Valued], left: &LetterSet) {
        match (codes, left.ranges()) {
            ([], _) => {}
            ([code], &[(first, last)]) if first == last => {
                self.assume(!Comparison::is(&code.sum, first))
            }
            ([code], ranges) => {
                let gap = ranges.partition_point(|&(first, _)| first < code.value as Letter);
                if let Some(&(_, last)) = ranges[..gap].last() {
                    self.assume(Comparison::at_least(&code.sum, last + 1));
                }
                if let Some(&(first, _)) = ranges.get(gap) {
                    self.assume(Comparison::up_to(&code.sum, first - 1));
                }
            }
            ([a, b, ..], _) => self.assume(!Comparison::same(&a.sum, &b.sum)),
        }
    }

    /// Follows the links that led to a culprit, citing each, and gives the index there.
    ///
    /// A link can always be followed up, from a piece into its whole. To follow it down, the index
    /// must be inside the piece, and the lemma has to say so. It need not if the way goes on down
    /// into a piece of the piece, or ends at a mark that is tied to a place, as those lie inside
    /// the piece themselves. So from `z := x + y` down to the `a` that y starts with,
    /// `i - len(x) == 0` is enough.
    fn travel(
        &mut self,
        culprits: &Culprits<'a>,
        culprit: &Culprit<'a>,
        mut index: Linear,
    ) -> Linear {
        let mut entered = None;
        for hop in culprits.hops(culprit.visit) {
            self.assume(hop.link.premise);
            index += hop.shift();
            if hop.enters_piece {
                entered = Some((index.clone(), hop.to.row));
            } else if hop.link.offset.is_some() {
                self.inside.extend(entered.take());
            }
        }
        self.inside.extend(entered.filter(|_| !culprit.mark.is_placed()));
        index
    }
}

/// Whether two words differ where they overlap, if the first starts this far after the second.
fn clash_at(first: &Word, second: &Word, distance: i64) -> bool {
    let first = first.get((-distance).max(0) as usize..).unwrap_or_default();
    let second = second.get(distance.max(0) as usize..).unwrap_or_default();
    first.iter().zip(second).take(LONGEST_OVERLAP).any(|(a, b)| a != b)
}

/// The lemma that forbids all that the rows linked to this one are held to, at just these lengths.
///
/// It is for a search that has tried every choice of letters on those rows. That search read only
/// their lengths, links, marks and patterns, and the lemma fixes all of those. So any model of its
/// premises would have given letters that the search has ruled out. For `x + x in /ab|ba/`, it
/// forbids only that x has length 1.
pub(super) fn everything_around(layout: &Layout, row: usize, grid: Option<Rc<Grid>>) -> Lemma {
    let mut seen = Set::from_iter([row]);
    let mut pending = vec![row];
    let mut premises: Vec<Claim> = Vec::new();
    let mut numbers: Vec<&Valued> = Vec::new();
    while let Some(row) = pending.pop().map(|number| &layout.rows[number]) {
        numbers.push(&row.length);
        for mark in &row.marks {
            premises.push(mark.premise.into());
            match &mark.content {
                Content::Text { offset, .. } => numbers.push(offset),
                Content::Code { index, code } => numbers.extend([index, code]),
                Content::Alphabet(_) => {}
            }
        }
        for link in row.links.iter().map(|&link| &layout.links[link]) {
            premises.push(link.premise.into());
            numbers.extend(&link.offset);
            pending.extend([link.part, link.whole].into_iter().filter(|&row| seen.insert(row)));
        }
    }
    let patterns = layout.patterns.iter().filter(|pattern| seen.contains(&pattern.row));
    premises.extend(patterns.map(|pattern| Claim::from(pattern.premise)));
    premises.extend(numbers.into_iter().map(|it| Claim::from(Comparison::is(&it.sum, it.value))));
    Lemma::forbidding(premises, Rule::NoLetters(grid))
}
