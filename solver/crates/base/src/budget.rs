//! Limits on work and memory. Running out is an ordinary result, [`Stop`].
//!
//! The solver has no clock. Every loop that can run long calls [`Budget::spend`], which now and
//! then asks the host whether time is up. Work is counted in units of roughly one transition
//! visited, the same on every machine, so heuristics may depend on it.
//!
//! Nor can it see its allocator. It estimates its memory from the sizes of its main tables, and a
//! host that counts allocations can add [a gauge](Budget::with_memory_gauge), which is read whenever
//! the clock is. So a loop that calls `spend` or `poll` is stopped by either limit. What allocates much in one
//! go, such as the automaton of a long word, must call `Budget::reserve` first.

use alloc::boxed::Box;
use alloc::rc::Rc;
use core::cell::{Cell, RefCell};
use core::fmt;

/// Work between two questions to the host's clock.
const POLL_INTERVAL: u64 = 4096;

/// Calls of [`Budget::poll`] between two questions to the host's clock.
const CALLS_PER_POLL: u64 = 256;

/// The bytes that can be filled or copied for one unit of work.
const BYTES_PER_UNIT: usize = 64;

/// The letters that can be read for one unit of work.
const LETTERS_PER_UNIT: usize = 256;

/// An allocation smaller than this is left for the next regular reading of the gauge.
const LARGE_ALLOCATION: u64 = 1 << 16;

/// Which limit was reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Stop {
    /// The host said that time is up.
    Time,
    /// The limit on work was reached.
    Work,
    /// The limit on memory was reached.
    Memory,
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Stop::Time => "the time limit was reached",
            Stop::Work => "the work limit was reached",
            Stop::Memory => "the memory limit was reached",
        })
    }
}

impl core::error::Error for Stop {}

/// What one solve may use. Clones draw on the same account.
#[derive(Clone)]
pub struct Budget(Rc<Account>);

struct Account {
    spent: Cell<u64>,
    /// When `spent` reaches this, the limits are looked at.
    next_check: Cell<u64>,
    /// The calls of `poll` so far.
    polls: Cell<u64>,
    work_limit: Cell<u64>,
    held: Cell<u64>,
    memory_limit: Cell<u64>,
    time_is_up: Option<Box<dyn Fn() -> bool>>,
    bytes_in_use: RefCell<Option<Box<dyn Fn() -> u64>>>,
}

impl Default for Budget {
    fn default() -> Self {
        Self::new(None)
    }
}

impl fmt::Debug for Budget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Budget").field("spent", &self.spent()).finish_non_exhaustive()
    }
}

impl Budget {
    fn new(time_is_up: Option<Box<dyn Fn() -> bool>>) -> Self {
        Self(Rc::new(Account {
            spent: Cell::new(0),
            next_check: Cell::new(0),
            polls: Cell::new(0),
            work_limit: Cell::new(u64::MAX),
            held: Cell::new(0),
            memory_limit: Cell::new(1 << 30),
            time_is_up,
            bytes_in_use: RefCell::new(None),
        }))
    }

    /// A budget that ends once `time_is_up` returns true. It is asked many times a second.
    pub fn until(time_is_up: impl Fn() -> bool + 'static) -> Self {
        Self::new(Some(Box::new(time_is_up)))
    }

    /// Limits the work, in units of roughly one transition visited.
    #[must_use]
    pub fn with_work(self, units: u64) -> Self {
        self.0.work_limit.set(units);
        self.0.next_check.set(0);
        self
    }

    /// Limits the memory, by the solver's estimate and by the gauge if there is one. The default is
    /// 1 GiB.
    #[must_use]
    pub fn with_memory(self, bytes: u64) -> Self {
        self.0.memory_limit.set(bytes);
        self
    }

    /// Holds the limit on memory against a measurement too, such as a counting allocator's.
    /// `bytes_in_use` is asked many times a second.
    ///
    /// ```
    /// # use backstitch_base as backstitch;
    /// use backstitch::{Budget, Stop};
    ///
    /// let budget = Budget::default().with_memory(1000).with_memory_gauge(|| 1001);
    /// assert_eq!(budget.spend(1), Err(Stop::Memory));
    /// ```
    #[must_use]
    pub fn with_memory_gauge(self, bytes_in_use: impl Fn() -> u64 + 'static) -> Self {
        self.0.bytes_in_use.replace(Some(Box::new(bytes_in_use)));
        self
    }

    /// The work done so far.
    pub fn spent(&self) -> u64 {
        self.0.spent.get()
    }

    /// Accounts for some work.
    #[inline]
    pub fn spend(&self, units: usize) -> Result<(), Stop> {
        let spent = self.spent().saturating_add(units as u64);
        self.0.spent.set(spent);
        if spent < self.0.next_check.get() { Ok(()) } else { self.check() }
    }

    /// Looks at the limits now and then, as `spend` does, but counts no work. It is for passes over
    /// the input and for tracing, which must not change whose turn it is in the search.
    #[inline]
    #[doc(hidden)]
    pub fn poll(&self) -> Result<(), Stop> {
        let polls = self.0.polls.get() + 1;
        self.0.polls.set(polls);
        if polls.is_multiple_of(CALLS_PER_POLL) { self.check() } else { Ok(()) }
    }

