//! Whether two transducers write the same on every input.
//!
//! After some of the input, one may be ahead of the other. The letters that it is ahead by are the
//! *delay*. If one has written `abc` and the other `a`, the first is ahead by `bc`.
//!
//! **One delay for each state.** The two agree on every input exactly if each state of their
//! product has just one delay, and the endings make up for it (Béal, Carton, Prieur and
//! Sakarovitch, 2003). If that is so, every run has the delay of the state that it is in, and ends
//! level. If a state is reached with two delays, take any way from there to an ending. It writes
//! the same after both, and so cannot make up for both: the sides differ on one of the two inputs.
//!
//! **Two letters stand for a range.** If two different letters of a step's range both give the
//! delay of its target, then all its letters do. The step writes constants and copies of its letter
//! c, perhaps shifted, and which of those meet does not depend on c. Where two constants or two
//! copies meet, they agree for every c or for none. Where a copy meets a constant they agree for
//! one c at most, so that would have failed for one of our two letters. A copy that is left over
//! would have given them different delays.
//!
//! For example, let a step on `[a-z]` copy its letter on the left, and write `a` on the right. The
//! letter `a` leaves the sides level, but `b` shows that they differ.

use alloc::collections::VecDeque;
use alloc::vec;
use alloc::vec::Vec;

use base::{Budget, Letter, SharedSort, Stop};

use super::{Outputs, Pairing, Step};
use crate::letters::most_readable;
use crate::{Output, State};

/// What each side has written and the other has not. At most one has anything, unless they have clashed.
pub type Delay = [Vec<Letter>; 2];

pub enum Compared {
    /// They agree on every input. This is the delay at each state.
    Same(Vec<Delay>),
    /// They differ on this one.
    Differ(Vec<Letter>),
}

type PairStep = Step<[Outputs; 2]>;

/// What a step writes on reading `letter`.
fn written(outputs: &Outputs, letter: Letter) -> impl Iterator<Item = Letter> {
    outputs.iter().map(move |item| match *item {
        Output::Letter(fixed) => fixed,
        Output::Same(shift) => letter.wrapping_add_signed(shift),
    })
}

/// The delay after both sides have written something, on reading `letter`.
fn advanced(delay: &Delay, outputs: &[Outputs; 2], letter: Letter) -> Delay {
    let [mut left, mut right] = [0, 1].map(|side| {
        delay[side].iter().copied().chain(written(&outputs[side], letter)).collect::<Vec<_>>()
    });
    let shared = left.iter().zip(&right).take_while(|(a, b)| a == b).count();
    left.drain(..shared);
    right.drain(..shared);
    [left, right]
}

fn is_level(delay: &Delay) -> bool {
    delay.iter().all(Vec::is_empty)
}

/// Whether the sides have written different letters at one index, which nothing can make up for.
fn has_clashed(delay: &Delay) -> bool {
    !delay.iter().any(Vec::is_empty)
}

/// The letters that lead to a place, given the place and the letter before each.
pub(super) fn spell(origins: &[Option<(u32, Letter)>], place: u32) -> Vec<Letter> {
    let origin = |place: u32| origins[place as usize];
    let steps = core::iter::successors(origin(place), |step| origin(step.0));
    let mut letters: Vec<Letter> = steps.map(|step| step.1).collect();
    letters.reverse();
    letters
}

impl Pairing {
    /// A state's steps, with the most readable first.
    pub(super) fn readable_steps(&self, state: State) -> Vec<&PairStep> {
        let mut steps: Vec<_> = self.rows[state as usize].steps.iter().collect();
        steps.shared_sort_by_key(|step| most_readable(step.lo, step.hi));
        steps
    }

    /// Finds out whether the sides agree on every input that both accept.
    pub fn compare(&self, budget: &Budget) -> Result<Compared, Stop> {
        let mut delays: Vec<Option<Delay>> = vec![None; self.rows.len()];
        let mut origins = vec![None; self.rows.len()];
        delays[0] = Some(Delay::default());
        let mut queue = VecDeque::from([(0, Delay::default())]);
        while let Some((state, delay)) = queue.pop_front() {
            let mut endings = self.rows[state as usize].endings.iter();
            if endings.any(|ending| !is_level(&advanced(&delay, ending, 0))) {
                return Ok(Compared::Differ(spell(&origins, state)));
            }
            for step in self.readable_steps(state) {
                let (_, first) = most_readable(step.lo, step.hi);
                let second = if first < step.hi { first + 1 } else { step.lo };
                for letter in [first, second] {
                    let next = advanced(&delay, &step.output, letter);
                    budget.spend(2 + (next[0].len() + next[1].len()) / 4)?;
                    let known = &mut delays[step.to as usize];
                    if known.is_none() && !has_clashed(&next) {
                        budget.hold(64 + 8 * (next[0].len() + next[1].len()))?;
                        origins[step.to as usize] = Some((state, letter));
                        queue.push_back((step.to, known.insert(next).clone()));
                    } else if known.as_ref() != Some(&next) {
                        // The sides differ after the new way here. If not, they do after the old one.
                        let (rest, last) = self.finish(step.to, next);
                        let start = match is_level(&last) {
                            true => spell(&origins, step.to),
                            false => [spell(&origins, state), vec![letter]].concat(),
                        };
                        return Ok(Compared::Differ([start, rest].concat()));
                    }
                }
            }
        }
        Ok(Compared::Same(delays.into_iter().map(Option::unwrap_or_default).collect()))
    }

