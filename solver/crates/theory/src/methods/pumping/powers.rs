//! The solutions in which every variable is a power of one letter.
//!
//! The other letters must then be the same on both sides, and cut them into runs that are equally long.
//! With `a` as that letter, `x + "ba" + y == y + y + "b" + x` says len(x) = 2·len(y) and 1 + len(y) = len(x).

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;

use base::{Budget, Letter, Stop};

use super::lengths::{Demands, LengthProblem, Solution};
use crate::equations::System;
use crate::inference::Symbol;

/// The most letters that are tried.
const MOST_LETTERS: usize = 4;

/// The letters that a system has most often, with the commonest last.
pub(super) fn letters(system: &System) -> Vec<Letter> {
    let mut counts = BTreeMap::from([(Letter::from('a'), 0)]);
    for symbol in system.0.iter().flatten().flatten() {
        if let Symbol::Letter(letter) = *symbol {
            *counts.entry(letter).or_default() += 1;
        }
    }
    let by_count: BTreeSet<_> = counts.into_iter().map(|(letter, count)| (count, letter)).collect();
    let skipped = by_count.len().saturating_sub(MOST_LETTERS);
    by_count.into_iter().skip(skipped).map(|(_, letter)| letter).collect()
}

pub(super) fn solve(
    system: &System,
    letter: Letter,
    demands: &Demands,
    budget: &Budget,
) -> Result<Option<Solution>, Stop> {
    budget.spend(system.size())?;
    let cuts = |symbol: &Symbol| matches!(*symbol, Symbol::Letter(other) if other != letter);
    let cuts_alike = |[left, right]: &[Vec<Symbol>; 2]| {
        left.iter().filter(|it| cuts(it)).eq(right.iter().filter(|it| cuts(it)))
    };
    if !system.0.iter().all(cuts_alike) {
        return Ok(None);
    }
    let mut problem = LengthProblem::new(demands, budget)?;
    for [left, right] in &system.0 {
        left.split(cuts).zip(right.split(cuts)).for_each(|(a, b)| problem.equally_long(a, b));
    }
    problem.solution(Vec::new(), letter, budget)
}
