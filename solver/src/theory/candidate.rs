//! Values that satisfy most of a selection, and may satisfy the problem.

use alloc::vec::Vec;

use super::formula::{Formula, Str};
use super::lower::{Lowered, Lowering};
use crate::arith::{Int, IntVar, Linear};
use crate::automata::LetterSet;
use crate::budget::Stop;
use crate::collections::Map;
use crate::presburger::Lit;
use crate::term::{Assignment, Constant, Evaluator, Op, TermId};
use crate::word::Word;

#[derive(Default)]
pub(super) struct Candidate {
    pub words: Map<Str, Word>,
    /// Any other number is as in the engine's model.
    pub numbers: Map<IntVar, Int>,
    /// The counts that the words were not made to agree with.
    pub unmeasured: Vec<(Str, LetterSet)>,
}

impl Candidate {
    pub fn number(&self, formula: &Formula, sum: &Linear) -> Int {
        let value = |number: IntVar| {
            self.numbers
                .get(&number)
                .cloned()
                .unwrap_or_else(|| formula.engine.value(&number.into()))
        };
        sum.terms()
            .iter()
            .fold(sum.offset().clone(), |total, (number, factor)| total + value(*number) * factor)
    }

    pub fn word<'a>(&'a self, formula: &'a Formula, string: Str) -> Option<&'a Word> {
        self.words.get(&string).or_else(|| formula.constant(string).map(|word| &**word))
    }

    /// The uninterpreted function that an open term applies, with the values of its arguments.
    pub fn application(
        &self,
        lowering: &Lowering<'_>,
        term: TermId,
    ) -> Result<Option<(u32, Vec<Constant>)>, Stop> {
        let terms = &*lowering.terms;
        let Op::Apply(function) = terms.op(term) else { return Ok(None) };
        let mut arguments = Vec::new();
        for &arg in terms.args(term) {
            arguments.push(match self.value(lowering, arg) {
                Some(value) => value,
                None => Evaluator::default()
                    .value(terms, &Assignment::default(), arg, &lowering.budget)?
                    .clone(),
            });
        }
        Ok(Some((function, arguments)))
    }

    /// The value of a term that has been lowered.
    pub fn value(&self, lowering: &Lowering<'_>, term: TermId) -> Option<Constant> {
        let formula = &lowering.formula;
        Some(match lowering.lowered(term)? {
            Lowered::Bool(lit) => Constant::Bool(formula.engine.holds(*lit)),
            Lowered::Int(sum) => Constant::Int(self.number(formula, sum).into()),
            Lowered::String(string) => Constant::Word(self.word(formula, *string)?.clone()),
            Lowered::Regex => return None,
        })
    }
}

/// What a method makes of a selection.
pub(super) enum Attempt {
    /// These literals cannot all hold.
    Conflict(Vec<Lit>),
    Candidate(Candidate),
    Undecided,
}
