//! Reads the part of JavaScript that checks are written in, by recursive descent.
//!
//! What is outside that part is refused by name. A general parser would be several times the size of
//! this one, in a page where every kilobyte is downloaded before the first verdict.
//!
//! A text that an engine would not load has no meaning, so it is refused too, even if the fault is in code
//! that never runs. The standard calls these faults *early errors*. Most are in [`names`] and [`targets`].

mod exports;
mod expression;
mod function;
mod lexer;
mod names;
mod primary;
mod statement;
mod targets;
mod tree;

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::vec::Vec;

use base::{Budget, Span, Word};
use readers::{Diagnostic, Fault, span};

use self::exports::Exports;
pub(crate) use self::lexer::MAX_SAFE_INTEGER;
use self::lexer::{Lexer, Token, TokenKind};
pub(crate) use self::names::{clash, is_among};
pub(crate) use self::tree::*;

/// The most levels that brackets may nest. What nests without them, as `!!a` and `if (a) if (b)` do, may
/// have as many again.
const MAX_NESTING: usize = 64;
/// The memory that the tree takes for each token.
const BYTES_PER_TOKEN: usize = 96;
/// So many of the text's literals are listed.
const MOST_LITERALS: usize = 500;

type Parsed<T> = Result<T, Fault>;

struct Parser<'a> {
    lexer: Lexer<'a>,
    /// The next token.
    token: Token,
    /// Where the token before it ends.
    end: usize,
    /// How many brackets are open, and how many levels that have none.
    brackets: usize,
    levels: usize,
    /// In `for (let key in …`, the `in` is no operator.
    stops_at_in: bool,
    /// The block and the function that are being read.
    block: Block,
    context: Context,
    /// How many functions have been read.
    functions: usize,
    /// The last thing so far that strict code may not have. It can come before the `"use strict"`.
    unless_sloppy: Option<Diagnostic>,
    /// Each `a = 1` of an `{ a = 1 }` that has not turned out to be in a target.
    loose_defaults: BTreeSet<Span>,
    /// Present once there is an `export`, which makes the text a module.
    exports: Option<Exports>,
    literals: Vec<Literal>,
    budget: &'a Budget,
}

/// Where in a function the parser is.
#[derive(Default)]
struct Context {
    /// What `var` has declared so far.
    variables: Vec<Binding>,
    is_function: bool,
    /// Whether it is in a block within the function's body.
    is_nested: bool,
    may_break: bool,
    may_continue: bool,
    /// Whether some statement was more than a string, so that no `"use strict"` can follow.
    is_past_directives: bool,
    says_strict: bool,
}

pub(crate) fn parse(text: &str, budget: &Budget) -> Parsed<Program> {
    let mut lexer = Lexer::new(text, budget);
    let mut parser = Parser {
        token: lexer.next()?,
        lexer,
        end: 0,
        brackets: 0,
        levels: 0,
        stops_at_in: false,
        block: Block::default(),
        context: Context::default(),
        functions: 0,
        unless_sloppy: None,
        loose_defaults: BTreeSet::new(),
        exports: None,
        literals: Vec::new(),
        budget,
    };
    while parser.token.kind != TokenKind::End {
        if parser.peek() == "export" { parser.export()? } else { parser.add_statement()? }
    }
    parser.check_top_level()?;
    Ok(Program {
        is_module: parser.exports.is_some(),
        body: parser.block,
        variables: parser.context.variables,
        literals: parser.literals,
    })
}

fn error(place: Span, message: &str) -> Fault {
    Diagnostic::error(place, message).into()
}

fn unsupported(place: Span, what: &str) -> Fault {
    error(place, &format!("{what} is not supported"))
}

/// A text as UTF-16 code units.
pub(crate) fn units_of(text: &str) -> Word {
    text.encode_utf16().map(u32::from).collect()
}

impl<'a> Parser<'a> {
    fn text_at(&self, place: Span) -> &'a str {
        &self.lexer.text[place.start..place.end]
    }

    /// The text of the next token.
    fn peek(&self) -> &'a str {
        self.text_at(self.token.span)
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

    fn note(&mut self, literal: Literal) {
        if self.literals.len() < MOST_LITERALS {
            self.literals.push(literal);
        }
    }

    fn check_depth(&self, depth: usize) -> Parsed<()> {
        if depth > MAX_NESTING {
            let message = format!("this nests deeper than the limit of {MAX_NESTING} levels");
            return Err(error(self.token.span, &message));
        }
        Ok(())
    }

    /// Reads what stands between two brackets of any kind.
    fn bracketed<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.brackets += 1;
        self.check_depth(self.brackets)?;
        let outer = core::mem::take(&mut self.stops_at_in);
        let result = read(self)?;
        (self.brackets, self.stops_at_in) = (self.brackets - 1, outer);
        Ok(result)
    }

    /// Reads a part that lies within another of its kind, with no bracket around it.
    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.levels += 1;
        self.check_depth(self.levels)?;
        let result = read(self)?;
        self.levels -= 1;
        Ok(result)
    }

    /// Reads one item, and then `close`. The opening bracket has been taken.
    fn up_to<T>(&mut self, close: &str, item: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let item = self.bracketed(item)?;
        self.expect(close).map(|()| item)
    }

    /// Items with commas between them, and perhaps after the last, up to and with `close`.
    fn list<T>(
        &mut self,
        close: &str,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        self.up_to(close, |parser| {
            let mut items = Vec::new();
            while parser.peek() != close {
                items.push(item(parser)?);
                if parser.peek() != close && !parser.eat(",")? {
                    return Err(parser.expected(&format!("`,` or `{close}`")));
                }
            }
            Ok(items)
        })
    }
}
