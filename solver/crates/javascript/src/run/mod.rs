//! Follows a program's instructions, with terms in place of its inputs.
//!
//! Where the next move depends on the inputs, the state is copied and each copy takes one side. Where the
//! copies meet again they are *merged*: after `if (c) s = "a"`, the variable holds the term `c ? "a" : s`.
//! So n `if`s in a row cost n, and not 2ⁿ. Any two states can be merged, as a value may be a
//! [choice](Value::Choice) between kinds. The method is that of Rosette (Torlak and Bodík, PLDI 2014).
//!
//! On constant inputs every term folds to a literal and there is just one state, so the same code loads the
//! modules and replays a counterexample.

mod call;
mod cells;
mod compile;
mod convert;
mod decision;
mod effects;
mod escape;
mod frame;
mod guess;
mod iterate;
mod knowledge;
mod loops;
mod merge;
mod modules;
mod namespaces;
mod numeric;
mod operation;
mod operator;
mod path;
mod property;
mod write;

use alloc::format;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;

use base::{Map, Span, Stop, Word};
use ecmascript::ir::{Code, Name};
use readers::Diagnostic;
use terms::TermId;

use self::compile::Round;
pub(crate) use self::compile::{Made, Memo};
pub(crate) use self::convert::Hint;
pub(crate) use self::decision::Job;
pub(crate) use self::effects::Effects;
use self::knowledge::Knowledge;
pub(crate) use self::numeric::{decimal_prefix, to_int32, truncate};
use self::path::{PathId, Paths};
use crate::explore::Exploration;
use crate::formulas::Formulas;
use crate::heap::{Cell, Heap};
use crate::link::{MAIN, Program};
use crate::obstacle::{Kind, Obstacle, Site};
use crate::replay::Log;
use crate::value::Value;

/// The most calls and loops that may be open at once.
const DEEPEST: usize = 150;
/// The most steps in one run.
const MOST_STEPS: usize = 10_000_000;

/// Why the present state does not go on with the next instruction.
pub(crate) enum Exit {
    /// No input is left in it. They have thrown, or failed an `assume` or an `assert`.
    Ended,
    /// The answer depends on this condition. [`Run::cases`] tries again, once for each side.
    Split(TermId),
    Blocked(Rc<Obstacle>),
    /// The whole run is given up, as it has met a limit.
    Abandoned(Rc<Obstacle>),
    Stopped(Stop),
}

pub(crate) type Flow<T = Value> = Result<T, Exit>;

