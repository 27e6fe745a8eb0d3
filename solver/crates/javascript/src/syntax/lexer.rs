//! Cuts JavaScript into tokens. Only the parser can tell a regex from a division, and where a template
//! goes on, so it asks for those.

use alloc::format;
use alloc::vec::Vec;

use base::{Budget, Letter, Span, Word};
use readers::{Diagnostic, Fault, is_curly_quote, quoted, span};
use terms::patterns::{spaces, units};

/// The longest come first.
const PUNCTUATION: &str = ">>>= ... === !== **= <<= >>= >>> &&= ||= ??= => == != <= >= && || ?? ?. ++ -- += -= *= \
    /= %= &= |= ^= << >> ** { } ( ) [ ] ; , < > + - * / % & | ^ ! ~ ? : = . `";

/// Up to here, a JavaScript number holds every integer.
pub(crate) const MAX_SAFE_INTEGER: i64 = (1 << 53) - 1;

#[derive(Clone, PartialEq)]
pub(super) enum TokenKind {
    /// A name or a keyword.
    Word,
    Punctuation,
    Number(i64),
    String(Word),
    End,
}

#[derive(Clone)]
pub(super) struct Token {
    pub kind: TokenKind,
    pub span: Span,
    pub starts_a_line: bool,
}

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    pub text: &'a str,
    pub at: usize,
    budget: &'a Budget,
}

fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{2028}' | '\u{2029}')
}

fn is_in_name(c: char) -> bool {
    c == '$' || unicode_ident::is_xid_continue(c)
}

