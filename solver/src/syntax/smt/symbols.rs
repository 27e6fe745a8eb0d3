//! What each name means, with a log by which `let`, parameters and `pop` undo their bindings.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::vec::Vec;

use crate::collections::Map;
use crate::syntax::builder::Template;
use crate::term::{Op, TermId};

#[derive(Clone, Debug)]
pub(super) enum Meaning {
    Term(TermId),
    Template(Rc<Template>),
    /// A transducer, as a relation between two strings.
    Relation(Op),
    /// A function of the host's, with its arity.
    Function(Op, usize),
    /// One of the recursive functions that are being defined.
    State(u32),
}

/// A name's place in the table.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slot(u32);

#[derive(Default)]
pub(super) struct Symbols {
    slots: Map<Box<str>, Slot>,
    meanings: Vec<Option<Meaning>>,
    log: Vec<(Slot, Option<Meaning>)>,
    /// Until a function is defined, operators need no look-up here.
    pub has_functions: bool,
}

impl Symbols {
    #[inline]
    pub fn get(&self, name: &str) -> Option<&Meaning> {
        self.meanings[self.slots.get(name)?.0 as usize].as_ref()
    }

    pub fn slot(&mut self, name: &str) -> Slot {
        let fresh = Slot(self.meanings.len() as u32);
        let slot = *self.slots.entry_ref(name).or_insert(fresh);
        if slot.0 == fresh.0 {
            self.meanings.push(None);
        }
        slot
    }

    pub fn is_bound(&self, slot: Slot) -> bool {
        self.meanings[slot.0 as usize].is_some()
    }

    pub fn bind(&mut self, slot: Slot, meaning: Meaning) {
        self.has_functions |= !matches!(meaning, Meaning::Term(_));
        self.log.push((slot, self.meanings[slot.0 as usize].replace(meaning)));
    }

    pub fn mark(&self) -> usize {
        self.log.len()
    }

    /// Takes back the bindings made since the mark.
    pub fn undo(&mut self, mark: usize) {
        for (slot, earlier) in self.log.drain(mark.min(self.log.len())..).rev() {
            self.meanings[slot.0 as usize] = earlier;
        }
    }

    /// The names that mean something, in no fixed order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.slots.iter().filter(|&(_, &slot)| self.is_bound(slot)).map(|(name, _)| &**name)
    }
}
