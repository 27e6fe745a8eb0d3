//! `assume` and `assert`, and the claims of `node:assert`.

use alloc::vec::Vec;

use ecmascript::ir::Binary;
use terms::TermId;

use super::{Builtin, Call, Table, method};
use crate::heap::Cell;
use crate::link::MAIN;
use crate::object::{Class, Function, Property};
use crate::run::{Flow, Run};
use crate::value::{NAN, Value};

pub(super) const GLOBALS: Table = Table {
    builtins: &[
        method("assert", 1, |run, call| {
            run.truthy(&call.at(0)).and_then(|it| run.assert(it)).map(|()| Value::Undefined)
        })
        .resolving(0),
        method("assume", 1, |run, call| {
            run.truthy(&call.at(0)).and_then(|it| run.assume(it)).map(|()| Value::Undefined)
        })
        .resolving(0),
    ],
    unmodelled: "",
};

const OK: Builtin =
    method("ok", 0, |run, call| run.truthy(&call.at(0)).and_then(|it| run.claim(call, it)))
        .resolving(0);

const SHARED: Table = Table {
    builtins: &[
        OK,
        method("deepStrictEqual", 2, deep_equal).resolving(0),
        method("doesNotMatch", 2, matches),
        method("doesNotThrow", 1, throws),
        method("fail", 1, |run, call| {
            let never = run.formulas.bool(false);
            run.claim(call, never)
        })
        .resolving(0),
        method("ifError", 1, |run, call| {
            run.loosely_equal(&call.at(0), &Value::Null).and_then(|it| run.claim(call, it))
        }),
        method("match", 2, matches),
        method("notDeepStrictEqual", 2, deep_equal).resolving(0),
        method("notStrictEqual", 2, strict_equal).resolving(2),
        method("strictEqual", 2, strict_equal).resolving(2),
        method("throws", 1, throws),
    ],
    unmodelled: "AssertionError CallTracker doesNotReject partialDeepStrictEqual rejects",
};

const STRICT: Table = Table {
    builtins: &[
        method("deepEqual", 2, deep_equal).resolving(0),
        method("equal", 2, strict_equal).resolving(2),
        method("notDeepEqual", 2, deep_equal).resolving(0),
        method("notEqual", 2, strict_equal).resolving(2),
    ],
    unmodelled: "",
};

const LOOSE: Table = Table {
    builtins: &[
        method("deepEqual", 2, loose_deep_equal).resolving(0),
        method("equal", 2, loose_equal).resolving(2),
        method("notDeepEqual", 2, loose_deep_equal).resolving(0),
        method("notEqual", 2, loose_equal).resolving(2),
    ],
    unmodelled: "",
};

fn strict_equal(run: &mut Run<'_>, call: &Call<'_>) -> Flow {
    run.same_value(&call.at(0), &call.at(1)).and_then(|it| run.claim(call, it))
}

fn loose_equal(run: &mut Run<'_>, call: &Call<'_>) -> Flow {
    run.are_equal(&call.at(0), &call.at(1), false).and_then(|it| run.claim(call, it))
}

fn deep_equal(run: &mut Run<'_>, call: &Call<'_>) -> Flow {
    run.are_deeply_equal(&call.at(0), &call.at(1), true).and_then(|it| run.claim(call, it))
}

fn loose_deep_equal(run: &mut Run<'_>, call: &Call<'_>) -> Flow {
    run.are_deeply_equal(&call.at(0), &call.at(1), false).and_then(|it| run.claim(call, it))
}

fn matches(run: &mut Run<'_>, call: &Call<'_>) -> Flow {
    let regex = run
        .regex(&call.at(1))?
        .ok_or_else(|| run.refuse(run.error("the second argument must be a regex")))?;
    let is_found = match call.at(0) {
        Value::String(text) => run.test(&regex, text).and_then(|it| run.truthy(&it))?,
        // Both forms fail for what is no string.
        _ => run.formulas.bool(is_negated(call)),
    };
    run.claim(call, is_found)
}

fn throws(run: &mut Run<'_>, call: &Call<'_>) -> Flow {
    let expected = call.at(1);
    let is_error_class = run.is_callable(&expected) && !is_negated(call) && {
        let prototype = run.get_resolved(&expected, "prototype")?;
        prototype.is(&Value::Object(super::ERROR_PROTOTYPE))
            || run.descends_from(&prototype, super::ERROR_PROTOTYPE)?
    };
    if !run.is_callable(&call.at(0)) || expected.as_object().is_some() && !is_error_class {
        return Err(run.unsupported(
            "this form, with anything but a function and perhaps a class of errors,",
        ));
    }
    let has_thrown = run.catching(
        &mut |run| run.call(&call.at(0), &Value::Undefined, &[]).map(|_| run.bool(false)),
        &|run, error| {
            if is_error_class {
                run.binary(Binary::InstanceOf, error, &expected)
            } else {
                Ok(run.bool(true))
            }
        },
    )?;
    run.truthy(&has_thrown).and_then(|it| run.claim(call, it))
}

