//! The constraints in force, and the test that each variable still has a word.
//!
//! This is the paper's "is inconsistent". It looks at each variable alone, and ignores the assignments: with
//! `y in /a+/` in force, a case that adds `y in /b*/` fails here. Each variable keeps a word that meets its
//! constraints, so a product of automata is explored only when a new constraint rejects that word.

use alloc::rc::Rc;
use alloc::vec::Vec;

use automata::{Automaton, Language};
use base::{Id, Stop, Word};

use super::Search;
use super::conflict::{Conflict, ConstraintId, Ground};
use crate::crowd::CROWD;
use crate::store::LanguageIds;
use crate::{Event, FactId, LanguageId, VarId};

/// Says that a variable's word is in a language.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Restriction {
    pub variable: VarId,
    pub language: LanguageId,
}

/// A restriction that is in force.
pub(super) struct Constraint {
    pub restriction: Restriction,
    pub origin: Origin,
    /// A word that satisfies this constraint and the earlier ones on its variable.
    pub witness: Option<Rc<Word>>,
    /// The listener's name for it.
    pub shown: FactId,
}

/// Why a constraint is in force.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    /// The path has it.
    Given(Ground),
    /// It follows from the constraints on the variable's arguments, so it needs no pre-image.
    Implied(Ground),
    /// It is part of a pre-image.
    Derived,
    /// It is part of the pre-image of a constraint with counters. It may have no counter itself, but
    /// another case of that pre-image might have had one, so it shares the blame for wrong totals.
    Counted,
}

impl Search<'_> {
    pub(super) fn constraint(&self, id: ConstraintId) -> &Constraint {
        &self.progress.constraints[id]
    }

    pub(super) fn language(&self, id: ConstraintId) -> &Language {
        self.store.language(self.constraint(id).restriction.language)
    }

    pub(super) fn languages(&self, ids: &[ConstraintId]) -> LanguageIds {
        ids.iter().map(|&id| self.constraint(id).restriction.language).collect()
    }

    pub(super) fn is_implied(&self, id: ConstraintId) -> bool {
        matches!(self.constraint(id).origin, Origin::Implied(_))
    }

    /// A variable's constraints that have no counters.
    pub(super) fn uncounted(&self, variable: VarId) -> Vec<ConstraintId> {
        let ids = self.progress.on[variable].iter().copied();
        ids.filter(|&id| !self.language(id).is_counted()).collect()
    }

    /// The constraint in force that says just this, if there is one.
    pub(super) fn find(&self, restriction: Restriction) -> Option<ConstraintId> {
        let ids = &self.progress.on[restriction.variable];
        // If this is too much, the next charge that is looked at stops the search.
        _ = self.store.budget.spend(ids.len() / 16);
        ids.iter().copied().find(|&id| self.constraint(id).restriction == restriction)
    }

    /// Puts a constraint in force, unless it says nothing new. It is not checked yet.
    pub(super) fn push(&mut self, restriction: Restriction, origin: Origin, shown: FactId) {
        let automaton = self.store.language(restriction.language).as_built();
        let is_trivial = automaton.is_some_and(Automaton::is_plainly_universal);
        let is_new = || !is_trivial && self.find(restriction).is_none();
        // A second copy of an automaton with counters is no repetition, as it adds to them again.
        let counts = origin == Origin::Counted || automaton.is_some_and(Automaton::is_counted);
        let is_given = matches!(origin, Origin::Given(_));
        if counts || is_given || is_new() {
            let constraint = Constraint { restriction, origin, witness: None, shown };
            let id = self.progress.constraints.push(constraint);
            self.progress.on[restriction.variable].push(id);
        }
    }

    /// Takes back the constraints from `first` on.
    pub(super) fn truncate(&mut self, first: ConstraintId) {
        while self.progress.constraints.next_id() > first
            && let Some(constraint) = self.progress.constraints.pop()
        {
            self.progress.on[constraint.restriction.variable].pop();
        }
    }

    /// Checks the constraints from `first` on. Those that a variable gains are checked together.
    pub(super) fn check_from(&mut self, first: ConstraintId) -> Result<Option<Conflict>, Stop> {
        let added = (first.index()..self.progress.constraints.len()).map(ConstraintId::new);
        let mut conflict = added.clone().find_map(|id| self.recall(id));
        let is_remembered = conflict.is_some();
        for id in added {
            let variable = self.constraint(id).restriction.variable;
            let is_newest_of_variable = self.progress.on[variable].last() == Some(&id);
            if conflict.is_none() && is_newest_of_variable {
                conflict = self.check_variable(variable, first)?;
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

    /// Finds a word for a variable, or a few of its constraints that share none: the paper's
    /// "unsatisfiable core". The word that satisfied its older constraints often still does.
    fn check_variable(
        &mut self,
        variable: VarId,
        first_new: ConstraintId,
    ) -> Result<Option<Conflict>, Stop> {
        let ids = &self.progress.on[variable];
        let (old, new) = ids.split_at(ids.partition_point(|&id| id < first_new));
        let mut witness = old.last().and_then(|&id| self.constraint(id).witness.clone());
        for &id in new {
            if let Some(word) = &witness
                && !self.language(id).accepts(word, &self.store.budget)?
            {
                witness = None;
            }
        }
        if witness.is_none() {
            let languages = self.languages(ids);
            let shared = match self.switches.crowds && languages.len() >= CROWD {
                true => self.store.word_or_conflict_in_a_crowd(&languages)?,
                false => self.store.word_or_conflict(&languages)?,
            };
            match shared {
                Ok(word) => witness = Some(word),
                Err(core) => {
                    let constraints = core.into_iter().map(|index| ids[index]).collect();
                    return Ok(Some(Conflict { constraints, ground: Ground::default() }));
                }
            }
        }
        let newest = ids[ids.len() - 1];
        self.progress.constraints[newest].witness = witness;
        Ok(None)
    }

    /// Adds to `ground` the premises behind some constraints that no split gave.
    pub(super) fn ground_of(&mut self, ids: &[ConstraintId], mut ground: Ground) -> Ground {
        for &id in ids {
            if let Origin::Given(more) | Origin::Implied(more) = self.constraint(id).origin {
                ground = self.progress.grounds.both(ground, more);
            }
        }
        ground
    }
}
