//! Ties the lengths and counts that the arithmetic speaks of to the words of a path.
//!
//! The letters of a concatenation or a reversal are those of its arguments, which is arithmetic
//! already. Those of any other result, and of an input, are counted by a counter.

use alloc::vec::Vec;

use super::classes::Operation;
use super::plan::Plan;
use crate::arith::Linear;
use crate::automata::LetterSet;
use crate::budget::Stop;
use crate::collections::Set;
use crate::functions::Counting;
use crate::presburger::Lit;
use crate::search::{Comparison, Premise};
use crate::theory::formula::{Atom, Str};
use crate::theory::select::Selection;
use crate::word::Letter;

/// The most letters that are counted to refute an equation.
const MOST_TALLIES: usize = 8;

impl Plan<'_, '_> {
    /// The counts that may refute the classes which are not straight-line: their lengths, and
    /// each letter that the path spells out.
    pub(super) fn tallies(&self) -> Vec<(Str, LetterSet)> {
        let mut letters: Vec<Letter> = Vec::new();
        for rule in self.classes.classes.iter().flat_map(|class| &class.rules) {
            if let Operation::Function(function) = &rule.operation
                && let Counting::Sum(text) = &function.traits.counting
            {
                letters.extend(text.iter());
            }
        }
        for given in &self.path.constraints {
            let edges = self
                .store
                .language(given.language)
                .as_built()
                .into_iter()
                .flat_map(|a| a.graph().all_edges());
            letters.extend(
                edges
                    .filter(|(_, edge)| edge.lo == edge.hi && !edge.is_silent())
                    .map(|(_, edge)| edge.lo)
                    .take(MOST_TALLIES),
            );
        }
        let mut seen = Set::default();
        let singles = letters
            .into_iter()
            .filter(|&letter| seen.insert(letter))
            .take(MOST_TALLIES)
            .map(LetterSet::single);
        let sets: Vec<_> = singles.chain([LetterSet::all()]).collect();
        let classes = self.classes.classes.iter().filter(|class| !class.is_straight());
        classes.flat_map(|class| sets.iter().map(|set| (class.members[0], set.clone()))).collect()
    }

    pub(super) fn measure(
        &mut self,
        selection: &Selection,
        mut needed: Vec<(Str, LetterSet)>,
    ) -> Result<(), Stop> {
        for &lit in &selection.comparisons {
            self.adopt(lit);
        }
        let (mut seen, mut naturals) = (Set::default(), Set::default());
        loop {
            for sum in core::mem::take(&mut self.mentioned) {
                for &(number, _) in sum.terms() {
                    let variable = &self.lowering.formula.numbers[number.index()];
                    needed.extend(variable.measures.clone());
                    if variable.is_natural && naturals.insert(number) {
                        let premise = self.because(Lit::TRUE, &[]);
                        self.compare(-Linear::from(number), false, premise, false);
                    }
                }
            }
            let Some((string, letters)) = needed.pop() else { return Ok(()) };
            self.lowering.budget.spend(8)?;
            if seen.insert((string, letters.clone())) {
                self.tie(string, &letters, &mut |string| needed.push((string, letters.clone())))?;
            }
        }
    }

    /// Takes over a comparison. Of a disequality, it takes the side that the model is on.
    fn adopt(&mut self, lit: Lit) {
        let formula = &mut self.lowering.formula;
        let Atom::Compare { lit: stated, sum, is_equation } = formula.atom(lit).clone() else {
            return;
        };
        let (lit, sum, is_equation) = match (lit == stated, is_equation) {
            (true, _) => (lit, sum, is_equation),
            (false, false) => (lit, Linear::constant(1) - sum, false),
            (false, true) => {
                let sum = Linear::constant(1)
                    + if formula.engine.value(&sum).is_negative() { sum } else { -sum };
                (formula.up_to(&sum, 0), sum, false)
            }
        };
        let premise = self.because(lit, &[]);
        self.compare(sum, is_equation, premise, true);
    }

    fn compare(&mut self, sum: Linear, is_equation: bool, premise: Premise, is_told: bool) {
        if sum != Linear::default() {
            let shown = (self.is_shown && is_told).then(|| self.show_comparison(&sum, is_equation));
            self.mentioned.push(sum.clone());
            self.path.arithmetic.push(Comparison { sum, is_equation, premise, shown });
        }
    }

    /// Says what a string's count is, in terms of the counts that it calls `need` for.
    fn tie(
        &mut self,
        string: Str,
        letters: &LetterSet,
        need: &mut dyn FnMut(Str),
    ) -> Result<(), Stop> {
        let (class, count) =
            (self.classes.of(string), self.lowering.formula.count(string, letters));
        let root = self.classes.classes[class].members[0];
        if string != root {
            let (difference, premise) = (
                count - self.lowering.formula.count(root, letters),
                self.because(Lit::TRUE, &[string]),
            );
            self.compare(difference, true, premise, false);
            need(root);
            return Ok(());
        }
        for rule in self.classes.classes[class].rules.clone() {
            let Operation::Function(function) = &rule.operation else { continue };
            let Counting::Sum(text) = &function.traits.counting else { continue };
            let mut excess =
                &count - Linear::constant(text.iter().filter(|&&l| letters.contains(l)).count());
            for &argument in &rule.arguments {
                excess -= self.lowering.formula.count(argument, letters);
                need(argument);
            }
            let premise = self.rule_premise(&rule);
            self.compare(excess, true, premise, true);
        }
        let main = self.main[class];
        let variables = (main..)
            .zip(&self.variables[main as usize..])
            .take_while(|entry| entry.1.class == class);
        for variable in variables.map(|entry| entry.0).collect::<Vec<_>>() {
            let definition = self.path.definitions[variable as usize].as_ref();
            match definition.map(|definition| &definition.function.traits.counting) {
                Some(Counting::Sum(_)) => {}
                // The window counts its length already, as that of the member which it defines.
                Some(&Counting::Window { length, .. }) if letters.is_all() => {
                    self.mentioned.push(self.path.counters[length as usize].clone());
                    let rules = &self.classes.classes[class].rules;
                    rules.iter().for_each(|rule| need(rule.result));
                }
                _ if self.variables[variable as usize].carries_counters => {
                    _ = self.count(variable, letters, count.clone())?
                }
                _ => {
                    let premise = self.because(Lit::TRUE, &[]);
                    self.compare(-&count, false, premise, false);
                    self.unmeasured.push((string, letters.clone()));
                }
            }
        }
        Ok(())
    }
}
