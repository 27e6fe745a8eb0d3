//! `map`, `filter`, `some` and their kin on a [list](super::list), as loops that hold for any length.

use alloc::vec;
use alloc::vec::Vec;

use super::{Body, Call};
use crate::heap::Cell;
use crate::object::{Cursor, List, Walk};
use crate::run::{Flow, Job, Run};
use crate::value::Value;

/// The variables of one such loop.
struct Visit<'c> {
    call: &'c Call<'c>,
    iterator: Value,
    callback: Value,
    this: Value,
    /// The array that the callback is given, unless the method is `Array.from`.
    array: Option<Value>,
    /// What the method gives so far.
    result: Cell,
}

impl<'a> Run<'a> {
    /// Compiles the method if it is called on a list. `unrolled` takes one path for each length.
    pub(super) fn visit(&mut self, call: &Call<'_>, unrolled: Body) -> Flow {
        if !self.may_compile()
            || self.as_list(&call.this)?.is_none()
            || !self.is_callable(&call.at(0))
        {
            return unrolled(self, call);
        }
        let iterator = self.new_iterator(call.this.clone(), Walk::Values)?;
        self.visit_each(call, iterator, &mut |run| unrolled(run, call))
    }

    /// Whether an iterator is at the start of a list's items, or of a regex's matches.
    pub(super) fn starts_on_a_list(&mut self, iterator: &Value) -> Flow<bool> {
        let Cursor { walk, source, next, .. } = self.cursor(iterator)?;
        Ok(matches!(walk, Walk::Values | Walk::Matches)
            && next.is(&self.int(0))
            && self.as_list(&source)?.is_some())
    }

    /// Adds a string to a list or, with `flattens`, also the strings of an array.
    fn append_to_list(&mut self, list: &Value, item: &Value, flattens: bool) -> Flow<()> {
        let item = self.resolve(item)?;
        let more = match self.as_list(&item)? {
            Some((_, more)) if flattens => Some(more.joined),
            _ => {
                let items =
                    if flattens && self.is_array(&item) { self.items(&item)? } else { vec![item] };
                self.strings(&items)?.map(|it| self.joined(&it)).transpose()?
            }
        };
        let Some((more, (cell, own))) = more.zip(self.as_list(list)?) else {
            return Err(self.open("a callback gives something else than strings"));
        };
        let joined = self.formulas.concat(&[own.joined, more])?;
        self.change_list(cell, List { joined, least: 0, split: None })
    }

    /// The same as [`Self::visit`], for an iterator over a list or over matches.
    pub(super) fn visit_each(
        &mut self,
        call: &Call<'_>,
        iterator: Value,
        unrolled: Job<'_, 'a>,
    ) -> Flow {
        let (is_from, start) = (call.name == "from", self.cursor(&iterator)?);
        let (callback, this) = (call.at(usize::from(is_from)), call.at(1 + usize::from(is_from)));
        // Going by an index of the string is quicker, but then there is no index of the list.
        if call.name != "findIndex"
            && self.arity(&callback) <= 1 + usize::from(call.name == "reduce")
        {
            self.walk_along_the_string(&iterator);
        }
        let result = match call.name {
            "map" | "filter" | "flatMap" | "from" => {
                let joined = self.formulas.word("");
                self.list(List { joined, least: 0, split: None })?
            }
            "some" | "every" => self.bool(call.name == "every"),
            "findIndex" => self.int(-1),
            "reduce" if call.arguments.len() > 1 => call.at(1),
            "reduce" => {
                let has_item = self.advance(&iterator)?;
                let has_item = self.decide(has_item)?;
                self.insist(has_item).and_then(|()| self.current(&iterator))?
            }
            _ => Value::Undefined,
        };
        let result = self.new_variable(&call.name.into(), result)?;
        let visit = Visit {
            call,
            iterator,
            callback,
            this,
            array: (!is_from).then(|| call.this.clone()),
            result,
        };
        self.repeat(
            &mut |run| visit.round(run).map(|it| run.bool(it)),
            &mut |run| run.read(result),
            &mut |run| run.move_cursor(&visit.iterator, start.clone()).and_then(|()| unrolled(run)),
        )
    }
}

impl Visit<'_> {
    /// Says whether another follows.
    fn round(&self, run: &mut Run<'_>) -> Flow<bool> {
        let index = run.cursor(&self.iterator)?.next;
        let (call, has_item) = (self.call, run.advance(&self.iterator)?);
        if !run.decide(has_item)? {
            return Ok(false);
        }
        let (item, so_far) = (run.current(&self.iterator)?, run.read(self.result)?);
        let (this, first) = match call.name {
            "reduce" => (&Value::Undefined, vec![so_far.clone()]),
            _ => (&self.this, Vec::new()),
        };
        let arguments = Vec::from_iter(
            first.into_iter().chain([item.clone(), index.clone()]).chain(self.array.clone()),
        );
        let source = run.cursor(&self.iterator)?.source;
        let before = run.as_list(&source)?.map(|it| it.1.joined);
        let result = run.call(&self.callback, this, &arguments)?;
        if run.as_list(&source)?.map(|it| it.1.joined) != before {
            return Err(run.open("a callback changes the array that it is called for"));
        }
        let last = match call.name {
            "forEach" => return Ok(true),
            "reduce" => return run.write(self.result, result).map(|()| true),
            "filter" if !run.is_truthy(&result)? => return Ok(true),
            "filter" => return run.append_to_list(&so_far, &item, false).map(|()| true),
            "map" | "from" | "flatMap" => {
                return run.append_to_list(&so_far, &result, call.name == "flatMap").map(|()| true);
            }
            _ if run.is_truthy(&result)? == (call.name == "every") => return Ok(true),
            "find" => item,
            "findIndex" => index,
            _ => run.bool(call.name == "some"),
        };
        run.write(self.result, last).map(|()| false)
    }
}
