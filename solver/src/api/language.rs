//! Which language a text is in.

use base::Budget;
use javascript::declares_check;
use readers::{Functions, Reading, Severity, Syntax, path};

/// The language of a program. [`Syntax`] tells only SMT-LIB from the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum InputLanguage {
    /// Assignments and assertions, as in the paper.
    Path,
    /// SMT-LIB 2.6.
    SmtLib,
    /// JavaScript that declares a function `check`.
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
        match Syntax::of(text) {
            Syntax::SmtLib => Self::SmtLib,
            Syntax::Path if declares_check(text) => {
                let reading = path::read(text, &Functions::default(), &Budget::default());
                if has_error(&reading) { Self::JavaScript } else { Self::Path }
            }
            Syntax::Path => Self::Path,
        }
    }
}

pub(super) fn has_error(reading: &Reading) -> bool {
    reading.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
}
