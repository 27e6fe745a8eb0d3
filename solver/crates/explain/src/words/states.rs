//! A regex for an automaton, by taking its states away one at a time.
//!
//! The order decides how long the result is. We take the state whose removal adds least (Delgado and Morais, CIAA 2004).

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use automata::{Automaton, State};
use base::{Budget, Stop};

use super::expression::{EMPTY, Expression, NOTHING};

/// A label with more parts than this is given up on.
const LARGEST: usize = 4000;

/// Each label, with its size.
type Labels = BTreeMap<(State, State), (Expression, usize)>;

fn add(
    labels: &mut Labels,
    ends: (State, State),
    label: Expression,
    budget: &Budget,
) -> Result<(), Stop> {
    let old = labels.remove(&ends).map(|it| it.0);
    let label = Expression::choice(old.into_iter().chain([label]).collect());
    let size = label.size();
    labels.insert(ends, (label, size));
    budget.spend(16 * size)?;
    if size > LARGEST { Err(Stop::Work) } else { Ok(()) }
}

pub(super) fn eliminate(automaton: &Automaton, budget: &Budget) -> Result<Expression, Stop> {
    let count = automaton.state_count() as State;
    let (source, sink, labels) = (count, count + 1, &mut Labels::new());
    automaton.starts().iter().try_for_each(|&it| add(labels, (source, it), EMPTY, budget))?;
    automaton.accepting().iter().try_for_each(|&it| add(labels, (it, sink), EMPTY, budget))?;
    for (from, letters, to) in automaton.transitions() {
        add(labels, (from, to), Expression::Letters(letters), budget)?;
    }
    let mut left: Vec<State> = (0..count).rev().collect();
    while let Some(state) = cheapest(labels, &left, count).map(|at| left.remove(at)) {
        budget.spend(labels.len() + left.len())?;
        let looping = labels.remove(&(state, state)).map_or(EMPTY, |it| it.0.repeated(0, None));
        let (touching, others): (Labels, Labels) = core::mem::take(labels)
            .into_iter()
            .partition(|(ends, _)| ends.0 == state || ends.1 == state);
        *labels = others;
        let (into, out): (Vec<_>, Vec<_>) = touching.into_iter().partition(|it| it.0.1 == state);
        for ((from, _), (before, _)) in &into {
            for ((_, to), (after, _)) in &out {
                add(
                    labels,
                    (*from, *to),
                    Expression::sequence(vec![before.clone(), looping.clone(), after.clone()]),
                    budget,
                )?;
            }
        }
    }
    Ok(labels.remove(&(source, sink)).map_or(NOTHING, |it| it.0))
}

/// The index of the state whose labels are copied least.
fn cheapest(labels: &Labels, left: &[State], count: State) -> Option<usize> {
    // For each state: the number and the size of the labels into it, the same out of it, and the size of its loop.
    let mut totals = vec![[0i64; 5]; count as usize + 2];
    for (&(from, to), &(_, size)) in labels {
        let mut note = |state: State, column: usize, amount: usize| {
            totals[state as usize][column] += amount as i64
        };
        match from == to {
            true => note(from, 4, size),
            false => [(to, 0, 1), (to, 1, size), (from, 2, 1), (from, 3, size)]
                .into_iter()
                .for_each(|it| note(it.0, it.1, it.2)),
        }
    }
    (0..left.len()).min_by_key(|&at| {
        let [into, before, out, after, looping] = totals[left[at] as usize];
        before * (out - 1) + after * (into - 1) + looping * (into * out - 1)
    })
}
