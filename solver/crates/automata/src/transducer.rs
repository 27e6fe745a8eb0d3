//! One-way transducers, which may be nondeterministic and may move without reading.
//!
//! The pre-image of an automaton A is a product: its state (t, q) says that the transducer is in t
//! and that what it has written leads A to q. It has at most |T|·|A| states.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use base::{Budget, Interner, Letter, MAX_LETTER, Stop};

use crate::automaton::{Automaton, FAR};
use crate::builder::AutomatonBuilder;
use crate::cayley::Relation;
use crate::graph::{Edge, MARKER, SILENT, State};
use crate::letters::LetterSet;
use crate::unfolding::Unfolding;

/// One letter that a move writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Output {
    Letter(Letter),
    /// The letter read, with this added to its code. The move does not apply to a letter for which
    /// that leaves the alphabet.
    Same(i32),
}

impl Output {
    /// The letters read, out of `lo..=hi`, for which this writes a letter that `edge` reads.
    pub(crate) fn narrow(self, lo: Letter, hi: Letter, edge: &Edge) -> Option<(Letter, Letter)> {
        match self {
            Output::Letter(letter) => edge.reads(letter).then_some((lo, hi)),
            Output::Same(_) if edge.lo > MAX_LETTER || lo > MAX_LETTER => None,
            Output::Same(shift) => {
                let lo = i64::from(lo).max(i64::from(edge.lo) - i64::from(shift));
                let hi = i64::from(hi).min(i64::from(edge.hi) - i64::from(shift));
                (lo <= hi).then_some((lo as Letter, hi as Letter))
            }
        }
    }

    /// What is written on reading a letter of `lo..=hi`, as a range.
    pub fn written(self, lo: Letter, hi: Letter) -> Option<(Letter, Letter)> {
        match self {
            Output::Letter(letter) => Some((letter, letter)),
            Output::Same(shift) => {
                let (lo, hi) = self.narrow(lo, hi, &Edge::new(0, MAX_LETTER, 0))?;
                Some((lo.wrapping_add_signed(shift), hi.wrapping_add_signed(shift)))
            }
        }
    }
}

