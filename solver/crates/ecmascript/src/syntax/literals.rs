//! The values of numbers, strings and templates.

use alloc::string::String;
use alloc::vec::Vec;

use base::{Letter, Span, Word};
use readers::{Fault, span};
use terms::patterns::units;

use super::token::Kind;
use super::{Parsed, Parser, add, error};
use crate::tree::{ExpressionKind, Tagged};

/// The memory that a word takes, without its letters.
const BYTES_PER_WORD: usize = 48;

/// A text as UTF-16 code units.
pub(super) fn units_of(text: &str) -> Word {
    let mut letters = Vec::with_capacity(text.len());
    letters.extend(text.encode_utf16().map(Letter::from));
    letters.into()
}

/// The base of the number that a text starts with, by its `0x`, `0o` or `0b`.
pub(super) fn radix(text: &str) -> u32 {
    match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => 16,
        [b'0', b'o' | b'O', ..] => 8,
        [b'0', b'b' | b'B', ..] => 2,
        _ => 10,
    }
}

/// The nearest double to some digits, in a base that is a power of two.
fn from_bits(digits: &str, radix: u32) -> f64 {
    let (mut top, mut scale) = (0_u64, 1.0);
    for digit in digits.chars().filter_map(|c| c.to_digit(radix)) {
        if top >> 60 == 0 {
            top = top * u64::from(radix) + u64::from(digit);
        } else {
            // A double has 53 bits. Those far below them matter only to break a tie.
            top |= u64::from(digit != 0);
            scale *= f64::from(radix);
        }
    }
    top as f64 * scale
}

fn hexadecimal(digits: &str) -> Option<u32> {
    u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
}

/// The code point and the length of the `u0041` or `u{41}` that a text starts with.
pub(super) fn unicode_escape(text: &str) -> Option<(u32, usize)> {
    let rest = text.strip_prefix('u')?;
    let Some(rest) = rest.strip_prefix('{') else { return Some((hexadecimal(rest.get(..4)?)?, 5)) };
    let length = rest.bytes().take_while(u8::is_ascii_hexdigit).count();
    let code = hexadecimal(&rest[..length]).filter(|&code| code <= 0x10_FFFF)?;
    rest[length..].starts_with('}').then_some((code, length + 3))
}

/// What follows a backslash.
struct Escape {
    /// A line end stands for nothing.
    code: Option<u32>,
    length: usize,
    /// Whether it is such as `\1`, `\01` or `\8`, which only the strings of sloppy code may have.
    is_legacy: bool,
}

