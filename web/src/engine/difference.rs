//! Finds the first step that an edit has changed.
//!
//! Two steps with one title may have different automata, so titles cannot tell. A search is
//! deterministic, so we run that of the old text again, and compare what the steps show.

use backstitch::trace::{Picture, Text, Trace};

use super::watch::Watch;
use super::{FOLLOW_UP_WORK, Solved, parse, within_memory};
use crate::protocol::document::Document;
use crate::protocol::figures;

/// The most steps that are compared. Each needs its evidence worked out twice.
const MOST_STEPS: usize = 40;

/// All that a step says and draws, without the places in the source, which any edit may move.
fn appearance(trace: &Trace, index: usize) -> Option<(Vec<Text>, Vec<Option<Picture>>)> {
    let step = trace.step(index)?;
    let mut texts = vec![step.sentence.clone()];
    texts.extend(figures(&step).map(|figure| figure.caption.clone()));
    texts.extend(step.evidence.iter().flat_map(|evidence| evidence.lines()));
    Some((texts, figures(&step).map(|figure| trace.picture(figure.picture)).collect()))
}

impl Solved {
    /// `row` is the first step whose title differs. It is `None` if no step differs, or if we cannot
    /// tell which is the first. The step that only shows the program does not count.
    pub(super) fn first_difference(&self, old: &str, row: Option<usize>) -> Option<usize> {
        let end = row.unwrap_or(self.trace.len());
        let compared = end.min(MOST_STEPS);
        // The watch has no clock, so only the steps and the work end this solve.
        let mut watch = Watch::start(|| 0.0, |_| {});
        let budget = within_memory(watch.budget(1, Some(compared + 1)).with_work(FOLLOW_UP_WORK));
        // Only a text of another language can lack its reader, and that is no edit of this one.
        let old = Document { text: old.into(), ..self.document.clone() };
        let program = parse(self.reader, &old, &budget).ok()?.ok()?;
        let check = self.check.min(program.check_count().checked_sub(1)?);
        let (_, old) = program.solve_with_steps(check, &self.options, &budget, &mut watch);

        let statements = |trace: &Trace| trace.program(0).into_iter().map(|line| line.text);
        if statements(&old).eq(statements(&self.trace)) {
            return row;
        }
        for index in 1..compared {
            // The titles were the same, so if they are not now, the old search has run out of work.
            old.outline(index).filter(|it| Some(it) == self.trace.outline(index).as_ref())?;
            if appearance(&old, index) != appearance(&self.trace, index) {
                return Some(index);
            }
        }
        row.filter(|_| compared == end)
    }
}
