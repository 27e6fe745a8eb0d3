//! From the values that evaluation has checked to the model that a user is given.

use alloc::boxed::Box;
use alloc::string::ToString;
use alloc::vec::Vec;

use base::{Budget, Letter, MAX_LETTER, Set, Stop};

use super::{Assignment, Constant, Evaluator, Problem, Role, Sort, TermId, Terms};
use crate::outcome::{Binding, Model, Row, Table, Value};

/// The work on a model that is done whatever is left of the time.
const FREE_WORK: u64 = 10_000;
/// The memory for one variable of a model, with its names and its place in the evaluator.
const BYTES_PER_BINDING: usize = 256;

/// Most values have been evaluated once already, so a model is not lost to the clock unless it
/// takes much work.
pub fn read_model(
    terms: &Terms,
    problem: &Problem,
    values: &Assignment,
    budget: &Budget,
) -> Result<Model, Stop> {
    let assigned: Set<TermId> = (problem.statements.iter())
        .filter_map(|statement| match statement.role {
            Role::Assignment(variable) => Some(variable),
            _ => None,
        })
        .collect();
    budget.reserve(problem.variables.len(), BYTES_PER_BINDING)?;
    let grace = budget.grace();
    let mut evaluator = Evaluator::default();
    let mut bindings = Vec::new();
    for &term in &problem.variables {
        let budget = if grace.spent() < FREE_WORK { &grace } else { budget };
        let value = evaluator.value(terms, values, term, budget)?.clone().into_value();
        bindings.extend(terms.as_variable(term).zip(value).map(|(variable, value)| Binding {
            name: variable.name.clone(),
            label: variable.label.clone(),
            is_input: !assigned.contains(&term),
            value,
        }));
    }
    for &function in &problem.functions {
        let name = terms.uninterpreted_at(function).name.clone();
        let value = function_value(terms, function, values);
        bindings.push(Binding { label: name.clone(), name, is_input: true, value });
    }
    Ok(Model(bindings))
}

pub fn function_value(terms: &Terms, index: u32, values: &Assignment) -> Value {
    let function = terms.uninterpreted_at(index);
    let otherwise = Constant::default_of(function.result).into_value_of(function.result);
    let mut rows = Vec::new();
    for ((_, arguments), result) in values.results.iter().filter(|row| row.0.0 == index) {
        let arguments = arguments.iter().zip(&function.parameters);
        rows.push(Row {
            arguments: arguments.map(|(value, &sort)| value.clone().into_value_of(sort)).collect(),
            result: result.clone().into_value_of(function.result),
        });
    }
    if function.parameters.is_empty() {
        return rows.pop().map_or(otherwise, |row| row.result);
    }
    rows.retain(|row| row.result != otherwise);
    let sorts = function.parameters.iter().map(|sort| sort.name().to_string()).collect();
    Value::Function(Box::new(Table { rows, otherwise, sorts }))
}

impl Constant {
    /// The value of a term that was read with this sort, which is not that of regexes. A number
    /// that is no letter's code stands for the character 0, as it does in the reader.
    pub fn into_value_of(self, sort: Sort) -> Value {
        match (self, sort) {
            (Constant::Int(code), Sort::Char) => {
                Value::Char(Letter::try_from(code).ok().filter(|&l| l <= MAX_LETTER).unwrap_or(0))
            }
            (other, _) => other.into_value().unwrap_or(Value::Bool(false)),
        }
    }
}
