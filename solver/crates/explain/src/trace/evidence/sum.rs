//! Comparisons that add up to a false one.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::trace::{Text, fill};

/// Comparisons, each taken some number of times, whose variables cancel.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Sum {
    /// What is added.
    pub summands: Vec<Summand>,
    /// What is left, such as `1 <= 0`.
    pub total: Text,
}

/// One line of a [`Sum`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Summand {
    /// A positive integer, in decimal.
    pub factor: String,
    /// The left side, which is at most the right one.
    pub left: Text,
    /// The right side.
    pub right: Text,
    /// Whether the sides are known to be equal.
    pub is_equation: bool,
    /// Whether the automata force it, as opposed to the program saying it.
    pub is_forced: bool,
}

impl Summand {
    /// Where it comes from, unless the program says it.
    pub fn remark(&self) -> Text {
        if self.is_forced { Text::plain("by the automata") } else { Text::default() }
    }
}

impl Sum {
    pub(super) fn lines(&self) -> Vec<Text> {
        let line = |it: &Summand| {
            let relation = Text::code(if it.is_equation { " == " } else { " <= " });
            let times = Text::plain(if it.factor == "1" {
                String::new()
            } else {
                format!(", {} times", it.factor)
            });
            let why = if it.is_forced { fill(", {}", &[&it.remark()]) } else { Text::default() };
            fill("{}{}{}{}{}", &[&it.left, &relation, &it.right, &why, &times])
        };
        self.summands.iter().map(line).chain([fill("These add up to {}", &[&self.total])]).collect()
    }
}
