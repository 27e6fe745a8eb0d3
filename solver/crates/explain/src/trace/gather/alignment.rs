//! Lines a function's result up with its arguments, by finding the run that writes it.

use alloc::format;
use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use automata::{
    AutomatonBuilder, Direction, Language, LetterSet, MARKER, Move, Output, State, Tape as Reads,
    Transducer, TwoWay,
};
use base::{Budget, Letter, Word};
use terms::functions::{
    Anatomy, Counting, Machine, Matching, Scope, Traits, replacement_transducer,
};

use super::reader::{Configuration, Explored};
use crate::trace::evidence::MOST_LETTERS;
use crate::trace::{Alignment, Call, HeadStep, Mark, Stretch, Touch};

/// The longest way of a head that is kept.
const MOST_HEAD_STEPS: usize = 2000;

/// How a function gets from its arguments to its result.
pub(super) enum Mechanism {
    Unknown,
    /// The fixed texts before, between and after the arguments.
    Concat(Vec<Word>),
    Reverse,
    /// The result is the piece that starts at this index.
    Window(usize),
    /// A replacement, as the transducer that writes a marker for each match.
    Matcher(Transducer),
    OneWay(Rc<Transducer>),
    TwoWay(Rc<TwoWay>),
}

impl Mechanism {
    /// A window needs to be told where it starts.
    pub fn of(traits: &Traits, window_start: Option<usize>, budget: &Budget) -> Self {
        match (&traits.anatomy, &traits.machine, &traits.counting) {
            (Anatomy::Concat(texts), ..) => Self::Concat(texts.to_vec()),
            (Anatomy::Reverse, ..) => Self::Reverse,
            (Anatomy::Replace { pattern, rule, .. }, ..) => Self::matcher(pattern, *rule, budget),
            (Anatomy::Transducer(recipe), ..) => {
                recipe.build(budget).ok().flatten().map_or(Self::Unknown, Self::OneWay)
            }
            (_, Some(Machine::OneWay(machine)), _) => Self::OneWay(machine.clone()),
            (_, Some(Machine::TwoWay(machine)), _) => Self::TwoWay(machine.clone()),
            (.., Counting::Window { .. }) => window_start.map_or(Self::Unknown, Self::Window),
            _ => Self::Unknown,
        }
    }

    pub fn matcher(pattern: &Language, rule: (Scope, Matching), budget: &Budget) -> Self {
        let pattern = pattern.automaton(budget);
        let built =
            pattern.and_then(|it| replacement_transducer(&it.trimmed(), &[MARKER], rule, budget));
        built.map_or(Self::Unknown, Self::Matcher)
    }

    /// The inputs on which a transducer can do more than copy.
    pub fn touched_inputs(&self, budget: &Budget) -> Option<Language> {
        let transducer = match self {
            Self::Matcher(transducer) => transducer,
            Self::OneWay(transducer) => transducer,
            _ => return None,
        };
        // State 2q is q before the first such move, and 2q + 1 is q after it.
        let mut builder = AutomatonBuilder::default();
        builder.start_at(2 * transducer.start);
        transducer.accepting.iter().for_each(|state| builder.accept_at(2 * state + 1));
        for (from, moves) in (0..).zip(&transducer.moves) {
            for step in moves {
                let is_idle = step.reads.is_none() && step.output.is_empty();
                let touches = u32::from(!is_copy(step) && !is_idle);
                for (before, after) in [(0, touches), (1, 1)] {
                    let (from, to) = (2 * from + before, 2 * step.to + after);
                    match &step.reads {
                        Some(letters) => builder.add_transition(from, letters, to),
                        None => builder.add_silent(from, to),
                    }
                }
            }
        }
        builder.build_exact(Vec::new(), budget).ok().map(Language::from)
    }

    /// Gives the call its alignment, the states of its machine and the marks on its tapes.
    pub fn align(&self, call: &mut Call, arguments: &[Word], result: &Word, budget: &Budget) {
        let Some(input) = arguments.first() else { return };
        let found = match self {
            Self::Unknown => None,
            Self::Concat(texts) => Some((joined(texts, arguments), Vec::new())),
            Self::Reverse => Some((Alignment::Reversed, Vec::new())),
            Self::Window(start) => window(*start, input, result).map(|it| (it, Vec::new())),
            Self::Matcher(transducer) => {
                one_way(transducer, input, result, Writing::Markers, budget)
            }
            Self::OneWay(transducer) => {
                one_way(transducer, input, result, Writing::Letters, budget)
            }
            Self::TwoWay(machine) => two_way(machine, input, result, budget),
        };
        if let Some((alignment, states)) = found {
            (call.alignment, call.machine_states) = (alignment, states);
            call.machine_states.truncate(MOST_HEAD_STEPS);
            mark(call);
        }
    }
}

