//! What a method is given in one round of the main loop.
//!
//! It may read the [`Round`], and work with the [`Tools`]. Neither lets it change what the engine
//! knows: whatever it finds, it gives back as a [`Finding`].

mod candidate;
mod catalogue;

use alloc::rc::Rc;
use alloc::vec::Vec;

use base::{Budget, Stop};
use elimination::Store;
use terms::{Assignment, Switches, Terms};

pub(crate) use self::candidate::{Candidate, Uncounted};
pub(crate) use self::catalogue::{Catalogue, FunctionKey};
use crate::Listener;
use crate::conjunction::{Conjunction, Group, Proposal};
use crate::inference::{Conjunct, Lemma};
use crate::vocabulary::Vocabulary;

#[derive(Clone, Copy)]
pub struct Round<'a> {
    /// It is the same `Rc` for as long as the engine picks the same literals.
    pub conjunction: &'a Rc<Conjunction>,
    pub proposal: Proposal<'a>,
    pub vocabulary: &'a Vocabulary,
    pub terms: &'a Terms,
    pub goal: &'a Goal<'a>,
    pub switches: &'a Switches,
    pub budget: &'a Budget,
}

impl Round<'_> {
    /// The conjunction's word equations.
    pub(crate) fn groups(self) -> Result<Rc<[Group]>, Stop> {
        self.conjunction.groups(self.vocabulary, self.terms, self.budget)
    }
}

/// What a model has to satisfy.
pub struct Goal<'a> {
    /// The statements as they were read.
    pub statements: &'a [Conjunct],
    /// The variables that simplification has replaced by their definitions.
    pub defined: Assignment,
}

/// What all methods share. The caches only save work, and never change a result.
pub(crate) struct Tools<'a> {
    pub store: &'a mut Store,
    pub catalogue: &'a mut Catalogue,
    pub listener: Option<&'a mut dyn Listener>,
}

impl Tools<'_> {
    /// Whether steps are being kept, so that evidence is worth building.
    pub fn is_recording(&self) -> bool {
        self.listener.as_ref().is_some_and(|listener| listener.wants_evidence())
    }
}

/// What comes of a method's turn.
pub(crate) enum Finding {
    /// The conjunction has no model, for this reason.
    Refuted(Lemma),
    /// These rule out the engine's proposal, though perhaps not the conjunction.
    Lemmas(Vec<Lemma>),
    /// Values that satisfy what the method looked at. Evaluation will judge them.
    Candidate(Candidate),
    /// The same, given straight for the problem's variables.
    Assignment(Assignment),
    /// Its fuel ran out. Its next turn on the same conjunction goes on from there.
    Paused,
    /// It can do nothing with this conjunction.
    Stuck,
}
