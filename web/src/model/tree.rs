//! Finding one's way in the search tree.

use backstitch::trace::StepKind;

use super::bookmark::Bookmark;
use super::first_release;
use crate::protocol::TreeRow;

/// A step, named before the steps are known.
#[derive(Clone, Debug, PartialEq)]
pub enum StepTarget {
    Index(usize),
    /// By what happens there, with the number that it once had.
    Marked(Bookmark, usize),
    /// By its number in the first release.
    FirstRelease(usize),
}

impl Default for StepTarget {
    fn default() -> Self {
        Self::Index(0)
    }
}

impl StepTarget {
    pub const LAST: Self = Self::Index(usize::MAX);

    pub fn find(&self, rows: &[TreeRow]) -> Option<usize> {
        match self {
            Self::Index(index) => Some(rows.len().checked_sub(1)?.min(*index)),
            Self::Marked(bookmark, hint) => bookmark.find(rows, *hint),
            Self::FirstRelease(number) => first_release::find(rows, *number),
        }
    }
}

pub fn parent(rows: &[TreeRow], index: usize) -> Option<usize> {
    rows.get(index)?.outline.parent.map(|parent| parent as usize).filter(|&parent| parent < index)
}

/// A step and the steps that it hangs under, nearest first.
pub fn ancestors(rows: &[TreeRow], index: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(index).filter(|&it| it < rows.len()), |&index| parent(rows, index))
}

/// The first step after the case or split that a step is in, or else the last step.
pub fn after_subtree(rows: &[TreeRow], index: usize) -> usize {
    let is_branch = |&at: &usize| {
        matches!(rows[at].outline.kind, StepKind::Split | StepKind::Case | StepKind::Path)
    };
    let last = rows.len().saturating_sub(1);
    let Some(root) = ancestors(rows, index).find(is_branch) else { return last };
    (index + 1..last).find(|&at| parent(rows, at).is_none_or(|it| it < root)).unwrap_or(last)
}

/// How far each step is indented: by the cases and paths that it lies within.
pub fn depths(rows: &[TreeRow]) -> Vec<usize> {
    let mut depths = vec![0; rows.len()];
    for index in 0..rows.len() {
        if let Some(parent) = parent(rows, index) {
            let opens = matches!(rows[parent].outline.kind, StepKind::Case | StepKind::Path);
            depths[index] = depths[parent] + usize::from(opens);
        }
    }
    depths
}

/// A kind's name in bookmarks and style sheets, and its mark in the tree.
pub fn describe(kind: StepKind) -> (&'static str, &'static str) {
    KINDS.iter().find(|entry| entry.0 == kind).map_or(("other", "·"), |entry| (entry.1, entry.2))
}

pub fn kind_from_key(key: &str) -> Option<StepKind> {
    KINDS.iter().find(|entry| entry.1 == key).map(|entry| entry.0)
}

const KINDS: [(StepKind, &str, &str); 19] = [
    (StepKind::Start, "start", "○"),
    (StepKind::Loop, "loop", "↻"),
    (StepKind::Simplification, "simplification", "≡"),
    (StepKind::Path, "path", "▸"),
    (StepKind::Product, "product", "∩"),
    (StepKind::PreImage, "pre-image", "←"),
    (StepKind::Split, "split", "◇"),
    (StepKind::Case, "case", "▸"),
    (StepKind::Conflict, "conflict", "✗"),
    (StepKind::Backtrack, "backtrack", "↑"),
    (StepKind::BackJump, "back-jump", "⇈"),
    (StepKind::Arithmetic, "arithmetic", "≤"),
    (StepKind::Equation, "equation", "="),
    (StepKind::Witness, "witness", "•"),
    (StepKind::Evaluate, "evaluate", "→"),
    (StepKind::Cut, "cut", "…"),
    (StepKind::Sat, "sat", "✓"),
    (StepKind::Unsat, "unsat", "✗"),
    (StepKind::Unknown, "unknown", "?"),
];

#[cfg(test)]
pub mod tests {
    use StepKind::*;

    use super::*;

    /// A split whose first case fails and whose second succeeds.
    pub fn rows() -> Vec<TreeRow> {
        let steps =
            [(Start, 9), (Split, 0), (Case, 1), (Conflict, 2), (Case, 1), (Witness, 4), (Sat, 9)];
        let row = |(kind, parent)| {
            let mut row = TreeRow::default();
            (row.outline.kind, row.outline.parent) = (kind, Some(parent).filter(|&it| it != 9));
            row
        };
        steps.map(row).into()
    }

    #[test]
    fn skipping_leaves_the_case_or_split_in_hand() {
        let skips: Vec<_> = (0..7).map(|index| after_subtree(&rows(), index)).collect();
        assert_eq!(skips, [6, 6, 4, 4, 6, 6, 6]);
    }

    #[test]
    fn only_cases_indent() {
        assert_eq!(depths(&rows()), [0, 0, 0, 1, 0, 1, 0]);
    }

    #[test]
    fn targets_are_found_or_missing() {
        assert_eq!(StepTarget::LAST.find(&rows()), Some(6));
        assert_eq!(StepTarget::LAST.find(&[]), None);
    }
}
