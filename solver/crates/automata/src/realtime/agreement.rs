//! Whether two transducers write the same on some input.
//!
//! That is undecidable in general, as it is Post's correspondence problem. But often only a few
//! [delays](super::delay) need to be followed. For example, `"a" + x` is one letter ahead of x
//! after any step, and x never gains on it.
//!
//! [`Agreement::Never`] means that there is no such input. The search follows every run, with a
//! range in place of each letter of its delay. It drops one only if no letters in those ranges let
//! the sides agree, or if the side that is behind cannot gain enough to catch up. Neither is true
//! of a run on which they agree. So that run would be followed to its end, or to a delay so long
//! that the answer is `Unknown`.

use alloc::collections::VecDeque;
use alloc::vec;
use alloc::vec::Vec;

use base::{Budget, Interner, Letter, Stop};

use super::delay::spell;
use super::{Outputs, Pairing};
use crate::graph::Rows;
use crate::letters::most_readable;
use crate::{Output, State};

/// The search follows delays up to this length.
const LONGEST_DELAY: i32 = 32;

pub enum Agreement {
    /// They agree on no input.
    Never,
    /// They may agree on this one.
    Perhaps(Vec<Letter>),
    /// The delays grow too long to tell.
    Unknown,
}

impl Pairing {
    /// For each state, the most that one side can still gain on the other before the input ends.
    ///
    /// It is never too small. A gain past the longest delay is taken to have no bound, which also
    /// ends the search where a loop gains on every lap.
    fn gains(&self, side: usize, budget: &Budget) -> Result<Vec<i32>, Stop> {
        let gain =
            |outputs: &[Outputs; 2]| outputs[side].len() as i32 - outputs[1 - side].len() as i32;
        let plus = |rest: i32, gain: i32| match rest.saturating_add(gain) {
            _ if rest == i32::MAX => rest,
            total if total > LONGEST_DELAY => i32::MAX,
            total => total,
        };
        let at_once = |endings: &[[Outputs; 2]]| endings.iter().map(|it| plus(0, gain(it))).max();
        let mut gains: Vec<Option<i32>> = self.rows.iter().map(|it| at_once(&it.endings)).collect();
        let rows = (0..).zip(&self.rows);
        let arcs = rows.flat_map(|(from, row)| row.steps.iter().map(move |it| (it.to, (from, it))));
        let sources: Rows<(State, _)> = Rows::group(self.rows.len(), arcs);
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

    /// Looks for an input on which the sides agree.
    pub fn find_agreement(&self, budget: &Budget) -> Result<Agreement, Stop> {
        let gains = [self.gains(0, budget)?, self.gains(1, budget)?];
        let mut places = Interner::default();
        places.intern((0, Ranges::default()));
        let mut origins = vec![None];
        let mut answer = Agreement::Never;
        let mut place = 0;
        while let Some((state, delay)) = places.values().get(place as usize).cloned() {
            for ending in &self.rows[state as usize].endings {
                let rest = overlaid(&delay, ending, (0, 0));
                if rest.is_some_and(|(rest, _)| rest.iter().all(Vec::is_empty)) {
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
                let [left_gain, right_gain] = gains.each_ref().map(|it| it[step.to as usize]);
                let can_catch_up = left_gain >= -lead && right_gain >= lead;
                if !can_catch_up {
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
