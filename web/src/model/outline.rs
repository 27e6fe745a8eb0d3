//! The outline of a long search: the steps that mattered, with the rest folded.
//!
//! The *landmarks* are the first and last steps, the choices that lead to the answer, and the
//! reader's own place with the choices that lead to it. Between two landmarks we show the outermost
//! steps, or only the first and last few of them if they are many. So a case that failed is one
//! line and a fold, and a hundred such cases are three lines and some folds.

use std::ops::Range;

use backstitch::trace::StepKind;

use super::tree::{ancestors, depths};
use crate::protocol::TreeRow;
use crate::text::count;

/// A search of at most this many steps is shown whole.
const SHORT: usize = 30;
/// Between two landmarks, up to this many outermost steps are all shown.
const FEW: usize = 4;
/// How many steps a click on a fold brings out.
const UNFOLDED: usize = 20;

#[derive(Clone, Debug, PartialEq)]
pub enum OutlineEntry {
    Step(usize),
    Fold(Range<usize>),
}

impl OutlineEntry {
    pub fn steps(&self) -> Range<usize> {
        match self {
            &Self::Step(at) => at..at + 1,
            Self::Fold(steps) => steps.clone(),
        }
    }
}

/// What to list for a reader who is at `current`, and has unfolded the steps `opened`.
pub fn outline(rows: &[TreeRow], current: usize, opened: &[usize]) -> Vec<OutlineEntry> {
    if rows.len() <= SHORT {
        return (0..rows.len()).map(OutlineEntry::Step).collect();
    }
    let last = rows.len() - 1;
    let mut is_shown: Vec<bool> =
        rows.iter().map(|row| row.outline.kind == StepKind::Cut).collect();
    let is_choice = |&at: &usize| {
        matches!(rows[at].outline.kind, StepKind::Path | StepKind::Split | StepKind::Case)
    };
    // Where the record is cut, the search went on from the step before the cut.
    let end = rows.iter().position(|row| row.outline.kind == StepKind::Cut).unwrap_or(last);
    let choices =
        ancestors(rows, end.saturating_sub(1)).chain(ancestors(rows, current)).filter(is_choice);
    choices.chain([0, last]).for_each(|at| is_shown[at] = true);

    let depths = depths(rows);
    for gap in gaps(&is_shown) {
        match outermost(&depths, gap)[..] {
            ref few if few.len() <= FEW => few.iter().for_each(|&at| is_shown[at] = true),
            [a, b, .., z] => [a, b, z].into_iter().for_each(|at| is_shown[at] = true),
            _ => {}
        }
    }
    let near = current.saturating_sub(1)..=current + 1;
    near.chain(opened.iter().copied()).filter(|&at| at <= last).for_each(|at| is_shown[at] = true);

    let mut entries = Vec::new();
    let mut next = 0;
    // To fold one step would save nothing.
    for gap in gaps(&is_shown).into_iter().filter(|gap| gap.len() > 1) {
        entries.extend((next..gap.start).map(OutlineEntry::Step));
        next = gap.end;
        entries.push(OutlineEntry::Fold(gap));
    }
    entries.extend((next..rows.len()).map(OutlineEntry::Step));
    entries
}

/// The stretches of steps that are not shown.
fn gaps(is_shown: &[bool]) -> Vec<Range<usize>> {
    let mut gaps: Vec<Range<usize>> = Vec::new();
    for at in (0..is_shown.len()).filter(|&at| !is_shown[at]) {
        match gaps.last_mut() {
            Some(gap) if gap.end == at => gap.end += 1,
            _ => gaps.push(at..at + 1),
        }
    }
    gaps
}

/// Those of some steps that lie within no case that starts among them.
fn outermost(depths: &[usize], steps: Range<usize>) -> Vec<usize> {
    let mut least = usize::MAX;
    let is_outermost = |&at: &usize| {
        least = least.min(depths[at]);
        depths[at] == least
    };
    steps.filter(is_outermost).collect()
}

