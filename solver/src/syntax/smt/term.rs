//! Reads one term, on explicit stacks.

use alloc::format;
use alloc::vec::Vec;

use super::lexer::{Kind, Token};
use super::operator::{self, Operator};
use super::symbols::{Meaning, Slot};
use super::{Label, Parser, literal, sort_name};
use crate::syntax::builder::{Derived, MAX_DIGITS};
use crate::syntax::diagnostic::{argument_count, quoted};
use crate::syntax::suggest::closest;
use crate::syntax::{Diagnostic, Fault, MAX_DEPTH, MAX_ERRORS};
use crate::term::{Sort, Span, TermId};

enum Head {
    Operator(Operator),
    Defined(Meaning),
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
}

/// Kept from one term to the next, so that reading seldom allocates.
#[derive(Default)]
pub(super) struct Stacks {
    /// Each with the offset of its `(`.
    frames: Vec<(Waiting, usize)>,
    arguments: Vec<TermId>,
    spans: Vec<Span>,
    bindings: Vec<(Slot, TermId)>,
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

    fn check_sort(&self, term: TermId, span: Span, wanted: Sort) -> Result<(), Fault> {
        let found = self.reader.builder.script.terms.sort(term);
        if found == wanted {
            return Ok(());
        }
        let (wanted_name, found_name) = (sort_name(wanted), sort_name(found));
        let message =
            format!("expected a term of sort {wanted_name}, found one of sort {found_name}");
        let error = Diagnostic::error(span, message);
        Err(match (wanted, found) {
            (Sort::Regex, Sort::String) => error
                .with_help("`str.to_re` makes a regex of a string")
                .with_fix(format!("(str.to_re {})", self.slice(span))),
            _ => error,
        }
        .meaningless())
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
            if let Some(start) = self.deliver(term, start)? {
                return Ok((term, self.since(start)));
            }
        }
    }

    /// Hands a finished term to what waits for it. If nothing does, gives the start of the whole.
    #[inline]
    fn deliver(&mut self, term: TermId, mut start: usize) -> Result<Option<usize>, Fault> {
        loop {
            let span = self.since(start);
            let stacks = &mut self.reader.stacks;
            let Some(&(ref waiting, outer)) = stacks.frames.last() else { return Ok(Some(start)) };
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
            }
            self.reader.stacks.frames.pop();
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
                self.reader.labels.push(Label { name: name.into(), term, assertion: None });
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
            (Kind::Symbol, "as") => Waiting::Sort,
            (Kind::Symbol, "_") => return self.indexed_constant().map(Some),
            (Kind::Symbol, _) => Waiting::Apply { head: self.head(token)?, name: token.span, base },
            (Kind::Open, _) => {
                let head = Head::Operator(self.indexed_operator()?);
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
            return Ok(Head::Defined(meaning.clone()));
        }
        if let Some(operator) = operator::named(name) {
            return Ok(Head::Operator(operator));
        }
        let Some(function) = reader.functions.get(name) else {
            return Err(self.unknown(name, token.span, true));
        };
        Ok(Head::Defined(Meaning::Function(reader.builder.function(function), function.arity())))
    }

    fn indexed_constant(&mut self) -> Result<TermId, Fault> {
        let (name, span) = self.name()?;
        if name != "char" {
            return Err(self.unknown(name, span, false));
        }
        let token = self.lexer.next();
        let code = self.slice(token.span).strip_prefix("#x").and_then(literal::hexadecimal);
        let code = code.ok_or_else(|| self.unexpected(token, "a code from `#x0` to `#x2FFFF`"))?;
        self.close()?;
        Ok(self.reader.builder.script.terms.word([code][..].into()))
    }

    fn indexed_operator(&mut self) -> Result<Operator, Fault> {
        let token = self.lexer.next();
        if self.slice(token.span) != "_" {
            return Err(self.unexpected(token, "`_`, as in `(_ re.loop 1 3)`"));
        }
        let (name, span) = self.name()?;
        let operator = match name {
            "re.loop" => {
                let min = self.count()?;
                let has_max = self.lexer.peek().kind != Kind::Close;
                operator::repeat(min, has_max.then(|| self.count()).transpose()?)
            }
            "re.^" => self.count().map(|count| operator::repeat(count, Some(count)))?,
            "divisible" => {
                let token = self.lexer.next();
                let terms = &mut self.reader.builder.script.terms;
                let divisor = terms.numeral(&self.text[token.span.start..token.span.end]);
                let divisor = divisor.filter(|&divisor| divisor != terms.int(0));
                let divisor = divisor.ok_or_else(|| self.unexpected(token, "a positive numeral"));
                Operator::Divisible(divisor?)
            }
            _ => {
                let message = format!("the indexed operator {} is not supported", quoted(name));
                let meant = closest(name, ["re.loop", "re.^", "divisible"]);
                return Err(Diagnostic::error(span, message).suggesting(meant).into());
            }
        };
        self.close()?;
        Ok(operator)
    }

    pub(super) fn count(&mut self) -> Result<u64, Fault> {
        let token = self.expect(Kind::Number, "a numeral")?;
        self.slice(token.span).parse().map_err(|_| self.unexpected(token, "a numeral below 2⁶⁴"))
    }

    #[inline]
    fn atom(&mut self, token: Token) -> Result<TermId, Fault> {
        let text = self.slice(token.span);
        match token.kind {
            Kind::Symbol => {
                let name = self.name_of(token);
                if let Some(&Meaning::Term(term)) = self.reader.symbols.get(name) {
                    return Ok(term);
                }
                let terms = &mut self.reader.builder.script.terms;
                let term = operator::constant(terms, name).or_else(|| {
                    let magnitude = terms.numeral(text.strip_prefix('-')?)?;
                    Some(terms.negative(magnitude))
                });
                term.ok_or_else(|| self.unknown(name, token.span, false))
            }
            Kind::Text => {
                let word = literal::read(text, token.span)?;
                self.budget.spend(word.len() / 4)?;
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

    #[inline]
    fn apply(&mut self, head: Head, name: Span, base: usize) -> Result<TermId, Fault> {
        self.check_arguments(&head, name, base)?;
        let (builder, stacks) = (&mut self.reader.builder, &mut self.reader.stacks);
        let args = &stacks.arguments[base..];
        let term = match head {
            Head::Operator(operator) => {
                if matches!(operator, Operator::Distinct) {
                    self.budget.fits(args.len().saturating_mul(args.len()), 1024)?;
                }
                let bad_bound = || Diagnostic::error(name, "the bounds of a loop must be numerals");
                operator.apply(&mut builder.script.terms, args).ok_or_else(bad_bound)?
            }
            Head::Defined(Meaning::Template(template)) => {
                builder.instantiate(&template, args, self.budget)?
            }
            Head::Defined(Meaning::Function(op, arity)) if args.len() == arity => {
                builder.call(op, args.to_vec())
            }
            Head::Defined(Meaning::Function(op, _) | Meaning::Relation(op)) => {
                builder.script.terms.make(op, args)
            }
            Head::Defined(Meaning::State(state)) => {
                let call = builder.variable("", Sort::Bool);
                stacks.recursions.push((call, state, [args[0], args[1]]));
                call
            }
            Head::Defined(Meaning::Term(term)) => term,
        };
        stacks.arguments.truncate(base);
        stacks.spans.truncate(base);
        Ok(term)
    }

    #[inline]
    fn check_arguments(&self, head: &Head, name: Span, base: usize) -> Result<(), Fault> {
        let (terms, stacks) = (&self.reader.builder.script.terms, &self.reader.stacks);
        let args = &stacks.arguments[base..];
        let (least, most) = match head {
            Head::Operator(operator) => operator.arity(),
            Head::Defined(Meaning::Template(t)) => (t.parameters.len(), t.parameters.len()),
            Head::Defined(Meaning::Function(_, arity)) => (*arity, arity + 1),
            Head::Defined(_) => (2, 2),
        };
        if !(least..=most).contains(&args.len()) {
            let (shown, wanted) = (quoted(self.slice(name)), argument_count(least, most));
            let message = format!("{shown} takes {wanted}, but has {}", args.len());
            return Err(Diagnostic::error(name, message).meaningless());
        }
        for (index, &arg) in args.iter().enumerate() {
            let wanted = match head {
                Head::Operator(operator) => operator.sort(terms, args, index),
                Head::Defined(Meaning::Template(template)) => {
                    terms.sort(template.parameters[index])
                }
                Head::Defined(_) => Sort::String,
            };
            if terms.sort(arg) != wanted {
                return self.check_sort(arg, stacks.spans[base + index], wanted);
            }
        }
        Ok(())
    }

    /// The error for a name that means nothing in its place.
    #[cold]
    fn unknown(&self, name: &str, span: Span, is_applied: bool) -> Fault {
        let (reader, shown) = (&*self.reader, quoted(name));
        let is_known = reader.symbols.get(name).is_some()
            || operator::named(name).is_some()
            || operator::CONSTANTS.contains(&name);
        let message = match foreign_theory(name) {
            _ if is_known && is_applied => format!("{shown} is a constant, and takes no arguments"),
            _ if is_known => format!("{shown} is a function, and needs arguments"),
            Some(theory) => format!("{theory} are not supported, so {shown} cannot be used"),
            None if is_applied => format!("unknown function {shown}"),
            None => format!("{shown} has not been declared"),
        };
        let error = Diagnostic::error(span, message);
        if is_known || foreign_theory(name).is_some() {
            return error.into();
        }
        let built_in = if is_applied { operator::NAMES } else { operator::CONSTANTS };
        // Past that many errors, it is not worth the time to look through the script's own names.
        let own =
            (reader.errors <= MAX_ERRORS).then(|| reader.symbols.names()).into_iter().flatten();
        let meant =
            closest(name, own.chain(reader.functions.names()).chain(built_in.iter().copied()));
        // Another solver may know an operator that we do not.
        let may_be_operator = is_applied && meant.is_some() || name.contains(['.', '2']);
        let error = error.suggesting(meant);
        if may_be_operator { error.into() } else { error.meaningless() }
    }
}

/// The part of SMT-LIB that an unsupported symbol belongs to.
fn foreign_theory(name: &str) -> Option<&'static str> {
    let is_bit_vector = |rest: &str| {
        let operators = ["add", "sub", "mul", "and", "or", "not", "neg", "xor", "shl", "2nat"];
        operators.contains(&rest) || rest.starts_with(['u', 's', 'l', 'a']) && rest.len() > 2
    };
    Some(match name {
        "forall" | "exists" => "quantifiers",
        "match" => "datatypes",
        "lambda" => "higher-order functions",
        "select" | "store" => "arrays",
        "/" | "to_real" | "to_int" | "is_int" => "real numbers",
        _ if name.strip_prefix("bv").is_some_and(is_bit_vector) => "bit-vectors",
        _ if name.starts_with("fp.") => "floating-point numbers",
        _ if name.starts_with("seq.") => "sequences",
        _ if name.starts_with("set.") => "sets",
        _ => return None,
    })
}
