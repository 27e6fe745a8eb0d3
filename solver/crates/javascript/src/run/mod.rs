//! Runs a program along one path, with terms in place of its inputs.
//!
//! Where the program's next move depends on the inputs, the run takes a *decision* and notes its
//! condition. [`explore`](super::explore) then runs the program again from its start, with the last
//! decision turned round. So a run is an ordinary interpreter, and never copies its state.
//!
//! That works only if each run repeats the last up to that decision. So nothing that one run has learnt may
//! sway another, and a run that strays all the same is noticed, and rules out a proof.

mod call;
mod decision;
mod effects;
mod expression;
mod knowledge;
mod loops;
mod operator;
mod scope;
mod statement;
mod target;

use alloc::format;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;

use base::{Span, Stop};
use readers::{Diagnostic, Fault};

use self::decision::Mark;
pub(crate) use self::decision::Mode;
pub(crate) use self::effects::{Effects, Shared};
use self::knowledge::Knowledge;
use crate::explore::{Condition, Doubt, Exploration};
use crate::formulas::Formulas;
use crate::replay::Log;
use crate::syntax::Function;
use crate::value::{Cell, Class, Content, Scope, Value};

/// The most expressions and statements that may be open at once, calls included.
const DEEPEST: usize = 200;

/// Why a run does not go on with the next statement.
pub(crate) enum Exit {
    Break,
    Continue,
    Return(Value),
    /// What is thrown, and where.
    Throw(Value, Span),
    /// No input is left on this path, or all that are have failed an `assert` already.
    Ended,
    /// The path goes on, in a way that we do not follow.
    Open(Rc<Doubt>),
    /// A trial has met something that only the real run may do.
    Abandoned,
    Fault(Fault),
}

pub(crate) type Flow<T = Value> = Result<T, Exit>;

impl From<Stop> for Exit {
    fn from(stop: Stop) -> Self {
        Exit::Fault(stop.into())
    }
}

impl From<Diagnostic> for Exit {
    fn from(diagnostic: Diagnostic) -> Self {
        Exit::Fault(diagnostic.into())
    }
}

pub(crate) struct Run<'a> {
    pub formulas: &'a mut Formulas,
    /// What all runs share.
    pub exploration: &'a mut Exploration,
    /// What the path asks of the inputs.
    pub conditions: Vec<Condition>,
    knowledge: Knowledge,
    /// How many decisions have been taken.
    pub taken: usize,
    /// How many calls of `assert` there have been.
    claims: usize,
    pub mode: Mode,
    /// Once a loop has been generalised, the path may be one that no input takes.
    pub doubt: Option<Rc<Doubt>>,
    /// How many unknown values and tables this run has asked for.
    pub requests: usize,
    cells: Vec<Content>,
    /// Each write, with what the cell held before.
    trail: Vec<(Cell, Content)>,
    /// The heap when `check` was called.
    start: Mark,
    frozen: Vec<Cell>,
    scope: Rc<Scope>,
    /// The functions that are running, each with the number of decisions before its call.
    callers: Vec<(Rc<Function>, usize)>,
    depth: usize,
    /// Only a replay keeps one.
    pub log: Option<Log>,
}

impl<'a> Run<'a> {
    pub fn new(formulas: &'a mut Formulas, exploration: &'a mut Exploration) -> Self {
        formulas.forget_the_last_run();
        Self {
            formulas,
            exploration,
            conditions: Vec::new(),
            knowledge: Knowledge::default(),
            taken: 0,
            claims: 0,
            mode: Mode::Real,
            doubt: None,
            requests: 0,
            cells: Vec::new(),
            trail: Vec::new(),
            start: Mark::default(),
            frozen: Vec::new(),
            scope: Rc::default(),
            callers: Vec::new(),
            depth: 0,
            log: None,
        }
    }

    /// Accounts for some steps of the interpreter.
    pub fn step(&mut self, count: usize) -> Flow<()> {
        let heap = (self.cells.len() + self.trail.len()) * size_of::<(Cell, Content)>();
        self.formulas.budget.fits(self.formulas.bytes().saturating_add(heap), 1)?;
        self.formulas.spend(count)?;
        self.exploration.steps_left = self.exploration.steps_left.saturating_sub(count);
        match self.exploration.steps_left {
            0 => Err(self.open("the program runs for too long")),
            _ => Ok(()),
        }
    }

    /// Takes a step that may have others within it.
    pub fn nested<T>(&mut self, job: impl FnOnce(&mut Self) -> Flow<T>) -> Flow<T> {
        self.step(1)?;
        if self.depth == DEEPEST {
            return Err(self.open("calls nest too deeply"));
        }
        self.depth += 1;
        let result = job(self);
        self.depth -= 1;
        result
    }

    pub fn at(&mut self, place: Span) {
        self.formulas.place = place;
    }

    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.formulas.place, message)
    }

    /// An error, for what is not modelled whatever the inputs are.
    pub fn unsupported(&self, what: &str) -> Exit {
        self.error(format!("{what} is not supported")).into()
    }

    /// Gives up on this path alone, for what is not modelled on some inputs.
    pub fn open(&self, reason: &str) -> Exit {
        Exit::Open(Rc::new(Doubt {
            span: self.formulas.place,
            reason: reason.into(),
            is_bound: false,
        }))
    }

    /// What JavaScript throws for a `TypeError` or a `URIError`.
    pub fn throw(&mut self) -> Exit {
        Exit::Throw(self.object(Class::Error, Content::Unset), self.formulas.place)
    }

    pub fn allocate(&mut self, content: Content) -> Cell {
        self.cells.push(content);
        Cell(self.cells.len() - 1)
    }

    pub fn object(&mut self, class: Class, content: Content) -> Value {
        Value::Object(class, self.allocate(content))
    }

    pub fn array(&mut self, items: Vec<Value>) -> Flow {
        self.step(items.len())?;
        Ok(self.object(Class::Array, Content::Items(items.into())))
    }

    pub fn read(&self, cell: Cell) -> Content {
        self.note_read(cell);
        self.cells[cell.0].clone()
    }

    pub fn write(&mut self, cell: Cell, content: Content) -> Flow<()> {
        self.step(self.frozen.len() / 16)?;
        if self.frozen.contains(&cell) {
            return Err(self.unsupported("changing a frozen object"));
        }
        self.note_write(cell);
        let old = core::mem::replace(&mut self.cells[cell.0], content);
        self.trail.push((cell, old));
        Ok(())
    }

    pub fn freeze(&mut self, cell: Cell) {
        self.frozen.push(cell);
    }

    pub fn bool(&mut self, value: bool) -> Value {
        Value::Bool(self.formulas.bool(value))
    }

    pub fn int(&mut self, value: i64) -> Value {
        Value::Number(self.formulas.int(value))
    }

    pub fn string(&mut self, text: impl Into<base::Word>) -> Value {
        Value::String(self.formulas.word(text))
    }
}
