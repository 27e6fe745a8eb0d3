//! What a scope declares before its first statement runs.
//!
//! A `var` belongs to its function, however deep in blocks it stands. `let`, `const`, classes and functions
//! belong to their block, and the functions are made at once. Outside strict code, a function in a block is
//! also copied to a `var` of its name, unless that would clash (the standard's Annex B).

use alloc::vec::Vec;

use base::{Map, Span};

use super::Lowering;
use super::variables::{VariableId, VariableKind};
use crate::ir::{Name, Operand};
use crate::tree::{
    Declaration, Element, Export, Function, Identifier, Pattern, PatternKind, Statement,
    StatementKind,
};

/// The variable of `export default`. It is a keyword, so no other has this name.
pub(super) const DEFAULT: &str = "default";

pub(super) fn name_or_default(name: Option<&Identifier>) -> Name {
    name.map_or_else(|| DEFAULT.into(), |it| it.name.clone())
}

/// Adds the names that a pattern declares.
pub(super) fn bound_names(pattern: &Pattern, names: &mut Vec<Identifier>) {
    let rest = match &pattern.kind {
        PatternKind::Name(name) => {
            return names.push(Identifier { name: name.clone(), span: pattern.span });
        }
        PatternKind::Place(_) => return,
        PatternKind::Array(items, rest) => {
            items.iter().flatten().for_each(|item| bound_names(&item.target, names));
            rest
        }
        PatternKind::Object(properties, rest) => {
            properties.iter().for_each(|(_, item)| bound_names(&item.target, names));
            rest
        }
    };
    if let Some(rest) = rest {
        bound_names(rest, names);
    }
}

pub(super) fn names_of_elements(elements: &[Element]) -> Vec<Identifier> {
    let mut names = Vec::new();
    elements.iter().for_each(|element| bound_names(&element.target, &mut names));
    names
}

/// The statement without its `export`.
pub(super) fn unexported(statement: &Statement) -> &Statement {
    match &statement.kind {
        StatementKind::Export(export) => match &**export {
            Export::Declaration(inner) | Export::Default(inner) => inner,
            _ => statement,
        },
        _ => statement,
    }
}

/// The names that a statement itself declares, by whatever means.
pub(super) fn declared_names(statement: &Statement) -> Vec<Identifier> {
    let inner = unexported(statement);
    let name = match &inner.kind {
        StatementKind::Declare(_, elements) => return names_of_elements(elements),
        StatementKind::Function(function) => function.name.as_ref(),
        StatementKind::Class(class) => class.name.as_ref(),
        StatementKind::Enum(name, _)
        | StatementKind::Namespace(name, _)
        | StatementKind::Alias(name, _) => Some(name),
        StatementKind::Expression(_) if !core::ptr::eq(inner, statement) => None,
        _ => return Vec::new(),
    };
    alloc::vec![Identifier {
        name: name_or_default(name),
        span: name.map_or(inner.span, |it| it.span)
    }]
}

pub(super) fn kind_of(declaration: Declaration) -> VariableKind {
    match declaration {
        Declaration::Var => VariableKind::Var,
        Declaration::Let => VariableKind::Let,
        Declaration::Const | Declaration::Using => VariableKind::Const,
    }
}

/// The kind of the variables that a statement declares, if they are unusable until it has run.
pub(super) fn lexical_kind(statement: &Statement) -> Option<VariableKind> {
    let inner = unexported(statement);
    match &inner.kind {
        StatementKind::Declare(Declaration::Var, _) => None,
        StatementKind::Declare(declaration, _) => Some(kind_of(*declaration)),
        StatementKind::Class(_) => Some(VariableKind::Let),
        StatementKind::Alias(..) => Some(VariableKind::Const),
        StatementKind::Expression(_) if !core::ptr::eq(inner, statement) => {
            Some(VariableKind::Const)
        }
        _ => None,
    }
}

