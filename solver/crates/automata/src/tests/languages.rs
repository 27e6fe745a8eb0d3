//! Letter sets, and the constructions that take automata to automata.

use super::*;
use crate::subsets::determinise;

#[test]
fn letter_sets_are_a_boolean_algebra() {
    let letters: Vec<Letter> = (0..12).chain(MAX_LETTER - 3..=MAX_LETTER).collect();
    for_seeds(300, |random, _| {
        let mut ranges =
            || [0; 3].map(|_| [0; 2].map(|_| *random.choice(&letters).unwrap()).into());
        let (left, right): ([(Letter, Letter); 3], _) = (ranges(), ranges());
        let (a, b) = (LetterSet::from_ranges(left), LetterSet::from_ranges(right));
        assert!(a.ranges().windows(2).all(|pair| pair[0].1 + 1 < pair[1].0));
        assert_eq!(a.len() + a.complement().len(), MAX_LETTER + 1);
        for &letter in &letters {
            let [x, y] = [left, right].map(|set| set.iter().any(|r| (r.0..=r.1).contains(&letter)));
            let sets = [a.clone(), a.complement(), a.union(&b), a.intersection(&b)];
            assert_eq!(sets.map(|set| set.contains(letter)), [x, !x, x || y, x && y]);
        }
    });
}

#[test]
fn reduction_keeps_the_words() {
    let words = words("abcd", 4);
    for_seeds(400, |random, budget| {
        let automaton = sample_nfa(random, 7);
        let (reduced, minimal) =
            (automaton.reduced(budget).unwrap(), automaton.minimal(budget).unwrap());
        assert!(reduced.state_count() <= automaton.state_count());
        // The minimal automaton is unique, and its states are numbered in a fixed order.
        assert_eq!(reduced.minimal(budget).unwrap(), minimal);
        let forms = [
            &automaton,
            &automaton.trimmed(),
            &determinise(&automaton, budget).unwrap(),
            &reduced,
            &minimal,
        ];
        for word in &words {
            let expected = !counts(&automaton, word).is_empty();
            assert_eq!(forms.map(|form| form.accepts(word)), [expected; 5], "{word}");
        }
    });
}

#[test]
fn reduction_and_reversal_keep_the_counts() {
    let words = words("abc", 3);
    for_seeds(400, |random, budget| {
        let automaton = sample_counted(random);
        let (reduced, reversed) = (automaton.reduced(budget).unwrap(), automaton.reversed());
        for word in &words {
            let expected = counts(&automaton, word);
            assert_eq!(counts(&reduced, word), expected, "{word}");
            assert_eq!(counts(&reversed, &word.iter().rev().copied().collect::<Word>()), expected);
            assert!(expected.is_empty() || automaton.accepts(word));
        }
    });
}

#[test]
fn a_product_has_the_common_words_and_the_summed_counts() {
    let words = words("abc", 3);
    for_seeds(400, |random, budget| {
        let factor = |random: &mut Rng| match random.u32(..4) {
            0 => Automaton::counting(&sample_letters(random), random.u32(..2)),
            1 => sample_nfa(random, 3),
            _ => sample_counted(random),
        };
        let factors: Vec<Automaton> = (0..random.usize(..4)).map(|_| factor(random)).collect();
        let all = product(factors.iter().cloned().map(Language::from).collect(), budget).unwrap();
        for word in &words {
            let expected = factors.iter().fold(BTreeSet::from([[0; 2]]), |sums, factor| {
                let own = counts(factor, word);
                sums.iter()
                    .flat_map(|&a| own.iter().filter_map(move |&b| add_counts(a, b)))
                    .collect()
            });
            assert_eq!(counts(&all, word), expected, "{word}");
        }
    });
}

#[test]
fn a_witness_is_a_shortest_common_word() {
    let words = words("abcd", 4);
    for_seeds(600, |random, budget| {
        let factors = [sample_nfa(random, 6), sample_nfa(random, 6), sample_counted(random)];
        let factors = &factors[..random.usize(1..=3)];
        let is_common = |word: &&Word| factors.iter().all(|factor| factor.accepts(word));
        let languages = factors.iter().cloned().map(Language::from).collect();
        let witness = common_word(languages, budget).unwrap().0;
        assert!(witness.iter().all(|word| is_common(&word)));
        let short = witness.map(|word| word.len()).filter(|&length| length <= 4);
        assert_eq!(short, words.iter().find(is_common).map(|word| word.len()));
    });
}

