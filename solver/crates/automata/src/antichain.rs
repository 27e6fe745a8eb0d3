//! Leaves out the states of a product that can accept no more than one which has been explored.
//!
//! To find a word of `A` that matches none of twenty patterns, the product keeps track of how far each
//! pattern has got, and there are exponentially many ways for that to be. But of two states that agree
//! on `A`, the one in which every pattern has got less far is at least as good. So only an *antichain*
//! of states is explored: ones of which none is better than another (De Wulf, Doyen, Henzinger and
//! Raskin, CAV 2006; Abdulla, Chen, Holík, Mayr and Vojnar, TACAS 2010).
//!
//! Where a complement is a lazy regex, its state is a set of derivatives that the rest of the word must
//! not match, and a subset is better. Where it is a deterministic automaton, a state is better if it
//! simulates the other.

use alloc::vec::Vec;

use base::{Budget, Map, SharedSort, Stop};

use crate::graph::State;
use crate::language::Language;
use crate::regex::{Node, Regexes};
use crate::simulation::Simulation;

/// A new state is compared with at most this many, so that the cost stays linear where none is better.
const MOST_RIVALS: usize = 24;

/// A state of the factor with this number.
type Part = (u32, State);

/// The parts of a state in which it can be better than another.
#[derive(Default)]
struct Standing {
    /// The derivatives that must not match, in order.
    denied: Vec<Part>,
    /// The states of the deterministic complements.
    ordered: Vec<Part>,
}

pub(crate) struct Antichain {
    factors: Vec<Language>,
    /// For each factor that is like a complement, the order of its states.
    orders: Vec<Option<Simulation>>,
    /// By the parts that have to be the same.
    rivals: Map<Vec<Part>, Vec<Standing>>,
}

/// The order of a factor's states, if it is deterministic and mostly accepts, as the complement of a pattern does.
fn order(factor: &Language) -> Option<Simulation> {
    Simulation::of(factor.as_built().filter(|it| 2 * it.accepting().len() > it.state_count())?)
}

impl Antichain {
    pub fn new(factors: &[Language]) -> Self {
        Self {
            factors: factors.to_vec(),
            orders: factors.iter().map(order).collect(),
            rivals: Map::default(),
        }
    }

    /// Whether a state has to be explored: no state that was admitted before accepts all that it does.
    pub fn admits(&mut self, tuple: &[State], budget: &Budget) -> Result<bool, Stop> {
        let (key, standing) = self.take_apart(tuple);
        let size = standing.denied.len() + standing.ordered.len();
        if size == 0 {
            return Ok(true);
        }
        let mut rivals = self.rivals.remove(&key).unwrap_or_default();
        budget.spend(2 + (1 + rivals.len()) * size / 16)?;
        let mut is_needed = true;
        for rival in &rivals {
            is_needed = is_needed && !self.covers(rival, &standing, budget)?;
        }
        if is_needed {
            for rival in core::mem::take(&mut rivals) {
                if !self.covers(&standing, &rival, budget)? {
                    rivals.push(rival);
                }
            }
            rivals.push(standing);
            rivals.truncate(MOST_RIVALS);
        }
        budget.fits(self.rivals.len(), 256 + 8 * (key.len() + size))?;
        self.rivals.insert(key, rivals);
        Ok(is_needed)
    }

    fn take_apart(&self, tuple: &[State]) -> (Vec<Part>, Standing) {
        let (mut key, mut standing) = (Vec::new(), Standing::default());
        for ((number, factor), state) in (0..).zip(&self.factors).zip(tuple) {
            let Language::Lazy(lazy) = factor else {
                let is_ordered = self.orders[number as usize].is_some();
                if is_ordered { &mut standing.ordered } else { &mut key }.push((number, *state));
                continue;
            };
            let nodes = &lazy.regexes.borrow().nodes;
            let conjuncts = match &nodes[*state] {
                Node::Intersection(parts) => parts,
                _ => core::slice::from_ref(state),
            };
            for &conjunct in conjuncts.iter().filter(|&&it| it != Regexes::EVERYTHING) {
                let Node::Complement(inner) = &nodes[conjunct] else {
                    key.push((number, conjunct));
                    continue;
                };
                let denied = match &nodes[*inner] {
                    Node::Union(parts) => parts,
                    _ => core::slice::from_ref(inner),
                };
                standing.denied.extend(denied.iter().map(|&it| (number, it)));
            }
        }
        standing.denied.shared_sort();
        (key, standing)
    }

    fn covers(&mut self, a: &Standing, b: &Standing, budget: &Budget) -> Result<bool, Stop> {
        if !a.denied.iter().all(|part| b.denied.binary_search(part).is_ok()) {
            return Ok(false);
        }
        for (&(number, better), &(_, worse)) in a.ordered.iter().zip(&b.ordered) {
            if let Some(order) = &mut self.orders[number as usize]
                && !order.holds([better, worse], budget)?
            {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
