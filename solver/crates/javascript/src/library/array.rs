//! `Array`, and the methods of arrays that call no function.

use alloc::vec;
use alloc::vec::Vec;

use terms::TermId;

use super::{ARRAY_PROTOTYPE, Builtin, Call, ITERATOR, Table, constructor, method};
use crate::heap::Cell;
use crate::object::{Class, Function, Integrity, Walk};
use crate::run::{Flow, Run};
use crate::value::{Value, argument};

pub(super) const CLASS: Builtin = constructor("Array", 1, |run, call| match call.arguments {
    [length @ (Value::Number(_) | Value::Double(_))] => {
        let array = run.array(Vec::new())?;
        run.boxed(&array).and_then(|cell| run.set_length(cell, length)).map(|()| array)
    }
    items => run.array(items.into()),
});

pub(super) const STATICS: Table = Table {
    builtins: &[
        method("from", 1, from),
        method("isArray", 1, |run, call| Ok(run.bool(run.is_array(&call.at(0))))),
        method("of", 0, |run, call| {
            run.require_own_class(call).and_then(|()| run.array(call.arguments.into()))
        }),
    ],
    unmodelled: "fromAsync",
};

pub(super) const METHODS: Table = Table {
    builtins: &[
        method("at", 1, |run, call| {
            let (zero, length) = (run.formulas.int(0), run.length_of(&call.this)?);
            let index = run.relative(&call.at(0), zero, length)?;
            let is_within = run.formulas.at_least(index, 0);
            if run.is_array(&call.this) || run.decide(is_within)? && run.is_below(index, length)? {
                return run.get(&call.this, &Value::Number(index));
            }
            Ok(Value::Undefined)
        }),
        method("concat", 1, concat),
        method("entries", 0, |run, call| run.iterator_over(call, Walk::Entries)),
        method("fill", 1, |run, call| {
            let range =
                run.items(&call.this).and_then(|items| run.range_of(items.len(), call.after(1)))?;
            run.rearrange(call, |items| items[range].fill(call.at(0))).map(|()| call.this.clone())
        }),
        method("flat", 0, |run, call| {
            let (depth, mut flat) = (run.constant_integer(&call.at(0), 1, "a depth")?, Vec::new());
            run.require_plain_array(&call.this)?;
            run.flatten(&call.this, depth, &mut flat).and_then(|()| run.array(flat))
        }),
        method("includes", 1, search),
        method("indexOf", 1, search),
        method("join", 1, |run, call| run.join_items(&call.this, &call.at(0)).map(Value::String)),
        method("keys", 0, |run, call| run.iterator_over(call, Walk::Keys)),
        method("lastIndexOf", 1, search),
        method("pop", 0, take),
        method("push", 1, add).resolving(0),
        method("reverse", 0, |run, call| match run.list_method(&call.this, call.name, &[])? {
            Some(result) => Ok(result),
            None => run.rearrange(call, |items| items.reverse()).map(|()| call.this.clone()),
        }),
        method("shift", 0, take),
        method("slice", 2, |run, call| run.slice(&call.this, call.arguments)),
        method("splice", 2, splice).resolving(2),
        method("toString", 0, |run, call| run.method(&call.this, "join", &[])),
        method("unshift", 1, add).resolving(0),
        method("values", 0, |run, call| run.iterator_over(call, Walk::Values)),
    ],
    unmodelled: "copyWithin toLocaleString toReversed toSorted toSpliced with",
};

