//! Whether two transducers write the same: on every input, or on any.
//!
//! After some of the input, one may be ahead of the other. The letters that it is ahead by are the
//! *delay*. They agree on every input exactly if each state of their product has just one delay, and the
//! endings make up for it (Béal, Carton, Prieur and Sakarovitch, 2003).
//!
//! Two letters of each range stand for all of it. Along a given run the outputs line up in the same
//! way whatever the letters are, and if an equation between copied letters and constants fails for
//! some letters, then it fails for one of any two.

use alloc::collections::VecDeque;
use alloc::vec;
use alloc::vec::Vec;

use base::{Budget, Interner, Letter, SharedSort, Stop};

use super::{Outputs, Pairing, Step};
use crate::graph::Rows;
use crate::letters::most_readable;
use crate::{Output, State};

/// What each side has written and the other has not. At most one has anything, unless they have clashed.
pub type Delay = [Vec<Letter>; 2];

/// The search for an input on which the sides agree follows delays up to this length.
const LONGEST_DELAY: i32 = 32;

pub enum Comparison {
    /// They agree on every input. This is the delay at each state.
    Same(Vec<Delay>),
    /// They differ on this one.
    Differ(Vec<Letter>),
}

pub enum Agreement {
    /// They agree on no input.
    Never,
    /// They may agree on this one.
    Perhaps(Vec<Letter>),
    /// The delays grow too long to tell.
    Unknown,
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

/// The letters that lead to a place, given the place and the letter before each.
fn spell(origins: &[Option<(u32, Letter)>], place: u32) -> Vec<Letter> {
    let origin = |place: u32| origins[place as usize];
    let steps = core::iter::successors(origin(place), |step| origin(step.0));
    let mut letters: Vec<Letter> = steps.map(|step| step.1).collect();
    letters.reverse();
    letters
}

impl Pairing {
    /// A state's steps, with the most readable first.
    fn readable_steps(&self, state: State) -> Vec<&PairStep> {
        let mut steps: Vec<_> = self.rows[state as usize].steps.iter().collect();
        steps.shared_sort_by_key(|step| most_readable(step.lo, step.hi));
        steps
    }

    fn sources(&self) -> Rows<(State, &PairStep)> {
        let rows = (0..).zip(&self.rows);
        let arcs = rows.flat_map(|(from, row)| row.steps.iter().map(move |it| (it.to, (from, it))));
        Rows::group(self.rows.len(), arcs)
    }

