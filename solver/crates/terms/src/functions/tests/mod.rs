//! Each function's pre-images and images against its evaluation, on short words.

mod replace;
mod rewrite;

use alloc::collections::BTreeSet;
use alloc::vec;

use automata::testing::{
    add_counts, counts, sample_counted, sample_nfa, sample_transducer, sample_two_way, sample_word,
};
use automata::{Language, common_word};
use base::testing::{for_seeds, words};
use fastrand::Rng;

use super::*;

/// Every tuple of short arguments.
fn tuples(arity: usize) -> Vec<Vec<Word>> {
    if arity == 1 {
        return words("abc", 4).into_iter().map(|word| vec![word]).collect();
    }
    let pairs = |x: Word| words("abc", 2).into_iter().map(move |y| vec![x.clone(), y]);
    words("abc", 3).into_iter().flat_map(pairs).collect()
}

/// All the cases, made in slices of work so small that most are interrupted.
fn cases(mut pre_image: PreImage, budget: &Budget) -> Vec<Case> {
    let (mut cases, mut slice) = (Vec::new(), 1);
    loop {
        match budget.attempt(slice, || pre_image.cases.next().transpose()).unwrap() {
            Some(Some(case)) => {
                cases.push(case);
                slice = 1;
            }
            Some(None) => return cases,
            None => slice *= 4,
        }
    }
}

/// Checks a function's promises, a pre-image under some known constraints, and an image.
fn check(function: &dyn StringFunction, random: &mut Rng, budget: &Budget) {
    let (arity, traits, target) = (function.arity(), function.traits(), sample_nfa(random, 3));
    let constraint = |random: &mut Rng| match random.u32(..3) {
        0 => Language::from(Automaton::word(&sample_word(random, 2))),
        _ => sample_nfa(random, 3).into(),
    };
    let some = |_| (0..random.usize(..3)).map(|_| constraint(random)).collect();
    let constraints: Vec<Vec<Language>> = (0..arity).map(some).collect();
    let mut known = Known::new(&constraints);
    let cases = cases(function.pre_image(&target, &mut known, budget).unwrap(), budget);
    let used = known.into_used();
    let inputs: Vec<Automaton> = (0..arity).map(|_| sample_nfa(random, 3)).collect();
    let image = function.image(&inputs, budget).unwrap();

    for arguments in tuples(arity) {
        let results = function.evaluate(&arguments, budget).unwrap().into_automaton();
        assert!(!traits.is_total || !results.is_empty());
        if traits.is_deterministic && !results.is_empty() {
            assert!(results.minimal(budget).unwrap().only_word().is_some());
        }
        let shared = common_word(vec![results.clone().into(), target.clone().into()], budget);
        let expected = shared.unwrap().0.is_some();
        let admitted = cases.iter().any(|case| case.admits(&arguments));
        // Only the constraints that were noted may excuse a missing case.
        let holds = |&(argument, index): &(usize, usize)| {
            constraints[argument][index].accepts(&arguments[argument], budget).unwrap()
        };
        assert!(admitted == expected || expected && !used.iter().all(holds), "{arguments:?}");
        if let (Some(image), Some(result)) =
            (&image, common_word(vec![results.into()], budget).unwrap().0)
        {
            let are_inputs = inputs.iter().zip(&arguments).all(|(input, word)| input.accepts(word));
            assert!(!are_inputs || image.accepts(&result), "{arguments:?}");
        }
    }
}

/// Checks that the cases of a total function's pre-image count what the result does.
fn check_counters(function: &dyn StringFunction, random: &mut Rng, budget: &Budget) {
    let (target, nothing) = (sample_counted(random), vec![Vec::new(); function.arity()]);
    let cases =
        cases(function.pre_image(&target, &mut Known::new(&nothing), budget).unwrap(), budget);
    for arguments in tuples(function.arity()).into_iter().step_by(3) {
        let Ok(Results::One(result)) = function.evaluate(&arguments, budget) else { panic!() };
        let sums = |case: &Case| {
            case.constraints.iter().fold(vec![[0; 2]], |sums, (argument, automaton)| {
                let own = counts(automaton, &arguments[*argument]);
                sums.iter()
                    .flat_map(|&a| own.iter().filter_map(move |&b| add_counts(a, b)))
                    .collect()
            })
        };
        let found: BTreeSet<_> = cases.iter().flat_map(sums).collect();
        assert_eq!(found, counts(&target, &result), "{arguments:?}");
    }
}

fn sample_concat(random: &mut Rng) -> Concat {
    let [prefix, middle, suffix] = [0; 3].map(|_| sample_word(random, 2));
    let middle = (random.u32(..4) > 0).then_some(middle);
    Concat { prefix, middle, suffix, length_filter: random.u32(..4) > 0 }
}

#[test]
fn concatenation() {
    let (prefix, middle, suffix) = ("<".into(), Some("=".into()), ">".into());
    let concat = Concat { prefix, middle, suffix, length_filter: true };
    let result = concat.evaluate(&["x".into(), "yz".into()], &Budget::default()).unwrap();
    assert!(result.contains(&"<x=yz>".into()));
    for_seeds(200, |random, budget| {
        check(&sample_concat(random), random, budget);
        check_counters(&sample_concat(random), random, budget);
    });
}

#[test]
fn reversal() {
    assert!(Reverse.evaluate(&["abc".into()], &Budget::default()).unwrap().contains(&"cba".into()));
    for_seeds(50, |random, budget| {
        check(&Reverse, random, budget);
        check_counters(&Reverse, random, budget);
    });
}

#[test]
fn transducers() {
    for_seeds(60, |random, budget| {
        check(&OneWayFunction::new("f".into(), sample_transducer(random)), random, budget);
        check(&TwoWayFunction::new("g".into(), sample_two_way(random)), random, budget);
    });
}

#[test]
fn split_gives_each_piece() {
    let (split, budget) = (OneWayFunction::split('c'.into()), Budget::default());
    for word in words("abc", 4) {
        let results = split.evaluate(core::slice::from_ref(&word), &budget).unwrap();
        for piece in words("abc", 4) {
            let is_piece = word.split(|&letter| letter == 'c'.into()).any(|own| *own == *piece);
            assert_eq!(results.contains(&piece), is_piece, "{piece} of {word}");
        }
    }
    for_seeds(20, |random, budget| check(&split, random, budget));
}

/// Reverses its argument, and has the pre-image of another function.
struct Mistaken(Option<Automaton>);

impl StringFunction for Mistaken {
    fn name(&self) -> &str {
        "mistaken"
    }

    fn arity(&self) -> usize {
        1
    }

    fn evaluate(&self, arguments: &[Word], budget: &Budget) -> Result<Results, Stop> {
        Reverse.evaluate(arguments, budget)
    }

    fn pre_image(&self, _: &Automaton, _: &mut Known<'_>, _: &Budget) -> Result<PreImage, Stop> {
        Ok(PreImage::from_cases(self.0.clone().map(|automaton| vec![automaton])))
    }
}

#[test]
fn the_public_check_tells_lost_arguments_from_extra_ones() {
    let check =
        |function: &dyn StringFunction| check_pre_image(function, "ab", 3, &Budget::default());
    assert!(check(&Reverse).is_ok());
    assert!(matches!(check(&Mistaken(None)), Err(Mismatch::Lost(..))));
    assert!(matches!(check(&Mistaken(Some(Automaton::universal()))), Err(Mismatch::Extra(..))));
}
