//! Real-time transducers: each move reads one letter, and a state may write a last word at the end.
//!
//! In this form transducers are easy to compose, and to run side by side on one input. Every one here
//! starts in state 0, and has no state that is useless. Besides letters it may read [`MARKER`], which
//! separates the inputs where one tape holds several.
//!
//! This is not the form that a [`Transducer`] has, and neither can stand in for the other. A
//! `Transducer` is a machine as it was written: it keeps its states and their names for pictures,
//! and may move without reading. It may even write `a*` for the empty input, which no real-time
//! transducer can. Pre-images need no more than that. But two machines can only run side by side if
//! each move reads, so [`Realtime::of`] folds the silent moves into the others, which may take many
//! more steps.

mod agreement;
mod compose;
mod delay;
mod pairing;
#[cfg(test)]
mod tests;
mod views;

use alloc::collections::BTreeMap;
use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use base::{Budget, Interner, Letter, MAX_LETTER, Set, Stop};
use smallvec::SmallVec;

pub use self::agreement::Agreement;
pub use self::delay::{Compared, Delay};
pub use self::pairing::Pairing;
pub(crate) use self::views::{Goal, spelt};
use crate::automaton::Automaton;
use crate::builder::AutomatonBuilder;
use crate::graph::{Edge, Graph, MARKER, Rows, SILENT, State, Weight, normalise};
use crate::letters::LetterSet;
use crate::transducer::{Move, Output, Transducer, add_output_path};

pub type Outputs = SmallVec<[Output; 2]>;

/// The memory for one step, through all the stages of a construction.
const BYTES_PER_STEP: usize = 160;

/// A move on any one letter of a range, which writes `output`: one list of letters, or two.
#[derive(Clone, Debug)]
pub struct Step<O = Outputs> {
    pub lo: Letter,
    pub hi: Letter,
    pub output: O,
    pub to: State,
}

/// All that leaves one state.
#[derive(Clone, Debug, Default)]
pub struct Outgoing<O = Outputs> {
    pub steps: Vec<Step<O>>,
    /// What it may write if the input ends here. With nothing, the state is not accepting.
    pub endings: Vec<O>,
}

#[derive(Clone, Debug)]
pub struct Realtime {
    rows: Vec<Outgoing>,
    /// A state's steps are sorted. For each, the highest letter that it or an earlier one reads.
    reach: Vec<Vec<Letter>>,
}

/// What leaves each state that can be reached from `start`, with the states numbered in the order
/// found. `expand` gives that for one state, or `None` to give up.
fn explore<K: Clone + Eq + core::hash::Hash, O>(
    start: K,
    budget: &Budget,
    mut expand: impl FnMut(K, &mut Interner<K>) -> Result<Option<Outgoing<O>>, Stop>,
) -> Result<Option<Vec<Outgoing<O>>>, Stop> {
    let (mut states, mut rows, mut size) = (Interner::default(), Vec::new(), 0);
    states.intern(start);
    while let Some(state) = states.values().get(rows.len()).cloned() {
        let Some(row) = expand(state, &mut states)? else { return Ok(None) };
        size += 1 + row.steps.len();
        budget.spend(4 + 2 * row.steps.len())?;
        budget.fits(size, BYTES_PER_STEP)?;
        rows.push(row);
    }
    Ok(Some(rows))
}

/// For each state, whether it leads to one whose row passes the test.
fn leads_to<O>(rows: &[Outgoing<O>], test: impl Fn(&Outgoing<O>) -> bool) -> Vec<bool> {
    let numbered = (0..).zip(rows);
    let goals: Vec<State> = numbered.clone().filter(|it| test(it.1)).map(|it| it.0).collect();
    let arcs = numbered.flat_map(|(from, row)| row.steps.iter().map(move |step| (step.to, from)));
    super::trim::reached(rows.len(), &goals, arcs)
}

pub(crate) fn fixed(word: &[Letter]) -> Outputs {
    word.iter().map(|&letter| Output::Letter(letter)).collect()
}

