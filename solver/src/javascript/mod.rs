//! Checks plain JavaScript: does some input to `check` make an `assert` fail?
//!
//! ```js
//! function check(html) {
//!   assert(!html.replace(/<b>/g, "").includes("<b>"));
//! }
//! ```
//!
//! [`syntax`] reads the text. [`run`] interprets it on one path, with terms for its inputs, and
//! [`library`] has the built-in functions. [`explore`] lists the paths on which an `assert` fails, and
//! [`question`] writes them as statements: here `t₁ := html.replace(/<b>/g, "")` and
//! `assert contains(t₁, "<b>")`. [`solve`] hands those to the solver, and [`replay`] confirms its model.

mod explore;
mod formulas;
mod library;
mod question;
mod replay;
mod run;
mod solve;
mod syntax;
mod value;

use alloc::rc::Rc;
use alloc::vec::Vec;
use alloc::{format, vec};

pub(crate) use self::explore::Goal;
use self::explore::Path;
use self::formulas::Formulas;
pub use self::replay::{Capture, Replay, ReplayedCall};
use self::syntax::{Expression, Function, Kind, Name, Statement};
use crate::budget::Budget;
use crate::span::Span;
use crate::syntax::{Check, Diagnostic, Fault, Reading, Script, quoted, span};

/// A text that has been parsed.
pub(crate) struct Source {
    text: Rc<str>,
    program: Function,
    /// The head of `check`, and its parameters.
    check: Span,
    parameters: Vec<(Name, Span)>,
}

/// Whether some line declares a function called `check`. The rest of the text may have errors.
pub(crate) fn declares_check(text: &str) -> bool {
    let is_in_name = |c: char| c.is_alphanumeric() || matches!(c, '_' | '$');
    let ends_with_word = |text: &str, word| {
        text.trim_end().strip_suffix(word).is_some_and(|it| !it.ends_with(is_in_name))
    };
    text.match_indices("check").any(|(at, name)| {
        let (before, after) = (&text[..at], text[at + name.len()..].trim_start());
        let is_declared = match after.as_bytes() {
            _ if before.ends_with(is_in_name) => false,
            [b'(', ..] => ends_with_word(before, "function"),
            [b'=', ..] => {
                ["const", "let", "var"].into_iter().any(|word| ends_with_word(before, word))
            }
            _ => false,
        };
        // A long line is no comment that anyone wrote, and looking for its start each time would be slow.
        let line_start =
            before.bytes().rev().take(500).position(|byte| matches!(byte, b'\n' | b'\r'));
        let line = before
            .get(line_start.map_or(0, |back| at - back)..)
            .filter(|it| it.len() <= 500)
            .unwrap_or_default();
        is_declared && !line.trim_start().starts_with("//") && !line.trim_start().starts_with('#')
    })
}

/// Reads a text, and explores it once to find its errors. The script has the question that it asks, unless
/// that takes several.
pub(crate) fn read(text: &str, budget: &Budget) -> (Option<Source>, Reading) {
    let mut reading = Reading {
        script: Script::default(),
        checks: vec![Check::default()],
        diagnostics: Vec::new(),
    };
    let source = Source::parse(text, budget)
        .and_then(|source| source.describe(&mut reading, budget).map(|()| source));
    let source = source.map_err(|fault| match fault {
        Fault::Bad(error) => reading.diagnostics.push(*error),
        Fault::Stopped(stop) => reading.checks[0].gap = Some(stop.into()),
        Fault::Consequent => {}
    });
    (source.ok(), reading)
}

impl Source {
    fn parse(text: &str, budget: &Budget) -> Result<Self, Fault> {
        let program = syntax::parse(text, budget)?;
        let Some(check) = find_check(&program) else {
            let error =
                Diagnostic::error(span(0, 0), "there is no function `check` at the top level");
            return Err(error.with_help("write `function check(input) { assert(…); }`").into());
        };
        let mut parameters: Vec<(Name, Span)> = Vec::new();
        for Expression { kind, span } in &check.parameters {
            budget.spend(1 + parameters.len() / 4)?;
            let message = match kind {
                Kind::Name(name) if parameters.iter().any(|it| it.0 == *name) => {
                    format!("{} is declared twice", quoted(name))
                }
                Kind::Name(name) => {
                    parameters.push((name.clone(), *span));
                    continue;
                }
                _ => "a parameter of `check` is an input, and must be a plain name".into(),
            };
            return Err(Diagnostic::error(*span, message).into());
        }
        let head = text[check.span.start..check.span.end]
            .split(['{', '\n', '\r'])
            .next()
            .unwrap_or_default();
        let check = span(check.span.start, check.span.start + head.trim_end().len());
        Ok(Self { text: text.into(), program, check, parameters })
    }

    fn describe(&self, reading: &mut Reading, budget: &Budget) -> Result<(), Fault> {
        let mut formulas = Formulas::new(budget);
        let exploration = self.explore(Goal::Failure, &mut formulas)?;
        if let Some(doubt) = exploration.doubts().next() {
            let line = crate::syntax::Position::of(&self.text, doubt.span.start).line;
            let why = format!("no one formula says what line {line} does on every input");
            reading.checks[0].gap = Some(crate::outcome::Reason::Incomplete(why));
            return Ok(());
        } else if !exploration.has_assertion {
            let warning = Diagnostic::warning(self.check, "no run of `check` reaches an `assert`");
            reading.diagnostics.push(
                warning
                    .with_help("state what should hold, as in `assert(!result.includes(\"<\"))`"),
            );
        }
        let paths: Vec<&Path> = exploration.paths.iter().collect();
        (reading.script, reading.checks[0]) = question::question(self, &mut formulas, &paths)?;
        Ok(())
    }
}

fn find_check(program: &Function) -> Option<Rc<Function>> {
    let assigned = |(target, value): &(Expression, Option<Expression>)| match (
        &target.kind,
        &value.as_ref()?.kind,
    ) {
        (Kind::Name(name), Kind::Function(function)) if **name == *"check" => {
            Some(function.clone())
        }
        _ => None,
    };
    let in_statement = |statement: &Statement| match statement {
        Statement::Declare(_, targets) => targets.iter().rev().find_map(assigned),
        _ => None,
    };
    let declared =
        || program.body.functions.iter().rfind(|it| *it.0 == *"check").map(|it| it.1.clone());
    program.body.statements.iter().rev().find_map(in_statement).or_else(declared)
}
