//! Two-way transducers and automata (`def:2nfa`), which may be nondeterministic.
//!
//! A transducer's pre-image is a two-way automaton (`prop-sem-cond`). That is made one-way by
//! Shepherdson's construction (1959), of which only the reachable states are built: all that
//! matters about a prefix is how a run can first leave it, and how a run that steps back into it
//! can leave it again.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use base::{Budget, Interner, Letter, Set, SharedSort, Stop};

use crate::automaton::Automaton;
use crate::builder::AutomatonBuilder;
use crate::graph::{Edge, State};
use crate::letters::{LetterSet, segments};
use crate::transducer::{Output, add_output_path};

/// What a move reads.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Tape {
    Begin,
    Letters(LetterSet),
    End,
}

/// What the head is on.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Cell {
    Begin,
    Letter(Letter),
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Left,
    Right,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TwoWayMove {
    pub reads: Tape,
    /// Empty on a marker.
    pub output: Vec<Output>,
    pub direction: Direction,
    pub to: State,
}

/// A run starts on the begin marker, and accepts on the end marker in an accepting state.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TwoWay {
    pub starts: Vec<State>,
    pub accepting: Vec<State>,
    /// The moves from each state.
    pub moves: Vec<Vec<TwoWayMove>>,
    pub names: Vec<String>,
}

/// The behaviour of a prefix of the tape: the states in which runs step off its right end.
#[derive(PartialEq, Eq, Hash)]
struct Crossings {
    /// For the runs from the start.
    first: Vec<State>,
    /// For the runs that step back onto its last cell, by the state that they do so in.
    again: Vec<Vec<State>>,
}

impl TwoWay {
    /// The moves that apply on a cell. None passes a marker.
    fn moves_on(&self, state: State, cell: Cell) -> impl Iterator<Item = &TwoWayMove> {
        self.moves[state as usize].iter().filter(move |step| match (&step.reads, cell) {
            (Tape::Begin, Cell::Begin) => step.direction == Direction::Right,
            (Tape::End, Cell::End) => step.direction == Direction::Left,
            (Tape::Letters(set), Cell::Letter(letter)) => set.contains(letter),
            _ => false,
        })
    }

    /// Whether no input has two accepting runs, because no configuration leaves a choice. That is
    /// enough for the transducer to be functional, though not needed.
    pub fn has_one_run(&self) -> bool {
        let never_chooses = |(state, moves): (State, &Vec<TwoWayMove>)| {
            let (mut begins, mut ends) = (0, usize::from(self.accepting.contains(&state)));
            let mut ranges = Vec::new();
            for step in moves {
                match &step.reads {
                    Tape::Begin => begins += 1,
                    Tape::End => ends += 1,
                    Tape::Letters(set) => ranges.extend(set.ranges()),
                }
            }
            ranges.sort_unstable();
            let disjoint = ranges.windows(2).all(|pair: &[(Letter, Letter)]| pair[0].1 < pair[1].0);
            begins <= 1 && ends <= 1 && disjoint
        };
        self.starts.len() <= 1 && (0..).zip(&self.moves).all(never_chooses)
    }

    /// The automaton of the outputs on one word. Its states are the configurations.
    pub fn outputs(&self, word: &[Letter], budget: &Budget) -> Result<Automaton, Stop> {
        let (count, end) = (self.moves.len(), word.len() + 1);
        budget.fits((end + 1).saturating_mul(count), 64)?;
        let number = |state: State, position: usize| (position * count) as State + state;
        let mut builder = AutomatonBuilder::default();
        (0..number(0, end + 1)).for_each(|_| _ = builder.add_state());
        self.starts.iter().for_each(|&state| builder.start_at(number(state, 0)));
        self.accepting.iter().for_each(|&state| builder.accept_at(number(state, end)));
        for position in 0..=end {
            let (cell, letter) = match position.checked_sub(1).map(|index| word.get(index)) {
                None => (Cell::Begin, 0),
                Some(Some(&letter)) => (Cell::Letter(letter), letter),
                Some(None) => (Cell::End, 0),
            };
            builder.charge(count, budget)?;
            for state in 0..count as State {
                for step in self.moves_on(state, cell) {
                    let next =
                        if step.direction == Direction::Left { position - 1 } else { position + 1 };
                    let ends = (number(state, position), number(step.to, next));
                    add_output_path(&mut builder, ends, &step.output, (letter, letter));
                }
            }
        }
        builder.build(budget)
    }

