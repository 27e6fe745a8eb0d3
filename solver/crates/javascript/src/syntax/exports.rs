//! `export`, which makes the text a module. Nothing imports it, so the names only have to be in order.

use alloc::format;
use alloc::vec::Vec;

use base::{Set, Span};
use readers::quoted;

use super::lexer::TokenKind;
use super::{Binding, Name, Parsed, Parser, Statement, error, unsupported};

#[derive(Default)]
pub(super) struct Exports {
    /// The names that other modules would see.
    names: Set<Name>,
    /// The variables in each `export { … }`, which may be declared later.
    listed: Vec<(Name, Span)>,
}

impl Parser<'_> {
    pub(super) fn export(&mut self) -> Parsed<()> {
        self.advance()?;
        self.exports.get_or_insert_default();
        self.context.is_past_directives = true;
        let place = self.token.span;
        match self.peek() {
            "{" => {
                self.advance()?;
                self.list("}", Self::listed_export)?;
                self.end_statement()
            }
            "default" => {
                self.advance()?;
                self.add_export("default", place)?;
                if self.peek() == "function" {
                    return self.function_declaration();
                }
                let value = self.assignment()?;
                self.block.statements.push(Statement::Expression(value));
                self.end_statement()
            }
            "const" | "let" | "var" | "function" => self.exported_declaration(),
            word @ ("async" | "class" | "*") => Err(unsupported(place, &quoted(word))),
            _ => Err(self.expected("a declaration")),
        }
    }

    fn top_level_names(&self) -> [&[Binding]; 3] {
        [&self.block.declared, &self.block.function_names, &self.context.variables]
    }

    fn exported_declaration(&mut self) -> Parsed<()> {
        let before = self.top_level_names().map(<[_]>::len);
        self.add_statement()?;
        let lists = self.top_level_names().into_iter().zip(before);
        let new: Vec<Binding> = lists.flat_map(|(names, old)| &names[old..]).cloned().collect();
        new.iter().try_for_each(|it| self.add_export(&it.name, it.span))
    }

    /// `a`, or `a as b`.
    fn listed_export(&mut self) -> Parsed<()> {
        let (name, mut place) = self.name("a name")?;
        self.exports.get_or_insert_default().listed.push((name, place));
        if self.eat("as")? {
            if self.token.kind != TokenKind::Word {
                return Err(self.expected("a name"));
            }
            place = self.advance()?.span;
        }
        self.add_export(self.text_at(place), place)
    }

    fn add_export(&mut self, name: &str, place: Span) -> Parsed<()> {
        match self.exports.get_or_insert_default().names.insert(name.into()) {
            true => Ok(()),
            false => Err(error(place, &format!("{} is exported twice", quoted(name)))),
        }
    }

    pub(super) fn check_exports(&self) -> Parsed<()> {
        let declared: Set<&Name> =
            self.top_level_names().into_iter().flatten().map(|it| &it.name).collect();
        let mut listed = self.exports.iter().flat_map(|it| &it.listed);
        match listed.find(|(name, _)| !declared.contains(name)) {
            Some((name, place)) => Err(error(*place, &format!("{} is not declared", quoted(name)))),
            None => Ok(()),
        }
    }
}
