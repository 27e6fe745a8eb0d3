//! Axioms that the letter-by-letter search needs before it starts on a selection.

use super::Lessons;
use crate::arith::{Int, Linear};
use crate::budget::Stop;
use crate::functions::Scope;
use crate::term::Op;
use crate::theory::formula::{Audience, Owner, Str};
use crate::theory::lower::Lowering;
use crate::theory::select::Selection;

/// The longest numeral whose digits are spelt out.
const MOST_DIGITS: usize = 400;

impl Lessons {
    /// Spells out, for the letter-by-letter search, the replacements of a word's first match and
    /// the numerals of the lengths that the engine has chosen. Says whether anything was new.
    pub fn spell_out(
        &mut self,
        lowering: &mut Lowering<'_>,
        selection: &Selection,
    ) -> Result<bool, Stop> {
        let count = self.given.len();
        for &owner in &selection.open {
            let Some(term) = lowering.formula.notes(owner).term else { continue };
            match (owner, lowering.terms.op(term)) {
                (Owner::String(result), Op::Replace(Scope::First))
                    if self.given.insert((owner, 0)) =>
                {
                    lowering.spell_out_replace(term, result, Audience::Positions)?;
                }
                (Owner::Number(number), Op::ToInt) => {
                    let subject = lowering.string(lowering.terms.args(term)[0])?;
                    let engine = &lowering.formula.engine;
                    let length = engine
                        .value(lowering.formula.length(subject))
                        .to_i64()
                        .and_then(|n| n.try_into().ok());
                    if let Some(length @ 1..=MOST_DIGITS) = length
                        && !engine.value(&number.into()).is_negative()
                        && self.given.insert((owner, length))
                    {
                        self.spell_out_numeral(lowering, owner, &number.into(), subject, length)?;
                    }
                }
                _ => {}
            }
        }
        Ok(self.given.len() > count)
    }

    pub(super) fn spell_out_numeral(
        &mut self,
        lowering: &mut Lowering<'_>,
        owner: Owner,
        value: &Linear,
        subject: Str,
        count: usize,
    ) -> Result<(), Stop> {
        let (digits, length) =
            (self.digits.entry(subject).or_default(), lowering.formula.length(subject).clone());
        while digits.len() < count {
            let digit = Linear::from(lowering.formula.new_natural());
            let is_digit = lowering.formula.up_to(&digit, 9);
            lowering.formula.lemma(&[is_digit]);
            let (index, code) =
                (Linear::constant(digits.len()), &digit + Linear::constant(u32::from('0')));
            digits.push((lowering.letter(subject, &index, &code)?, digit));
        }
        let (formula, ten) = (&mut lowering.formula, Int::from(10));
        let (is_natural, has_length) = (formula.at_least(value, 0), formula.is(&length, count));
        let (mut total, mut limit) = (Linear::default(), Int::ONE);
        for (has_digit, digit) in &digits[..count] {
            formula.axiom(owner, Audience::Positions, &[!is_natural, !has_length, *has_digit]);
            (total, limit) = (total.scale(&ten) + digit, limit * &ten);
        }
        let (is_total, is_short, is_large) = (
            formula.same(value, &total),
            formula.up_to(&length, count),
            formula.at_least(value, &limit),
        );
        formula.axiom(owner, Audience::Positions, &[!is_natural, !has_length, is_total]);
        formula.lemma(&[!is_short, !is_large]);
        [has_length, is_natural].into_iter().for_each(|lit| formula.engine.prefer(lit));
        // A numeral that is printed has no leading zero.
        let term = formula.notes(Owner::String(subject)).term;
        if count > 1 && term.is_some_and(|term| lowering.terms.op(term) == Op::FromInt) {
            let is_small = formula.less(value, &Linear::constant(limit / ten));
            let is_long = formula.at_least(&length, count);
            formula.lemma(&[!is_long, !is_small]);
        }
        Ok(())
    }
}
