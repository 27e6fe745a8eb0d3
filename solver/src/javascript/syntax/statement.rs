//! Statements, functions, and the names that they declare.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::mem::{replace, take};

use super::lexer::TokenKind;
use super::{
    Block, Context, Declaration, Expression, ForOf, Function, Kind, Loop, Name, Parsed, Parser,
    Statement, Try, unsupported,
};
use crate::span::Span;
use crate::syntax::{Diagnostic, quoted};

impl Expression {
    /// The names that it gives values to, as the target of a declaration or as a parameter. The error is
    /// the place of a part that can be no target.
    pub fn declared_names(&self) -> Result<Vec<(Name, Span)>, Span> {
        let (mut names, mut pending) = (Vec::new(), vec![self]);
        while let Some(target) = pending.pop() {
            match &target.kind {
                Kind::Name(name) => names.push((name.clone(), target.span)),
                Kind::Hole => {}
                Kind::Array(items) => pending.extend(items.iter().rev()),
                Kind::Object(properties) => pending.extend(properties.iter().rev().map(|it| &it.1)),
                Kind::Assign(None, sides) => pending.push(&sides[0]),
                Kind::Spread(rest) => pending.push(rest),
                _ => return Err(target.span),
            }
        }
        Ok(names)
    }
}

impl Parser<'_> {
    pub(super) fn add_statement(&mut self) -> Parsed<()> {
        if !self.context.is_function && !self.context.is_nested && self.eat("export")? {
            if self.eat("{")? {
                while !self.eat("}")? && self.advance()?.kind != TokenKind::End {}
                return self.end_statement();
            }
            self.eat("default")?;
        }
        let statement = match self.peek() {
            "function" if self.context.is_nested => {
                let error = Diagnostic::error(
                    self.token.span,
                    "a function cannot be declared in an inner block",
                );
                return Err(error.with_help("move it out, or write `const f = () => …`").into());
            }
            "function" => return self.function_declaration(),
            "let" | "const" => {
                self.declarations().and_then(|it| self.end_statement().map(|()| it))?
            }
            _ => self.statement()?,
        };
        self.block.statements.push(statement);
        Ok(())
    }

    /// A semicolon, or a place where JavaScript supplies one.
    fn end_statement(&mut self) -> Parsed<()> {
        match self.eat(";")? || self.is_at_end() {
            true => Ok(()),
            false => Err(self.expected("`;` or the end of the line")),
        }
    }

    fn is_at_end(&self) -> bool {
        self.token.starts_a_line || matches!(self.peek(), ";" | "}" | "")
    }

    fn statement(&mut self) -> Parsed<Statement> {
        self.nested(|parser| {
            let (place, keyword) = (parser.token.span, parser.peek());
            let statement = match keyword {
                "{" => return parser.braces(|_| Ok(())).map(Statement::Block),
                "if" => return parser.conditional(),
                "switch" => return parser.switch(),
                "while" | "do" | "for" => return parser.repetition(),
                "try" => return parser.attempt(),
                ";" => Statement::Block(Block::default()),
                "var" => parser.declarations()?,
                "return" | "throw" | "break" | "continue" => parser.jump()?,
                "function" => {
                    return Err(unsupported(place, "a function declaration without a block"));
                }
                _ => Statement::Expression(parser.expression()?),
            };
            if parser.peek() == ":" && parser.end == place.end {
                return Err(unsupported(place, "a label"));
            }
            parser.end_statement().map(|()| statement)
        })
    }

    fn jump(&mut self) -> Parsed<Statement> {
        let (keyword, place) = (self.peek(), self.advance()?.span);
        Ok(match keyword {
            "return" if self.context.is_function => {
                Statement::Return((!self.is_at_end()).then(|| self.expression()).transpose()?)
            }
            "throw" => Statement::Throw(self.expression()?),
            "break" | "continue" if !self.is_at_end() => {
                return Err(unsupported(self.token.span, "a label"));
            }
            "break" if self.context.may_break => Statement::Break,
            "continue" if self.context.may_continue => Statement::Continue,
            _ => {
                return Err(
                    Diagnostic::error(place, format!("`{keyword}` cannot stand here")).into()
                );
            }
        })
    }

    /// Reads what belongs to a new block.
    fn in_block<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<(T, Block)> {
        let outer = (take(&mut self.block), replace(&mut self.context.is_nested, true));
        let result = read(self)?;
        self.context.is_nested = outer.1;
        Ok((result, replace(&mut self.block, outer.0)))
    }

    /// Statements in braces. `first` may declare names in the block.
    fn braces(&mut self, first: impl FnOnce(&mut Self) -> Parsed<()>) -> Parsed<Block> {
        let read = |parser: &mut Self| first(parser).and_then(|()| parser.statements());
        Ok(self.in_block(read)?.1)
    }

    fn statements(&mut self) -> Parsed<()> {
        let open = self.token.span;
        self.expect("{")?;
        while !self.eat("}")? {
            if self.token.kind == TokenKind::End {
                return Err(Diagnostic::error(open, "this `{` is never closed").into());
            }
            self.add_statement()?;
        }
        Ok(())
    }

    fn condition(&mut self) -> Parsed<Expression> {
        self.expect("(")?;
        let condition = self.expression()?;
        self.expect(")").map(|()| condition)
    }

    fn conditional(&mut self) -> Parsed<Statement> {
        let mut arms = Vec::new();
        while self.eat("if")? {
            arms.push((self.condition()?, self.statement()?));
            if !self.eat("else")? {
                return Ok(Statement::If(arms, None));
            }
        }
        Ok(Statement::If(arms, Some(self.statement()?.into())))
    }

    fn switch(&mut self) -> Parsed<Statement> {
        self.advance()?;
        let subject = self.condition()?;
        self.expect("{")?;
        let could_break = replace(&mut self.context.may_break, true);
        let (cases, block) = self.in_block(|parser| {
            let mut cases = Vec::new();
            while !parser.eat("}")? {
                if matches!(parser.peek(), "case" | "default") {
                    let is_case = parser.peek() == "case";
                    parser.advance()?;
                    let test = is_case.then(|| parser.expression()).transpose()?;
                    parser.expect(":")?;
                    cases.push((test, parser.block.statements.len()));
                } else if cases.is_empty() {
                    return Err(parser.expected("`case`"));
                } else {
                    parser.add_statement()?;
                }
            }
            Ok(cases)
        })?;
        self.context.may_break = could_break;
        Ok(Statement::Switch(subject, cases, block))
    }

    fn loop_body(&mut self) -> Parsed<Statement> {
        let Context { may_break, may_continue, .. } = &mut self.context;
        let outer = (replace(may_break, true), replace(may_continue, true));
        let body = self.statement()?;
        (self.context.may_break, self.context.may_continue) = outer;
        Ok(body)
    }

    fn repetition(&mut self) -> Parsed<Statement> {
        let (keyword, span, functions) = (self.peek(), self.advance()?.span, self.functions);
        let (mut start, mut update) = (Block::default(), None);
        let (test, body) = match keyword {
            "while" => (Some(self.condition()?), self.loop_body()?),
            "do" => {
                let body = self.loop_body()?;
                self.expect("while")?;
                let test = self.condition()?;
                self.eat(";")?;
                (Some(test), body)
            }
            _ => {
                self.expect("(")?;
                let target;
                (target, start) = self.in_block(Self::loop_start)?;
                if let Some(target) = target {
                    return self.for_of(start, target);
                }
                let test = (self.peek() != ";").then(|| self.expression()).transpose()?;
                self.expect(";")?;
                update = (self.peek() != ")").then(|| self.expression()).transpose()?;
                self.expect(")")?;
                (test, self.loop_body()?)
            }
        };
        let (tests_last, has_functions) = (keyword == "do", self.functions > functions);
        Ok(Statement::Loop(Box::new(Loop {
            start,
            test,
            tests_last,
            update,
            body,
            has_functions,
            span,
        })))
    }

    /// What follows `for (`: a statement with its semicolon, or the target before `of` or `in`.
    fn loop_start(&mut self) -> Parsed<Option<Expression>> {
        let mut statement = match self.peek() {
            ";" => Statement::Block(Block::default()),
            "const" | "let" | "var" => self.declarations()?,
            _ => Statement::Expression(self.expression()?),
        };
        if matches!(self.peek(), "of" | "in") {
            match &mut statement {
                Statement::Declare(_, targets) if matches!(targets[..], [(_, None)]) => {
                    return Ok(targets.pop().map(|it| it.0));
                }
                _ => {
                    return Err(
                        self.expected("a declaration before this, as in `for (const item of …)`")
                    );
                }
            }
        }
        self.block.statements.push(statement);
        self.expect(";").map(|()| None)
    }

    fn for_of(&mut self, scope: Block, target: Expression) -> Parsed<Statement> {
        let takes_keys = self.peek() == "in";
        self.advance()?;
        let items = self.assignment()?;
        self.expect(")")?;
        Ok(Statement::ForOf(Box::new(ForOf {
            scope,
            target,
            takes_keys,
            items,
            body: self.loop_body()?,
        })))
    }

    fn attempt(&mut self) -> Parsed<Statement> {
        self.advance()?;
        let (body, mut catch) = (self.braces(|_| Ok(()))?, None);
        if self.eat("catch")? {
            let target = (self.peek() == "(").then(|| self.condition()).transpose()?;
            let declare = |parser: &mut Self| {
                target.iter().try_for_each(|it| parser.declare(it, Declaration::Let))
            };
            let block = self.braces(declare)?;
            catch = Some((target, block));
        }
        let finally = self.eat("finally")?.then(|| self.braces(|_| Ok(()))).transpose()?;
        if catch.is_none() && finally.is_none() {
            return Err(self.expected("`catch`"));
        }
        Ok(Statement::Try(Box::new(Try { body, catch, finally })))
    }

    fn declarations(&mut self) -> Parsed<Statement> {
        let kind = match self.peek() {
            "const" => Declaration::Const,
            "let" => Declaration::Let,
            _ => Declaration::Var,
        };
        let mut targets = Vec::new();
        while targets.is_empty() || self.peek() == "," {
            self.advance()?;
            let target = self.primary()?;
            self.declare(&target, kind)?;
            let value = self.eat("=")?.then(|| self.assignment()).transpose()?;
            if value.is_none() && kind == Declaration::Const && !matches!(self.peek(), "of" | "in")
            {
                return Err(self.expected("`=`"));
            }
            targets.push((target, value));
        }
        Ok(Statement::Declare(kind, targets))
    }

    fn declare(&mut self, target: &Expression, kind: Declaration) -> Parsed<()> {
        let names = target.declared_names();
        for (name, place) in
            names.map_err(|place| Diagnostic::expected(self.lexer.text, place, "a name"))?
        {
            self.check_name(&name, place, kind)?;
            match kind {
                Declaration::Var => self.context.variables.push(name),
                _ => self.block.declared.push((name, kind)),
            }
        }
        Ok(())
    }

    fn check_name(&self, name: &Name, place: Span, kind: Declaration) -> Parsed<()> {
        if matches!(&**name, "assert" | "assume") {
            let error =
                Diagnostic::error(place, format!("`{name}` is given, and cannot be declared"));
            return Err(error.with_help("remove this declaration").into());
        }
        let (block, context) = (&self.block, &self.context);
        self.budget
            .spend((block.declared.len() + block.functions.len() + context.variables.len()) / 4)?;
        let is_hoisted = block.functions.iter().any(|it| it.0 == *name)
            || !context.is_nested && context.variables.contains(name);
        if block.declared.iter().any(|it| it.0 == *name) || is_hoisted && kind != Declaration::Var {
            return Err(
                Diagnostic::error(place, format!("{} is declared twice", quoted(name))).into()
            );
        }
        Ok(())
    }

    pub(super) fn function_name(&mut self) -> Parsed<(Name, Span)> {
        match self.peek() {
            "*" => Err(unsupported(self.token.span, "a generator")),
            name if self.token.kind == TokenKind::Word => Ok((name.into(), self.advance()?.span)),
            _ => Err(self.expected("the function's name")),
        }
    }

    fn function_declaration(&mut self) -> Parsed<()> {
        let start = self.advance()?.span.start;
        let (name, place) = self.function_name()?;
        self.check_name(&name, place, Declaration::Var)?;
        if let Kind::Function(function) = self.function_rest(start, None)?.kind {
            self.block.functions.push((name, function));
        }
        Ok(())
    }

    /// The parameters and the body.
    pub(super) fn function_rest(
        &mut self,
        start: usize,
        own_name: Option<Name>,
    ) -> Parsed<Expression> {
        self.expect("(")?;
        let parameters = self.list(")", Self::element)?;
        self.function(start, own_name, parameters, Self::statements)
    }

    pub(super) fn arrow(
        &mut self,
        start: usize,
        parameters: Vec<Expression>,
    ) -> Parsed<Expression> {
        self.advance()?;
        self.function(start, None, parameters, |parser| {
            if parser.peek() == "{" {
                return parser.statements();
            }
            let result = parser.assignment()?;
            parser.block.statements.push(Statement::Return(Some(result)));
            Ok(())
        })
    }

    fn function(
        &mut self,
        start: usize,
        own_name: Option<Name>,
        parameters: Vec<Expression>,
        body: impl FnOnce(&mut Self) -> Parsed<()>,
    ) -> Parsed<Expression> {
        let inner = Context { is_function: true, ..Context::default() };
        let outer = (take(&mut self.block), replace(&mut self.context, inner));
        parameters.iter().try_for_each(|parameter| self.declare(parameter, Declaration::Var))?;
        let parameter_names = self.context.variables.len();
        self.nested(body)?;
        self.functions += 1;
        let (body, variables) =
            (replace(&mut self.block, outer.0), replace(&mut self.context, outer.1).variables);
        let span = self.since(start);
        Ok(Expression {
            kind: Kind::Function(Rc::new(Function {
                own_name,
                parameters,
                body,
                variables,
                parameter_names,
                span,
            })),
            span,
        })
    }
}
