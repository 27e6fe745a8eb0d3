//! All that the page shows, apart from pans, zooms and half-typed words.

use std::rc::Rc;

use backstitch::trace::{Figure, Picture, PictureId};
use backstitch::{Outcome, Stats, Word};

use super::bookmark::Bookmark;
use super::document::Document;
use super::palette::Palette;
use super::revision::Version;
use super::snapshot::{Snapshot, View};
use super::timeline::Course;
use super::tree::Target;
use crate::protocol::{Frame, Progress, Reply, Report, Request, Row};

#[derive(Clone, Debug, PartialEq)]
pub struct State {
    pub document: Document,
    pub origin: Origin,
    /// Counts the documents opened. The editor starts afresh with each.
    pub edition: u32,
    /// Counts the solves started. A reply to any but the latest is dropped.
    pub run: u32,
    /// Whether typing started this solve, which then waits for a pause.
    pub is_typed: bool,
    pub status: Status,
    /// Whether any solve has ended or shown progress. Until then, downloads that can wait do.
    pub has_answered: bool,
    /// The latest report. While a solve runs it is the one before, and is shown faded.
    pub report: Option<Rc<Report>>,
    pub palette: Rc<Palette>,
    /// The counts of the previous solve of this text, with other switches or choices.
    pub previous: Option<Tally>,
    /// The last text that had a verdict before the user's edit.
    pub before_edit: Option<Version>,

    pub step: usize,
    /// Where to go once the solve ends.
    pub target: Target,
    /// What is shown: this step's frame, or an earlier one until that arrives.
    pub frame: Option<Rc<Frame>>,
    /// The frames of this step and its neighbours, fetched ahead.
    pub nearby: Vec<Rc<Frame>>,
    pub is_playing: bool,
    pub has_stepped: bool,
    pub view: View,
    /// The word of the Cayley node that the user has selected.
    pub selected: Option<Word>,
    /// The runs that the evidence points at. The next step puts them out.
    pub lit: Vec<LitRun>,
    /// The stage of the reduction, and the step at which the clicker has gone on from the last.
    pub stage: usize,
    pub left_reduction_at: Option<usize>,
    /// What the stage shows besides frames: the reduction, or the answer to a question.
    pub fetched: Option<Rc<(Request, Reply)>>,

    pub course: Option<Course>,
    /// Whether the verdict and the steps ahead are to be hidden until the reader gets there.
    pub is_hiding: bool,
    /// Present once the question of the page in view is answered.
    pub reveal: Option<Reveal>,

    pub mode: Mode,
    /// Indexed by [`Pane`].
    pub is_folded: [bool; 3],
    pub dialog: Option<Dialog>,
    pub notice: Option<Notice>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reveal {
    /// The answer that the reader chose, unless they just went on.
    pub guess: Option<usize>,
}

/// A way through a picture's states, to be highlighted.
#[derive(Clone, Debug, PartialEq)]
pub struct LitRun {
    pub picture: PictureId,
    pub states: Vec<u32>,
}

/// Where the document came from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Origin {
    /// An example, a lesson or something else that is not the user's to lose.
    Library,
    Link,
    Draft(u64),
    /// The user has typed it, changed it or opened it from a file, so it needs saving.
    Own,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Status {
    Solving(Progress),
    /// The user has stopped the solve, and its steps are being rebuilt.
    Stopping {
        steps: usize,
    },
    Done {
        was_stopped: bool,
    },
    /// The worker died, and this is what it said.
    Crashed(String),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tally {
    pub steps: usize,
    pub stats: Stats,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mode {
    Desk,
    Present,
    Embed,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pane {
    Editor,
    Program,
    Tree,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Dialog {
    Examples,
    Options,
    Export,
    Help,
    Fragment,
    Values,
    Teach,
    Note,
    QrCode,
    /// Text for the user to copy, where the clipboard is blocked.
    Copy(String),
    Inspect(Figure, Rc<Picture>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Notice {
    /// Goes away by itself.
    Passing(String),
    /// Stays until it is dismissed.
    Problem(String),
}

impl State {
    /// An empty page, before anything is opened.
    pub fn new(mode: Mode) -> Self {
        Self {
            document: Document::new(""),
            origin: Origin::Link,
            edition: 0,
            run: 0,
            is_typed: false,
            status: Status::Solving(Progress::default()),
            has_answered: false,
            report: None,
            palette: Rc::default(),
            previous: None,
            before_edit: None,
            step: 0,
            target: Target::Index(0),
            frame: None,
            nearby: Vec::new(),
            is_playing: false,
            has_stepped: false,
            view: View::default(),
            selected: None,
            lit: Vec::new(),
            stage: 0,
            left_reduction_at: None,
            fetched: None,
            course: None,
            is_hiding: false,
            reveal: None,
            mode,
            is_folded: [mode == Mode::Embed, false, false],
            dialog: None,
            notice: None,
        }
    }

    /// The report, if it is about the document as it now is.
    pub fn current(&self) -> Option<&Report> {
        self.report.as_deref().filter(|_| matches!(self.status, Status::Done { .. }))
    }

    pub fn is_solving(&self) -> bool {
        matches!(self.status, Status::Solving(_) | Status::Stopping { .. })
    }

    /// Whether the text was a check in JavaScript when it was last read.
    pub fn is_javascript(&self) -> bool {
        self.report.as_ref().is_some_and(|report| report.is_javascript)
    }

    pub fn outcome(&self) -> Option<&Outcome> {
        self.current()?.outcome.as_ref()
    }

    pub fn rows(&self) -> &[Row] {
        self.report.as_ref().map_or(&[], |report| &report.rows)
    }

    pub fn is_at_end(&self) -> bool {
        self.step + 1 >= self.rows().len()
    }

    pub fn tally(&self) -> Option<Tally> {
        Some(Tally { steps: self.rows().len(), stats: self.outcome()?.stats })
    }

    /// The step to fetch next: the one in hand, then its neighbours.
    pub fn missing_frame(&self) -> Option<usize> {
        let count = self.current()?.rows.len();
        let wanted = [self.step, self.step + 1, self.step.saturating_sub(1)];
        wanted.into_iter().find(|&it| it < count && self.nearby.iter().all(|near| near.index != it))
    }

    pub fn snapshot(&self) -> Snapshot {
        let (step, at) = match (&self.target, self.rows().is_empty()) {
            (Target::Marked(at, step), is_new) if is_new || self.is_solving() => {
                (*step, Some(at.clone()))
            }
            (Target::FirstRelease(step), true) => (*step, None),
            _ => (self.step, Bookmark::of(self.rows(), self.step)),
        };
        Snapshot {
            document: self.document.clone(),
            step,
            at,
            view: self.view,
            stage: self.stage,
            is_hiding: self.is_hiding,
            lesson: self.course.as_ref().map(|course| (course.source.clone(), course.page)),
        }
    }
}
