//! What plainly follows from a path's conditions: after `s.length > 3`, the test `s.length > 1` is true.
//!
//! The other side of such a test is never explored, so a proof rests on all that is concluded here. That
//! includes the [ranges](Formulas::range) of numbers, each of which must hold for every input on the path.

use alloc::vec;

use base::Map;
use terms::{Op, TermId};

use crate::formulas::{Formulas, Range};

/// How far into a formula [`Knowledge::truth`] looks.
const DEPTH: usize = 3;

#[derive(Clone, Default)]
pub(super) struct Knowledge {
    truths: Map<TermId, bool>,
    ranges: Map<TermId, Range>,
    /// The strings that equal a constant.
    words: Map<TermId, TermId>,
}

impl Knowledge {
    pub fn len(&self) -> usize {
        self.truths.len()
    }

    fn range(&self, number: TermId, formulas: &Formulas) -> Range {
        self.ranges.get(&number).copied().unwrap_or_else(|| formulas.range(number))
    }

    pub fn learn(&mut self, formula: TermId, formulas: &Formulas) {
        let mut pending = vec![(formula, true)];
        while let Some((formula, truth)) = pending.pop() {
            formulas.owe(1);
            if self.truths.insert(formula, truth).is_some() {
                continue;
            }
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
                    self.ranges.insert(number, range);
                }
                (Op::Equal, &[left, right], true) => {
                    if let Some(value) = formulas.as_int(right) {
                        self.ranges.insert(left, Range(value, value));
                    } else if formulas.terms.as_word(right).is_some() {
                        self.words.insert(left, right);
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
