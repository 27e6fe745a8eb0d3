//! TypeScript's types. They are read only to find where they end.

use core::mem::replace;

use base::Span;

use super::attempt::Guess;
use super::cursor::BRACKETS;
use super::token::Kind::{self, *};
use super::{Parsed, Parser};

fn is_built_in(name: &str) -> bool {
    "string number boolean any unknown undefined never object symbol bigint"
        .split(' ')
        .any(|it| it == name)
}

/// The places where code has types. In JavaScript, nothing is taken there.
impl Parser<'_> {
    /// Takes `: T` if it is next, and gives the place of `T`.
    pub(super) fn annotation(&mut self) -> Parsed<Option<Span>> {
        if !self.dialect.is_typescript || !self.eat(Colon)? {
            return Ok(None);
        }
        let start = self.start();
        self.bracketed(Self::skip_type)?;
        Ok(Some(self.since(start)))
    }

    /// Takes this sign and what a function returns, if the sign is next.
    pub(super) fn return_type(&mut self, sign: Kind) -> Parsed<bool> {
        if !self.dialect.is_typescript || !self.eat(sign)? {
            return Ok(false);
        }
        // It may be a claim about a parameter: `a is T`, `asserts a is T` or `asserts a`.
        let is_subject = |kind: Kind| kind.is_name() || kind == This;
        let asserts = self.is(Asserts) && {
            let next = self.peek_on_line()?;
            is_subject(next) && next != Is && self.eat(Asserts)?
        };
        if is_subject(self.token.kind) && self.peek_on_line()? == Is {
            self.advance()?;
            self.advance()?;
        } else if asserts {
            return self.advance().map(|_| true);
        }
        self.bracketed(Self::skip_type).map(|()| true)
    }

    /// Takes `<A extends B = C, D>` if it is next.
    pub(super) fn type_parameters(&mut self) -> Parsed<()> {
        if !self.dialect.is_typescript || !self.eat(Less)? {
            return Ok(());
        }
        loop {
            while matches!(self.token.kind, Const | In | Out) {
                let next = self.peek()?.kind;
                if !next.is_name() && next != In {
                    break;
                }
                self.advance()?;
            }
            // `tsc` takes these for modifiers, which lack a name.
            let is_modifier = matches!(self.token.kind, Static | Public | Private | Protected)
                || matches!(
                    self.token.kind,
                    Abstract | Declare | Readonly | Override | Async | Accessor
                );
            if is_modifier && self.peek_on_line()? == Extends {
                return Err(self.misplaced());
            }
            self.type_name()?;
            for sign in [Extends, Assign] {
                if self.eat(sign)? {
                    self.bracketed(Self::skip_type)?;
                }
            }
            if !self.eat(Comma)? || self.is_at_angle_end() {
                return self.close_angle();
            }
        }
    }

    /// Takes `<A, B>` if a `<` is next.
    pub(super) fn optional_type_arguments(&mut self) -> Parsed<bool> {
        if !self.dialect.is_typescript || !matches!(self.token.kind, Less | ShiftLeft) {
            return Ok(false);
        }
        self.open_type_arguments()?;
        self.close_angle().map(|()| true)
    }

    /// Takes the `<A>` of `f<A>(b)`, but not the `< a > ` of `f < a > b`. The rule is that of `tsc`.
    pub(super) fn type_arguments_of_a_value(&mut self) -> Parsed<bool> {
        self.attempt(Guess::TypeArguments, &mut |parser, _| {
            parser.open_type_arguments()?;
            parser.expect(Greater)?;
            let can_follow = match parser.token.kind {
                OpenParen | Backtick => true,
                Plus | Minus | Less | Greater => false,
                kind => {
                    parser.token.starts_a_line
                        || parser.is_at_operator()
                        || !kind.starts_an_expression()
                }
            };
            if can_follow { Ok(()) } else { Err(parser.expected("`(`")) }
        })
    }

    /// Takes type arguments up to their `>`. The `<` may be the first half of a `<<`.
    fn open_type_arguments(&mut self) -> Parsed<()> {
        self.resume_at(self.start() + 1)?;
        loop {
            self.enclosed_type()?;
            if !self.eat(Comma)? || self.is_at_angle_end() {
                return Ok(());
            }
        }
    }

    fn is_at_angle_end(&self) -> bool {
        self.text_at(self.token.span).starts_with('>')
    }

    /// Takes a `>`, which may be the start of a token such as `>>` or `>=`.
    fn close_angle(&mut self) -> Parsed<()> {
        if self.is_at_angle_end() {
            self.resume_at(self.start() + 1)
        } else {
            Err(self.expected("`>`"))
        }
    }

    /// What follows `implements`, or the `extends` of an interface.
    pub(super) fn type_references(&mut self) -> Parsed<()> {
        loop {
            self.type_name()?;
            self.rest_of_reference()?;
            self.optional_type_arguments()?;
            if !self.eat(Comma)? {
                return Ok(());
            }
        }
    }
}

