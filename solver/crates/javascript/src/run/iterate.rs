//! Iterators: `for…of`, `for…in`, spreading and destructuring.

use alloc::vec::Vec;

use terms::TermId;

use super::{Exit, Flow, Run};
use crate::library::{ITERATOR, ITERATOR_PROTOTYPE};
use crate::object::{Class, Collection, Cursor, Key, Walk};
use crate::value::Value;

impl Run<'_> {
    pub fn new_iterator(&mut self, source: Value, walk: Walk) -> Flow {
        let next =
            if walk == Walk::Protocol { self.get_named(&source, "next")? } else { self.int(0) };
        let (current, has_ended) = (Value::Undefined, self.bool(false));
        let cursor = Cursor { walk, source, next, current, has_ended, search: None };
        self.new_object(Class::Iterator(cursor), ITERATOR_PROTOTYPE)
    }

    pub fn iterate(&mut self, iterable: &Value) -> Flow {
        let method = self.get(iterable, &Value::Symbol(ITERATOR))?;
        let iterator = self.call(&method, iterable, &[])?;
        let Value::Object(cell) = self.resolve(&iterator)? else {
            return Err(self.throw("TypeError"));
        };
        let object = self.object(cell)?;
        let is_untouched = object.prototype == Some(ITERATOR_PROTOTYPE) && object.size() == 0;
        match object.class {
            Class::Iterator(_) if is_untouched => Ok(Value::Object(cell)),
            _ => self.new_iterator(Value::Object(cell), Walk::Protocol),
        }
    }

    pub(super) fn iterate_keys(&mut self, object: &Value) -> Flow {
        let (object, mut items) = (self.resolve(object)?, Vec::new());
        if !object.is_nullish() {
            let cell = self.boxed(&object)?;
            let properties = self.named_properties(cell, true)?;
            let own = self.named_properties(cell, false)?.len();
            if properties[own..].iter().any(|it| it.1.is_enumerable)
                && self.may_have_varying_keys(cell)?
            {
                return Err(self.open("a key that depends on the input may hide an inherited one"));
            }
            let properties = properties.into_iter();
            items.extend(properties.filter(|it| it.1.is_enumerable).map(|it| Value::String(it.0)));
            items.push(Value::Object(cell));
        }
        let source = self.array(items)?;
        self.new_iterator(source, Walk::Properties)
    }

    pub fn cursor(&mut self, iterator: &Value) -> Flow<Cursor> {
        let cell = self.boxed(iterator)?;
        match &self.object(cell)?.class {
            Class::Iterator(cursor) => Ok(cursor.clone()),
            _ => Err(self.throw("TypeError")),
        }
    }

    pub fn move_cursor(&mut self, iterator: &Value, cursor: Cursor) -> Flow<()> {
        let cell = self.boxed(iterator)?;
        self.change(cell, |object| object.class = Class::Iterator(cursor))
    }

    /// Moves to the next item, and gives whether there is one.
    pub fn advance(&mut self, iterator: &Value) -> Flow<TermId> {
        let mut cursor = self.cursor(iterator)?;
        let item = match self.is_truthy(&cursor.has_ended)? {
            true => None,
            false if cursor.walk == Walk::Protocol => {
                self.ask_own(iterator, cursor.clone(), &|run| run.next_by_protocol(&cursor))?
            }
            false => self.next_item(&mut cursor)?,
        };
        let has_item = item.is_some();
        (cursor.current, cursor.has_ended) =
            (item.unwrap_or(Value::Undefined), self.bool(!has_item));
        self.move_cursor(iterator, cursor).map(|()| self.formulas.bool(has_item))
    }

    fn next_by_protocol(&mut self, cursor: &Cursor) -> Flow<Option<Value>> {
        let result = self.call(&cursor.next, &cursor.source, &[])?;
        let result = self.resolve(&result)?;
        self.insist(result.as_object().is_some())?;
        let is_done = self.get_named(&result, "done")?;
        Ok((!self.is_truthy(&is_done)?).then_some(result))
    }

    /// The item that an iterator has moved to. The program's own is asked only now, as `[, a]` skips one.
    pub fn current(&mut self, iterator: &Value) -> Flow {
        let cursor = self.cursor(iterator)?;
        if cursor.walk != Walk::Protocol || self.is_truthy(&cursor.has_ended)? {
            return Ok(cursor.current);
        }
        self.ask_own(iterator, cursor.clone(), &|run| run.get_named(&cursor.current, "value"))
    }

    /// Runs code of the program's own iterator. If that throws, the iterator counts as ended, and is not closed.
    fn ask_own<T>(
        &mut self,
        iterator: &Value,
        cursor: Cursor,
        job: &dyn Fn(&mut Self) -> Flow<T>,
    ) -> Flow<T> {
        let has_ended = self.bool(true);
        self.move_cursor(iterator, Cursor { has_ended, ..cursor.clone() })?;
        let result = job(self)?;
        self.move_cursor(iterator, cursor).map(|()| result)
    }

    /// The source is read anew each time, as the body of a loop may have changed it.
    fn next_item(&mut self, cursor: &mut Cursor) -> Flow<Option<Value>> {
        let source = self.boxed(&cursor.source)?;
        if let Walk::Along | Walk::Matches = cursor.walk {
            return self.next_in_string(cursor);
        } else if let (Class::List(list), Value::Number(index)) =
            (&self.object(source)?.class, &cursor.next)
            && self.varies_by_round(*index)
        {
            let (key, item) = (cursor.next.clone(), self.list_item(list, *index)?);
            cursor.next = Value::Number(self.formulas.shift(*index, 1));
            return item.map(|item| self.as_walked(cursor.walk, [key, item])).transpose();
        }
        loop {
            self.step(1)?;
            let index = self.constant_integer(&cursor.next, 0, "the place of an iterator")?;
            cursor.next = self.int(index + 1);
            let entry = match &self.object(source)?.class {
                Class::Array(keys) if cursor.walk == Walk::Properties => {
                    let [Value::String(key), .., Value::Object(owner)] =
                        keys[keys.len().min(index as usize)..]
                    else {
                        return Ok(None);
                    };
                    match self.find_property(owner, Key::Text(key))? {
                        Some(_) => return Ok(Some(Value::String(key))),
                        None => continue,
                    }
                }
                Class::Collection(kind, entries) => match entries.get(index as usize) {
                    None => return Ok(None),
                    Some([Value::Absent, _]) => continue,
                    Some([key, _]) if *kind == Collection::Set => [key.clone(), key.clone()],
                    Some(entry) => entry.clone(),
                },
                _ => {
                    let length = self.length_of(&cursor.source)?;
                    let is_within = self.formulas.at_least(length, index + 1);
                    if !self.decide(is_within)? {
                        return Ok(None);
                    }
                    let key = self.int(index);
                    let item = if cursor.walk == Walk::Keys {
                        Value::Undefined
                    } else {
                        self.get(&cursor.source, &key)?
                    };
                    [key, item]
                }
            };
            return self.as_walked(cursor.walk, entry).map(Some);
        }
    }

    fn as_walked(&mut self, walk: Walk, entry: [Value; 2]) -> Flow {
        match (walk, entry) {
            (Walk::Keys, [key, _]) => Ok(key),
            (Walk::Entries, entry) => self.array(entry.into()),
            (_, [_, item]) => Ok(item),
        }
    }

    /// An array of the items that are left. Of a list, that is a list again, and so holds for any length.
    pub fn remaining(&mut self, iterator: &Value) -> Flow {
        let cursor = self.cursor(iterator)?;
        let source = self.boxed(&cursor.source)?;
        if let (Walk::Values, Class::List(list)) = (cursor.walk, &self.object(source)?.class)
            && !self.is_truthy(&cursor.has_ended)?
        {
            let start = self.constant_integer(&cursor.next, 0, "the place of an iterator")?;
            if let Some(rest) = self.sublist(list, start, None)? {
                let has_ended = self.bool(true);
                self.move_cursor(iterator, Cursor { has_ended, ..cursor })?;
                return self.list(rest);
            }
        }
        let mut items = Vec::new();
        self.each_item(iterator, &mut |_, item| {
            items.push(item);
            Ok(())
        })?;
        self.array(items)
    }

    /// Calls `job` on each item that an iterator has left.
    pub fn each_item(
        &mut self,
        iterator: &Value,
        job: &mut dyn FnMut(&mut Self, Value) -> Flow<()>,
    ) -> Flow<()> {
        let source = self.cursor(iterator)?.source;
        let source = self.boxed(&source)?;
        if let Class::List(list) = &self.object(source)?.class {
            self.unroll(list)?;
        }
        loop {
            let has_item = self.advance(iterator)?;
            if !self.decide(has_item)? {
                return Ok(());
            }
            let item = self.current(iterator)?;
            job(self, item)?;
        }
    }

    /// `[...iterable]`.
    pub fn spread(&mut self, iterable: &Value) -> Flow {
        let iterator = self.iterate(iterable)?;
        self.remaining(&iterator)
    }

    pub(super) fn push(&mut self, array: &Value, item: Value) -> Flow<()> {
        let cell = self.boxed(array)?;
        self.change_items(cell, |items| items.push(item))
    }

    pub(super) fn append(&mut self, array: &Value, iterable: &Value) -> Flow<()> {
        let (cell, more) = (self.boxed(array)?, self.spread(iterable)?);
        if matches!(&self.object(cell)?.class, Class::Array(items) if items.is_empty()) {
            let more = self.boxed(&more)?;
            let class = self.object(more)?.class.clone();
            return self.change(cell, |object| object.class = class);
        }
        let more = self.items(&more)?;
        self.change_items(cell, |items| items.extend(more))
    }

    /// Tells an iterator of the program's own that no more items are wanted.
    pub fn close(&mut self, iterator: &Value, is_throwing: bool) -> Flow<()> {
        let Cursor { walk, source, has_ended, .. } = self.cursor(iterator)?;
        if walk != Walk::Protocol || self.is_truthy(&has_ended)? {
            return Ok(());
        }
        let mut finish = |run: &mut Self| -> Result<Value, Exit> {
            let method = run.get_resolved(&source, "return")?;
            if !method.is_nullish() {
                let result = run.call(&method, &source, &[])?;
                let result = run.resolve(&result)?;
                run.insist(result.as_object().is_some())?;
            }
            Ok(Value::Undefined)
        };
        if is_throwing {
            self.catching(&mut finish, &|_, _| Ok(Value::Undefined))
        } else {
            finish(self)
        }
        .map(drop)
    }
}
