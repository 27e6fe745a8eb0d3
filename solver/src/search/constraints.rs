//! The constraints in force. Adding one checks it against the others on its variable.

use alloc::rc::Rc;
use alloc::vec::Vec;

use super::conflict::{Conflict, ConstraintId, Ground};
use super::{LanguageId, Search};
use crate::automata::{Automaton, Language};
use crate::budget::Stop;
use crate::trace::{Event, FactId, Statement};
use crate::word::Word;

/// The most work that one forward image may take, and the most states that it may have.
const IMAGE_WORK: u64 = 200_000;
const IMAGE_STATES: usize = 2000;
/// The work after which no more images are made.
const ALL_IMAGES_WORK: u64 = 1_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    /// The path has it.
    Given(Ground),
    /// It follows from the constraints on the variable's arguments, so it needs no pre-image.
    Implied(Ground),
    /// It is part of a pre-image.
    Derived,
    /// It is part of the pre-image of a constraint with counters. Even if it adds nothing to them
    /// itself, another case might have.
    Counted,
}

pub(super) struct Constraint {
    pub variable: u32,
    pub language: LanguageId,
    pub origin: Origin,
    /// A word that satisfies this constraint and the earlier ones on its variable.
    pub witness: Option<Rc<Word>>,
    pub shown: FactId,
}

/// Constraints that a finished part of the search has refuted.
pub(super) struct Nogood {
    pub constraints: Vec<(u32, LanguageId)>,
    pub ground: Ground,
}

impl Search<'_, '_> {
    pub(super) fn constraint(&self, id: ConstraintId) -> &Constraint {
        &self.constraints[id as usize]
    }

    pub(super) fn languages(&self, ids: &[ConstraintId]) -> Vec<LanguageId> {
        ids.iter().map(|&id| self.constraint(id).language).collect()
    }

    pub(super) fn is_counted(&self, id: ConstraintId) -> bool {
        self.store.language(self.constraint(id).language).is_counted()
    }

    pub(super) fn shown(&self, ids: &[ConstraintId]) -> Vec<FactId> {
        ids.iter().map(|&id| self.constraint(id).shown).collect()
    }

    pub(super) fn show(
        &mut self,
        variable: u32,
        id: LanguageId,
        given: Option<&Statement>,
    ) -> FactId {
        let recorder = self.recorder.as_mut().filter(|recorder| recorder.is_open());
        recorder.map_or(0, |r| r.fact(variable, self.store.language(id), given.cloned()))
    }

    /// Records an event, if steps are being kept, and gives its step.
    pub(super) fn tell(&mut self, event: impl FnOnce(&Self) -> Event) -> u32 {
        let is_open = self.recorder.as_ref().is_some_and(|recorder| recorder.is_open());
        let event = is_open.then(|| event(self));
        self.recorder.as_mut().zip(event).map_or(0, |(recorder, event)| recorder.record(event))
    }

    /// The constraint with this language on a variable, if it has one.
    fn find(&self, variable: u32, language: LanguageId) -> Option<ConstraintId> {
        let mut ids = self.of[variable as usize].iter().copied();
        // The next charge that is checked stops the search.
        _ = self.store.budget.spend(ids.len() / 16);
        ids.find(|&id| self.constraint(id).language == language)
    }

    /// Puts a constraint in force, unless it says nothing new. It is not checked yet.
    pub(super) fn push(
        &mut self,
        variable: u32,
        language: LanguageId,
        origin: Origin,
        shown: FactId,
    ) {
        let automaton = self.store.language(language).as_built();
        let is_trivial = automaton.is_some_and(Automaton::is_plainly_universal);
        let counts = origin == Origin::Counted || automaton.is_some_and(Automaton::is_counted);
        let is_given = matches!(origin, Origin::Given(_));
        if counts || is_given || !is_trivial && self.find(variable, language).is_none() {
            self.of[variable as usize].push(self.constraints.len() as ConstraintId);
            self.constraints.push(Constraint { variable, language, origin, witness: None, shown });
        }
    }

    pub(super) fn truncate(&mut self, base: ConstraintId) {
        for constraint in self.constraints.drain(base as usize..) {
            self.of[constraint.variable as usize].pop();
        }
    }

    /// Checks the constraints from `base` on. Those that a variable gains are checked together.
    pub(super) fn check_from(&mut self, base: ConstraintId) -> Result<Option<Conflict>, Stop> {
        let added = base..self.constraints.len() as ConstraintId;
        let remembered = added.clone().find_map(|id| self.recall(id));
        let (is_remembered, mut conflict) = (remembered.is_some(), remembered);
        for id in added {
            if conflict.is_none()
                && self.of[self.constraint(id).variable as usize].last() == Some(&id)
            {
                conflict = self.check_variable(id, base)?;
            }
        }
        if let Some(conflict) = &conflict {
            self.store.stats.conflicts += 1;
            self.tell(|search| Event::Conflict {
                facts: search.shown(&conflict.constraints),
                is_remembered,
            });
        }
        Ok(conflict)
    }

