//! The steps for two sides that have been run as transducers on one input.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use automata::{Delay, LetterSet, MARKER, Output, Outputs, Pairing};
use base::Word;
use theory::StrId;
use theory::inference::{DelayGraph, SideBySide};

use super::{Aside, Topic};
use crate::trace::draw::{Edges, MOST_STATES};
use crate::trace::event::Drawing;
use crate::trace::evidence::{Delays, Flow, PairedMove, Tape};
use crate::trace::{
    Evidence, Figure, Names, Picture, PictureState, Recorder, Text, fill, label, quoted,
};

/// The most states whose delays are listed.
const MOST_DELAYS: usize = 4;
/// A run of more moves than this is not shown.
const MOST_MOVES: usize = 64;

fn is_level(delay: &Delay) -> bool {
    delay.iter().all(Vec::is_empty)
}

/// What the two sides write. Where that is the same, it stands once.
fn outputs([left, right]: &[Outputs; 2], reads: Option<&LetterSet>) -> String {
    let [left, right] = [left, right].map(|side| label::output(side, reads));
    if left == right { left } else { format!("{left} | {right}") }
}

fn picture(product: &Pairing, delays: &[Delay], sigma: Option<&LetterSet>) -> Picture {
    let (mut edges, mut states) = (Edges::default(), Vec::new());
    for (from, row) in (0..).zip(&product.rows).take(MOST_STATES) {
        for step in &row.steps {
            // A letter that both sides only copy is not spelt out, so that it joins the others which are.
            let is_copied = step.output.iter().all(|side| side[..] == [Output::Same(0)]);
            let reads = Some(LetterSet::range(step.lo, step.hi)).filter(|_| !is_copied);
            let written = outputs(&step.output, reads.as_ref());
            edges.add(from, step.to, format!(" / {written}"), &[(step.lo, step.hi)]);
        }
        let name = match delays.get(from as usize).filter(|delay| !is_level(delay)) {
            Some([left, right]) => {
                format!("q{from}: {} | {}", label::word(left), label::word(right))
            }
            None => format!("q{from}"),
        };
        let is_accepting = !row.endings.is_empty();
        states.push(PictureState { name, is_start: from == 0, is_accepting, is_useful: true });
    }
    let is_cut = product.rows.len() > MOST_STATES;
    Picture { states, edges: edges.labelled(sigma), is_automaton: false, is_cut }
}

fn delay_lines(delays: &[Delay]) -> Vec<Text> {
    let line = |(state, [left, right]): (usize, &Delay)| {
        let (side, ahead) = if right.is_empty() { ("left", left) } else { ("right", right) };
        let parts =
            [&Text::code(format!("q{state}")), &Text::plain(side), &quoted(&ahead[..].into())];
        fill("In {} the {} side is always ahead by {}", &parts)
    };
    let mut ahead = delays.iter().enumerate().filter(|(_, delay)| !is_level(delay));
    let mut lines: Vec<Text> = ahead.by_ref().take(MOST_DELAYS).map(line).collect();
    lines.push(Text::plain(match (lines.len(), ahead.count()) {
        (0, _) => "In no state is either side ahead".into(),
        (_, 0) => "Wherever the input ends, the other side catches up".into(),
        (_, more) => {
            format!("So in {more} more; wherever the input ends, the other side catches up")
        }
    }));
    lines
}

fn delays(graph: &DelayGraph, names: &Names<'_>) -> Delays {
    let length = |delay: &Delay| delay[0].len() + delay[1].len();
    let ahead = graph.delays.iter().enumerate().filter(|(_, delay)| !is_level(delay));
    let furthest = ahead.rev().max_by_key(|(_, delay)| length(delay));
    let run = furthest.and_then(|(state, _)| graph.product.run_through(state as u32));
    let moves = run.filter(|run| run.len() <= MOST_MOVES).into_iter().flatten();
    let run = moves.map(|(read, state, written)| PairedMove {
        state: format!("q{state}"),
        read: read.filter(|&letter| letter != MARKER),
        written: written.map(Word::from),
    });
    let held = |&input: &StrId| {
        fill(
            "The input {} is held to the words that it can be",
            &[&names.one_by_one().value(input)],
        )
    };
    let remarks = graph.computed.iter().map(held).chain(delay_lines(&graph.delays));
    Delays { run: run.collect(), remarks: remarks.collect() }
}

/// The inputs, and under them what each side gives.
fn example(example: &SideBySide, names: &Names<'_>) -> Option<Evidence> {
    let inputs = example.inputs.iter().map(|(input, word)| (*input, word));
    let strings = inputs.chain(example.sides.into_iter().zip(&example.outputs));
    let mut tapes: Vec<Tape> = Vec::new();
    for (string, word) in strings {
        let tape = Tape::new(names.one_by_one().value(string), word);
        if !tapes.contains(&tape) {
            tapes.push(tape);
        }
    }
    (!example.inputs.is_empty()).then_some(Evidence::Flow(Flow { tapes, left_out: 0 }))
}

impl Recorder<'_> {
    /// The step for sides that cannot be as these premises want them.
    pub(super) fn equivalence(
        &mut self,
        graph: &DelayGraph,
        premises: Vec<Text>,
        names: &Names<'_>,
    ) -> Aside {
        let Some(example) = example(&graph.example, names) else {
            let conflict = Evidence::Conflict(premises.clone());
            return Aside::new(Topic::NoInput, premises, vec![conflict]);
        };
        let (topic, reason) = match graph.example.wants_equal {
            true => (Topic::NeverEqual, Evidence::Conflict(premises.clone())),
            false => (Topic::AlwaysEqual, Evidence::Delays(delays(graph, names))),
        };
        let [left, right] = graph.example.sides.map(|side| names.one_by_one().value(side));
        let drawn = picture(&graph.product, &graph.delays, self.sigma());
        let figure = Figure {
            caption: fill("{}` | `{}", &[&left, &right]),
            picture: self.draw(Drawing::Ready(drawn.into())),
        };
        Aside { figures: vec![figure], ..Aside::new(topic, premises, vec![reason, example]) }
    }

    /// Tells of inputs on which the sides are as wanted.
    pub(super) fn sides_as_wanted(&mut self, found: &SideBySide, names: &Names<'_>) {
        let topic = if found.wants_equal { Topic::SidesAgree } else { Topic::SidesDiffer };
        self.aside(Aside::new(topic, Vec::new(), example(found, names).into_iter().collect()));
    }
}
