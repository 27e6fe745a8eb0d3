//! Parts of a transducer's runs: on some words, or between two states.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use base::{Budget, Interner, Letter, Stop, Word};

use super::{Outgoing, Outputs, Realtime, Step, explore};
use crate::{Automaton, Edge, Output, State, disjoint_moves};

/// Where a part of a run stops: in a state or, with `None`, at the end of the input.
pub(crate) type Goal = Option<State>;

impl Realtime {
    pub(crate) fn rows(&self) -> &[Outgoing] {
        &self.rows
    }

    /// A machine as it is. Its steps must be sorted, and its states useful.
    pub(crate) fn of_rows(rows: Vec<Outgoing>) -> Self {
        let highest = |so_far: &mut Letter, step: &Step| {
            *so_far = step.hi.max(*so_far);
            Some(*so_far)
        };
        let reach = rows.iter().map(|row| row.steps.iter().scan(0, highest).collect()).collect();
        Self { rows, reach }
    }

    /// Copies the letters of a range, and drops all others.
    pub fn keeping(lo: Letter, hi: Letter, budget: &Budget) -> Result<Self, Stop> {
        let others = crate::LetterSet::range(lo, hi).complement();
        let step = |&(lo, hi): &_| Step { lo, hi, output: Outputs::new(), to: 0 };
        let mut steps: Vec<Step> = others.ranges().iter().map(step).collect();
        steps.push(Step { lo, hi, output: Outputs::from_slice(&[Output::Same(0)]), to: 0 });
        Self::reduced(&[Outgoing { steps, endings: vec![Outputs::new()] }], budget)
    }

    /// The runs from `from` to `goal` on the words of a deterministic automaton.
    pub(crate) fn within(
        &self,
        (from, goal): (State, Goal),
        words: &Automaton,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let rows = explore(Some((from, 0)), budget, |pair, states| {
            let mut row = Outgoing::default();
            let Some((own, at)) = pair else {
                return Ok(Some(Outgoing { endings: vec![Outputs::new()], ..row }));
            };
            for edge in words.graph().edges(at) {
                let is_last = words.graph().edges(edge.to).is_empty();
                for step in self.steps_on(own, edge.lo, edge.hi) {
                    let (lo, hi) = (step.lo.max(edge.lo), step.hi.min(edge.hi));
                    if !is_last {
                        let to = states.intern(Some((step.to, edge.to)));
                        row.steps.push(Step { lo, hi, output: step.output.clone(), to });
                        continue;
                    }
                    // Nothing is left to write after the last letter, so another machine may write on it too.
                    for ending in self.last_words(step.to, goal) {
                        let output = step.output.iter().chain(&ending).copied().collect();
                        row.steps.push(Step { lo, hi, output, to: states.intern(None) });
                    }
                }
            }
            if words.is_accepting(at) {
                row.endings = self.last_words(own, goal);
            }
            Ok(Some(row))
        })?;
        Self::reduced(&rows.unwrap_or_default(), budget)
    }

    fn last_words(&self, state: State, goal: Goal) -> Vec<Outputs> {
        match goal {
            None => self.rows[state as usize].endings.clone(),
            Some(goal) => Vec::from_iter((goal == state).then(Outputs::new)),
        }
    }

    /// The states that the words of a deterministic automaton lead to from `from`, in order.
    pub(crate) fn targets(
        &self,
        from: State,
        words: &Automaton,
        budget: &Budget,
    ) -> Result<Vec<State>, Stop> {
        let (mut pairs, mut targets, mut next) = (Interner::default(), Vec::new(), 0);
        pairs.intern((from, 0));
        while let Some(&(own, at)) = pairs.values().get(next) {
            targets.extend(words.is_accepting(at).then_some(own));
            for edge in words.graph().edges(at) {
                for step in self.steps_on(own, edge.lo, edge.hi) {
                    budget.spend(1)?;
                    pairs.intern((step.to, edge.to));
                }
            }
            next += 1;
        }
        targets.sort_unstable();
        targets.dedup();
        Ok(targets)
    }

    /// What a run from `from` to `goal` writes on a word. All such runs must write the same.
    pub(crate) fn apply(
        &self,
        (from, goal): (State, Goal),
        word: &[Letter],
        budget: &Budget,
    ) -> Result<Option<Word>, Stop> {
        // For each place in the word: the states there, each with its step and the state before that.
        let mut layers: Vec<Vec<(State, usize, Option<&Step>)>> = vec![vec![(from, 0, None)]];
        for &letter in word {
            let mut next: Vec<(State, usize, Option<&Step>)> = Vec::new();
            for (index, &(state, ..)) in layers[layers.len() - 1].iter().enumerate() {
                for step in self.steps_on(state, letter, letter) {
                    budget.spend(1 + next.len() / 8)?;
                    if next.iter().all(|it| it.0 != step.to) {
                        next.push((step.to, index, Some(step)));
                    }
                }
            }
            budget.fits(layers.len(), 64)?;
            layers.push(next);
        }
        let mut last = layers[word.len()].iter().enumerate();
        let ended = last.find_map(|(index, it)| Some((index, self.last_words(it.0, goal).pop()?)));
        let Some((mut index, ending)) = ended else { return Ok(None) };
        let mut backwards: Vec<Letter> = spelt(&ending, 0).rev().collect();
        for (layer, &letter) in layers[1..].iter().zip(word).rev() {
            let (_, before, step) = layer[index];
            backwards.extend(step.into_iter().flat_map(|it| spelt(&it.output, letter).rev()));
            index = before;
        }
        backwards.reverse();
        Ok(Some(backwards.into()))
    }

    /// Writes a word after all else.
    pub(crate) fn ending_with(mut self, word: &[Letter]) -> Self {
        let endings = self.rows.iter_mut().flat_map(|row| &mut row.endings);
        endings.for_each(|ending| ending.extend(super::fixed(word)));
        self
    }

    /// What it writes if its whole input is what a step of another machine writes.
    pub(crate) fn on_output(&self, step: &Step, budget: &Budget) -> Result<Vec<Step>, Stop> {
        let mut whole = Vec::new();
        for run in self.feed(0, step, budget)? {
            whole.extend(self.ended(&run).into_iter().map(|output| Step { output, ..run }));
        }
        Ok(whole)
    }

    /// The same relation, in which no state has two steps that read one letter and write the same.
    pub(crate) fn with_fewer_guesses(&self, budget: &Budget) -> Result<Self, Stop> {
        let rows = explore(vec![0], budget, |members: Vec<State>, states| {
            let (mut row, mut edges) = (Outgoing::default(), BTreeMap::<_, Vec<Edge>>::new());
            for Outgoing { steps, endings } in members.iter().map(|&it| &self.rows[it as usize]) {
                row.endings.extend(endings.iter().cloned());
                for Step { lo, hi, output, to } in steps {
                    edges.entry(output).or_default().push(Edge::new(*lo, *hi, *to));
                }
            }
            for (output, edges) in edges {
                for (lo, hi, targets) in disjoint_moves(&edges, budget)? {
                    if !targets.is_empty() {
                        let (output, to) = (output.clone(), states.intern(targets));
                        row.steps.push(Step { lo, hi, output, to });
                    }
                }
            }
            Ok(Some(row))
        })?;
        Self::reduced(&rows.unwrap_or_default(), budget)
    }
}

/// The letters that are written on reading this one.
pub(crate) fn spelt(output: &[Output], read: Letter) -> impl DoubleEndedIterator<Item = Letter> {
    output.iter().map(move |item| match *item {
        Output::Letter(letter) => letter,
        Output::Same(shift) => read.wrapping_add_signed(shift),
    })
}
