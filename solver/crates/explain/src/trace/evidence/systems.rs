//! The graph of systems that Nielsen's rules make of word equations.

use alloc::format;
use alloc::vec::Vec;

use crate::trace::{Text, fill};

/// A graph of systems of word equations. The first is the one that the search starts from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Systems {
    /// The systems, or the first of them.
    pub systems: Vec<System>,
    /// The cases between them.
    pub cases: Vec<SystemCase>,
    /// How many systems the search met, apart from those that clash at once.
    pub total: u32,
}

/// A node of [`Systems`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct System {
    /// Its equations.
    pub equations: Vec<Text>,
    /// What becomes of it.
    pub fate: SystemFate,
    /// If it has no solution, why, such as `"a" meets "b"`.
    pub reason: Text,
}

/// What becomes of a [`System`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum SystemFate {
    /// The graph has all its cases.
    Split,
    /// No equation is left.
    Solved,
    /// The sides of an equation start or end with different letters, once what they share is gone.
    LettersClash,
    /// Some letter cannot occur as often on one side of an equation as on the other.
    CountsDiffer,
    /// The graph leaves its cases out.
    NotShown,
}

/// An edge of [`Systems`]: a substitution, after which what both sides share is cancelled.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct SystemCase {
    /// The index of the system before.
    pub from: u32,
    /// The index of the system after.
    pub to: u32,
    /// Such as `x := "a" + x`. It is empty if the edge only cancels.
    pub substitution: Text,
}

impl Systems {
    pub(super) fn lines(&self) -> Vec<Text> {
        let mut lines = Vec::new();
        for (index, system) in (0..).zip(&self.systems) {
            let mut line = Text::plain(format!("({}) ", index + 1));
            line.append(&Text::joined(&system.equations, ", "));
            line.append(&match system.fate {
                SystemFate::Split => Text::plain(":"),
                SystemFate::Solved => Text::plain("no equation is left: solved"),
                SystemFate::LettersClash | SystemFate::CountsDiffer => {
                    fill(": {}", &[&system.reason])
                }
                SystemFate::NotShown => Text::plain(": its cases are not shown"),
            });
            let cases = self.cases.iter().filter(|case| case.from == index).map(|case| {
                let to = Text::plain(format!("({})", case.to + 1));
                match case.substitution.0.is_empty() {
                    true => fill(" cancelling gives {}", &[&to]),
                    false => fill(" {} gives {}", &[&case.substitution, &to]),
                }
            });
            line.append(&Text::joined(&cases.collect::<Vec<_>>(), ";"));
            lines.push(line);
        }
        lines
    }
}
