//! Shows that some comparisons cannot all hold, by adding them up.
//!
//! Take `x + 1 <= y` and `2y <= 2x`. Twice the first plus the second is `2 <= 0`. By Farkas' lemma
//! there are such multipliers whenever the comparisons have no rational solution, and to find them
//! is itself a linear problem: the variables must cancel, and the constants add up to more than 0.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use base::{Budget, Stop};

use super::{Bound, Comparison, Int, IntVar, Linear, Relation, Side, Simplex};

/// A multiplier for each comparison, if they have no rational solution. That of an inequality is
/// not negative, and that of a disequality is 0.
pub fn multipliers(comparisons: &[Comparison], budget: &Budget) -> Result<Option<Vec<Int>>, Stop> {
    let mut simplex = Simplex::<()>::new(budget);
    let limit = |simplex: &mut Simplex<()>, variable, side, limit: Int| {
        simplex.set_bound(variable, side, Some(Bound { limit, tag: () }));
    };
    let mut unknowns = Vec::new();
    let mut columns: BTreeMap<IntVar, Vec<(IntVar, Int)>> = BTreeMap::new();
    let mut constants = Vec::new();
    for comparison in comparisons {
        budget.spend(1 + comparison.sum.terms().len())?;
        let unknown = simplex.new_var();
        unknowns.push(unknown);
        match comparison.relation {
            Relation::AtMost => limit(&mut simplex, unknown, Side::Lower, Int::ZERO),
            Relation::Equal => {}
            Relation::Unequal => continue,
        }
        for (variable, factor) in comparison.sum.terms() {
            columns.entry(*variable).or_default().push((unknown, factor.clone()));
        }
        constants.push((unknown, comparison.sum.offset().clone()));
    }
    let constants = Linear::from_iter(constants);
    if constants.terms().is_empty() {
        return Ok(None);
    }
    let total = simplex.new_sum(constants);
    limit(&mut simplex, total, Side::Lower, Int::ONE);
    for column in columns.into_values() {
        let coefficient = simplex.new_sum(Linear::from_iter(column));
        for side in Side::BOTH {
            limit(&mut simplex, coefficient, side, Int::ZERO);
        }
    }
    if simplex.check()?.is_some() {
        return Ok(None);
    }
    let mut scale = Int::ONE;
    for &unknown in &unknowns {
        let denominator = simplex.value(unknown).denominator();
        scale = &scale * denominator / scale.gcd(denominator);
    }
    let whole = |&unknown: &IntVar| simplex.value(unknown).scaled(&scale, &Int::ONE).floor();
    Ok(Some(unknowns.iter().map(whole).collect()))
}

#[cfg(test)]
mod tests {
    use base::testing::for_seeds;

    use super::*;

    #[test]
    fn multipliers_add_up_and_are_found_unless_there_is_a_rational_solution() {
        let mut refuted = 0;
        for_seeds(500, |random, budget| {
            let mut primal = Simplex::<()>::new(budget);
            let variables = [(); 3].map(|()| primal.new_var());
            let mut comparisons = Vec::new();
            for _ in 0..random.usize(2..7) {
                let mut terms = variables.map(|variable| (variable, random.i32(-2..3).into()));
                terms[random.usize(..3)].1 = Int::from(random.choice([-3, 1]).unwrap());
                let offset = Int::from(random.i32(-3..4));
                let relation =
                    if random.u32(..4) == 0 { Relation::Equal } else { Relation::AtMost };
                let sum = primal.new_sum(Linear::from_iter(terms.clone()));
                let sides =
                    if relation == Relation::Equal { &Side::BOTH[..] } else { &[Side::Upper] };
                for &side in sides {
                    primal.set_bound(sum, side, Some(Bound { limit: -&offset, tag: () }));
                }
                let sum = Linear::from_iter(terms) + Linear::constant(offset);
                comparisons.push(Comparison { sum, relation });
            }
            let found = multipliers(&comparisons, budget).unwrap();
            assert_eq!(found.is_some(), primal.check().unwrap().is_some());
            let Some(factors) = found else { return };
            let mut total = Linear::default();
            for (comparison, factor) in comparisons.iter().zip(&factors) {
                assert!(comparison.relation == Relation::Equal || !factor.is_negative());
                total.add_scaled(&comparison.sum, factor);
            }
            assert!(total.as_constant().is_some_and(Int::is_positive), "{total:?}");
            refuted += 1;
        });
        assert!(refuted > 50, "only {refuted} samples have no solution");
    }
}
