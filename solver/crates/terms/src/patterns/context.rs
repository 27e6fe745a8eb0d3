//! What a machine that reads from left to right has to remember for look-around and for priority.
//!
//! It knows whether a look-behind holds, by running the body from every place so far. It cannot know
//! whether a look-ahead does, so it guesses, and checks as it reads on: after a yes some thread of the
//! body must succeed, and after a no all must fail. Only the right guesses survive to the end.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use base::{Budget, Stop};
use smallvec::SmallVec;

use super::program::{Event, Instruction, Program, Thread};
use super::tree::Side;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Context {
    /// The threads of the look-behinds.
    pub behind: Vec<Thread>,
    /// These must all fail.
    pub failing: Vec<Thread>,
    /// Of each of these sets, one thread must succeed.
    pub promises: Vec<Vec<Thread>>,
}

impl Context {
    pub fn has_no_duty(&self) -> bool {
        self.failing.is_empty() && self.promises.is_empty()
    }

    /// Puts it in its normal form, unless it plainly cannot be kept to.
    pub fn settled(mut self, program: &Program) -> Option<Self> {
        let is_sure = |threads: &[Thread]| threads.iter().any(|&it| program.is_sure[it as usize]);
        program.tidy(&mut self.behind);
        program.tidy(&mut self.failing);
        let mut promises = core::mem::take(&mut self.promises);
        for promise in &mut promises {
            promise.retain(|thread| self.failing.binary_search(thread).is_err());
            program.tidy(promise);
        }
        promises.sort_unstable_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        for promise in promises {
            let implies =
                |kept: &Vec<Thread>| kept.iter().all(|it| promise.binary_search(it).is_ok());
            if !is_sure(&promise) && !self.promises.iter().any(implies) {
                self.promises.push(promise);
            }
        }
        (!is_sure(&self.failing) && !self.promises.iter().any(Vec::is_empty)).then_some(self)
    }
}

pub(super) type Events = SmallVec<[Event; 2]>;

/// One way in which a thread can read the next letter, or accept.
pub(super) struct Exit {
    /// The thread after that letter. `None` accepts before it.
    pub next: Option<Thread>,
    pub events: Events,
}

/// The instructions that read or accept which a thread reaches without reading, in order of priority.
type Closure = Rc<[(Thread, Events)]>;

/// A program, with the closures that depend on no look-around.
#[derive(Debug)]
pub(super) struct Runner {
    pub program: Program,
    closures: Vec<Option<Closure>>,
    /// For each thread, idle or not, the last walk that has met it.
    visits: Vec<[u32; 2]>,
    walks: u32,
}

impl Runner {
    pub fn new(program: Program) -> Self {
        let count = program.instructions.len();
        Self { program, closures: vec![None; count], visits: vec![[0; 2]; count], walks: 0 }
    }
}

/// Why the work at a place cannot go on.
pub(super) enum Halt {
    /// It depends on this look-ahead, so it has to be done again for each guess.
    Guess(u32),
    Stopped(Stop),
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Halt::Stopped(stop)
    }
}

/// One place between two letters, under some guesses.
pub(super) struct Gap<'a> {
    pub runner: &'a mut Runner,
    pub before: &'a Context,
    /// The class of the next letter, unless the word ends here.
    pub next: Option<usize>,
    pub guesses: &'a [(u32, bool)],
    /// The look-arounds that have been tested here, and their outcomes.
    pub known: SmallVec<[(u32, bool); 4]>,
    /// The context after the next letter, as far as it has been worked out.
    pub after: Context,
    pub budget: &'a Budget,
}

