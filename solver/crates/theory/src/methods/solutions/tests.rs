use alloc::vec;

use base::testing::{for_seeds, words};
use base::{Budget, Id, Word};

use super::{SolutionGraph, periods};
use crate::equations::System;
use crate::equations::samples::{choices, holds, quadratic};
use crate::ids::ClassId;
use crate::inference::Symbol;

#[test]
fn each_solution_is_among_the_words_of_its_variables() {
    let (choices, mut excluded) = (choices(2), 0);
    for_seeds(200, |random, budget| {
        let equation = quadratic(random);
        let Some(graph) = SolutionGraph::of(&System(vec![equation.clone()]), budget).unwrap()
        else {
            return;
        };
        for variable in 0..3 {
            let words = graph.words_of(ClassId::new(variable), budget).unwrap();
            for values in choices.iter().filter(|values| !words.accepts(&values[variable])) {
                assert!(!holds(&equation, values), "{values:?} in {equation:?}");
                excluded += 1;
            }
        }
    });
    assert!(excluded > 1000);
}

#[test]
fn the_words_of_a_single_variable_are_just_its_solutions() {
    let (x, budget) = (ClassId::new(0), &Budget::default());
    let symbols =
        |word: &Word| word.iter().map(|&letter| Symbol::Letter(letter)).collect::<vec::Vec<_>>();
    for u in &words("ab", 3) {
        for v in &words("ab", 3) {
            let variable = vec![Symbol::Variable(x)];
            let equation =
                [[symbols(u), variable.clone()].concat(), [variable, symbols(v)].concat()];
            let graph =
                SolutionGraph::of(&System(vec![equation.clone()]), budget).unwrap().unwrap();
            let solutions = graph.words_of(x, budget).unwrap();
            for word in words("ab", 5) {
                assert_eq!(
                    solutions.accepts(&word),
                    holds(&equation, core::slice::from_ref(&word)),
                    "{u} {v} {word}"
                );
            }
        }
    }
}

#[test]
fn a_period_leaves_just_the_words_that_overlap_themselves() {
    let (x, y) = (Symbol::Variable(ClassId::new(0)), Symbol::Variable(ClassId::new(1)));
    let budget = &Budget::default();
    for u in words("ab", 3).iter().filter(|u| !u.is_empty()) {
        let letters: vec::Vec<_> = u.iter().map(|&letter| Symbol::Letter(letter)).collect();
        let only = |equation| <[_; 1]>::try_from(periods::words(&equation, budget).unwrap()).ok();
        let [(.., prefixes)] = only([vec![x, y], [&letters[..], &[x, y]].concat()]).unwrap();
        let [(.., suffixes)] = only([[&[y, x], &letters[..]].concat(), vec![y, x]]).unwrap();
        for word in words("ab", 6) {
            assert_eq!(prefixes.accepts(&word), [&u[..], &word].concat().starts_with(&word));
            assert_eq!(suffixes.accepts(&word), [&word[..], u].concat().ends_with(&word));
        }
    }
}
