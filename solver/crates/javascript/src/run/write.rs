//! Writing, deleting and locking properties.

use alloc::vec::Vec;

use super::property::VARYING_KEY;
use super::{Flow, Mode, Run};
use crate::heap::Cell;
use crate::library::{GLOBAL, ITERATOR_PROTOTYPE, REGEX_PROTOTYPE, prototype_of_primitive};
use crate::object::{Class, Integrity, Key, Property, Slot};
use crate::value::Value;

/// An array is kept with all its holes, so an index far past its end is refused.
const LONGEST_ARRAY: usize = 1 << 20;

impl Run<'_> {
    /// `target[key] = value` in strict code.
    pub fn set(&mut self, target: &Value, key: &Value, value: Value) -> Flow<()> {
        let is_done = self.set_for(target, key, value, target)?;
        self.insist(is_done)
    }

    /// Says whether the write was allowed. A new property goes to the receiver, which is mostly the target.
    pub fn set_for(
        &mut self,
        target: &Value,
        key: &Value,
        value: Value,
        receiver: &Value,
    ) -> Flow<bool> {
        let (target, receiver) = (self.resolve(target)?, self.resolve(receiver)?);
        self.insist(!target.is_nullish())?;
        let key = self.settled_key(key)?;
        let start = target.as_object().unwrap_or_else(|| prototype_of_primitive(&target));
        match self.find_property(start, key)? {
            Some(Property { slot: Slot::Accessor([_, setter]), .. }) => {
                let setter = self.resolve(&setter)?;
                return if setter.is_undefined() {
                    Ok(false)
                } else {
                    self.call(&setter, &receiver, &[value]).map(|_| true)
                };
            }
            Some(Property { is_writable: false, .. }) => return Ok(false),
            None if self.is_private(key) => return Ok(false),
            _ => {}
        }
        let Value::Object(cell) = receiver else { return Ok(false) };
        match self.own_property(cell, key)? {
            Some(
                Property { slot: Slot::Accessor(_), .. } | Property { is_writable: false, .. },
            ) => return Ok(false),
            Some(Property { slot: Slot::Alias(variable), .. }) => self.write(variable, value)?,
            Some(old) => self.put(cell, key, Property { slot: Slot::Data(value), ..old })?,
            None if self.object(cell)?.integrity != Integrity::Open => return Ok(false),
            None => self.put(cell, key, Property::plain(value))?,
        }
        Ok(true)
    }

    /// Our built-in functions take for granted what these properties of the built-in objects are.
    pub(super) fn guard_builtin(&mut self, cell: Cell, key: Key) -> Flow<()> {
        let is_relied_on = matches!(cell, REGEX_PROTOTYPE | ITERATOR_PROTOTYPE)
            || self.key_name(key).is_none_or(|name| {
                looks_numeric(&name) || matches!(&*name, "constructor" | "prototype" | "return")
            });
        if cell.0 < self.memory.builtins && cell != GLOBAL && is_relied_on {
            return Err(self.fatal("changing this part of a built-in object"));
        }
        Ok(())
    }

    /// Stores a property, whatever was there.
    pub fn put(&mut self, cell: Cell, key: Key, property: Property) -> Flow<()> {
        let is_varying = self.varying(key).is_some();
        if is_varying
            && (cell.0 < self.memory.builtins
                || self.mode != Mode::Symbolic && self.mode != Mode::Survey)
        {
            return Err(self.unsupported(VARYING_KEY));
        } else if is_varying && self.is_compiling() {
            return Err(self.open("a loop adds a key that depends on the input"));
        } else if cell.0 < self.memory.builtins {
            self.guard_builtin(cell, key)?;
            self.publish(&property.slot)?;
        }
        let key = self.object(cell).and_then(|object| self.stored_key(&object, key))?;
        if !self.any_version(cell).is_array() {
            return self.change(cell, |object| {
                object.has_varying_keys |= is_varying;
                object.insert(key, property);
            });
        }
        let is_plain = property.is_writable && property.is_enumerable;
        match (self.index_of_key(key), property.slot.clone()) {
            (Some(index), Slot::Data(value)) if is_plain && (index as usize) < LONGEST_ARRAY => {
                self.change_items(cell, |items| {
                    items.resize(items.len().max(index as usize + 1), Value::Absent);
                    items[index as usize] = value;
                })
            }
            (None, Slot::Data(length)) if self.spells(key, "length") && property.is_writable => {
                self.set_length(cell, &length)
            }
            _ if self
                .key_name(key)
                .is_some_and(|name| looks_numeric(&name) || name == "length") =>
            {
                Err(self.unsupported("such a property of an array"))
            }
            _ => self.change(cell, |object| object.insert(key, property)),
        }
    }

    pub fn set_length(&mut self, array: Cell, length: &Value) -> Flow<()> {
        let length = self.constant_number(length, "a length")?;
        if f64::from(length as u32) != length {
            return Err(self.throw("RangeError"));
        } else if length as usize > LONGEST_ARRAY
            || self.object(array)?.integrity != Integrity::Open
        {
            return Err(self.unsupported("giving this array such a length"));
        }
        self.step(length as usize / 16)?;
        self.change_items(array, |items| items.resize(length as usize, Value::Absent))
    }

    pub fn delete(&mut self, target: &Value, key: &Value) -> Flow<bool> {
        let (cell, key) = (self.boxed(target)?, self.settled_key(key)?);
        let key = self.object(cell).and_then(|object| self.stored_key(&object, key))?;
        let Some(property) = self.own_property(cell, key)? else { return Ok(true) };
        self.guard_builtin(cell, key)?;
        let is_function = matches!(self.any_version(cell).class, Class::Function(_));
        match self.index_of_key(key).filter(|_| self.any_version(cell).is_array()) {
            _ if !property.is_configurable => return Ok(false),
            _ if is_function && (self.spells(key, "name") || self.spells(key, "length")) => {
                return Err(self.unsupported("deleting a function's `name` or `length`"));
            }
            Some(index) => {
                self.change_items(cell, |items| items[index as usize] = Value::Absent)?
            }
            None => self.change(cell, |object| object.remove(key))?,
        }
        Ok(true)
    }

    /// Calls `job` on each own enumerable property that is still there when its turn comes.
    pub fn each_enumerable(
        &mut self,
        source: &Value,
        job: &mut dyn FnMut(&mut Self, Key) -> Flow<()>,
    ) -> Flow<()> {
        let cell = self.boxed(source)?;
        for key in self.own_keys(cell)? {
            if self.own_property(cell, key)?.is_some_and(|it| it.is_enumerable) {
                job(self, key)?;
            }
        }
        Ok(())
    }

    /// `{ ...source }`, without some keys.
    pub(super) fn copy_properties(
        &mut self,
        target: &Value,
        source: &Value,
        without: &[Value],
    ) -> Flow<()> {
        let (cell, source) = (self.boxed(target)?, self.resolve(source)?);
        if source.is_nullish() {
            return Ok(());
        }
        let without: Vec<Key> =
            without.iter().map(|key| self.constant_key(key)).collect::<Flow<_>>()?;
        self.each_enumerable(&source, &mut |run, key| {
            for &other in &without {
                if run.is_same_property(key, other)? {
                    return Ok(());
                }
            }
            let value = run.get(&source, &key.value())?;
            run.put(cell, key, Property::plain(value))
        })
    }

    /// `Object.setPrototypeOf`.
    pub fn set_prototype(&mut self, target: &Value, prototype: &Value) -> Flow<()> {
        let (cell, prototype) = (self.boxed(target)?, self.resolve(prototype)?);
        self.insist(matches!(prototype, Value::Null | Value::Object(_)))?;
        let (old, new) = (self.object(cell)?, prototype.as_object());
        if old.prototype == new {
            return Ok(());
        } else if cell.0 < self.memory.builtins {
            return Err(self.fatal("changing the prototype of a built-in object"));
        }
        // A parent that we know only by name, such as `EventEmitter`, cannot lead back to this object.
        let is_foreign = new.is_some_and(|it| it.0 < self.memory.builtins);
        let is_cycle = new == Some(cell) || !is_foreign && self.descends_from(&prototype, cell)?;
        self.insist(old.integrity == Integrity::Open && !is_cycle)?;
        self.change(cell, |object| object.prototype = new)
    }

    /// `Object.preventExtensions`, `seal` or `freeze`.
    pub fn restrict(&mut self, target: &Value, integrity: Integrity) -> Flow<()> {
        let Value::Object(cell) = self.resolve(target)? else { return Ok(()) };
        let object = self.object(cell)?;
        self.step(object.size())?;
        let mut properties = Vec::new();
        for (key, property) in
            object.properties().filter(|it| !self.is_private(it.0)).collect::<Vec<_>>()
        {
            let mut property = property.clone();
            property.is_configurable &= integrity < Integrity::Sealed;
            property.is_writable &= integrity < Integrity::Frozen;
            if let (Slot::Alias(variable), false) = (&property.slot, property.is_writable) {
                property.slot = Slot::Data(self.read(*variable)?);
            }
            properties.push((key, property));
        }
        self.change(cell, |object| {
            object.integrity = object.integrity.max(integrity);
            properties.into_iter().for_each(|(key, property)| object.insert(key, property));
        })
    }
}

/// Whether a number might be written so. No array or built-in object gets such a key, but for an array's items.
fn looks_numeric(name: &str) -> bool {
    name.starts_with(|c: char| c == '-' || c.is_ascii_digit())
}
