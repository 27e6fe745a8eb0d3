//! `import` and `export`.

use alloc::vec;
use alloc::vec::Vec;

use base::{Set, Span};
use readers::Diagnostic;

use super::cursor::BRACES;
use super::names::Role;
use super::statement::Place;
use super::token::{Kind, Token};
use super::{ModuleSign, Parsed, Parser};
use crate::tree::{
    Export, Expression, ExpressionKind, Identifier, Import, Renaming, Specifier, Statement,
    StatementKind,
};

/// An item in the braces of an `import` or an `export`.
struct Listed {
    renaming: Renaming,
    /// The tokens before and after the `as`, which are the same if there is none.
    tokens: [Token; 2],
    /// Whether TypeScript's `type` stands before it.
    is_type: bool,
}

fn exported(export: Export) -> StatementKind {
    StatementKind::Export(export.into())
}

/// What the two have in common.
impl Parser<'_> {
    pub(super) fn only_in_a_module(&mut self, place: Span) -> Parsed<()> {
        self.module_sign = ModuleSign::Certain;
        if self.is_es {
            return Ok(());
        }
        let error = Diagnostic::error(place, "this needs an ES module, and the file is CommonJS");
        Err(error.with_help("give the file the ending `.mjs`").into())
    }

    /// For an `import` or an `export` that lists names, or names another module.
    fn only_at_the_top(&mut self, keyword: Span, place: Place) -> Parsed<()> {
        match place {
            Place::TopLevel => self.only_in_a_module(keyword),
            Place::Namespace if self.context.is_ambient => Ok(()),
            _ => Err(self.error_about(keyword, "can only be at the top level")),
        }
    }

    /// The name of an export, which may be any word or a string.
    fn export_name(&mut self) -> Parsed<Identifier> {
        let span = self.token.span;
        match self.token.kind {
            Kind::String => Ok(Identifier { name: self.well_formed_string()?.into(), span }),
            _ => self.word("a name"),
        }
    }

    fn listed(&mut self) -> Parsed<Listed> {
        let mut is_type = false;
        if self.dialect.is_typescript && self.is(Kind::Type) {
            // `type`, `type as a` and `type as as` are about a value. So count the tokens.
            let (mut token, mut count) = (self.token, 0);
            while count < 4 && (token.kind.is_word() || token.kind == Kind::String) {
                (token, count) = (self.lexer.token_at(token.span.end)?, count + 1);
            }
            is_type = count % 2 == 0 && self.eat(Kind::Type)?;
        }
        let (first, from) = (self.token, self.export_name()?);
        let (second, to) = match self.eat(Kind::As)? {
            true => (self.token, self.export_name()?),
            false => (first, from.clone()),
        };
        Ok(Listed { renaming: Renaming { from, to }, tokens: [first, second], is_type })
    }

    /// The name of a module, its attributes, and the end of the statement.
    fn specifier(&mut self) -> Parsed<Specifier> {
        let span = self.token.span;
        if !self.is(Kind::String) {
            return Err(self.expected("the name of a module, in quotes"));
        }
        let units = self.string()?;
        let text = char::decode_utf16(units.iter().map(|&unit| unit as u16));
        let text = text.map(|it| it.unwrap_or(char::REPLACEMENT_CHARACTER)).collect();
        // `assert` is the older spelling, which packages still have.
        if self.is(Kind::With) || self.is_on_line(Kind::Assert) {
            self.advance()?;
            let mut keys = Set::default();
            self.each(BRACES, &mut |parser| {
                let key = parser.export_name()?;
                if !keys.insert(key.name) {
                    return Err(parser.error_about(key.span, "is given twice"));
                }
                parser.expect(Kind::Colon)?;
                if parser.is(Kind::String) {
                    parser.string().map(drop)
                } else {
                    Err(parser.expected("a string"))
                }
            })?;
        }
        self.end_statement().map(|()| Specifier { text, span })
    }
}

impl Parser<'_> {
    #[inline(never)]
    pub(super) fn import(&mut self, place: Place) -> Parsed<StatementKind> {
        let keyword = self.advance()?;
        let is_type = self.import_type_marker()?;
        if self.dialect.is_typescript && place <= Place::Namespace && self.is_at_alias()? {
            return self.alias(is_type);
        }
        self.only_at_the_top(keyword, place)?;
        let (mut names, mut namespace, has_names) = (Vec::new(), None, !self.is(Kind::String));
        if has_names {
            let role = if is_type { Role::Type } else { Role::Import };
            let has_default = self.token.kind.is_word();
            if has_default {
                let to = self.new_name("a name")?;
                self.declare(&to, role)?;
                names.push(Renaming {
                    from: Identifier { name: "default".into(), span: to.span },
                    to,
                });
            }
            if has_default && !self.eat(Kind::Comma)? {
                // There is no more.
            } else if self.eat(Kind::Star)? {
                self.expect(Kind::As)?;
                let name = self.new_name("a name")?;
                self.declare(namespace.insert(name), role)?;
            } else {
                for Listed { renaming, tokens, is_type } in self.list(BRACES, Self::listed)? {
                    let name = self.as_name(tokens[1], "a name")?;
                    self.check_changeable(&name.name, name.span)?;
                    self.declare(&name, if is_type { Role::Type } else { role })?;
                    names.extend((!is_type).then_some(renaming));
                }
            }
            self.expect(Kind::From)?;
        }
        let from = self.specifier()?;
        let has_only_types = has_names && names.is_empty() && namespace.is_none();
        Ok(match is_type || self.dialect.is_typescript && has_only_types {
            true => StatementKind::Empty,
            false => StatementKind::Import(Import { from, names, namespace }.into()),
        })
    }

    /// Takes the `type` of `import type`. In `import type from "a"` it is a name.
    fn import_type_marker(&mut self) -> Parsed<bool> {
        if !self.dialect.is_typescript || !self.is(Kind::Type) {
            return Ok(false);
        }
        let next = self.peek()?;
        let is_name = match next.kind {
            Kind::From => self.lexer.token_at(next.span.end)?.kind == Kind::String,
            kind => matches!(kind, Kind::Comma | Kind::Assign),
        };
        Ok(!is_name && self.eat(Kind::Type)?)
    }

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
        let mut names = vec![];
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
