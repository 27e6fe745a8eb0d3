//! Random formulas whose answers are known by another route.

mod bounded;
mod branches;
mod hidden;
