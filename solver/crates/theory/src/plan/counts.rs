//! Ties the lengths and counts that the arithmetic speaks of to the words of a path.
//!
//! The letters of a concatenation or a reversal are those of its arguments, which is arithmetic
//! already: after `z := x + "ab"`, len(z) is len(x) + 2. Those of any other result, and of an input,
//! are counted by a counter on the edges of an automaton.

use alloc::vec::Vec;

use automata::{Automaton, Counter, LetterSet};
use base::{Set, Stop};
use elimination::{Given, Premise, Prominence, Requirement, VarId};
use engine::{Comparison, IntVar, Linear, Lit};
use terms::functions::Counting;

use super::Counted;
use super::build::Planner;
use crate::ids::StrId;
use crate::vocabulary::{Count, Number};

impl Planner<'_, '_> {
    /// Adds the conjunction's arithmetic, and ties each count that it leads to, and those `needed`.
    pub(super) fn add_arithmetic(&mut self, mut needed: Vec<Count>) -> Result<(), Stop> {
        for constraint in &self.round.conjunction.arithmetic {
            let premise = self.plan.because(constraint.premise.clone(), &[]);
            self.require(constraint.comparison.clone(), premise, Prominence::Told);
        }
        let mut tied = Set::default();
        let mut naturals = Set::default();
        loop {
            for sum in core::mem::take(&mut self.mentioned) {
                for &(number, _) in sum.terms() {
                    match self.kind_of(number) {
                        Number::Count(count) => needed.push(count),
                        Number::Natural if naturals.insert(number) => {
                            self.require_natural(&number.into())
                        }
                        Number::Natural | Number::Integer => {}
                    }
                }
            }
            let Some(count) = needed.pop() else { return Ok(()) };
            self.round.budget.spend(8)?;
            if tied.insert(count.clone()) {
                let letters = &count.letters;
                let others = self.tie(&count)?.into_iter();
                needed.extend(others.map(|string| Count { string, letters: letters.clone() }));
            }
        }
    }

    fn kind_of(&self, number: IntVar) -> Number {
        match number.as_scratch() {
            Some(index) => Number::Count(self.plan.own_counts[index].0.clone()),
            None => self.round.vocabulary.number(number).clone(),
        }
    }

    /// The sum for a count: the formula's if it has one, and otherwise a number of the path's own.
    fn sum_for(&mut self, string: StrId, letters: &LetterSet) -> Linear {
        let count = Count { string, letters: letters.clone() };
        self.round.vocabulary.known_count(&count).unwrap_or_else(|| {
            let own = &mut self.plan.own_counts;
            let number = self.own_counts.entry(count).or_insert_with_key(|count| {
                let number = IntVar::scratch(own.len());
                own.push((count.clone(), number));
                number
            });
            Linear::from(*number)
        })
    }

    fn require(&mut self, comparison: Comparison, premise: Premise, prominence: Prominence) {
        if comparison.sum != Linear::default() {
            self.mentioned.push(comparison.sum.clone());
            self.plan.path.arithmetic.push(Requirement { comparison, premise, prominence });
        }
    }

    fn require_natural(&mut self, sum: &Linear) {
        let premise = self.plan.always();
        self.require(Comparison::at_least(sum, 0), premise, Prominence::Background);
    }

    /// A counter whose total must be this sum.
    pub(super) fn new_counter(&mut self, total: Linear) -> Counter {
        self.mentioned.push(total.clone());
        self.plan.path.counters.push(total);
        self.plan.path.counters.len() as Counter - 1
    }

    /// Has a variable's letters counted, to this total.
    pub(super) fn count_letters(
        &mut self,
        variable: VarId,
        letters: &LetterSet,
        total: Linear,
    ) -> Result<Counter, Stop> {
        let counter = self.new_counter(total);
        if self.tools.listener.is_some() {
            self.plan.counted.push(Counted { counter, variable, letters: letters.clone() });
        }
        let language = self.tools.store.intern(Automaton::counting(letters, counter))?;
        let premise = self.plan.always();
        self.plan.path.constraints.push(Given { variable, language, premise });
        Ok(counter)
    }

    /// Says what a count is, in terms of the same count of other strings, and gives those.
    fn tie(&mut self, count: &Count) -> Result<Vec<StrId>, Stop> {
        let Count { string, ref letters } = *count;
        let sum = self.sum_for(string, letters);
        let class_id = self.classes.of(string);
        let class = &self.classes.all[class_id];
        if string != class.root() {
            let as_root = Comparison::same(&sum, &self.sum_for(class.root(), letters));
            let premise = self.plan.because(Lit::TRUE, &[string]);
            self.require(as_root, premise, Prominence::Background);
            return Ok([class.root()].into());
        }
        let mut needed = Vec::new();
        for definition in class.all_definitions() {
            let Some(function) = self.function(definition)? else { continue };
            let Counting::Sum(text) = &function.traits.counting else { continue };
            let fixed = text.iter().filter(|&&letter| letters.contains(letter)).count();
            let mut parts = Linear::constant(fixed);
            for &argument in &definition.arguments {
                parts += self.sum_for(argument, letters);
                needed.push(argument);
            }
            let premise = self.premise_of(definition);
            self.require(Comparison::same(&sum, &parts), premise, Prominence::Told);
        }
        for variable in self.plan.variables_of(class_id).collect::<Vec<_>>() {
            let assigned = self.plan.path.assignments[variable].as_ref();
            match assigned.map(|assigned| &assigned.function.traits.counting) {
                Some(Counting::Sum(_)) => {}
                // The window counts its length already, as that of the member which it defines.
                Some(&Counting::Window { length, .. }) if letters.is_all() => {
                    self.mentioned.push(self.plan.path.counters[length as usize].clone());
                    needed.extend(class.all_definitions().map(|definition| definition.result));
                }
                _ if self.plan.variables[variable].carries_counters => {
                    self.count_letters(variable, letters, sum.clone())?;
                }
                _ => {
                    self.require_natural(&sum);
                    self.plan.uncounted.push((count.clone(), sum.clone()));
                }
            }
        }
        Ok(needed)
    }
}