impl From<Stop> for Exit {
    fn from(stop: Stop) -> Self {
        Exit::Stopped(stop)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mode {
    /// Runs the top levels. There are no inputs, and an obstacle gives an [unknown value](escape).
    Load,
    /// Runs `check` on constants.
    Concrete,
    /// Runs `check` on variables. An obstacle leaves its path open.
    Symbolic,
    /// As that, but it goes on past each obstacle, to list them all.
    Survey,
}

/// The inputs that have come one way, and what the program has made of them.
#[derive(Clone, Default)]
pub(crate) struct State {
    heap: Heap,
    path: PathId,
    /// Once a loop has been generalised, the path may be one that no input takes.
    doubt: Option<Rc<Obstacle>>,
    /// How many variables it has made up.
    unknowns: usize,
}

/// A state on its way to a `catch`.
struct Thrown {
    state: State,
    value: Value,
    site: Site,
    /// The site's place in the main file.
    place: Span,
}

/// The heap, and what is known of its cells whatever the state.
#[derive(Clone, Default)]
pub(crate) struct Memory {
    heap: Heap,
    cells: u32,
    /// The cells below this one are the built-in objects.
    pub builtins: u32,
    /// The variables at the top level of the main file.
    pub exposed: Vec<(Name, Cell)>,
    /// Node's modules, the symbols of `Symbol.for`, and the arguments for tags.
    pub singletons: Map<(TermId, Site), Cell>,
    /// The prototypes of the built-in classes.
    pub prototypes: Vec<(&'static str, Cell)>,
}

pub(crate) struct Run<'a> {
    pub program: &'a Program,
    pub formulas: &'a mut Formulas,
    /// What is looked for, and what has been found.
    pub exploration: &'a mut Exploration,
    pub mode: Mode,
    /// Its heap is that from before the run.
    pub memory: Memory,
    state: State,
    paths: Paths,
    knowledge: Knowledge,
    thrown: Vec<Thrown>,
    /// The instruction that is being run. Its place in the main file is in `formulas`.
    pub site: Site,
    /// The functions that are running, each with the path at its call.
    callers: Vec<(Rc<Code>, PathId)>,
    /// How many of them are in a `try`.
    handlers: usize,
    depth: usize,
    steps: usize,
    /// About how much memory the cells that this run has made take.
    bytes: usize,
    /// The first cell that this run has made.
    first_cell: Cell,
    /// Whether a callback is being tried on made-up arguments.
    pub is_probing: bool,
    /// Whether an integer that depends on the inputs may be −0, which a term cannot tell from 0.
    pub has_lost_a_sign: bool,
    /// The Boolean variables that stand for tests of unknown values, each with the origin of its value.
    guesses: Vec<(TermId, Rc<Obstacle>)>,
    /// The variables that code which has escaped can read. What is stored in them escapes too.
    watched: Map<Cell, Rc<Obstacle>>,
    /// What the program has stored in built-in objects, where any code can find it.
    published: Vec<Value>,
    /// The round of the innermost loop that is being compiled.
    round: Option<Round>,
    /// Only a replay keeps one.
    pub log: Option<Log>,
}

impl<'a> Run<'a> {
    pub fn new(
        program: &'a Program,
        memory: &Memory,
        formulas: &'a mut Formulas,
        exploration: &'a mut Exploration,
        mode: Mode,
    ) -> Self {
        Self {
            program,
            formulas,
            exploration,
            mode,
            memory: memory.clone(),
            state: State { heap: memory.heap.clone(), ..State::default() },
            paths: Paths::default(),
            knowledge: Knowledge::default(),
            thrown: Vec::new(),
            site: Site::default(),
            callers: Vec::new(),
            handlers: 0,
            depth: 0,
            steps: 0,
            bytes: 0,
            first_cell: Cell(memory.cells),
            is_probing: false,
            has_lost_a_sign: false,
            guesses: Vec::new(),
            watched: Map::default(),
            published: Vec::new(),
            round: None,
            log: None,
        }
    }

    /// The memory as it is now, for later runs to start from.
    pub fn snapshot(&self) -> Memory {
        Memory { heap: self.state.heap.clone(), ..self.memory.clone() }
    }

    /// Goes back to the state from before the run.
    pub fn restart(&mut self) {
        self.state = State { heap: self.memory.heap.clone(), ..State::default() };
    }

    /// Where the last exception was thrown that nothing has caught.
    pub fn uncaught(&self) -> Option<(Span, Site)> {
        self.thrown.last().map(|it| (it.place, it.site))
    }

    pub fn has_guessed(&self) -> bool {
        !self.guesses.is_empty()
    }

    /// Accounts for some steps of the interpreter.
    pub fn step(&mut self, count: usize) -> Flow<()> {
        let bytes = self.bytes.saturating_add(self.paths.bytes());
        self.formulas.budget.fits(self.formulas.bytes().saturating_add(bytes), 1)?;
        self.formulas.spend(count.min(MOST_STEPS))?;
        self.steps = self.steps.saturating_add(count);
        if self.steps >= MOST_STEPS {
            let error = self.error("the program runs for too long");
            return Err(Exit::Abandoned(self.obstacle(Kind::Open, error)));
        }
        Ok(())
    }

    /// Takes a step that may have others within it.
    pub fn nested<T>(&mut self, job: impl FnOnce(&mut Self) -> Flow<T>) -> Flow<T> {
        if self.depth == DEEPEST {
            return Err(self.open("calls nest too deeply"));
        }
        self.depth += 1;
        let result = job(self);
        self.depth -= 1;
        result
    }

    pub fn at(&mut self, site: Site) {
        self.site = site;
        if site.file == MAIN {
            self.formulas.place = site.span;
        }
    }

    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.formulas.place, message)
    }

    pub fn obstacle(&self, kind: Kind, error: Diagnostic) -> Rc<Obstacle> {
        Rc::new(Obstacle { kind, error, site: self.site, cause: None })
    }

    /// For what is wrong or not modelled, whatever the inputs are.
    pub fn refuse(&self, error: Diagnostic) -> Exit {
        Exit::Blocked(self.obstacle(Kind::Unsupported, error))
    }

    pub fn not_modelled(&self, what: &str) -> Rc<Obstacle> {
        let help = "check the code around it, or keep the check away from it with `assume`";
        self.obstacle(
            Kind::Unsupported,
            self.error(format!("{what} is not supported")).with_help(help),
        )
    }

    pub fn unsupported(&self, what: &str) -> Exit {
        Exit::Blocked(self.not_modelled(what))
    }

    /// For what is not modelled, and after which nothing is known.
    pub fn fatal(&self, what: &str) -> Exit {
        Exit::Blocked(self.obstacle(Kind::Fatal, self.error(format!("{what} is not supported"))))
    }

    /// For what is not modelled on some inputs.
    pub fn open(&self, reason: &str) -> Exit {
        Exit::Blocked(self.obstacle(Kind::Open, self.error(reason)))
    }

    /// A value that is an obstacle only if it is used.
    pub fn unknown(&self, what: &str) -> Value {
        Value::Unknown(self.not_modelled(what))
    }

    /// For the use of a value or an object that is not known.
    fn depends_on(&self, origin: &Rc<Obstacle>) -> Exit {
        let origin = origin.cause.as_ref().unwrap_or(origin);
        if origin.kind == Kind::Bound && self.mode != Mode::Load && self.state.doubt.is_some() {
            return Exit::Blocked(origin.clone());
        }
        let error = self.error("this needs an unknown value");
        let cause = Some(origin.clone());
        Exit::Blocked(Rc::new(Obstacle { kind: Kind::Unsupported, error, site: self.site, cause }))
    }

    pub fn bool(&mut self, value: bool) -> Value {
        Value::Bool(self.formulas.bool(value))
    }

    pub fn int(&mut self, value: i64) -> Value {
        Value::Number(self.formulas.int(value))
    }

    pub fn string(&mut self, text: impl Into<Word>) -> Value {
        Value::String(self.formulas.word(text))
    }
}
