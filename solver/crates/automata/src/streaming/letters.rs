//! Functions and tests of a few letters, such as `code.toString(16)` and `(code & 0xFC00) === 0xDC00`.
//!
//! They are worked out for every letter, and then packed into ranges. The codes from `0x30` to `0x39` are written
//! `3` and then the letter itself, so one step of a transducer serves all ten.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use base::{Budget, Letter, Stop};

use super::Part;
use super::store::{Lang, Mapping, Store};
use crate::realtime::{Outgoing, Step, spelt};
use crate::{AutomatonBuilder, LetterSet, Output, Outputs, Realtime, State};

/// Adds the word for some letters to a list.
type Speller = dyn Fn(&[Letter], &mut Vec<Letter>);

/// Gives the last letters that pass a test after the others.
type Test<'t> = dyn FnMut(&mut Store, &[Letter]) -> Result<LetterSet, Stop> + 't;

/// The words with a letter from each class but the last, and from fewer, as a tree. Each has its parent.
fn prefixes(classes: &[LetterSet]) -> Vec<(Vec<Letter>, State)> {
    let (mut tree, mut next) = (vec![(Vec::new(), 0)], 0);
    while let Some((word, _)) = tree.get(next).cloned() {
        for letter in
            classes[..classes.len() - 1].get(word.len()).into_iter().flat_map(LetterSet::letters)
        {
            tree.push(([&word[..], &[letter]].concat(), next as State));
        }
        next += 1;
    }
    tree
}

/// Makes a step read one more letter, if it can then write this word.
fn widen(step: &mut Step, word: &[Letter]) -> bool {
    let letter = step.hi + 1;
    if step.lo == step.hi && word.len() == step.output.len() {
        let shifted = step.output.iter().zip(word).map(|(&item, &now)| match item {
            Output::Letter(then) if now == then + 1 => Output::Same(now as i32 - letter as i32),
            _ => item,
        });
        let shifted: Outputs = shifted.collect();
        if spelt(&shifted, letter).eq(word.iter().copied()) {
            step.output = shifted;
        }
    }
    let fits = spelt(&step.output, letter).eq(word.iter().copied());
    step.hi += Letter::from(fits);
    fits
}

fn tabulate(classes: &[LetterSet], spell: &Speller, budget: &Budget) -> Result<Realtime, Stop> {
    let (tree, last) = (prefixes(classes), &classes[classes.len() - 1]);
    let (mut rows, end) = (vec![Outgoing::default(); tree.len() + 1], tree.len() as State);
    rows[tree.len()].endings.push(Outputs::new());
    let (mut word, mut size) = (Vec::new(), 0);
    for (to, (mut letters, parent)) in (0..).zip(tree) {
        if let Some(&letter) = letters.last() {
            let step = Step { lo: letter, hi: letter, output: Outputs::new(), to };
            rows[parent as usize].steps.push(step);
        }
        if letters.len() + 1 < classes.len() {
            continue;
        }
        budget.spend(last.len() as usize / 2)?;
        let steps: &mut Vec<Step> = &mut rows[to as usize].steps;
        for letter in last.letters() {
            letters.push(letter);
            word.clear();
            spell(&letters, &mut word);
            letters.pop();
            if !steps.last_mut().is_some_and(|step| step.hi + 1 == letter && widen(step, &word)) {
                let output = word.iter().map(|&it| Output::Letter(it)).collect();
                steps.push(Step { lo: letter, hi: letter, output, to: end });
            }
        }
        size += steps.len();
        budget.fits(size, 256)?;
    }
    Ok(Realtime::of_rows(rows))
}

/// The letters of a range on which two outputs are the same word.
fn agreeing(a: &[Output], b: &[Output], (lo, hi): (Letter, Letter)) -> Option<(Letter, Letter)> {
    // Where one side writes a fixed letter and the other the letter read, there is just one candidate.
    let only = a.iter().zip(b).find_map(|pair| match pair {
        (&Output::Letter(it), &Output::Same(shift))
        | (&Output::Same(shift), &Output::Letter(it)) => Some(it.wrapping_add_signed(-shift)),
        _ => None,
    });
    let (lo, hi) = only.map_or((lo, hi), |letter| (lo.max(letter), hi.min(letter)));
    (lo <= hi && spelt(a, lo).eq(spelt(b, lo))).then_some((lo, hi))
}

