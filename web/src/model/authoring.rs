//! Writing a lesson, and sharing it.
//!
//! No two programs of a lesson have the same files, so a page knows its program by those, wherever
//! the page is moved. The program on screen knows which one it was by its *basis*, the files that it had
//! before the user's edits. An edit is a draft of its own until the author puts it into the lesson. Then
//! it goes to the pages whose files are the basis, and to no others.

use std::rc::Rc;

use super::edits::resembles;
use super::lesson::{Lesson, Page};
use super::reducer::Action;
use super::snapshot::{LessonSource, Snapshot};
use super::state::State;
use super::timeline::Course;
use super::work::Keeping;

/// A change to the lesson in hand. It makes the lesson the user's own.
#[derive(Clone, Debug)]
pub enum Amendment {
    /// Adds a page to a lesson that has `count` of them, or starts a lesson. If there are more by now,
    /// an earlier keystroke has added the page, and this takes its place.
    Add {
        page: Page,
        count: usize,
        takes_edit: bool,
    },
    Rewrite(usize, Page),
    Remove(usize),
    /// Swaps a page with the one before it.
    Raise(usize),
    Retitle(String),
    Hide(bool),
    /// Puts the edited program in place of the one that it was.
    TakeEdit,
}

impl Amendment {
    /// The action that makes it. The code that writes lessons is not in the first download, so the
    /// reducer must not name it.
    pub fn action(self) -> Action {
        Action::Run(Rc::new(move |state| state.amend(self.clone())))
    }
}

impl Course {
    /// A lesson of the user's own that has no draft yet.
    pub fn own(lesson: Lesson) -> Self {
        let (source, keeping) =
            (LessonSource::Text(lesson.to_string().into()), Keeping { is_own: true, draft: None });
        Self { source, lesson: Some(lesson.into()), page: 0, keeping, hand_in: None }
    }
}

impl State {
    /// How many pages are about the program that the one on screen is an edit of.
    pub fn pages_before_edit(&self) -> usize {
        let lesson = self.lesson().filter(|it| !it.has_program(&self.document));
        let pages = lesson.iter().flat_map(|lesson| &lesson.pages);
        pages.filter(|page| page.document.has_files_of(&self.work.basis)).count()
    }

    /// Whether a new page should bring the edit to the lesson, unless its author says otherwise.
    pub fn is_edit_meant_for_the_lesson(&self) -> bool {
        self.pages_before_edit() > 0 && resembles(&self.work.basis.text, &self.document.text)
    }

    fn amend(&mut self, amendment: Amendment) {
        let mut lesson = self.lesson().cloned().unwrap_or_default();
        let (count, mut page) = (lesson.pages.len(), self.page_number());
        if self.course.is_some() && count == 0 {
            // The lesson is still being read, and must not be taken for an empty one.
            return;
        }
        lesson.is_hiding = if self.is_author() { lesson.is_hiding } else { self.place.is_hiding };
        match amendment {
            Amendment::Add { page: new, count: before, takes_edit } if before >= count => {
                self.before_more("writing a note");
                if takes_edit {
                    self.take_edit(&mut lesson);
                }
                self.work.basis = self.document.clone();
                page = lesson.insert(new, self.rows());
            }
            _ if count == 0 => return,
            Amendment::Add { page: new, .. } => lesson.pages[page] = new,
            Amendment::Rewrite(index, new)
                if lesson.pages.get(index).is_some_and(|it| *it != new) =>
            {
                self.before_more("writing a note");
                lesson.pages[index] = new;
            }
            Amendment::Remove(index) if index < count => {
                self.before(&format!("removing page {}", index + 1));
                lesson.pages.remove(index);
                let is_past_the_end = page > 0 && page + 1 == count;
                page -= usize::from(index < page || is_past_the_end);
            }
            Amendment::Raise(index) if (1..count).contains(&index) => {
                self.before(&format!("moving page {}", index + 1));
                lesson.pages.swap(index - 1, index);
                page = page + usize::from(page + 1 == index) - usize::from(page == index);
            }
            Amendment::Retitle(title) => {
                self.before_more("changing the title");
                lesson.title = title;
            }
            Amendment::Hide(is_on) => {
                self.before("changing what the lesson hides");
                (lesson.is_hiding, self.place.is_hiding) = (is_on, is_on);
            }
            Amendment::TakeEdit if self.pages_before_edit() > 0 => {
                self.before("changing the lesson's program");
                self.take_edit(&mut lesson);
            }
            _ => return,
        }
        self.revise(lesson, page);
    }

    fn take_edit(&mut self, lesson: &mut Lesson) {
        if self.pages_before_edit() > 0 {
            let pages =
                lesson.pages.iter_mut().filter(|it| it.document.has_files_of(&self.work.basis));
            pages.for_each(|page| page.document.take_files_of(&self.document));
            self.work.basis = self.document.clone();
        }
    }

    fn revise(&mut self, lesson: Lesson, page: usize) {
        let keeping = self.course.as_ref().map(|it| it.keeping.clone()).unwrap_or_default();
        if lesson.pages.is_empty() {
            self.discard(keeping.draft);
            self.end_lesson();
        } else {
            self.course = Some(Course { page, keeping, ..Course::own(lesson) });
            self.save_lesson();
            self.follow();
        }
        self.drop_link();
    }

    /// The lesson as its file should have it. What is hidden now starts hidden there.
    pub fn lesson_to_hand_out(&self) -> Option<Lesson> {
        let lesson = self.lesson()?;
        let is_hiding = self.place.is_hiding || self.is_author() && lesson.is_hiding;
        Some(Lesson { is_hiding, ..lesson.clone() })
    }

    /// What a link to the first page of the lesson in hand holds.
    pub fn beginning(&self) -> Option<Snapshot> {
        let mut snapshot = self.lesson()?.beginning(self.course.as_ref()?.source.clone());
        snapshot.is_hiding |= self.place.is_hiding;
        Some(snapshot)
    }

    /// Whether Share is to send the lesson from its first page. An author wants the class to start
    /// there, unless they have set up something that no page has.
    pub fn shares_the_lesson(&self) -> bool {
        let has_picked = self.place.selected.is_some()
            || self.place.automaton.is_some()
            || !self.place.given.is_empty();
        self.is_author()
            && self.hand_in().is_none()
            && !has_picked
            && self.lesson().is_some_and(|it| it.has_search(&self.document))
    }

    /// What Share sends.
    pub fn shared(&self) -> Snapshot {
        self.beginning().filter(|_| self.shares_the_lesson()).unwrap_or_else(|| self.snapshot())
    }

    /// Puts the link to [`Self::shared`] in the address. If that is the first page, the screen turns to
    /// it, so that the sender sees what they send.
    pub(super) fn share(&mut self, fragment: String) {
        if let Some(beginning) = self.beginning().filter(|_| self.shares_the_lesson()) {
            if self.page_number() > 0 || self.page_in_view().is_none() {
                self.push_entry();
            }
            self.turn_to(0);
            self.place.is_hiding = beginning.is_hiding;
            self.document.seconds = beginning.document.seconds;
        }
        self.set_link(fragment);
    }
}
