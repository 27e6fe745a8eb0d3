//! Calling a function, with `new` or without.

use alloc::collections::BTreeMap;
use alloc::rc::Rc;
use alloc::vec::Vec;

use ecmascript::ir::{Code, Kind};
use readers::quoted;

use super::frame::Frame;
use super::{Exit, Flow, Run};
use crate::library::{Call, FUNCTION_PROTOTYPE, OBJECT_PROTOTYPE, TO_STRING_TAG};
use crate::object::{Class, Closure, Function, Key, Object, Property};
use crate::obstacle::Site;
use crate::value::Value;

impl Run<'_> {
    pub fn new_function(&mut self, function: Function) -> Flow {
        self.new_object(Class::Function(Rc::new(function)), FUNCTION_PROTOTYPE)
    }

    pub(super) fn new_closure(&mut self, code: &Rc<Code>, file: usize, captures: &[Value]) -> Flow {
        self.bytes += size_of_val(captures);
        let closure = Closure { code: code.clone(), file, captures: captures.into() };
        let class = Class::Function(Rc::new(Function::Closure(closure)));
        let (mut function, cell) =
            (Object::new(class, Some(FUNCTION_PROTOTYPE)), self.reserve_cell()?);
        if code.is_async || code.is_generator {
            function.prototype = self.prototype_of_unmodelled(code)?.as_object();
        } else if code.kind != Kind::Method {
            let mut prototype = Object::new(Class::Plain, Some(OBJECT_PROTOTYPE));
            prototype.insert(self.key("constructor"), Property::hidden(Value::Object(cell)));
            let prototype = Property::fixed(Value::Object(self.allocate(prototype)?));
            let is_writable = code.kind == Kind::Plain;
            function.insert(self.key("prototype"), Property { is_writable, ..prototype });
        }
        self.place_object(cell, function);
        Ok(Value::Object(cell))
    }

    /// Generators and `async` functions have prototypes of their own, which add only these keys.
    fn prototype_of_unmodelled(&mut self, code: &Code) -> Flow {
        let kind = self.formulas.int(i64::from(code.is_async) + 2 * i64::from(code.is_generator));
        self.singleton((kind, Site::default()), &mut |run| {
            let mut prototype = Object::new(Class::Plain, Some(FUNCTION_PROTOTYPE));
            let origin = run.not_modelled("the class of a generator or an `async` function");
            let keys = [run.key("constructor"), run.key("prototype"), Key::Symbol(TO_STRING_TAG)];
            prototype.doubted.extend(keys.map(|key| (key, origin.clone())));
            run.allocate(prototype).map(Value::Object)
        })
    }

    pub fn call(&mut self, callee: &Value, this: &Value, arguments: &[Value]) -> Flow {
        self.invoke(callee, this, arguments, &Value::Undefined)
    }

    /// `object.name(…)`.
    pub fn method(&mut self, object: &Value, name: &str, arguments: &[Value]) -> Flow {
        let method = self.get_named(object, name)?;
        self.call(&method, object, arguments)
    }

    /// `new class(…)`. In a derived class's `super(…)`, the target is the class that `new` named.
    pub fn construct(&mut self, class: &Value, arguments: &[Value], new_target: &Value) -> Flow {
        let new_target = self.resolve(new_target)?;
        self.invoke(class, &Value::Undefined, arguments, &new_target)
    }

    /// It is a plain call if `new_target` is `undefined`.
    fn invoke(
        &mut self,
        callee: &Value,
        this: &Value,
        arguments: &[Value],
        new_target: &Value,
    ) -> Flow {
        let callee = self.resolve(callee)?;
        let Some(function) = self.function(&callee) else { return Err(self.throw("TypeError")) };
        let is_new = !new_target.is_undefined();
        self.nested(|run| match &*function {
            Function::Closure(closure) => match (closure.code.kind, is_new) {
                (Kind::Plain | Kind::Method, false) | (Kind::DerivedClass, true) => {
                    run.call_closure(&callee, closure, this, arguments, new_target)
                }
                (Kind::Plain | Kind::Class, true) => {
                    run.instantiate(&callee, closure, arguments, new_target)
                }
                _ => Err(run.throw("TypeError")),
            },
            Function::Builtin(builtin) => {
                let call = Call {
                    name: builtin.name,
                    this: this.clone(),
                    arguments,
                    is_new,
                    subclass: None,
                };
                run.call_builtin(builtin, call, &callee, new_target)
            }
            Function::Unmodelled(name @ "eval") => Err(run.fatal(&quoted(name))),
            Function::Unmodelled(name) => Err(run.unsupported(&quoted(name))),
            Function::Bound(target, this, first) => {
                run.step(first.len())?;
                let new_target = if new_target.is(&callee) { target } else { new_target };
                run.invoke(target, this, &[&first[..], arguments].concat(), new_target)
            }
            Function::Require(file) => run.require_call(*file, arguments),
        })
    }

    /// Makes the object for a constructor, which may return another in its place.
    #[inline(never)]
    fn instantiate(
        &mut self,
        callee: &Value,
        closure: &Closure,
        arguments: &[Value],
        new_target: &Value,
    ) -> Flow {
        let prototype = self.get_resolved(new_target, "prototype")?.as_object();
        let this = self.new_object(Class::Plain, prototype.unwrap_or(OBJECT_PROTOTYPE))?;
        let result = self.call_closure(callee, closure, &this, arguments, new_target)?;
        let result = self.resolve(&result)?;
        Ok(if result.as_object().is_some() { result } else { this })
    }

    pub(super) fn call_closure(
        &mut self,
        callee: &Value,
        Closure { code, file, captures }: &Closure,
        this: &Value,
        arguments: &[Value],
        new_target: &Value,
    ) -> Flow {
        // Recursion is followed as far as a loop is.
        let path = self.paths.stated(self.state.path);
        let is_earlier_round = |it: &&(Rc<Code>, _)| Rc::ptr_eq(&it.0, code) && it.1 != path;
        if self.callers.iter().filter(is_earlier_round).count() > self.exploration.bound {
            return Err(Exit::Blocked(self.past_the_bound("every depth of this recursion")));
        }
        self.step(code.registers as usize / 8 + self.callers.len() / 16)?;
        self.exploration
            .effects
            .called
            .entry((*file, code.span.start))
            .or_insert_with(|| code.clone());
        let mut registers = captures.clone();
        registers.resize(code.registers as usize, Value::Undefined);
        let mut frame = Frame {
            code,
            file: *file,
            callee,
            this,
            new_target,
            arguments,
            registers,
            names: BTreeMap::new(),
            parked: BTreeMap::new(),
            heads: BTreeMap::new(),
            forks: Vec::new(),
            returned: Vec::new(),
            caught: BTreeMap::new(),
        };
        let outer = (self.site, self.formulas.place);
        self.callers.push((code.clone(), path));
        let result = self.run_function(&mut frame);
        self.callers.pop();
        (self.site, self.formulas.place) = outer;
        result
    }
}
