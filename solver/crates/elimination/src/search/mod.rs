//! The depth-first search for a model: the paper's `findModel` (`alg:dfs`).
//!
//! The search takes a constraint on the last assigned variable that still has one, and puts one case of its
//! pre-image in force. That is a *split*. If some variable is then left without a word, the search takes the
//! case back and tries the next. When only inputs are constrained, their words give a model.
//!
//! The paper's function is recursive. Ours keeps the calls on a stack, so that it can be paused.
//!
//! | `findModel` | Here |
//! |---|---|
//! | The calls under way | [`Progress::splits`] |
//! | *active* and *passive* | [`Progress::constraints`]. One is passive once a split has taken its pre-image. |
//! | Choose a constraint, and compute its pre-image | [`Task::Descend`] |
//! | For each case | [`Task::NextCase`] |
//! | Is it inconsistent? | [`Task::Check`] |
//! | *cset* | [`Split::conflict`] |
//! | A call returns `Conflict(s)` | [`Task::Retreat`] |
//!
//! # Why it ends
//!
//! A pre-image has finitely many cases, and they constrain only variables that come before the assigned one.
//! So each variable gets finitely many constraints, and the search tree is finite.
//!
//! # Why a conflict is right
//!
//! A [`Conflict`] claims that no run of the assignments meets all of its constraints. It is made in one of
//! two ways, besides those in `counts` and `nogoods`.
//!
//! 1. Some constraints on one variable share no word. Then the claim is plain.
//! 2. Every case of the pre-image of `z in L` has failed. The new conflict has `z in L`, and from each
//!    case's conflict the constraints that are older than the case. Suppose a run met all of these. As z is
//!    in L, its arguments are in some case. So the run meets that case's whole conflict, which cannot be.
//!
//! Take `z := x + y` with `z in /ab/` and `y in /c/`. The three cases want y to be `ab`, `b` or empty, and
//! each conflicts with `y in /c/`. Without the cases' own constraints, `z in /ab/` and `y in /c/` are left.
//!
//! Once no split is open, a conflict has only the path's own constraints, and the path is infeasible.

mod conflict;
mod constraints;
mod counts;
mod images;
mod model;
mod nogoods;
mod split;
mod tell;

use alloc::vec::Vec;

use automata::{Automaton, Counter};
use base::{Id, IdVec, Set, Stop};
use terms::Switches;

use self::conflict::{Conflict, ConstraintId, Ground, Grounds};
use self::constraints::{Constraint, Origin, Restriction};
use self::images::Images;
use self::nogoods::Nogoods;
use self::split::Split;
use crate::{Event, Listener, Occasion, Outcome, Path, Store, VarId};

/// How far a search has got. It outlives a turn, so that a search that is paused can go on.
pub struct Progress {
    occasion: Occasion,
    task: Task,
    /// Every constraint in force, oldest first.
    constraints: IdVec<ConstraintId, Constraint>,
    /// For each variable, its constraints, oldest first.
    on: IdVec<VarId, Vec<ConstraintId>>,
    /// The splits that are open, oldest first.
    splits: Vec<Split>,
    grounds: Grounds,
    nogoods: Nogoods,
    /// For each counter after the path's own, the counter that it is a share of.
    shares: Vec<Counter>,
    /// The forward images that are still to be taken, before the first pre-image.
    images: Option<Images>,
}

/// What the search does next. A task changes nothing that matters until it can no longer run out of
/// work, so one that does run out is simply done again.
enum Task {
    /// Put the path's own constraints in force.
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
            nogoods: Nogoods::default(),
            shares: Vec::new(),
            images: matches!(occasion, Occasion::Images | Occasion::Narrow(_))
                .then(Images::default),
        }
    }
}

/// One turn of a search.
pub struct Search<'a> {
    pub path: &'a Path,
    pub progress: &'a mut Progress,
    pub store: &'a mut Store,
    /// Which optimisations are on.
    pub switches: &'a Switches,
    pub listener: Option<&'a mut dyn Listener>,
}

impl Search<'_> {
    /// Decides the path. After `Stop::Work`, another call goes on from where this one was. After an
    /// outcome, the progress is used up.
    pub fn run(mut self) -> Result<Outcome, Stop> {
        loop {
            if let Some(outcome) = self.advance()? {
                return Ok(outcome);
            }
        }
    }

    /// As [`Self::run`], but pauses before it takes a pre-image of an automaton with more states than these. It then
    /// gives `None`.
    pub fn run_below(mut self, states: usize) -> Result<Option<Outcome>, Stop> {
        while self.next_size() <= states {
            if let Some(outcome) = self.advance()? {
                return Ok(Some(outcome));
            }
        }
        Ok(None)
    }

    /// The states of the constraint whose pre-image is next, if that is the next task and it is a pre-image itself.
    fn next_size(&self) -> usize {
        let is_next =
            matches!(self.progress.task, Task::Descend) && !self.progress.splits.is_empty();
        let next = is_next
            .then(|| self.next_active())
            .flatten()
            .map(|(variable, position)| self.progress.on[variable][position]);
        let derived = next.filter(|&id| self.constraint(id).origin == Origin::Derived);
        derived.and_then(|id| self.language(id).as_built()).map_or(0, Automaton::state_count)
    }

    /// Does one task. Gives the outcome, if that ends the search.
    #[inline(never)] // See "Long loops" in docs/contributing.md.
    fn advance(&mut self) -> Result<Option<Outcome>, Stop> {
        self.progress.task = match &mut self.progress.task {
            Task::Load => self.load()?,
            &mut Task::Check(first) => match self.check_from(first)? {
                Some(conflict) => Task::Retreat(conflict),
                None => Task::Descend,
            },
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
                let conflict = core::mem::take(conflict);
                if self.progress.splits.is_empty() {
                    let ground = self.ground_of(&conflict.constraints, conflict.ground);
                    return Ok(Some(Outcome::Conflict(self.progress.grounds.premises(ground))));
                }
                self.retreat(conflict)
            }
        };
        Ok(None)
    }

    /// Puts the path's constraints in force.
    ///
    /// An assignment must succeed even if nothing tests its result: if the transducer T reads only
    /// digits, `y := T(x)` alone rules out that x is `a`. So the result of a partial function gets the
    /// constraint "any word", whose pre-image is the function's domain.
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
                self.push(restriction, Origin::Given(Ground::default()), shown);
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

    /// Takes back the newest case, which has led to this conflict.
    ///
    /// If the conflict has no constraint of that case, it was there before the split, and every other
    /// case would meet it too. Then the whole split is taken back, which is *back-jumping*. Otherwise
    /// the split keeps the conflict's older constraints, and goes on to its next case.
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
