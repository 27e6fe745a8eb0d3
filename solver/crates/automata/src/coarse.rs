//! Smaller stand-ins for a large transducer.
//!
//! One that writes the code of each letter in decimal has thousands of moves. An automaton for `&#\d+;` cannot tell
//! one digit from another. So its pre-image is the same under the transducer that writes `0` for each, which has a few.

use alloc::vec;
use alloc::vec::Vec;

use base::{Budget, Letter, Stop};

use crate::letters::segments;
use crate::realtime::spelt;
use crate::{Automaton, AutomatonBuilder, LetterSet, Move, Output, State, Transducer};

impl Transducer {
    /// How many moves it has.
    pub fn size(&self) -> usize {
        self.moves.iter().map(Vec::len).sum()
    }

    /// Of letters that no edge of the automaton tells apart, it writes only the first.
    pub fn as_seen_by(&self, automaton: &Automaton, budget: &Budget) -> Result<Self, Stop> {
        let classes = segments(automaton.graph().all_edges().map(|(_, edge)| (edge.lo, edge.hi)));
        let class = |letter: Letter| classes[classes.partition_point(|it| it.0 <= letter) - 1];
        let mut coarse = Self {
            moves: Vec::new(),
            names: Vec::new(),
            accepting: self.accepting.clone(),
            ..*self
        };
        let mut output = Vec::new();
        for row in &self.moves {
            // Each is a target, an output and its letters. Steps that follow each other often differ only in those.
            let mut groups: Vec<(State, Vec<Output>, Vec<_>)> = Vec::new();
            for step in row {
                for &(mut lo, last) in step.reads.iter().flat_map(LetterSet::ranges) {
                    while lo <= last {
                        budget.spend(1 + step.output.len() / 4)?;
                        let mut hi = last;
                        output.clear();
                        for (item, letter) in step.output.iter().zip(spelt(&step.output, lo)) {
                            let (first, end) = class(letter);
                            hi = if let Output::Same(_) = item {
                                hi.min(lo + end.saturating_sub(letter))
                            } else {
                                hi
                            };
                            output.push(Output::Letter(first));
                        }
                        match groups.last_mut() {
                            Some((to, same, ranges)) if (*to, &*same) == (step.to, &output) => {
                                ranges.push((lo, hi))
                            }
                            _ => groups.push((step.to, output.clone(), vec![(lo, hi)])),
                        }
                        lo = hi + 1;
                    }
                }
            }
            let moves = groups.into_iter().map(|(to, output, ranges)| Move {
                reads: Some(LetterSet::from_ranges(ranges)),
                output,
                to,
            });
            coarse
                .moves
                .push(moves.chain(row.iter().filter(|it| it.reads.is_none()).cloned()).collect());
        }
        Ok(coarse)
    }

    /// An automaton for all words of the letters that it can write on those of `input`.
    pub fn rough_image(&self, input: &Automaton, budget: &Budget) -> Result<Automaton, Stop> {
        let input = input.trimmed();
        let read =
            LetterSet::from_ranges(input.graph().all_edges().map(|(_, edge)| (edge.lo, edge.hi)));
        let mut written = LetterSet::default();
        for row in &self.moves {
            budget.spend(written.ranges().len() / 4)?;
            let mut ranges = written.ranges().to_vec();
            for step in row {
                budget.spend(1 + step.output.len() / 4)?;
                let letters = step
                    .reads
                    .as_ref()
                    .map_or(vec![(0, 0)], |it| it.intersection(&read).ranges().into());
                ranges.extend(letters.iter().flat_map(|&(lo, hi)| {
                    step.output.iter().filter_map(move |it| it.written(lo, hi))
                }));
            }
            written = LetterSet::from_ranges(ranges);
        }
        let mut builder = AutomatonBuilder::default();
        builder.start_at(0);
        builder.accept_at(0);
        builder.add_transition(0, &written, 0);
        builder.build(budget)
    }
}
