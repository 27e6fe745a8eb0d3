//! Statements, but for declarations, loops, imports and exports.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem::replace;

use base::Span;

use super::cursor::PARENS;
use super::names::{Role, ScopeKind};
use super::token::Kind;
use super::{Parsed, Parser, add, error};
use crate::ir::Name;
use crate::tree::{Case, Catch, Declaration, ExpressionKind, Statement, StatementKind, Try};

/// Where a statement stands, from the place that allows most to the one that allows least.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Place {
    TopLevel,
    Namespace,
    /// In any other list of statements.
    List,
    /// After a label in a list. Sloppy code may declare a plain function here.
    Label,
    /// After `if (a)` or `else`. Likewise.
    Arm,
    /// The body of a loop, or after any other label.
    Body,
}

pub(super) struct Label {
    name: Name,
    /// Where the statement after it starts, past any more labels.
    target: usize,
    is_on_a_loop: bool,
}

/// Lists of statements.
impl Parser<'_> {
    /// The statements of a file or a function, up to its end.
    ///
    /// If they start with `"use strict"`, that holds from `strict_from` on. Then the function may not have a
    /// `fancy` parameter: one that is more than a name.
    pub(super) fn body(
        &mut self,
        place: Place,
        strict_from: usize,
        fancy: Option<Span>,
    ) -> Parsed<Vec<Statement>> {
        let mut list = Vec::new();
        while self.is(Kind::String) {
            let string = self.token.span;
            self.add_statement(place, &mut list)?;
            match list.last().map(|it| &it.kind) {
                Some(StatementKind::Expression(it))
                    if matches!(it.kind, ExpressionKind::String(_)) => {}
                _ => break,
            }
            if matches!(self.text_at(string), r#""use strict""# | "'use strict'") {
                if let Some(parameter) = fancy {
                    let message = r#"with `"use strict"` here, a parameter must be a plain name"#;
                    return Err(error(parameter, message));
                }
                self.context.is_strict = true;
                self.check_strict(strict_from)?;
            }
        }
        while !self.is(Kind::CloseBrace) && !self.is(Kind::End) {
            self.add_statement(place, &mut list)?;
        }
        Ok(list)
    }

    pub(super) fn add_statement(&mut self, place: Place, list: &mut Vec<Statement>) -> Parsed<()> {
        let statement = self.statement(place)?;
        if !matches!(statement.kind, StatementKind::Empty) {
            add(list, statement);
        }
        Ok(())
    }

    /// Statements in braces, in the scope that is open.
    pub(super) fn braced(&mut self, place: Place) -> Parsed<Vec<Statement>> {
        let (open, mut list) = (self.token.span, Vec::new());
        self.expect(Kind::OpenBrace)?;
        while !self.closes(open)? {
            self.add_statement(place, &mut list)?;
        }
        Ok(list)
    }

    /// Statements in braces, with a scope of their own.
    pub(super) fn block(&mut self, scope: ScopeKind) -> Parsed<Vec<Statement>> {
        self.open_scope(scope);
        let list = self.braced(Place::List);
        self.close_scope();
        list
    }
}