    /// The two-way automaton of the inputs on which some output is accepted by `result`, which has
    /// no silent edges.
    pub fn pre_image(&self, result: &Automaton, budget: &Budget) -> Result<TwoWay, Stop> {
        let mut pairs = Interner::default();
        let mut pre = TwoWay::default();
        for &start in &self.starts {
            pre.starts.extend(result.starts().iter().map(|&at| pairs.intern((start, at))));
        }
        let mut total = 0;
        while let Some(&(from, at)) = pairs.values().get(pre.moves.len()) {
            if self.accepting.contains(&from) && result.is_accepting(at) {
                pre.accepting.push(pre.moves.len() as State);
            }
            let mut moves = Vec::new();
            for step in &self.moves[from as usize] {
                for (reads, at) in step.runs(result, at, budget)? {
                    let to = pairs.intern((step.to, at));
                    moves.push(TwoWayMove {
                        reads,
                        output: Vec::new(),
                        direction: step.direction,
                        to,
                    });
                }
            }
            total += 1 + moves.len();
            budget.fits(total, 128)?;
            pre.moves.push(moves);
            let name = self.names.get(from as usize).cloned().unwrap_or_else(|| format!("t{from}"));
            pre.names.push(format!("{name}, {}", result.graph().state_name(at)));
        }
        Ok(pre)
    }

    /// A one-way automaton that accepts the same inputs. Outputs play no part.
    pub fn one_way(&self, budget: &Budget) -> Result<Automaton, Stop> {
        let moves = || self.moves.iter().flatten();
        let ranges = moves().flat_map(|step| match &step.reads {
            Tape::Letters(set) => set.ranges(),
            _ => &[],
        });
        let segments = segments(ranges.copied());
        let mut re_enters = vec![false; self.moves.len()];
        let leftwards = moves().filter(|step| step.direction == Direction::Left);
        leftwards.for_each(|step| re_enters[step.to as usize] = true);

        let extend = |prefix: &Crossings, cell: Cell| -> Result<Crossings, Stop> {
            let exits = |states: &[State]| {
                let here = self.states_on(cell, states, prefix, budget)?;
                let moves = here.iter().flat_map(|&state| self.moves_on(state, cell));
                let rightwards = moves.filter(|step| step.direction == Direction::Right);
                let mut exits: Vec<State> = rightwards.map(|step| step.to).collect();
                exits.shared_sort();
                exits.dedup();
                Ok(exits)
            };
            let again =
                (0..).zip(&re_enters).map(
                    |(state, &re_enters)| {
                        if re_enters { exits(&[state]) } else { Ok(Vec::new()) }
                    },
                );
            Ok(Crossings { first: exits(&prefix.first)?, again: again.collect::<Result<_, _>>()? })
        };

        let mut states = Interner::default();
        let mut builder = AutomatonBuilder::default();
        let nothing = Crossings { first: self.starts.clone(), again: Vec::new() };
        builder.start_at(states.intern(extend(&nothing, Cell::Begin)?));
        let mut from = 0;
        while (from as usize) < states.len() {
            let at_end = self.states_on(Cell::End, &states[from].first, &states[from], budget)?;
            if at_end.iter().any(|state| self.accepting.contains(state)) {
                builder.accept_at(from);
            }
            for &(lo, hi) in &segments {
                builder.charge(self.moves.len(), budget)?;
                budget.fits(states.len(), 64 * self.moves.len())?;
                let next = extend(&states[from], Cell::Letter(lo))?;
                if !next.first.is_empty() {
                    builder.add_edge(from, Edge::new(lo, hi, states.intern(next)));
                }
            }
            from += 1;
        }
        builder.build(budget)
    }

    /// The states that runs can be in on a cell, from `states` there, without going beyond it.
    fn states_on(
        &self,
        cell: Cell,
        states: &[State],
        prefix: &Crossings,
        budget: &Budget,
    ) -> Result<Vec<State>, Stop> {
        let mut seen: Set<State> = states.iter().copied().collect();
        let mut found = states.to_vec();
        let mut next = 0;
        while let Some(&state) = found.get(next) {
            for step in self.moves_on(state, cell).filter(|s| s.direction == Direction::Left) {
                let returns = &prefix.again[step.to as usize];
                budget.spend(returns.len())?;
                found.extend(returns.iter().filter(|&&back| seen.insert(back)));
            }
            budget.spend(1 + self.moves[state as usize].len())?;
            next += 1;
        }
        Ok(found)
    }
}

impl TwoWayMove {
    /// Where this move's output can lead `result` from a state, with what must be read for it.
    fn runs(
        &self,
        result: &Automaton,
        at: State,
        budget: &Budget,
    ) -> Result<Vec<(Tape, State)>, Stop> {
        let Tape::Letters(set) = &self.reads else { return Ok(vec![(self.reads.clone(), at)]) };
        let mut runs: Vec<_> = set.ranges().iter().map(|&range| (at, range)).collect();
        for item in &self.output {
            let mut next = Vec::new();
            for (at, (lo, hi)) in runs {
                let edges = result.graph().edges(at);
                budget.spend(1 + edges.len())?;
                next.extend(edges.iter().filter_map(|e| Some((e.to, item.narrow(lo, hi, e)?))));
            }
            next.sort_unstable();
            next.dedup();
            runs = next;
        }
        let by_state = runs.chunk_by(|a, b| a.0 == b.0);
        let letters = |runs: &[(State, _)]| LetterSet::from_ranges(runs.iter().map(|run| run.1));
        Ok(by_state.map(|runs| (Tape::Letters(letters(runs)), runs[0].0)).collect())
    }
}
