//! JavaScript's built-in objects, as tables with one entry for each function.
//!
//! Each has its exact meaning, on terms. Where that is not modelled, it is an obstacle. To add one, move its
//! name from a table's `unmodelled` to its `builtins`.

mod along;
mod array;
mod callback;
mod claims;
mod collection;
mod descriptor;
mod each;
mod error;
mod function;
mod global;
mod install;
mod json;
mod list;
mod matching;
mod node;
mod number;
mod object;
mod position;
mod regex;
mod replace;
mod string;
mod symbol;
mod visit;

use alloc::vec::Vec;

pub(crate) use self::install::is_standard_global;
pub(crate) use self::node::is_node_module;
pub(crate) use self::object::GET;
pub(crate) use self::regex::LAST_INDEX;
use ecmascript::ir::Kind;

use crate::heap::Cell;
use crate::object::Class;
use crate::object::Function;
use crate::run::{Flow, Run};
use crate::value::{Value, argument};

// The objects and symbols that the interpreter itself needs have the first cells.
pub(crate) const GLOBAL: Cell = Cell(0);
pub(crate) const OBJECT_PROTOTYPE: Cell = Cell(1);
pub(crate) const FUNCTION_PROTOTYPE: Cell = Cell(2);
pub(crate) const ARRAY_PROTOTYPE: Cell = Cell(3);
pub(crate) const REGEX_PROTOTYPE: Cell = Cell(4);
pub(crate) const ITERATOR_PROTOTYPE: Cell = Cell(5);
const STRING_PROTOTYPE: Cell = Cell(6);
const NUMBER_PROTOTYPE: Cell = Cell(7);
const BOOLEAN_PROTOTYPE: Cell = Cell(8);
const SYMBOL_PROTOTYPE: Cell = Cell(9);
const ERROR_PROTOTYPE: Cell = Cell(10);
pub(crate) const ITERATOR: Cell = Cell(11);
pub(crate) const TO_PRIMITIVE: Cell = Cell(12);
pub(crate) const HAS_INSTANCE: Cell = Cell(13);
pub(crate) const TO_STRING_TAG: Cell = Cell(14);
const FIXED_CELLS: u32 = 15;

/// A built-in function.
pub(crate) struct Builtin {
    pub name: &'static str,
    pub length: u8,
    role: Role,
    /// So many of its first arguments are resolved before it runs. It only passes the others on.
    resolves: usize,
    run: Body,
}

type Body = fn(&mut Run<'_>, &Call<'_>) -> Flow;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Method,
    Getter,
    Constructor,
}

pub(crate) struct Call<'a> {
    pub name: &'static str,
    pub this: Value,
    pub arguments: &'a [Value],
    pub is_new: bool,
    /// In `super(…)`, the prototype that the new object is to have.
    pub subclass: Option<Cell>,
}

/// The members of one built-in object.
struct Table {
    builtins: &'static [Builtin],
    /// The names of its other functions, with blanks between them.
    unmodelled: &'static str,
}

const fn method(name: &'static str, length: u8, run: Body) -> Builtin {
    Builtin { name, length, role: Role::Method, resolves: usize::MAX, run }
}

const fn getter(name: &'static str, run: Body) -> Builtin {
    Builtin { role: Role::Getter, ..method(name, 0, run) }
}

const fn constructor(name: &'static str, length: u8, run: Body) -> Builtin {
    Builtin { role: Role::Constructor, ..method(name, length, run) }
}

impl Builtin {
    const fn resolving(self, resolves: usize) -> Self {
        Self { resolves, ..self }
    }
}

impl Call<'_> {
    /// An argument, which is `undefined` if it was left out.
    fn at(&self, index: usize) -> Value {
        argument(self.arguments, index)
    }

    fn after(&self, count: usize) -> &[Value] {
        self.arguments.get(count..).unwrap_or_default()
    }
}

pub(crate) fn prototype_of_primitive(value: &Value) -> Cell {
    match value {
        Value::String(_) => STRING_PROTOTYPE,
        Value::Bool(_) => BOOLEAN_PROTOTYPE,
        Value::Symbol(_) => SYMBOL_PROTOTYPE,
        _ => NUMBER_PROTOTYPE,
    }
}

impl Run<'_> {
    pub fn call_builtin(
        &mut self,
        builtin: &Builtin,
        call: Call<'_>,
        callee: &Value,
        new_target: &Value,
    ) -> Flow {
        self.insist(!call.is_new || builtin.role == Role::Constructor)?;
        self.step(1 + call.arguments.len() / 4)?;
        let mut arguments = Vec::from(call.arguments);
        for argument in arguments.iter_mut().take(builtin.resolves) {
            *argument = self.resolve(argument)?;
        }
        let this = self.resolve(&call.this)?;
        let subclass = match call.is_new && !new_target.is(callee) {
            true => self.get_resolved(new_target, "prototype")?.as_object(),
            false => None,
        };
        let result = (builtin.run)(self, &Call { this, arguments: &arguments, subclass, ..call })?;
        if let Some(prototype) = subclass {
            self.set_prototype(&result, &Value::Object(prototype))?;
        }
        Ok(result)
    }

    /// Whether `new` can be used with a value that has been resolved.
    pub fn is_constructor(&self, value: &Value) -> bool {
        let mut function = self.function(value);
        while let Some(Function::Bound(target, ..)) = function.as_deref() {
            function = self.function(target);
        }
        match function.as_deref() {
            Some(Function::Closure(closure)) => closure.code.kind != Kind::Method,
            Some(Function::Builtin(builtin)) => builtin.role == Role::Constructor,
            other => other.is_some(),
        }
    }

    /// `new String(…)` is an object around what `String(…)` gives, and likewise for the others.
    fn boxed_if_new(&mut self, call: &Call<'_>, value: Value) -> Flow {
        if call.is_new { self.boxed(&value).map(Value::Object) } else { Ok(value) }
    }

    /// The primitive that a method of its prototype is called on, with or without an object around it.
    fn unboxed(&mut self, this: &Value, prototype: Cell) -> Flow {
        let value = match self.class_of(this) {
            Some(Class::Boxed(value)) => value.clone(),
            _ => this.clone(),
        };
        let is_primitive = value.as_object().is_none() && !value.is_nullish();
        self.insist(is_primitive && prototype_of_primitive(&value) == prototype).map(|()| value)
    }
}
