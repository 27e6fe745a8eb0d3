//! Examples for pre-images, splits and their cases, and the evaluation of a witness.
//!
//! An example of a pre-image is an input that the new automaton accepts, with an output that the old
//! one accepts. The best input is one that the old automaton would itself reject, since there the
//! function makes the difference.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::alignment::Mechanism;
use super::examples::{MOST_READERS, languages};
use super::reader::Wanted;
use super::sampler::at_least;
use super::{Gatherer, Reader, unless_empty};
use crate::automata::{Automaton, Language};
use crate::functions::{Anatomy, CaseName, Counting, Known, Results};
use crate::ids::VarId;
use crate::trace::cayley::node_name;
use crate::trace::event::{Evaluation, Event, FactId};
use crate::trace::narrate::Teller;
use crate::trace::{Alignment, Call, Evidence, Flow, NodeRelation, Tape, Text, Total, Visit, fill};
use crate::word::Word;

/// The most cases of a split that get an example at the split itself.
const MOST_CASES: usize = 4;
/// The most pairs of a relation, and the most states of its matrix.
const MOST_PAIRS: usize = 36;
const MOST_MATRIX_STATES: usize = 6;
/// How many steps back the flow of a witness is followed.
const FLOW_STEPS: usize = 12;

/// A call whose result is still to be found.
struct Draft<'a> {
    variable: VarId,
    arguments: Vec<Word>,
    /// For each argument, the automata to run on it.
    readers: &'a [Vec<Reader>],
    /// The automata to run on the result. If there is a choice, it is a word of the first.
    result_readers: &'a [Reader],
}

