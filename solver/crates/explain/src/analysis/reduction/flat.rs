//! The programs that the reduction works on: one function to an assignment, and no negation.

use alloc::string::String;
use alloc::vec::Vec;

use automata::{Automaton, Language, LetterSet, Move, State, Transducer};
use base::{Budget, Stop, Word};
use readers::{Fault, path};
use terms::functions::{Matching, Scope};

use super::{MAX_SIZE, too_large};
use crate::analysis::Namer;

/// An index into [`Flat::variables`].
pub(super) type Variable = usize;

#[derive(Clone, Debug)]
pub(super) enum Value {
    Concat(Vec<Variable>),
    Reverse(Variable),
    Replace {
        subject: Variable,
        pattern: usize,
        replacement: Word,
        how: (Scope, Matching),
    },
    /// A machine, by its index.
    Apply(usize, Variable),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Measure {
    Integer(Variable),
    /// How many of the variable's letters are in the set.
    Count(Variable, LetterSet),
}

#[derive(Clone, Debug)]
pub(super) enum Formula {
    And(Vec<Formula>),
    Or(Vec<Formula>),
    Is(Variable, Word),
    /// A language, by its index.
    In(Variable, usize),
    /// The weighted sum is at most the bound.
    AtMost(Vec<(i64, Measure)>, i64),
}

impl Formula {
    /// A conjunction or a disjunction, without nesting of its own kind.
    pub fn join(is_and: bool, parts: impl IntoIterator<Item = Formula>) -> Self {
        let mut all = Vec::new();
        for part in parts {
            match (part, is_and) {
                (Formula::And(inner), true) | (Formula::Or(inner), false) => all.extend(inner),
                (Formula::And(inner), false) if inner.is_empty() => return Formula::And(inner),
                (Formula::Or(inner), true) if inner.is_empty() => return Formula::Or(inner),
                (part, _) => all.push(part),
            }
        }
        match <[Formula; 1]>::try_from(all) {
            Ok([only]) => only,
            Err(all) if is_and => Formula::And(all),
            Err(all) => Formula::Or(all),
        }
    }

    /// Puts another formula in place of each atom. Formulas nest only as deep as lowering allows.
    pub fn map(self, atom: &mut impl FnMut(Self) -> Result<Self, Fault>) -> Result<Self, Fault> {
        let is_and = matches!(self, Formula::And(_));
        let (Formula::And(parts) | Formula::Or(parts)) = self else { return atom(self) };
        let parts = parts.into_iter().map(|part| part.map(atom));
        Ok(Self::join(is_and, parts.collect::<Result<Vec<_>, _>>()?))
    }
}

#[derive(Clone, Debug)]
pub(super) enum Line {
    Assign(Variable, Value),
    Assert(Formula),
}

#[derive(Clone)]
pub(super) struct NamedLanguage {
    /// A name for its automaton.
    pub name: String,
    /// How it is written, where that needs no automaton.
    pub regex: Option<String>,
    pub words: Language,
}

impl NamedLanguage {
    pub fn automaton(&self, budget: &Budget) -> Result<Automaton, Stop> {
        self.words.automaton(budget).cloned()
    }
}

/// A one-way transducer with any number of start states.
#[derive(Clone, Default)]
pub(super) struct Machine {
    pub name: String,
    pub starts: Vec<State>,
    pub accepting: Vec<State>,
    pub moves: Vec<Vec<Move>>,
    pub states: Vec<String>,
}

impl From<Transducer> for Machine {
    fn from(Transducer { start, accepting, moves, names }: Transducer) -> Self {
        let states = state_names(&names, moves.len());
        Self { name: String::new(), starts: [start].into(), accepting, moves, states }
    }
}

/// The given names if they can be read back, or else `q0`, `q1` and so on.
pub(super) fn state_names(given: &[String], count: usize) -> Vec<String> {
    if given.len() == count && given.iter().all(|name| path::is_name(name)) {
        return given.to_vec();
    }
    (0..count).map(|state| alloc::format!("q{state}")).collect()
}

pub(super) struct Flat {
    pub lines: Vec<Line>,
    pub variables: Vec<String>,
    pub integers: Vec<Variable>,
    pub languages: Vec<NamedLanguage>,
    pub machines: Vec<Machine>,
    namer: Namer,
    size: usize,
}

impl Flat {
    pub fn new() -> Self {
        let (lines, variables, integers, languages, machines) = Default::default();
        let namer = Namer::avoiding(path::reserved_names());
        Self { lines, variables, integers, languages, machines, namer, size: 0 }
    }

    /// Accounts for some more statements or atoms.
    pub fn grow(&mut self, count: usize) -> Result<(), Fault> {
        self.size = self.size.saturating_add(count);
        if self.size > MAX_SIZE { Err(too_large().into()) } else { Ok(()) }
    }

    fn name(&mut self, wanted: &str) -> String {
        if path::is_name(wanted) {
            return self.namer.fresh(wanted);
        }
        let plain = wanted.chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '_' });
        self.namer.fresh(&['_'].into_iter().chain(plain).collect::<String>())
    }

    pub fn variable(&mut self, wanted: &str) -> Variable {
        let name = self.name(wanted);
        self.variables.push(name);
        self.variables.len() - 1
    }

    pub fn assign(&mut self, wanted: &str, value: Value) -> Variable {
        let variable = self.variable(wanted);
        self.lines.push(Line::Assign(variable, value));
        variable
    }

    pub fn assert(&mut self, formula: Formula) {
        match formula {
            Formula::And(parts) => self.lines.extend(parts.into_iter().map(Line::Assert)),
            other => self.lines.push(Line::Assert(other)),
        }
    }

    pub fn language(&mut self, wanted: &str, regex: Option<String>, words: Language) -> usize {
        let name = if regex.is_some() { wanted.into() } else { self.name(wanted) };
        self.languages.push(NamedLanguage { name, regex, words });
        self.languages.len() - 1
    }

    pub fn machine(&mut self, wanted: &str, machine: Machine) -> usize {
        let name = self.name(wanted);
        self.machines.push(Machine { name, ..machine });
        self.machines.len() - 1
    }
}
