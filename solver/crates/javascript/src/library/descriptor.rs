//! Property descriptors, such as `{ value: 1, enumerable: true }`.

use alloc::vec;
use alloc::vec::Vec;

use super::Call;
use crate::heap::Cell;
use crate::object::{Integrity, Key, Property, Slot};
use crate::run::{Flow, Run};
use crate::value::Value;

/// The fields that a descriptor has.
struct Descriptor {
    enumerable: Option<bool>,
    configurable: Option<bool>,
    value: Option<Value>,
    writable: Option<bool>,
    accessors: [Option<Value>; 2],
}

impl Run<'_> {
    /// The descriptor of an own property, or `undefined`.
    pub(super) fn descriptor(&mut self, cell: Cell, key: Key) -> Flow {
        let Some(property) = self.own_property(cell, key)? else { return Ok(Value::Undefined) };
        let mut fields = match property.slot.clone() {
            Slot::Accessor([getter, setter]) => vec![("get", getter), ("set", setter)],
            _ => vec![
                ("value", self.value_of(property.clone(), &Value::Undefined)?),
                ("writable", self.bool(property.is_writable)),
            ],
        };
        fields.push(("enumerable", self.bool(property.is_enumerable)));
        fields.push(("configurable", self.bool(property.is_configurable)));
        self.record(&fields)
    }

    fn field(&mut self, descriptor: Cell, name: &str) -> Flow<Option<Value>> {
        let key = self.key(name);
        let property = self.find_property(descriptor, key)?;
        property.map(|it| self.value_of(it, &Value::Object(descriptor))).transpose()
    }

    fn flag(&mut self, descriptor: Cell, name: &str) -> Flow<Option<bool>> {
        self.field(descriptor, name)?.map(|value| self.is_truthy(&value)).transpose()
    }

    fn accessor(&mut self, descriptor: Cell, name: &str) -> Flow<Option<Value>> {
        let Some(function) = self.field(descriptor, name)? else { return Ok(None) };
        let function = self.resolve(&function)?;
        self.insist(function.is_undefined() || self.is_callable(&function)).map(|()| Some(function))
    }

    fn read_descriptor(&mut self, descriptor: &Value) -> Flow<Descriptor> {
        let cell = self.object_argument(descriptor)?;
        let it = Descriptor {
            enumerable: self.flag(cell, "enumerable")?,
            configurable: self.flag(cell, "configurable")?,
            value: self.field(cell, "value")?,
            writable: self.flag(cell, "writable")?,
            accessors: [self.accessor(cell, "get")?, self.accessor(cell, "set")?],
        };
        let is_data = it.value.is_some() || it.writable.is_some();
        self.insist(!is_data || it.accessors.iter().all(Option::is_none)).map(|()| it)
    }

    /// `defineProperty(object, key, descriptor)`. Says whether that was allowed.
    pub(super) fn define_by_call(&mut self, call: &Call<'_>) -> Flow<bool> {
        let (cell, key) = (self.object_argument(&call.at(0))?, self.constant_key(&call.at(1))?);
        let descriptor = self.read_descriptor(&call.at(2))?;
        self.define(cell, key, descriptor)
    }

    /// `Object.defineProperties`.
    pub(super) fn define_all(&mut self, object: Value, descriptors: &Value) -> Flow {
        let (cell, mut all) = (self.object_argument(&object)?, Vec::new());
        self.each_enumerable(descriptors, &mut |run, key| {
            let descriptor = run.get(descriptors, &key.value())?;
            run.read_descriptor(&descriptor).map(|it| all.push((key, it)))
        })?;
        for (key, descriptor) in all {
            self.define(cell, key, descriptor).and_then(|is_done| self.insist(is_done))?;
        }
        Ok(object)
    }

    fn define(&mut self, cell: Cell, key: Key, wanted: Descriptor) -> Flow<bool> {
        let Descriptor { enumerable, configurable, value, writable, accessors } = wanted;
        let old = self.own_property(cell, key)?;
        if old.is_none() && self.object(cell)?.integrity > Integrity::Open {
            return Ok(false);
        }
        let mut new = old.clone().unwrap_or(Property::fixed(Value::Undefined));
        let is_accessor = accessors.iter().any(Option::is_some);
        new.slot = match (new.slot, value) {
            (Slot::Alias(_), _) => {
                return Err(self.unsupported("redefining a `lastIndex` or an item of `arguments`"));
            }
            (slot, _) if is_accessor => {
                let mut both = if let Slot::Accessor(both) = slot {
                    both
                } else {
                    [Value::Undefined, Value::Undefined]
                };
                both.iter_mut()
                    .zip(accessors)
                    .for_each(|(old, new)| *old = new.unwrap_or(old.clone()));
                Slot::Accessor(both)
            }
            (Slot::Accessor(_), value) if value.is_some() || writable.is_some() => {
                new.is_writable = false;
                Slot::Data(value.unwrap_or(Value::Undefined))
            }
            (slot, value) => value.map_or(slot, Slot::Data),
        };
        new.is_writable = writable.unwrap_or(new.is_writable);
        new.is_enumerable = enumerable.unwrap_or(new.is_enumerable);
        new.is_configurable = configurable.unwrap_or(new.is_configurable);
        if let Some(old) = old.filter(|it| !it.is_configurable) {
            let is_allowed = match (&old.slot, &new.slot) {
                (Slot::Accessor(old), Slot::Accessor(new)) => {
                    old.iter().zip(new).all(|(a, b)| a.is(b))
                }
                (Slot::Data(_), Slot::Data(_)) if old.is_writable => true,
                (Slot::Data(a), Slot::Data(b)) if !new.is_writable => {
                    let (a, b) = (self.resolve(a)?, self.resolve(b)?);
                    let same = a.terms_with(&b).map(|(a, b)| self.formulas.equal(a, b));
                    same.map_or(Ok(a.is(&b)), |same| self.decide(same))?
                }
                _ => false,
            };
            if !is_allowed || new.is_configurable || new.is_enumerable != old.is_enumerable {
                return Ok(false);
            }
        }
        if self.any_version(cell).is_array()
            && self.index_of_key(key).is_some()
            && !new.is_configurable
        {
            return Err(self.unsupported("such a property of an array"));
        }
        self.put(cell, key, new).map(|()| true)
    }
}
