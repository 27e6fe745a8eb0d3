//! Statements, and the blocks that they declare their names in.

use alloc::boxed::Box;
use alloc::format;
use alloc::vec::Vec;
use core::mem::{replace, take};

use readers::Diagnostic;

use super::lexer::TokenKind;
use super::{
    Block, Catch, Context, Declaration, Expression, ForOf, Kind, Loop, Parsed, Parser, Statement,
    Try, error, unsupported,
};

impl Parser<'_> {
    pub(super) fn add_statement(&mut self) -> Parsed<()> {
        let may_be_a_directive = !replace(&mut self.context.is_past_directives, true);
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
        if let Statement::Expression(it) = &statement
            && matches!(it.kind, Kind::String(_))
            && !it.is_bracketed
            && may_be_a_directive
        {
            self.context.is_past_directives = false;
            self.context.says_strict |=
                matches!(self.text_at(it.span), r#""use strict""# | "'use strict'");
        }
        self.block.statements.push(statement);
        Ok(())
    }

    /// A semicolon, or a place where JavaScript supplies one.
    pub(super) fn end_statement(&mut self) -> Parsed<()> {
        match self.eat(";")? || self.is_at_end() {
            true => Ok(()),
            false => Err(self.expected("`;` or the end of the line")),
        }
    }

    fn is_at_end(&self) -> bool {
        self.token.starts_a_line || matches!(self.peek(), ";" | "}" | "")
    }

    fn statement(&mut self) -> Parsed<Statement> {
        let (place, keyword) = (self.token.span, self.peek());
        let statement = match keyword {
            "{" => return self.braces().map(Statement::Block),
            "if" => return self.conditional(),
            "switch" => return self.switch(),
            "while" | "do" | "for" => return self.repetition(),
            "try" => return self.attempt(),
            ";" => Statement::Block(Block::default()),
            "var" => self.declarations()?,
            "return" | "throw" | "break" | "continue" => self.jump()?,
            "function" => return Err(unsupported(place, "a function declaration without a block")),
            _ => Statement::Expression(self.expression()?),
        };
        if self.peek() == ":" && self.end == place.end {
            return Err(unsupported(place, "a label"));
        }
        self.end_statement().map(|()| statement)
    }

    /// The body of an `if` or a loop.
    fn body(&mut self) -> Parsed<Statement> {
        if self.peek() == "{" { self.statement() } else { self.nested(Self::statement) }
    }

    fn jump(&mut self) -> Parsed<Statement> {
        let (keyword, place) = (self.peek(), self.advance()?.span);
        Ok(match keyword {
            "return" if self.context.is_function => {
                Statement::Return((!self.is_at_end()).then(|| self.expression()).transpose()?)
            }
            "throw" if self.token.starts_a_line => {
                return Err(error(place, "what is thrown must start on the line of its `throw`"));
            }
            "throw" => Statement::Throw(self.expression()?),
            "break" | "continue" if !self.is_at_end() => {
                return Err(unsupported(self.token.span, "a label"));
            }
            "break" if self.context.may_break => Statement::Break,
            "continue" if self.context.may_continue => Statement::Continue,
            _ => return Err(error(place, &format!("`{keyword}` cannot stand here"))),
        })
    }

    /// Reads what belongs to a new block.
    fn in_block<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<(T, Block)> {
        let outer = (take(&mut self.block), replace(&mut self.context.is_nested, true));
        let variables = self.context.variables.len();
        let result = read(self)?;
        self.check_unique(&self.block.declared, &[], variables)?;
        self.context.is_nested = outer.1;
        Ok((result, replace(&mut self.block, outer.0)))
    }

    fn braces(&mut self) -> Parsed<Block> {
        Ok(self.in_block(Self::statements)?.1)
    }

    /// Adds the statements between two braces to the block that is being read.
    pub(super) fn statements(&mut self) -> Parsed<()> {
        let open = self.token.span;
        self.expect("{")?;
        self.up_to("}", |parser| {
            while parser.peek() != "}" {
                if parser.token.kind == TokenKind::End {
                    return Err(error(open, "this `{` is never closed"));
                }
                parser.add_statement()?;
            }
            Ok(())
        })
    }

    fn condition(&mut self) -> Parsed<Expression> {
        self.expect("(")?;
        self.up_to(")", Self::expression)
    }

    fn conditional(&mut self) -> Parsed<Statement> {
        let mut arms = Vec::new();
        while self.eat("if")? {
            arms.push((self.condition()?, self.body()?));
            if !self.eat("else")? {
                return Ok(Statement::If(arms, None));
            }
        }
        Ok(Statement::If(arms, Some(self.body()?.into())))
    }

    fn switch(&mut self) -> Parsed<Statement> {
        self.advance()?;
        let subject = self.condition()?;
        self.expect("{")?;
        let could_break = replace(&mut self.context.may_break, true);
        let (cases, block) = self.in_block(|parser| parser.up_to("}", Self::cases))?;
        self.context.may_break = could_break;
        Ok(Statement::Switch(subject, cases, block))
    }

    /// The test of each case, with the place in the block where its statements start.
    fn cases(&mut self) -> Parsed<Vec<(Option<Expression>, usize)>> {
        let (mut cases, mut has_default) = (Vec::new(), false);
        loop {
            let test = match self.peek() {
                "}" => return Ok(cases),
                "case" => Some(self.advance().and_then(|_| self.expression())?),
                "default" if replace(&mut has_default, true) => {
                    return Err(error(self.token.span, "this `switch` has a `default` already"));
                }
                "default" => self.advance().map(|_| None)?,
                _ if cases.is_empty() => return Err(self.expected("`case`")),
                _ => {
                    self.add_statement()?;
                    continue;
                }
            };
            self.expect(":")?;
            cases.push((test, self.block.statements.len()));
        }
    }

    fn loop_body(&mut self) -> Parsed<Statement> {
        let Context { may_break, may_continue, .. } = &mut self.context;
        let outer = (replace(may_break, true), replace(may_continue, true));
        let body = self.body()?;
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
                (target, start) = self.in_block(|parser| parser.bracketed(Self::loop_start))?;
                if let Some(target) = target {
                    return self.for_of(start, target);
                }
                let test = self.up_to(";", |parser| parser.expression_before(";"))?;
                update = self.up_to(")", |parser| parser.expression_before(")"))?;
                (test, self.for_body(&start)?)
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

    fn expression_before(&mut self, end: &str) -> Parsed<Option<Expression>> {
        (self.peek() != end).then(|| self.expression()).transpose()
    }

    /// No `var` in the body may have a name that the head has declared with `let`.
    fn for_body(&mut self, head: &Block) -> Parsed<Statement> {
        let variables = self.context.variables.len();
        let body = self.loop_body()?;
        self.check_unique(&head.declared, &[], variables).map(|()| body)
    }

    /// What follows `for (`: a statement with its semicolon, or the target before `of` or `in`.
    fn loop_start(&mut self) -> Parsed<Option<Expression>> {
        self.stops_at_in = true;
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
        let items = self.up_to(")", Self::assignment)?;
        let body = self.for_body(&scope)?;
        Ok(Statement::ForOf(Box::new(ForOf { scope, target, takes_keys, items, body })))
    }

    fn attempt(&mut self) -> Parsed<Statement> {
        self.advance()?;
        let body = self.braces()?;
        let catch = self.eat("catch")?.then(|| self.catch()).transpose()?;
        let finally = self.eat("finally")?.then(|| self.braces()).transpose()?;
        if catch.is_none() && finally.is_none() {
            return Err(self.expected("`catch`"));
        }
        Ok(Statement::Try(Box::new(Try { body, catch, finally })))
    }

    fn catch(&mut self) -> Parsed<Catch> {
        if !self.eat("(")? {
            return Ok(Catch { target: None, names: Vec::new(), body: self.braces()? });
        }
        let target = self.up_to(")", Self::primary)?;
        let (names, before) =
            (self.bindings(&target, Declaration::Let)?, self.context.variables.len());
        let body = self.braces()?;
        // For the sake of old code, `catch (e) { var e }` is allowed.
        let variables = if target.is_a_pattern() { before } else { self.context.variables.len() };
        self.check_unique(&names, &body.declared, variables)?;
        Ok(Catch { target: Some(target), names, body })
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
            let names = self.bindings(&target, kind)?;
            match kind {
                Declaration::Var => self.context.variables.extend(names),
                _ => self.block.declared.extend(names),
            }
            let value = self.eat("=")?.then(|| self.assignment()).transpose()?;
            let needs_a_value = kind == Declaration::Const || target.is_a_pattern();
            let gets_items = self.stops_at_in && matches!(self.peek(), "of" | "in");
            if value.is_none() && needs_a_value && !gets_items {
                return Err(self.expected("`=`"));
            }
            targets.push((target, value));
        }
        Ok(Statement::Declare(kind, targets))
    }
}
