//! Turns classes into the path that the search takes.
//!
//! A class with several rules takes one as its assignment. Each other rule gets a *twin*: a
//! variable that should have the same value, which the path alone does not make it have.

use alloc::format;
use alloc::rc::Rc;
use alloc::string::ToString;
use alloc::vec;
use alloc::vec::Vec;

use super::classes::{Classes, Operation, Rule};
use crate::arith::Linear;
use crate::automata::{Automaton, Counter, LetterSet};
use crate::budget::Stop;
use crate::functions::{Counting, Window};
use crate::presburger::Lit;
use crate::search::{Definition, Function, Given, LanguageId, Path, Premise, Store};
use crate::term::Span;
use crate::theory::formula::{Atom, Str, Strs};
use crate::theory::lower::Lowering;
use crate::theory::select::Selection;
use crate::trace::{Statement, Text, quoted};

/// Why a part of a path is there.
pub(super) enum Reason {
    /// A literal, and the equalities that put its strings in their classes.
    Literal(Lit, Strs),
    All(Vec<Premise>),
}

pub(super) struct PathVariable {
    pub class: usize,
    pub span: Span,
    /// Whether every function that it is computed through can carry counters.
    pub carries_counters: bool,
}

pub(super) struct Plan<'a, 'b> {
    pub lowering: &'a mut Lowering<'b>,
    pub store: &'a mut Store,
    pub is_shown: bool,
    pub classes: Classes,
    pub path: Path,
    pub variables: Vec<PathVariable>,
    /// For each class, its variable.
    pub main: Vec<u32>,
    /// Each twin, after the variable that it should equal.
    pub twins: Vec<(u32, u32)>,
    pub reasons: Vec<Reason>,
    /// Whether the path says all that the selection does.
    pub is_exact: bool,
    /// Whether tallies were asked for, and there is nothing to tally.
    pub is_pointless: bool,
    /// The strings whose counts the path leaves free, because it cannot carry them.
    pub unmeasured: Vec<(Str, LetterSet)>,
    /// The sums that counters are tied to.
    pub(super) mentioned: Vec<Linear>,
}

impl<'a, 'b> Plan<'a, 'b> {
    pub fn new(
        lowering: &'a mut Lowering<'b>,
        store: &'a mut Store,
        selection: &Selection,
        with_tallies: bool,
        is_shown: bool,
    ) -> Result<Self, Stop> {
        let classes = Classes::new(lowering, selection)?;
        let (path, variables, twins, reasons, unmeasured, mentioned) = Default::default();
        let (main, is_exact) = (vec![0; classes.classes.len()], true);
        let mut plan = Self {
            lowering,
            store,
            is_shown,
            classes,
            path,
            variables,
            main,
            twins,
            reasons,
            is_exact,
            is_pointless: false,
            unmeasured,
            mentioned,
        };
        plan.define()?;
        plan.constrain(selection)?;
        let tallies = if with_tallies { plan.tallies() } else { Vec::new() };
        plan.is_pointless = with_tallies && tallies.is_empty();
        if selection.has_measures || !tallies.is_empty() {
            plan.measure(selection, tallies)?;
        }
        plan.is_exact &= plan.twins.is_empty() && plan.unmeasured.is_empty();
        Ok(plan)
    }

    pub fn premise(&mut self, reason: Reason) -> Premise {
        self.reasons.push(reason);
        self.reasons.len() as Premise - 1
    }

    pub fn because(&mut self, lit: Lit, strings: &[Str]) -> Premise {
        self.premise(Reason::Literal(lit, strings.into()))
    }

    pub fn rule_premise(&mut self, rule: &Rule) -> Premise {
        self.premise(Reason::Literal(
            rule.lit,
            rule.arguments.iter().copied().chain([rule.result]).collect(),
        ))
    }

    /// The literals behind some premises.
    pub fn literals(&self, mut premises: Vec<Premise>) -> Vec<Lit> {
        let (mut lits, mut seen) = (Vec::new(), vec![false; self.reasons.len()]);
        while let Some(premise) = premises.pop() {
            match &self.reasons[premise as usize] {
                _ if core::mem::replace(&mut seen[premise as usize], true) => {}
                Reason::All(parts) => premises.extend(parts),
                Reason::Literal(lit, strings) => {
                    lits.extend(
                        strings.iter().flat_map(|&string| self.classes.chain(string)).chain([*lit]),
                    );
                }
            }
        }
        lits
    }

    pub fn variable(&self, string: Str) -> u32 {
        self.main[self.classes.of(string)]
    }

    pub fn give(
        &mut self,
        variable: u32,
        language: LanguageId,
        premise: Premise,
        shown: Option<Statement>,
    ) {
        self.path.constraints.push(Given { variable, language, premise, shown });
    }

