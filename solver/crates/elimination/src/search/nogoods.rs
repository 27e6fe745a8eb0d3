//! Remembers conflict sets, so that no part of the search is done twice. The paper does not.
//!
//! A conflict says that no run of the assignments meets all of its constraints. That depends on what they
//! say, and not on the cases that brought them in. So once `y in A` and `z in B` have been refuted, any
//! later branch that has both is refuted at once. Such a set is called a *nogood*.

use alloc::vec::Vec;

use base::{Map, Stop};
use smallvec::SmallVec;

use super::Search;
use super::conflict::{Conflict, ConstraintId, Ground};
use super::constraints::{Origin, Restriction};

/// Each nogood is filed under its newest restriction.
pub(super) type Nogoods = Map<Restriction, Vec<Nogood>>;

/// Restrictions that a finished part of the search has refuted.
pub(super) struct Nogood {
    restrictions: Vec<Restriction>,
    ground: Ground,
}

impl Search<'_> {
    /// A nogood that this constraint completes.
    pub(super) fn recall(&self, id: ConstraintId) -> Option<Conflict> {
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

    /// Keeps a conflict set as a nogood, unless it rests on the totals of counters. A total is a sum over
    /// all the constraints in force, so it may come out otherwise where there is one more.
    pub(super) fn remember(&mut self, conflict: &Conflict) -> Result<(), Stop> {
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
}
