//! The value of a concatenation of numerals.
//!
//! To append a part of n digits moves each earlier digit n places to the left. So if y has two
//! digits, `toInt(x + y)` is `100·toInt(x) + toInt(y)`. That is linear only once n is fixed, so a
//! lemma has the length of such a part as a premise.
//!
//! Equal strings have equal values. So where a class gets one sum from a definition, and another
//! from its own `toInt` or a second definition, the lemma is that the two sums are equal.

use alloc::vec::Vec;

use base::{Map, Stop};
use engine::{Comparison, Linear};

use super::digits::{read, ten_to};
use super::numeral::{MOST_DIGITS, Numeral};
use crate::conjunction::{Definition, Operation};
use crate::ids::{ClassId, StrId};
use crate::inference::{Claim, Lemma, Misreading};
use crate::round::Round;

/// A string is made of digits and has this value, as long as the premises hold. The empty one has 0.
#[derive(Clone, Default)]
struct Worth {
    sum: Linear,
    premises: Vec<Claim>,
}

pub(super) struct Joining {
    pub lemmas: Vec<Lemma>,
    /// Whether each definition joins numerals. Without a lemma, the proposal then meets them all.
    pub is_complete: bool,
}

/// A lemma for each class that has different values by two of its definitions, or by one and its own.
pub(super) fn check(numerals: &[Numeral], round: Round<'_>) -> Result<Joining, Stop> {
    let classes = round.conjunction.classes();
    let mut joining = Joining { lemmas: Vec::new(), is_complete: true };
    let Some(first) = numerals.first() else { return Ok(joining) };
    let mut known = Map::default();
    for numeral in numerals {
        let is_natural = Comparison::at_least(&numeral.value.into(), 0).into();
        let premises =
            classes.chain(numeral.subject).map(Claim::from).chain([is_natural]).collect();
        known.insert(classes.of(numeral.subject), Worth { sum: numeral.value.into(), premises });
    }
    for &class in &classes.order {
        for definition in classes.all[class].all_definitions() {
            let Some(joined) = worth(definition, &known, round)? else {
                joining.is_complete = false;
                continue;
            };
            let own = known.entry(class).or_insert_with(|| joined.clone());
            if round.proposal.value(&own.sum) != round.proposal.value(&joined.sum) {
                let differ = (!Comparison::same(&own.sum, &joined.sum)).into();
                let premises = [own.premises.clone(), joined.premises, [differ].into()].concat();
                let misreading = Misreading::Joined(definition.result);
                joining.lemmas.push(first.forbids(premises, misreading));
            }
        }
    }
    Ok(joining)
}

fn worth(
    definition: &Definition,
    known: &Map<ClassId, Worth>,
    round: Round<'_>,
) -> Result<Option<Worth>, Stop> {
    let Operation::Concat(parts) = &definition.operation else { return Ok(None) };
    let classes = round.conjunction.classes();
    let chain = |string: StrId| classes.chain(string).map(Claim::from);
    let mut total = Worth { premises: chain(definition.result).collect(), ..Worth::default() };
    for &part in parts {
        let length = round.vocabulary.length(part);
        let count = round.proposal.value(length).to_i64().and_then(|it| usize::try_from(it).ok());
        let Some(count) = count.filter(|&count| count <= MOST_DIGITS) else { return Ok(None) };
        round.budget.spend(4 + count)?;
        let own = match (round.vocabulary.constant(part), count) {
            (Some(word), _) => {
                let digit = |&letter| Some(char::from_u32(letter)?.to_digit(10)? as u8);
                let Some(digits) = word.iter().map(digit).collect::<Option<Vec<_>>>() else {
                    return Ok(None);
                };
                Linear::constant(read(&digits))
            }
            (None, 0) => Linear::default(),
            (None, _) => {
                let Some(own) = known.get(&classes.of(part)) else { return Ok(None) };
                total.premises.extend(own.premises.iter().cloned().chain(chain(part)));
                own.sum.clone()
            }
        };
        // The length of a part only moves the digits before it, so it is not cited while those are worth
        // 0. But a part that is taken to be empty has to stay so.
        if count == 0 || total.sum != Linear::default() {
            total.premises.push(Comparison::is(length, count).into());
        }
        total.sum = total.sum.scale(&ten_to(count)) + own;
    }
    Ok(Some(total))
}
