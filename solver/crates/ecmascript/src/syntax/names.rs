//! Which words can be names, and which declarations clash.

use base::{Map, Span};
use readers::Diagnostic;

use super::token::{Kind, Token};
use super::{Awaiting, ModuleSign, Parsed, Parser};
use crate::ir::Name;
use crate::tree::Identifier;

pub(super) struct Scope {
    kind: ScopeKind,
    /// Each name with all the ways in which it is declared. A `var` is in each scope that it rises through.
    names: Map<Name, Roles>,
    /// The first parameter whose name an earlier one has.
    pub repeated: Option<Span>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum ScopeKind {
    Block,
    /// Also a script, a namespace or a static block.
    Function,
    Module,
}

/// A way to declare a name.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// Also a function at the top of a function or a script.
    Var,
    /// `let` and `const`.
    Lexical,
    Class,
    /// A function in a block of sloppy code, which may be declared again as one.
    SloppyFunction,
    /// Any other function.
    Function,
    Parameter,
    /// The `e` of `catch (e)`, which a `var e` may be within.
    Caught,
    /// The `e` of `catch ([e])`, which it may not.
    CaughtPart,
    Import,
    Enum,
    Namespace,
    /// What TypeScript erases.
    Type,
    /// Those of private names. A getter and a setter may share one, if both or neither are static.
    Getter,
    Setter,
    StaticGetter,
    StaticSetter,
}

/// A set of roles, as bits.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Roles(u16);

impl Roles {
    fn of(roles: &[Role]) -> Self {
        Self(roles.iter().fold(0, |bits, &role| bits | 1 << role as u16))
    }

    /// Whether it has no others than these.
    pub fn are_among(self, roles: &[Role]) -> bool {
        self.0 & !Self::of(roles).0 == 0
    }
}

impl Role {
    /// The roles that a name may have already, when it is given this one.
    fn may_follow(self) -> &'static [Role] {
        use Role::*;
        match self {
            Var => &[Var, Parameter, Caught],
            SloppyFunction => &[SloppyFunction],
            Parameter => &[Parameter],
            Enum => &[Enum, Namespace],
            Namespace => &[Var, Class, SloppyFunction, Function, Enum, Namespace],
            Getter => &[Setter],
            Setter => &[Getter],
            StaticGetter => &[StaticSetter],
            StaticSetter => &[StaticGetter],
            Lexical | Class | Function | Caught | CaughtPart | Import | Type => &[],
        }
    }
}

impl Scope {
    pub fn new(kind: ScopeKind) -> Self {
        Self { kind, names: Map::default(), repeated: None }
    }

    pub fn roles(&self, name: &str) -> Option<Roles> {
        self.names.get(name).copied()
    }
}

