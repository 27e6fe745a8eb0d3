//! Runs the top level of the main file once, and with it that of each module which it imports.
//!
//! The result is the [`World`] that each run of a check starts from.

use alloc::format;
use alloc::rc::Rc;

use base::{Budget, Span};
use readers::{Diagnostic, Fault};

use crate::explore::{Exploration, Goal};
use crate::formulas::Formulas;
use crate::link::{MAIN, Program};
use crate::obstacle::Obstacle;
use crate::run::{Exit, Flow, Memory, Mode, Run};
use crate::value::Value;

/// A loop at the top level that turns on an unknown value is followed for so many rounds.
const BOUND: usize = 2;

pub(crate) struct World {
    pub program: Program,
    pub memory: Memory,
    /// The constants that the memory refers to.
    formulas: Formulas,
    pub ending: Ending,
}

/// How the top level has ended.
pub(crate) enum Ending {
    Done,
    /// This `assert` has failed.
    Failed(Span),
    Threw(Span),
    /// An `assume` has failed.
    Discarded,
    Blocked(Rc<Obstacle>),
}

impl World {
    pub fn load(program: Program, budget: &Budget) -> Result<Self, Fault> {
        let (mut formulas, mut exploration) =
            (Formulas::new(budget), Exploration::new(Goal::Failure, BOUND));
        let mut run =
            Run::new(&program, &Memory::default(), &mut formulas, &mut exploration, Mode::Load);
        let result = top_level(&mut run);
        let (memory, has_guessed) = (run.snapshot(), run.has_guessed());
        let thrown = run.uncaught().map(|(place, site)| (place, site.file));
        let failed = exploration.paths.first().and_then(|path| path.conditions.last());
        let ending = match (result, failed, thrown) {
            (Err(Exit::Stopped(stop)), ..) => return Err(stop.into()),
            (Err(Exit::Blocked(obstacle) | Exit::Abandoned(obstacle)), ..) => {
                Ending::Blocked(obstacle)
            }
            (_, Some(failed), _) if has_guessed => {
                return Err(Diagnostic::error(
                    failed.span,
                    "it is not known whether this holds while loading",
                )
                .into());
            }
            (_, Some(failed), _) => Ending::Failed(failed.span),
            (Ok(()), ..) => Ending::Done,
            (_, _, Some((place, MAIN))) => Ending::Threw(place),
            (_, _, Some((place, file))) => {
                return Err(Diagnostic::error(
                    place,
                    format!("{} throws while it is loaded", program.files[file].name),
                )
                .into());
            }
            _ => Ending::Discarded,
        };
        budget.hold(formulas.bytes())?;
        Ok(Self { program, memory, formulas, ending })
    }

    /// The terms for one or more runs.
    pub fn formulas(&self, budget: &Budget) -> Formulas {
        self.formulas.with_budget(budget)
    }

    pub fn text(&self) -> &str {
        &self.program.files[MAIN].text
    }

    pub fn run<'a>(
        &'a self,
        formulas: &'a mut Formulas,
        exploration: &'a mut Exploration,
        mode: Mode,
    ) -> Run<'a> {
        Run::new(&self.program, &self.memory, formulas, exploration, mode)
    }
}

fn top_level(run: &mut Run<'_>) -> Flow<()> {
    run.install_builtins()?;
    run.prepare_modules()?;
    run.start(MAIN)?;
    run.forget_guesses()
}

impl Run<'_> {
    /// What a variable at the top level of the main file holds. Of several with one name, the last counts.
    pub fn exposed(&mut self, name: &str) -> Flow {
        let cell = self.memory.exposed.iter().rfind(|it| *it.0 == *name).map(|it| it.1);
        cell.map_or(Ok(Value::Undefined), |cell| self.read(cell))
    }
}
