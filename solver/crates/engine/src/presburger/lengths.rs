//! A set of lengths as clauses over comparisons.

use alloc::vec;
use alloc::vec::Vec;

use automata::Lasso;

use crate::arith::{Comparison, IntVar, Linear};

/// Clauses which say that a natural number is one of the lasso's lengths.
///
/// Each rules out a gap: the set {1, 5} has the clause `n <= 1 or n >= 5`. Where the set repeats
/// with a period, the gaps are ruled out in `n - start - period * laps`, for a new natural number
/// `laps`. The clauses are all true if that is `(n - start) / period`, rounded down.
pub fn length_clauses(
    length: &Linear,
    lasso: &Lasso,
    new_laps: impl FnOnce() -> IntVar,
) -> Vec<Vec<Comparison>> {
    let first_repeating = lasso.offsets.first().map(|&(first, _)| lasso.start + first);
    let mut clauses = gaps(length, &lasso.finite, first_repeating);
    if lasso.period > 1 {
        let laps = Linear::from(new_laps()).scale(&lasso.period.into());
        let offset = length - laps - Linear::constant(lasso.start);
        let in_range = [vec![Comparison::at_least(&offset, 0)]];
        for mut clause in in_range.into_iter().chain(gaps(&offset, &lasso.offsets, None)) {
            clause.insert(0, !Comparison::at_least(length, lasso.start));
            clauses.push(clause);
        }
    }
    clauses
}

/// Clauses that rule out each natural value which the ranges leave out, below `end` if there is one.
fn gaps(sum: &Linear, ranges: &[(u64, u64)], end: Option<u64>) -> Vec<Vec<Comparison>> {
    let gap_starts = [0].into_iter().chain(ranges.iter().map(|&(_, last)| last + 1));
    let gap_ends = ranges.iter().map(|&(first, _)| Some(first)).chain([end]);
    let gaps = gap_starts.zip(gap_ends).filter(|&(start, end)| end != Some(start));
    let outside = |(start, end): (u64, Option<u64>)| {
        let above = end.map(|end| Comparison::at_least(sum, end));
        [!Comparison::at_least(sum, start)].into_iter().chain(above).collect()
    };
    gaps.map(outside).collect()
}
