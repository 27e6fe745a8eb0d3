//! `while`, `do` and the three kinds of `for`.

use alloc::boxed::Box;

use super::cursor::PARENS;
use super::names::ScopeKind;
use super::statement::Place;
use super::token::Kind;
use super::{Awaiting, Parsed, Parser, error};
use crate::tree::{
    Declaration, Element, Expression, ForEach, ForEachKind, Loop, PatternKind, Statement,
    StatementKind,
};

impl Parser<'_> {
    fn loop_body(&mut self) -> Parsed<Statement> {
        let outer = self.context;
        (self.context.may_break, self.context.may_continue) = (true, true);
        let body = self.statement(Place::Body);
        self.context = outer;
        body
    }

    /// `while` or `do`.
    #[inline(never)]
    pub(super) fn while_statement(&mut self) -> Parsed<StatementKind> {
        let tests_last = self.is(Kind::Do);
        self.advance()?;
        let mut test = if tests_last { None } else { Some(self.enclosed(PARENS)?) };
        let body = self.loop_body()?;
        if tests_last {
            self.expect(Kind::While)?;
            test = Some(self.enclosed(PARENS)?);
            self.eat(Kind::Semicolon)?;
        }
        Ok(StatementKind::Loop(Box::new(Loop {
            start: None,
            test,
            tests_last,
            update: None,
            body,
        })))
    }

    #[inline(never)]
    pub(super) fn for_statement(&mut self) -> Parsed<StatementKind> {
        self.open_scope(ScopeKind::Block);
        let mut kind = self.for_head()?;
        self.expect(Kind::CloseParen)?;
        let body = self.loop_body()?;
        match &mut kind {
            StatementKind::Loop(it) => it.body = body,
            StatementKind::ForEach(it) => it.body = body,
            _ => {}
        }
        self.close_scope();
        Ok(kind)
    }

    /// Reads up to the `)`, and gives the loop with an empty body.
    #[inline(never)]
    fn for_head(&mut self) -> Parsed<StatementKind> {
        let body = Statement { kind: StatementKind::Empty, span: self.advance()? };
        if self.is(Kind::Await) && self.context.awaiting != Awaiting::Operator {
            self.note_await();
            return Err(self.error_about(self.token.span, "needs an `async` function"));
        }
        let awaits = self.eat(Kind::Await)?;
        self.expect(Kind::OpenParen)?;
        let (first, start) = (self.token, self.nested(Self::for_start)?);
        let kind = match self.token.kind {
            Kind::Of if awaits => ForEachKind::AwaitOf,
            _ if awaits => return Err(self.expected("`of`")),
            Kind::Of => ForEachKind::Of,
            Kind::In => ForEachKind::In,
            _ => {
                if let Some(StatementKind::Declare(kind, all)) = start.as_ref().map(|it| &it.kind) {
                    self.check_values(*kind, all)?;
                }
                let test = self.for_clause(Kind::Semicolon)?;
                let update = self.for_clause(Kind::CloseParen)?;
                return Ok(StatementKind::Loop(
                    Loop { start, test, tests_last: false, update, body }.into(),
                ));
            }
        };
        let place = self.since(first.span.start);
        let (declaration, element) = match start.map(|it| it.kind) {
            Some(StatementKind::Declare(declaration, mut elements)) => {
                let element = elements
                    .pop()
                    .filter(|it| elements.is_empty() && self.fits_for_each(declaration, it, kind));
                let message = "this loop can declare only one target, with no value";
                (Some(declaration), element.ok_or_else(|| error(place, message))?)
            }
            // These would be too like `for (let of of a)` and `for (async of => 1;;)`.
            _ if kind != ForEachKind::In && first.kind == Kind::Let
                || kind == ForEachKind::Of && self.text_at(place) == "async" =>
            {
                return Err(self.error_about(first.span, "cannot be a name here"));
            }
            Some(StatementKind::Expression(target)) => {
                (None, Element { target: self.pattern_of(target)?, value: None })
            }
            _ => return Err(self.misplaced()),
        };
        self.advance()?;
        let items = if kind == ForEachKind::In { self.expression()? } else { self.assignment()? };
        Ok(StatementKind::ForEach(ForEach { kind, declaration, element, items, body }.into()))
    }

    /// What stands before the first `;`, `in` or `of`.
    fn for_start(&mut self) -> Parsed<Option<Statement>> {
        let start = self.start();
        self.context.stops.at_in = true;
        let kind = match self.declaration_kind(true)? {
            Some(kind) => Some(StatementKind::Declare(kind, self.declarators(kind)?)),
            None if self.is(Kind::Semicolon) => None,
            None => Some(StatementKind::Expression(self.expression()?)),
        };
        self.context.stops.at_in = false;
        Ok(kind.map(|kind| Statement { kind, span: self.since(start) }))
    }

    /// A `;`, and an expression unless `end` follows at once.
    fn for_clause(&mut self, end: Kind) -> Parsed<Option<Expression>> {
        self.expect(Kind::Semicolon)?;
        if self.is(end) { Ok(None) } else { self.expression().map(Some) }
    }

    fn fits_for_each(
        &self,
        declaration: Declaration,
        element: &Element,
        kind: ForEachKind,
    ) -> bool {
        let (is_in, is_name) =
            (kind == ForEachKind::In, matches!(element.target.kind, PatternKind::Name(_)));
        match declaration {
            Declaration::Using if is_in => false,
            // Annex B allows `for (var a = 1 in b)`.
            Declaration::Var if is_in && is_name && !self.context.is_strict => true,
            _ => element.value.is_none(),
        }
    }
}
