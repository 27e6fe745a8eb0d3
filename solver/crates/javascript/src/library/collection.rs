//! Sets and maps, and looking up a key that may depend on the inputs.

use alloc::rc::Rc;
use alloc::vec::Vec;

use terms::TermId;

use crate::run::{Flow, Run};
use crate::value::{Cell, Class, Content, Value, argument};

impl Run<'_> {
    pub(super) fn entries(&self, cell: Cell) -> Rc<[(Value, Value)]> {
        if let Content::Entries(entries) = self.read(cell) { entries } else { Rc::default() }
    }

    /// As `===`, but `NaN` is itself.
    fn is_same_key(&mut self, key: &Value, other: &Value) -> Flow<TermId> {
        self.step(1)?;
        if key.is(other) { Ok(self.formulas.bool(true)) } else { self.strictly_equal(key, other) }
    }

    pub(super) fn is_among(
        &mut self,
        key: &Value,
        keys: &mut dyn Iterator<Item = &Value>,
    ) -> Flow<TermId> {
        let tests: Flow<Vec<TermId>> = keys.map(|other| self.is_same_key(key, other)).collect();
        Ok(self.formulas.or(&tests?))
    }

    fn index_of_key(&mut self, entries: &[(Value, Value)], key: &Value) -> Flow<Option<usize>> {
        for (index, entry) in entries.iter().enumerate() {
            let is_here = self.is_same_key(key, &entry.0)?;
            if self.decide(is_here)? {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }

    /// The value for a key. Values of one type are merged, so a table of strings takes one decision.
    pub(super) fn look_up(
        &mut self,
        entries: &[(Value, Value)],
        key: &Value,
    ) -> Flow<Option<Value>> {
        let Some((last, others)) = entries.split_last() else { return Ok(None) };
        if !others.iter().all(|entry| entry.1.terms_with(&last.1).is_some()) {
            return Ok(self.index_of_key(entries, key)?.map(|index| entries[index].1.clone()));
        }
        let is_there = self.is_among(key, &mut entries.iter().map(|entry| &entry.0))?;
        if !self.decide(is_there)? {
            return Ok(None);
        }
        let mut found = last.1.clone();
        for (other, value) in others.iter().rev() {
            let is_here = self.is_same_key(key, other)?;
            found = self.merged(is_here, value, &found).unwrap_or(found);
        }
        Ok(Some(found))
    }

    pub(super) fn insert(&mut self, cell: Cell, key: Value, value: Value) -> Flow<()> {
        let mut entries = self.entries(cell).to_vec();
        self.step(entries.len())?;
        match self.index_of_key(&entries, &key)? {
            Some(index) => entries[index].1 = value,
            None => entries.push((key, value)),
        }
        self.write(cell, Content::Entries(entries.into()))
    }

    /// `new Set(source)` or `new Map(source)`.
    pub(super) fn new_collection(&mut self, class: Class, source: &Value) -> Flow {
        let items = if source.is_nullish() { Rc::default() } else { self.items(source)? };
        let mut entries = Vec::new();
        for item in &*items {
            let (key, value) = match item {
                _ if class == Class::Set => (item.clone(), item.clone()),
                Value::Object(Class::Array, _) => {
                    self.items(item).map(|it| (argument(&it, 0), argument(&it, 1)))?
                }
                _ => return Err(self.unsupported("an entry of a map that is not an array")),
            };
            match self.index_of_key(&entries, &key)? {
                Some(index) => entries[index].1 = value,
                None => entries.push((key, value)),
            }
        }
        Ok(self.object(class, Content::Entries(entries.into())))
    }

    pub(super) fn collection_method(
        &mut self,
        receiver: &Value,
        name: &str,
        arguments: &[Value],
    ) -> Flow {
        let Value::Object(_, cell) = *receiver else { return Err(self.throw()) };
        let (entries, key) = (self.entries(cell), argument(arguments, 0));
        match name {
            "has" => {
                self.is_among(&key, &mut entries.iter().map(|entry| &entry.0)).map(Value::Bool)
            }
            "get" => Ok(self.look_up(&entries, &key)?.unwrap_or(Value::Undefined)),
            "set" => self.insert(cell, key, argument(arguments, 1)).map(|()| receiver.clone()),
            _ => self.insert(cell, key.clone(), key).map(|()| receiver.clone()),
        }
    }
}
