//! Which language a text is in.

use alloc::format;

use base::Budget;
use javascript::declares_check;
use readers::{Diagnostic, Functions, Reading, Severity, Syntax, path, smt, span};

use super::guess::Guess;

/// The language of a program. [`Syntax`] tells only SMT-LIB from the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum InputLanguage {
    /// Assignments and assertions, as in the paper.
    Path,
    /// SMT-LIB 2.6.
    SmtLib,
    /// JavaScript or TypeScript.
    JavaScript,
}

impl InputLanguage {
    /// The language of a text, which may have errors.
    ///
    /// ```
    /// use backstitch::InputLanguage;
    ///
    /// let text = "function check(x) { assert(x.length < 5); }";
    /// assert_eq!(InputLanguage::of(text), InputLanguage::JavaScript);
    /// assert_eq!(InputLanguage::of("assert len(x) < 5"), InputLanguage::Path);
    /// ```
    pub fn of(text: &str) -> Self {
        if is_meant_as_javascript(text)
            && has_error(&read_own(text, &Functions::default(), &Budget::default()).1)
        {
            return Self::JavaScript;
        }
        if Syntax::of(text) == Syntax::SmtLib { Self::SmtLib } else { Self::Path }
    }

    /// Whether a file's name ends as those of JavaScript and TypeScript do.
    #[doc(hidden)]
    pub fn is_javascript_file(name: &str) -> bool {
        Guess::by_name(name) == Some(Guess::JavaScript)
    }
}

/// Reads a text as SMT-LIB or as the path language.
pub(super) fn read_own(
    text: &str,
    functions: &Functions,
    budget: &Budget,
) -> (InputLanguage, Reading) {
    match Syntax::of(text) {
        Syntax::Path => (InputLanguage::Path, path::read(text, functions, budget)),
        Syntax::SmtLib => (InputLanguage::SmtLib, smt::read(text, functions, budget)),
    }
}

/// Whether a text is for the reader of JavaScript, if [`read_own`] finds an error in it.
pub(super) fn is_meant_as_javascript(text: &str) -> bool {
    Syntax::of(text) == Syntax::Path && declares_check(text)
        || Guess::by_text(text) == Guess::JavaScript
}

pub(super) fn has_error(reading: &Reading) -> bool {
    reading.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
}

/// The one error for a text in a language that we do not read. It marks the first line.
pub(super) fn foreign(language: &str, text: &str) -> Diagnostic {
    let message = format!(
        "this looks like {language}, but Backstitch reads only JavaScript, TypeScript, SMT-LIB and its \
         own path language"
    );
    let line = text.trim_start().split(['\n', '\r']).next().unwrap_or_default();
    let start = text.len() - text.trim_start().len();
    Diagnostic::error(span(start, start + line.len()), message)
}
