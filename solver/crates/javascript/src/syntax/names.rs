//! Which words can be names, and which declarations clash.

use alloc::format;

use base::{Map, Span};
use readers::{Diagnostic, quoted};

use super::lexer::TokenKind;
use super::{Binding, Block, Declaration, Name, Parsed, Parser, error, unsupported};

const KEYWORDS: &str = "break case catch const continue debugger default do else enum export extends false \
    finally for function if in instanceof let new null return switch throw true try typeof var void while with";
const STRICT_KEYWORDS: &str = "implements interface package private protected public static";
const UNSUPPORTED: &str = "arguments async await class delete eval import super this yield";

pub(crate) fn is_among(words: &str, word: &str) -> bool {
    words.split(' ').any(|it| it == word)
}

fn declared_twice(first: &Binding, second: &Binding) -> Diagnostic {
    let message = format!("{} is declared twice", quoted(&first.name));
    Diagnostic::error(first.span.max(second.span), message)
}

/// The error if a name stands twice among `unique`, or is among `others` too.
pub(crate) fn clash<'b>(
    unique: &'b [Binding],
    others: &mut dyn Iterator<Item = &'b Binding>,
) -> Option<Diagnostic> {
    if unique.is_empty() {
        return None;
    }
    let mut seen: Map<&str, &Binding> = Map::default();
    for binding in unique {
        if let Some(first) = seen.insert(&binding.name, binding) {
            return Some(declared_twice(first, binding));
        }
    }
    others.filter_map(|other| Some(declared_twice(seen.get(&*other.name)?, other))).next()
}

impl Parser<'_> {
    /// The word at this place, as the name of a variable.
    pub(super) fn as_name(&mut self, place: Span, expected: &str) -> Parsed<Name> {
        let word = self.text_at(place);
        if is_among(UNSUPPORTED, word) {
            return Err(unsupported(place, &quoted(word)));
        } else if is_among(KEYWORDS, word) {
            return Err(Diagnostic::expected(self.lexer.text, place, expected).into());
        } else if is_among(STRICT_KEYWORDS, word) {
            let message = format!("`{word}` cannot be a name in a module or in strict code");
            self.unless_sloppy = Some(Diagnostic::error(place, message));
        }
        Ok(word.into())
    }

    /// Takes the next token as the name of a variable.
    pub(super) fn name(&mut self, expected: &str) -> Parsed<(Name, Span)> {
        if self.token.kind != TokenKind::Word {
            return Err(self.expected(expected));
        }
        Ok((self.as_name(self.token.span, expected)?, self.advance()?.span))
    }

    pub(super) fn binding(&self, name: Name, span: Span, kind: Declaration) -> Parsed<Binding> {
        if matches!(&*name, "assert" | "assume") {
            let error =
                Diagnostic::error(span, format!("`{name}` is given, and cannot be declared"));
            return Err(error.with_help("remove this declaration").into());
        }
        Ok(Binding { name, span, kind })
    }

    /// Refuses the names that stand twice among `unique`, or among `others` too, or that a `var` has
    /// declared since there were `variables` of those. So `let a; { var a }` is an error.
    pub(super) fn check_unique(
        &self,
        unique: &[Binding],
        others: &[Binding],
        variables: usize,
    ) -> Parsed<()> {
        let variables = &self.context.variables[variables..];
        self.budget.spend((unique.len() + others.len() + variables.len()) / 4)?;
        clash(unique, &mut others.iter().chain(variables)).map_or(Ok(()), |it| Err(it.into()))
    }

    /// For the block of a whole function, whose `let` and `const` may share no name with anything else.
    pub(super) fn check_body(&self, body: &Block, parameters: &[Binding]) -> Parsed<()> {
        self.check_unique(&body.declared, &[parameters, &body.function_names].concat(), 0)
    }

    /// The code from `start` to here is strict.
    pub(super) fn check_strict(&mut self, start: usize) -> Parsed<()> {
        let fault = self.unless_sloppy.take_if(|it| it.span.start >= start);
        fault.map_or(Ok(()), |it| Err(it.into()))
    }

    /// What can be told only at the end of the text.
    pub(super) fn check_top_level(&mut self) -> Parsed<()> {
        let (block, variables) = (&self.block, &self.context.variables);
        self.check_body(block, &[])?;
        if let Some(&place) = self.loose_defaults.first() {
            return Err(error(place, "expected `:`, as `=` gives a default only in a target"));
        }
        let mut all = block.declared.iter().chain(&block.function_names).chain(variables);
        if let Some(it) = all.find(|it| is_among("undefined NaN Infinity", &it.name)) {
            let message = format!("a script cannot change `{}`, but a module could", it.name);
            return Err(Diagnostic::error(it.span, message).with_help("use another name").into());
        }
        if self.exports.is_some() {
            // In a module, a function at the top level is declared as if by `let`.
            self.check_unique(&block.function_names, &[], 0)?;
            self.check_exports()?;
        }
        if self.exports.is_some() || self.context.says_strict {
            self.check_strict(0)?;
        }
        Ok(())
    }
}
