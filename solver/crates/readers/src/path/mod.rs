//! The path language: the paper's assignments and assertions, with machines and a prelude.
//!
//! A text is read twice. The first pass takes the machines, so that they may stand anywhere, and the
//! second takes the other statements. An error skips to the next statement.

mod call;
mod expression;
mod lexer;
mod literal;
mod machine;
mod misreading;
mod names;
mod pattern;
mod regex;

use alloc::format;
use alloc::rc::Rc;
use alloc::vec::Vec;

use automata::{LetterSet, Regexes};
use base::{Budget, Letter, Map, SharedSort, Span, Stop};
use terms::{Op, RegexCompiler, Role, Sort, Statement, TermId};

use self::call::Callee;
pub use self::lexer::is_name;
use self::lexer::{Kind, Lexer, Token};
use self::machine::{Block, Model};
use self::names::{Definition, Names};
use crate::builder::Builder;
use crate::diagnostic::quoted;
use crate::suggest::closest;
use crate::{Check, Diagnostic, Fault, Functions, MAX_ERRORS, Reading, Severity};

/// The sanitisers that every path-language program can call, as their source text.
pub const PRELUDE: &str = include_str!("prelude.sl");

const KEYWORDS: [&str; 8] =
    ["assert", "alphabet", "int", "let", "function", "automaton", "transducer", "twoway"];

/// The results of nested calls take the first of these that the program does not use.
const RESULT_NAMES: [&str; 4] = ["t", "tmp", "call", "_result"];

struct Parser<'a> {
    lexer: Lexer<'a>,
    functions: &'a Functions,
    budget: &'a Budget,
    builder: Builder,
    check: Check,
    names: Names<'a>,
    splits: Map<Letter, Op>,
    /// For telling whether a pattern matches the empty string.
    patterns: Option<(RegexCompiler, Regexes)>,
    alphabet: Option<(LetterSet, Span)>,
    /// Which of [`RESULT_NAMES`] the program uses.
    taken: [bool; RESULT_NAMES.len()],
    diagnostics: Vec<Diagnostic>,
    errors: usize,
    /// Warnings for what JavaScript would read differently.
    misreadings: Vec<Diagnostic>,
    /// The [`dollar`](expression::Operand::dollar) of each assigned variable that has one.
    dollars: Map<TermId, usize>,
    /// Whether a regex of JavaScript's has been read.
    has_patterns: bool,
}

/// The names that a generated program should not give to anything.
pub fn reserved_names() -> impl Iterator<Item = &'static str> {
    KEYWORDS.into_iter().chain(call::BUILT_IN.map(|(name, _)| name))
}

pub fn read(text: &str, functions: &Functions, budget: &Budget) -> Reading {
    let mut parser = Parser {
        lexer: Lexer::new(text, 0),
        functions,
        budget,
        builder: Builder::default(),
        check: Check::default(),
        names: Names::default(),
        splits: Map::default(),
        patterns: None,
        alphabet: None,
        taken: Default::default(),
        diagnostics: Vec::new(),
        errors: 0,
        misreadings: Vec::new(),
        dollars: Map::default(),
        has_patterns: false,
    };
    if let Err(stop) = parser.program() {
        parser.check.gap = Some(stop.into());
    }
    let Parser { builder, check, mut diagnostics, misreadings, .. } = parser;
    if parser.errors == 0 {
        diagnostics.extend(misreadings);
    }
    diagnostics.shared_sort_by_key(|diagnostic| diagnostic.span);
    Reading { script: builder.script, checks: [check].into(), diagnostics }
}

impl<'a> Parser<'a> {
    fn program(&mut self) -> Result<(), Stop> {
        self.pass(true)?;
        let free = self.taken.iter().position(|&is_taken| !is_taken);
        self.builder.result_name = RESULT_NAMES[free.unwrap_or(0)];
        self.pass(false)?;
        if self.diagnostics.iter().all(|diagnostic| diagnostic.severity != Severity::Error) {
            self.diagnostics.extend(self.names.typos());
        }
        self.state_alphabet();
        Ok(())
    }

    fn pass(&mut self, takes_machines: bool) -> Result<(), Stop> {
        self.lexer = Lexer::new(self.lexer.text, 0);
        while self.errors < MAX_ERRORS {
            self.builder.charge(self.budget)?;
            let start = self.lexer;
            let first = self.lexer.next();
            let is_assignment = self.lexer.peek().kind == Kind::Assign;
            let keyword = if is_assignment { "" } else { self.lexer.slice(first.span) };
            let result = match (first.kind, Model::named(keyword)) {
                (Kind::End, _) => break,
                (Kind::LineEnd | Kind::Semicolon, _) => continue,
                (_, Some(model)) if takes_machines => self.machine(model),
                (_, None) if !takes_machines => self.statement(first, keyword),
                _ => Err(Fault::Consequent),
            };
            match result {
                Ok(()) => continue,
                Err(Fault::Stopped(stop)) => return Err(stop),
                Err(Fault::Bad(diagnostic)) => {
                    self.errors += 1;
                    self.diagnostics.push(*diagnostic);
                }
                Err(Fault::Consequent) => {}
            }
            self.builder.calls.clear();
            self.names.parameters = None;
            self.lexer = start;
            self.skip_statement()?;
        }
        Ok(())
    }