fn is_copy(step: &Move) -> bool {
    step.reads.is_some() && step.output == [Output::Same(0)]
}

fn mark(Call { arguments, result, alignment, .. }: &mut Call) {
    let Some(result) = result else { return };
    match alignment {
        Alignment::Joined(starts) => {
            for (&start, tape) in starts.iter().zip(arguments) {
                let touch = Touch::Argument(tape.label.clone());
                result.marks.push(Mark { start, end: start + tape.length, touch });
            }
        }
        Alignment::Stretches(stretches) => {
            let (mut read, mut written) = (0, 0);
            // The stretches past the end of both tapes are of no use to a reader.
            stretches.retain(|it| {
                let is_on_tape = read.min(written) as usize <= MOST_LETTERS;
                if it.is_touched && is_on_tape {
                    arguments[0].marks.push(Mark {
                        start: read,
                        end: read + it.read,
                        touch: Touch::Read,
                    });
                    let end = written + it.written;
                    result.marks.push(Mark { start: written, end, touch: Touch::Written });
                }
                read += it.read;
                written += it.written;
                is_on_tape
            });
        }
        _ => {}
    }
}

fn joined(texts: &[Word], arguments: &[Word]) -> Alignment {
    let mut end = 0;
    let start = |(text, argument): (&Word, &Word)| {
        end += text.len() + argument.len();
        (end - argument.len()) as u32
    };
    Alignment::Joined(texts.iter().zip(arguments).map(start).collect())
}

fn window(start: usize, input: &Word, result: &Word) -> Option<Alignment> {
    let after = input.get(start..)?.strip_prefix(&result[..])?.len();
    let dropped = |count: usize| Stretch { read: count as u32, written: 0, is_touched: true };
    let kept =
        Stretch { read: result.len() as u32, written: result.len() as u32, is_touched: false };
    let stretches = [dropped(start), kept, dropped(after)].into_iter();
    Some(Alignment::Stretches(stretches.filter(|it| it.read > 0).collect()))
}

/// What a transducer writes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Writing {
    /// The result itself.
    Letters,
    /// The result with a marker for each replacement. Such a transducer has just one run.
    Markers,
}

/// How many letters of the result are written after a move, if it writes the next ones.
fn after_writing(output: &[Output], read: Letter, result: &Word, written: u64) -> Option<u64> {
    let next = result.get(written as usize..)?.get(..output.len())?;
    let agrees = output.iter().zip(next).all(|(item, &letter)| match *item {
        Output::Letter(fixed) => fixed == letter,
        Output::Same(shift) => read.checked_add_signed(shift) == Some(letter),
    });
    agrees.then_some(written + output.len() as u64)
}

/// The moves of an accepting run, each as its state and its number there. If `result` is given, the run writes it.
pub(super) fn accepting_run(
    transducer: &Transducer,
    input: &Word,
    result: Option<&Word>,
    budget: &Budget,
) -> Option<Vec<(State, usize)>> {
    let mut explored = Explored::default();
    explored.reach(Configuration { state: transducer.start, position: 0, tallies: vec![0] }, None);
    let mut index = 0;
    loop {
        let here = explored.get(index)?;
        let (letter, written) = (input.get(here.position as usize), here.tallies[0]);
        let has_written_all = result.is_none_or(|it| written == it.len() as u64);
        if letter.is_none() && has_written_all && transducer.accepting.contains(&here.state) {
            return Some(explored.moves_to(index).collect());
        }
        let moves = &transducer.moves[here.state as usize];
        budget.spend(4 + moves.len()).ok()?;
        for (number, step) in (0..).zip(moves) {
            let reads = |set: &LetterSet| letter.is_some_and(|&letter| set.contains(letter));
            let written = match result {
                _ if !step.reads.as_ref().is_none_or(reads) => None,
                None => Some(0),
                Some(result) => after_writing(&step.output, *letter.unwrap_or(&0), result, written),
            };
            if let Some(written) = written {
                let position = here.position + u32::from(step.reads.is_some());
                let next = Configuration { state: step.to, position, tallies: vec![written] };
                explored.reach(next, Some((index, number)));
            }
        }
        index += 1;
    }
}

