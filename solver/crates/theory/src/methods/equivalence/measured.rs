//! Finds results that may be compared without any `!=` between them.
//!
//! A law is often stated as "the lengths of u and w differ, or their letters at some index do". Nothing
//! there says `u != w`, but if u and w are always equal, that is worth telling the engine. So the results
//! that are measured or cut, and go into no other function, are compared two by two. Where they can
//! differ, the first index at which they do is a good guess for the index in the law.

use alloc::vec::Vec;

use base::{Map, Set};
use engine::{Int, IntVar};

use super::walk::computation;
use crate::conjunction::Operation;
use crate::ids::{ClassId, StrId};
use crate::round::{Candidate, Round};
use crate::vocabulary::{Atom, Number};

/// The most results that are compared.
const MOST_RESULTS: usize = 4;

pub(super) fn pairs(round: Round<'_>) -> Vec<[StrId; 2]> {
    let (conjunction, classes) = (round.conjunction, round.conjunction.classes());
    let mut measured: Vec<StrId> = conjunction.letters.iter().map(|it| it.subject).collect();
    for constraint in &conjunction.arithmetic {
        for &(number, _) in constraint.comparison.sum.terms() {
            if let Number::Count(count) = round.vocabulary.number(number) {
                measured.push(count.string);
            }
        }
    }
    // Those that go into a function, and those that have been taken.
    let mut passed_over = Set::<ClassId>::default();
    for definition in &conjunction.definitions {
        match definition.operation {
            Operation::Window(_) => measured.extend(&definition.arguments),
            _ => passed_over.extend(definition.arguments.iter().map(|&it| classes.of(it))),
        }
    }
    let result = |string| {
        let class = classes.of(string);
        let definition = computation(class, round)?;
        passed_over.insert(class).then_some(definition.result)
    };
    let results: Vec<StrId> = measured.into_iter().filter_map(result).take(MOST_RESULTS).collect();
    let mut pairs = Vec::new();
    for (at, &later) in results.iter().enumerate() {
        pairs.extend(results[..at].iter().map(|&earlier| [earlier, later]));
    }
    pairs
}

/// The numbers that make each piece of these two results start at the first index where they differ.
pub(super) fn offsets(
    results: [StrId; 2],
    candidate: &Candidate,
    round: Round<'_>,
) -> Map<IntVar, Int> {
    let [Some(a), Some(b)] = results.map(|it| candidate.words.get(&it)) else {
        return Map::default();
    };
    let index = a.iter().zip(b.iter()).take_while(|(a, b)| a == b).count();
    let mut numbers = Map::default();
    // The engine may have picked the lengths, so the pieces need not be in the conjunction.
    for entry in &round.vocabulary.atoms {
        if let Atom::Window { whole, offset, .. } = &entry.atom
            && let [(number, factor)] = offset.terms()
            && *factor == Int::ONE
            && candidate.words.get(whole).is_some_and(|word| word == a || word == b)
        {
            numbers.insert(*number, Int::from(index) - offset.offset());
        }
    }
    numbers
}
