//! Exact linear integer arithmetic: numbers, sums, a simplex that explains its conflicts, and the
//! lattice reasoning that branch and bound needs. It knows nothing of Boolean structure.

mod comparison;
mod farkas;
mod int;
mod lattice;
mod linear;
mod polyhedron;
mod ratio;
mod repair;
mod simplex;
mod tableau;
#[cfg(test)]
mod tests;

pub use comparison::{Comparison, Relation};
pub use farkas::multipliers;
pub use int::Int;
pub use linear::{IntVar, Linear};
pub(crate) use polyhedron::{Finding, Range, examine};
pub(crate) use ratio::Ratio;
pub(crate) use simplex::{Bound, Side, Simplex};
