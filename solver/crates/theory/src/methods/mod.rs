//! The procedures that decide a conjunction, or try to.
//!
//! Each is a folder here and an entry in the schedule of `solver`. They know nothing of each other, or
//! of the engine: a method reads a [`Round`], and gives back a [`Finding`].

mod counting;
mod elimination;
mod equivalence;
mod letters;
mod nielsen;
mod numerals;
mod pumping;
mod sampling;
mod share;
mod solutions;

use base::Stop;
use terms::Switches;

pub(crate) use self::counting::Counting;
pub(crate) use self::elimination::Elimination;
pub(crate) use self::equivalence::Equivalence;
pub(crate) use self::letters::Letters;
pub(crate) use self::nielsen::Nielsen;
pub(crate) use self::numerals::Numerals;
pub(crate) use self::pumping::Pumping;
pub(crate) use self::sampling::Sampling;
pub(crate) use self::share::Share;
pub(crate) use self::solutions::Solutions;
use crate::conjunction::Conjunction;
use crate::round::{Finding, Round, Tools};

/// How far a method can get with a conjunction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reach {
    /// It does not apply.
    Nowhere,
    /// It may refute the conjunction or find a model, and may run for ever.
    Perhaps,
    /// It is sure to end, but may first have to build something very large.
    DecidesAtACost,
    /// It is sure to end with a refutation or a candidate.
    Decides,
}

/// One value of a method serves a whole check, so it may keep what it likes between its turns.
pub(crate) trait Method {
    /// How much of the work it should get on this conjunction. This is asked in every round, so it
    /// must be quick.
    fn share(&self, conjunction: &Conjunction, switches: &Switches) -> Share;

    /// Looks at the conjunction. Each turn starts with this.
    fn reach(&mut self, round: Round<'_>, tools: &mut Tools<'_>) -> Result<Reach, Stop>;

    /// Works until it has a finding, or the budget stops it. After `Stop::Work`, the next call on the
    /// same conjunction should go on from where this one was.
    fn run(&mut self, round: Round<'_>, tools: &mut Tools<'_>) -> Result<Finding, Stop>;

    /// Runs on so many units of work.
    fn take_turn(
        &mut self,
        fuel: u64,
        round: Round<'_>,
        tools: &mut Tools<'_>,
    ) -> Result<Finding, Stop> {
        let finding = round.budget.attempt(fuel, || self.run(round, tools))?;
        Ok(finding.unwrap_or(Finding::Paused))
    }
}