impl Parser<'_> {
    pub(super) fn statement(&mut self, place: Place) -> Parsed<Statement> {
        let start = self.start();
        let kind = self.nested(|parser| parser.statement_kind(place))?;
        Ok(Statement { kind, span: self.since(start) })
    }

    fn statement_kind(&mut self, place: Place) -> Parsed<StatementKind> {
        if self.is_at_declaration(place)? {
            return if place <= Place::List {
                self.declaration()
            } else {
                self.lone_function(place)
            };
        }
        let is_dynamic =
            self.is(Kind::Import) && matches!(self.peek()?.kind, Kind::OpenParen | Kind::Dot);
        match self.token.kind {
            Kind::OpenBrace => self.block(ScopeKind::Block).map(StatementKind::Block),
            Kind::Var => self.declaration(),
            Kind::If => self.if_statement(),
            Kind::For => self.for_statement(),
            Kind::While | Kind::Do => self.while_statement(),
            Kind::Switch => self.switch_statement(),
            Kind::Try => self.try_statement(),
            Kind::With => self.with_statement(),
            Kind::Import if !is_dynamic => self.import(place),
            Kind::Export => self.export(place, Vec::new()),
            Kind::At => self.decorated(place),
            _ => self.simple_statement(place),
        }
    }

    /// One that ends with a semicolon, or a label.
    #[inline(never)]
    fn simple_statement(&mut self, place: Place) -> Parsed<StatementKind> {
        let first = self.token;
        let kind = match first.kind {
            Kind::Semicolon => StatementKind::Empty,
            Kind::Debugger => self.advance().map(|_| StatementKind::Empty)?,
            Kind::Break | Kind::Continue => self.jump()?,
            Kind::Return if !self.context.may_return => return Err(self.misplaced()),
            Kind::Return => {
                self.advance()?;
                StatementKind::Return(if self.is_at_end() {
                    None
                } else {
                    Some(self.expression()?)
                })
            }
            Kind::Throw => {
                self.advance()?;
                if self.token.starts_a_line {
                    let message = "what is thrown must start on the line of its `throw`";
                    return Err(error(first.span, message));
                }
                StatementKind::Throw(self.expression()?)
            }
            _ => {
                let expression = self.expression()?;
                let is_one_token = self.end == first.span.end;
                match expression.kind {
                    ExpressionKind::Name(name) if is_one_token && self.is(Kind::Colon) => {
                        return self.labelled(name, first.span, place);
                    }
                    ExpressionKind::Name(_) if first.kind == Kind::Await && !self.is_at_end() => {
                        return Err(self.error_about(first.span, "needs an `async` function"));
                    }
                    _ => StatementKind::Expression(expression),
                }
            }
        };
        self.end_statement().map(|()| kind)
    }

    #[inline(never)]
    fn labelled(&mut self, name: Name, span: Span, place: Place) -> Parsed<StatementKind> {
        self.advance()?;
        let target = self.start();
        let is_on_a_loop = matches!(self.token.kind, Kind::For | Kind::While | Kind::Do);
        self.budget.spend(self.labels.len())?;
        for outer in &mut self.labels[self.context.first_label..] {
            if outer.name == name {
                return Err(self.error_about(span, "is a label here already"));
            } else if outer.target == span.start {
                (outer.target, outer.is_on_a_loop) = (target, is_on_a_loop);
            }
        }
        self.labels.push(Label { name: name.clone(), target, is_on_a_loop });
        let body =
            self.statement(if place <= Place::Label { Place::Label } else { Place::Body })?;
        self.labels.pop();
        Ok(match body.kind {
            StatementKind::Function(_) => body.kind,
            _ => StatementKind::Labelled(name, body.into()),
        })
    }

    /// `break` or `continue`.
    fn jump(&mut self) -> Parsed<StatementKind> {
        let (is_break, keyword) = (self.is(Kind::Break), self.advance()?);
        let make = if is_break { StatementKind::Break } else { StatementKind::Continue };
        if self.is_at_end() {
            return match if is_break { self.context.may_break } else { self.context.may_continue } {
                true => Ok(make(None)),
                false => Err(self.error_about(keyword, "cannot stand here")),
            };
        }
        let label = self.name("`;` or a label")?;
        match self.labels[self.context.first_label..].iter().find(|it| it.name == label.name) {
            Some(it) if is_break || it.is_on_a_loop => Ok(make(Some(label.name))),
            Some(_) => Err(self.error_about(label.span, "is not the label of a loop")),
            None => Err(self.error_about(label.span, "is not a label around this")),
        }
    }

    #[inline(never)]
    fn if_statement(&mut self) -> Parsed<StatementKind> {
        let mut arms = Vec::new();
        while self.eat(Kind::If)? {
            add(&mut arms, (self.enclosed(PARENS)?, self.statement(Place::Arm)?));
            if !self.eat(Kind::Else)? {
                return Ok(StatementKind::If(arms, None));
            }
        }
        Ok(StatementKind::If(arms, Some(self.statement(Place::Arm)?.into())))
    }

    #[inline(never)]
    fn switch_statement(&mut self) -> Parsed<StatementKind> {
        self.advance()?;
        let (subject, open) = (self.enclosed(PARENS)?, self.token.span);
        self.expect(Kind::OpenBrace)?;
        self.open_scope(ScopeKind::Block);
        let might_break = replace(&mut self.context.may_break, true);
        let (mut cases, mut has_default) = (Vec::<Case>::new(), false);
        while !self.closes(open)? {
            let test = match (self.token.kind, cases.last_mut()) {
                (Kind::Default, _) if replace(&mut has_default, true) => {
                    return Err(error(self.token.span, "this `switch` has a `default` already"));
                }
                (Kind::Default, _) => self.advance().map(|_| None)?,
                (Kind::Case, _) => Some(self.advance().and_then(|_| self.expression())?),
                (_, None) => return Err(self.expected("`case`")),
                (_, Some(case)) => {
                    if self.declaration_kind(false)? == Some(Declaration::Using) {
                        return Err(self.misplaced());
                    }
                    self.add_statement(Place::List, &mut case.body)?;
                    continue;
                }
            };
            self.expect(Kind::Colon)?;
            cases.push(Case { test, body: Vec::new() });
        }
        self.context.may_break = might_break;
        self.close_scope();
        Ok(StatementKind::Switch(subject, cases))
    }

    #[inline(never)]
    fn try_statement(&mut self) -> Parsed<StatementKind> {
        self.advance()?;
        let mut it =
            Box::new(Try { body: self.block(ScopeKind::Block)?, catch: None, finally: None });
        if self.eat(Kind::Catch)? {
            self.open_scope(ScopeKind::Block);
            let mut target = None;
            if self.eat(Kind::OpenParen)? {
                let role = if self.token.kind.is_word() { Role::Caught } else { Role::CaughtPart };
                target = Some(self.binding(role)?);
                self.annotation()?;
                self.expect(Kind::CloseParen)?;
            }
            it.catch = Some(Catch { target, body: self.braced(Place::List)? });
            self.close_scope();
        }
        if self.eat(Kind::Finally)? {
            it.finally = Some(self.block(ScopeKind::Block)?);
        } else if it.catch.is_none() {
            return Err(self.expected("`catch`"));
        }
        Ok(StatementKind::Try(it))
    }

    #[inline(never)]
    fn with_statement(&mut self) -> Parsed<StatementKind> {
        self.only_if_sloppy(self.token.span, "is not allowed")?;
        self.advance()?;
        Ok(StatementKind::With(self.enclosed(PARENS)?, self.statement(Place::Body)?.into()))
    }
}
