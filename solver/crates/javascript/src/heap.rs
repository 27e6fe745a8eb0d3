//! The variables and objects of one state of the program.
//!
//! It is a *persistent* tree: a copy shares all nodes with its original, and a write copies just the nodes
//! above its cell. So a branch costs nothing, and merging two heaps visits only what either has changed.

use alloc::rc::Rc;
use alloc::vec::Vec;

use ecmascript::ir::Name;

use crate::object::Object;
use crate::value::{Choice, Value};

const BITS: u32 = 4;
const WIDTH: usize = 1 << BITS;
const LEVELS: u32 = 6;
pub(crate) const MOST_CELLS: u32 = 1 << (BITS * LEVELS);

/// The place of a variable or an object. Two branches never use one number for different things.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Cell(pub u32);

#[derive(Clone)]
pub(crate) enum Content {
    Variable(Variable),
    Object(Rc<Object>),
    /// Versions of one object that differ in shape, as after `if (c) list.push(1)`.
    Versions(Choice<Rc<Object>>),
}

#[derive(Clone)]
pub(crate) struct Variable {
    pub name: Name,
    pub value: Value,
    /// Whether `check` has written to it, on all the paths that lead here.
    pub is_fresh: bool,
    /// Whether code that we do not follow can write to it at any time.
    pub is_lost: bool,
}

impl Content {
    fn is(&self, other: &Content) -> bool {
        match (self, other) {
            (Content::Variable(a), Content::Variable(b)) => {
                a.value.is(&b.value) && (a.is_fresh, a.is_lost) == (b.is_fresh, b.is_lost)
            }
            (Content::Object(a), Content::Object(b)) => Rc::ptr_eq(a, b),
            (Content::Versions(a), Content::Versions(b)) => Rc::ptr_eq(a, b),
            _ => false,
        }
    }
}

#[derive(Clone, Default)]
pub(crate) enum Heap {
    #[default]
    Empty,
    Inner(Rc<[Heap; WIDTH]>),
    Leaf(Rc<[Option<Content>; WIDTH]>),
}

fn digit(cell: Cell, level: u32) -> usize {
    (cell.0 >> (BITS * level)) as usize % WIDTH
}

impl Heap {
    pub fn get(&self, cell: Cell) -> Option<&Content> {
        let mut node = self;
        for level in (0..LEVELS).rev() {
            match node {
                Heap::Empty => break,
                Heap::Inner(children) => node = &children[digit(cell, level)],
                Heap::Leaf(contents) => return contents[digit(cell, 0)].as_ref(),
            }
        }
        None
    }

    pub fn slot(&mut self, cell: Cell) -> &mut Option<Content> {
        self.slot_below(cell, LEVELS - 1)
    }

    fn slot_below(&mut self, cell: Cell, level: u32) -> &mut Option<Content> {
        match self {
            Heap::Empty => {
                *self =
                    if level == 0 { Heap::Leaf(Rc::default()) } else { Heap::Inner(Rc::default()) };
                self.slot_below(cell, level)
            }
            Heap::Inner(children) => {
                Rc::make_mut(children)[digit(cell, level)].slot_below(cell, level - 1)
            }
            Heap::Leaf(contents) => &mut Rc::make_mut(contents)[digit(cell, 0)],
        }
    }

    /// Takes over the cells that only `other` has, and lists those in which the two differ.
    pub fn absorb(&mut self, other: &Heap) -> Vec<Cell> {
        let mut conflicts = Vec::new();
        self.absorb_below(other, 0, &mut conflicts);
        conflicts
    }

    /// The cells that both have, and in which they differ.
    pub fn differences(&self, other: &Heap) -> Vec<Cell> {
        self.clone().absorb(other)
    }

    fn absorb_below(&mut self, other: &Heap, prefix: u32, conflicts: &mut Vec<Cell>) {
        let numbers = prefix << BITS..;
        match (&mut *self, other) {
            (Heap::Empty, _) => *self = other.clone(),
            (Heap::Inner(ours), Heap::Inner(theirs)) if !Rc::ptr_eq(ours, theirs) => {
                let pairs = Rc::make_mut(ours).iter_mut().zip(theirs.iter());
                for (number, (ours, theirs)) in numbers.zip(pairs) {
                    ours.absorb_below(theirs, number, conflicts);
                }
            }
            (Heap::Leaf(ours), Heap::Leaf(theirs)) if !Rc::ptr_eq(ours, theirs) => {
                let pairs = Rc::make_mut(ours).iter_mut().zip(theirs.iter());
                for (number, (ours, theirs)) in numbers.zip(pairs) {
                    match (&*ours, theirs) {
                        (None, _) => ours.clone_from(theirs),
                        (Some(a), Some(b)) if !a.is(b) => conflicts.push(Cell(number)),
                        _ => {}
                    }
                }
            }
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use alloc::collections::BTreeMap;

    use super::*;

    #[test]
    fn two_copies_differ_just_where_maps_with_the_same_writes_do() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut write = |(mut heap, mut map): (Heap, BTreeMap<Cell, u8>)| {
            for _ in 0..200 {
                let (cell, number) = (Cell(rng.u32(..20).pow(5) + rng.u32(..20)), rng.u8(..3));
                let (name, value) = ("".into(), Value::Double(number.into()));
                let variable = Variable { name, value, is_fresh: false, is_lost: false };
                *heap.slot(cell) = Some(Content::Variable(variable));
                map.insert(cell, number);
            }
            (heap, map)
        };
        let common = write(Default::default());
        let ((mut ours, our_map), (theirs, their_map)) = (write(common.clone()), write(common));
        let differs = |it: &&Cell| their_map.get(it).is_some_and(|number| *number != our_map[it]);
        assert!(ours.absorb(&theirs).iter().eq(our_map.keys().filter(differs)));
        assert!(their_map.keys().all(|&cell| ours.get(cell).is_some()));
    }
}
