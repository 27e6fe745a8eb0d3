//! Equal numerals have equal values, and numerals with equal values are equal unless one is padded.
//!
//! This sees only the equalities of the plain conjunction. For those that show once it is spelt
//! out, `equate_numerals` in the solver's `refine` gives the first of these lemmas.

use alloc::vec;
use alloc::vec::Vec;

use base::Stop;
use engine::{Comparison, Linear};

use super::numeral::Numeral;
use crate::conjunction::Operation;
use crate::ids::{ClassId, StrId};
use crate::inference::{Claim, Lemma, Misreading};
use crate::round::Round;

/// The most occurrences that are followed for one numeral.
const MOST_OCCURRENCES: usize = 8;

/// A string stands in the strings of a class at an offset, as long as the premises hold.
#[derive(Clone)]
struct Occurrence {
    class: ClassId,
    offset: Linear,
    premises: Vec<Claim>,
}

/// The string itself, and the strings that it is a piece of.
fn occurrences(string: StrId, round: Round<'_>) -> Result<Vec<Occurrence>, Stop> {
    let (classes, definitions) = (round.conjunction.classes(), &round.conjunction.definitions);
    let chain = |string| classes.chain(string).map(Claim::from);
    let (class, premises) = (classes.of(string), chain(string).collect());
    let mut found = vec![Occurrence { class, offset: Linear::default(), premises }];
    let mut next = 0;
    while let Some(inner) = found.get(next).filter(|_| found.len() < MOST_OCCURRENCES).cloned() {
        round.budget.spend(1 + definitions.len())?;
        for definition in definitions {
            let mut stands = |part: StrId, whole: StrId, offset: &Linear| {
                let varies = |string| round.vocabulary.constant(string).is_none();
                if varies(part) && varies(whole) && classes.of(part) == inner.class {
                    let links = chain(part).chain(chain(whole)).chain([definition.premise.into()]);
                    let premises = inner.premises.iter().cloned().chain(links).collect();
                    let offset = &inner.offset + offset;
                    found.push(Occurrence { class: classes.of(whole), offset, premises });
                }
            };
            match &definition.operation {
                Operation::Window(offset) => {
                    stands(definition.result, definition.arguments[0], offset)
                }
                Operation::Concat(parts) => {
                    let mut offset = Linear::default();
                    for &part in parts {
                        stands(part, definition.result, &offset);
                        offset += round.vocabulary.length(part);
                    }
                }
                Operation::Function(_) => {}
            }
        }
        next += 1;
    }
    found.truncate(MOST_OCCURRENCES);
    Ok(found)
}

pub(super) fn lemmas(numerals: &[Numeral], round: Round<'_>) -> Result<Vec<Lemma>, Stop> {
    let mut lemmas = Vec::new();
    let all =
        numerals.iter().filter(|_| numerals.len() > 1).map(|it| occurrences(it.subject, round));
    let all = all.collect::<Result<Vec<_>, _>>()?;
    for (at, (x, own)) in numerals.iter().zip(&all).enumerate() {
        for (y, others) in numerals.iter().zip(&all).take(at) {
            round.budget.spend(1 + own.len() * others.len() / 4)?;
            let found = match x.proposed_value == y.proposed_value {
                true => differ(x, y, round).map(|it| (it, Misreading::SameValue(y.reading()))),
                false => coincide([(x, own), (y, others)], round)
                    .map(|it| (it, Misreading::SamePlace(y.reading()))),
            };
            lemmas.extend(found.map(|(claims, misreading)| x.forbids(claims, misreading)));
        }
    }
    Ok(lemmas)
}

/// The claims by which two numerals with different values are the same word.
///
/// They are if the conjunction makes them equal. They also are if they have one length and stand at
/// one offset of the same string, as `substr(z, i, 2)` and `substr(z, j, 2)` do where i = j. One
/// word has one value, so the claims cannot all hold.
fn coincide(
    [(x, own), (y, others)]: [(&Numeral, &[Occurrence]); 2],
    round: Round<'_>,
) -> Option<Vec<Claim>> {
    let (less, more) = if x.proposed_value < y.proposed_value { (x, y) } else { (y, x) };
    let mut premises = vec![Claim::from(Comparison::less(&less.value.into(), &more.value.into()))];
    if own[0].class == others[0].class {
        return Some([premises, own[0].premises.clone(), others[0].premises.clone()].concat());
    }
    let mut pairs = own.iter().flat_map(|a| others.iter().map(move |b| (a, b)));
    let (a, b) = pairs.find(|(a, b)| {
        a.class == b.class
            && x.proposed_length == y.proposed_length
            && round.proposal.value(&(&a.offset - &b.offset)).is_zero()
    })?;
    let same = [Comparison::same(&a.offset, &b.offset), Comparison::same(&x.length, &y.length)];
    premises.extend(a.premises.iter().chain(&b.premises).cloned().chain(same.map(Claim::from)));
    Some(premises)
}

/// The claims by which two numerals with the same value differ, though they have the same zeros.
///
/// Numerals with one value differ only in their leading zeros, as `7` and `007` do. So they are one
/// word if neither language has leading zeros, or if they have the same length. A `!=` between them
/// then fails.
fn differ(x: &Numeral, y: &Numeral, round: Round<'_>) -> Option<Vec<Claim>> {
    let classes = round.conjunction.classes();
    let wanted = [x, y].map(|it| classes.of(it.subject));
    let pair = round.conjunction.disequalities.iter().find(|pair| {
        let [left, right] = [pair.left, pair.right].map(|it| classes.of(it));
        wanted == [left, right] || wanted == [right, left]
    })?;
    let is_padded = [x, y].iter().any(|it| it.language.padding != Some(0));
    if is_padded && x.proposed_length != y.proposed_length {
        return None;
    }
    let mut premises = x.given([Comparison::same(&x.value.into(), &y.value.into())]);
    premises.extend(y.given(is_padded.then(|| Comparison::same(&x.length, &y.length))));
    let chains =
        [x.subject, y.subject, pair.left, pair.right].into_iter().flat_map(|it| classes.chain(it));
    premises.extend(chains.chain([pair.premise]).map(Claim::from));
    Some(premises)
}
