//! Checks the lengths that the engine proposes against the regular constraints on each string.
//!
//! If `x in /(ab)*/` and the engine proposes len(x) = 3, it is told once and for all that the length
//! is even. Cell by cell, it would have to be told of 3, of 5 and of 7.
//!
//! Equal strings are one word, which is in the product of all their languages. So its length is one
//! of that product's, and if the product is empty there is no model. A lemma cites the memberships
//! that it has used and, if they are about different strings, the equalities between those.

use alloc::vec;
use alloc::vec::Vec;

use base::{SharedSort, Stop};
use elimination::{LanguageId, Store};
use terms::Shape;

use crate::conjunction::Membership;
use crate::inference::{Claim, Conclusion, Lemma, Rule};
use crate::round::{Round, Tools};

/// The most work spent on the product of one string's constraints.
const PRODUCT_WORK: u64 = 2_000_000;

/// A lemma for each class of equal strings that cannot have its proposed length.
pub(super) fn check(round: Round<'_>, tools: &mut Tools<'_>) -> Result<Vec<Lemma>, Stop> {
    let mut memberships = round.conjunction.memberships.clone();
    let classes = round.conjunction.classes();
    memberships.shared_sort_by_key(|membership| classes.of(membership.subject));
    let mut lemmas = Vec::new();
    for group in memberships.chunk_by(|a, b| classes.of(a.subject) == classes.of(b.subject)) {
        if !is_left_to_cells(group, round) {
            lemmas.extend(check_class(group, round, tools)?);
        }
    }
    Ok(lemmas)
}

/// Tests of where a word stands are checked cell by cell. A test for a whole word is one of those,
/// but it clashes with the tests for other words at once, so those are best learnt here.
fn is_left_to_cells(group: &[Membership], round: Round<'_>) -> bool {
    group.iter().all(|membership| match round.terms.word_shape(membership.regex) {
        Some((Shape::Whole, _)) => group.len() == 1 || !membership.premise.is_positive(),
        shape => shape.is_some(),
    })
}

fn check_class(
    group: &[Membership],
    round: Round<'_>,
    tools: &mut Tools<'_>,
) -> Result<Option<Lemma>, Stop> {
    let mut languages = Vec::new();
    for membership in group {
        languages.push(tools.catalogue.language(round.terms, membership, tools.store)?);
    }
    let proposed = round.proposal.value(round.vocabulary.length(group[0].subject));
    let proposed = proposed.to_i64().map_or(u64::MAX, i64::unsigned_abs);
    let found =
        round.budget.attempt(PRODUCT_WORK, || culprits(tools.store, &languages, proposed))?;
    let Some(culprits) = found.flatten() else { return Ok(None) };

    let blamed = || culprits.iter().map(|&index| &group[index]);
    let subject = group[culprits[0]].subject;
    let mut premises: Vec<Claim> = blamed().map(|membership| membership.premise.into()).collect();
    if blamed().any(|membership| membership.subject != subject) {
        let classes = round.conjunction.classes();
        premises.extend(blamed().flat_map(|it| classes.chain(it.subject)).map(Claim::from));
    }
    let languages: Vec<LanguageId> = culprits.iter().map(|&index| languages[index]).collect();
    if tools.store.common_word(&languages)?.is_none() {
        return Ok(Some(Lemma::forbidding(premises, Rule::NoCommonWord)));
    }
    let length = round.vocabulary.length(subject).clone();
    let conclusion = Conclusion::LengthAmong { length, lengths: tools.store.lasso(&languages)? };
    Ok(Some(Lemma { premises, conclusion, rule: Rule::Lengths }))
}

/// The places of a few of the languages that share no word of this length, if there are any.
fn culprits(
    store: &mut Store,
    languages: &[LanguageId],
    length: u64,
) -> Result<Option<Vec<usize>>, Stop> {
    let Some(word) = store.common_word(languages)? else {
        return Ok(Some(store.conflict(languages)?.into_vec()));
    };
    if word.len() as u64 == length {
        return Ok(None);
    }
    for (index, &language) in languages.iter().enumerate() {
        if !store.lasso(&[language])?.contains(length) {
            return Ok(Some(vec![index]));
        }
    }
    Ok((!store.lasso(languages)?.contains(length)).then(|| (0..languages.len()).collect()))
}