impl Realtime {
    /// Drops the useless states and merges those that behave alike. For that, the machine is taken as an
    /// automaton whose weights number its outputs.
    pub(crate) fn reduced(rows: &[Outgoing], budget: &Budget) -> Result<Self, Stop> {
        let end = rows.len() as State;
        let mut outputs = Interner::<Outputs>::default();
        let (mut table, mut edges) = (Rows::default(), Vec::new());
        for Outgoing { steps, endings } in rows {
            budget.spend(1 + steps.len())?;
            let mut edge = |lo, hi, to, output: &Outputs| {
                edges.push(Edge { lo, hi, to, weight: outputs.intern(output.clone()) });
            };
            steps.iter().for_each(|step| edge(step.lo, step.hi, step.to, &step.output));
            endings.iter().for_each(|ending| edge(SILENT, SILENT, end, ending));
            normalise(&mut edges);
            table.push(&edges);
            edges.clear();
        }
        table.push(&[]);
        let graph = Graph::new(table, vec![Weight::default(); outputs.len()], Vec::new());
        let merged = Automaton::new(Rc::new(graph), &[0], &[end]).trimmed().merged(budget)?;

        let end = merged.accepting().first().copied().unwrap_or(State::MAX);
        let mut rows = Vec::new();
        for state in merged.graph().states().filter(|&state| state != end) {
            let mut row = Outgoing::default();
            for &Edge { lo, hi, to, weight } in merged.graph().edges(state) {
                let output = outputs[weight].clone();
                if lo == SILENT {
                    row.endings.push(output);
                } else {
                    row.steps.push(Step { lo, hi, output, to: to - State::from(to > end) });
                }
            }
            rows.push(row);
        }
        // A machine that refuses every input keeps its start all the same.
        rows.resize(rows.len().max(1), Outgoing::default());
        Ok(Self::of_rows(rows))
    }

    /// The steps from a state that read some letter of a range.
    fn steps_on(&self, state: State, lo: Letter, hi: Letter) -> impl Iterator<Item = &Step> {
        let first = self.reach[state as usize].partition_point(|&reach| reach < lo);
        let steps = self.rows[state as usize].steps[first..].iter();
        steps.take_while(move |step| step.lo <= hi).filter(move |step| step.hi >= lo)
    }

    /// The same relation, unless the transducer can go on writing for ever without reading.
    pub fn of(transducer: &Transducer, budget: &Budget) -> Result<Option<Self>, Stop> {
        let Some(transducer) = transducer.trimmed(budget)? else {
            return Self::reduced(&[Outgoing::default()], budget).map(Some);
        };
        let is_accepting = transducer.acceptance();
        let any = Edge::new(0, MAX_LETTER, 0);
        let rows = explore(transducer.start, budget, |state, states| {
            let (mut row, mut seen) = (Outgoing::default(), Set::default());
            // Each state that is reached silently, with what is written on the way and by how many moves.
            let mut pending = vec![(state, Outputs::new(), 0)];
            while let Some((at, written, writers)) = pending.pop() {
                // With more such moves than states, the way has been round a loop that writes.
                if writers > transducer.moves.len() {
                    return Ok(None);
                } else if !seen.insert((at, written.clone())) {
                    continue;
                }
                row.endings.extend(is_accepting[at as usize].then(|| written.clone()));
                for step in &transducer.moves[at as usize] {
                    let output: Outputs = written.iter().chain(&step.output).copied().collect();
                    budget.spend(step.ranges().len() * (1 + output.len() / 2))?;
                    budget.fits(row.steps.len() + seen.len(), BYTES_PER_STEP + 8 * output.len())?;
                    let Some(letters) = &step.reads else {
                        let writers = writers + usize::from(!step.output.is_empty());
                        pending.push((step.to, output, writers));
                        continue;
                    };
                    for &range in letters.ranges() {
                        let narrowed =
                            output.iter().try_fold(range, |(lo, hi), it| it.narrow(lo, hi, &any));
                        if let Some((lo, hi)) = narrowed {
                            let (output, to) = (output.clone(), states.intern(step.to));
                            row.steps.push(Step { lo, hi, output, to });
                        }
                    }
                }
            }
            Ok(Some(row))
        })?;
        rows.map(|rows| Self::reduced(&rows, budget)).transpose()
    }

    /// It must not read the marker.
    pub fn to_transducer(&self) -> Transducer {
        let mut transducer = Transducer::default();
        let end = self.rows.len() as State;
        for (state, row) in (0..).zip(&self.rows) {
            let mut ranges = BTreeMap::<_, Vec<_>>::new();
            for step in &row.steps {
                ranges.entry((step.to, &step.output)).or_default().push((step.lo, step.hi));
            }
            let grouped = |((to, output), ranges): ((State, &Outputs), Vec<_>)| Move {
                reads: Some(LetterSet::from_ranges(ranges)),
                output: output.to_vec(),
                to,
            };
            let mut moves: Vec<Move> = ranges.into_iter().map(grouped).collect();
            for ending in &row.endings {
                match ending.is_empty() {
                    true => transducer.accepting.push(state),
                    false => moves.push(Move { reads: None, output: ending.to_vec(), to: end }),
                }
            }
            transducer.moves.push(moves);
        }
        if transducer.moves.iter().flatten().any(|step| step.to == end) {
            transducer.moves.push(Vec::new());
            transducer.accepting.push(end);
        }
        transducer
    }

