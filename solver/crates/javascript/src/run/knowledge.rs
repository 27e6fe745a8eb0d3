//! What plainly follows from a path's conditions: after `s.length > 3`, the test `s.length > 1` is true.
//!
//! The other side of such a test is never explored, so a proof rests on all that is concluded here. That
//! includes the [ranges](Formulas::range) of numbers, each of which must hold for every input on the path.

use alloc::vec;
use alloc::vec::Vec;

use base::Map;
use terms::{Op, TermId};

use super::path::{PathId, Paths};
use crate::formulas::{Formulas, Range};

/// How far into a formula [`Knowledge::truth`] looks.
const DEPTH: usize = 3;

#[derive(Default)]
pub(super) struct Knowledge {
    truths: Map<TermId, bool>,
    ranges: Map<TermId, Range>,
    /// The strings that equal a constant.
    words: Map<TermId, TermId>,
    /// The nodes of the path that this is about, each with the length of the trail before it.
    path: Vec<(PathId, usize)>,
    trail: Vec<Undo>,
}

/// An entry of a table, as it was before something was learnt.
enum Undo {
    Truth(TermId),
    Range(TermId, Range),
    Word(TermId),
}

impl Knowledge {
    /// Forgets the conditions that this path does not have, and learns the others.
    pub fn move_to(&mut self, mut path: PathId, paths: &Paths, formulas: &Formulas) {
        let mut unlearnt = Vec::new();
        while let Some((parent, formula)) = paths.last(path)
            && self.path.get(paths.depth(parent)).is_none_or(|it| it.0 != path)
        {
            unlearnt.push((path, formula));
            path = parent;
        }
        if let Some(&(_, length)) = self.path.get(paths.depth(path)) {
            self.path.truncate(paths.depth(path));
            for undo in self.trail.drain(length..).rev() {
                match undo {
                    Undo::Truth(formula) => _ = self.truths.remove(&formula),
                    Undo::Range(number, range) => _ = self.ranges.insert(number, range),
                    Undo::Word(string) => _ = self.words.remove(&string),
                }
            }
        }
        for (node, formula) in unlearnt.into_iter().rev() {
            self.path.push((node, self.trail.len()));
            self.learn(formula, formulas);
        }
    }

    fn narrow(&mut self, number: TermId, range: Range, formulas: &Formulas) {
        self.trail.push(Undo::Range(number, self.range(number, formulas)));
        self.ranges.insert(number, range);
    }

    pub fn range(&self, number: TermId, formulas: &Formulas) -> Range {
        self.ranges.get(&number).copied().unwrap_or_else(|| formulas.range(number))
    }

    fn learn(&mut self, formula: TermId, formulas: &Formulas) {
        let mut pending = vec![(formula, true)];
        while let Some((formula, truth)) = pending.pop() {
            formulas.owe(1);
            if self.truths.contains_key(&formula) {
                continue;
            }
            self.truths.insert(formula, truth);
            self.trail.push(Undo::Truth(formula));
            match (formulas.terms.op(formula), formulas.terms.args(formula), truth) {
                (Op::Not, &[inner], _) => pending.push((inner, !truth)),
                (Op::And, parts, true) | (Op::Or, parts, false) => {
                    pending.extend(parts.iter().map(|&part| (part, truth)));
                }
                (Op::AtMost, &[least, number], _) => {
                    let Some(least) = formulas.as_int(least) else { continue };
                    let Range(low, high) = self.range(number, formulas);
                    let range = match truth {
                        true => Range(low.max(least), high),
                        false => Range(low, high.min(least - 1)),
                    };
                    self.narrow(number, range, formulas);
                }
                (Op::Equal, &[left, right], true) => {
                    if let Some(value) = formulas.as_int(right) {
                        self.narrow(left, Range(value, value), formulas);
                    } else if formulas.terms.as_word(right).is_some()
                        && !self.words.contains_key(&left)
                    {
                        self.words.insert(left, right);
                        self.trail.push(Undo::Word(left));
                    }
                }
                _ => {}
            }
        }
    }

    pub fn truth(&self, formula: TermId, formulas: &Formulas) -> Option<bool> {
        self.truth_within(formula, DEPTH, formulas)
    }

    fn truth_within(&self, formula: TermId, depth: usize, formulas: &Formulas) -> Option<bool> {
        let known = formulas.terms.as_bool(formula).or(self.truths.get(&formula).copied());
        if known.is_some() || depth == 0 {
            return known;
        }
        let inner = |part: &TermId| self.truth_within(*part, depth - 1, formulas);
        match (formulas.terms.op(formula), formulas.terms.args(formula)) {
            (Op::Not, [part]) => inner(part).map(|truth| !truth),
            (op @ (Op::And | Op::Or), parts) => {
                formulas.owe(parts.len() / 4);
                let (decisive, mut are_all_known) = (op == Op::Or, true);
                for truth in parts.iter().map(inner) {
                    if truth == Some(decisive) {
                        return truth;
                    }
                    are_all_known &= truth.is_some();
                }
                are_all_known.then_some(!decisive)
            }
            (Op::AtMost, &[least, number]) => {
                let (least, Range(low, high)) =
                    (formulas.as_int(least)?, self.range(number, formulas));
                (least <= low || high < least).then_some(least <= low)
            }
            (Op::Equal, &[left, right]) if formulas.terms.as_word(right).is_some() => {
                self.words.get(&left).map(|&word| word == right)
            }
            (Op::Equal, &[left, right]) => {
                let (value, Range(low, high)) =
                    (formulas.as_int(right)?, self.range(left, formulas));
                let is_possible = (low..=high).contains(&value);
                (!is_possible || low == high).then_some(is_possible)
            }
            _ => None,
        }
    }
}
