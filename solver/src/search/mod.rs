//! The paper's backward elimination on one straight-line path (`alg:dfs`).
//!
//! The search takes a constraint on the last assigned variable that still has one, and replaces it
//! by a case of its pre-image. When only inputs are constrained, their words give a model. When a
//! case fails, its conflict set says which earlier splits are worth going back to.

mod conflict;
mod constraints;
mod counts;
mod model;
mod parikh;
mod path;
mod split;
mod store;
mod tally;
#[cfg(test)]
mod tests;

use alloc::vec;
use alloc::vec::Vec;

use self::conflict::{Conflict, ConstraintId, Grounds};
use self::constraints::{Constraint, Nogood, Origin};
pub(crate) use self::parikh::require_length;
pub(crate) use self::path::Solution;
pub(crate) use self::path::{Comparison, Definition, Finding, Function, Given, Path, Premise};
use self::split::Split;
pub(crate) use self::store::{LanguageId, Store};
use crate::automata::{Automaton, Counter};
use crate::budget::Stop;
use crate::collections::{Map, Set};
use crate::options::Options;
use crate::trace::{Event, FactId, Recorder};

pub(crate) struct Search<'a, 'r> {
    path: &'a Path,
    store: &'a mut Store,
    options: &'a Options,
    recorder: Option<&'a mut Recorder<'r>>,
    /// Every constraint in force, whether it is active or has had its pre-image taken.
    constraints: Vec<Constraint>,
    /// For each variable, its constraints.
    of: Vec<Vec<ConstraintId>>,
    splits: Vec<Split>,
    grounds: Grounds,
    nogoods: Map<(u32, LanguageId), Vec<Nogood>>,
    /// For each counter after the path's own, the counter that it is a share of.
    shares: Vec<Counter>,
}

impl<'a, 'r> Search<'a, 'r> {
    pub fn new(
        path: &'a Path,
        store: &'a mut Store,
        options: &'a Options,
        recorder: Option<&'a mut Recorder<'r>>,
    ) -> Self {
        let (constraints, splits, grounds, nogoods, shares) = Default::default();
        let of = vec![Vec::new(); path.definitions.len()];
        Self { path, store, options, recorder, constraints, of, splits, grounds, nogoods, shares }
    }

    /// Decides the path. `opening` makes the first step from the constraints that it starts with.
    pub fn run(
        mut self,
        with_images: bool,
        opening: impl FnOnce(Vec<FactId>) -> Event,
    ) -> Result<Finding, Stop> {
        self.load(opening)?;
        let mut conflict = self.check_from(0)?;
        if with_images && conflict.is_none() {
            conflict = self.propagate_forwards()?;
        }
        loop {
            conflict = match conflict {
                Some(conflict) if self.splits.is_empty() => {
                    let ground = self.ground_of(&conflict.constraints, conflict.ground);
                    return Ok(Finding::Conflict(self.grounds.premises(ground)));
                }
                Some(conflict) => self.retreat(conflict)?,
                None => match self.next_active() {
                    Some((variable, position)) => {
                        self.open_split(variable, position)?;
                        self.next_case()?
                    }
                    None => match self.check_counts()? {
                        Ok(counts) => return self.model(counts).map(Finding::Model),
                        Err(conflict) => Some(conflict),
                    },
                },
            };
        }
    }

    /// Puts the path's constraints in force. An assignment that nothing tests must still succeed,
    /// so the result of a partial function is held to every word.
    fn load(&mut self, opening: impl FnOnce(Vec<FactId>) -> Event) -> Result<(), Stop> {
        self.store.budget.spend(self.path.definitions.len() + self.path.constraints.len())?;
        let mut seen = Set::default();
        for given in &self.path.constraints {
            if !seen.insert((given.variable, given.language))
                && !self.store.language(given.language).is_counted()
            {
                continue;
            }
            let origin = Origin::Given(self.grounds.premise(given.premise));
            let shown = self.show(given.variable, given.language, given.shown.as_ref());
            self.push(given.variable, given.language, origin, shown);
        }
        for (variable, definition) in (0..).zip(&self.path.definitions) {
            let is_partial = definition.as_ref().is_some_and(|d| !d.function.traits.is_total);
            if is_partial && self.of[variable as usize].is_empty() {
                let everything = self.store.intern(Automaton::universal())?;
                let shown = self.show(variable, everything, None);
                self.push(variable, everything, Origin::Given(Default::default()), shown);
            }
        }
        self.tell(|search| opening(search.constraints.iter().map(|c| c.shown).collect()));
        Ok(())
    }

    /// The next constraint to take the pre-image of: its variable, and its place among that
    /// variable's. A pre-image constrains only earlier variables, so none is ever passed over.
    fn next_active(&self) -> Option<(u32, usize)> {
        let (mut variable, mut from) = match self.splits.last() {
            Some(split) => (split.variable as usize, split.resume),
            None => (self.of.len().checked_sub(1)?, 0),
        };
        loop {
            let is_active = |&at: &usize| !self.is_implied(self.of[variable][at]);
            if self.path.definitions[variable].is_some()
                && let Some(position) = (from..self.of[variable].len()).find(is_active)
            {
                return Some((variable as u32, position));
            }
            (variable, from) = (variable.checked_sub(1)?, 0);
        }
    }

    fn is_implied(&self, id: ConstraintId) -> bool {
        matches!(self.constraint(id).origin, Origin::Implied(_))
    }

    /// Takes back the newest case, which has led to a conflict, and goes on to the next one. If the
    /// conflict does not involve the case, the others would fail alike, and are skipped.
    fn retreat(&mut self, mut conflict: Conflict) -> Result<Option<Conflict>, Stop> {
        self.store.budget.spend(1 + conflict.constraints.len() / 4)?;
        let split = self.splits.last_mut().expect("a case belongs to a split");
        let (base, older) =
            (split.base, conflict.constraints.partition_point(|&id| id < split.base));
        let is_involved = older < conflict.constraints.len();
        if !is_involved && (self.options.back_jumping || split.is_single) {
            let split = self.close_split();
            if !split.is_single {
                self.store.stats.back_jumps += 1;
                self.tell(|search| Event::BackJump {
                    split: split.step,
                    tried: split.tried,
                    conflict: search.shown(&conflict.constraints),
                });
            }
            return Ok(Some(conflict));
        }
        conflict.constraints.truncate(older);
        split.conflict.extend(conflict.constraints);
        split.conflict.ground = self.grounds.both(split.conflict.ground, conflict.ground);
        self.truncate(base);
        self.next_case()
    }
}
