//! Tests that work is never lost. `docs/playground.md` lists the six promises.

mod cases;
mod random;

use super::authoring::Amendment;
use super::bookmark::Bookmark;
use super::drafts;
use super::examples::find;
use super::files::{FileChange, program_of};
use super::lesson::{Lesson, Page};
use super::opening::Opening;
use super::reducer::Action;
use super::snapshot::Snapshot;
use super::tab::Tab;
use super::tab::pretend::Visitor;
use super::timeline::Course;
use super::undo::Direction;
use crate::protocol::document::Document;
use crate::protocol::folder::SourceFile;

const UNDO: Action = Action::Retrace(Direction::Undo);
const REDO: Action = Action::Retrace(Direction::Redo);

/// What a user would see, without what does not show: the spaces around the program, the step's name.
#[derive(Clone, Debug, PartialEq)]
struct Screen {
    snapshot: Snapshot,
    note: Option<String>,
}

/// A program's files, without the spaces around each.
fn program(document: &Document) -> String {
    document.files().flat_map(|(name, text)| [name, text.trim()]).collect()
}

impl Visitor {
    fn screen(&self) -> Screen {
        let text = self.document.text.trim().into();
        let document = Document { text, ..self.document.clone() };
        let (step, note) = (self.place.step, self.page_in_view().map(|page| page.note.clone()));
        Screen { snapshot: Snapshot { document, step, at: None, ..self.snapshot() }, note }
    }

    /// The texts of the drafts, the newest first.
    fn drafts(&self) -> Vec<String> {
        drafts::list(self.tab.local()).iter().map(|draft| draft.text().to_string()).collect()
    }

    fn address(&self) -> String {
        self.tab.entry().fragment
    }

    /// Each page's note and program.
    fn pages(&self) -> Vec<(String, String)> {
        let pages = self.lesson().into_iter().flat_map(|lesson| &lesson.pages);
        pages.map(|page| (page.note.clone(), program(&page.document))).collect()
    }

    fn write(&mut self, text: &str) {
        self.act(Action::Edit(text.into()));
    }

    fn add_line(&mut self, line: &str) {
        self.write(&format!("{}\n{line}\n", self.document.text.trim_end()));
    }

    fn open_example(&mut self, key: &str) {
        self.act(Action::Open(Opening::Program(find(key).unwrap().text.into())));
    }

    /// Opens a check with two files beside it, one of which has this comment.
    fn open_files(&mut self, comment: &str) {
        let files = vec![
            SourceFile::new("a.js", &format!("// {comment}, in a file\n")),
            SourceFile::new("b.json", "[\"a list\", \"of words\"]\n"),
            SourceFile::new("c.js", "function check(x) { assert(x !== 'c'); }\n"),
        ];
        let document = program_of(files).unwrap();
        self.act(Action::Open(Opening::File { name: String::new(), document }));
    }

    fn open_lesson(&mut self, text: &str) {
        self.act(Action::Open(Opening::Lesson(Course::own(Lesson::parse(text).unwrap()))));
    }

    fn change(&mut self, amendment: Amendment) {
        self.act(amendment.action());
    }

    /// Pins a note as the form does, if there is a step to pin it to.
    fn pin(&mut self, note: &str) {
        let Some(at) = Bookmark::of(self.rows(), self.place.step) else { return };
        let (note, view) = (note.into(), self.place.view);
        let page = Page { note, view, ..Page::new(self.document.clone(), at) };
        let (count, takes_edit) = (self.pages().len(), self.is_edit_meant_for_the_lesson());
        self.change(Amendment::Add { page, count, takes_edit });
        self.act(Action::SetDialog(None));
    }
}
