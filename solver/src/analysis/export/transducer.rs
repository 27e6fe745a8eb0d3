//! Writes a one-way transducer in OSTRICH's form: one recursive function for each state.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};

use super::joined;
use crate::analysis::Namer;
use crate::automata::{LetterSet, Move, Output, Transducer};
use crate::collections::Map;
use crate::syntax::smt::Symbol;

/// A move that copies its letter twice is written once for each letter, up to this many.
const MAX_SPELT_OUT: u32 = 256;

/// One case of a function: at most one letter read, and at most one written.
type Step = (Option<LetterSet>, Option<Output>);

/// The name of the start state's function, and the command that defines it.
pub(super) fn define(
    name: &str,
    machine: &Transducer,
    namer: &mut Namer,
) -> Result<(String, String), &'static str> {
    // A function named like a parameter would be hidden by it.
    let name = if matches!(name, "x" | "y") { "transducer" } else { name };
    let mut fresh = |wanted: &str| Symbol(&namer.fresh(wanted)).to_string();
    let mut functions: Vec<(String, Vec<String>)> = Vec::new();
    for state in 0..machine.moves.len() {
        let suffix = machine.names.get(state).map_or(state.to_string(), Clone::clone);
        let is_start = state == machine.start as usize;
        let wanted = if is_start { name.into() } else { format!("{name}.{suffix}") };
        let accepts = machine.accepting.contains(&(state as u32));
        functions.push((
            fresh(&wanted),
            accepts.then(|| r#"(and (= x "") (= y ""))"#.into()).into_iter().collect(),
        ));
    }
    // The functions that stand part of the way through a move, by their one case.
    let mut helpers: Map<String, String> = Map::default();
    for (from, moves) in machine.moves.iter().enumerate() {
        for step in moves {
            for steps in spelt_out(step)? {
                let mut next = functions[step.to as usize].0.clone();
                for step in steps[1..].iter().rev() {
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
    let (mut signatures, mut bodies) = (String::new(), String::new());
    for (name, cases) in functions {
        signatures += &format!("\n  ({name} ((x String) (y String)) Bool)");
        bodies += &format!("\n  {}", joined("or", "false", cases, "\n      "));
    }
    Ok((start, format!("(define-funs-rec ({signatures}) ({bodies}))\n")))
}

/// The runs of single steps that make up a move.
fn spelt_out(step: &Move) -> Result<Vec<Vec<Step>>, &'static str> {
    let is_copy = |item: &Output| matches!(item, Output::Same(_));
    let run = |reads: Option<LetterSet>, output: &[Output]| {
        let mut steps: Vec<Step> = output.iter().map(|&item| (None, Some(item))).collect();
        steps.resize(steps.len().max(1), (None, None));
        steps[output.iter().position(is_copy).unwrap_or(0)].0 = reads;
        steps
    };
    let copies = step.output.iter().filter(|item| is_copy(item)).count();
    let Some(letters) = step.reads.as_ref().filter(|_| copies > 1) else {
        return Ok(vec![run(step.reads.clone(), &step.output)]);
    };
    if letters.len() > MAX_SPELT_OUT {
        return Err("a transition that copies a letter of a large class twice");
    }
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
    Ok(letters.letters().filter_map(for_letter).collect())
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
