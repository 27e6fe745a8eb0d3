//! The tokens of the path language, with the paper's symbols and pasted punctuation as synonyms.

use alloc::string::String;

use base::Span;
use unicode_ident::{is_xid_continue, is_xid_start};

use crate::builder::Order;
use crate::{Diagnostic, Fault, Fix, is_blank, is_curly_quote, span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    Number,
    Text,
    Regex,
    /// A regex with the meaning that JavaScript gives it: `js/…/flags`.
    Pattern,
    Class,
    Epsilon,
    Truth(bool),
    Open,
    Close,
    OpenBrace,
    CloseBrace,
    Comma,
    Assign,
    Arrow,
    Equal,
    NotEqual,
    Compare(Order),
    In,
    NotIn,
    And,
    Or,
    Not,
    Plus,
    Minus,
    Times,
    Bar,
    Ampersand,
    Tilde,
    Semicolon,
    LineEnd,
    /// A string, regex or class that runs to the end of its line.
    Unclosed,
    Stray,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub(super) struct Lexer<'a> {
    pub text: &'a str,
    at: usize,
    /// How many parentheses are open. Line ends within them are blanks.
    pub depth: usize,
}

const OTHER_QUOTES: [char; 4] = ['\'', '‘', '’', '`'];

fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' | '\u{b}')
}

fn continues_name(c: char) -> bool {
    is_xid_continue(c) || matches!(c, '\'' | '’' | '′' | '₀'..='₉')
}

