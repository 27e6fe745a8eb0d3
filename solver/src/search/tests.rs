//! The arithmetic of automata, against brute force.

use alloc::collections::BTreeSet;
use alloc::vec;

use super::Store;
use super::parikh::{require_length, word_with_counts};
use crate::arith::{Int, Linear};
use crate::automata::tests::{counts, for_seeds, sample_counted, sample_nfa};
use crate::automata::{Automaton, Lasso};
use crate::presburger::{Answer, Engine, Lit};
use crate::testing::words;

#[test]
fn a_lasso_has_exactly_the_lengths_of_the_words() {
    for_seeds(300, |random, budget| {
        let automaton = sample_nfa(random, 7);
        let lasso = Lasso::new(&automaton, budget).unwrap();
        let mut engine = Engine::new(budget);
        let length = Linear::from(engine.new_natural());
        require_length(&mut engine, Lit::TRUE, &length, &lasso);
        let mut states = BTreeSet::from_iter(automaton.starts().iter().copied());
        for n in 0..40 {
            let expected = states.iter().any(|&state| automaton.is_accepting(state));
            let has_length = engine.is_zero(&(&length - Linear::constant(n)));
            assert_eq!(engine.solve(&[has_length]).unwrap() == Answer::Sat, expected, "length {n}");
            assert_eq!(lasso.contains(n as u64), expected);
            let word = lasso.word(n, budget).unwrap();
            assert_eq!(
                word.is_some_and(|word| word.len() == n && automaton.accepts(&word)),
                expected
            );
            states = states
                .iter()
                .flat_map(|&s| automaton.graph().edges(s))
                .map(|edge| edge.to)
                .collect();
        }
    });
}

#[test]
fn a_word_is_found_for_exactly_the_counts_that_runs_have() {
    let short = words("abcd", 4);
    for_seeds(150, |random, budget| {
        let (counted, mut store) = (sample_counted(random), Store::new(budget));
        let everything = store.intern(Automaton::universal()).unwrap();
        let reached: BTreeSet<_> = short.iter().flat_map(|word| counts(&counted, word)).collect();
        let used = counted.graph().counters();
        for wanted in (0..9).map(|n| [n / 3, n % 3]) {
            if (0..2).any(|counter| wanted[counter as usize] > 0 && !used.contains(&counter)) {
                continue;
            }
            let totals = vec![Int::from(wanted[0]), Int::from(wanted[1])];
            match word_with_counts(&mut store, everything, &counted, &totals).unwrap() {
                Some(word) => {
                    assert!(counts(&counted, &word).contains(&wanted), "{word} for {wanted:?}")
                }
                None => assert!(!reached.contains(&wanted), "{wanted:?} was missed"),
            }
        }
    });
}
