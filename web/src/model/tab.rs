//! What the model needs of the browser's tab. The page gives it the real one, and tests a pretence.

#[cfg(test)]
pub mod pretend;

use super::snapshot::Snapshot;

pub trait Tab {
    /// Tells it from other tabs, and from itself before a reload.
    fn id(&self) -> u64;
    /// The time in milliseconds since 1970.
    fn now(&self) -> u64;
    /// The storage that all tabs share, and that outlives them.
    fn local(&self) -> &dyn Shelf;
    /// The tab's own storage, which outlives a reload.
    fn session(&self) -> &dyn Shelf;
    /// The entry of the history that the tab is at.
    fn entry(&self) -> HistoryEntry;
    fn replace_entry(&self, entry: HistoryEntry);
    fn push_entry(&self, entry: HistoryEntry);
    /// The fragment of a link, once the code that writes links has been downloaded.
    fn write_link(&self, snapshot: &Snapshot) -> Option<String>;
}

/// An entry of the browser's history.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct HistoryEntry {
    /// The number that we have given it. One that the user has just made, by a link, has none.
    pub number: Option<u64>,
    /// What follows the `#` of its address.
    pub fragment: String,
}

/// Storage by key. Any call may fail, for storage can be blocked or full.
pub trait Shelf {
    fn keys(&self) -> Vec<String>;
    fn get(&self, key: &str) -> Option<String>;
    /// Whether the value was stored.
    fn set(&self, key: &str, value: &str) -> bool;
    fn remove(&self, key: &str);

    /// The numbers that follow a prefix in the keys, the smallest first.
    fn numbers(&self, prefix: &str) -> Vec<u64> {
        let mut numbers: Vec<u64> = Vec::new();
        for key in self.keys() {
            // Not `sort`, whose code would add some kilobytes to the first download.
            if let Some(number) = key.strip_prefix(prefix).and_then(|it| it.parse().ok()) {
                numbers.insert(numbers.partition_point(|&it| it < number), number);
            }
        }
        numbers
    }
}
