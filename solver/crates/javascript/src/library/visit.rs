//! The methods of arrays that call a function on each item.

use alloc::vec::Vec;

use ecmascript::ir::Binary;
use terms::TermId;

use super::{Call, Table, method};
use crate::heap::Cell;
use crate::object::Class;
use crate::run::{Flow, Run};
use crate::value::Value;

pub(super) const METHODS: Table = Table {
    builtins: &[
        method("every", 1, |run, call| run.visit(call, find)),
        method("filter", 1, |run, call| {
            match run.list_method(&call.this, call.name, call.arguments)? {
                Some(list) => Ok(list),
                None => run.visit(call, filter),
            }
        }),
        method("find", 1, |run, call| run.visit(call, find)),
        method("findIndex", 1, |run, call| run.visit(call, find)),
        method("findLast", 1, find),
        method("findLastIndex", 1, find),
        method("flatMap", 1, |run, call| run.visit(call, flat_map)),
        method("forEach", 1, |run, call| run.visit(call, for_each)),
        method("map", 1, |run, call| run.visit(call, map)),
        method("reduce", 1, |run, call| run.visit(call, reduce)).resolving(1),
        method("reduceRight", 1, reduce).resolving(1),
        method("some", 1, |run, call| run.visit(call, find)),
        method("sort", 1, sort),
    ],
    unmodelled: "",
};

/// One call of such a method. The length is taken at its start, and each item when its turn comes.
struct Visit<'c> {
    call: &'c Call<'c>,
    array: Cell,
    length: i64,
}

impl<'c> Visit<'c> {
    fn new(run: &mut Run<'_>, call: &'c Call<'c>) -> Flow<Self> {
        let array = run.boxed(&call.this)?;
        let length = match &run.object(array)?.class {
            Class::List(list) => run.unroll(list)?.len() as i64,
            _ => run
                .length_of(&call.this)
                .and_then(|it| run.constant_integer(&Value::Number(it), 0, "a length"))?,
        };
        run.insist(run.is_callable(&call.at(0))).map(|()| Self { call, array, length })
    }

    fn indices(&self) -> impl Iterator<Item = i64> {
        let is_backwards = self.call.name.contains("Last") || self.call.name.contains("Right");
        (0..self.length).map(move |at| if is_backwards { self.length - 1 - at } else { at })
    }

    /// Calls the function on an item, after some first arguments.
    fn call_on(&self, run: &mut Run<'_>, first: &[Value], item: Value, index: i64) -> Flow {
        let arguments = [first, &[item, run.int(index), Value::Object(self.array)]].concat();
        let this = if first.is_empty() { self.call.at(1) } else { Value::Undefined };
        run.call(&self.call.at(0), &this, &arguments)
    }

    /// What the function gives for an index, or `for_a_hole`.
    fn call(&self, run: &mut Run<'_>, index: i64, for_a_hole: &Value) -> Flow {
        match run.item_or_hole(self.array, index)? {
            Value::Absent => Ok(for_a_hole.clone()),
            item => self.call_on(run, &[], item, index),
        }
    }
}

fn for_each(run: &mut Run<'_>, call: &Call<'_>) -> Flow {
    let visit = Visit::new(run, call)?;
    visit.indices().try_for_each(|index| visit.call(run, index, &Value::Undefined).map(drop))?;
    Ok(Value::Undefined)
}

fn map(run: &mut Run<'_>, call: &Call<'_>) -> Flow {
    let visit = Visit::new(run, call)?;
    run.require_plain_array(&call.this)?;
    let results =
        visit.indices().map(|index| visit.call(run, index, &Value::Absent)).collect::<Flow<_>>()?;
    run.array(results)
}

fn flat_map(run: &mut Run<'_>, call: &Call<'_>) -> Flow {
    let (mapped, mut flat) = (map(run, call)?, Vec::new());
    run.flatten(&mapped, 1, &mut flat).and_then(|()| run.array(flat))
}

fn filter(run: &mut Run<'_>, call: &Call<'_>) -> Flow {
    let visit = Visit::new(run, call)?;
    run.require_plain_array(&call.this)?;
    let kept = run.array(Vec::new())?;
    let cell = run.boxed(&kept)?;
    for index in visit.indices() {
        let item = run.item_or_hole(visit.array, index)?;
        if !item.is_absent() {
            let passes =
                visit.call_on(run, &[], item.clone(), index).and_then(|it| run.truthy(&it))?;
            run.when(passes, &kept, &mut |run| {
                run.change_items(cell, |items| items.push(item.clone())).map(|()| kept.clone())
            })?;
        }
    }
    Ok(kept)
}

