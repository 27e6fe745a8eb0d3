//! The paper's four-step reduction (`sec:strlineconact`), from a program with concatenation,
//! reverse and constant replacements to one with only transducers.
//!
//! The paper's procedure guesses. Here each guess is an `or`, so that every stage is one program
//! with the verdict of the original. Length assertions are carried along, as in `thm:length`.

mod concatenation;
mod flat;
mod lengths;
mod lower;
mod print;
mod reversal;

use alloc::string::String;
use alloc::vec::Vec;

use base::Budget;
use readers::{Diagnostic, Fault};
use terms::functions::replacement_transducer;
use terms::{Problem, Terms};

use self::flat::{Flat, Line, Value};

/// The most statements and atoms, taken together, that the stages may have.
const MAX_SIZE: usize = 50_000;

/// The most bytes in the text of a stage.
const MAX_TEXT: usize = 4 << 20;

/// The program after one step of the reduction.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Stage {
    /// What the step does, in a few words.
    pub title: String,
    /// How it does that.
    pub explanation: String,
    /// A program in the path language, with the verdict of the original.
    pub program: String,
}

type Step = fn(&mut Flat, &Budget) -> Result<(), Fault>;

const STEPS: [(&str, &str, Step); 4] = [
    (
        "Decompose the assertions",
        "Each nested call gets a name, and each assertion becomes a choice between regular \
         constraints on single variables.",
        |_, _| Ok(()),
    ),
    (
        "Turn replacements into transducers",
        "With a constant replacement, replace and replaceAll are one-way transducers.",
        remove_replacements,
    ),
    (
        "Remove concatenation",
        "Each variable is cut into the pieces that it is made of, and each automaton or transducer \
         runs on one piece at a time. An `or` guesses its state at each cut.",
        concatenation::remove,
    ),
    (
        "Remove reverse",
        "A variable that holds a reversed word gives way to its mirror image, and the automata and \
         transducers that read it are reversed too.",
        reversal::remove,
    ),
];

pub fn reduce(terms: &Terms, problem: &Problem, budget: &Budget) -> Result<Vec<Stage>, Diagnostic> {
    let stages = || {
        let mut flat = lower::program(terms, problem, budget)?;
        let stage = |(title, explanation, step): (&str, &str, Step)| {
            step(&mut flat, budget)?;
            let program = print::program(&flat, budget)?;
            Ok(Stage { title: title.into(), explanation: explanation.into(), program })
        };
        STEPS.into_iter().map(stage).collect::<Result<_, Fault>>()
    };
    stages().map_err(|fault| super::explain("the reduction", fault))
}

fn too_large() -> Diagnostic {
    super::too_large("the reduction")
}

fn remove_replacements(flat: &mut Flat, budget: &Budget) -> Result<(), Fault> {
    for mut line in core::mem::take(&mut flat.lines) {
        if let Line::Assign(_, value) = &mut line
            && let Value::Replace { subject, pattern, replacement, how } = value
        {
            let pattern = flat.languages[*pattern].automaton(budget)?;
            let transducer = replacement_transducer(&pattern, replacement, *how, budget)?;
            *value = Value::Apply(flat.machine("Replace", transducer.into()), *subject);
        }
        flat.lines.push(line);
    }
    Ok(())
}
