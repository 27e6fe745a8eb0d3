//! Properties, calls and `new`: `new a.B(c).d?.[e](f)`.

use alloc::vec::Vec;

use super::cursor::{BRACKETS, PARENS};
use super::token::Kind;
use super::{Parsed, Parser, add, error};
use crate::tree::{Expression, ExpressionKind, Key, Link, LinkKind};

/// Which links belong to a chain.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reach {
    All,
    /// After `new`, the first arguments are those of the constructor.
    NoCall,
    /// In `@a [b]() {}`, the `[b]` is the key of a method.
    NoIndex,
}

impl Parser<'_> {
    pub(super) fn chain(&mut self, reach: Reach) -> Parsed<Expression> {
        use Kind::*;
        let start = self.start();
        let first = if self.is(Super) { self.parent(reach) } else { self.primary(reach) };
        match self.token.kind {
            Dot | QuestionDot | OpenParen | OpenBracket | Backtick | Not | Less | ShiftLeft => {
                self.links(start, first?, reach)
            }
            _ => first,
        }
    }

    #[inline(never)]
    fn links(&mut self, start: usize, first: Expression, reach: Reach) -> Parsed<Expression> {
        self.sink()?;
        let (mut links, mut may_be_skipped) = (Vec::new(), false);
        loop {
            let link_start = self.start();
            if reach == Reach::NoCall && self.is(Kind::QuestionDot) {
                return Err(self.misplaced());
            }
            let is_optional = self.eat(Kind::QuestionDot)?;
            may_be_skipped |= is_optional;
            if is_optional && self.optional_type_arguments()? && !self.is(Kind::OpenParen) {
                return Err(self.expected("`(`"));
            }
            let next = self.token.kind;
            let kind = match next {
                Kind::OpenParen if reach != Reach::NoCall => LinkKind::Call(self.arguments()?),
                Kind::OpenBracket if reach != Reach::NoIndex || is_optional => {
                    LinkKind::Get(Key::Computed(self.enclosed(BRACKETS)?.into()))
                }
                Kind::Backtick if may_be_skipped => {
                    return Err(error(self.token.span, "a template's tag cannot have a `?.`"));
                }
                Kind::Backtick => LinkKind::Template(self.tagged()?.into()),
                _ if is_optional => LinkKind::Get(self.property_name()?),
                Kind::Dot => LinkKind::Get(self.advance().and_then(|_| self.property_name())?),
                _ if self.dialect.is_typescript && self.erased_link()? => continue,
                _ => break,
            };
            add(&mut links, Link { kind, is_optional, span: self.since(link_start) });
        }
        Ok(match links.is_empty() {
            true => first,
            false => self.node(start, ExpressionKind::Chain(first.into(), links)),
        })
    }

    /// Takes TypeScript's `!` or `<T>`, if one is next.
    fn erased_link(&mut self) -> Parsed<bool> {
        match self.token.kind {
            Kind::Not if !self.token.starts_a_line => self.eat(Kind::Not),
            Kind::Less | Kind::ShiftLeft => {
                let has_types = self.type_arguments_of_a_value()?;
                let is_property = self.is(Kind::Dot)
                    || self.is(Kind::QuestionDot) && self.peek()?.kind != Kind::OpenParen;
                if has_types && is_property { Err(self.misplaced()) } else { Ok(has_types) }
            }
            _ => Ok(false),
        }
    }

    fn property_name(&mut self) -> Parsed<Key> {
        if self.is(Kind::Hash) {
            return self.private_use().map(Key::Private);
        } else if !self.token.kind.is_word() {
            return Err(self.expected("the name of a property"));
        }
        let key = self.lexer.entry(self.token).key.clone();
        self.advance().map(|_| Key::Text(key))
    }

    fn arguments(&mut self) -> Parsed<Vec<Expression>> {
        self.list(PARENS, Self::item)
    }

    /// An argument, or an item of an array.
    pub(super) fn item(&mut self) -> Parsed<Expression> {
        if self.is(Kind::Ellipsis) { self.nested(Self::spread) } else { self.assignment() }
    }

    #[inline(never)]
    fn spread(&mut self) -> Parsed<Expression> {
        let start = self.advance()?.start;
        let items = self.assignment()?;
        Ok(self.node(start, ExpressionKind::Spread(items.into())))
    }

    /// `super`.
    #[inline(never)]
    fn parent(&mut self, reach: Reach) -> Parsed<Expression> {
        let next = self.peek()?;
        let is_allowed = match next.kind {
            Kind::OpenParen => self.context.may_call_super && reach != Reach::NoCall,
            Kind::OpenBracket => self.context.has_super && reach != Reach::NoIndex,
            Kind::Dot => {
                self.context.has_super && self.lexer.token_at(next.span.end)?.kind != Kind::Hash
            }
            _ => false,
        };
        if !is_allowed {
            return Err(self.misplaced());
        }
        let start = self.advance()?.start;
        Ok(self.node(start, ExpressionKind::Super))
    }

    /// What starts with `new`.
    pub(super) fn construction(&mut self) -> Parsed<ExpressionKind> {
        let start = self.advance()?.start;
        if self.eat(Kind::Dot)? {
            self.expect(Kind::Target)?;
            return match self.context.has_new_target {
                true => Ok(ExpressionKind::NewTarget),
                false => Err(self.error_about(self.since(start), "can only be in a function")),
            };
        }
        let class = self.nested(|parser| parser.chain(Reach::NoCall))?;
        let arguments = if self.is(Kind::OpenParen) { self.arguments()? } else { Vec::new() };
        Ok(ExpressionKind::New(class.into(), arguments))
    }

    /// `import(…)` or `import.meta`.
    pub(super) fn import_expression(&mut self, reach: Reach) -> Parsed<ExpressionKind> {
        let keyword = self.advance()?;
        if self.eat(Kind::Dot)? {
            self.expect(Kind::Meta)?;
            return self
                .only_in_a_module(self.since(keyword.start))
                .map(|()| ExpressionKind::ImportMeta);
        } else if reach == Reach::NoCall || !self.is(Kind::OpenParen) {
            return Err(self.error_about(keyword, "cannot stand here"));
        }
        let arguments = self.list(PARENS, Self::assignment)?;
        match arguments.len() {
            1 | 2 => Ok(ExpressionKind::Import(arguments)),
            _ => Err(self.error_about(keyword, "takes 1 or 2 arguments")),
        }
    }
}
