//! Turns automata and transducers into pictures.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use automata::{
    Automaton, Direction, Language, LetterSet, SILENT, State, Tape, Transducer, TwoWay,
    shortest_words,
};
use base::{Budget, Letter, Word};
use terms::functions::Machine;

use super::counters::CounterNames;
use super::event::Drawing;
use super::wording::Wording;
use super::{Picture, PictureEdge, PictureId, PictureState, Run, Trace, label};

pub(super) const MOST_STATES: usize = 2000;

/// What answering one question about a picture may cost.
pub(super) fn allowance() -> Budget {
    Budget::default().with_work(5_000_000).with_memory(64 << 20)
}

/// Edges by their ends, and within those by what follows the letters in the label.
#[derive(Default)]
pub(super) struct Edges(BTreeMap<(u32, u32), Lines>);

type Lines = BTreeMap<String, Alternative>;

/// One line of a label.
#[derive(Default)]
struct Alternative {
    ranges: Vec<(Letter, Letter)>,
    /// In the transducer of a loop, the lines of the program that made it.
    source_lines: Option<BTreeSet<u32>>,
}

impl Edges {
    /// With no ranges, `rest` is the whole label.
    pub fn add(&mut self, from: u32, to: u32, rest: String, ranges: &[(Letter, Letter)]) {
        self.add_made_by((from, to), rest, ranges, None);
    }

    fn add_made_by(
        &mut self,
        (from, to): (u32, u32),
        rest: String,
        ranges: &[(Letter, Letter)],
        source_lines: Option<&[u32]>,
    ) {
        if (from.max(to) as usize) < MOST_STATES {
            let line = self.0.entry((from, to)).or_default().entry(rest).or_default();
            line.ranges.extend(ranges);
            source_lines.inspect(|it| line.source_lines.get_or_insert_default().extend(*it));
        }
    }

    pub fn labelled(self, sigma: Option<&LetterSet>) -> Vec<PictureEdge> {
        let line = |(rest, Alternative { ranges, .. }): (String, _)| match ranges.is_empty() {
            true => rest,
            false => label::letters(&LetterSet::from_ranges(ranges), sigma) + &rest,
        };
        let edge = |((from, to), lines): (_, Lines)| {
            let plain = lines.get("").filter(|_| lines.len() == 1).into_iter();
            let plain = plain.flat_map(|it| &it.ranges);
            let made_by = lines.values().filter_map(|it| it.source_lines.as_ref());
            let source_lines = made_by.map(|it| it.iter().copied().collect()).collect();
            let letters = LetterSet::from_ranges(plain.copied()).ranges().to_vec();
            let lines: Vec<String> = lines.into_iter().map(line).collect();
            PictureEdge { from, to, label: lines.join("\n"), letters, source_lines }
        };
        self.0.into_iter().map(edge).collect()
    }
}

pub(crate) fn run_of(automaton: &Automaton, word: &Word) -> Run {
    let mut layers = vec![automaton.after(automaton.starts(), &[])];
    for letter in word.iter() {
        let next = automaton.after(&layers[layers.len() - 1], &[*letter]);
        if next.is_empty() {
            break;
        }
        layers.push(next);
    }
    let last = layers.pop().unwrap_or_default();
    let is_whole = layers.len() == word.len();
    let accepting = last.iter().find(|&&state| is_whole && automaton.is_accepting(state));
    let mut states: Vec<State> = accepting.or(last.first()).copied().into_iter().collect();
    for (layer, letter) in layers.iter().zip(word.iter()).rev() {
        let sources = automaton.before(&states[states.len() - 1..], &[*letter]);
        states.extend(layer.iter().find(|state| sources.contains(state)));
    }
    states.reverse();
    Run { is_accepted: accepting.is_some(), states }
}

impl Trace {
    pub(crate) fn automaton(&self, id: PictureId) -> Option<Automaton> {
        match self.drawings.get(id.0 as usize)? {
            Drawing::Language(language, _) => language.automaton(&allowance()).ok().cloned(),
            Drawing::Cayley(automaton, ..) => Some(automaton.clone()),
            Drawing::Machine(_) | Drawing::Loop(_) | Drawing::Ready(_) => None,
        }
    }

    /// An automaton or a transducer that a step refers to.
    pub fn picture(&self, id: PictureId) -> Option<Picture> {
        let no_counters = CounterNames::default();
        Some(match (self.drawings.get(id.0 as usize)?, self.automaton(id)) {
            (Drawing::Language(_, counters), Some(automaton)) => {
                self.draw_automaton(&automaton, counters)
            }
            (_, Some(automaton)) => self.draw_automaton(&automaton, &no_counters),
            (Drawing::Language(Language::Lazy(lazy), _), _) => {
                Picture { is_cut: true, ..self.draw_automaton(&lazy.preview, &no_counters) }
            }
            (Drawing::Machine(Machine::OneWay(machine)), _) => self.draw_one_way(machine, &[]),
            (Drawing::Loop(machine), _) => self.draw_one_way(&machine.transducer, &machine.lines),
            (Drawing::Machine(Machine::TwoWay(machine)), _) => self.draw_two_way(machine),
            (Drawing::Ready(picture), _) => (**picture).clone(),
            _ => return None,
        })
    }