    /// Finds out whether the sides agree on every input that both accept.
    pub fn compare(&self, budget: &Budget) -> Result<Comparison, Stop> {
        let mut delays: Vec<Option<Delay>> = vec![None; self.rows.len()];
        let mut origins = vec![None; self.rows.len()];
        delays[0] = Some(Delay::default());
        let mut queue = VecDeque::from([(0, Delay::default())]);
        while let Some((state, delay)) = queue.pop_front() {
            let mut endings = self.rows[state as usize].endings.iter();
            if endings.any(|ending| !is_level(&advanced(&delay, ending, 0))) {
                return Ok(Comparison::Differ(spell(&origins, state)));
            }
            for step in self.readable_steps(state) {
                let (_, first) = most_readable(step.lo, step.hi);
                let second = if first < step.hi { first + 1 } else { step.lo };
                for letter in [first, second] {
                    let next = advanced(&delay, &step.output, letter);
                    budget.spend(2 + (next[0].len() + next[1].len()) / 4)?;
                    let known = &mut delays[step.to as usize];
                    if known.is_none() && next.iter().any(Vec::is_empty) {
                        budget.hold(64 + 8 * (next[0].len() + next[1].len()))?;
                        origins[step.to as usize] = Some((state, letter));
                        queue.push_back((step.to, known.insert(next).clone()));
                    } else if known.as_ref() != Some(&next) {
                        // One way to go on cannot make up for both delays.
                        let (rest, last) = self.finish(step.to, next);
                        let start = match is_level(&last) {
                            true => spell(&origins, step.to),
                            false => [spell(&origins, state), vec![letter]].concat(),
                        };
                        return Ok(Comparison::Differ([start, rest].concat()));
                    }
                }
            }
        }
        Ok(Comparison::Same(delays.into_iter().map(Option::unwrap_or_default).collect()))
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

    /// For each state, the most that one side can still gain on the other, up to the longest delay.
    fn gains(&self, side: usize, budget: &Budget) -> Result<Vec<i32>, Stop> {
        let gain =
            |outputs: &[Outputs; 2]| outputs[side].len() as i32 - outputs[1 - side].len() as i32;
        // A gain past the longest delay may be any, and is never used up.
        let plus = |rest: i32, gain: i32| match rest.saturating_add(gain) {
            _ if rest == i32::MAX => rest,
            total if total > LONGEST_DELAY => i32::MAX,
            total => total,
        };
        let at_once = |endings: &[[Outputs; 2]]| endings.iter().map(|it| plus(0, gain(it))).max();
        let mut gains: Vec<Option<i32>> = self.rows.iter().map(|it| at_once(&it.endings)).collect();
        let sources = self.sources();
        let mut queue: VecDeque<State> = (0..self.rows.len() as State).collect();
        while let Some(state) = queue.pop_front() {
            let Some(rest) = gains[state as usize] else { continue };
            budget.spend(1 + sources.row(state).len())?;
            for &(from, step) in sources.row(state) {
                let total = Some(plus(rest, gain(&step.output)));
                if total > gains[from as usize] {
                    gains[from as usize] = total;
                    queue.push_back(from);
                }
            }
        }
        Ok(gains.into_iter().map(|gain| gain.unwrap_or(i32::MIN)).collect())
    }

    /// Looks for an input on which the sides agree. That is undecidable in general. But a delay is
    /// hopeless if the side that is behind cannot catch up, and often only a few others arise.
    pub fn find_agreement(&self, budget: &Budget) -> Result<Agreement, Stop> {
        let gains = [self.gains(0, budget)?, self.gains(1, budget)?];
        let mut places = Interner::default();
        places.intern((0, Ranges::default()));
        let mut origins = vec![None];
        let mut answer = Agreement::Never;
        let mut place = 0;
        while let Some((state, delay)) = places.values().get(place as usize).cloned() {
            for ending in &self.rows[state as usize].endings {
                if overlaid(&delay, ending, (0, 0)).is_some_and(|it| it.0.iter().all(Vec::is_empty))
                {
                    return Ok(Agreement::Perhaps(spell(&origins, place)));
                }
            }
            for step in self.readable_steps(state) {
                budget.spend(4 + delay[0].len() + delay[1].len())?;
                let Some((next, (lo, hi))) = overlaid(&delay, &step.output, (step.lo, step.hi))
                else {
                    continue;
                };
                let lead = next[0].len() as i32 - next[1].len() as i32;
                if gains[0][step.to as usize] < -lead || gains[1][step.to as usize] < lead {
                    continue;
                } else if lead.abs() > LONGEST_DELAY {
                    answer = Agreement::Unknown;
                } else if places.insert((step.to, next)).1 {
                    origins.push(Some((place, most_readable(lo, hi).1)));
                    budget.fits(places.len(), 400)?;
                }
            }
            place += 1;
        }
        Ok(answer)
    }
}

type Range = (Letter, Letter);

/// A delay of which only the range of each letter is known.
type Ranges = [Vec<Range>; 2];

/// The delay after a step on a letter of `read`, and the letters on which the sides do not clash.
fn overlaid(delay: &Ranges, outputs: &[Outputs; 2], mut read: Range) -> Option<(Ranges, Range)> {
    /// A letter within a range, or the letter read with a shift.
    enum Written {
        Within(Range),
        Read(i32),
    }
    let [left, right] = [0, 1].map(|side| {
        let new = outputs[side].iter().map(|item| match *item {
            Output::Letter(letter) => Written::Within((letter, letter)),
            Output::Same(shift) => Written::Read(shift),
        });
        delay[side].iter().map(|&range| Written::Within(range)).chain(new).collect::<Vec<_>>()
    });
    let meet = |a: Range, b: Range| Some((a.0.max(b.0), a.1.min(b.1))).filter(|it| it.0 <= it.1);
    for pair in left.iter().zip(&right) {
        match pair {
            (Written::Within(a), Written::Within(b)) => _ = meet(*a, *b)?,
            (Written::Read(a), Written::Read(b)) => (a == b).then_some(())?,
            (&Written::Within((lo, hi)), &Written::Read(shift))
            | (&Written::Read(shift), &Written::Within((lo, hi))) => {
                read =
                    meet(read, (lo.saturating_add_signed(-shift), hi.checked_add_signed(-shift)?))?;
            }
        }
    }
    let shared = left.len().min(right.len());
    let range = |written: &Written| match *written {
        Written::Within(range) => range,
        Written::Read(shift) => {
            (read.0.wrapping_add_signed(shift), read.1.wrapping_add_signed(shift))
        }
    };
    Some(([left, right].map(|side| side[shared..].iter().map(range).collect()), read))
}
