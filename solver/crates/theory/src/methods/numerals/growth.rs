//! The lemmas for a value and a length that belong to no numeral of a language.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use automata::Lasso;
use base::{Budget, Stop};
use engine::{Comparison, Int, Linear};

use super::digits::{Digits, Towards, read, spell, ten_to};
use super::numeral::{MOST_DIGITS, Numeral};
use crate::inference::{Conclusion, Lemma, Misreading, Rule};
use crate::round::Round;

/// Two numerals are compared by so many of their first digits.
const OPENING: usize = 4;

/// No lemma means that the proposal is a numeral of the language, or too long to tell.
pub(super) fn lemmas(numeral: &Numeral, budget: &Budget) -> Result<Vec<Lemma>, Stop> {
    let Numeral { length, language, proposed_value, proposed_length, .. } = numeral;
    if proposed_value.bytes() > MOST_DIGITS / 2 {
        return Ok(Vec::new());
    }
    budget.spend(10 + 4 * proposed_value.cost())?;
    let (value, spelling) = (&Linear::from(numeral.value), spell(proposed_value));
    let count = spelling.len();

    if *proposed_length < Int::from(count) {
        // A numeral of n digits is below 10ⁿ, and none is empty. If 1234 is proposed with length 2, one
        // lemma says that 1000 and more need 4 digits, and the other that 2 digits stay below 100.
        let too_long = |length: usize| {
            let least = if length == 0 { Int::default() } else { ten_to(length) };
            let claims =
                [Comparison::up_to(&numeral.length, length), Comparison::at_least(value, least)];
            numeral.forbids(claims.map(Into::into).into(), Misreading::TooLarge)
        };
        return Ok(vec![too_long(count - 1), too_long(numeral.short_length().unwrap_or(0))]);
    }
    if let Some(zeros) =
        language.padding.filter(|zeros| *proposed_length > Int::from(count + zeros))
    {
        // Let n be the length less `zeros + 1`. If n ≥ 1, one of the first `zeros + 1` digits is not 0,
        // so the value is at least 10ⁿ: with no leading zeros, 3 digits are at least 100. That curve is
        // convex, so at each integer it is on or above the line through its points at `count` and
        // `count + 1`. For n < 1 the line is below 0, so the value is never under it at any length.
        let n = length - Linear::constant(zeros + 1);
        let slope = (&n - Linear::constant(count)).scale(&Int::from(9));
        let line = (slope + Linear::constant(1)).scale(&ten_to(count));
        let mut claims = vec![numeral.given([Comparison::less(value, &line)])];
        if let Some(digits) = numeral.short_length() {
            let is_small = !Comparison::at_least(value, ten_to(digits - zeros - 1));
            claims.push(numeral.given([Comparison::at_least(length, digits), is_small]));
        }
        let lemma = |premises| numeral.forbids(premises, Misreading::TooSmall { zeros });
        return Ok(claims.into_iter().map(lemma).collect());
    }

    if !language.values.accepts(&spelling) {
        return Ok(vec![gap(numeral, &language.values, &spelling, None, budget)?]);
    }
    let Some(padded) = numeral.proposed_spelling().filter(|it| !language.words.accepts(it)) else {
        return Ok(Vec::new());
    };
    let lengths = Rc::new(Lasso::new(&language.words.automaton, budget)?);
    Ok(vec![if lengths.contains(padded.len() as u64) {
        let at_length = Comparison::is(length, padded.len());
        gap(numeral, &language.words, &padded, Some(at_length), budget)?
    } else {
        let conclusion = Conclusion::LengthAmong { length: length.clone(), lengths };
        Lemma { premises: numeral.given([]), conclusion, rule: Rule::Lengths }
    }])
}

