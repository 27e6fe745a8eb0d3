//! SMT-LIB 2.6: the theories of strings and integers, and the command language.
//!
//! A [`Reader`] takes one command at a time. It carries out those that declare, define and assert,
//! and hands the others to its caller as a [`Command`].

mod application;
mod command;
mod definition;
mod dialect;
mod elaborate;
mod escapes;
mod indexed;
mod lexer;
mod literal;
mod operator;
mod ostrich;
mod quantifier;
mod recovery;
mod rules;
mod symbols;
mod term;
mod transducer;
mod unknown;

use alloc::string::String;
use alloc::vec::Vec;

use base::{Budget, Map, SharedSort, Span};
use terms::{Reason, Sort, TermId};

pub use self::command::{Asked, Command, Subject, name_of};
pub use self::lexer::Framer;
pub(crate) use self::lexer::Lexer;
use self::lexer::{Kind, Token};
use self::recovery::Loss;
use self::symbols::{Meaning, Symbols};
use crate::builder::Builder;
use crate::{Check, Diagnostic, Fault, Functions, MAX_ERRORS, Reading, span};

/// A term that `:named` has given a name.
#[derive(Clone, Debug)]
pub struct Label {
    pub name: String,
    pub term: TermId,
    /// The same for the evaluator, unless it has a quantifier.
    pub evaluable: Option<TermId>,
    /// The `assert` command, if the term is the whole of its formula.
    pub assertion: Option<Span>,
}

/// What `pop` goes back to.
#[derive(Clone, Debug, Default)]
struct Level {
    check: Check,
    symbols: usize,
    sorts: usize,
    labels: usize,
    regexes: usize,
    /// How many levels were pushed at once.
    copies: u64,
}

/// The state of a script between two commands.
#[derive(Default)]
pub struct Reader {
    pub builder: Builder,
    /// What a check would ask now.
    pub check: Check,
    pub labels: Vec<Label>,
    pub functions: Functions,
    /// Whether declarations outlive `pop`.
    pub keeps_declarations: bool,
    symbols: Symbols,
    /// Each regex constant that an assertion has equated to a regex, with that regex as it was read.
    regexes: Vec<(TermId, TermId)>,
    /// Each alias, with how many there were before it.
    sorts: Map<String, (Sort, usize)>,
    levels: Vec<Level>,
    stacks: term::Stacks,
    errors: usize,
    markers: elaborate::Markers,
    escapes: escapes::Watch,
    /// The function that gives `seq.nth` its values out of range, once it is needed.
    nth_outside: Option<u32>,
    /// Whether a name may stand for the result of a call, which only a statement defines.
    has_named_calls: bool,
}

/// A reader at work on one command.
struct Parser<'a> {
    reader: &'a mut Reader,
    text: &'a str,
    lexer: Lexer<'a>,
    budget: &'a Budget,
}

/// Reads a whole script, and keeps what each of its checks asks.
pub fn read(text: &str, functions: &Functions, budget: &Budget) -> Reading {
    let mut reader = Reader::new(functions.clone());
    let (mut checks, mut diagnostics, mut position) = (Vec::new(), Vec::new(), 0);
    while reader.errors < MAX_ERRORS
        && let Some(result) = reader.command(text, &mut position, budget)
    {
        match result {
            Ok((Command::Check(check, _), _)) => checks.push(check),
            Ok((Command::Exit, span)) => {
                position = span.start;
                break;
            }
            Ok(_) => {}
            Err(diagnostic) => diagnostics.push(diagnostic),
        }
    }
    if checks.is_empty() && diagnostics.is_empty() {
        let warning =
            Diagnostic::warning(span(position, position), "this script has no `(check-sat)`");
        diagnostics
            .push(warning.with_help("without one, nothing is solved").with_fix("\n(check-sat)\n"));
    }
    diagnostics.extend(reader.take_warnings());
    diagnostics.shared_sort_by_key(|diagnostic| diagnostic.span.start);
    Reading { script: reader.builder.script, checks, diagnostics }
}

impl Reader {
    pub fn new(functions: Functions) -> Self {
        Self { functions, ..Self::default() }
    }

