//! Runs the constraints forwards before the search runs them backwards.
//!
//! After `y := x + "b"` with `x in /a*/`, y is in `a*b` whatever else is true. With that as one more
//! constraint, a case that needs y to end in `a` fails at once, and not after its own pre-image.
//!
//! An image holds every result of arguments that meet their constraints, so it loses no model. It rests on
//! those constraints and on the assignment, and a conflict that uses it is blamed on them. The paper has
//! no such step.

use alloc::vec::Vec;

use base::{Id, Stop};

use super::constraints::{Origin, Restriction};
use super::{Search, Task};
use crate::{Event, VarId};

/// The most work that one image may take, and the most states that it may have.
const IMAGE_WORK: u64 = 200_000;
const IMAGE_STATES: usize = 2000;
/// The work after which no more images are made.
const ALL_IMAGES_WORK: u64 = 1_000_000;

#[derive(Clone, Copy, Default)]
pub(super) struct Images {
    next: VarId,
    work: u64,
}

impl Search<'_> {
    /// Gives the next variable the image of what is known of its arguments, if that is small.
    pub(super) fn next_image(&mut self) -> Result<Task, Stop> {
        let variables = self.path.assignments.len();
        let is_left =
            |images: &Images| images.next.index() < variables && images.work < ALL_IMAGES_WORK;
        let Some(Images { next: variable, work }) = self.progress.images.filter(is_left) else {
            self.progress.images = None;
            return Ok(Task::Descend);
        };
        let before = self.store.budget.spent();
        let task = self.add_image(variable)?;
        let work = work + (self.store.budget.spent() - before);
        self.progress.images = Some(Images { next: VarId::new(variable.index() + 1), work });
        Ok(task)
    }

    fn add_image(&mut self, variable: VarId) -> Result<Task, Stop> {
        let Some(assigned) = &self.path.assignments[variable] else { return Ok(Task::Descend) };
        let known: Vec<_> = assigned.arguments.iter().map(|&it| self.uncounted(it)).collect();
        let languages: Vec<_> = known.iter().map(|ids| self.languages(ids)).collect();
        let Some(language) = self.store.image(&assigned.function, &languages, IMAGE_WORK)? else {
            return Ok(Task::Descend);
        };
        if self.store.automaton(language)?.state_count() > IMAGE_STATES {
            return Ok(Task::Descend);
        }
        let assignment = self.progress.grounds.premise(assigned.premise);
        let ground = self.ground_of(&known.concat(), assignment);
        let first = self.progress.constraints.next_id();
        let restriction = Restriction { variable, language };
        let shown = self.show(restriction, None);
        self.push(restriction, Origin::Implied(ground), shown);
        if self.progress.constraints.next_id() > first {
            self.tell(|_| Event::Image(shown));
        }
        Ok(Task::Check(first))
    }
}