fn is_negated(call: &Call<'_>) -> bool {
    call.name.starts_with("not") || call.name.starts_with("doesNot")
}

impl Run<'_> {
    /// `node:assert`, or `node:assert/strict`.
    pub(super) fn assert_module(&mut self, is_strict: bool) -> Flow {
        let [loose, strict] = [
            self.new_function(Function::Builtin(&OK))?,
            self.new_function(Function::Builtin(&OK))?,
        ];
        for (module, table) in [(&loose, &LOOSE), (&strict, &STRICT)] {
            let cell = self.boxed(module)?;
            self.install(cell, &SHARED)?;
            self.install(cell, table)?;
            self.add(cell, "strict", strict.clone())?;
        }
        Ok(if is_strict { strict } else { loose })
    }

    /// A package's own assertion is no claim of the user's. It throws, as it does in Node.
    fn claim(&mut self, call: &Call<'_>, holds: TermId) -> Flow {
        let holds = if is_negated(call) { self.formulas.not(holds) } else { holds };
        let mut folders = self.program.files[self.site.file].name.split(['/', '\\']);
        if self.site.file == MAIN || !folders.any(|it| it == "node_modules") {
            self.assert(holds)?;
        } else if !self.decide(holds)? {
            let error = self.unknown("the error of a failed assertion");
            return Err(self.throw_value(error));
        }
        Ok(Value::Undefined)
    }

    /// `Object.is`.
    pub(super) fn same_value(&mut self, left: &Value, right: &Value) -> Flow<TermId> {
        let may_be_zero = |run: &Self, it: &Value| match run.as_double(it) {
            Some(number) => number == 0.0,
            None => matches!(it, Value::Number(_)),
        };
        if may_be_zero(self, left) && may_be_zero(self, right) {
            self.require_signed_zeros()?;
        }
        Ok(match left.terms_with(right) {
            Some((left, right)) => self.formulas.equal(left, right),
            None => self.formulas.bool(left.is(right)),
        })
    }

    fn are_equal(&mut self, left: &Value, right: &Value, is_strict: bool) -> Flow<TermId> {
        if is_strict || left.is(&NAN) && right.is(&NAN) {
            self.same_value(left, right)
        } else {
            self.loosely_equal(left, right)
        }
    }

    /// For arrays and plain objects.
    fn are_deeply_equal(&mut self, left: &Value, right: &Value, is_strict: bool) -> Flow<TermId> {
        let (a, b) = match (self.resolve(left)?, self.resolve(right)?) {
            (Value::Object(a), Value::Object(b)) if a != b => (a, b),
            (a, b) if a.as_object().is_some() == b.as_object().is_some() => {
                return self.are_equal(&a, &b, is_strict);
            }
            _ => return Ok(self.formulas.bool(false)),
        };
        let ([ours, theirs], mut tests) =
            ([self.compared_properties(a)?, self.compared_properties(b)?], Vec::new());
        let [a_object, b_object] = [self.object(a)?, self.object(b)?];
        let is_alike = a_object.is_array() == b_object.is_array()
            && (!is_strict || a_object.prototype == b_object.prototype);
        if !is_alike || ours.len() != theirs.len() {
            return Ok(self.formulas.bool(false));
        }
        for (key, own) in ours {
            self.step(theirs.len() / 16)?;
            let Some((_, other)) = theirs.iter().find(|it| it.0 == key).cloned() else {
                return Ok(self.formulas.bool(false));
            };
            let (own, other) = (self.value_of(own, left)?, self.value_of(other, right)?);
            tests.push(self.nested(|run| run.are_deeply_equal(&own, &other, is_strict))?);
        }
        Ok(self.formulas.and(&tests))
    }

    /// The enumerable properties, and an array's `length`.
    fn compared_properties(&mut self, cell: Cell) -> Flow<Vec<(TermId, Property)>> {
        let object = self.object(cell)?;
        let has_symbols = object.properties().any(|it| matches!(it.0.value(), Value::Symbol(_)));
        if has_symbols || !object.is_array() && !matches!(object.class, Class::Plain) {
            return Err(self.unsupported("comparing anything but arrays and plain objects deeply"));
        }
        let (mut properties, length) =
            (self.named_properties(cell, false)?, self.formulas.word("length"));
        properties.retain(|it| it.1.is_enumerable || object.is_array() && it.0 == length);
        Ok(properties)
    }
}
