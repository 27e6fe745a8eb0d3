//! A language of numerals, as a deterministic automaton with ten moves from each state.

use alloc::vec;
use alloc::vec::Vec;

use automata::{Automaton, AutomatonBuilder, LetterSet, State};
use base::{Budget, Letter, Stop};
use engine::Int;

const ZERO: Letter = '0' as Letter;

/// A numeral, as the values of its digits. The first is the most significant.
pub(super) type Spelling = Vec<u8>;

pub(super) fn spell(number: &Int) -> Spelling {
    alloc::format!("{number}").bytes().map(|digit| digit - b'0').collect()
}

pub(super) fn letters(spelling: &[u8]) -> impl Iterator<Item = Letter> {
    spelling.iter().map(|&digit| ZERO + Letter::from(digit))
}

pub(super) fn read(spelling: &[u8]) -> Int {
    spelling
        .iter()
        .fold(Int::default(), |value, &digit| value * Int::from(10) + Int::from(u32::from(digit)))
}

pub(super) fn ten_to(exponent: usize) -> Int {
    dashu_int::IBig::from(10).pow(exponent).into()
}

/// Where to look from a numeral.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Towards {
    Less,
    More,
}

impl Towards {
    /// The digits, in the order in which one meets them on the way.
    fn digits(self) -> [u8; 10] {
        core::array::from_fn(|at| if self == Towards::More { at as u8 } else { 9 - at as u8 })
    }
}

/// It starts in state 0, and every other state leads on to an accepting one.
pub(super) struct Digits {
    pub automaton: Automaton,
    pub moves: Vec<[Option<State>; 10]>,
}

/// One digit or more. Unless `may_pad`, a longer numeral does not start with 0.
fn numerals(may_pad: bool, budget: &Budget) -> Result<Automaton, Stop> {
    let mut builder = AutomatonBuilder::default();
    builder.start_at(0);
    builder.add_transition(0, &LetterSet::single(ZERO), if may_pad { 1 } else { 2 });
    builder.add_transition(0, &LetterSet::range(ZERO + 1, ZERO + 9), 1);
    builder.add_transition(1, &LetterSet::range(ZERO, ZERO + 9), 1);
    [1, 2].into_iter().for_each(|state| builder.accept_at(state));
    builder.build(budget)
}

impl Digits {
    /// The numerals among the words of an automaton.
    pub fn of(words: &Automaton, budget: &Budget) -> Result<Self, Stop> {
        Self::exactly(&words.intersection(&numerals(true, budget)?, budget)?, budget)
    }

    fn exactly(numerals: &Automaton, budget: &Budget) -> Result<Self, Stop> {
        let automaton = numerals.minimal(budget)?;
        let graph = automaton.graph();
        let target = |state, letter| graph.edges(state).iter().find(|it| it.reads(letter));
        let row = |state| core::array::from_fn(|it| Some(target(state, ZERO + it as Letter)?.to));
        Ok(Self { moves: graph.states().map(row).collect(), automaton })
    }

    fn step(&self, state: State, digit: u8) -> Option<State> {
        self.moves[state as usize][usize::from(digit)]
    }

    /// The states after no zero, one zero, and so on. If that is more than there are, it never ends.
    fn after_zeros(&self) -> Vec<State> {
        let run = core::iter::successors(Some(0), |&state| self.step(state, 0));
        run.take(self.moves.len() + 1).collect()
    }

    /// The same numerals without their leading zeros, so that there is one for each value.
    pub fn unpadded(&self, budget: &Budget) -> Result<Self, Stop> {
        let mut starts = self.after_zeros();
        starts.sort_unstable();
        starts.dedup();
        let rests = self.automaton.between(&starts, self.automaton.accepting());
        Self::exactly(&rests.intersection(&numerals(false, budget)?, budget)?, budget)
    }

    /// The most zeros that stand before another digit at the start of a numeral, if there is a most.
    pub fn padding(&self) -> Option<usize> {
        let states = self.after_zeros();
        let goes_on = |&state: &State| self.moves[state as usize].iter().any(Option::is_some);
        (states.len() <= self.moves.len()).then(|| states.iter().rposition(goes_on).unwrap_or(0))
    }