fn escape(text: &str) -> Option<Escape> {
    let first = text.chars().next()?;
    let (code, length) = match first {
        'x' => (Some(hexadecimal(text.get(1..3)?)?), 3),
        'u' => unicode_escape(text).map(|(code, length)| (Some(code), length))?,
        '0'..='7' => {
            let most = if first <= '3' { 3 } else { 2 };
            let length = text.bytes().take(most).take_while(|it| matches!(it, b'0'..=b'7')).count();
            (u32::from_str_radix(&text[..length], 8).ok(), length)
        }
        '\r' if text.starts_with("\r\n") => (None, 2),
        '\n' | '\r' | '\u{2028}' | '\u{2029}' => (None, first.len_utf8()),
        _ => {
            let control = "btnvfr".find(first).map(|index| 8 + index as u32);
            (Some(control.unwrap_or(first.into())), first.len_utf8())
        }
    };
    let is_legacy = matches!(text.as_bytes(), [b'1'..=b'9', ..] | [b'0', b'0'..=b'9', ..]);
    Some(Escape { code, length, is_legacy })
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Quoting {
    String,
    Template,
    /// A backslash stands for itself.
    Raw,
}

impl Parser<'_> {
    /// Takes a number.
    pub(super) fn number(&mut self) -> Parsed<f64> {
        let place = self.advance()?;
        let written = self.text_at(place);
        if matches!(written.as_bytes(), [b'0', b'0'..=b'9', ..]) {
            self.only_if_sloppy(place, "is a number with a leading zero, which is not allowed")?;
            if written.bytes().all(|it| matches!(it, b'0'..=b'7')) {
                return Ok(from_bits(written, 8));
            }
        }
        Ok(match radix(written) {
            10 => written.parse().or_else(|_| written.replace('_', "").parse()).unwrap_or(f64::NAN),
            radix => from_bits(&written[2..], radix),
        })
    }

    /// Takes a string.
    pub(super) fn string(&mut self) -> Parsed<Word> {
        let place = self.advance()?;
        self.decode(span(place.start + 1, place.end - 1), Quoting::String)
    }

    /// Takes a string that has no half of a surrogate pair, as one that names an export must not.
    pub(super) fn well_formed_string(&mut self) -> Parsed<String> {
        let place = self.token.span;
        let letters = self.string()?;
        let text = char::decode_utf16(letters.iter().map(|&unit| unit as u16));
        text.collect::<Result<_, _>>().map_err(|_| error(place, "this has half a surrogate pair"))
    }

    /// The value of the text between two quotes.
    pub(super) fn decode(&mut self, place: Span, quoting: Quoting) -> Parsed<Word> {
        let mut rest = self.text_at(place);
        self.budget.spend(rest.len() / 8)?;
        self.budget.reserve(rest.len(), size_of::<Letter>())?;
        self.hold(BYTES_PER_WORD + rest.len() * size_of::<Letter>())?;
        let mut letters = Vec::with_capacity(rest.len());
        while let Some(c) = rest.chars().next() {
            let start = place.end - rest.len();
            rest = &rest[c.len_utf8()..];
            match c {
                '\\' if quoting != Quoting::Raw => {
                    let escape = escape(rest).ok_or_else(|| bad_escape(start))?;
                    let place = span(start, start + 1 + escape.length);
                    if escape.is_legacy && quoting == Quoting::Template {
                        return Err(error(place, "a template cannot have an octal escape"));
                    } else if escape.is_legacy {
                        self.only_if_sloppy(place, "is an octal escape, which is not allowed")?;
                    }
                    letters.extend(escape.code.into_iter().flat_map(units));
                    rest = &rest[escape.length..];
                }
                // Only a template can have this, and there every kind of line end is a `\n`.
                '\r' if rest.starts_with('\n') => {}
                '\r' => letters.push('\n'.into()),
                '\0'..='\u{ffff}' => letters.push(c.into()),
                _ => letters.extend(units(c.into())),
            }
        }
        Ok(letters.into())
    }

    /// Takes a template, and gives where its texts are. `part` reads what is in each `${…}`.
    pub(super) fn template_texts(
        &mut self,
        part: &mut dyn FnMut(&mut Self) -> Parsed<()>,
    ) -> Parsed<Vec<Span>> {
        let (open, mut texts) = (self.token.span, Vec::new());
        loop {
            let text = self.lexer.template_text(self.token.span.end);
            let text = text.ok_or_else(|| error(open, "this string is never closed"))?;
            self.budget.spend((text.end - text.start) / 16)?;
            texts.push(text);
            if self.lexer.text.as_bytes()[text.end] == b'`' {
                return self.resume_at(text.end + 1).map(|()| texts);
            }
            self.resume_at(text.end + 2)?;
            self.bracketed(&mut *part)?;
            if !self.is(Kind::CloseBrace) {
                return Err(self.expected("`}`"));
            }
        }
    }

    pub(super) fn template(&mut self) -> Parsed<ExpressionKind> {
        let (mut texts, mut parts) = (Vec::new(), Vec::new());
        for text in self.template_texts(&mut |it| it.expression().map(|it| add(&mut parts, it)))? {
            texts.push(self.decode(text, Quoting::Template)?);
        }
        Ok(ExpressionKind::Template(texts, parts))
    }

    /// The template after a tag.
    pub(super) fn tagged(&mut self) -> Parsed<Tagged> {
        let (mut cooked, mut raw, mut expressions) = (Vec::new(), Vec::new(), Vec::new());
        let mut part = |parser: &mut Self| parser.expression().map(|it| add(&mut expressions, it));
        for text in self.template_texts(&mut part)? {
            cooked.push(match self.decode(text, Quoting::Template) {
                Err(Fault::Bad(_)) => None,
                other => Some(other?),
            });
            raw.push(self.decode(text, Quoting::Raw)?);
        }
        Ok(Tagged { cooked, raw, expressions })
    }
}

fn bad_escape(start: usize) -> Fault {
    let message = "this escape needs hexadecimal digits, as in `\\x41`, `\\u0041` or `\\u{41}`";
    error(span(start, start + 2), message)
}