/// Adds a path from `from` to `to` that reads whatever `output` writes on a letter of `lo..=hi`.
pub(crate) fn add_output_path(
    builder: &mut AutomatonBuilder,
    (from, to): (State, State),
    output: &[Output],
    (lo, hi): (Letter, Letter),
) {
    let mut at = from;
    for (index, item) in output.iter().enumerate() {
        let Some((lo, hi)) = item.written(lo, hi) else { return };
        let next = if index + 1 == output.len() { to } else { builder.add_state() };
        builder.add_edge(at, Edge::new(lo, hi, next));
        at = next;
    }
    if output.is_empty() {
        builder.add_silent(from, to);
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Move {
    /// `None` reads nothing.
    pub reads: Option<LetterSet>,
    pub output: Vec<Output>,
    pub to: State,
}

impl Move {
    pub(crate) fn ranges(&self) -> &[(Letter, Letter)] {
        self.reads.as_ref().map_or(&[(SILENT, SILENT)], LetterSet::ranges)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Transducer {
    pub start: State,
    pub accepting: Vec<State>,
    /// The moves from each state.
    pub moves: Vec<Vec<Move>>,
    /// The user's names for the states. Empty if there are none.
    pub names: Vec<String>,
}

/// Where a run of the pre-image is in the transducer.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Stage {
    At(State),
    /// Part of the way through the output of a move, with the letter still to be read. A run stops
    /// here only to let the automaton take its silent edges.
    Within {
        from: State,
        index: u32,
        written: u32,
        lo: Letter,
        hi: Letter,
    },
}

impl Transducer {
    pub fn acceptance(&self) -> Vec<bool> {
        let mut is_accepting = vec![false; self.moves.len()];
        self.accepting.iter().for_each(|&state| is_accepting[state as usize] = true);
        is_accepting
    }

    /// The automaton of the inputs on which some output is accepted by `result`, with its counts.
    pub fn pre_image(&self, result: &Automaton, budget: &Budget) -> Result<Automaton, Stop> {
        Ok(self.pre_image_with_marks(result, budget)?.0)
    }

    /// The pre-image, and the pairs of states between which its accepting runs have `result` read
    /// a marker. A move that writes a marker must write nothing else.
    pub fn pre_image_with_marks(
        &self,
        result: &Automaton,
        budget: &Budget,
    ) -> Result<(Automaton, Relation), Stop> {
        let mut whole = Whole { transducer: self, is_accepting: self.acceptance() };
        pre_image_from(&mut whole, self.start, result, budget)
    }

    /// The pre-image under a transducer of which only the states that `result` allows are made.
    pub fn lazy_pre_image(
        lazy: &mut dyn Unfolding,
        result: &Automaton,
        budget: &Budget,
    ) -> Result<Automaton, Stop> {
        Ok(pre_image_from(lazy, 0, result, budget)?.0)
    }

    /// The transducer that reads and writes backwards what this one does forwards.
    pub fn mirrored(&self) -> Self {
        let start = self.moves.len() as State;
        let mut moves = vec![Vec::new(); self.moves.len()];
        for (from, row) in (0..).zip(&self.moves) {
            for step in row {
                let output = step.output.iter().rev().copied().collect();
                moves[step.to as usize].push(Move { reads: step.reads.clone(), output, to: from });
            }
        }
        let silent = |&to: &State| Move { reads: None, output: Vec::new(), to };
        moves.push(self.accepting.iter().map(silent).collect());
        Self { start, accepting: vec![self.start], moves, names: Vec::new() }
    }

    /// The automaton of the outputs on the words of `input`, which has no silent edges.
    ///
    /// It is exact if the input is one word. Otherwise it may accept more, where a move copies the
    /// letter that it reads more than once.
    pub fn image(&self, input: &Automaton, budget: &Budget) -> Result<Automaton, Stop> {
        let is_accepting = self.acceptance();
        let mut builder = AutomatonBuilder::default();
        let (mut pairs, mut numbers) = (Interner::default(), Vec::new());
        let mut number = |pair, pairs: &mut Interner<(State, State)>, b: &mut AutomatonBuilder| {
            let (index, is_new) = pairs.insert(pair);
            if is_new {
                numbers.push(b.add_state());
            }
            numbers[index as usize]
        };
        for &start in input.starts() {
            let start = number((self.start, start), &mut pairs, &mut builder);
            builder.start_at(start);
        }
        let mut next = 0;
        while let Some(&(from, at)) = pairs.values().get(next) {
            let source = number((from, at), &mut pairs, &mut builder);
            if is_accepting[from as usize] && input.is_accepting(at) {
                builder.accept_at(source);
            }
            for step in &self.moves[from as usize] {
                let stay = [Edge::silent(at, 0)];
                let edges = if step.reads.is_some() { input.graph().edges(at) } else { &stay };
                builder.charge(1 + edges.len() * step.ranges().len(), budget)?;
                for (edge, range) in
                    edges.iter().flat_map(|e| step.ranges().iter().map(move |r| (e, r)))
                {
                    let (lo, hi) = (edge.lo.max(range.0), edge.hi.min(range.1));
                    if lo <= hi {
                        let target = number((step.to, edge.to), &mut pairs, &mut builder);
                        add_output_path(&mut builder, (source, target), &step.output, (lo, hi));
                    }
                }
            }
            next += 1;
        }
        builder.build(budget)
    }
}

struct Whole<'a> {
    transducer: &'a Transducer,
    is_accepting: Vec<bool>,
}

impl Unfolding for Whole<'_> {
    fn state(&mut self, state: State, _: &Budget) -> Result<(bool, &[Move]), Stop> {
        Ok((self.is_accepting[state as usize], &self.transducer.moves[state as usize]))
    }
}

fn pre_image_from(
    transducer: &mut dyn Unfolding,
    first: State,
    result: &Automaton,
    budget: &Budget,
) -> Result<(Automaton, Relation), Stop> {
    let (states, builder, marks) = Default::default();
    let mut pre = PreImage { result, states, builder, marks, budget };
    for &start in result.starts() {
        let start = pre.states.intern((Stage::At(first), start));
        pre.builder.start_at(start);
    }
    let mut source = 0;
    while (source as usize) < pre.states.len() {
        let (place, at) = pre.states[source];
        pre.builder.charge(1, budget)?;
        for edge in result.graph().edges(at).iter().rev().take_while(|e| e.is_silent()) {
            let weight = pre.weigh(0, edge);
            pre.link(source, Edge::silent(edge.to, weight), place);
        }
        match place {
            Stage::At(from) => {
                let (is_accepting, moves) = transducer.state(from, budget)?;
                if is_accepting && result.is_accepting(at) {
                    pre.builder.accept_at(source);
                }
                for (index, step) in (0..).zip(moves) {
                    let runs = step.ranges().iter().map(|&(lo, hi)| Edge::new(lo, hi, at));
                    pre.write(source, step, (from, index, 0), runs.collect())?;
                }
            }
            Stage::Within { from, index, written, lo, hi } => {
                let step = &transducer.state(from, budget)?.1[index as usize];
                pre.write(source, step, (from, index, written), vec![Edge::new(lo, hi, at)])?;
            }
        }
        source += 1;
    }
    let automaton = pre.builder.build_exact(Vec::new(), budget)?;
    // Every state is reachable, so a mark is used if its target can go on to accept.
    let used = pre.marks.iter().filter(|mark| automaton.to_accept()[mark.1 as usize] != FAR);
    let mut pairs: Relation =
        used.map(|&(from, to)| (pre.states[from].1, pre.states[to].1)).collect();
    pairs.sort_unstable();
    pairs.dedup();
    Ok((automaton.reduced(budget)?, pairs))
}

struct PreImage<'a> {
    result: &'a Automaton,
    states: Interner<(Stage, State)>,
    builder: AutomatonBuilder,
    /// The edges made by moves that write a marker.
    marks: Vec<(State, State)>,
    budget: &'a Budget,
}

