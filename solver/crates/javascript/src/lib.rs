//! Checks plain JavaScript: does some input to `check` make an `assert` fail?
//!
//! `syntax` reads the text. `run` interprets it on one path, with terms for its inputs, and `library` has
//! the built-in functions. `explore` lists the paths on which an `assert` fails, and `question` writes them
//! as statements. `agenda` hands those to a [`Solver`], and `replay` confirms its model. `look` tries short
//! inputs as a second opinion, and `solve` gives the answer. `caveats` says what a proof leaves out.
//!
//! This check comes to `t₁ := html.replace(/<b>/g, "")` and `assert contains(t₁, "<b>")`.
//!
//! ```
//! use backstitch_javascript::read;
//! use terms::Model;
//!
//! let text = r#"function check(html) { assert(!html.replace(/<b>/g, "").includes("<b>")); }"#;
//! let budget = base::Budget::default();
//! let (source, reading) = read(text, &budget);
//! assert!(reading.diagnostics.is_empty() && reading.checks[0].gap.is_none());
//!
//! let input = Model::of_strings([("html", "<<b>b>".into())].into_iter());
//! let replay = source.unwrap().replay(&input, &budget).unwrap();
//! assert_eq!(replay.calls[0].result, r#""<b>""#);
//! ```

#![no_std]

extern crate alloc;
#[cfg(test)]
extern crate std;

mod agenda;
mod caveats;
mod entry;
mod explore;
mod formulas;
mod library;
mod look;
mod question;
mod replay;
mod run;
mod solve;
mod syntax;
mod value;

use alloc::rc::Rc;
use alloc::vec::Vec;
use alloc::{format, vec};

use base::Budget;
use readers::{Check, Fault, Reading, Script};

use self::entry::Entry;
pub use self::entry::declares_check;
use self::explore::{Goal, Path};
use self::formulas::Formulas;
pub use self::replay::{Capture, Replay, ReplayedCall};
pub use self::solve::{Answer, Solver, Steps};
use self::syntax::Program;

/// A text that has been parsed.
pub struct Source {
    text: Rc<str>,
    program: Rc<Program>,
    check: Entry,
}

/// Reads a text, and explores it once to find its errors. The script has the question that it asks, unless
/// that takes several.
pub fn read(text: &str, budget: &Budget) -> (Option<Source>, Reading) {
    let mut reading = Reading {
        script: Script::default(),
        checks: vec![Check::default()],
        diagnostics: Vec::new(),
    };
    let (source, result) = match Source::parse(text, budget) {
        Ok(source) => {
            let result = source.describe(&mut reading, budget);
            (Some(source), result)
        }
        Err(fault) => (None, Err(fault)),
    };
    match result {
        Err(Fault::Bad(error)) => reading.diagnostics.push(*error),
        Err(Fault::Stopped(stop)) => reading.checks[0].gap = Some(stop.into()),
        Err(Fault::Consequent) | Ok(()) => {}
    }
    (source, reading)
}

impl Source {
    fn parse(text: &str, budget: &Budget) -> Result<Self, Fault> {
        let program = syntax::parse(text, budget)?;
        let check = Entry::main(&program, text)?;
        Ok(Self { text: text.into(), program: program.into(), check })
    }

    fn describe(&self, reading: &mut Reading, budget: &Budget) -> Result<(), Fault> {
        let mut formulas = Formulas::new(budget);
        let exploration = self.explore(Goal::Failure, &mut formulas)?;
        if let Some(doubt) = exploration.doubts().next() {
            let line = readers::Position::of(&self.text, doubt.span.start).line;
            let why = format!("no one formula says what line {line} does on every input");
            reading.checks[0].gap = Some(terms::Reason::Incomplete(why));
            return Ok(());
        } else if !exploration.has_assertion {
            let help = "state what should hold, as in `assert(!result.includes(\"<\"))`";
            reading.diagnostics.push(self.nothing_is_checked(help));
        }
        let paths: Vec<&Path> = exploration.paths.iter().collect();
        (reading.script, reading.checks[0]) = question::question(self, &mut formulas, &paths)?;
        Ok(())
    }
}
