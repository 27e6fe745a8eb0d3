//! A function on concrete words: a word cut into its parts, an input over its output, a head's way.

use backstitch::trace::{
    Alignment, Call, Evidence, HeadStep, Piece, Reading, Stretch, Tape, Text, Visit,
};
use yew::prelude::*;

use super::EvidenceSheet;
use super::board::{Board, Strip, Thing};
use super::tapes::{self, Placed, code, letter};
use crate::model::place::LitRun;
use crate::text::{plain, plain_text};
use crate::ui::widgets::each;

/// The most sweeps of a head that are drawn.
const MOST_SWEEPS: usize = 4;

pub fn runs(call: &Call) -> Vec<LitRun> {
    let machine =
        call.machine.map(|picture| LitRun { picture, states: call.machine_states.clone() });
    call.arguments.iter().chain(&call.result).flat_map(tapes::runs).chain(machine).collect()
}

impl EvidenceSheet<'_> {
    pub fn call(&self, call: &Call) -> Html {
        let others = |from: usize| call.arguments.iter().skip(from).map(|tape| self.tape(tape));
        let boards: Vec<Board> =
            match (&call.alignment, call.arguments.first().zip(call.result.as_ref())) {
                (Alignment::Joined(starts), Some((_, result))) => {
                    vec![self.cut(call, result, starts)]
                }
                (Alignment::Stretches(stretches), Some((input, output))) => {
                    [self.aligned(input, output, stretches)].into_iter().chain(others(1)).collect()
                }
                (Alignment::Reversed, Some((input, output))) => {
                    let last = input.length.saturating_sub(1) as usize;
                    let links = (0..input.word.len()).map(|index| (index, last - index)).collect();
                    let between = Strip { class: "links", links, ..Strip::default() };
                    vec![self.over(&Placed::plain(input), between, &Placed::plain(output))]
                }
                (Alignment::Head(steps), Some((input, output))) => {
                    vec![self.head(input, steps), self.tape(output)]
                }
                _ => {
                    let none = || {
                        let label = plain_text("no result");
                        Board {
                            strips: vec![Strip {
                                class: "run",
                                label,
                                sign: "✗",
                                ..Strip::default()
                            }],
                            focus: 0,
                        }
                    };
                    others(0)
                        .chain([call.result.as_ref().map_or_else(none, |it| self.tape(it))])
                        .collect()
                }
            };
        let body = each(&boards, |board| self.board(board));
        self.item(&Evidence::Tapes(vec![call.clone()]), runs(call), body)
    }

    /// The input with its runs above it, and the output with its runs below.
    fn over(&self, input: &Placed<'_>, between: Strip, output: &Placed<'_>) -> Board {
        let middle = [self.cells(input), between, self.cells(output)];
        Board {
            strips: input.runs().chain(middle).chain(output.runs()).collect(),
            focus: input.focus(),
        }
    }

    /// Each stretch takes as many columns as its longer side, and a band joins those that are touched.
    fn aligned(&self, input: &Tape, output: &Tape, stretches: &[Stretch]) -> Board {
        let [mut input, mut output] =
            [input, output].map(|tape| Placed { tape, columns: Vec::new() });
        let mut between = Strip { class: "bands", ..Strip::default() };
        let mut column = 0;
        for stretch in stretches {
            let (read, written) = (stretch.read as usize, stretch.written as usize);
            for (side, count) in [(&mut input, read), (&mut output, written)] {
                let left = side.tape.word.len() - side.columns.len();
                side.columns.extend(column..column + count.min(left));
            }
            let end = column + read.max(written);
            between.things.extend(stretch.is_touched.then(|| Thing::stretch("band", column, end)));
            column = end;
        }
        self.over(&input, between, &output)
    }

    /// The result with a gap on either side of each argument, whose name stands over it. So the state at
    /// a cut is seen twice: where one half of the run ends, and where the other starts.
    fn cut(&self, call: &Call, result: &Tape, starts: &[u32]) -> Board {
        let mut names = Strip { class: "names", ..Strip::default() };
        names.label = call
            .case
            .as_ref()
            .map(|it| Text(vec![plain("case "), Piece::Code(it.clone())]))
            .unwrap_or_default();
        let mut placed = Placed { tape: result, columns: Vec::new() };
        let mut blanks = Vec::new();
        let mut column = 0;
        let mut place = |up_to: u32, column: &mut usize| {
            let count =
                (up_to as usize).min(result.word.len()).saturating_sub(placed.columns.len());
            placed.columns.extend(*column..*column + count);
            *column += count;
            count
        };
        let mut focus = 0;
        for (&start, argument) in
            starts.iter().zip(&call.arguments).filter(|it| *it.0 as usize <= result.word.len())
        {
            column += usize::from(place(start, &mut column) > 0);
            let first = column;
            if place(start + argument.length, &mut column) == 0 {
                blanks.push((column, start));
                column += 1;
            }
            let (text, colour) =
                (argument.label.to_string(), self.store.palette.class_of(&argument.label));
            // A long name needs a wider gap after it.
            let needed = (text.chars().count().min(10) * 2).div_ceil(5);
            names.things.push(Thing {
                text,
                style: colour.into(),
                ..Thing::stretch("brace", first, column)
            });
            focus = if focus == 0 { column } else { focus };
            column = (column + 1).max(first + needed);
        }
        place(result.length, &mut column);
        let mut cells = self.cells(&placed);
        cells.things.retain(|_| result.length > 0);
        cells.things.extend(
            blanks.iter().map(|&(column, _)| Thing::cell(column, "ε".into(), "empty".into())),
        );
        // The run on an empty part is one state, which stands under it.
        let run = |reading: &Reading| {
            let mut strip = placed.run(reading);
            strip.things.retain(|_| result.length > 0);
            for &(column, position) in &blanks {
                let visit = reading.visits.iter().rfind(|visit| visit.position == position);
                let state =
                    |it: &Visit| Thing { at: 2 * column + 1, ..Thing::state(0, &it.name, "hinge") };
                strip.things.extend(visit.map(state));
            }
            strip
        };
        Board {
            strips: [names, cells].into_iter().chain(result.readings.iter().map(run)).collect(),
            focus,
        }
    }

    /// The tape between its markers, and under it an arrow for each sweep, with what it writes.
    fn head(&self, input: &Tape, steps: &[HeadStep]) -> Board {
        let placed = Placed { tape: input, columns: (1..=input.word.len()).collect() };
        let mut cells = self.cells(&placed);
        cells.things.retain(|_| input.length > 0);
        let markers = [(0, "⊢"), (input.word.len() + 1, "⊣")];
        cells
            .things
            .extend(markers.map(|(column, sign)| Thing::cell(column, sign.into(), "fixed".into())));

        let moves: Vec<&[HeadStep]> = steps.windows(2).collect();
        let goes_right = |pair: &[HeadStep]| pair[0].cell < pair[1].cell;
        let sweeps: Vec<_> = moves.chunk_by(|a, b| goes_right(a) == goes_right(b)).collect();
        let sweep = |(number, moves): (usize, &&[&[HeadStep]])| {
            let ends = [moves[0][0].cell, moves[moves.len() - 1][1].cell].map(|cell| cell as usize);
            let (left, right) = (ends[0].min(ends[1]), ends[0].max(ends[1]));
            let way = if goes_right(moves[0]) { "rightwards" } else { "leftwards" };
            let style = format!("{way} {}", if number > 0 { "turns" } else { "" });
            let arrow = Thing {
                class: "sweep",
                style,
                at: 2 * left + 2,
                span: 2 * (right - left),
                text: String::new(),
            };
            let writing = moves.iter().map(|pair| &pair[0]).filter(|step| !step.written.is_empty());
            let written = writing.map(|step| {
                let text = step.written.iter().map(|&it| letter(it)).collect();
                Thing { class: "letter", ..Thing::cell(step.cell as usize, text, String::new()) }
            });
            let mut states: Vec<&str> = moves.iter().map(|pair| &*pair[1].state).collect();
            states.dedup();
            let label = code(if states.len() > 2 {
                format!("{} … {}", states[0], states[states.len() - 1])
            } else {
                states.join(", ")
            });
            Strip {
                class: "sweeps",
                label,
                things: [arrow].into_iter().chain(written).collect(),
                ..Strip::default()
            }
        };
        let mut strips: Vec<Strip> = placed.runs().chain([cells]).collect();
        strips.extend(sweeps.iter().enumerate().take(MOST_SWEEPS).map(sweep));
        if let Some(last) = strips.last_mut().filter(|_| sweeps.len() > MOST_SWEEPS) {
            last.note = plain_text(&format!("and {} more", sweeps.len() - MOST_SWEEPS));
        }
        Board { strips, focus: placed.focus() }
    }
}
