//! String literals, symbols and values, read and written.

use alloc::vec::Vec;
use core::fmt::{self, Write};

use crate::outcome::{Table, Value};
use crate::syntax::{Diagnostic, is_curly_quote};
use crate::term::Sort;
use crate::term::Span;
use crate::word::{Letter, MAX_LETTER, Word};

/// The word that a string token spells. The only escapes are `""`, `\uXXXX` and `\u{X}` with one to
/// five digits; any other backslash stands for itself.
pub(super) fn read(token: &str, span: Span) -> Result<Word, Diagnostic> {
    let is_curly = !token.starts_with('"');
    let mut chars = token.chars();
    chars.next();
    chars.next_back();
    let mut letters = Vec::with_capacity(chars.as_str().len());
    while let Some(c) = chars.next() {
        let mut letter = Letter::from(c);
        if c == '\\' {
            if let Some((escaped, rest)) = escape(chars.as_str()) {
                (letter, chars) = (escaped, rest.chars());
            }
        } else if c == '"' || is_curly && is_curly_quote(c) {
            letter = '"'.into();
            chars.next();
        } else if letter > MAX_LETTER {
            return Err(past_the_last(letter, span));
        }
        letters.push(letter);
    }
    Ok(letters.into())
}

/// What stands between the quotes of OSTRICH's `'\d+'`, which has no escapes.
pub(super) fn raw(token: &str) -> Option<&str> {
    token.strip_prefix('\'')?.strip_suffix('\'')
}

pub(super) fn letters(raw: &str, span: Span) -> Result<Word, Diagnostic> {
    match raw.chars().map(Letter::from).find(|&letter| letter > MAX_LETTER) {
        Some(letter) => Err(past_the_last(letter, span)),
        None => Ok(raw.into()),
    }
}

fn past_the_last(letter: Letter, span: Span) -> Diagnostic {
    Diagnostic::error(span, alloc::format!("U+{letter:X} is past the last letter, U+2FFFF"))
}

/// The letter of the escape that follows a backslash, and the text after it.
fn escape(text: &str) -> Option<(Letter, &str)> {
    let text = text.strip_prefix('u')?;
    let (digits, rest) = match text.strip_prefix('{') {
        Some(text) => {
            let length = text.bytes().take(6).position(|byte| byte == b'}')?;
            (&text[..length], &text[length + 1..])
        }
        None => text.split_at_checked(4)?,
    };
    Some((hexadecimal(digits)?, rest))
}

/// The letter with this code.
pub(super) fn hexadecimal(digits: &str) -> Option<Letter> {
    let code = Letter::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?;
    (code <= MAX_LETTER).then_some(code)
}

/// Displays a word as an ASCII literal that reads back unchanged.
pub(crate) struct Literal<'a>(pub &'a [Letter]);

impl fmt::Display for Literal<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        for &letter in self.0 {
            match u8::try_from(letter) {
                Ok(b'"') => f.write_str("\"\"")?,
                Ok(byte @ b' '..=b'~') if byte != b'\\' => f.write_char(byte.into())?,
                _ => write!(f, "\\u{{{letter:x}}}")?,
            }
        }
        f.write_char('"')
    }
}

/// The standard's reserved words, but for the commands that we carry out.
const RESERVED: &[&str] = &[
    "!",
    "_",
    "as",
    "BINARY",
    "DECIMAL",
    "declare-datatype",
    "declare-datatypes",
    "declare-sort",
    "declare-sort-parameter",
    "exists",
    "forall",
    "get-proof",
    "HEXADECIMAL",
    "lambda",
    "let",
    "match",
    "NUMERAL",
    "par",
    "STRING",
];

/// Displays a name, between bars if it needs them.
pub(crate) struct Symbol<'a>(pub &'a str);

impl fmt::Display for Symbol<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_plain = |b: u8| b.is_ascii_alphanumeric() || b"_.~!@$%^&*-+=<>?/".contains(&b);
        let is_reserved = RESERVED.contains(&self.0) || super::command::NAMES.contains(&self.0);
        // Solvers read `-1` as a number.
        let first = self.0.strip_prefix('-').unwrap_or(self.0).bytes().next();
        let starts_well = !self.0.is_empty() && !first.is_some_and(|first| first.is_ascii_digit());
        if starts_well && self.0.bytes().all(is_plain) && !is_reserved {
            f.write_str(self.0)
        } else {
            write!(f, "|{}|", self.0)
        }
    }
}

/// Displays a value as a term. That of a function calls its parameters `x!0`, `x!1` and so on.
pub(crate) struct SmtValue<'a>(pub &'a Value);

impl fmt::Display for SmtValue<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Value::String(word) => Literal(word).fmt(f),
            Value::Int(digits) if digits.starts_with('-') => write!(f, "(- {})", &digits[1..]),
            Value::Char(code) => write!(f, "(_ Char {code})"),
            Value::Function(table) => body(table, f),
            other => other.fmt(f),
        }
    }
}

fn body(table: &Table, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    for row in &table.rows {
        let (open, close) = if row.arguments.len() == 1 { ("", "") } else { (" (and", ")") };
        write!(f, "(ite{open}")?;
        for (index, argument) in row.arguments.iter().enumerate() {
            write!(f, " (= x!{index} {})", SmtValue(argument))?;
        }
        write!(f, "{close} {} ", SmtValue(&row.result))?;
    }
    write!(f, "{}{}", SmtValue(&table.otherwise), ")".repeat(table.rows.len()))
}

/// Displays a function as Z3's `get-value` does: as a constant array, with a `store` for each row.
pub(crate) struct SmtArray<'a> {
    pub value: &'a Value,
    pub result: Sort,
}

impl fmt::Display for SmtArray<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Value::Function(table) = self.value else { return SmtValue(self.value).fmt(f) };
        f.write_str(&"(store ".repeat(table.rows.len()))?;
        let (parameters, result) = (table.sorts.join(" "), self.result.name());
        write!(f, "((as const (Array {parameters} {result})) {})", SmtValue(&table.otherwise))?;
        for row in &table.rows {
            row.arguments.iter().try_for_each(|argument| write!(f, " {}", SmtValue(argument)))?;
            write!(f, " {})", SmtValue(&row.result))?;
        }
        Ok(())
    }
}
