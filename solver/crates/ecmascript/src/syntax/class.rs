//! Classes, with their private names and TypeScript's decorators.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem::replace;

use base::Span;

use super::chain::Reach;
use super::function::Form;
use super::names::{Role, ScopeKind};
use super::token::Kind;
use super::{Awaiting, Context, Parsed, Parser, add, error};
use crate::tree::{
    Class, Expression, ExpressionKind, FunctionKind, Key, Member, MemberKind, StatementKind,
};

/// What the words before a member say.
#[derive(Clone, Copy, Default)]
struct Modifiers {
    is_static: bool,
    is_accessor: bool,
    /// Whether it is `abstract` or `declare`.
    is_erased: bool,
}

impl Parser<'_> {
    pub(super) fn decorators(&mut self) -> Parsed<Vec<Expression>> {
        let mut decorators = Vec::new();
        while self.is(Kind::At) {
            if !self.dialect.is_typescript {
                return Err(error(self.token.span, "only TypeScript has decorators"));
            }
            self.advance()?;
            decorators.push(self.nested(|parser| parser.chain(Reach::NoIndex))?);
        }
        Ok(decorators)
    }

    #[inline(never)]
    pub(super) fn class_expression(&mut self) -> Parsed<ExpressionKind> {
        self.class(Vec::new(), true).map(ExpressionKind::Class)
    }

    /// The decorators are those before an `export`.
    #[inline(never)]
    pub(super) fn class_declaration(
        &mut self,
        decorators: Vec<Expression>,
        is_default: bool,
    ) -> Parsed<StatementKind> {
        let class = self.nested(|parser| parser.class(decorators, is_default))?;
        if let Some(name) = &class.name {
            self.declare(name, Role::Class)?;
        }
        Ok(StatementKind::Class(class))
    }

    fn class(&mut self, decorators: Vec<Expression>, may_lack_name: bool) -> Parsed<Box<Class>> {
        let outer = self.context;
        let mut class = self.class_head(decorators, may_lack_name)?;
        let (open, first_use) = (self.token.span, self.private_uses.len());
        self.expect(Kind::OpenBrace)?;
        self.context.stops = Default::default();
        // Only private names are declared in this scope.
        self.open_scope(ScopeKind::Block);
        let mut has_constructor = false;
        while !self.closes(open)? {
            if !self.eat(Kind::Semicolon)? {
                self.nested(|parser| parser.member(&mut class, &mut has_constructor))?;
            }
        }
        // The other uses are left to the classes around it.
        let mut uses = self.private_uses.split_off(first_use);
        self.budget.spend(uses.len())?;
        uses.retain(|it| self.scopes.last().is_some_and(|scope| scope.roles(&it.name).is_none()));
        self.private_uses.append(&mut uses);
        self.close_scope();
        (self.context, class.span.end) = (outer, self.end);
        Ok(class)
    }

    #[inline(never)]
    fn class_head(
        &mut self,
        mut decorators: Vec<Expression>,
        may_lack_name: bool,
    ) -> Parsed<Box<Class>> {
        let (start, is_typescript) = (self.start(), self.dialect.is_typescript);
        decorators.append(&mut self.decorators()?);
        if is_typescript {
            self.eat(Kind::Abstract)?;
        }
        self.context.is_strict = true;
        self.expect(Kind::Class)?;
        let has_name = !may_lack_name || self.token.kind.is_name() && !self.is(Kind::Implements);
        let name = if has_name { Some(self.new_name("the class's name")?) } else { None };
        self.type_parameters()?;
        let mut parent = None;
        if self.eat(Kind::Extends)? {
            parent = Some(self.nested(|parser| parser.chain(Reach::All))?);
            self.optional_type_arguments()?;
        }
        if is_typescript && self.eat(Kind::Implements)? {
            self.type_references()?;
        }
        let head = self.since(start);
        Ok(Class { name, parent, members: Vec::new(), decorators, span: head, head }.into())
    }

    /// Takes words such as `static` and `private`. Each may be the key too.
    fn modifiers(&mut self) -> Parsed<Modifiers> {
        use Kind::*;
        let (mut modifiers, mut seen) = (Modifiers::default(), Vec::new());
        loop {
            let word = self.token.kind;
            let next = match word {
                _ if seen.contains(&word) => End,
                Static => self.peek()?.kind,
                _ if !self.dialect.is_typescript => End,
                Public | Private | Protected | Readonly | Override => self.peek_on_line()?,
                Abstract | Declare | Accessor => self.peek_on_line()?,
                _ => End,
            };
            if !next.starts_a_key() && next != Star {
                return Ok(modifiers);
            }
            self.advance()?;
            seen.push(word);
            modifiers.is_static |= word == Static;
            modifiers.is_accessor |= word == Accessor;
            modifiers.is_erased |= word == Abstract || word == Declare;
        }
    }

    fn member(&mut self, class: &mut Class, has_constructor: &mut bool) -> Parsed<()> {
        let (start, decorators) = (self.start(), self.decorators()?);
        let is_block = self.is(Kind::Static) && self.peek()?.kind == Kind::OpenBrace;
        let modifiers = self.modifiers()?;
        let kind = if is_block && decorators.is_empty() {
            Some(self.static_block()?)
        } else if self.dialect.is_typescript && self.index_signature()? {
            self.end_type_member().map(|()| None)?
        } else {
            self.keyed_member(modifiers, class.parent.is_some())?
        };
        let (span, is_static) = (self.since(start), is_block || modifiers.is_static);
        if matches!(kind, Some(MemberKind::Constructor(_))) && replace(has_constructor, true) {
            return Err(error(span, "this class has a constructor already"));
        }
        if let Some(kind) = kind.filter(|_| !modifiers.is_erased) {
            add(&mut class.members, Member { kind, is_static, decorators, span });
        }
        Ok(())
    }

    /// Enters a field's value or a static block, which is run like a method. It gives the context to go back to.
    fn enter_initialiser(&mut self, awaiting: Awaiting) -> Context {
        let inner = Context {
            is_strict: true,
            is_ambient: self.context.is_ambient,
            awaiting,
            has_new_target: true,
            has_super: true,
            lacks_arguments: true,
            first_label: self.labels.len(),
            ..Context::default()
        };
        replace(&mut self.context, inner)
    }

    #[inline(never)]
    fn static_block(&mut self) -> Parsed<MemberKind> {
        self.advance()?;
        let outer = self.enter_initialiser(Awaiting::Reserved);
        let body = self.block(ScopeKind::Function)?;
        self.context = outer;
        Ok(MemberKind::Block(body))
    }

    /// A method or a field. An overload gives `None`.
    fn keyed_member(
        &mut self,
        modifiers: Modifiers,
        is_derived: bool,
    ) -> Parsed<Option<MemberKind>> {
        let mut form = self.method_form()?;
        let (first, is_static) = (self.token, modifiers.is_static);
        let private = self.is(Kind::Hash).then(|| self.identifier(first));
        let key = match &private {
            Some(private) => self.advance().map(|_| Key::Private(private.name.clone()))?,
            None => self.key()?,
        };
        if self.dialect.is_typescript {
            self.eat(Kind::Question)?;
        }
        let is_plain = form.kind == FunctionKind::Method && !form.is_async && !form.is_generator;
        let is_method = !is_plain || self.is(Kind::OpenParen) || self.is(Kind::Less);
        let is_constructor = key.is("constructor") && is_method && !is_static;
        let is_reserved = match is_constructor {
            true => !is_plain,
            false => key.is("constructor") && !is_method || key.is("prototype") && is_static,
        };
        if is_reserved && !self.context.is_ambient || self.text_at(first.span) == "#constructor" {
            return Err(self.error_about(first.span, "cannot be the name of such a member"));
        }
        if is_constructor {
            form = Form { kind: FunctionKind::Constructor, may_call_super: is_derived, ..form };
        }
        let kind = match is_method {
            true if modifiers.is_accessor => return Err(self.expected("`=`")),
            true => self.function(form, None)?.map(|function| match is_constructor {
                true => MemberKind::Constructor(function),
                false => MemberKind::Method(key, function),
            }),
            false => Some(self.field(key, modifiers, first.span)?),
        };
        if let Some(private) = private.filter(|_| kind.is_some() || self.context.is_ambient) {
            let role = match (form.kind, is_static) {
                (FunctionKind::Getter, false) => Role::Getter,
                (FunctionKind::Setter, false) => Role::Setter,
                (FunctionKind::Getter, true) => Role::StaticGetter,
                (FunctionKind::Setter, true) => Role::StaticSetter,
                _ => Role::Lexical,
            };
            self.declare(&private, role)?;
        }
        Ok(kind)
    }

    /// What follows the key of a field.
    #[inline(never)]
    fn field(&mut self, key: Key, modifiers: Modifiers, place: Span) -> Parsed<MemberKind> {
        if self.dialect.is_typescript && self.is_on_line(Kind::Not) {
            self.advance()?;
        }
        self.annotation()?;
        let outer = self.enter_initialiser(Awaiting::Name);
        let value = self.initialiser()?;
        self.context = outer;
        if modifiers.is_erased && matches!(key, Key::Private(_)) {
            return Err(self.error_about(place, "cannot be `abstract` or `declare`"));
        }
        self.end_statement()?;
        Ok(match modifiers.is_accessor {
            true => MemberKind::Accessor(key, value),
            false => MemberKind::Field(key, value),
        })
    }
}
