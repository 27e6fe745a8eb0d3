//! Which states of a deterministic automaton accept all that others do.
//!
//! In the automaton of `a{0,3}b`, the state after no `a` *simulates* the state after two: it can follow each of
//! that one's moves, and accepts wherever that does. So in a set of states, the second adds no word to the first.

use alloc::vec::Vec;

use base::{Budget, Map, Set, Stop};

use crate::automaton::Automaton;
use crate::graph::State;

/// Compares pairs of states as they are asked for, and remembers the answers.
pub struct Simulation {
    automaton: Automaton,
    known: Map<[State; 2], bool>,
}

impl Simulation {
    /// `None` if the automaton is not deterministic.
    pub fn of(automaton: &Automaton) -> Option<Self> {
        let graph = automaton.graph();
        let is_deterministic = |state| {
            !graph.has_silent_edge(state)
                && graph.edges(state).windows(2).all(|it| it[0].hi < it[1].lo)
        };
        graph
            .states()
            .all(is_deterministic)
            .then(|| Self { automaton: automaton.clone(), known: Map::default() })
    }

    /// Runs two states side by side, to see whether the first simulates the second.
    pub fn holds(&mut self, pair: [State; 2], budget: &Budget) -> Result<bool, Stop> {
        if let Some(&known) = self.known.get(&pair).or((pair[0] == pair[1]).then_some(&true)) {
            return Ok(known);
        }
        budget.fits(self.known.len(), 32)?;
        let automaton = &self.automaton;
        // Each pair that is met, with the index of the one that led to it.
        let (mut pairs, mut seen) = (Vec::from([(pair, None)]), Set::from_iter([pair]));
        let mut next = 0;
        while let Some(&([better, worse], _)) = pairs.get(next) {
            let known = self.known.get(&[better, worse]).copied();
            let mut holds =
                known.unwrap_or(automaton.is_accepting(better) || !automaton.is_accepting(worse));
            let [answers, moves] = [better, worse].map(|state| automaton.graph().edges(state));
            budget.spend(2 + moves.len() * (1 + answers.len() / 8))?;
            for edge in moves.iter().filter(|_| known.is_none()) {
                let mut followed = 0;
                for answer in answers.iter().filter(|it| it.lo <= edge.hi && edge.lo <= it.hi) {
                    followed += answer.hi.min(edge.hi) - answer.lo.max(edge.lo) + 1;
                    let targets = [answer.to, edge.to];
                    pairs.extend(
                        (answer.to != edge.to && seen.insert(targets))
                            .then_some((targets, Some(next))),
                    );
                }
                holds &= followed == edge.hi - edge.lo + 1;
            }
            if !holds {
                let way = core::iter::successors(Some(next), |&at| pairs[at].1);
                self.known.extend(way.map(|at| (pairs[at].0, false)));
                return Ok(false);
            }
            next += 1;
        }
        self.known.extend(pairs.into_iter().map(|(pair, _)| (pair, true)));
        Ok(true)
    }

    /// Takes out of a set each state that another of them simulates. The rest accept the same words.
    pub fn prune(&mut self, states: &mut Vec<State>, budget: &Budget) -> Result<(), Stop> {
        for index in (0..states.len()).rev() {
            budget.spend(states.len())?;
            for other in (0..states.len()).filter(|&other| other != index) {
                if self.holds([states[other], states[index]], budget)? {
                    states.remove(index);
                    break;
                }
            }
        }
        Ok(())
    }
}
