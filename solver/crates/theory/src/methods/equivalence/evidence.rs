//! What a reader is shown of a comparison.

use alloc::rc::Rc;
use alloc::vec::Vec;

use automata::{Delay, MARKER, Pairing};
use base::Word;

use super::sides::Tape;
use super::values::Values;
use crate::ids::{ClassId, StrId};
use crate::inference::{DelayGraph, SideBySide};
use crate::round::Round;

/// The member of a class that the program mentions first.
fn name(class: ClassId, round: Round<'_>) -> StrId {
    let class = &round.conjunction.classes().all[class];
    *class.members.iter().min().unwrap_or(&class.root())
}

fn side_by_side(
    tape: &Tape,
    inputs: Vec<Word>,
    outputs: [Word; 2],
    round: Round<'_>,
) -> SideBySide {
    let names = tape.inputs().iter().map(|&class| name(class, round));
    SideBySide {
        sides: tape.question.strings(round.conjunction),
        wants_equal: tape.question.wants_equal(),
        inputs: names.zip(inputs).collect(),
        outputs,
    }
}

pub(super) fn graph(
    tape: &Tape,
    product: Pairing,
    delays: Vec<Delay>,
    round: Round<'_>,
) -> Rc<DelayGraph> {
    let (input, outputs) = product.example().unwrap_or_default();
    let has_input = product.accepts_anything();
    let inputs = input.split(|&letter| letter == MARKER).filter(|_| has_input).map(Word::from);
    let example = side_by_side(tape, inputs.collect(), outputs.map(Word::from), round);
    let computed = tape.images.iter().map(|image| name(image.class, round)).collect();
    Rc::new(DelayGraph { product, delays, computed, example })
}

/// Inputs on which the sides are as wanted.
pub(super) fn example(tape: &Tape, values: &Values, round: Round<'_>) -> Rc<SideBySide> {
    let value = |class| values[class].clone().unwrap_or_default();
    let sides = tape.question.strings(round.conjunction);
    let outputs = sides.map(|side| value(round.conjunction.classes().of(side)));
    let inputs = tape.inputs().iter().map(|&class| value(class));
    Rc::new(side_by_side(tape, inputs.collect(), outputs, round))
}