/// Types, from the loosest operator to the tightest.
impl Parser<'_> {
    pub(super) fn skip_type(&mut self) -> Parsed<()> {
        self.nested(|parser| {
            // Each round takes an `A extends B ? C :`.
            while !parser.function_type()? {
                parser.union_type()?;
                if parser.context.stops.at_extends || !parser.is_on_line(Extends) {
                    break;
                }
                parser.constraint()?;
                parser.expect(Question)?;
                parser.skip_type()?;
                parser.expect(Colon)?;
            }
            Ok(())
        })
    }

    /// A type in `<…>` or `[…]`. Only there does `tsc` refuse a keyword such as `else` as the name of a type.
    fn enclosed_type(&mut self) -> Parsed<()> {
        match self.token.kind {
            True | False | Null | Void | This | TypeOf | Import | New | Function => {}
            kind if kind.is_word() && !kind.is_name() => return Err(self.expected("a type")),
            _ => {}
        }
        self.bracketed(Self::skip_type)
    }

    /// `extends T`.
    fn constraint(&mut self) -> Parsed<()> {
        self.advance()?;
        let outer = replace(&mut self.context.stops.at_extends, true);
        self.skip_type()?;
        self.context.stops.at_extends = outer;
        Ok(())
    }

    /// Takes `(a: A) => B` or `new (a: A) => B`, if one is next.
    fn function_type(&mut self) -> Parsed<bool> {
        if self.is(Abstract) && self.peek()?.kind == New {
            self.advance()?;
        }
        let mut head = |parser: &mut Self, _: &mut bool| {
            parser.signature()?;
            if parser.is(Arrow) { Ok(()) } else { Err(parser.expected("`=>`")) }
        };
        if self.eat(New)? || self.is(Less) {
            head(self, &mut true)?;
        } else if !self.is(OpenParen) || !self.attempt(Guess::FunctionType, &mut head)? {
            return Ok(false);
        }
        self.return_type(Arrow)
    }

    /// Operands with `|` and `&` between them. Which binds tighter makes no difference to where they end.
    fn union_type(&mut self) -> Parsed<()> {
        self.eat(Bar)?;
        self.eat(Ampersand)?;
        loop {
            while matches!(self.token.kind, Keyof | Readonly | Unique) {
                self.advance()?;
            }
            self.primary_type()?;
            while self.is_on_line(OpenBracket) {
                self.advance()?;
                if !self.is(CloseBracket) {
                    self.enclosed_type()?;
                }
                self.expect(CloseBracket)?;
            }
            let has_bar = self.eat(Bar)?;
            if !self.eat(Ampersand)? && !has_bar {
                return Ok(());
            }
        }
    }

    fn primary_type(&mut self) -> Parsed<()> {
        match self.token.kind {
            String => return self.string().map(drop),
            // The `const` is that of `a as const`.
            Number | BigInt | True | False | Null | Void | This | Const => {
                return self.advance().map(drop);
            }
            Minus => {
                self.advance()?;
                return if self.eat(Number)? || self.eat(BigInt)? {
                    Ok(())
                } else {
                    Err(self.expected("a number"))
                };
            }
            Backtick => return self.template_texts(&mut Self::skip_type).map(drop),
            OpenBrace => return self.object_type(),
            OpenBracket => return self.each(BRACKETS, &mut Self::tuple_item),
            OpenParen => {
                self.advance()?;
                self.bracketed(Self::skip_type)?;
                return self.expect(CloseParen);
            }
            Infer => return self.infer_type(),
            TypeOf | Import => {
                self.eat(TypeOf)?;
                if self.eat(Import)? {
                    self.imported_type()?;
                } else {
                    self.word("a name")?;
                }
            }
            // These take no arguments, so `a as number < b` is a comparison.
            Name if is_built_in(self.text_at(self.token.span)) => {
                self.advance()?;
                if !self.is(Dot) {
                    return Ok(());
                }
            }
            _ => _ = self.word("a type")?,
        }
        self.rest_of_reference()?;
        if !self.token.starts_a_line {
            self.optional_type_arguments()?;
        }
        Ok(())
    }

    pub(super) fn type_name(&mut self) -> Parsed<()> {
        if self.token.kind.is_name() {
            self.advance().map(drop)
        } else {
            Err(self.expected("a type"))
        }
    }

    /// The `("a")` of `import("a").B`, which may have attributes.
    fn imported_type(&mut self) -> Parsed<()> {
        self.expect(OpenParen)?;
        if !self.eat(String)? {
            return Err(self.expected("the name of a module, in quotes"));
        } else if self.eat(Comma)? {
            self.nested(Self::object_type)?;
        }
        self.expect(CloseParen)
    }

    /// The `.b.c` of `a.b.c`.
    fn rest_of_reference(&mut self) -> Parsed<()> {
        while self.eat(Dot)? {
            if !self.eat(Hash)? {
                self.word("a name")?;
            }
        }
        Ok(())
    }

    /// `infer A`. An `extends B` after it is its constraint, unless a `?` shows that to be a condition.
    fn infer_type(&mut self) -> Parsed<()> {
        self.advance()?;
        self.type_name()?;
        if self.is(Extends) {
            self.attempt(Guess::Constraint, &mut |parser, _| {
                parser.constraint()?;
                let is_condition = parser.is(Question) && !parser.context.stops.at_extends;
                if is_condition { Err(parser.misplaced()) } else { Ok(()) }
            })?;
        }
        Ok(())
    }

    /// `A`, `A?`, `...A`, `name: A` or `name?: A`.
    fn tuple_item(&mut self) -> Parsed<()> {
        self.eat(Ellipsis)?;
        if self.token.kind.is_word() {
            let mut next = self.peek()?;
            if next.kind == Question {
                next = self.lexer.token_at(next.span.end)?;
            }
            if next.kind == Colon {
                self.resume_at(next.span.end)?;
                return self.skip_type();
            }
        }
        self.enclosed_type()?;
        self.eat(Question).map(drop)
    }
}
