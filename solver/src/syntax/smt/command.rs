//! Reads one command. A command takes effect only once its `)` has been read.

use alloc::format;
use alloc::vec::Vec;

use super::lexer::{Kind, Lexer, Token};
use super::symbols::Meaning;
use super::{Level, Parser, Reader};
use crate::outcome::Reason;
use crate::syntax::diagnostic::quoted;
use crate::syntax::suggest::closest;
use crate::syntax::{Call, Check, Diagnostic, Fault};
use crate::term::{Sort, Span, TermId};

/// What is left for the reader's caller to do.
#[derive(Debug)]
pub(crate) enum Command {
    /// Nothing.
    Done,
    /// Nothing, but the last check's answer no longer stands.
    Changed,
    /// With the places of its assumptions.
    Check(Check, Vec<Span>),
    GetModel,
    /// With the calls that must be made first.
    GetValue(Vec<(TermId, Span)>, Vec<Call>),
    GetAssignment,
    GetAssertions,
    GetUnsatCore,
    GetUnsatAssumptions,
    GetInfo(Span),
    GetOption(Span),
    SetOption(Span, Span),
    Echo(Span),
    Reset,
    Exit,
    /// A standard command that has no meaning here, and that changes nothing.
    Unsupported,
}

const NAMES: &[&str] = &[
    "assert",
    "check-sat",
    "check-sat-assuming",
    "declare-const",
    "declare-fun",
    "define-const",
    "define-fun",
    "define-fun-rec",
    "define-funs-rec",
    "define-sort",
    "echo",
    "exit",
    "get-assertions",
    "get-assignment",
    "get-info",
    "get-model",
    "get-option",
    "get-unsat-assumptions",
    "get-unsat-core",
    "get-value",
    "pop",
    "push",
    "reset",
    "reset-assertions",
    "set-info",
    "set-logic",
    "set-option",
];

/// The name of the command that a text starts with.
pub(crate) fn name_of(command: &str) -> &str {
    let mut lexer = Lexer::new(command, 0);
    let [open, name] = [(); 2].map(|()| lexer.next());
    if open.kind == Kind::Open { &command[name.span.start..name.span.end] } else { "" }
}

/// Whether a rejected command may have been meant to change the assertions. One with a misplaced
/// parenthesis can swallow those that follow it.
pub(super) fn may_assert(command: &str, is_meaningless: bool) -> bool {
    let name = name_of(command);
    let harmless = ["get-", "set-", "declare-", "define-", "check-sat", "echo"];
    let is_harmless =
        is_meaningless || command == ")" || harmless.iter().any(|start| name.starts_with(start));
    // A stray quote can swallow commands too, so this looks inside strings and comments.
    let mut inner = command.split('(').skip(2).map(str::trim_start);
    let changes = |rest: &str| {
        let name = rest.split(|c: char| c == ')' || c.is_whitespace()).next();
        matches!(name, Some("assert" | "push" | "pop" | "reset" | "reset-assertions"))
    };
    !is_harmless || inner.any(changes)
}

