//! Expressions with operators, from the loosest to the tightest.

use alloc::vec;
use alloc::vec::Vec;
use core::mem::replace;

use readers::Diagnostic;

use super::chain::Reach;
use super::token::Kind;
use super::{Awaiting, Parsed, Parser, Stops, add, error};
use crate::ir::Binary;
use crate::tree::{Expression, ExpressionKind, FunctionKind, Key, LinkKind, Operator, Unary};

/// How tightly `<`, `in` and TypeScript's `as` bind.
const COMPARISON: u8 = 8;
const POWER: u8 = 12;

/// A binary operator, and how tightly it binds.
fn operator(kind: Kind) -> Option<(Operator, u8)> {
    let equal = |is_strict, is_negated| (Binary::Equal { is_strict, is_negated }, 7);
    let (binary, level) = match kind {
        Kind::Coalesce => return Some((Operator::Coalesce, 1)),
        Kind::Or => return Some((Operator::Or, 2)),
        Kind::And => return Some((Operator::And, 3)),
        Kind::Bar => (Binary::BitOr, 4),
        Kind::Caret => (Binary::BitXor, 5),
        Kind::Ampersand => (Binary::BitAnd, 6),
        Kind::Equal => equal(false, false),
        Kind::NotEqual => equal(false, true),
        Kind::Identical => equal(true, false),
        Kind::NotIdentical => equal(true, true),
        Kind::Less => (Binary::Less, COMPARISON),
        Kind::AtMost => (Binary::AtMost, COMPARISON),
        Kind::Greater => (Binary::Greater, COMPARISON),
        Kind::AtLeast => (Binary::AtLeast, COMPARISON),
        Kind::In => (Binary::In, COMPARISON),
        Kind::InstanceOf => (Binary::InstanceOf, COMPARISON),
        Kind::ShiftLeft => (Binary::ShiftLeft, 9),
        Kind::ShiftRight => (Binary::ShiftRight, 9),
        Kind::ShiftRightUnsigned => (Binary::ShiftRightUnsigned, 9),
        Kind::Plus => (Binary::Add, 10),
        Kind::Minus => (Binary::Subtract, 10),
        Kind::Star => (Binary::Multiply, 11),
        Kind::Slash => (Binary::Divide, 11),
        Kind::Percent => (Binary::Remainder, 11),
        Kind::Power => (Binary::Power, POWER),
        _ => return None,
    };
    Some((Operator::Eager(binary), level))
}

/// Whether `??` stands beside `&&` or `||`. JavaScript wants parentheses there.
fn mixes_coalescing(operations: &[(Operator, Expression)]) -> bool {
    let is_logical = |it: &(Operator, Expression)| matches!(it.0, Operator::And | Operator::Or);
    let has_bare_logic = |operand: &Expression| match &operand.kind {
        ExpressionKind::Binary(_, inner) => !operand.is_bracketed && inner.iter().any(is_logical),
        _ => false,
    };
    operations.iter().any(|it| it.0 == Operator::Coalesce)
        && operations.iter().any(|it| is_logical(it) || has_bare_logic(&it.1))
}

impl Expression {
    /// Whether it is an arrow function or a `yield`, which no operator can follow.
    fn is_final(&self) -> bool {
        !self.is_bracketed
            && match &self.kind {
                ExpressionKind::Function(it) => it.kind == FunctionKind::Arrow,
                other => matches!(other, ExpressionKind::Yield { .. }),
            }
    }
}

