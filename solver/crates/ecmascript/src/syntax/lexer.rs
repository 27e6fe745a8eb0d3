//! Cuts a text into tokens. Only the parser can tell a regex from a division, and where a template goes on,
//! so it asks for those. The values of strings and numbers are left to [`literals`](super::literals).

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use base::{Budget, Map, Span, Word};
use readers::{Diagnostic, Fault, is_curly_quote, quoted, span};
use terms::patterns::spaces;

use super::literals::{unicode_escape, units_of};
use super::token::{Kind, Token};
use super::{Parsed, error};
use crate::ir::Name;

/// The memory that a word takes in the table, without its letters.
const BYTES_PER_ENTRY: usize = 192;

pub(super) struct Lexer<'a> {
    pub text: &'a str,
    /// In a script, `<!--` and `-->` start comments.
    has_html_comments: bool,
    /// Each word is decoded and stored once, however often it is written.
    numbers: Map<&'a str, u32>,
    entries: Vec<Entry>,
    budget: &'a Budget,
}

pub(super) struct Entry {
    pub name: Name,
    pub key: Word,
    /// The keyword that it is, even if it has escapes.
    pub meaning: Kind,
    kind: Kind,
}

fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{2028}' | '\u{2029}')
}

fn is_in_name(c: char) -> bool {
    matches!(c, '$' | '\u{200c}' | '\u{200d}') || unicode_ident::is_xid_continue(c)
}

