//! Each construction against the runs of random transducers on short words.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use base::testing::{for_seeds, words};
use base::{Budget, Letter, Word};
use fastrand::Rng;

use super::{Agreement, Compared, Pairing, Realtime};
use crate::Automaton;
use crate::testing::{Runs, sample_transducer};

/// No sample writes more than this for the words that are tried.
const LONGEST: usize = 200;

fn sample(random: &mut Rng, budget: &Budget) -> Realtime {
    loop {
        if let Some(machine) = Realtime::of(&sample_transducer(random), budget).unwrap() {
            return machine;
        }
    }
}

fn outputs(machine: &Realtime, word: &[Letter]) -> BTreeSet<Word> {
    Runs::one_way(&machine.to_transducer(), word).outputs(LONGEST)
}

/// Each output of one side with each of the other.
fn pairs(sides: [&Realtime; 2], word: &[Letter]) -> Vec<(Word, Word)> {
    let [left, right] = sides.map(|side| outputs(side, word));
    left.iter().flat_map(|a| right.iter().map(|b| (a.clone(), b.clone()))).collect()
}

#[test]
fn the_real_time_form_gives_the_same_outputs() {
    for_seeds(200, |random, budget| {
        let transducer = sample_transducer(random);
        let Some(machine) = Realtime::of(&transducer, budget).unwrap() else { return };
        for word in words("abc", 2) {
            assert_eq!(
                outputs(&machine, &word),
                Runs::one_way(&transducer, &word).outputs(LONGEST)
            );
        }
    });
}

#[test]
fn a_composition_feeds_one_machine_to_the_next() {
    for_seeds(150, |random, budget| {
        let (first, second) = (sample(random, budget), sample(random, budget));
        let both = first.then(&second, budget).unwrap();
        for word in words("abc", 2) {
            let middles = outputs(&first, &word);
            if middles.iter().all(|middle| middle.len() <= 4) {
                let expected = middles.iter().flat_map(|middle| outputs(&second, middle)).collect();
                assert_eq!(outputs(&both, &word), expected, "on {word}");
            }
        }
    });
}

#[test]
fn what_a_machine_writes_is_in_its_image_and_can_be_traced_back() {
    for_seeds(150, |random, budget| {
        let machine = sample(random, budget);
        let written = machine.written(budget).unwrap();
        for word in words("abc", 2) {
            for output in outputs(&machine, &word).into_iter().filter(|it| it.len() <= 3).take(2) {
                assert!(written.accepts(&output));
                let only = Realtime::identity(&Automaton::word(&output), budget).unwrap();
                let input = machine.then(&only, budget).unwrap().shortest_input(budget).unwrap();
                let input = input.expect("the word is one");
                assert!(input.len() <= word.len() && outputs(&machine, &input).contains(&output));
            }
        }
    });
}

#[test]
fn sides_are_the_same_unless_some_word_parts_them() {
    let mut kinds = BTreeSet::new();
    for_seeds(300, |random, budget| {
        let left = sample(random, budget);
        let right = if random.bool() { left.clone() } else { sample(random, budget) };
        let differ = |word: &[Letter]| pairs([&left, &right], word).iter().any(|(a, b)| a != b);
        let comparison = Pairing::new(&left, &right, budget).unwrap().compare(budget).unwrap();
        kinds.insert(matches!(comparison, Compared::Same(_)));
        match comparison {
            Compared::Same(_) => assert!(!words("abc", 3).iter().any(|word| differ(word))),
            Compared::Differ(word) => assert!(differ(&word)),
        }
    });
    assert_eq!(kinds.len(), 2);
}

#[test]
fn sides_that_never_agree_agree_on_no_short_word() {
    let mut refuted = 0;
    for_seeds(300, |random, budget| {
        let (left, right) = (sample(random, budget), sample(random, budget));
        let product = Pairing::new(&left, &right, budget).unwrap();
        if let Ok(Agreement::Never) = product.find_agreement(budget) {
            refuted += 1;
            for word in words("abc", 3) {
                assert!(pairs([&left, &right], &word).iter().all(|(a, b)| a != b), "on {word}");
            }
        }
    });
    assert!(refuted > 30);
}

#[test]
fn a_machine_that_refuses_every_input_can_be_composed_and_paired() {
    let budget = &Budget::default();
    let all = Automaton::universal();
    let [copy, refuse] = [&all, &all.between(all.starts(), &[])]
        .map(|words| Realtime::identity(words, budget).unwrap());
    for machine in [copy.then(&refuse, budget).unwrap(), refuse.then(&copy, budget).unwrap()] {
        assert!(!Pairing::new(&machine, &copy, budget).unwrap().accepts_anything());
    }
}
