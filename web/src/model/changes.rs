//! What one stage of the reduction has changed in the program of the stage before.

use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ItemChange {
    Kept,
    Added,
    Removed,
}

/// A statement or a declaration, with all its lines.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Item<'a> {
    pub text: &'a str,
    pub change: ItemChange,
}

impl<'a> Item<'a> {
    /// The heading of a declaration, such as `automaton A`.
    pub fn declared(&self) -> Option<&'a str> {
        self.text.lines().next()?.strip_suffix(" {")
    }
}

/// The items of the later program, with those that have gone standing where they stood.
pub fn changes<'a>(before: &'a str, after: &'a str) -> Vec<Item<'a>> {
    let (before, after) = (items(before), items(after));
    let index = |items: &[&'a str]| {
        let mut places = BTreeMap::new();
        places.extend(items.iter().copied().zip(0usize..));
        places
    };
    let (old, new) = (index(&before), index(&after));
    let has_gone = |text: &&str| !new.contains_key(text);
    let removed = |text| Item { text, change: ItemChange::Removed };

    let mut merged = Vec::new();
    let mut next = 0;
    for text in after {
        // What has gone comes before what takes its place.
        let run = before[next..].iter().copied().take_while(has_gone).count();
        let end = old.get(text).map_or(next + run, |&at| next.max(at + 1));
        merged.extend(before[next..end].iter().copied().filter(has_gone).map(removed));
        next = end;
        let change = if old.contains_key(text) { ItemChange::Kept } else { ItemChange::Added };
        merged.push(Item { text, change });
    }
    merged.extend(before[next..].iter().copied().filter(has_gone).map(removed));
    merged
}

/// A line that is indented, or closes a bracket, belongs to the item before it.
fn items(program: &str) -> Vec<&str> {
    let mut items = Vec::new();
    let mut start = 0;
    for (at, _) in program.match_indices('\n').chain([(program.len(), "")]) {
        let next = program.get(at + 1..).unwrap_or_default();
        if !next.starts_with([' ', '\t', ')', '}']) {
            items.push(program[start..at].trim());
            start = at;
        }
    }
    items.retain(|item| !item.is_empty() && !item.starts_with('#'));
    items
}

#[cfg(test)]
mod tests {
    use super::ItemChange::*;
    use super::*;

    #[test]
    fn what_has_gone_stands_before_what_replaces_it() {
        let before = "# A comment\ny := f(x)\nz := y + y\nassert z in A\n";
        let after = "y := f(x)\nassert (\n  y in B\n)\n\nautomaton B {\n  start q\n}\n";
        let items = changes(before, after);
        let kinds: Vec<ItemChange> = items.iter().map(|item| item.change).collect();
        assert_eq!(kinds, [Kept, Removed, Removed, Added, Added]);
        assert_eq!(items[3].text, "assert (\n  y in B\n)");
        assert_eq!(items[4].declared(), Some("automaton B"));
    }
}
