//! `import`, and the parts that `export` shares with it.

use alloc::vec::Vec;

use base::{Set, Span};
use readers::Diagnostic;

use super::cursor::BRACES;
use super::names::Role;
use super::statement::Place;
use super::token::{Kind, Token};
use super::{ModuleSign, Parsed, Parser};
use crate::tree::{Identifier, Import, Renaming, Specifier, StatementKind};

/// An item in the braces of an `import` or an `export`.
pub(super) struct Listed {
    pub renaming: Renaming,
    /// The tokens before and after the `as`, which are the same if there is none.
    pub tokens: [Token; 2],
    /// Whether TypeScript's `type` stands before it.
    pub is_type: bool,
}

/// What `export` needs too.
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
    pub(super) fn only_at_the_top(&mut self, keyword: Span, place: Place) -> Parsed<()> {
        match place {
            Place::TopLevel => self.only_in_a_module(keyword),
            Place::Namespace if self.context.is_ambient => Ok(()),
            _ => Err(self.error_about(keyword, "can only be at the top level")),
        }
    }

    /// The name of an export, which may be any word or a string.
    pub(super) fn export_name(&mut self) -> Parsed<Identifier> {
        let span = self.token.span;
        match self.token.kind {
            Kind::String => Ok(Identifier { name: self.well_formed_string()?.into(), span }),
            _ => self.word("a name"),
        }
    }

    pub(super) fn listed(&mut self) -> Parsed<Listed> {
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
    pub(super) fn specifier(&mut self) -> Parsed<Specifier> {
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
        let (mut names, mut namespace, has_names) =
            (Vec::new(), None, is_type || !self.is(Kind::String));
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
    pub(super) fn import_type_marker(&mut self) -> Parsed<bool> {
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
}