fn from(run: &mut Run<'_>, call: &Call<'_>) -> Flow {
    run.require_own_class(call)?;
    let (source, mapper) = (call.at(0), call.at(1));
    run.insist(mapper.is_undefined() || run.is_callable(&mapper))?;
    let is_iterable =
        !run.get(&source, &Value::Symbol(ITERATOR)).and_then(|it| run.resolve(&it))?.is_nullish();
    if is_iterable && mapper.is_undefined() {
        return run.spread(&source);
    }
    let iterator = is_iterable.then(|| run.plain_iterator(&source)).transpose()?;
    let mut one_by_one = |run: &mut Run<'_>| {
        let mut items = Vec::new();
        let mut add = |run: &mut Run<'_>, item: Value| {
            let arguments = [item.or_undefined(), run.int(items.len() as i64)];
            items.push(if mapper.is_undefined() {
                arguments[0].clone()
            } else {
                run.call(&mapper, &call.at(2), &arguments)?
            });
            Ok(())
        };
        match &iterator {
            Some(iterator) => run.each_item(iterator, &mut add)?,
            None => run.items(&source)?.into_iter().try_for_each(|item| add(run, item))?,
        }
        run.array(items)
    };
    match iterator.clone() {
        Some(it) if run.may_compile() && run.starts_on_a_list(&it)? => {
            run.visit_each(call, it, &mut one_by_one)
        }
        _ => one_by_one(run),
    }
}

fn concat(run: &mut Run<'_>, call: &Call<'_>) -> Flow {
    run.require_plain_array(&call.this)?;
    let (first, mut items) = (Value::Object(run.boxed(&call.this)?), Vec::new());
    for part in [&first].into_iter().chain(call.arguments) {
        part.as_object().map_or(Ok(()), |cell| run.forbid_hooks(cell))?;
        items.extend(if run.is_array(part) { run.items(part)? } else { vec![part.clone()] });
        run.step(1)?;
    }
    run.array(items)
}

/// `push` or `unshift`.
fn add(run: &mut Run<'_>, call: &Call<'_>) -> Flow {
    if let Some(length) = run.list_method(&call.this, call.name, call.arguments)? {
        return Ok(length);
    }
    let length = run.rearrange(call, |items| {
        let at = if call.name == "push" { items.len() } else { 0 };
        items.splice(at..at, call.arguments.iter().cloned());
        items.len()
    })?;
    Ok(run.int(length as i64))
}

/// `pop` or `shift`.
fn take(run: &mut Run<'_>, call: &Call<'_>) -> Flow {
    if let Some(item) = run.list_method(&call.this, call.name, &[])? {
        return Ok(item);
    }
    let item = run.rearrange(call, |items| {
        if call.name == "pop" || items.is_empty() { items.pop() } else { Some(items.remove(0)) }
    })?;
    Ok(item.map_or(Value::Undefined, Value::or_undefined))
}

fn splice(run: &mut Run<'_>, call: &Call<'_>) -> Flow {
    run.require_plain_array(&call.this)?;
    let length = run.items(&call.this)?.len();
    let start = run.range_of(length, &[call.at(0)])?.start;
    let count = match call.arguments.len() {
        1 => length - start,
        _ => run.constant_integer(&call.at(1), 0, "a count")?.clamp(0, (length - start) as i64)
            as usize,
    };
    let removed = run.rearrange(call, |items| {
        let [start, end] = [start, start + count].map(|it| it.min(items.len()));
        items.splice(start..end, call.after(2).iter().cloned()).collect()
    })?;
    run.array(removed)
}

/// `includes`, `indexOf` or `lastIndexOf`.
fn search(run: &mut Run<'_>, call: &Call<'_>) -> Flow {
    if let Some(result) = run.list_method(&call.this, call.name, call.arguments)? {
        return Ok(result);
    }
    let (sought, items) = (call.at(0), run.items(&call.this)?);
    if call.name == "lastIndexOf" && call.arguments.len() > 1 {
        return Err(run.unsupported("`lastIndexOf` from an index of an array"));
    }
    let start = if items.is_empty() { 0 } else { run.range_of(items.len(), &[call.at(1)])?.start };
    let mut tests = Vec::new();
    for (index, item) in items.into_iter().enumerate().skip(start) {
        match item {
            _ if call.name == "includes" => {
                tests.push((run.is_same_key(&sought, &item.or_undefined())?, index))
            }
            Value::Absent => {}
            _ => tests.push((run.strictly_equal(&sought, &item)?, index)),
        }
    }
    match call.name {
        "includes" => {
            return Ok(Value::Bool(
                run.formulas.or(&tests.iter().map(|it| it.0).collect::<Vec<_>>()),
            ));
        }
        "indexOf" => tests.reverse(),
        _ => {}
    }
    let index = tests.into_iter().fold(run.formulas.int(-1), |other, (is_here, index)| {
        let index = run.formulas.int(index as i64);
        run.formulas.choose(is_here, index, other)
    });
    Ok(Value::Number(index))
}

