//! Keeps what the user writes among their drafts.
//!
//! The program on screen and the lesson in hand each have a [`Keeping`], which names their draft. Every
//! change is written to that draft at once. Two rules stop one tab from undoing the work of another:
//!
//! 1. A tab writes over a draft only if that still has the text which the tab last saw there.
//! 2. It does not change the text of a draft that another open tab *holds*. A tab holds the drafts that
//!    it is working on, and says so in the shared storage.
//!
//! Where it may not write, it starts a new draft. So if one tab has `A` and a second turns that into
//! `B`, there is a draft of each.

use std::rc::Rc;

use super::drafts::{self, Draft};
use super::snapshot::{LessonSource, Snapshot};
use super::state::State;
use super::timeline::Course;
use super::window::{Mode, Notice};
use crate::protocol::document::Document;

/// Followed by a tab's id. The value is the time, and then the names of the drafts that it holds.
const HELD: &str = "backstitch.held.";
/// A tab that crashes never lets go, so holds lapse.
const HOLD_MS: u64 = 7 * 24 * 60 * 60 * 1000;

#[derive(Clone, Debug, Default)]
pub struct Work {
    /// Counts the documents opened. The editor starts afresh with each.
    pub edition: u32,
    pub(super) program: Keeping,
    /// The program before the user's edits. It says which of a lesson's programs this one is.
    pub(super) basis: Document,
    /// The drafts that this tab has told the others that it holds.
    held: Vec<u64>,
    /// Whether the last save failed. The user is told only when failures begin.
    is_failing: bool,
}

/// Whose a program or a lesson is, and where it is saved.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Keeping {
    pub is_own: bool,
    pub(super) draft: Option<Seen>,
}

/// A draft, with the text that this tab last read or wrote there.
#[derive(Clone, Debug, PartialEq)]
pub struct Seen {
    pub name: u64,
    pub text: Rc<str>,
    /// A new tab that merely comes up with a draft does not hold it yet.
    pub is_held: bool,
}

impl Keeping {
    pub(super) fn of(draft: &Draft, is_held: bool) -> Self {
        let seen = Seen { name: draft.name, text: draft.text(), is_held };
        Self { is_own: true, draft: Some(seen) }
    }

    pub(super) fn name(&self) -> Option<u64> {
        self.draft.as_ref().map(|seen| seen.name)
    }
}

impl State {
    pub fn is_author(&self) -> bool {
        self.course.as_ref().is_some_and(|course| course.keeping.is_own)
    }

    /// Makes the program on screen the user's own, and saves it.
    pub(super) fn save_program(&mut self, file: &str) {
        let (mut snapshot, earlier) = (self.snapshot(), self.work.program.draft.take());
        // A lesson that is not one of ours has a draft of its own, or a link.
        snapshot.hand_in = None;
        snapshot.lesson.take_if(|(source, _)| matches!(source, LessonSource::Text(_)));
        self.work.program = if self.document.files().all(|(_, text)| text.trim().is_empty()) {
            self.discard(earlier);
            Keeping::default()
        } else {
            self.save(earlier, snapshot, file)
        };
    }

    /// Saves the program and the lesson, as far as they are the user's.
    pub(super) fn save_what_is_own(&mut self) {
        let lacks_draft = |state: &Self, keeping: &Keeping| {
            keeping.draft.as_ref().and_then(|seen| state.as_last_seen(seen)).is_none()
        };
        if self.work.program.is_own {
            if lacks_draft(self, &self.work.program) {
                self.recognise(&self.document.contents());
            }
            self.save_program("");
        }
        if let Some(Course { source: LessonSource::Text(text), keeping, .. }) = self.course.clone()
            && keeping.is_own
        {
            if lacks_draft(self, &keeping) {
                self.recognise(&text);
            }
            self.save_lesson();
        }
    }

    /// Makes the lesson in hand the user's own, and saves it.
    pub(super) fn save_lesson(&mut self) {
        let Some(course) = self.course.clone() else { return };
        let beginning = course.lesson.map(|lesson| lesson.beginning(course.source));
        let snapshot = beginning.unwrap_or_else(|| self.snapshot());
        let keeping = self.save(course.keeping.draft, snapshot, "");
        self.course.iter_mut().for_each(|course| course.keeping = keeping.clone());
    }

