//! The words that depend on what the reader has asked.
//!
//! In the path language an `assert` is a condition to meet. In JavaScript it is a claim, and the solver
//! is given the conditions under which one fails. So `assert(!y.includes("<"))` is shown as
//! `need contains(y, "<")`, and `sat` as a counterexample.

use alloc::format;
use alloc::string::ToString;
use alloc::vec::Vec;

use base::{SharedSort, Stop, Word};
use terms::{Binding, Model, Reason, Value, Verdict};

use super::text::{MOST_LISTED, counted};
use super::{Text, fill, list, quoted};

/// A longer input is cut short in a sentence.
const MOST_LETTERS: usize = 70;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Wording {
    #[default]
    Path,
    JavaScript,
}

impl Wording {
    fn pick(self, path: &'static str, javascript: &'static str) -> &'static str {
        if self == Self::Path { path } else { javascript }
    }

    /// What stands before a formula that must hold.
    pub(super) fn keyword(self) -> &'static str {
        self.pick("assert ", "need ")
    }

    /// What such formulas are called.
    pub(super) fn conditions(self) -> &'static str {
        self.pick("assertions", "conditions")
    }

    /// The title of one way through the `or`s.
    pub(super) fn way(self, number: u64) -> Text {
        Text::plain(format!("{} {number}", self.pick("Path", "Way to fail")))
    }

    pub(super) fn first_way(self) -> &'static str {
        self.pick(
            "The assertions can hold in several ways, so we pick one. ",
            "A claim might fail in several ways, so we pick one. ",
        )
    }

    pub(super) fn next_way(self) -> &'static str {
        self.pick(
            "We pick another way for the assertions to hold. ",
            "We pick another way in which a claim might fail. ",
        )
    }

    /// The first sentence of a search that removes assignments.
    pub(super) fn opening_backwards(self) -> Text {
        let template = self.pick(
            "Can some input take this path? We remove its assignments from the last to the first, \
             until only constraints on the inputs are left.",
            "Can some input make an `assert` fail? We work back from the failure, one call at a \
             time, to what the input would have to be.",
        );
        fill(template, &[])
    }

    /// The first sentence where short inputs were tried in place of a search.
    pub(super) fn opening_by_trial(self) -> Text {
        let template = "Can some input make an `assert` fail? The search had no quick answer, so we \
            ran the check on short inputs made of its own letters and literals.";
        fill(template, &[])
    }

    /// What shows that such an input is a counterexample.
    pub(super) fn trial(self, model: &Model) -> Vec<Text> {
        let inputs = self.inputs(model);
        let template =
            if inputs.0.is_empty() { "We ran the check." } else { "We ran the check with {}." };
        alloc::vec![fill(template, &[&inputs])]
    }

    /// The first sentence of any other search.
    pub(super) fn opening(self) -> Text {
        let template = self.pick(
            "Can some input take this path? It must make every assertion hold.",
            "Can some input make an `assert` fail? We list what such an input would need.",
        );
        fill(template, &[])
    }

    pub(super) fn verdict_title(self, verdict: &Verdict) -> Text {
        Text::plain(match verdict {
            Verdict::Sat(_) => self.pick("sat", "A counterexample"),
            Verdict::Unsat(_) => self.pick("unsat", "No counterexample"),
            Verdict::Unknown(_) => "unknown",
        })
    }

    pub(super) fn verdict(self, verdict: &Verdict) -> Text {
        match verdict {
            Verdict::Sat(model) => {
                let inputs = self.inputs(model);
                let template = match inputs.0.is_empty() {
                    true => self
                        .pick("The path is feasible: every assertion holds.", "An `assert` fails."),
                    false => self.pick(
                        "The path is feasible: with {}, every assertion holds.",
                        "That is a counterexample: with {}, an `assert` fails.",
                    ),
                };
                fill(template, &[&inputs])
            }
            Verdict::Unsat(_) if self == Self::JavaScript => {
                fill("No input of any length makes an `assert` fail.", &[])
            }
            Verdict::Unsat(core) if core.len() == 1 => {
                Text::plain("No input takes this path: the marked statement cannot hold.")
            }
            Verdict::Unsat(core) => fill(
                "No input takes this path: the {} cannot all hold.",
                &[&counted(core.len(), "marked statement")],
            ),
            Verdict::Unknown(reason) => Text::plain(match reason {
                Reason::Limit(Stop::Memory) => {
                    format!("We cannot tell: {reason}. Try smaller automata or shorter words.")
                }
                Reason::Limit(_) => format!(
                    "We cannot tell: {reason}. Try a higher limit, or bound the lengths of the inputs."
                ),
                _ => format!("We cannot tell: {reason}."),
            }),
        }
    }

    /// A variable's value. In JavaScript it is written in ASCII, so a Kelvin sign is no `K`.
    pub(super) fn quoted(self, word: &Word) -> Text {
        match self == Self::JavaScript && word.len() <= MOST_LETTERS {
            true => Text::code(word.to_javascript()),
            false => quoted(word),
        }
    }

    fn inputs(self, model: &Model) -> Text {
        let mut inputs: Vec<_> = model.bindings().iter().filter(|it| it.is_input).collect();
        // A long list is cut short, and the words that are not empty say most.
        if inputs.len() > MOST_LISTED {
            inputs.shared_sort_by_key(
                |it| !matches!(&it.value, Value::String(word) if !word.is_empty()),
            );
        }
        let input = |binding: &Binding| {
            let value = match &binding.value {
                Value::String(word) => self.quoted(word),
                other => Text::code(other.to_string()),
            };
            fill("{}` = `{}", &[&Text::variable(&binding.label), &value])
        };
        list(inputs.into_iter().map(input))
    }
}
