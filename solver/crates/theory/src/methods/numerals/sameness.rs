//! Equal numerals have equal values, and numerals with equal values are equal unless one is padded.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use base::Stop;
use engine::{Comparison, Linear};

use super::numeral::Numeral;
use crate::conjunction::{ClassId, Operation};
use crate::inference::{Claim, Lemma, Misreading, Rule};
use crate::round::Round;
use crate::vocabulary::StrId;

/// The most places that are followed for one numeral.
const MOST_PLACES: usize = 8;

/// A string stands in the strings of a class at an offset, as long as the premises hold.
#[derive(Clone)]
struct Place {
    class: ClassId,
    offset: Linear,
    premises: Vec<Claim>,
}

/// The string itself, and the strings that it is a piece of.
fn places(string: StrId, round: Round<'_>) -> Result<Vec<Place>, Stop> {
    let (classes, definitions) = (round.conjunction.classes(), &round.conjunction.definitions);
    let chain = |string| classes.chain(string).map(Claim::from);
    let own = Place {
        class: classes.of(string),
        offset: Linear::default(),
        premises: chain(string).collect(),
    };
    let (mut places, mut next) = (vec![own], 0);
    while let Some(place) = places.get(next).filter(|_| places.len() < MOST_PLACES).cloned() {
        round.budget.spend(1 + definitions.len())?;
        for definition in definitions {
            let mut stands = |part: StrId, whole: StrId, offset: &Linear| {
                let is_known = round.vocabulary.constant(part).is_some()
                    || round.vocabulary.constant(whole).is_some();
                if !is_known && classes.of(part) == place.class {
                    let links = chain(part).chain(chain(whole)).chain([definition.premise.into()]);
                    let premises = place.premises.iter().cloned().chain(links).collect();
                    places.push(Place {
                        class: classes.of(whole),
                        offset: &place.offset + offset,
                        premises,
                    });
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
    places.truncate(MOST_PLACES);
    Ok(places)
}

pub(super) fn lemmas(numerals: &[Numeral], round: Round<'_>) -> Result<Vec<Lemma>, Stop> {
    let mut lemmas = Vec::new();
    let all = numerals.iter().filter(|_| numerals.len() > 1).map(|it| places(it.subject, round));
    let all = all.collect::<Result<Vec<_>, _>>()?;
    for (at, (x, own)) in numerals.iter().zip(&all).enumerate() {
        for (y, others) in numerals.iter().zip(&all).take(at) {
            round.budget.spend(1 + own.len() * others.len() / 4)?;
            let found = match x.proposed_value == y.proposed_value {
                true => differ(x, y, round).map(|it| (it, Misreading::SameValue(y.reading()))),
                false => coincide([(x, own), (y, others)], round)
                    .map(|it| (it, Misreading::SamePlace(y.reading()))),
            };
            lemmas.extend(found.map(|(premises, misreading)| {
                Lemma::forbidding(premises, Rule::Numerals(Rc::new((x.reading(), misreading))))
            }));
        }
    }
    Ok(lemmas)
}

/// The claims by which two numerals with different values stand in the same place.
fn coincide(
    [(x, own), (y, others)]: [(&Numeral, &[Place]); 2],
    round: Round<'_>,
) -> Option<Vec<Claim>> {
    let values = [x, y].map(|it| Linear::from(it.value));
    let is_less = usize::from(x.proposed_value < y.proposed_value);
    let mut premises: Vec<Claim> =
        vec![Comparison::less(&values[1 - is_less], &values[is_less]).into()];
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