impl Parser<'_> {
    pub(super) fn node(&self, start: usize, kind: ExpressionKind) -> Expression {
        Expression { kind, span: self.since(start), is_bracketed: false }
    }

    /// An expression, which may have commas.
    pub(super) fn expression(&mut self) -> Parsed<Expression> {
        self.nested(|parser| {
            let start = parser.start();
            let first = parser.assignment_here();
            if parser.is(Kind::Comma) { parser.sequence(start, first?) } else { first }
        })
    }

    #[inline(never)]
    fn sequence(&mut self, start: usize, first: Expression) -> Parsed<Expression> {
        self.sink()?;
        let mut items = vec![first];
        while self.eat(Kind::Comma)? {
            items.push(self.right_side(Self::assignment_here)?);
        }
        Ok(self.node(start, ExpressionKind::Sequence(items)))
    }

    /// An expression in brackets.
    pub(super) fn enclosed(&mut self, [open, close]: [Kind; 2]) -> Parsed<Expression> {
        self.expect(open)?;
        let inner = self.bracketed(Self::expression)?;
        self.expect(close).map(|()| inner)
    }

    /// An expression with no comma outside brackets.
    pub(super) fn assignment(&mut self) -> Parsed<Expression> {
        self.nested(Self::assignment_here)
    }

    fn assignment_here(&mut self) -> Parsed<Expression> {
        let start = self.start();
        let first = self.operand();
        match self.token.kind {
            Kind::Question => self.conditional(start, first?),
            Kind::Assign | Kind::Compound => self.assignments(start, first?),
            _ => first,
        }
    }

    /// What stands before a `?` or an `=`, or an expression that nothing can follow.
    fn operand(&mut self) -> Parsed<Expression> {
        if self.is(Kind::Yield) && self.context.is_generator {
            self.yielding()
        } else if self.may_start_an_arrow()? {
            self.arrow_or_else_binary()
        } else {
            self.binary(1)
        }
    }

    /// `a = b += c`, of which `a` has been read. Without an operator next, it is just `a`.
    #[inline(never)]
    fn assignments(&mut self, start: usize, mut value: Expression) -> Parsed<Expression> {
        let mut targets = Vec::new();
        while matches!(self.token.kind, Kind::Assign | Kind::Compound) && !value.is_final() {
            // Of `+=` this finds the `+`, and of `=` nothing.
            let sign = Kind::of_sign(self.text_at(self.token.span).as_bytes());
            let operator = sign.and_then(|it| operator(it.0)).map(|it| it.0);
            if self.cast_end == self.end {
                return Err(error(value.span, "to be given a value, this needs parentheses"));
            } else if operator.is_some() {
                self.check_place(&value)?;
            }
            if targets.is_empty() {
                self.sink()?;
            }
            add(&mut targets, (self.pattern_of(value)?, operator));
            self.advance()?;
            value = self.right_side(|parser| {
                let (start, next) = (parser.start(), parser.operand());
                if parser.is(Kind::Question) { parser.conditional(start, next?) } else { next }
            })?;
        }
        Ok(match targets.is_empty() {
            true => value,
            false => self.node(start, ExpressionKind::Assign(targets, value.into())),
        })
    }

    /// `a ? b : c ? d : e`, of which `a` has been read.
    #[inline(never)]
    fn conditional(&mut self, start: usize, mut last: Expression) -> Parsed<Expression> {
        let mut arms = Vec::new();
        while !last.is_final() && self.eat(Kind::Question)? {
            if arms.is_empty() {
                self.sink()?;
            }
            let inner = Stops { at_colon: true, ..Stops::default() };
            let outer = replace(&mut self.context.stops, inner);
            add(&mut arms, (last, self.assignment()?));
            self.context.stops = outer;
            self.expect(Kind::Colon)?;
            last = self.right_side(|parser| {
                let (start, next) = (parser.start(), parser.operand()?);
                parser.assignments(start, next)
            })?;
        }
        Ok(match arms.is_empty() {
            true => last,
            false => self.node(start, ExpressionKind::Conditional(arms, last.into())),
        })
    }

    #[inline(never)]
    fn yielding(&mut self) -> Parsed<Expression> {
        if self.context.is_in_parameters {
            return Err(self.misplaced());
        }
        let start = self.advance()?.start;
        let delegates = !self.token.starts_a_line && self.eat(Kind::Star)?;
        let has_value = self.token.kind.starts_an_expression() || self.is_at_regex();
        let value = match delegates || has_value && !self.token.starts_a_line {
            true => Some(self.assignment()?.into()),
            false => None,
        };
        Ok(self.node(start, ExpressionKind::Yield { value, delegates }))
    }

    pub(super) fn is_at_regex(&self) -> bool {
        matches!(self.text_at(self.token.span), "/" | "/=")
    }

    /// The next token as a binary operator, if it is one that binds at least so tightly.
    fn next_operator(&self, least: u8) -> Option<(Operator, u8)> {
        let is_stop = self.is(Kind::In) && self.context.stops.at_in;
        operator(self.token.kind).filter(|it| it.1 >= least && !is_stop)
    }

    fn is_at_cast(&self, least: u8) -> bool {
        self.dialect.is_typescript
            && least <= COMPARISON
            && (self.is_on_line(Kind::As) || self.is_on_line(Kind::Satisfies))
    }

    /// Whether the next token is an operator between two operands.
    pub(super) fn is_at_operator(&self) -> bool {
        self.next_operator(1).is_some() || self.is_at_cast(1)
    }

    /// Operands and the operators between them that bind at least so tightly.
    pub(super) fn binary(&mut self, least: u8) -> Parsed<Expression> {
        let start = self.start();
        let first = match self.token.kind {
            Kind::Hash if least <= COMPARISON => self.has_private(),
            _ => self.unary(),
        };
        match self.next_operator(least).is_some() || self.is_at_cast(least) {
            true => self.operations(start, first?, least),
            false => first,
        }
    }

    #[inline(never)]
    fn operations(&mut self, start: usize, first: Expression, least: u8) -> Parsed<Expression> {
        let is_signed = matches!(first.kind, ExpressionKind::Unary(..)) && !first.is_bracketed;
        if is_signed && self.is(Kind::Power) {
            return Err(error(first.span, "before `**`, this needs parentheses"));
        }
        self.sink()?;
        let mut rest = Vec::new();
        loop {
            if self.is_at_cast(least) {
                self.advance()?;
                self.bracketed(Self::skip_type)?;
                self.cast_end = self.end;
            } else if let Some((operator, level)) = self.next_operator(least) {
                self.advance()?;
                let right = match level {
                    // Only `**` groups to the right, and so can nest with no brackets.
                    POWER => self.nested(|parser| parser.binary(POWER))?,
                    _ => self.right_side(|parser| parser.binary(level + 1))?,
                };
                add(&mut rest, (operator, right));
            } else if rest.is_empty() {
                return Ok(first);
            } else if mixes_coalescing(&rest) {
                let message = "`??` cannot stand beside `&&` or `||` without parentheses";
                return Err(error(self.since(start), message));
            } else {
                return Ok(self.node(start, ExpressionKind::Binary(first.into(), rest)));
            }
        }
    }

    #[inline(never)]
    fn has_private(&mut self) -> Parsed<Expression> {
        if self.peek()?.kind != Kind::In || self.context.stops.at_in {
            let error = Diagnostic::expected(self.lexer.text, self.token.span, "an expression");
            return Err(error.with_help("a comment in JavaScript starts with `//`").into());
        }
        let (start, name) = (self.start(), self.private_use()?);
        self.advance()?;
        let object = self.right_side(|parser| parser.binary(COMPARISON + 1))?;
        Ok(self.node(start, ExpressionKind::HasPrivate(name, object.into())))
    }

    fn unary(&mut self) -> Parsed<Expression> {
        let operator = match self.token.kind {
            Kind::Not => Unary::Not,
            Kind::Minus => Unary::Minus,
            Kind::Plus => Unary::Plus,
            Kind::Tilde => Unary::Invert,
            Kind::TypeOf => Unary::TypeOf,
            Kind::Void => Unary::Void,
            Kind::Delete => Unary::Delete,
            Kind::Await if self.context.awaiting == Awaiting::Operator => Unary::Await,
            Kind::Increment | Kind::Decrement => return self.update(self.start(), None),
            Kind::Less if self.dialect.is_typescript => return self.angle_cast(),
            _ => {
                let (start, operand) = (self.start(), self.chain(Reach::All));
                return match self.is_on_line(Kind::Increment) || self.is_on_line(Kind::Decrement) {
                    true => self.update(start, Some(operand?)),
                    false => operand,
                };
            }
        };
        self.prefixed(operator)
    }

    #[inline(never)]
    fn prefixed(&mut self, operator: Unary) -> Parsed<Expression> {
        if operator == Unary::Await && self.context.is_in_parameters {
            return Err(self.misplaced());
        }
        let start = self.advance()?.start;
        let operand = self.nested(Self::unary)?;
        match &operand.kind {
            _ if operator != Unary::Delete => {}
            ExpressionKind::Name(_) => self.only_if_sloppy(operand.span, "cannot be deleted")?,
            ExpressionKind::Chain(_, links) => {
                if let Some(LinkKind::Get(Key::Private(_))) = links.last().map(|it| &it.kind) {
                    return Err(self.error_about(operand.span, "cannot be deleted"));
                }
            }
            _ => {}
        }
        Ok(self.node(start, ExpressionKind::Unary(operator, operand.into())))
    }

    /// The next token is `++` or `--`. Its target has been read, or else follows it.
    #[inline(never)]
    fn update(&mut self, start: usize, target: Option<Expression>) -> Parsed<Expression> {
        let (is_increment, gives_old) = (self.is(Kind::Increment), target.is_some());
        self.advance()?;
        let target = match target {
            Some(target) => self.sink().map(|()| target)?,
            None => self.nested(Self::unary)?,
        };
        self.check_place(&target)?;
        let target = target.into();
        Ok(self.node(start, ExpressionKind::Update { is_increment, gives_old, target }))
    }

    /// TypeScript's `<T>value`.
    #[inline(never)]
    fn angle_cast(&mut self) -> Parsed<Expression> {
        self.last_angle = Some(self.start());
        self.advance()?;
        self.bracketed(Self::skip_type)?;
        self.expect(Kind::Greater)?;
        self.nested(Self::unary)
    }
}
