//! Lemmas that make a count agree with its word where no counter can.
//!
//! A bound on a count, or its remainder, is a regular constraint all the same (`ex:length`): that x
//! has at most two `a`s is `x in /[^a]*(a[^a]*){0,2}/`.
//!
//! The lemma says that the arithmetic fact and the membership are both true or both false. That holds for
//! every word, as the regex does no more than count. We pick a bound, or a remainder, that the wanted count
//! and the candidate's count disagree on, so the same candidate cannot come again.

use alloc::vec::Vec;

use base::Stop;
use engine::{Linear, Lit};
use terms::{Op, TermId};

use super::{Refiner, Topic};
use crate::inference::{Owner, Rule};
use crate::round::Uncounted;
use crate::vocabulary::Witness;

/// The periods that are tried, where the arithmetic has them as factors.
const PERIODS: core::ops::RangeInclusive<u64> = 2..=64;

impl Refiner<'_, '_> {
    /// Adds a regular constraint that tells the count which was wanted from the one that was found.
    pub(super) fn link_count(
        &mut self,
        Uncounted { count, wanted }: &Uncounted,
    ) -> Result<bool, Stop> {
        let word = self.word(count.string);
        let found = word.iter().filter(|&&letter| count.letters.contains(letter)).count() as u64;
        let wanted = wanted.to_i64().map_or(u64::MAX, i64::unsigned_abs);
        if wanted == found {
            return Ok(false);
        }
        let owner = Owner::String(count.string);
        let sum = self.lowering.formula.count(count.clone());
        let terms = &mut *self.lowering.terms;
        let others = terms.run_of(count.letters.complement(), 0, None);
        let counted = terms.letters(count.letters.clone());
        // One letter that counts, and all that follow it and do not.
        let one = if count.letters.is_all() {
            counted
        } else {
            terms.make(Op::Sequence, &[counted, others])
        };

        let (fact, mut parts) = match self.period_between(wanted, found) {
            Some(period) => self.has_remainder(owner, &sum, one, period, wanted % period),
            None => {
                let limit = if found < wanted { wanted - 1 } else { wanted };
                let up_to_limit =
                    self.lowering.terms.make(Op::Repeat { min: 0, max: Some(limit) }, &[one]);
                (self.lowering.formula.up_to(&sum, limit), Vec::from([up_to_limit]))
            }
        };
        if !count.letters.is_all() {
            parts.insert(0, others);
        }
        let regex = if let [only] = parts[..] {
            only
        } else {
            self.lowering.terms.make(Op::Sequence, &parts)
        };
        if !self.learnt.is_new(owner, Topic::CountedBy { regex }) {
            return Ok(false);
        }
        self.learnt.guesses += 1;
        self.learnt.has_linked_counts = true;
        let is_member = self.lowering.member(count.string, regex)?;
        for clause in [[!fact, is_member], [fact, !is_member]] {
            self.lowering.formula.axiom(owner, Rule::CountAsRegex, &clause);
        }
        Ok(true)
    }

    /// A factor of the conjunction's arithmetic by which the two numbers leave different remainders.
    fn period_between(&self, wanted: u64, found: u64) -> Option<u64> {
        let terms = self.conjunction.arithmetic.iter().flat_map(|it| it.comparison.sum.terms());
        let mut factors = terms.filter_map(|(_, factor)| factor.to_i64().map(i64::unsigned_abs));
        factors.find(|factor| PERIODS.contains(factor) && wanted % factor != found % factor)
    }

    /// The literal that a sum leaves this remainder, and the regexes that repeat `one` as often.
    fn has_remainder(
        &mut self,
        owner: Owner,
        sum: &Linear,
        one: TermId,
        period: u64,
        remainder: u64,
    ) -> (Lit, Vec<TermId>) {
        let formula = &mut self.lowering.formula;
        let laps = formula
            .new_witness(Witness::Quotient { dividend: sum.clone(), divisor: period.into() });
        let rest = formula
            .new_witness(Witness::Remainder { dividend: sum.clone(), divisor: period.into() });
        let (laps, rest) = (Linear::from(laps), Linear::from(rest));
        let adds_up = formula.same(sum, &(laps.scale(&period.into()) + &rest));
        let is_small = formula.up_to(&rest, period - 1);
        for fact in [adds_up, is_small] {
            formula.axiom(owner, Rule::Division, &[fact]);
        }
        let mut repeat =
            |body, min, max| self.lowering.terms.make(Op::Repeat { min, max }, &[body]);
        let lap = repeat(one, period, Some(period));
        let parts = [repeat(lap, 0, None), repeat(one, remainder, Some(remainder))];
        (formula.is(&rest, remainder), parts.into())
    }
}
