//! What a tab shows at one moment, and whose it is. Back, a reload and Undo each return to a visit.

use std::rc::Rc;

use super::lesson::Lesson;
use super::snapshot::{LessonSource, Snapshot};
use super::state::State;
use super::timeline::Course;
use super::work::{Keeping, Seen};
use crate::protocol::document::Document;

#[derive(Clone, Debug)]
pub struct Visit {
    pub snapshot: Snapshot,
    /// See [`Work`](super::work::Work).
    basis: Document,
    pub program_keeping: Keeping,
    pub lesson_keeping: Keeping,
    /// The snapshot's lesson, if it has been read.
    pub lesson: Option<Rc<Lesson>>,
}

impl State {
    pub(super) fn visit(&self) -> Visit {
        Visit {
            snapshot: self.snapshot(),
            basis: self.work.basis.clone(),
            program_keeping: self.work.program.clone(),
            lesson_keeping: self.course.as_ref().map(|it| it.keeping.clone()).unwrap_or_default(),
            lesson: self.course.as_ref().and_then(|it| it.lesson.clone()),
        }
    }

    /// Puts a visit on screen. It writes no draft.
    pub(super) fn return_to(&mut self, visit: Visit) {
        let Visit { snapshot, basis, program_keeping, lesson_keeping: keeping, lesson } = visit;
        if snapshot.document != self.document {
            self.load(snapshot.document.clone());
        }
        (self.work.basis, self.work.program) = (basis, program_keeping);
        let hand_in = snapshot.hand_in.clone();
        self.course = snapshot.lesson.clone().map(|(source, page)| Course {
            source,
            lesson,
            page,
            keeping,
            hand_in,
        });
        self.take_place(snapshot);
    }
}

impl Visit {
    /// Its form in the tab's own storage.
    pub fn write(&self) -> String {
        let keeping = |keeping: &Keeping| match &keeping.draft {
            Some(seen) => seen.name.to_string(),
            None => if keeping.is_own { "own" } else { "" }.into(),
        };
        // Only in a lesson does the basis matter.
        let basis = Snapshot { document: self.basis.clone(), ..Snapshot::default() };
        let basis = if self.snapshot.lesson.is_some() { basis.to_string() } else { String::new() };
        let (program, lesson) = (keeping(&self.program_keeping), keeping(&self.lesson_keeping));
        pack(&[&self.snapshot.to_string(), &basis, &program, &lesson])
    }

    pub fn parse(stored: &str) -> Option<Self> {
        let [snapshot, basis, program, lesson] = unpack(stored)[..] else { return None };
        let snapshot = Snapshot::parse(snapshot)?;
        let keeping = |stored: &str, text: &Rc<str>| Keeping {
            is_own: !stored.is_empty(),
            draft: stored.parse().ok().map(|name| Seen { name, text: text.clone(), is_held: true }),
        };
        let program_keeping = keeping(program, &snapshot.document.contents());
        let lesson_keeping = match &snapshot.lesson {
            Some((LessonSource::Text(text), _)) => keeping(lesson, text),
            _ => Keeping::default(),
        };
        let basis = Snapshot::parse(basis).unwrap_or_default().document;
        Some(Self { snapshot, basis, program_keeping, lesson_keeping, lesson: None })
    }
}

/// Joins texts so that they can be parted again, whatever is in them: `2:ab0:1:c`.
pub fn pack(parts: &[&str]) -> String {
    parts.iter().map(|part| format!("{}:{part}", part.len())).collect()
}

pub fn unpack(mut packed: &str) -> Vec<&str> {
    let mut parts = Vec::new();
    while let Some((length, rest)) = packed.split_once(':')
        && let Some((part, rest)) = length.parse().ok().and_then(|it| rest.split_at_checked(it))
    {
        parts.push(part);
        packed = rest;
    }
    parts
}
