//! What each name means: variables and their versions, languages, functions and the prelude.

use alloc::format;
use alloc::rc::Rc;
use alloc::vec::Vec;

use automata::Automaton;
use base::{Map, SharedSort, Span};
use terms::functions::{Machine, OneWayFunction, StringFunction, TwoWayFunction};
use terms::{Op, Sort, TermId, Variable};

use super::call::{BUILT_IN, Callee};
use super::lexer::{Lexer, Token};
use super::machine::{Block, Model};
use super::{PRELUDE, Parser};
use crate::builder::subscripted;
use crate::diagnostic::quoted;
use crate::suggest::{allowance, closest, distance};
use crate::{Diagnostic, Fault, span};

/// The most comparisons made in looking for misspelt variables.
const MAX_COMPARISONS: usize = 20_000;

/// The most warnings about them.
const MAX_TYPOS: usize = 10;

#[derive(Clone, Debug)]
pub(super) enum Definition {
    /// With whether it has an anchor.
    Language(TermId, bool),
    Function(Callee),
    /// Its definition has an error.
    Broken,
}

/// A variable's name, and its latest version.
struct Named<'a> {
    name: &'a str,
    first: Span,
    is_input: bool,
    term: TermId,
    versions: usize,
    mentions: usize,
}

#[derive(Default)]
pub(super) struct Names<'a> {
    pub definitions: Map<&'a str, Definition>,
    /// The built-in, host's and prelude's functions that have been used.
    outside: Map<&'a str, Callee>,
    /// The inputs that each machine accepts, once that has been asked for.
    domains: Map<Op, TermId>,
    variables: Vec<Named<'a>>,
    positions: Map<&'a str, usize>,
    /// The parameters of the function being read.
    pub parameters: Option<Map<&'a str, TermId>>,
    pub inputs: Vec<TermId>,
}

/// The prelude's names, each with the offset past it.
fn prelude() -> impl Iterator<Item = (&'static str, usize)> {
    PRELUDE.match_indices("\ntransducer ").map(|(at, keyword)| {
        let name = Lexer::new(PRELUDE, at + keyword.len()).next().span;
        (&PRELUDE[name.start..name.end], name.end)
    })
}

impl<'a> Parser<'a> {
    /// Makes the next version of a variable.
    pub(super) fn new_version(&mut self, token: Token, sort: Sort, is_input: bool) -> TermId {
        let (name, names) = (self.lexer.slice(token.span), &mut self.names);
        let position = *names.positions.entry(name).or_insert(names.variables.len());
        let versions = names.variables.get(position).map_or(1, |named| named.versions + 1);
        let term = match versions {
            1 => self.builder.variable(name, sort),
            _ => {
                let (name, label) = (format!("{name}#{versions}"), subscripted(name, versions));
                self.builder.script.terms.variable(Variable { name, label, sort })
            }
        };
        match names.variables.get_mut(position) {
            Some(named) => {
                *named = Named { term, versions, mentions: named.mentions + 1, ..*named }
            }
            None => {
                let first = token.span;
                names.variables.push(Named { name, first, is_input, term, versions, mentions: 1 });
            }
        }
        names.inputs.extend((is_input && sort == Sort::String).then_some(term));
        self.builder.script.variables.push(&mut self.check.variables, term);
        term
    }