fn function_of(statement: &Statement) -> Option<&Function> {
    match &unexported(statement).kind {
        StatementKind::Function(function) => Some(function),
        _ => None,
    }
}

/// Collects the `var`s of one function.
#[derive(Default)]
struct Vars {
    is_strict: bool,
    names: Vec<Identifier>,
    /// The functions in blocks that get a `var`, each with where it starts.
    functions: Vec<(usize, Identifier)>,
    /// How many of the open scopes declare each name.
    taken: Map<Name, usize>,
}

impl Vars {
    fn with_taken(&mut self, names: Vec<Identifier>, body: impl FnOnce(&mut Self)) {
        for it in &names {
            *self.taken.entry(it.name.clone()).or_default() += 1;
        }
        body(self);
        for it in names {
            self.taken.entry(it.name).and_modify(|count| *count -= 1);
        }
    }

    fn block(&mut self, statements: &mut dyn Iterator<Item = &Statement>) {
        let statements: Vec<_> = statements.collect();
        let mut names = Vec::new();
        for &statement in statements.iter().filter(|_| !self.is_strict) {
            let function = function_of(statement);
            if let Some(function) = function.filter(|it| !it.is_async && !it.is_generator)
                && let Some(name) = &function.name
                && self.taken.get(&name.name).is_none_or(|&count| count == 0)
            {
                self.functions.push((function.span.start, name.clone()));
            }
            if function.is_some() || lexical_kind(statement).is_some() {
                names.extend(declared_names(statement));
            }
        }
        self.with_taken(names, |vars| statements.iter().for_each(|it| vars.statement(it)));
    }

    fn statement(&mut self, statement: &Statement) {
        match &unexported(statement).kind {
            StatementKind::Declare(Declaration::Var, elements) => {
                self.names.extend(names_of_elements(elements));
            }
            StatementKind::Block(body) => self.block(&mut body.iter()),
            StatementKind::If(arms, otherwise) => {
                let bodies = arms.iter().map(|(_, body)| body).chain(otherwise.as_deref());
                bodies.for_each(|body| self.statement(body));
            }
            StatementKind::Switch(_, cases) => {
                self.block(&mut cases.iter().flat_map(|it| &it.body))
            }
            StatementKind::Loop(it) => self.block(&mut it.start.iter().chain([&it.body])),
            StatementKind::ForEach(it) => {
                let mut names = Vec::new();
                match it.declaration {
                    Some(Declaration::Var) => bound_names(&it.element.target, &mut self.names),
                    Some(_) => bound_names(&it.element.target, &mut names),
                    None => {}
                }
                self.with_taken(names, |vars| vars.statement(&it.body));
            }
            StatementKind::Labelled(_, body) | StatementKind::With(_, body) => self.statement(body),
            StatementKind::Try(it) => {
                self.block(&mut it.body.iter());
                if let Some(catch) = &it.catch {
                    // A `var` may have the name in `catch (e)`, but not that in `catch ({ e })`.
                    let mut names = Vec::new();
                    match &catch.target {
                        None | Some(Pattern { kind: PatternKind::Name(_), .. }) => {}
                        Some(pattern) => bound_names(pattern, &mut names),
                    }
                    self.with_taken(names, |vars| vars.block(&mut catch.body.iter()));
                }
                self.block(&mut it.finally.iter().flatten());
            }
            _ => {}
        }
    }
}

/// The parameters of a function, as its body sees them.
pub(super) struct Parameters {
    pub names: Vec<Identifier>,
    /// Their variables, and `arguments`, are the visible ones from this one on.
    pub first: VariableId,
    /// Whether `var a` is the parameter `a`. If not, it is another variable that starts with the same value,
    /// since a function in a default must not see what the body does to it.
    pub are_shared: bool,
}

