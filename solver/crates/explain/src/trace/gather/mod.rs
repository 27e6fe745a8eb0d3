//! Works out a step's evidence when the step is asked for.
//!
//! A trace keeps the automata and functions of the search, and that is enough to find example words
//! afterwards. All of it runs on a budget of its own. What would cost more is left out.

mod alignment;
mod calls;
mod conflict;
mod ending;
mod evaluation;
mod examples;
mod images;
mod model;
mod reader;
mod rounds;
mod sampler;
mod splits;
mod trial;

use alloc::vec::Vec;

use elimination::{Event, FactId};
use terms::Verdict;

pub(super) use self::ending::Quotation;
pub(super) use self::model::{failed, of_model};
pub(super) use self::reader::Reader;
use self::sampler::Sampler;
use super::Evidence;
use super::narrate::Teller;
use crate::trace::event::Moment::{self, Search};

/// Gathers the evidence of one step.
struct Gatherer<'a> {
    teller: Teller<'a>,
    sampler: Sampler,
}

impl Teller<'_> {
    /// The evidence that is worked out on request. It may be none.
    pub(super) fn gather(self) -> Vec<Evidence> {
        let gatherer =
            Gatherer { teller: self, sampler: Sampler::new(self.trace.alphabet.as_ref()) };
        let mut pieces: Vec<Evidence> = gatherer.evidence().into_iter().flatten().collect();
        if let (Search(Event::PreImage { from, .. }), Some(tapes)) =
            (&self.entry.moment, pieces.first())
        {
            pieces.extend(gatherer.rounds_of_pre_image(*from, tapes));
        }
        pieces
    }
}

impl Gatherer<'_> {
    fn evidence(&self) -> [Option<Evidence>; 2] {
        let teller = self.teller;
        match &teller.entry.moment {
            Moment::Start => [None, None],
            Moment::Loop(looped) => [self.tour(looped), None],
            Search(Event::Path { given, .. }) => {
                [self.examples(given).or_else(|| self.trial_run()), None]
            }
            Moment::Resume => [self.examples(&teller.trace.in_force(teller.index)), self.effort()],
            Search(Event::Image(fact)) => {
                [self.image(*fact).or_else(|| self.examples(&[*fact])), None]
            }
            Search(Event::Narrowed { part, .. }) => [self.examples(&[*part]), None],
            Search(Event::Product { parts, result }) => [self.product(parts, *result), None],
            Search(Event::PreImage { from, to, .. }) => {
                [self.pre_image(*from, to), self.never_written(*from, to)]
            }
            Search(Event::Split { from, cases, .. }) => [self.split(*from, cases), None],
            Search(Event::Case { split, name, to, .. }) => self.case(*split, name, to),
            Search(Event::Conflict { facts, is_remembered }) => {
                [self.conflict(facts, *is_remembered), None]
            }
            Search(Event::Backtrack { split, tried: 0, conflict }) => {
                let (_, from) = teller.split(*split);
                [self.misfit(from, conflict), Some(self.blame(None, conflict, &[]))]
            }
            Search(Event::Backtrack { split, tried, .. }) => [self.failures(*split, *tried), None],
            Search(Event::BackJump { split, conflict, .. }) => {
                [Some(self.jump(*split, conflict)), None]
            }
            Search(Event::Arithmetic { facts, .. }) => [self.counted_words(facts), None],
            Moment::Aside(aside) => {
                [self.parting_of(&aside.subject, aside.disjoint_readers(), &[]), None]
            }
            Search(Event::Witness { variable, value, facts }) => {
                [Some(self.witness(*variable, value, facts)), None]
            }
            Search(Event::Evaluate(evaluation)) => self.evaluation(evaluation),
            Moment::Verdict(Verdict::Sat(_)) => [None, None],
            Moment::Verdict(Verdict::Unsat(core)) => [Some(self.core(core)), None],
            Moment::Cut | Moment::Verdict(Verdict::Unknown(_)) => [self.effort(), None],
        }
    }

    fn reader(&self, fact: FactId) -> Reader {
        let fact = &self.teller.trace.facts[fact];
        Reader {
            name: super::Text::code(&fact.name),
            picture: Some(fact.picture),
            language: fact.language.clone(),
            counters: fact.counters.clone(),
        }
    }

    fn readers(&self, facts: &[FactId]) -> Vec<Reader> {
        facts.iter().map(|&fact| self.reader(fact)).collect()
    }
}

/// The evidence of a list, unless the list is empty.
fn unless_empty<T>(items: Vec<T>, evidence: fn(Vec<T>) -> Evidence) -> Option<Evidence> {
    (!items.is_empty()).then(|| evidence(items))
}
