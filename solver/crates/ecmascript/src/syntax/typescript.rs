//! TypeScript's own declarations. Enums, namespaces and aliases make values. The others are dropped.

use alloc::vec;
use alloc::vec::Vec;
use core::mem::replace;

use super::chain::Reach;
use super::cursor::BRACES;
use super::names::{Role, ScopeKind};
use super::statement::Place;
use super::token::Kind;
use super::{Context, Parsed, Parser, error};
use crate::tree::{
    Export, ExpressionKind, Identifier, Key, LinkKind, Statement, StatementKind, Variant,
};

impl Parser<'_> {
    /// Most of the keywords can be names too, and are so unless the right word follows on their line.
    pub(super) fn is_at_typescript_declaration(&mut self) -> Parsed<bool> {
        use Kind::*;
        let word = self.token.kind;
        if !matches!(
            word,
            Const | Abstract | Type | Interface | Namespace | Module | Global | Declare
        ) {
            return Ok(word == Enum);
        }
        let next = self.peek_on_line()?;
        Ok(match word {
            Const => self.peek()?.kind == Enum,
            Abstract => next == Class,
            Global => self.context.is_ambient && self.peek()?.kind == OpenBrace,
            Module if next == String => self.context.is_ambient,
            Declare => {
                matches!(next, Var | Let | Const | Function | Async | Class | Abstract | Enum)
                    || matches!(next, Type | Interface | Namespace | Module | Global)
            }
            // `type as T` is a cast, and `type as = T` is a declaration.
            _ if matches!(next, As | Satisfies) => {
                let end = self.peek()?.span.end;
                matches!(self.lexer.token_at(end)?.kind, Assign | Less | OpenBrace)
            }
            _ => next.is_name(),
        })
    }

    #[inline(never)]
    pub(super) fn typescript_declaration(&mut self) -> Parsed<StatementKind> {
        let (word, outer) = (self.token.kind, self.context);
        self.advance()?;
        match word {
            Kind::Const | Kind::Enum => return self.enumeration(word),
            Kind::Namespace | Kind::Module if !self.is(Kind::String) => return self.namespace(),
            Kind::Module | Kind::Global => {
                self.context.is_ambient = true;
                if self.eat(Kind::String)? && !self.is(Kind::OpenBrace) {
                    self.end_statement()?;
                } else {
                    self.namespace_body()?;
                }
            }
            Kind::Declare => {
                self.context.is_ambient = true;
                self.nested(Self::declaration)?;
            }
            _ => {
                let name = self.name("a name")?;
                self.declare(&name, Role::Type)?;
                self.type_parameters()?;
                if word == Kind::Type {
                    self.expect(Kind::Assign)?;
                    self.skip_type()?;
                    self.end_statement()?;
                } else {
                    if self.eat(Kind::Extends)? {
                        self.type_references()?;
                    }
                    self.object_type()?;
                }
            }
        }
        self.context = outer;
        Ok(StatementKind::Empty)
    }

    /// What follows the first word of `enum` or `const enum`.
    fn enumeration(&mut self, first: Kind) -> Parsed<StatementKind> {
        if first == Kind::Const {
            self.advance()?;
        }
        let name = self.new_name("a name")?;
        self.declare(&name, Role::Enum)?;
        // The values are computed in a function of their own.
        let inner = self.context_of_a_namespace();
        let outer = replace(&mut self.context, inner);
        let variants = self.list(BRACES, |parser| {
            let span = parser.token.span;
            let name = match parser.token.kind {
                Kind::String => Identifier { name: parser.well_formed_string()?.into(), span },
                _ => parser.word("a name")?,
            };
            Ok(Variant { name, value: parser.initialiser()? })
        })?;
        self.context = outer;
        Ok(StatementKind::Enum(name, variants))
    }

    fn context_of_a_namespace(&self) -> Context {
        let Context { is_strict, is_ambient, .. } = self.context;
        Context { is_strict, is_ambient, first_label: self.labels.len(), ..Context::default() }
    }

    /// What follows `namespace`, or a dot in its name.
    fn namespace(&mut self) -> Parsed<StatementKind> {
        let name = self.name("a name")?;
        let body = if self.eat(Kind::Dot)? {
            self.open_scope(ScopeKind::Function);
            let (start, kind) = (self.start(), self.nested(|it| it.nested(Self::namespace))?);
            self.close_scope();
            let (is_empty, span) = (matches!(kind, StatementKind::Empty), self.since(start));
            let kind = StatementKind::Export(Export::Declaration(Statement { kind, span }).into());
            if is_empty { Vec::new() } else { vec![Statement { kind, span }] }
        } else {
            self.namespace_body()?
        };
        let has_values = body.iter().any(|it| !matches!(it.kind, StatementKind::Alias(..)));
        self.declare(&name, if has_values { Role::Namespace } else { Role::Type })?;
        Ok(if has_values { StatementKind::Namespace(name, body) } else { StatementKind::Empty })
    }

    fn namespace_body(&mut self) -> Parsed<Vec<Statement>> {
        let inner = self.context_of_a_namespace();
        let outer = replace(&mut self.context, inner);
        self.open_scope(ScopeKind::Function);
        let body = self.nested(|parser| parser.braced(Place::Namespace))?;
        self.close_scope();
        self.context = outer;
        Ok(body)
    }

    /// Whether the `a =` of `import a = b` is next.
    pub(super) fn is_at_alias(&mut self) -> Parsed<bool> {
        Ok(self.token.kind.is_word() && self.peek()?.kind == Kind::Assign)
    }

    /// The `a = b.c` or `a = require("b")` after `import`.
    pub(super) fn alias(&mut self, is_type: bool) -> Parsed<StatementKind> {
        let name = self.new_name("a name")?;
        self.declare(&name, if is_type { Role::Type } else { Role::Lexical })?;
        self.expect(Kind::Assign)?;
        let is_require = self.text_at(self.token.span) == "require";
        let value = self.nested(|parser| parser.chain(Reach::NoIndex))?;
        let (first, links) = match &value.kind {
            ExpressionKind::Chain(first, links) => (&**first, &links[..]),
            _ => (&value, &[][..]),
        };
        let fits = links.iter().all(|link| match &link.kind {
            _ if link.is_optional => false,
            LinkKind::Call(arguments) if is_require && links.len() == 1 => {
                matches!(&arguments[..], [it] if matches!(it.kind, ExpressionKind::String(_)))
            }
            kind => matches!(kind, LinkKind::Get(Key::Text(_))),
        });
        if !fits
            || value.is_bracketed
            || first.is_bracketed
            || !matches!(first.kind, ExpressionKind::Name(_))
        {
            return Err(error(value.span, r#"expected a name such as `a.b`, or `require("…")`"#));
        }
        self.end_statement()?;
        Ok(if is_type { StatementKind::Empty } else { StatementKind::Alias(name, value.into()) })
    }
}
