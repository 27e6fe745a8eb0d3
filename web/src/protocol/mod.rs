//! What the page and the solver's worker say to each other. Both ends are one build.

pub mod counterexample;
pub mod document;
pub mod experiment;
pub mod folder;

use std::rc::Rc;

use backstitch::trace::{
    CayleyPicture, Dependency, Figure, Line, Outline, Picture, PictureId, Run, Split, Step, Text,
};
use backstitch::{Diagnostic, Fragment, Model, Outcome, Span, Stage, Subject, Word};
use serde::{Deserialize, Serialize};

use self::counterexample::Counterexample;
use self::document::Document;
use self::experiment::{AllInputs, Given, Task, Tried};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Request {
    /// Solves, and keeps the trace for the requests below.
    Solve {
        document: Document,
        /// Ends the search once it has this many steps. A worker cannot be interrupted, only
        /// ended; but a search is deterministic, so a new worker can rebuild the steps so far.
        stop_after: Option<usize>,
    },
    Frame(usize),
    Cayley(PictureId),
    Minimal(PictureId),
    Words(PictureId),
    Run(PictureId, Word),
    Reduction,
    SmtLib,
    /// Runs the program on the inputs of a model from before an edit.
    Retry(Model),
    /// Finds the first step that differs from the search of the text before an edit. `row` is the
    /// first whose title does.
    Difference {
        old: Rc<str>,
        row: Option<usize>,
    },
    /// Answers a [question](crate::model::question), as a lesson writes it, about a step.
    Answer {
        step: usize,
        question: String,
        guess: Option<usize>,
    },
    /// Works out each page of a lesson, given as its text. It leaves the last solve as it is.
    Slides(String),
    /// Finds the functions that questions can be asked about. This leaves it as it is too.
    Subjects(Document),
    /// Runs the program on some inputs, and the automata of a step on its values. The solver chooses
    /// the other inputs, unless that would give the verdict away.
    Try {
        given: Vec<Given>,
        step: usize,
        chooses: bool,
    },
    /// Finds all the values of an input, beside those of the others that are fixed.
    All {
        input: String,
        given: Vec<Given>,
    },
    /// Finds the witness that follows so many others.
    Another(usize),
    /// Sets the exercise of a lesson of one page, and marks an answer. It leaves the last solve as it is.
    Mark {
        lesson: String,
        answer: Option<String>,
    },
}

/// What comes back for [`Request::Solve`]. A worker that needs the JavaScript reader, and cannot get it,
/// sends an empty message.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Bulletin {
    /// More bulletins follow.
    Progress(Progress),
    /// More follow this too.
    Preview(Rc<Preview>),
    Report(Rc<Report>),
}

/// How far a solve has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    pub steps: usize,
    /// The verdict is `unsat`, and the solver is still looking for the lines to blame.
    pub is_unsat: bool,
    pub is_javascript: bool,
}

/// What there is to show of a search that is still running.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Preview {
    pub dependencies: Vec<Dependency>,
    /// Its first steps.
    pub rows: Vec<TreeRow>,
}

/// What comes back for any other request. It is a type of its own, so that the code to write and read it
/// stays out of the first download. A worker that cannot get the code it needs sends an empty message.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Reply {
    Frame(Rc<Frame>),
    Cayley(Rc<CayleyPicture>),
    Minimal(Rc<Picture>),
    Words(Vec<Word>),
    Run(Run),
    Reduction(Vec<Stage>),
    SmtLib(String),
    Retrial(Retrial),
    Difference(Option<usize>),
    Answer(Answer),
    Slides(Vec<Slide>),
    Subjects(Result<Vec<Subject>, Diagnostic>),
    Tried(Rc<Tried>),
    All(Rc<AllInputs>),
    /// It is empty if there is no other.
    Another(Vec<Given>),
    Task(Rc<Task>),
    /// There is no answer, for this reason.
    Refused(String),
}

/// What a program does on the inputs of an earlier model. For a check, to fail is to break a claim.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Retrial {
    Passes,
    Fails(Span),
    Unknown,
}

/// The answer to a question.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Answer {
    pub sentence: Text,
    /// For each answer on offer, whether it is right, if that is known.
    pub marks: Vec<Option<bool>>,
    /// The step's frame, with the answer's evidence in place of its own.
    pub frame: Rc<Frame>,
}

/// What a page of a lesson shows.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Slide {
    pub frame: Rc<Frame>,
    /// If the page is on the reduction, its stages up to the page's.
    pub stages: Vec<Stage>,
    pub answer: Option<Answer>,
    pub task: Option<Task>,
}

/// The result of reading a text and solving one of its checks.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Report {
    pub diagnostics: Vec<Diagnostic>,
    /// Missing if the text has errors, or asks nothing.
    pub outcome: Option<Outcome>,
    pub is_javascript: bool,
    /// Whether it is JavaScript that is well formed, but has no `check`.
    pub lacks_a_check: bool,
    /// The `assert` that its counterexample breaks.
    pub failed: Option<Span>,
    /// Whether a check in JavaScript holds only because no input reaches an `assert`.
    pub is_vacuous: bool,
    /// What the proof of such a check leaves out. Unlike `diagnostics`, these give the verdict away.
    pub caveats: Vec<Diagnostic>,
    /// Whether shortcuts were taken unasked, since a check was too hard without them.
    pub needs_shortcuts: bool,
    pub check_count: usize,
    pub fragment: Option<Fragment>,
    /// One for each step.
    pub rows: Vec<TreeRow>,
    /// The variables' labels.
    pub variables: Vec<String>,
    pub milliseconds: f64,
}

/// A step in the search tree.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct TreeRow {
    pub outline: Outline,
    /// At a back-jump, the names of the cases that it skips.
    pub skipped: Vec<String>,
    /// At a split, its number and its cases. Only a search with choices has these.
    pub split: Option<Split>,
    /// How many events just before it are left out, since they say nothing.
    pub left_out_before: usize,
    /// At a case, another name that a stored link may give it.
    pub alias: Option<String>,
}

/// All that is shown for one step.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Frame {
    pub index: usize,
    pub step: Step,
    pub program: Vec<Line>,
    pub dependencies: Vec<Dependency>,
    pub pictures: Vec<(PictureId, Rc<Picture>)>,
    pub cayley: Option<Rc<CayleyPicture>>,
    /// Where the step gives a variable its value, the runs of that value.
    pub runs: Vec<(PictureId, Run)>,
    /// At the first and the last step of a check that fails, what is shown in place of the evidence.
    pub counterexample: Option<Counterexample>,
    /// In an answer, what stands over each piece of evidence in place of its title.
    pub headings: Vec<String>,
}

impl Frame {
    pub fn heading(&self, piece: usize) -> &str {
        self.headings.get(piece).map_or_else(|| self.step.evidence[piece].title(), String::as_str)
    }

    pub fn picture(&self, id: PictureId) -> Option<&Rc<Picture>> {
        self.pictures.iter().find(|(other, _)| *other == id).map(|(_, picture)| picture)
    }
}

/// The most figures that are drawn before a step, and after it.
pub const MOST_FIGURES: usize = 8;

/// The figures of a step that are drawn.
pub fn figures(step: &Step) -> impl Iterator<Item = &Figure> {
    let (before, after) = (step.before.iter(), step.after.iter());
    before.take(MOST_FIGURES).chain(&step.machine).chain(after.take(MOST_FIGURES))
}
