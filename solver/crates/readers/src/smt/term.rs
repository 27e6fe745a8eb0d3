//! Reads one term, on explicit stacks.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use base::{Map, Span};
use terms::{Op, Sort, TermId};

use super::indexed::PseudoBoolean;
use super::lexer::{Kind, Token};
use super::operator::{self, Operator};
use super::symbols::{Meaning, Slot};
use super::unknown::NameUse;
use super::{Label, Parser, dialect, literal};
use crate::builder::{Derived, MAX_DIGITS};
use crate::{Diagnostic, Fault, MAX_DEPTH};

/// What is applied to arguments.
pub(super) enum Head {
    Operator(Operator),
    PseudoBoolean(Box<PseudoBoolean>),
    Defined(Meaning),
}

/// The start of a quantified formula.
struct Binder {
    keyword: Span,
    variables: Vec<TermId>,
    mark: usize,
    /// How many calls and labels there were before it.
    made: usize,
}

/// What waits for the term being read.
enum Waiting {
    /// An application, whose arguments are those from `base` up.
    Apply { head: Head, name: Span, base: usize },
    /// A binding of a `let`, whose earlier bindings are those from `base` up.
    Binding { slot: Slot, base: usize },
    /// A `let`, for its body.
    Body { mark: usize },
    /// `(! … attributes)`
    Attributes,
    /// `(as … sort)`
    Sort,
    /// A quantifier, for its body.
    Quantifier(Box<Binder>),
}

/// Kept from one term to the next, so that reading seldom allocates.
#[derive(Default)]
pub(super) struct Stacks {
    /// Each with the offset of its `(`.
    frames: Vec<(Waiting, usize)>,
    pub arguments: Vec<TermId>,
    pub spans: Vec<Span>,
    bindings: Vec<(Slot, TermId)>,
    /// The labels of the command being read, which outlive the `let` that they are given in.
    pub labels: Map<String, TermId>,
    /// The calls of the recursive functions being defined: a Boolean variable that stands for the
    /// call, the function, and its arguments.
    pub recursions: Vec<(TermId, u32, [TermId; 2])>,
}

