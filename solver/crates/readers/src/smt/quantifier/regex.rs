//! Tests of a string against constants, as one regex.

use automata::LetterSet;
use base::{Letter, MAX_LETTER};
use terms::{Bound, Op, Shape, TermId, Terms};

use super::{Claim, Found};

/// Given the subject of a test and the regex of the words that pass, it gives the regex to put in its place.
pub(super) type Placing<'a> = &'a mut dyn FnMut(&mut Terms, TermId, TermId) -> Option<TermId>;

impl Claim<'_> {
    /// The regex for a plain formula whose atoms are all tests.
    pub(super) fn regex(&mut self, formula: TermId, place: Placing<'_>) -> Found {
        self.fold(formula, &mut |claim, term, operands| {
            let op = match claim.terms().op(term) {
                Op::Not => Op::Complement,
                Op::And | Op::Bool(true) => Op::Intersection,
                Op::Or | Op::Bool(false) => Op::Union,
                _ => {
                    return Ok(claim
                        .test(term)?
                        .and_then(|(subject, regex)| place(claim.terms(), subject, regex)));
                }
            };
            Ok(Some(claim.terms().make(op, operands.unwrap_or_default())))
        })
    }

    /// The string that an atom tests, and the regex of the words that pass.
    pub(super) fn test(&mut self, atom: TermId) -> Found<(TermId, TermId)> {
        let (terms, budget) = (&mut self.builder.script.terms, self.budget);
        if let Some(test) = terms.as_test(atom) {
            return Ok(Some((test.subject, test.regex(terms))));
        }
        let &[a, b] = terms.args(atom) else { return Ok(None) };
        Ok(Some(match (terms.op(atom), terms.as_word(a).cloned(), terms.as_word(b).cloned()) {
            (Op::In, ..) if !self.dependent.contains(&b) => (a, b),
            (Op::Contains, Some(whole), _) => (b, terms.pieces(Shape::Factor, &whole, budget)?),
            (Op::PrefixOf, _, Some(whole)) => (a, terms.pieces(Shape::Prefix, &whole, budget)?),
            (Op::SuffixOf, _, Some(whole)) => (a, terms.pieces(Shape::Suffix, &whole, budget)?),
            (Op::LexAtMost, _, Some(word)) => (a, terms.before(&word, Bound::Included, budget)?),
            (Op::LexAtMost, Some(word), _) => {
                let below = terms.before(&word, Bound::Excluded, budget)?;
                (b, terms.make(Op::Complement, &[below]))
            }
            (Op::AtMost, ..) => {
                return Ok(match (self.constant(a)?, self.constant(b)?) {
                    (_, Some(most)) => at_most(self.terms(), a, most),
                    (Some(least), _) => {
                        at_most(self.terms(), b, least - 1).map(|(subject, below)| {
                            (subject, self.terms().make(Op::Complement, &[below]))
                        })
                    }
                    _ => None,
                });
            }
            _ => return Ok(None),
        }))
    }
}

/// The test that a length or a code is at most a number. A word that is not one letter has the code -1.
fn at_most(terms: &mut Terms, measure: TermId, most: i64) -> Option<(TermId, TermId)> {
    let regex = match (terms.op(measure), u64::try_from(most)) {
        (Op::Length, Ok(most)) => terms.run_of(LetterSet::all(), 0, Some(most)),
        (Op::ToCode, _) if most >= -1 => {
            let above = (most < MAX_LETTER.into())
                .then(|| LetterSet::range((most + 1) as Letter, MAX_LETTER));
            let above = terms.letters(above.unwrap_or_default());
            terms.make(Op::Complement, &[above])
        }
        (Op::Length | Op::ToCode, _) => terms.make(Op::Union, &[]),
        _ => return None,
    };
    Some((terms.args(measure)[0], regex))
}