    /// Copies the words that an automaton without silent edges accepts.
    pub fn identity(automaton: &Automaton, budget: &Budget) -> Result<Self, Stop> {
        let rows = explore(None, budget, |state: Option<State>, states| {
            let places = state.as_ref().map_or(automaton.starts(), core::slice::from_ref);
            let edges = places.iter().flat_map(|&place| automaton.graph().edges(place));
            let step = |edge: &Edge| Step {
                lo: edge.lo,
                hi: edge.hi,
                output: Outputs::from_slice(&[Output::Same(0)]),
                to: states.intern(Some(edge.to)),
            };
            let may_end = places.iter().any(|&place| automaton.is_accepting(place));
            let endings = Vec::from_iter(may_end.then(Outputs::new));
            Ok(Some(Outgoing { steps: edges.map(step).collect(), endings }))
        })?;
        Self::reduced(&rows.unwrap_or_default(), budget)
    }

    /// Reads so many words with markers between them, and writes one of them or none. A tape with no
    /// marker is one word, so a count of 0 is taken as 1.
    pub fn projection(count: usize, kept: Option<usize>, budget: &Budget) -> Result<Self, Stop> {
        let count = count.max(1);
        let row = |index: usize| {
            let (here, is_last) = (index as State, index + 1 == count);
            let output = Outputs::from_iter((kept == Some(index)).then_some(Output::Same(0)));
            let mut steps = vec![Step { lo: 0, hi: MAX_LETTER, output, to: here }];
            let next = Step { lo: MARKER, hi: MARKER, output: Outputs::new(), to: here + 1 };
            steps.extend((!is_last).then_some(next));
            Outgoing { steps, endings: Vec::from_iter(is_last.then(Outputs::new)) }
        };
        Self::reduced(&(0..count).map(row).collect::<Vec<_>>(), budget)
    }

    /// All the words that it can write, and more where a step copies its letter twice.
    pub fn written(&self, budget: &Budget) -> Result<Automaton, Stop> {
        let (mut builder, end) = (AutomatonBuilder::default(), self.rows.len() as State);
        builder.start_at(0);
        builder.accept_at(end);
        for (from, Outgoing { steps, endings }) in (0..).zip(&self.rows) {
            let steps = steps.iter().map(|it| (it.to, &it.output, (it.lo, it.hi)));
            for (to, output, read) in steps.chain(endings.iter().map(|it| (end, it, (0, 0)))) {
                builder.charge(1 + output.len(), budget)?;
                add_output_path(&mut builder, (from, to), output, read);
            }
        }
        builder.build(budget)
    }

    /// One of the shortest inputs for which it writes anything, with letters that are easy to read.
    pub fn shortest_input(&self, budget: &Budget) -> Result<Option<Vec<Letter>>, Stop> {
        let muted = self.muted(budget)?;
        Ok(Pairing::new(&muted, &muted, budget)?.shortest_input())
    }

    /// Reads the same words, and writes nothing.
    pub fn muted(&self, budget: &Budget) -> Result<Self, Stop> {
        let mut rows = self.rows.clone();
        for Outgoing { steps, endings } in &mut rows {
            let outputs = steps.iter_mut().map(|step| &mut step.output);
            outputs.chain(endings).for_each(Outputs::clear);
        }
        Self::reduced(&rows, budget)
    }
}

fn writes(row: &Outgoing) -> bool {
    row.steps.iter().map(|step| &step.output).chain(&row.endings).any(|it| !it.is_empty())
}

impl Transducer {
    /// Whether it gives at most one output for each input: whether it agrees with itself.
    pub fn is_functional(&self, budget: &Budget) -> Result<bool, Stop> {
        let Some(machine) = Realtime::of(self, budget)? else { return Ok(false) };
        let square = Pairing::new(&machine, &machine, budget)?;
        Ok(matches!(square.compare(budget)?, Compared::Same(_)))
    }
}
