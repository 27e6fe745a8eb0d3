//! The members of TypeScript's interfaces and object types.

use super::token::Kind::{self, *};
use super::token::Token;
use super::{Parsed, Parser, Stops};

impl Parser<'_> {
    pub(super) fn object_type(&mut self) -> Parsed<()> {
        let (open, outer) = (self.token.span, self.context);
        self.expect(OpenBrace)?;
        (self.context.is_ambient, self.context.stops) = (true, Stops::default());
        if self.mapped_type()? {
            self.expect(CloseBrace)?;
        } else {
            while !self.closes(open)? {
                self.type_member()?;
                self.end_type_member()?;
            }
        }
        self.context = outer;
        Ok(())
    }

    pub(super) fn end_type_member(&mut self) -> Parsed<()> {
        if self.eat(Comma)? { Ok(()) } else { self.end_statement() }
    }

    /// Whether the tokens from this one on are `[`, a name and this sign, as in `[a:`.
    fn opens_index(&mut self, open: Token, sign: Kind) -> Parsed<bool> {
        if open.kind != OpenBracket {
            return Ok(false);
        }
        let name = self.lexer.token_at(open.span.end)?;
        Ok(name.kind.is_name() && self.lexer.token_at(name.span.end)?.kind == sign)
    }

    /// Takes `readonly [A in B as C]?: D`, if it is next.
    fn mapped_type(&mut self) -> Parsed<bool> {
        let has_sign = self.eat(Plus)? || self.eat(Minus)?;
        let open = if self.is(Readonly) { self.peek()? } else { self.token };
        if has_sign {
            self.expect(Readonly)?;
        } else if self.opens_index(open, In)? {
            self.eat(Readonly)?;
        } else {
            return Ok(false);
        }
        self.expect(OpenBracket)?;
        self.type_name()?;
        self.expect(In)?;
        self.skip_type()?;
        if self.eat(As)? {
            self.skip_type()?;
        }
        self.expect(CloseBracket)?;
        if self.eat(Plus)? || self.eat(Minus)? || self.is(Question) {
            self.expect(Question)?;
        }
        self.annotation()?;
        self.eat(Semicolon).map(|_| true)
    }

    /// Takes `[a: A]: B`, if it is next.
    pub(super) fn index_signature(&mut self) -> Parsed<bool> {
        if !self.opens_index(self.token, Colon)? {
            return Ok(false);
        }
        self.advance()?;
        self.advance()?;
        self.annotation()?;
        self.expect(CloseBracket)?;
        self.expect(Colon)?;
        self.skip_type().map(|()| true)
    }

    fn type_member(&mut self) -> Parsed<()> {
        if self.is(Readonly) && self.peek_on_line()?.starts_a_key() {
            self.advance()?;
        }
        if self.index_signature()? {
            return Ok(());
        }
        let is_accessor = (self.is(Get) || self.is(Set)) && self.peek()?.kind.starts_a_key();
        if is_accessor {
            self.advance()?;
        }
        // The `new` of `new (): A` is read as if it were the key of a method.
        if !self.is(OpenParen) && !self.is(Less) {
            self.key()?;
            self.eat(Question)?;
        }
        if is_accessor || self.is(OpenParen) || self.is(Less) {
            self.signature()?;
            self.return_type(Colon).map(drop)
        } else {
            self.annotation().map(drop)
        }
    }
}
