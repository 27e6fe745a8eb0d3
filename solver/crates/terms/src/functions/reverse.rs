//! Reversal. Its pre-image turns every edge round, and swaps the start and accepting states.

use automata::Automaton;
use base::{Budget, Stop, Word};

use super::{Anatomy, Construction, Counting, Known, PreImage, Results, StringFunction, Traits};

#[derive(Clone, Copy, Debug)]
pub struct Reverse;

impl StringFunction for Reverse {
    fn name(&self) -> &str {
        "reverse"
    }

    fn arity(&self) -> usize {
        1
    }

    fn evaluate(&self, arguments: &[Word], budget: &Budget) -> Result<Results, Stop> {
        budget.spend(arguments[0].len() / 8)?;
        Ok(Results::One(arguments[0].iter().rev().copied().collect()))
    }

    fn pre_image(
        &self,
        result: &Automaton,
        _: &mut Known<'_>,
        budget: &Budget,
    ) -> Result<PreImage, Stop> {
        budget.spend(result.graph().size())?;
        Ok(PreImage::single(result.reversed(), Construction::Reverse))
    }

    fn traits(&self) -> Traits {
        let counting = Counting::Sum(Word::default());
        Traits { counting, anatomy: Anatomy::Reverse, ..Traits::default() }.deterministic().total()
    }

    fn image(&self, arguments: &[Automaton], budget: &Budget) -> Result<Option<Automaton>, Stop> {
        budget.spend(arguments[0].graph().size())?;
        Ok(Some(arguments[0].reversed()))
    }
}