impl Parser<'_> {
    pub(super) fn open_scope(&mut self, kind: ScopeKind) {
        self.scopes.push(Scope::new(kind));
    }

    pub(super) fn close_scope(&mut self) {
        self.scopes.pop();
    }

    /// The role of a function that is declared here.
    pub(super) fn function_role(&self, is_plain: bool) -> Role {
        match self.scopes.last().map(|it| it.kind) {
            Some(ScopeKind::Function) => Role::Var,
            _ if is_plain && !self.context.is_strict => Role::SloppyFunction,
            _ => Role::Function,
        }
    }

    pub(super) fn declare(&mut self, name: &Identifier, role: Role) -> Parsed<()> {
        let role = if self.context.is_ambient { Role::Type } else { role };
        // In TypeScript an import may be a type, and then a value can have its name.
        let may_be_a_type = self.dialect.is_typescript;
        let ignored = match (may_be_a_type, role) {
            (false, _) => Roles::default(),
            (true, Role::Type) => Roles(u16::MAX),
            (true, Role::Import) => Roles(!Roles::of(&[Role::Import]).0),
            (true, _) => Roles::of(&[Role::Type, Role::Import]),
        };
        for scope in self.scopes.iter_mut().rev() {
            self.budget.spend(1)?;
            let roles = scope.names.entry(name.name.clone()).or_default();
            if !Roles(roles.0 & !ignored.0).are_among(role.may_follow()) {
                return Err(self.error_about(name.span, "is declared twice"));
            } else if role == Role::Parameter && roles.0 != 0 {
                scope.repeated.get_or_insert(name.span);
            }
            roles.0 |= 1 << role as u16;
            if role != Role::Var || scope.kind != ScopeKind::Block {
                break;
            }
            self.budget.hold(2 * size_of::<(Name, Roles)>())?;
        }
        Ok(())
    }

    /// Refuses what is at this place if the code is strict, or turns out to be.
    pub(super) fn only_if_sloppy(&mut self, place: Span, predicate: &'static str) -> Parsed<()> {
        self.unless_sloppy = Some((place, predicate));
        if self.context.is_strict { self.check_strict(place.start) } else { Ok(()) }
    }

    /// The code from `start` to here is strict.
    pub(super) fn check_strict(&self, start: usize) -> Parsed<()> {
        let Some((place, predicate)) = self.unless_sloppy.filter(|it| it.0.start >= start) else {
            return Ok(());
        };
        Err(self.error_about(place, &[predicate, " in a module or in strict code"].concat()))
    }

    /// Notes an `await` that would be an operator if the text were a module.
    pub(super) fn note_await(&mut self) {
        let is_in_function = self.scopes[1..].iter().any(|it| it.kind == ScopeKind::Function);
        if !is_in_function && self.module_sign == ModuleSign::None {
            self.module_sign = ModuleSign::Await;
        }
    }

    /// A word or a private name, whatever it means.
    pub(super) fn identifier(&self, token: Token) -> Identifier {
        Identifier { name: self.lexer.entry(token).name.clone(), span: token.span }
    }

    /// Takes a word, which may be a keyword.
    pub(super) fn word(&mut self, expected: &str) -> Parsed<Identifier> {
        if !self.token.kind.is_word() {
            return Err(self.expected(expected));
        }
        let word = self.identifier(self.token);
        self.advance().map(|_| word)
    }

    /// A token as the name of a variable or a label.
    pub(super) fn as_name(&mut self, token: Token, expected: &str) -> Parsed<Identifier> {
        let meaning =
            if token.kind.is_word() { self.lexer.entry(token).meaning } else { Kind::End };
        let context = self.context;
        let is_reserved = match meaning {
            Kind::Name => false,
            _ if !meaning.is_name() => {
                return Err(Diagnostic::expected(self.lexer.text, token.span, expected).into());
            }
            _ if context.is_ambient => false,
            Kind::Yield if context.is_generator => true,
            Kind::Await => {
                self.note_await();
                self.is_es || context.awaiting != Awaiting::Name
            }
            Kind::Arguments => context.lacks_arguments,
            _ if meaning.is_reserved_if_strict() => {
                self.only_if_sloppy(token.span, "cannot be a name")?;
                false
            }
            _ => false,
        };
        if is_reserved {
            return Err(self.error_about(token.span, "cannot be a name here"));
        }
        Ok(self.identifier(token))
    }

    /// Takes the name of a variable or a label.
    pub(super) fn name(&mut self, expected: &str) -> Parsed<Identifier> {
        let name = self.as_name(self.token, expected)?;
        self.advance().map(|_| name)
    }

    /// Takes a name that is being declared.
    pub(super) fn new_name(&mut self, expected: &str) -> Parsed<Identifier> {
        let name = self.name(expected)?;
        self.check_changeable(&name.name, name.span).map(|()| name)
    }

    /// For a name that is declared or assigned to.
    pub(super) fn check_changeable(&mut self, name: &str, place: Span) -> Parsed<()> {
        match matches!(name, "eval" | "arguments") && !self.context.is_ambient {
            true => self.only_if_sloppy(place, "cannot be given a value"),
            false => Ok(()),
        }
    }

    /// Takes a private name that is being used.
    pub(super) fn private_use(&mut self) -> Parsed<Name> {
        let private = self.identifier(self.token);
        self.private_uses.push(private.clone());
        self.advance().map(|_| private.name)
    }
}
