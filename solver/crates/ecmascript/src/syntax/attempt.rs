//! Trying one reading of a text, and going back if it fails.
//!
//! `(a, b)` may start an arrow function, and in TypeScript `f<a>` may be a comparison. Only what follows tells.
//! So the parser tries the one reading, and then the other.
//!
//! In `(a = (b = (c = 1)))` that would double the work with each bracket. So a place where an attempt has failed
//! is remembered, and not tried again. A token is then read once for each attempt around it, and once more.

use alloc::boxed::Box;

use base::Set;
use readers::{Diagnostic, Fault, span};

use super::{Awaiting, Parsed, Parser};

#[derive(Default)]
pub(super) struct Attempts {
    /// Where each failed attempt started, with its guess and the meaning of `await` there.
    failed: Set<(usize, Guess, bool)>,
    /// The error of the attempt that came furthest, and how far that was.
    furthest: Option<(usize, Box<Diagnostic>)>,
    /// Whether a limit was reached. That says nothing against a reading, so no other may be tried.
    pub are_over: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Guess {
    ArrowFunction,
    FunctionType,
    TypeArguments,
    /// The `extends B` of `infer A extends B`.
    Constraint,
}

impl Parser<'_> {
    /// Runs `read`, and says whether it has succeeded. If not, the parser is back where it was.
    ///
    /// `read` may set its second argument once no other reading is possible. After that its errors count.
    pub(super) fn attempt(
        &mut self,
        guess: Guess,
        read: &mut dyn FnMut(&mut Self, &mut bool) -> Parsed<()>,
    ) -> Parsed<bool> {
        let key = (self.start(), guess, self.context.awaiting == Awaiting::Name);
        if self.attempts.failed.contains(&key) {
            return Ok(false);
        }
        let before = (self.token, self.end, self.context, self.deepest, self.unless_sloppy);
        let (scopes, labels, privates) =
            (self.scopes.len(), self.labels.len(), self.private_uses.len());
        let mut is_certain = false;
        let fault = match read(self, &mut is_certain) {
            Err(Fault::Bad(fault)) if !is_certain && !self.attempts.are_over => fault,
            other => return other.map(|()| true),
        };
        let is_furthest = self.attempts.furthest.as_ref().is_none_or(|it| it.0 < self.end);
        if is_furthest && matches!(guess, Guess::ArrowFunction | Guess::FunctionType) {
            self.attempts.furthest = Some((self.end, fault));
        }
        self.attempts.failed.insert(key);
        (self.token, self.end, self.context, self.deepest, self.unless_sloppy) = before;
        self.scopes.truncate(scopes);
        self.labels.truncate(labels);
        self.private_uses.truncate(privates);
        Ok(false)
    }

    /// The error to show, where the last reading has failed with this one.
    pub(super) fn best_explanation(&mut self, fault: Fault) -> Fault {
        if !matches!(fault, Fault::Bad(_)) || self.attempts.are_over {
            return fault;
        }
        if let Some(start) = self.last_angle.filter(|&it| is_a_tag(&self.lexer.text[it + 1..])) {
            return jsx(start);
        }
        match self.attempts.furthest.take() {
            Some((reached, other)) if reached > self.end => Fault::Bad(other),
            _ => fault,
        }
    }
}

/// Whether what follows a `<` looks like the rest of `<a />` or `<a>…</a>`, and not like a type.
fn is_a_tag(text: &str) -> bool {
    let Some((tag, rest)) = text.split_once('>') else { return false };
    let name = tag.split(char::is_whitespace).next().unwrap_or_default();
    tag.ends_with('/') || tag.contains("={") || rest.contains(&["</", name, ">"].concat())
}

/// The error for a tag that starts here.
pub(super) fn jsx(start: usize) -> Fault {
    let error = Diagnostic::error(span(start, start + 1), "JSX is not supported");
    error
        .with_help("move the code to be checked into a file without JSX, or compile it first")
        .into()
}
