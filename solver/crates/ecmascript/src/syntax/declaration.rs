//! Where a declaration starts, and those of variables.

use alloc::vec::Vec;

use readers::Diagnostic;

use super::names::{Role, ScopeKind};
use super::statement::Place;
use super::token::Kind;
use super::{Awaiting, Parsed, Parser, add};
use crate::tree::{Declaration, Element, PatternKind, StatementKind};

impl Parser<'_> {
    /// Whether a declaration is next, other than `var`.
    pub(super) fn is_at_declaration(&mut self, place: Place) -> Parsed<bool> {
        let first = self.token.kind;
        Ok(match first {
            Kind::Class | Kind::Const => true,
            Kind::Function | Kind::Async => self.is_at_function()?,
            // In `if (a) let ⏎ b`, the `let` is a variable.
            Kind::Let if place > Place::List && self.peek()?.kind != Kind::OpenBracket => {
                self.peek_on_line()? != Kind::End && self.declaration_kind(false)?.is_some()
            }
            Kind::Let | Kind::Using | Kind::Await => self.declaration_kind(false)?.is_some(),
            _ => self.dialect.is_typescript && self.is_at_typescript_declaration()?,
        })
    }

    #[inline(never)]
    pub(super) fn declaration(&mut self) -> Parsed<StatementKind> {
        if self.is_at_function()? {
            self.function_declaration(false)
        } else if self.is(Kind::Class) || self.is(Kind::Abstract) {
            self.class_declaration(Vec::new(), false)
        } else if self.dialect.is_typescript && self.is_at_typescript_declaration()? {
            self.typescript_declaration()
        } else {
            let kind =
                self.declaration_kind(false)?.ok_or_else(|| self.expected("a declaration"))?;
            let elements = self.declarators(kind)?;
            self.check_values(kind, &elements)?;
            self.end_statement().map(|()| StatementKind::Declare(kind, elements))
        }
    }

    /// A declaration that is in no list. Annex B allows some functions there.
    #[inline(never)]
    pub(super) fn lone_function(&mut self, place: Place) -> Parsed<StatementKind> {
        let is_plain = self.is(Kind::Function) && self.peek()?.kind != Kind::Star;
        if !is_plain || self.context.is_strict || place == Place::Body {
            let error = Diagnostic::error(self.token.span, "a declaration cannot stand here");
            return Err(error.with_help("put it in braces").into());
        } else if place == Place::Label {
            return self.declaration();
        }
        self.open_scope(ScopeKind::Block);
        let mut list = Vec::new();
        self.add_statement(Place::List, &mut list)?;
        self.close_scope();
        Ok(StatementKind::Block(list))
    }

    /// What the next words declare variables as, if they do. `let` and `using` can be names too.
    pub(super) fn declaration_kind(&mut self, is_in_for: bool) -> Parsed<Option<Declaration>> {
        Ok(match self.token.kind {
            Kind::Var => Some(Declaration::Var),
            Kind::Const => Some(Declaration::Const),
            Kind::Let => {
                let next = self.peek()?.kind;
                let is_target =
                    next.is_name() || matches!(next, Kind::OpenBracket | Kind::OpenBrace);
                is_target.then_some(Declaration::Let)
            }
            Kind::Using => {
                let next = self.peek_on_line()?;
                let is_loop = is_in_for && next == Kind::Of;
                let is_cast =
                    self.dialect.is_typescript && matches!(next, Kind::As | Kind::Satisfies);
                (next.is_name() && !is_loop && !is_cast).then_some(Declaration::Using)
            }
            Kind::Await if self.context.awaiting == Awaiting::Operator => {
                let next = self.peek()?;
                let is_using = next.kind == Kind::Using && !next.starts_a_line && {
                    let name = self.lexer.token_at(next.span.end)?;
                    name.kind.is_name() && !name.starts_a_line
                };
                is_using.then_some(Declaration::Using)
            }
            _ => None,
        })
    }

    /// Takes the keyword, and the targets with their values.
    pub(super) fn declarators(&mut self, kind: Declaration) -> Parsed<Vec<Element>> {
        self.eat(Kind::Await)?;
        self.advance()?;
        let role = if kind == Declaration::Var { Role::Var } else { Role::Lexical };
        let mut elements = Vec::new();
        loop {
            if kind == Declaration::Using && !self.token.kind.is_name() {
                return Err(self.expected("a name"));
            }
            let target = self.binding(role)?;
            if self.dialect.is_typescript && self.is_on_line(Kind::Not) {
                self.advance()?;
            }
            self.annotation()?;
            add(&mut elements, Element { target, value: self.initialiser()? });
            if !self.eat(Kind::Comma)? {
                return Ok(elements);
            }
        }
    }

    /// A constant needs a value, and so does a pattern.
    pub(super) fn check_values(&self, kind: Declaration, elements: &[Element]) -> Parsed<()> {
        let is_variable = matches!(kind, Declaration::Var | Declaration::Let);
        let may_lack = |it: &Element| is_variable && matches!(it.target.kind, PatternKind::Name(_));
        match elements.iter().find(|it| it.value.is_none() && !may_lack(it)) {
            Some(it) if !self.context.is_ambient => {
                Err(self.error_about(it.target.span, "needs an `=` and a value"))
            }
            _ => Ok(()),
        }
    }
}
