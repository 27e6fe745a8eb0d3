//! One function on concrete words: its arguments and its result, lined up, with the runs on each.
//!
//! The evidence of a pre-image, of a split and of an assignment on the witness is made of such calls.

use alloc::vec::Vec;

use automata::Language;
use base::Word;
use elimination::{Event, FactId, VarId};
use terms::functions::{Anatomy, Counting, Results};

use super::alignment::Mechanism;
use super::examples::{MOST_READERS, languages};
use super::reader::Wanted;
use super::{Gatherer, Reader, unless_empty};
use crate::trace::event::Moment::Search;
use crate::trace::{Alignment, Call, Evidence, Tape, Total, Visit, fill};

/// A call whose result is still to be found.
pub(super) struct Draft<'a> {
    pub variable: VarId,
    pub arguments: Vec<Word>,
    /// For each argument, the automata to run on it.
    pub readers: &'a [Vec<Reader>],
    /// The automata to run on the result. If there is a choice, it is a word of the first.
    pub result_readers: &'a [Reader],
}

impl Gatherer<'_> {
    pub(super) fn mechanism(&self, variable: VarId, window_start: Option<usize>) -> Mechanism {
        match self.teller.path.definition(variable) {
            Some(it) => Mechanism::of(&it.function.traits, window_start, &self.sampler.budget()),
            None => Mechanism::Unknown,
        }
    }

    /// The wish for a value of this input that the first function to read it does not just copy.
    pub(super) fn touched_wish(&self, input: VarId) -> Option<Language> {
        let path = self.teller.path;
        let reads_it = |&it: &VarId| {
            path.definition(it).is_some_and(|it| it.arguments.first() == Some(&input))
        };
        self.mechanism(path.variables.ids().find(reads_it)?, None)
            .touched_inputs(&self.sampler.budget())
    }

    /// The call with these words, lined up but with no runs.
    pub(super) fn aligned(
        &self,
        variable: VarId,
        arguments: &[Word],
        result: Option<&Word>,
        mechanism: &Mechanism,
    ) -> Call {
        let path = self.teller.path;
        let names = path.definition(variable).map_or(&[][..], |it| &it.arguments);
        let tape = |(index, (&name, word)): (usize, (&VarId, &Word))| {
            // Each use of a variable is constrained on its own, so an example may give it two words.
            let differs = |(&other, value): (&VarId, &Word)| other == name && value != word;
            let template = match names.iter().zip(arguments).any(differs) {
                true if index == 0 => "first {}",
                true => "second {}",
                false => "{}",
            };
            Tape::new(fill(template, &[&path.label(name)]), word)
        };
        let tapes = names.iter().zip(arguments).enumerate().map(tape).collect();
        let output = result.map(|word| Tape::new(path.label(variable), word));
        let mut call = Call::new(path.assignment(variable), tapes, output);
        if let Some(result) = result {
            mechanism.align(&mut call, arguments, result, &self.sampler.budget());
        }
        call
    }

    /// Runs the function, and the automata on its arguments and its result.
    pub(super) fn complete(
        &self,
        Draft { variable, arguments, readers, result_readers }: Draft<'_>,
    ) -> Option<Call> {
        let function = &self.teller.path.definition(variable)?.function;
        let result = match function.code.evaluate(&arguments, &self.sampler.budget()).ok()? {
            Results::One(word) => Some(word),
            several => {
                let all = several.into_automaton();
                let wish = result_readers.first().map(|reader| reader.language.clone());
                if all.is_empty() { None } else { Some(self.sampler.word(&[all.into()], &[wish])?) }
            }
        };
        let is_window = matches!(function.traits.counting, Counting::Window { .. });
        let start =
            result.as_ref().filter(|_| is_window).and_then(|it| base::find(&arguments[0], it, 0));
        Some(self.with_runs(
            variable,
            &arguments,
            result.as_ref(),
            start,
            (readers, result_readers),
        ))
    }

    pub(super) fn with_runs(
        &self,
        variable: VarId,
        arguments: &[Word],
        result: Option<&Word>,
        window_start: Option<usize>,
        (readers, result_readers): (&[Vec<Reader>], &[Reader]),
    ) -> Call {
        let mut call =
            self.aligned(variable, arguments, result, &self.mechanism(variable, window_start));
        let read_all = |readers: &[Reader], word: &Word, wanted: Wanted<'_>| {
            readers
                .iter()
                .take(MOST_READERS)
                .filter_map(|it| self.sampler.read(it, word, wanted))
                .collect()
        };
        if let Some((tape, word)) = call.result.as_mut().zip(result) {
            tape.readings = read_all(result_readers, word, Wanted::default());
        }
        // Where the function has a choice, the run on its input must count for the result shown.
        let counted = call.result.iter().flat_map(|tape| tape.readings.first());
        let mut totals: Vec<Total> = counted.flat_map(|it| it.totals.clone()).collect();
        totals
            .extend(window_start.and_then(|start| self.teller.path.window_total(variable, start)));
        let is_unary = arguments.len() == 1;
        let wanted = Wanted { totals: if is_unary { &totals } else { &[] }, visits: &[] };
        for ((tape, word), readers) in call.arguments.iter_mut().zip(arguments).zip(readers) {
            tape.readings = read_all(readers, word, wanted);
        }
        if let (Some(word), [whole]) = (result, result_readers) {
            self.follow_parts(&mut call, word, whole, readers);
        }
        call
    }

    /// Makes the run on a concatenation the one that its parts' runs are pieces of.
    fn follow_parts(&self, call: &mut Call, word: &Word, whole: &Reader, parts: &[Vec<Reader>]) {
        let (Alignment::Joined(starts), Some(result)) = (&call.alignment, &mut call.result) else {
            return;
        };
        let Some(automaton) = self.sampler.automaton(&whole.language) else { return };
        let mut visits: Vec<Visit> = Vec::new();
        for ((start, tape), readers) in starts.iter().zip(&call.arguments).zip(parts) {
            let is_view = |it: &Reader| {
                it.language.as_built().is_some_and(|it| it.graph() == automaton.graph())
            };
            if let ([reading], true) = (&tape.readings[..], readers.iter().all(is_view)) {
                let shifted = |it: &Visit| Visit { position: start + it.position, ..it.clone() };
                visits.extend(reading.visits.iter().map(shifted));
            }
        }
        if !visits.is_empty() {
            let wanted = Wanted { visits: &visits, totals: &[] };
            result.readings = Vec::from_iter(self.sampler.read(whole, word, wanted));
        }
    }

    /// Words for the arguments of an assignment that their automata accept. A variable that stands twice
    /// gets one word if there is one.
    pub(super) fn arguments(
        &self,
        variable: VarId,
        readers: &[Vec<Reader>],
        wishes: &[Option<Language>],
    ) -> Option<Vec<Word>> {
        let names = &self.teller.path.definition(variable)?.arguments;
        let word = |(index, own): (usize, &Vec<Reader>)| {
            let uses = readers.iter().zip(names).filter(|(_, name)| **name == names[index]);
            let all: Vec<Language> = uses.flat_map(|(readers, _)| languages(readers)).collect();
            let wishes = if index == 0 { wishes } else { &[] };
            self.sampler.word(&all, wishes).or_else(|| self.sampler.word(&languages(own), wishes))
        };
        readers.iter().enumerate().map(word).collect()
    }

    /// For each argument of an assignment, those of the facts that constrain it.
    pub(super) fn by_argument(&self, variable: VarId, facts: &[FactId]) -> Vec<Vec<Reader>> {
        let names = self.teller.path.definition(variable).map_or(&[][..], |it| &it.arguments);
        let on = |&name: &VarId| {
            let own = facts.iter().filter(|&&fact| self.teller.variable(fact) == name);
            own.map(|&fact| self.reader(fact)).collect()
        };
        names.iter().map(on).collect()
    }

    pub(super) fn evidence_of(&self, variable: VarId, mut calls: Vec<Call>) -> Option<Evidence> {
        let path = self.teller.path;
        // Until the arithmetic has been solved, a window may stand anywhere.
        if path.window_total(variable, 0).is_some()
            && !matches!(self.teller.entry.moment, Search(Event::Evaluate(_)))
        {
            for call in &mut calls {
                let parts = [&path.label(variable), &call.arguments[0].label];
                call.assignment = fill("{}` := `a piece of {}", &parts);
            }
        }
        match self.teller.path.definition(variable)?.function.traits.anatomy {
            Anatomy::Concat(_) => unless_empty(calls, Evidence::Cuts),
            _ => unless_empty(calls, Evidence::Tapes),
        }
    }
}
