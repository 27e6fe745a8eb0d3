//! Finds the function that is checked.

use alloc::rc::Rc;
use alloc::vec::Vec;

use base::Span;
use readers::{Diagnostic, span};

use crate::syntax::{Expression, Function, Kind, Name, Program, Statement, clash};

/// A function at the top level, whose parameters may be taken as the inputs.
#[derive(Clone)]
pub(crate) struct Entry {
    pub name: Name,
    pub function: Rc<Function>,
    /// Its first line, up to the body.
    pub head: Span,
}

impl Entry {
    /// The functions that are declared at the top level, and then those that a variable there starts with.
    pub fn all(program: &Program, text: &str) -> Vec<Self> {
        let entry = |name: &Name, function: &Rc<Function>| {
            let Span { start, end } = function.span;
            let head = text[start..end].split(['{', '\n', '\r']).next().unwrap_or_default();
            let head = span(start, start + head.trim_end().len());
            Self { name: name.clone(), function: function.clone(), head }
        };
        let declared = program.body.function_names.iter().zip(&program.body.functions);
        let mut all: Vec<Self> = declared.map(|(it, function)| entry(&it.name, function)).collect();
        for statement in &program.body.statements {
            let Statement::Declare(_, targets) = statement else { continue };
            for (target, value) in targets {
                if let Kind::Name(name) = &target.kind
                    && let Some(Expression { kind: Kind::Function(function), .. }) = value
                {
                    all.push(entry(name, function));
                }
            }
        }
        all
    }

    /// The function `check`. Of several, the last replaces the others.
    pub fn main(program: &Program, text: &str, name: &str) -> Result<Self, Diagnostic> {
        let Some(check) = Self::all(program, text).into_iter().rfind(|it| *it.name == *name) else {
            let error =
                Diagnostic::error(span(0, 0), "there is no function `check` at the top level");
            return Err(error.with_help("write `function check(input) { assert(…); }`"));
        };
        check.unfit_parameter().map_or(Ok(check), Err)
    }

    /// The error for a parameter that cannot be an input.
    pub fn unfit_parameter(&self) -> Option<Diagnostic> {
        let fancy = self.function.parameters.iter().find(|it| !matches!(it.kind, Kind::Name(_)));
        let message = "a parameter of `check` is an input, and must be a plain name";
        (fancy.map(|it| Diagnostic::error(it.span, message)))
            .or_else(|| clash(&self.function.parameter_names, &mut [].iter()))
    }
}

/// Whether some line declares a function called `check`. The rest of the text may have errors.
pub fn declares_check(text: &str) -> bool {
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