    #[cold]
    fn check(&self) -> Result<(), Stop> {
        let account = &*self.0;
        if account.time_is_up.as_ref().is_some_and(|time_is_up| time_is_up()) {
            account.next_check.set(0);
            return Err(Stop::Time);
        }
        if self.spent() >= account.work_limit.get() {
            return Err(Stop::Work);
        }
        self.fits_beside_measured(0).inspect_err(|_| account.next_check.set(0))?;
        let poll = self.spent().saturating_add(POLL_INTERVAL);
        account.next_check.set(poll.min(account.work_limit.get()));
        Ok(())
    }

    fn measured(&self) -> u64 {
        self.0.bytes_in_use.borrow().as_ref().map_or(0, |gauge| gauge())
    }

    fn fits_beside_measured(&self, bytes: u64) -> Result<(), Stop> {
        if self.measured().saturating_add(bytes) > self.0.memory_limit.get() {
            return Err(Stop::Memory);
        }
        Ok(())
    }

    /// Accounts for reading a word once, to hash it or to compare it.
    #[inline]
    #[doc(hidden)]
    pub fn scan(&self, letters: usize) -> Result<(), Stop> {
        self.spend(letters / LETTERS_PER_UNIT)
    }

    /// Asks for `count` items that are about to be allocated in one go.
    ///
    /// If they are many, the limits are looked at now, and filling them counts as work.
    #[inline]
    #[doc(hidden)]
    pub fn reserve(&self, count: usize, bytes_each: usize) -> Result<(), Stop> {
        let bytes = (count as u64).saturating_mul(bytes_each as u64);
        if bytes < LARGE_ALLOCATION {
            return Ok(());
        }
        self.fits(count, bytes_each)?;
        self.fits_beside_measured(bytes)?;
        self.spend((bytes / BYTES_PER_UNIT as u64) as usize)
    }

    /// Accounts for memory that stays in use until the solve ends.
    #[doc(hidden)]
    pub fn hold(&self, bytes: usize) -> Result<(), Stop> {
        self.0.held.set(self.0.held.get().saturating_add(bytes as u64));
        self.fits(0, 0)
    }

    /// Checks that a temporary table of `count` items fits beside what is held.
    #[inline]
    #[doc(hidden)]
    pub fn fits(&self, count: usize, bytes_each: usize) -> Result<(), Stop> {
        let bytes = (count as u64).saturating_mul(bytes_each as u64);
        if self.0.held.get().saturating_add(bytes) > self.0.memory_limit.get() {
            return Err(Stop::Memory);
        }
        Ok(())
    }

    /// A fresh account with no clock, and the memory that is left in this one.
    #[doc(hidden)]
    pub fn grace(&self) -> Budget {
        Budget::default().with_memory(self.0.memory_limit.get().saturating_sub(self.measured()))
    }

    /// Runs `job`, and then lets go of the memory that it held.
    #[doc(hidden)]
    pub fn scoped<T>(&self, job: impl FnOnce() -> T) -> T {
        let (held, result) = (self.0.held.get(), job());
        self.0.held.set(held);
        result
    }

    /// Runs `job` with at most `units` of work, and gives `None` if that was not enough.
    #[doc(hidden)]
    pub fn attempt<T>(
        &self,
        units: u64,
        job: impl FnOnce() -> Result<T, Stop>,
    ) -> Result<Option<T>, Stop> {
        let outer = self.0.work_limit.get();
        let inner = self.spent().saturating_add(units).min(outer);
        self.0.work_limit.set(inner);
        self.0.next_check.set(self.0.next_check.get().min(inner));
        let result = job();
        self.0.work_limit.set(outer);
        match result {
            Err(Stop::Work) if self.spent() < outer => Ok(None),
            other => other.map(Some),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_attempt_that_runs_out_leaves_the_rest_of_the_budget() {
        let budget = Budget::default().with_work(100);
        assert_eq!(budget.attempt(10, || budget.spend(20)), Ok(None));
        assert_eq!(budget.attempt(10, || budget.spend(5)), Ok(Some(())));
        assert_eq!(budget.attempt(1000, || budget.spend(80)), Err(Stop::Work));
    }

    #[test]
    fn the_host_ends_the_run() {
        assert_eq!(Budget::until(|| true).spend(1), Err(Stop::Time));
    }

    #[test]
    fn a_large_allocation_must_fit_beside_what_the_gauge_shows() {
        let budget = Budget::default().with_memory(10 << 20).with_memory_gauge(|| 6 << 20);
        assert_eq!(budget.reserve(1 << 20, 4), Ok(()));
        assert_eq!(budget.reserve(1 << 20, 5), Err(Stop::Memory));
    }

    #[test]
    fn held_memory_counts_against_temporary_tables() {
        let budget = Budget::default().with_memory(100);
        assert_eq!(budget.hold(60), Ok(()));
        assert_eq!(budget.fits(4, 10), Ok(()));
        assert_eq!(budget.fits(5, 10), Err(Stop::Memory));
    }
}
