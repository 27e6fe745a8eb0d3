use alloc::vec;
use alloc::vec::Vec;

use base::testing::for_seeds;
use base::{Budget, Id, Word};
use engine::{Comparison, IntVar, Linear};

use super::lengths::{Demands, Solution};
use super::powers;
use super::search::PathSearch;
use crate::equations::System;
use crate::equations::samples::{choices, holds, quadratic};
use crate::ids::ClassId;

/// Three variables, of which the first has a length in this range.
fn demands(least: usize, most: usize) -> Demands {
    let length = Linear::from(IntVar::scratch(0));
    Demands {
        variables: 3,
        definitions: Vec::new(),
        comparisons: vec![Comparison::at_least(&length, least), Comparison::up_to(&length, most)],
        lengths: vec![(ClassId::new(0), length)],
        naturals: Default::default(),
    }
}

fn values(solution: &Solution, budget: &Budget) -> Vec<Word> {
    solution.words(budget).unwrap().iter().cloned().collect()
}

#[test]
fn a_length_that_enumeration_finds_is_found_and_long_solutions_hold() {
    let (choices, mut long) = (choices(3), 0);
    for_seeds(150, |random, budget| {
        let equation = quadratic(random);
        for (least, most) in [(3, 3), (500, 900)] {
            let (demands, mut search) =
                (demands(least, most), PathSearch::new(System(vec![equation.clone()])));
            match budget.attempt(400_000, || search.run(&demands, budget)).unwrap().flatten() {
                Some(solution) => {
                    let values = values(&solution, budget);
                    assert!(holds(&equation, &values), "{values:?} in {equation:?}");
                    assert!((least..=most).contains(&values[0].len()));
                    long += usize::from(least > 3);
                }
                None => {
                    let fits =
                        |values: &[Word; 3]| values[0].len() == least && holds(&equation, values);
                    assert!(!choices.iter().any(fits), "{equation:?}");
                }
            }
        }
    });
    assert!(long > 10, "only {long} samples have a long solution");
}

#[test]
fn powers_of_a_letter_are_found_wherever_enumeration_finds_some() {
    let is_power = |values: &&[Word; 3]| values.iter().flat_map(|it| it.iter()).all(|&it| it == 97);
    let choices = choices(3);
    let (choices, mut found): (Vec<_>, _) = (choices.iter().filter(is_power).collect(), 0);
    for_seeds(300, |random, budget| {
        let equation = quadratic(random);
        match powers::solve(&System(vec![equation.clone()]), 97, &demands(0, 9), budget).unwrap() {
            Some(solution) => {
                assert!(holds(&equation, &values(&solution, budget)), "{equation:?}");
                found += 1;
            }
            None => {
                assert!(!choices.iter().any(|values| holds(&equation, *values)), "{equation:?}")
            }
        }
    });
    assert!(found > 30);
}
