//! Runs a problem's statements on the inputs of a model, which may be that of another program.

use alloc::vec::Vec;

use base::{Budget, Set, Stop};

use super::{Assignment, Constant, Evaluator, Op, Problem, Role, Sort, Span, TermId, Terms};
use crate::functions::Results;
use crate::outcome::{Model, Value};

/// What the statements do on some inputs.
#[derive(Default)]
pub struct Rerun {
    /// The first statement that fails.
    pub failed: Option<Span>,
    /// Whether an earlier one was passed over, since the model leaves open a value that it reads.
    pub has_gaps: bool,
}

pub fn rerun(
    terms: &Terms,
    problem: &Problem,
    model: &Model,
    budget: &Budget,
) -> Result<Rerun, Stop> {
    let assigned = problem.statements.iter().filter_map(|statement| match statement.role {
        Role::Assignment(variable) => Some(variable),
        _ => None,
    });
    let assigned: Set<TermId> = assigned.collect();
    let mut values = Assignment::default();
    for &input in problem.variables.iter().filter(|it| !assigned.contains(*it)) {
        budget.spend(model.bindings().len())?;
        values.values.extend(given(terms, model, input).map(|value| (input, value)));
    }

    let (mut evaluator, mut outcome) = (Evaluator::default(), Rerun::default());
    for statement in &problem.statements {
        let result = if let Role::Assignment(it) = statement.role { Some(it) } else { None };
        let read = terms.below(&[statement.formula], |term| Some(term) == result);
        budget.spend(read.len())?;
        let is_open = |&term: &TermId| {
            matches!(terms.op(term), Op::Apply(_))
                || terms.as_variable(term).is_some() && !values.values.contains_key(&term)
        };
        if read.iter().any(is_open) {
            outcome.has_gaps = true;
            continue;
        }
        if let Some(result) = result {
            let mut arguments = Vec::new();
            for &argument in terms.args(statement.formula).iter().filter(|&&it| it != result) {
                arguments.push(evaluator.value(terms, &values, argument, budget)?.clone());
            }
            let old = given(terms, model, result);
            match assign(terms, terms.op(statement.formula), arguments, old, budget)? {
                Some(value) => values.values.insert(result, value),
                None => continue,
            };
        }
        if !evaluator.holds(terms, &values, statement.formula, budget)? {
            return Ok(Rerun { failed: Some(statement.span), ..outcome });
        }
    }
    outcome.has_gaps |= assigned.iter().any(|it| !values.values.contains_key(it));
    Ok(outcome)
}

/// The value that a model has under a variable's name, if it is of the variable's sort.
fn given(terms: &Terms, model: &Model, variable: TermId) -> Option<Constant> {
    match (model.get(&terms.as_variable(variable)?.name)?, terms.sort(variable)) {
        (Value::String(word), Sort::String) => Some(Constant::Word(word.clone())),
        (Value::Int(digits), Sort::Int) => digits.parse().ok().map(Constant::Int),
        (Value::Bool(value), Sort::Bool) => Some(Constant::Bool(*value)),
        _ => None,
    }
}

/// The value that an assignment gives. A function with several results keeps its `old` one if it
/// can, and otherwise leaves the value open.
fn assign(
    terms: &Terms,
    op: Op,
    mut arguments: Vec<Constant>,
    old: Option<Constant>,
    budget: &Budget,
) -> Result<Option<Constant>, Stop> {
    let Op::Call(function) = op else { return Ok(arguments.pop()) };
    let word = |value| if let Constant::Word(word) = value { Some(word) } else { None };
    let words: Vec<_> = arguments.into_iter().filter_map(word).collect();
    Ok(match terms.function_at(function).evaluate(&words, budget)? {
        Results::One(result) => Some(Constant::Word(result)),
        Results::AnyOf(all) if !all.is_empty() => {
            old.and_then(word).filter(|old| all.accepts(old)).map(Constant::Word)
        }
        // With no result, the statement fails whatever the value is.
        _ => Some(Constant::default_of(Sort::String)),
    })
}
