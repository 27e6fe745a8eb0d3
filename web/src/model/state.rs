//! All that the page shows, apart from pans, zooms and half-typed words.
//!
//! The document and the course are what is being worked on. Drafts, the address and Undo have no idea
//! of their own of what is current: each is brought up to date from here, within the action that changes it.

use std::rc::Rc;

use backstitch::{Outcome, Span, Verdict};

use super::bookmark::Bookmark;
use super::frames::Frames;
use super::history::History;
use super::place::ReaderPlace;
use super::snapshot::Snapshot;
use super::solve::{Solve, Status, Tally};
use super::tab::Tab;
use super::timeline::Course;
use super::tree::StepTarget;
use super::undo::Undo;
use super::window::{Mode, Window};
use super::work::Work;
use crate::protocol::document::Document;
use crate::protocol::{Report, TreeRow};
use crate::text::palette::Palette;
use crate::text::source::line_named_in;

#[derive(Clone)]
pub struct State {
    pub document: Document,
    pub course: Option<Course>,
    pub work: Work,
    pub solve: Solve,
    /// The colours of the last text that had steps.
    pub palette: Rc<Palette>,
    pub place: ReaderPlace,
    pub frames: Frames,
    pub window: Window,
    pub undo: Undo,
    /// The answers to exercises that the browser's storage has refused, each with its key there.
    pub(super) unsaved_answers: Vec<(String, String)>,
    pub(super) history: History,
    pub(super) tab: Rc<dyn Tab>,
}

impl State {
    /// An empty page, before anything is opened.
    pub fn in_tab(tab: Rc<dyn Tab>, mode: Mode) -> Self {
        Self {
            document: Document::new(""),
            course: None,
            work: Work::default(),
            solve: Solve::default(),
            palette: Rc::default(),
            place: ReaderPlace::default(),
            frames: Frames::default(),
            window: Window::new(mode),
            undo: Undo::default(),
            unsaved_answers: Vec::new(),
            history: History::default(),
            tab,
        }
    }

    #[cfg(test)]
    pub fn new(mode: Mode) -> Self {
        Self::in_tab(Rc::new(super::tab::pretend::PretendTab::default()), mode)
    }

    /// The report, if it is about the document as it now is.
    pub fn current(&self) -> Option<&Report> {
        self.solve.report.as_deref().filter(|_| matches!(self.solve.status, Status::Done { .. }))
    }

    pub fn is_solving(&self) -> bool {
        matches!(self.solve.status, Status::Solving(_) | Status::Stopping { .. })
    }

    /// Whether the text was a check in JavaScript when it was last read.
    pub fn is_javascript(&self) -> bool {
        self.solve.report.as_ref().is_some_and(|report| report.is_javascript)
    }

    pub fn outcome(&self) -> Option<&Outcome> {
        self.current()?.outcome.as_ref()
    }

    /// The line that has made the verdict `unknown`, if one has.
    pub fn obstacle(&self) -> Option<Span> {
        let Verdict::Unknown(reason) = &self.outcome()?.verdict else { return None };
        line_named_in(&reason.to_string(), &self.document.text)
    }

    pub fn rows(&self) -> &[TreeRow] {
        self.solve.report.as_ref().map_or(&[], |report| &report.rows)
    }

    pub fn is_at_end(&self) -> bool {
        self.place.step + 1 >= self.rows().len()
    }

    pub fn tally(&self) -> Option<Tally> {
        let (steps, choices) = (self.rows().len(), self.document.choices.len());
        Some(Tally { steps, stats: self.outcome()?.stats, choices })
    }

    /// The step to fetch next: the one in hand, then its neighbours.
    pub fn missing_frame(&self) -> Option<usize> {
        let count = self.current()?.rows.len();
        let wanted = [self.place.step, self.place.step + 1, self.place.step.saturating_sub(1)];
        wanted
            .into_iter()
            .find(|&it| it < count && self.frames.nearby.iter().all(|near| near.index != it))
    }

    pub fn snapshot(&self) -> Snapshot {
        let rows = self.rows();
        let step = match &self.place.target {
            target if self.is_solving() => target.find(rows).unwrap_or(0),
            _ => self.place.step,
        };
        let (step, at) = match &self.place.target {
            StepTarget::Marked(at, step) if rows.is_empty() || self.is_solving() => {
                (*step, Some(at.clone()))
            }
            StepTarget::FirstRelease(step) if rows.is_empty() => (*step, None),
            _ => (step, Bookmark::of(rows, step)),
        };
        Snapshot {
            document: self.document.clone(),
            step,
            at,
            view: self.place.view,
            stage: self.place.stage,
            is_hiding: self.place.is_hiding,
            automaton: self.place.automaton,
            selected: self.place.selected.clone(),
            reveal: self.place.reveal,
            given: self.place.given.clone(),
            input: self.place.input.clone(),
            hand_in: self.course.as_ref().and_then(|course| course.hand_in.clone()),
            lesson: self.course.as_ref().map(|course| (course.source.clone(), course.page)),
        }
    }
}
