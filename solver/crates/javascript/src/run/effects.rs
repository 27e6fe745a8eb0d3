//! What a call of `check` does besides its claims: what it calls, and what it leaves for the next call.
//!
//! The cells that the top level has made are *shared*, as they outlive the call. A second call would go
//! another way only if the first changes a shared cell that the second reads before it writes to it. So
//! `re.test(x)` on a shared `/a/g` matters, and `re.lastIndex = 0; re.test(x)` does not.

use alloc::collections::BTreeMap;
use core::cell::RefCell;

use base::{Set, Span};
use terms::TermId;

use super::Run;
use crate::syntax::Name;
use crate::value::{Cell, Content};

/// What some run has done, whether or not an input takes its path.
#[derive(Default)]
pub(crate) struct Effects {
    /// Where each function starts that has been called.
    pub called: Set<usize>,
    /// The shared cells that were read while they still held what the top level put there.
    seen: RefCell<Set<Cell>>,
    /// The first write to each shared cell.
    written: BTreeMap<Cell, (Shared, Span)>,
}

/// What a shared cell is.
pub(crate) enum Shared {
    Variable(Name),
    LastIndex,
    Object,
}

impl Effects {
    /// The writes that a second call might see.
    pub fn lasting(&self) -> impl Iterator<Item = (Cell, &Shared, Span)> {
        let seen = self.written.iter().filter(|(cell, _)| self.seen.borrow().contains(*cell));
        seen.map(|(&cell, (what, place))| (cell, what, *place))
    }
}

impl Run<'_> {
    pub(super) fn note_read(&self, cell: Cell) {
        let mut seen = self.exploration.effects.seen.borrow_mut();
        if self.start.is_before(cell) || seen.contains(&cell) {
            return;
        }
        let writes = self.writes_since(self.start);
        let first = writes.iter().position(|it| it.0 == cell);
        self.formulas.owe(first.unwrap_or(writes.len()) / 32);
        if first.is_none() {
            seen.insert(cell);
        }
    }

    pub(super) fn note_write(&mut self, cell: Cell) {
        if self.start.is_before(cell) || self.exploration.effects.written.contains_key(&cell) {
            return;
        }
        let what = match (self.name_of(cell), &self.cells[cell.0]) {
            (Some(name), _) => Shared::Variable(name),
            (None, Content::Value(_)) => Shared::LastIndex,
            (None, _) => Shared::Object,
        };
        self.exploration.effects.written.insert(cell, (what, self.formulas.place));
    }

    /// Whether a shared cell holds something else than it did when `check` was called.
    pub(super) fn has_changed(&mut self, cell: Cell) -> TermId {
        let terms = match (self.changed_since(self.start).get(&cell), &self.cells[cell.0]) {
            (None, _) => return self.formulas.bool(false),
            (Some(Content::Value(old)), Content::Value(new)) => old.terms_with(new),
            _ => None,
        };
        let Some((old, new)) = terms else { return self.formulas.bool(true) };
        let is_the_same = self.formulas.equal(old, new);
        self.formulas.not(is_the_same)
    }
}
