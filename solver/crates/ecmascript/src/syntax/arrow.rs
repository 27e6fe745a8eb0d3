//! Arrow functions. Their parameters look like an expression, so each is read as [an attempt](super::attempt).

use alloc::boxed::Box;
use alloc::vec;
use core::mem::replace;

use readers::Fault;

use super::attempt::Guess;
use super::function::Form;
use super::token::{Kind, Token};
use super::{Awaiting, Context, Parsed, Parser, error};
use crate::tree::{Expression, ExpressionKind, Function, FunctionKind, Statement, StatementKind};

impl Parser<'_> {
    /// A quick look at the next few tokens, which spares most expressions an attempt.
    pub(super) fn may_start_an_arrow(&mut self) -> Parsed<bool> {
        use Kind::*;
        Ok(match self.token.kind {
            Less => self.dialect.is_typescript,
            OpenParen => {
                let first = self.peek()?;
                matches!(first.kind, CloseParen | Ellipsis | OpenBracket | OpenBrace)
                    || first.kind.is_name()
                        && matches!(
                            self.lexer.token_at(first.span.end)?.kind,
                            CloseParen | Comma | Assign | Colon | Question
                        )
            }
            Async => {
                let next = self.peek_on_line()?;
                next.is_name() || matches!(next, OpenParen | Less | Arrow)
            }
            kind => {
                // Most names are followed by something else, which one letter shows.
                let after = self.lexer.text.as_bytes()[self.token.span.end..].trim_ascii_start();
                kind.is_name()
                    && matches!(after, [b'=', b'>', ..] | [b'/' | 0x0B | 0x80.., ..])
                    && self.peek()?.kind == Arrow
            }
        })
    }

    #[inline(never)]
    pub(super) fn arrow_or_else_binary(&mut self) -> Parsed<Expression> {
        let (start, mut function) = (self.start(), None);
        self.attempt(Guess::ArrowFunction, &mut |parser, is_certain| {
            parser.arrow(is_certain).map(|it| function = Some(it))
        })?;
        match function {
            Some(function) => Ok(self.node(start, ExpressionKind::Function(function))),
            None => self.binary(1),
        }
    }

    /// The error for a `=>` after parentheses that were not taken for parameters.
    #[cold]
    pub(super) fn why_no_arrow(&mut self, open: Token) -> Fault {
        let (arrow, end) = (replace(&mut self.token, open), self.end);
        let fault = self.head(&mut Form::new(0, FunctionKind::Arrow).function(None)).err();
        (self.token, self.end) = (arrow, end);
        fault.unwrap_or_else(|| error(arrow.span, "this arrow function needs parentheses"))
    }

    fn arrow(&mut self, is_certain: &mut bool) -> Parsed<Box<Function>> {
        let (mut form, outer) = (Form::new(self.start(), FunctionKind::Arrow), self.context);
        // `a =>` can be nothing else.
        let is_bare = self.token.kind.is_name() && self.peek()?.kind == Kind::Arrow;
        *is_certain = is_bare;
        form.is_async = !is_bare && self.eat(Kind::Async)?;
        if form.is_async {
            self.context.awaiting = Awaiting::Operator;
        }
        let (mut function, has_parentheses) = (form.function(None), !self.token.kind.is_name());
        self.head(&mut function)?;
        let has_type = has_parentheses && self.return_type(Kind::Colon)?;
        // `a ? (b) : c => d` has a return type only if another colon follows the body.
        let needs_colon = has_type && outer.stops.at_colon;
        *is_certain = self.is(Kind::Arrow) && !needs_colon;
        if self.is(Kind::Arrow) && self.token.starts_a_line {
            return Err(error(self.token.span, "`=>` must be on the line of its parameters"));
        }
        self.expect(Kind::Arrow)?;
        self.check_parameters(&function)?;

        self.context = Context {
            is_generator: false,
            awaiting: form.awaiting(),
            is_in_parameters: false,
            may_return: true,
            may_break: false,
            may_continue: false,
            first_label: self.labels.len(),
            ..outer
        };
        if self.is(Kind::OpenBrace) {
            self.function_body(&mut function, form.start)?;
        } else {
            self.nested(|parser| parser.expression_body(&mut function))?;
        }
        self.close_scope();
        self.context = outer;
        if needs_colon && !self.is(Kind::Colon) { Err(self.expected("`:`")) } else { Ok(function) }
    }

    #[inline(never)]
    fn expression_body(&mut self, function: &mut Function) -> Parsed<()> {
        let (start, result) = (self.start(), self.assignment()?);
        let kind = StatementKind::Return(Some(result));
        function.body = vec![Statement { kind, span: self.since(start) }];
        (function.is_strict, function.span.end) = (self.context.is_strict, self.end);
        Ok(())
    }
}
