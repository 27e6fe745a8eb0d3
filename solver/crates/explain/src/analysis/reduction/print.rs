//! Writes a flat program in the path language: its statements, and then the machines that they use.
//!
//! This is not the printer of `trace`, and shares only the spelling of letters and functions with it. That
//! one writes terms, and cuts them short. A flat program has no terms, but machines that the reduction has
//! made, and it must be written whole, so that it reads back as the same program.

use alloc::collections::BTreeSet;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt::Write;

use automata::{Automaton, LetterSet, Move, Output, State};
use base::{Budget, Word};
use readers::Fault;
use terms::functions::Replace;

use super::flat::{Flat, Formula, Line, Machine, Measure, Value, state_names};
use super::{MAX_TEXT, too_large};
use crate::trace::show_letters;

/// An assertion longer than this has one alternative to a line.
const WIDTH: usize = 90;

/// The memory for writing one state or one transition of an automaton.
const BYTES_PER_ITEM: usize = 512;

struct ProgramPrinter<'a> {
    flat: &'a Flat,
    languages: BTreeSet<usize>,
    machines: BTreeSet<usize>,
    /// The letters of the literals in the line being written.
    letters: usize,
}

pub(super) fn program(flat: &Flat, budget: &Budget) -> Result<String, Fault> {
    let mut printer =
        ProgramPrinter { flat, languages: BTreeSet::new(), machines: BTreeSet::new(), letters: 0 };
    let mut text = String::new();
    let mut add = |part: String| {
        budget.spend(part.len() / 8)?;
        text += &part;
        if text.len() > MAX_TEXT { Err(Fault::from(too_large())) } else { Ok(()) }
    };
    for &integer in &flat.integers {
        add(format!("int {}\n", flat.variables[integer]))?;
    }
    for line in &flat.lines {
        add(printer.line(line))?;
    }
    for machine in printer.machines {
        add(block("transducer", &flat.machines[machine]))?;
    }
    for language in printer.languages.into_iter().map(|index| &flat.languages[index]) {
        let automaton = language.automaton(budget)?;
        budget.reserve(automaton.graph().size(), BYTES_PER_ITEM)?;
        add(block("automaton", &useful_part(&language.name, &automaton)))?;
    }
    Ok(text)
}

impl ProgramPrinter<'_> {
    fn line(&mut self, line: &Line) -> String {
        self.letters = 0;
        let formula = match line {
            Line::Assign(variable, value) => {
                return format!("{} := {}\n", self.flat.variables[*variable], self.value(value));
            }
            Line::Assert(formula) => formula,
        };
        match (self.formula(formula), formula) {
            (text, Formula::Or(cases)) if text.len() > WIDTH => {
                self.letters = 0;
                let cases: Vec<String> = cases.iter().map(|case| self.formula(case)).collect();
                format!("assert (\n     {}\n)\n", cases.join("\n  or "))
            }
            (text, _) => format!("assert {text}\n"),
        }
    }

    fn value(&mut self, value: &Value) -> String {
        let name = |variable: &usize| &*self.flat.variables[*variable];
        match value {
            Value::Concat(parts) => parts.iter().map(name).collect::<Vec<_>>().join(" + "),
            Value::Reverse(argument) => format!("reverse({})", name(argument)),
            Value::Apply(machine, argument) => {
                self.machines.insert(*machine);
                format!("{}({})", self.flat.machines[*machine].name, name(argument))
            }
            Value::Replace { subject, pattern, replacement, how } => {
                let (function, subject) = (Replace::name_of(*how), name(subject));
                format!("{function}({subject}, {}, {replacement})", self.language(*pattern))
            }
        }
    }

    fn language(&mut self, index: usize) -> String {
        let language = &self.flat.languages[index];
        self.languages.extend(language.regex.is_none().then_some(index));
        language.regex.as_ref().unwrap_or(&language.name).clone()
    }

    fn formula(&mut self, formula: &Formula) -> String {
        let names = &self.flat.variables;
        match formula {
            Formula::And(parts) if parts.is_empty() => "true".into(),
            Formula::Or(parts) if parts.is_empty() => "false".into(),
            Formula::And(parts) => {
                let part = |part: &Formula| match part {
                    Formula::Or(_) => format!("({})", self.formula(part)),
                    _ => self.formula(part),
                };
                parts.iter().map(part).collect::<Vec<_>>().join(" and ")
            }
            Formula::Or(parts) => {
                parts.iter().map(|part| self.formula(part)).collect::<Vec<_>>().join(" or ")
            }
            // The line is past the limit already, and will be refused.
            Formula::Is(..) if self.letters > MAX_TEXT => String::new(),
            Formula::Is(variable, word) => {
                self.letters += word.len();
                format!("{} == {word}", names[*variable])
            }
            Formula::In(variable, language) => {
                format!("{} in {}", names[*variable], self.language(*language))
            }
            Formula::AtMost(weights, bound) => {
                let [left, right] = [1, -1].map(|sign| self.side(weights, -sign * bound, sign));
                format!("{left} <= {right}")
            }
        }
    }

    /// The terms of one sign, with the constant if it is positive.
    fn side(&self, weights: &[(i64, Measure)], constant: i64, sign: i64) -> String {
        let names = &self.flat.variables;
        let term = |(weight, measure): &(i64, Measure)| {
            let factor =
                if weight.abs() == 1 { String::new() } else { format!("{} * ", weight.abs()) };
            factor
                + &match measure {
                    Measure::Integer(variable) => names[*variable].clone(),
                    Measure::Count(variable, set) if set.is_all() => {
                        format!("len({})", names[*variable])
                    }
                    Measure::Count(variable, set) => {
                        format!("count({}, {})", names[*variable], label(set))
                    }
                }
        };
        let mut parts: Vec<String> =
            weights.iter().filter(|(w, _)| w.signum() == sign).map(term).collect();
        parts.extend((constant > 0 || parts.is_empty()).then(|| constant.max(0).to_string()));
        parts.join(" + ")
    }
}

