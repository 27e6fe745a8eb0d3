//! Measures the memory that the process uses, for the solver's budget.

use std::alloc::System;
use std::cell::Cell;
use std::time::{Duration, Instant};

use cap::Cap;

/// Counts the bytes that are allocated. It refuses none: stopping is up to the solver.
#[global_allocator]
static ALLOCATOR: Cap<System> = Cap::new(System, usize::MAX);

/// The time for which a reading of the resident size is kept.
const READING_LASTS: Duration = Duration::from_millis(2);

/// A gauge for [`backstitch::Budget::with_memory_gauge`], in bytes.
///
/// The count of allocated bytes misses what the allocator wastes, and the resident size includes
/// what an earlier check has freed. So the resident size counts only once half of the limit is
/// allocated, which also spares an ordinary problem the cost of reading it.
pub fn gauge(limit: u64) -> impl Fn() -> u64 {
    let last_reading: Cell<Option<(Instant, u64)>> = Cell::new(None);
    move || {
        let allocated = ALLOCATOR.allocated() as u64;
        if allocated < limit / 2 {
            return allocated;
        }
        let recent = last_reading.get().filter(|(time, _)| time.elapsed() < READING_LASTS);
        let (time, resident) = recent.unwrap_or_else(|| (Instant::now(), resident().unwrap_or(0)));
        last_reading.set(Some((time, resident)));
        allocated.max(resident)
    }
}

/// The resident size without the program's own code, where the system tells it as Linux does.
fn resident() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("RssAnon:"))?;
    let kilobytes: u64 = line.trim_end_matches("kB").trim().parse().ok()?;
    Some(kilobytes << 10)
}
