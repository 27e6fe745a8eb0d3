//! Finds the function that is checked.

use alloc::format;
use alloc::rc::Rc;
use alloc::vec::Vec;

use base::Span;
use ecmascript::ir::{Code, Module, Name};
use readers::{Diagnostic, quoted, span};

/// A function at the top level, whose parameters may be taken as the inputs.
#[derive(Clone)]
pub(crate) struct Entry {
    pub name: Name,
    pub code: Rc<Code>,
    /// Its first line, up to the body.
    pub head: Span,
    /// Whether its only claims are such as `assert(false)`, which hold by never being reached.
    pub has_only_traps: bool,
}

impl Entry {
    /// The functions that the top level declares, or starts a variable with.
    pub fn all(module: &Module, text: &str) -> Vec<Self> {
        let entry = |(name, code): &(Name, Rc<Code>)| {
            let Span { start, end } = code.head;
            let line = text[start..end].split(['\n', '\r']).next().unwrap_or_default();
            let count = |part| text[code.span.start..code.span.end].matches(part).count();
            let traps = count("assert(false") + count("assert.fail(");
            Self {
                has_only_traps: traps > 0 && traps == count("assert(") + count("assert."),
                name: name.clone(),
                code: code.clone(),
                head: span(start, start + line.trim_end().len()),
            }
        };
        module.functions.iter().map(entry).collect()
    }

    /// The function of this name. Of several, the last replaces the others.
    pub fn named(name: &str, module: &Module, text: &str) -> Result<Self, Diagnostic> {
        let Some(check) = Self::all(module, text).into_iter().rfind(|it| *it.name == *name) else {
            let error = match module.possible_functions.iter().find(|it| *it.0 == *name) {
                Some(&(_, place)) => Diagnostic::error(
                    place,
                    format!("{} cannot be run, as it is not declared as a function", quoted(name)),
                ),
                None => Diagnostic::error(
                    span(0, 0),
                    format!("there is no function {} at the top level", quoted(name)),
                ),
            };
            return Err(error.with_help(format!("write `function {name}(input) {{ assert(…); }}`")));
        };
        check.unfit_parameter(text).map_or(Ok(check), Err)
    }

    /// The name and the place of each input.
    pub fn parameters(&self) -> impl Iterator<Item = (&str, Span)> {
        self.code.parameters.iter().map(|it| (it.name.as_deref().unwrap_or_default(), it.span))
    }

    /// The error for a parameter that cannot be an input.
    pub fn unfit_parameter(&self, text: &str) -> Option<Diagnostic> {
        let mut names = base::Set::default();
        self.code.parameters.iter().find_map(|it| {
            let annotation =
                it.annotation.map(|it| text[it.start..it.end].trim_start_matches(':').trim());
            let must = match annotation {
                _ if it.name.is_none() || it.has_default || it.is_rest => "be a plain name",
                _ if !names.insert(&it.name) => "not be declared twice",
                None | Some("string" | "any" | "unknown") => return None,
                Some(_) => "have the type `string`",
            };
            Some(Diagnostic::error(
                it.span,
                format!("a parameter of {} is an input, and must {must}", quoted(&self.name)),
            ))
        })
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
