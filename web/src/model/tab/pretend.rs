//! A browser for tests: tabs with a history each, over one storage and one clock.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;

use super::{HistoryEntry, Shelf, Tab};
use crate::engine::tests::report_of;
use crate::model::history::TabEvent;
use crate::model::lesson::Lesson;
use crate::model::link;
use crate::model::reducer::Action;
use crate::model::snapshot::Snapshot;
use crate::model::state::State;
use crate::model::timeline::Course;
use crate::model::window::Mode;
use crate::protocol::Bulletin;

#[derive(Default)]
pub struct Memory {
    values: RefCell<BTreeMap<String, String>>,
    pub is_full: Cell<bool>,
}

impl Shelf for Memory {
    fn keys(&self) -> Vec<String> {
        self.values.borrow().keys().cloned().collect()
    }

    fn get(&self, key: &str) -> Option<String> {
        self.values.borrow().get(key).cloned()
    }

    fn set(&self, key: &str, value: &str) -> bool {
        if !self.is_full.get() {
            self.values.borrow_mut().insert(key.into(), value.into());
        }
        !self.is_full.get()
    }

    fn remove(&self, key: &str) {
        self.values.borrow_mut().remove(key);
    }
}

/// What the tabs of one browser share.
#[derive(Default)]
pub struct Profile {
    pub local: Memory,
    /// Moves on whenever it is read.
    pub clock: Cell<u64>,
}

#[derive(Default)]
pub struct PretendTab {
    profile: Rc<Profile>,
    id: Cell<u64>,
    pub session: Memory,
    entry: RefCell<HistoryEntry>,
    /// Where Back and Forward lead, the nearest last.
    behind: RefCell<Vec<HistoryEntry>>,
    ahead: RefCell<Vec<HistoryEntry>>,
}

impl Tab for PretendTab {
    fn id(&self) -> u64 {
        self.id.get()
    }

    fn now(&self) -> u64 {
        self.profile.clock.set(self.profile.clock.get() + 1);
        self.profile.clock.get()
    }

    fn local(&self) -> &dyn Shelf {
        &self.profile.local
    }

    fn session(&self) -> &dyn Shelf {
        &self.session
    }

    fn entry(&self) -> HistoryEntry {
        self.entry.borrow().clone()
    }

    fn replace_entry(&self, entry: HistoryEntry) {
        self.entry.replace(entry);
    }

    fn push_entry(&self, entry: HistoryEntry) {
        self.behind.borrow_mut().push(self.entry.replace(entry));
        self.ahead.take();
    }

    fn write_link(&self, snapshot: &Snapshot) -> Option<String> {
        Some(link::encode(snapshot, false))
    }
}

/// The page in a tab, as a user works it.
pub struct Visitor {
    pub tab: Rc<PretendTab>,
    pub state: State,
}

impl std::ops::Deref for Visitor {
    type Target = State;

    fn deref(&self) -> &State {
        &self.state
    }
}

impl Visitor {
    /// Opens a new tab at an address.
    pub fn at(profile: &Rc<Profile>, fragment: &str) -> Self {
        let entry = HistoryEntry { number: None, fragment: fragment.into() }.into();
        Self::load(Rc::new(PretendTab { profile: profile.clone(), entry, ..Default::default() }))
    }

    /// Opens the page in a browser that has never seen it.
    pub fn fresh(fragment: &str) -> Self {
        Self::at(&Rc::default(), fragment)
    }

    fn load(tab: Rc<PretendTab>) -> Self {
        tab.id.set(tab.now());
        let mut visitor = Self { state: State::in_tab(tab.clone(), Mode::Desk), tab };
        visitor.act(Action::Tab(TabEvent::Arrived));
        visitor
    }

    /// Applies an action, and waits for what follows from it.
    pub fn act(&mut self, action: Action) {
        self.state.apply(action);
        self.settle();
    }

    /// Plays the parts of the worker, and of the views that read lessons.
    pub fn settle(&mut self) {
        loop {
            let unread = self.course.as_ref().filter(|it| it.lesson.is_none());
            self.state.apply(match unread {
                _ if self.is_solving() => {
                    let report = report_of(&self.document);
                    Action::Heard(self.solve.run, Bulletin::Report(report.into()))
                }
                Some(Course { source, .. }) => {
                    Action::Read(source.clone(), Lesson::of(source).map(Rc::new))
                }
                None => return,
            });
        }
    }

    pub fn close(&mut self) {
        self.state.apply(Action::Tab(TabEvent::Closed));
    }

    pub fn reload(&mut self) {
        self.close();
        self.crash();
    }

    /// Loads the page again without telling the old one.
    pub fn crash(&mut self) {
        *self = Self::load(self.tab.clone());
    }

    /// Puts a link in the address bar.
    pub fn follow_link(&mut self, fragment: &str) {
        self.tab.push_entry(HistoryEntry { number: None, fragment: fragment.into() });
        self.act(Action::Tab(TabEvent::Arrived));
    }

    /// Presses the browser's Back, and gives whether that leads anywhere.
    pub fn go_back(&mut self) -> bool {
        let tab = self.tab.clone();
        self.travel(&tab.behind, &tab.ahead)
    }

    pub fn go_forward(&mut self) -> bool {
        let tab = self.tab.clone();
        self.travel(&tab.ahead, &tab.behind)
    }

    fn travel(
        &mut self,
        to: &RefCell<Vec<HistoryEntry>>,
        from: &RefCell<Vec<HistoryEntry>>,
    ) -> bool {
        let Some(entry) = to.borrow_mut().pop() else { return false };
        from.borrow_mut().push(self.tab.entry.replace(entry));
        self.act(Action::Tab(TabEvent::Arrived));
        true
    }

    /// Presses Share, and gives the link's fragment.
    pub fn share(&mut self) -> String {
        let fragment = link::encode(&self.shared(), false);
        self.act(Action::Share(fragment.clone()));
        fragment
    }
}
