//! Random machines with two registers, against a plain interpreter on all short words.

use alloc::boxed::Box;
use alloc::vec::Vec;
use alloc::{format, vec};

use base::{Budget, Letter, Word, short_words};
use fastrand::Rng;

use super::*;
use crate::testing::sample_nfa;
use crate::{Automaton, AutomatonBuilder, LetterSet, Realtime};

const A: Letter = 'a' as Letter;
const PIECE: usize = 2;

/// A machine with one station. Each letter has a round for each answer to a test of the second register.
struct Sample {
    test: Automaton,
    writes: Vec<[Text; 2]>,
    result: Text,
    is_backward: bool,
}

fn sample_text(random: &mut Rng, own: usize, keeps_only_a: Mapping) -> Text {
    let word = Part::Word(["b", "ca"][random.usize(..2)].into());
    let parts = [Part::Leaf(own), Part::Leaf(1 - own), word, Part::Leaf(PIECE)];
    let chances = [7, if own == 0 { 3 } else { 0 }, 2, 5];
    let mut text: Text =
        parts.into_iter().zip(chances).filter(|it| random.u8(..8) < it.1).map(|it| it.0).collect();
    match random.u8(..12) {
        0 => text.reverse(),
        1 if text.len() > 1 => {
            text = vec![text[0].clone(), Part::Apply(keeps_only_a, text[1..].into())]
        }
        _ => {}
    }
    text
}

fn value(text: &[Part], leaves: &[Vec<Letter>]) -> Vec<Letter> {
    let part = |part: &Part| match part {
        Part::Word(word) => word.to_vec(),
        Part::Leaf(leaf) => leaves[*leaf].clone(),
        Part::Apply(_, argument) => {
            value(argument, leaves).into_iter().filter(|&it| it == A).collect()
        }
    };
    text.iter().flat_map(part).collect()
}

impl Sample {
    fn new(random: &mut Rng, mapping: Mapping) -> Self {
        let is_backward = random.u8(..4) == 0;
        let turned = |text: Text| if is_backward { text.into_iter().rev().collect() } else { text };
        let writes =
            (0..4).map(|_| [0, 1].map(|own| turned(sample_text(random, own, mapping)))).collect();
        let result = turned((0..random.usize(1..=2)).map(Part::Leaf).collect());
        Self { test: sample_nfa(random, 2), writes, result, is_backward }
    }

    fn run(&self, word: &Word) -> Word {
        let (mut letters, mut registers) = (word.to_vec(), [Vec::new(), Vec::new()]);
        if self.is_backward {
            letters.reverse();
        }
        for letter in letters {
            let round =
                2 * usize::from(letter != A) + usize::from(self.test.accepts(&registers[1]));
            let leaves = [&registers[..], &[vec![letter]]].concat();
            registers = self.writes[round].each_ref().map(|text| value(text, &leaves));
        }
        value(&self.result, &registers).into()
    }

    fn machine(&self, store: &mut Store, budget: &Budget) -> (Streaming, Vec<Text>) {
        let all = Lang::EVERYTHING;
        let round = |from, to, reads, languages, writes| Round {
            from,
            to,
            reads,
            languages,
            unread: to.map_or(Lang::EMPTY, |_| all),
            writes,
            lines: Vec::new(),
        };
        let mut rounds = vec![
            round(1, None, Text::new(), vec![all; 2], Vec::new()),
            round(0, Some(1), Text::new(), Vec::new(), vec![Text::new(); 2]),
        ];
        let passes = store.language(&self.test, budget).unwrap();
        let tests = [store.complement(passes, budget).unwrap(), passes];
        let classes = [LetterSet::single(A), LetterSet::range(A + 1, A + 2)];
        for (index, writes) in
            self.writes.iter().enumerate().filter(|it| tests[it.0 % 2] != Lang::NOTHING)
        {
            let letter = store
                .passing(&classes[index / 2..][..1], &mut |_, _| Ok(LetterSet::all()), budget)
                .unwrap();
            rounds.push(round(
                1,
                Some(1),
                vec![Part::Leaf(PIECE)],
                vec![all, tests[index % 2], letter],
                writes.to_vec(),
            ));
        }
        let mut results = vec![Text::new(); rounds.len()];
        results[0].clone_from(&self.result);
        let stations = vec![Station::default(), Station { registers: 2, ..Station::default() }];
        (Streaming { stations, rounds, is_backward: self.is_backward }, results)
    }
}

