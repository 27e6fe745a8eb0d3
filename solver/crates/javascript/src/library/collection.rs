//! Sets, maps and their weak kinds, whose keys may depend on the inputs, and the methods of iterators.

use alloc::vec::Vec;

use terms::TermId;

use super::install::ITERATOR_NAME;
use super::{Builtin, Call, Table, constructor, getter, method};
use crate::heap::Cell;
use crate::object::{Class, Collection, Walk};
use crate::run::{Flow, Run};
use crate::value::{NAN, Value};

pub(super) const SET: Builtin = constructor("Set", 0, |run, call| new(run, call, Collection::Set));
pub(super) const MAP: Builtin = constructor("Map", 0, |run, call| new(run, call, Collection::Map));
pub(super) const WEAK_SET: Builtin =
    constructor("WeakSet", 0, |run, call| new(run, call, Collection::WeakSet));
pub(super) const WEAK_MAP: Builtin =
    constructor("WeakMap", 0, |run, call| new(run, call, Collection::WeakMap));

const ADD: Builtin =
    method("add", 1, |run, call| run.insert(&call.this, call.at(0), Value::Undefined));
const CLEAR: Builtin = method("clear", 0, |run, call| {
    run.change_entries(&call.this, |entries| entries.fill([Value::Absent, Value::Undefined]))
        .map(|()| Value::Undefined)
});
const DELETE: Builtin = method("delete", 1, |run, call| {
    let Some(index) = run.index_of_entry(&call.this, &call.at(0))? else {
        return Ok(run.bool(false));
    };
    run.change_entries(&call.this, |entries| entries[index] = [Value::Absent, Value::Undefined])
        .map(|()| run.bool(true))
});
const ENTRIES: Builtin = method("entries", 0, |run, call| run.walk(&call.this, Walk::Entries));
const FOR_EACH: Builtin = method("forEach", 1, |run, call| {
    let iterator = run.walk(&call.this, Walk::Entries)?;
    run.insist(run.is_callable(&call.at(0)))?;
    run.each_item(&iterator, &mut |run, entry| {
        let entry = run.items(&entry)?;
        run.call(&call.at(0), &call.at(1), &[entry[1].clone(), entry[0].clone(), call.this.clone()])
            .map(drop)
    })?;
    Ok(Value::Undefined)
});
const GET: Builtin = method("get", 1, |run, call| {
    run.tests_for(&call.this, &call.at(0)).and_then(|it| run.first_of(&it))
});
const HAS: Builtin = method("has", 1, |run, call| {
    let tests: Vec<TermId> =
        run.tests_for(&call.this, &call.at(0))?.into_iter().map(|it| it.0).collect();
    Ok(Value::Bool(run.formulas.or(&tests)))
});
const PUT: Builtin =
    method("set", 2, |run, call| run.insert(&call.this, call.at(0), call.at(1))).resolving(1);
const SIZE: Builtin = getter("size", |run, call| {
    let size = run.with_entries(&call.this, |_, entries| {
        Ok(entries.iter().filter(|it| !it[0].is_absent()).count())
    })?;
    Ok(run.int(size as i64))
});
const VALUES: Builtin = method("values", 0, |run, call| run.walk(&call.this, Walk::Values));

pub(super) const OF_SETS: Table = Table {
    builtins: &[ADD, CLEAR, DELETE, ENTRIES, FOR_EACH, HAS, SIZE, VALUES],
    unmodelled: "difference intersection isDisjointFrom isSubsetOf isSupersetOf symmetricDifference union",
};
pub(super) const OF_MAPS: Table = Table {
    builtins: &[
        CLEAR,
        DELETE,
        ENTRIES,
        FOR_EACH,
        GET,
        HAS,
        method("keys", 0, |run, call| run.walk(&call.this, Walk::Keys)),
        PUT,
        SIZE,
        VALUES,
    ],
    unmodelled: "",
};
pub(super) const MAP_STATICS: Table = Table { builtins: &[], unmodelled: "groupBy" };
pub(super) const OF_WEAK_SETS: Table = Table { builtins: &[ADD, DELETE, HAS], unmodelled: "" };
pub(super) const OF_WEAK_MAPS: Table = Table { builtins: &[DELETE, GET, HAS, PUT], unmodelled: "" };

pub(super) const OF_ITERATORS: Table = Table {
    builtins: &[
        method("next", 0, |run, call| {
            let has_item = run.advance(&call.this)?;
            let (value, done) = (run.current(&call.this)?, run.formulas.not(has_item));
            run.record(&[("value", value), ("done", Value::Bool(done))])
        }),
        method(ITERATOR_NAME, 0, |_, call| Ok(call.this.clone())),
    ],
    unmodelled: "drop every filter find flatMap forEach map reduce some take toArray",
};