fn starts_a_name(c: char) -> bool {
    c == '$' || c == '_' || unicode_ident::is_xid_start(c)
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, has_html_comments: bool, budget: &'a Budget) -> Self {
        Self { text, has_html_comments, numbers: Map::default(), entries: Vec::new(), budget }
    }

    pub fn entry(&self, token: Token) -> &Entry {
        &self.entries[token.entry as usize]
    }

    /// The byte at an offset, or 0 past the end.
    #[inline(always)]
    fn byte(&self, at: usize) -> u8 {
        if at < self.text.len() { self.text.as_bytes()[at] } else { 0 }
    }

    fn letter(&self, at: usize) -> char {
        self.text[at..].chars().next().unwrap_or_default()
    }

    /// The length of the line end at an offset, or 0 if there is none.
    #[inline(always)]
    fn line_end(&self, at: usize) -> usize {
        match self.byte(at) {
            b'\n' | b'\r' => 1,
            0xE2 if is_line_end(self.letter(at)) => 3,
            _ => 0,
        }
    }

    fn end_of_line(&self, mut at: usize) -> usize {
        while at < self.text.len() && self.line_end(at) == 0 {
            at += 1;
        }
        at
    }

    /// Where the blanks and comments from `at` on end, and whether a line has ended among them.
    fn skip(&self, mut at: usize) -> Parsed<(usize, bool)> {
        let mut is_new_line = at == 0;
        loop {
            let is_html = |at, mark| self.has_html_comments && self.text[at..].starts_with(mark);
            match self.byte(at) {
                b' ' | b'\t' | 0x0B | 0x0C => at += 1,
                b'\n' | b'\r' => (at, is_new_line) = (at + 1, true),
                b'/' if self.byte(at + 1) == b'/' => at = self.end_of_line(at),
                b'/' if self.byte(at + 1) == b'*' => {
                    let start = at;
                    at += 2;
                    while self.byte(at) != b'*' || self.byte(at + 1) != b'/' {
                        if at >= self.text.len() {
                            let place = span(start, start + 2);
                            return Err(error(place, "this comment is never closed"));
                        }
                        is_new_line |= self.line_end(at) > 0;
                        at += 1;
                    }
                    at += 2;
                }
                b'#' if self.byte(at + 1) == b'!'
                    && matches!(&self.text[..at], "" | "\u{feff}") =>
                {
                    at = self.end_of_line(at);
                }
                b'<' if is_html(at, "<!--") => at = self.end_of_line(at),
                b'-' if is_new_line && is_html(at, "-->") => at = self.end_of_line(at),
                0x80.. if spaces().contains(self.letter(at).into()) => {
                    is_new_line |= self.line_end(at) > 0;
                    at += self.letter(at).len_utf8();
                }
                _ => return Ok((at, is_new_line)),
            }
        }
    }

    /// The first token from this offset on.
    pub fn token_at(&mut self, from: usize) -> Parsed<Token> {
        let (start, starts_a_line) = self.skip(from)?;
        let mut entry = 0;
        let (kind, end) = match self.byte(start) {
            _ if start == self.text.len() => (Kind::End, start),
            b'0'..=b'9' => self.number(start)?,
            b'.' if self.byte(start + 1).is_ascii_digit() => self.number(start)?,
            b'"' | b'\'' => (Kind::String, self.string(start)?),
            b'a'..=b'z' | b'A'..=b'Z' | b'$' | b'_' | b'#' | b'\\' | 0x80.. => {
                let end = self.word_end(start + usize::from(self.byte(start) == b'#'));
                entry = self.enter(start, end)?;
                (self.entries[entry as usize].kind, end)
            }
            _ => self.sign(start)?,
        };
        self.budget.spend(2 + (end - from) / 16)?;
        Ok(Token { kind, span: span(start, end), starts_a_line, entry })
    }

    fn sign(&self, start: usize) -> Parsed<(Kind, usize)> {
        let Some((kind, length)) = Kind::of_sign(&self.text.as_bytes()[start..]) else {
            return Err(self.stray(start));
        };
        let end = start + length;
        Ok(match self.byte(end) {
            b'=' if kind.has_compound_form() => (Kind::Compound, end + 1),
            // As in `a ?.5 : 1`.
            b'0'..=b'9' if kind == Kind::QuestionDot => (Kind::Question, end - 1),
            _ => (kind, end),
        })
    }

    /// Where the letters, digits and escapes from `at` on end.
    fn word_end(&self, mut at: usize) -> usize {
        loop {
            at += match self.byte(at) {
                b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'$' | b'_' => 1,
                b'\\' => match unicode_escape(&self.text[at + 1..]) {
                    Some((_, length)) => 1 + length,
                    None => return at,
                },
                0x80.. if is_in_name(self.letter(at)) => self.letter(at).len_utf8(),
                _ => return at,
            };
        }
    }

    /// The number of a word in the table.
    fn enter(&mut self, start: usize, end: usize) -> Parsed<u32> {
        let written = &self.text[start..end];
        if let Some(&number) = self.numbers.get(written) {
            return Ok(number);
        }
        self.budget.hold(BYTES_PER_ENTRY + 5 * written.len())?;
        let mut pieces = written.split('\\');
        let mut name = String::from(pieces.next().unwrap_or_default());
        for piece in pieces {
            let (code, length) = unicode_escape(piece).unwrap_or_default();
            let letter = char::from_u32(code).filter(|&it| is_in_name(it));
            name.push(letter.ok_or_else(|| error(span(start, end), "no name has this letter"))?);
            name.push_str(&piece[length..]);
        }
        let bare = name.strip_prefix('#');
        if !bare.unwrap_or(&name).starts_with(starts_a_name) {
            return Err(self.stray(start));
        }
        let meaning = if bare.is_some() { Kind::Hash } else { Kind::of_word(&name) };
        let kind = if meaning.is_word() && name != written { Kind::Name } else { meaning };
        let number = self.entries.len() as u32;
        self.entries.push(Entry { key: units_of(&name), name: name.into(), meaning, kind });
        self.numbers.insert(written, number);
        Ok(number)
    }

    /// Where the digits from `start` on end. A `_` may stand between two of them.
    fn digits(&self, start: usize, radix: u32) -> usize {
        let is_digit = |at| char::from(self.byte(at)).is_digit(radix);
        let mut at = start;
        while is_digit(at) || at > start && self.byte(at) == b'_' && is_digit(at + 1) {
            at += 1;
        }
        at
    }

    fn number(&self, start: usize) -> Parsed<(Kind, usize)> {
        let radix = super::literals::radix(&self.text[start..]);
        let first = if radix == 10 { start } else { start + 2 };
        let mut end = self.digits(first, radix);
        let whole = &self.text[first..end];
        // `017` is octal and ends there, but `019.5` is decimal.
        let has_leading_zero = radix == 10 && whole.len() > 1 && whole.starts_with('0');
        let is_octal = has_leading_zero && whole.bytes().all(|it| it < b'8');
        let mut is_bad = radix != 10 && whole.is_empty() || has_leading_zero && whole.contains('_');
        let mut kind = Kind::Number;
        if self.byte(end) == b'n' && !has_leading_zero {
            (kind, end) = (Kind::BigInt, end + 1);
        } else if radix == 10 && !is_octal {
            if self.byte(end) == b'.' {
                end = self.digits(end + 1, 10);
            }
            if matches!(self.byte(end), b'e' | b'E') {
                let exponent = end + 1 + usize::from(matches!(self.byte(end + 1), b'+' | b'-'));
                end = self.digits(exponent, 10);
                is_bad |= end == exponent;
            }
        }
        if is_bad || self.word_end(end) > end {
            return Err(error(span(start, self.word_end(end)), "this is not a number"));
        }
        Ok((kind, end))
    }

    fn string(&self, start: usize) -> Parsed<usize> {
        let (quote, mut at) = (self.byte(start), start + 1);
        while at < self.text.len() {
            at += match self.byte(at) {
                b'\n' | b'\r' => break,
                b'\\' if self.byte(at + 1) == b'\r' && self.byte(at + 2) == b'\n' => 3,
                b'\\' => 2,
                byte if byte == quote => return Ok(at + 1),
                _ => 1,
            };
        }
        Err(error(span(start, start + 1), "this string is never closed"))
    }

    /// The text of a template from `start` up to its closing quote or a `${`, if there is one.
    pub fn template_text(&self, start: usize) -> Option<Span> {
        let mut at = start;
        while at < self.text.len() {
            at += match self.byte(at) {
                b'`' => return Some(span(start, at)),
                b'$' if self.byte(at + 1) == b'{' => return Some(span(start, at)),
                b'\\' => 2,
                _ => 1,
            };
        }
        None
    }

    /// The source and the flags of the regex whose first slash is at `start`.
    pub fn regex(&self, start: usize) -> Parsed<(Span, Span)> {
        let (mut at, mut is_in_class, mut is_escaped) = (start + 1, false, false);
        while at < self.text.len() && self.line_end(at) == 0 {
            match self.byte(at) {
                _ if is_escaped => {}
                byte @ (b'[' | b']') => is_in_class = byte == b'[',
                b'/' if !is_in_class => {
                    return Ok((span(start + 1, at), span(at + 1, self.word_end(at + 1))));
                }
                _ => {}
            }
            is_escaped = self.byte(at) == b'\\' && !is_escaped;
            at += 1;
        }
        Err(error(span(start, start + 1), "this regex is never closed"))
    }

    #[cold]
    fn stray(&self, start: usize) -> Fault {
        let c = self.letter(start);
        let shown = match c.is_ascii_graphic() || is_curly_quote(c) {
            true => quoted(c.encode_utf8(&mut [0; 4])),
            false => format!("U+{:04X}", u32::from(c)),
        };
        let place = span(start, start + c.len_utf8());
        let error = Diagnostic::error(place, format!("{shown} cannot stand here"));
        Fault::from(match c {
            '#' => error.with_help("a comment in JavaScript starts with `//`").with_fix("//"),
            '‘' | '’' => error.with_help("use a straight quote").with_fix("'"),
            _ if is_curly_quote(c) => error.with_help("use a straight quote").with_fix("\""),
            _ => error,
        })
    }
}
