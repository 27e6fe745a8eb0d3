//! The part of a state that a loop has changed, as a shape with slots in it.
//!
//! After `m = re.exec(s)`, the register of m leads to an array that this round has made. The shape says that much.
//! Its slots are the strings and numbers in it, such as `m[0]` and `m.index`. Two rounds that end in the same shape
//! differ only in their slots, even though each has made an array of its own.

use alloc::rc::Rc;
use alloc::vec::Vec;

use terms::TermId;

use super::{Step, misfit};
use crate::heap::{Cell, Content, Variable};
use crate::object::{Class, List, Object, Slot as Stored};
use crate::run::merge::Thread;
use crate::value::Value;

/// The most objects and variables in a snapshot.
const MOST_CELLS: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Root {
    Register(usize),
    /// One that was there before the loop.
    Cell(Cell),
    /// One of the plan's [extras](super::plan::Plan::extras).
    Extra(usize),
}

/// The place of a string, an integer or a Boolean: its root, the number of its cell below that, and its index there.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Slot {
    pub root: Root,
    cell: usize,
    index: usize,
}

#[derive(Clone)]
enum Kept {
    Register(usize, Value),
    Variable(Cell, Variable),
    /// With the string that it is kept as, if it is a list.
    Object(Cell, Object, Option<Value>),
}

#[derive(Clone, Default)]
pub(super) struct Snapshot(Vec<(Slot, Kept)>);

/// Says whether the guard of an alternative holds.
pub(super) type Holds<'h> = &'h mut dyn FnMut(TermId) -> Step<bool>;

fn pick<'c, T>(choice: &'c [(TermId, T)], holds: Holds<'_>) -> Step<&'c T> {
    for (guard, alternative) in &choice[..choice.len() - 1] {
        if holds(*guard)? {
            return Ok(alternative);
        }
    }
    Ok(&choice[choice.len() - 1].1)
}

impl Slot {
    pub fn of(root: Root) -> Self {
        Self { root, cell: 0, index: 0 }
    }
}

impl Kept {
    fn values(&mut self) -> Vec<&mut Value> {
        match self {
            Kept::Register(_, value) | Kept::Variable(_, Variable { value, .. }) => [value].into(),
            Kept::Object(_, object, joined) => {
                joined.iter_mut().chain(object.values_mut()).collect()
            }
        }
    }

    fn cell(&self) -> Option<Cell> {
        if let Kept::Variable(cell, _) | Kept::Object(cell, ..) = self { Some(*cell) } else { None }
    }

    fn of_object(cell: Cell, object: &Object, is_new: &dyn Fn(Cell) -> bool) -> Step<Self> {
        let mut object = object.clone();
        let is_data = match &object.class {
            Class::Iterator(cursor) => cursor.search.is_none(),
            class => !matches!(class, Class::Function(_) | Class::Regex(_) | Class::Boxed(_)),
        };
        let hides_cells = object.prototype.is_some_and(is_new)
            || object.properties().any(|(key, it)| {
                matches!(it.slot, Stored::Alias(cell) if is_new(cell))
                    || matches!(key.value(), Value::Symbol(cell) if is_new(cell))
            });
        if is_new(cell) && !is_data
            || hides_cells
            || object.lost.is_some()
            || !object.doubted.is_empty()
        {
            return misfit("it keeps a function, a regex or a class that a round has made");
        }
        let joined = match &mut object.class {
            Class::List(list) => Some(Value::String(list.joined)),
            Class::Iterator(cursor) => {
                // It is read only just after a step.
                cursor.current = Value::Undefined;
                None
            }
            _ => None,
        };
        Ok(Kept::Object(cell, object, joined))
    }
}