impl Parser<'_> {
    pub(super) fn term_of(&mut self, sort: Sort) -> Result<(TermId, Span), Fault> {
        let (term, span) = self.term()?;
        self.check_sort(term, span, sort)?;
        Ok((term, span))
    }

    pub(super) fn check_sort(&self, term: TermId, span: Span, wanted: Sort) -> Result<(), Fault> {
        let found = self.reader.builder.script.terms.sort(term);
        if found == wanted {
            return Ok(());
        }
        let (wanted_name, found_name) = (wanted.name(), found.name());
        let message =
            format!("expected a term of sort {wanted_name}, found one of sort {found_name}");
        let error = Diagnostic::error(span, message);
        Err(match (wanted, found) {
            (Sort::Regex, Sort::String) => error
                .with_help("`str.to_re` makes a regex of a string")
                .with_fix(format!("(str.to_re {})", self.slice(span))),
            (Sort::Char, _) => error.with_help("sequences are supported only of characters"),
            _ => error,
        }
        .into())
    }

    pub(super) fn term(&mut self) -> Result<(TermId, Span), Fault> {
        let Stacks { frames, arguments, spans, bindings, .. } = &mut self.reader.stacks;
        frames.clear();
        arguments.clear();
        spans.clear();
        bindings.clear();
        loop {
            self.reader.builder.charge(self.budget)?;
            let token = self.lexer.next();
            let (term, start) = match token.kind {
                Kind::Open => match self.enter(token)? {
                    Some(term) => (term, token.span.start),
                    None => continue,
                },
                Kind::Close => match self.reader.stacks.frames.pop() {
                    Some((Waiting::Apply { head, name, base }, start)) => {
                        (self.apply(head, name, base)?, start)
                    }
                    _ => return Err(self.unexpected(token, "a term")),
                },
                _ => (self.atom(token)?, token.span.start),
            };
            if let Some((term, start)) = self.deliver(term, start)? {
                return Ok((term, self.since(start)));
            }
        }
    }

    /// Hands a finished term to what waits for it. If nothing does, gives the whole and its start.
    #[inline]
    fn deliver(
        &mut self,
        mut term: TermId,
        mut start: usize,
    ) -> Result<Option<(TermId, usize)>, Fault> {
        loop {
            let span = self.since(start);
            let stacks = &mut self.reader.stacks;
            let Some(&(ref waiting, outer)) = stacks.frames.last() else {
                return Ok(Some((term, start)));
            };
            match *waiting {
                Waiting::Apply { .. } => {
                    stacks.arguments.push(term);
                    stacks.spans.push(span);
                    return Ok(None);
                }
                Waiting::Binding { slot, base } => {
                    stacks.bindings.push((slot, term));
                    stacks.frames.pop();
                    self.close()?;
                    let next = self.next_binding(base)?;
                    self.reader.stacks.frames.push((next, outer));
                    return Ok(None);
                }
                Waiting::Body { mark } => {
                    self.close()?;
                    self.reader.symbols.undo(mark);
                }
                Waiting::Attributes => self.attributes(term)?,
                Waiting::Sort => {
                    let sort = self.sort()?;
                    self.check_sort(term, span, sort)?;
                    self.close()?;
                }
                Waiting::Quantifier(_) => {}
            }
            if let Some((Waiting::Quantifier(binder), _)) = self.reader.stacks.frames.pop() {
                term = self.quantify(*binder, term, span)?;
            }
            start = outer;
        }
    }

    /// Starts a `let`'s next binding. After the last, they all take effect at once.
    fn next_binding(&mut self, base: usize) -> Result<Waiting, Fault> {
        if !self.closes() {
            self.expect(Kind::Open, "a binding such as `(name term)`")?;
            let (name, _) = self.name()?;
            return Ok(Waiting::Binding { slot: self.reader.symbols.slot(name), base });
        }
        let mark = self.reader.symbols.mark();
        for (slot, term) in self.reader.stacks.bindings.drain(base..) {
            self.reader.symbols.bind(slot, Meaning::Term(term));
        }
        Ok(Waiting::Body { mark })
    }

    fn attributes(&mut self, term: TermId) -> Result<(), Fault> {
        while !self.closes() {
            let keyword = self.expect(Kind::Keyword, "an attribute such as `:named`")?;
            if self.slice(keyword.span) == ":named" {
                let (name, _) = self.new_name()?;
                self.reader.stacks.labels.insert(name.into(), term);
                let label = Label { name: name.into(), term, evaluable: None, assertion: None };
                self.reader.labels.push(label);
            } else if !matches!(self.lexer.peek().kind, Kind::Keyword | Kind::Close) {
                self.skip_value()?;
            }
        }
        Ok(())
    }

    /// Reads what follows a `(`. It gives a term only for an indexed constant.
    #[inline]
    fn enter(&mut self, open: Token) -> Result<Option<TermId>, Fault> {
        if self.reader.stacks.frames.len() >= MAX_DEPTH {
            return Err(Diagnostic::too_deep(open.span).into());
        }
        let (token, base) = (self.lexer.next(), self.reader.stacks.arguments.len());
        let waiting = match (token.kind, self.slice(token.span)) {
            (Kind::Symbol, "let") => {
                self.open()?;
                self.next_binding(self.reader.stacks.bindings.len())?
            }
            (Kind::Symbol, "!") => Waiting::Attributes,
            (Kind::Symbol, "exists" | "forall") => self.binder(token)?,
            (Kind::Symbol, "as") => Waiting::Sort,
            (Kind::Symbol, "_") => return self.indexed_constant().map(Some),
            (Kind::Symbol, _) => Waiting::Apply { head: self.head(token)?, name: token.span, base },
            (Kind::Open, _) => {
                let head = self.indexed_operator()?;
                Waiting::Apply { head, name: self.since(token.span.start), base }
            }
            _ => return Err(self.unexpected(token, "a function")),
        };
        self.reader.stacks.frames.push((waiting, open.span.start));
        Ok(None)
    }

    #[inline]
    fn head(&mut self, token: Token) -> Result<Head, Fault> {
        let (name, reader) = (self.name_of(token), &mut *self.reader);
        if reader.symbols.has_functions
            && let Some(meaning) = reader.symbols.get(name)
            && !matches!(meaning, Meaning::Term(_))
        {
            if matches!(meaning, Meaning::Rejected) {
                return Err(self.unknown(name, token.span, NameUse::BeforeArguments));
            }
            return Ok(Head::Defined(meaning.clone()));
        }
        if let Some(operator) = operator::named(name) {
            reader.escapes.see_name(name);
            return Ok(Head::Operator(operator));
        }
        let Some(function) = reader.functions.get(name) else {
            let operator = dialect::named(name).map(Head::Operator);
            return operator
                .ok_or_else(|| self.unknown(name, token.span, NameUse::BeforeArguments));
        };
        Ok(Head::Defined(Meaning::Function(reader.builder.function(function), function.arity())))
    }

    #[inline]
    fn atom(&mut self, token: Token) -> Result<TermId, Fault> {
        let text = self.slice(token.span);
        match token.kind {
            Kind::Symbol => self.constant(token),
            Kind::Text => {
                let word = literal::read(text, token.span)?;
                self.budget.spend(word.len() / 4)?;
                self.reader.escapes.see_literal(text, token.span);
                Ok(self.reader.builder.script.terms.word(word))
            }
            Kind::Number => {
                self.budget.spend(text.len())?;
                let numeral = self.reader.builder.script.terms.numeral(text);
                numeral.ok_or_else(|| self.bad_number(token))
            }
            _ => Err(self.unexpected(token, "a term")),
        }
    }

    #[inline]
    fn constant(&mut self, token: Token) -> Result<TermId, Fault> {
        let (text, name) = (self.slice(token.span), self.name_of(token));
        let reader = &mut *self.reader;
        if !reader.stacks.labels.is_empty()
            && !reader.symbols.is_taken(name)
            && let Some(&term) = reader.stacks.labels.get(name)
        {
            return Ok(term);
        }
        let term = match reader.symbols.get(name) {
            Some(&Meaning::Term(term)) => Some(term),
            Some(_) => None,
            None => {
                reader.escapes.see_name(name);
                let terms = &mut reader.builder.script.terms;
                operator::constant(terms, name).or_else(|| {
                    let magnitude = terms.numeral(text.strip_prefix('-')?)?;
                    Some(terms.negative(magnitude))
                })
            }
        };
        if let (None, Some(raw)) = (term, literal::raw(text)) {
            self.budget.spend(raw.len() / 4)?;
            let word = literal::letters(raw, token.span)?;
            return Ok(self.reader.builder.script.terms.word(word));
        }
        let term = term.or_else(|| self.ostrich_constant(name, token.span));
        term.ok_or_else(|| self.unknown(name, token.span, NameUse::Alone))
    }

    #[cold]
    fn bad_number(&self, token: Token) -> Fault {
        let message = match self.slice(token.span) {
            text if text.starts_with('#') => "bit-vectors are not supported".into(),
            text if text.contains('.') => "real numbers are not supported".into(),
            text if text.len() > MAX_DIGITS => format!("a numeral has at most {MAX_DIGITS} digits"),
            _ => return self.unexpected(token, "a term"),
        };
        Diagnostic::error(token.span, message).into()
    }

    /// Reads what follows `(exists` or `(forall`, up to the body.
    fn binder(&mut self, keyword: Token) -> Result<Waiting, Fault> {
        self.expect(Kind::Open, "a list of variables")?;
        let mark = self.reader.symbols.mark();
        let mut variables = Vec::new();
        while variables.is_empty() || !self.closes() {
            self.reader.builder.charge(self.budget)?;
            self.expect(Kind::Open, "a variable such as `(n Int)`")?;
            let (name, span) = self.name()?;
            let sort = self.sort()?;
            self.close()?;
            let reader = &mut *self.reader;
            let variable = match sort {
                Sort::Regex => {
                    let message = "quantifiers over regexes are not supported";
                    return Err(Diagnostic::error(span, message).into());
                }
                Sort::Char => reader.builder.variable(name, Sort::Int),
                _ => reader.builder.variable(name, sort),
            };
            let term = if sort == Sort::Char { reader.any_character(variable) } else { variable };
            let slot = reader.symbols.slot(name);
            reader.symbols.bind(slot, Meaning::Term(term));
            variables.push(variable);
        }
        let reader = &mut *self.reader;
        reader.markers.has_any = true;
        reader.markers.places.insert(variables[0], keyword.span);
        let made = reader.builder.calls.len() + reader.labels.len();
        Ok(Waiting::Quantifier(Box::new(Binder { keyword: keyword.span, variables, mark, made })))
    }

    fn quantify(&mut self, binder: Binder, body: TermId, span: Span) -> Result<TermId, Fault> {
        self.check_sort(body, span, Sort::Bool)?;
        self.close()?;
        self.reader.symbols.undo(binder.mark);
        // A call or a label would carry the variables out of their scope.
        if self.reader.builder.calls.len() + self.reader.labels.len() > binder.made {
            let message = "`:named` and the host's functions cannot be used under a quantifier";
            return Err(Diagnostic::error(span, message).into());
        }
        let is_universal = self.slice(binder.keyword) == "forall";
        let terms = &mut self.reader.builder.script.terms;
        let mut args = binder.variables;
        args.push(if is_universal { terms.not(body) } else { body });
        let exists = terms.make(Op::Exists, &args);
        Ok(if is_universal { terms.not(exists) } else { exists })
    }
}
