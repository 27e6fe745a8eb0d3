//! `Object` and `Reflect`.

use alloc::vec;
use alloc::vec::Vec;

use super::{Builtin, Call, TO_STRING_TAG, Table, constructor, getter, method};
use crate::heap::Cell;
use crate::object::{Class, Integrity, Key, Object, Property, Slot};
use crate::run::{Flow, Run};
use crate::value::Value;

pub(super) const CLASS: Builtin = constructor("Object", 1, |run, call| {
    if call.at(0).is_nullish() || call.subclass.is_some() {
        run.record(&[])
    } else {
        run.boxed(&call.at(0)).map(Value::Object)
    }
});

pub(super) const STATICS: Table = Table {
    builtins: &[
        method("assign", 2, |run, call| {
            let target = Value::Object(run.boxed(&call.at(0))?);
            for source in call.after(1).iter().filter(|it| !it.is_nullish()) {
                run.each_enumerable(source, &mut |run, key| {
                    run.get(source, &key.value())
                        .and_then(|value| run.set(&target, &key.value(), value))
                })?;
            }
            Ok(target)
        }),
        method("create", 2, |run, call| {
            run.insist(matches!(call.at(0), Value::Null | Value::Object(_)))?;
            let object =
                Value::Object(run.allocate(Object::new(Class::Plain, call.at(0).as_object()))?);
            if call.at(1).is_undefined() { Ok(object) } else { run.define_all(object, &call.at(1)) }
        }),
        method("defineProperties", 2, |run, call| run.define_all(call.at(0), &call.at(1))),
        method("defineProperty", 3, |run, call| {
            let is_done = run.define_by_call(call)?;
            run.insist(is_done).map(|()| call.at(0))
        }),
        method("entries", 1, list_properties),
        method("freeze", 1, |run, call| {
            run.restrict(&call.at(0), Integrity::Frozen).map(|()| call.at(0))
        }),
        method("fromEntries", 1, |run, call| {
            let cell = run.namespace_of(&super::install::EMPTY)?;
            run.each_entry(&call.at(0), &mut |run, [key, value]| {
                run.settled_key(&key).and_then(|key| run.put(cell, key, Property::plain(value)))
            })?;
            Ok(Value::Object(cell))
        }),
        method("getOwnPropertyDescriptor", 2, describe_property),
        method("getOwnPropertyDescriptors", 1, |run, call| {
            let (cell, all) = (run.boxed(&call.at(0))?, run.namespace_of(&super::install::EMPTY)?);
            for key in run.own_keys(cell)? {
                run.descriptor(cell, key).and_then(|it| run.put(all, key, Property::plain(it)))?;
            }
            Ok(Value::Object(all))
        }),
        method("getOwnPropertyNames", 1, |run, call| {
            run.list_keys(call, |key| matches!(key, Key::Text(_)))
        }),
        method("getOwnPropertySymbols", 1, |run, call| {
            run.list_keys(call, |key| matches!(key, Key::Symbol(_)))
        }),
        method("getPrototypeOf", 1, |run, call| run.prototype_of(&call.at(0))),
        method("hasOwn", 2, |run, call| run.has_own(&call.at(0), &call.at(1), |_| true)),
        method("is", 2, |run, call| run.same_value(&call.at(0), &call.at(1)).map(Value::Bool)),
        method("isExtensible", 1, |run, call| {
            let object = call.at(0).as_object().map(|cell| run.object(cell)).transpose()?;
            Ok(run.bool(object.is_some_and(|it| it.integrity == Integrity::Open)))
        }),
        method("isFrozen", 1, |run, call| run.is_locked(&call.at(0), true)),
        method("isSealed", 1, |run, call| run.is_locked(&call.at(0), false)),
        method("keys", 1, list_properties),
        method("preventExtensions", 1, |run, call| {
            run.restrict(&call.at(0), Integrity::Closed).map(|()| call.at(0))
        }),
        method("seal", 1, |run, call| {
            run.restrict(&call.at(0), Integrity::Sealed).map(|()| call.at(0))
        }),
        method("setPrototypeOf", 2, |run, call| {
            run.set_prototype(&call.at(0), &call.at(1)).map(|()| call.at(0))
        }),
        method("values", 1, list_properties),
    ],
    unmodelled: "groupBy",
};

pub(super) const METHODS: Table = Table {
    builtins: &[
        method("hasOwnProperty", 1, |run, call| run.has_own(&call.this, &call.at(0), |_| true)),
        method("isPrototypeOf", 1, |run, call| {
            let is_below = call.at(0).as_object().is_some()
                && run.boxed(&call.this).and_then(|it| run.descends_from(&call.at(0), it))?;
            Ok(run.bool(is_below))
        }),
        method("propertyIsEnumerable", 1, |run, call| {
            run.has_own(&call.this, &call.at(0), |it| it.is_enumerable)
        }),
        method("toLocaleString", 0, |run, call| run.method(&call.this, "toString", &[])),
        method("toString", 0, |run, call| run.class_name(&call.this)),
        method("valueOf", 0, |run, call| run.boxed(&call.this).map(Value::Object)),
        getter("__proto__", |run, call| run.prototype_of(&call.this)),
    ],
    unmodelled: "__defineGetter__ __defineSetter__ __lookupGetter__ __lookupSetter__",
};

pub(super) const SET_PROTO: Builtin = method("__proto__", 1, |run, call| {
    run.insist(!call.this.is_nullish())?;
    if let (Value::Object(_), Value::Null | Value::Object(_)) = (&call.this, call.at(0)) {
        run.set_prototype(&call.this, &call.at(0))?;
    }
    Ok(Value::Undefined)
});