impl Lowering<'_> {
    /// Whether a statement makes properties of a TypeScript namespace, and no variables.
    fn declares_members(&self, statement: &Statement) -> bool {
        self.frame.namespace.is_some()
            && matches!(statement.kind, StatementKind::Export(_))
            && !matches!(
                unexported(statement).kind,
                StatementKind::Function(_) | StatementKind::Class(_)
            )
    }

    /// Declares all that the body of a function does, and gives those variables that a `var` made.
    pub(super) fn declare_body(
        &mut self,
        body: &[Statement],
        parameters: Parameters,
    ) -> Vec<VariableId> {
        let first = if parameters.are_shared { parameters.first } else { self.variables.len() };
        let mut vars = Vars { is_strict: self.frame.is_strict, ..Vars::default() };
        let mut taken = parameters.names;
        taken.extend(body.iter().filter(|it| lexical_kind(it).is_some()).flat_map(declared_names));
        vars.with_taken(taken, |vars| {
            body.iter().filter(|it| !self.declares_members(it)).for_each(|it| vars.statement(it));
        });
        let declare = |this: &mut Self, it: &Identifier| {
            if let Some(id) = this.find_since(first, &it.name) {
                // It may be `arguments`, which has a register only if it is used.
                this.facts.variables[id].is_used = true;
                return id;
            }
            let mark = this.mark();
            let parameter = this.find_since(parameters.first, &it.name);
            let value = parameter.map_or(Operand::Undefined, |id| this.read(id, it.span));
            this.release(mark);
            this.declare(&it.name, VariableKind::Var, Some(value), it.span)
        };
        let functions = body.iter().filter(|it| function_of(it).is_some());
        for name in functions.flat_map(declared_names) {
            declare(self, &name);
        }
        let mut made: Vec<_> = vars.names.iter().map(|name| declare(self, name)).collect();
        for (start, name) in &vars.functions {
            let id = declare(self, name);
            self.frame.block_functions.insert(*start, id);
            made.push(id);
        }
        self.declare_lexical(&body.iter().collect::<Vec<_>>(), first);
        made
    }

    /// Declares what belongs to a block. The variables from `first` on are in its scope already.
    pub(super) fn declare_lexical(&mut self, statements: &[&Statement], first: VariableId) {
        for &statement in statements {
            if let Some(kind) =
                lexical_kind(statement).filter(|_| !self.declares_members(statement))
            {
                for Identifier { name, span } in declared_names(statement) {
                    self.declare(&name, kind.clone(), None, span);
                }
            }
        }
        // These may share a name with one another, and an enum or a namespace with a class too.
        for &statement in statements {
            let value = match unexported(statement).kind {
                _ if self.declares_members(statement) => continue,
                StatementKind::Function(_) => None,
                StatementKind::Enum(..) | StatementKind::Namespace(..) => Some(Operand::Undefined),
                _ => continue,
            };
            for Identifier { name, span } in declared_names(statement) {
                if self.find_since(first, &name).is_none() {
                    self.declare(&name, VariableKind::Let, value.clone(), span);
                }
            }
        }
    }

    /// Makes the functions that a scope declares.
    pub(super) fn hoist_functions(&mut self, statements: &mut dyn Iterator<Item = &Statement>) {
        for function in statements.filter_map(function_of) {
            let (mark, name) = (self.mark(), name_or_default(function.name.as_ref()));
            let closure = self.function(function, Some(name.clone()), self.frame.context);
            self.initialise_name(&name, closure, function.head);
            self.release(mark);
        }
    }

    pub(super) fn initialise_name(&mut self, name: &str, value: Operand, span: Span) {
        if let Some(id) = self.find(name) {
            self.initialise(id, value, span);
        }
    }

    /// Where a function in a block is written, its `var` takes the value that the block's variable has by then.
    pub(super) fn copy_to_var(&mut self, function: &Function) {
        if let Some(&var) = self.frame.block_functions.get(&function.span.start)
            && let Some(name) = &function.name
        {
            let value = self.read_name(&name.name, false, name.span);
            self.write(var, value, name.span);
        }
    }
}
