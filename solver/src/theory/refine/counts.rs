//! Lemmas that make a count agree with its word where no counter can.

use super::Refiner;
use crate::arith::Linear;
use crate::automata::LetterSet;
use crate::budget::Stop;
use crate::term::Op;
use crate::theory::formula::{Atom, Audience, Owner, Str};
use crate::theory::lower::Lowering;
use crate::theory::select::Selection;
use alloc::vec::Vec;

impl Refiner<'_, '_> {
    /// Where counters cannot go, a bound on a count or its remainder is a regular constraint all
    /// the same (`ex:length`). This adds one that tells the count wanted from the count found.
    pub(super) fn link_count(
        &mut self,
        string: Str,
        letters: &LetterSet,
        selection: &Selection,
    ) -> Result<bool, Stop> {
        let count = self.lowering.formula.count(string, letters);
        let found =
            self.word(string).iter().filter(|&&letter| letters.contains(letter)).count() as u64;
        let wanted = self
            .candidate
            .number(&self.lowering.formula, &count)
            .to_i64()
            .map_or(u64::MAX, i64::unsigned_abs);
        if wanted == found {
            return Ok(false);
        }
        let Lowering { terms, formula, .. } = &mut *self.lowering;
        let sums = selection.comparisons.iter().filter_map(|&lit| match formula.atom(lit) {
            Atom::Compare { sum, .. } => Some(sum.terms()),
            _ => None,
        });
        let mut factors = sums.flatten().filter_map(|term| term.1.to_i64().map(i64::unsigned_abs));
        let period =
            factors.find(|&factor| (2..=64).contains(&factor) && wanted % factor != found % factor);
        let (others, counted) =
            (terms.run_of(letters.complement(), 0, None), terms.letters(letters.clone()));
        let one =
            if letters.is_all() { counted } else { terms.make(Op::Sequence, &[counted, others]) };
        let mut repeat = |body, min, max| terms.make(Op::Repeat { min, max }, &[body]);
        let (fact, mut parts) = match period {
            Some(period) => {
                let (lap, laps, rest) = (
                    repeat(one, period, Some(period)),
                    formula.new_natural(),
                    Linear::from(formula.new_natural()),
                );
                let facts = [
                    formula.same(&count, &(Linear::from(laps).scale(&period.into()) + &rest)),
                    formula.up_to(&rest, period - 1),
                ];
                facts
                    .into_iter()
                    .for_each(|fact| formula.axiom(Owner::String(string), Audience::All, &[fact]));
                let remainder = wanted % period;
                (
                    formula.is(&rest, remainder),
                    Vec::from([repeat(lap, 0, None), repeat(one, remainder, Some(remainder))]),
                )
            }
            None => {
                let limit = wanted - u64::from(found < wanted);
                (formula.up_to(&count, limit), Vec::from([repeat(one, 0, Some(limit))]))
            }
        };
        if !letters.is_all() {
            parts.insert(0, others);
        }
        let regex = if let [only] = parts[..] { only } else { terms.make(Op::Sequence, &parts) };
        if !self.lessons.given.insert((Owner::String(string), 1 + regex.index())) {
            return Ok(false);
        }
        self.lessons.guesses += 1;
        self.lessons.has_linked_counts = true;
        let is_member = self.lowering.member(string, regex)?;
        for clause in [[!fact, is_member], [fact, !is_member]] {
            self.lowering.formula.axiom(Owner::String(string), Audience::All, &clause);
        }
        Ok(true)
    }
}
