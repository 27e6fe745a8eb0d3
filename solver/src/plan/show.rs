//! Names the parts of a path for the trace.

use alloc::vec::Vec;

use super::Plan;
use crate::budget::Stop;
use crate::ids::{Id, VarId};
use crate::round::Round;
use crate::trace::{Names, ShownDefinition, ShownPath, ShownVariable};

impl Plan {
    pub(super) fn show(&self, round: Round<'_>, names: &Names<'_>) -> Result<ShownPath, Stop> {
        let names = names.with_counts(&self.own_counts);
        let classes = round.conjunction.classes();
        let mut shown = ShownPath::default();
        for (id, variable) in self.variables.entries() {
            round.budget.poll()?;
            let copy = id.index() - self.originals[variable.class].index();
            let definition = self.path.assignments[id].as_ref().map(|assigned| {
                ShownDefinition::new(&assigned.function, &assigned.arguments, variable.span)
            });
            let label = names.copy(classes.all[variable.class].root(), copy);
            shown.variables.push(ShownVariable { label, definition });
        }
        shown.note_copies(&self.copies().collect::<Vec<(VarId, VarId)>>());
        shown.note_rest(round.conjunction, &names, round.budget)?;
        let sums = self.path.arithmetic.iter().map(|requirement| &requirement.comparison.sum);
        for sum in sums.chain(&self.path.counters) {
            round.budget.poll()?;
            shown.numbers.name_all_in(sum, &names);
        }
        shown.note_counters(&self.path.counters, &self.counted);
        Ok(shown)
    }
}
