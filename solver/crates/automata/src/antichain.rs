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

use base::{Budget, Map, Set, SharedSort, Stop};

use crate::automaton::Automaton;
use crate::graph::State;
use crate::language::Language;
use crate::regex::{Node, Regexes};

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
    is_ordered: Vec<bool>,
    /// By the parts that have to be the same.
    rivals: Map<Vec<Part>, Vec<Standing>>,
    /// Whether the first state simulates the second, in the factor with this number.
    simulations: Map<(u32, [State; 2]), bool>,
}

/// Whether an automaton is deterministic and mostly accepts, as the complement of a pattern does.
fn is_like_a_complement(automaton: &Automaton) -> bool {
    let graph = automaton.graph();
    let is_deterministic = |state| {
        !graph.has_silent_edge(state) && graph.edges(state).windows(2).all(|it| it[0].hi < it[1].lo)
    };
    2 * automaton.accepting().len() > graph.state_count() && graph.states().all(is_deterministic)
}

impl Antichain {
    pub fn new(factors: &[Language]) -> Self {
        let is_ordered = factors.iter().map(|it| it.as_built().is_some_and(is_like_a_complement));
        let (rivals, simulations) = Default::default();
        Self { factors: factors.to_vec(), is_ordered: is_ordered.collect(), rivals, simulations }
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
                let is_ordered = self.is_ordered[number as usize];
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
            if better != worse && !self.simulates(number, [better, worse], budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Runs two states of a deterministic automaton side by side, to see whether the first can follow
    /// every move of the second, and accepts wherever that does.
    fn simulates(&mut self, number: u32, pair: [State; 2], budget: &Budget) -> Result<bool, Stop> {
        if let Some(&known) = self.simulations.get(&(number, pair)) {
            return Ok(known);
        }
        let Some(automaton) = self.factors[number as usize].as_built() else { return Ok(false) };
        let (mut pairs, mut seen) = (Vec::from([pair]), Set::from_iter([pair]));
        let (mut next, mut holds) = (0, true);
        while let Some(&[better, worse]) = pairs.get(next).filter(|_| holds) {
            next += 1;
            if let Some(&known) = self.simulations.get(&(number, [better, worse])) {
                holds = known;
                continue;
            }
            holds = automaton.is_accepting(better) || !automaton.is_accepting(worse);
            let [answers, moves] = [better, worse].map(|state| automaton.graph().edges(state));
            budget.spend(2 + moves.len() * (1 + answers.len() / 8))?;
            for edge in moves {
                let mut followed = 0;
                for answer in answers.iter().filter(|it| it.lo <= edge.hi && edge.lo <= it.hi) {
                    followed += answer.hi.min(edge.hi) - answer.lo.max(edge.lo) + 1;
                    let targets = [answer.to, edge.to];
                    pairs.extend((answer.to != edge.to && seen.insert(targets)).then_some(targets));
                }
                holds &= followed == edge.hi - edge.lo + 1;
            }
        }
        // Every pair on the way holds if the first does, but not the other way round.
        pairs.truncate(if holds { pairs.len() } else { 1 });
        self.simulations.extend(pairs.into_iter().map(|pair| ((number, pair), holds)));
        budget.fits(self.simulations.len(), 32)?;
        Ok(holds)
    }
}
