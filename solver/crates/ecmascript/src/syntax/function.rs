//! Functions: declared, as expressions and as methods.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem::replace;

use base::Span;

use super::cursor::PARENS;
use super::names::{Role, ScopeKind};
use super::statement::Place;
use super::token::Kind;
use super::{Awaiting, Context, Parsed, Parser, add, error};
use crate::tree::{
    ExpressionKind, Function, FunctionKind, Identifier, Parameter, Pattern, PatternKind,
    StatementKind,
};

/// What the words before a function's name or parameters say.
#[derive(Clone, Copy)]
pub(super) struct Form {
    pub start: usize,
    pub kind: FunctionKind,
    pub is_async: bool,
    pub is_generator: bool,
    /// Whether it is the constructor of a class with `extends`.
    pub may_call_super: bool,
}

impl Form {
    pub(super) fn new(start: usize, kind: FunctionKind) -> Self {
        Self { start, kind, is_async: false, is_generator: false, may_call_super: false }
    }

    pub(super) fn awaiting(self) -> Awaiting {
        if self.is_async { Awaiting::Operator } else { Awaiting::Name }
    }

    /// A function with no parameters and no body yet.
    pub(super) fn function(self, name: Option<Identifier>) -> Box<Function> {
        let Self { start, kind, is_async, is_generator, .. } = self;
        let (span, parameters, body) = (Span { start, end: start }, Vec::new(), Vec::new());
        let (head, is_strict) = (span, false);
        Function { name, kind, is_async, is_generator, is_strict, parameters, body, span, head }
            .into()
    }
}

impl Parameter {
    fn of(target: Pattern) -> Self {
        Self {
            span: target.span,
            target,
            default: None,
            is_rest: false,
            is_property: false,
            annotation: None,
            decorators: Vec::new(),
        }
    }

    fn is_a_plain_name(&self) -> bool {
        matches!(self.target.kind, PatternKind::Name(_)) && self.default.is_none() && !self.is_rest
    }
}

