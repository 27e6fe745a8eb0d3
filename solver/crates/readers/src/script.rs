//! What a reader is given, and what it leaves.

use alloc::rc::Rc;
use alloc::vec::Vec;
use core::fmt;

use automata::LetterSet;
use base::Set;
use terms::functions::StringFunction;
use terms::{Op, Problem, Reason, Statement, TermId, Terms};

use crate::Diagnostic;

/// String functions of your own, which programs in either language call by name.
///
/// A program's own definition of a name wins over these, and these win over the prelude.
#[derive(Clone, Default)]
pub struct Functions(Vec<Rc<dyn StringFunction>>);

impl Functions {
    /// Adds a function. It replaces any earlier one of the same name.
    #[must_use]
    pub fn with(mut self, function: impl StringFunction + 'static) -> Self {
        self.0.retain(|earlier| earlier.name() != function.name());
        self.0.push(Rc::new(function));
        self
    }

    pub(crate) fn get(&self, name: &str) -> Option<&Rc<dyn StringFunction>> {
        self.0.iter().find(|function| function.name() == name)
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|function| function.name())
    }
}

impl fmt::Debug for Functions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.names()).finish()
    }
}

/// Every state that a stack has been in, so that a check can be kept in constant space.
#[derive(Clone)]
pub struct History<T>(Vec<(T, Top)>);

/// One state of a [`History`]. The default is the empty stack.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Top(u32);

impl<T> Default for History<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Copy> History<T> {
    pub fn push(&mut self, top: &mut Top, item: T) {
        self.0.push((item, *top));
        *top = Top(self.0.len() as u32);
    }

    /// The stack in that state, oldest first.
    pub fn at(&self, Top(mut top): Top) -> Vec<T> {
        let mut items = Vec::new();
        while let Some(index) = top.checked_sub(1) {
            let (item, below) = self.0[index as usize];
            items.push(item);
            top = below.0;
        }
        items.reverse();
        items
    }
}

/// The terms, statements and variables of all of a text's checks.
#[derive(Clone, Default)]
pub struct Script {
    pub terms: Terms,
    pub statements: History<Statement>,
    /// What a model reports. An uninterpreted function stands here applied to nothing.
    pub variables: History<TermId>,
    pub alphabet: Option<LetterSet>,
    pub is_javascript: bool,
}

/// What is in force at one check.
#[derive(Clone, Debug, Default)]
pub struct Check {
    pub statements: Top,
    pub variables: Top,
    /// The variables from before `reset-assertions`, which a model has only if they are used.
    pub retired: Top,
    /// Why some of the statements are missing, if they are. No answer may then be given.
    pub gap: Option<Reason>,
    /// Whether a rejected command may have added to the statements. Only `unsat` may then be said.
    pub is_partial: bool,
}

/// All that comes of reading a whole text.
pub struct Reading {
    pub script: Script,
    pub checks: Vec<Check>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Script {
    pub fn problem(&self, check: &Check) -> Problem {
        let (mut variables, statements) =
            (self.variables.at(check.variables), self.statements.at(check.statements));
        let retired = self.variables.at(check.retired);
        if !retired.is_empty() {
            let formulas: Vec<TermId> =
                statements.iter().map(|statement| statement.formula).collect();
            let used = self.terms.below(&formulas, |_| false);
            let used: Set<Op> = used.into_iter().map(|term| self.terms.op(term)).collect();
            variables.splice(
                ..retired.len(),
                retired.into_iter().filter(|&old| used.contains(&self.terms.op(old))),
            );
        }
        let mut functions = Vec::new();
        variables.retain(|&term| {
            let Op::Apply(function) = self.terms.op(term) else { return true };
            functions.push(function);
            false
        });
        let (alphabet, is_javascript) = (self.alphabet.clone(), self.is_javascript);
        Problem {
            variables,
            functions,
            statements,
            is_partial: check.is_partial,
            alphabet,
            is_javascript,
        }
    }
}