    pub fn counter(&mut self, total: Linear) -> Counter {
        self.mentioned.push(total.clone());
        self.path.counters.push(total);
        self.path.counters.len() as Counter - 1
    }

    /// Has a variable's letters counted, to this total.
    pub fn count(
        &mut self,
        variable: u32,
        letters: &LetterSet,
        total: Linear,
    ) -> Result<Counter, Stop> {
        let shown = self.is_shown.then(|| {
            let counter = Text::code(format!("c{}", self.path.counters.len() + 1));
            Statement {
                text: crate::trace::fill("{} counts {}", &[&counter, &self.show_sum(&total)]),
                source: None,
            }
        });
        let counter = self.counter(total);
        let (language, premise) = (
            self.store.intern(Automaton::counting(letters, counter))?,
            self.because(Lit::TRUE, &[]),
        );
        self.give(variable, language, premise, shown);
        Ok(counter)
    }

    fn define(&mut self) -> Result<(), Stop> {
        // A class is loose if it can take any value in its image without troubling another.
        let mut is_loose = vec![false; self.main.len()];
        for class in self.classes.order.clone().into_iter().map(|class| class as usize) {
            self.store.budget.poll()?;
            let mut rules = self.classes.classes[class].rules.clone();
            let count = rules.len();
            let carries = |rule: &Rule| {
                rule.arguments
                    .iter()
                    .all(|&a| self.variables[self.variable(a) as usize].carries_counters)
            };
            rules.retain(|rule| {
                !rule.is_cyclic
                    && (matches!(rule.operation, Operation::Function(_)) || carries(rule))
            });
            self.is_exact &= rules.len() == count;
            let is_free =
                |rule: &Rule| rule.arguments.iter().all(|&a| is_loose[self.classes.of(a)]);
            rules.sort_by_key(is_free);
            is_loose[class] =
                self.classes.classes[class].uses == 1 && count <= 1 && rules.iter().all(is_free);
            let main = self.variables.len() as u32;
            self.main[class] = main;
            self.twins.extend((1..rules.len() as u32).map(|twin| (main, main + twin)));
            if rules.is_empty() {
                self.path.definitions.push(None);
                self.variables.push(PathVariable {
                    class,
                    span: Span::default(),
                    carries_counters: true,
                });
            }
            for rule in &rules {
                self.assign(class, rule)?;
            }
        }
        Ok(())
    }

    fn assign(&mut self, class: usize, rule: &Rule) -> Result<(), Stop> {
        self.store.budget.poll()?;
        let function = match &rule.operation {
            Operation::Function(function) => function.clone(),
            Operation::Window(offset) => {
                let total = self.lowering.formula.length(rule.result).clone();
                let mut notation = Vec::new();
                if self.is_shown {
                    let [offset, total] =
                        [offset, &total].map(|sum| self.show_sum(sum).to_string());
                    notation = vec!["substr(".into(), format!(", {offset}, {total})")];
                }
                let length = self.count(self.variables.len() as u32, &LetterSet::all(), total)?;
                Function::new(
                    None,
                    Rc::new(Window { start: self.counter(offset.clone()), length, notation }),
                )
            }
        };
        let arguments: Strs =
            rule.arguments.iter().map(|&argument| self.variable(argument)).collect();
        let carries_counters = !matches!(function.traits.counting, Counting::Opaque)
            && arguments.iter().all(|&argument| self.variables[argument as usize].carries_counters);
        let premise = self.rule_premise(rule);
        self.path.definitions.push(Some(Definition {
            function,
            arguments: arguments[..].into(),
            premise,
        }));
        self.variables.push(PathVariable { class, span: rule.span, carries_counters });
        Ok(())
    }

    fn constrain(&mut self, selection: &Selection) -> Result<(), Stop> {
        let counted = core::mem::take(&mut self.path.constraints);
        for &lit in &selection.atoms {
            self.store.budget.poll()?;
            match (self.lowering.formula.atom(lit), lit.is_positive()) {
                (&Atom::Member(subject, regex), _) => {
                    let (language, premise) = (
                        self.lowering.language(lit, regex, self.store)?,
                        self.because(lit, &[subject]),
                    );
                    let shown = self.is_shown.then(|| self.show_language(lit, regex));
                    self.give(self.variable(subject), language, premise, shown);
                }
                (Atom::Letter { .. }, _) | (_, false) => self.is_exact = false,
                _ => {}
            }
        }
        for &string in &selection.strings {
            self.store.budget.poll()?;
            if let Some(word) = self.lowering.formula.constant(string).cloned() {
                let (language, premise) = (
                    self.store.intern(Automaton::word_within(&word, &self.store.budget)?)?,
                    self.because(Lit::TRUE, &[string]),
                );
                let shown = self.is_shown.then(|| Statement { text: quoted(&word), source: None });
                self.give(self.variable(string), language, premise, shown);
            }
        }
        self.path.constraints.extend(counted);
        Ok(())
    }
}