impl PreImage<'_> {
    fn weigh(&mut self, weight: u32, edge: &Edge) -> u32 {
        self.builder.weights.add(weight, &self.result.graph().weights()[edge.weight as usize])
    }

    /// Adds an edge to the state that pairs `place` with the result's state `edge.to`.
    fn link(&mut self, source: State, edge: Edge, place: Stage) -> State {
        let to = self.states.intern((place, edge.to));
        self.builder.add_edge(source, Edge { to, ..edge });
        to
    }

    /// Runs the result automaton over the rest of a move's output. Each run is the letters read
    /// that allow it, its state in the result, and its weight.
    fn write(
        &mut self,
        source: State,
        step: &Move,
        (from, index, written): (State, u32, u32),
        mut runs: Vec<Edge>,
    ) -> Result<(), Stop> {
        let (result, graph) = (self.result, self.result.graph());
        let mut next = Vec::new();
        for (position, item) in (0..).zip(&step.output).skip(written as usize) {
            for run in runs.drain(..) {
                self.budget.spend(1 + graph.edges(run.to).len())?;
                self.budget.fits(next.len(), 64)?;
                if position > written && graph.has_silent_edge(run.to) {
                    let Edge { lo, hi, .. } = run;
                    let place = Stage::Within { from, index, written: position, lo, hi };
                    self.link(source, Edge::silent(run.to, run.weight), place);
                    continue;
                }
                for edge in graph.edges(run.to) {
                    let is_live = result.to_accept()[edge.to as usize] != FAR;
                    if let Some((lo, hi)) = item.narrow(run.lo, run.hi, edge).filter(|_| is_live) {
                        next.push(Edge {
                            lo,
                            hi,
                            to: edge.to,
                            weight: self.weigh(run.weight, edge),
                        });
                    }
                }
            }
            next.sort_unstable();
            next.dedup();
            core::mem::swap(&mut runs, &mut next);
        }
        self.budget.spend(runs.len())?;
        for run in runs {
            let to = self.link(source, run, Stage::At(step.to));
            if step.output == [Output::Letter(MARKER)] {
                self.marks.push((source, to));
            }
        }
        Ok(())
    }
}
