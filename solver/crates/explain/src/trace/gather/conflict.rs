//! Why constraints fail: where their languages part, and what a failure rests on.

use alloc::format;
use alloc::vec;
use alloc::vec::Vec;

use automata::{Automaton, AutomatonBuilder, Edge, Language};
use base::Interner;
use elimination::{Event, FactId};

use super::examples::{MOST_READERS, languages};
use super::{Gatherer, Reader, unless_empty};
use crate::trace::event::Moment::{self, Search};
use crate::trace::names::MOST_LINES;
use crate::trace::{Blame, Citation, Ending, Evidence, Parting, Picture, Text, fill, list, quoted};

/// The most states of a product that is drawn.
const MOST_PAIRS: usize = 6;
/// The most constraints of a conflict set, and the most cases of a split, that are listed.
const MOST_CITED: usize = 12;
/// How many steps back a remembered conflict is looked for.
const MEMORY: usize = 5000;

impl Gatherer<'_> {
    pub(super) fn conflict(&self, facts: &[FactId], is_remembered: bool) -> Option<Evidence> {
        let teller = self.teller;
        let found = match facts {
            _ if is_remembered => return Some(self.blame(self.first_failure(facts), facts, &[])),
            [] => None,
            &[only] => self.emptiness(only),
            _ => {
                // The alphabet is shown as a party to the conflict only if it is one of two.
                let is_shown =
                    |&it: &FactId| facts.len() == 2 || !teller.trace.facts[it].is_alphabet;
                let (shown, alphabets): (Vec<FactId>, Vec<FactId>) =
                    facts.iter().partition(|it| is_shown(it));
                let alphabets = languages(&self.readers(&alphabets));
                self.parting_of(&teller.subject(facts[0]), &self.readers(&shown), &alphabets)
            }
        };
        found.or_else(|| Some(self.blame(None, facts, &[])))
    }

    /// Of automata that share no word within the alphabets: a word of all but the last, and a word of all but the first.
    pub(super) fn parting_of(
        &self,
        subject: &Text,
        readers: &[Reader],
        alphabets: &[Language],
    ) -> Option<Evidence> {
        let mut tapes = Vec::new();
        for refuser in [readers.len().checked_sub(1)?, 0] {
            let mut others = readers.to_vec();
            let refuser = others.remove(refuser);
            let required = [&languages(&others), alphabets].concat();
            let Some(word) = self.sampler.word(&required, &[]) else { continue };
            others.truncate(MOST_READERS - 1);
            others.push(refuser);
            tapes.push(self.sampler.tape(subject, &word, &others));
        }
        tapes.dedup();
        let product = match readers {
            [first, second] if alphabets.is_empty() => self.small_product(first, second),
            _ => None,
        };
        (!tapes.is_empty()).then_some(Evidence::Parting(Parting { tapes, product }))
    }

    /// The pairs of states that two automata can reach on one word, while each could still accept.
    fn small_product(&self, first: &Reader, second: &Reader) -> Option<Picture> {
        let plain = |it: &Reader| it.language.as_built().filter(|it| !it.is_counted()).cloned();
        let (first, second) = (plain(first)?, plain(second)?);
        let budget = self.sampler.budget();
        budget.spend(first.graph().size() + second.graph().size()).ok()?;
        let useful = [first.useful(), second.useful()];
        let is_useful = |a: u32, b: u32| useful[0][a as usize] && useful[1][b as usize];
        let mut pairs = Interner::default();
        let mut builder = AutomatonBuilder::default();
        for &a in first.starts().iter().take(MOST_PAIRS + 1) {
            for &b in second.starts().iter().filter(|&&b| is_useful(a, b)) {
                builder.start_at(pairs.intern((a, b)));
            }
        }
        let mut names = Vec::new();
        while let Some(&(a, b)) = pairs.values().get(names.len()) {
            if pairs.len() > MOST_PAIRS || first.starts().len() > MOST_PAIRS {
                return None;
            }
            for one in first.graph().edges(a) {
                budget.spend(second.graph().edges(b).len()).ok()?;
                for other in second.graph().edges(b).iter().filter(|it| is_useful(one.to, it.to)) {
                    let (lo, hi) = (one.lo.max(other.lo), one.hi.min(other.hi));
                    if lo <= hi {
                        let to = pairs.intern((one.to, other.to));
                        builder.add_edge(names.len() as u32, Edge::new(lo, hi, to));
                    }
                }
            }
            names.push(format!(
                "{}, {}",
                first.graph().state_name(a),
                second.graph().state_name(b)
            ));
        }
        let product = builder.build_exact(names, &budget).ok().filter(|it| it.state_count() > 0)?;
        let mut picture = self.teller.trace.draw_automaton(&product, &Default::default());
        picture.states.iter_mut().for_each(|state| state.is_useful = true);
        Some(picture)
    }

    /// Why one automaton accepts nothing. If it is a pre-image, that is down to the function.
    fn emptiness(&self, fact: FactId) -> Option<Evidence> {
        let origin = self.teller.trace.teller(self.teller.trace.facts[fact].step as usize)?;
        if let Search(Event::PreImage { from, to, .. }) = &origin.entry.moment
            && to.contains(&fact)
        {
            return self.never_written(*from, to).or_else(|| self.pre_image(*from, to));
        }
        let reader = self.reader(fact);
        let Some(automaton) = self.sampler.automaton(&reader.language) else {
            return self.examples(&[fact]);
        };
        let graph = automaton.graph();
        let everywhere: Vec<_> = graph.states().collect();
        let reached = automaton.between(automaton.starts(), &everywhere).useful();
        let names = |states: &mut dyn Iterator<Item = u32>| {
            let names = list(states.map(|state| Text::code(graph.state_name(state))));
            if names.0.is_empty() { Text::plain("no state") } else { names }
        };
        let reached = names(&mut graph.states().filter(|&state| reached[state as usize]));
        let accepting = names(&mut automaton.accepting().iter().copied());
        Some(Evidence::Conflict(vec![
            fill("The runs of {} reach {}", &[&reader.name, &reached]),
            fill("It accepts in {}", &[&accepting]),
        ]))
    }

    /// Where a pre-image is empty: a word of the old automaton, and the letter from which it is no
    /// longer anything that the function can write.
    pub(super) fn never_written(&self, from: FactId, to: &[FactId]) -> Option<Evidence> {
        let &[to] = to else { return None };
        self.teller.trace.facts[to].language.as_built().filter(|it| it.is_empty())?;
        let definition = self.teller.path.definition(self.teller.variable(from))?;
        let results =
            definition.function.code.image(&[Automaton::universal()], &self.sampler.budget());
        let old = self.reader(from);
        let range = Reader {
            name: fill("the range of {}", &[&Text::code(definition.function.code.name())]),
            picture: None,
            language: results.ok()??.into(),
            counters: Default::default(),
        };
        let word = self.sampler.word(core::slice::from_ref(&old.language), &[])?;
        let mut tape = self.sampler.tape(&self.teller.subject(from), &word, &[old, range]);
        // An image may have words that the function never writes, and then it shows nothing.
        let last = tape.readings.get_mut(1).filter(|it| it.ending != Ending::Accepted)?;
        last.visits.clear();
        Some(Evidence::Parting(Parting { tapes: [tape].into(), product: None }))
    }

    /// A constraint, with a word of it and the step that made it.
    fn cite(&self, id: FactId) -> Citation {
        let fact = &self.teller.trace.facts[id];
        let word = self.sampler.word(core::slice::from_ref(&fact.language), &[]);
        let note = word.map(|word| fill("such as {}", &[&quoted(&word)])).unwrap_or_default();
        Citation {
            text: self.teller.trace.caption(self.teller.path, id),
            note,
            source: fact.given.as_ref().and_then(|given| given.source),
            line: None,
            step: (!fact.is_alphabet).then_some(fact.step),
        }
    }

    pub(super) fn blame(
        &self,
        failure: Option<usize>,
        culprits: &[FactId],
        cleared: &[FactId],
    ) -> Evidence {
        let cite_all = |facts: &[FactId]| {
            let mut cited: Vec<Citation> =
                facts.iter().take(MOST_CITED).map(|&it| self.cite(it)).collect();
            cited.extend(more(facts.len() - cited.len(), "more"));
            cited
        };
        let failure = failure.map(|step| Citation {
            text: self.how_it_failed(step),
            step: Some(step as u32),
            ..Citation::default()
        });
        Evidence::Blame(Blame { failure, culprits: cite_all(culprits), cleared: cite_all(cleared) })
    }

    /// The conflict set, beside what the split's last case added.
    pub(super) fn jump(&self, split: u32, conflict: &[FactId]) -> Evidence {
        let failure = self.step_before(self.teller.index);
        let case = failure.and_then(|failure| self.case_of(split, failure));
        let added = match case.map(|case| &self.teller.trace.entries[case].moment) {
            Some(Search(Event::Case { to, .. })) => &to[..],
            _ => &[],
        };
        self.blame(failure, conflict, added)
    }

    /// Each case of a split, with the step at which it failed.
    pub(super) fn failures(&self, split: u32, tried: u32) -> Option<Evidence> {
        let mut cited = Vec::new();
        let mut after = self.teller.index;
        while cited.len() < MOST_LINES
            && let Some(failure) = self.step_before(after)
            && let Some(case) = self.case_of(split, failure)
        {
            cited.push(Citation {
                text: self.teller.trace.outline(case)?.title,
                note: self.how_it_failed(failure),
                step: Some(failure as u32),
                ..Citation::default()
            });
            after = case;
        }
        cited.extend(more((tried as usize).saturating_sub(cited.len()), "earlier cases"));
        cited.reverse();
        unless_empty(cited, Evidence::Failures)
    }

    /// The step that the same search took before this one, though others may have come between.
    fn step_before(&self, step: usize) -> Option<usize> {
        let entries = &self.teller.trace.entries;
        let steps =
            core::iter::successors(entries[step].follows, |&it| entries[it as usize].follows);
        steps.map(|it| it as usize).find(|&it| !matches!(entries[it].moment, Moment::Resume))
    }

    /// The case of a split that a step belongs to.
    fn case_of(&self, split: u32, step: usize) -> Option<usize> {
        let entries = &self.teller.trace.entries;
        let history =
            core::iter::successors(Some(step as u32), |&it| entries[it as usize].previous);
        let mut since_split = history.take_while(|&it| it > split).map(|it| it as usize);
        since_split
            .find(|&it| matches!(entries[it].moment, Search(Event::Case { split: of, .. }) if of == split))
    }

    fn how_it_failed(&self, step: usize) -> Text {
        let Some(teller) = self.teller.trace.teller(step) else { return Text::default() };
        match &teller.entry.moment {
            Search(Event::Conflict { facts, is_remembered: true }) => {
                fill("{} failed before", &[&teller.facts(facts)])
            }
            Search(Event::Conflict { facts, .. }) => {
                fill("no word satisfies {}", &[&teller.facts(facts)])
            }
            Search(Event::Backtrack { split, .. }) => {
                fill("no case of {} is left", &[&teller.fact(teller.split(*split).1)])
            }
            Search(Event::BackJump { conflict, .. }) if !conflict.is_empty() => {
                fill("a conflict on {}", &[&teller.facts(conflict)])
            }
            _ => Text::plain("the numbers conflict"),
        }
    }

    /// The step at which the constraints of a remembered conflict were the conflict set of a split.
    fn first_failure(&self, facts: &[FactId]) -> Option<usize> {
        let trace = self.teller.trace;
        let is_among = |other: &FactId| {
            facts.iter().any(|&it| trace.facts[it].picture == trace.facts[*other].picture)
        };
        let earlier = core::iter::successors(Some(self.teller.index), |&it| self.step_before(it));
        earlier.skip(1).take(MEMORY).find(|&step| match &trace.entries[step].moment {
            Search(Event::Backtrack { conflict, .. }) => {
                conflict.len() == facts.len() && conflict.iter().all(is_among)
            }
            _ => false,
        })
    }
}

/// A line that says how many others are left out.
pub(super) fn more(count: usize, what: &str) -> Option<Citation> {
    (count > 0)
        .then(|| Citation { text: Text::plain(format!("{count} {what}")), ..Citation::default() })
}
