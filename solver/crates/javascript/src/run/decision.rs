//! Branching on the inputs, and `assume` and `assert`.
//!
//! Each decision doubles the paths, so a branch first tries to do without one. It runs both arms as
//! *trials*, and if they only leave different strings, numbers or Booleans behind, it merges them:
//! after `if (c) s = "a"`, the variable holds the term `c ? "a" : s`.

use alloc::collections::BTreeMap;
use alloc::rc::Rc;
use alloc::vec::Vec;

use readers::Fault;
use terms::{Op, TermId};

use super::{Exit, Flow, Run};
use crate::explore::{Condition, Decision, Doubt, Fork, Goal, Path};
use crate::syntax::Expression;
use crate::value::{Cell, Content, Value};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Mode {
    Real,
    /// One arm of a branch is on trial. It may take no decision.
    Arm,
    /// A callback is being tried on made-up arguments. It may not `assert` either.
    Probe,
}

/// The state of the heap at some time.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark {
    cells: usize,
    writes: usize,
}

impl Mark {
    /// Whether the cell was made after this time.
    pub fn is_before(self, cell: Cell) -> bool {
        self.cells <= cell.0
    }
}

/// Some cells, each with a content.
pub(super) type Changes = BTreeMap<Cell, Content>;

impl Run<'_> {
    pub fn known(&self, condition: TermId) -> Option<bool> {
        self.knowledge.truth(condition, self.formulas)
    }

    fn require(&mut self, formula: TermId) {
        self.conditions.push(Condition { formula, span: self.formulas.place });
        self.knowledge.learn(formula, self.formulas);
    }

    /// Whether the condition holds on this path. Another run takes the other side.
    pub fn decide(&mut self, condition: TermId) -> Flow<bool> {
        if let Some(truth) = self.known(condition) {
            return Ok(truth);
        } else if self.mode != Mode::Real {
            return Err(Exit::Abandoned);
        }
        let (fork, decisions) =
            (Fork { condition, claims: self.claims }, &mut self.exploration.decisions);
        if self.taken == decisions.len() {
            decisions.push(Decision { fork, truth: true });
        } else if decisions[self.taken].fork != fork {
            // The exploration will see that not all decisions were repeated.
            return Err(Exit::Ended);
        }
        let truth = decisions[self.taken].truth;
        self.taken += 1;
        let formula = if truth { condition } else { self.formulas.not(condition) };
        self.require(formula);
        Ok(truth)
    }

    /// The branch that this path takes, if the term is a choice.
    pub fn settle(&mut self, mut term: TermId) -> Flow<TermId> {
        while let (Op::Ite, &[condition, then, otherwise]) =
            (self.formulas.terms.op(term), self.formulas.terms.args(term))
        {
            term = if self.decide(condition)? { then } else { otherwise };
        }
        Ok(term)
    }

    /// Gives up on a path that has gone round more often than this exploration follows.
    pub fn past_the_bound(&self, what: &str) -> Rc<Doubt> {
        let reason = alloc::format!("no counterexample was found, and no proof for {what}");
        Rc::new(Doubt { span: self.formulas.place, reason, is_bound: true })
    }

    pub fn assume(&mut self, condition: TermId) -> Flow<()> {
        match self.known(condition) {
            Some(true) => {}
            Some(false) => return Err(Exit::Ended),
            None if self.mode == Mode::Real => self.require(condition),
            None => return Err(Exit::Abandoned),
        }
        Ok(())
    }

    /// Notes the path on which the claim fails, and goes on with the inputs for which it holds. Later
    /// paths need not say that it does: an input that breaks it is a counterexample anyway.
    pub fn assert(&mut self, claim: TermId) -> Flow<()> {
        if self.mode == Mode::Probe {
            return Err(Exit::Abandoned);
        }
        self.exploration.has_assertion = true;
        self.claims += 1;
        let goal = self.exploration.goal;
        let claim = if goal == Goal::Reach { self.formulas.bool(false) } else { claim };
        let truth = self.known(claim);
        // Up to the decision that was turned round, an earlier run has noted everything.
        if matches!(goal, Goal::Failure | Goal::Reach) && self.taken >= self.exploration.repeated {
            let fails = self.formulas.not(claim);
            self.note_path(fails)?;
        }
        self.knowledge.learn(claim, self.formulas);
        if truth == Some(false) { Err(Exit::Ended) } else { Ok(()) }
    }

    /// Notes that the goal is met by the inputs that come this way and for which the formula holds.
    pub(super) fn note_path(&mut self, formula: TermId) -> Flow<()> {
        let formula = match self.known(formula) {
            Some(false) => return Ok(()),
            Some(true) => self.formulas.bool(true),
            None => formula,
        };
        self.step(self.conditions.len())?;
        let mut conditions = self.conditions.clone();
        conditions.push(Condition { formula, span: self.formulas.place });
        self.exploration.paths.push(Path { conditions, doubt: self.doubt.clone() });
        Ok(())
    }

    pub(super) fn mark(&self) -> Mark {
        Mark { cells: self.cells.len(), writes: self.trail.len() }
    }

    /// Each cell that has been written to, with what it held before.
    pub(super) fn writes_since(&self, mark: Mark) -> &[(Cell, Content)] {
        &self.trail[mark.writes..]
    }

    /// The cells from before the mark that are different now, with what they held then.
    pub(super) fn changed_since(&self, mark: Mark) -> Changes {
        let mut changes = Changes::new();
        self.formulas.owe(self.writes_since(mark).len() / 8);
        for (cell, old) in self.writes_since(mark).iter().filter(|it| !mark.is_before(it.0)) {
            changes.entry(*cell).or_insert_with(|| old.clone());
        }
        changes.retain(|cell, old| !old.is(&self.cells[cell.0]));
        changes
    }

    /// Runs `job` where `condition` holds, and undoes it. Gives its result and what it would have
    /// written, unless it did anything else.
    fn trial(
        &mut self,
        mode: Mode,
        condition: TermId,
        job: &mut dyn FnMut(&mut Self) -> Flow,
    ) -> Flow<Option<(Value, Changes)>> {
        self.step(1 + self.knowledge.len() / 8)?;
        let (mark, outer_mode, place) = (self.mark(), self.mode, self.formulas.place);
        let (knowledge, conditions) = (self.knowledge.clone(), self.conditions.len());
        self.mode = mode.max(outer_mode);
        self.require(condition);
        let result = job(self);
        let mut changes = self.changed_since(mark);
        for (cell, content) in &mut changes {
            core::mem::swap(content, &mut self.cells[cell.0]);
        }
        self.trail.truncate(mark.writes);
        self.conditions.truncate(conditions);
        (self.knowledge, self.mode, self.formulas.place) = (knowledge, outer_mode, place);
        match result {
            Ok(value) => Ok(Some((value, changes))),
            Err(stop @ Exit::Fault(Fault::Stopped(_))) => Err(stop),
            Err(_) => Ok(None),
        }
    }

    /// The string that `job` gives, if it has no other effect.
    pub fn probe(&mut self, job: &mut dyn FnMut(&mut Self) -> Flow) -> Flow<Option<TermId>> {
        let (always, cells, requests) = (self.formulas.bool(true), self.cells.len(), self.requests);
        // A later run takes the result from a table and makes no probe, so this one must learn nothing.
        let cuts = self.formulas.cuts();
        let result = self.trial(Mode::Probe, always, job)?;
        self.formulas.restore_cuts(cuts);
        self.cells.truncate(cells);
        self.frozen.retain(|cell| cell.0 < cells);
        self.requests = requests;
        Ok(result.filter(|(_, changes)| changes.is_empty()).and_then(|(value, _)| value.term()))
    }

    /// `condition ? then : otherwise`, if one value can stand for that.
    pub fn merged(&mut self, condition: TermId, then: &Value, otherwise: &Value) -> Option<Value> {
        match then.terms_with(otherwise) {
            Some((a, b)) => Some(then.with_term(self.formulas.choose(condition, a, b))),
            None => then.is(otherwise).then(|| then.clone()),
        }
    }

    /// Runs the arm that the condition picks.
    pub fn branch(&mut self, condition: TermId, arm: &dyn Fn(&mut Self, bool) -> Flow) -> Flow {
        if self.known(condition).is_none() {
            let paths = self.exploration.paths.len();
            if let Some(value) = self.merge_arms(condition, arm)? {
                return Ok(value);
            }
            self.exploration.paths.truncate(paths);
        }
        let truth = self.decide(condition)?;
        arm(self, truth)
    }

    /// Runs the first arm whose test holds, or else `otherwise`, as `if … else if …` and `?:` do.
    pub(super) fn first_arm<T>(
        &mut self,
        mut arms: &[(Expression, T)],
        otherwise: Option<&T>,
        take: fn(&mut Self, &T) -> Flow,
    ) -> Flow {
        while let Some(((test, then), rest)) = arms.split_first() {
            let condition = self.condition(test)?;
            if self.known(condition) != Some(false) {
                return self.branch(condition, &|run, truth| match truth {
                    true => take(run, then),
                    false => run.nested(|run| run.first_arm(rest, otherwise, take)),
                });
            }
            arms = rest;
        }
        otherwise.map_or(Ok(Value::Undefined), |otherwise| take(self, otherwise))
    }

    fn merge_arms(
        &mut self,
        condition: TermId,
        arm: &dyn Fn(&mut Self, bool) -> Flow,
    ) -> Flow<Option<Value>> {
        let opposite = self.formulas.not(condition);
        let Some(then) = self.trial(Mode::Arm, condition, &mut |run| arm(run, true))? else {
            return Ok(None);
        };
        let Some(otherwise) = self.trial(Mode::Arm, opposite, &mut |run| arm(run, false))? else {
            return Ok(None);
        };
        let mut writes = Changes::new();
        for &cell in then.1.keys().chain(otherwise.1.keys()) {
            let sides = [&then.1, &otherwise.1]
                .map(|it| it.get(&cell).cloned().unwrap_or_else(|| self.read(cell)));
            let [Content::Value(a), Content::Value(b)] = sides else { return Ok(None) };
            let Some(value) = self.merged(condition, &a, &b) else { return Ok(None) };
            writes.insert(cell, Content::Value(value));
        }
        let Some(value) = self.merged(condition, &then.0, &otherwise.0) else { return Ok(None) };
        for (cell, content) in writes {
            if let (Content::Value(Value::String(term)), Some(name)) =
                (&content, self.name_of(cell))
            {
                self.formulas.name(*term, &name);
            }
            self.write(cell, content)?;
        }
        Ok(Some(value))
    }

    /// The decisions so far. With [`Run::requests`] they fix the state of the run.
    pub fn decisions(&self) -> Vec<bool> {
        self.exploration.decisions[..self.taken].iter().map(|it| it.truth).collect()
    }
}
