//! Claims about some position k in a range.
//!
//! The tests look at a *window* of one string s, such as `(str.at s k)` and `(str.at s (+ k 1))`, so they are a regex
//! R for words of the window's width. There are three kinds of place for the window.
//!
//! - Within s. It passes somewhere exactly if the piece of s that the range covers is in `.*R.*`.
//! - Across an end of s. There are only a few such places, and the body is said of each.
//! - Outside s. There every piece is empty, so it is enough that the range has such a place.
//!
//! Any other body is said of each number in the range, if that is short and has constant ends.

use alloc::vec::Vec;

use automata::LetterSet;
use base::{Map, Stop, Word};
use terms::{Op, TermId, Terms};

use super::cases::{Bound, Case};
use super::{Claim, Found};
use crate::builder::Derived;

const WIDEST: i64 = 32;
const LONGEST_RANGE: i64 = 256;

struct Window {
    whole: TermId,
    /// It starts at the variable plus this.
    offset: TermId,
    width: i64,
    /// Where each piece that is tested starts in it, and the piece's length.
    pieces: Map<TermId, (i64, i64)>,
}

fn plus(terms: &mut Terms, term: TermId, number: i64) -> TermId {
    let number = terms.int(number);
    terms.make(Op::Add, &[term, number])
}

fn minus(terms: &mut Terms, a: TermId, b: TermId) -> TermId {
    let negative = terms.negative(b);
    terms.make(Op::Add, &[a, negative])
}

/// That some number is at least each of `from`, and at most each of `up_to`.
fn has_room(terms: &mut Terms, from: &[TermId], up_to: &[TermId]) -> TermId {
    let pairs = from.iter().flat_map(|&a| up_to.iter().map(move |&b| [a, b]));
    let conditions: Vec<TermId> = pairs.map(|pair| terms.make(Op::AtMost, &pair)).collect();
    terms.join(Op::And, &conditions)
}