impl Parser<'_> {
    pub(super) fn is_at_function(&mut self) -> Parsed<bool> {
        Ok(self.is(Kind::Function)
            || self.is(Kind::Async) && self.peek_on_line()? == Kind::Function)
    }

    /// Takes `function`, with its `async` and `*`.
    fn keyword_form(&mut self) -> Parsed<Form> {
        let mut form = Form::new(self.start(), FunctionKind::Plain);
        form.is_async = self.eat(Kind::Async)?;
        self.advance()?;
        form.is_generator = self.eat(Kind::Star)?;
        Ok(form)
    }

    /// Takes the `async`, `*`, `get` or `set` before a key. Each of the words may be the key too.
    pub(super) fn method_form(&mut self) -> Parsed<Form> {
        let mut form = Form::new(self.start(), FunctionKind::Method);
        if self.is(Kind::Async) {
            let next = self.peek_on_line()?;
            form.is_async = (next.starts_a_key() || next == Kind::Star) && self.eat(Kind::Async)?;
        } else if (self.is(Kind::Get) || self.is(Kind::Set)) && self.peek()?.kind.starts_a_key() {
            form.kind =
                if self.is(Kind::Get) { FunctionKind::Getter } else { FunctionKind::Setter };
            return self.advance().map(|_| form);
        }
        form.is_generator = self.eat(Kind::Star)?;
        Ok(form)
    }

    #[inline(never)]
    pub(super) fn function_expression(&mut self) -> Parsed<ExpressionKind> {
        let (form, outer) = (self.keyword_form()?, self.context);
        // The name is in the function's own scope.
        (self.context.is_generator, self.context.awaiting) = (form.is_generator, form.awaiting());
        self.context.lacks_arguments = false;
        let name = self.function_name(true)?;
        self.context = outer;
        self.function_with_body(form, name).map(ExpressionKind::Function)
    }

    fn function_name(&mut self, is_optional: bool) -> Parsed<Option<Identifier>> {
        match is_optional && (self.is(Kind::OpenParen) || self.is(Kind::Less)) {
            true => Ok(None),
            false => self.new_name("the function's name").map(Some),
        }
    }

    /// `is_default` says whether it follows `export default`.
    #[inline(never)]
    pub(super) fn function_declaration(&mut self, is_default: bool) -> Parsed<StatementKind> {
        let form = self.keyword_form()?;
        let name = self.function_name(is_default)?;
        let function = self.nested(|parser| parser.function(form, name.clone()))?;
        if let Some(name) = name {
            let role = self.function_role(!form.is_async && !form.is_generator);
            self.declare(&name, if function.is_some() { role } else { Role::Type })?;
        }
        Ok(function.map_or(StatementKind::Empty, StatementKind::Function))
    }

    pub(super) fn function_with_body(
        &mut self,
        form: Form,
        name: Option<Identifier>,
    ) -> Parsed<Box<Function>> {
        let function = self.nested(|parser| parser.function(form, name))?;
        function.ok_or_else(|| error(self.since(form.start), "this needs a body"))
    }

    /// Reads the parameters and the body. In TypeScript an overload has no body, and gives `None`.
    pub(super) fn function(
        &mut self,
        form: Form,
        name: Option<Identifier>,
    ) -> Parsed<Option<Box<Function>>> {
        let inner = Context {
            is_strict: self.context.is_strict,
            is_ambient: self.context.is_ambient,
            is_generator: form.is_generator,
            awaiting: form.awaiting(),
            may_return: true,
            has_new_target: true,
            has_super: form.kind != FunctionKind::Plain,
            may_call_super: form.may_call_super,
            first_label: self.labels.len(),
            ..Context::default()
        };
        let outer = replace(&mut self.context, inner);
        // A `"use strict"` in the body holds for the name too, but not for a method's key.
        let strict_from = name.as_ref().map_or(self.start(), |it| it.span.start);
        let mut function = form.function(name);
        self.head(&mut function)?;
        self.return_type(Kind::Colon)?;
        let has_body = self.is(Kind::OpenBrace) || !self.dialect.is_typescript;
        if has_body {
            self.check_parameters(&function)?;
            self.function_body(&mut function, strict_from)?;
        } else if !self.eat(Kind::Semicolon)? && !self.is_at_end() {
            return Err(self.expected("`{`"));
        }
        self.close_scope();
        self.context = outer;
        Ok(has_body.then_some(function))
    }

    /// Opens a function's scope, and reads its parameters.
    #[inline(never)]
    pub(super) fn head(&mut self, function: &mut Function) -> Parsed<()> {
        self.open_scope(ScopeKind::Function);
        self.type_parameters()?;
        self.context.is_in_parameters = true;
        let (parameters, kind) = (&mut function.parameters, function.kind);
        if kind == FunctionKind::Arrow && self.token.kind.is_name() {
            let target = self.binding(Role::Parameter)?;
            add(parameters, Parameter::of(target));
        } else {
            self.each(PARENS, &mut |parser| parser.parameter(kind, parameters))?;
        }
        self.context.is_in_parameters = false;
        function.head.end = self.end;
        Ok(())
    }

    /// The parameters of a function in a type.
    pub(super) fn signature(&mut self) -> Parsed<()> {
        let (mut function, outer) =
            (Form::new(0, FunctionKind::Method).function(None), self.context);
        self.context.is_ambient = true;
        self.head(&mut function)?;
        self.close_scope();
        self.context = outer;
        Ok(())
    }

    fn parameter(&mut self, kind: FunctionKind, list: &mut Vec<Parameter>) -> Parsed<()> {
        use Kind::*;
        let (start, is_typescript) = (self.start(), self.dialect.is_typescript);
        if is_typescript && list.is_empty() && kind != FunctionKind::Arrow && self.eat(This)? {
            return self.annotation().map(drop);
        }
        let is_in_class = !matches!(kind, FunctionKind::Plain | FunctionKind::Arrow);
        let decorators = if is_in_class { self.decorators()? } else { Vec::new() };
        let mut is_property = false;
        while is_typescript
            && kind == FunctionKind::Constructor
            && matches!(self.token.kind, Public | Private | Protected | Readonly | Override)
            && self.peek_on_line()?.is_name()
        {
            is_property = self.advance().map(|_| true)?;
        }
        let is_rest = self.eat(Ellipsis)?;
        let target = self.binding(Role::Parameter)?;
        if is_typescript {
            self.eat(Question)?;
        }
        let annotation = self.annotation()?;
        let default = if is_rest { None } else { self.initialiser()? };
        let span = self.since(start);
        if is_rest
            && self.is(Comma)
            && !(self.context.is_ambient && self.peek()?.kind == CloseParen)
        {
            return Err(error(span, "no comma can follow the `...` in a target"));
        }
        add(
            list,
            Parameter { target, default, is_rest, is_property, annotation, decorators, span },
        );
        Ok(())
    }

    #[inline(never)]
    pub(super) fn check_parameters(&mut self, function: &Function) -> Parsed<()> {
        let Function { kind, parameters, head, .. } = function;
        if let Some(place) = self.scopes.last().and_then(|it| it.repeated) {
            // Only an old kind of function may repeat one, as in `function (_, _) {}`.
            if *kind != FunctionKind::Plain || !parameters.iter().all(Parameter::is_a_plain_name) {
                return Err(self.error_about(place, "is declared twice"));
            }
            self.only_if_sloppy(place, "cannot be declared twice")?;
        }
        match (kind, &parameters[..]) {
            (FunctionKind::Getter, [_, ..]) => Err(error(*head, "a getter has no parameter")),
            (FunctionKind::Setter, [] | [_, _, ..] | [Parameter { is_rest: true, .. }]) => {
                Err(error(*head, "a setter has one parameter"))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn function_body(
        &mut self,
        function: &mut Function,
        strict_from: usize,
    ) -> Parsed<()> {
        let fancy = function.parameters.iter().find(|it| !it.is_a_plain_name()).map(|it| it.span);
        let open = self.token.span;
        self.expect(Kind::OpenBrace)?;
        function.body = self.bracketed(|parser| parser.body(Place::List, strict_from, fancy))?;
        self.closes(open)?;
        (function.is_strict, function.span.end) = (self.context.is_strict, self.end);
        Ok(())
    }
}
