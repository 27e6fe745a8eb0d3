//! Gives a path its assignments and its regular constraints.

use alloc::rc::Rc;
use alloc::vec::Vec;

use automata::{Automaton, LetterSet};
use base::{IdVec, Map, SharedSort, Span, Stop};
use elimination::{Assigned, Given, Premise, VarId};
use engine::{IntVar, Linear, Lit};
use terms::functions::{Counting, Function, Window};

use super::{Plan, Variable, Written};
use crate::conjunction::{Classes, Definition, Operation};
use crate::ids::{ClassId, StrId};
use crate::round::{Round, Tools};
use crate::vocabulary::{Count, Strs};

/// A plan in the making.
pub(super) struct Planner<'a, 't> {
    pub plan: Plan,
    pub round: Round<'a>,
    pub classes: &'a Classes,
    pub tools: &'a mut Tools<'t>,
    /// The sums whose numbers have yet to be tied to words.
    pub mentioned: Vec<Linear>,
    pub own_counts: Map<Count, IntVar>,
}

impl Plan {
    /// Plans the round's conjunction. The counts are tied to their words even if it has no arithmetic.
    pub(super) fn new(
        round: Round<'_>,
        tools: &mut Tools<'_>,
        counts: Vec<Count>,
    ) -> Result<Self, Stop> {
        let conjunction = round.conjunction;
        round.budget.spend(3 * conjunction.strings().len())?;
        let classes = conjunction.classes();
        let originals = IdVec::filled(VarId::default(), classes.all.len());
        let mut planner = Planner {
            plan: Plan { originals, ..Plan::default() },
            round,
            classes,
            tools,
            mentioned: Vec::new(),
            own_counts: Map::default(),
        };
        planner.add_variables()?;
        planner.add_constraints()?;
        if conjunction.selection.has_measures || !counts.is_empty() {
            planner.add_arithmetic(counts)?;
        }
        let mut plan = planner.plan;
        plan.is_partial |= conjunction.has_denials
            || !conjunction.disequalities.is_empty()
            || !conjunction.letters.is_empty()
            || !plan.uncounted.is_empty()
            || plan.copies().next().is_some();
        Ok(plan)
    }
}

impl Planner<'_, '_> {
    pub fn variable(&self, string: StrId) -> VarId {
        self.plan.originals[self.classes.of(string)]
    }

    pub fn premise_of(&mut self, definition: &Definition) -> Premise {
        let strings: Strs =
            definition.arguments.iter().copied().chain([definition.result]).collect();
        self.plan.because(definition.premise, &strings)
    }

    fn arguments_carry_counters(&self, definition: &Definition) -> bool {
        let carries =
            |&argument: &StrId| self.plan.variables[self.variable(argument)].carries_counters;
        definition.arguments.iter().all(carries)
    }

    fn add_variables(&mut self) -> Result<(), Stop> {
        let classes = self.classes;
        // A class is loose if it can take any value in its image without troubling another.
        let mut is_loose = IdVec::<ClassId, bool>::filled(false, classes.all.len());
        for &id in &classes.order {
            self.round.budget.poll()?;
            let class = &classes.all[id];
            // A window is found by counting the letters before it.
            let is_usable = |definition: &&Definition| {
                !matches!(definition.operation, Operation::Window(_))
                    || self.arguments_carry_counters(definition)
            };
            let mut usable: Vec<&Definition> = class.definitions.iter().filter(is_usable).collect();
            let count = class.all_definitions().count();
            self.plan.is_partial |= usable.len() < count;

            // The constraints go on the original. A loose definition is the easiest to bring into
            // agreement afterwards, so it goes to a copy.
            let has_loose_arguments = |definition: &&Definition| {
                definition.arguments.iter().all(|&argument| is_loose[classes.of(argument)])
            };
            usable.shared_sort_by_key(has_loose_arguments);
            is_loose[id] = class.uses == 1 && count <= 1 && usable.iter().all(has_loose_arguments);

            self.plan.originals[id] = self.plan.variables.next_id();
            if usable.is_empty() {
                self.plan.path.assignments.push(None);
                let span = Span::default();
                self.plan.variables.push(Variable { class: id, span, carries_counters: true });
            }
            for definition in usable {
                self.assign(id, definition)?;
            }
        }
        Ok(())
    }

    /// The function of a definition. A window has none until it is given its counters.
    pub fn function(&mut self, definition: &Definition) -> Result<Option<Rc<Function>>, Stop> {
        let Round { vocabulary, switches, .. } = self.round;
        Ok(match &definition.operation {
            Operation::Concat(parts) => {
                Some(self.tools.catalogue.concatenation(definition, parts, vocabulary, switches)?)
            }
            Operation::Function(function) => Some(function.clone()),
            Operation::Window(_) => None,
        })
    }

    /// Adds a variable with this definition as its assignment.
    fn assign(&mut self, class: ClassId, definition: &Definition) -> Result<(), Stop> {
        self.round.budget.poll()?;
        let function = match &definition.operation {
            Operation::Window(offset) => self.window(definition.result, offset)?,
            _ => self.function(definition)?.expect("only a window has no function"),
        };
        let carries_counters = !matches!(function.traits.counting, Counting::Opaque)
            && self.arguments_carry_counters(definition);
        let arguments =
            definition.arguments.iter().map(|&argument| self.variable(argument)).collect();
        let premise = self.premise_of(definition);
        self.plan.path.assignments.push(Some(Assigned { function, arguments, premise }));
        self.plan.variables.push(Variable { class, span: definition.span, carries_counters });
        Ok(())
    }

    /// The function that cuts out the next variable, with one counter for the letters before it and
    /// one for its own.
    fn window(&mut self, part: StrId, offset: &Linear) -> Result<Rc<Function>, Stop> {
        let total = self.round.vocabulary.length(part);
        let variable = self.plan.variables.next_id();
        let length = self.count_letters(variable, &LetterSet::all(), total.clone())?;
        let start = self.new_counter(offset.clone());
        let window = Window { start, length };
        Ok(Function::new(None, Rc::new(window)))
    }

    fn add_constraints(&mut self) -> Result<(), Stop> {
        let Round { conjunction, vocabulary, terms, budget, .. } = self.round;
        // A reader should meet the program's own constraints before those that only count.
        let counting = core::mem::take(&mut self.plan.path.constraints);
        let is_heard = self.tools.listener.is_some();
        for (index, membership) in conjunction.memberships.iter().enumerate() {
            budget.poll()?;
            let given = Given {
                variable: self.variable(membership.subject),
                language: self.tools.catalogue.language(terms, membership, self.tools.store)?,
                premise: self.plan.because(membership.premise, &[membership.subject]),
            };
            self.plan.path.constraints.push(given);
            self.plan.written.extend(is_heard.then_some(Written::Membership(index)));
        }
        for &string in conjunction.strings() {
            budget.poll()?;
            let Some(word) = vocabulary.constant(string) else { continue };
            let given = Given {
                variable: self.variable(string),
                language: self.tools.store.intern(Automaton::word_within(word, budget)?)?,
                premise: self.plan.because(Lit::TRUE, &[string]),
            };
            self.plan.path.constraints.push(given);
            self.plan.written.extend(is_heard.then(|| Written::Word(word.clone())));
        }
        self.plan.path.constraints.extend(counting);
        Ok(())
    }
}
