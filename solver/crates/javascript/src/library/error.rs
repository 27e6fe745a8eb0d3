//! `Error` and its kinds. What an engine writes into a message or a stack is not known.

use super::install::EMPTY;
use super::{Builtin, Call, ERROR_PROTOTYPE, Table, constructor, method};
use crate::object::{Class, Object, Property};
use crate::run::{Exit, Flow, Run};
use crate::value::Value;

pub(super) const CLASS: Builtin = kind("Error");

pub(super) const KINDS: &[Builtin] = &[
    kind("EvalError"),
    kind("RangeError"),
    kind("ReferenceError"),
    kind("SyntaxError"),
    kind("TypeError"),
    kind("URIError"),
];

const fn kind(name: &'static str) -> Builtin {
    constructor(name, 1, new_error)
}

pub(super) const STATICS: Table = Table {
    builtins: &[method("captureStackTrace", 2, |run, call| {
        let (cell, key, stack) =
            (run.object_argument(&call.at(0))?, run.key("stack"), run.unknown("a stack trace"));
        run.put(cell, key, Property::hidden(stack)).map(|()| Value::Undefined)
    })],
    unmodelled: "",
};

pub(super) const METHODS: Table = Table {
    builtins: &[method("toString", 0, |run, call| {
        run.object_argument(&call.this)?;
        let mut part = |name, default| match run.get_resolved(&call.this, name)? {
            Value::Undefined => Ok(run.formulas.word(default)),
            value => run.text(&value),
        };
        let (name, message) = (part("name", "Error")?, part("message", "")?);
        let have_letters = [name, message].map(|it| run.formulas.has_letters(it));
        let ([colon, nothing], has_both) =
            ([": ", ""].map(|it| run.formulas.word(it)), run.formulas.and(&have_letters));
        let between = run.formulas.choose(has_both, colon, nothing);
        Ok(Value::String(run.formulas.concat(&[name, between, message])?))
    })],
    unmodelled: "",
};

fn new_error(run: &mut Run<'_>, call: &Call<'_>) -> Flow {
    let message = (!call.at(0).is_undefined()).then(|| run.text(&call.at(0))).transpose()?;
    let (mut error, cause) =
        (run.error_object(call.name, message.map(Value::String)), run.key("cause"));
    if let Value::Object(options) = call.at(1)
        && run.find_property(options, cause)?.is_some()
    {
        error.insert(cause, Property::hidden(run.get(&call.at(1), &cause.value())?));
    }
    run.allocate(error).map(Value::Object)
}

impl Run<'_> {
    pub(super) fn install_errors(&mut self) -> Flow<()> {
        let (parent, nothing) = (self.builtin_at("Error")?, self.string(""));
        let limit = self.unknown("`Error.stackTraceLimit`");
        self.add(parent, "stackTraceLimit", limit)?;
        let mut prototypes = alloc::vec![(CLASS.name, ERROR_PROTOTYPE)];
        for kind in KINDS {
            let [class, prototype] = self.install_class(kind, &EMPTY, None, &EMPTY)?;
            self.change(class, |object| object.prototype = Some(parent))?;
            self.change(prototype, |object| object.prototype = Some(ERROR_PROTOTYPE))?;
            prototypes.push((kind.name, prototype));
        }
        prototypes.into_iter().try_for_each(|(name, prototype)| {
            let name = self.string(name);
            self.add(prototype, "name", name)?;
            self.add(prototype, "message", nothing.clone())
        })
    }

    fn error_object(&mut self, kind: &str, message: Option<Value>) -> Object {
        let mut error = Object::new(Class::Error, Some(self.prototype_named(kind)));
        error.insert(self.key("stack"), Property::hidden(self.unknown("a stack trace")));
        if let Some(message) = message {
            error.insert(self.key("message"), Property::hidden(message));
        }
        error
    }

    /// Throws an error of the engine's own, such as a `TypeError`.
    pub fn throw(&mut self, kind: &str) -> Exit {
        let message = self.unknown("the wording of an engine's error");
        let error = self.error_object(kind, Some(message));
        self.allocate(error)
            .map_or_else(|exit| exit, |error| self.throw_value(Value::Object(error)))
    }
}
