//! Reads the path language and SMT-LIB, and says where a text is wrong.
//!
//! Both readers build terms straight from tokens, on explicit stacks, and leave a [`Script`]. That has a
//! problem for each of the text's checks.
//!
//! ```
//! use backstitch_readers::{Functions, path};
//!
//! let read = |text| path::read(text, &Functions::default(), &base::Budget::default());
//! let reading = read("y := x + x; assert y in /(ab)+/");
//! assert_eq!(reading.script.problem(&reading.checks[0]).statements.len(), 2);
//!
//! let error = &read("y := revers(x)").diagnostics[0];
//! assert_eq!(error.fix.as_ref().unwrap().replacement, "reverse");
//! ```

#![no_std]

extern crate alloc;
#[cfg(test)]
extern crate std;

mod builder;
mod decode;
mod diagnostic;
pub mod path;
mod pattern;
mod script;
pub mod smt;
mod suggest;

pub use self::builder::{Call, subscripted};
pub use self::decode::decode;
pub use self::diagnostic::{Diagnostic, Fault, Fix, Position, Severity, quoted, span};
pub use self::path::PRELUDE;
pub use self::pattern::read_pattern;
pub use self::script::{Check, Functions, Reading, Script};
pub use self::suggest::closest;

/// The most bytes that a program, or one command of a `Session`, may have.
pub const MAX_INPUT: usize = 32 << 20;

/// The most levels that an expression may nest.
pub const MAX_DEPTH: usize = 50_000;

/// A reader gives up after this many errors.
pub const MAX_ERRORS: usize = 50;

/// An input language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Syntax {
    /// Assignments and assertions, as in the paper.
    Path,
    /// SMT-LIB 2.6.
    SmtLib,
}

impl Syntax {
    /// The language of a text: SMT-LIB if its first token, after `;` comments, is `(`.
    ///
    /// ```
    /// # use backstitch_readers as backstitch;
    /// use backstitch::Syntax;
    ///
    /// assert_eq!(Syntax::of("; a comment\n(check-sat)"), Syntax::SmtLib);
    /// assert_eq!(Syntax::of("y := x + x"), Syntax::Path);
    /// ```
    pub fn of(text: &str) -> Self {
        Self::of_prefix(text).unwrap_or(Syntax::Path)
    }

    /// The language of a text that starts with `prefix`, if that is enough to tell.
    pub fn of_prefix(prefix: &str) -> Option<Self> {
        let mut lexer = smt::Lexer::new(prefix, 0);
        lexer.skip_blanks();
        let first = prefix.as_bytes().get(lexer.position())?;
        Some(if *first == b'(' { Syntax::SmtLib } else { Syntax::Path })
    }
}

/// White space, and the invisible characters that come along with pasted text.
fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{2060}' | '\u{ad}' | '\u{1a}')
}

/// What word processors make of `"`.
pub fn is_curly_quote(c: char) -> bool {
    matches!(c, '“' | '”' | '„' | '‟' | '″')
}
