//! The axioms that a conjunction needs in order to be [spelt out](Detail::SpeltOut).
//!
//! They are given only once a method asks for that detail, and only for what the conjunction has.

use alloc::vec::Vec;

use base::{Map, Stop};
use engine::{Int, IntVar, Linear};
use terms::functions::Scope;
use terms::{Op, Shape};

use super::{Digit, Learnt, Topic};
use crate::conjunction::{Conjunction, Membership};
use crate::ids::StrId;
use crate::inference::{Clause, Detail, Owner, Rule};
use crate::solver::lower::Lowering;
use crate::vocabulary::Witness;

/// The longest numeral whose digits are spelt out.
const MOST_DIGITS: usize = 400;

impl Learnt {
    /// Spells out the replacements of a first match, the numerals at the lengths that the engine
    /// proposes, and where contained words stand. Says whether that has outdated the proposal.
    pub fn spell_out(
        &mut self,
        lowering: &mut Lowering<'_>,
        conjunction: &Conjunction,
    ) -> Result<bool, Stop> {
        if equate_numerals(lowering, conjunction)? {
            return Ok(true);
        }
        let known = self.topics.len();
        for &owner in &conjunction.selection.open {
            let Some(term) = lowering.formula.notes(owner).term else { continue };
            match (owner, lowering.terms.op(term)) {
                (Owner::String(result), Op::Replace(Scope::First))
                    if self.is_new(owner, Topic::SpeltOut) =>
                {
                    lowering.spell_out_replace(term, result, Detail::SpeltOut)?;
                }
                (Owner::Number(value), Op::ToInt) => {
                    let subject = lowering.string(lowering.terms.args(term)[0])?;
                    let formula = &lowering.formula;
                    let length = formula.value(formula.length(subject)).to_i64();
                    if let Some(count @ 1..=MOST_DIGITS) = length.and_then(|it| it.try_into().ok())
                        && !formula.value(&value.into()).is_negative()
                        && self.is_new(owner, Topic::Digits { count })
                    {
                        self.spell_out_numeral(lowering, value, subject, count)?;
                    }
                }
                _ => {}
            }
        }
        if self.topics.len() > known {
            return Ok(true);
        }
        let mut is_outdated = false;
        for membership in conjunction.memberships.iter().filter(|it| it.premise.is_positive()) {
            is_outdated |= place_word(lowering, membership);
        }
        Ok(is_outdated)
    }

    /// If the subject is a numeral of so many digits, its value is their weighted sum.
    fn spell_out_numeral(
        &mut self,
        lowering: &mut Lowering<'_>,
        value: IntVar,
        subject: StrId,
        count: usize,
    ) -> Result<(), Stop> {
        let digits = self.digits.entry(subject).or_default();
        for index in digits.len()..count {
            let value =
                Linear::from(lowering.formula.new_witness(Witness::Digit { subject, index }));
            let is_digit = lowering.formula.up_to(&value, 9);
            lowering.formula.infer(Rule::Digits, &[is_digit]);
            let code = &value + Linear::constant(u32::from('0'));
            let stands = lowering.letter(subject, &Linear::constant(index), &code)?;
            digits.push(Digit { value, stands });
        }

        let formula = &mut lowering.formula;
        let (owner, value) = (Owner::Number(value), Linear::from(value));
        let length = formula.length(subject).clone();
        let is_natural = formula.at_least(&value, 0);
        let has_length = formula.is(&length, count);
        let ten = Int::from(10);
        let mut total = Linear::default();
        for digit in &digits[..count] {
            formula.axiom_at(
                Detail::SpeltOut,
                owner,
                Rule::Digits,
                &[!is_natural, !has_length, digit.stands],
            );
            total = total.scale(&ten) + &digit.value;
        }
        let is_total = formula.same(&value, &total);
        formula.axiom_at(
            Detail::SpeltOut,
            owner,
            Rule::Digits,
            &[!is_natural, !has_length, is_total],
        );
        formula.prefer(has_length);
        formula.prefer(is_natural);
        Ok(())
    }
}

/// Equal strings have equal values, which digits could only show for one length at a time. Some strings
/// turn out equal only once they are spelt out, such as `x` and a replacement that finds no match in it.
/// Says whether the proposal has two that break this.
///
/// The method `numerals` has this lemma too, but cannot give it here. It reads the plain
/// conjunction, so as to have its turn before anything is spelt out, and it passes over a value of
/// -1.
fn equate_numerals(lowering: &mut Lowering<'_>, conjunction: &Conjunction) -> Result<bool, Stop> {
    let mut numerals = Vec::new();
    for &owner in &conjunction.selection.open {
        if let (Owner::Number(value), Some(term)) = (owner, lowering.formula.notes(owner).term)
            && lowering.terms.op(term) == Op::ToInt
        {
            numerals.push((lowering.string(lowering.terms.args(term)[0])?, Linear::from(value)));
        }
    }
    numerals.retain(|(subject, _)| conjunction.strings().binary_search(subject).is_ok());
    let (mut firsts, formula) = (Map::default(), &mut lowering.formula);
    for numeral @ (subject, value) in &numerals {
        let classes = conjunction.classes();
        let (first, expected) = *firsts.entry(classes.of(*subject)).or_insert(numeral);
        if formula.value(value) != formula.value(expected) {
            let equalities = classes.chain(*first).chain(classes.chain(*subject));
            let mut clause: Clause = equalities.map(|it| !it).collect();
            clause.push(formula.same(value, expected));
            formula.infer(Rule::Congruence, &clause);
            return Ok(true);
        }
    }
    Ok(false)
}

/// If a membership only says that its subject contains a word, gives the word a place there. Says
/// whether the proposal has no room for it.
fn place_word(lowering: &mut Lowering<'_>, membership: &Membership) -> bool {
    let (formula, terms) = (&mut lowering.formula, &*lowering.terms);
    let Some((Shape::Factor, part)) = terms.shape(membership.regex) else { return false };
    let Some(word) = terms.as_word(part) else { return false };
    if formula.occurrences.contains_key(&membership.premise) {
        return false;
    }
    let place = formula.new_witness(Witness::Occurrence { whole: membership.subject, part });
    formula.occurrences.insert(membership.premise, place);
    let last = formula.length(membership.subject) - Linear::constant(word.len());
    let fits = formula.at_most(&place.into(), &last);
    formula.infer(Rule::Occurrence, &[!membership.premise, fits]);
    !formula.holds(fits)
}
