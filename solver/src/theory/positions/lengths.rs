//! Checks the lengths that the engine proposes against the regular constraints on each string.

use alloc::vec;
use alloc::vec::Vec;

use crate::budget::Stop;
use crate::collections::Partition;
use crate::presburger::Lit;
use crate::search::{LanguageId, Store, require_length};
use crate::theory::eliminate::Classes;
use crate::theory::formula::{Atom, Str};
use crate::theory::lower::Lowering;
use crate::theory::regexes::{Shape, shape};
use crate::theory::select::Selection;

/// The most work spent on the product of one string's constraints.
const PRODUCT_WORK: u64 = 2_000_000;

/// Where a string cannot have its length, teaches the engine which lengths it can have, and gives
/// the literals that say so.
pub(super) fn check(
    lowering: &mut Lowering<'_>,
    store: &mut Store,
    selection: &Selection,
) -> Result<Vec<Lit>, Stop> {
    let row = |string: Str| selection.strings.partition_point(|&other| other < string) as u32;
    let (mut partition, mut members) = (Partition::new(selection.strings.len()), Vec::new());
    for &lit in &selection.atoms {
        match *lowering.formula.atom(lit) {
            Atom::Equal(a, b) if lit.is_positive() => _ = partition.join(row(a), row(b)),
            Atom::Member(subject, regex) => members.push((lit, subject, regex)),
            _ => {}
        }
    }
    let mut members: Vec<_> =
        members.into_iter().map(|member| (partition.root(row(member.1)), member)).collect();
    members.sort_by_key(|member| member.0);
    let (mut classes, mut told) = (None, Vec::new());
    for group in members.chunk_by(|a, b| a.0 == b.0) {
        // Placements and their negations are checked cell by cell. A word is a placement too, but
        // its clashes are with other words, and so are best learnt whole.
        let shapes: Vec<_> =
            group.iter().map(|(_, member)| shape(lowering.terms, member.2).map(|s| s.0)).collect();
        let has_word = group
            .iter()
            .zip(&shapes)
            .any(|(m, shape)| m.1.0.is_positive() && *shape == Some(Shape::Whole));
        if shapes.iter().all(Option::is_some) && (!has_word || group.len() == 1) {
            continue;
        }
        let mut languages = Vec::new();
        for &(_, (lit, _, regex)) in group {
            languages.push(lowering.language(lit, regex, store)?);
        }
        let length = lowering.formula.length(group[0].1.1).clone();
        let value =
            lowering.formula.engine.value(&length).to_i64().map_or(u64::MAX, i64::unsigned_abs);
        let Some(culprits) =
            lowering.budget.attempt(PRODUCT_WORK, || culprits(store, &languages, value))?.flatten()
        else {
            continue;
        };
        let mut lits: Vec<Lit> = culprits.iter().map(|&index| group[index].1.0).collect();
        let subject = group[culprits[0]].1.1;
        if culprits.iter().any(|&index| group[index].1.1 != subject) {
            let classes = match &mut classes {
                Some(classes) => classes,
                none => none.insert(Classes::new(lowering, selection)?),
            };
            lits.extend(culprits.iter().flat_map(|&index| classes.chain(group[index].1.1)));
        }
        let languages: Vec<_> = culprits.iter().map(|&index| languages[index]).collect();
        if store.common_word(&languages)?.is_none() {
            lowering.formula.forbid(lits.iter().copied());
        } else {
            let (unless, length): (Vec<Lit>, _) =
                (lits.iter().map(|&lit| !lit).collect(), lowering.formula.length(subject).clone());
            require_length(
                &mut lowering.formula.engine,
                &unless,
                &length,
                &*store.lasso(&languages)?,
            );
        }
        told = lits;
    }
    Ok(told)
}

/// A few of the languages that share no word of this length, if there are any.
fn culprits(
    store: &mut Store,
    languages: &[LanguageId],
    length: u64,
) -> Result<Option<Vec<usize>>, Stop> {
    let Some(word) = store.common_word(languages)? else {
        return store.conflict(languages).map(Some);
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
