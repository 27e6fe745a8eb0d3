//! Step 4: removes `reverse`, by keeping of each variable either itself or its mirror image.
//!
//! Inputs stay as they are. Where a transducer would read a mirror image, the reversed transducer
//! reads the original, and gives the mirror image of the result.

use alloc::vec::Vec;
use alloc::{format, vec};

use automata::Move;
use base::{Budget, Map};
use readers::Fault;

use super::flat::{Flat, Formula, Line, Machine, Measure, Value, Variable};

/// For each variable that is gone, the one that is kept, and whether that is its mirror image.
#[derive(Default)]
struct Mirrors(Map<Variable, (Variable, bool)>);

impl Mirrors {
    fn of(&self, variable: Variable) -> (Variable, bool) {
        self.0.get(&variable).copied().unwrap_or((variable, false))
    }
}

pub(super) fn remove(flat: &mut Flat, budget: &Budget) -> Result<(), Fault> {
    let mut mirrors = Mirrors::default();
    let (mut machines, mut languages) = (Map::default(), Map::default());
    for line in core::mem::take(&mut flat.lines) {
        match line {
            Line::Assign(variable, Value::Reverse(argument)) => {
                let (kept, is_mirrored) = mirrors.of(argument);
                mirrors.0.insert(variable, (kept, !is_mirrored));
            }
            Line::Assign(variable, Value::Apply(machine, argument)) => match mirrors.of(argument) {
                (kept, false) => {
                    flat.lines.push(Line::Assign(variable, Value::Apply(machine, kept)))
                }
                (kept, true) => {
                    let machine =
                        *machines.entry(machine).or_insert_with(|| reverse(flat, machine));
                    let name = format!("{}_rev", flat.variables[variable]);
                    mirrors
                        .0
                        .insert(variable, (flat.assign(&name, Value::Apply(machine, kept)), true));
                }
            },
            Line::Assert(formula) => {
                let formula = formula
                    .map(&mut |atom| mirrored(atom, &mirrors, &mut languages, flat, budget))?;
                flat.assert(formula);
            }
            other => flat.lines.push(other),
        }
    }
    Ok(())
}

fn mirrored(
    mut atom: Formula,
    mirrors: &Mirrors,
    reversed: &mut Map<usize, usize>,
    flat: &mut Flat,
    budget: &Budget,
) -> Result<Formula, Fault> {
    let keep = |variable: &mut Variable| {
        let is_mirrored;
        (*variable, is_mirrored) = mirrors.of(*variable);
        is_mirrored
    };
    match &mut atom {
        Formula::Is(variable, word) => {
            if keep(variable) {
                *word = word.iter().rev().copied().collect();
            }
        }
        Formula::In(variable, language) => {
            if keep(variable) {
                let original = &flat.languages[*language];
                let (name, automaton) =
                    (format!("{}_rev", original.name), original.automaton(budget)?);
                let add = || flat.language(&name, None, automaton.reversed().into());
                *language = *reversed.entry(*language).or_insert_with(add);
            }
        }
        Formula::AtMost(weights, _) => {
            for (_, Measure::Count(variable, _) | Measure::Integer(variable)) in weights {
                keep(variable);
            }
        }
        Formula::And(_) | Formula::Or(_) => {}
    }
    Ok(atom)
}

/// Adds the machine with every move and every output turned round.
fn reverse(flat: &mut Flat, machine: usize) -> usize {
    let Machine { name, starts, accepting, moves, states } = flat.machines[machine].clone();
    let mut turned = vec![Vec::new(); moves.len()];
    for (from, moves) in (0..).zip(moves) {
        for Move { reads, mut output, to } in moves {
            output.reverse();
            turned[to as usize].push(Move { reads, output, to: from });
        }
    }
    let wanted = format!("{name}_rev");
    flat.machine(
        &wanted,
        Machine { name, starts: accepting, accepting: starts, moves: turned, states },
    )
}