    /// Reads the command at `position`, and moves that past it. `None` is the end of the text.
    pub fn command(
        &mut self,
        text: &str,
        position: &mut usize,
        budget: &Budget,
    ) -> Option<Result<(Command, Span), Diagnostic>> {
        let mut lexer = Lexer::new(text, *position);
        let first = lexer.next();
        if first.kind == Kind::End {
            return None;
        }
        if first.kind != Kind::Open
            && let Err(stop) = budget.spend(1)
        {
            // There is no time left to give each stray token an error of its own.
            while !matches!(lexer.peek().kind, Kind::Open | Kind::End | Kind::Unclosed) {
                lexer.next();
            }
            *position = lexer.position();
            self.check.gap = Some(stop.into());
            return Some(Ok((Command::Changed, span(first.span.start, *position))));
        }
        let marks = (self.symbols.mark(), self.labels.len());
        let mut parser = Parser { reader: self, text, lexer, budget };
        let result = parser.command(first);
        *position = parser.lexer.position();
        let fault = match result {
            Ok(command) => return Some(Ok((command, span(first.span.start, *position)))),
            Err(fault) => fault,
        };
        self.symbols.undo(marks.0);
        self.labels.truncate(marks.1);
        self.builder.calls.clear();
        let end = Framer::at(first.span.start).end_of_command(text, true);
        *position = end.unwrap_or(text.len());
        let whole = span(first.span.start, *position);
        let diagnostic = match fault {
            Fault::Bad(diagnostic) => *diagnostic,
            Fault::Stopped(stop) => match command::name_of(&text[whole.start..]) {
                "get-value" | "eval" => Diagnostic::error(whole, alloc::format!("{stop}")),
                "check-sat" | "check-sat-assuming" => {
                    let check = Check { gap: Some(stop.into()), ..self.check.clone() };
                    return Some(Ok((Command::Check(check, Vec::new()), whole)));
                }
                _ => {
                    self.check.gap = Some(stop.into());
                    return Some(Ok((Command::Changed, whole)));
                }
            },
            Fault::Consequent => return Some(Ok((Command::Done, whole))),
        };
        self.errors += 1;
        self.recover(&text[whole.start..whole.end]);
        if end.is_none() && diagnostic.span.start == text.len() {
            let error = Diagnostic::error(first.span, "this `(` is never closed");
            return Some(Err(error.with_help("the text ends in the middle of the command")));
        }
        Some(Err(diagnostic))
    }

    /// Makes sure that nothing wrong is said for want of a command that was rejected.
    fn recover(&mut self, command: &str) {
        match recovery::loss(command) {
            Loss::Nothing => {}
            Loss::Constraints => self.check.is_partial = true,
            Loss::Anything => {
                let reason = || Reason::Incomplete("an earlier command was rejected".into());
                self.check.gap.get_or_insert_with(reason);
            }
        }
        for name in recovery::declared_names(command) {
            if !self.symbols.is_taken(name) && !operator::CONSTANTS.contains(&name) {
                let slot = self.symbols.slot(name);
                self.symbols.bind(slot, Meaning::Rejected);
            }
        }
    }

