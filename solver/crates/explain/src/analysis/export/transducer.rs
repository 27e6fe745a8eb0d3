//! Writes a one-way transducer in OSTRICH's form: one recursive function for each state.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt::Write;

use automata::{LetterSet, Move, Output, Transducer};
use base::{Budget, Map, Stop};

use super::joined;
use super::names::fresh_symbol;
use crate::analysis::Namer;

/// A move that copies its letter twice is written once for each letter, up to this many.
const MAX_SPELT_OUT: u32 = 256;

/// One case of a function: at most one letter read, and at most one written.
type Step = (Option<LetterSet>, Option<Output>);

/// The memory for one case, with the function that it may need.
const BYTES_PER_CASE: usize = 512;

/// Whether each move that copies its letter twice has few enough letters to be spelt out.
pub(super) fn is_writable(machine: &Transducer) -> bool {
    machine.moves.iter().flatten().filter_map(copied_twice).all(|set| set.len() <= MAX_SPELT_OUT)
}

/// The letters that a move reads, if it copies them more than once.
fn copied_twice(step: &Move) -> Option<&LetterSet> {
    step.reads.as_ref().filter(|_| step.output.iter().filter(|item| is_copy(item)).count() > 1)
}

fn is_copy(item: &Output) -> bool {
    matches!(item, Output::Same(_))
}

/// Adds the command that defines a machine to `script`, and gives the name of its start state's
/// function.
pub(super) fn define(
    name: &str,
    machine: &Transducer,
    namer: &mut Namer,
    script: &mut String,
    budget: &Budget,
) -> Result<String, Stop> {
    // A function named like a parameter would be hidden by it.
    let name = if matches!(name, "x" | "y") { "transducer" } else { name };
    let mut fresh = |wanted: &str| fresh_symbol(namer, wanted);
    let mut functions: Vec<(String, Vec<String>)> = Vec::new();
    let is_accepting = machine.acceptance();
    for (state, accepts) in is_accepting.into_iter().enumerate() {
        budget.poll()?;
        let suffix = machine.names.get(state).map_or(state.to_string(), Clone::clone);
        let is_start = state == machine.start as usize;
        let wanted = if is_start { name.into() } else { format!("{name}.{suffix}") };
        functions.push((
            fresh(&wanted),
            accepts.then(|| r#"(and (= x "") (= y ""))"#.into()).into_iter().collect(),
        ));
    }
    // The functions that stand part of the way through a move, by their one case.
    let mut helpers: Map<String, String> = Map::default();
    for (from, moves) in machine.moves.iter().enumerate() {
        for step in moves {
            let copies = copied_twice(step).map_or(1, |letters| letters.len() as usize);
            budget.reserve(copies.saturating_mul(1 + step.output.len()), BYTES_PER_CASE)?;
            for steps in spelt_out(step) {
                budget.spend(1)?;
                let mut next = functions[step.to as usize].0.clone();
                for step in steps[1..].iter().rev() {
                    budget.poll()?;
                    let add = |case: &String| {
                        functions.push((fresh(&format!("{name}.emit")), vec![case.clone()]));
                        functions[functions.len() - 1].0.clone()
                    };
                    next = helpers.entry(case(step, &next)).or_insert_with_key(add).clone();
                }
                functions[from].1.push(case(&steps[0], &next));
            }
        }
    }
    let start = functions[machine.start as usize].0.clone();
    functions.swap(0, machine.start as usize);
    *script += "(define-funs-rec (";
    for (name, _) in &functions {
        budget.poll()?;
        _ = write!(script, "\n  ({name} ((x String) (y String)) Bool)");
    }
    *script += ") (";
    for (_, cases) in functions {
        budget.poll()?;
        budget.reserve(cases.len(), BYTES_PER_CASE)?;
        _ = write!(script, "\n  {}", joined("or", "false", cases, "\n      "));
    }
    *script += "))\n";
    Ok(start)
}

/// The runs of single steps that make up a move.
fn spelt_out(step: &Move) -> Vec<Vec<Step>> {
    let run = |reads: Option<LetterSet>, output: &[Output]| {
        let mut steps: Vec<Step> = output.iter().map(|&item| (None, Some(item))).collect();
        steps.resize(steps.len().max(1), (None, None));
        steps[output.iter().position(is_copy).unwrap_or(0)].0 = reads;
        steps
    };
    let Some(letters) = copied_twice(step) else {
        return vec![run(step.reads.clone(), &step.output)];
    };
    let for_letter = |letter: u32| {
        let written = step.output.iter().map(|&item| match item {
            Output::Same(shift) => {
                let shifted = letter.checked_add_signed(shift);
                shifted.filter(|&l| LetterSet::all().contains(l)).map(Output::Letter)
            }
            constant => Some(constant),
        });
        Some(run(Some(LetterSet::single(letter)), &written.collect::<Option<Vec<_>>>()?))
    };
    letters.letters().filter_map(for_letter).collect()
}

fn case((reads, writes): &Step, next: &str) -> String {
    const X: &str = "(str.head_code x)";
    let mut tests = Vec::new();
    if let Some(letters) = reads {
        tests.push(r#"(not (= x ""))"#.into());
        let range = |&(lo, hi): &(u32, u32)| match lo == hi {
            true => format!("(= {X} {lo})"),
            false => format!("(and (<= {lo} {X}) (<= {X} {hi}))"),
        };
        tests.extend(
            (!letters.is_all())
                .then(|| joined("or", "false", letters.ranges().iter().map(range).collect(), " ")),
        );
    }
    if let Some(output) = writes {
        let code = match *output {
            Output::Letter(letter) => letter.to_string(),
            Output::Same(0) => X.into(),
            Output::Same(shift @ 1..) => format!("(+ {X} {shift})"),
            Output::Same(shift) => format!("(- {X} {})", -shift),
        };
        tests.push(format!(r#"(not (= y "")) (= (str.head_code y) {code})"#));
    }
    let input = if reads.is_some() { "(str.tail x)" } else { "x" };
    let output = if writes.is_some() { "(str.tail y)" } else { "y" };
    tests.push(format!("({next} {input} {output})"));
    joined("and", "true", tests, " ")
}