impl Snapshot {
    /// Follows the roots into the cells that rounds have made, and takes one alternative of each choice.
    pub fn of(
        (state, registers): &Thread,
        roots: &[Root],
        is_new: &dyn Fn(Cell) -> bool,
        holds: Holds<'_>,
    ) -> Step<Self> {
        let (mut snapshot, mut seen) = (Self::default(), Vec::new());
        for &root in roots {
            let (mut pending, first) = (Vec::from([root]), snapshot.0.len());
            while let Some(next) = pending.pop() {
                let mut kept = match next {
                    Root::Register(index) => Kept::Register(index, registers[index].clone()),
                    Root::Cell(cell) => match state.heap.get(cell) {
                        Some(Content::Variable(variable)) => Kept::Variable(cell, variable.clone()),
                        Some(Content::Object(object)) => Kept::of_object(cell, object, is_new)?,
                        Some(Content::Versions(all)) => {
                            Kept::of_object(cell, pick(all, holds)?, is_new)?
                        }
                        None => continue,
                    },
                    Root::Extra(_) => continue,
                };
                for value in kept.values() {
                    if let Value::Choice(choice) = value {
                        *value = pick(choice, holds)?.clone();
                    }
                    if let Value::Object(cell) | Value::Symbol(cell) | Value::Variable(cell) =
                        *value
                        && is_new(cell)
                        && !seen.contains(&cell)
                    {
                        seen.push(cell);
                        pending.push(Root::Cell(cell));
                    }
                }
                snapshot.0.push((Slot { root, cell: snapshot.0.len() - first, index: 0 }, kept));
                if seen.len() > MOST_CELLS {
                    return misfit("it keeps more and more objects");
                }
            }
        }
        Ok(snapshot)
    }

    pub fn slots(&mut self) -> Vec<(Slot, &mut Value)> {
        let each = self.0.iter_mut().flat_map(|(slot, kept)| {
            kept.values()
                .into_iter()
                .enumerate()
                .map(|(index, value)| (Slot { index, ..*slot }, value))
        });
        each.filter(|it| it.1.term().is_some()).collect()
    }

    /// Each array and collection, with how much it holds.
    pub fn sizes(&self) -> impl Iterator<Item = (Slot, usize)> {
        self.0.iter().filter_map(|(slot, kept)| match kept {
            Kept::Object(_, object, None) => Some((*slot, object.size())),
            _ => None,
        })
    }

    /// Keeps an array as a list, if it has only strings. `join` makes the list's one string of those.
    pub fn make_list(
        &mut self,
        slot: Slot,
        join: &mut dyn FnMut(&[TermId]) -> Step<TermId>,
    ) -> Step<bool> {
        let Some((_, Kept::Object(_, object, joined))) = self.0.iter_mut().find(|it| it.0 == slot)
        else {
            return Ok(false);
        };
        let Class::Array(items) = &object.class else { return Ok(false) };
        let string = |it: &Value| if let Value::String(term) = *it { Some(term) } else { None };
        let strings: Option<Vec<TermId>> = items.iter().map(string).collect();
        let Some(strings) = strings.filter(|it| it.len() == object.size()) else {
            return Ok(false);
        };
        let all = join(&strings)?;
        object.class = Class::List(List { joined: all, least: 0, split: None });
        *joined = Some(Value::String(all));
        Ok(true)
    }

    /// All but the values of its slots, and the numbers of the cells that rounds have made.
    pub fn shape(&mut self, is_new: &dyn Fn(Cell) -> bool) -> Vec<u64> {
        let cells: Vec<Option<Cell>> = self.0.iter().map(|it| it.1.cell()).collect();
        let number = |cell: Cell| match cells.iter().position(|&it| it == Some(cell)) {
            Some(index) if is_new(cell) => u64::MAX - index as u64,
            _ => cell.0.into(),
        };
        let mut shape = Vec::new();
        for (_, kept) in &mut self.0 {
            match kept {
                Kept::Register(index, _) => shape.extend([0, *index as u64]),
                Kept::Variable(cell, it) => {
                    shape.extend([1, number(*cell), it.is_fresh.into(), it.is_lost.into()]);
                }
                Kept::Object(cell, object, _) => {
                    let own = object.shape_but_for_its_list().into_iter();
                    shape.extend([2, number(*cell)].into_iter().chain(own.map(|it| it as u64)));
                }
            }
            for value in kept.values() {
                let (kind, detail) = value.kind();
                shape.extend(match *value {
                    Value::Object(cell) | Value::Symbol(cell) | Value::Variable(cell) => {
                        [kind.into(), number(cell)]
                    }
                    _ => [kind.into(), detail],
                });
            }
        }
        shape
    }

    pub fn put_into(self, (state, registers): &mut Thread) {
        for (_, kept) in self.0 {
            match kept {
                Kept::Register(index, value) => registers[index] = value,
                Kept::Variable(cell, it) => *state.heap.slot(cell) = Some(Content::Variable(it)),
                Kept::Object(cell, mut object, joined) => {
                    if let Some(Value::String(joined)) = joined {
                        object.class = Class::List(List { joined, least: 0, split: None });
                    }
                    *state.heap.slot(cell) = Some(Content::Object(Rc::new(object)));
                }
            }
        }
    }
}
