//! The solver's clock: deadlines, budgets, and a progress line on a terminal.

use std::cell::{Cell, RefCell};
use std::io::{IsTerminal, Write, stderr};
use std::rc::{Rc, Weak};
use std::time::{Duration, Instant};

use backstitch::Budget;
use backstitch_runner::{TEST_SECONDS, Timer};

use crate::flags::Flags;
use crate::memory;

/// The work that counts as one of the resource units of Z3 and cvc5. No two solvers count alike;
/// this makes a limit last for a time of the same order.
const WORK_PER_RESOURCE_UNIT: u64 = 100;

pub struct Clock {
    /// For a budget to ask the time of.
    itself: Weak<Self>,
    timeout: Option<Duration>,
    memory: u64,
    /// The limit that another solver's flag puts on each command.
    command_time: Option<Duration>,
    check_resources: Option<u64>,
    run_resources: Option<u64>,
    run_start: Instant,
    /// When the whole run must end.
    pub run_deadline: Option<Instant>,
    /// The latest budget, and the work of those before it.
    budget: RefCell<Budget>,
    earlier_work: Cell<u64>,
    start: Cell<Instant>,
    /// The end of the time that a script allows the command under way.
    deadline: Cell<Option<Instant>>,
    /// The seconds that the progress line has reached.
    seconds: Cell<u64>,
    is_shown: Cell<bool>,
}

impl Clock {
    pub fn new(flags: &Flags) -> Rc<Self> {
        let now = Instant::now();
        let default_timeout = flags.test.then_some(Duration::from_secs(TEST_SECONDS));
        Rc::new_cyclic(|itself| Self {
            itself: itself.clone(),
            timeout: flags.timeout.or(default_timeout).filter(|timeout| !timeout.is_zero()),
            memory: u64::from(flags.memory) << 20,
            command_time: flags.foreign.check_time,
            check_resources: flags.foreign.check_resources,
            run_resources: flags.foreign.run_resources,
            run_start: now,
            run_deadline: flags.foreign.run_time.and_then(|limit| now.checked_add(limit)),
            budget: RefCell::default(),
            earlier_work: Cell::new(0),
            start: Cell::new(now),
            deadline: Cell::new(None),
            seconds: Cell::new(0),
            is_shown: Cell::new(false),
        })
    }

    /// The resource units that the run has used.
    fn resources(&self) -> u64 {
        let work = self.earlier_work.get().saturating_add(self.budget.borrow().spent());
        work.div_ceil(WORK_PER_RESOURCE_UNIT)
    }

    /// What the run has used, under the names that clients look for in Z3's statistics.
    pub fn statistics(&self) -> String {
        let seconds = self.run_start.elapsed().as_secs_f64();
        format!("(:rlimit-count {}\n :total-time {seconds:.2})", self.resources())
    }

    pub fn is_run_over(&self) -> bool {
        self.run_deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// Starts the time of the next command, given the limit that a script puts on it.
    pub fn allow(&self, limit: Option<Duration>) {
        let limit = limit.into_iter().chain(self.command_time).min();
        self.deadline.set(limit.and_then(|limit| Instant::now().checked_add(limit)));
    }

    fn is_up(&self) -> bool {
        let now = Instant::now();
        let elapsed = now - self.start.get();
        if self.seconds.replace(elapsed.as_secs()) < elapsed.as_secs() && stderr().is_terminal() {
            let limit = self.timeout.map(|limit| format!(" of {}", limit.as_secs_f64()));
            _ = write!(stderr(), "\rsolving… {}{} s", elapsed.as_secs(), limit.unwrap_or_default());
            self.is_shown.set(true);
        }
        self.timeout.is_some_and(|timeout| elapsed >= timeout)
            || self.deadline.get().is_some_and(|deadline| now >= deadline)
            || self.run_deadline.is_some_and(|deadline| now >= deadline)
    }
}

impl Timer for Clock {
    fn restart(&self) -> Budget {
        self.start.set(Instant::now());
        self.seconds.set(0);
        self.allow(None);
        let used = self.resources();
        let left = self.run_resources.map(|limit| limit.saturating_sub(used));
        let resources = left.into_iter().chain(self.check_resources).min().unwrap_or(u64::MAX);
        let clock = self.itself.clone();
        let budget = Budget::until(move || clock.upgrade().is_some_and(|clock| clock.is_up()))
            .with_memory(self.memory)
            .with_memory_gauge(memory::gauge(self.memory))
            .with_work(resources.saturating_mul(WORK_PER_RESOURCE_UNIT));
        let earlier = self.budget.replace(budget.clone());
        self.earlier_work.set(self.earlier_work.get().saturating_add(earlier.spent()));
        budget
    }

    fn clear_progress(&self) {
        if self.is_shown.take() {
            _ = write!(stderr(), "\r{:40}\r", "");
        }
    }
}
