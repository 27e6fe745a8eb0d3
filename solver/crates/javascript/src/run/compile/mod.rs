//! Compiles a loop over a string into a [machine](automata::streaming), so that it holds for any number of rounds.
//!
//! ```text
//! for (let i = 0; i < s.length; i++) {
//!   if (inTag) inTag = s[i] !== ">"; else if (s[i] === "<") inTag = true; else text += s[i];
//! }
//! ```
//!
//! The string that the loop walks is the *tape*. What lives from round to round is a few *slots*, and each has a
//! [role](plan::Role). Here i is a place on the tape, `text` is a register, and `inTag` is finite. The values of the
//! finite slots make the machine's stations. From each station, the interpreter runs one round with variables for the
//! other slots, and the terms that come of that are read as moves on the tape. No shape of loop is looked for. The idea is that of Saarikivi and Veanes, _Translating C# to
//! Branching Symbolic Transducers_ (2017).
//!
//! | Module | Job |
//! |---|---|
//! | `round` | Runs one round, and lists how it can end |
//! | `snapshot` | Finds the slots of a state |
//! | `plan` | Finds the tape and the roles. When a guess turns out wrong, it is mended and all starts again. |
//! | `walk` | Follows one way through the terms of a round, and notes what the tape must be like |
//! | `stations` | Does that for every way from every station |
//! | `exits` | Gives the variables after the loop their values, as functions of the tape |
//!
//! A loop that does not fit is [unrolled](super::loops) as far as the bound allows.

mod exits;
mod listing;
mod plan;
mod round;
mod snapshot;
mod stations;
mod walk;

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use base::{Span, Stop};
use ecmascript::ir::{Label, Loop};
use terms::TermId;

use self::plan::Plan;
use self::round::{Body, Runner};
pub(crate) use self::round::{Made, Round};
pub(crate) use self::walk::Memo;
use super::decision::Job;
use super::frame::Frame;
use super::merge::Thread;
use super::{Exit, Flow, Mode, Run, Thrown};
use crate::obstacle::Site;
use crate::value::Value;

/// The most work for one loop.
const MOST_WORK: u64 = 12_000_000;
/// A loop is compiled anew for each outcome of a test that it does not change. There may be so many such tests.
const MOST_FORKS: usize = 7;
/// So often the plan may be mended.
const MOST_ATTEMPTS: usize = 60;

/// Why compiling does not go on.
enum Snag {
    /// No tape goes this way.
    Dead,
    /// It would take a choice, where none is wanted.
    Undecided,
    /// The plan has been mended.
    Again,
    /// It depends on a condition that is the same in every round.
    Split(TermId),
    /// The loop is no machine, for this reason.
    Misfit(String),
    Exit(Exit),
}

type Step<T> = Result<T, Snag>;

impl From<Stop> for Snag {
    fn from(stop: Stop) -> Self {
        Snag::Exit(Exit::Stopped(stop))
    }
}

fn misfit<T>(reason: impl Into<String>) -> Step<T> {
    Err(Snag::Misfit(reason.into()))
}

/// Where a state goes from a round.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Way {
    /// To the next round, of the loop whose first instruction this is.
    Head(Label),
    Label(Label),
    Return,
    Throw(Site, Span),
    /// It meets the goal here, as when an `assert` fails.
    Meets(Span),
    /// It comes to an obstacle. The loop is unrolled for such inputs, which may get past that.
    Unrolled,
    Discarded,
}

impl<'a> Run<'a> {
    /// Whether a loop that depends on the inputs should be compiled.
    pub fn may_compile(&self) -> bool {
        self.mode == Mode::Symbolic && self.exploration.compiles && !self.is_probing
    }

    /// Why the loop at this site is no machine, if that has been tried.
    pub(super) fn misfit(&self) -> Option<&String> {
        self.formulas.loops.memo.misfits.get(&self.occasion())
    }

    /// A loop may fit where one line calls it, and not where another does.
    fn occasion(&self) -> (Site, Span, usize) {
        (self.site, self.formulas.place, self.round.as_ref().map_or(0, |it| it.first))
    }

    /// Runs a loop as a machine, and parks the states that leave it. It gives those that must still be unrolled.
    pub(super) fn compile_loop(
        &mut self,
        frame: &mut Frame<'_>,
        start: Label,
        it: &Loop,
    ) -> Flow<Option<Vec<Thread>>> {
        let entry = (self.state.clone(), frame.registers.clone());
        let Some(ends) = self.compile(&mut Body::Code { frame, start, it }, entry)? else {
            return Ok(None);
        };
        let mut left = Vec::new();
        for (way, thread) in ends {
            match way {
                Way::Label(label) => frame.parked.entry(label).or_default().push(thread),
                Way::Return => frame.returned.push(thread),
                Way::Unrolled => left.push(thread),
                _ => self.end_with(way, thread)?,
            }
        }
        Ok(Some(left))
    }

