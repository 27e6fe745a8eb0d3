//! The solve of the document on screen: how far it has come, and what it gave.

use std::rc::Rc;

use backstitch::Stats;

use super::choices::NamedChoice;
use super::revision::Version;
use crate::protocol::{Preview, Progress, Report};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Solve {
    /// Counts the solves started. A reply to any but the latest is dropped.
    pub run: u32,
    /// Whether typing started this solve, which then waits for a pause.
    pub is_typed: bool,
    pub status: Status,
    /// Whether any solve has ended or shown progress. Until then, downloads that can wait do.
    pub has_answered: bool,
    /// The latest report. While a solve runs it is the one before, and is shown faded.
    pub report: Option<Rc<Report>>,
    /// What a slow solve has sent ahead of its report.
    pub preview: Option<Rc<Preview>>,
    /// The counts of the previous solve of this text, with other switches or choices.
    pub previous: Option<Tally>,
    /// The last text that had a verdict before the user's edit.
    pub before_edit: Option<Version>,
    /// The choices from before a switch was flipped, while they are being looked up.
    pub(super) carried: Vec<NamedChoice>,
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
    Failed(Failure),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Failure {
    /// The worker died, and this is what it said.
    Crash(String),
    /// The text is JavaScript, and its reader could not be downloaded.
    NoReader,
}

impl Default for Status {
    fn default() -> Self {
        Self::Solving(Progress::default())
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tally {
    pub steps: usize,
    pub stats: Stats,
    /// How many cases were chosen by hand.
    pub choices: usize,
}

impl Solve {
    pub fn start(&mut self) {
        self.run += 1;
        (self.status, self.is_typed, self.preview) = (Status::default(), false, None);
    }

    /// Forgets all that is known of the program, as another takes its place.
    pub fn forget(&mut self) {
        (self.report, self.previous, self.before_edit) = (None, None, None);
    }
}