impl Parser<'_> {
    pub(super) fn command(&mut self, open: Token) -> Result<Command, Fault> {
        if open.kind != Kind::Open {
            return Err(self.unexpected(open, "`(` to start a command"));
        }
        let token = self.expect(Kind::Symbol, "a command")?;
        let (name, start) = (self.slice(token.span), open.span.start);
        let (first_label, statements) = (self.reader.labels.len(), self.reader.check.statements);
        if name.starts_with("de") || name == "assert" {
            // No check can be answered now, so the quickest way to the next one is best.
            if let Some(Reason::Limit(stop)) = self.reader.check.gap {
                return Err(stop.into());
            }
            self.reader.builder.charge(self.budget)?;
        }
        match name {
            "assert" => self.assert(start)?,
            "declare-fun" | "declare-const" => self.declare(name == "declare-fun")?,
            "define-fun" | "define-const" => self.define(start, name == "define-fun")?,
            "define-fun-rec" | "define-funs-rec" => {
                self.define_recursive(name == "define-funs-rec")?;
            }
            "define-sort" => self.define_sort()?,
            "push" | "pop" => self.change_level(token, name == "push")?,
            "reset-assertions" => {
                self.close()?;
                self.reader.reset_assertions();
            }
            _ => {
                let command = self.request(token)?;
                self.reader.labels.truncate(first_label);
                return Ok(command);
            }
        }
        let Reader { labels, symbols, .. } = &mut *self.reader;
        for label in labels.iter().skip(first_label) {
            let slot = symbols.slot(&label.name);
            symbols.bind(slot, Meaning::Term(label.term));
        }
        // A model stays good for `get-value` after a declaration, as it does in other solvers.
        let is_same = name.starts_with("de") && self.reader.check.statements == statements;
        Ok(if is_same { Command::Done } else { Command::Changed })
    }

    fn assert(&mut self, start: usize) -> Result<(), Fault> {
        let first_label = self.reader.labels.len();
        let (formula, _) = self.term_of(Sort::Bool)?;
        self.close()?;
        let (span, reader) = (self.since(start), &mut *self.reader);
        reader.has_named_calls |=
            reader.labels.len() > first_label && !reader.builder.calls.is_empty();
        reader.builder.assert(&mut reader.check.statements, formula, span);
        let labels = reader.labels[first_label..].iter_mut();
        labels.filter(|label| label.term == formula).for_each(|label| label.assertion = Some(span));
        Ok(())
    }

    fn change_level(&mut self, name: Token, is_push: bool) -> Result<(), Fault> {
        let count = if self.lexer.peek().kind == Kind::Close { 1 } else { self.count()? };
        self.close()?;
        if is_push {
            self.reader.push(count);
        } else if !self.reader.pop(count) {
            let message = format!("cannot pop {count}, with {} pushed", self.reader.depth());
            return Err(Diagnostic::error(name.span, message).meaningless());
        }
        Ok(())
    }

    /// The commands that leave the assertions as they are, and `reset`.
    fn request(&mut self, name: Token) -> Result<Command, Fault> {
        let command = match self.slice(name.span) {
            "check-sat" => Command::Check(self.reader.check.clone(), Vec::new()),
            "check-sat-assuming" => self.assumptions()?,
            "set-logic" => self.name().map(|_| Command::Done)?,
            "set-info" => {
                self.keyword()?;
                if self.lexer.peek().kind != Kind::Close {
                    self.skip_value()?;
                }
                Command::Done
            }
            "set-option" => Command::SetOption(self.keyword()?, self.skip_value()?),
            "get-info" => Command::GetInfo(self.keyword()?),
            "get-option" => Command::GetOption(self.keyword()?),
            "get-model" => Command::GetModel,
            "get-value" => {
                let terms = self.terms(Self::term)?;
                Command::GetValue(terms, core::mem::take(&mut self.reader.builder.calls))
            }
            "get-assignment" => Command::GetAssignment,
            "get-assertions" => Command::GetAssertions,
            "get-unsat-core" => Command::GetUnsatCore,
            "get-unsat-assumptions" => Command::GetUnsatAssumptions,
            "get-proof" => Command::Unsupported,
            "echo" => Command::Echo(self.expect(Kind::Text, "a string")?.span),
            "reset" => Command::Reset,
            "exit" => Command::Exit,
            other => return Err(unknown_command(other, name.span)),
        };
        self.close()?;
        match command {
            Command::Reset => {
                self.reader.keeps_declarations = false;
                self.reader.levels.clear();
                self.reader.restore(Level::default());
            }
            Command::SetOption(name, value) if self.slice(name) == ":global-declarations" => {
                self.reader.keeps_declarations = self.slice(value) == "true";
            }
            _ => {}
        }
        Ok(command)
    }

    fn keyword(&mut self) -> Result<Span, Fault> {
        Ok(self.expect(Kind::Keyword, "a keyword such as `:name`")?.span)
    }

    fn terms(
        &mut self,
        read: impl Fn(&mut Self) -> Result<(TermId, Span), Fault>,
    ) -> Result<Vec<(TermId, Span)>, Fault> {
        self.expect(Kind::Open, "a list of terms")?;
        let mut terms = Vec::new();
        while !self.closes() {
            terms.push(read(self)?);
        }
        Ok(terms)
    }

    fn assumptions(&mut self) -> Result<Command, Fault> {
        let mut check = self.reader.check.clone();
        let assumptions = self.terms(|parser| parser.term_of(Sort::Bool))?;
        for &(formula, span) in &assumptions {
            self.reader.builder.assert(&mut check.statements, formula, span);
        }
        Ok(Command::Check(check, assumptions.into_iter().map(|(_, span)| span).collect()))
    }
}

fn unknown_command(name: &str, span: Span) -> Fault {
    let message = match name {
        "declare-sort" => "uninterpreted sorts are not supported".into(),
        "declare-datatype" | "declare-datatypes" => "datatypes are not supported".into(),
        "minimize" | "maximize" | "assert-soft" => "optimisation is not supported".into(),
        _ => format!("unknown command {}", quoted(name)),
    };
    let meant = closest(name, NAMES.iter().copied());
    let error = Diagnostic::error(span, message).suggesting(meant);
    let may_assert = name == "include" || meant.unwrap_or(name).contains("assert");
    if may_assert { error.into() } else { error.meaningless() }
}