pub(crate) const GET: Builtin = method("get", 2, |run, call| {
    run.object_argument(&call.at(0))?;
    run.get_for(&call.at(0), &call.at(1), call.arguments.get(2).unwrap_or(&call.at(0)))
});

pub(super) const REFLECT: Table = Table {
    builtins: &[
        method("apply", 3, |run, call| {
            run.arguments_from(&call.at(2)).and_then(|it| run.call(&call.at(0), &call.at(1), &it))
        }),
        method("construct", 2, |run, call| {
            let (arguments, target) = (
                run.arguments_from(&call.at(1))?,
                call.arguments.get(2).cloned().unwrap_or(call.at(0)),
            );
            let target = run.resolve(&target)?;
            run.insist(run.is_constructor(&target))?;
            run.construct(&call.at(0), &arguments, &target)
        }),
        method("defineProperty", 3, |run, call| run.define_by_call(call).map(|it| run.bool(it))),
        GET,
        method("getOwnPropertyDescriptor", 2, |run, call| {
            run.object_argument(&call.at(0)).and_then(|_| describe_property(run, call))
        }),
        method("getPrototypeOf", 1, |run, call| {
            run.object_argument(&call.at(0)).and_then(|_| run.prototype_of(&call.at(0)))
        }),
        method("has", 2, |run, call| {
            run.binary(ecmascript::ir::Binary::In, &call.at(1), &call.at(0))
        }),
        method("ownKeys", 1, |run, call| {
            run.object_argument(&call.at(0)).and_then(|_| run.list_keys(call, |_| true))
        }),
    ],
    unmodelled: "deleteProperty isExtensible preventExtensions set setPrototypeOf",
};

/// `Object.keys`, `values` or `entries`.
fn list_properties(run: &mut Run<'_>, call: &Call<'_>) -> Flow {
    let (source, mut items) = (call.at(0), Vec::new());
    run.each_enumerable(&source, &mut |run, key| {
        match (key, call.name) {
            (Key::Symbol(_), _) => {}
            (_, "keys") => items.push(key.value()),
            (_, "values") => items.push(run.get(&source, &key.value())?),
            _ => items.push(
                run.get(&source, &key.value())
                    .and_then(|value| run.array(vec![key.value(), value]))?,
            ),
        }
        Ok(())
    })?;
    run.array(items)
}

fn describe_property(run: &mut Run<'_>, call: &Call<'_>) -> Flow {
    let (cell, key) = (run.boxed(&call.at(0))?, run.constant_key(&call.at(1))?);
    run.descriptor(cell, key)
}

impl Run<'_> {
    /// Throws unless the value is an object.
    pub(super) fn object_argument(&mut self, value: &Value) -> Flow<Cell> {
        self.resolve(value)?.as_object().ok_or_else(|| self.throw("TypeError"))
    }

    fn has_own(&mut self, object: &Value, key: &Value, test: fn(&Property) -> bool) -> Flow {
        let (key, cell) = (self.any_key(key)?, self.boxed(object)?);
        self.has_property(cell, key, false, test).map(Value::Bool)
    }

    /// Which keys a built-in object has, and in which order, is up to the engine.
    fn list_keys(&mut self, call: &Call<'_>, test: fn(&Key) -> bool) -> Flow {
        let cell = self.boxed(&call.at(0))?;
        if cell.0 < self.memory.builtins {
            return Err(self.unsupported("listing the members of a built-in object"));
        }
        let keys = self.own_keys(cell)?;
        self.array(keys.into_iter().filter(test).map(Key::value).collect())
    }

    fn is_locked(&mut self, value: &Value, is_frozen: bool) -> Flow {
        let Some(cell) = value.as_object() else { return Ok(self.bool(true)) };
        let mut is_locked = self.object(cell)?.integrity > Integrity::Open;
        for key in self.own_keys(cell)? {
            let can_change = |it: Property| {
                it.is_configurable
                    || is_frozen && it.is_writable && !matches!(it.slot, Slot::Accessor(_))
            };
            is_locked &= !self.own_property(cell, key)?.is_some_and(can_change);
        }
        Ok(self.bool(is_locked))
    }

    /// Such as `[object Array]`.
    fn class_name(&mut self, value: &Value) -> Flow {
        let primitive = |value: &Value| match value {
            Value::Undefined => "Undefined",
            Value::Null => "Null",
            Value::Bool(_) => "Boolean",
            Value::Number(_) | Value::Double(_) => "Number",
            Value::String(_) => "String",
            _ => "Object",
        };
        let name = match self.class_of(value) {
            None => primitive(value),
            Some(Class::Boxed(value)) => primitive(value),
            Some(Class::Array(_) | Class::List(_)) => "Array",
            Some(Class::Function(_)) => "Function",
            Some(Class::Regex(_)) => "RegExp",
            Some(Class::Error) => "Error",
            Some(Class::Arguments) => "Arguments",
            Some(Class::Plain | Class::Collection(..))
                if !value.is(&Value::Object(super::GLOBAL)) =>
            {
                "Object"
            }
            Some(_) => return Err(self.unsupported("using this object as text")),
        };
        let [open, mut name, close] = ["[object ", name, "]"].map(|it| self.formulas.word(it));
        if !value.is_nullish()
            && let Value::String(tag) =
                self.get(value, &Value::Symbol(TO_STRING_TAG)).and_then(|it| self.resolve(&it))?
        {
            name = tag;
        }
        Ok(Value::String(self.formulas.concat(&[open, name, close])?))
    }
}
