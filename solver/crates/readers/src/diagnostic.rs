//! Errors and warnings, each with its place in the text.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use core::fmt;

use base::{Span, Stop};

use crate::{MAX_DEPTH, MAX_INPUT};

/// Something wrong, or probably wrong, with a text. It displays as its message.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether the text is rejected.
    pub severity: Severity,
    /// What is wrong.
    pub message: String,
    /// Where.
    pub span: Span,
    /// What to do about it.
    pub help: Option<String>,
    /// An edit that probably puts it right.
    pub fix: Option<Fix>,
}

/// How serious a [`Diagnostic`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Severity {
    /// The text is rejected.
    Error,
    /// The text is accepted, but may not do what was meant.
    Warning,
}

/// A suggested edit.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Fix {
    /// The text to take out.
    pub span: Span,
    /// The text to put in its place.
    pub replacement: String,
}

/// A place in a text, as an editor shows it. It displays as `line 3, column 5`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Position {
    /// Counting from 1. A line ends at LF, CR or CRLF.
    pub line: usize,
    /// Counting characters from 1.
    pub column: usize,
}

impl Position {
    #[doc(hidden)]
    pub const START: Self = Self { line: 1, column: 1 };

    /// The place of a byte offset.
    pub fn of(text: &str, offset: usize) -> Self {
        Self::START.advanced(text, 0, offset)
    }

    /// The place of offset `to`, given that this is the place of `from`.
    #[doc(hidden)]
    pub fn advanced(mut self, text: &str, from: usize, to: usize) -> Self {
        let bytes = text.as_bytes();
        for at in from..to.min(bytes.len()) {
            match bytes[at] {
                b'\n' if at > 0 && bytes[at - 1] == b'\r' => {}
                b'\n' | b'\r' => self = Self { line: self.line + 1, column: 1 },
                0x80..0xc0 => {}
                _ => self.column += 1,
            }
        }
        self
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}", self.line, self.column)
    }
}

impl Diagnostic {
    /// Where it starts in the text that was read.
    pub fn position(&self, text: &str) -> Position {
        Position::of(text, self.span.start)
    }

    #[doc(hidden)]
    pub fn error(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, message: message.into(), span, help: None, fix: None }
    }

    #[doc(hidden)]
    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(span, message) }
    }

    #[doc(hidden)]
    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Suggests other text for the whole span.
    #[doc(hidden)]
    pub fn with_fix(self, replacement: impl Into<String>) -> Self {
        Self { fix: Some(Fix { span: self.span, replacement: replacement.into() }), ..self }
    }

    /// Adds "did you mean", if there is something that may have been meant.
    #[doc(hidden)]
    pub fn suggesting(self, meant: Option<&str>) -> Self {
        match meant {
            Some(meant) => self.with_help(format!("did you mean `{meant}`?")).with_fix(meant),
            None => self,
        }
    }

    #[doc(hidden)]
    pub fn too_long(span: Span) -> Self {
        Self::error(span, format!("the input is longer than the limit of {} MB", MAX_INPUT >> 20))
    }

    pub(crate) fn too_deep(span: Span) -> Self {
        Self::error(span, format!("this nests deeper than the limit of {MAX_DEPTH} levels"))
    }

    /// `expected …, found …`, where the span holds what was found.
    #[doc(hidden)]
    pub fn expected(text: &str, found: Span, what: &str) -> Self {
        let shown = match &text[found.start..found.end] {
            "" => "the end of the text".into(),
            token if token.trim().is_empty() => "the end of the line".into(),
            token => quoted(token),
        };
        Self::error(found, format!("expected {what}, found {shown}"))
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl core::error::Error for Diagnostic {}

/// The user's text for a message: in backquotes, cut short, and with no control characters.
pub fn quoted(text: &str) -> String {
    const SHOWN: usize = 40;
    let mut shown = String::from("`");
    for (index, c) in text.chars().take(SHOWN + 1).enumerate() {
        match c {
            _ if index == SHOWN => shown.push('…'),
            _ if c.is_control() => shown.extend(c.escape_default()),
            _ => shown.push(c),
        }
    }
    shown + "`"
}

/// Such as `1 argument` or `2 or 3 arguments`.
pub(crate) fn argument_count(least: usize, most: usize) -> String {
    match (least, most) {
        (1, 1) => "1 argument".into(),
        (1, usize::MAX) => "at least 1 argument".into(),
        (_, usize::MAX) => format!("at least {least} arguments"),
        _ if least == most => format!("{least} arguments"),
        _ if least + 1 == most => format!("{least} or {most} arguments"),
        _ => format!("{least} to {most} arguments"),
    }
}

pub fn span(start: usize, end: usize) -> Span {
    Span { start, end }
}

/// Why reading a statement or a command ended early.
#[derive(Debug)]
pub enum Fault {
    Bad(Box<Diagnostic>),
    Stopped(Stop),
    /// It uses a definition whose error has been reported already.
    Consequent,
}

impl From<Diagnostic> for Fault {
    #[cold]
    fn from(diagnostic: Diagnostic) -> Self {
        Fault::Bad(Box::new(diagnostic))
    }
}

impl From<Stop> for Fault {
    fn from(stop: Stop) -> Self {
        Fault::Stopped(stop)
    }
}
