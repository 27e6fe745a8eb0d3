//! Σ, the letters that a program's strings can have.
//!
//! An `alphabet` line holds only the inputs to its letters. A computed string may also have those that
//! the program writes. With `alphabet [ab]` and `y := replaceAll(x, "a", "c")`, Σ is `[a-c]`.
//!
//! Only pictures use Σ, and the search never does. It may have a letter too many, but never lacks one.

use alloc::vec::Vec;

use automata::{LetterSet, Output, Tape};
use terms::functions::Machine;
use terms::{Op, Problem, Role, Sort, TermId, Terms};

/// If transducers still write new letters after so many rounds, we take them to write any.
const MOST_ROUNDS: usize = 8;

/// It is `None` if the strings can have any letter. For JavaScript it is the code units.
pub(super) fn of(terms: &Terms, problem: &Problem) -> Option<LetterSet> {
    let alphabet = problem.alphabet.as_ref()?;
    if problem.is_javascript {
        return Some(alphabet.clone());
    }
    let (mut sources, mut machines) = (Vec::<TermId>::new(), Vec::new());
    let mut formulas = Vec::new();
    for statement in &problem.statements {
        formulas.push(statement.formula);
        if matches!(statement.role, Role::Assignment(_)) {
            sources.extend(terms.args(statement.formula));
        }
    }
    for term in terms.below(&formulas, |_| false) {
        match (terms.op(term), terms.args(term)) {
            (Op::Replace(_) | Op::ReplaceRegex(..), &[subject, _, replacement]) => {
                sources.extend([subject, replacement]);
            }
            (Op::Function(index) | Op::Call(index), arguments) => {
                machines.push(terms.function_at(index).traits().machine?);
                sources.extend(arguments);
            }
            (Op::Concat | Op::Reverse | Op::Substring | Op::Ite, parts) => sources.extend(parts),
            (Op::Word(_) | Op::Variable(_), _) => {}
            _ if terms.sort(term) == Sort::String => return None,
            _ => {}
        }
    }
    let literals = sources.into_iter().filter_map(|term| terms.as_word(term));
    let written = literals.flat_map(|word| word.iter().map(|&letter| (letter, letter)));
    let mut letters = alphabet.union(&LetterSet::from_ranges(written.collect::<Vec<_>>()));
    for _ in 0..MOST_ROUNDS {
        let more = machines.iter().fold(letters.clone(), with_outputs);
        if more == letters {
            return Some(letters);
        }
        letters = more;
    }
    None
}

/// These letters, and those that a machine can write when it reads them.
fn with_outputs(letters: LetterSet, machine: &Machine) -> LetterSet {
    let mut ranges = letters.ranges().to_vec();
    let mut note = |reads: Option<&LetterSet>, output: &[Output]| {
        let read = reads.map_or_else(LetterSet::all, |reads| reads.intersection(&letters));
        for &(lo, hi) in read.ranges() {
            ranges.extend(output.iter().filter_map(|item| item.written(lo, hi)));
        }
    };
    match machine {
        Machine::OneWay(machine) => {
            machine.moves.iter().flatten().for_each(|it| note(it.reads.as_ref(), &it.output));
        }
        Machine::TwoWay(machine) => {
            for step in machine.moves.iter().flatten() {
                if let Tape::Letters(reads) = &step.reads {
                    note(Some(reads), &step.output);
                }
            }
        }
    }
    LetterSet::from_ranges(ranges)
}
