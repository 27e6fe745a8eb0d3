//! Makes a transducer of the rules of recursive functions.
//!
//! A rule may test a letter without moving past it, so a state of the transducer is a function
//! together with what is known to come next on each tape. A cycle of calls that moves on neither
//! tape accepts nothing by itself: the relation is the least fixed point.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use automata::{LetterSet, Move, Output, Transducer};
use base::{Budget, Interner, MAX_LETTER, Span};

use super::rules::{Next, Rule};
use crate::{Diagnostic, Fault};

/// The most letters that one rule may choose its output from, since each takes a move.
const MAX_CHOICES: u32 = 256;

pub(super) fn refusal(name: Span, why: &str) -> Fault {
    let message = "recursive functions are supported only where they describe a transducer";
    Diagnostic::error(name, message).with_help(why).into()
}

/// A function, or `None` once the tapes may go on in any way, with what comes next on each.
type Lookahead = (Option<u32>, [Next; 2]);

pub(super) fn build(
    functions: &[Vec<Rule>],
    names: &[&str],
    start: u32,
    name: Span,
    budget: &Budget,
) -> Result<Transducer, Fault> {
    let anything = || [Next::anything(), Next::anything()];
    let mut places: Interner<Lookahead> = Interner::default();
    places.intern((Some(start), anything()));
    let mut transducer = Transducer::default();
    while let Some((function, known)) = places.values().get(transducer.moves.len()).cloned() {
        let state = transducer.moves.len() as u32;
        // Each step is a rule's tests, its shift, where it leads, and which tapes move on.
        let steps: Vec<_> = match function {
            Some(function) => (functions[function as usize].iter())
                .map(|rule| {
                    let (to, moves) = rule.call.unzip();
                    (rule.next.clone(), rule.shift, to, moves.unwrap_or_default())
                })
                .collect(),
            None => [[true, false], [false, true]].map(|m| (anything(), None, None, m)).into(),
        };
        let mut moves = Vec::new();
        let mut accepts = function.is_none() && known.iter().all(|next| next.end);
        for (tests, shift, to, advances) in steps {
            let next = [0, 1].map(|tape| tests[tape].meet(&known[tape]));
            for [input, output] in cases(&next, advances) {
                budget.spend(32)?;
                let ends = [&input, &output].map(|next| next.letters.is_empty());
                let [reads, writes] = [0, 1].map(|tape| advances[tape] && !ends[tape]);
                let after =
                    |next: &Next, moved| if moved { Next::anything() } else { next.clone() };
                let place = (to, [after(&input, reads), after(&output, writes)]);
                let options = match shift {
                    Some(0) if ends == [true, true] => vec![(None, None)],
                    Some(shift) if reads && writes => shifted(&input, &output, shift),
                    Some(shift) if is_impossible(&input, &output, shift) => Vec::new(),
                    Some(_) => return Err(refusal(name, "related heads must both be moved past")),
                    None if writes && output.letters.len() > MAX_CHOICES => {
                        return Err(refusal(name, "a case leaves its output letter open"));
                    }
                    None => {
                        let read = reads.then(|| input.letters.clone());
                        let written = output.letters.letters().map(|l| Some(Output::Letter(l)));
                        let written: Vec<_> = if writes { written.collect() } else { vec![None] };
                        written.into_iter().map(|output| (read.clone(), output)).collect()
                    }
                };
                for (reads, output) in options {
                    if to.is_none() && ends == [true, true] {
                        accepts = true;
                    } else {
                        budget.hold(size_of::<Move>())?;
                        let to = places.intern(place.clone());
                        moves.push(Move { reads, output: output.into_iter().collect(), to });
                    }
                }
            }
        }
        transducer.accepting.extend(accepts.then_some(state));
        transducer.moves.push(moves);
        let stem = function.map_or("rest", |function| names[function as usize]);
        let is_plain = known == anything();
        transducer.names.push(if is_plain {
            String::from(stem)
        } else {
            format!("{stem}.{state}")
        });
    }
    Ok(transducer)
}

/// Tells a letter from the end of the tape, on each tape that moves on: the tail of an empty string
/// is empty.
fn cases(next: &[Next; 2], advances: [bool; 2]) -> Vec<[Next; 2]> {
    let [inputs, outputs] = [0, 1].map(|tape| {
        let parts = match advances[tape] {
            true => vec![Next::between(0, i64::MAX), Next::between(-1, -1)],
            false => vec![Next::anything()],
        };
        let parts = parts.iter().map(|part| part.meet(&next[tape]));
        parts.filter(|part| !part.is_nothing()).collect::<Vec<_>>()
    });
    let pairs = inputs.iter().flat_map(|input| outputs.iter().map(move |output| [input, output]));
    pairs.map(|pair| pair.map(Next::clone)).collect()
}

/// The heads of the input that `shift` takes to a head of `output`.
fn sources(input: &Next, output: &Next, shift: i64) -> Next {
    let ranges = output.letters.ranges().iter().map(|&(lo, hi)| (lo.into(), hi.into()));
    let shift = shift.clamp(-2 * i64::from(MAX_LETTER), 2 * i64::from(MAX_LETTER));
    let mut all = Next::between(0, -1);
    for (lo, hi) in ranges.chain(output.end.then_some((-1, -1))) {
        let part = Next::between(lo - shift, hi - shift);
        all = Next { letters: all.letters.union(&part.letters), end: all.end || part.end };
    }
    all.meet(input)
}

fn is_impossible(input: &Next, output: &Next, shift: i64) -> bool {
    sources(input, output, shift).is_nothing()
}

fn shifted(input: &Next, output: &Next, shift: i64) -> Vec<(Option<LetterSet>, Option<Output>)> {
    let letters = sources(input, output, shift).letters;
    if letters.is_empty() {
        Vec::new()
    } else {
        vec![(Some(letters), Some(Output::Same(shift as i32)))]
    }
}
