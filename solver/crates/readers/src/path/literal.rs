//! What is inside string literals and classes: letters, ranges and escapes.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use automata::LetterSet;
use base::{Letter, MAX_LETTER, Span, Word};

use super::lexer::{Kind, Token};
use crate::diagnostic::quoted;
use crate::{Diagnostic, is_curly_quote, span};

/// One element of a class or a regex.
pub(super) enum Item {
    Letter(Letter),
    Set(LetterSet),
}

/// The text between a literal's delimiters.
#[derive(Clone, Copy)]
pub(super) struct Inside<'a> {
    /// The source, up to the closing delimiter.
    text: &'a str,
    pub at: usize,
}

impl<'a> Inside<'a> {
    pub fn of(text: &'a str, literal: Span) -> Self {
        let mut chars = text[literal.start..literal.end].chars();
        let [opener, closer] =
            [chars.next(), chars.next_back()].map(|c| c.map_or(0, char::len_utf8));
        Self { text: &text[..literal.end - closer], at: literal.start + opener }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn next(&mut self) -> Option<char> {
        let c = self.rest().chars().next()?;
        self.at += c.len_utf8();
        Some(c)
    }

    pub fn eat(&mut self, next: &str) -> bool {
        let is_next = self.rest().starts_with(next);
        self.at += if is_next { next.len() } else { 0 };
        is_next
    }

    /// An error about the text from `start` to here.
    pub fn error(&self, start: usize, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(span(start, self.at), message)
    }

    fn letter(&self, start: usize, code: Letter) -> Result<Letter, Diagnostic> {
        if code > MAX_LETTER {
            return Err(self.error(start, format!("U+{code:X} is past the last letter, U+2FFFF")));
        }
        Ok(code)
    }

    /// The digits of `\u{…}`, or else exactly `count` digits.
    fn code(&mut self, start: usize, count: usize) -> Result<Letter, Diagnostic> {
        let is_braced = count == 4 && self.eat("{");
        let most = if is_braced { 8 } else { count };
        let length = self.rest().bytes().take(most).take_while(u8::is_ascii_hexdigit).count();
        let code = Letter::from_str_radix(&self.rest()[..length], 16).ok();
        self.at += length;
        match code.filter(|_| if is_braced { self.eat("}") } else { length == count }) {
            Some(code) => self.letter(start, code),
            None => Err(self.error(start, r"expected a hexadecimal code, as in `\u{e9}`")),
        }
    }

    /// The letter of the escape `\c`, which started at `start`.
    fn escape(&mut self, start: usize, c: Option<char>) -> Result<Letter, Diagnostic> {
        Ok(match c {
            Some('n') => 10,
            Some('r') => 13,
            Some('t') => 9,
            Some('0') => 0,
            Some('u') => self.code(start, 4)?,
            Some('x') => self.code(start, 2)?,
            Some(c @ ('\\' | '"' | '\'')) => c.into(),
            Some(c) if is_curly_quote(c) => '"'.into(),
            _ => {
                let found = &self.text[start..self.at];
                let error = self.error(start, format!("unknown escape {}", quoted(found)));
                return Err(error
                    .with_help(r"a backslash is written `\\`")
                    .with_fix(format!("\\{found}")));
            }
        })
    }

    /// The element of a class or a regex that starts with `first`, which has just been read.
    pub fn item(&mut self, first: char) -> Result<Item, Diagnostic> {
        let start = self.at - first.len_utf8();
        if first != '\\' {
            return self.letter(start, first.into()).map(Item::Letter);
        }
        let c = self.next();
        let ranges: &[(u8, u8)] = match c {
            Some('d' | 'D') => &[(b'0', b'9')],
            Some('w' | 'W') => &[(b'0', b'9'), (b'A', b'Z'), (b'_', b'_'), (b'a', b'z')],
            Some('s' | 'S') => &[(9, 13), (b' ', b' ')],
            Some('f') => return Ok(Item::Letter(12)),
            Some('v') => return Ok(Item::Letter(11)),
            Some('1'..='9' | 'k') => {
                return Err(self.error(start, "back-references are not supported"));
            }
            Some('b' | 'B') => return Err(self.error(start, "word boundaries are not supported")),
            Some('p' | 'P') => {
                return Err(self.error(start, "Unicode properties are not supported"));
            }
            Some(c) if c == ' ' || c.is_ascii_punctuation() => return Ok(Item::Letter(c.into())),
            _ => return self.escape(start, c).map(Item::Letter),
        };
        let set = LetterSet::from_ranges(ranges.iter().map(|&(lo, hi)| (lo.into(), hi.into())));
        Ok(Item::Set(if c.is_some_and(char::is_uppercase) { set.complement() } else { set }))
    }

    /// Reads a class whose `[` has been read.
    pub fn class(&mut self) -> Result<LetterSet, Diagnostic> {
        let is_negated = self.eat("^");
        let mut ranges = Vec::new();
        while let Some(c) = self.next().filter(|&c| c != ']') {
            let start = self.at - c.len_utf8();
            if c == '[' && is_posix_class(self.rest()) {
                return Err(self.error(start, "POSIX classes are not supported"));
            }
            let first = match self.item(c)? {
                Item::Letter(letter) => letter,
                Item::Set(set) => {
                    ranges.extend(set.ranges());
                    continue;
                }
            };
            let mut ahead = *self;
            let Some(c) = ahead.eat("-").then(|| ahead.next()).flatten().filter(|&c| c != ']')
            else {
                ranges.push((first, first));
                continue;
            };
            *self = ahead;
            match self.item(c)? {
                Item::Letter(last) if first <= last => ranges.push((first, last)),
                _ => {
                    let error = self.error(start, "a range goes from a letter to a later letter");
                    return Err(error.with_help(r"a hyphen goes last, or is written `\-`"));
                }
            }
        }
        let set = LetterSet::from_ranges(ranges);
        Ok(if is_negated { set.complement() } else { set })
    }
}

/// Whether the text after a `[` goes on like `:alpha:]`.
fn is_posix_class(rest: &str) -> bool {
    let Some(rest) = rest.strip_prefix(':') else { return false };
    let after = rest.trim_start_matches(|c: char| c.is_ascii_lowercase());
    rest.len() - after.len() >= 4 && (after == ":" || after.starts_with(":]"))
}

/// The word of a string literal, or of `ε`.
pub(super) fn word(text: &str, token: Token) -> Result<Word, Diagnostic> {
    let mut letters = Vec::new();
    if token.kind == Kind::Text {
        let mut inside = Inside::of(text, token.span);
        while let Some(c) = inside.next() {
            let start = inside.at - c.len_utf8();
            letters.push(if c == '\\' {
                let escaped = inside.next();
                inside.escape(start, escaped)?
            } else {
                inside.letter(start, c.into())?
            });
        }
    }
    Ok(letters.into())
}

pub(super) fn class(text: &str, token: Token) -> Result<LetterSet, Diagnostic> {
    Inside::of(text, token.span).class()
}
