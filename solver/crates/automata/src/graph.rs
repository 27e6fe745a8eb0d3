//! Transition graphs: flat arrays of edges, sorted by source and then by range.
//!
//! An edge may carry a [`Weight`], which adds to counters as a run passes over it (cost-enriched
//! automata: Chen et al., ATVA 2020). Only an edge with a weight is ever [`SILENT`].

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::{Cell, OnceCell};
use core::hash::BuildHasher;

use base::{Letter, MAX_LETTER};
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

/// A state's number within its automaton.
pub type State = u32;

/// A letter outside the alphabet, which stands for a match that is yet to be replaced.
pub const MARKER: Letter = MAX_LETTER + 1;
/// The label of an edge that reads nothing.
pub const SILENT: Letter = MAX_LETTER + 2;

pub type Counter = u32;

/// What an edge adds to each counter, sorted by counter.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Weight(pub SmallVec<[(Counter, u64); 1]>);

impl Weight {
    pub fn one(counter: Counter) -> Self {
        Self(SmallVec::from_buf([(counter, 1)]))
    }

    pub fn plus(&self, other: &Self) -> Self {
        let mut sum = self.0.clone();
        for &(counter, amount) in &other.0 {
            match sum.binary_search_by_key(&counter, |entry| entry.0) {
                Ok(at) => sum[at].1 += amount,
                Err(at) => sum.insert(at, (counter, amount)),
            }
        }
        Self(sum)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Edge {
    pub lo: Letter,
    pub hi: Letter,
    pub to: State,
    /// Indexes the graph's weights. Weight 0 adds nothing.
    pub weight: u32,
}

impl Edge {
    pub fn new(lo: Letter, hi: Letter, to: State) -> Self {
        Self { lo, hi, to, weight: 0 }
    }

    pub fn silent(to: State, weight: u32) -> Self {
        Self { lo: SILENT, hi: SILENT, to, weight }
    }

    pub fn is_silent(&self) -> bool {
        self.lo == SILENT
    }

    pub fn reads(&self, letter: Letter) -> bool {
        self.lo <= letter && letter <= self.hi
    }
}

/// Sorts one state's edges, and merges those whose ranges touch and that do the same thing.
pub(crate) fn normalise(edges: &mut Vec<Edge>) {
    if edges.len() < 2 {
        return;
    }
    edges.sort_unstable_by_key(|edge| (edge.to, edge.weight, edge.lo));
    edges.dedup_by(|next, kept| {
        let touches = next.lo <= kept.hi + u32::from(next.lo <= MAX_LETTER);
        let merges = (next.to, next.weight) == (kept.to, kept.weight) && touches;
        if merges {
            kept.hi = kept.hi.max(next.hi);
        }
        merges
    });
    edges.sort_unstable();
}

/// One list for each state, in a single array.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Rows<T> {
    ends: Vec<u32>,
    items: Vec<T>,
}

impl<T> Default for Rows<T> {
    fn default() -> Self {
        Self { ends: Vec::new(), items: Vec::new() }
    }
}

impl<T: Copy> Rows<T> {
    /// Groups items by their row, keeping their order.
    pub fn group(rows: usize, entries: impl Iterator<Item = (State, T)> + Clone) -> Self {
        let mut ends = vec![0u32; rows];
        entries.clone().for_each(|(row, _)| ends[row as usize] += 1);
        let mut total = 0;
        for end in &mut ends {
            total += core::mem::replace(end, total);
        }
        let Some((_, filler)) = entries.clone().next() else {
            return Self { ends, items: Vec::new() };
        };
        let mut items = vec![filler; total as usize];
        for (row, item) in entries {
            items[ends[row as usize] as usize] = item;
            ends[row as usize] += 1;
        }
        Self { ends, items }
    }

    pub fn push(&mut self, row: &[T]) {
        self.items.extend_from_slice(row);
        self.ends.push(self.items.len() as u32);
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    pub fn row(&self, state: State) -> &[T] {
        let start = if state == 0 { 0 } else { self.ends[state as usize - 1] };
        &self.items[start as usize..self.ends[state as usize] as usize]
    }
}

#[derive(Debug)]
pub struct Graph {
    edges: Rows<Edge>,
    weights: Vec<Weight>,
    /// The user's names for the states. Empty if there are none.
    names: Vec<String>,
    pub(crate) hash: u64,
    incoming: OnceCell<Rows<Edge>>,
    is_claimed: Cell<bool>,
}

impl PartialEq for Graph {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self, other)
            || (self.hash, &self.edges, &self.weights, &self.names)
                == (other.hash, &other.edges, &other.weights, &other.names)
    }
}

impl Graph {
    /// Each row must be normalised, and `weights[0]`, if there is one, must add nothing.
    pub(crate) fn new(edges: Rows<Edge>, mut weights: Vec<Weight>, names: Vec<String>) -> Self {
        if edges.items.iter().all(|edge| edge.weight == 0) {
            weights = vec![Weight::default()];
        }
        let hash = FxBuildHasher.hash_one(&edges);
        Self {
            edges,
            weights,
            names,
            hash,
            incoming: OnceCell::new(),
            is_claimed: Cell::new(false),
        }
    }

    pub fn state_count(&self) -> usize {
        self.edges.len()
    }

    pub fn states(&self) -> core::ops::Range<State> {
        0..self.state_count() as State
    }

    /// States plus edges: the cost of one pass.
    pub fn size(&self) -> usize {
        self.state_count() + self.edges.items.len()
    }

    #[inline]
    pub fn edges(&self, state: State) -> &[Edge] {
        self.edges.row(state)
    }

    pub fn all_edges(&self) -> impl Iterator<Item = (State, Edge)> + Clone + '_ {
        self.states().flat_map(|from| self.edges(from).iter().map(move |&edge| (from, edge)))
    }

    /// The edges into a state, turned round: `to` is their source.
    pub fn incoming(&self, state: State) -> &[Edge] {
        let turned = || self.all_edges().map(|(from, edge)| (edge.to, Edge { to: from, ..edge }));
        self.incoming.get_or_init(|| Rows::group(self.state_count(), turned())).row(state)
    }

    pub fn has_silent_edge(&self, state: State) -> bool {
        self.edges(state).last().is_some_and(Edge::is_silent)
    }

    pub fn weights(&self) -> &[Weight] {
        &self.weights
    }

    pub fn is_counted(&self) -> bool {
        self.weights.len() > 1
    }

    /// The counters that its weights mention, in order.
    pub fn counters(&self) -> Vec<Counter> {
        let mut counters: Vec<_> =
            self.weights.iter().flat_map(|w| &w.0).map(|entry| entry.0).collect();
        counters.sort_unstable();
        counters.dedup();
        counters
    }

    /// True the first time, so that a graph's memory is charged once however many views it has.
    pub fn claim(&self) -> bool {
        !self.is_claimed.replace(true)
    }

    pub fn names(&self) -> &[String] {
        &self.names
    }

    pub fn state_name(&self, state: State) -> String {
        self.names.get(state as usize).cloned().unwrap_or_else(|| alloc::format!("q{state}"))
    }
}
