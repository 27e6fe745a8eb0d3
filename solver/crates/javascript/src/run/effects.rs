//! What a call of `check` does besides its claims: what it calls, and what it leaves for the next call.
//!
//! The cells that loading has made are *shared*, as they outlive the call. A second call would go another
//! way only if the first changes a shared cell that the second reads before it writes to it. So
//! `re.test(x)` on a shared `/a/g` matters, and `re.lastIndex = 0; re.test(x)` does not.
//!
//! A module that the call is the first to `require` outlives it too, so its cells are shared once it has run.

use alloc::collections::BTreeMap;
use alloc::rc::Rc;
use alloc::vec::Vec;
use core::ops::Range;

use base::{Interner, Set, Span};
use ecmascript::ir::{Code, Name};
use terms::TermId;
use terms::patterns::Pattern;

use super::merge::Thread;
use super::{Exit, Flow, Mode, Run};
use crate::entry::Entry;
use crate::explore::Goal;
use crate::heap::{Cell, Content, Variable};
use crate::link::MAIN;
use crate::object::Function;
use crate::obstacle::Site;
use crate::value::Value;

/// What some state has done, whether or not an input takes its path.
#[derive(Default)]
pub(crate) struct Effects {
    /// The functions that have been called, by their files and where they start.
    pub called: BTreeMap<(usize, usize), Rc<Code>>,
    /// The regexes that have been used.
    pub patterns: Interner<Rc<Pattern>>,
    /// The shared variables that were read while they may have held what loading put there.
    seen: Set<Cell>,
    /// The cells of the modules that the call has loaded.
    late: Vec<Range<Cell>>,
    /// The first write to each shared cell, with its name if it is a variable.
    written: BTreeMap<Cell, (Option<Name>, Span)>,
}

impl Effects {
    /// The writes that a second call might see.
    pub fn lasting(&self) -> impl Iterator<Item = (Cell, Option<&Name>, Span)> {
        let seen =
            self.written.iter().filter(|(cell, it)| it.0.is_none() || self.seen.contains(*cell));
        seen.map(|(&cell, (name, place))| (cell, name.as_ref(), *place))
    }
}

impl Run<'_> {
    pub(super) fn note_module(&mut self, cells: Range<Cell>) {
        if self.mode != Mode::Load {
            self.exploration.effects.late.push(cells);
        }
    }

    fn is_late(&self, cell: Cell) -> bool {
        self.exploration.effects.late.iter().any(|cells| cells.contains(&cell))
    }

    /// The cells that say which modules have run do not count, as `require` gives the same either way.
    fn is_shared(&self, cell: Cell) -> bool {
        let of_modules = self.cells_of(0).0..self.cells_of(self.program.files.len()).0;
        cell < self.first_cell && !of_modules.contains(&cell) || self.is_late(cell)
    }

    pub(super) fn note_read(&mut self, cell: Cell) {
        if self.is_late(cell) || self.is_shared(cell) && !self.variable(cell).is_fresh {
            self.exploration.effects.seen.insert(cell);
        }
    }

    /// Whether an imported function is replacing itself, as the helpers that Babel writes do on their first call.
    fn replaces_itself(&self, cell: Cell) -> bool {
        let Content::Variable(Variable { value: old @ Value::Object(_), .. }) = self.content(cell)
        else {
            return false;
        };
        let is_running =
            |code: &Rc<Code>| self.callers.last().is_some_and(|it| Rc::ptr_eq(&it.0, code));
        self.site.file != MAIN
            && matches!(self.function(old).as_deref(), Some(Function::Closure(it)) if is_running(&it.code))
    }

    pub(super) fn note_write(&mut self, cell: Cell) {
        if self.is_shared(cell)
            && !self.replaces_itself(cell)
            && !self.exploration.effects.written.contains_key(&cell)
        {
            let name = if let Content::Variable(it) = self.content(cell) {
                Some(it.name.clone())
            } else {
                None
            };
            self.exploration.effects.written.insert(cell, (name, self.formulas.place));
        }
    }

    /// Notes that all the inputs of this state meet the goal.
    pub fn meet_goal_at(&mut self, place: Span) -> Flow<()> {
        self.formulas.place = place;
        self.exploration.has_assertion |= self.exploration.goal != Goal::Throw;
        let always = self.formulas.bool(true);
        self.note_path(always)
    }

    /// Calls the function that is checked, and notes the paths that meet the goal as it ends.
    pub fn enter(&mut self, check: &Entry, inputs: &[Value]) -> Flow<()> {
        self.at(Site { span: check.head, ..Site::default() });
        let result = self.cases(&mut |run| {
            let function = run.exposed(&check.name)?;
            run.call(&function, &Value::Undefined, inputs)
        });
        let mut ends: Vec<Thread> = match result {
            Ok(_) => [(self.state.clone(), Vec::new())].into(),
            Err(Exit::Ended) => Vec::new(),
            Err(exit) => return Err(exit),
        };
        match self.exploration.goal {
            Goal::Throw => {
                for thrown in core::mem::take(&mut self.thrown) {
                    self.state = thrown.state;
                    self.meet_goal_at(thrown.place)?;
                }
            }
            Goal::Change(cell) => {
                ends.extend(self.thrown.drain(..).map(|it| (it.state, Vec::new())));
                self.merge(ends)?;
                let has_changed = self.has_changed(cell)?;
                self.note_path(has_changed)?;
            }
            // An input that gets past `if (…) assert(false)` has been checked by it.
            Goal::Reach if check.has_only_traps && !ends.is_empty() => {
                self.meet_goal_at(check.head)?
            }
            Goal::Failure | Goal::Reach => {}
        }
        Ok(())
    }

    /// Whether a shared cell holds something else than it did when `check` was called.
    fn has_changed(&mut self, cell: Cell) -> Flow<TermId> {
        let mut changed = self.formulas.bool(true);
        match (self.memory.heap.get(cell).cloned(), self.state.heap.get(cell).cloned()) {
            (Some(Content::Variable(old)), Some(Content::Variable(new))) => {
                changed = self.differs(&old.value, &new.value);
            }
            (Some(Content::Object(old)), Some(new)) => {
                for (guard, version) in self.versions(&new).into_iter().rev() {
                    self.step(version.size())?;
                    let mut parts = alloc::vec![self.formulas.bool(old.shape() != version.shape())];
                    for (old, new) in old.values().iter().zip(version.values()) {
                        parts.push(self.differs(old, &new));
                    }
                    let differs = self.formulas.or(&parts);
                    changed = self.formulas.choose(guard, differs, changed);
                }
            }
            _ => {}
        }
        Ok(changed)
    }

    fn differs(&mut self, old: &Value, new: &Value) -> TermId {
        self.test_each(new, &|run, new| match old.terms_with(new) {
            Some((old, new)) => {
                let is_the_same = run.formulas.equal(old, new);
                run.formulas.not(is_the_same)
            }
            None => run.formulas.bool(!old.is(new)),
        })
    }
}
