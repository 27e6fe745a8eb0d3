//! Chains such as `a.b(c)?.[0]`, calls, and giving a value to a target such as `[a, b]`.

use alloc::rc::Rc;
use alloc::vec::Vec;

use super::{Exit, Flow, Run};
use crate::javascript::syntax::{Action, Expression, Function, Kind, Link};
use crate::javascript::value::{Closure, Content, Value, argument};
use crate::span::Span;
use crate::syntax::span;

impl Run<'_> {
    /// Runs the whole text, and then `check` on the inputs.
    pub fn program(&mut self, program: &Function, inputs: &[Value]) -> Flow {
        self.enter(program, |run| {
            let check = run.variable("check")?;
            run.call(&check, inputs)
        })
    }

    /// Runs a function's body and then, unless that has returned, `rest`.
    fn enter(&mut self, function: &Function, rest: impl FnOnce(&mut Self) -> Flow) -> Flow {
        let (parameters, variables) = function.variables.split_at(function.parameter_names);
        self.step(parameters.len() * variables.len() / 32)?;
        let mut names =
            variables.iter().filter(|it| !parameters.contains(it)).map(|it| (it, false));
        self.with_names(&mut names, &Content::Value(Value::Undefined), |run| {
            run.within(&function.body, |run| match run.execute_all(&function.body.statements) {
                Ok(()) => rest(run),
                Err(Exit::Return(value)) => Ok(value),
                Err(exit) => Err(exit),
            })
        })
    }

    pub fn call(&mut self, callee: &Value, arguments: &[Value]) -> Flow {
        match callee {
            Value::Function(closure) => self.call_closure(closure, arguments),
            Value::Builtin(name) => self.builtin(name, arguments),
            Value::Inherited { .. } => {
                Err(self.open("a call to an inherited property is not followed"))
            }
            _ => Err(self.throw()),
        }
    }

    fn call_closure(&mut self, closure: &Rc<Closure>, arguments: &[Value]) -> Flow {
        let function = &closure.function;
        // Recursion is followed as far as a loop is.
        let is_earlier_round =
            |it: &&(Rc<Function>, usize)| Rc::ptr_eq(&it.0, function) && it.1 < self.taken;
        if self.callers.iter().filter(is_earlier_round).count() > self.exploration.bound {
            return Err(Exit::Open(self.past_the_bound("every depth of this recursion")));
        }
        self.callers.push((function.clone(), self.taken));
        let outer =
            (core::mem::replace(&mut self.scope, closure.scope.clone()), self.formulas.place);
        let itself = Content::Value(Value::Function(closure.clone()));
        let result =
            self.with_names(&mut function.own_name.iter().map(|it| (it, true)), &itself, |run| {
                let mut names =
                    function.variables[..function.parameter_names].iter().map(|it| (it, false));
                run.with_names(&mut names, &Content::Unset, |run| {
                    run.bind_arguments(&function.parameters, arguments)?;
                    run.enter(function, |_| Ok(Value::Undefined))
                })
            });
        (self.scope, self.formulas.place) = outer;
        self.callers.pop();
        result
    }

    fn bind_arguments(&mut self, parameters: &[Expression], arguments: &[Value]) -> Flow<()> {
        for (index, parameter) in parameters.iter().enumerate() {
            if let Kind::Spread(target) = &parameter.kind {
                let rest = self.array(arguments.get(index..).unwrap_or_default().to_vec())?;
                self.bind(target, rest, true)?;
            } else {
                self.bind(parameter, argument(arguments, index), true)?;
            }
        }
        Ok(())
    }

    /// Gives a value to a target. `is_first` says that this is its declaration.
    pub(super) fn bind(&mut self, target: &Expression, value: Value, is_first: bool) -> Flow<()> {
        self.at(target.span);
        match &target.kind {
            Kind::Name(name) => self.set_variable(name, value, is_first),
            Kind::Assign(None, sides) => {
                let value =
                    if let Value::Undefined = value { self.evaluate(&sides[1])? } else { value };
                self.bind(&sides[0], value, is_first)
            }
            Kind::Array(targets) => self.nested(|run| run.bind_items(targets, &value, is_first)),
            Kind::Object(_) if value.is_nullish() => Err(self.throw()),
            Kind::Object(properties) => properties.iter().try_for_each(|(key, target)| {
                let key = self.evaluate(key)?;
                let part = self.get(&value, &key)?;
                self.nested(|run| run.bind(target, part, is_first))
            }),
            _ => Err(self.unsupported("assigning to this")),
        }
    }

    fn bind_items(&mut self, targets: &[Expression], value: &Value, is_first: bool) -> Flow<()> {
        let array = self.as_array(value)?;
        for (index, target) in (0..).zip(targets) {
            let index = self.int(index);
            self.at(target.span);
            match &target.kind {
                Kind::Hole => {}
                Kind::Spread(target) => {
                    let rest = self.method(&array, "slice", &[index])?;
                    self.bind(target, rest, is_first)?;
                }
                _ => {
                    let item = self.get(&array, &index)?;
                    self.bind(target, item, is_first)?;
                }
            }
        }
        Ok(())
    }

    /// The arguments of a call, or the items of an array.
    pub(super) fn elements(&mut self, elements: &[Expression]) -> Flow<Vec<Value>> {
        let mut values = Vec::new();
        for element in elements {
            if let Kind::Spread(inner) = &element.kind {
                let source = self.evaluate(inner)?;
                self.at(element.span);
                values.extend_from_slice(&self.items(&source)?);
                self.step(values.len())?;
            } else {
                values.push(self.evaluate(element)?);
            }
        }
        Ok(values)
    }

    pub(super) fn chain(&mut self, first: &Expression, mut links: &[Link]) -> Flow {
        let (mut value, mut callee_start) = (self.evaluate(first)?, first.span.start);
        while let Some((link, rest)) = links.split_first() {
            if link.is_optional && value.is_nullish() {
                return Ok(Value::Undefined);
            }
            links = rest;
            value = match &link.action {
                Action::Call(arguments) => {
                    let arguments = self.elements(arguments)?;
                    let place = span(callee_start, link.span.end);
                    self.logged(place, &value, |run| run.call(&value, &arguments))?
                }
                Action::Get(key) => {
                    let (key_place, key) = (key.span, self.evaluate(key)?);
                    self.at(key_place);
                    let method = match rest.first() {
                        Some(Link { action: Action::Call(arguments), span: end, .. }) => {
                            self.method_name(&value, &key)?.map(|name| (name, arguments, end.end))
                        }
                        _ => None,
                    };
                    if let Some((name, arguments, end)) = method {
                        // `.test(x)` would not say which regex it is.
                        let is_regex = matches!(value, Value::Regex(_));
                        let start = if is_regex { callee_start } else { link.span.start };
                        let (arguments, place) = (self.elements(arguments)?, span(start, end));
                        (links, callee_start) = (&rest[1..], end);
                        self.logged(place, &value, |run| run.method(&value, name, &arguments))?
                    } else {
                        self.get(&value, &key)?
                    }
                }
            };
        }
        Ok(value)
    }

    /// Makes a call, and notes it if this is a replay.
    fn logged(
        &mut self,
        place: Span,
        receiver: &Value,
        call: impl FnOnce(&mut Self) -> Flow,
    ) -> Flow {
        self.at(place);
        let outer = self.log.as_mut().map(|log| log.matched.take());
        let result = call(self)?;
        self.note_call(place, receiver, &result)?;
        if let Some((log, outer)) = self.log.as_mut().zip(outer) {
            log.matched = outer;
        }
        Ok(result)
    }
}
