//! One- and two-way transducers against their runs.

use super::*;

#[test]
fn a_pre_image_has_the_counts_of_the_outputs() {
    let words = words("abc", 3);
    for_seeds(500, |random, budget| {
        let transducer = sample_transducer(random);
        let result = if random.bool() { sample_nfa(random, 4) } else { sample_counted(random) };
        let pre_image = transducer.pre_image(&result, budget).unwrap();
        for word in &words {
            let expected = Runs::one_way(&transducer, word).counts(&result);
            assert_eq!(counts(&pre_image, word), expected, "{word} through {transducer:?}");
        }
    });
}

#[test]
fn a_shift_never_leaves_the_alphabet() {
    let budget = Budget::default();
    for (shift, lost, kept) in [(1, MAX_LETTER, 0), (-1, 0, MAX_LETTER)] {
        let step = Move { reads: Some(LetterSet::all()), output: vec![Output::Same(shift)], to: 0 };
        let moves = vec![vec![step]];
        let transducer = Transducer { accepting: vec![0], moves, ..Transducer::default() };
        let domain = transducer.pre_image(&Automaton::universal(), &budget).unwrap();
        assert!(domain.accepts(&[kept]) && !domain.accepts(&[lost]));
        assert!(transducer.image(&Automaton::word(&[lost]), &budget).unwrap().is_empty());
    }
}

/// Checks that an automaton accepts just the outputs, as far as the short words show.
fn assert_outputs(automaton: &Automaton, runs: &Runs, short: &[Word]) {
    let outputs = runs.outputs(3);
    for word in short.iter().chain(&outputs) {
        assert_eq!(automaton.accepts(word), outputs.contains(word), "{word}");
    }
}

#[test]
fn an_image_holds_every_output_and_is_exact_on_one_word() {
    let words = words("abc", 3);
    for_seeds(200, |random, budget| {
        let (transducer, input) = (sample_transducer(random), sample_nfa(random, 3));
        let image = transducer.image(&input, budget).unwrap();
        for word in &words {
            let runs = Runs::one_way(&transducer, word);
            assert_outputs(
                &transducer.image(&Automaton::word(word), budget).unwrap(),
                &runs,
                &words,
            );
            assert!(!input.accepts(word) || runs.outputs(5).iter().all(|out| image.accepts(out)));
        }
    });
}

#[test]
fn a_transducer_is_functional_unless_some_word_has_two_outputs() {
    let (words, longer, mut answers) = (words("abcde", 4), words("abc", 7), [0; 2]);
    for_seeds(300, |random, budget| {
        let transducer = sample_transducer(random);
        let has_two = |word: &Word| {
            let outputs = transducer.image(&Automaton::word(word), budget).unwrap();
            !outputs.is_empty() && outputs.minimal(budget).unwrap().only_word().is_none()
        };
        let is_functional = transducer.is_functional(budget).unwrap();
        let mut tried = words.iter().chain(longer.iter().filter(|_| !is_functional));
        assert_eq!(is_functional, !tried.any(has_two), "{transducer:?}");
        answers[usize::from(is_functional)] += 1;
    });
    assert!(answers.iter().all(|&count| count > 50));
}

#[test]
fn a_two_way_pre_image_made_one_way_keeps_its_words() {
    let (words, mut accepted) = (words("abc", 3), 0);
    for_seeds(500, |random, budget| {
        let (transducer, result) = (sample_two_way(random), sample_nfa(random, 3));
        let pre_image = transducer.pre_image(&result, budget).unwrap().one_way(budget).unwrap();
        for word in &words {
            let expected = !Runs::two_way(&transducer, word).counts(&result).is_empty();
            assert_eq!(pre_image.accepts(word), expected, "{word} through {transducer:?}");
            accepted += usize::from(expected);
        }
    });
    assert!(accepted > 1000);
}

#[test]
fn a_two_way_transducer_gives_the_outputs_of_its_runs() {
    let words = words("abc", 3);
    for_seeds(200, |random, budget| {
        let transducer = sample_two_way(random);
        for word in &words {
            let runs = Runs::two_way(&transducer, word);
            assert_outputs(&transducer.outputs(word, budget).unwrap(), &runs, &words);
            assert!(!transducer.has_one_run() || runs.outputs(8).len() <= 1);
        }
    });
}
