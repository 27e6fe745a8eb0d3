//! Undo and Redo, for whatever replaces or removes something of the user's.
//!
//! Before such a change, the state notes the [`Way`] back. To take a way is a change too, and its own
//! way back goes on the other list. Both lists outlive a reload.

use std::rc::Rc;

use super::drafts::{self, Draft};
use super::state::State;
use super::tab::Shelf;
use super::visit::{Visit, pack, unpack};
use super::window::{Dialog, Notice};
use super::work::Keeping;

const MOST_CHANGES: usize = 200;
/// The most bytes of programs that a list keeps in memory, and the most that it stores over a reload.
const MOST_BYTES: usize = 64_000_000;
const MOST_STORED: usize = 500_000;
const KEYS: [&str; 2] = ["backstitch.undo", "backstitch.redo"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Direction {
    Undo,
    Redo,
}

#[derive(Clone, Debug, Default)]
pub struct Undo {
    /// Indexed by [`Direction`]. The next to take is last.
    lists: [Vec<Rc<UndoStep>>; 2],
    /// Whether the last change may still grow, as typing does.
    is_open: bool,
    /// Counts the ways taken. A form starts afresh with each.
    pub count: u32,
}

#[derive(Debug)]
struct UndoStep {
    /// Such as `removing page 2`.
    label: String,
    way: Way,
}

#[derive(Clone, Debug)]
enum Way {
    Show(Box<Visit>),
    PutBack(Box<Draft>),
    Delete(u64),
}

impl Undo {
    /// What would be undone, or redone.
    pub fn next(&self, direction: Direction) -> Option<&str> {
        Some(&self.lists[direction as usize].last()?.label)
    }

    /// Ends the last change, so that more of its kind are a change of their own.
    pub(super) fn close(&mut self) {
        self.is_open = false;
    }

    fn note(&mut self, label: &str, way: Way) {
        let [done, undone] = &mut self.lists;
        done.push(UndoStep { label: label.into(), way }.into());
        undone.clear();
        let size = |change: &Rc<UndoStep>| match &change.way {
            Way::Show(visit) => visit.snapshot.document.size(),
            _ => 0,
        };
        while done.len() > MOST_CHANGES || done.iter().map(size).sum::<usize>() > MOST_BYTES {
            done.remove(0);
        }
        self.is_open = false;
    }

    pub(super) fn store(&self, session: &dyn Shelf) {
        for (list, key) in self.lists.iter().zip(KEYS) {
            let mut stored = String::new();
            for change in list.iter().rev().map(|change| pack(&[&change.write()])) {
                if stored.len() + change.len() > MOST_STORED {
                    break;
                }
                stored += &change;
            }
            session.remove(key);
            session.set(key, &stored);
        }
    }

    pub(super) fn load(&mut self, session: &dyn Shelf) {
        for (list, key) in self.lists.iter_mut().zip(KEYS) {
            let stored = session.get(key).unwrap_or_default();
            list.extend(unpack(&stored).into_iter().rev().filter_map(UndoStep::parse).map(Rc::new));
        }
    }
}

impl UndoStep {
    fn write(&self) -> String {
        let (name, text) = match &self.way {
            Way::Show(visit) => (String::new(), visit.write()),
            Way::PutBack(draft) => (draft.name.to_string(), draft.write()),
            Way::Delete(name) => (name.to_string(), String::new()),
        };
        pack(&[&self.label, &name, &text])
    }

    fn parse(stored: &str) -> Option<Self> {
        let [label, name, text] = unpack(stored)[..] else { return None };
        let way = match name.parse() {
            Err(_) => Way::Show(Visit::parse(text)?.into()),
            Ok(name) if text.is_empty() => Way::Delete(name),
            Ok(name) => Way::PutBack(Draft::parse(name, text)?.into()),
        };
        Some(Self { label: label.into(), way })
    }
}

impl State {
    /// Notes the way back to the screen, before a change to it.
    pub(super) fn before(&mut self, label: &str) {
        // The button of an earlier notice would now undo something else than it says.
        self.window.notice.take_if(|it| matches!(it, Notice::Undoable(_)));
        let visit = self.visit();
        self.undo.note(label, Way::Show(visit.into()));
    }

    /// The same, but a run of changes with one label is undone as one.
    pub(super) fn before_more(&mut self, label: &str) {
        if !self.undo.is_open || self.undo.next(Direction::Undo) != Some(label) {
            self.before(label);
        }
        self.undo.is_open = true;
    }

    pub(super) fn delete_draft(&mut self, name: u64) {
        if let Some(draft) = self.delete(name) {
            self.undo.note("deleting a draft", Way::PutBack(draft.into()));
        }
    }

    pub(super) fn retrace(&mut self, direction: Direction) {
        let Some(change) = self.undo.lists[direction as usize].pop() else { return };
        let word = if direction == Direction::Undo { "Undone" } else { "Redone" };
        let UndoStep { label, way } = &*change;
        let dialog = self.window.dialog.take();
        self.window.notice = None;
        let back = match way.clone() {
            Way::Show(visit) => Some(self.restore(*visit)),
            Way::Delete(name) => self.delete(name).map(|draft| Way::PutBack(draft.into())),
            Way::PutBack(mut draft) => {
                draft.name = drafts::free_name(self.tab.local(), draft.name);
                if !self.store(&draft) {
                    // It can be tried again once there is room.
                    return self.undo.lists[direction as usize].push(change);
                }
                self.take_up(&draft, true);
                Some(Way::Delete(draft.name))
            }
        };
        let back = back.map(|way| Rc::new(UndoStep { label: label.clone(), way }));
        self.undo.lists[1 - direction as usize].extend(back);
        (self.undo.is_open, self.undo.count) = (false, self.undo.count + 1);
        self.window.dialog = dialog.filter(Dialog::has_undo);
        self.window.notice.get_or_insert(Notice::Passing(format!("{word}: {label}.")));
    }

    /// Puts a visit on screen and into its drafts, and gives the way back.
    fn restore(&mut self, mut visit: Visit) -> Way {
        let left = self.visit();
        // Only a draft in hand is written over, since only its text goes into the way back.
        let carry_over = |keeping: &mut Keeping, in_hand: &Keeping| {
            if keeping.name().is_some() && keeping.name() == in_hand.name() {
                keeping.clone_from(in_hand);
            }
        };
        carry_over(&mut visit.program_keeping, &left.program_keeping);
        carry_over(&mut visit.lesson_keeping, &left.lesson_keeping);
        self.return_to(visit);
        self.drop_link();
        self.save_what_is_own();
        Way::Show(left.into())
    }
}
