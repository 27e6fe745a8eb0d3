//! Random automata and transducers, and naive interpreters that share no code with the constructions.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;

use base::{Budget, Letter, MAX_LETTER, Word};
use fastrand::Rng;

use crate::*;

const A: Letter = 'a' as Letter;

/// A set that tells `a`, `b` and `c` apart, and may hold the rest of the alphabet.
pub fn sample_letters(random: &mut Rng) -> LetterSet {
    let first = A + random.u32(..3);
    match random.u32(..8) {
        0 => LetterSet::all(),
        1 => LetterSet::single(first).complement(),
        2 | 3 => LetterSet::range(first, first + 1),
        _ => LetterSet::single(first),
    }
}

pub fn sample_word(random: &mut Rng, max_length: usize) -> Word {
    (0..random.usize(..=max_length)).map(|_| A + random.u32(..3)).collect()
}

fn sample_builder(random: &mut Rng, states: u32) -> AutomatonBuilder {
    let mut builder = AutomatonBuilder::default();
    builder.start_at(0);
    builder.accept_at(states - 1);
    for from in 0..states {
        for _ in 0..random.usize(1..4) {
            builder.add_transition(from, &sample_letters(random), random.u32(..states));
        }
        match random.u32(..10) {
            0 => builder.start_at(from),
            1 | 2 => builder.accept_at(from),
            3 => builder.add_silent(from, random.u32(..states)),
            _ => {}
        }
    }
    builder
}

/// A nondeterministic automaton with overlapping ranges, and perhaps useless states.
pub fn sample_nfa(random: &mut Rng, max_states: u32) -> Automaton {
    let states = random.u32(1..=max_states);
    sample_builder(random, states).build_exact(Vec::new(), &Budget::default()).unwrap()
}

/// An automaton that adds to counters 0 and 1, on silent edges too.
pub fn sample_counted(random: &mut Rng) -> Automaton {
    let states = random.u32(1..=3);
    let mut builder = sample_builder(random, states);
    for _ in 0..random.usize(1..4) {
        let weight = builder.weights.add(0, &Weight::one(random.u32(..2)));
        let (lo, to) = (A + random.u32(..3), random.u32(..states));
        let edge = match random.u32(..3) {
            0 => Edge::silent(to, weight),
            more => Edge { lo, hi: lo + more - 1, to, weight },
        };
        builder.add_edge(random.u32(..states), edge);
    }
    builder.build_exact(Vec::new(), &Budget::default()).unwrap()
}

/// The values of counters 0 and 1. Runs that take one above [`MAX_COUNT`] are ignored.
pub type Counts = [u64; 2];
const MAX_COUNT: u64 = 3;

pub fn add_counts(a: Counts, b: Counts) -> Option<Counts> {
    Some([a[0] + b[0], a[1] + b[1]]).filter(|sum| sum.iter().all(|&count| count <= MAX_COUNT))
}

/// Everything that `next` leads to from `starts`.
pub fn closure<T: Ord + Clone>(mut pending: Vec<T>, next: impl Fn(&T) -> Vec<T>) -> BTreeSet<T> {
    let mut seen = BTreeSet::new();
    while let Some(item) = pending.pop() {
        if seen.insert(item.clone()) {
            pending.extend(next(&item));
        }
    }
    seen
}

/// Where the edges that read a letter, or [`SILENT`], take a run.
fn step(automaton: &Automaton, run: (State, Counts), letter: Letter) -> Vec<(State, Counts)> {
    let graph = automaton.graph();
    let follow = |edge: &Edge| {
        let mut added = [0; 2];
        for &(counter, amount) in &graph.weights()[edge.weight as usize].0 {
            added[counter as usize] += amount;
        }
        Some((edge.to, add_counts(run.1, added)?))
    };
    graph.edges(run.0).iter().filter(|edge| edge.reads(letter)).filter_map(follow).collect()
}

/// Where a word and any silent edges take some runs.
fn read(
    automaton: &Automaton,
    runs: Vec<(State, Counts)>,
    word: &[Letter],
) -> BTreeSet<(State, Counts)> {
    let close = |runs| closure(runs, |&run| step(automaton, run, SILENT));
    word.iter().fold(close(runs), |runs, &letter| {
        close(runs.into_iter().flat_map(|run| step(automaton, run, letter)).collect())
    })
}

/// The counts of the accepting runs on a word.
pub fn counts(automaton: &Automaton, word: &[Letter]) -> BTreeSet<Counts> {
    let starts = automaton.starts().iter().map(|&start| (start, [0; 2])).collect();
    let runs = read(automaton, starts, word).into_iter();
    runs.filter(|run| automaton.is_accepting(run.0)).map(|run| run.1).collect()
}

fn sample_output(random: &mut Rng, can_copy: bool) -> Vec<Output> {
    let item = |random: &mut Rng| match random.u32(..6) {
        0..=2 if can_copy => Output::Same(random.choice([0, 0, 0, 1, -1]).unwrap()),
        _ => Output::Letter(A + random.u32(..3)),
    };
    (0..random.choice([0, 1, 1, 1, 2, 3]).unwrap()).map(|_| item(random)).collect()
}