impl Gatherer<'_> {
    fn mechanism(&self, variable: VarId, window_start: Option<usize>) -> Mechanism {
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
    fn aligned(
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
    fn complete(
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
        let start = result
            .as_ref()
            .filter(|_| is_window)
            .and_then(|it| crate::word::find(&arguments[0], it, 0));
        Some(self.with_runs(
            variable,
            &arguments,
            result.as_ref(),
            start,
            (readers, result_readers),
        ))
    }

    fn with_runs(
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
    fn arguments(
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
    fn by_argument(&self, variable: VarId, facts: &[FactId]) -> Vec<Vec<Reader>> {
        let names = self.teller.path.definition(variable).map_or(&[][..], |it| &it.arguments);
        let on = |&name: &VarId| {
            let own = facts.iter().filter(|&&fact| self.teller.variable(fact) == name);
            own.map(|&fact| self.reader(fact)).collect()
        };
        names.iter().map(on).collect()
    }

    fn evidence_of(&self, variable: VarId, mut calls: Vec<Call>) -> Option<Evidence> {
        let path = self.teller.path;
        // Until the arithmetic has been solved, a window may stand anywhere.
        if path.window_total(variable, 0).is_some()
            && !matches!(self.teller.entry.event, Event::Evaluate(_))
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

    /// An input that the pre-image accepts, and one that it rejects.
    pub(super) fn pre_image(&self, from: FactId, to: &[FactId]) -> Option<Evidence> {
        let variable = self.teller.variable(from);
        let (old, new) = ([self.reader(from)], [self.readers(to)]);
        let (old_language, new_language) = (&old[0].language, &new[0].first()?.language);
        let mechanism = self.mechanism(variable, None);
        let touched = mechanism.touched_inputs(&self.sampler.budget());
        let not_old = self.sampler.complement(old_language);
        let mut calls = Vec::new();
        if self.teller.path.window_total(variable, 0).is_some() {
            calls.extend(self.window(variable, &new, &old));
        } else if let Some(input) = self
            .sampler
            .word(core::slice::from_ref(new_language), &[not_old, touched.clone(), at_least(2)])
        {
            calls.extend(self.complete(Draft {
                variable,
                arguments: vec![input],
                readers: &new,
                result_readers: &old,
            }));
        }
        let wishes = [touched, Some(old_language.clone())];
        let outside = self.sampler.complement(new_language);
        if let Some(input) = outside.and_then(|outside| self.sampler.word(&[outside], &wishes)) {
            calls.extend(self.complete(Draft {
                variable,
                arguments: vec![input],
                readers: &new,
                result_readers: &old,
            }));
        }
        calls.iter_mut().for_each(|call| call.machine = self.teller.entry.machine);
        self.evidence_of(variable, calls)
    }

    /// A piece that the old automaton accepts, with a letter on either side.
    fn window(&self, variable: VarId, new: &[Vec<Reader>], old: &[Reader]) -> Option<Call> {
        let piece = self.sampler.word(&languages(old), &[])?;
        let margin = self.sampler.word(&[], &[])?;
        let input: Word = [&margin, &piece, &margin].iter().flat_map(|it| it.to_vec()).collect();
        Some(self.with_runs(variable, &[input], Some(&piece), Some(margin.len()), (new, old)))
    }

    /// Arguments that meet their constraints, and their result in the image.
    pub(super) fn image(&self, image: FactId) -> Option<Evidence> {
        let variable = self.teller.variable(image);
        let mut known = self.teller.trace.in_force(self.teller.index);
        known.retain(|&fact| !self.teller.trace.facts[fact].language.is_counted());
        let readers = self.by_argument(variable, &known);
        let touched = self.mechanism(variable, None).touched_inputs(&self.sampler.budget());
        let arguments = self.arguments(variable, &readers, &[touched])?;
        let draft =
            Draft { variable, arguments, readers: &readers, result_readers: &[self.reader(image)] };
        self.evidence_of(variable, [self.complete(draft)?].into())
    }

    /// Where a split has no case: arguments that meet their constraints, and their result, which fails.
    pub(super) fn misfit(&self, from: FactId, conflict: &[FactId]) -> Option<Evidence> {
        let variable = self.teller.variable(from);
        let readers = self.by_argument(variable, conflict);
        let arguments = self.arguments(variable, &readers, &[])?;
        let draft =
            Draft { variable, arguments, readers: &readers, result_readers: &[self.reader(from)] };
        self.evidence_of(variable, [self.complete(draft)?].into())
    }

    /// An example for each of the first cases of a split.
    pub(super) fn split(&self, from: FactId, cases: &[CaseName]) -> Option<Evidence> {
        let shown = &cases[..cases.len().min(MOST_CASES)];
        if let Some(CaseName::Node(_)) = shown.first() {
            let nodes = shown.iter().filter_map(|name| self.relation(self.teller, from, name));
            return unless_empty(nodes.collect(), Evidence::Relations);
        }
        let examples = self.split_examples(from, shown).filter(|_| !shown.is_empty());
        examples.or_else(|| self.examples(&[from]))
    }

    /// The step has only the names of the cases, so the pre-image is taken once more.
    fn split_examples(&self, from: FactId, names: &[CaseName]) -> Option<Evidence> {
        let variable = self.teller.variable(from);
        let definition = self.teller.path.definition(variable)?;
        let whole = [self.reader(from)];
        let automaton = self.sampler.automaton(&whole[0].language)?;
        let nothing_known = vec![Vec::new(); definition.arguments.len()];
        let code = &definition.function.code;
        let pre_image =
            code.pre_image(&automaton, &mut Known::new(&nothing_known), &self.sampler.budget());
        let cases = pre_image
            .ok()?
            .cases
            .map_while(Result::ok)
            .take(automaton.state_count().max(MOST_CASES));
        let cases: Vec<_> =
            cases.filter(|case| names.contains(&case.name)).take(names.len()).collect();
        let mut calls = Vec::new();
        for case in cases {
            let mut readers = vec![Vec::new(); definition.arguments.len()];
            for (argument, part) in case.constraints {
                let is_view = part.graph() == automaton.graph();
                let picture = whole[0].picture.filter(|_| is_view);
                let reader = Reader { language: part.into(), picture, ..whole[0].clone() };
                readers
                    .get_mut(argument)
                    .into_iter()
                    .for_each(|it: &mut Vec<Reader>| it.push(reader.clone()));
            }
            let Some(arguments) = self.arguments(variable, &readers, &[]) else { continue };
            let mut call = self.complete(Draft {
                variable,
                arguments,
                readers: &readers,
                result_readers: &whole,
            })?;
            // The parts' automata have no names yet. Their runs are within the run on the whole.
            call.arguments.iter_mut().for_each(|tape| tape.readings.clear());
            call.case = matches!(case.name, CaseName::State(_))
                .then(|| self.teller.case_name(from, 0, &case.name));
            calls.push(call);
        }
        self.evidence_of(variable, calls)
    }

    pub(super) fn case(&self, split: u32, name: &CaseName, to: &[FactId]) -> [Option<Evidence>; 2] {
        let (split, from) = self.teller.split(split);
        let variable = self.teller.variable(from);
        let arity = self.teller.path.definition(variable).map_or(0, |it| it.arguments.len());
        // A case has one constraint for each argument, but a replacement may have any number.
        let mut readers = vec![Vec::new(); arity];
        for (index, &fact) in to.iter().enumerate().filter(|_| arity > 0) {
            readers[index.min(arity - 1)].push(self.reader(fact));
        }
        let touched = self.mechanism(variable, None).touched_inputs(&self.sampler.budget());
        let relation = self.relation(split, from, name);
        let mut arguments = self.arguments(variable, &readers, &[touched]);
        if let (Some([_, replacement]), Some(relation)) = (arguments.as_deref_mut(), &relation) {
            *replacement = relation.word.clone();
        }
        let call = arguments.and_then(|arguments| {
            self.complete(Draft {
                variable,
                arguments,
                readers: &readers,
                result_readers: &[self.reader(from)],
            })
        });
        let call = call.map(|mut call| {
            // The relation shows the replacement's runs.
            call.arguments
                .iter_mut()
                .skip(1)
                .filter(|_| relation.is_some())
                .for_each(|it| it.readings.clear());
            call
        });
        let example = self.evidence_of(variable, Vec::from_iter(call));
        match relation {
            Some(relation) => [Some(Evidence::Relations([relation].into())), example],
            None => [example.or_else(|| self.examples(to)), None],
        }
    }

    fn relation(&self, split: Teller<'_>, from: FactId, name: &CaseName) -> Option<NodeRelation> {
        let CaseName::Node(word) = name else { return None };
        let word = self.teller.trace.node_word(split.entry.cayley, word);
        let reader = self.reader(from);
        let automaton: Automaton = self.sampler.automaton(&reader.language)?;
        let (graph, budget) = (automaton.graph(), self.sampler.budget());
        let (mut runs, mut left_out) = (Vec::new(), 0);
        // As in the Cayley graph, the states that no accepting run visits play no part.
        let useful = automaton.useful();
        for start in graph.states().filter(|&it| useful[it as usize]) {
            budget.spend(1 + word.len()).ok()?;
            let ends = automaton.after_within(&[start], &word, &budget).ok()?;
            for end in ends.into_iter().filter(|&it| useful[it as usize]) {
                let pair = automaton.between(&[start], &[end]);
                let run = (runs.len() < MOST_PAIRS)
                    .then(|| reader.run(&pair, &word, Wanted::default(), &self.sampler.budget()));
                match run {
                    Some(Ok(run))
                        if run
                            .visits
                            .last()
                            .is_some_and(|it| it.position as usize == word.len()) =>
                    {
                        runs.push(run.visits)
                    }
                    _ => left_out += 1,
                }
            }
        }
        let few_states = graph.states().filter(|_| graph.state_count() <= MOST_MATRIX_STATES);
        let states: Vec<String> = few_states.map(|state| graph.state_name(state)).collect();
        let (node, picture) = (node_name(&word), reader.picture?);
        Some(NodeRelation { node, word, automaton: reader.name, picture, states, runs, left_out })
    }

    /// The assignment on the witness, and the values that have led to it.
    pub(super) fn evaluation(&self, evaluation: &Evaluation) -> [Option<Evidence>; 2] {
        let Evaluation { variable, arguments, value, window_start, facts } = evaluation;
        let readers = self.readers(&self.teller.telling(facts));
        let call =
            self.with_runs(*variable, arguments, Some(value), *window_start, (&[], &readers));
        let flow = self.flow_so_far().filter(|flow| flow.tapes.len() > arguments.len() + 1);
        [self.evidence_of(*variable, [call].into()), flow.map(Evidence::Flow)]
    }

    /// The values of the last few steps that this step's value is computed from.
    fn flow_so_far(&self) -> Option<Flow> {
        let Teller { trace, path, index, .. } = self.teller;
        let mut needed: Vec<VarId> = Vec::new();
        // For the values still to come, the parts that a later function has touched.
        let mut read: Vec<(VarId, Tape)> = Vec::new();
        let mut tapes = Vec::new();
        for entry in trace.entries[..=index].iter().rev().take(FLOW_STEPS) {
            let (variable, mut tape) = match &entry.event {
                Event::Witness { variable, value, .. } if needed.contains(variable) => {
                    (*variable, Tape::new(path.label(*variable), value))
                }
                Event::Evaluate(it) if tapes.is_empty() || needed.contains(&it.variable) => {
                    let mechanism = self.mechanism(it.variable, it.window_start);
                    let call =
                        self.aligned(it.variable, &it.arguments, Some(&it.value), &mechanism);
                    let names = &path.definition(it.variable)?.arguments;
                    needed.extend(names);
                    read.extend(names.iter().copied().zip(call.arguments));
                    (it.variable, Tape { label: call.assignment, ..call.result? })
                }
                Event::Witness { .. } | Event::Evaluate(_) => continue,
                _ => break,
            };
            let used = read.iter().rfind(|(name, _)| *name == variable);
            tape.marks.extend(used.into_iter().flat_map(|(_, it)| it.marks.clone()));
            tapes.push(tape);
        }
        tapes.reverse();
        Some(Flow { tapes, left_out: 0 })
    }

    /// Where no constraint is in force, the first assignments on some short input.
    pub(super) fn trial_run(&self) -> Option<Evidence> {
        let path = self.teller.path;
        let any = self.sampler.word(&[], &[])?;
        let mut values: Vec<Word> = Vec::new();
        let mut tapes = Vec::new();
        for variable in path.variables.ids().take(FLOW_STEPS) {
            let (label, value): (Text, Word) = match path.definition(variable) {
                None => (path.label(variable), any.clone()),
                Some(definition) => {
                    let known = |it: &VarId| values.get(crate::ids::Id::index(*it)).cloned();
                    let arguments: Option<Vec<Word>> =
                        definition.arguments.iter().map(known).collect();
                    let results =
                        definition.function.code.evaluate(&arguments?, &self.sampler.budget());
                    let result = results
                        .ok()
                        .and_then(|it| self.sampler.word(&[it.into_automaton().into()], &[]));
                    let Some(result) = result else { break };
                    (path.assignment(variable), result)
                }
            };
            tapes.push(Tape::new(label, &value));
            values.push(value);
        }
        let left_out = (path.variables.len() - tapes.len()) as u32;
        (!tapes.is_empty()).then_some(Evidence::Flow(Flow { tapes, left_out }))
    }
}
