//! The lengths of an automaton's words: a finite part, and then a part that repeats.
//!
//! The sets of states that words of length 0, 1, 2 and so on lead to must repeat in the end, and
//! from there on so do the lengths.

use alloc::vec::Vec;

use base::{Budget, Interner, Stop, Word};

use crate::automaton::Automaton;
use crate::graph::State;
use crate::letters::most_readable;

#[derive(Debug)]
pub struct Lasso {
    automaton: Automaton,
    layers: Interner<Vec<State>>,
    /// The layer that follows the last.
    knot: usize,
    /// Inclusive ranges of the lengths below `start`.
    pub finite: Vec<(u64, u64)>,
    pub start: u64,
    pub period: u64,
    /// Inclusive ranges of the r below `period` for which `start + k * period + r` is a length.
    pub offsets: Vec<(u64, u64)>,
}

fn runs(flags: &[bool]) -> Vec<(u64, u64)> {
    let (mut runs, mut at) = (Vec::new(), 0);
    for run in flags.chunk_by(|a, b| a == b) {
        runs.extend(run[0].then_some((at, at + run.len() as u64 - 1)));
        at += run.len() as u64;
    }
    runs
}

impl Lasso {
    /// The automaton must have no silent edges.
    pub fn new(automaton: &Automaton, budget: &Budget) -> Result<Self, Stop> {
        let (mut layers, mut layer) = (Interner::default(), automaton.starts().to_vec());
        let knot = loop {
            let (index, is_new) = layers.insert(layer);
            if !is_new {
                break index as usize;
            }
            let edges = layers[index].iter().flat_map(|&state| automaton.graph().edges(state));
            layer = edges.map(|edge| edge.to).collect();
            budget.spend(4 + layer.len())?;
            layer.sort_unstable();
            layer.dedup();
            layer.shrink_to_fit();
            budget.hold(48 + 4 * layer.len())?;
        };
        let accepts = |layer: &Vec<State>| layer.iter().any(|&s| automaton.is_accepting(s));
        let flags: Vec<bool> = layers.values().iter().map(accepts).collect();
        // The lengths may repeat sooner, and more often, than the layers do.
        let cycle = &flags[knot..];
        let repeats =
            |p: &usize| cycle.len().is_multiple_of(*p) && cycle[*p..] == cycle[..cycle.len() - p];
        let period = (1..cycle.len()).find(repeats).unwrap_or(cycle.len());
        let start =
            (0..knot).rev().find(|&at| flags[at] != flags[at + period]).map_or(0, |at| at + 1);
        let (finite, offsets) = (runs(&flags[..start]), runs(&flags[start..start + period]));
        let (automaton, start, period) = (automaton.clone(), start as u64, period as u64);
        Ok(Self { automaton, layers, knot, finite, start, period, offsets })
    }

    pub fn least(&self) -> Option<u64> {
        let first_repeating = self.offsets.first().map(|&(first, _)| self.start + first);
        self.finite.first().map(|&(first, _)| first).or(first_repeating)
    }

    pub fn greatest(&self) -> Option<u64> {
        self.finite.last().map(|&(_, last)| last).filter(|_| self.offsets.is_empty())
    }

    pub fn contains(&self, length: u64) -> bool {
        let (ranges, value) = match length.checked_sub(self.start) {
            Some(rest) => (&self.offsets, rest % self.period),
            None => (&self.finite, length),
        };
        ranges.iter().any(|&(lo, hi)| lo <= value && value <= hi)
    }

    fn layer(&self, length: usize) -> &[State] {
        let index = match length.checked_sub(self.knot) {
            Some(rest) => self.knot + rest % (self.layers.len() - self.knot),
            None => length,
        };
        &self.layers[index as u32]
    }

    /// A readable word of this length, if there is one.
    pub fn word(&self, length: usize, budget: &Budget) -> Result<Option<Word>, Stop> {
        budget.fits(length, 16)?;
        let mut ends = self.layer(length).iter().copied();
        let Some(mut state) = ends.find(|&state| self.automaton.is_accepting(state)) else {
            return Ok(None);
        };
        let mut letters = alloc::vec![0; length];
        for (at, letter) in letters.iter_mut().enumerate().rev() {
            let edges = self.automaton.graph().incoming(state);
            budget.spend(edges.len())?;
            let open = edges.iter().filter(|edge| self.layer(at).binary_search(&edge.to).is_ok());
            let best = open.map(|edge| (most_readable(edge.lo, edge.hi), edge.to)).min();
            ((_, *letter), state) =
                best.expect("a state of a layer has an edge from the one before");
        }
        Ok(Some(letters.into()))
    }
}
