//! Links and drafts of format 1 name a step by its number in the first release's trace.
//!
//! That release met the same events as today's search, but it numbered some that we now leave out,
//! and it left out some that we now show. So we count the steps again, in its way. Where the search
//! itself has changed, the count ends at some step near the old one.

use backstitch::trace::StepKind;

use crate::protocol::TreeRow;

/// Today's step for a number of the first release. For an event that is now left out, it is the next.
pub fn find(rows: &[TreeRow], number: usize) -> Option<usize> {
    let mut counted = 0;
    for (index, row) in rows.iter().enumerate() {
        counted += row.left_out_before;
        counted += usize::from(was_numbered(rows, index, counted));
        if counted > number {
            return Some(index);
        }
    }
    rows.len().checked_sub(1)
}

/// Whether the first release had this step, after so many others.
fn was_numbered(rows: &[TreeRow], index: usize, earlier: usize) -> bool {
    let outline = &rows[index].outline;
    let is_on_a_path = outline.parent != Some(0);
    let is_last_word = rows.get(index + 1).is_some_and(|it| it.outline.kind == StepKind::Unsat);
    // The step that adds up what was learnt. There was one only if no other step led to `unsat`.
    let is_closing = is_last_word
        && (outline.kind == StepKind::Arithmetic
            || outline.title.to_string() == "A direct contradiction");
    match outline.kind {
        StepKind::Simplification => false,
        _ if is_on_a_path => true,
        _ if is_closing => earlier == 1,
        kind => kind != StepKind::Arithmetic,
    }
}

#[cfg(test)]
mod tests {
    use crate::engine::tests::rows_of;
    use crate::model::link;
    use crate::model::tree::{StepTarget, describe};

    /// Each line of the file is a link of format 1, and after it the steps that the first release
    /// had for that link's program and options: their kinds and first variables, or `-` for one that
    /// says nothing.
    #[test]
    fn each_step_of_the_first_release_is_found_again() {
        let recorded = include_str!("../../../tests/fixtures/steps-v1.txt");
        for (fragment, steps) in recorded.lines().filter_map(|line| line.split_once(' ')) {
            let snapshot = link::decode(fragment).unwrap();
            assert!(matches!(snapshot.target(), StepTarget::FirstRelease(_)));
            let rows = rows_of(&snapshot.document);
            let mut found = Vec::new();
            for (number, step) in steps.split(", ").enumerate().filter(|(_, it)| *it != "-") {
                let index = super::find(&rows, number).unwrap();
                let outline = &rows[index].outline;
                let variable = crate::text::first_variable(&outline.title);
                let event = format!("{} {}", describe(outline.kind).0, variable.unwrap_or(""));
                assert_eq!(event.trim(), step, "step {number} of\n{}", snapshot.document.text);
                found.push(index);
            }
            assert!(found.is_sorted_by(|a, b| a < b));
        }
    }
}
