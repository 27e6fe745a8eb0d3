//! Length assertions. One whose weights all have the same sign is a recognisable relation
//! (`ex:length`), and becomes its regular cases. Any other stays as arithmetic.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use automata::LetterSet;
use readers::Fault;
use terms::{Op, TermId};

use super::flat::{Formula, Measure};
use super::lower::Lowering;
use super::too_large;

/// A relation with more cases than this is easier to read as arithmetic.
const MAX_CASES: u64 = 64;

#[derive(Default)]
struct Sum {
    weights: BTreeMap<Measure, i64>,
    constant: i64,
}

/// Numbers stay far enough from the ends of `i64` to be negated and stepped.
fn small(number: Option<i64>) -> Result<i64, Fault> {
    number.filter(|number| number.unsigned_abs() < 1 << 60).ok_or_else(|| too_large().into())
}

impl Lowering<'_> {
    pub(super) fn comparison(
        &mut self,
        op: Op,
        [left, right]: [TermId; 2],
        holds: bool,
    ) -> Result<Formula, Fault> {
        let mut sum = Sum::default();
        self.add(&mut sum, left, 1)?;
        self.add(&mut sum, right, -1)?;
        let mut sides = Vec::new();
        for &side in if op == Op::Equal { &[1, -1][..] } else { &[1] } {
            // The negation of `sum ≤ 0` is `−sum ≤ −1`.
            let sign = if holds { side } else { -side };
            let weights = sum.weights.iter().filter(|(_, weight)| **weight != 0);
            let weights =
                weights.map(|(measure, weight)| (sign * weight, measure.clone())).collect();
            sides.push(self.at_most(weights, -sign * sum.constant - i64::from(!holds))?);
        }
        Ok(Formula::join(holds, sides))
    }

    fn add(&mut self, sum: &mut Sum, term: TermId, factor: i64) -> Result<(), Fault> {
        let args = self.terms.args(term).to_vec();
        let numeral =
            |term| self.terms.as_int(term).map(|n| i64::try_from(n).ok()?.checked_mul(factor));
        let measure = match self.terms.op(term) {
            Op::Int(_) => {
                sum.constant =
                    small(numeral(term).flatten().and_then(|n| n.checked_add(sum.constant)))?;
                return Ok(());
            }
            Op::Add => {
                return args.iter().try_for_each(|&arg| self.nested(|l| l.add(sum, arg, factor)));
            }
            Op::Multiply => {
                let split = (0..2).find_map(|at| Some((numeral(args[at])?, args[1 - at])));
                let (factor, other) =
                    split.ok_or_else(|| self.refusal("a product without a numeral"))?;
                return self.nested(|lowering| lowering.add(sum, other, small(factor)?));
            }
            Op::Variable(_) => Measure::Integer(self.variable(term)?),
            Op::Length => Measure::Count(self.variable(args[0])?, LetterSet::all()),
            Op::Count(set) => {
                Measure::Count(self.variable(args[0])?, self.terms.letter_set(set).clone())
            }
            _ => return Err(self.refusal("integers other than sums of lengths, counts and inputs")),
        };
        let weight = sum.weights.entry(measure).or_default();
        *weight = small(weight.checked_add(factor))?;
        Ok(())
    }

    fn at_most(&mut self, weights: Vec<(i64, Measure)>, bound: i64) -> Result<Formula, Fault> {
        let has_integer = weights.iter().any(|(_, measure)| matches!(measure, Measure::Integer(_)));
        let has_one_sign = weights.windows(2).all(|pair| (pair[0].0 > 0) == (pair[1].0 > 0));
        let cases = (bound.unsigned_abs() + 2).checked_pow(weights.len().saturating_sub(1) as u32);
        if has_integer || !has_one_sign || cases.is_none_or(|cases| cases > MAX_CASES) {
            return Ok(Formula::AtMost(weights, bound));
        }
        self.cases(&weights, bound)
    }

    /// Tries each bound on the first count, with what that leaves for the others.
    fn cases(&mut self, weights: &[(i64, Measure)], bound: i64) -> Result<Formula, Fault> {
        let [(weight, Measure::Count(variable, letters)), rest @ ..] = weights else {
            return Ok(Formula::join(bound >= 0, []));
        };
        if (*weight > 0) == (bound < 0) {
            return Ok(Formula::join(bound >= 0, []));
        }
        let last = bound.div_euclid(weight.abs()).unsigned_abs();
        let mut cases = Vec::new();
        for count in if rest.is_empty() { last } else { 0 }..=last {
            let (min, max) = if *weight > 0 { (0, Some(count)) } else { (count, None) };
            let regex = self.counted(letters, Op::Repeat { min, max });
            let own = if max.is_none() && min == 0 {
                None
            } else {
                Some(self.membership(*variable, regex, true)?)
            };
            let others = self.cases(rest, bound - weight * count as i64)?;
            cases.push(Formula::join(true, own.into_iter().chain([others])));
        }
        Ok(Formula::join(false, cases))
    }

    /// The words in which the letters of a set occur as often as `repeat` says.
    fn counted(&mut self, letters: &LetterSet, repeat: Op) -> TermId {
        let letter = self.terms.letters(letters.clone());
        if letters.is_all() {
            return self.terms.make(repeat, &[letter]);
        }
        let others = self.any_number_of(letters.complement());
        let block = self.terms.make(Op::Sequence, &[letter, others]);
        let blocks = self.terms.make(repeat, &[block]);
        self.terms.make(Op::Sequence, &[others, blocks])
    }
}
