//! Which strings a formula's equations compute from which, before any path through it is chosen.

use alloc::string::String;
use alloc::vec::Vec;

use super::Dependency;
use crate::term::{Op, Problem, Sort, TermId, Terms};

/// Nobody reads a larger graph.
const MOST: usize = 1000;

impl Terms {
    /// One dependency for each equation such as `x == y + z`, unless it stands under a `not`,
    /// and then one with no arguments for each string variable.
    pub(crate) fn dependencies(&self, problem: &Problem) -> Vec<Dependency> {
        let roots: Vec<TermId> =
            problem.statements.iter().take(MOST).map(|it| it.formula).collect();
        let mut visits = 0..100 * MOST;
        let is_skipped =
            |term| self.is_ground(term) || self.op(term) == Op::Not || visits.next().is_none();
        let equations = self.below(&roots, is_skipped).into_iter();
        let defined = equations.filter_map(|term| match (self.op(term), self.args(term)) {
            (Op::Equal, &[a, b]) => self.definition(a, b).or_else(|| self.definition(b, a)),
            _ => None,
        });
        let inputs = problem.variables.iter().filter_map(|&term| {
            let variable = self.string_label(term)?;
            Some(Dependency { variable, function: None, arguments: Vec::new(), removed: false })
        });
        defined.take(MOST).chain(inputs.take(MOST)).collect()
    }

    fn definition(&self, variable: TermId, value: TermId) -> Option<Dependency> {
        let variable = self.string_label(variable)?;
        let function = match self.op(value) {
            Op::Variable(_) => "==".into(),
            Op::Concat => "+".into(),
            Op::Function(index) => self.function_at(index).name().into(),
            _ => self.show(value).0.first()?.as_str().split('(').next()?.into(),
        };
        // Only the first terms are looked at, so that many equations over one large term stay cheap.
        let mut visits = 0..MOST;
        let parts = self.below(&[value], |_| visits.next().is_none()).into_iter();
        let arguments: Vec<String> = parts.filter_map(|part| self.string_label(part)).collect();
        let function = Some(function).filter(|_| !arguments.is_empty())?;
        Some(Dependency { variable, function: Some(function), arguments, removed: false })
    }

    fn string_label(&self, term: TermId) -> Option<String> {
        let label = &self.as_variable(term).filter(|_| self.sort(term) == Sort::String)?.label;
        (!label.is_empty()).then(|| label.clone())
    }
}