    /// Checks that a name can be given a new meaning.
    pub(super) fn fresh(&self, token: Token, may_be_variable: bool) -> Result<&'a str, Fault> {
        let name = self.lexer.slice(token.span);
        let problem = match self.names.definitions.get(name) {
            Some(Definition::Broken) => return Err(Fault::Consequent),
            Some(_) => "has been defined already",
            None if may_be_variable => return Ok(name),
            None if self.names.positions.contains_key(name) => "is a variable already",
            None if self.names.outside.contains_key(name) => "must be defined before its first use",
            None => return Ok(name),
        };
        Err(Diagnostic::error(token.span, format!("{} {problem}", quoted(name))).into())
    }

    /// A name that is not called, where no language is expected.
    pub(super) fn named_value(&mut self, token: Token) -> Result<(TermId, bool), Fault> {
        let (name, names) = (self.lexer.slice(token.span), &mut self.names);
        if let Some(&parameter) = names.parameters.as_ref().and_then(|all| all.get(name)) {
            return Ok((parameter, false));
        } else if names.definitions.contains_key(name) {
            return self.named_language(token);
        } else if let Some(parameters) = &names.parameters {
            let message = format!("{} is not a parameter of this function", quoted(name));
            let meant = closest(name, parameters.keys().copied());
            return Err(Diagnostic::error(token.span, message).suggesting(meant).into());
        }
        let Some(&position) = names.positions.get(name) else {
            return Ok((self.new_version(token, Sort::String, true), false));
        };
        names.variables[position].mentions += 1;
        Ok((names.variables[position].term, false))
    }

    pub(super) fn named_language(&mut self, token: Token) -> Result<(TermId, bool), Fault> {
        let name = self.lexer.slice(token.span);
        let is_parameter = self.names.parameters.as_ref().is_some_and(|all| all.contains_key(name));
        let is_variable = is_parameter || self.names.positions.contains_key(name);
        let callee = match self.names.definitions.get(name) {
            _ if is_variable => None,
            Some(&Definition::Language(term, is_anchored)) => return Ok((term, is_anchored)),
            _ => self.function(name)?,
        };
        if let Some(Callee::Function(op, _)) = callee
            && let Some(domain) = self.domain(name, op)?
        {
            return Ok((domain, false));
        }
        let error = |message| Diagnostic::error(token.span, message);
        let shown = quoted(name);
        Err(match callee {
            Some(_) => error(format!("{shown} is a function, and needs arguments")),
            None if is_variable => error(format!("expected a language, but {shown} is a variable"))
                .with_help("a language is a regex, a string literal, or a name given by `let`"),
            None => error(format!("unknown language {shown}"))
                .with_help("`let` must come before the first use of its name")
                .suggesting(closest(name, self.names.definitions.keys().copied())),
        }
        .into())
    }

    /// The inputs that a function accepts, if it is a machine.
    fn domain(&mut self, name: &str, op: Op) -> Result<Option<TermId>, Fault> {
        let (terms, all) = (&mut self.builder.script.terms, Automaton::universal());
        let (Op::Call(index), None) = (op, self.names.domains.get(&op)) else {
            return Ok(self.names.domains.get(&op).copied());
        };
        let automaton = match terms.function_at(index).traits().machine {
            Some(Machine::OneWay(machine)) => machine.pre_image(&all, self.budget)?,
            Some(Machine::TwoWay(machine)) => {
                machine.pre_image(&all, self.budget)?.one_way(self.budget)?
            }
            None => return Ok(None),
        };
        let domain = terms.machine(name.into(), automaton);
        self.names.domains.insert(op, domain);
        Ok(Some(domain))
    }

    pub(super) fn callee(&mut self, token: Token) -> Result<Callee, Fault> {
        let name = self.lexer.slice(token.span);
        if let Some(callee) = self.function(name)? {
            return Ok(callee);
        }
        let (shown, error) = (quoted(name), |message| Diagnostic::error(token.span, message));
        if self.names.definitions.contains_key(name) {
            let error = error(format!("{shown} is a language, and cannot be called"));
            return Err(error.with_help(format!("membership is written `x in {name}`")).into());
        }
        let synonym = match name {
            "concat" => return Ok(Callee::Concat),
            "length" | "strlen" => Some("len"),
            "substring" => Some("substr"),
            "includes" => Some("contains"),
            "toUpperCase" | "upper" => Some("toUpper"),
            "toLowerCase" | "lower" => Some("toLower"),
            _ => None,
        };
        let given =
            BUILT_IN.map(|(name, _)| name).into_iter().chain(prelude().map(|(name, _)| name));
        let defined = self.names.definitions.keys().copied().chain(self.functions.names());
        let meant = synonym.or(closest(name, defined.chain(given.map(|name| -> &str { name }))));
        let help = "a `function` must come before its first use, and cannot call itself";
        Err(error(format!("unknown function {shown}")).with_help(help).suggesting(meant).into())
    }

    /// The program's own definition wins, then the host's, and then the language's.
    fn function(&mut self, name: &'a str) -> Result<Option<Callee>, Fault> {
        match self.names.definitions.get(name) {
            Some(Definition::Function(callee)) => return Ok(Some(callee.clone())),
            Some(Definition::Language(..)) => return Ok(None),
            Some(Definition::Broken) => return Err(Fault::Consequent),
            None => {}
        }
        let callee = if let Some(callee) = self.names.outside.get(name) {
            return Ok(Some(callee.clone()));
        } else if let Some(function) = self.functions.get(name) {
            Callee::Function(self.builder.function(function), function.arity())
        } else if let Some((_, callee)) = BUILT_IN.into_iter().find(|entry| entry.0 == name) {
            callee
        } else if let Some((_, at)) = prelude().find(|entry| entry.0 == name) {
            let mut lexer = Lexer::new(PRELUDE, at);
            let block = Block::read(&mut lexer, Model::OneWay, span(0, 0), self.budget)?;
            self.transducer(name, &block, Model::OneWay)
        } else {
            return Ok(None);
        };
        self.names.outside.insert(name, callee.clone());
        Ok(Some(callee))
    }

    pub(super) fn transducer(&mut self, name: &str, block: &Block<'_>, model: Model) -> Callee {
        let function: Rc<dyn StringFunction> = match model {
            Model::TwoWay => Rc::new(TwoWayFunction::new(name.into(), block.two_way())),
            _ => Rc::new(OneWayFunction::new(name.into(), block.one_way())),
        };
        Callee::Function(self.builder.script.terms.function(function), 1)
    }
}

