//! Makes automata small: a concatenation has one case per state, and a reader has to take them in.
//!
//! Useless states go, and states with the same future merge (bisimulation, which minimises a
//! deterministic automaton). The minimal deterministic automaton is tried too, within a fixed
//! multiple of the work so far, and wins unless it is larger.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use base::{Budget, Stop};

use crate::automaton::{Automaton, FAR, Way};
use crate::graph::{Edge, Graph, Rows, State, normalise};
use crate::subsets::determinise;

impl Automaton {
    /// A small automaton with the same words and counts.
    #[doc(hidden)]
    pub fn reduced(&self, budget: &Budget) -> Result<Self, Stop> {
        let merged = self.trimmed().merged(budget)?;
        if merged.is_deterministic() {
            return Ok(merged);
        }
        let merged = merged.reversed().merged(budget)?.reversed().trimmed();
        if merged.is_counted() {
            return Ok(merged);
        }
        let allowance = 400 + 24 * merged.graph().size() as u64;
        let minimal = budget.attempt(allowance, || merged.minimal(budget))?;
        Ok(minimal.filter(|dfa| dfa.state_count() <= merged.state_count()).unwrap_or(merged))
    }

    /// The minimal deterministic automaton, without a dead state.
    #[doc(hidden)]
    pub fn minimal(&self, budget: &Budget) -> Result<Self, Stop> {
        determinise(&self.trimmed(), budget)?.merged(budget)
    }

    pub(crate) fn is_deterministic(&self) -> bool {
        let disjoint = |edges: &[Edge]| edges.windows(2).all(|pair| pair[0].hi < pair[1].lo);
        self.starts().len() <= 1 && self.graph().states().all(|s| disjoint(self.graph().edges(s)))
    }

    /// Without the states that no accepting run visits.
    #[doc(hidden)]
    pub fn trimmed(&self) -> Self {
        let live = |state: State| if self.to_accept()[state as usize] == FAR { FAR } else { state };
        self.quotient(&self.graph().states().map(live).collect::<Vec<_>>())
    }

    /// A part of the automaton with some of its shortest words. It has about `width` states: those on one shortest
    /// run, and those that the next shortest runs pass through.
    #[doc(hidden)]
    pub fn narrowed(&self, width: usize) -> Self {
        let (from_start, to_accept) = (self.distances(Way::Forwards), self.to_accept());
        let mut states: Vec<State> = self.graph().states().collect();
        states.sort_by_key(|&it| from_start[it as usize].saturating_add(to_accept[it as usize]));
        let mut blocks = vec![FAR; states.len()];
        let mut room = width;
        // A state is of no use without a way to it and a way on, so it brings the shortest of each along.
        for state in states
            .into_iter()
            .filter(|&it| from_start[it as usize] != FAR && to_accept[it as usize] != FAR)
        {
            if room == 0 {
                break;
            }
            let mut pending = vec![state];
            while let Some(at) = pending.pop() {
                if core::mem::replace(&mut blocks[at as usize], at) == FAR {
                    room = room.saturating_sub(1);
                    for (edges, distances) in [
                        (self.graph().incoming(at), &from_start[..]),
                        (self.graph().edges(at), to_accept),
                    ] {
                        let nearest = edges
                            .iter()
                            .map(|edge| edge.to)
                            .min_by_key(|&it| (distances[it as usize], blocks[it as usize] == FAR));
                        pending.extend(
                            nearest.filter(|&it| distances[it as usize] < distances[at as usize]),
                        );
                    }
                }
            }
        }
        self.quotient(&blocks).trimmed()
    }

    /// One state for each block, numbered breadth first. Block `FAR` is dropped, and the states of
    /// a block must have the same edges up to blocks.
    fn quotient(&self, blocks: &[u32]) -> Self {
        let mut numbers = vec![FAR; blocks.len() + 1];
        let mut members: Vec<State> = Vec::new();
        let mut number = |state: State, members: &mut Vec<State>| {
            let number = numbers.get_mut(blocks[state as usize] as usize)?;
            if *number == FAR {
                *number = members.len() as State;
                members.push(state);
            }
            Some(*number)
        };
        let mut starts: Vec<_> =
            self.starts().iter().filter_map(|&start| number(start, &mut members)).collect();
        let (mut rows, mut row, mut accepting) = (Rows::default(), Vec::new(), Vec::new());
        while let Some(&state) = members.get(rows.len()) {
            if self.is_accepting(state) {
                accepting.push(rows.len() as State);
            }
            for edge in self.graph().edges(state) {
                row.extend(number(edge.to, &mut members).map(|to| Edge { to, ..*edge }));
            }
            normalise(&mut row);
            rows.push(&row);
            row.clear();
        }
        if starts.is_empty() {
            rows.push(&[]);
            starts.push(0);
        }
        let graph = Graph::new(rows, self.graph().weights().to_vec(), Vec::new());
        Self::new(Rc::new(graph), &starts, &accepting)
    }

    /// The quotient by forward bisimulation.
    ///
    /// Each round looks only at the states with an edge into a block made in the round before, so
    /// a long chain takes linear time. Such a state differs from the rest of its block, none of
    /// which has such an edge.
    pub(crate) fn merged(&self, budget: &Budget) -> Result<Self, Stop> {
        let graph = self.graph();
        let mut blocks: Vec<u32> = graph.states().map(|s| self.is_accepting(s).into()).collect();
        let mut sizes = vec![blocks.len() - self.accepting().len(), self.accepting().len()];
        let mut dirty: Vec<State> = graph.states().collect();
        let mut row = Vec::new();
        while !dirty.is_empty() {
            dirty.retain(|&state| sizes[blocks[state as usize] as usize] > 1);
            let mut signatures = Rows::default();
            for &state in &dirty {
                let edges = graph.edges(state);
                budget.spend(1 + edges.len())?;
                row.extend(edges.iter().map(|e| Edge { to: blocks[e.to as usize], ..*e }));
                normalise(&mut row);
                signatures.push(&row);
                row.clear();
            }
            let entry = |(at, &state)| (blocks[state as usize], signatures.row(at), state);
            let mut entries: Vec<(u32, &[Edge], State)> = (0..).zip(&dirty).map(entry).collect();
            entries.sort_unstable();
            dirty.clear();
            for block in entries.chunk_by(|a, b| a.0 == b.0) {
                let old = block[0].0 as usize;
                let mut groups: Vec<_> = block.chunk_by(|a, b| a.1 == b.1).collect();
                if block.len() == sizes[old] {
                    groups.sort_by_key(|group| group.len());
                    groups.pop();
                }
                for group in groups {
                    for &(_, _, state) in group {
                        blocks[state as usize] = sizes.len() as u32;
                        dirty.extend(graph.incoming(state).iter().map(|edge| edge.to));
                    }
                    sizes[old] -= group.len();
                    sizes.push(group.len());
                }
            }
            dirty.sort_unstable();
            dirty.dedup();
        }
        Ok(self.quotient(&blocks))
    }
}
