//! The allocator, and the solver's limit on memory.

use backstitch::Budget;
use cap::Cap;

const LIMIT: u64 = 512 << 20;

/// Counts the bytes that are allocated. It refuses none: stopping is up to the solver.
/// In wasm, talc is much faster than the standard library's allocator.
#[cfg(target_family = "wasm")]
#[global_allocator]
static ALLOCATOR: Cap<talc::wasm::WasmDynamicTalc> =
    Cap::new(talc::wasm::new_wasm_dynamic_allocator(), usize::MAX);

#[cfg(not(target_family = "wasm"))]
#[global_allocator]
static ALLOCATOR: Cap<std::alloc::System> = Cap::new(std::alloc::System, usize::MAX);

pub fn within_memory(budget: Budget) -> Budget {
    budget.with_memory(LIMIT).with_memory_gauge(|| ALLOCATOR.allocated() as u64)
}
