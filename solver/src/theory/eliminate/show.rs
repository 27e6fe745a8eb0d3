//! Describes a path for the trace.

use alloc::format;
use alloc::vec::Vec;

use super::plan::Plan;
use crate::arith::Linear;
use crate::budget::Stop;
use crate::functions::Counting;
use crate::presburger::Lit;
use crate::term::{Op, TermId};
use crate::theory::describe::Names;
use crate::theory::formula::{Atom, Owner};
use crate::theory::select::Selection;
use crate::trace::{ShownDefinition, ShownPath, ShownVariable, Statement, Text, fill};

impl Plan<'_, '_> {
    /// Names a string by its class.
    fn names(&self) -> Names<'_, '_> {
        Names { lowering: self.lowering, classes: Some(&self.classes) }
    }

    pub(super) fn show_sum(&self, sum: &Linear) -> Text {
        self.names().sum(sum)
    }

    pub(super) fn show_comparison(&self, sum: &Linear, is_equation: bool) -> Text {
        self.names().comparison(sum, if is_equation { " == " } else { " <= " })
    }

    pub(super) fn show_language(&mut self, lit: Lit, mut regex: TermId) -> Statement {
        if !lit.is_positive() {
            regex = self.lowering.terms.make(Op::Complement, &[regex]);
        }
        let source = Some(self.lowering.formula.notes(Owner::Atom(lit)).span);
        Statement { text: self.lowering.terms.show(regex), source }
    }

    pub(super) fn show(&self, selection: &Selection) -> Result<ShownPath, Stop> {
        let (names, formula) = (self.names(), &self.lowering.formula);
        let budget = &self.lowering.budget;
        let variable = |index: usize| {
            budget.poll()?;
            let (variable, definition) = (&self.variables[index], &self.path.definitions[index]);
            let primes = "′".repeat(index - self.main[variable.class] as usize);
            let definition = definition.as_ref().map(|definition| {
                let (name, traits) = (definition.function.code.name(), &definition.function.traits);
                let mut notation = traits.notation.clone();
                if notation.is_empty() {
                    notation.push(format!("{name}("));
                    notation.extend((1..definition.arguments.len()).map(|_| ", ".into()));
                    notation.push(")".into());
                }
                let (arguments, source) = (definition.arguments.to_vec(), Some(variable.span));
                ShownDefinition {
                    name: name.into(),
                    notation,
                    arguments,
                    // Given its counters, a window is too.
                    is_deterministic: traits.is_deterministic
                        || matches!(traits.counting, Counting::Window { .. }),
                    source,
                }
            });
            Ok(ShownVariable {
                label: names.label(self.classes.classes[variable.class].members[0]) + &primes,
                definition,
            })
        };
        let variables =
            (0..self.variables.len()).map(variable).collect::<Result<Vec<_>, Stop>>()?;
        let assertion =
            |text: Text, source| Statement { text: fill("`assert `{}", &[&text]), source };
        let label = |variable: u32| Text::variable(&variables[variable as usize].label);
        let mut others: Vec<_> = self
            .twins
            .iter()
            .map(|&(a, b)| assertion(fill("{}` == `{}", &[&label(a), &label(b)]), None))
            .collect();
        for rule in
            self.classes.classes.iter().flat_map(|class| &class.rules).filter(|rule| rule.is_cyclic)
        {
            budget.poll()?;
            let (result, value) = (
                Text::variable(names.label(rule.result)),
                Names { classes: None, ..names }.value(rule.result),
            );
            others.push(assertion(fill("{}` == `{}", &[&result, &value]), Some(rule.span)));
        }
        for &lit in selection.atoms.iter().chain(&selection.comparisons) {
            budget.poll()?;
            let text = match *formula.atom(lit) {
                Atom::Equal(a, b)
                    if lit.is_positive()
                        && [a, b].iter().all(|&s| names.own_label(s).is_some()) =>
                {
                    Names { classes: None, ..names }.literal(lit)
                }
                Atom::Member(..) => continue,
                Atom::Equal(..) | Atom::Window { .. } | Atom::Call { .. } if lit.is_positive() => {
                    continue;
                }
                _ => names.literal(lit),
            };
            others.push(assertion(text, Some(formula.notes(Owner::Atom(lit)).span)));
        }
        Ok(ShownPath { variables, has_twins: !self.twins.is_empty(), others })
    }
}
