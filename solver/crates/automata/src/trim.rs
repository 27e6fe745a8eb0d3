//! Takes the dead states out of a transducer: those that no accepting run passes through.

use alloc::vec;
use alloc::vec::Vec;

use base::{Budget, MAX_LETTER, Stop};

use crate::graph::{Edge, Rows, State};
use crate::transducer::{Move, Output, Transducer};

impl Move {
    /// Whether it applies to some letter, or to none. A shift may take every letter that it reads
    /// out of the alphabet.
    fn can_be_taken(&self) -> bool {
        let any = Edge::new(0, MAX_LETTER, 0);
        self.ranges().iter().any(|&range| {
            self.output.iter().try_fold(range, |(lo, hi), item| item.narrow(lo, hi, &any)).is_some()
        })
    }
}

/// For each state, whether the arcs lead to it from one of the sources.
pub(crate) fn reached(
    count: usize,
    sources: &[State],
    arcs: impl Iterator<Item = (State, State)> + Clone,
) -> Vec<bool> {
    let targets = Rows::group(count, arcs);
    let mut is_reached = vec![false; count];
    let mut pending = sources.to_vec();
    while let Some(state) = pending.pop() {
        if !core::mem::replace(&mut is_reached[state as usize], true) {
            pending.extend(targets.row(state));
        }
    }
    is_reached
}

impl Transducer {
    /// The same relation without dead states, or `None` if the relation is empty.
    pub fn trimmed(&self, budget: &Budget) -> Result<Option<Self>, Stop> {
        let count = self.moves.len();
        let mut steps: Vec<(State, &Move)> = Vec::new();
        for (from, moves) in (0..).zip(&self.moves) {
            for step in moves {
                budget.spend(1 + step.ranges().len().saturating_mul(step.output.len()))?;
                steps.extend(step.can_be_taken().then_some((from, step)));
            }
        }
        let arcs = steps.iter().map(|&(from, step)| (from, step.to));
        let follows_start = reached(count, &[self.start], arcs.clone());
        let leads_to_end = reached(count, &self.accepting, arcs.map(|(from, to)| (to, from)));

        let mut trimmed = Self::default();
        let mut numbers: Vec<Option<State>> = vec![None; count];
        for state in (0..count).filter(|&state| follows_start[state] && leads_to_end[state]) {
            budget.poll()?;
            numbers[state] = Some(trimmed.moves.len() as State);
            trimmed.moves.push(Vec::new());
            trimmed.names.extend(self.names.get(state).cloned());
        }
        let number = |state: State| numbers[state as usize];
        let Some(start) = number(self.start) else { return Ok(None) };
        trimmed.start = start;
        trimmed.accepting = self.accepting.iter().filter_map(|&state| number(state)).collect();
        for (from, step) in steps {
            budget.poll()?;
            budget.reserve(step.output.len(), size_of::<Output>())?;
            if let (Some(from), Some(to)) = (number(from), number(step.to)) {
                trimmed.moves[from as usize].push(Move { to, ..step.clone() });
            }
        }
        Ok(Some(trimmed))
    }
}
