//! The paper's backward elimination on one straight-line path (`alg:dfs`).
//!
//! The search takes a constraint on the last assigned variable that still has one, and replaces it
//! by a case of its pre-image. When only inputs are constrained, their words give a model. When a
//! case fails, its conflict set says which earlier splits are worth going back to. A pre-image has
//! finitely many cases and constrains only earlier variables, so the search always ends.
//!
//! # Example
//!
//! ```text
//! z := x + y;  assert z in /ab/;  assert y in /b+/
//! ```
//!
//! The automaton for `ab` is `q0 -a→ q1 -b→ q2`. Its run on `x + y` is in some state when x ends,
//! which makes three cases.
//!
//! 1. In q0, x is empty and y is `ab`. That conflicts with `y in /b+/`, so we take the next case.
//! 2. In q1, x is `a` and y is `b`. Only inputs are constrained now, and these words are a model.
//!
//! # The paper's names
//!
//! The paper keeps two sets of constraints. Here both are in [`Progress::constraints`]: one is
//! *passive* once a split on the stack has taken its pre-image, and *active* until then. The paper's
//! *cset* is [`Split::conflict`], and its recursion is the stack [`Progress::splits`].

#![no_std]

extern crate alloc;
#[cfg(test)]
extern crate std;

mod conflict;
mod constraints;
mod counts;
mod event;
mod flow;
mod images;
mod model;
mod parikh;
mod path;
mod split;
mod store;
#[cfg(test)]
mod tests;

use alloc::vec::Vec;

use automata::{Automaton, Counter};
use base::{Id, IdVec, Map, Set, Stop};
use terms::Switches;

use self::conflict::{Conflict, ConstraintId, Grounds};
use self::constraints::{Constraint, Nogood, Origin, Restriction};
pub use self::event::{
    Arithmetic, Evaluation, Event, FactId, Listener, NewFact, Occasion, Prominence,
};
use self::images::Images;
pub use self::path::{Assigned, Given, Outcome, Path, Premise, Requirement, Solution, VarId};
use self::split::Split;
pub use self::store::{LanguageId, Store};

/// How far a search has got. It outlives a turn, so that a search that is paused can go on.
pub struct Progress {
    occasion: Occasion,
    task: Task,
    /// Every constraint in force, oldest first.
    constraints: IdVec<ConstraintId, Constraint>,
    /// For each variable, its constraints, oldest first.
    on: IdVec<VarId, Vec<ConstraintId>>,
    splits: Vec<Split>,
    grounds: Grounds,
    /// Each is filed under its newest constraint.
    nogoods: Map<Restriction, Vec<Nogood>>,
    /// For each counter after the path's own, the counter that it is a share of.
    shares: Vec<Counter>,
    /// The forward images that are still to be taken, before the first pre-image.
    images: Option<Images>,
}

/// What the search does next. A task changes nothing that matters until it can no longer run out of
/// work, so one that does run out is simply done again.
enum Task {
    Load,
    /// Check the constraints from this one on.
    Check(ConstraintId),
    /// Take the next pre-image, or finish if none is left.
    Descend,
    /// Try the newest split's next case.
    NextCase,
    /// Take back the newest case, which has led to this conflict.
    Retreat(Conflict),
}

impl Progress {
    /// A search that has not begun. With [`Occasion::Images`] it first runs the constraints forwards.
    pub fn new(path: &Path, occasion: Occasion) -> Self {
        Self {
            occasion,
            task: Task::Load,
            constraints: IdVec::new(),
            on: IdVec::filled(Vec::new(), path.assignments.len()),
            splits: Vec::new(),
            grounds: Grounds::default(),
            nogoods: Map::default(),
            shares: Vec::new(),
            images: (occasion == Occasion::Images).then(Images::default),
        }
    }
}

/// One turn of a search.
pub struct Search<'a> {
    pub path: &'a Path,
    pub progress: &'a mut Progress,
    pub store: &'a mut Store,
    pub switches: &'a Switches,
    pub listener: Option<&'a mut dyn Listener>,
}

