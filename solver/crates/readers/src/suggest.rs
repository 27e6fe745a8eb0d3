//! "Did you mean": finds the name that a misspelt one is closest to.

use alloc::vec::Vec;

/// Longer names are never compared, which bounds the cost of one comparison.
const LONGEST: usize = 64;

/// The candidate closest to `name`, if any is close. Ties go to the first in code-point order.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let allowed = allowance(name);
    let candidates = candidates.into_iter().filter(|&candidate| candidate != name);
    let close = candidates.filter_map(|other| Some((distance(name, other, allowed)?, other)));
    close.min().map(|(_, candidate)| candidate)
}

/// How many edits still leave a name close.
pub(crate) fn allowance(name: &str) -> usize {
    (name.chars().count() / 3).min(3)
}

/// How many characters must be added, dropped, changed or swapped to make one name the other,
/// whatever their case. `None` if that is more than `allowed`.
pub(crate) fn distance(a: &str, b: &str, allowed: usize) -> Option<usize> {
    if a.len().max(b.len()) > LONGEST || a.chars().count().abs_diff(b.chars().count()) > allowed {
        return None;
    }
    let [a, b] = [a, b].map(|name| name.chars().flat_map(char::to_lowercase));
    if allowed == 0 {
        return a.eq(b).then_some(0);
    }
    let [a, b] = [a, b].map(Vec::from_iter);
    let width = b.len() + 1;
    let mut table: Vec<usize> = (0..width).collect();
    for i in 0..a.len() {
        table.push(i + 1);
        for j in 0..b.len() {
            let diagonal = i * width + j;
            let mut best = table[diagonal] + usize::from(a[i] != b[j]);
            best = best.min(table[diagonal + 1] + 1).min(table[diagonal + width] + 1);
            if i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                best = best.min(table[diagonal - width - 1] + 1);
            }
            table.push(best);
        }
    }
    table.pop().filter(|&edits| edits <= allowed)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_swap_is_one_edit_and_case_is_free() {
        assert_eq!(distance("nmae", "Name", 3), Some(1));
        assert_eq!(distance("kitten", "sitting", 3), Some(3));
        assert_eq!(distance("kitten", "sitting", 2), None);
    }

    #[test]
    fn short_names_match_only_by_case() {
        assert_eq!(closest("x", ["y", "X"]), Some("X"));
        assert_eq!(closest("x", ["y"]), None);
    }
}
