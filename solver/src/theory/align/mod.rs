//! Aligns the word equations of a selection by Nielsen's rules, leaving all else out.
//!
//! Of two variables that start the sides of an equation, one starts the other. Trying each case and
//! cancelling leads to finitely many systems if no variable occurs more than twice, and then the
//! search decides. If it ends without a solution there is none, whatever was left out.

mod system;
#[cfg(test)]
mod tests;

use alloc::collections::BinaryHeap;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use self::system::{Side, Substitution, Symbol, System};
use super::candidate::{Attempt, Candidate};
use super::eliminate::{Class, Classes};
use super::formula::{Atom, Source, Str};
use super::lower::Lowering;
use super::regexes::{Shape, shape};
use super::select::Selection;
use crate::budget::{Budget, Stop};
use crate::collections::{Interner, Map, Partition};
use crate::trace::{Piece, Text};
use crate::word::Word;

/// Larger systems are left to the other methods.
const MOST_SYMBOLS: usize = 2000;

pub(super) struct Alignment {
    /// The equations, for a reader.
    pub equations: Vec<Text>,
    /// How many systems were looked at.
    pub systems: usize,
    pub result: Attempt,
}

/// Gives `None` if the selection is straight-line, or too large.
pub(super) fn align(
    lowering: &mut Lowering<'_>,
    selection: &Selection,
    is_shown: bool,
) -> Result<Option<Alignment>, Stop> {
    let classes = Classes::new(lowering, selection)?;
    if classes.classes.iter().all(Class::is_straight) {
        return Ok(None);
    }
    let (formula, budget) = (&lowering.formula, &lowering.budget);
    let symbols = |string: Str| -> Side {
        match formula.constant(string) {
            Some(word) => {
                word.iter().take(MOST_SYMBOLS + 1).map(|&letter| Symbol::Letter(letter)).collect()
            }
            None => [Symbol::Variable(classes.of(string) as u32)].into(),
        }
    };
    let mut equations = Vec::new();
    for &string in &selection.strings {
        if let Source::Concat(parts) = formula.source(string) {
            let named =
                || parts.iter().filter(|&&part| formula.constant(part).is_none()).chain([&string]);
            let lits = named().flat_map(|&string| classes.chain(string)).collect::<Vec<_>>();
            equations.push((
                [symbols(string), parts.iter().flat_map(|&part| symbols(part)).collect()],
                lits,
            ));
        }
    }
    for &lit in selection.atoms.iter().filter(|lit| lit.is_positive()) {
        if let Atom::Member(subject, regex) = *formula.atom(lit)
            && let Some((Shape::Whole, word)) = shape(lowering.terms, regex)
        {
            let letters = word.iter().map(|&letter| Symbol::Letter(letter)).collect();
            equations
                .push(([symbols(subject), letters], classes.chain(subject).chain([lit]).collect()));
        }
    }
    // Equations that share no variable are solved apart, which keeps a conflict small too.
    let variable =
        |symbol: &Symbol| if let Symbol::Variable(class) = symbol { Some(*class) } else { None };
    let mut partition = Partition::new(classes.classes.len() + 1);
    let first = |sides: &[Side; 2]| {
        sides.iter().flatten().find_map(variable).unwrap_or(classes.classes.len() as u32)
    };
    for (sides, _) in &equations {
        sides
            .iter()
            .flatten()
            .filter_map(variable)
            .for_each(|class| _ = partition.join(first(sides), class));
    }
    let mut equations: Vec<_> =
        equations.into_iter().map(|e| (partition.root(first(&e.0)), e)).collect();
    equations.sort_by_key(|entry| entry.0);
    let (mut words, mut systems, mut shown) =
        (vec![Word::default(); classes.classes.len()], 0, Vec::new());
    for group in equations.chunk_by(|a, b| a.0 == b.0) {
        let mut system = System(group.iter().map(|entry| entry.1.0.clone()).collect());
        let mut steps = Vec::new();
        // Definitions go first: what is left is the equations as the program wrote them.
        while let Some(step) = definition(&system).filter(|_| system.size() <= MOST_SYMBOLS) {
            budget.spend(system.size())?;
            system = system.with(&step);
            system.0.retain(|[left, right]| left != right);
            steps.push(step);
        }
        if system.size() > MOST_SYMBOLS {
            return Ok(None);
        }
        let names = super::describe::Names { lowering, classes: Some(&classes) };
        let label = |class: u32| names.label(classes.classes[class as usize].members[0]);
        let lines: Vec<_> =
            system.0.iter().filter(|_| is_shown).map(|sides| show(sides, &label)).collect();
        let is_trivial = system.0.is_empty();
        let (solution, count) = solve(system, budget)?;
        systems += if is_trivial { 0 } else { count };
        let Some(solution) = solution else {
            let result =
                Attempt::Conflict(group.iter().flat_map(|entry| &entry.1.1).copied().collect());
            return Ok(Some(Alignment { equations: lines, systems, result }));
        };
        shown.extend(lines);
        for (class, value) in solution.iter().chain(steps.iter().rev()) {
            let letters = |symbol| match symbol {
                &Symbol::Variable(class) => &words[class as usize][..],
                Symbol::Letter(letter) => core::slice::from_ref(letter),
            };
            let length = value.iter().map(|symbol| letters(symbol).len()).sum();
            budget.spend(length / 8)?;
            budget.fits(length, 64)?;
            words[*class as usize] = value.iter().flat_map(letters).copied().collect();
        }
    }
    let varying = selection.strings.iter().filter(|&&string| formula.constant(string).is_none());
    let words: Map<_, _> =
        varying.map(|&string| (string, words[classes.of(string)].clone())).collect();
    let result = Attempt::Candidate(Candidate { words, ..Candidate::default() });
    Ok((systems > 0).then_some(Alignment { equations: shown, systems, result }))
}

