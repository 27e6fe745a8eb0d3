//! Runs a check on short inputs, made of the program's own letters and literals.
//!
//! A loop that has a `case 60:` is tried on `"<"`, and a call of `replace(/<b>/g, "")` on `"<b>"` and on
//! `"<<b>b>"`. Such a run needs no solver and no bound on loops. So it finds counterexamples where the
//! search gives up, and it would show up a false proof.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use automata::LetterSet;
use base::{Budget, Interner, Letter, Stop, Word};
use ecmascript::ir::{Action, Code, Operand, Operation};
use fastrand::Rng;
use terms::patterns::{Node, Pattern, Reading};
use terms::{Model, Reason};

use crate::Source;
use crate::explore::Goal;

/// How long a look goes on: until it has tried so many inputs, or done so much work.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    inputs: usize,
    work: u64,
}

/// For every check, and so it must take no longer than a quick proof does.
pub(crate) const GLANCE: Effort = Effort { inputs: 100, work: 30_000 };
/// For a check that the search cannot answer.
pub(crate) const THOROUGH: Effort = Effort { inputs: 10_000, work: 1_000_000 };

/// Letters that code treats specially without spelling them out: through `trim`, a change of case, a URI
/// function, or a surrogate pair.
const USUAL: [Letter; 9] = [0x61, 0x20, 0x41, 0x30, 0x0A, 0x25, 0xE9, 0xD83D, 0xDE00];
/// The most letters in one piece of an input, and the most pieces.
const LONGEST_PIECE: usize = 40;
const MOST_PIECES: u32 = 5;
/// So many matches are drawn from each regex.
const SAMPLES: usize = 6;
/// So many of the program's literals are used.
const MOST_LITERALS: usize = 500;

/// A constant of the program that short inputs are made from.
pub(crate) enum Literal {
    Text(Word),
    Regex(Rc<Pattern>),
}

/// The literals in a function and in those within it. A number stands for the letter with that code.
pub(crate) fn add_literals(code: &Code, literals: &mut Vec<Literal>, budget: &Budget) {
    for instruction in &code.instructions {
        let (operation, operands) = match &instruction.action {
            _ if literals.len() >= MOST_LITERALS => return,
            Action::Compute { operation, operands, .. } => (operation, &operands[..]),
            Action::Return(value) => (&Operation::Copy, core::slice::from_ref(value)),
            _ => continue,
        };
        match operation {
            Operation::Get => continue,
            Operation::Closure(inner) => add_literals(inner, literals, budget),
            Operation::Regex { source, flags } if source.len() < 1_000 => {
                let pattern = Pattern::read(source, flags, "", Reading::Units, budget);
                literals.extend(pattern.map(|it| Literal::Regex(Rc::new(it))));
            }
            _ => {}
        }
        literals.extend(operands.iter().filter_map(|operand| match *operand {
            Operand::Number(code) if f64::from(code as u16) == code => {
                Some(Literal::Text(vec![code as Letter].into()))
            }
            Operand::String(ref word) if word.len() <= LONGEST_PIECE => {
                Some(Literal::Text(word.clone()))
            }
            _ => None,
        }));
    }
}

impl Source {
    /// An input that meets the goal, if one of those that are tried does.
    pub(crate) fn look(
        &self,
        goal: Goal,
        effort: Effort,
        budget: &Budget,
    ) -> Result<Option<Model>, Stop> {
        let (mut formulas, end) = (self.world.formulas(budget), budget.spent() + effort.work);
        // One input that loops for ever must leave work for the others.
        let mut meets_the_goal = |inputs: &[Word]| {
            let run = || match self.run_on(goal, inputs, None, &mut formulas) {
                Err(Reason::Limit(stop)) => Err(stop),
                result => Ok(result.is_ok_and(|replay| replay.failed.is_some())),
            };
            Ok(budget.spent() < end && budget.attempt(effort.work / 4, run)? == Some(true))
        };
        let (mut rng, count) = (Rng::with_seed(0), self.check.code.parameters.len());
        let pieces = self.pieces(&mut rng, budget)?;
        for index in 0..if count == 0 { 1 } else { effort.inputs } {
            if budget.spent() >= end {
                break;
            }
            // Each piece by itself comes first, as far as that leaves room for mixtures.
            let inputs = match pieces.get(index).filter(|_| index < effort.inputs / 2) {
                Some(piece) => vec![piece.clone(); count],
                None => (0..count).map(|_| mixture(&pieces, &mut rng)).collect(),
            };
            if meets_the_goal(&inputs)? {
                return Ok(Some(self.model(shortened(inputs, &mut meets_the_goal))));
            }
        }
        Ok(None)
    }