/// The steps that a click on a fold brings out.
pub fn unfolded(rows: &[TreeRow], fold: Range<usize>) -> Vec<usize> {
    if fold.len() <= UNFOLDED {
        return fold.collect();
    }
    outermost(&depths(rows), fold).into_iter().take(UNFOLDED).collect()
}

/// Such as `40 steps: 12 cases, 13 conflicts`.
pub fn summary(folded: &[TreeRow]) -> String {
    let kinds = [
        (StepKind::Path, "path"),
        (StepKind::Case, "case"),
        (StepKind::Conflict, "conflict"),
        (StepKind::PreImage, "pre-image"),
        (StepKind::Arithmetic, "length check"),
        (StepKind::Witness, "input"),
        (StepKind::Evaluate, "value"),
    ];
    let counted = kinds.into_iter().filter_map(|(kind, noun)| {
        let number = folded.iter().filter(|row| row.outline.kind == kind).count();
        (number > 0).then(|| count(number, noun))
    });
    let counted: Vec<String> = counted.take(2).collect();
    let colon = if counted.is_empty() { "" } else { ": " };
    format!("{}{colon}{}", count(folded.len(), "step"), counted.join(", "))
}

#[cfg(test)]
mod tests {
    use StepKind::*;

    use super::*;

    /// A split whose first twenty cases fail in three steps each, and whose next one succeeds.
    fn rows() -> Vec<TreeRow> {
        let mut steps = vec![(Start, None), (Split, Some(0))];
        for case in (2..62).step_by(3) {
            steps.extend([(Case, Some(1)), (PreImage, Some(case)), (Conflict, Some(case + 1))]);
        }
        steps.extend([(Case, Some(1)), (Witness, Some(62)), (Sat, None)]);
        let row = |(kind, parent)| {
            let mut row = TreeRow::default();
            (row.outline.kind, row.outline.parent) = (kind, parent);
            row
        };
        steps.into_iter().map(row).collect()
    }

    fn shown(entries: &[OutlineEntry]) -> Vec<usize> {
        entries
            .iter()
            .map(OutlineEntry::steps)
            .filter(|it| it.len() == 1)
            .map(|it| it.start)
            .collect()
    }

    #[test]
    fn the_way_to_the_answer_is_open_and_the_failures_are_folded() {
        let entries = outline(&rows(), 0, &[]);
        assert_eq!(shown(&entries), [0, 1, 2, 5, 59, 62, 63, 64]);
        assert_eq!(summary(&rows()[entries[5].steps()]), "53 steps: 17 cases, 18 conflicts");
    }

    #[test]
    fn a_record_that_is_cut_shows_the_choices_that_lead_to_the_cut() {
        let mut rows = rows();
        rows[1].outline.kind = Path;
        (rows[63].outline.kind, rows[63].outline.parent) = (Cut, Some(0));
        assert!(shown(&outline(&rows, 0, &[])).contains(&62));
    }

    #[test]
    fn wherever_the_reader_is_every_step_is_listed_once_and_that_one_is_open() {
        for current in 0..rows().len() {
            let entries = outline(&rows(), current, &[]);
            assert!(entries.iter().flat_map(OutlineEntry::steps).eq(0..rows().len()));
            assert!(entries.contains(&OutlineEntry::Step(current)));
        }
    }

    #[test]
    fn clicks_on_folds_bring_out_every_step() {
        let mut opened = Vec::new();
        let is_fold = |entry: &OutlineEntry| matches!(entry, OutlineEntry::Fold(_));
        while let Some(fold) = outline(&rows(), 0, &opened).into_iter().find(is_fold) {
            let more = unfolded(&rows(), fold.steps());
            assert!(!more.is_empty());
            opened.extend(more);
        }
        assert_eq!(shown(&outline(&rows(), 0, &opened)).len(), rows().len());
    }
}
