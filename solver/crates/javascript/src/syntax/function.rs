//! Functions: declared, as expressions, as methods and as arrows.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;
use core::mem::{replace, take};

use base::Span;

use super::names::clash;
use super::{
    Binding, Context, Declaration, Expression, Function, Kind, Name, Parsed, Parser, Statement,
    error, unsupported,
};

/// What comes before a function's body.
struct Head {
    start: usize,
    own_name: Option<Binding>,
    parameters: Vec<Expression>,
    /// Only a function with the keyword may repeat a parameter, as in `function (_, _) {}`.
    has_keyword: bool,
}

impl Parser<'_> {
    fn function_name(&mut self) -> Parsed<(Name, Span)> {
        match self.peek() {
            "*" => Err(unsupported(self.token.span, "a generator")),
            _ => self.name("the function's name"),
        }
    }

    pub(super) fn function_declaration(&mut self) -> Parsed<()> {
        let start = self.advance()?.span.start;
        let (name, place) = self.function_name()?;
        let binding = self.binding(name, place, Declaration::Var)?;
        let function = self.parameters_and_body(start, None, true)?;
        self.block.function_names.push(binding);
        self.block.functions.push(function);
        Ok(())
    }

    pub(super) fn function_expression(&mut self) -> Parsed<Kind> {
        let start = self.advance()?.span.start;
        let own_name = (self.peek() != "(").then(|| self.function_name()).transpose()?;
        let own_name =
            own_name.map(|(name, span)| Binding { name, span, kind: Declaration::Const });
        self.parameters_and_body(start, own_name, true).map(Kind::Function)
    }

    /// What follows the key of a method.
    pub(super) fn method(&mut self, start: usize) -> Parsed<Kind> {
        self.parameters_and_body(start, None, false).map(Kind::Function)
    }

    fn parameters_and_body(
        &mut self,
        start: usize,
        own_name: Option<Binding>,
        has_keyword: bool,
    ) -> Parsed<Rc<Function>> {
        self.expect("(")?;
        let parameters = self.list(")", Self::element)?;
        self.function(Head { start, own_name, parameters, has_keyword }, Self::statements)
    }

    /// The next token is the `=>`.
    pub(super) fn arrow(&mut self, before: Expression) -> Parsed<Kind> {
        let start = before.span.start;
        let parameters = match before.kind {
            _ if self.token.starts_a_line => {
                return Err(error(self.token.span, "`=>` must be on the line of its parameters"));
            }
            Kind::Parameters(parameters) => parameters,
            Kind::Name(_) => vec![before],
            _ => return Err(error(self.token.span, "this arrow function needs parentheses")),
        };
        self.advance()?;
        let head = Head { start, own_name: None, parameters, has_keyword: false };
        let body = |parser: &mut Self| {
            if parser.peek() == "{" {
                return parser.statements();
            }
            let result = parser.nested(Self::assignment)?;
            parser.block.statements.push(Statement::Return(Some(result)));
            Ok(())
        };
        self.function(head, body).map(Kind::Function)
    }

    fn function(
        &mut self,
        Head { start, own_name, parameters, has_keyword }: Head,
        body: fn(&mut Self) -> Parsed<()>,
    ) -> Parsed<Rc<Function>> {
        let mut parameter_names = Vec::new();
        for parameter in &parameters {
            parameter_names.extend(self.bindings(self.within_item(parameter)?, Declaration::Let)?);
        }
        let fancy = parameters.iter().find(|it| !matches!(it.kind, Kind::Name(_)));
        match clash(&parameter_names, &mut [].iter()) {
            Some(twice) if has_keyword && fancy.is_none() => self.unless_sloppy = Some(twice),
            Some(twice) => return Err(twice.into()),
            None => {}
        }

        let inner = Context { is_function: true, ..Context::default() };
        let outer = (take(&mut self.block), replace(&mut self.context, inner));
        body(self)?;
        self.check_body(&self.block, &parameter_names)?;
        let (body, inner) =
            (replace(&mut self.block, outer.0), replace(&mut self.context, outer.1));
        if inner.says_strict {
            if let Some(parameter) = fancy {
                let message = r#"with `"use strict"` here, a parameter must be a plain name"#;
                return Err(error(parameter.span, message));
            }
            self.check_strict(start)?;
        }
        self.functions += 1;
        let (variables, span) = (inner.variables, self.since(start));
        Ok(Rc::new(Function { own_name, parameters, parameter_names, body, variables, span }))
    }
}
