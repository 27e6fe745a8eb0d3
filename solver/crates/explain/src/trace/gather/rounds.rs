//! Runs one input through a loop and through its transducer.
//!
//! A good input takes many different edges. For a loop that strips tags, `a<b>` takes all four.

use alloc::format;
use alloc::vec;
use alloc::vec::Vec;

use automata::{LetterSet, Move, State, Transducer};
use base::{Budget, Letter, Word};
use elimination::FactId;
use terms::functions::Results;
use terms::patterns::CUT;

use super::Gatherer;
use super::alignment::accepting_run;
use super::reader::{Configuration, Explored};
use crate::trace::evidence::MOST_LETTERS;
use crate::trace::loops::Looped;
use crate::trace::{Evidence, LoopMove, LoopRun};

/// An input goes out of its way for further edges while it has at most so many moves.
const TOUR_MOVES: usize = 6;

/// A move, by its state and its place among the moves of that state.
type MoveId = (State, usize);

impl Gatherer<'_> {
    /// The run on an input that shows much of the machine.
    pub(super) fn tour(&self, looped: &Looped) -> Option<Evidence> {
        let transducer = &looped.origin.machine.transducer;
        let way = tour(transducer, &self.sampler.budget())?;
        let sets = way
            .iter()
            .filter_map(|&(state, at)| transducer.moves[state as usize][at].reads.as_ref());
        // Where any letter will do, a new one each time shows which are copied.
        let mut unused = LetterSet::range('a'.into(), 'z'.into());
        let letter = |set: &LetterSet| {
            let letter = set.intersection(&unused).letters().next().or(set.most_readable())?;
            unused = unused.intersection(&LetterSet::single(letter).complement());
            Some(letter)
        };
        self.rounds(looped, &sets.map(letter).collect::<Option<Word>>()?)
    }

    /// At a pre-image through a loop, the run on the first input that the step's tapes have.
    pub(super) fn rounds_of_pre_image(&self, from: FactId, tapes: &Evidence) -> Option<Evidence> {
        let Evidence::Tapes(calls) = tapes else { return None };
        let input = &calls.first()?.arguments[0];
        let looped =
            self.teller.looped(from).filter(|_| input.word.len() == input.length as usize)?;
        self.rounds(&looped, &input.word)
    }

    fn rounds(&self, Looped { function, origin }: &Looped, input: &Word) -> Option<Evidence> {
        let (machine, budget) = (&origin.machine, self.sampler.budget());
        let run = accepting_run(&machine.transducer, input, None, &budget)?;
        let Results::One(result) = function.evaluate(core::slice::from_ref(input), &budget).ok()?
        else {
            return None;
        };
        let name = |state: State| {
            let name = machine.transducer.names.get(state as usize);
            name.cloned().unwrap_or_else(|| format!("q{state}"))
        };
        let mut letters = input.iter().copied();
        let shown = |&(from, index): &MoveId| {
            let Move { reads, output, to } = &machine.transducer.moves[from as usize][index];
            let read: Option<Letter> = reads.as_ref().and_then(|_| letters.next());
            let letter = read.unwrap_or(0);
            let written = output.iter().filter_map(|it| Some(it.written(letter, letter)?.0));
            let lines = machine.lines.get(from as usize).map(|row| row[index].clone());
            LoopMove {
                states: [from, *to],
                names: [from, *to].map(name),
                read,
                written: written.collect(),
                lines: lines.unwrap_or_default(),
            }
        };
        let moves = run.iter().map(shown).collect();
        Some(Evidence::Rounds(LoopRun { input: input.clone(), moves, result }))
    }
}

/// Whether a set has a letter that a reader knows, unlike half a surrogate pair or most control codes.
fn is_legible(set: &LetterSet) -> bool {
    set.meets(' '.into(), '~'.into()) || set.meets('\t'.into(), '\r'.into()) || set.contains(CUT)
}

/// An accepting run. It keeps going to the nearest move that it has not taken, for as long as it stays short.
fn tour(transducer: &Transducer, budget: &Budget) -> Option<Vec<MoveId>> {
    let step = |&(state, index): &MoveId| &transducer.moves[state as usize][index];
    let end_of = |way: &[MoveId]| way.last().map_or(transducer.start, |it| step(it).to);
    let finished = |way: &[MoveId]| {
        let accepts = |state| transducer.accepting.contains(&state).then_some(None);
        Some([way, &nearest(transducer, end_of(way), accepts, budget)?].concat())
    };
    let (mut way, mut best) = (Vec::new(), finished(&[])?);
    loop {
        let is_new =
            |id: &MoveId| !way.contains(id) && step(id).reads.as_ref().is_some_and(is_legible);
        let new_move = |state: State| {
            let ids = (0..transducer.moves[state as usize].len()).map(|index| (state, index));
            // One move that stays comes first, and a state with no way out comes last.
            let has_stayed = way.iter().any(|it| it.0 == state && step(it).to == state);
            let dullness = |id: &MoveId| {
                let to = step(id).to;
                let is_trap = transducer.moves[to as usize].iter().all(|it| it.to == to);
                (is_trap, (to == state) == has_stayed)
            };
            ids.filter(is_new).min_by_key(dullness).map(Some)
        };
        let Some(more) = nearest(transducer, end_of(&way), new_move, budget) else { break };
        let is_first = way.is_empty();
        way.extend(more);
        match finished(&way).filter(|it| is_first || it.len() <= TOUR_MOVES.max(best.len())) {
            Some(longer) => best = longer,
            None => break,
        }
    }
    (best.len() <= MOST_LETTERS).then_some(best)
}

/// A shortest way to a state at which `goal` is `Some`, followed by the move that `goal` names, if it names one.
fn nearest(
    transducer: &Transducer,
    from: State,
    goal: impl Fn(State) -> Option<Option<MoveId>>,
    budget: &Budget,
) -> Option<Vec<MoveId>> {
    let at = |state| Configuration { state, position: 0, tallies: vec![] };
    let (mut explored, mut index) = (Explored::default(), 0);
    explored.reach(at(from), None);
    loop {
        let state = explored.get(index)?.state;
        if let Some(last) = goal(state) {
            return Some(explored.moves_to(index).chain(last).collect());
        }
        let moves = &transducer.moves[state as usize];
        budget.spend(1 + moves.len() / 4).ok()?;
        (0..).zip(moves).for_each(|(number, it)| explored.reach(at(it.to), Some((index, number))));
        index += 1;
    }
}
