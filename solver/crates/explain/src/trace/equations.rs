//! Which strings a formula's equations compute from which, before any path through it is chosen.

use alloc::string::String;
use alloc::vec::Vec;

use terms::{Op, Problem, Sort, TermId, Terms};

use super::Dependency;
use super::print::show;

/// Nobody reads a larger graph.
const MOST: usize = 1000;

/// One dependency for each equation such as `x == y + z`, unless it stands under a `not`,
/// and then one with no arguments for each string variable.
pub(crate) fn dependencies(terms: &Terms, problem: &Problem) -> Vec<Dependency> {
    let roots: Vec<TermId> = problem.statements.iter().take(MOST).map(|it| it.formula).collect();
    let mut visits = 0..100 * MOST;
    let is_skipped =
        |term| terms.is_ground(term) || terms.op(term) == Op::Not || visits.next().is_none();
    let equations = terms.below(&roots, is_skipped).into_iter();
    let defined = equations.filter_map(|term| match (terms.op(term), terms.args(term)) {
        (Op::Equal, &[a, b]) => definition(terms, a, b).or_else(|| definition(terms, b, a)),
        _ => None,
    });
    let inputs = problem.variables.iter().filter_map(|&term| {
        let variable = string_label(terms, term)?;
        Some(Dependency { variable, function: None, arguments: Vec::new(), removed: false })
    });
    defined.take(MOST).chain(inputs.take(MOST)).collect()
}

fn definition(terms: &Terms, variable: TermId, value: TermId) -> Option<Dependency> {
    let variable = string_label(terms, variable)?;
    let function = match terms.op(value) {
        Op::Variable(_) => "==".into(),
        Op::Concat => "+".into(),
        Op::Function(index) => terms.function_at(index).name().into(),
        _ => show(terms, value).0.first()?.as_str().split('(').next()?.into(),
    };
    // Only the first terms are looked at, so that many equations over one large term stay cheap.
    let mut visits = 0..MOST;
    let parts = terms.below(&[value], |_| visits.next().is_none()).into_iter();
    let arguments: Vec<String> = parts.filter_map(|part| string_label(terms, part)).collect();
    let function = Some(function).filter(|_| !arguments.is_empty())?;
    Some(Dependency { variable, function: Some(function), arguments, removed: false })
}

fn string_label(terms: &Terms, term: TermId) -> Option<String> {
    let label = &terms.as_variable(term).filter(|_| terms.sort(term) == Sort::String)?.label;
    (!label.is_empty()).then(|| label.clone())
}
