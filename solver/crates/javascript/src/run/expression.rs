//! Expressions, in JavaScript's order of evaluation.

use alloc::rc::Rc;
use alloc::vec::Vec;

use base::Word;
use terms::TermId;

use super::{Flow, Run};
use crate::syntax::{Action, Binary, Expression, Kind, Link, Unary};
use crate::value::{Closure, Value};

/// What stands on the left of an assignment, with its own parts evaluated.
enum Reference<'e> {
    Target(&'e Expression),
    Property(Value, Value),
}

impl Run<'_> {
    pub fn evaluate(&mut self, expression: &Expression) -> Flow {
        self.at(expression.span);
        self.nested(|run| match &expression.kind {
            Kind::Null => Ok(Value::Null),
            Kind::Bool(value) => Ok(run.bool(*value)),
            Kind::Number(value) => Ok(run.int(*value)),
            Kind::String(word) => run.step(word.len() / 64).map(|()| run.string(word.clone())),
            Kind::Template(texts, parts) => run.template(texts, parts, expression),
            Kind::Regex(pattern) => Ok(run.regex_literal(pattern)),
            Kind::Name(name) => run.variable(name),
            Kind::Array(elements) => run.array_literal(elements),
            Kind::Hole => Err(run.unsupported("a gap in an array")),
            Kind::Spread(_) | Kind::Parameters(_) => Err(run.error("this is no value").into()),
            Kind::Object(properties) => run.record_literal(properties),
            Kind::Function(function) => {
                let closure = Closure { function: function.clone(), scope: run.scope.clone() };
                Ok(Value::Function(Rc::new(closure)))
            }
            Kind::Unary(operator, operand) => run.prefixed(*operator, operand, expression),
            Kind::Update { by, gives_old, target } => run.update(target, *by, *gives_old),
            Kind::Binary(first, rest) => run.operations(first, rest, false),
            Kind::Conditional(arms, last) => run.first_arm(arms, Some(last), Self::evaluate),
            Kind::Assign(operator, sides) => run.assignment(*operator, &sides[0], &sides[1]),
            Kind::Chain(first, links) => run.chain(first, links),
            Kind::New(class, arguments) => {
                let (class, arguments) = (run.evaluate(class)?, run.elements(arguments)?);
                run.at(expression.span);
                run.construct(&class, &arguments)
            }
        })
    }

    /// Whether an expression is truthy. That is all that matters of `s && s.length > 3` here, so its
    /// two sides can be merged although their types differ.
    pub(super) fn condition(&mut self, expression: &Expression) -> Flow<TermId> {
        let value = match &expression.kind {
            Kind::Binary(first, rest) => self.nested(|run| run.operations(first, rest, true))?,
            _ => self.evaluate(expression)?,
        };
        self.at(expression.span);
        Ok(self.truthy(&value))
    }

    fn prefixed(&mut self, operator: Unary, operand: &Expression, whole: &Expression) -> Flow {
        let value = match operator {
            Unary::Not => Value::Bool(self.condition(operand)?),
            _ => self.evaluate(operand)?,
        };
        self.at(whole.span);
        self.unary(operator, &value)
    }

    fn template(&mut self, texts: &[Word], parts: &[Expression], whole: &Expression) -> Flow {
        let mut pieces = Vec::new();
        for (index, text) in texts.iter().enumerate() {
            pieces.push(self.formulas.word(text.clone()));
            if let Some(part) = parts.get(index) {
                let value = self.evaluate(part)?;
                pieces.push(self.text(&value)?);
            }
        }
        self.at(whole.span);
        Ok(Value::String(self.formulas.concat(&pieces)?))
    }

    fn array_literal(&mut self, elements: &[Expression]) -> Flow {
        if let [Expression { kind: Kind::Spread(source), .. }] = elements {
            let source = self.evaluate(source)?;
            return self.copy_as_array(&source);
        }
        let items = self.elements(elements)?;
        self.array(items)
    }

    fn record_literal(&mut self, properties: &[(Expression, Expression)]) -> Flow {
        let mut entries = Vec::new();
        for (key, value) in properties {
            let key = self.evaluate(key)?;
            let key = self.own_key(&key)?;
            entries.push((key, self.evaluate(value)?));
        }
        Ok(self.record(entries))
    }

    fn operations(
        &mut self,
        first: &Expression,
        rest: &[(Binary, Expression)],
        is_test: bool,
    ) -> Flow {
        let is_logical = |it: &&(Binary, Expression)| matches!(it.0, Binary::And | Binary::Or);
        let tests = if is_test { rest.iter().rev().take_while(is_logical).count() } else { 0 };
        let mut left = match tests == rest.len() {
            true => Value::Bool(self.condition(first)?),
            false => self.evaluate(first)?,
        };
        let mut place = first.span;
        for (index, (operator, right)) in rest.iter().enumerate() {
            let is_test = index + tests >= rest.len();
            if is_test {
                left = Value::Bool(self.truthy(&left));
            }
            self.at(place);
            place.end = right.span.end;
            left = self.operation(*operator, &left, &|run| {
                let value =
                    if is_test { Value::Bool(run.condition(right)?) } else { run.evaluate(right)? };
                run.at(place);
                Ok(value)
            })?;
        }
        Ok(left)
    }

    /// An operator, which may not need its right side.
    fn operation(
        &mut self,
        operator: Binary,
        left: &Value,
        right: &dyn Fn(&mut Self) -> Flow,
    ) -> Flow {
        match operator {
            Binary::Coalesce if !left.is_nullish() => Ok(left.clone()),
            Binary::Coalesce | Binary::Comma => right(self),
            Binary::And | Binary::Or => {
                let condition = self.truthy(left);
                self.branch(condition, &|run, truth| match left {
                    _ if truth == (operator == Binary::And) => right(run),
                    Value::Bool(_) => Ok(run.bool(truth)),
                    _ => Ok(left.clone()),
                })
            }
            _ => {
                let right = right(self)?;
                self.binary(operator, left, &right)
            }
        }
    }

    fn reference<'e>(&mut self, target: &'e Expression) -> Flow<Reference<'e>> {
        let Kind::Chain(first, links) = &target.kind else { return Ok(Reference::Target(target)) };
        let Some((Link { action: Action::Get(key), .. }, before)) = links.split_last() else {
            return Ok(Reference::Target(target));
        };
        Ok(Reference::Property(self.chain(first, before)?, self.evaluate(key)?))
    }

    fn load(&mut self, reference: &Reference<'_>) -> Flow {
        match reference {
            Reference::Target(target) => self.evaluate(target),
            Reference::Property(object, key) => self.get(object, key),
        }
    }

    fn store(&mut self, reference: &Reference<'_>, value: Value) -> Flow {
        match reference {
            Reference::Target(target) => self.bind(target, value.clone(), false)?,
            Reference::Property(object, key) => self.set(object, key, value.clone())?,
        }
        Ok(value)
    }

    fn assignment(
        &mut self,
        operator: Option<Binary>,
        target: &Expression,
        source: &Expression,
    ) -> Flow {
        let reference = self.reference(target)?;
        let assign =
            |run: &mut Self| run.evaluate(source).and_then(|value| run.store(&reference, value));
        let Some(operator) = operator else { return assign(self) };
        let old = self.load(&reference)?;
        if matches!(operator, Binary::And | Binary::Or | Binary::Coalesce) {
            return self.operation(operator, &old, &assign);
        }
        let right = self.evaluate(source)?;
        self.at(readers::span(target.span.start, source.span.end));
        let new = self.binary(operator, &old, &right)?;
        self.store(&reference, new)
    }

    fn update(&mut self, target: &Expression, by: i64, gives_old: bool) -> Flow {
        let reference = self.reference(target)?;
        let (old, by) = (self.load(&reference)?, self.int(by));
        let old = self.unary(Unary::Plus, &old)?;
        let new = self.binary(Binary::Add, &old, &by)?;
        let new = self.store(&reference, new)?;
        Ok(if gives_old { old } else { new })
    }
}
