//! Calls, from that of `check` itself, and chains such as `a.b(c)?.[0]`.

use alloc::rc::Rc;
use alloc::vec::Vec;

use base::Span;
use readers::span;

use super::{Exit, Flow, Run};
use crate::Source;
use crate::explore::Goal;
use crate::library::is_standard_global;
use crate::syntax::{Action, Expression, Function, Kind, Link};
use crate::value::{Closure, Content, Value, argument};

impl Run<'_> {
    /// Runs the whole text, and then `check` on the inputs.
    pub fn program(&mut self, source: &Source, inputs: &[Value]) -> Flow<()> {
        let program = &source.program;
        let mut variables = program.variables.iter();
        let result = self.with_names(&mut variables, &Content::Value(Value::Undefined), |run| {
            // In a script, `var escape` is the global of that name until it is given a value.
            for declared in run.scope.clone().names.iter().filter(|_| !program.is_module) {
                if is_standard_global(&declared.name) {
                    run.cells[declared.cell.0] = Content::Unset;
                }
            }
            run.within(&program.body, |run| {
                run.execute_all(&program.body.statements)?;
                run.at(source.check.head);
                let check = run.variable(&source.check.name)?;
                run.start = run.mark();
                run.call(&check, inputs)
            })
        });
        let is_met = match (self.exploration.goal, result) {
            (Goal::Throw, Err(Exit::Throw(_, place))) => {
                self.at(place);
                self.formulas.bool(true)
            }
            (Goal::Change(cell), Ok(_) | Err(Exit::Throw(..))) => self.has_changed(cell),
            (_, result) => return result.map(drop),
        };
        self.note_path(is_met)
    }

    pub fn call(&mut self, callee: &Value, arguments: &[Value]) -> Flow {
        match callee {
            Value::Function(closure) => self.call_closure(closure, arguments),
            Value::Builtin(name) if callee.is_callable() => self.builtin(name, arguments),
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
        self.exploration.effects.called.insert(function.span.start);
        self.callers.push((function.clone(), self.taken));
        let outer =
            (core::mem::replace(&mut self.scope, closure.scope.clone()), self.formulas.place);
        let itself = Content::Value(Value::Function(closure.clone()));
        let result = self.with_names(&mut function.own_name.iter(), &itself, |run| {
            run.with_names(&mut function.parameter_names.iter(), &Content::Unset, |run| {
                run.bind_arguments(&function.parameters, arguments)?;
                run.function_body(function)
            })
        });
        (self.scope, self.formulas.place) = outer;
        self.callers.pop();
        result
    }

    /// A function in a default sees the parameters, and never the body's variables. So a `var` with the name
    /// of a parameter is another variable, which only starts with the same value.
    fn function_body(&mut self, function: &Function) -> Flow {
        let parameters = self.scope.clone();
        self.step(parameters.names.len() * function.variables.len() / 32)?;
        self.with_names(&mut function.variables.iter(), &Content::Value(Value::Undefined), |run| {
            for variable in &run.scope.clone().names {
                if let Some(parameter) =
                    parameters.names.iter().rfind(|it| it.name == variable.name)
                {
                    run.cells[variable.cell.0] = run.read(parameter.cell);
                }
            }
            match run.within(&function.body, |run| run.execute_all(&function.body.statements)) {
                Err(Exit::Return(value)) => Ok(value),
                result => result.map(|()| Value::Undefined),
            }
        })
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
