//! The expressions that have no operator: names, literals, and whatever stands in brackets.

use alloc::vec;
use alloc::vec::Vec;

use base::Span;
use readers::span;

use super::attempt::jsx;
use super::chain::Reach;
use super::cursor::{BRACES, BRACKETS, PARENS};
use super::function::Form;
use super::token::{Kind, Token};
use super::{Parsed, Parser, add};
use crate::tree::{Expression, ExpressionKind, FunctionKind, Key, Property, PropertyKind};

impl Key {
    /// Whether it is this name or string, and is not computed.
    pub(super) fn is(&self, name: &str) -> bool {
        matches!(self, Key::Text(text) if text.iter().copied().eq(name.bytes().map(u32::from)))
    }
}

impl Parser<'_> {
    pub(super) fn primary(&mut self, reach: Reach) -> Parsed<Expression> {
        let start = self.start();
        let is_function = self.is_at_function()?;
        let kind = match self.token.kind {
            Kind::OpenParen => return self.parenthesised(),
            Kind::OpenBracket => self.list(BRACKETS, Self::array_item).map(ExpressionKind::Array),
            Kind::OpenBrace => self.object(),
            _ if is_function => self.function_expression(),
            Kind::Class | Kind::At => self.nested(Self::class_expression),
            Kind::New => self.construction(),
            Kind::Import => self.import_expression(reach),
            Kind::Backtick => self.template(),
            _ => self.atom(),
        };
        Ok(self.node(start, kind?))
    }

    /// What has no other expression in it.
    #[inline(never)]
    fn atom(&mut self) -> Parsed<ExpressionKind> {
        let kind = match self.token.kind {
            Kind::Number => return self.number().map(ExpressionKind::Number),
            Kind::String => return self.string().map(ExpressionKind::String),
            Kind::Slash | Kind::Compound if self.is_at_regex() => return self.regex(),
            Kind::Less if self.is_at_tag() => return Err(jsx(self.start())),
            Kind::BigInt => ExpressionKind::BigInt,
            Kind::Null => ExpressionKind::Null,
            Kind::True | Kind::False => ExpressionKind::Bool(self.is(Kind::True)),
            Kind::This => ExpressionKind::This,
            _ => ExpressionKind::Name(self.as_name(self.token, "an expression")?.name),
        };
        self.advance().map(|_| kind)
    }

    fn is_at_tag(&self) -> bool {
        let after = &self.lexer.text[self.token.span.end..];
        after.starts_with(|c: char| c.is_ascii_alphabetic() || c == '>')
    }

    #[inline(never)]
    fn parenthesised(&mut self) -> Parsed<Expression> {
        let open = self.token;
        let inner = self.enclosed(PARENS)?;
        if self.is(Kind::Arrow) {
            return Err(self.why_no_arrow(open));
        }
        Ok(Expression { is_bracketed: true, ..inner })
    }

    fn array_item(&mut self) -> Parsed<Expression> {
        let gap = span(self.start(), self.start());
        match self.token.kind {
            Kind::Comma => {
                Ok(Expression { kind: ExpressionKind::Hole, span: gap, is_bracketed: false })
            }
            _ => self.item(),
        }
    }

    #[inline(never)]
    fn object(&mut self) -> Parsed<ExpressionKind> {
        let (start, mut properties, mut has_prototype) = (self.start(), Vec::new(), false);
        self.each(BRACES, &mut |parser| {
            let (from, kind) = (parser.start(), parser.property(start)?);
            let span = parser.since(from);
            if matches!(kind, PropertyKind::Prototype(_))
                && core::mem::replace(&mut has_prototype, true)
            {
                parser.only_in_a_pattern(start, span, "this object has a `__proto__` already");
            }
            add(&mut properties, Property { kind, span });
            Ok(())
        })?;
        Ok(ExpressionKind::Object(properties))
    }

    /// Notes an error that is none if the object which starts at `object` turns out to be a pattern.
    fn only_in_a_pattern(&mut self, object: usize, place: Span, message: &'static str) {
        self.unless_pattern.entry(object).or_insert((place, message));
    }

    /// A part of the object that starts at `object`.
    fn property(&mut self, object: usize) -> Parsed<PropertyKind> {
        if self.eat(Kind::Ellipsis)? {
            return self.assignment().map(PropertyKind::Spread);
        }
        let (first, form) = (self.token, self.method_form()?);
        let key = self.key()?;
        let is_plain = form.kind == FunctionKind::Method && !form.is_async && !form.is_generator;
        match self.token.kind {
            Kind::Colon if is_plain => {
                self.advance()?;
                let value = self.assignment()?;
                Ok(match key.is("__proto__") {
                    true => PropertyKind::Prototype(value),
                    false => PropertyKind::Value(key, value),
                })
            }
            Kind::Comma | Kind::CloseBrace | Kind::Assign if is_plain && first.kind.is_word() => {
                Ok(PropertyKind::Value(key, self.shorthand(first, object)?))
            }
            Kind::OpenParen | Kind::Less => {
                let form = Form { start: first.span.start, ..form };
                Ok(PropertyKind::Method(key, self.function_with_body(form, None)?))
            }
            _ => Err(self.expected(if is_plain { "`:`" } else { "`(`" })),
        }
    }

    /// The value in `{ a }` or `{ a = 1 }`, whose key has been taken.
    #[inline(never)]
    fn shorthand(&mut self, key: Token, object: usize) -> Parsed<Expression> {
        let (start, name) = (key.span.start, self.as_name(key, "a name")?);
        let name = self.node(start, ExpressionKind::Name(name.name));
        if !self.eat(Kind::Assign)? {
            return Ok(name);
        }
        let target = self.pattern_of(name)?;
        let default = self.nested(Self::assignment)?;
        let message = "expected `:`, as `=` gives a default only in a target";
        self.only_in_a_pattern(object, self.since(start), message);
        Ok(self.node(start, ExpressionKind::Assign(vec![(target, None)], default.into())))
    }

    /// The key of a property or of a class's member, unless that is private.
    pub(super) fn key(&mut self) -> Parsed<Key> {
        match self.token.kind {
            Kind::String => self.string().map(Key::Text),
            Kind::Number | Kind::BigInt => Ok(Key::Computed(self.primary(Reach::All)?.into())),
            Kind::OpenBracket => {
                self.advance()?;
                let key = self.nested(|parser| parser.bracketed(Self::assignment))?;
                self.expect(Kind::CloseBracket).map(|()| Key::Computed(key.into()))
            }
            kind if kind.is_word() => {
                let key = self.lexer.entry(self.token).key.clone();
                self.advance().map(|_| Key::Text(key))
            }
            _ => Err(self.expected("a key")),
        }
    }
}
