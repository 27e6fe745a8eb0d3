//! The tokens of SMT-LIB, and where a command ends in text that arrives in pieces.

use base::Span;

use crate::{is_blank, is_curly_quote, span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Open,
    Close,
    /// Plain, or between bars. Between single quotes it is a string, unless it has been declared.
    Symbol,
    Keyword,
    /// Anything that starts with a digit or `#`.
    Number,
    Text,
    /// A string or a quoted symbol that runs to the end of the text.
    Unclosed,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Span,
}

/// Whether a byte is ASCII that goes on with a symbol or a number.
static CONTINUES: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = b'!';
    while byte < 0x7f {
        table[byte as usize] = !matches!(byte, b'(' | b')' | b'"' | b';' | b'|');
        byte += 1;
    }
    table
};

#[derive(Clone, Copy)]
pub(crate) struct Lexer<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, at: usize) -> Self {
        Self { text, at }
    }

    pub fn position(&self) -> usize {
        self.at
    }

    fn char_here(&self) -> Option<char> {
        self.text[self.at..].chars().next()
    }

    /// Passes over white space and comments.
    #[inline]
    pub fn skip_blanks(&mut self) {
        let bytes = self.text.as_bytes();
        while let Some(&byte) = bytes.get(self.at) {
            match byte {
                b' ' | b'\n' | b'\t' | b'\r' => self.at += 1,
                b';' => {
                    let rest = &bytes[self.at..];
                    self.at += rest.iter().position(|b| b"\n\r".contains(b)).unwrap_or(rest.len());
                }
                b'!'..=b'~' => break,
                _ => match self.char_here().filter(|&c| is_blank(c)) {
                    Some(blank) => self.at += blank.len_utf8(),
                    None => break,
                },
            }
        }
    }

    pub(super) fn peek(&self) -> Token {
        { *self }.next()
    }

    #[inline]
    pub(super) fn next(&mut self) -> Token {
        self.skip_blanks();
        let start = self.at;
        let kind = match self.text.as_bytes().get(start) {
            None => Kind::End,
            Some(b'(') => self.one_byte(Kind::Open),
            Some(b')') => self.one_byte(Kind::Close),
            Some(b'"') => self.string(),
            Some(b'|') => self.through(1, '|', Kind::Symbol),
            Some(b'\'') => self.single_quoted(),
            Some(b':') => self.atom(Kind::Keyword),
            Some(b'0'..=b'9' | b'#') => self.atom(Kind::Number),
            Some(0x80..) if self.char_here().is_some_and(is_curly_quote) => self.curly_string(),
            Some(_) => self.atom(Kind::Symbol),
        };
        Token { kind, span: span(start, self.at) }
    }

    fn one_byte(&mut self, kind: Kind) -> Kind {
        self.at += 1;
        kind
    }

    #[inline]
    fn atom(&mut self, kind: Kind) -> Kind {
        loop {
            let rest = &self.text.as_bytes()[self.at..];
            let length = rest.iter().position(|&b| !CONTINUES[b as usize]).unwrap_or(rest.len());
            self.at += length;
            if matches!(rest.get(length), Some(b' ' | b'(' | b')' | b'\n' | b'"' | b';' | b'|')) {
                return kind;
            }
            match self.char_here().filter(|&c| !is_blank(c) && !is_curly_quote(c)) {
                Some(c) => self.at += c.len_utf8(),
                None => return kind,
            }
        }
    }

    /// Passes over `skip` bytes, and then everything up to and including `closer`.
    fn through(&mut self, skip: usize, closer: char, kind: Kind) -> Kind {
        let found = self.text[self.at + skip..].find(closer);
        self.at = found.map_or(self.text.len(), |at| self.at + skip + at + 1);
        if found.is_some() { kind } else { Kind::Unclosed }
    }

    fn string(&mut self) -> Kind {
        loop {
            let kind = self.through(1, '"', Kind::Text);
            if self.text.as_bytes().get(self.at) != Some(&b'"') {
                return kind;
            }
        }
    }

    /// OSTRICH's `'…'`, if the quote is closed on its line, and otherwise a symbol such as `'a`.
    #[cold]
    fn single_quoted(&mut self) -> Kind {
        let rest = &self.text.as_bytes()[self.at + 1..];
        let Some(end) = rest.iter().position(|byte| b"'\n\r".contains(byte)) else {
            self.at = self.text.len();
            return Kind::Unclosed;
        };
        if rest[end] != b'\'' || rest.get(end + 1).is_some_and(|&next| CONTINUES[next as usize]) {
            return self.atom(Kind::Symbol);
        }
        self.at += end + 2;
        Kind::Symbol
    }

    /// A string as a word processor leaves it. Any kind of quote ends it, unless it is doubled.
    #[cold]
    fn curly_string(&mut self) -> Kind {
        let is_quote = |c: char| c == '"' || is_curly_quote(c);
        let mut chars = self.text[self.at..].char_indices().skip(1).peekable();
        while let Some((at, c)) = chars.next() {
            if is_quote(c) && chars.next_if(|&(_, next)| is_quote(next)).is_none() {
                self.at += at + c.len_utf8();
                return Kind::Text;
            }
        }
        self.at = self.text.len();
        Kind::Unclosed
    }
}

/// Finds the end of a command without reading it. It goes on from where it was when more text comes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Framer {
    at: usize,
    depth: usize,
}

impl Framer {
    pub fn at(start: usize) -> Self {
        Self { at: start, depth: 0 }
    }

    /// The offset past the command, if it is all there. A run of stray words counts as one command.
    pub fn end_of_command(&mut self, text: &str, is_whole_text: bool) -> Option<usize> {
        let mut lexer = Lexer::new(text, self.at);
        loop {
            let token = lexer.next();
            match token.kind {
                Kind::End | Kind::Unclosed => return None,
                Kind::Open => self.depth += 1,
                Kind::Close if self.depth <= 1 => return Some(token.span.end),
                Kind::Close => self.depth -= 1,
                _ if token.span.end == text.len() && !is_whole_text => return None,
                _ if self.depth == 0 && matches!(lexer.peek().kind, Kind::Open | Kind::End) => {
                    return Some(token.span.end);
                }
                _ => {}
            }
            self.at = token.span.end;
        }
    }
}
