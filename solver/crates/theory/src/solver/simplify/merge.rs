//! Where an `or` tests one string against many languages, tests it against their union, so that each
//! is not a conjunction of its own. For an `and`, does the same with negated tests.

use alloc::vec::Vec;

use base::{Budget, Set, SharedSort, Stop};
use terms::{Op, TermId, Terms, Test};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Junction {
    And,
    Or,
}

fn test(terms: &Terms, junction: Junction, formula: TermId) -> Option<Test> {
    match (junction, terms.op(formula)) {
        (Junction::Or, _) => terms.as_test(formula),
        (Junction::And, Op::Not) => terms.as_test(terms.args(formula)[0]),
        (Junction::And, _) => None,
    }
}

/// The formulas, with those opened up that only join tests in the same way: in an `and`, `not (a or b)` is two.
pub(super) fn flattened(terms: &mut Terms, junction: Junction, formulas: &[TermId]) -> Vec<TermId> {
    let mut flat = Vec::new();
    for &formula in formulas {
        let is_negated = terms.op(formula) == Op::Not;
        let inner = if is_negated { terms.args(formula)[0] } else { formula };
        let inside =
            if (junction == Junction::Or) == is_negated { Junction::And } else { Junction::Or };
        let parts = terms.args(inner);
        let op = if inside == Junction::And { Op::And } else { Op::Or };
        if terms.op(inner) != op || parts.iter().any(|&it| test(terms, inside, it).is_none()) {
            flat.push(formula);
            continue;
        }
        for part in Vec::from(parts) {
            flat.push(match (is_negated, inside) {
                (false, _) => part,
                (true, Junction::And) => terms.args(part)[0],
                (true, Junction::Or) => terms.make(Op::Not, &[part]),
            });
        }
    }
    flat
}

/// The formulas, with each group of at least `many` tests of one string made one.
///
/// A test goes into one union at most, and `merged` has those that have. The engine could not tell how several
/// unions with the same parts relate.
pub(super) fn merge_tests(
    terms: &mut Terms,
    junction: Junction,
    formulas: &[TermId],
    many: usize,
    merged: &mut Set<TermId>,
    budget: &Budget,
) -> Result<Vec<TermId>, Stop> {
    let mut tests: Vec<(Test, TermId)> =
        formulas.iter().filter_map(|&it| Some((test(terms, junction, it)?, it))).collect();
    tests.retain(|(_, formula)| !merged.contains(formula));
    tests.shared_sort_by_key(|(test, _)| (test.subject, test.against));
    let mut gone = Set::default();
    let mut unions = Vec::new();
    for group in
        tests.chunk_by(|a, b| a.0.subject == b.0.subject).filter(|group| group.len() >= many)
    {
        let mut regexes = Vec::new();
        for &(test, formula) in group {
            budget.poll()?;
            regexes.push(test.regex(terms));
            merged.insert(formula);
            gone.insert(formula);
        }
        let union = terms.make(Op::Union, &regexes);
        let test = terms.make(Op::In, &[group[0].0.subject, union]);
        unions.push(if junction == Junction::Or { test } else { terms.make(Op::Not, &[test]) });
    }
    Ok(formulas.iter().copied().filter(|formula| !gone.contains(formula)).chain(unions).collect())
}
