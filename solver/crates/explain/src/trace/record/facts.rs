//! Takes in the regular constraints that steps speak of, and has them named.

use alloc::format;
use alloc::string::String;

use automata::{Automaton, Language, LetterSet};
use elimination::{Event, FactId, NewFact, VarId};
use terms::functions::Construction;

use super::Recorder;
use crate::trace::counters::CounterNames;
use crate::trace::event::Moment::{self, Search};
use crate::trace::event::{Fact, Statement};
use crate::trace::gather::Reader;
use crate::trace::naming::Origin;
use crate::trace::{PictureId, Text, Trace, fill, show_letters};

impl Recorder<'_> {
    /// Takes in a constraint, for the next event to refer to.
    pub(super) fn fact(
        &mut self,
        NewFact { variable, language, given, shares }: NewFact<'_>,
    ) -> FactId {
        let given = given.and_then(|index| self.shown_path().written.get(index)).cloned();
        let mut fact = Fact { variable, given, ..self.nameless(language) };
        if language.is_counted() {
            fact.counters = CounterNames {
                own: self.shown_path().counter_names.clone(),
                shares: shares.into(),
            };
        }
        self.trace.facts.push(fact)
    }

    fn nameless(&self, language: &Language) -> Fact {
        let name = self.alphabet_name(language);
        Fact {
            variable: VarId::default(),
            language: language.clone(),
            counters: CounterNames::default(),
            step: self.trace.len() as u32,
            is_alphabet: name.is_some(),
            name: name.unwrap_or_default(),
            family: None,
            picture: PictureId(0),
            given: None,
        }
    }

    /// Names a language of the program, for a step that belongs to no path.
    pub(in crate::trace) fn reader(&mut self, label: &str, language: &Language) -> Reader {
        let mut fact = self.nameless(language);
        self.naming.name(&mut fact, label, Origin::Given, &mut self.trace.drawings);
        let Fact { name, picture, language, counters, .. } = fact;
        Reader { name: Text::code(name), picture: Some(picture), language, counters }
    }

    /// The name of a language that says no more than which letters the inputs use. That is `Σ*`,
    /// unless computed strings have other letters too.
    fn alphabet_name(&self, language: &Language) -> Option<String> {
        let is_plain = |a: &&Automaton| a.state_count() == 1 && !a.is_empty() && !a.is_counted();
        let edges = language.as_built().filter(is_plain)?.graph().edges(0);
        let letters = LetterSet::from_ranges(edges.iter().map(|edge| (edge.lo, edge.hi)));
        let Trace { alphabet, sigma, .. } = &self.trace;
        match Some(&letters) == alphabet.as_ref() {
            true if alphabet != sigma => Some(format!("/{}*/", show_letters(&letters))),
            is_alphabet => (is_alphabet || letters.is_all()).then(|| "Σ*".into()),
        }
    }

    /// Names the constraints that an event brings in.
    pub(super) fn name_facts(&mut self, event: &Moment) {
        let (from, to, construction) = match event {
            Search(Event::Path { given, .. }) => {
                given.iter().for_each(|&fact| self.name_given(fact));
                return;
            }
            Search(
                Event::Image(fact)
                | Event::Product { result: fact, .. }
                | Event::Narrowed { part: fact, .. },
            ) => {
                return self.name(*fact, Origin::Built);
            }
            Search(Event::PreImage { from, to, construction }) => (*from, to, construction.clone()),
            Search(Event::Case { split, to, .. }) => {
                match &self.trace.entries[*split as usize].moment {
                    Search(Event::Split { from, construction, .. }) => {
                        (*from, to, construction.clone())
                    }
                    _ => unreachable!("cases follow a split"),
                }
            }
            _ => return,
        };
        let parent = self.trace.facts[from].clone();
        for (index, &fact) in to.iter().enumerate() {
            let is_built = match construction {
                Construction::Cayley { .. } => index == 0,
                Construction::Through(_) | Construction::Reverse | Construction::Window => true,
                Construction::Strip
                | Construction::Split { .. }
                | Construction::Other
                | Construction::Loose => false,
            };
            self.name(fact, if is_built { Origin::Built } else { Origin::MovedMarks(&parent) });
        }
    }

    fn name_given(&mut self, id: FactId) {
        self.name(id, Origin::Given);
        let fact = &mut self.trace.facts[id];
        let counters = fact.language.as_built().map(|automaton| automaton.graph().counters());
        if let Some(&[counter]) = counters.as_deref() {
            let text = fill("counts {}", &[&Text::code(fact.counters.name(counter))]);
            fact.given = Some(Statement { text, source: None });
        }
    }

    fn name(&mut self, id: FactId, origin: Origin<'_>) {
        let label = self.shown_path().variables[self.trace.facts[id].variable].label.clone();
        self.naming.name(&mut self.trace.facts[id], &label, origin, &mut self.trace.drawings);
    }
}