    pub fn accepts_anything(&self) -> bool {
        self.rows.iter().any(|row| !row.endings.is_empty())
    }

    pub(super) fn shortest_input(&self) -> Option<Vec<Letter>> {
        self.accepts_anything().then(|| self.finish(0, Delay::default()).0)
    }

    /// An input with what each side writes for it. If there is a step that does more than copy its
    /// letter, the run takes one.
    pub fn example(&self) -> Option<(Vec<Letter>, Delay)> {
        let copies = |step: &PairStep| step.output.iter().all(|it| it[..] == [Output::Same(0)]);
        let telling = |state| self.readable_steps(state).into_iter().find(|&step| !copies(step));
        let mut steps = self.way(0, |state| telling(state).is_some()).unwrap_or_default();
        let end = |steps: &[&PairStep]| steps.last().map_or(0, |step| step.to);
        steps.extend(telling(end(&steps)).or(self.readable_steps(end(&steps)).first().copied()));
        steps.extend(self.way(end(&steps), |it| !self.rows[it as usize].endings.is_empty())?);

        let input: Vec<Letter> = steps.iter().map(|it| most_readable(it.lo, it.hi).1).collect();
        let ending = self.rows[end(&steps) as usize].endings.first()?;
        let moves = steps.iter().map(|step| &step.output).zip(input.iter().copied());
        let output = |side: usize| {
            let moves = moves.clone().chain([(ending, 0)]);
            moves.flat_map(|(outputs, letter)| written(&outputs[side], letter)).collect()
        };
        let outputs = [output(0), output(1)];
        Some((input, outputs))
    }

    /// A shortest run that visits a state and ends. Each move has the letter that it reads, the state
    /// that it starts in, and what each side writes. The last reads nothing.
    pub fn run_through(&self, state: State) -> Option<Vec<(Option<Letter>, State, Delay)>> {
        let mut steps = self.way(0, |it| it == state)?;
        steps.extend(self.way(state, |it| !self.rows[it as usize].endings.is_empty())?);
        let write = |outputs: &[Outputs; 2], letter| {
            outputs.each_ref().map(|side| written(side, letter).collect())
        };
        let (mut moves, mut at) = (Vec::new(), 0);
        for step in steps {
            let (_, letter) = most_readable(step.lo, step.hi);
            moves.push((Some(letter), at, write(&step.output, letter)));
            at = step.to;
        }
        moves.push((None, at, write(self.rows[at as usize].endings.first()?, 0)));
        Some(moves)
    }

    /// The fewest steps that lead from a state to one that passes a test.
    fn way(&self, from: State, is_goal: impl Fn(State) -> bool) -> Option<Vec<&PairStep>> {
        let mut origins: Vec<Option<(State, &PairStep)>> = vec![None; self.rows.len()];
        let mut queue = VecDeque::from([from]);
        while let Some(state) = queue.pop_front() {
            if is_goal(state) {
                let back =
                    core::iter::successors(origins[state as usize], |it| origins[it.0 as usize]);
                let mut steps: Vec<_> = back.map(|(_, step)| step).collect();
                steps.reverse();
                return Some(steps);
            }
            for step in self.readable_steps(state) {
                if step.to != from && origins[step.to as usize].is_none() {
                    origins[step.to as usize] = Some((state, step));
                    queue.push_back(step.to);
                }
            }
        }
        None
    }

    /// A shortest way from a state to the end of an input, and what becomes of a delay on that way.
    fn finish(&self, from: State, mut delay: Delay) -> (Vec<Letter>, Delay) {
        let endings = |state: State| &self.rows[state as usize].endings;
        let steps = self.way(from, |state| !endings(state).is_empty());
        let steps = steps.expect("every step leads on to an ending");
        let letters: Vec<Letter> = steps.iter().map(|it| most_readable(it.lo, it.hi).1).collect();
        for (step, &letter) in steps.iter().zip(&letters) {
            delay = advanced(&delay, &step.output, letter);
        }
        (letters, advanced(&delay, &endings(steps.last().map_or(from, |it| it.to))[0], 0))
    }
}
