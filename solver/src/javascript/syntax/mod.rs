//! Reads the part of JavaScript that checks are written in, by recursive descent.
//!
//! What is outside that part is refused by name. A general parser would be several times the size of
//! this one, in a page where every kilobyte is downloaded before the first verdict.

mod expression;
mod lexer;
mod statement;
mod tree;

use alloc::format;
use alloc::vec::Vec;

pub(crate) use self::lexer::MAX_SAFE_INTEGER;
use self::lexer::{Lexer, Token, TokenKind};
pub(crate) use self::tree::*;
use crate::budget::Budget;
use crate::span::Span;
use crate::syntax::{Diagnostic, Fault, span};

/// The most levels that brackets, blocks and prefix operators may nest.
const MAX_NESTING: usize = 64;
/// The memory that the tree takes for each token.
const BYTES_PER_TOKEN: usize = 96;

type Parsed<T> = Result<T, Fault>;

struct Parser<'a> {
    lexer: Lexer<'a>,
    /// The next token.
    token: Token,
    /// Where the token before it ends.
    end: usize,
    depth: usize,
    /// The block and the function that are being read.
    block: Block,
    context: Context,
    /// How many functions have been read.
    functions: usize,
    budget: &'a Budget,
}

/// Where in a function the parser is.
#[derive(Default)]
struct Context {
    variables: Vec<Name>,
    is_function: bool,
    /// Whether it is in a block within the function's body.
    is_nested: bool,
    may_break: bool,
    may_continue: bool,
}

/// The whole text, as the body of a function.
pub(crate) fn parse(text: &str, budget: &Budget) -> Parsed<Function> {
    let mut lexer = Lexer::new(text, budget);
    let token = lexer.next()?;
    let (block, context) = Default::default();
    let mut parser =
        Parser { lexer, token, end: 0, depth: 0, block, context, functions: 0, budget };
    while parser.token.kind != TokenKind::End {
        parser.add_statement()?;
    }
    Ok(Function {
        own_name: None,
        parameters: Vec::new(),
        body: parser.block,
        variables: parser.context.variables,
        parameter_names: 0,
        span: span(0, text.len()),
    })
}

fn unsupported(place: Span, what: &str) -> Fault {
    Diagnostic::error(place, format!("{what} is not supported")).into()
}

impl<'a> Parser<'a> {
    /// The text of the next token.
    fn peek(&self) -> &'a str {
        &self.lexer.text[self.token.span.start..self.token.span.end]
    }

    fn advance(&mut self) -> Parsed<Token> {
        self.budget.hold(BYTES_PER_TOKEN)?;
        self.end = self.lexer.at;
        let next = self.lexer.next()?;
        Ok(core::mem::replace(&mut self.token, next))
    }

    fn eat(&mut self, text: &str) -> Parsed<bool> {
        let is_there = self.peek() == text;
        if is_there {
            self.advance()?;
        }
        Ok(is_there)
    }

    fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text)? { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    fn expected(&self, what: &str) -> Fault {
        Diagnostic::expected(self.lexer.text, self.token.span, what).into()
    }

    /// From `start` to the end of the last token that was taken.
    fn since(&self, start: usize) -> Span {
        span(start, self.end)
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == MAX_NESTING {
            let message = format!("this nests deeper than the limit of {MAX_NESTING} levels");
            return Err(Diagnostic::error(self.token.span, message).into());
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    /// Items with commas between them, and perhaps after the last, up to and with `close`.
    fn list<T>(&mut self, close: &str, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(close)? {
            items.push(item(self)?);
            if self.peek() != close && !self.eat(",")? {
                return Err(self.expected(&format!("`,` or `{close}`")));
            }
        }
        Ok(items)
    }
}
