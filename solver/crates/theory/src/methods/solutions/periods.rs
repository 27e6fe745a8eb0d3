//! What the two ends of an equation say about a variable, however large its graph is.
//!
//! If one side starts with x, and the other with a word u and then x, then x is a prefix of `uuu…`.
//! For x and `u + x` start the same word, and x is the shorter, so it is a prefix of `u + x`. It
//! therefore starts as u does, and each later letter is the one that stands len(u) places before
//! it. So in `x + … == "ab" + x + …`, x is a prefix of `ababab…`. The same holds at the other end.

use alloc::vec::Vec;

use automata::{Automaton, AutomatonBuilder, LetterSet, State};
use base::{Budget, Letter, Stop};

use super::MOST_STATES;
use crate::ids::ClassId;
use crate::inference::{Equation, Overlap, Symbol};

/// The variable that one side starts with, and the letters after which the other side has it.
fn shifted<'a>(
    mut side: impl Iterator<Item = &'a Symbol>,
    other: impl Iterator<Item = &'a Symbol>,
) -> Option<(ClassId, Vec<Letter>)> {
    let &Symbol::Variable(variable) = side.next()? else { return None };
    let mut period = Vec::new();
    for symbol in other.take(MOST_STATES) {
        match *symbol {
            Symbol::Letter(letter) => period.push(letter),
            Symbol::Variable(next) => {
                return (next == variable && !period.is_empty()).then_some((variable, period));
            }
        }
    }
    None
}

/// Each variable that overlaps itself at an end of the equation, how it does, and the words that it can
/// then be.
pub(super) fn words(
    [left, right]: &Equation,
    budget: &Budget,
) -> Result<Vec<(ClassId, Overlap, Automaton)>, Stop> {
    let mut found = Vec::new();
    for (side, other) in [(left, right), (right, left)] {
        if let Some((variable, period)) = shifted(side.iter(), other.iter()) {
            let (cycle, all) = cycle(&period, budget)?;
            let overlap = Overlap { period: period.into(), is_at_start: true };
            found.push((variable, overlap, cycle.between(&[0], &all)));
        }
        if let Some((variable, mut period)) = shifted(side.iter().rev(), other.iter().rev()) {
            period.reverse();
            let (cycle, all) = cycle(&period, budget)?;
            let overlap = Overlap { period: period.into(), is_at_start: false };
            found.push((variable, overlap, cycle.between(&all, &[0])));
        }
    }
    Ok(found)
}

/// The automaton of `period*`, and its states.
fn cycle(period: &[Letter], budget: &Budget) -> Result<(Automaton, Vec<State>), Stop> {
    let (mut builder, count) = (AutomatonBuilder::default(), period.len() as State);
    for (state, &letter) in (0..).zip(period) {
        builder.add_transition(state, &LetterSet::single(letter), (state + 1) % count);
    }
    builder.start_at(0);
    builder.accept_at(0);
    Ok((builder.build(budget)?, (0..count).collect()))
}
