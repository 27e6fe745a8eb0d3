//! Lists the paths of a program on which an `assert` fails, and those that it cannot follow to their end.

use alloc::rc::Rc;
use alloc::vec::Vec;

use base::{Span, Stop};
use terms::{Sort, TermId};

use crate::Source;
use crate::formulas::Formulas;
use crate::heap::Cell;
use crate::load::Ending;
use crate::obstacle::{Kind, Obstacle, Site};
use crate::run::{Effects, Exit, Mode, Run};
use crate::value::Value;

/// The kind of input that is looked for. All but the first are asked about once the claims are proved, so
/// they take each `assert` to hold.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Goal {
    /// One on which an `assert` fails.
    #[default]
    Failure,
    /// One on which any `assert` is reached.
    Reach,
    /// One on which `check` ends in an exception.
    Throw,
    /// One after which this cell, which outlives the call, holds something else than before.
    Change(Cell),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Condition {
    pub formula: TermId,
    pub span: Span,
}

pub(crate) struct Path {
    pub conditions: Vec<Condition>,
    /// Why an input that takes this path may still be no counterexample. Without one, each input that meets
    /// the conditions makes an `assert` fail.
    pub doubt: Option<Rc<Obstacle>>,
}

/// What one run looks for, and what it finds.
#[derive(Default)]
pub(crate) struct Exploration {
    pub goal: Goal,
    /// How many rounds of a loop are followed exactly.
    pub bound: usize,
    /// Whether to give up as soon as a loop passes the bound.
    pub is_hopeful: bool,
    /// Whether a loop that passes it is [generalised](crate::run). If not, its path is left open.
    pub generalises: bool,
    /// Whether a loop that fits is made a transducer, and whether one has been.
    pub compiles: bool,
    pub has_compiled: bool,
    /// Whether to list the regexes that are used.
    pub notes_patterns: bool,

    /// Every counterexample takes one of these.
    pub paths: Vec<Path>,
    pub has_assertion: bool,
    pub effects: Effects,
    /// What a [survey](Mode::Survey) has gone past.
    pub obstacles: Vec<Rc<Obstacle>>,
    /// The loops that it has generalised.
    pub generalised: Vec<Site>,
    /// Whether some paths were never taken. Then no proof can come of the others.
    pub is_cut_short: bool,
}

impl Exploration {
    pub fn new(goal: Goal, bound: usize) -> Self {
        Self { goal, bound, ..Self::default() }
    }

    pub fn doubts(&self) -> impl Iterator<Item = &Rc<Obstacle>> {
        self.paths.iter().filter_map(|path| path.doubt.as_ref())
    }

    pub fn has_passed_the_bound(&self) -> bool {
        self.doubts().any(|doubt| doubt.kind == Kind::Bound)
    }

    /// Follows the check on variables for its inputs.
    pub fn run(
        mut self,
        source: &Source,
        formulas: &mut Formulas,
        mode: Mode,
    ) -> Result<Self, Stop> {
        let inputs: Vec<Value> = source.inputs(formulas).into_iter().map(Value::String).collect();
        let result = source.enter(&mut source.world.run(formulas, &mut self, mode), &inputs);
        if let Some(obstacle) = result? {
            // Any input may take this path, which stands for all that were left out.
            self.paths.push(Path { conditions: Vec::new(), doubt: Some(obstacle) });
            self.is_cut_short = true;
        }
        Ok(self)
    }
}

impl Source {
    /// The variables for the parameters of `check`.
    pub(crate) fn inputs(&self, formulas: &mut Formulas) -> Vec<TermId> {
        self.check.parameters().map(|(name, _)| formulas.unknown(name, 0, Sort::String)).collect()
    }

    /// Calls `check`. Gives the obstacle at which the whole run was given up, if there is one.
    pub(crate) fn enter(
        &self,
        run: &mut Run<'_>,
        inputs: &[Value],
    ) -> Result<Option<Rc<Obstacle>>, Stop> {
        let goal = run.exploration.goal;
        let result = match self.world.ending {
            Ending::Done => run.enter(&self.check, inputs),
            Ending::Blocked(ref obstacle) => return Ok(Some(obstacle.clone())),
            Ending::Failed(span) if matches!(goal, Goal::Failure | Goal::Reach) => {
                run.meet_goal_at(span)
            }
            Ending::Threw(span) if goal == Goal::Throw => run.meet_goal_at(span),
            _ => Ok(()),
        };
        match result {
            Ok(()) | Err(Exit::Ended) => Ok(None),
            Err(Exit::Blocked(obstacle) | Exit::Abandoned(obstacle)) => Ok(Some(obstacle)),
            Err(Exit::Stopped(stop)) => Err(stop),
            Err(Exit::Split(_)) => unreachable!("each decision is taken within `cases`"),
        }
    }
}
