//! Puts an automaton together, state by state.

use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use base::{Budget, Interner, Stop};

use crate::automaton::{Automaton, FAR};
use crate::graph::{Edge, Graph, Rows, State, Weight, normalise};
use crate::letters::LetterSet;

/// Bytes that a construction needs for each state or edge, through all its stages.
pub(crate) const BYTES_PER_ITEM: usize = 96;

/// Numbers the weights of a graph under construction. Number 0 adds nothing.
#[derive(Clone, Debug, Default)]
pub(crate) struct Weights(Interner<Weight>);

impl Weights {
    /// The number of weight `number` plus `more`.
    pub fn add(&mut self, number: u32, more: &Weight) -> u32 {
        if more.0.is_empty() {
            return number;
        }
        self.0.intern(Weight::default());
        self.0.intern(self.0[number].plus(more))
    }
}

/// An automaton under construction. A state exists once something mentions it.
#[derive(Clone, Debug, Default)]
pub struct AutomatonBuilder {
    state_count: u32,
    starts: Vec<State>,
    accepting: Vec<State>,
    edges: Vec<(State, Edge)>,
    pub(crate) weights: Weights,
}

impl AutomatonBuilder {
    /// A state that nothing has mentioned yet.
    pub fn add_state(&mut self) -> State {
        self.state_count += 1;
        self.state_count - 1
    }

    fn mention(&mut self, state: State) -> State {
        self.state_count = self.state_count.max(state + 1);
        state
    }

    /// Makes a state a start state.
    pub fn start_at(&mut self, state: State) {
        let state = self.mention(state);
        self.starts.push(state);
    }

    /// Makes a state accepting.
    pub fn accept_at(&mut self, state: State) {
        let state = self.mention(state);
        self.accepting.push(state);
    }

    /// Adds a transition that reads any one of the letters.
    pub fn add_transition(&mut self, from: State, letters: &LetterSet, to: State) {
        self.mention(from.max(to));
        letters.ranges().iter().for_each(|&(lo, hi)| self.add_edge(from, Edge::new(lo, hi, to)));
    }

    /// Adds a transition that reads nothing.
    pub fn add_silent(&mut self, from: State, to: State) {
        self.add_edge(from, Edge::silent(to, 0));
    }

    #[doc(hidden)]
    pub fn add_edge(&mut self, from: State, edge: Edge) {
        self.mention(from.max(edge.to));
        self.edges.push((from, edge));
    }

    /// Adds a copy of a graph, and gives the number of its first state.
    #[doc(hidden)]
    pub fn add_graph(&mut self, graph: &Graph) -> State {
        let base = self.state_count;
        self.state_count += graph.state_count() as State;
        for (from, edge) in graph.all_edges() {
            let weight = self.weights.add(0, &graph.weights()[edge.weight as usize]);
            self.edges.push((base + from, Edge { to: base + edge.to, weight, ..edge }));
        }
        base
    }

    /// Accounts for one more step of a construction, and for the memory taken so far.
    #[doc(hidden)]
    pub fn charge(&self, work: usize, budget: &Budget) -> Result<(), Stop> {
        budget.fits(self.edges.len() + self.state_count as usize, BYTES_PER_ITEM)?;
        budget.spend(work)
    }

    /// A small automaton with the language built. Its states are numbered afresh.
    pub fn build(self, budget: &Budget) -> Result<Automaton, Stop> {
        self.build_exact(Vec::new(), budget)?.reduced(budget)
    }

    /// The automaton with exactly the states built, under these names if there are any.
    #[doc(hidden)]
    pub fn build_exact(mut self, names: Vec<String>, budget: &Budget) -> Result<Automaton, Stop> {
        let count = names.len().max(self.state_count as usize);
        self.charge(count + self.edges.len(), budget)?;
        let given = Rows::group(count, self.edges.iter().copied());
        let mut is_accepting = vec![false; count];
        self.accepting.iter().for_each(|&state| is_accepting[state as usize] = true);

        // A state takes over the edges of the states that it reaches silently and for free.
        let mut rows = Rows::default();
        let mut seen_from = vec![FAR; count];
        let (mut row, mut pending, mut total) = (Vec::new(), Vec::new(), 0);
        for state in 0..count as State {
            seen_from[state as usize] = state;
            pending.push(state);
            while let Some(reached) = pending.pop() {
                budget.spend(1 + given.row(reached).len())?;
                if reached != state && is_accepting[reached as usize] {
                    self.accepting.push(state);
                }
                for &edge in given.row(reached) {
                    if !edge.is_silent() || edge.weight != 0 {
                        row.push(edge);
                    } else if core::mem::replace(&mut seen_from[edge.to as usize], state) != state {
                        pending.push(edge.to);
                    }
                }
            }
            normalise(&mut row);
            total += row.len();
            budget.fits(total, BYTES_PER_ITEM)?;
            rows.push(&row);
            row.clear();
        }
        let graph = Graph::new(rows, self.weights.0.values().to_vec(), names);
        Ok(Automaton::new(Rc::new(graph), &self.starts, &self.accepting))
    }
}
