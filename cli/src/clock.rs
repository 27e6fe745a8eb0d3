//! The solver's clock: deadlines, and a progress line on a terminal.

use std::cell::Cell;
use std::io::{IsTerminal, Write, stderr};
use std::rc::Rc;
use std::time::{Duration, Instant};

use backstitch::Budget;

pub struct Clock {
    timeout: Option<Duration>,
    memory: u64,
    start: Cell<Instant>,
    /// The end of the time that a script allows the command under way.
    deadline: Cell<Option<Instant>>,
    /// The seconds that the progress line has reached.
    seconds: Cell<u64>,
    is_shown: Cell<bool>,
}

impl Clock {
    pub fn new(timeout: Option<Duration>, megabytes: u32) -> Rc<Self> {
        Rc::new(Self {
            timeout: timeout.filter(|timeout| !timeout.is_zero()),
            memory: u64::from(megabytes) << 20,
            start: Cell::new(Instant::now()),
            deadline: Cell::new(None),
            seconds: Cell::new(0),
            is_shown: Cell::new(false),
        })
    }

    /// Starts the time again, and gives a whole budget.
    pub fn restart(self: &Rc<Self>) -> Budget {
        self.start.set(Instant::now());
        self.seconds.set(0);
        let clock = self.clone();
        Budget::until(move || clock.is_up()).with_memory(self.memory)
    }

    /// Sets a second limit, which runs from now.
    pub fn allow(&self, limit: Option<Duration>) {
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
    }

    /// Takes the progress line away, before anything else is printed.
    pub fn clear_progress(&self) {
        if self.is_shown.take() {
            _ = write!(stderr(), "\r{:40}\r", "");
        }
    }
}
