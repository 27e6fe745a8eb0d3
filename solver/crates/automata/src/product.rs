//! The product of any number of languages, explored one state at a time.
//!
//! Edges are sorted by range, so a state's edges come from one merge per factor. States from which
//! a factor cannot accept are never made. A silent edge moves its own factor alone.

use alloc::vec;
use alloc::vec::Vec;

use base::{Budget, Interner, Letter, MAX_LETTER, Stop};
use smallvec::SmallVec;

use crate::automaton::{Automaton, FAR};
use crate::builder::{AutomatonBuilder, Weights};
use crate::graph::{Edge, MARKER, State};
use crate::language::Language;

type Tuple = SmallVec<[State; 4]>;

/// An edge of the product of the first few factors.
#[derive(Clone, Copy)]
struct Partial {
    lo: Letter,
    hi: Letter,
    weight: u32,
    /// Its target in the last of those factors.
    to: State,
    /// The index of the edge that it extends.
    before: u32,
}

pub(crate) struct Product {
    factors: Vec<Language>,
    states: Interner<Tuple>,
    weights: Weights,
    /// The edges of the first factor, then those of the first two, and so on.
    partial: Vec<Partial>,
}

impl Product {
    pub fn new(factors: Vec<Language>) -> Self {
        let (states, weights, partial) = Default::default();
        Self { factors, states, weights, partial }
    }

    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    pub fn factors(&self) -> &[Language] {
        &self.factors
    }

    /// The state of each factor.
    pub fn tuple(&self, state: State) -> &[State] {
        &self.states[state]
    }

    fn bytes_per_state(&self) -> usize {
        128 + 8 * self.factors.len()
    }

    pub fn starts(&mut self, budget: &Budget) -> Result<Vec<State>, Stop> {
        let mut tuples = vec![Tuple::new()];
        for (index, factor) in self.factors.iter().enumerate() {
            let starts: Tuple = match factor {
                Language::Built(automaton) => {
                    let is_live = |start: &State| automaton.to_accept()[*start as usize] != FAR;
                    automaton.starts().iter().copied().filter(is_live).collect()
                }
                Language::Lazy(lazy) => Tuple::from_slice(&[lazy.root]),
            };
            let count = tuples.len().saturating_mul(starts.len());
            budget.spend(count.saturating_mul(1 + index / 16))?;
            budget.fits(count, self.bytes_per_state())?;
            let pairs = tuples.iter().flat_map(|tuple| starts.iter().map(move |&s| (tuple, s)));
            tuples = pairs.map(|(tuple, start)| extended(tuple, start)).collect();
        }
        Ok(tuples.into_iter().map(|tuple| self.states.intern(tuple)).collect())
    }

    pub fn is_accepting(&self, state: State) -> bool {
        self.factors.iter().zip(&self.states[state]).all(|(factor, &state)| match factor {
            Language::Built(automaton) => automaton.is_accepting(state),
            Language::Lazy(lazy) => lazy.regexes.borrow().is_nullable(state),
        })
    }

    /// For each factor, a lower bound on the letters still needed from this state.
    pub fn distances(&self, state: State) -> impl Iterator<Item = u64> + '_ {
        self.factors.iter().zip(&self.states[state]).map(|(factor, &state)| match factor {
            Language::Built(automaton) => automaton.to_accept()[state as usize].into(),
            Language::Lazy(lazy) => lazy.regexes.borrow().lengths(state).min,
        })
    }

    /// Replaces `out` with the state's edges, in no special order.
    pub fn edges(
        &mut self,
        state: State,
        out: &mut Vec<Edge>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        out.clear();
        let bytes = self.bytes_per_state();
        let tuple = self.states[state].clone();
        let (partials, mut so_far) = (&mut self.partial, 0..1);
        partials.clear();
        partials.push(Partial { lo: 0, hi: MAX_LETTER, weight: 0, to: 0, before: 0 });
        for (index, (factor, &at)) in self.factors.iter().zip(&tuple).enumerate() {
            let derived;
            let (edges, built) = match factor {
                Language::Built(automaton) => (automaton.graph().edges(at), Some(automaton)),
                Language::Lazy(lazy) => {
                    derived = lazy.regexes.borrow_mut().edges(at, budget)?;
                    (&derived[..], None)
                }
            };
            let is_live = |e: &&Edge| built.is_none_or(|a| a.to_accept()[e.to as usize] != FAR);
            let mut add = |weight: u32, edge: &Edge| match built {
                Some(built) if edge.weight != 0 => {
                    self.weights.add(weight, &built.graph().weights()[edge.weight as usize])
                }
                _ => weight,
            };
            for edge in edges.iter().rev().take_while(|edge| edge.lo > MARKER).filter(is_live) {
                let mut to = tuple.clone();
                to[index] = edge.to;
                out.push(Edge::silent(self.states.intern(to), add(0, edge)));
            }
            for before in so_far.clone() {
                let (partial, count) = (partials[before], partials.len());
                let starting = edges.iter().take_while(|edge| edge.lo <= partial.hi);
                for edge in starting.filter(|edge| edge.hi >= partial.lo).filter(is_live) {
                    let (lo, hi) = (partial.lo.max(edge.lo), partial.hi.min(edge.hi));
                    partials.push(Partial {
                        lo,
                        hi,
                        weight: add(partial.weight, edge),
                        to: edge.to,
                        before: before as u32,
                    });
                }
                budget.spend(1 + edges.len() / 8 + (partials.len() - count) * (1 + index / 16))?;
                budget.fits(
                    self.states.len() + partials.len() - so_far.end + partials.len() / 4,
                    bytes,
                )?;
            }
            so_far = so_far.end..partials.len();
        }
        for &last in &partials[so_far] {
            let (mut to, mut partial) = (tuple.clone(), last);
            for state in to.iter_mut().rev() {
                (*state, partial) = (partial.to, partials[partial.before as usize]);
            }
            out.push(Edge {
                lo: last.lo,
                hi: last.hi,
                to: self.states.intern(to),
                weight: last.weight,
            });
        }
        Ok(())
    }
}

fn extended(tuple: &Tuple, state: State) -> Tuple {
    let mut longer = Tuple::with_capacity(tuple.len() + 1);
    longer.extend_from_slice(tuple);
    longer.push(state);
    longer
}

/// The automaton of the words that all the languages share. A run's counts are the sums of theirs.
pub fn product(factors: Vec<Language>, budget: &Budget) -> Result<Automaton, Stop> {
    let mut product = Product::new(factors);
    let mut builder = AutomatonBuilder::default();
    product.starts(budget)?.into_iter().for_each(|start| builder.start_at(start));
    let (mut from, mut edges) = (0, Vec::new());
    while (from as usize) < product.state_count() {
        if product.is_accepting(from) {
            builder.accept_at(from);
        }
        product.edges(from, &mut edges, budget)?;
        edges.iter().for_each(|&edge| builder.add_edge(from, edge));
        builder.charge(1, budget)?;
        from += 1;
    }
    builder.weights = product.weights;
    builder.build(budget)
}

impl Automaton {
    /// The automaton of the words that both accept.
    pub fn intersection(&self, other: &Automaton, budget: &Budget) -> Result<Automaton, Stop> {
        product(vec![self.clone().into(), other.clone().into()], budget)
    }
}
