//! `Function`, and the methods of functions.

use alloc::vec::Vec;

use super::{Builtin, GLOBAL, Table, constructor, method};
use crate::object::Function;
use crate::value::Value;

/// A text is never run as code. But libraries find the global object by `Function("return this")()`.
pub(super) const CLASS: Builtin = constructor("Function", 1, |run, call| {
    let idioms = ["return this", "return this;"].map(|it| run.string(it));
    match call.arguments {
        [body] if idioms.iter().any(|it| it.is(body)) => run.new_function(Function::Builtin(&THIS)),
        _ => Err(run.fatal("`Function`")),
    }
});

const THIS: Builtin = method("anonymous", 0, |run, call| {
    if call.this.is_nullish() {
        Ok(Value::Object(GLOBAL))
    } else {
        run.boxed(&call.this).map(Value::Object)
    }
});

/// `Function.prototype` itself.
pub(super) const NOTHING: Builtin = method("", 0, |_, _| Ok(Value::Undefined)).resolving(0);

pub(super) const INSTANCE_TEST: Builtin =
    method("[Symbol.hasInstance]", 1, |run, call| run.has_instance(&call.this, &call.at(0)));

pub(super) const METHODS: Table = Table {
    builtins: &[
        method("apply", 2, |run, call| {
            let list = run.resolve(&call.at(1))?;
            let arguments = if list.is_nullish() { Vec::new() } else { run.arguments_from(&list)? };
            run.call(&call.this, &call.at(0), &arguments)
        })
        .resolving(0),
        method("bind", 1, |run, call| {
            run.insist(run.is_callable(&call.this))?;
            run.new_function(Function::Bound(call.this.clone(), call.at(0), call.after(1).into()))
        })
        .resolving(0),
        method("call", 1, |run, call| run.call(&call.this, &call.at(0), call.after(1)))
            .resolving(0),
        method("toString", 0, |run, _| Ok(run.unknown("the text of a function"))),
    ],
    unmodelled: "",
};
