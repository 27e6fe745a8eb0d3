//! A piece of the argument, at a place that counters tell: what `substr` and `indexOf` come to.
//!
//! The pre-image skips some letters and counts them, runs the result's automaton, and skips the
//! rest (Chen et al., ATVA 2020). The arithmetic then ties the count to the offset.

use automata::{Automaton, Counter, LetterSet};
use base::{Budget, Stop, Word};

use super::{Construction, Counting, Known, PreImage, Results, StringFunction, Traits};

#[derive(Clone, Debug)]
pub struct Window {
    /// Counts the letters before the piece.
    pub start: Counter,
    /// Counts the letters of the piece. The caller puts it on the result.
    pub length: Counter,
}

impl StringFunction for Window {
    fn name(&self) -> &str {
        "substr"
    }

    fn arity(&self) -> usize {
        1
    }

    fn evaluate(&self, arguments: &[Word], budget: &Budget) -> Result<Results, Stop> {
        budget.spend(arguments[0].len())?;
        Ok(Results::AnyOf(Automaton::word_within(&arguments[0], budget)?.factors()))
    }

    fn pre_image(
        &self,
        result: &Automaton,
        _: &mut Known<'_>,
        budget: &Budget,
    ) -> Result<PreImage, Stop> {
        let skipped = Automaton::counting(&LetterSet::all(), self.start);
        let parts = [skipped, result.clone(), Automaton::universal()];
        Ok(PreImage::single(Automaton::sequence(&parts, budget)?, Construction::Window))
    }

    fn traits(&self) -> Traits {
        let counting = Counting::Window { start: self.start, length: self.length };
        Traits { counting, ..Traits::default() }.total()
    }

    fn image(&self, arguments: &[Automaton], budget: &Budget) -> Result<Option<Automaton>, Stop> {
        arguments[0].factors().reduced(budget).map(Some)
    }
}
