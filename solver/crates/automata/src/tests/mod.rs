//! Each construction against brute force on short words.

mod antichains;
mod languages;
mod regexes;
mod transducers;

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;

use base::testing::{for_seeds, words};
use base::{Budget, Letter, MAX_LETTER, Word};
use fastrand::Rng;

use crate::testing::*;
use crate::*;
