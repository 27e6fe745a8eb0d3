//! Opens lessons, and saves the one that the user is writing.

use std::cell::Cell;
use std::rc::Rc;

use crate::browser::{address, storage};
use crate::model::drafts;
use crate::model::lesson::Lesson;
use crate::model::reducer::Action;
use crate::model::snapshot::{Snapshot, Source};
use crate::model::timeline::Course;
use crate::ui::{Store, saving};

/// Starts on one of our lessons.
pub fn start(store: &Store, key: &str) {
    let source = Source::Ours(key.into());
    let lesson = Lesson::of(&source).ok().map(Rc::new);
    store.send(Action::Teach(Course { lesson, ..Course::new(source, 0) }));
}

/// Starts on the lesson of a file. The file is the user's, so they may go on writing it.
pub fn open_file(store: &Store, name: &str, text: &str) {
    match Lesson::parse(text) {
        Ok(lesson) => store.send(Action::Teach(saved(store, lesson, 0, Rc::default()))),
        Err(why) => store.complain(format!("{name} was not opened: {why}.")),
    }
}

/// Reads the lesson that a link or a draft has brought.
pub fn read(store: &Store) {
    let Some(course) = store.course.clone().filter(|it| it.lesson.is_none()) else { return };
    match Lesson::of(&course.source) {
        Ok(lesson) => {
            let page = course.page.min(lesson.pages.len() - 1);
            store.send(Action::Revise(Course { page, lesson: Some(lesson.into()), ..course }));
        }
        Err(why) => {
            store.send(Action::EndLesson);
            store.complain(format!("The program is open, but its lesson is not: {why}."));
        }
    }
}

/// Makes a changed lesson the user's own, at this page.
pub fn revise(store: &Store, lesson: Lesson, page: usize) {
    revise_or_start(store, lesson, page, Rc::default());
}

/// The same. If no lesson is in hand yet, `draft` is to hold the name of the new one's draft.
pub fn revise_or_start(store: &Store, lesson: Lesson, page: usize, draft: Rc<Cell<Option<u64>>>) {
    let draft = store.course.as_ref().map_or(draft, |course| course.draft.clone());
    // The link in the address bar lacks the change, so a reload would undo it.
    address::set_fragment("");
    if lesson.pages.is_empty() {
        draft.take().into_iter().for_each(|time| drafts::delete(&storage::local(), time));
        return store.send(Action::EndLesson);
    }
    let page = page.min(lesson.pages.len() - 1);
    store.send(Action::Revise(saved(store, lesson, page, draft)));
}

fn saved(store: &Store, lesson: Lesson, page: usize, draft: Rc<Cell<Option<u64>>>) -> Course {
    let source = Source::Text(lesson.to_string().into());
    draft.set(saving::save(store, &lesson.beginning(source.clone()), draft.get()).or(draft.get()));
    Course { source, lesson: Some(lesson.into()), page, is_own: true, draft }
}

/// What a link to the first page of the lesson in hand holds.
pub fn beginning(store: &Store) -> Option<Snapshot> {
    let mut snapshot = store.lesson()?.beginning(store.course.as_ref()?.source.clone());
    snapshot.is_hiding |= store.place.is_hiding;
    Some(snapshot)
}

pub fn title(lesson: &Lesson) -> &str {
    if lesson.title.trim().is_empty() { "A lesson" } else { &lesson.title }
}