fn new(run: &mut Run<'_>, call: &Call<'_>, kind: Collection) -> Flow {
    run.insist(call.is_new)?;
    let collection = run.new_object(
        Class::Collection(kind, Vec::new()),
        call.subclass.unwrap_or(run.prototype_named(call.name)),
    )?;
    let source = call.at(0);
    match kind {
        _ if source.is_nullish() => {}
        Collection::Set | Collection::WeakSet => {
            run.each_plain_item(&source, &mut |run, item| {
                run.method(&collection, "add", &[item]).map(drop)
            })?;
        }
        _ => run.each_entry(&source, &mut |run, entry| {
            run.method(&collection, "set", &entry).map(drop)
        })?,
    }
    Ok(collection)
}

impl Run<'_> {
    /// The iterator of an iterable, which must be one that need not be closed.
    pub(super) fn plain_iterator(&mut self, iterable: &Value) -> Flow {
        let iterator = self.iterate(iterable)?;
        let key = self.key("return");
        let source = self.cursor(&iterator).and_then(|it| self.boxed(&it.source))?;
        if self.find_property(source, key)?.is_some() {
            return Err(self.unsupported("an iterator with a `return`, here,"));
        }
        Ok(iterator)
    }

    /// Calls `job` on each item of an iterable.
    pub(super) fn each_plain_item(
        &mut self,
        iterable: &Value,
        job: &mut dyn FnMut(&mut Self, Value) -> Flow<()>,
    ) -> Flow<()> {
        let iterator = self.plain_iterator(iterable)?;
        self.each_item(&iterator, job)
    }

    /// Calls `job` on each `[key, value]` of an iterable.
    pub(super) fn each_entry(
        &mut self,
        iterable: &Value,
        job: &mut dyn FnMut(&mut Self, [Value; 2]) -> Flow<()>,
    ) -> Flow<()> {
        self.each_plain_item(iterable, &mut |run, entry| {
            run.object_argument(&entry)?;
            let [first, second] = [0, 1].map(|it| run.int(it));
            let entry = [run.get(&entry, &first)?, run.get(&entry, &second)?];
            job(run, entry)
        })
    }

    /// As `===`, but `NaN` is itself.
    pub(super) fn is_same_key(&mut self, key: &Value, other: &Value) -> Flow<TermId> {
        self.formulas.owe(1);
        if key.is(&NAN) {
            self.resolve(other).map(|it| self.formulas.bool(it.is(&NAN)))
        } else {
            self.strictly_equal(other, key)
        }
    }

    fn collection(&mut self, value: &Value) -> Flow<(Cell, Collection)> {
        match (value, self.class_of(value)) {
            (&Value::Object(cell), Some(&Class::Collection(kind, _))) => Ok((cell, kind)),
            _ => Err(self.throw("TypeError")),
        }
    }

    fn with_entries<T>(
        &mut self,
        collection: &Value,
        job: impl FnOnce(&mut Self, &[[Value; 2]]) -> Flow<T>,
    ) -> Flow<T> {
        let object = self.collection(collection).and_then(|it| self.object(it.0))?;
        self.step(object.size() / 32)?;
        job(self, if let Class::Collection(_, entries) = &object.class { entries } else { &[] })
    }

    fn change_entries(
        &mut self,
        collection: &Value,
        job: impl FnOnce(&mut Vec<[Value; 2]>),
    ) -> Flow<()> {
        let cell = self.collection(collection)?.0;
        self.change(cell, |object| {
            if let Class::Collection(_, entries) = &mut object.class {
                job(entries);
            }
        })
    }

    /// For each entry, whether it is the one with this key, and its value.
    fn tests_for(&mut self, collection: &Value, key: &Value) -> Flow<Vec<(TermId, Value)>> {
        self.with_entries(collection, |run, entries| {
            let is_constant = |run: &Self, it: &Value| {
                it.term().is_some_and(|term| run.formulas.is_literal(term))
            };
            let test = |[other, value]: &[Value; 2]| match other {
                Value::Absent => Ok((run.formulas.bool(false), Value::Undefined)),
                _ if is_constant(run, key) && is_constant(run, other) => {
                    Ok((run.formulas.bool(key.is(other)), value.clone()))
                }
                _ => Ok((run.is_same_key(key, other)?, value.clone())),
            };
            entries.iter().map(test).collect()
        })
    }

    fn index_of_entry(&mut self, collection: &Value, key: &Value) -> Flow<Option<usize>> {
        for (index, (is_here, _)) in self.tests_for(collection, key)?.into_iter().enumerate() {
            if self.decide(is_here)? {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }

    fn insert(&mut self, collection: &Value, key: Value, value: Value) -> Flow {
        let is_weak =
            matches!(self.collection(collection)?.1, Collection::WeakSet | Collection::WeakMap);
        if is_weak && matches!(key, Value::Symbol(_)) {
            return Err(self.unsupported("a symbol as a weak key"));
        }
        self.insist(!is_weak || key.as_object().is_some())?;
        let key = if self.as_double(&key) == Some(0.0) { self.int(0) } else { key };
        let index = self.index_of_entry(collection, &key)?;
        self.change_entries(collection, |entries| match index {
            Some(index) => entries[index][1] = value,
            None => entries.push([key, value]),
        })?;
        Ok(collection.clone())
    }

    fn walk(&mut self, collection: &Value, walk: Walk) -> Flow {
        self.collection(collection)?;
        self.new_iterator(collection.clone(), walk)
    }
}
