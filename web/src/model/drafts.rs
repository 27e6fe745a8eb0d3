//! Saved drafts. Each program that the user edits gets a draft of its own, so that opening a link,
//! an example or a file never writes over earlier work.

use super::snapshot::{Snapshot, Source};

const PREFIX: &str = "backstitch.draft.";
/// The first line of each format, the newest first.
const HEADERS: [&str; 2] = ["backstitch-draft 2\n", "backstitch-draft 1\n"];

/// Storage by key. Any call may fail, for storage can be blocked or full.
pub trait Shelf {
    fn keys(&self) -> Vec<String>;
    fn get(&self, key: &str) -> Option<String>;
    /// Whether the value was stored.
    fn set(&self, key: &str, value: &str) -> bool;
    fn remove(&self, key: &str);
}

#[derive(Clone, Debug, PartialEq)]
pub struct Draft {
    /// When it was last changed, in milliseconds since 1970. This is also its name.
    pub time: u64,
    pub snapshot: Snapshot,
}

impl Draft {
    /// The title of its lesson, or else its first line that has any words.
    pub fn title(&self) -> String {
        if let Some((Source::Text(lesson), _)) = &self.snapshot.lesson {
            let title = lesson.lines().find_map(|line| line.strip_prefix("@title "));
            return format!("Lesson: {}", title.unwrap_or("untitled")).chars().take(60).collect();
        }
        let lines = self.snapshot.document.text.lines();
        let mut lines = lines
            .map(|line| line.trim_start_matches("//").trim_start_matches(['#', ';', ' ']).trim());
        lines.find(|line| !line.is_empty()).unwrap_or("Empty").chars().take(60).collect()
    }
}

/// The drafts, newest first.
pub fn list(shelf: &impl Shelf) -> Vec<Draft> {
    let mut drafts: Vec<Draft> = Vec::new();
    for key in shelf.keys() {
        if let Some(draft) = key.strip_prefix(PREFIX).and_then(|it| load(shelf, it.parse().ok()?)) {
            drafts.insert(drafts.partition_point(|newer| newer.time > draft.time), draft);
        }
    }
    drafts
}

pub fn load(shelf: &impl Shelf, time: u64) -> Option<Draft> {
    let stored = shelf.get(&key(time))?;
    let snapshot = Snapshot::parse(HEADERS.iter().find_map(|it| stored.strip_prefix(it))?)?;
    Some(Draft { time, snapshot })
}

/// Saves a draft in place of an earlier version of it, and gives its new name.
///
/// As the name changes with every save, two windows that edit one draft end up with one each.
pub fn save(
    shelf: &impl Shelf,
    snapshot: &Snapshot,
    earlier: Option<u64>,
    now: u64,
) -> Option<u64> {
    let time = (now..).find(|&time| shelf.get(&key(time)).is_none())?;
    if !shelf.set(&key(time), &format!("{}{snapshot}", HEADERS[0])) {
        return None;
    }
    if let Some(earlier) = earlier.filter(|&earlier| earlier != time) {
        delete(shelf, earlier);
    }
    Some(time)
}

pub fn delete(shelf: &impl Shelf, time: u64) {
    shelf.remove(&key(time));
}

fn key(time: u64) -> String {
    format!("{PREFIX}{time}")
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;
    use std::collections::BTreeMap;

    use super::*;
    use crate::model::snapshot::tests::{sample, sample_with_lesson};

    /// Has room for values of up to 500 bytes.
    #[derive(Default)]
    struct Memory(RefCell<BTreeMap<String, String>>);

    impl Shelf for Memory {
        fn keys(&self) -> Vec<String> {
            self.0.borrow().keys().cloned().collect()
        }
        fn get(&self, key: &str) -> Option<String> {
            self.0.borrow().get(key).cloned()
        }
        fn set(&self, key: &str, value: &str) -> bool {
            (value.len() <= 500)
                .then(|| self.0.borrow_mut().insert(key.into(), value.into()))
                .is_some()
        }
        fn remove(&self, key: &str) {
            self.0.borrow_mut().remove(key);
        }
    }

    fn titles(shelf: &Memory) -> Vec<String> {
        list(shelf).iter().map(Draft::title).collect()
    }

    #[test]
    fn a_draft_of_format_1_opens_whole() {
        let shelf = Memory::default();
        shelf.set("backstitch.draft.7", include_str!("../../../tests/fixtures/draft-v1.txt"));
        assert_eq!(list(&shelf), [Draft { time: 7, snapshot: sample() }]);
    }

    #[test]
    fn a_draft_of_format_2_opens_whole() {
        let (shelf, stored) =
            (Memory::default(), include_str!("../../../tests/fixtures/draft-v2.txt"));
        shelf.0.borrow_mut().insert(key(7), stored.into());
        assert_eq!(list(&shelf), [Draft { time: 7, snapshot: sample_with_lesson() }]);
        assert!(titles(&shelf)[0].starts_with("Lesson: Größe"));
    }

    #[test]
    fn two_windows_on_one_draft_keep_both_edits() {
        let shelf = Memory::default();
        let first = save(&shelf, &Snapshot::of("# first"), None, 1);
        save(&shelf, &Snapshot::of("left"), first, 2);
        save(&shelf, &Snapshot::of("right"), first, 2);
        assert_eq!(titles(&shelf), ["right", "left"]);
    }

    #[test]
    fn a_save_that_fails_keeps_the_earlier_version() {
        let shelf = Memory::default();
        let first = save(&shelf, &Snapshot::of("# first"), None, 1);
        assert_eq!(save(&shelf, &Snapshot::of(&"x".repeat(600)), first, 2), None);
        assert_eq!(titles(&shelf), ["first"]);
    }
}