fn starts_a_name(c: char) -> bool {
    c == '$' || c == '_' || unicode_ident::is_xid_start(c)
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, budget: &'a Budget) -> Self {
        let has_interpreter = text.starts_with("#!");
        let at = if has_interpreter { text.find(is_line_end).unwrap_or(text.len()) } else { 0 };
        Self { text, at, budget }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    fn take(&mut self) -> Option<char> {
        self.peek().inspect(|c| self.at += c.len_utf8())
    }

    fn take_while(&mut self, test: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !test(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    fn eat(&mut self, text: &str) -> bool {
        let is_there = self.rest().starts_with(text);
        self.at += if is_there { text.len() } else { 0 };
        is_there
    }

    fn error(&self, start: usize, message: &str) -> Fault {
        Diagnostic::error(span(start, self.at), message).into()
    }

    /// Skips blanks and comments, and says whether a line has ended among them.
    fn skip(&mut self) -> Result<bool, Fault> {
        let first = self.at;
        loop {
            self.budget.spend(1)?;
            self.take_while(|c| c == ' ' || !c.is_ascii_graphic() && spaces().contains(c.into()));
            let start = self.at;
            if self.eat("//") {
                self.take_while(|c| !is_line_end(c));
            } else if self.eat("/*") {
                let end = self.rest().find("*/");
                self.at +=
                    end.ok_or_else(|| self.error(start, "this comment is never closed"))? + 2;
            } else {
                return Ok(self.text[first..start].contains(is_line_end));
            }
        }
    }

    pub fn next(&mut self) -> Result<Token, Fault> {
        let starts_a_line = self.skip()?;
        let (start, rest) = (self.at, self.rest());
        let has_digit_after = |text: &str| {
            rest.strip_prefix(text).is_some_and(|it| it.starts_with(|c: char| c.is_ascii_digit()))
        };
        let kind = match self.peek() {
            None => TokenKind::End,
            Some(_) if has_digit_after("") || has_digit_after(".") => self.number()?,
            Some(c) if starts_a_name(c) => {
                self.take_while(is_in_name);
                TokenKind::Word
            }
            Some(quote @ ('"' | '\'')) => {
                self.take();
                TokenKind::String(self.literal(start, quote)?.0)
            }
            // In a script these start comments, and in a module they do not.
            Some(_) if self.eat("<!--") || starts_a_line && self.eat("-->") => {
                return Err(self.error(start, "HTML comments are not supported"));
            }
            Some(c) => {
                let fits =
                    |it: &&str| rest.starts_with(it) && !(*it == "?." && has_digit_after(it));
                let found = PUNCTUATION.split_whitespace().find(fits);
                self.at += found.ok_or_else(|| stray(c, start))?.len();
                TokenKind::Punctuation
            }
        };
        Ok(Token { kind, span: span(start, self.at), starts_a_line })
    }

    fn number(&mut self) -> Result<TokenKind, Fault> {
        let start = self.at;
        let written = self.take_while(|c| is_in_name(c) || c == '.');
        self.budget.reserve(written.len(), 2)?;
        let lower = written.to_ascii_lowercase();
        let (radix, digits) = match lower.split_at_checked(2) {
            Some(("0x", digits)) => (16, digits),
            Some(("0o", digits)) => (8, digits),
            Some(("0b", digits)) => (2, digits),
            _ => (10, &*lower),
        };
        let (digits, exponent) =
            digits.split_once('e').filter(|_| radix == 10).unwrap_or((digits, "0"));
        let is_old_octal = radix == 10 && digits.len() > 1 && digits.starts_with('0');
        let value = || {
            let scale = 10_i64.checked_pow(exponent.parse().ok()?)?;
            let is_spaced_well = digits.split('_').all(|run| !run.is_empty());
            let value =
                i64::from_str_radix(&digits.replace('_', ""), radix).ok()?.checked_mul(scale)?;
            (value <= MAX_SAFE_INTEGER && is_spaced_well && !is_old_octal).then_some(value)
        };
        let message = "only whole numbers below 2⁵³, without a leading zero, are supported";
        value().map(TokenKind::Number).ok_or_else(|| self.error(start, message))
    }

    /// The text of a string or a template from here to its closing quote, or to a `${`, which gives `true`.
    pub fn literal(&mut self, start: usize, quote: char) -> Result<(Word, bool), Fault> {
        let mut letters = Vec::new();
        loop {
            self.budget.poll()?;
            self.budget.fits(letters.len(), 2 * size_of::<Letter>())?;
            match self.take() {
                Some(c) if c == quote => return Ok((letters.into(), false)),
                Some('$') if quote == '`' && self.eat("{") => return Ok((letters.into(), true)),
                Some('\\') => letters.extend(self.escape()?.into_iter().flat_map(units)),
                Some('\r') if quote == '`' => {
                    self.eat("\n");
                    letters.push('\n'.into());
                }
                Some(c) if quote == '`' || !matches!(c, '\n' | '\r') => {
                    letters.extend(units(c.into()))
                }
                _ => {
                    return Err(Diagnostic::error(
                        span(start, start + 1),
                        "this string is never closed",
                    )
                    .into());
                }
            }
        }
    }

    /// The code point for what follows a backslash. A line end stands for nothing.
    fn escape(&mut self) -> Result<Option<u32>, Fault> {
        let start = self.at - 1;
        let digits = match self.take() {
            Some('x') => self.fixed(2),
            Some('u') if self.eat("{") => {
                Some(self.take_while(|c| c.is_ascii_hexdigit())).filter(|_| self.eat("}"))
            }
            Some('u') => self.fixed(4),
            Some('0') if !self.peek().is_some_and(|c| c.is_ascii_digit()) => return Ok(Some(0)),
            Some('0'..='9') => {
                let error =
                    Diagnostic::error(span(start, self.at), "octal escapes are not supported");
                return Err(error
                    .with_help("write `\\x01` for a code, or `$1` for a group")
                    .into());
            }
            Some(c) if is_line_end(c) => {
                _ = c == '\r' && self.eat("\n");
                return Ok(None);
            }
            other => {
                let control = |c| "btnvfr".find(c).map_or(u32::from(c), |index| 8 + index as u32);
                return Ok(other.map(control));
            }
        };
        let code = digits.and_then(|digits| u32::from_str_radix(digits, 16).ok());
        let message = "this escape needs hexadecimal digits, as in `\\x41`, `\\u0041` or `\\u{41}`";
        code.filter(|&code| code <= 0x10FFFF).map(Some).ok_or_else(|| self.error(start, message))
    }

    fn fixed(&mut self, count: usize) -> Option<&'a str> {
        let digits =
            self.rest().get(..count).filter(|it| it.bytes().all(|b| b.is_ascii_hexdigit()))?;
        self.at += count;
        Some(digits)
    }

    /// The source and the flags of the regex whose first slash is at `start`.
    pub fn regex(&mut self, start: usize) -> Result<(&'a str, &'a str), Fault> {
        let Some(end) = regex_end(self.text, start) else {
            return Err(
                Diagnostic::error(span(start, start + 1), "this regex is never closed").into()
            );
        };
        self.at = end + 1;
        Ok((&self.text[start + 1..end], self.take_while(is_in_name)))
    }
}

/// The place of the slash that closes the regex which opens at `start`.
pub(crate) fn regex_end(text: &str, start: usize) -> Option<usize> {
    let (mut is_in_class, mut is_escaped) = (false, false);
    for (offset, c) in text[start..].char_indices().skip(1) {
        match c {
            _ if is_line_end(c) => break,
            _ if is_escaped => {}
            '[' | ']' => is_in_class = c == '[',
            '/' if !is_in_class => return Some(start + offset),
            _ => {}
        }
        is_escaped = c == '\\' && !is_escaped;
    }
    None
}

fn stray(c: char, start: usize) -> Diagnostic {
    let place = span(start, start + c.len_utf8());
    let shown = match c.is_ascii_graphic() || is_curly_quote(c) {
        true => quoted(c.encode_utf8(&mut [0; 4])),
        false => format!("U+{:04X}", u32::from(c)),
    };
    let error = Diagnostic::error(place, format!("{shown} cannot stand here"));
    match c {
        '#' => error.with_help("a comment in JavaScript starts with `//`").with_fix("//"),
        '‘' | '’' => error.with_help("use a straight quote").with_fix("'"),
        _ if is_curly_quote(c) => error.with_help("use a straight quote").with_fix("\""),
        _ => error,
    }
}
