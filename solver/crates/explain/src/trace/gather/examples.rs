//! Example words for constraints, products, counters and witnesses.

use alloc::vec::Vec;

use automata::{Language, product};
use base::Word;
use elimination::{Arithmetic, Event, FactId, VarId};

use super::{Gatherer, Reader, unless_empty};
use crate::trace::counters::CounterNames;
use crate::trace::event::Moment::Search;
use crate::trace::{Evidence, Flow, Tape, Text};

/// The most constraints that get examples, and the most automata that one word is run on.
const MOST_CONSTRAINTS: usize = 8;
pub(super) const MOST_READERS: usize = 4;

pub(super) fn languages(readers: &[Reader]) -> Vec<Language> {
    readers.iter().map(|reader| reader.language.clone()).collect()
}

impl Gatherer<'_> {
    /// For each constraint, a word that it accepts and one that it rejects.
    pub(super) fn examples(&self, facts: &[FactId]) -> Option<Evidence> {
        let telling = self.teller.telling(facts);
        let mut tapes = Vec::new();
        for &fact in if telling.is_empty() { facts } else { &telling }.iter().take(MOST_CONSTRAINTS)
        {
            let reader = [self.reader(fact)];
            let language = &reader[0].language;
            // One letter does not show what a counter does.
            let is_counted = language.is_counted().then(|| super::sampler::at_least(2));
            let accepted = self.sampler.word(&languages(&reader), &[is_counted.flatten()]);
            let rejected = self.sampler.outsider(language, accepted.as_ref());
            for word in [accepted, rejected].iter().flatten() {
                tapes.push(self.sampler.tape(&self.teller.subject(fact), word, &reader));
            }
        }
        unless_empty(tapes, Evidence::Examples)
    }

    /// A word of the product, and a word of its first part that the product rejects.
    pub(super) fn product(&self, parts: &[FactId], result: FactId) -> Option<Evidence> {
        let telling = self.teller.telling(parts);
        let mut readers = self.readers(&telling[..telling.len().min(MOST_READERS - 1)]);
        let product = self.reader(result);
        let accepted = self.sampler.word(core::slice::from_ref(&product.language), &[]);
        let wishes: Vec<_> = languages(&readers).into_iter().map(Some).collect();
        let outside = self.sampler.complement(&product.language);
        let rejected = outside.and_then(|outside| self.sampler.word(&[outside], &wishes));
        readers.push(product);
        let tape = |word| self.sampler.tape(&self.teller.subject(result), word, &readers);
        unless_empty([accepted, rejected].iter().flatten().map(tape).collect(), Evidence::Examples)
    }

    /// At a conflict of numbers, short words of each input with what they add to the counters.
    pub(super) fn counted_words(&self, facts: &[FactId]) -> Option<Evidence> {
        let Search(Event::Arithmetic { outcome: Arithmetic::Conflicts { .. }, .. }) =
            self.teller.entry.moment
        else {
            return None;
        };
        let mut facts = facts.to_vec();
        facts.sort_by_key(|&fact| self.teller.variable(fact));
        let same_input =
            |&a: &FactId, &b: &FactId| self.teller.variable(a) == self.teller.variable(b);
        let mut tapes = Vec::new();
        for facts in facts.chunk_by(same_input).take(MOST_READERS) {
            let readers = self.readers(facts);
            let Ok(all) = product(languages(&readers), &self.sampler.budget()) else { continue };
            let names: Vec<Text> = readers.iter().map(|reader| reader.name.clone()).collect();
            let counted = readers.iter().rfind(|reader| reader.language.is_counted());
            let together = [Reader {
                name: if names.len() <= 3 {
                    Text::joined_code(&names, " ∩ ")
                } else {
                    Text::plain("the product")
                },
                picture: None,
                language: all.into(),
                counters: counted.map_or_else(CounterNames::default, |it| it.counters.clone()),
            }];
            let mut least = 0;
            for _ in 0..2 {
                let longer = super::sampler::at_least(least).filter(|_| least < 64);
                let required: Vec<_> = languages(&together).into_iter().chain(longer).collect();
                let touched = self.touched_wish(self.teller.variable(facts[0]));
                let Some(word) = self.sampler.word(&required, &[touched]) else { break };
                if word.len() < least as usize {
                    break;
                }
                least = word.len() as u32 + 1;
                let mut tape = self.sampler.tape(&self.teller.subject(facts[0]), &word, &together);
                // The product is not drawn, so its states would mean nothing to a reader.
                tape.readings.iter_mut().for_each(|reading| reading.visits.clear());
                tapes.push(tape);
            }
        }
        unless_empty(tapes, Evidence::Examples)
    }

    /// An input's value, with its runs on the constraints that are left.
    pub(super) fn witness(&self, variable: VarId, value: &Word, facts: &[FactId]) -> Evidence {
        let telling = self.teller.telling(facts);
        let newest = &telling[telling.len().saturating_sub(MOST_READERS)..];
        let tape: Tape =
            self.sampler.tape(&self.teller.path.label(variable), value, &self.readers(newest));
        match tape.readings.is_empty() {
            true => Evidence::Flow(Flow { tapes: [tape].into(), left_out: 0 }),
            false => Evidence::Examples([tape].into()),
        }
    }
}
