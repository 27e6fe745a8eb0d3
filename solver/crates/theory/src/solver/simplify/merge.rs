//! Where an `or` tests one string against many languages, tests it against their union, so that each
//! is not a conjunction of its own. For an `and`, does the same with negated tests.

use alloc::vec::Vec;

use base::{Budget, Set, Stop};
use terms::{Op, Sort, TermId, Terms};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Junction {
    And,
    Or,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Test {
    subject: TermId,
    /// A regex or a word.
    against: TermId,
    formula: TermId,
}

fn test(terms: &Terms, junction: Junction, formula: TermId) -> Option<Test> {
    let positive = match (junction, terms.op(formula)) {
        (Junction::Or, _) => formula,
        (Junction::And, Op::Not) => terms.args(formula)[0],
        (Junction::And, _) => return None,
    };
    let (subject, against) = match (terms.op(positive), terms.args(positive)) {
        (Op::In, &[subject, regex]) if terms.is_ground(regex) => (subject, regex),
        (Op::Equal, &[subject, word] | &[word, subject]) if terms.as_word(word).is_some() => {
            (subject, word)
        }
        _ => return None,
    };
    Some(Test { subject, against, formula })
}

/// The formulas, with each group of at least `many` tests of one string made one.
pub(super) fn merge_tests(
    terms: &mut Terms,
    junction: Junction,
    formulas: &[TermId],
    many: usize,
    budget: &Budget,
) -> Result<Vec<TermId>, Stop> {
    let mut tests: Vec<Test> =
        formulas.iter().filter_map(|&it| test(terms, junction, it)).collect();
    tests.sort_unstable();
    let mut merged = Set::default();
    let mut unions = Vec::new();
    for group in tests.chunk_by(|a, b| a.subject == b.subject).filter(|group| group.len() >= many) {
        let mut regexes = Vec::new();
        for &Test { against, formula, .. } in group {
            budget.poll()?;
            let is_regex = terms.sort(against) == Sort::Regex;
            regexes.push(if is_regex { against } else { terms.make(Op::ToRegex, &[against]) });
            merged.insert(formula);
        }
        let union = terms.make(Op::Union, &regexes);
        let test = terms.make(Op::In, &[group[0].subject, union]);
        unions.push(if junction == Junction::Or { test } else { terms.make(Op::Not, &[test]) });
    }
    Ok(formulas.iter().copied().filter(|formula| !merged.contains(formula)).chain(unions).collect())
}