pub fn sample_transducer(random: &mut Rng) -> Transducer {
    let states = random.u32(1..=3);
    let sample_move = |random: &mut Rng| {
        let reads = (random.u32(..6) > 0).then(|| sample_letters(random));
        Move { output: sample_output(random, reads.is_some()), reads, to: random.u32(..states) }
    };
    let row = |_| (0..random.usize(1..4)).map(|_| sample_move(random)).collect();
    let moves = (0..states).map(row).collect();
    let accepting = vec![random.u32(..states), random.u32(..states)];
    Transducer { start: random.u32(..states), accepting, moves, names: Vec::new() }
}

pub fn sample_two_way(random: &mut Rng) -> TwoWay {
    let states = random.u32(1..=3);
    let sample_move = |random: &mut Rng, index: usize| {
        let (reads, is_left) = match index {
            0 => (Tape::Begin, random.u32(..8) == 0),
            1 => (Tape::End, random.u32(..3) > 0),
            _ => (Tape::Letters(sample_letters(random)), random.u32(..3) == 0),
        };
        let output = if index > 1 { sample_output(random, true) } else { Vec::new() };
        let direction = if is_left { Direction::Left } else { Direction::Right };
        TwoWayMove { reads, output, direction, to: random.u32(..states) }
    };
    let row = |_| (0..random.usize(3..6)).map(|index| sample_move(random, index)).collect();
    let moves = (0..states).map(row).collect();
    TwoWay { starts: vec![0], accepting: vec![random.u32(..states)], moves, names: Vec::new() }
}

/// A transducer on one word, as a graph whose nodes are pairs of a state and a position.
pub struct Runs {
    starts: Vec<Configuration>,
    ends: Vec<Configuration>,
    edges: Vec<(Configuration, Vec<Letter>, Configuration)>,
}

type Configuration = (State, usize);

fn write(output: &[Output], read: Letter) -> Option<Vec<Letter>> {
    let letter = |item: &Output| match *item {
        Output::Letter(letter) => Some(letter),
        Output::Same(shift) => read.checked_add_signed(shift).filter(|&l| l <= MAX_LETTER),
    };
    output.iter().map(letter).collect()
}

impl Runs {
    pub fn one_way(transducer: &Transducer, word: &[Letter]) -> Self {
        let mut edges = Vec::new();
        for (from, moves) in (0..).zip(&transducer.moves) {
            for (step, at) in moves.iter().flat_map(|m| (0..=word.len()).map(move |at| (m, at))) {
                let (read, next) = match (&step.reads, word.get(at)) {
                    (None, _) => (0, at),
                    (Some(set), Some(&letter)) if set.contains(letter) => (letter, at + 1),
                    _ => continue,
                };
                edges.extend(write(&step.output, read).map(|w| ((from, at), w, (step.to, next))));
            }
        }
        let ends = transducer.accepting.iter().map(|&state| (state, word.len())).collect();
        Self { starts: vec![(transducer.start, 0)], ends, edges }
    }

    pub fn two_way(transducer: &TwoWay, word: &[Letter]) -> Self {
        let (mut edges, end) = (Vec::new(), word.len() + 1);
        for (from, moves) in (0..).zip(&transducer.moves) {
            for (step, at) in moves.iter().flat_map(|m| (0..=end).map(move |at| (m, at))) {
                let read = match &step.reads {
                    Tape::Begin if at == 0 => 0,
                    Tape::End if at == end => 0,
                    Tape::Letters(set) if 0 < at && at < end && set.contains(word[at - 1]) => {
                        word[at - 1]
                    }
                    _ => continue,
                };
                let next =
                    if step.direction == Direction::Left { at.wrapping_sub(1) } else { at + 1 };
                edges.extend(write(&step.output, read).map(|w| ((from, at), w, (step.to, next))));
            }
        }
        let starts = transducer.starts.iter().map(|&state| (state, 0)).collect();
        Self { starts, ends: transducer.accepting.iter().map(|&s| (s, end)).collect(), edges }
    }

    fn leaving(&self, place: Configuration) -> impl Iterator<Item = (&Vec<Letter>, Configuration)> {
        self.edges.iter().filter(move |edge| edge.0 == place).map(|edge| (&edge.1, edge.2))
    }

    /// The outputs of up to `max_length` letters.
    pub fn outputs(&self, max_length: usize) -> BTreeSet<Word> {
        let starts = self.starts.iter().map(|&start| (start, Vec::new())).collect();
        let reached = closure(starts, |(place, so_far): &(Configuration, Vec<Letter>)| {
            let longer = self.leaving(*place).map(|(more, to)| (to, [&so_far[..], more].concat()));
            longer.filter(|(_, output)| output.len() <= max_length).collect()
        });
        reached.into_iter().filter(|run| self.ends.contains(&run.0)).map(|r| r.1.into()).collect()
    }

    /// The counts of the accepting runs of an automaton on all outputs, however long.
    pub fn counts(&self, result: &Automaton) -> BTreeSet<Counts> {
        let first = read(result, result.starts().iter().map(|&s| (s, [0; 2])).collect(), &[]);
        let starts = self.starts.iter().flat_map(|&start| first.iter().map(move |&r| (start, r)));
        let reached = closure(starts.collect(), |&(place, run)| {
            let runs = |(word, to): (&Vec<Letter>, Configuration)| {
                read(result, vec![run], word).into_iter().map(move |run| (to, run))
            };
            self.leaving(place).flat_map(runs).collect()
        });
        let ended = reached.into_iter().filter(|(place, _)| self.ends.contains(place));
        ended.filter(|(_, run)| result.is_accepting(run.0)).map(|(_, run)| run.1).collect()
    }
}