/// Whether the text reads as one name.
pub fn is_name(text: &str) -> bool {
    let token = Lexer::new(text, 0).next();
    token.kind == Kind::Name && token.span == span(0, text.len())
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, at: usize) -> Self {
        Self { text, at, depth: 0 }
    }

    pub fn slice(&self, span: Span) -> &'a str {
        &self.text[span.start..span.end]
    }

    /// From `start` to the end of the last token.
    pub fn since(&self, start: usize) -> Span {
        span(start, self.at)
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn skip_while(&mut self, goes_on: impl Fn(char) -> bool) {
        self.at += self.rest().find(|c| !goes_on(c)).unwrap_or(self.rest().len());
    }

    fn eat(&mut self, next: char) -> bool {
        let is_next = self.rest().starts_with(next);
        self.at += if is_next { next.len_utf8() } else { 0 };
        is_next
    }

    pub fn peek(&self) -> Token {
        { *self }.next()
    }

    /// Takes the next token if it is of this kind.
    pub fn take(&mut self, kind: Kind) -> Option<Token> {
        (self.peek().kind == kind).then(|| self.next())
    }

    /// Takes the next token if it is this word.
    pub fn take_word(&mut self, word: &str) -> Option<Token> {
        (self.slice(self.peek().span) == word).then(|| self.next())
    }

    pub fn expect(&mut self, kind: Kind, what: &str) -> Result<Token, Fault> {
        self.take(kind).ok_or_else(|| self.unexpected(self.peek(), what).into())
    }

    #[cold]
    pub fn unexpected(&self, token: Token, what: &str) -> Diagnostic {
        let found = self.slice(token.span);
        let error = Diagnostic::expected(self.text, token.span, what);
        let unclosed = |message| Diagnostic::error(token.span, message);
        match (token.kind, found.chars().next()) {
            _ if found == "//" || found.starts_with("/*") => {
                error.with_help("`#` starts a comment")
            }
            (Kind::Unclosed, Some('/' | 'j')) => unclosed("this regex is not closed on its line"),
            (Kind::Unclosed, Some('[')) => unclosed("this class is not closed on its line"),
            (Kind::Unclosed, _) => unclosed("this string is not closed on its line"),
            (Kind::Stray, Some(quote)) if OTHER_QUOTES.contains(&quote) => {
                let fix = self.in_double_quotes(token.span);
                Diagnostic { fix, ..error.with_help("strings go between double quotes") }
            }
            _ => error,
        }
    }

    /// Rewrites the string that starts at another kind of quote, if it ends on its line.
    fn in_double_quotes(&self, quote: Span) -> Option<Fix> {
        let (mut replacement, mut is_escaped) = (String::from('"'), false);
        for (at, letter) in
            self.text[quote.end..].char_indices().take_while(|it| !is_line_end(it.1))
        {
            if OTHER_QUOTES.contains(&letter) && !is_escaped {
                let span = span(quote.start, quote.end + at + letter.len_utf8());
                return Some(Fix { span, replacement: replacement + "\"" });
            }
            replacement
                .extend((letter == '"' && !is_escaped).then_some('\\').into_iter().chain([letter]));
            is_escaped = letter == '\\' && !is_escaped;
        }
        None
    }

    pub fn next(&mut self) -> Token {
        let joins_lines = self.depth > 0;
        loop {
            self.skip_while(|c| is_blank(c) && (joins_lines || !is_line_end(c)));
            if !self.eat('#') {
                break;
            }
            self.skip_while(|c| !is_line_end(c));
        }
        let start = self.at;
        let kind = self.rest().chars().next().map_or(Kind::End, |first| {
            self.at += first.len_utf8();
            self.kind(first, start)
        });
        Token { kind, span: self.since(start) }
    }

    fn kind(&mut self, first: char, start: usize) -> Kind {
        match first {
            '(' => {
                self.depth += 1;
                Kind::Open
            }
            ')' => {
                self.depth = self.depth.saturating_sub(1);
                Kind::Close
            }
            '{' => Kind::OpenBrace,
            '}' => Kind::CloseBrace,
            ',' => Kind::Comma,
            ';' => Kind::Semicolon,
            ':' if self.eat('=') => Kind::Assign,
            '≔' => Kind::Assign,
            '-' | '−' | '–' | '‐' | '‑' if self.eat('>') => Kind::Arrow,
            '-' | '−' | '–' | '‐' | '‑' => Kind::Minus,
            '→' | '⟶' => Kind::Arrow,
            '=' => {
                self.eat('=');
                Kind::Equal
            }
            '!' if self.eat('=') => Kind::NotEqual,
            '≠' => Kind::NotEqual,
            '<' if self.eat('=') => Kind::Compare(Order::AtMost),
            '>' if self.eat('=') => Kind::Compare(Order::AtLeast),
            '<' => Kind::Compare(Order::Less),
            '>' => Kind::Compare(Order::Greater),
            '≤' | '⩽' => Kind::Compare(Order::AtMost),
            '≥' | '⩾' => Kind::Compare(Order::AtLeast),
            '∈' if self.eat('\u{338}') => Kind::NotIn,
            '∈' => Kind::In,
            '∉' => Kind::NotIn,
            '&' if self.eat('&') => Kind::And,
            '|' if self.eat('|') => Kind::Or,
            '∧' => Kind::And,
            '∨' => Kind::Or,
            '!' | '¬' => Kind::Not,
            '+' | '∘' | '◦' => Kind::Plus,
            '*' | '×' | '∗' => Kind::Times,
            '|' | '∣' | '∪' => Kind::Bar,
            '&' | '∩' => Kind::Ampersand,
            '~' | '∼' => Kind::Tilde,
            '"' => match self.delimited(|c| c == '"', Kind::Text) {
                // A word processor may have curled only the closing quote.
                Kind::Unclosed => {
                    self.at = start + 1;
                    self.delimited(is_curly_quote, Kind::Text)
                }
                kind => kind,
            },
            '[' => self.delimited(|c| c == ']', Kind::Class),
            '/' => self.regex(Kind::Regex),
            'j' if self.rest().starts_with("s/") => {
                self.at += 2;
                let kind = self.regex(Kind::Pattern);
                self.skip_while(continues_name);
                kind
            }
            '0'..='9' => {
                self.skip_while(|c| c.is_ascii_digit());
                Kind::Number
            }
            _ if is_curly_quote(first) => {
                self.delimited(|c| c == '"' || is_curly_quote(c), Kind::Text)
            }
            _ if is_line_end(first) => Kind::LineEnd,
            _ if first == '_' || is_xid_start(first) => self.word(start),
            _ => Kind::Stray,
        }
    }

    fn regex(&mut self, kind: Kind) -> Kind {
        let mut in_class = false;
        let closes = |c| {
            in_class = c == '[' || in_class && c != ']';
            c == '/' && !in_class
        };
        self.delimited(closes, kind)
    }

    fn word(&mut self, start: usize) -> Kind {
        self.skip_while(continues_name);
        match &self.text[start..self.at] {
            "in" => Kind::In,
            "and" => Kind::And,
            "or" => Kind::Or,
            "not" => Kind::Not,
            "true" => Kind::Truth(true),
            "false" => Kind::Truth(false),
            "ε" | "ϵ" | "𝜀" | "𝜖" => Kind::Epsilon,
            _ => Kind::Name,
        }
    }

    /// Passes over everything up to and including a closer that has no backslash before it.
    fn delimited(&mut self, mut closes: impl FnMut(char) -> bool, kind: Kind) -> Kind {
        let mut is_escaped = false;
        for c in self.rest().chars().take_while(|c| !matches!(c, '\n' | '\r')) {
            self.at += c.len_utf8();
            if !is_escaped && closes(c) {
                return kind;
            }
            is_escaped = !is_escaped && c == '\\';
        }
        Kind::Unclosed
    }
}
