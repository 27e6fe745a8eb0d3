//! Examples for a split and its cases: a word cut at the case's state, or a Cayley node's relation.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use automata::Automaton;
use elimination::FactId;
use terms::functions::{CaseName, Known};

use super::calls::Draft;
use super::reader::Wanted;
use super::{Gatherer, Reader, unless_empty};
use crate::trace::cayley::node_name;
use crate::trace::narrate::Teller;
use crate::trace::{Evidence, NodeRelation};

/// The most cases of a split that get an example at the split itself.
const MOST_CASES: usize = 4;
/// The most pairs of a relation, and the most states of its matrix.
const MOST_PAIRS: usize = 36;
const MOST_MATRIX_STATES: usize = 6;

impl Gatherer<'_> {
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
}
