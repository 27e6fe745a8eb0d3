//! Reading properties, along the chain of prototypes.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use base::{Set, SharedSort, Word};
use ecmascript::ir::Parameter;
use terms::TermId;
use terms::patterns::code_points;

use super::{Flow, Hint, Run};
use crate::heap::Cell;
use crate::library::{ARRAY_PROTOTYPE, GLOBAL, prototype_of_primitive};
use crate::object::{Class, Function, Integrity, Key, Object, Property, Slot};
use crate::value::Value;

pub(super) const VARYING_KEY: &str = "a key that depends on the input, here,";

/// The number that a key such as `"12"` stands for.
fn array_index(key: &[u32]) -> Option<u32> {
    let digit = |&unit: &u32| char::from_u32(unit)?.to_digit(10);
    if key.is_empty() || key.len() > 1 && digit(&key[0])? == 0 {
        return None;
    }
    let index =
        key.iter().try_fold(0_u32, |sum, unit| sum.checked_mul(10)?.checked_add(digit(unit)?));
    index.filter(|&it| it < u32::MAX)
}

impl Run<'_> {
    pub fn key(&mut self, name: &str) -> Key {
        Key::Text(self.formulas.word(name.encode_utf16().map(u32::from).collect::<Word>()))
    }

    pub fn key_name(&self, key: Key) -> Option<String> {
        let Key::Text(term) = key else { return None };
        Some(code_points(self.formulas.terms.as_word(term)?).collect::<Word>().to_string_lossy())
    }

    /// Whether a key is this ASCII text.
    pub fn spells(&self, key: Key, text: &str) -> bool {
        let Key::Text(term) = key else { return false };
        let word = self.formulas.terms.as_word(term);
        word.is_some_and(|word| word.iter().copied().eq(text.bytes().map(u32::from)))
    }

    pub fn index_of_key(&self, key: Key) -> Option<u32> {
        let Key::Text(term) = key else { return None };
        array_index(self.formulas.terms.as_word(term)?)
    }

    /// A private name such as `#a` is a symbol whose description is `null`.
    pub fn is_private(&self, key: Key) -> bool {
        matches!(key, Key::Symbol(cell) if matches!(self.variable(cell).value, Value::Null))
    }

    /// The value as a string, which may depend on the inputs, or as a symbol.
    pub fn any_key(&mut self, value: &Value) -> Flow<Key> {
        match self.primitive(value, Hint::String)? {
            Value::Symbol(cell) => Ok(Key::Symbol(cell)),
            value => self.text(&value).map(Key::Text),
        }
    }

    /// The term of a key that depends on the inputs.
    pub(super) fn varying(&self, key: Key) -> Option<TermId> {
        if let Key::Text(term) = key {
            Some(term).filter(|&it| !self.formulas.is_literal(it))
        } else {
            None
        }
    }

    pub fn constant_key(&mut self, value: &Value) -> Flow<Key> {
        let key = self.settled_key(value)?;
        self.varying(key).map_or(Ok(key), |_| Err(self.unsupported(VARYING_KEY)))
    }

    /// The value as a key, which is a constant if it is a choice between constants.
    pub fn settled_key(&mut self, value: &Value) -> Flow<Key> {
        let value = match self.resolve(value)? {
            Value::Number(number) => Value::Number(self.pin(number)?),
            value => value,
        };
        Ok(match self.any_key(&value)? {
            Key::Text(term) => Key::Text(self.settle(term)?),
            symbol => symbol,
        })
    }

    /// Decides whether two keys are the same.
    pub(super) fn is_same_property(&mut self, a: Key, b: Key) -> Flow<bool> {
        let (Key::Text(a), Key::Text(b)) = (a, b) else { return Ok(a == b) };
        let are_equal = self.formulas.equal(a.min(b), a.max(b));
        self.decide(are_equal)
    }

    /// The key as an object has it. After `options[name] = 1`, it has `"mode"` as `name` if those are equal.
    pub(super) fn stored_key(&mut self, object: &Object, key: Key) -> Flow<Key> {
        let is_varying = self.varying(key).is_some();
        if is_varying && !(matches!(object.class, Class::Plain) && object.doubted.is_empty()) {
            return Err(self.unsupported(VARYING_KEY));
        } else if (is_varying || object.has_varying_keys) && object.get(key).is_none() {
            for stored in object.keys() {
                self.step(1)?;
                if self.is_same_property(key, stored)? {
                    return Ok(stored);
                }
            }
        }
        Ok(key)
    }

    /// The properties that an object has by its class, such as an array's `length`.
    fn built_in_property(&mut self, object: &Object, key: Key) -> Flow<Option<Property>> {
        let is_writable = object.integrity < Integrity::Frozen;
        let length = |value| Some(Property { is_writable, ..Property::fixed(value) });
        let is_configurable = object.integrity < Integrity::Sealed;
        let item = |value| Property { is_writable, is_configurable, ..Property::plain(value) };
        Ok(match (&object.class, self.index_of_key(key)) {
            (Class::Array(items), Some(index)) => {
                items.get(index as usize).filter(|it| !it.is_absent()).cloned().map(item)
            }
            (Class::Array(items), _) if self.spells(key, "length") => {
                length(self.int(items.len() as i64))
            }
            (Class::List(list), Some(index)) => {
                let index = self.formulas.int(index.into());
                self.list_item(list, index)?.map(item)
            }
            (Class::List(list), _) if self.spells(key, "length") => {
                length(Value::Number(self.list_length(list)))
            }
            (&Class::Boxed(Value::String(text)), Some(index)) => {
                let index = self.formulas.int(index.into());
                let letter =
                    Some(self.letter_or_undefined(text, index)?).filter(|it| !it.is_undefined());
                letter.map(|it| Property { is_enumerable: true, ..Property::fixed(it) })
            }
            (&Class::Boxed(Value::String(text)), _) if self.spells(key, "length") => {
                Some(Property::fixed(Value::Number(self.formulas.length(text))))
            }
            (Class::Function(function), _)
                if self.spells(key, "length") || self.spells(key, "name") =>
            {
                let value = self.fact_of(function, self.spells(key, "name"));
                Some(Property { is_configurable, ..Property::fixed(value) })
            }
            _ => None,
        })
    }

    /// A function's `name`, or else its `length`.
    fn fact_of(&mut self, function: &Function, is_name: bool) -> Value {
        let is_required = |it: &&Parameter| !it.has_default && !it.is_rest;
        match (function, is_name) {
            (Function::Closure(closure), false) => {
                self.int(closure.code.parameters.iter().take_while(is_required).count() as i64)
            }
            (Function::Closure(closure), true) if closure.code.name.is_some() => {
                self.key(closure.code.name.as_deref().unwrap_or_default()).value()
            }
            (Function::Builtin(builtin), false) => self.int(builtin.length.into()),
            (Function::Builtin(builtin), true) => self.string(builtin.name),
            _ => self.unknown("the `name` or `length` of this function"),
        }
    }

    pub fn own_property(&mut self, cell: Cell, key: Key) -> Flow<Option<Property>> {
        let object = self.object(cell)?;
        let key = self.stored_key(&object, key)?;
        if let Some((_, origin)) = object.doubted.iter().find(|it| it.0 == key) {
            return Err(self.depends_on(origin));
        }
        match object.get(key) {
            Some(property) => Ok(Some(property.clone())),
            None => {
                self.require_complete(&object).and_then(|()| self.built_in_property(&object, key))
            }
        }
    }

    /// The property of an object, or of the nearest of its prototypes that has one.
    pub fn find_property(&mut self, mut cell: Cell, key: Key) -> Flow<Option<Property>> {
        loop {
            self.formulas.owe(1);
            match (self.own_property(cell, key)?, self.object(cell)?.prototype) {
                (None, Some(prototype)) if !self.is_private(key) => cell = prototype,
                (found, _) => return Ok(found),
            }
        }
    }

    pub fn value_of(&mut self, property: Property, receiver: &Value) -> Flow {
        match property.slot {
            Slot::Data(value) => Ok(value),
            Slot::Alias(cell) => self.read(cell),
            Slot::Accessor([Value::Undefined, _]) => Ok(Value::Undefined),
            Slot::Accessor([getter, _]) => {
                let getter = self.resolve(&getter)?;
                if getter.is_undefined() { Ok(getter) } else { self.call(&getter, receiver, &[]) }
            }
        }
    }

    /// `target[key]`.
    pub fn get(&mut self, target: &Value, key: &Value) -> Flow {
        self.get_for(target, key, target)
    }

    pub fn get_named(&mut self, target: &Value, name: &str) -> Flow {
        let key = self.key(name).value();
        self.get(target, &key)
    }

    pub fn get_resolved(&mut self, target: &Value, name: &str) -> Flow {
        let value = self.get_named(target, name)?;
        self.resolve(&value)
    }

    /// `target[key]`, where a getter has `receiver` as its `this`.
    pub fn get_for(&mut self, target: &Value, key: &Value, receiver: &Value) -> Flow {
        let target = self.resolve(target)?;
        self.insist(!target.is_nullish())?;
        let key = match (&target, self.resolve(key)?) {
            (&Value::String(text), Value::Number(index)) => {
                return self.settle(index).and_then(|index| self.letter_or_undefined(text, index));
            }
            (&Value::Object(cell), Value::Number(index))
                if self.is_array(&target)
                    && self.object(cell)?.prototype == Some(ARRAY_PROTOTYPE) =>
            {
                return self.item(cell, index);
            }
            (_, key) => self.any_key(&key)?,
        };
        let cell = match target {
            Value::String(text) if self.spells(key, "length") => {
                return Ok(Value::Number(self.formulas.length(text)));
            }
            Value::Object(cell) => cell,
            Value::String(_) if self.varying(key).is_some() || self.index_of_key(key).is_some() => {
                self.boxed(&target)?
            }
            _ => prototype_of_primitive(&target),
        };
        if let Some(term) = self.varying(key) {
            return self.look_up_property(cell, term, receiver);
        }
        match self.find_property(cell, key)? {
            Some(property) => self.value_of(property, receiver),
            None => self.insist(!self.is_private(key)).map(|()| Value::Undefined),
        }
    }

    /// The own keys in the standard's order: indices, then other strings, and then symbols.
    pub fn own_keys(&mut self, cell: Cell) -> Flow<Vec<Key>> {
        let object = self.object(cell)?;
        if let Some((_, origin)) = object.doubted.first() {
            return Err(self.depends_on(origin));
        }
        self.require_complete(&object)?;
        if cell == GLOBAL {
            return Err(self.unsupported("listing the globals"));
        }
        let (indices, names): (Vec<usize>, &[&str]) = match &object.class {
            Class::Array(items) => {
                ((0..items.len()).filter(|&at| !items[at].is_absent()).collect(), &["length"])
            }
            Class::List(list) => ((0..self.unroll(list)?.len()).collect(), &["length"]),
            Class::Boxed(text @ Value::String(_)) => (
                (0..self.constant_text(text, "listing the keys of a string")?.len()).collect(),
                &["length"],
            ),
            Class::Function(_) => (Vec::new(), &["length", "name"]),
            _ => (Vec::new(), &[]),
        };
        self.step(indices.len() + object.size())?;
        for key in object.keys().into_iter().filter(|_| object.has_varying_keys) {
            if let Some(term) = self.varying(key)
                && self.has_match(r"^\d+$", term)?
            {
                return Err(self
                    .open("a key that depends on the input is an index, and so is listed early"));
            }
        }
        let mut keys: Vec<Key> =
            indices.iter().map(|index| self.key(&format!("{index}"))).collect();
        keys.extend(
            names.iter().map(|name| self.key(name)).filter(|&key| object.get(key).is_none()),
        );
        keys.extend(object.keys().into_iter().filter(|&key| !self.is_private(key)));
        let rank =
            |key: Key| (matches!(key, Key::Symbol(_)), self.index_of_key(key).unwrap_or(u32::MAX));
        keys.shared_sort_by_key(|&key| rank(key));
        Ok(keys)
    }

    /// The keys that are strings, of an object and perhaps of its prototypes, each with its nearest property.
    pub fn named_properties(
        &mut self,
        cell: Cell,
        may_inherit: bool,
    ) -> Flow<Vec<(TermId, Property)>> {
        let (mut next, mut seen, mut properties) = (Some(cell), Set::default(), Vec::new());
        while let Some(cell) = next {
            for key in self.own_keys(cell)? {
                if let Key::Text(term) = key
                    && seen.insert(term)
                {
                    properties.extend(self.own_property(cell, key)?.map(|it| (term, it)));
                }
            }
            next = self.object(cell)?.prototype.filter(|_| may_inherit);
        }
        Ok(properties)
    }

    /// `TABLE[key]` for a key that depends on the inputs. It may be an inherited one, such as `constructor`.
    fn look_up_property(&mut self, cell: Cell, key: TermId, receiver: &Value) -> Flow {
        let mut entries = Vec::new();
        for (name, property) in self.named_properties(cell, true)? {
            let is_here = self.formulas.equal(key, name);
            match property.slot {
                Slot::Data(value) => entries.push((is_here, value)),
                _ if self.decide(is_here)? => {
                    let earlier: Vec<TermId> = entries.iter().map(|it| it.0).collect();
                    let is_shadowed = self.formulas.or(&earlier);
                    if self.may_have_varying_keys(cell)? && self.decide(is_shadowed)? {
                        break;
                    }
                    return self.value_of(property, receiver);
                }
                _ => {}
            }
        }
        self.first_of(&entries)
    }

    /// Whether an object or one of its prototypes may have a key that depends on the inputs.
    pub(super) fn may_have_varying_keys(&mut self, cell: Cell) -> Flow<bool> {
        let mut next = Some(cell);
        while let Some(object) = next.map(|cell| self.object(cell)).transpose()? {
            if object.has_varying_keys {
                return Ok(true);
            }
            next = object.prototype;
        }
        Ok(false)
    }

    /// The value of the first entry whose condition holds, or else `undefined`.
    pub fn first_of(&mut self, entries: &[(TermId, Value)]) -> Flow {
        let mut found = Value::Undefined;
        for (condition, value) in entries.iter().rev() {
            self.step(1)?;
            found = match self.known(*condition) {
                Some(true) => value.clone(),
                Some(false) => found,
                None => self.either(*condition, value, &found),
            };
        }
        Ok(found)
    }

    /// Whether an object has a property that passes a test. The key may depend on the inputs.
    pub fn has_property(
        &mut self,
        cell: Cell,
        key: Key,
        may_inherit: bool,
        test: fn(&Property) -> bool,
    ) -> Flow<TermId> {
        let Some(term) = self.varying(key) else {
            let found = if may_inherit {
                self.find_property(cell, key)?
            } else {
                self.own_property(cell, key)?
            };
            return Ok(self.formulas.bool(found.is_some_and(|it| test(&it))));
        };
        let properties = self.named_properties(cell, may_inherit)?;
        let passing = properties.iter().filter(|it| test(&it.1));
        let tests: Vec<TermId> = passing.map(|it| self.formulas.equal(term, it.0)).collect();
        Ok(self.formulas.or(&tests))
    }

    pub fn prototype_of(&mut self, value: &Value) -> Flow {
        let cell = self.boxed(value)?;
        // All of ours share one, where the standard has one for each kind.
        if let Class::Iterator(_) = self.any_version(cell).class {
            return Err(self.unsupported("the prototype of an iterator"));
        }
        Ok(self.object(cell)?.prototype.map_or(Value::Null, Value::Object))
    }

    /// Whether `prototype` is on the chain above a value.
    pub fn descends_from(&mut self, value: &Value, prototype: Cell) -> Flow<bool> {
        let mut next = self.resolve(value)?.as_object();
        while let Some(cell) = next {
            self.step(1)?;
            next = self.object(cell)?.prototype;
            if next == Some(prototype) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
