//! What a reader hands to the solver.

use alloc::vec::Vec;

use automata::LetterSet;
use base::Span;

use super::TermId;

/// One question: can all of these statements hold at once?
#[derive(Clone, Debug, Default)]
pub struct Problem {
    /// The variables that a model reports, in the order of the source.
    pub variables: Vec<TermId>,
    /// The uninterpreted functions that it reports after them.
    pub functions: Vec<u32>,
    pub statements: Vec<Statement>,
    /// Whether an assertion was rejected, and so is not among the statements. They may then be
    /// refuted, but values that satisfy them are no model.
    pub is_partial: bool,
    /// The letters that the inputs use, where the program says so. It only shortens the labels in
    /// pictures: the statements with [`Role::Alphabet`] do the constraining.
    pub alphabet: Option<LetterSet>,
    /// Whether the statements say how a check in JavaScript fails. It only changes the steps' words.
    pub is_javascript: bool,
}

/// A formula that must hold.
#[derive(Clone, Copy, Debug)]
pub struct Statement {
    pub formula: TermId,
    pub role: Role,
    /// The source statement that this comes from. Several may share one.
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Assertion,
    /// Defines this variable. The formula is `Equal(variable, value)` or `Call(…, variable)`.
    Assignment(TermId),
    /// Keeps an input within the program's alphabet. The formula is `In(input, letters*)`.
    Alphabet,
}
