//! A string-constraint solver that shows its work.

#![no_std]

extern crate alloc;
#[cfg(test)]
extern crate std;

mod budget;
mod collections;

pub use budget::{Budget, Stop};
