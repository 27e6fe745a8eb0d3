//! Opening things: examples, files, drafts and lessons.

use super::drafts;
use super::snapshot::Snapshot;
use super::state::State;
use super::timeline::Course;
use super::window::Notice;
use super::work::Keeping;
use crate::protocol::document::Document;

/// What Undo calls it.
pub(super) const OPENING: &str = "opening something else";

/// Something to put in place of what is on screen.
#[derive(Clone, Debug)]
pub enum Opening {
    /// An example, or another program that is not the user's until they change it.
    Program(String),
    /// What one file holds, or several. The name is for the list of drafts.
    File {
        name: String,
        document: Document,
    },
    Draft(u64),
    /// A lesson, which starts at the course's page. One that is the user's is saved.
    Lesson(Course),
}

impl State {
    /// Opens something so that both Back and Undo lead to what is on screen now.
    pub(super) fn move_on(&mut self, opening: Opening) {
        self.before(OPENING);
        self.push_entry();
        match opening {
            Opening::Program(text) => self.open(Snapshot::of(&text)),
            Opening::File { name, document } => {
                self.open(Snapshot { document, ..Snapshot::default() });
                self.recognise(&self.document.contents());
                if !self.work.program.is_own {
                    self.save_program(&name);
                }
            }
            Opening::Draft(name) => match drafts::load(self.tab.local(), name) {
                Some(draft) => {
                    self.open(draft.snapshot.clone());
                    self.take_up(&draft, true);
                }
                None => {
                    let text = "That draft has been deleted in another tab.";
                    self.window.dialog = None;
                    self.window.notice = Some(Notice::Problem(text.into()));
                }
            },
            Opening::Lesson(course) => self.start_lesson(course),
        }
    }

    fn start_lesson(&mut self, course: Course) {
        self.end_lesson();
        self.place.is_hiding |= course.lesson.as_ref().is_some_and(|it| it.is_hiding);
        (self.work.program, self.window.notice) = (Keeping::default(), None);
        self.course = Some(course.clone());
        self.show_page(course.page);
        self.save_what_is_own();
    }

    pub(super) fn open(&mut self, mut snapshot: Snapshot) {
        // An author opens another program in order to write about it too.
        if snapshot.lesson.is_some() || !self.is_author() {
            self.end_lesson();
            let hand_in = snapshot.hand_in.clone();
            self.course = snapshot
                .lesson
                .clone()
                .map(|(source, page)| Course { hand_in, ..Course::new(source, page) });
        }
        snapshot.is_hiding |= self.place.is_hiding;
        self.load(snapshot.document.clone());
        self.take_place(snapshot);
    }

    /// Starts on a program that is not the user's, so far.
    pub(super) fn load(&mut self, document: Document) {
        (self.work.basis, self.work.program) = (document.clone(), Keeping::default());
        self.work.edition += 1;
        (self.document, self.place.step, self.frames.shown) = (document, 0, None);
        (self.window.dialog, self.window.notice) = (None, None);
        (self.place.given, self.place.input) = (Vec::new(), None);
        self.solve.forget();
        self.solve();
    }

    /// Goes to a snapshot's place in the document on screen, at once or when its solve ends.
    pub(super) fn take_place(&mut self, snapshot: Snapshot) {
        let target = snapshot.target();
        let step = self.current().map(|report| target.find(&report.rows).unwrap_or(0));
        let place = &mut self.place;
        place.leave_step();
        place.presses.clear();
        (place.step, place.target) = (step.unwrap_or(snapshot.step), target);
        (place.view, place.stage) = (snapshot.view, snapshot.stage);
        (place.automaton, place.selected) = (snapshot.automaton, snapshot.selected);
        (place.reveal, place.is_hiding) = (snapshot.reveal, snapshot.is_hiding);
        (place.given, place.input) = (snapshot.given, snapshot.input);
        self.frames.show(place.step);
    }

    pub(super) fn end_lesson(&mut self) {
        self.place.is_hiding &= !self.lesson().is_some_and(|lesson| lesson.is_hiding);
        (self.course, self.place.reveal) = (None, None);
    }
}
