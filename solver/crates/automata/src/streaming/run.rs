//! Runs a machine on one word, round by round, with words in its registers.

use alloc::vec;
use alloc::vec::Vec;

use base::{Budget, Letter, Stop, Word};

use super::store::{Lang, Store};
use super::{Part, Round, Streaming, Text};

/// What is taken off the input, and what is left unread.
type Taken<'w, T> = (T, &'w [Letter]);

/// One run.
struct Runner<'a> {
    store: &'a mut Store,
    is_backward: bool,
    budget: &'a Budget,
}

impl Streaming {
    /// The result on a word. `results` has a text for each round, of which those of the last rounds count.
    pub fn run(
        &self,
        results: &[Text],
        input: &[Letter],
        store: &mut Store,
        budget: &Budget,
    ) -> Result<Option<Word>, Stop> {
        let mut runner = Runner { store, is_backward: self.is_backward, budget };
        let (mut station, mut registers, mut unread) = (0, Vec::new(), input);
        'rounds: loop {
            for (round, result) in self.rounds.iter().zip(results).filter(|it| it.0.from == station)
            {
                let Some((leaves, rest)) = runner.take(round, &registers, unread)? else {
                    continue;
                };
                let Some(next) = round.to else { return runner.value(result, &leaves) };
                let written: Result<Option<Vec<Word>>, Stop> =
                    round.writes.iter().map(|text| runner.value(text, &leaves)).collect();
                let Some(written) = written? else { return Ok(None) };
                (station, registers, unread) = (next, written, rest);
                continue 'rounds;
            }
            return Ok(None);
        }
    }
}

impl Runner<'_> {
    /// The leaves of a round and what it leaves unread, if it applies.
    fn take<'w>(
        &mut self,
        round: &Round,
        registers: &[Word],
        unread: &'w [Letter],
    ) -> Result<Option<Taken<'w, Vec<Word>>>, Stop> {
        self.budget.spend(1)?;
        for (register, &language) in registers.iter().zip(&round.languages) {
            if !self.has(language, register)? {
                return Ok(None);
            }
        }
        let mut parts = round.reads.clone();
        if self.is_backward {
            parts.reverse();
        }
        // Each entry is the first few parts, as the words that they may be, and what is left after them.
        let mut pending = vec![(Vec::<&[Letter]>::new(), unread)];
        while let Some((taken, rest)) = pending.pop() {
            let Some(part) = parts.get(taken.len()) else {
                if !self.has(round.unread, rest)? {
                    continue;
                }
                let mut leaves = registers.to_vec();
                leaves.resize(round.languages.len(), Word::default());
                for (part, word) in parts.iter().zip(taken) {
                    if let Part::Leaf(leaf) = part {
                        leaves[*leaf] = word.into();
                    }
                }
                return Ok(Some((leaves, rest)));
            };
            for (piece, rest) in self.pieces(part, round, rest)? {
                pending.push(([&taken[..], &[piece]].concat(), rest));
            }
        }
        Ok(None)
    }

    /// The ways to take a part off the unread input.
    fn pieces<'w>(
        &mut self,
        part: &Part,
        round: &Round,
        unread: &'w [Letter],
    ) -> Result<Vec<Taken<'w, &'w [Letter]>>, Stop> {
        let cut = |length: usize| match self.is_backward {
            true => (&unread[unread.len() - length..], &unread[..unread.len() - length]),
            false => unread.split_at(length),
        };
        let language = match part {
            Part::Leaf(leaf) => self.store.automaton(round.languages[*leaf]),
            Part::Word(word) if word.len() <= unread.len() && cut(word.len()).0 == &word[..] => {
                return Ok(vec![cut(word.len())]);
            }
            _ => return Ok(Vec::new()),
        };
        let (mut states, goals) = match self.is_backward {
            true => (language.accepting().to_vec(), language.starts()),
            false => (language.starts().to_vec(), language.accepting()),
        };
        let mut ways = Vec::new();
        for length in 0..=unread.len() {
            self.budget.spend(1)?;
            ways.extend(states.iter().any(|state| goals.contains(state)).then(|| cut(length)));
            if length == unread.len() || states.is_empty() {
                break;
            }
            states = match self.is_backward {
                true => language.before(&states, &cut(length + 1).0[..1]),
                false => language.after(&states, &unread[length..=length]),
            };
        }
        Ok(ways)
    }

    fn has(&self, language: Lang, word: &[Letter]) -> Result<bool, Stop> {
        let automaton = self.store.automaton(language);
        Ok(language == Lang::EVERYTHING || automaton.accepts_within(word, self.budget)?)
    }

    fn value(&mut self, text: &[Part], leaves: &[Word]) -> Result<Option<Word>, Stop> {
        let mut words = Vec::new();
        for part in text {
            let word = match part {
                Part::Word(word) => Some(word.clone()),
                Part::Leaf(leaf) => Some(leaves[*leaf].clone()),
                Part::Apply(mapping, argument) => match self.value(argument, leaves)? {
                    Some(word) => self.store.result(*mapping, &word, self.budget)?,
                    None => None,
                },
            };
            let Some(word) = word else { return Ok(None) };
            self.budget.spend(1 + word.len() / 32)?;
            words.push(word);
        }
        Word::concat(words.iter(), self.budget).map(Some)
    }
}
