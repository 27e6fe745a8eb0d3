//! Word equations, and Nielsen's rules on them. Several methods search the systems that the rules lead to.

mod graph;
#[cfg(test)]
pub(crate) mod samples;
mod spelling;
mod system;

pub(crate) use self::graph::draw;
pub(crate) use self::spelling::spell;
pub(crate) use self::system::System;
