//! `map`, `filter`, `some` and their kin on a [list](super::list), as loops that hold for any length.

use alloc::vec;
use alloc::vec::Vec;

use super::{Body, Call};
use crate::heap::Cell;
use crate::object::{List, Walk};
use crate::run::{Flow, Run};
use crate::value::Value;

/// The variables of one such loop.
struct Visit<'c> {
    call: &'c Call<'c>,
    iterator: Value,
    /// What the method gives so far.
    result: Cell,
}

impl Run<'_> {
    /// Compiles the method if it is called on a list. `unrolled` takes one path for each length.
    pub(super) fn visit(&mut self, call: &Call<'_>, unrolled: Body) -> Flow {
        if !self.may_compile()
            || self.as_list(&call.this)?.is_none()
            || !self.is_callable(&call.at(0))
        {
            return unrolled(self, call);
        }
        let iterator = self.new_iterator(call.this.clone(), Walk::Values)?;
        // Going by an index of the string is quicker, but then there is no index of the list.
        if call.name != "findIndex"
            && self.arity(&call.at(0)) <= 1 + usize::from(call.name == "reduce")
        {
            self.walk_along_the_string(&iterator);
        }
        let result = match call.name {
            "map" | "filter" => {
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
        let visit = Visit { call, iterator, result };
        self.repeat(
            &mut |run| visit.round(run).map(|it| run.bool(it)),
            &mut |run| run.read(result),
            &mut |run| unrolled(run, call),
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
        let (this, first) = if call.name == "reduce" {
            (Value::Undefined, vec![so_far.clone()])
        } else {
            (call.at(1), Vec::new())
        };
        let before = run.as_list(&call.this)?.map(|it| it.1.joined);
        let result = run.call(
            &call.at(0),
            &this,
            &[first, vec![item.clone(), index.clone(), call.this.clone()]].concat(),
        )?;
        if run.as_list(&call.this)?.map(|it| it.1.joined) != before {
            return Err(run.open("a callback changes the array that it is called for"));
        }
        let last = match call.name {
            "forEach" => return Ok(true),
            "reduce" => return run.write(self.result, result).map(|()| true),
            "map" | "filter" => {
                if call.name == "map" || run.is_truthy(&result)? {
                    let added = [if call.name == "map" { result } else { item }];
                    let pushed = run.list_method(&so_far, "push", &added)?;
                    pushed.ok_or_else(|| run.open("`map` gives something else than strings"))?;
                }
                return Ok(true);
            }
            _ if run.is_truthy(&result)? == (call.name == "every") => return Ok(true),
            "find" => item,
            "findIndex" => index,
            _ => run.bool(call.name == "some"),
        };
        run.write(self.result, last).map(|()| false)
    }
}