    /// The warnings that have not been taken yet.
    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        self.escapes.take_warnings()
    }

    /// How many levels have been pushed.
    pub fn depth(&self) -> u64 {
        self.levels.iter().fold(0, |sum, level| sum.saturating_add(level.copies))
    }

    fn push(&mut self, copies: u64) {
        if copies > 0 {
            let (symbols, sorts) = (self.symbols.mark(), self.sorts.len());
            let (check, labels) = (self.check.clone(), self.labels.len());
            self.levels.push(Level {
                check,
                symbols,
                sorts,
                labels,
                regexes: self.regexes.len(),
                copies,
            });
        }
    }

    /// Pops that many levels, or gives false and pops none if there are fewer.
    fn pop(&mut self, count: u64) -> bool {
        let mut left = count;
        for index in (0..self.levels.len()).rev() {
            let level = &mut self.levels[index];
            if left > level.copies {
                left -= level.copies;
            } else if count > 0 {
                level.copies -= left;
                let level = level.clone();
                self.levels.truncate(index + usize::from(level.copies > 0));
                self.restore(level);
                return true;
            }
        }
        count == 0
    }

    /// The standard has declarations end here, and Z3 keeps them. To suit the clients of both, they
    /// stay usable and may be made again.
    fn reset_assertions(&mut self) {
        self.levels.clear();
        if self.keeps_declarations || self.has_named_calls {
            return self.restore(Level::default());
        }
        let variables = self.check.variables;
        self.symbols.retire();
        let check = Check { variables, retired: variables, ..Check::default() };
        self.restore(Level { check, symbols: self.symbols.mark(), ..Level::default() });
    }

    fn restore(&mut self, level: Level) {
        self.regexes.truncate(level.regexes);
        let Check { variables, retired, .. } = core::mem::replace(&mut self.check, level.check);
        if self.keeps_declarations {
            (self.check.variables, self.check.retired) = (variables, retired);
            if self.has_named_calls {
                let why = "a global name may stand for a call that has been popped";
                self.check.gap = Some(Reason::Incomplete(why.into()));
            }
        } else {
            self.symbols.undo(level.symbols);
            if self.sorts.len() > level.sorts {
                self.sorts.retain(|_, &mut (_, index)| index < level.sorts);
            }
            self.labels.truncate(level.labels);
        }
    }
}

impl<'a> Parser<'a> {
    fn slice(&self, span: Span) -> &'a str {
        &self.text[span.start..span.end]
    }

    /// From `start` to the end of the last token.
    fn since(&self, start: usize) -> Span {
        span(start, self.lexer.position())
    }

    #[cold]
    fn unexpected(&self, token: Token, what: &str) -> Fault {
        if token.kind != Kind::Unclosed {
            return Diagnostic::expected(self.text, token.span, what).into();
        }
        let opener = self.slice(token.span).chars().next().unwrap_or('"');
        let thing = if opener == '|' { "quoted symbol" } else { "string" };
        let place = span(token.span.start, token.span.start + opener.len_utf8());
        let error = Diagnostic::error(place, alloc::format!("this {thing} is never closed"));
        match opener {
            '|' => error.into(),
            _ => error.with_help(r#"a quote within a string is written `""`, not `\"`"#).into(),
        }
    }

    fn expect(&mut self, kind: Kind, what: &str) -> Result<Token, Fault> {
        let token = self.lexer.next();
        if token.kind == kind { Ok(token) } else { Err(self.unexpected(token, what)) }
    }

    fn open(&mut self) -> Result<Token, Fault> {
        self.expect(Kind::Open, "`(`")
    }

    fn close(&mut self) -> Result<Token, Fault> {
        self.expect(Kind::Close, "`)`")
    }

    /// Takes the next token if it is `)`.
    fn closes(&mut self) -> bool {
        self.lexer.skip_blanks();
        let is_next = self.text.as_bytes().get(self.lexer.position()) == Some(&b')');
        is_next && self.lexer.next().kind == Kind::Close
    }

    /// The name that a symbol spells.
    fn name_of(&self, token: Token) -> &'a str {
        let text = self.slice(token.span);
        if text.starts_with('|') { &text[1..text.len() - 1] } else { text }
    }

    fn name(&mut self) -> Result<(&'a str, Span), Fault> {
        let token = self.expect(Kind::Symbol, "a name")?;
        // A name is copied into the symbols, its variable and each model.
        self.budget.reserve(token.span.end - token.span.start, 10)?;
        Ok((self.name_of(token), token.span))
    }

    /// Passes over a token, or a whole list, and gives its span.
    fn skip_value(&mut self) -> Result<Span, Fault> {
        let (start, mut depth) = (self.lexer.peek().span.start, 0usize);
        loop {
            let token = self.lexer.next();
            match token.kind {
                Kind::Open => depth += 1,
                Kind::Close if depth > 0 => depth -= 1,
                Kind::Close | Kind::End | Kind::Unclosed => {
                    return Err(self.unexpected(token, "a value"));
                }
                _ => {}
            }
            if depth == 0 {
                return Ok(self.since(start));
            }
        }
    }
}

/// The names that a generated script should not give to anything.
pub fn reserved_names() -> impl Iterator<Item = &'static str> {
    operator::NAMES.iter().chain(operator::CONSTANTS).copied().chain(["implies"])
}