#[test]
fn length_bounds_are_reached() {
    for_seeds(1500, |random, _| {
        let automaton = sample_nfa(random, 5);
        let mut states: BTreeSet<State> = automaton.starts().iter().copied().collect();
        let mut expected = LengthBounds::NONE;
        for length in 0..=10 {
            if states.iter().any(|&state| automaton.is_accepting(state)) {
                // A word with as many letters as there are states can be pumped.
                let max = if length < 5 { length } else { LengthBounds::UNBOUNDED };
                expected = expected.join(LengthBounds { min: length, max });
            }
            states =
                states.iter().flat_map(|&s| automaton.graph().edges(s)).map(|e| e.to).collect();
        }
        let suffixes = automaton.suffix_lengths();
        let from_starts = automaton.starts().iter().map(|&start| suffixes[start as usize]);
        assert_eq!(automaton.lengths(), expected);
        assert_eq!(from_starts.fold(LengthBounds::NONE, LengthBounds::join), expected);
        assert_eq!(automaton.is_empty(), expected.is_empty());
        if let Some(only) = automaton.only_word() {
            assert!(words("abcd", 4).iter().all(|word| automaton.accepts(word) == (*word == only)));
        }
    });
}

#[test]
fn a_sequence_accepts_the_words_that_split() {
    let words = words("abc", 4);
    for_seeds(200, |random, budget| {
        let parts = [sample_nfa(random, 3), sample_nfa(random, 3)];
        let whole = Automaton::sequence(&parts, budget).unwrap();
        for word in &words {
            let splits = |at| parts[0].accepts(&word[..at]) && parts[1].accepts(&word[at..]);
            assert_eq!(whole.accepts(word), (0..=word.len()).any(splits), "{word}");
        }
    });
}

#[test]
fn a_cayley_walk_meets_the_relation_of_each_known_word_once() {
    let words = words("abcd", 4);
    for_seeds(200, |random, budget| {
        let (automaton, known) = (sample_nfa(random, 3), sample_nfa(random, 3));
        let useful = automaton.useful();
        let relation = |word: &Word| -> Relation {
            let pairs = |from| automaton.after(&[from], word).into_iter().map(move |to| (from, to));
            let all = automaton.graph().states().flat_map(pairs);
            all.filter(|&(from, to)| useful[from as usize] && useful[to as usize]).collect()
        };
        let cayley = Cayley::new(&automaton, budget).unwrap();
        let mut walk = CayleyWalk::new(cayley, vec![known.clone().into()], budget).unwrap();
        let mut met = BTreeSet::new();
        while let Some((node, word)) = walk.next(budget).unwrap() {
            assert_eq!(*walk.cayley.relation(node), relation(&word), "{word}");
            assert!(known.accepts(&word) && met.insert(relation(&word)), "{word}");
        }
        assert!(words.iter().all(|word| !known.accepts(word) || met.contains(&relation(word))));
    });
}

#[test]
fn a_narrow_part_has_some_of_the_words_and_a_shortest_one() {
    let words = words("abc", 4);
    for_seeds(300, |random, _| {
        let whole = sample_nfa(random, 9);
        let part = whole.narrowed(random.usize(1..5));
        assert!(words.iter().all(|word| !part.accepts(word) || whole.accepts(word)));
        assert_eq!(part.lengths().min, whole.lengths().min);
    });
}

#[test]
fn a_state_simulates_those_whose_words_it_accepts() {
    for_seeds(200, |random, budget| {
        let automaton = sample_nfa(random, 4).minimal(budget).unwrap();
        let mut simulation = Simulation::of(&automaton).unwrap();
        let from = |state| automaton.between(&[state], automaton.accepting());
        for _ in 0..12 {
            let [better, worse] = [0; 2].map(|_| random.u32(..automaton.state_count() as u32));
            let (mut regexes, states) = (Regexes::default(), [from(better), from(worse)]);
            let [accepted, wanted] = states.map(|it| regexes.machine(&it));
            let others = regexes.complement(accepted);
            let missed = regexes.intersection(vec![wanted, others]);
            let is_included = regexes.explore(missed, usize::MAX, budget).unwrap().0.is_empty();
            assert_eq!(simulation.holds([better, worse], budget), Ok(is_included));
        }
    });
}