/// A name without the number or the primes at its end.
fn stem(name: &str) -> &str {
    name.trim_end_matches(|c: char| c.is_numeric() || "_'’′".contains(c))
}

impl Names<'_> {
    /// Warnings for the names that are used once and are close to another. Names that differ only
    /// in their numbers, like `part1` and `part2`, or are short without them, are taken as meant.
    pub fn typos(&self) -> Vec<Diagnostic> {
        let mut lone: Vec<_> =
            self.variables.iter().enumerate().filter(|(_, v)| v.mentions == 1).collect();
        // Of two lone names, the later input is the likelier typo.
        lone.shared_sort_by_key(|&(position, named)| (!named.is_input, usize::MAX - position));
        let (mut warnings, mut meant_already) = (Vec::new(), Vec::new());
        for (position, named) in
            lone.into_iter().take(MAX_COMPARISONS / self.variables.len().max(1))
        {
            let own = stem(named.name);
            let is_close =
                |other: &str| other != own && distance(own, other, allowance(own)).is_some();
            // An input cannot be a slip for a variable that has no value yet.
            let others = self.variables.iter().enumerate().filter(|&(at, other)| {
                (at < position || other.is_input || !named.is_input) && is_close(stem(other.name))
            });
            let Some(meant) = closest(named.name, others.map(|(_, other)| other.name)) else {
                continue;
            };
            if !meant_already.contains(&named.name) && warnings.len() < MAX_TYPOS {
                let outcome =
                    if named.is_input { "so it is a new input" } else { "and never read" };
                let message = format!("{} is used only once, {outcome}", quoted(named.name));
                warnings.push(Diagnostic::warning(named.first, message).suggesting(Some(meant)));
                meant_already.push(meant);
            }
        }
        warnings
    }
}
