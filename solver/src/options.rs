//! How to solve.

use alloc::vec::Vec;

/// Switches for the search. They change the steps taken, never a `sat` into an `unsat`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct Options {
    /// Take the pre-image of each constraint apart where the function is deterministic. When this
    /// is off, every variable's constraints are first made into one product.
    pub distribute: bool,
    /// Skip the remaining cases of a split that played no part in a conflict.
    pub back_jumping: bool,
    /// Leave out the splits of a concatenation that the known lengths of its parts rule out.
    pub length_filter: bool,
    /// Build a Cayley graph in product with what is known of the replacement.
    pub cayley_pruning: bool,
    /// Take shortcuts that hide the algorithm: folding constants, substituting definitions,
    /// remembering conflicts and propagating constraints forwards.
    pub shortcuts: bool,
    /// Cases chosen by hand.
    pub choices: Vec<Choice>,
    /// Make each `unsat` core minimal, by solving again without each of its statements.
    pub minimal_core: bool,
    /// The most steps that a trace records. The search goes on past them, and its last steps,
    /// which give the verdict, are recorded all the same.
    pub step_limit: u32,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            distribute: true,
            back_jumping: true,
            length_filter: true,
            cayley_pruning: true,
            shortcuts: true,
            choices: Vec::new(),
            minimal_core: false,
            step_limit: 20_000,
        }
    }
}

/// Puts one case of a split first. The others follow in their usual order if it fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Choice {
    /// Which split, counting from 0 in the order that the search meets them.
    pub split: u32,
    /// Which of its cases, counting from 0 in their usual order.
    pub case: u32,
}
