//! What each name means, with a log by which `let`, parameters and `pop` undo their bindings.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::vec::Vec;

use base::Map;
use terms::{Op, TermId};

use crate::builder::Template;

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
    /// An uninterpreted function with parameters.
    Uninterpreted(u32),
    /// Its declaration was rejected. It must not be taken for an operator of the same name.
    Rejected,
}

/// A name's place in the table.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slot(u32);

#[derive(Default)]
pub(super) struct Symbols {
    slots: Map<Box<str>, Slot>,
    /// Each with the place in the log of the binding that gave it.
    meanings: Vec<Option<(Meaning, usize)>>,
    log: Vec<(Slot, Option<(Meaning, usize)>)>,
    /// The bindings before this mark may be replaced by new declarations.
    retired: usize,
    /// Until a function is defined, operators need no look-up here.
    pub has_functions: bool,
}

impl Symbols {
    #[inline]
    pub fn get(&self, name: &str) -> Option<&Meaning> {
        self.meanings[self.slots.get(name)?.0 as usize].as_ref().map(|(meaning, _)| meaning)
    }

    /// Whether a name cannot be declared.
    pub fn is_taken(&self, name: &str) -> bool {
        let binding = self.slots.get(name).and_then(|slot| self.meanings[slot.0 as usize].as_ref());
        binding.is_some_and(|(meaning, place)| {
            *place >= self.retired && !matches!(meaning, Meaning::Rejected)
        })
    }

    /// Lets every name so far be declared again. Until it is, it keeps its meaning.
    pub fn retire(&mut self) {
        self.retired = self.mark();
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
        let earlier = self.meanings[slot.0 as usize].replace((meaning, self.log.len()));
        self.log.push((slot, earlier));
    }

    pub fn mark(&self) -> usize {
        self.log.len()
    }

    /// Takes back the bindings made since the mark.
    pub fn undo(&mut self, mark: usize) {
        self.retired = self.retired.min(mark);
        for (slot, earlier) in self.log.drain(mark.min(self.log.len())..).rev() {
            self.meanings[slot.0 as usize] = earlier;
        }
    }

    /// The names that mean something, in no fixed order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.slots.iter().filter(|&(_, &slot)| self.is_bound(slot)).map(|(name, _)| &**name)
    }
}
