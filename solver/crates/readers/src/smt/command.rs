//! Reads one command. A command takes effect only once its `)` has been read.

use alloc::format;
use alloc::vec::Vec;

use base::Span;
use terms::{Reason, Sort, TermId};

use super::elaborate::Polarity;
use super::lexer::{Kind, Lexer, Token};
use super::symbols::Meaning;
use super::{Level, Parser, Reader};
use crate::diagnostic::quoted;
use crate::suggest::closest;
use crate::{Call, Check, Diagnostic, Fault};

/// Something whose value is asked for.
#[derive(Debug)]
pub struct Asked {
    pub subject: Subject,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum Subject {
    /// With the sort that it was read with: a character has since become its code.
    Term(TermId, Sort),
    /// An uninterpreted function as a whole. That is no term, but Z3 answers, and SBV asks.
    Function(u32),
}

/// What is left for the reader's caller to do.
#[derive(Debug)]
pub enum Command {
    /// Nothing.
    Done,
    /// Nothing, but the last check's answer no longer stands.
    Changed,
    /// With the places of its assumptions.
    Check(Check, Vec<Span>),
    GetModel,
    /// With the calls that must be made first.
    GetValue(Vec<Asked>, Vec<Call>),
    /// Z3's `eval`, which prints a value alone.
    Eval(Asked, Vec<Call>),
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

/// The name of the command that a text starts with.
pub fn name_of(command: &str) -> &str {
    let mut lexer = Lexer::new(command, 0);
    let [open, name] = [(); 2].map(|()| lexer.next());
    if open.kind == Kind::Open { &command[name.span.start..name.span.end] } else { "" }
}

impl Parser<'_> {
    pub(super) fn command(&mut self, open: Token) -> Result<Command, Fault> {
        if open.kind != Kind::Open {
            return Err(self.unexpected(open, "`(` to start a command"));
        }
        let token = self.expect(Kind::Symbol, "a command")?;
        let (name, start) = (self.slice(token.span), open.span.start);
        let (first_label, statements) = (self.reader.labels.len(), self.reader.check.statements);
        self.reader.stacks.labels.clear();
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
        for index in first_label..self.reader.labels.len() {
            let term = self.reader.labels[index].term;
            self.reader.labels[index].evaluable = self.elaborate(term, Polarity::Both).ok();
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
        let (read, _) = self.term_of(Sort::Bool)?;
        self.close()?;
        let formula = self.elaborate(read, Polarity::Positive)?;
        self.elaborate_calls()?;
        self.note_regexes(read)?;
        let (span, reader) = (self.since(start), &mut *self.reader);
        reader.has_named_calls |=
            reader.labels.len() > first_label && !reader.builder.calls.is_empty();
        reader.builder.assert(&mut reader.check.statements, formula, span);
        let labels = reader.labels[first_label..].iter_mut();
        labels.filter(|label| label.term == read).for_each(|label| label.assertion = Some(span));
        Ok(())
    }

    fn change_level(&mut self, name: Token, is_push: bool) -> Result<(), Fault> {
        let count = if self.lexer.peek().kind == Kind::Close { 1 } else { self.count()? };
        self.close()?;
        if is_push {
            self.reader.push(count);
        } else if !self.reader.pop(count) {
            let message = format!("cannot pop {count}, with {} pushed", self.reader.depth());
            return Err(Diagnostic::error(name.span, message).into());
        }
        Ok(())
    }

    /// The commands that leave the assertions as they are, and `reset`.
    fn request(&mut self, name: Token) -> Result<Command, Fault> {
        let command = match self.slice(name.span) {
            // Z3 takes assumptions here too.
            "check-sat" => self.assumptions()?,
            "check-sat-assuming" => {
                self.expect(Kind::Open, "a list of terms")?;
                let command = self.assumptions()?;
                self.close()?;
                command
            }
            "check-sat-using" => {
                self.skip_rest()?;
                Command::Check(self.reader.check.clone(), Vec::new())
            }
            // They tell Z3 how to rebuild a model after its own simplifications.
            "model-add" | "model-del" => self.skip_rest().map(|()| Command::Done)?,
            "set-logic" => self.name().map(|_| Command::Done)?,
            "set-info" => {
                let keyword = self.keyword()?;
                if self.lexer.peek().kind != Kind::Close {
                    let value = self.skip_value()?;
                    if self.slice(keyword) == ":smt-lib-version" {
                        self.reader.escapes.see_version(&self.text[value.start..value.end]);
                    }
                }
                Command::Done
            }
            "set-option" => Command::SetOption(self.keyword()?, self.skip_value()?),
            "get-info" => Command::GetInfo(self.keyword()?),
            "get-option" => Command::GetOption(self.keyword()?),
            "get-model" => Command::GetModel,
            "get-value" => {
                self.expect(Kind::Open, "a list of terms")?;
                let mut asked = Vec::new();
                while !self.closes() {
                    asked.push(self.asked()?);
                }
                Command::GetValue(asked, self.take_calls()?)
            }
            "eval" => {
                let asked = self.asked()?;
                // Its options only say whether to complete the model, and ours is complete.
                self.skip_rest()?;
                Command::Eval(asked, self.take_calls()?)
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

    /// Passes over all that comes before the next `)`.
    fn skip_rest(&mut self) -> Result<(), Fault> {
        while self.lexer.peek().kind != Kind::Close {
            self.skip_value()?;
        }
        Ok(())
    }

    fn asked(&mut self) -> Result<Asked, Fault> {
        let token = self.lexer.peek();
        if token.kind == Kind::Symbol
            && let Some(&Meaning::Uninterpreted(function)) =
                self.reader.symbols.get(self.name_of(token))
        {
            return Ok(Asked { subject: Subject::Function(function), span: self.name()?.1 });
        }
        let (term, span) = self.term()?;
        let sort = self.reader.builder.script.terms.sort(term);
        Ok(Asked { subject: Subject::Term(self.elaborate(term, Polarity::Both)?, sort), span })
    }

    fn take_calls(&mut self) -> Result<Vec<Call>, Fault> {
        self.elaborate_calls()?;
        Ok(core::mem::take(&mut self.reader.builder.calls))
    }

    /// A check that assumes the formulas before the next `)`.
    fn assumptions(&mut self) -> Result<Command, Fault> {
        let mut assumptions = Vec::new();
        while self.lexer.peek().kind != Kind::Close {
            let (formula, span) = self.term_of(Sort::Bool)?;
            assumptions.push((self.elaborate(formula, Polarity::Positive)?, span));
        }
        self.elaborate_calls()?;
        let mut check = self.reader.check.clone();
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
    Diagnostic::error(span, message)
        .suggesting(closest(name, terms::smtlib::COMMANDS.iter().copied()))
        .into()
}