/// The value does not lie strictly between the nearest numerals, among all or among those of one length.
///
/// Numerals are in the order of their values if they have no leading zeros, or all have one length.
/// So the numerals next to the proposal in that order have the nearest values too, and the string
/// can have none between them. For `(12)+` and the proposal 21, those are 12 and 1212. If there is
/// none on one side, all values on that side are ruled out.
fn gap(
    numeral: &Numeral,
    digits: &Digits,
    spelling: &[u8],
    at_length: Option<Comparison>,
    budget: &Budget,
) -> Result<Lemma, Stop> {
    let (value, is_at_length) = (&Linear::from(numeral.value), at_length.is_some());
    let nearest = |towards| {
        let found = digits.nearest(spelling, towards, !is_at_length, budget)?;
        budget.spend(found.as_ref().map_or(0, |it| it.len() * (1 + it.len() / 200)))?;
        Ok::<_, Stop>(found.as_deref().map(read))
    };
    let (below, above) = (nearest(Towards::Less)?, nearest(Towards::More)?);
    let past_below = below.iter().map(|below| !Comparison::up_to(value, below));
    let short_of_above = above.iter().map(|above| !Comparison::at_least(value, above));
    let premises = numeral.given(past_below.chain(short_of_above).chain(at_length));
    Ok(numeral.forbids(premises, Misreading::InGap { below, above, is_at_length }))
}

/// Whether the proposal has all the first digits that are compared, and can be written out.
fn has_opening(numeral: &Numeral) -> bool {
    numeral.proposed_length >= Int::from(OPENING)
        && numeral.proposed_value.bytes() <= MOST_DIGITS / 2
}

/// Lemmas about two numerals of one comparison, which hold however long both are.
///
/// Say that x starts with 3 and y with 9, and y is no shorter. Then x < 4·10ⁿ and y ≥ 9·10ⁿ for
/// some n, so 9x < 4y.
///
/// In general the first four digits of x are below some `most`, and those of y are at least
/// `least`. So x is below `most`, and y at least `least`, each times ten to the number of its other
/// digits. If y has at least `lead` more digits than x, that gives `least`·x·10^`lead` < `most`·y.
pub(super) fn ratios(numerals: &[Numeral], round: Round<'_>) -> Result<Vec<Lemma>, Stop> {
    let mut lemmas = Vec::new();
    for (x, y) in numerals.iter().flat_map(|x| numerals.iter().map(move |y| (x, y))) {
        let arithmetic = &round.conjunction.arithmetic;
        round.budget.spend(1 + arithmetic.len())?;
        let has_both = |sum: &Linear| [x, y].iter().all(|it| sum.coefficient(it.value).is_some());
        let are_compared = || arithmetic.iter().any(|it| has_both(&it.comparison.sum));
        if x.value == y.value || !has_opening(x) || !has_opening(y) || !are_compared() {
            continue;
        }
        let most = x.language.words.opening(OPENING, Towards::Less) + Int::ONE;
        let least = y.language.words.opening(OPENING, Towards::More);
        // The lemma for a small lead holds for all larger ones too.
        let [x_digits, y_digits] = [x, y].map(|it| spell(&it.proposed_value).len() as i64);
        let lead =
            (&y.proposed_length - &x.proposed_length).min(Int::from(y_digits - x_digits + 2));
        let Some(lead) = lead.to_i64().filter(|it| it.unsigned_abs() <= MOST_DIGITS as u64) else {
            continue;
        };
        let scaled = |it: &Numeral, factor: &Int, exponent: i64| {
            Linear::from(it.value).scale(&(factor * ten_to(exponent.max(0) as usize)))
        };
        let is_too_close = Comparison::at_most(&scaled(y, &most, -lead), &scaled(x, &least, lead));
        if least.is_zero() || round.proposal.value(&is_too_close.sum).is_positive() {
            continue;
        }
        let mut premises = x.given([Comparison::at_least(&x.length, OPENING), is_too_close]);
        let leads = Comparison::at_least(&(&y.length - &x.length), lead);
        premises.extend(y.given([Comparison::at_least(&y.length, OPENING), leads]));
        lemmas.push(y.forbids(premises, Misreading::TooClose(x.reading())));
    }
    Ok(lemmas)
}
