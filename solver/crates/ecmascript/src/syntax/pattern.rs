//! What can be given a value: by a declaration, as a parameter, or on the left of `=`.
//!
//! In `[a, b = 1] = c` the left side is read as an array first. Only the `=` shows that it is a pattern, and
//! then it is turned into one.

use alloc::boxed::Box;
use alloc::vec::Vec;

use base::Span;
use readers::{Fault, span};

use super::cursor::{BRACES, BRACKETS};
use super::literals::units_of;
use super::names::Role;
use super::token::Kind;
use super::{Parsed, Parser, add, error};
use crate::tree::{
    Element, Expression, ExpressionKind, Identifier, Key, LinkKind, Pattern, PatternKind, Property,
    PropertyKind,
};

fn no_target(place: Span) -> Fault {
    error(place, "this cannot be given a value")
}

fn rest_is_not_last(place: Span) -> Fault {
    error(place, "no comma can follow the `...` in a target")
}

impl Pattern {
    /// Adds the names that it declares to a list.
    pub(super) fn list_names(&self, names: &mut Vec<Identifier>) {
        let rest = match &self.kind {
            PatternKind::Name(name) => {
                return names.push(Identifier { name: name.clone(), span: self.span });
            }
            PatternKind::Place(_) => return,
            PatternKind::Array(items, rest) => {
                items.iter().flatten().for_each(|it| it.target.list_names(names));
                rest
            }
            PatternKind::Object(properties, rest) => {
                properties.iter().for_each(|it| it.1.target.list_names(names));
                rest
            }
        };
        rest.iter().for_each(|it| it.list_names(names));
    }
}

/// Patterns that declare their names.
impl Parser<'_> {
    pub(super) fn binding(&mut self, role: Role) -> Parsed<Pattern> {
        let start = self.start();
        let kind = match self.token.kind {
            Kind::OpenBracket => self.nested(|parser| parser.array_binding(role))?,
            Kind::OpenBrace => self.nested(|parser| parser.object_binding(role))?,
            _ => {
                let name = self.new_name("a name")?;
                if role == Role::Lexical && &*name.name == "let" {
                    return Err(self.error_about(name.span, "cannot be a name here"));
                }
                self.declare(&name, role)?;
                PatternKind::Name(name.name)
            }
        };
        Ok(Pattern { kind, span: self.since(start) })
    }

    /// The `= value` after a target, if there is one.
    pub(super) fn initialiser(&mut self) -> Parsed<Option<Expression>> {
        if self.eat(Kind::Assign)? { self.assignment().map(Some) } else { Ok(None) }
    }

    fn element(&mut self, role: Role) -> Parsed<Element> {
        Ok(Element { target: self.binding(role)?, value: self.initialiser()? })
    }

    /// `...target`, which must be the last in its brackets.
    fn rest_binding(&mut self, role: Role) -> Parsed<Box<Pattern>> {
        let start = self.advance()?.start;
        let rest = self.binding(role)?;
        if self.is(Kind::Comma) {
            Err(rest_is_not_last(self.since(start)))
        } else {
            Ok(rest.into())
        }
    }

    fn array_binding(&mut self, role: Role) -> Parsed<PatternKind> {
        let (mut items, mut rest) = (Vec::new(), None);
        self.each(BRACKETS, &mut |parser| {
            match parser.token.kind {
                Kind::Comma => add(&mut items, None),
                Kind::Ellipsis => rest = Some(parser.rest_binding(role)?),
                _ => add(&mut items, Some(parser.element(role)?)),
            }
            Ok(())
        })?;
        Ok(PatternKind::Array(items, rest))
    }

    fn object_binding(&mut self, role: Role) -> Parsed<PatternKind> {
        let (mut properties, mut rest) = (Vec::new(), None);
        self.each(BRACES, &mut |parser| {
            if parser.is(Kind::Ellipsis) {
                let target = rest.insert(parser.rest_binding(role)?);
                return check_object_rest(target);
            }
            let key = if parser.token.kind.is_word() && parser.peek()?.kind != Kind::Colon {
                Key::Text(parser.lexer.entry(parser.token).key.clone())
            } else {
                parser.key().and_then(|key| parser.expect(Kind::Colon).map(|()| key))?
            };
            add(&mut properties, (key, parser.element(role)?));
            Ok(())
        })?;
        Ok(PatternKind::Object(properties, rest))
    }
}

