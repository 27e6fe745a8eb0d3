//! Finds a run of an automaton on a word.
//!
//! The search is breadth first, over a state together with the number of letters read. It keeps to
//! the states that can still accept, so a run stops at the first letter that dooms the word.

use alloc::vec;
use alloc::vec::Vec;

use automata::{Automaton, Language, State, Weight};
use base::{Budget, Interner, Letter, Stop, Word};

use super::sampler::Sampler;
use crate::trace::counters::CounterNames;
use crate::trace::evidence::MOST_LETTERS;
use crate::trace::{Ending, PictureId, Reading, Tape, Text, Total, Visit};

/// An automaton as a reader knows it.
#[derive(Clone)]
pub(in crate::trace) struct Reader {
    pub name: Text,
    pub picture: Option<PictureId>,
    pub language: Language,
    pub counters: CounterNames,
}

/// Which run is wanted, where a word has several.
#[derive(Clone, Copy, Default)]
pub(super) struct Wanted<'a> {
    /// It must be in these states at these positions.
    pub visits: &'a [Visit],
    /// It must add just these amounts.
    pub totals: &'a [Total],
}

/// Where a machine is: its state, its place in the input, and what else it must keep track of.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Configuration {
    pub state: State,
    pub position: u32,
    pub tallies: Vec<u64>,
}

/// The configurations that a breadth-first search has met, each with the way to it.
#[derive(Default)]
pub(super) struct Explored {
    pub configurations: Interner<Configuration>,
    /// For each, the one before it, and the number that the caller gave the move between them.
    sources: Vec<Option<(usize, u32)>>,
}

impl Explored {
    pub fn reach(&mut self, configuration: Configuration, source: Option<(usize, u32)>) {
        if self.configurations.insert(configuration).1 {
            self.sources.push(source);
        }
    }

    pub fn get(&self, index: usize) -> Option<Configuration> {
        self.configurations.values().get(index).cloned()
    }

    /// The configurations from a start to this one, each with the move that leads on from it.
    pub fn way_to(&self, end: usize) -> Vec<(&Configuration, Option<u32>)> {
        let all = self.configurations.values();
        let mut way = vec![(&all[end], None)];
        let mut at = end;
        while let Some((before, step)) = self.sources[at] {
            way.push((&all[before], Some(step)));
            at = before;
        }
        way.reverse();
        way
    }

    /// The moves on that way, each as the state that it leaves and its number.
    pub fn moves_to(&self, end: usize) -> impl Iterator<Item = (State, usize)> {
        self.way_to(end).into_iter().filter_map(|(at, number)| Some((at.state, number? as usize)))
    }
}

impl Sampler {
    /// A word with what each of the automata does with it.
    pub(super) fn tape(&self, label: &Text, word: &Word, readers: &[Reader]) -> Tape {
        let readings = readers.iter().filter_map(|it| self.read(it, word, Wanted::default()));
        Tape { readings: readings.collect(), ..Tape::new(label.clone(), word) }
    }

    /// The wanted run. If an accepted word has no such run, it gets any other, with no totals.
    pub(super) fn read(
        &self,
        reader: &Reader,
        word: &[Letter],
        wanted: Wanted<'_>,
    ) -> Option<Reading> {
        let automaton = self.automaton(&reader.language);
        let run = |wanted| reader.run(automaton.as_ref()?, word, wanted, &self.budget()).ok();
        let is_free = wanted.visits.is_empty() && wanted.totals.is_empty();
        let found = match run(wanted) {
            Some(reading) if reading.ending != Ending::Accepted && !is_free => {
                run(Wanted::default()).map(|reading| Reading { totals: Vec::new(), ..reading })
            }
            found => found,
        };
        found.or_else(|| {
            let is_accepted = reader.language.accepts(word, &self.budget()).ok()?;
            Some(reader.without_run(if is_accepted { Ending::Accepted } else { Ending::Rejected }))
        })
    }
}

impl Reader {
    fn without_run(&self, ending: Ending) -> Reading {
        let (automaton, picture) = (self.name.clone(), self.picture);
        Reading { automaton, picture, visits: Vec::new(), ending, totals: Vec::new() }
    }

    pub(super) fn run(
        &self,
        automaton: &Automaton,
        word: &[Letter],
        wanted: Wanted<'_>,
        budget: &Budget,
    ) -> Result<Reading, Stop> {
        let graph = automaton.graph();
        budget.spend(graph.size() / 8)?;
        let useful = automaton.useful();
        let is_allowed = |it: &Configuration| {
            let fits = |visit: &Visit| visit.position != it.position || visit.state == it.state;
            let within = it.tallies.iter().zip(wanted.totals).all(|(&n, total)| n <= total.amount);
            useful[it.state as usize] && within && wanted.visits.iter().all(fits)
        };
        let mut explored = Explored::default();
        for &state in automaton.starts() {
            let start = Configuration { state, position: 0, tallies: vec![0; wanted.totals.len()] };
            if is_allowed(&start) {
                explored.reach(start, None);
            }
        }
        let (mut index, mut furthest) = (0, None::<(u32, usize)>);
        let mut ending = None;
        while let Some(here) = explored.get(index) {
            if furthest.is_none_or(|(position, _)| position < here.position) {
                furthest = Some((here.position, index));
            }
            let letter = word.get(here.position as usize);
            let has_totals = here.tallies.iter().eq(wanted.totals.iter().map(|it| &it.amount));
            if letter.is_none() && automaton.is_accepting(here.state) && has_totals {
                (ending, furthest) = (Some(Ending::Accepted), Some((here.position, index)));
                break;
            }
            budget.spend(4 + graph.edges(here.state).len() + wanted.visits.len() / 8)?;
            for edge in graph.edges(here.state) {
                if !edge.is_silent() && !letter.is_some_and(|&letter| edge.reads(letter)) {
                    continue;
                }
                let position = here.position + u32::from(!edge.is_silent());
                let mut next = Configuration { state: edge.to, position, ..here.clone() };
                for (tally, total) in next.tallies.iter_mut().zip(wanted.totals) {
                    let weight = &graph.weights()[edge.weight as usize];
                    *tally += self.counters.amount(weight, &total.counter);
                }
                if is_allowed(&next) {
                    explored.reach(next, Some((index, edge.weight)));
                }
            }
            index += 1;
        }
        let Some((position, end)) = furthest else { return Ok(self.without_run(Ending::Rejected)) };
        let mut reading =
            self.without_run(ending.unwrap_or(match position as usize == word.len() {
                true => Ending::EndsTooSoon,
                false => Ending::RefusesLetter(position),
            }));
        // A counter that the run does not add to is shown as 0.
        let mut sum = Weight(graph.counters().into_iter().map(|counter| (counter, 0)).collect());
        for (&Configuration { state, position, .. }, weight) in explored.way_to(end) {
            if position as usize <= MOST_LETTERS {
                reading.visits.push(Visit { position, state, name: graph.state_name(state) });
            }
            if let Some(weight) = weight.filter(|_| automaton.is_counted()) {
                sum = sum.plus(&graph.weights()[weight as usize]);
            }
        }
        if ending.is_some() {
            reading.totals = self.counters.totals(&sum);
        }
        Ok(reading)
    }
}
