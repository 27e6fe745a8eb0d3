//! Runs the path forwards from a word for each input.

use alloc::rc::Rc;
use alloc::vec::Vec;

use automata::{Counter, common_word};
use base::{IdVec, Stop, Word};
use engine::Int;
use terms::functions::{Counting, Results};

use crate::constraints::Origin;
use crate::counts::Counts;
use crate::parikh::word_with_counts;
use crate::{Assigned, Evaluation, Event, LanguageId, Search, Solution, VarId};

impl Search<'_> {
    pub(crate) fn model(&mut self, mut counts: Counts) -> Result<Solution, Stop> {
        let assignments = &self.path.assignments;
        let mut words = IdVec::<VarId, Word>::filled(Word::default(), assignments.len());
        let inputs = assignments.ids().filter(|&variable| assignments[variable].is_none());
        for input in inputs.clone() {
            let newest = self.progress.on[input].last();
            let witness = newest.and_then(|&id| self.constraint(id).witness.as_deref());
            let counted = counts.words.remove(&input);
            words[input] = counted.or_else(|| witness.cloned()).unwrap_or_default();
        }
        let mut targets = IdVec::<VarId, Option<LanguageId>>::filled(None, assignments.len());
        for split in &self.progress.splits {
            targets[split.variable] = Some(split.result);
        }
        for (variable, assigned) in assignments.entries() {
            if let Some(assigned) = assigned {
                // A function whose pre-image is at fault may have no result. The caller's check of
                // the model finds that out.
                let result = self.result(assigned, targets[variable], &words, &counts.totals)?;
                words[variable] = result.unwrap_or_default();
            }
        }
        let results = assignments.ids().filter(|&variable| assignments[variable].is_some());
        for variable in inputs.chain(results) {
            self.tell_value(variable, &words, &counts.totals);
        }
        Ok(Solution { words, numbers: counts.numbers })
    }

    /// A result of an assignment. Where there are several, it is one in the target: the language
    /// whose pre-image was taken.
    fn result(
        &mut self,
        assigned: &Assigned,
        target: Option<LanguageId>,
        words: &IdVec<VarId, Word>,
        totals: &[Int],
    ) -> Result<Option<Word>, Stop> {
        let function = &assigned.function;
        let budget = self.store.budget.clone();
        let arguments: Vec<Word> = assigned.arguments.iter().map(|&it| words[it].clone()).collect();
        if let Counting::Window { start, length } = function.traits.counting {
            let total = |counter| total_of(counter, totals);
            let range =
                total(start).zip(total(length)).map(|(start, length)| start..start + length);
            return Ok(range.and_then(|range| arguments[0].get(range)).map(Word::from));
        }
        let results = match function.code.evaluate(&arguments, &budget)? {
            Results::One(word) => return Ok(Some(word)),
            other => other.into_automaton(),
        };
        let target = target.filter(|_| !function.traits.is_deterministic);
        let target = target.map(|target| self.store.automaton(target)).transpose()?;
        if let Some(counted) = target.as_ref().filter(|target| target.is_counted()) {
            let results = self.store.intern(results)?;
            return word_with_counts(self.store, results, counted, totals);
        }
        let languages = target.into_iter().chain([results]).map(Into::into).collect();
        let (word, _states) = common_word(languages, &budget)?;
        Ok(word)
    }

    fn tell_value(&mut self, variable: VarId, words: &IdVec<VarId, Word>, totals: &[Int]) {
        if self.listener.is_none() {
            return;
        }
        let is_input = self.path.assignments[variable].is_none();
        let mut ids = if self.is_recording() { self.uncounted(variable) } else { Vec::new() };
        ids.retain(|&id| is_input || matches!(self.constraint(id).origin, Origin::Given(_)));
        let (facts, value) = (self.shown(&ids), words[variable].clone());
        let event = match &self.path.assignments[variable] {
            None => Event::Witness { variable, value, facts },
            Some(Assigned { function, arguments, .. }) => {
                let arguments = arguments.iter().map(|&it| words[it].clone()).collect();
                let window_start = match function.traits.counting {
                    Counting::Window { start, .. } => total_of(start, totals),
                    _ => None,
                };
                Event::Evaluate(Rc::new(Evaluation {
                    variable,
                    arguments,
                    value,
                    window_start,
                    facts,
                }))
            }
        };
        if let Some(listener) = &mut self.listener {
            listener.on_event(event);
        }
    }
}

fn total_of(counter: Counter, totals: &[Int]) -> Option<usize> {
    usize::try_from(totals[counter as usize].to_i64()?).ok()
}