#[test]
fn a_machine_its_transducer_and_its_pre_images_agree_with_a_plain_run() {
    let (budget, mut counts) = (Budget::default(), [0; 2]);
    let words = short_words(&[A, A + 1, A + 2], 4, &budget).unwrap();
    for seed in 0..600 {
        let (mut random, mut store) = (Rng::with_seed(seed), Store::new(&budget).unwrap());
        let mapping = store.mapping(Realtime::keeping(A, A, &budget).unwrap());
        let (sample, accepted) = (Sample::new(&mut random, mapping), sample_nfa(&mut random, 2));
        let (machine, results) = sample.machine(&mut store, &budget);
        let one_way = budget
            .attempt(100_000, || machine.one_way(&results, &mut store, &budget))
            .unwrap()
            .flatten();
        let inputs = budget
            .attempt(100_000, || machine.pre_image(&results, &accepted, &mut store, &budget))
            .unwrap()
            .flatten();
        for word in &words {
            let expected = sample.run(word);
            assert_eq!(
                machine.run(&results, word, &mut store, &budget),
                Ok(Some(expected.clone())),
                "{seed}"
            );
            if let Some(OneWay { transducer, .. }) = &one_way {
                let image = transducer.image(&Automaton::word(word), &budget).unwrap();
                assert_eq!(
                    image.minimal(&budget).unwrap().only_word().as_ref(),
                    Some(&expected),
                    "{seed} on {word}"
                );
            }
            assert!(
                inputs.as_ref().is_none_or(|it| it.accepts(word) == accepted.accepts(&expected)),
                "{seed} on {word}"
            );
        }
        counts =
            [counts[0] + usize::from(one_way.is_some()), counts[1] + usize::from(inputs.is_some())];
    }
    assert!((50..550).contains(&counts[0]) && counts[1] > 550, "{counts:?}");
}

#[test]
fn a_table_writes_each_word_in_few_moves_and_its_stand_ins_agree_with_it() {
    let (budget, classes) =
        (Budget::default(), vec![LetterSet::range(1, 3), LetterSet::range(0, 499)]);
    let numeral = |letters: &[Letter]| Word::from(&*format!("{:x}", 500 * letters[0] + letters[1]));
    let mut store = Store::new(&budget).unwrap();
    let table =
        store.table(classes, Box::new(move |letters, word| word.extend(numeral(letters).iter())));
    let transducer = store.machine(table, &budget).unwrap().to_transducer();
    assert!(transducer.size() < 250, "{}", transducer.size());

    // The numerals with an even number of digits from 3 to 7.
    let (mut builder, counted) =
        (AutomatonBuilder::default(), LetterSet::range('3'.into(), '7'.into()));
    builder.start_at(0);
    builder.accept_at(0);
    for state in [0, 1] {
        builder.add_transition(state, &counted, 1 - state);
        builder.add_transition(state, &counted.complement(), state);
    }
    let even = builder.build(&budget).unwrap();
    let inputs = transducer.as_seen_by(&even, &budget).unwrap().pre_image(&even, &budget).unwrap();
    let written = transducer.rough_image(&Automaton::universal(), &budget).unwrap();
    for letters in (1..=3).flat_map(|first| (0..500).map(move |second| [first, second])) {
        let expected = numeral(&letters);
        assert_eq!(inputs.accepts(&letters), even.accepts(&expected));
        assert!(written.accepts(&expected));
        assert_eq!(store.result(table, &letters[..].into(), &budget), Ok(Some(expected)));
    }
    assert!(!written.accepts(&Word::from("g")));
}
