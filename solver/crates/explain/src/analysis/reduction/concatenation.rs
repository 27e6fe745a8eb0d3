//! Step 3: cuts each variable into pieces, so that no concatenation is left.
//!
//! An automaton on several pieces becomes a choice of its state at each cut. A transducer cannot
//! stand inside an `or`, so on each piece it guesses the states that it runs between and writes
//! their tags around its output. An `or` then makes the guesses at each cut agree.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};

use automata::{Automaton, LetterSet, Move, Output, State};
use base::{Budget, Letter, MAX_LETTER, Map, Word};
use readers::Fault;

use super::flat::{Flat, Formula, Line, Machine, Measure, Value, Variable, state_names};
use super::{MAX_SIZE, too_large};
use crate::trace::show_letters;

/// The states at one side of a piece: one state, or else the automaton's own starts or ends.
type Side = Option<State>;

struct Cutter<'a> {
    flat: &'a mut Flat,
    budget: &'a Budget,
    /// A variable that is missing is its own one piece.
    pieces: Map<Variable, Vec<Variable>>,
    constants: Map<Variable, Word>,
    views: Map<(usize, Side, Side), usize>,
    tagged: Map<usize, usize>,
    /// The words that start, or end, with one of some tags.
    tag_tests: Map<String, usize>,
    untag: Option<usize>,
}

pub(super) fn remove(flat: &mut Flat, budget: &Budget) -> Result<(), Fault> {
    let lines = core::mem::take(&mut flat.lines);
    let (pieces, constants, views, tagged, tag_tests, untag) = Default::default();
    let mut cutter = Cutter { flat, budget, pieces, constants, views, tagged, tag_tests, untag };
    for line in lines {
        match line {
            Line::Assign(variable, value) => cutter.assignment(variable, value)?,
            Line::Assert(formula) => {
                if let Formula::Is(variable, word) = &formula
                    && let [piece] = cutter.pieces(*variable)?[..]
                {
                    cutter.constants.insert(piece, word.clone());
                }
                let formula = formula.map(&mut |atom| cutter.atom(atom))?;
                cutter.flat.assert(formula);
            }
        }
    }
    Ok(())
}

/// The letter that stands for a state: digits, then small letters, then ideographs.
fn tag(state: State) -> Letter {
    char::from_digit(state, 36).map_or('一' as Letter + state, Letter::from)
}

