//! Answers a check, from the [search](super::agenda) and from [short inputs](super::look).
//!
//! The search's own counterexample is preferred to a short input, as it comes with steps that explain it.

use base::{Budget, Stop};
use terms::{Model, Outcome, Problem, Reason, Terms, Verdict};

use crate::Source;
use crate::explore::Goal;
use crate::look::{GLANCE, THOROUGH};

/// Decides the questions that a check comes to.
pub trait Solver {
    /// Whether the problem's statements can all hold.
    fn check(
        &mut self,
        terms: &mut Terms,
        problem: &Problem,
        budget: &Budget,
        steps: Steps,
    ) -> Outcome;

    /// Adds a sentence to the steps that were shown last, about where their question comes from.
    fn remark(&mut self, sentence: &str);

    /// Whether anyone wants to see steps.
    fn has_observer(&self) -> bool;
}

/// Whether an observer should see the steps of a question. Only those of the last one are shown.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Steps {
    Hidden,
    Shown,
}

/// The answer to a check, and where it comes from.
pub enum Answer {
    /// What the solver said of the question that it was asked last.
    Searched(Outcome),
    /// `sat` with an input that was simply tried, or `unknown`.
    WithoutSearch(Verdict),
}

impl Answer {
    pub fn verdict(self) -> Verdict {
        match self {
            Self::Searched(outcome) => outcome.verdict,
            Self::WithoutSearch(verdict) => verdict,
        }
    }
}

impl Source {
    /// `sat` with an input on which an `assert` fails, or `unsat` if there is none.
    pub fn solve(&self, solver: &mut dyn Solver, budget: &Budget) -> Answer {
        self.find(Goal::Failure, solver, budget)
    }

    /// `sat` with an input that meets the goal, or `unsat` if there is none.
    pub(crate) fn find(&self, goal: Goal, solver: &mut dyn Solver, budget: &Budget) -> Answer {
        let mut tried = self.look(goal, GLANCE, budget).unwrap_or_default();
        let searched = self.search(goal, &mut tried, solver, budget);
        let tried = match searched.as_ref().map(|it| &it.verdict) {
            Ok(Verdict::Sat(_)) => None,
            Ok(Verdict::Unsat(_)) => {
                debug_assert!(tried.is_none(), "a false proof: the check fails on {tried:?}");
                tried
            }
            Ok(Verdict::Unknown(reason)) | Err(reason) => {
                tried.or_else(|| self.last_look(goal, reason, budget))
            }
        };
        match (tried, searched) {
            (Some(model), _) => Answer::WithoutSearch(Verdict::Sat(model)),
            (None, Ok(outcome)) => Answer::Searched(outcome),
            (None, Err(reason)) => Answer::WithoutSearch(Verdict::Unknown(reason)),
        }
    }

    /// Tries more short inputs, where the search has no answer for this reason.
    fn last_look(&self, goal: Goal, reason: &Reason, budget: &Budget) -> Option<Model> {
        // It takes only a moment, which is worth spending past the time limit.
        let is_late = budget.spend(1) == Err(Stop::Time) || *reason == Reason::Limit(Stop::Time);
        let budget = if is_late { budget.grace() } else { budget.clone() };
        self.look(goal, THOROUGH, &budget).unwrap_or_default()
    }
}