/// `some`, `every`, and `find` with its kin. Each round runs only for the inputs that no earlier one has stopped.
fn find(run: &mut Run<'_>, call: &Call<'_>) -> Flow {
    let (visit, is_every) = (Visit::new(run, call)?, call.name == "every");
    let (mut goes_on, no) = (run.formulas.bool(true), run.bool(false));
    let mut stops: Vec<(TermId, Value)> = Vec::new();
    for index in visit.indices() {
        if run.known(goes_on) == Some(false) {
            break;
        }
        let item = run.item_or_hole(visit.array, index)?;
        if item.is_absent() && !call.name.starts_with("find") {
            continue;
        }
        let item = item.or_undefined();
        let stops_here = run.when(goes_on, &no, &mut |run| {
            let passes =
                visit.call_on(run, &[], item.clone(), index).and_then(|it| run.truthy(&it))?;
            Ok(Value::Bool(if is_every { run.formulas.not(passes) } else { passes }))
        })?;
        let stops_here = run.truthy(&stops_here)?;
        stops.push((stops_here, if call.name.ends_with("Index") { run.int(index) } else { item }));
        let stops_here = run.formulas.given(goes_on, stops_here);
        let passes_on = run.formulas.not(stops_here);
        goes_on = run.formulas.and(&[goes_on, passes_on]);
    }
    match call.name {
        "every" => Ok(Value::Bool(goes_on)),
        "some" => Ok(Value::Bool(run.formulas.not(goes_on))),
        name => {
            stops.extend(name.ends_with("Index").then(|| (run.formulas.bool(true), run.int(-1))));
            run.first_of(&stops)
        }
    }
}

fn reduce(run: &mut Run<'_>, call: &Call<'_>) -> Flow {
    let (visit, mut so_far) = (Visit::new(run, call)?, call.arguments.get(1).cloned());
    for index in visit.indices() {
        so_far = match (so_far, run.item_or_hole(visit.array, index)?) {
            (so_far, Value::Absent) => so_far,
            (None, item) => Some(item),
            (Some(so_far), item) => Some(visit.call_on(run, &[so_far], item, index)?),
        };
    }
    so_far.ok_or_else(|| run.throw("TypeError"))
}

/// An engine may compare any pairs, in any order. So the result is fixed only if comparing has no effect, and
/// is consistent. That is checked on the result, for each item against itself and the next.
fn sort(run: &mut Run<'_>, call: &Call<'_>) -> Flow {
    run.insist(call.at(0).is_undefined() || run.is_callable(&call.at(0)))?;
    let is_after = |run: &mut Run<'_>, a: &Value, b: &Value| {
        let test = run.probe(&mut |run| {
            if call.at(0).is_undefined() {
                let [a, b] = [run.text(a)?, run.text(b)?].map(Value::String);
                return run.binary(Binary::Greater, &a, &b);
            }
            let order = run.call(&call.at(0), &Value::Undefined, &[a.clone(), b.clone()])?;
            let (order, zero) = (run.resolve(&order)?, run.int(0));
            match order {
                Value::Number(_) | Value::Double(_) => run.binary(Binary::Greater, &order, &zero),
                _ => Err(run.open("a comparison gives no number")),
            }
        })?;
        run.decide(test.ok_or_else(|| {
            run.unsupported("sorting by a comparison that has effects, or gives no number,")
        })?)
    };
    let mut sorted: Vec<Value> = Vec::new();
    for item in run.items(&call.this)? {
        let item = run.resolve(&item)?;
        if item.is_absent() || item.is_undefined() {
            return Err(run.unsupported("sorting an array with a hole or `undefined`"));
        }
        let (mut low, mut high) = (0, sorted.len());
        while low < high {
            let middle = low.midpoint(high);
            (low, high) = if is_after(run, &sorted[middle], &item)? {
                (low, middle)
            } else {
                (middle + 1, high)
            };
        }
        run.step(sorted.len() / 64)?;
        sorted.insert(low, item);
    }
    for pair in sorted.windows(2) {
        if is_after(run, &pair[0], &pair[1])? || is_after(run, &pair[0], &pair[0])? {
            return Err(run.unsupported("sorting by a comparison that is not consistent"));
        }
    }
    run.rearrange(call, |items| *items = sorted).map(|()| call.this.clone())
}
