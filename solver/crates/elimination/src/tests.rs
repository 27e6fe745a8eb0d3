//! The search, and the arithmetic of automata, against brute force.

use alloc::collections::BTreeSet;
use alloc::rc::Rc;
use alloc::vec;

use automata::testing::{counts, sample_counted, sample_nfa};
use automata::{Automaton, Lasso};
use base::Id;
use base::testing::{for_seeds, words};
use engine::{Answer, Engine, Int, Linear, Lit};
use fastrand::Rng;
use terms::functions::{Concat, Function, Reverse};
use terms::{Options, Switches};

use crate::parikh::{require_length, word_with_counts};
use crate::{Assigned, Given, Occasion, Outcome, Path, Premise, Progress, Search, Store, VarId};

/// Two inputs, and three concatenations or reversals, with a few constraints.
fn sample_path(random: &mut Rng, store: &mut Store) -> Path {
    let mut path = Path::default();
    for index in 0..5 {
        let mut earlier = || VarId::new(random.usize(..index));
        let assigned = (index >= 2).then(|| match [earlier(), earlier()] {
            [only, same] if only == same => Assigned {
                function: Function::new(None, Rc::new(Reverse)),
                arguments: [only].into_iter().collect(),
                premise: Premise::new(index),
            },
            both => {
                let concat = Concat { middle: Some("a".into()), ..Concat::of_two() };
                let function = Function::new(None, Rc::new(concat));
                Assigned { function, arguments: both.into(), premise: Premise::new(index) }
            }
        });
        let variable = path.assignments.push(assigned);
        if index == 4 || random.bool() {
            let language = store.intern(sample_nfa(random, 5)).unwrap();
            let premise = Premise::new(5 + index);
            path.constraints.push(Given { variable, language, premise });
        }
    }
    path
}

#[test]
fn a_search_that_is_paused_goes_on_to_the_same_answer() {
    let switches = &Switches::from(&Options::default());
    let (mut pauses, mut models) = (0, 0);
    for_seeds(400, |random, budget| {
        let occasion = if random.bool() { Occasion::Only } else { Occasion::Images };
        let [at_once, in_turns] = [u64::MAX, 1].map(|mut fuel| {
            let store = &mut Store::new(budget);
            let path = &sample_path(&mut random.clone(), store);
            let progress = &mut Progress::new(path, occasion);
            loop {
                let search = Search { path, progress, store, switches, listener: None };
                match budget.attempt(fuel, || search.run()).unwrap() {
                    Some(Outcome::Model(found)) => {
                        break Some(found.words.iter().cloned().collect::<vec::Vec<_>>());
                    }
                    Some(Outcome::Conflict(_)) => break None,
                    None => pauses += 1,
                }
                fuel += 1 + fuel / 8;
            }
        });
        assert_eq!(at_once, in_turns);
        models += usize::from(at_once.is_some());
    });
    assert!(pauses > 2000 && (40..360).contains(&models), "{pauses} pauses, {models} models");
}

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

#[test]
fn a_crowd_has_a_word_or_a_conflict_just_as_its_product_does() {
    let mut conflicts = 0;
    for_seeds(300, |random, budget| {
        let store = &mut Store::new(budget);
        let mut language = |_| {
            let word = Automaton::word(&automata::testing::sample_word(random, 4));
            let parts = [Automaton::universal(), word, Automaton::universal()];
            let factor = Automaton::sequence(&parts, budget).unwrap().minimal(budget).unwrap();
            let others: vec::Vec<_> =
                factor.graph().states().filter(|&it| !factor.is_accepting(it)).collect();
            let is_denied = !others.is_empty() && random.u32(..4) == 0;
            store
                .intern(if is_denied { factor.between(factor.starts(), &others) } else { factor })
                .unwrap()
        };
        let languages: vec::Vec<_> = (0..8).map(&mut language).collect();
        match store.word_or_conflict_in_a_crowd(&languages).unwrap() {
            Ok(word) => assert!(
                languages.iter().all(|&it| store.language(it).accepts(&word, budget).unwrap())
            ),
            Err(core) => {
                conflicts += 1;
                let core: vec::Vec<_> = core.into_iter().map(|it| languages[it]).collect();
                assert_eq!(store.common_word(&core), Ok(None));
            }
        }
    });
    assert!((30..270).contains(&conflicts), "{conflicts}");
}