    fn check_variable(
        &mut self,
        last: ConstraintId,
        base: ConstraintId,
    ) -> Result<Option<Conflict>, Stop> {
        let ids = &self.of[self.constraint(last).variable as usize];
        let (old, new) = ids.split_at(ids.partition_point(|&id| id < base));
        let mut witness = old.last().and_then(|&id| self.constraint(id).witness.clone());
        for &id in new {
            let (language, budget) =
                (self.store.language(self.constraint(id).language), &self.store.budget);
            if let Some(word) = &witness
                && !language.accepts(word, budget)?
            {
                witness = None;
            }
        }
        if witness.is_none() {
            let languages = self.languages(ids);
            witness = self.store.common_word(&languages)?;
            if witness.is_none() {
                let core = self.store.conflict(&languages)?;
                let constraints = core.into_iter().map(|index| ids[index]).collect();
                return Ok(Some(Conflict { constraints, ground: Ground::default() }));
            }
        }
        self.constraints[last as usize].witness = witness;
        Ok(None)
    }

    fn recall(&self, id: ConstraintId) -> Option<Conflict> {
        let constraint = self.constraint(id);
        let nogoods = self.nogoods.get(&(constraint.variable, constraint.language))?;
        nogoods.iter().find_map(|nogood| {
            let found = nogood
                .constraints
                .iter()
                .map(|&(variable, language)| self.find(variable, language));
            let mut conflict = Conflict { constraints: Vec::new(), ground: nogood.ground };
            conflict.extend(found.collect::<Option<Vec<_>>>()?);
            Some(conflict)
        })
    }

    /// Keeps a conflict set, to be met again when its newest constraint is.
    pub(super) fn remember(&mut self, conflict: &Conflict) -> Result<(), Stop> {
        let constraints = conflict.constraints.iter().map(|&id| self.constraint(id));
        if constraints.clone().any(|constraint| constraint.origin == Origin::Counted) {
            return Ok(());
        }
        let constraints: Vec<_> = constraints.map(|c| (c.variable, c.language)).collect();
        self.store.budget.hold(64 + 8 * constraints.len())?;
        if let Some(&key) = constraints.last() {
            self.nogoods
                .entry(key)
                .or_default()
                .push(Nogood { constraints, ground: conflict.ground });
        }
        Ok(())
    }

    /// The premises behind some constraints that no split gave.
    pub(super) fn ground_of(&mut self, ids: &[ConstraintId], mut ground: Ground) -> Ground {
        for &id in ids {
            if let Origin::Given(more) | Origin::Implied(more) = self.constraint(id).origin {
                ground = self.grounds.both(ground, more);
            }
        }
        ground
    }

    pub(super) fn uncounted(&self, variable: u32) -> Vec<ConstraintId> {
        self.of[variable as usize].iter().copied().filter(|&id| !self.is_counted(id)).collect()
    }

    pub(super) fn known(&self, ids: &[ConstraintId]) -> Vec<Language> {
        ids.iter().map(|&id| self.store.language(self.constraint(id).language).clone()).collect()
    }

    /// Gives each assigned variable the image of what is known of its arguments, where that is
    /// small, so that a pre-image which no arguments can meet fails at once.
    pub(super) fn propagate_forwards(&mut self) -> Result<Option<Conflict>, Stop> {
        let budget = self.store.budget.clone();
        let end = budget.spent() + ALL_IMAGES_WORK;
        for (variable, definition) in (0..).zip(&self.path.definitions) {
            let Some(definition) = definition.as_ref().filter(|_| budget.spent() < end) else {
                continue;
            };
            let ids: Vec<_> = definition.arguments.iter().map(|&a| self.uncounted(a)).collect();
            let image = budget.attempt(IMAGE_WORK, || {
                let product = |ids: &Vec<_>| self.store.product(&self.languages(ids));
                let arguments = ids.iter().map(product).collect::<Result<Vec<_>, _>>()?;
                self.store.image(&definition.function, &arguments)
            })?;
            let Some(image) = image.flatten() else { continue };
            if self.store.automaton(image)?.state_count() > IMAGE_STATES {
                continue;
            }
            let premise = self.grounds.premise(definition.premise);
            let (ground, base) = (self.ground_of(&ids.concat(), premise), self.constraints.len());
            let shown = self.show(variable, image, None);
            self.push(variable, image, Origin::Implied(ground), shown);
            if self.constraints.len() > base {
                self.tell(|_| Event::Image(shown));
            }
            if let Some(conflict) = self.check_from(base as ConstraintId)? {
                return Ok(Some(conflict));
            }
        }
        Ok(None)
    }
}
