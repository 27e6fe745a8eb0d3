//! Runs the path forwards from a word for each input.
//!
//! Each input gets a word that meets its constraints. Those are a case of each pre-image that was taken, so
//! every result is in the language that it should be in. A function with several results has at least one
//! there, and we pick such a one.

use alloc::vec::Vec;

use automata::{Counter, common_word};
use base::{IdVec, Stop, Word};
use engine::Int;
use terms::functions::{Counting, Results};

use super::Search;
use super::counts::Counts;
use super::split::Split;
use crate::parikh::word_with_counts;
use crate::{Assigned, LanguageId, Solution, VarId};

impl Search<'_> {
    /// A word for each variable, once only inputs have active constraints.
    pub(super) fn model(&mut self, mut counts: Counts) -> Result<Solution, Stop> {
        let assignments = &self.path.assignments;
        let mut words = IdVec::<VarId, Word>::filled(Word::default(), assignments.len());
        let inputs = assignments.ids().filter(|&variable| assignments[variable].is_none());
        for input in inputs.clone() {
            let newest = self.progress.on[input].last();
            let witness = newest.and_then(|&id| self.constraint(id).witness.as_deref());
            let counted = counts.words.remove(&input);
            words[input] = counted.or_else(|| witness.cloned()).unwrap_or_default();
        }
        // For each assigned variable, the language whose pre-image was taken.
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
        let is_exact =
            self.switches.keeps_cases && !self.progress.splits.iter().any(Split::is_loose);
        let languages = inputs
            .clone()
            .filter(|_| is_exact)
            .map(|it| (it, self.languages(&self.progress.on[it]).to_vec()))
            .collect();
        for variable in inputs.chain(results) {
            self.tell_value(variable, &words, &counts.totals);
        }
        Ok(Solution { words, languages, numbers: counts.numbers })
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
}

/// A counter's total, unless it is too large to be a place in a word.
pub(super) fn total_of(counter: Counter, totals: &[Int]) -> Option<usize> {
    usize::try_from(totals[counter as usize].to_i64()?).ok()
}
