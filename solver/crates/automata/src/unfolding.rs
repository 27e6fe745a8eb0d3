//! Machines whose states are made only as they are reached.
//!
//! The machine of an ECMAScript regex can be far too large to build, while its product with one word
//! or one small automaton visits a handful of its states.

use alloc::vec::Vec;
use core::fmt::Debug;

use base::{Budget, Interner, Stop};

use crate::automaton::Automaton;
use crate::graph::{Edge, State};
use crate::letters::LetterSet;
use crate::transducer::{Move, Transducer};

/// An automaton that starts in state 0.
pub trait LazyAutomaton: Debug {
    fn edges(&self, state: State, budget: &Budget) -> Result<Vec<Edge>, Stop>;

    /// What is known of the words that lead on from a state which has been reached.
    fn outlook(&self, state: State) -> Outlook;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outlook {
    /// Every word is accepted.
    Everything,
    Accepting,
    /// It is not accepting, and needs at least so many more letters.
    Needs(u32),
}

/// A transducer that starts in state 0.
pub trait Unfolding {
    /// Whether a state is accepting, and its moves.
    fn state(&mut self, state: State, budget: &Budget) -> Result<(bool, &[Move]), Stop>;
}

impl Transducer {
    /// The whole of a transducer, unless it has more than `limit` states.
    pub fn unfolded(
        lazy: &mut dyn Unfolding,
        limit: usize,
        budget: &Budget,
    ) -> Result<Option<Self>, Stop> {
        let (mut whole, mut size) = (Self::default(), 0);
        let mut states = Interner::default();
        states.intern(0);
        while let Some(&state) = states.values().get(whole.moves.len()) {
            if states.len() > limit {
                return Ok(None);
            }
            let (is_accepting, moves) = lazy.state(state, budget)?;
            budget.spend(1 + moves.len())?;
            size += 1 + moves.len();
            budget.fits(size, 160)?;
            whole.accepting.extend(is_accepting.then_some(whole.moves.len() as State));
            let renumbered = |step: &Move| Move { to: states.intern(step.to), ..step.clone() };
            whole.moves.push(moves.iter().map(renumbered).collect());
        }
        Ok(Some(whole))
    }
}

/// A transducer that reads only the words of an automaton.
pub struct Restricted<'a> {
    inner: &'a mut dyn Unfolding,
    inputs: Automaton,
    /// A state of the transducer, and one of the automaton. `None` is all its start states.
    pairs: Interner<(State, Option<State>)>,
    moves: Vec<Move>,
}

impl<'a> Restricted<'a> {
    /// The automaton must have no silent edges.
    pub fn new(inner: &'a mut dyn Unfolding, inputs: &Automaton) -> Self {
        let mut pairs = Interner::default();
        pairs.intern((0, None));
        Self { inner, inputs: inputs.trimmed(), pairs, moves: Vec::new() }
    }
}

impl Unfolding for Restricted<'_> {
    fn state(&mut self, state: State, budget: &Budget) -> Result<(bool, &[Move]), Stop> {
        let (own, at) = self.pairs[state];
        let places = at.as_ref().map_or(self.inputs.starts(), core::slice::from_ref);
        let (is_accepting, moves) = self.inner.state(own, budget)?;
        self.moves.clear();
        for step in moves {
            let Some(letters) = &step.reads else {
                self.moves.push(Move { to: self.pairs.intern((step.to, at)), ..step.clone() });
                continue;
            };
            for edge in places.iter().flat_map(|&place| self.inputs.graph().edges(place)) {
                budget.spend(1)?;
                if letters.meets(edge.lo, edge.hi) {
                    self.moves.push(Move {
                        reads: Some(letters.intersection(&LetterSet::range(edge.lo, edge.hi))),
                        output: step.output.clone(),
                        to: self.pairs.intern((step.to, Some(edge.to))),
                    });
                }
            }
        }
        let may_end = places.iter().any(|&place| self.inputs.is_accepting(place));
        Ok((is_accepting && may_end, &self.moves))
    }
}
