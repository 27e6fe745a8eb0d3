//! The values of the strings, for given words in place of a tape's inputs.

use alloc::vec;
use alloc::vec::Vec;

use automata::{MARKER, common_word};
use base::{IdVec, Letter, Stop, Word};
use terms::functions::Results;

use crate::conjunction::Operation;
use crate::ids::{ClassId, StrId};
use crate::round::Round;

pub(super) type Values = IdVec<ClassId, Option<Word>>;

/// The value of each class that is computed from what a tape holds.
pub(super) fn evaluate(
    inputs: &[ClassId],
    tape: &[Letter],
    round: Round<'_>,
) -> Result<Values, Stop> {
    let (classes, budget) = (round.conjunction.classes(), round.budget);
    let mut values: Values = IdVec::filled(None, classes.all.len());
    for (&input, word) in inputs.iter().zip(tape.split(|&letter| letter == MARKER)) {
        values[input] = Some(word.into());
    }
    for &class in classes.order.iter().filter(|&class| !inputs.contains(class)) {
        budget.spend(1)?;
        let words = |strings: &[StrId]| -> Option<Vec<Word>> {
            let value = |&string: &StrId| match round.vocabulary.constant(string) {
                Some(word) => Some((**word).clone()),
                None => values[classes.of(string)].clone(),
            };
            strings.iter().map(value).collect()
        };
        let Some(definition) = classes.all[class].definitions.first() else {
            let mut members = classes.all[class].members.iter();
            let constant = members.find_map(|&member| round.vocabulary.constant(member));
            values[class] = constant.map(|word| (**word).clone());
            continue;
        };
        values[class] = match (&definition.operation, words(&definition.arguments)) {
            (Operation::Concat(parts), _) => {
                words(parts).map(|parts| Word::concat(parts.iter(), budget)).transpose()?
            }
            (Operation::Function(function), Some(arguments)) => {
                match function.code.evaluate(&arguments, budget)? {
                    Results::One(word) => Some(word),
                    several => common_word(vec![several.into_automaton().into()], budget)?.0,
                }
            }
            _ => None,
        };
    }
    Ok(values)
}
