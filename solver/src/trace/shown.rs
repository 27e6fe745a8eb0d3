//! A straight-line path as a reader is shown it.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::names::MOST_LINES;
use super::numbers::NumberNames;
use super::{Names, Piece, Statement, Text, fill};
use crate::arith::Linear;
use crate::budget::{Budget, Stop};
use crate::conjunction::{Class, Conjunction};
use crate::functions::{Counting, Function};
use crate::ids::{IdVec, VarId};
use crate::term::Span;
use crate::vocabulary::Atom;

#[derive(Clone, Default)]
pub(crate) struct ShownPath {
    pub variables: IdVec<VarId, ShownVariable>,
    /// For each counter, what its total must be.
    pub counters: Vec<Linear>,
    pub numbers: NumberNames,
    /// Whether a variable has a copy, because it has two definitions.
    pub(super) has_copies: bool,
    /// What the path asserts besides its regular constraints.
    pub(super) others: Vec<Statement>,
    /// The sides that it takes of the program's `or`s.
    pub(super) choices: Vec<Text>,
    /// What the last path has taught.
    pub(super) learnt: Option<Text>,
}

#[derive(Clone)]
pub(crate) struct ShownVariable {
    pub label: String,
    pub definition: Option<ShownDefinition>,
}

#[derive(Clone)]
pub(crate) struct ShownDefinition {
    pub(super) name: String,
    /// The text before, between and after the arguments.
    notation: Vec<String>,
    pub(super) arguments: Vec<VarId>,
    pub(super) is_deterministic: bool,
    pub(super) source: Option<Span>,
}

impl ShownDefinition {
    pub fn new(function: &Function, arguments: &[VarId], source: Span) -> Self {
        let (name, traits) = (function.code.name(), &function.traits);
        let mut notation = traits.notation.clone();
        if notation.is_empty() {
            notation.push(format!("{name}("));
            notation.extend((1..arguments.len()).map(|_| ", ".into()));
            notation.push(")".into());
        }
        // Given its counters, a window is deterministic too.
        let is_deterministic =
            traits.is_deterministic || matches!(traits.counting, Counting::Window { .. });
        Self {
            name: name.into(),
            notation,
            arguments: arguments.into(),
            is_deterministic,
            source: Some(source),
        }
    }
}

impl ShownPath {
    pub(super) fn label(&self, variable: VarId) -> Text {
        Text::variable(&self.variables[variable].label)
    }

    pub(super) fn definition(&self, variable: VarId) -> Option<&ShownDefinition> {
        self.variables[variable].definition.as_ref()
    }

    /// `y := f(x)`, or just `y` for an input.
    pub(super) fn assignment(&self, variable: VarId) -> Text {
        let mut text = self.label(variable);
        if let Some(definition) = self.definition(variable) {
            text.push(Piece::Code(" := ".into()));
            for (index, fixed) in definition.notation.iter().enumerate() {
                text.push(Piece::Code(fixed.clone()));
                definition.arguments.get(index).inspect(|&&arg| text.append(&self.label(arg)));
            }
        }
        text
    }

    fn assert(&mut self, text: &Text, source: Option<Span>) {
        self.others.push(Statement { text: fill("`assert `{}", &[text]), source });
    }

    /// Takes in the variables that should equal their copies.
    pub fn note_copies(&mut self, pairs: &[(VarId, VarId)]) {
        self.has_copies = !pairs.is_empty();
        for &(original, copy) in pairs {
            self.assert(&fill("{}` == `{}", &[&self.label(original), &self.label(copy)]), None);
        }
    }

    /// Takes in what the conjunction says besides assignments and regular constraints.
    pub fn note_rest(
        &mut self,
        conjunction: &Conjunction,
        names: &Names<'_>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let one_by_one = names.one_by_one();
        let cyclic = conjunction.classes().all.iter().flat_map(|class: &Class| &class.cyclic);
        for definition in cyclic {
            budget.poll()?;
            let (name, value) = (
                Text::variable(names.label(definition.result)),
                one_by_one.value(definition.result),
            );
            self.assert(&fill("{}` == `{}", &[&name, &value]), Some(definition.span));
        }
        let selection = &conjunction.selection;
        for &lit in selection.atoms.iter().chain(&selection.comparisons) {
            budget.poll()?;
            let text = match (names.vocabulary.atom(lit), lit.is_positive()) {
                (&Atom::Equal(a, b), true)
                    if names.own_label(a).is_some() && names.own_label(b).is_some() =>
                {
                    one_by_one.literal(lit)
                }
                (Atom::Member { .. }, _) => continue,
                (Atom::Equal(..) | Atom::Window { .. } | Atom::Call { .. }, true) => continue,
                _ => names.literal(lit),
            };
            self.assert(&text, Some(names.source_of(lit)));
        }
        let choices = selection.choices.iter().rev().take(MOST_LINES);
        self.choices = choices.map(|&taken| one_by_one.literal(taken)).collect();
        Ok(())
    }
}
