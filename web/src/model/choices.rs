//! Carries the cases that the user has chosen over to a search with other switches.
//!
//! A [`Choice`] is two numbers, and a switch can change both: without back-jumping the search meets
//! more splits, and without pruning a split has more cases. So before the switch we name each choice,
//! as in "case `q1` at `split z in q0`", and after it we look the names up. A choice changes the search
//! from its split on, so each one that has moved costs another solve.

use backstitch::{Choice, Verdict};

use super::bookmark::Bookmark;
use super::state::State;
use super::window::Notice;
use crate::protocol::document::Switch;
use crate::protocol::{Report, TreeRow};

#[derive(Clone, Debug, PartialEq)]
pub struct NamedChoice {
    split: Bookmark,
    case: String,
}

impl State {
    /// Flips a switch, and starts to carry the choices over.
    pub(super) fn flip(&mut self, switch: Switch) {
        let carried = match self.current() {
            Some(report) => name(&self.document.choices, &report.rows),
            None => self.solve.carried.clone(),
        };
        self.adjust(|document| document.flip(switch));
        self.solve.carried = carried;
    }

    /// Looks up the choices that are being carried over. If one has moved, that takes another solve.
    pub(super) fn solves_again_for_choices(&mut self, report: &Report) -> bool {
        let mut carried = std::mem::take(&mut self.solve.carried);
        // A search that was cut short may not have come to a choice.
        let is_whole = report.outcome.iter().any(|it| !matches!(it.verdict, Verdict::Unknown(_)));
        if carried.is_empty() || !is_whole {
            return false;
        }
        let count = carried.len();
        let found = look_up(&mut carried, &self.document.choices, &report.rows);
        if carried.len() < count {
            let text = "This search does not offer a case that you chose.";
            self.window.notice = Some(Notice::Undoable(text.into()));
        }
        if found == self.document.choices {
            return false;
        }
        (self.document.choices, self.solve.carried) = (found, carried);
        self.solve.start();
        self.save_settings();
        true
    }
}

/// Names those of the choices that a search has met.
fn name(choices: &[Choice], rows: &[TreeRow]) -> Vec<NamedChoice> {
    let name = |choice: &Choice| {
        let is_it = |row: &TreeRow| row.split.as_ref().is_some_and(|it| it.number == choice.split);
        let at = rows.iter().position(is_it)?;
        let case = rows[at].split.as_ref()?.cases.get(choice.case as usize)?.clone();
        Some(NamedChoice { split: Bookmark::of(rows, at)?, case })
    };
    choices.iter().filter_map(name).collect()
}

/// The choices to solve with next, after `tried` has given these rows. If they are the same, the
/// carrying is over. A choice that the search does not offer is dropped from `wanted`, with those after it.
fn look_up(wanted: &mut Vec<NamedChoice>, tried: &[Choice], rows: &[TreeRow]) -> Vec<Choice> {
    let mut found: Vec<Choice> = Vec::new();
    while let Some(named) = wanted.get(found.len()) {
        let is_later = |choice: &Choice| found.last().is_none_or(|it| it.split < choice.split);
        let Some(choice) = named.find(rows).filter(is_later) else {
            wanted.truncate(found.len());
            break;
        };
        found.push(choice);
        if !tried.starts_with(&found) {
            break;
        }
    }
    found
}

impl NamedChoice {
    fn find(&self, rows: &[TreeRow]) -> Option<Choice> {
        let split = rows[self.split.exact(rows)?].split.as_ref()?;
        let case = split.cases.iter().position(|name| *name == self.case)?;
        Some(Choice { split: split.number, case: case as u32 })
    }
}
