//! An automaton's transitions as sets of letters, for code that takes it apart.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use crate::{Automaton, LetterSet, State};

impl Automaton {
    /// Each pair of states that some letters lead between, as `(from, letters, to)`, in order.
    pub fn transitions(&self) -> impl Iterator<Item = (State, LetterSet, State)> + '_ {
        self.graph().states().flat_map(|from| {
            let mut ranges: BTreeMap<State, Vec<_>> = BTreeMap::new();
            for edge in self.graph().edges(from).iter().filter(|edge| !edge.is_silent()) {
                ranges.entry(edge.to).or_default().push((edge.lo, edge.hi));
            }
            ranges.into_iter().map(move |(to, ranges)| (from, LetterSet::from_ranges(ranges), to))
        })
    }
}
