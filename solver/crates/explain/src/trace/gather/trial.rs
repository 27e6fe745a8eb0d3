//! The evidence for a word of the reader's own: whether it meets one of a step's constraints.

use alloc::vec;

use base::Word;
use elimination::{Event, FactId};

use super::calls::Draft;
use super::sampler::Sampler;
use super::{Gatherer, Reader};
use crate::trace::event::Moment::{self, Search};
use crate::trace::{Ending, Evidence, Figure, Text, Trace};

impl Trace {
    /// Whether the automaton of one of a step's figures accepts a word, and what shows that.
    ///
    /// For a pre-image, the evidence has the function's result on the word too. It is `None` if the
    /// figure is no constraint of that step, or its automaton is too large.
    pub fn try_word(&self, step: usize, figure: &Figure, word: &Word) -> Option<(bool, Evidence)> {
        let teller = self.teller(step)?;
        let gatherer = Gatherer { teller, sampler: Sampler::new(self.alphabet.as_ref()) };
        let run = |subject: &Text, reader: Reader| {
            let tape = gatherer.sampler.tape(subject, word, &[reader]);
            let is_accepted = tape.readings.first()?.ending == Ending::Accepted;
            Some((is_accepted, Evidence::Examples(vec![tape])))
        };
        let mut facts = self.in_force(step);
        match &teller.entry.moment {
            Search(Event::PreImage { from, .. }) | Search(Event::Split { from, .. }) => {
                facts.push(*from)
            }
            Search(Event::Case { split, .. })
            | Search(Event::Backtrack { split, .. })
            | Search(Event::BackJump { split, .. }) => facts.push(teller.split(*split).1),
            Search(Event::Product { parts: more, .. })
            | Search(Event::Conflict { facts: more, .. })
            | Search(Event::Witness { facts: more, .. }) => facts.extend(more.iter()),
            Search(Event::Evaluate(evaluation)) => facts.extend(evaluation.facts.iter()),
            Moment::Aside(aside) => {
                let reader = aside.readers.iter().find(|it| it.picture == Some(figure.picture))?;
                return run(&aside.subject, reader.clone());
            }
            _ => {}
        }
        let fact = facts.into_iter().find(|&it| teller.figures(&[it])[0] == *figure)?;
        let (is_accepted, tape) = run(&teller.subject(fact), gatherer.reader(fact))?;
        Some((is_accepted, gatherer.through_the_function(fact, word).unwrap_or(tape)))
    }
}

impl Gatherer<'_> {
    /// If the fact is the pre-image under a function of one argument: the word over its result.
    fn through_the_function(&self, fact: FactId, word: &Word) -> Option<Evidence> {
        let Search(Event::PreImage { from, to, .. }) = &self.teller.entry.moment else {
            return None;
        };
        let variable = self.teller.variable(*from);
        let readers = self.by_argument(variable, &[fact]);
        if to[..] != [fact] || readers.len() != 1 {
            return None;
        }
        let (arguments, result_readers) = (vec![word.clone()], &[self.reader(*from)]);
        let call =
            self.complete(Draft { variable, arguments, readers: &readers, result_readers })?;
        self.evidence_of(variable, vec![call])
    }
}
