//! `export`, and what can be told of imports and exports only at the end of the text.

use alloc::vec::Vec;

use base::Span;

use super::cursor::BRACES;
use super::import::Listed;
use super::names::Role;
use super::statement::Place;
use super::token::Kind;
use super::{Parsed, Parser};
use crate::tree::{
    Export, Expression, ExpressionKind, Identifier, Import, Renaming, Statement, StatementKind,
};

fn exported(export: Export) -> StatementKind {
    StatementKind::Export(export.into())
}

impl Parser<'_> {
    /// What starts with a decorator: a class, which may be exported.
    #[inline(never)]
    pub(super) fn decorated(&mut self, place: Place) -> Parsed<StatementKind> {
        if place > Place::List {
            return Err(self.misplaced());
        }
        let decorators = self.decorators()?;
        match self.token.kind {
            Kind::Export => self.export(place, decorators),
            _ => self.class_declaration(decorators, false),
        }
    }

    #[inline(never)]
    pub(super) fn export(
        &mut self,
        place: Place,
        decorators: Vec<Expression>,
    ) -> Parsed<StatementKind> {
        let (keyword, is_typescript) = (self.advance()?, self.dialect.is_typescript);
        let is_type = is_typescript
            && self.is(Kind::Type)
            && matches!(self.peek()?.kind, Kind::OpenBrace | Kind::Star);
        match self.token.kind {
            Kind::Default => {
                self.only_at_the_top(keyword, place)?;
                self.export_default(decorators)
            }
            _ if !decorators.is_empty() => self.export_declaration(keyword, place, decorators),
            Kind::Assign
                if is_typescript && (place == Place::TopLevel || self.context.is_ambient) =>
            {
                self.advance()?;
                let value = self.assignment()?;
                self.end_statement().map(|()| exported(Export::Assign(value)))
            }
            // `export as namespace a` says that a script can use the module as a global.
            Kind::As if is_typescript && place == Place::TopLevel => {
                self.advance()?;
                self.expect(Kind::Namespace)?;
                self.word("a name")?;
                self.end_statement().map(|()| StatementKind::Empty)
            }
            kind if is_type || kind == Kind::OpenBrace || kind == Kind::Star => {
                self.only_at_the_top(keyword, place)?;
                self.eat(Kind::Type)?;
                let export = self.export_list(is_type)?;
                Ok(if is_type { StatementKind::Empty } else { export })
            }
            _ => self.export_declaration(keyword, place, decorators),
        }
    }

    fn add_export(&mut self, name: &Identifier) -> Parsed<()> {
        match self.context.is_ambient || self.exported.insert(name.name.clone()) {
            true => Ok(()),
            false => Err(self.error_about(name.span, "is exported twice")),
        }
    }

    /// `* from "a"` or `{ a as b }`.
    fn export_list(&mut self, are_types: bool) -> Parsed<StatementKind> {
        if self.eat(Kind::Star)? {
            let name = if self.eat(Kind::As)? { Some(self.export_name()?) } else { None };
            name.iter().filter(|_| !are_types).try_for_each(|it| self.add_export(it))?;
            self.expect(Kind::From)?;
            return Ok(exported(Export::All(name, self.specifier()?)));
        }
        let items = self.list(BRACES, Self::listed)?;
        let from = match self.eat(Kind::From)? {
            true => Some(self.specifier()?),
            false => self.end_statement().map(|()| None)?,
        };
        let mut names = Vec::new();
        for Listed { renaming, tokens, is_type } in items {
            if from.is_none() {
                self.as_name(tokens[0], "a name")?;
            }
            names.extend((!is_type).then_some(renaming));
        }
        Ok(match self.dialect.is_typescript && names.is_empty() {
            true => StatementKind::Empty,
            false => exported(Export::Names(names, from)),
        })
    }

    fn export_default(&mut self, decorators: Vec<Expression>) -> Parsed<StatementKind> {
        let (keyword, start) = (self.advance()?, self.start());
        let is_typescript = self.dialect.is_typescript && self.is_at_typescript_declaration()?;
        let is_class =
            self.is(Kind::Class) || self.is(Kind::At) || is_typescript && self.is(Kind::Abstract);
        let kind = if is_class || !decorators.is_empty() {
            self.class_declaration(decorators, true)?
        } else if self.is_at_function()? {
            self.function_declaration(true)?
        } else if is_typescript && self.is(Kind::Interface) {
            self.typescript_declaration()?
        } else {
            let value = self.assignment()?;
            self.end_statement().map(|()| StatementKind::Expression(value))?
        };
        if matches!(kind, StatementKind::Empty) {
            return Ok(kind);
        }
        self.add_export(&Identifier { name: "default".into(), span: keyword })?;
        Ok(exported(Export::Default(Statement { kind, span: self.since(start) })))
    }

    fn export_declaration(
        &mut self,
        keyword: Span,
        place: Place,
        decorators: Vec<Expression>,
    ) -> Parsed<StatementKind> {
        if place != Place::Namespace {
            self.only_at_the_top(keyword, place)?;
        }
        let (start, first) = (self.start(), self.token.kind);
        let kind = match first {
            _ if first == Kind::At || !decorators.is_empty() => {
                self.class_declaration(decorators, false)?
            }
            Kind::Import if self.dialect.is_typescript => {
                self.advance()?;
                let is_type = self.import_type_marker()?;
                self.alias(is_type)?
            }
            Kind::Var | Kind::Let => self.declaration()?,
            Kind::Using | Kind::Await => return Err(self.misplaced()),
            _ if self.is_at_declaration(place)? => self.declaration()?,
            _ => return Err(self.expected("a declaration")),
        };
        // An enum or a namespace may share its name with another declaration, and so it is not listed.
        let mut names = Vec::new();
        match &kind {
            StatementKind::Empty => return Ok(kind),
            _ if place == Place::Namespace => {}
            StatementKind::Declare(_, all) => {
                all.iter().for_each(|it| it.target.list_names(&mut names))
            }
            StatementKind::Function(function) => names.extend(function.name.clone()),
            StatementKind::Class(class) => names.extend(class.name.clone()),
            _ => {}
        }
        names.iter().try_for_each(|it| self.add_export(it))?;
        Ok(exported(Export::Declaration(Statement { kind, span: self.since(start) })))
    }

    /// Once all names are known: checks the lists of exports, and drops what has turned out to be a type.
    pub(super) fn settle_exports(&mut self, body: &mut Vec<Statement>) -> Parsed<()> {
        if self.dialect.is_ambient {
            return Ok(());
        }
        for statement in body.iter_mut() {
            let is_gone = match &mut statement.kind {
                StatementKind::Import(import) => self.settle_import(import),
                StatementKind::Export(export) => self.settle_export(export)?,
                _ => false,
            };
            if is_gone {
                statement.kind = StatementKind::Empty;
            }
        }
        body.retain(|it| !matches!(it.kind, StatementKind::Empty));
        Ok(())
    }

    /// Whether the top level declares this name, and in no other ways than these.
    fn is_only(&self, name: &str, roles: &[Role]) -> bool {
        self.scopes[0].roles(name).is_some_and(|it| it.are_among(roles))
    }

    /// An import whose name a value has too must be a type. It says whether no other is left.
    fn settle_import(&self, import: &mut Import) -> bool {
        let had_names = !import.names.is_empty() || import.namespace.is_some();
        let is_kept = |it: &Identifier| self.is_only(&it.name, &[Role::Import, Role::Type]);
        import.names.retain(|it| is_kept(&it.to));
        import.namespace.take_if(|it| !is_kept(it));
        had_names && import.names.is_empty() && import.namespace.is_none()
    }

    /// It says whether all that is exported is a type.
    fn settle_export(&mut self, export: &mut Export) -> Parsed<bool> {
        match export {
            Export::Names(names, from) => {
                if from.is_none() {
                    names.retain(|it| !self.is_only(&it.from.name, &[Role::Type]));
                }
                for Renaming { from: local, to } in names.iter() {
                    if from.is_none() && self.scopes[0].roles(&local.name).is_none() {
                        return Err(self.error_about(local.span, "is not declared"));
                    }
                    self.add_export(to)?;
                }
                Ok(false)
            }
            Export::Default(Statement { kind: StatementKind::Expression(value), .. })
            | Export::Assign(value) => Ok(match &value.kind {
                ExpressionKind::Name(name) => self.is_only(name, &[Role::Type]),
                _ => false,
            }),
            _ => Ok(false),
        }
    }
}
