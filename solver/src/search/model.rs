//! Runs the path forwards from a word for each input.

use alloc::vec;
use alloc::vec::Vec;

use super::constraints::Origin;
use super::counts::Counts;
use super::tally::word_with_counts;
use super::{Definition, LanguageId, Search, Solution};
use crate::arith::Int;
use crate::automata::{Counter, common_word};
use crate::budget::Stop;
use crate::functions::{Counting, Results};
use crate::trace::{Event, quoted};
use crate::word::Word;

impl Search<'_, '_> {
    pub(super) fn model(&mut self, counts: Counts) -> Result<Solution, Stop> {
        let mut words = vec![Word::default(); self.of.len()];
        let mut targets = vec![None; self.of.len()];
        self.splits.iter().for_each(|split| targets[split.variable as usize] = Some(split.result));
        let mut counted = counts.words.into_iter().peekable();
        for (variable, word) in (0..).zip(&mut words) {
            if self.path.definitions[variable as usize].is_some() {
                continue;
            }
            let last = self.of[variable as usize].last();
            let witness = last.and_then(|&id| self.constraint(id).witness.as_deref());
            let chosen = counted.next_if(|entry| entry.0 == variable).map(|entry| entry.1);
            *word = chosen.or_else(|| witness.cloned()).unwrap_or_default();
            self.tell_value(variable, word);
        }
        for (variable, definition) in self.path.definitions.iter().enumerate() {
            if let Some(definition) = definition {
                // A function whose pre-image is at fault may have no result. The caller's check of
                // the model finds that out.
                let result = self.result(definition, targets[variable], &words, &counts.totals)?;
                words[variable] = result.unwrap_or_default();
                self.tell_value(variable as u32, &words[variable]);
            }
        }
        Ok(Solution { words, numbers: counts.numbers })
    }

    /// A result of an assignment. Where there are several, one that its constraints accept.
    fn result(
        &mut self,
        definition: &Definition,
        target: Option<LanguageId>,
        words: &[Word],
        totals: &[Int],
    ) -> Result<Option<Word>, Stop> {
        let (function, budget) = (&definition.function, self.store.budget.clone());
        let arguments: Vec<Word> =
            definition.arguments.iter().map(|&a| words[a as usize].clone()).collect();
        if let Counting::Window { start, length } = function.traits.counting {
            let total = |counter: Counter| usize::try_from(totals[counter as usize].to_i64()?).ok();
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
        Ok(common_word(target.into_iter().chain([results]).map(Into::into).collect(), &budget)?.0)
    }

    fn tell_value(&mut self, variable: u32, word: &Word) {
        if self.recorder.is_none() {
            return;
        }
        let is_input = self.path.definitions[variable as usize].is_none();
        let mut ids = self.uncounted(variable);
        ids.retain(|&id| is_input || matches!(self.constraint(id).origin, Origin::Given(_)));
        let (facts, value) = (self.shown(&ids), quoted(word));
        if let Some(recorder) = &mut self.recorder {
            let facts = if recorder.is_open() { facts } else { Vec::new() };
            recorder.record(match is_input {
                true => Event::Witness { variable, value, facts },
                false => Event::Evaluate { variable, value, facts },
            });
        }
    }
}