impl Cutter<'_> {
    fn pieces(&mut self, variable: Variable) -> Result<Vec<Variable>, Fault> {
        let pieces = self.pieces.get(&variable).cloned().unwrap_or_else(|| vec![variable]);
        self.flat.grow(pieces.len())?;
        Ok(pieces)
    }

    fn assignment(&mut self, variable: Variable, value: Value) -> Result<(), Fault> {
        let name = self.flat.variables[variable].clone();
        let (argument, machine) = match value {
            Value::Concat(parts) => {
                let pieces: Result<Vec<_>, _> =
                    parts.iter().map(|&part| self.pieces(part)).collect();
                self.pieces.insert(variable, pieces?.concat());
                return Ok(());
            }
            Value::Apply(machine, argument) => (argument, Some(machine)),
            Value::Reverse(subject) | Value::Replace { subject, .. } => (subject, None),
        };
        let pieces = match (&self.pieces(argument)?[..], machine) {
            (&[only], _) => {
                let value =
                    machine.map_or(Value::Reverse(only), |machine| Value::Apply(machine, only));
                self.flat.lines.push(Line::Assign(variable, value));
                return Ok(());
            }
            (pieces, Some(machine)) => self.apply(&name, machine, pieces)?,
            (pieces, None) => (1..)
                .zip(pieces.iter().rev())
                .map(|(number, &piece)| {
                    self.flat.assign(&format!("{name}_{number}"), Value::Reverse(piece))
                })
                .collect(),
        };
        self.pieces.insert(variable, pieces);
        Ok(())
    }

    /// The pieces of a transducer's output.
    fn apply(
        &mut self,
        name: &str,
        machine: usize,
        pieces: &[Variable],
    ) -> Result<Vec<Variable>, Fault> {
        let Machine { starts, accepting, moves, .. } = self.flat.machines[machine].clone();
        let states = 0..moves.len() as State;
        let numbered = |what, number: usize| format!("{name}_{what}{}", number + 1);
        if states.len() == 1 {
            let apply =
                |(at, &piece)| self.flat.assign(&numbered("", at), Value::Apply(machine, piece));
            return Ok(pieces.iter().enumerate().map(apply).collect());
        } else if tag(states.end) > MAX_LETTER {
            return Err(too_large().into());
        }
        self.flat.grow(pieces.len().saturating_mul(states.len()))?;
        let tagged = *self.tagged.entry(machine).or_insert_with(|| with_tags(self.flat, machine));
        let untag = *self.untag.get_or_insert_with(|| self.flat.machine("untag", without_tags()));
        let (mut runs, mut outputs) = (Vec::new(), Vec::new());
        for (at, &piece) in pieces.iter().enumerate() {
            runs.push(self.flat.assign(&numbered("run", at), Value::Apply(tagged, piece)));
            outputs.push(self.flat.assign(&numbered("", at), Value::Apply(untag, runs[at])));
        }
        let mut guesses = vec![self.has_tag(runs[0], &starts, true)?];
        for pair in runs.windows(2) {
            let mut cases = Vec::new();
            for state in states.clone() {
                let sides = [
                    self.has_tag(pair[0], &[state], false)?,
                    self.has_tag(pair[1], &[state], true)?,
                ];
                cases.push(Formula::join(true, sides));
            }
            guesses.push(Formula::join(false, cases));
        }
        guesses.push(self.has_tag(runs[runs.len() - 1], &accepting, false)?);
        self.flat.assert(Formula::And(guesses));
        Ok(outputs)
    }

    fn has_tag(
        &mut self,
        run: Variable,
        states: &[State],
        is_first: bool,
    ) -> Result<Formula, Fault> {
        let tags = LetterSet::from_ranges(states.iter().map(|&state| (tag(state), tag(state))));
        let class = show_letters(&tags);
        let regex = if is_first { format!("/{class}.*/") } else { format!("/.*{class}/") };
        if let Some(&known) = self.tag_tests.get(&regex) {
            return Ok(Formula::In(run, known));
        }
        let mut builder = automata::AutomatonBuilder::default();
        builder.start_at(0);
        builder.accept_at(1);
        builder.add_transition(0, &tags, 1);
        builder.add_transition(is_first.into(), &LetterSet::all(), is_first.into());
        let language =
            self.flat.language("Tag", Some(regex.clone()), builder.build(self.budget)?.into());
        self.tag_tests.insert(regex, language);
        Ok(Formula::In(run, language))
    }

    fn atom(&mut self, atom: Formula) -> Result<Formula, Fault> {
        match atom {
            Formula::Is(variable, word) => match self.pieces(variable)?[..] {
                [only] => Ok(Formula::Is(only, word)),
                ref pieces => {
                    let words = Automaton::word_within(&word, self.budget)?.into();
                    let language = self.flat.language("Word", Some(word.to_string()), words);
                    self.membership(pieces, language)
                }
            },
            Formula::In(variable, language) => match self.pieces(variable)?[..] {
                [only] => Ok(Formula::In(only, language)),
                ref pieces => self.membership(pieces, language),
            },
            Formula::AtMost(weights, bound) => {
                let mut spread = Vec::new();
                for (weight, measure) in weights {
                    let Measure::Count(variable, letters) = measure else {
                        spread.push((weight, measure));
                        continue;
                    };
                    let pieces = self.pieces(variable)?.into_iter();
                    spread.extend(
                        pieces.map(|piece| (weight, Measure::Count(piece, letters.clone()))),
                    );
                }
                Ok(Formula::AtMost(spread, bound))
            }
            other => Ok(other),
        }
    }

    /// With one cut, a choice of the state there. With more, an input names the state at each cut,
    /// which keeps the formula from growing exponentially.
    fn membership(&mut self, pieces: &[Variable], language: usize) -> Result<Formula, Fault> {
        let automaton = self.flat.languages[language].automaton(self.budget)?;
        // Each state is a case at least.
        if automaton.state_count() > MAX_SIZE {
            return Err(too_large().into());
        }
        let names = state_names(automaton.graph().names(), automaton.state_count());
        let states: Vec<Side> = automaton.graph().states().map(Some).collect();
        let whole = (language, &automaton, &names[..]);
        if let &[left, right] = pieces {
            let case = |&state: &Side| {
                Ok(Formula::join(
                    true,
                    [
                        self.between(whole, left, None, state)?,
                        self.between(whole, right, state, None)?,
                    ],
                ))
            };
            return Ok(Formula::join(
                false,
                states.iter().map(case).collect::<Result<Vec<_>, Fault>>()?,
            ));
        }
        let cuts: Vec<Variable> = pieces[1..].iter().map(|_| self.flat.variable("state")).collect();
        let is_at = |cut: usize, side: Side| {
            side.map(|state| Formula::Is(cuts[cut], Word::from(&*names[state as usize])))
        };
        let mut choices = Vec::new();
        for (at, &piece) in pieces.iter().enumerate() {
            let mut cases = Vec::new();
            for &from in if at == 0 { &[None][..] } else { &states } {
                for &to in if at == cuts.len() { &[None][..] } else { &states } {
                    let parts = [
                        is_at(at.saturating_sub(1), from),
                        Some(self.between(whole, piece, from, to)?),
                        is_at(at, to),
                    ];
                    cases.push(Formula::join(true, parts.into_iter().flatten()));
                }
            }
            choices.push(Formula::join(false, cases));
        }
        Ok(Formula::join(true, choices))
    }

    /// Says that a piece leads an automaton from one side to the other.
    fn between(
        &mut self,
        (language, automaton, names): (usize, &Automaton, &[String]),
        piece: Variable,
        from: Side,
        to: Side,
    ) -> Result<Formula, Fault> {
        self.budget.spend(automaton.graph().size())?;
        self.flat.grow(1)?;
        let starts = if from.is_some() { from.as_slice() } else { automaton.starts() };
        let view = automaton
            .between(starts, if to.is_some() { to.as_slice() } else { automaton.accepting() });
        if let Some(word) = self.constants.get(&piece) {
            return Ok(Formula::join(view.accepts_within(word, self.budget)?, []));
        } else if view.is_empty() {
            return Ok(Formula::join(false, []));
        }
        let add = || {
            let side = |side: Side, own| side.map_or(own, |state| &*names[state as usize]);
            let name = format!(
                "{}_{}_{}",
                self.flat.languages[language].name,
                side(from, "start"),
                side(to, "end")
            );
            self.flat.language(&name, None, view.into())
        };
        Ok(Formula::In(piece, *self.views.entry((language, from, to)).or_insert_with(add)))
    }
}