    /// The empty word, then the program's literals and some matches of its regexes, then their letters.
    fn pieces(&self, rng: &mut Rng, budget: &Budget) -> Result<Vec<Word>, Stop> {
        let mut pieces = Interner::default();
        pieces.intern(Word::default());
        for literal in self.literals.iter() {
            match literal {
                Literal::Text(word) => _ = pieces.intern(word.clone()),
                Literal::Regex(pattern) => {
                    for _ in 0..SAMPLES {
                        let mut letters = Vec::new();
                        sample(&pattern.root, rng, &mut letters, budget)?;
                        pieces.intern(letters.into());
                    }
                }
            }
        }
        let letters: Vec<Letter> = pieces.values().iter().flat_map(|it| it.to_vec()).collect();
        for &letter in letters.iter().chain(&USUAL) {
            pieces.intern(vec![letter].into());
        }
        Ok(pieces.values().to_vec())
    }

    fn model(&self, inputs: Vec<Word>) -> Model {
        Model::of_strings(self.check.parameters().map(|it| it.0).zip(inputs))
    }
}

/// An index below `count`. The generator's own way to draw one depends on the width of a pointer.
fn index(rng: &mut Rng, count: usize) -> usize {
    rng.u32(..count as u32) as usize
}

/// A few pieces. Most go at the end, but some go in the middle, where they break up what a filter looks for.
fn mixture(pieces: &[Word], rng: &mut Rng) -> Word {
    let (mut letters, mut piece) = (Vec::new(), index(rng, pieces.len()));
    for _ in 0..rng.u32(1..=MOST_PIECES) {
        let at = if rng.u32(..3) == 0 { index(rng, letters.len() + 1) } else { letters.len() };
        letters.splice(at..at, pieces[piece].iter().copied());
        piece = if rng.u32(..4) == 0 { piece } else { index(rng, pieces.len()) };
    }
    letters.into()
}

/// Adds a text that the node may well match. Look-around and back-references are passed over.
fn sample(
    node: &Node,
    rng: &mut Rng,
    letters: &mut Vec<Letter>,
    budget: &Budget,
) -> Result<(), Stop> {
    budget.spend(1)?;
    match node {
        _ if letters.len() >= LONGEST_PIECE => {}
        Node::Letters(set) => {
            let printable = set.intersection(&LetterSet::range(0x20, 0x7E));
            let all = set.intersection(&LetterSet::range(0, 0xFFFF));
            let set = if printable.is_empty() || rng.u32(..4) == 0 { all } else { printable };
            if !set.is_empty() {
                let (low, high) = set.ranges()[index(rng, set.ranges().len())];
                letters.push(if rng.bool() { low } else { high });
            }
        }
        Node::Sequence(parts) => {
            parts.iter().try_for_each(|part| sample(part, rng, letters, budget))?;
        }
        Node::Choice(parts) if !parts.is_empty() => {
            sample(&parts[index(rng, parts.len())], rng, letters, budget)?;
        }
        Node::Repeat { body, min, max, .. } => {
            let rounds = min.saturating_add(rng.u32(..2)).min(max.unwrap_or(u32::MAX));
            // A body that reads nothing would give nothing in further rounds either.
            for _ in 0..rounds {
                let before = letters.len();
                sample(body, rng, letters, budget)?;
                if letters.len() == before {
                    break;
                }
            }
        }
        Node::Group(_, body) => sample(body, rng, letters, budget)?,
        Node::Choice(_) | Node::Look { .. } | Node::Reference(_) => {}
    }
    Ok(())
}

/// The inputs, without each letter that is not needed.
fn shortened(
    mut inputs: Vec<Word>,
    is_enough: &mut dyn FnMut(&[Word]) -> Result<bool, Stop>,
) -> Vec<Word> {
    for input in 0..inputs.len() {
        for at in (0..inputs[input].len()).rev() {
            let longer = inputs[input].clone();
            inputs[input] = [&longer[..at], &longer[at + 1..]].concat().into();
            if is_enough(&inputs) != Ok(true) {
                inputs[input] = longer;
            }
        }
    }
    inputs
}
