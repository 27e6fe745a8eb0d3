//! Reads JavaScript and TypeScript, by recursive descent.

use base::Budget;
use readers::Fault;

use crate::Dialect;
use crate::tree::Program;

/// The most levels that a tree may have.
pub const MAX_DEPTH: usize = 400;

/// Reads one file, and refuses it if it has an early error.
pub fn parse(_text: &str, _dialect: Dialect, _budget: &Budget) -> Result<Program, Fault> {
    Err(Fault::Consequent)
}