    /// Passes over a statement. A bracket that is never closed reaches only to the next line that
    /// plainly starts a statement.
    fn skip_statement(&mut self) -> Result<(), Stop> {
        let (mut parentheses, mut braces) = (0usize, 0usize);
        loop {
            self.budget.spend(2)?;
            self.lexer.depth = 0;
            let token = self.lexer.next();
            match token.kind {
                Kind::End => return Ok(()),
                Kind::Open => parentheses += 1,
                Kind::Close => parentheses = parentheses.saturating_sub(1),
                Kind::OpenBrace => braces += 1,
                Kind::CloseBrace if braces == 1 => return Ok(()),
                Kind::CloseBrace => braces = braces.saturating_sub(1),
                Kind::Name => {
                    let name = self.lexer.slice(token.span);
                    (self.taken.iter_mut().zip(RESULT_NAMES))
                        .for_each(|(t, stem)| *t |= name == stem);
                }
                Kind::LineEnd | Kind::Semicolon => {
                    let mut ahead = self.lexer;
                    let [first, second] = [(); 2].map(|()| ahead.next());
                    let goes_on = parentheses + braces > 0
                        || [first, second].iter().any(|token| token.kind == Kind::OpenBrace)
                            && first.kind != Kind::Name;
                    let word = self.lexer.slice(first.span);
                    let is_start = second.kind == Kind::Assign
                        || word == "assert" && second.kind != Kind::Arrow
                        || KEYWORDS.contains(&word) && second.kind == Kind::Name;
                    if !goes_on || is_start {
                        return Ok(());
                    }
                }
                _ => {}
            }
        }
    }

    fn statement(&mut self, first: Token, keyword: &str) -> Result<(), Fault> {
        match keyword {
            "" if first.kind == Kind::Name => self.assignment(first),
            "assert" => {
                let operand = self.expression(false)?;
                let span = self.end(first)?;
                let formula = self.of_sort(operand, Sort::Bool)?;
                self.builder.assert(&mut self.check.statements, formula, span);
                Ok(())
            }
            "alphabet" => {
                let class = self.lexer.expect(Kind::Class, "a class such as `[ab]`")?;
                let letters = literal::class(self.lexer.text, class)?;
                let span = self.end(first)?;
                match self.alphabet.replace((letters, span)) {
                    Some(_) => Err(Diagnostic::error(span, "a program has one alphabet").into()),
                    None => Ok(()),
                }
            }
            "int" => loop {
                let name = self.lexer.expect(Kind::Name, "a name")?;
                self.fresh(name, false)?;
                self.new_version(name, Sort::Int, true);
                if self.lexer.take(Kind::Comma).is_none() {
                    return self.end(first).map(drop);
                }
            },
            "let" => self.define(|parser| parser.language(first)),
            "function" => self.define(|parser| parser.composition(first)),
            _ => Err(self.not_a_statement(first).into()),
        }
    }

    fn not_a_statement(&self, first: Token) -> Diagnostic {
        let (word, second) = (self.lexer.slice(first.span), self.lexer.peek());
        let error = self.lexer.unexpected(first, "a statement");
        match (first.kind, second.kind) {
            (Kind::Name, Kind::Equal) if self.lexer.slice(second.span) == "=" => {
                let error = self.lexer.unexpected(second, "`:=`").with_fix(":=");
                error.with_help("an assignment uses `:=`, and a test starts with `assert`")
            }
            (Kind::Name, _) => error
                .with_help("a statement is `name := …`, `assert …` or a definition")
                .suggesting(closest(word, KEYWORDS)),
            (_, Kind::Assign) if word.starts_with(char::is_alphabetic) => {
                Diagnostic::error(first.span, format!("{} is a reserved word", quoted(word)))
            }
            _ => error,
        }
    }

    /// Checks that the statement ends here, and gives its span.
    fn end(&mut self, first: Token) -> Result<Span, Fault> {
        let next = self.lexer.peek();
        match next.kind {
            Kind::LineEnd | Kind::Semicolon | Kind::End => Ok(self.lexer.since(first.span.start)),
            _ => Err(self.misplaced(next, "the end of the statement")),
        }
    }

