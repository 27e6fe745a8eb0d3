//! Answers a check, from the [search](super::agenda) and from [short inputs](super::look).
//!
//! The search's own counterexample is preferred to a short input, as it comes with steps that explain it.

use alloc::format;

use super::Source;
use super::explore::{Doubt, Goal};
use super::look::{GLANCE, THOROUGH};
use crate::budget::{Budget, Stop};
use crate::options::Options;
use crate::outcome::{Model, Reason, Verdict};
use crate::syntax::{Fault, Position};
use crate::theory::Checked;
use crate::trace::{Observer, Wording};

impl Source {
    /// The answer, with its steps if there is an observer.
    pub fn solve(
        &self,
        options: &Options,
        budget: &Budget,
        observer: Option<&mut dyn Observer>,
    ) -> Checked {
        self.find(Goal::Failure, options, budget, observer)
    }

    /// `sat` with an input that meets the goal, or `unsat` if there is none.
    pub(super) fn find(
        &self,
        goal: Goal,
        options: &Options,
        budget: &Budget,
        mut observer: Option<&mut dyn Observer>,
    ) -> Checked {
        let mut tried = self.look(goal, GLANCE, budget).unwrap_or_default();
        let borrowed = observer.as_mut().map(|it| &mut **it as &mut dyn Observer);
        let searched = self.search(goal, &mut tried, options, budget, borrowed);
        let tried = match searched.as_ref().map(|it| &it.outcome.verdict) {
            Ok(Verdict::Sat(_)) => None,
            Ok(Verdict::Unsat(_)) => {
                debug_assert!(tried.is_none(), "a false proof: the check fails on {tried:?}");
                tried
            }
            Ok(Verdict::Unknown(reason)) | Err(reason) => {
                tried.or_else(|| self.last_look(goal, reason, budget))
            }
        };
        let verdict = match (tried, searched) {
            (Some(model), _) => Verdict::Sat(model),
            (None, Ok(checked)) => return checked,
            (None, Err(reason)) => Verdict::Unknown(reason),
        };
        Checked::without_search(verdict, Wording::JavaScript, options, observer)
    }

    /// Tries more short inputs, where the search has no answer for this reason.
    fn last_look(&self, goal: Goal, reason: &Reason, budget: &Budget) -> Option<Model> {
        // It takes only a moment, which is worth spending past the time limit.
        let is_late = *reason == Reason::Limit(Stop::Time);
        let budget = if is_late { budget.grace() } else { budget.clone() };
        self.look(goal, THOROUGH, &budget).unwrap_or_default()
    }

    pub(super) fn reason(&self, doubt: &Doubt) -> Reason {
        let line = Position::of(&self.text, doubt.span.start).line;
        Reason::Incomplete(format!("{} (line {line})", doubt.reason))
    }

    /// Why a fault in the midst of solving leaves the check unanswered.
    pub(super) fn excuse(&self, fault: Fault) -> Reason {
        match fault {
            Fault::Bad(error) => {
                self.reason(&Doubt { span: error.span, reason: error.message, is_bound: false })
            }
            Fault::Stopped(stop) => stop.into(),
            Fault::Consequent => Reason::Incomplete("the program has an error".into()),
        }
    }
}
