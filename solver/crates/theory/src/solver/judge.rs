//! Evaluates the statements as they were read, on the values that a method has found. Nothing else
//! may lead to `sat`.

use alloc::vec::Vec;

use base::Stop;
use terms::{Assignment, Constant, Evaluator, Op, TermId};

use super::lower::Lowering;
use super::solve::Case;
use crate::conjunction::Conjunction;
use crate::inference::{Conjunct, Owner};
use crate::round::{Candidate, Goal};
use crate::vocabulary::Lowered;

/// An uninterpreted function on some arguments, as a candidate has it.
pub(super) struct Application {
    pub term: TermId,
    /// The function, and the values of the arguments.
    pub key: (u32, Vec<Constant>),
    pub result: Constant,
}

pub(super) fn application(
    lowering: &Lowering<'_>,
    candidate: &Candidate,
    owner: Owner,
) -> Result<Option<Application>, Stop> {
    let (formula, terms) = (&lowering.formula, &*lowering.terms);
    let Some(term) = formula.notes(owner).term else { return Ok(None) };
    let Op::Apply(function) = terms.op(term) else { return Ok(None) };
    let value = |term| candidate.value(term, formula, formula.proposal());
    let mut arguments = Vec::new();
    for &arg in terms.args(term) {
        arguments.push(match value(arg) {
            Some(value) => value,
            // A constant is lowered only if an axiom speaks of it.
            None => Evaluator::default()
                .value(terms, &Assignment::default(), arg, &lowering.budget)?
                .clone(),
        });
    }
    Ok(value(term).map(|result| Application { term, key: (function, arguments), result }))
}

/// What a candidate gives the problem's own variables and functions.
pub(super) fn assignment(
    lowering: &Lowering<'_>,
    goal: &Goal<'_>,
    conjunction: &Conjunction,
    candidate: &Candidate,
) -> Result<Assignment, Stop> {
    let formula = &lowering.formula;
    let mut assignment = goal.defined.clone();
    for &variable in &formula.variables {
        lowering.budget.poll()?;
        let value = candidate.value(variable, formula, formula.proposal());
        assignment.values.extend(value.map(|value| (variable, value)));
    }
    for &owner in &conjunction.selection.open {
        let applied = application(lowering, candidate, owner)?;
        assignment.results.extend(applied.map(|it| (it.key, it.result)));
    }
    Ok(assignment)
}

/// The languages that a candidate has for the problem's own variables.
pub(super) fn case(lowering: &Lowering<'_>, candidate: &Candidate) -> Case {
    let languages = |&variable: &TermId| match lowering.formula.lowered(variable)? {
        Lowered::String(string) => Some((variable, candidate.languages.get(string)?.clone())),
        _ => None,
    };
    lowering
        .formula
        .variables
        .iter()
        .filter(|_| !candidate.languages.is_empty())
        .filter_map(languages)
        .collect()
}

/// The first statement that the values do not satisfy.
pub(super) fn first_failure(
    lowering: &Lowering<'_>,
    goal: &Goal<'_>,
    assignment: &Assignment,
) -> Result<Option<Conjunct>, Stop> {
    let mut evaluator = Evaluator::default();
    for &statement in goal.statements {
        if !evaluator.holds(lowering.terms, assignment, statement.formula, &lowering.budget)? {
            return Ok(Some(statement));
        }
    }
    Ok(None)
}
