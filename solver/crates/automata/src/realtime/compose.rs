//! Composition: one transducer reads what another writes.

use alloc::vec;
use alloc::vec::Vec;

use base::{Budget, Stop};

use super::{Outgoing, Outputs, Realtime, Step, explore, leads_to, writes};
use crate::{Edge, Output, State};

impl Realtime {
    /// The transducer for `second(self(x))`.
    ///
    /// A state is a pair of states, one of each machine. A step is a step of this one, together
    /// with a run of the second on what that writes. So its runs are just the pairs of runs in
    /// which the second reads the output of the first.
    ///
    /// Once this one has nothing more to write, the second is told at once that its input has
    /// ended. That changes when its last word is written, but not what it is. So on a tape that
    /// holds x and then y, all of `f(x)` is written before y is read.
    pub fn then(&self, second: &Realtime, budget: &Budget) -> Result<Self, Stop> {
        let will_write = leads_to(&self.rows, writes);
        // The second state is `None` once that machine has ended.
        let start: (State, Option<State>) = (0, Some(0));
        let rows = explore(start, budget, |(own, other), states| {
            let Outgoing { steps, endings } = &self.rows[own as usize];
            let Some(other) = other else {
                let step = |it: &Step| Step { to: states.intern((it.to, None)), ..it.clone() };
                let steps = steps.iter().map(step).collect();
                return Ok(Some(Outgoing { steps, endings: endings.clone() }));
            };
            let mut row = Outgoing::default();
            for step in steps {
                for run in second.feed(other, step, budget)? {
                    if will_write[step.to as usize] {
                        row.steps.push(Step { to: states.intern((step.to, Some(run.to))), ..run });
                        continue;
                    }
                    for output in second.ended(&run) {
                        row.steps.push(Step { output, to: states.intern((step.to, None)), ..run });
                    }
                }
            }
            for ending in endings {
                let last = Step { lo: 0, hi: 0, output: ending.clone(), to: own };
                for run in second.feed(other, &last, budget)? {
                    row.endings.extend(second.ended(&run));
                }
            }
            Ok(Some(row))
        })?;
        Self::reduced(&rows.unwrap_or_default(), budget)
    }

    /// The runs from a state on what a step of another machine writes. Each has the letters of that step
    /// which allow it, and what it writes in terms of those.
    pub(super) fn feed(
        &self,
        from: State,
        step: &Step,
        budget: &Budget,
    ) -> Result<Vec<Step>, Stop> {
        let mut runs = vec![Step { lo: step.lo, hi: step.hi, output: Outputs::new(), to: from }];
        for &item in &step.output {
            let mut next = Vec::new();
            for run in &runs {
                let Some((first, last)) = item.written(run.lo, run.hi) else { continue };
                for own in self.steps_on(run.to, first, last) {
                    budget.spend(1 + run.output.len() / 4)?;
                    budget.fits(next.len(), super::BYTES_PER_STEP + 8 * run.output.len())?;
                    let reads = Edge::new(own.lo, own.hi, own.to);
                    let Some((lo, hi)) = item.narrow(run.lo, run.hi, &reads) else { continue };
                    let written = own.output.iter().map(|&output| match (output, item) {
                        (Output::Letter(_), _) => output,
                        (Output::Same(more), Output::Same(shift)) => Output::Same(shift + more),
                        (Output::Same(shift), Output::Letter(read)) => {
                            Output::Letter(read.wrapping_add_signed(shift))
                        }
                    });
                    let output = run.output.iter().copied().chain(written).collect();
                    next.push(Step { lo, hi, output, to: own.to });
                }
            }
            runs = next;
        }
        Ok(runs)
    }

    /// All that a run has written, if the input ends there.
    pub(super) fn ended(&self, run: &Step) -> Vec<Outputs> {
        let whole = |ending: &Outputs| run.output.iter().chain(ending).copied().collect();
        self.rows[run.to as usize].endings.iter().map(whole).collect()
    }
}