/// Adds the machine that runs this one between any two states, and writes their tags.
fn with_tags(flat: &mut Flat, machine: usize) -> usize {
    let Machine { name, mut moves, mut states, .. } = flat.machines[machine].clone();
    let (enter, leave) = (moves.len() as State, moves.len() as State + 1);
    let writes_tag = |state, to| Move { reads: None, output: vec![Output::Letter(tag(state))], to };
    (0..).zip(&mut moves).for_each(|(state, moves)| moves.push(writes_tag(state, leave)));
    moves.extend([(0..enter).map(|state| writes_tag(state, state)).collect(), Vec::new()]);
    let mut namer = crate::analysis::Namer::avoiding(states.iter().map(String::as_str));
    states.extend(["enter", "leave"].map(|name| namer.fresh(name)));
    let tagged =
        Machine { starts: vec![enter], accepting: vec![leave], moves, states, name: String::new() };
    flat.machine(&format!("{name}_tagged"), tagged)
}

/// Drops the first letter and the last.
fn without_tags() -> Machine {
    let step =
        |output: &[Output], to| Move { reads: Some(LetterSet::all()), output: output.into(), to };
    Machine {
        name: String::new(),
        starts: vec![0],
        accepting: vec![2],
        moves: vec![vec![step(&[], 1)], vec![step(&[Output::Same(0)], 1), step(&[], 2)], vec![]],
        states: ["first", "middle", "last"].map(String::from).into(),
    }
}
