//! Two transducers that run side by side on one input.

use alloc::vec::Vec;

use base::{Budget, Letter, Stop};

use super::{Outgoing, Outputs, Realtime, Step, explore, fixed, leads_to};
use crate::State;

/// The product of two transducers. Each step has what both write, and every state but perhaps the start
/// can go on to an ending.
#[derive(Debug)]
pub struct Pairing {
    pub rows: Vec<Outgoing<[Outputs; 2]>>,
}

impl Pairing {
    pub fn new(left: &Realtime, right: &Realtime, budget: &Budget) -> Result<Self, Stop> {
        let rows = explore((0, 0), budget, |(p, q): (State, State), states| {
            let mut row = Outgoing::default();
            for a in &left.rows[p as usize].steps {
                budget.spend(1)?;
                for b in right.steps_on(q, a.lo, a.hi) {
                    budget.fits(row.steps.len(), super::BYTES_PER_STEP)?;
                    row.steps.push(Step {
                        lo: a.lo.max(b.lo),
                        hi: a.hi.min(b.hi),
                        output: [a.output.clone(), b.output.clone()],
                        to: states.intern((a.to, b.to)),
                    });
                }
            }
            for a in &left.rows[p as usize].endings {
                let others = &right.rows[q as usize].endings;
                budget.spend(others.len())?;
                row.endings.extend(others.iter().map(|b| [a.clone(), b.clone()]));
            }
            Ok(Some(row))
        })?;
        let mut all = rows.unwrap_or_default();
        let is_useful = leads_to(&all, |row| !row.endings.is_empty());
        let rows = explore(0, budget, |state: State, states| {
            let mut row = core::mem::take(&mut all[state as usize]);
            row.steps.retain(|step| is_useful[step.to as usize]);
            row.steps.iter_mut().for_each(|step| step.to = states.intern(step.to));
            Ok(Some(row))
        })?;
        Ok(Self { rows: rows.unwrap_or_default() })
    }
}

impl Realtime {
    /// The transducer for `self(x) + middle + second(x)`. There is one only if this machine has always
    /// finished writing when the second begins, as where they copy two groups of one match.
    ///
    /// The two run side by side, and `middle` is written at the first step where the second writes
    /// or this one is sure to write no more. If this one could still write after that, its letters
    /// would land behind the others, so there is no result. That is so for `x + x`. Otherwise each
    /// run writes the three in order.
    pub fn followed_by(
        &self,
        middle: &[Letter],
        second: &Realtime,
        budget: &Budget,
    ) -> Result<Option<Self>, Stop> {
        let Pairing { rows } = Pairing::new(self, second, budget)?;
        let first_will_write = leads_to(&rows, |row| {
            let outputs = row.steps.iter().map(|step| &step.output);
            outputs.chain(&row.endings).any(|[first, _]| !first.is_empty())
        });
        let middle = fixed(middle);
        let joined = |[first, second]: &[Outputs; 2], has_middle: bool| -> Outputs {
            let middle = if has_middle { &middle[..] } else { &[] };
            first.iter().chain(middle).chain(second).copied().collect()
        };
        let rows = explore((0, false), budget, |(state, is_past): (State, bool), states| {
            if is_past && first_will_write[state as usize] {
                return Ok(None);
            }
            let Outgoing { steps, endings } = &rows[state as usize];
            budget.spend(steps.len() * middle.len() / 4)?;
            let step = |step: &Step<[Outputs; 2]>| {
                let [_, second_writes] = step.output.each_ref().map(|it| !it.is_empty());
                let passes = !is_past && (second_writes || !first_will_write[step.to as usize]);
                let to = states.intern((step.to, is_past || passes));
                Step { lo: step.lo, hi: step.hi, output: joined(&step.output, passes), to }
            };
            Ok(Some(Outgoing {
                steps: steps.iter().map(step).collect(),
                endings: endings.iter().map(|ending| joined(ending, !is_past)).collect(),
            }))
        })?;
        rows.map(|rows| Self::reduced(&rows, budget)).transpose()
    }
}