    /// The error for a token that follows an expression and cannot go on with it.
    fn misplaced(&self, token: Token, what: &str) -> Fault {
        let error = self.lexer.unexpected(token, what);
        match token.kind {
            Kind::Assign => error.suggesting(Some("==")),
            _ => {
                error.suggesting(closest(self.lexer.slice(token.span), ["in", "and", "or", "not"]))
            }
        }
        .into()
    }

    fn assignment(&mut self, first: Token) -> Result<(), Fault> {
        self.fresh(first, true)?;
        self.lexer.next();
        let value = self.expression(false)?;
        let (span, sort) = (self.end(first)?, self.sort(value));
        if matches!(sort, Sort::Bool | Sort::Regex) {
            let found = expression::sort_name(sort);
            let message = format!("a variable holds a string or an integer, but this is {found}");
            let help = "`let` names a language, and `assert` tests a formula";
            return Err(Diagnostic::error(value.span, message).with_help(help).into());
        }
        let result = self.new_version(first, sort, false);
        if let Some(at) = value.dollar {
            self.dollars.insert(result, at);
        }
        let (builder, top) = (&mut self.builder, &mut self.check.statements);
        let last = builder.calls.pop_if(|call| call.result == value.term);
        builder.state_calls(top, span);
        if let Some(call) = last {
            builder.state_call(top, super::Call { result, ..call }, span);
        } else {
            let formula = builder.script.terms.make(Op::Equal, &[result, value.term]);
            let role = Role::Assignment(result);
            builder.script.statements.push(top, Statement { formula, role, span });
        }
        Ok(())
    }

    /// Reads a name and its definition. If that fails, uses of the name give no further errors.
    fn define(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<Definition, Fault>,
    ) -> Result<(), Fault> {
        let token = self.lexer.expect(Kind::Name, "a name")?;
        let name = self.fresh(token, false)?;
        let result = read(self);
        self.names
            .definitions
            .insert(name, result.as_ref().map_or(Definition::Broken, Clone::clone));
        result.map(drop)
    }

    fn equals_sign(&mut self) -> Result<Token, Fault> {
        self.lexer.take(Kind::Assign).map_or_else(|| self.lexer.expect(Kind::Equal, "`=`"), Ok)
    }

    fn language(&mut self, first: Token) -> Result<Definition, Fault> {
        self.equals_sign()?;
        let operand = self.expression(true)?;
        self.end(first)?;
        Ok(Definition::Language(self.of_sort(operand, Sort::Regex)?, operand.is_anchored))
    }

    fn composition(&mut self, first: Token) -> Result<Definition, Fault> {
        self.lexer.expect(Kind::Open, "`(`")?;
        let (mut parameters, mut by_name) = (Vec::new(), Map::default());
        while self.lexer.take(Kind::Close).is_none() {
            if !parameters.is_empty() {
                self.lexer.expect(Kind::Comma, "`,` or `)`")?;
            }
            let token = self.lexer.expect(Kind::Name, "a parameter")?;
            let parameter = self.builder.parameter(parameters.len(), Sort::String);
            if by_name.insert(self.lexer.slice(token.span), parameter).is_some() {
                return Err(Diagnostic::error(token.span, "two parameters have this name").into());
            }
            parameters.push(parameter);
        }
        self.equals_sign()?;
        self.names.parameters = Some(by_name);
        let body = self.expression(false)?;
        self.names.parameters = None;
        self.end(first)?;
        if self.sort(body) == Sort::Regex {
            self.of_sort(body, Sort::String)?;
        }
        let template = self.builder.template(parameters, body.term);
        Ok(Definition::Function(Callee::Template(Rc::new(template))))
    }

    fn machine(&mut self, model: Model) -> Result<(), Fault> {
        let place = self.lexer.peek().span;
        let name = self.lexer.slice(place);
        self.define(|parser| {
            let mut block = Block::read(&mut parser.lexer, model, place, parser.budget)?;
            parser.diagnostics.append(&mut block.warnings);
            if model != Model::Automaton {
                return Ok(Definition::Function(parser.transducer(name, &block, model)));
            }
            let automaton = block.automaton(parser.budget)?;
            let language = parser.builder.script.terms.machine(name.into(), automaton);
            Ok(Definition::Language(language, false))
        })
    }

    /// Puts a statement for each input before all the others.
    fn state_alphabet(&mut self) {
        let Some((letters, span)) = self.alphabet.take() else { return };
        let (script, top) = (&mut self.builder.script, &mut self.check.statements);
        let others = script.statements.at(core::mem::take(top));
        let letter = script.terms.letters(letters.clone());
        let words = script.terms.make(Op::Repeat { min: 0, max: None }, &[letter]);
        for &input in &self.names.inputs {
            let formula = script.terms.make(Op::In, &[input, words]);
            script.statements.push(top, Statement { formula, role: Role::Alphabet, span });
        }
        others.into_iter().for_each(|statement| script.statements.push(top, statement));
        script.alphabet = Some(letters);
    }
}