fn definition(system: &System) -> Option<Substitution> {
    system.0.iter().find_map(|[left, right]| match left[..] {
        [symbol @ Symbol::Variable(variable)] if !right.contains(&symbol) => {
            Some((variable, right.clone()))
        }
        _ => None,
    })
}

/// The substitutions that solve a system, last first, and how many systems the search met. Small
/// systems go first, and none is looked at twice.
fn solve(system: System, budget: &Budget) -> Result<(Option<Vec<Substitution>>, usize), Stop> {
    let Some(system) = system.reduced() else { return Ok((None, 1)) };
    let (mut systems, mut origins, mut size) = (Interner::default(), vec![None], 0);
    let mut queue = BinaryHeap::from([Reverse((0, systems.intern(system)))]);
    while let Some(Reverse((_, at))) = queue.pop() {
        let system: System = systems[at].clone();
        if system.0.is_empty() {
            let origin =
                |at: u32| -> Option<&(u32, Substitution)> { origins[at as usize].as_ref() };
            let steps = core::iter::successors(origin(at), |step| origin(step.0));
            return Ok((Some(steps.map(|step| step.1.clone()).collect()), systems.len()));
        }
        for case in system.cases() {
            let next = system.with(&case);
            budget.spend(16 + 6 * next.size())?;
            let Some(next) = next.reduced() else { continue };
            let weight = next.size();
            if let (id, true) = systems.insert(next) {
                size += weight + 32;
                budget.fits(size, 8)?;
                origins.push(Some((at, case)));
                queue.push(Reverse((weight, id)));
            }
        }
    }
    Ok((None, systems.len()))
}

fn show(sides: &[Side; 2], label: &dyn Fn(u32) -> alloc::string::String) -> Text {
    let mut text = Text::default();
    for (side, opening) in sides.iter().zip(["", " == "]) {
        text.push(Piece::Code([opening, if side.is_empty() { "\"\"" } else { "" }].concat()));
        let letter = |symbol: &Symbol| {
            if let Symbol::Letter(letter) = symbol { Some(*letter) } else { None }
        };
        for (index, run) in
            side.chunk_by(|a, b| letter(a).is_some() && letter(b).is_some()).enumerate()
        {
            text.push(Piece::Code(if index == 0 { "" } else { " + " }.into()));
            text.append(&match run[0] {
                Symbol::Variable(class) => Text::variable(label(class)),
                Symbol::Letter(_) => crate::trace::quoted(&run.iter().filter_map(letter).collect()),
            });
        }
    }
    text
}