impl Gap<'_> {
    /// Takes the context over the next letter, and says whether its duties can still be met.
    pub fn advance(&mut self) -> Result<bool, Halt> {
        let before = self.before;
        let (accepts, failing) = self.run(&before.failing)?;
        if accepts {
            return Ok(false);
        }
        self.after.failing.extend(failing);
        for promise in &before.promises {
            match self.run(promise)? {
                (true, _) => {}
                (false, threads) if threads.is_empty() => return Ok(false),
                (false, threads) => self.after.promises.push(threads),
            }
        }
        for look in 0..self.runner.program.looks.len() {
            if self.runner.program.looks[look].side == Side::Behind {
                self.holds(look as u32)?;
            }
        }
        Ok(true)
    }

    /// Whether one of some threads accepts here, and what becomes of them with the next letter.
    fn run(&mut self, threads: &[Thread]) -> Result<(bool, Vec<Thread>), Halt> {
        let (mut accepts, mut next) = (false, Vec::new());
        for &thread in threads {
            for (reached, _) in self.closure(thread)?.iter() {
                match self.outcome(*reached) {
                    Some(Some(thread)) => next.push(thread),
                    Some(None) => accepts = true,
                    None => {}
                }
            }
        }
        Ok((accepts, next))
    }

    /// In order of priority.
    pub fn exits(&mut self, thread: Thread) -> Result<Vec<Exit>, Halt> {
        let exit = |(reached, events): &(Thread, Events), place: &Self| {
            Some(Exit { next: place.outcome(*reached)?, events: events.clone() })
        };
        Ok(self.closure(thread)?.iter().filter_map(|it| exit(it, self)).collect())
    }

    /// What an instruction that reads or accepts does here, unless it fails.
    fn outcome(&self, thread: Thread) -> Option<Option<Thread>> {
        let program = &self.runner.program;
        match program.instructions[thread as usize] {
            Instruction::Read(set, next) => program.reads(set, self.next?).then_some(Some(next)),
            _ => Some(None),
        }
    }

    pub fn holds(&mut self, look: u32) -> Result<bool, Halt> {
        if let Some(&(_, outcome)) = self.known.iter().find(|it| it.0 == look) {
            return Ok(outcome);
        }
        let body = &self.runner.program.looks[look as usize];
        let (side, mut threads) = (body.side, SmallVec::<[Thread; 4]>::from_slice(&[body.start]));
        threads.extend(self.before.behind.iter().copied().filter(|it| body.threads.contains(it)));
        let (accepts, next) = self.run(&threads)?;
        let outcome = if side == Side::Behind {
            self.after.behind.extend(next);
            accepts
        } else if accepts || next.iter().any(|&it| self.runner.program.is_sure[it as usize]) {
            true
        } else if next.is_empty() {
            false
        } else {
            let &(_, guess) =
                self.guesses.iter().find(|it| it.0 == look).ok_or(Halt::Guess(look))?;
            if guess {
                self.after.promises.push(next)
            } else {
                self.after.failing.extend(next)
            }
            guess
        };
        self.known.push((look, outcome));
        Ok(outcome)
    }

    fn closure(&mut self, from: Thread) -> Result<Closure, Halt> {
        if let Some(known) = &self.runner.closures[from as usize] {
            self.budget.spend(1 + known.len() / 4)?;
            return Ok(known.clone());
        }
        self.runner.walks += 1;
        let walk = self.runner.walks;
        let (mut reached, mut has_test) = (Vec::new(), false);
        // A thread is idle if an optional round has begun since the last letter.
        let mut pending = vec![(from, false, Events::new())];
        while let Some((thread, is_idle, mut events)) = pending.pop() {
            self.budget.spend(1)?;
            let visit = &mut self.runner.visits[thread as usize][usize::from(is_idle)];
            if core::mem::replace(visit, walk) == walk {
                continue;
            }
            match self.runner.program.instructions[thread as usize] {
                Instruction::Read(..) | Instruction::Accept => reached.push((thread, events)),
                Instruction::Fork(first, second) => {
                    pending.extend([(second, is_idle, events.clone()), (first, is_idle, events)]);
                }
                Instruction::Note(event, next) => {
                    events.push(event);
                    pending.push((next, is_idle, events));
                }
                Instruction::Test(look, wanted, next) => {
                    has_test = true;
                    pending
                        .extend((self.holds(look)? == wanted).then_some((next, is_idle, events)));
                }
                Instruction::Begin(next) => pending.push((next, true, events)),
                Instruction::Check(next) => {
                    pending.extend((!is_idle).then_some((next, false, events)))
                }
            }
        }
        let closure: Closure = reached.into();
        if !has_test {
            self.budget.hold(64 * closure.len())?;
            self.runner.closures[from as usize] = Some(closure.clone());
        }
        Ok(closure)
    }
}
