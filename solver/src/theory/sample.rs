//! Tries short words made of the problem's own literals, by evaluation alone.
//!
//! Where an assertion only asks two things to differ, most words will do, while reasoning about it
//! can take long. The choices are pseudo-random, and the same in every run.

use alloc::vec::Vec;

use super::lower::Lowering;
use super::simplify::Conjunct;
use crate::budget::{Budget, Stop};
use crate::term::{Assignment, Constant, Evaluator, Sort, TermId};
use crate::word::Word;

/// The most literals that words are made from.
const MOST_LITERALS: usize = 24;

#[derive(Default)]
pub(super) struct Sampler {
    pieces: Vec<Word>,
    state: u64,
    /// The values that have satisfied the most statements so far, and how many.
    best: Option<(Assignment, usize)>,
}

impl Sampler {
    /// A number below the limit.
    fn below(&mut self, limit: usize) -> usize {
        self.state = self
            .state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        ((self.state >> 33) % limit as u64) as usize
    }

    fn value(&mut self, sort: Sort, budget: &Budget) -> Result<Constant, Stop> {
        Ok(match sort {
            Sort::Bool => Constant::Bool(self.below(2) == 0),
            Sort::Int => Constant::Int((self.below(12) as i32 - 2).into()),
            _ => {
                let picks: Vec<usize> =
                    (0..self.below(4)).map(|_| self.below(self.pieces.len())).collect();
                let parts = picks.iter().map(|&pick| &self.pieces[pick]);
                Constant::Word(Word::concat(parts, budget)?)
            }
        })
    }

    /// Changes a few values at a time until all the statements hold, or the budget stops it.
    pub fn run(
        &mut self,
        lowering: &Lowering<'_>,
        statements: &[Conjunct],
        defined: &Assignment,
    ) -> Result<Option<Assignment>, Stop> {
        let (terms, budget) = (&*lowering.terms, &lowering.budget);
        let is_input = |term: &TermId| {
            terms.as_variable(*term).is_some_and(|v| !v.name.is_empty() && v.sort != Sort::Regex)
        };
        let variables: Vec<TermId> = lowering.variables.iter().copied().filter(is_input).collect();
        if variables.is_empty() {
            return Ok(None);
        }
        if self.pieces.is_empty() {
            let all = terms
                .below(&statements.iter().map(|statement| statement.0).collect::<Vec<_>>(), |_| {
                    false
                });
            let literals =
                all.into_iter().filter_map(|term| terms.as_word(term)).take(MOST_LITERALS).cloned();
            self.pieces = literals.chain(["a", "b", "z", "0", "1", "9"].map(Word::from)).collect();
        }
        loop {
            let (mut values, record) = self.best.clone().unwrap_or((defined.clone(), 0));
            budget.spend(32 + 4 * (values.values.len() + values.definitions.len()))?;
            for _ in 0..=self.below(3) {
                let variable = variables[self.below(variables.len())];
                values.values.insert(variable, self.value(terms.sort(variable), budget)?);
            }
            let (mut evaluator, mut count) = (Evaluator::default(), 0);
            for statement in statements {
                count += usize::from(evaluator.holds(terms, &values, statement.0, budget)?);
            }
            if count == statements.len() {
                return Ok(Some(values));
            }
            if count >= record || self.below(16) == 0 {
                self.best = Some((values, count));
            }
        }
    }
}