    /// A loop of a built-in function, for any number of rounds. It keeps its variables on the heap.
    ///
    /// `round` gives whether there is another, and `finish` gives the result. If they are no machine, `unrolled` gives it.
    pub fn repeat(
        &mut self,
        round: Job<'_, 'a>,
        finish: Job<'_, 'a>,
        unrolled: Job<'_, 'a>,
    ) -> Flow {
        let (site, place, entry) =
            (self.site, self.formulas.place, (self.state.clone(), Vec::new()));
        let Some(ends) = self.compile(&mut Body::Builtin(round), entry)? else {
            return unrolled(self);
        };
        let mut results = Vec::new();
        for (way, thread) in ends {
            (self.site, self.formulas.place) = (site, place);
            if let Way::Return | Way::Unrolled = way {
                self.state = thread.0;
                let result =
                    if way == Way::Return { self.cases(finish) } else { self.cases(unrolled) };
                self.keep(result, &mut results)?;
            } else {
                self.end_with(way, thread)?;
            }
        }
        (self.site, self.formulas.place) = (site, place);
        self.merge_results(results)
    }

    fn end_with(&mut self, way: Way, (state, mut values): Thread) -> Flow<()> {
        match way {
            Way::Throw(site, place) => {
                let value = values.pop().unwrap_or(Value::Undefined);
                self.thrown.push(Thrown { state, value, site, place });
            }
            Way::Meets(place) => {
                let outer = core::mem::replace(&mut self.formulas.place, place);
                let always = self.formulas.bool(true);
                self.state = state;
                self.note_path(always)?;
                self.formulas.place = outer;
            }
            _ => {}
        }
        Ok(())
    }

    /// The states after a loop. If it does not fit, the present state stays as it is.
    fn compile(
        &mut self,
        body: &mut Body<'_, '_, 'a>,
        entry: Thread,
    ) -> Flow<Option<Vec<(Way, Thread)>>> {
        if self.misfit().is_some() {
            return Ok(None);
        }
        let (budget, state) = (self.formulas.budget.clone(), entry.0.clone());
        let result = budget.attempt(MOST_WORK, || match self.compile_each_side(body, entry) {
            Err(Snag::Exit(Exit::Stopped(stop))) => Err(stop),
            result => Ok(result),
        })?;
        self.state = state;
        let reason = match result {
            Some(Ok(ends)) => {
                self.exploration.has_compiled = true;
                return Ok(Some(ends));
            }
            Some(Err(Snag::Exit(exit))) => return Err(exit),
            Some(Err(Snag::Misfit(reason))) => reason,
            _ => "its machine is too large".into(),
        };
        let occasion = self.occasion();
        self.formulas.loops.memo.misfits.insert(occasion, reason);
        Ok(None)
    }

    fn compile_each_side(
        &mut self,
        body: &mut Body<'_, '_, 'a>,
        entry: Thread,
    ) -> Step<Vec<(Way, Thread)>> {
        let (mut pending, mut ends, mut forks) = (vec![entry], Vec::new(), 0);
        while let Some(entry) = pending.pop() {
            match Runner::with(self, body, &entry, machine_for) {
                Ok(more) => ends.extend(more),
                Err(Snag::Split(condition)) if forks < MOST_FORKS => {
                    forks += 1;
                    pending.extend(
                        self.fork(entry.0, condition).map(|state| (state, entry.1.clone())),
                    );
                }
                Err(Snag::Split(_)) => {
                    return misfit("it depends on too many tests of other strings");
                }
                Err(snag) => return Err(snag),
            }
        }
        Ok(ends)
    }
}

/// Tries plans until one gives a machine.
fn machine_for(runner: &mut Runner<'_, '_, '_, '_>) -> Step<Vec<(Way, Thread)>> {
    let mut known: Option<Plan> = None;
    for _ in 0..MOST_ATTEMPTS {
        let points = runner.points.len();
        let plan = match &mut known {
            Some(plan) => Ok(plan),
            slot => Plan::new(runner).map(|plan| slot.insert(plan)),
        };
        let result = plan.and_then(|plan| match stations::explore(runner, plan) {
            Ok(machine) => exits::leave(runner, plan, machine),
            Err(Snag::Misfit(_)) if plan.distrust_counts() || plan.turn_back() => Err(Snag::Again),
            Err(snag) => Err(snag),
        });
        match result {
            // An inner loop that has become a part of the machine may have cursors of its own.
            Err(Snag::Again) if runner.points.len() > points => known = None,
            Err(Snag::Again) => {}
            result => return result,
        }
    }
    misfit(format!("it needs over {MOST_ATTEMPTS} variables"))
}