    /// The minimal deterministic form of an automaton, unless it is very large.
    pub fn minimal(&self, id: PictureId) -> Option<Picture> {
        let budget = allowance();
        let minimal = self.automaton(id)?.uncounted(&budget).and_then(|a| a.minimal(&budget));
        Some(self.draw_automaton(&minimal.ok()?, &CounterNames::default()))
    }

    /// Up to `count` of an automaton's shortest words.
    pub fn shortest_words(&self, id: PictureId, count: usize) -> Vec<Word> {
        let budget = allowance();
        let plain = self.automaton(id).and_then(|automaton| automaton.uncounted(&budget).ok());
        plain.map_or(Vec::new(), |plain| {
            shortest_words(&plain, self.alphabet.as_ref(), count, &budget)
        })
    }

    /// Runs an automaton on a word.
    pub fn run(&self, id: PictureId, word: &Word) -> Option<Run> {
        Some(run_of(&self.automaton(id)?, word))
    }

    /// Runs an automaton on a word, as if it started in one state and accepted in some others.
    pub fn run_between(&self, id: PictureId, from: u32, to: &[u32], word: &Word) -> Option<Run> {
        let automaton = self.automaton(id)?;
        let are_states =
            to.iter().chain([&from]).all(|&it| (it as usize) < automaton.state_count());
        are_states.then(|| run_of(&automaton.between(&[from], to), word))
    }

    /// The picture of an automaton that belongs to no step.
    pub(crate) fn picture_of(automaton: &Automaton, sigma: Option<LetterSet>) -> Picture {
        Self { sigma, ..Self::default() }.draw_automaton(automaton, &CounterNames::default())
    }

    pub(crate) fn sigma(&self) -> Option<&LetterSet> {
        self.sigma.as_ref()
    }

    pub(crate) fn is_javascript(&self) -> bool {
        self.wording == Wording::JavaScript
    }

    pub(super) fn draw_automaton(&self, automaton: &Automaton, counters: &CounterNames) -> Picture {
        let (graph, useful) = (automaton.graph(), automaton.useful());
        let mut edges = Edges::default();
        for (from, edge) in graph.all_edges() {
            let weight = counters.label(&graph.weights()[edge.weight as usize]);
            match edge.lo {
                SILENT => edges.add(from, edge.to, format!("ε{weight}"), &[]),
                _ => edges.add(from, edge.to, weight, &[(edge.lo, edge.hi)]),
            }
        }
        let marks = (automaton.starts(), automaton.accepting());
        let mut picture = self.assemble(graph.state_count(), graph.names(), marks, edges);
        picture.states.iter_mut().zip(useful).for_each(|(state, is)| state.is_useful = is);
        Picture { is_automaton: true, ..picture }
    }

    /// If it was made of a loop, `lines` has the lines for each move of each state.
    fn draw_one_way(&self, machine: &Transducer, lines: &[Vec<Vec<u32>>]) -> Picture {
        let mut edges = Edges::default();
        for (from, moves) in (0..).zip(&machine.moves) {
            for (index, step) in moves.iter().enumerate() {
                let output = label::output(&step.output, step.reads.as_ref());
                let (rest, ranges) = match &step.reads {
                    Some(set) if set.is_empty() => continue,
                    Some(set) => (format!(" / {output}"), set.ranges()),
                    None => (format!("ε / {output}"), &[][..]),
                };
                let made_by = lines.get(from as usize).map(|row| &row[index][..]);
                edges.add_made_by((from, step.to), rest, ranges, made_by);
            }
        }
        let marks = (&[machine.start][..], &machine.accepting[..]);
        self.assemble(machine.moves.len(), &machine.names, marks, edges)
    }

    fn draw_two_way(&self, machine: &TwoWay) -> Picture {
        let writes = machine.moves.iter().flatten().any(|step| !step.output.is_empty());
        let mut edges = Edges::default();
        for (from, moves) in (0..).zip(&machine.moves) {
            for step in moves {
                let arrow = if step.direction == Direction::Left { '←' } else { '→' };
                match &step.reads {
                    Tape::Begin => edges.add(from, step.to, format!("⊢ {arrow}"), &[]),
                    Tape::End => edges.add(from, step.to, format!("⊣ {arrow}"), &[]),
                    Tape::Letters(set) if set.is_empty() => {}
                    Tape::Letters(set) if writes => {
                        let output = label::output(&step.output, Some(set));
                        edges.add(from, step.to, format!(" / {output} {arrow}"), set.ranges());
                    }
                    Tape::Letters(set) => {
                        edges.add(from, step.to, format!(" {arrow}"), set.ranges())
                    }
                }
            }
        }
        let marks = (&machine.starts[..], &machine.accepting[..]);
        self.assemble(machine.moves.len(), &machine.names, marks, edges)
    }

    fn assemble(
        &self,
        count: usize,
        names: &[String],
        (starts, accepting): (&[State], &[State]),
        edges: Edges,
    ) -> Picture {
        let state = |state: State| PictureState {
            name: names.get(state as usize).cloned().unwrap_or_else(|| format!("q{state}")),
            is_start: starts.contains(&state),
            is_accepting: accepting.contains(&state),
            is_useful: true,
        };
        Picture {
            states: (0..count.min(MOST_STATES) as State).map(state).collect(),
            edges: edges.labelled(self.sigma.as_ref()),
            is_automaton: false,
            is_cut: count > MOST_STATES,
        }
    }
}
