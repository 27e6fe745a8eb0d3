//! Tells the [listener](crate::Listener) what the search does. Nothing here decides anything.

use alloc::rc::Rc;
use alloc::vec::Vec;

use base::{IdVec, Word};
use engine::Int;
use terms::functions::Counting;

use super::Search;
use super::conflict::ConstraintId;
use super::constraints::{Origin, Restriction};
use super::model::total_of;
use crate::{Assigned, Evaluation, Event, FactId, NewFact, VarId};

impl Search<'_> {
    /// The listener's names for some constraints.
    pub(super) fn shown(&self, ids: &[ConstraintId]) -> Vec<FactId> {
        ids.iter().map(|&id| self.constraint(id).shown).collect()
    }

    pub(super) fn is_recording(&self) -> bool {
        self.listener.as_ref().is_some_and(|listener| listener.is_open())
    }

    /// Has the listener name a constraint. `given` is its index, if it is one of the path's own.
    pub(super) fn show(&mut self, restriction: Restriction, given: Option<usize>) -> FactId {
        let Some(listener) = self.listener.as_mut().filter(|listener| listener.is_open()) else {
            return FactId::default();
        };
        let Restriction { variable, language } = restriction;
        let (language, shares) = (self.store.language(language), &self.progress.shares[..]);
        listener.on_fact(NewFact { variable, language, given, shares })
    }

    /// Tells of an event, and gives the listener's number for it. It is only made if anyone listens.
    pub(super) fn tell(&mut self, event: impl FnOnce(&Self) -> Event) -> u32 {
        let event = self.is_recording().then(|| event(self));
        self.listener.as_mut().zip(event).map_or(0, |(listener, event)| listener.on_event(event))
    }

    /// Tells of a variable's word in the model, even if the listener wants nothing else any more.
    pub(super) fn tell_value(
        &mut self,
        variable: VarId,
        words: &IdVec<VarId, Word>,
        totals: &[Int],
    ) {
        if self.listener.is_none() {
            return;
        }
        let is_input = self.path.assignments[variable].is_none();
        let mut ids = if self.is_recording() { self.uncounted(variable) } else { Vec::new() };
        ids.retain(|&id| is_input || matches!(self.constraint(id).origin, Origin::Given(_)));
        let (facts, value) = (self.shown(&ids), words[variable].clone());
        let event = match &self.path.assignments[variable] {
            None => Event::Witness { variable, value, facts },
            Some(Assigned { function, arguments, .. }) => {
                let arguments = arguments.iter().map(|&it| words[it].clone()).collect();
                let window_start = match function.traits.counting {
                    Counting::Window { start, .. } => total_of(start, totals),
                    _ => None,
                };
                Event::Evaluate(Rc::new(Evaluation {
                    variable,
                    arguments,
                    value,
                    window_start,
                    facts,
                }))
            }
        };
        if let Some(listener) = &mut self.listener {
            listener.on_event(event);
        }
    }
}
