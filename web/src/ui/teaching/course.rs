//! Opens lessons.

use std::rc::Rc;

use crate::model::authoring::Amendment;
use crate::model::lesson::Lesson;
use crate::model::opening::Opening;
use crate::model::reducer::Action;
use crate::model::snapshot::LessonSource;
use crate::model::timeline::Course;
use crate::ui::Store;

/// Starts on one of our lessons.
pub fn start(store: &Store, key: &str) {
    let source = LessonSource::Ours(key.into());
    let lesson = Lesson::of(&source).ok().map(Rc::new);
    store.send(Action::Open(Opening::Lesson(Course { lesson, ..Course::new(source, 0) })));
}

/// Starts on the lesson of a file. The file is the user's, so they may go on writing it.
pub fn open_file(store: &Store, name: &str, text: &str) {
    match Lesson::parse(text) {
        Ok(lesson) => store.send(Action::Open(Opening::Lesson(Course::own(lesson)))),
        Err(why) => store.complain(format!("{name} was not opened: {why}.")),
    }
}

/// Reads the lesson that a link or a draft has brought.
pub fn read(store: &Store) {
    if let Some(Course { source, lesson: None, .. }) = &store.course {
        store.send(Action::Read(source.clone(), Lesson::of(source).map(Rc::new)));
    }
}

/// Hides what lies ahead, or shows it. For its author, that is a setting of the lesson.
pub fn hide(store: &Store, is_on: bool) -> Action {
    if store.is_author() { Amendment::Hide(is_on).action() } else { Action::Hide(is_on) }
}

pub fn title(lesson: &Lesson) -> &str {
    if lesson.title.trim().is_empty() { "A lesson" } else { &lesson.title }
}
