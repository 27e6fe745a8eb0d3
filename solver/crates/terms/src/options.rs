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

/// The options as the solver reads them, with one job for each switch.
#[derive(Clone, Debug)]
pub struct Switches {
    pub distribution: bool,
    pub back_jumping: bool,
    pub length_filter: bool,
    pub cayley_pruning: bool,
    pub choices: Vec<Choice>,

    /// The simplifier substitutes definitions and rewrites terms.
    pub rewriting: bool,
    /// A reversal or a replacement of constants is lowered as its value.
    pub folds_functions: bool,
    /// A nested concatenation stays whole, as it may be a definition that others share.
    pub keeps_nests: bool,
    /// Membership in a complement is the negation of membership, and no atom of its own.
    pub negates_complements: bool,
    /// If the problem speaks of lengths, the engine knows those of the atoms from the first round.
    pub lengths_first: bool,
    /// After some rounds, the engine is told how the words that a string is compared with relate.
    pub enumerations: bool,
    /// The search remembers its conflict sets.
    pub nogoods: bool,
    /// A search that takes long starts again with forward images.
    pub forward_images: bool,
    /// A search whose automata grow large looks for a model in a part of each.
    pub narrowing: bool,
    /// A word of many languages is sought in a few of them first.
    pub crowds: bool,
    /// A check in a session starts from the last model.
    pub recalls: bool,
    /// A model comes with the regular constraints that its inputs were picked from.
    pub keeps_cases: bool,
    /// Elimination leads whatever the conjunction is, so that the steps are the paper's.
    pub paper_leads: bool,
    /// Some work goes into making a witness with lengths short.
    pub shortest_witness: bool,
}

impl From<&Options> for Switches {
    fn from(options: &Options) -> Self {
        let shortcuts = options.shortcuts;
        Self {
            distribution: options.distribute,
            back_jumping: options.back_jumping,
            length_filter: options.length_filter,
            cayley_pruning: options.cayley_pruning,
            choices: options.choices.clone(),
            rewriting: shortcuts,
            folds_functions: shortcuts,
            keeps_nests: shortcuts,
            negates_complements: shortcuts,
            lengths_first: shortcuts,
            enumerations: shortcuts,
            nogoods: shortcuts,
            forward_images: shortcuts,
            narrowing: shortcuts,
            keeps_cases: false,
            recalls: shortcuts,
            crowds: shortcuts,
            paper_leads: !shortcuts,
            shortest_witness: !shortcuts,
        }
    }
}