impl Search<'_> {
    /// Decides the path. After `Stop::Work`, another call goes on from where this one was.
    pub fn run(mut self) -> Result<Outcome, Stop> {
        loop {
            if let Some(outcome) = self.advance()? {
                return Ok(outcome);
            }
        }
    }

    /// Does one task. Gives the outcome, if that ends the search.
    #[inline(never)] // See "Long loops" in docs/contributing.md.
    fn advance(&mut self) -> Result<Option<Outcome>, Stop> {
        self.progress.task = match &self.progress.task {
            Task::Load => self.load()?,
            &Task::Check(first) => self.check_from(first)?.map_or(Task::Descend, Task::Retreat),
            Task::Descend if self.progress.images.is_some() => self.next_image()?,
            Task::Descend => match self.next_active() {
                Some((variable, position)) => self.open_split(variable, position)?,
                None => match self.check_counts()? {
                    Ok(counts) => return Ok(Some(Outcome::Model(self.model(counts)?))),
                    Err(conflict) => Task::Retreat(conflict),
                },
            },
            Task::NextCase => self.next_case()?,
            Task::Retreat(conflict) => {
                self.store.budget.spend(1 + conflict.constraints.len() / 4)?;
                let conflict = conflict.clone();
                if self.progress.splits.is_empty() {
                    let ground = self.ground_of(&conflict.constraints, conflict.ground);
                    return Ok(Some(Outcome::Conflict(self.progress.grounds.premises(ground))));
                }
                self.retreat(conflict)
            }
        };
        Ok(None)
    }

    /// Puts the path's constraints in force. An assignment that nothing tests must still succeed,
    /// so the result of a partial function is held to every word.
    fn load(&mut self) -> Result<Task, Stop> {
        let first = ConstraintId::new(0);
        self.store.budget.spend(self.path.assignments.len() + self.path.constraints.len())?;
        self.truncate(first);
        let mut seen = Set::default();
        for (index, given) in self.path.constraints.iter().enumerate() {
            let restriction = Restriction { variable: given.variable, language: given.language };
            // An automaton that is given twice counts twice.
            if seen.insert(restriction) || self.store.language(given.language).is_counted() {
                let origin = Origin::Given(self.progress.grounds.premise(given.premise));
                let shown = self.show(restriction, Some(index));
                self.push(restriction, origin, shown);
            }
        }
        for (variable, assigned) in self.path.assignments.entries() {
            let is_partial = assigned.as_ref().is_some_and(|it| !it.function.traits.is_total);
            if is_partial && self.progress.on[variable].is_empty() {
                let language = self.store.intern(Automaton::universal())?;
                let restriction = Restriction { variable, language };
                let shown = self.show(restriction, None);
                self.push(restriction, Origin::Given(Default::default()), shown);
            }
        }
        self.tell(|search| Event::Path {
            occasion: search.progress.occasion,
            given: search.progress.constraints.iter().map(|constraint| constraint.shown).collect(),
        });
        Ok(Task::Check(first))
    }

    /// The next constraint to take the pre-image of: its variable, and its place among that
    /// variable's. A pre-image constrains only earlier variables, so none is ever passed over.
    fn next_active(&self) -> Option<(VarId, usize)> {
        let (last, mut from) = match self.progress.splits.last() {
            Some(split) => (split.variable.index(), split.first_active),
            None => (self.progress.on.len().checked_sub(1)?, 0),
        };
        for variable in (0..=last).rev().map(VarId::new) {
            let ids = &self.progress.on[variable];
            if self.path.assignments[variable].is_some()
                && let Some(position) = (from..ids.len()).find(|&at| !self.is_implied(ids[at]))
            {
                return Some((variable, position));
            }
            from = 0;
        }
        None
    }

    /// Takes back the newest case. If the conflict does not involve it, the other cases would fail
    /// alike, and the whole split is taken back: that is *back-jumping*.
    fn retreat(&mut self, mut conflict: Conflict) -> Task {
        let split = self.progress.splits.last_mut().expect("a case belongs to a split");
        let first_of_case = split.first_of_case;
        let older = conflict.constraints.partition_point(|&id| id < first_of_case);
        let involves_case = older < conflict.constraints.len();
        if !involves_case && (self.switches.back_jumping || split.is_single()) {
            let split = self.close_split();
            if !split.is_single() {
                self.store.stats.back_jumps += 1;
                self.tell(|search| Event::BackJump {
                    split: split.step,
                    tried: split.tried,
                    conflict: search.shown(&conflict.constraints),
                });
            }
            return Task::Retreat(conflict);
        }
        conflict.constraints.truncate(older);
        split.conflict.extend(conflict.constraints);
        split.conflict.ground = self.progress.grounds.both(split.conflict.ground, conflict.ground);
        self.truncate(first_of_case);
        Task::NextCase
    }
}
