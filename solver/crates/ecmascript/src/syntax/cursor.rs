//! Moving over the tokens, within the limits on depth and memory.

use alloc::format;
use alloc::vec::Vec;
use core::mem::{replace, take};

use base::Span;
use readers::{Diagnostic, Fault, quoted, span};

use super::token::{Kind, Token};
use super::{MAX_DEPTH, Parsed, Parser, add, error};

/// The memory that the tree takes for a token, without the letters of strings and names.
const BYTES_PER_TOKEN: usize = 96;
/// A binary operator takes about a third of the stack that a bracket or a statement does.
const STEPS_PER_LEVEL: usize = 3;

impl<'a> Parser<'a> {
    pub(super) fn text_at(&self, place: Span) -> &'a str {
        &self.lexer.text[place.start..place.end]
    }

    /// Where the next token starts.
    #[inline(always)]
    pub(super) fn start(&self) -> usize {
        self.token.span.start
    }

    /// From `start` to the end of the last token that was taken.
    pub(super) fn since(&self, start: usize) -> Span {
        span(start, self.end)
    }

    #[inline(always)]
    pub(super) fn is(&self, kind: Kind) -> bool {
        self.token.kind == kind
    }

    /// Whether the next token is of this kind, and on the line of the last one.
    pub(super) fn is_on_line(&self, kind: Kind) -> bool {
        self.is(kind) && !self.token.starts_a_line
    }

    /// The token after the next.
    pub(super) fn peek(&mut self) -> Parsed<Token> {
        self.lexer.token_at(self.token.span.end)
    }

    /// The kind of the token after the next, or `End` if that is on another line.
    pub(super) fn peek_on_line(&mut self) -> Parsed<Kind> {
        self.peek().map(|next| if next.starts_a_line { Kind::End } else { next.kind })
    }

    /// Takes the next token, and gives its place.
    pub(super) fn advance(&mut self) -> Parsed<Span> {
        let place = self.token.span;
        self.resume_at(place.end)?;
        Ok(place)
    }

    /// Takes all up to this offset.
    pub(super) fn resume_at(&mut self, end: usize) -> Parsed<()> {
        if end > self.charged {
            self.charged = end;
            self.budget.hold(BYTES_PER_TOKEN)?;
        }
        self.end = end;
        self.token = self.lexer.token_at(end)?;
        Ok(())
    }

    /// Accounts for more memory that the last token takes, unless the text is being read again.
    pub(super) fn hold(&self, bytes: usize) -> Parsed<()> {
        Ok(self.budget.hold(if self.end < self.charged { 0 } else { bytes })?)
    }

    pub(super) fn eat(&mut self, kind: Kind) -> Parsed<bool> {
        let is_there = self.is(kind);
        if is_there {
            self.advance()?;
        }
        Ok(is_there)
    }

    pub(super) fn expect(&mut self, kind: Kind) -> Parsed<()> {
        if self.eat(kind)? { Ok(()) } else { Err(self.expected(&quoted(kind.spelling()))) }
    }

    #[cold]
    pub(super) fn expected(&self, what: &str) -> Fault {
        Diagnostic::expected(self.lexer.text, self.token.span, what).into()
    }

    /// An error whose message starts with the text at its place.
    #[cold]
    pub(super) fn error_about(&self, place: Span, predicate: &str) -> Fault {
        error(place, &format!("{} {predicate}", quoted(self.text_at(place))))
    }

    /// The error that the next token is out of place.
    #[cold]
    pub(super) fn misplaced(&self) -> Fault {
        self.error_about(self.token.span, "cannot stand here")
    }

    /// Moves all that has been read at this level one step down, as `a` is when a `+` follows it.
    pub(super) fn sink(&mut self) -> Parsed<()> {
        self.deepest += 1;
        if self.deepest > MAX_DEPTH * STEPS_PER_LEVEL {
            self.attempts.are_over = true;
            let message = format!("this nests deeper than the limit of {MAX_DEPTH} levels");
            return Err(error(self.token.span, &message));
        }
        Ok(())
    }

    /// Reads a part that lies so many steps down. Every recursion of the parser goes through here.
    #[inline(always)]
    fn below<T>(&mut self, steps: usize, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let beside = replace(&mut self.deepest, self.depth + steps - 1);
        self.sink()?;
        self.depth += steps;
        let result = read(self);
        self.depth -= steps;
        self.deepest = self.deepest.max(beside);
        result
    }

    /// Reads a part that is one level down.
    #[inline(always)]
    pub(super) fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.below(STEPS_PER_LEVEL, read)
    }

    /// Reads what follows a binary operator, which is one step down.
    #[inline(always)]
    pub(super) fn right_side<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.below(1, read)
    }

    /// Reads what stands between two brackets of any kind.
    #[inline(always)]
    pub(super) fn bracketed<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let outer = take(&mut self.context.stops);
        let result = read(self);
        self.context.stops = outer;
        result
    }

    /// Reads `open`, items with commas between them and perhaps after the last, and `close`.
    pub(super) fn each(
        &mut self,
        [open, close]: [Kind; 2],
        item: &mut dyn FnMut(&mut Self) -> Parsed<()>,
    ) -> Parsed<()> {
        self.expect(open)?;
        while !self.eat(close)? {
            self.bracketed(&mut *item)?;
            if !self.is(close) && !self.eat(Kind::Comma)? {
                return Err(self.expected(&format!("`,` or `{}`", close.spelling())));
            }
        }
        Ok(())
    }

    /// The same, and gives the items.
    pub(super) fn list<T>(
        &mut self,
        brackets: [Kind; 2],
        item: fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        self.each(brackets, &mut |parser| item(parser).map(|it| add(&mut items, it)))?;
        Ok(items)
    }

    /// Takes the `}` that closes the `{` at this place, if it is next.
    pub(super) fn closes(&mut self, open: Span) -> Parsed<bool> {
        if self.is(Kind::End) {
            return Err(error(open, "this `{` is never closed"));
        }
        self.eat(Kind::CloseBrace)
    }

    /// Whether a statement can end before the next token.
    pub(super) fn is_at_end(&self) -> bool {
        self.token.starts_a_line
            || matches!(self.token.kind, Kind::Semicolon | Kind::CloseBrace | Kind::End)
    }

    /// A semicolon, or a place where JavaScript supplies one.
    pub(super) fn end_statement(&mut self) -> Parsed<()> {
        match self.eat(Kind::Semicolon)? || self.is_at_end() {
            true => Ok(()),
            false => Err(self.expected("`;` or the end of the line")),
        }
    }
}

pub(super) const PARENS: [Kind; 2] = [Kind::OpenParen, Kind::CloseParen];
pub(super) const BRACKETS: [Kind; 2] = [Kind::OpenBracket, Kind::CloseBracket];
pub(super) const BRACES: [Kind; 2] = [Kind::OpenBrace, Kind::CloseBrace];
