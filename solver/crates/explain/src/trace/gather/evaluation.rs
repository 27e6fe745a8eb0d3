//! A path's assignments, run forwards: on the witness, or on any input where nothing constrains it.

use alloc::vec::Vec;

use base::{Id, Word};
use elimination::{Evaluation, Event, VarId};

use super::Gatherer;
use crate::trace::event::Moment::Search;
use crate::trace::narrate::Teller;
use crate::trace::{Evidence, Flow, Tape, Text};

/// How many steps back the flow of a witness is followed.
const FLOW_STEPS: usize = 12;

impl Gatherer<'_> {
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
            let (variable, mut tape) = match &entry.moment {
                Search(Event::Witness { variable, value, .. }) if needed.contains(variable) => {
                    (*variable, Tape::new(path.label(*variable), value))
                }
                Search(Event::Evaluate(it))
                    if tapes.is_empty() || needed.contains(&it.variable) =>
                {
                    let mechanism = self.mechanism(it.variable, it.window_start);
                    let call =
                        self.aligned(it.variable, &it.arguments, Some(&it.value), &mechanism);
                    let names = &path.definition(it.variable)?.arguments;
                    needed.extend(names);
                    read.extend(names.iter().copied().zip(call.arguments));
                    (it.variable, Tape { label: call.assignment, ..call.result? })
                }
                Search(Event::Witness { .. }) | Search(Event::Evaluate(_)) => continue,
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
                    let known = |it: &VarId| values.get(it.index()).cloned();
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
