//! The steps of a search, for a reader.

mod picture;
mod step;

pub use self::picture::*;
pub use self::step::*;
