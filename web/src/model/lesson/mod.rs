//! Lessons: notes that are pinned to steps, and read in order.

mod file;
mod library;

pub use self::file::{MOST_LETTERS, MOST_PAGES, is_lesson};
pub use self::library::LESSONS;
use super::bookmark::Bookmark;
use super::exercise::Exercise;
use super::question::QuizQuestion;
use super::snapshot::{LessonSource, Snapshot, View};
use crate::protocol::TreeRow;
use crate::protocol::document::Document;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Lesson {
    pub title: String,
    /// Whether the verdict and the steps ahead are hidden until the reader gets there.
    pub is_hiding: bool,
    /// There is at least one.
    pub pages: Vec<Page>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Page {
    pub document: Document,
    pub at: Bookmark,
    pub view: View,
    /// In the reduction's view, the stage, from 0.
    pub stage: usize,
    /// Whether the clicker comes straight here from the page before, past the steps between them.
    pub is_jump: bool,
    pub note: String,
    pub question: Option<QuizQuestion>,
    /// Takes the note's place once the question is answered.
    pub answer: String,
}

impl Page {
    pub fn new(document: Document, at: Bookmark) -> Self {
        let (note, answer) = Default::default();
        let view = View::default();
        Self { document, at, view, stage: 0, is_jump: false, note, question: None, answer }
    }

    pub fn exercise(&self) -> Option<&Exercise> {
        if let Some(QuizQuestion::Exercise(exercise)) = &self.question {
            Some(exercise)
        } else {
            None
        }
    }
}

impl Lesson {
    /// The lesson that a link or a draft names or holds.
    pub fn of(source: &LessonSource) -> Result<Self, String> {
        match source {
            LessonSource::Text(text) => Self::parse(text),
            LessonSource::Ours(key) => match LESSONS.iter().find(|(own, _)| own == key) {
                Some((_, text)) => Self::parse(text),
                None => Err("this release does not have it".into()),
            },
        }
    }

    /// What a link to its first page holds.
    pub fn beginning(&self, source: LessonSource) -> Snapshot {
        let Page { document, at, view, stage, .. } = self.pages[0].clone();
        let (lesson, is_hiding) = (Some((source, 0)), self.is_hiding);
        Snapshot { document, at: Some(at), view, stage, is_hiding, lesson, ..Snapshot::default() }
    }

    /// The pages that have an exercise, each with its index.
    pub fn exercises(&self) -> impl Iterator<Item = (usize, &Page)> {
        self.pages.iter().enumerate().filter(|(_, page)| page.exercise().is_some())
    }

    /// Whether a page has this program with these options and choices.
    pub fn has_search(&self, document: &Document) -> bool {
        self.pages.iter().any(|page| page.document.is_like(document))
    }

    pub fn has_program(&self, document: &Document) -> bool {
        self.pages.iter().any(|page| page.document.has_files_of(document))
    }

    /// Adds a page, and gives its index. It goes among the pages of its own search, whose `rows` these
    /// are, in the order of their steps. If there are none, it goes last.
    pub fn insert(&mut self, page: Page, rows: &[TreeRow]) -> usize {
        let order = |it: &Page| (it.at.find(rows, 0), it.view == View::Reduction, it.stage);
        let is_fellow = |it: &Page| it.document.is_like(&page.document);
        let before = self.pages.iter().rposition(|it| is_fellow(it) && order(it) <= order(&page));
        let index = before.map(|at| at + 1).or_else(|| self.pages.iter().position(is_fellow));
        let index = index.unwrap_or(self.pages.len());
        self.pages.insert(index, page);
        index
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::tests::rows_of;
    use crate::model::examples::EXAMPLES;

    #[test]
    fn pages_are_kept_in_the_order_of_their_steps() {
        let mut lesson = Lesson::default();
        let mut pin = |example: usize, step| {
            let document = Document::new(EXAMPLES[example].text);
            let rows = rows_of(&document);
            lesson.insert(Page::new(document, Bookmark::of(&rows, step).unwrap()), &rows)
        };
        assert_eq!([pin(0, 3), pin(1, 0), pin(0, 5), pin(0, 1), pin(0, 3)], [0, 1, 1, 0, 2]);
    }
}