impl Store {
    /// The function on the words that have one letter from each class.
    pub fn table(&mut self, classes: Vec<LetterSet>, spell: Box<Speller>) -> Mapping {
        self.plan(Box::new(move |budget| tabulate(&classes, &*spell, budget)))
    }

    /// The words that have one letter from each class, and pass a test.
    pub fn passing(
        &mut self,
        classes: &[LetterSet],
        test: &mut Test<'_>,
        budget: &Budget,
    ) -> Result<Lang, Stop> {
        let (tree, mut builder) = (prefixes(classes), AutomatonBuilder::default());
        let end = tree.len() as State;
        builder.start_at(0);
        builder.accept_at(end);
        for (state, (letters, parent)) in (0..).zip(tree) {
            builder.charge(1, budget)?;
            if let Some(&letter) = letters.last() {
                builder.add_transition(parent, &LetterSet::single(letter), state);
            }
            if letters.len() + 1 == classes.len() {
                let last = test(self, &letters)?.intersection(&classes[letters.len()]);
                builder.add_transition(state, &last, end);
            }
        }
        self.language(&builder.build_exact(Vec::new(), budget)?, budget)
    }

    /// The words on which two texts are equal. Their leaves are those listed, each with one letter of its class.
    pub fn agreement(
        &mut self,
        texts: [&[Part]; 2],
        (leaves, classes): (&[usize], &[LetterSet]),
        budget: &Budget,
    ) -> Result<Lang, Stop> {
        let mut test = |store: &mut Self, before: &[Letter]| {
            let mut ranges = Vec::new();
            let item = |leaf| {
                let index = leaves.iter().position(|&it| it == leaf);
                let letter = index.and_then(|index| before.get(index));
                letter.map_or(Output::Same(0), |&it| Output::Letter(it))
            };
            for &range in classes[before.len()].ranges() {
                for a in store.spellings(texts[0], &item, range, budget)? {
                    for b in store.spellings(texts[1], &item, (a.lo, a.hi), budget)? {
                        ranges.extend(agreeing(&a.output, &b.output, (b.lo, b.hi)));
                    }
                }
            }
            Ok(LetterSet::from_ranges(ranges))
        };
        self.passing(classes, &mut test, budget)
    }

    /// What a text is for each letter of a range, where `item` says what its leaves are.
    fn spellings(
        &mut self,
        text: &[Part],
        item: &dyn Fn(usize) -> Output,
        (lo, hi): (Letter, Letter),
        budget: &Budget,
    ) -> Result<Vec<Step>, Stop> {
        let whole = |output| vec![Step { lo, hi, output, to: 0 }];
        budget.spend(1)?;
        Ok(match text {
            [] => whole(Outputs::new()),
            [Part::Word(word)] => whole(word.iter().map(|&it| Output::Letter(it)).collect()),
            [Part::Leaf(leaf)] => whole(Outputs::from_slice(&[item(*leaf)])),
            [Part::Apply(mapping, argument)] => {
                let (machine, mut all) = (self.machine(*mapping, budget)?, Vec::new());
                for step in self.spellings(argument, item, (lo, hi), budget)? {
                    all.extend(machine.on_output(&step, budget)?);
                }
                all
            }
            [_, rest @ ..] => {
                let mut all = Vec::new();
                for head in self.spellings(&text[..1], item, (lo, hi), budget)? {
                    for tail in self.spellings(rest, item, (head.lo, head.hi), budget)? {
                        let output = head.output.iter().chain(&tail.output).copied().collect();
                        all.push(Step { output, ..tail });
                    }
                }
                all
            }
        })
    }
}