    fn save(&mut self, earlier: Option<Seen>, snapshot: Snapshot, file: &str) -> Keeping {
        let (local, now) = (self.tab.local(), self.tab.now());
        let mut draft = Draft { name: now, saved: now, file: file.into(), snapshot };
        let is_same_text = earlier.as_ref().is_some_and(|seen| seen.text == draft.text());
        match earlier.as_ref().and_then(|seen| self.as_last_seen(seen)) {
            Some(old) if is_same_text || !self.is_held_elsewhere(old.name) => {
                (draft.name, draft.file) = (old.name, old.file);
            }
            _ => draft.name = drafts::free_name(local, earlier.as_ref().map_or(now, |it| it.name)),
        }
        if self.store(&draft) {
            Keeping::of(&draft, true)
        } else {
            Keeping { is_own: true, draft: earlier }
        }
    }

    /// Writes a draft, and gives whether there was room for it.
    pub(super) fn store(&mut self, draft: &Draft) -> bool {
        self.outdate_visit();
        let is_stored = drafts::store(self.tab.local(), draft);
        if !is_stored && !self.work.is_failing && self.window.mode != Mode::Embed {
            let text = "This browser's storage is blocked or full, so your work is not being \
                        saved. Share or Export keeps it.";
            self.window.notice = Some(Notice::Problem(text.into()));
        }
        self.work.is_failing = !is_stored;
        is_stored
    }

    /// Deletes the draft of something that the user has emptied, by the rules for changing it.
    pub(super) fn discard(&self, draft: Option<Seen>) {
        let draft = draft.and_then(|seen| self.as_last_seen(&seen));
        if let Some(draft) = draft.filter(|it| !self.is_held_elsewhere(it.name)) {
            drafts::delete(self.tab.local(), draft.name);
        }
    }

    /// The stored draft, unless its text has changed since.
    pub(super) fn as_last_seen(&self, seen: &Seen) -> Option<Draft> {
        drafts::load(self.tab.local(), seen.name).filter(|draft| draft.text() == seen.text)
    }

    /// Has the program or the lesson on screen go on in a draft, if it has that draft's text.
    pub(super) fn take_up(&mut self, draft: &Draft, is_held: bool) {
        match (draft.lesson(), &mut self.course) {
            (Some(text), Some(course)) if course.source == LessonSource::Text(text.clone()) => {
                course.keeping = Keeping::of(draft, is_held);
            }
            (None, _) if draft.text() == self.document.contents() => {
                self.work.program = Keeping::of(draft, is_held);
            }
            _ => {}
        }
    }

    /// Takes up the draft that has this text, if there is one. So one text does not become two drafts.
    pub(super) fn recognise(&mut self, text: &str) {
        if let Some(draft) = drafts::find(self.tab.local(), text) {
            self.take_up(&draft, false);
        }
    }

    /// Deletes a draft, and gives it. If it is on screen it stays there, as an example would.
    pub(super) fn delete(&mut self, name: u64) -> Option<Draft> {
        let draft = drafts::load(self.tab.local(), name)?;
        drafts::delete(self.tab.local(), name);
        let lesson = self.course.as_mut().map(|course| &mut course.keeping);
        for keeping in lesson.into_iter().chain([&mut self.work.program]) {
            if keeping.name() == Some(name) {
                *keeping = Keeping::default();
            }
        }
        Some(draft)
    }

    /// Tells the other tabs which drafts this one holds. A tab that is closing holds none.
    pub(super) fn declare_holds(&mut self, is_closing: bool) {
        let keepings = self.course.iter().map(|it| &it.keeping).chain([&self.work.program]);
        let held = keepings.filter_map(|it| it.draft.as_ref()).filter(|it| it.is_held);
        let names: Vec<u64> = held.map(|seen| seen.name).filter(|_| !is_closing).collect();
        if names == self.work.held {
            return;
        }
        let (local, key) = (self.tab.local(), format!("{HELD}{}", self.tab.id()));
        if names.is_empty() {
            local.remove(&key);
        } else {
            let time = self.tab.now().to_string();
            local.set(&key, &names.iter().fold(time, |value, name| format!("{value} {name}")));
        }
        self.work.held = names;
    }

    fn is_held_elsewhere(&self, name: u64) -> bool {
        let local = self.tab.local();
        let others = local.numbers(HELD).into_iter().filter(|&id| id != self.tab.id());
        others.map(|id| format!("{HELD}{id}")).any(|key| {
            let value = local.get(&key).unwrap_or_default();
            let mut numbers = value.split(' ').filter_map(|it| it.parse::<u64>().ok());
            let has_lapsed = self.tab.now().saturating_sub(numbers.next().unwrap_or(0)) > HOLD_MS;
            if has_lapsed {
                local.remove(&key);
            }
            !has_lapsed && numbers.any(|held| held == name)
        })
    }
}
