//! Lemmas for words that must differ, and for a word that must not occur in another.

use base::{Stop, find};
use engine::{Int, Linear, Lit};
use terms::TermId;

use super::{Refiner, Topic};
use crate::conjunction::Pair;
use crate::ids::StrId;
use crate::inference::{Detail, Naming, Owner, Rule};
use crate::vocabulary::Number;

impl Refiner<'_, '_> {
    /// If the candidate gives both sides of a disequality one word, rules that out.
    pub(super) fn set_apart(&mut self, disequality: Pair) -> Result<bool, Stop> {
        let Pair { left, right, premise } = disequality;
        let (word, owner) = (self.word(left), Owner::Atom(premise));
        if word != self.word(right) {
            return Ok(false);
        }
        if self.set_arguments_apart(disequality)? {
            return Ok(true);
        }
        if self.detail == Detail::Plain {
            let left_is_word = self.lowering.is_word(left, &word)?;
            let right_is_word = self.lowering.is_word(right, &word)?;
            self.learnt.guesses += 1;
            let is_new = self.learnt.is_new(owner, Topic::NotBoth(left_is_word));
            if is_new {
                self.lowering.formula.axiom(
                    owner,
                    Rule::Distinct,
                    &[!premise, !left_is_word, !right_is_word],
                );
            }
            return Ok(is_new);
        }
        // Words of one length that differ do so at some index.
        let is_new = self.learnt.is_new(owner, Topic::Difference);
        if is_new {
            let length = self.lowering.formula.length(right).clone();
            let same_length = self.lowering.formula.has_length(left, &length);
            self.differ(owner, &[!premise, !same_length], left, Linear::default(), right)?;
        }
        Ok(is_new)
    }

    /// Unless one of the literals holds, `part` differs somewhere from what stands in `whole` at `offset`.
    ///
    /// The caller's literals must cover every case in which the part does not fit there, or does stand there.
    /// In any other case there is an index where the two have different letters, and we give that index and
    /// those letters fresh names. For `x != y` with equal lengths, `x[i] != y[i]` for some i.
    fn differ(
        &mut self,
        owner: Owner,
        unless: &[Lit],
        whole: StrId,
        offset: Linear,
        part: StrId,
    ) -> Result<(), Stop> {
        let index = Linear::from(self.lowering.formula.new_number(Number::Natural));
        let in_whole = self.lowering.new_code(None);
        let in_part = self.lowering.new_code(None);
        let facts = [
            self.lowering.letter(whole, &(offset + &index), &in_whole)?,
            self.lowering.letter(part, &index, &in_part)?,
            !self.lowering.formula.same(&in_whole, &in_part),
        ];
        for fact in facts {
            let clause = [unless, &[fact]].concat();
            self.lowering.formula.axiom_at(Detail::SpeltOut, owner, Naming::Difference, &clause);
        }
        Ok(())
    }

    /// A part that must not occur does not occur where the candidate has it.
    ///
    /// `not contains(x, y)` speaks of every index of x, and no one clause can say that. If the candidate has y
    /// at index 2, we add the instance for 2: y does not fit there, or it differs from x somewhere.
    pub(super) fn exclude(
        &mut self,
        is_absent: Lit,
        whole: TermId,
        part: TermId,
    ) -> Result<bool, Stop> {
        let (whole, part) = (self.lowering.string(whole)?, self.lowering.string(part)?);
        let owner = Owner::Atom(is_absent);
        let Some(at) = find(&self.word(whole), &self.word(part), 0) else { return Ok(false) };
        let formula = &mut self.lowering.formula;
        let last = formula.length(whole) - formula.length(part);
        // The last place is ruled out by its sum, as that makes it the same place at every length.
        let is_last = at > 0 && formula.value(&last) == Int::from(at);
        let offset = if is_last && self.learnt.is_new(owner, Topic::AbsentAtEnd) {
            last.clone()
        } else if self.learnt.is_new(owner, Topic::AbsentAt(at)) {
            Linear::constant(at)
        } else {
            return Ok(false);
        };
        let unless = [!is_absent, formula.less(&last, &offset), !formula.at_least(&offset, 0)];
        self.learnt.guesses += 1;
        self.differ(owner, &unless, whole, offset, part)?;
        Ok(true)
    }
}