fn check_object_rest(rest: &Pattern) -> Parsed<()> {
    match rest.kind {
        PatternKind::Name(_) | PatternKind::Place(_) => Ok(()),
        _ => Err(error(rest.span, "the rest of an object cannot be taken apart")),
    }
}

/// Patterns that are assigned to.
impl Parser<'_> {
    /// It must be a variable or a property, as `+=` and `++` need.
    pub(super) fn check_place(&mut self, target: &Expression) -> Parsed<()> {
        match &target.kind {
            ExpressionKind::Name(name) => self.check_changeable(name, target.span),
            ExpressionKind::Chain(_, links)
                if links.last().is_some_and(|it| matches!(it.kind, LinkKind::Get(_)))
                    && !links.iter().any(|it| it.is_optional) =>
            {
                Ok(())
            }
            _ => Err(no_target(target.span)),
        }
    }

    pub(super) fn pattern_of(&mut self, target: Expression) -> Parsed<Pattern> {
        let (span, is_bare) = (target.span, !target.is_bracketed);
        let kind = match target.kind {
            ExpressionKind::Array(items) if is_bare => self.array_pattern_of(items)?,
            ExpressionKind::Object(properties) if is_bare => {
                self.unless_pattern.remove(&span.start);
                self.object_pattern_of(properties)?
            }
            ExpressionKind::Name(name) if is_bare => {
                self.check_changeable(&name, span)?;
                PatternKind::Name(name)
            }
            _ => self.check_place(&target).map(|()| PatternKind::Place(target.into()))?,
        };
        Ok(Pattern { kind, span })
    }

    /// A target, which may have a default.
    fn element_of(&mut self, item: Expression) -> Parsed<Element> {
        match item.kind {
            ExpressionKind::Assign(mut targets, value)
                if !item.is_bracketed && targets[0].1.is_none() =>
            {
                // In `[a = b = c]`, the default is `b = c`.
                let (target, _) = targets.remove(0);
                let value = match targets.first() {
                    None => *value,
                    Some((next, _)) => Expression {
                        span: span(next.span.start, item.span.end),
                        kind: ExpressionKind::Assign(targets, value),
                        is_bracketed: false,
                    },
                };
                Ok(Element { target, value: Some(value) })
            }
            _ => Ok(Element { target: self.pattern_of(item)?, value: None }),
        }
    }

    /// The target of the `...target` at this place.
    fn rest_of(&mut self, target: Expression, place: Span) -> Parsed<Box<Pattern>> {
        if self.lexer.token_at(place.end)?.kind == Kind::Comma {
            return Err(rest_is_not_last(place));
        }
        self.pattern_of(target).map(Box::new)
    }

    fn array_pattern_of(&mut self, items: Vec<Expression>) -> Parsed<PatternKind> {
        let (mut elements, mut rest) = (Vec::with_capacity(items.len()), None);
        for item in items {
            match item.kind {
                ExpressionKind::Hole => elements.push(None),
                ExpressionKind::Spread(target) => rest = Some(self.rest_of(*target, item.span)?),
                _ => elements.push(Some(self.element_of(item)?)),
            }
        }
        Ok(PatternKind::Array(elements, rest))
    }

    fn object_pattern_of(&mut self, properties: Vec<Property>) -> Parsed<PatternKind> {
        let (mut elements, mut rest) = (Vec::with_capacity(properties.len()), None);
        for Property { kind, span } in properties {
            let (key, value) = match kind {
                PropertyKind::Value(key, value) => (key, value),
                PropertyKind::Prototype(value) => (Key::Text(units_of("__proto__")), value),
                PropertyKind::Method(..) => return Err(no_target(span)),
                PropertyKind::Spread(target) => {
                    check_object_rest(rest.insert(self.rest_of(target, span)?))?;
                    continue;
                }
            };
            elements.push((key, self.element_of(value)?));
        }
        Ok(PatternKind::Object(elements, rest))
    }
}