fn one_way(
    transducer: &Transducer,
    input: &Word,
    result: &Word,
    writing: Writing,
    budget: &Budget,
) -> Option<(Alignment, Vec<State>)> {
    let written = (writing == Writing::Letters).then_some(result);
    let run = accepting_run(transducer, input, written, budget)?;
    let moves: Vec<&Move> =
        run.iter().map(|&(state, number)| &transducer.moves[state as usize][number]).collect();
    let states = [transducer.start].into_iter().chain(moves.iter().map(|it| it.to)).collect();
    Some((Alignment::Stretches(stretches(&moves, input, result, writing)), states))
}

/// Groups the moves of a run. Letters that are read in silence belong to the next move that writes, as
/// `&lt` does to the `;` on which `<` is written. If that move only copies, they have been dropped.
fn stretches(moves: &[&Move], input: &Word, result: &Word, writing: Writing) -> Vec<Stretch> {
    let copies = moves.iter().filter(|step| is_copy(step)).count();
    let matches = moves.iter().filter(|step| step.output == [Output::Letter(MARKER)]).count();
    let replacement = result.len().saturating_sub(copies) / matches.max(1);
    let mut stretches = Vec::<Stretch>::new();
    let (mut input, mut result) = (&input[..], &result[..]);
    let mut close = |read: usize, written: usize, is_match: bool| {
        let (before, after) = (input.split_off(..read), result.split_off(..written));
        let (read, written, is_touched) =
            (read as u32, written as u32, is_match || before != after);
        match stretches.last_mut() {
            Some(last) if !last.is_touched && !is_touched => {
                last.read += read;
                last.written += written;
            }
            _ if read + written == 0 => {}
            _ => stretches.push(Stretch { read, written, is_touched }),
        }
    };
    let mut unanswered = 0;
    for step in moves {
        if is_copy(step) {
            close(core::mem::take(&mut unanswered), 0, false);
            close(1, 1, false);
            continue;
        }
        unanswered += usize::from(step.reads.is_some());
        match (step.output.len(), writing) {
            (0, _) => {}
            (_, Writing::Markers) => close(core::mem::take(&mut unanswered), replacement, true),
            (written, Writing::Letters) => close(core::mem::take(&mut unanswered), written, false),
        }
    }
    close(unanswered, 0, false);
    stretches
}

fn two_way(
    machine: &TwoWay,
    input: &Word,
    result: &Word,
    budget: &Budget,
) -> Option<(Alignment, Vec<State>)> {
    let mut explored = Explored::default();
    for &state in &machine.starts {
        explored.reach(Configuration { state, position: 0, tallies: vec![0] }, None);
    }
    let (mut index, end) = (0, input.len() as u32 + 1);
    loop {
        let Configuration { state, position, tallies } = explored.get(index)?;
        if position == end
            && tallies[0] == result.len() as u64
            && machine.accepting.contains(&state)
        {
            break;
        }
        let letter = position.checked_sub(1).and_then(|at| input.get(at as usize));
        budget.spend(4 + machine.moves[state as usize].len()).ok()?;
        for step in &machine.moves[state as usize] {
            let goes_right = step.direction == Direction::Right;
            let applies = match &step.reads {
                Reads::Begin => position == 0 && goes_right,
                Reads::End => position == end && !goes_right,
                Reads::Letters(set) => letter.is_some_and(|&letter| set.contains(letter)),
            };
            let written = after_writing(&step.output, *letter.unwrap_or(&0), result, tallies[0]);
            if let Some(written) = written.filter(|_| applies) {
                let position = if goes_right { position + 1 } else { position - 1 };
                let next = Configuration { state: step.to, position, tallies: vec![written] };
                explored.reach(next, Some((index, 0)));
            }
        }
        index += 1;
    }
    let way = explored.way_to(index);
    let step = |(number, (at, _)): (usize, &(&Configuration, _))| {
        let next = way.get(number + 1).map_or(*at, |next| next.0);
        let name = machine.names.get(at.state as usize).cloned();
        HeadStep {
            cell: at.position,
            state: name.unwrap_or_else(|| format!("q{}", at.state)),
            written: result[at.tallies[0] as usize..next.tallies[0] as usize].into(),
        }
    };
    let is_short = way.len() <= MOST_HEAD_STEPS && input.len() <= MOST_LETTERS;
    let steps = is_short.then(|| way.iter().enumerate().map(step).collect())?;
    Some((Alignment::Head(steps), way.iter().map(|(at, _)| at.state).collect()))
}