impl Claim<'_> {
    pub(super) fn for_some_position(&mut self, body: TermId) -> Found {
        let (mut bounds, mut tests) = (Map::default(), Vec::new());
        for atom in self.atoms(body)? {
            match self.bounds(atom)? {
                Some(both) => _ = bounds.insert(atom, both),
                None => tests.extend(self.dependent.contains(&atom).then_some(atom)),
            }
        }
        let Some(cases) = self.cases(body, &bounds)? else { return Ok(None) };
        let (window, mut ways) = (self.window(&tests)?, Vec::new());
        for case in cases {
            let way = match &window {
                _ if !self.dependent.contains(&case.rest) => {
                    let [from, up_to] = self.range(&case, None);
                    Some(has_room(self.terms(), &from, &up_to))
                }
                Some(window) => self.within_or_outside(&case, window)?,
                None => self.one_by_one(&case)?,
            };
            let Some(way) = way else { return Ok(None) };
            ways.push(self.terms().join(Op::And, &[&case.conditions[..], &[way]].concat()));
        }
        if let Some(Window { whole, offset, width, .. }) = window {
            let terms = self.terms();
            let (zero, length) = (terms.int(0), terms.make(Op::Length, &[whole]));
            for (end, before) in (1..width).flat_map(|it| [(zero, it), (length, it)]) {
                let start = plus(self.terms(), end, -before);
                let position = minus(self.terms(), start, offset);
                ways.push(self.at(body, position)?);
            }
        }
        Ok(Some(self.terms().join(Op::Or, &ways)))
    }

    /// A sum as so many times the variable, and the rest.
    fn linear(&mut self, sum: TermId) -> Found<(i64, TermId)> {
        let terms = &self.builder.script.terms;
        let mut factors = Map::from_iter([(self.variable, 1)]);
        for term in terms.below_within(&[sum], |it| !self.dependent.contains(&it), self.budget)? {
            let of = |it: &TermId| factors.get(it).copied().unwrap_or(0);
            let factor = match (terms.op(term), terms.args(term)) {
                (Op::Variable(_), _) => continue,
                (Op::Add, parts) => parts.iter().map(of).try_fold(0, i64::checked_add),
                (Op::Multiply, [number, other] | [other, number]) if terms.is_ground(*number) => {
                    self.constant(*number)?.and_then(|it| it.checked_mul(of(other)))
                }
                _ => None,
            };
            let Some(factor) = factor else { return Ok(None) };
            factors.insert(term, factor);
        }
        let zero = self.terms().int(0);
        Ok(Some((factors.get(&sum).copied().unwrap_or(0), self.at(sum, zero)?)))
    }

    /// What a comparison says of the variable if it is false, and if it is true.
    fn bounds(&mut self, atom: TermId) -> Found<[Bound; 2]> {
        let terms = &self.builder.script.terms;
        let (Op::AtMost, &[a, b]) = (terms.op(atom), terms.args(atom)) else { return Ok(None) };
        let Some((a, b)) = self.linear(a)?.zip(self.linear(b)?) else { return Ok(None) };
        let terms = self.terms();
        Ok(match a.0.checked_sub(b.0) {
            Some(1) => {
                let most = minus(terms, b.1, a.1);
                Some([Bound::From(plus(terms, most, 1)), Bound::UpTo(most)])
            }
            Some(-1) => {
                let least = minus(terms, a.1, b.1);
                Some([Bound::UpTo(plus(terms, least, -1)), Bound::From(least)])
            }
            _ => None,
        })
    }

    /// The lower and the upper bounds on the variable, plus an offset.
    fn range(&mut self, case: &Case, offset: Option<TermId>) -> [Vec<TermId>; 2] {
        let mut range = [Vec::new(), Vec::new()];
        for bound in &case.bounds {
            let (Bound::From(end) | Bound::UpTo(end)) = *bound;
            let end = offset.map_or(end, |offset| self.terms().make(Op::Add, &[end, offset]));
            range[usize::from(matches!(bound, Bound::UpTo(_)))].push(end);
        }
        range
    }

    /// The window, if each atom tests a piece of one string that has a fixed length and moves with the variable.
    fn window(&mut self, atoms: &[TermId]) -> Found<Window> {
        let (mut first, mut pieces) = (None, Map::default());
        for &atom in atoms {
            let Some((piece, _)) = self.test(atom)? else { return Ok(None) };
            let terms = &self.builder.script.terms;
            let (Op::Substring, &[whole, start, length]) = (terms.op(piece), terms.args(piece))
            else {
                return Ok(None);
            };
            let (Some((1, offset)), Some(length @ 1..)) =
                (self.linear(start)?, self.constant(length)?)
            else {
                return Ok(None);
            };
            let (same, origin) = *first.get_or_insert((whole, offset));
            let distance = minus(self.terms(), offset, origin);
            let distance = if offset == origin { Some(0) } else { self.constant(distance)? };
            let Some(distance) =
                distance.filter(|_| whole == same && !self.dependent.contains(&whole))
            else {
                return Ok(None);
            };
            pieces.insert(piece, (distance, length));
        }
        let least = pieces.values().map(|it| it.0).min().unwrap_or(0);
        pieces.values_mut().for_each(|it| it.0 -= least);
        let width = pieces.values().map(|it| it.0 + it.1).max().filter(|&it| it <= WIDEST);
        Ok(first.zip(width).map(|((whole, origin), width)| Window {
            whole,
            offset: plus(self.terms(), origin, least),
            width,
            pieces,
        }))
    }

    fn within_or_outside(&mut self, case: &Case, window: &Window) -> Found {
        let letters = |terms: &mut Terms, count: i64| {
            terms.run_of(LetterSet::all(), count as u64, Some(count as u64))
        };
        let place = &mut |terms: &mut Terms, piece, regex| {
            let &(start, length) = window.pieces.get(&piece)?;
            let [before, own, after] =
                [start, length, window.width - start - length].map(|it| letters(terms, it));
            let own = terms.make(Op::Intersection, &[regex, own]);
            Some(terms.make(Op::Sequence, &[before, own, after]))
        };
        let Some(regex) = self.regex(case.rest, place)? else { return Ok(None) };
        let [from, up_to] = self.range(case, Some(window.offset));
        let passes_outside = self.on_empty_pieces(case.rest, window)?;
        let terms = self.terms();

        let (zero, length) = (terms.int(0), terms.make(Op::Length, &[window.whole]));
        let mut extreme = |ends: &[TermId], first, is_greatest: bool| {
            ends.iter().fold(first, |a, &b| {
                let is_below = terms.make(Op::AtMost, &[a, b]);
                terms.make(Op::Ite, &if is_greatest { [is_below, b, a] } else { [is_below, a, b] })
            })
        };
        let (first, last) = (extreme(&from, zero, true), extreme(&up_to, length, false));
        let span = minus(terms, last, first);
        let covered = [window.whole, first, plus(terms, span, window.width)];
        let covered = terms.make(Op::Substring, &covered);
        let (any, width) = (terms.everything(), letters(terms, window.width));
        let passing = terms.make(Op::Intersection, &[regex, width]);
        let somewhere = terms.make(Op::Sequence, &[any, passing, any]);
        let within = terms.make(Op::In, &[covered, somewhere]);

        let before = [&up_to[..], &[terms.int(-window.width)]].concat();
        let sides = [
            has_room(terms, &from, &before),
            has_room(terms, &[&from[..], &[length]].concat(), &up_to),
        ];
        let outside = [passes_outside, terms.make(Op::Or, &sides)];
        let outside = terms.make(Op::And, &outside);
        Ok(Some(terms.make(Op::Or, &[within, outside])))
    }

    fn on_empty_pieces(&mut self, formula: TermId, window: &Window) -> Result<TermId, Stop> {
        let empty = self.terms().word(Word::default());
        self.builder.substitute(
            formula,
            &mut window.pieces.keys().map(|&it| (it, empty)).collect(),
            self.budget,
        )
    }

    fn one_by_one(&mut self, case: &Case) -> Found {
        let [from, up_to] = self.range(case, None);
        let constants = |ends: &[TermId]| {
            ends.iter()
                .filter_map(|&it| self.constant(it).transpose())
                .collect::<Result<Vec<_>, _>>()
        };
        let ends = constants(&from)?.into_iter().max().zip(constants(&up_to)?.into_iter().min());
        let Some((first, last)) = ends.filter(|(first, last)| last - first < LONGEST_RANGE) else {
            return Ok(None);
        };
        let mut instances = Vec::new();
        for number in first..=last {
            let terms = self.terms();
            let number = terms.int(number);
            let conditions = [
                has_room(terms, &from, &[number]),
                has_room(terms, &[number], &up_to),
                self.at(case.rest, number)?,
            ];
            instances.push(self.terms().make(Op::And, &conditions));
        }
        Ok(Some(self.terms().join(Op::Or, &instances)))
    }
}
