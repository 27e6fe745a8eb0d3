//! The constraints in force. Adding one checks it against the others on its variable.

use alloc::rc::Rc;
use alloc::vec::Vec;

use automata::{Automaton, Language};
use base::{Id, Stop, Word};
use smallvec::SmallVec;

use crate::conflict::{Conflict, ConstraintId, Ground};
use crate::store::LanguageIds;
use crate::{Event, FactId, LanguageId, NewFact, Search, VarId};

/// Says that a variable's word is in a language.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Restriction {
    pub variable: VarId,
    pub language: LanguageId,
}

pub(crate) struct Constraint {
    pub restriction: Restriction,
    pub origin: Origin,
    /// A word that satisfies this constraint and the earlier ones on its variable.
    pub witness: Option<Rc<Word>>,
    pub shown: FactId,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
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

/// Restrictions that a finished part of the search has refuted.
pub(crate) struct Nogood {
    pub restrictions: Vec<Restriction>,
    pub ground: Ground,
}

impl Search<'_> {
    pub(crate) fn constraint(&self, id: ConstraintId) -> &Constraint {
        &self.progress.constraints[id]
    }

    pub(crate) fn language(&self, id: ConstraintId) -> &Language {
        self.store.language(self.constraint(id).restriction.language)
    }

    pub(crate) fn languages(&self, ids: &[ConstraintId]) -> LanguageIds {
        ids.iter().map(|&id| self.constraint(id).restriction.language).collect()
    }

    pub(crate) fn is_implied(&self, id: ConstraintId) -> bool {
        matches!(self.constraint(id).origin, Origin::Implied(_))
    }

    /// A variable's constraints that have no counters.
    pub(crate) fn uncounted(&self, variable: VarId) -> Vec<ConstraintId> {
        let ids = self.progress.on[variable].iter().copied();
        ids.filter(|&id| !self.language(id).is_counted()).collect()
    }

    /// The trace's names for some constraints.
    pub(crate) fn shown(&self, ids: &[ConstraintId]) -> Vec<FactId> {
        ids.iter().map(|&id| self.constraint(id).shown).collect()
    }

    pub(crate) fn is_recording(&self) -> bool {
        self.listener.as_ref().is_some_and(|listener| listener.is_open())
    }

    /// Has the trace name a constraint, if steps are being kept.
    pub(crate) fn show(&mut self, restriction: Restriction, given: Option<usize>) -> FactId {
        let Some(listener) = self.listener.as_mut().filter(|listener| listener.is_open()) else {
            return FactId::default();
        };
        let Restriction { variable, language } = restriction;
        let (language, shares) = (self.store.language(language), &self.progress.shares[..]);
        listener.on_fact(NewFact { variable, language, given, shares })
    }

    /// Records an event, if steps are being kept, and gives its step.
    pub(crate) fn tell(&mut self, event: impl FnOnce(&Self) -> Event) -> u32 {
        let event = self.is_recording().then(|| event(self));
        self.listener.as_mut().zip(event).map_or(0, |(listener, event)| listener.on_event(event))
    }

    fn find(&self, restriction: Restriction) -> Option<ConstraintId> {
        let ids = &self.progress.on[restriction.variable];
        // If this is too much, the next charge that is looked at stops the search.
        _ = self.store.budget.spend(ids.len() / 16);
        ids.iter().copied().find(|&id| self.constraint(id).restriction == restriction)
    }

    /// Puts a constraint in force, unless it says nothing new. It is not checked yet.
    pub(crate) fn push(&mut self, restriction: Restriction, origin: Origin, shown: FactId) {
        let automaton = self.store.language(restriction.language).as_built();
        let is_trivial = automaton.is_some_and(Automaton::is_plainly_universal);
        let counts = origin == Origin::Counted || automaton.is_some_and(Automaton::is_counted);
        let is_given = matches!(origin, Origin::Given(_));
        if counts || is_given || !is_trivial && self.find(restriction).is_none() {
            let constraint = Constraint { restriction, origin, witness: None, shown };
            let id = self.progress.constraints.push(constraint);
            self.progress.on[restriction.variable].push(id);
        }
    }

    /// Takes back the constraints from `first` on.
    pub(crate) fn truncate(&mut self, first: ConstraintId) {
        while self.progress.constraints.next_id() > first
            && let Some(constraint) = self.progress.constraints.pop()
        {
            self.progress.on[constraint.restriction.variable].pop();
        }
    }

    /// Checks the constraints from `first` on. Those that a variable gains are checked together.
    pub(crate) fn check_from(&mut self, first: ConstraintId) -> Result<Option<Conflict>, Stop> {
        let added = (first.index()..self.progress.constraints.len()).map(ConstraintId::new);
        let mut conflict = added.clone().find_map(|id| self.recall(id));
        let is_remembered = conflict.is_some();
        for id in added {
            let variable = self.constraint(id).restriction.variable;
            if conflict.is_none() && self.progress.on[variable].last() == Some(&id) {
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

    /// Finds a word for a variable. The one that satisfied its older constraints often still does.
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
            witness = self.store.common_word(&languages)?;
            if witness.is_none() {
                let core = self.store.conflict(&languages)?;
                let constraints = core.into_iter().map(|index| ids[index]).collect();
                return Ok(Some(Conflict { constraints, ground: Ground::default() }));
            }
        }
        let newest = ids[ids.len() - 1];
        self.progress.constraints[newest].witness = witness;
        Ok(None)
    }

    /// A nogood that this constraint completes.
    fn recall(&self, id: ConstraintId) -> Option<Conflict> {
        let nogoods = self.progress.nogoods.get(&self.constraint(id).restriction)?;
        nogoods.iter().find_map(|nogood| {
            let mut found = SmallVec::<[ConstraintId; 8]>::new();
            for &restriction in &nogood.restrictions {
                found.push(self.find(restriction)?);
            }
            let mut conflict = Conflict { ground: nogood.ground, ..Conflict::default() };
            conflict.extend(found);
            Some(conflict)
        })
    }

    /// Keeps a conflict set as a nogood. One that rests on totals of counters depends on more than
    /// its constraints, and is not kept.
    pub(crate) fn remember(&mut self, conflict: &Conflict) -> Result<(), Stop> {
        let constraints = conflict.constraints.iter().map(|&id| self.constraint(id));
        if constraints.clone().any(|constraint| constraint.origin == Origin::Counted) {
            return Ok(());
        }
        let restrictions: Vec<_> = constraints.map(|constraint| constraint.restriction).collect();
        self.store.budget.hold(64 + 8 * restrictions.len())?;
        if let Some(&newest) = restrictions.last() {
            let nogood = Nogood { restrictions, ground: conflict.ground };
            self.progress.nogoods.entry(newest).or_default().push(nogood);
        }
        Ok(())
    }

    /// Adds to `ground` the premises behind some constraints that no split gave.
    pub(crate) fn ground_of(&mut self, ids: &[ConstraintId], mut ground: Ground) -> Ground {
        for &id in ids {
            if let Origin::Given(more) | Origin::Implied(more) = self.constraint(id).origin {
                ground = self.progress.grounds.both(ground, more);
            }
        }
        ground
    }
}
