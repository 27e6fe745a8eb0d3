//! Reads string literals.

use alloc::vec::Vec;

use base::{Letter, MAX_LETTER, Span, Word};

use crate::{Diagnostic, is_curly_quote};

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