    pub fn accepts(&self, spelling: &[u8]) -> bool {
        let end = spelling.iter().try_fold(0, |state, &digit| self.step(state, digit));
        end.is_some_and(|state| self.automaton.is_accepting(state))
    }

    /// For each number of digits up to `most`, the states that accept after just so many.
    fn ends(&self, most: usize, budget: &Budget) -> Result<Vec<Vec<bool>>, Stop> {
        budget.spend((most + 1) * (2 + self.moves.len()))?;
        budget.fits(most + 1, 24 + self.moves.len())?;
        let states = self.automaton.graph().states();
        let mut ends = vec![states.map(|it| self.automaton.is_accepting(it)).collect::<Vec<_>>()];
        for count in 0..most {
            let leads_on = |row: &[_; 10]| row.iter().flatten().any(|&to| ends[count][to as usize]);
            ends.push(self.moves.iter().map(leads_on).collect());
        }
        Ok(ends)
    }

    /// Of the numerals that start with `start` and have `length` digits, the first in a direction.
    /// The next digit must be one that passes the test.
    fn first(
        &self,
        (start, mut state): (&[u8], State),
        length: usize,
        (towards, may_follow): (Towards, &dyn Fn(u8) -> bool),
        ends: &[Vec<bool>],
    ) -> Option<Spelling> {
        let mut rest = Vec::new();
        for left in (0..length - start.len()).rev() {
            let digits =
                towards.digits().into_iter().filter(|&it| !rest.is_empty() || may_follow(it));
            let mut moves = digits.filter_map(|digit| Some((digit, self.step(state, digit)?)));
            let (digit, next) = moves.find(|&(_, to)| ends[left][to as usize])?;
            rest.push(digit);
            state = next;
        }
        Some([start, &rest].concat())
    }

    /// The nearest other numeral in a direction. It has the same length, or if `may_resize` perhaps
    /// another, which is right only for numerals without leading zeros.
    pub fn nearest(
        &self,
        spelling: &[u8],
        towards: Towards,
        may_resize: bool,
        budget: &Budget,
    ) -> Result<Option<Spelling>, Stop> {
        // If there is a longer numeral, there is one with at most one more digit for each state. The run
        // of any longer one has a loop among those digits, which can be cut out.
        let (length, longest) = (spelling.len(), spelling.len() + self.moves.len());
        let ends = self.ends(longest, budget)?;
        let mut states = vec![0];
        for &digit in &spelling[..length - 1] {
            let Some(next) = self.step(states[states.len() - 1], digit) else { break };
            states.push(next);
        }
        // It shares as many first digits as it can.
        let same_length = states.iter().enumerate().rev().find_map(|(at, &state)| {
            let is_past = |digit: u8| match towards {
                Towards::Less => digit < spelling[at],
                Towards::More => digit > spelling[at],
            };
            self.first((&spelling[..at], state), length, (towards, &is_past), &ends)
        });
        let of_length = |length| self.first((&[], 0), length, (towards, &|_| true), &ends);
        Ok(same_length.or_else(|| match towards {
            _ if !may_resize => None,
            Towards::Less => (1..length).rev().find_map(of_length),
            Towards::More => (length + 1..=longest).find_map(of_length),
        }))
    }

    /// Going in a direction, the first `count` digits that a numeral can start with, or a bound on them.
    ///
    /// Each digit is the first in that direction that the automaton can read next, so no numeral
    /// starts with digits that come before these. Where it can read none, the rest are the first of
    /// all digits. For `3[2-5]` and three digits, that gives 320 going up and 359 going down.
    pub fn opening(&self, count: usize, towards: Towards) -> Int {
        let (mut state, mut spelling) = (Some(0), Vec::new());
        for _ in 0..count {
            let next = |&digit: &u8| state.is_none_or(|state| self.step(state, digit).is_some());
            let digit = towards.digits().into_iter().find(next);
            state = state.zip(digit).and_then(|(state, digit)| self.step(state, digit));
            spelling.push(digit.unwrap_or(towards.digits()[0]));
        }
        read(&spelling)
    }
}