impl Run<'_> {
    /// The length of an array, or of an object that is used as one.
    pub fn length_of(&mut self, array: &Value) -> Flow<TermId> {
        let (length, zero) = (self.get_named(array, "length")?, self.formulas.int(0));
        let length = self.integer(&length, zero)?;
        Ok(self.formulas.greatest(zero, length))
    }

    fn is_below(&mut self, index: TermId, length: TermId) -> Flow<bool> {
        let is_past = self.formulas.at_most(length, index);
        self.decide(is_past).map(|it| !it)
    }

    /// The items of an array, or of an object that is used as one. A hole is [`Value::Absent`].
    pub fn items(&mut self, array: &Value) -> Flow<Vec<Value>> {
        let cell = self.boxed(array)?;
        let object = self.object(cell)?;
        match &object.class {
            Class::List(list) => {
                return Ok(self.unroll(list)?.into_iter().map(Value::String).collect());
            }
            Class::Array(items) if object.prototype == Some(ARRAY_PROTOTYPE) => {
                return self.step(items.len() / 4).map(|()| items.clone());
            }
            _ => {}
        }
        let length = self.length_of(array)?;
        let length = self.constant_integer(&Value::Number(length), 0, "a length")?;
        (0..length).map(|index| self.item_or_hole(cell, index)).collect()
    }

    pub(super) fn item_or_hole(&mut self, array: Cell, index: i64) -> Flow {
        self.step(1)?;
        let key = self.key(&alloc::format!("{index}"));
        let property = self.find_property(array, key)?;
        property.map_or(Ok(Value::Absent), |it| self.value_of(it, &Value::Object(array)))
    }

    /// `array[index]`, for an array whose prototype is the usual one.
    pub fn item(&mut self, array: Cell, index: TermId) -> Flow {
        let index = self.settle(index)?;
        match &self.object(array)?.class {
            Class::List(list) => Ok(self.list_item(list, index)?.unwrap_or(Value::Undefined)),
            Class::Array(items) => self.item_among(items, index),
            _ => Ok(Value::Undefined),
        }
    }

    pub(super) fn item_among(&mut self, items: &[Value], index: TermId) -> Flow {
        if let Some(index) = self.formulas.as_int(index) {
            let item = usize::try_from(index).ok().and_then(|index| items.get(index));
            return Ok(item.map_or(Value::Undefined, |it| it.clone().or_undefined()));
        }
        let mut entries = Vec::new();
        for (at, item) in (0..).zip(items).filter(|it| !it.1.is_absent()) {
            let at = self.formulas.int(at);
            entries.push((self.formulas.equal(index, at), item.clone()));
        }
        self.first_of(&entries)
    }

    /// Changes the items of an array. A list first takes one path for each length.
    pub fn change_items<T>(
        &mut self,
        array: Cell,
        job: impl FnOnce(&mut Vec<Value>) -> T,
    ) -> Flow<T> {
        let is_list = matches!(self.object(array)?.class, Class::List(_));
        let unrolled = if is_list { self.items(&Value::Object(array))? } else { Vec::new() };
        self.change(array, |object| {
            let class = core::mem::replace(&mut object.class, Class::Plain);
            let mut items = if let Class::Array(items) = class { items } else { unrolled };
            let result = job(&mut items);
            object.class = Class::Array(items);
            result
        })
    }

    /// Changes the items of the array that a method is called on.
    pub(super) fn rearrange<T>(
        &mut self,
        call: &Call<'_>,
        job: impl FnOnce(&mut Vec<Value>) -> T,
    ) -> Flow<T> {
        let cell = self.boxed(&call.this)?;
        let (integrity, size) = self.object(cell).map(|it| (it.integrity, it.size()))?;
        if integrity == Integrity::Frozen && !matches!(call.name, "fill" | "reverse" | "sort") {
            return Err(self.throw("TypeError"));
        } else if !self.is_array(&call.this)
            || integrity > Integrity::Open
            || cell == ARRAY_PROTOTYPE
        {
            return Err(self.unsupported(&alloc::format!(
                "`{}` on a locked array, or on what is no array,",
                call.name
            )));
        }
        self.step(if matches!(call.name, "push" | "pop") { 0 } else { size / 16 })?;
        self.change_items(cell, job)
    }

    /// A method that makes an array would make one of a subclass for an array that is of one.
    pub(super) fn require_plain_array(&mut self, array: &Value) -> Flow<()> {
        let (cell, key) = (self.boxed(array)?, self.key("constructor"));
        let object = self.object(cell)?;
        if object.is_array()
            && (object.prototype != Some(ARRAY_PROTOTYPE) || object.get(key).is_some())
        {
            return Err(self.unsupported("this method on a subclass of `Array`"));
        }
        Ok(())
    }

    fn require_own_class(&mut self, call: &Call<'_>) -> Flow<()> {
        match self.function(&call.this).as_deref() {
            None | Some(Function::Builtin(Builtin { name: "Array", .. })) => Ok(()),
            _ => Err(self.unsupported("this method on a subclass of `Array`")),
        }
    }

    fn iterator_over(&mut self, call: &Call<'_>, walk: Walk) -> Flow {
        let array = self.boxed(&call.this)?;
        self.new_iterator(Value::Object(array), walk)
    }

    /// The indices that the arguments of `slice` pick.
    fn range_of(&mut self, length: usize, ends: &[Value]) -> Flow<core::ops::Range<usize>> {
        let length = length as i64;
        let mut end = |index, default| {
            let at =
                self.constant_integer(&argument(ends, index), default, "a slice of an array")?;
            Flow::Ok((if at < 0 { length + at } else { at }).clamp(0, length) as usize)
        };
        let (start, end) = (end(0, 0)?, end(1, length)?);
        Ok(start..end.max(start))
    }

    pub(super) fn slice(&mut self, array: &Value, ends: &[Value]) -> Flow {
        if let Some(list) = self.list_method(array, "slice", ends)? {
            return Ok(list);
        }
        self.require_plain_array(array)?;
        let items = self.items(array)?;
        let range = self.range_of(items.len(), ends)?;
        self.array(items[range].into())
    }

    pub(super) fn flatten(&mut self, array: &Value, depth: i64, flat: &mut Vec<Value>) -> Flow<()> {
        for item in self.items(array)?.iter().filter(|it| !it.is_absent()) {
            let item = if depth > 0 { self.resolve(item)? } else { item.clone() };
            self.step(1)?;
            match depth > 0 && self.is_array(&item) {
                true => self.nested(|run| run.flatten(&item, depth - 1, flat))?,
                false => flat.push(item),
            }
        }
        Ok(())
    }

    fn join_items(&mut self, array: &Value, separator: &Value) -> Flow<TermId> {
        let length = self.length_of(array)?;
        let separator =
            if separator.is_undefined() { self.formulas.word(",") } else { self.text(separator)? };
        if let Some((_, list)) = self.as_list(array)? {
            return self.join_list(&list, separator);
        }
        let (cell, mut parts) = (self.boxed(array)?, Vec::new());
        for index in 0..self.constant_integer(&Value::Number(length), 0, "a length")? {
            let item = self.item_or_hole(cell, index)?.or_undefined();
            // Each item has cases of its own, so that they do not multiply.
            let text = self.cases(&mut |run| match run.resolve(&item)? {
                Value::Undefined | Value::Null => Ok(run.string("")),
                item => run.text(&item).map(Value::String),
            })?;
            parts.extend((index > 0).then_some(separator).into_iter().chain(text.term()));
        }
        Ok(self.formulas.concat(&parts)?)
    }
}
