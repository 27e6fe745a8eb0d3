//! Expressions, from the loosest operator to the tightest.

use alloc::boxed::Box;
use alloc::format;
use alloc::vec::Vec;

use super::{Action, Binary, Expression, Kind, Link, Parsed, Parser, Unary, error, unsupported};

/// A binary operator, and how tightly it binds.
fn operator(text: &str) -> Option<(Binary, u8)> {
    let equal = |is_strict, is_negated| (Binary::Equal { is_strict, is_negated }, 4);
    Some(match text {
        "??" => (Binary::Coalesce, 1),
        "||" => (Binary::Or, 2),
        "&&" => (Binary::And, 3),
        "==" | "===" => equal(text.len() == 3, false),
        "!=" | "!==" => equal(text.len() == 3, true),
        "<" => (Binary::Less, 5),
        "<=" => (Binary::AtMost, 5),
        ">" => (Binary::Greater, 5),
        ">=" => (Binary::AtLeast, 5),
        "in" => (Binary::In, 5),
        "+" => (Binary::Add, 6),
        "-" => (Binary::Subtract, 6),
        "*" => (Binary::Multiply, 7),
        "/" => (Binary::Divide, 7),
        "%" => (Binary::Remainder, 7),
        _ => return None,
    })
}

fn is_unsupported_operator(text: &str) -> bool {
    matches!(
        text.strip_suffix('=').unwrap_or(text),
        "&" | "|" | "^" | "<<" | ">>" | ">>>" | "**" | "instanceof"
    )
}

/// Whether `??` stands beside `&&` or `||`. JavaScript wants parentheses there.
fn mixes_coalescing(operations: &[(Binary, Expression)]) -> bool {
    let is_logical = |it: &(Binary, Expression)| matches!(it.0, Binary::And | Binary::Or);
    let has_bare_logic = |operand: &Expression| match &operand.kind {
        Kind::Binary(_, inner) => !operand.is_bracketed && inner.iter().any(is_logical),
        _ => false,
    };
    operations.iter().any(|it| it.0 == Binary::Coalesce)
        && operations.iter().any(|it| is_logical(it) || has_bare_logic(&it.1))
}

impl Parser<'_> {
    pub(super) fn node(&self, start: usize, kind: Kind) -> Expression {
        Expression { kind, span: self.since(start), is_bracketed: false }
    }

    pub(super) fn expression(&mut self) -> Parsed<Expression> {
        let first = self.assignment()?;
        let mut rest = Vec::new();
        while self.eat(",")? {
            rest.push((Binary::Comma, self.assignment()?));
        }
        Ok(self.joined(first, rest))
    }

    pub(super) fn joined(&self, first: Expression, rest: Vec<(Binary, Expression)>) -> Expression {
        if rest.is_empty() {
            first
        } else {
            self.node(first.span.start, Kind::Binary(first.into(), rest))
        }
    }

    pub(super) fn assignment(&mut self) -> Parsed<Expression> {
        let (start, mut arms) = (self.token.span.start, Vec::new());
        loop {
            let (left_start, left) = (self.token.span.start, self.binary(1)?);
            if self.eat("?")? {
                let outer = core::mem::take(&mut self.stops_at_in);
                arms.push((left, self.nested(Self::assignment)?));
                self.stops_at_in = outer;
                self.expect(":")?;
                continue;
            }
            let last = self.rest_of_assignment(left_start, left)?;
            return Ok(match arms.is_empty() {
                true => last,
                false => self.node(start, Kind::Conditional(arms, last.into())),
            });
        }
    }

    /// An `=`, a `+=` or an `=>`, if one follows.
    fn rest_of_assignment(&mut self, start: usize, left: Expression) -> Parsed<Expression> {
        let kind = match self.peek() {
            "=>" => self.arrow(left)?,
            text @ ("=" | "+=" | "-=" | "*=" | "/=" | "%=" | "&&=" | "||=" | "??=") => {
                let operator = operator(&text[..text.len() - 1]).map(|it| it.0);
                if operator.is_some() {
                    left.check_place()?
                } else {
                    self.check_target(&left)?
                }
                self.advance()?;
                Kind::Assign(operator, Box::new([left, self.nested(Self::assignment)?]))
            }
            text if is_unsupported_operator(text) => {
                return Err(unsupported(self.token.span, &format!("the operator `{text}`")));
            }
            _ => return Ok(left),
        };
        Ok(self.node(start, kind))
    }

    /// Operands and the operators between them that bind at least so tightly.
    fn binary(&mut self, least: u8) -> Parsed<Expression> {
        let (start, first, mut rest) = (self.token.span.start, self.unary()?, Vec::new());
        while let Some((operator, level)) = operator(self.peek()).filter(|it| it.1 >= least) {
            if operator == Binary::In && self.stops_at_in {
                break;
            }
            self.advance()?;
            rest.push((operator, self.binary(level + 1)?));
        }
        if mixes_coalescing(&rest) {
            let message = "`??` cannot stand beside `&&` or `||` without parentheses";
            return Err(error(self.since(start), message));
        }
        Ok(self.joined(first, rest))
    }

    fn unary(&mut self) -> Parsed<Expression> {
        let start = self.token.span.start;
        let step = |text| [("++", 1), ("--", -1)].iter().find(|it| it.0 == text).map(|it| it.1);
        let operator = match self.peek() {
            "!" => Ok(Unary::Not),
            "-" => Ok(Unary::Minus),
            "+" => Ok(Unary::Plus),
            "~" => Ok(Unary::Invert),
            "typeof" => Ok(Unary::TypeOf),
            "void" => Ok(Unary::Void),
            other => Err(step(other)),
        };
        let kind = match operator {
            Ok(operator) => {
                self.advance()?;
                Kind::Unary(operator, self.nested(Self::unary)?.into())
            }
            Err(Some(by)) => {
                self.advance()?;
                Kind::Update { by, gives_old: false, target: self.chain()?.into() }
            }
            Err(None) => {
                let target = self.chain()?;
                let Some(by) = step(self.peek()).filter(|_| !self.token.starts_a_line) else {
                    return Ok(target);
                };
                self.advance()?;
                Kind::Update { by, gives_old: true, target: target.into() }
            }
        };
        if let Kind::Update { target, .. } = &kind {
            target.check_place()?;
        }
        Ok(self.node(start, kind))
    }

    fn chain(&mut self) -> Parsed<Expression> {
        let start = self.token.span.start;
        let (first, mut links) = (self.primary()?, Vec::new());
        loop {
            let link_start = self.token.span.start;
            let is_optional = self.eat("?.")?;
            let action = if self.eat("(")? {
                Action::Call(self.list(")", Self::element)?)
            } else if self.eat("[")? {
                Action::Get(self.up_to("]", Self::expression)?)
            } else if is_optional || self.eat(".")? {
                Action::Get(self.property_name()?)
            } else if self.peek() == "`" {
                return Err(unsupported(self.token.span, "a tagged template"));
            } else if links.is_empty() {
                return Ok(first);
            } else {
                return Ok(self.node(start, Kind::Chain(first.into(), links)));
            };
            links.push(Link { action, is_optional, span: self.since(link_start) });
        }
    }

    /// An argument, a parameter or an item of an array.
    pub(super) fn element(&mut self) -> Parsed<Expression> {
        let start = self.token.span.start;
        if !self.eat("...")? {
            return self.assignment();
        }
        let items = self.assignment()?;
        Ok(self.node(start, Kind::Spread(items.into())))
    }
}