fn label(letters: &LetterSet) -> String {
    match letters.ranges() {
        _ if letters.is_all() => "any".into(),
        &[(lo, hi)] if lo == hi => Word::from(vec![lo]).to_string(),
        _ => show_letters(letters),
    }
}

/// An automaton as a machine that writes nothing, with only the moves of its accepting runs.
fn useful_part(name: &str, automaton: &Automaton) -> Machine {
    let is_useful = automaton.useful();
    let useful =
        |states: &[State]| states.iter().copied().filter(|&s| is_useful[s as usize]).collect();
    let mut moves = vec![Vec::new(); automaton.state_count()];
    for (from, letters, to) in automaton.transitions() {
        if is_useful[from as usize] && is_useful[to as usize] {
            moves[from as usize].push(Move { reads: Some(letters), output: Vec::new(), to });
        }
    }
    Machine {
        name: name.into(),
        starts: useful(automaton.starts()),
        accepting: useful(automaton.accepting()),
        moves,
        states: state_names(automaton.graph().names(), automaton.state_count()),
    }
}

fn block(keyword: &str, machine: &Machine) -> String {
    let Machine { name, starts, accepting, moves, states } = machine;
    if starts.is_empty() || accepting.is_empty() {
        return format!("\n{keyword} {name} {{\n  start p\n  accept q\n  p -> q on []\n}}\n");
    }
    let list =
        |all: &[State]| all.iter().map(|&s| &*states[s as usize]).collect::<Vec<_>>().join(", ");
    let mut text =
        format!("\n{keyword} {name} {{\n  start {}\n  accept {}\n", list(starts), list(accepting));
    for (from, moves) in states.iter().zip(moves) {
        for Move { reads, output, to } in moves {
            let reads = reads.as_ref().map_or("\"\"".into(), label);
            _ = write!(text, "  {from} -> {} on {reads}", states[*to as usize]);
            text += if output.is_empty() { "" } else { " emit" };
            for run in
                output.chunk_by(|a, b| matches!((a, b), (Output::Letter(_), Output::Letter(_))))
            {
                let letter =
                    |item: &Output| if let Output::Letter(l) = item { Some(*l) } else { None };
                _ = match run[0] {
                    Output::Same(0) => write!(text, " same"),
                    Output::Same(shift) => write!(text, " same{shift:+}"),
                    Output::Letter(_) => {
                        write!(text, " {}", run.iter().filter_map(letter).collect::<Word>())
                    }
                };
            }
            text.push('\n');
        }
    }
    text + "}\n"
}
