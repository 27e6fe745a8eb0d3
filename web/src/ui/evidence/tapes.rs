//! A word in cells with its runs under it, and the evidence that is made of such words.

use std::rc::Rc;

use backstitch::Letter;
use backstitch::trace::{
    Cell, Ending, Evidence, Flow, NodeRelation, Parting, Picture, PictureEdge, Piece, Reading,
    Tape, Text, Touch, Visit,
};
use yew::prelude::*;

use super::board::{Board, Strip, Thing};
use super::{EvidenceSheet, figure};
use crate::graph::Graph;
use crate::model::place::LitRun;
use crate::text::plain_text;
use crate::ui::graph::GraphView;
use crate::ui::widgets::{all, each, tag, when};

/// The most characters on an edge of a product that is drawn.
const LONGEST_LABEL: usize = 16;

pub fn code(text: String) -> Text {
    Text(vec![Piece::Code(text)])
}

pub fn letter(letter: Letter) -> String {
    if letter == Letter::from(' ') { "␣".into() } else { Cell::Letter(letter).text() }
}

fn states(visits: &[Visit]) -> Vec<u32> {
    visits.iter().map(|visit| visit.state).collect()
}

pub fn runs(tape: &Tape) -> Vec<LitRun> {
    let run = |it: &Reading| Some(LitRun { picture: it.picture?, states: states(&it.visits) });
    tape.readings.iter().filter_map(run).filter(|run| !run.states.is_empty()).collect()
}

/// A tape with a column for each of its letters. There may be gaps between them.
pub struct Placed<'a> {
    pub tape: &'a Tape,
    pub columns: Vec<usize>,
}

impl<'a> Placed<'a> {
    pub fn plain(tape: &'a Tape) -> Self {
        Self { tape, columns: (0..tape.word.len()).collect() }
    }

    fn is_joined(&self) -> bool {
        self.tape.marks.iter().any(|mark| matches!(mark.touch, Touch::Argument(_)))
    }

    fn refused(&self) -> Option<usize> {
        self.tape.readings.iter().find_map(|reading| match reading.ending {
            Ending::RefusesLetter(index) => Some(index as usize),
            _ => None,
        })
    }

    /// The column of the letter that is refused, or else of the first that a function touches.
    pub fn focus(&self) -> usize {
        let touched = self.tape.marks.iter().find(|mark| !matches!(mark.touch, Touch::Argument(_)));
        let index = self.refused().or(touched.map(|mark| mark.start as usize));
        index.and_then(|index| self.columns.get(index).copied()).unwrap_or(0)
    }

    /// The strip of a run. A state stands before the letter that is read from it, and where a gap comes
    /// first, also after the letter that has led to it.
    pub fn run(&self, reading: &Reading) -> Strip {
        let mut things: Vec<Thing> = Vec::new();
        let mut visits = reading.visits.clone();
        // Of the states that silent edges lead through, the last is shown.
        visits.reverse();
        visits.dedup_by_key(|visit| visit.position);
        for (from_end, visit) in visits.iter().enumerate().rev() {
            let position = visit.position as usize;
            let after =
                position.checked_sub(1).and_then(|it| self.columns.get(it)).map(|it| it + 1);
            let before = self.columns.get(position).copied();
            let is_last = from_end == 0
                && (position < self.columns.len() || position == self.tape.length as usize);
            let style = match reading.ending {
                Ending::Accepted if is_last => "accepts",
                _ if is_last => "fails",
                _ => "",
            };
            let mut edges: Vec<usize> =
                after.into_iter().chain(before.filter(|_| !is_last || after.is_none())).collect();
            edges.dedup();
            edges.extend(edges.is_empty().then_some(0));
            let style = if edges.len() > 1 && self.is_joined() { "hinge" } else { style };
            things.extend(edges.into_iter().map(|edge| Thing::state(edge, &visit.name, style)));
        }
        if let (Some(first), Some(last)) = (things.first(), things.last()) {
            things.insert(0, Thing::stretch("wire", first.at / 2, last.at / 2));
        }
        Strip {
            class: "run",
            label: reading.automaton.clone(),
            things,
            sign: if reading.ending == Ending::Accepted { "✓" } else { "✗" },
            note: self.tape.remark(reading).unwrap_or_default(),
            ..Strip::default()
        }
    }

    pub fn runs(&self) -> impl Iterator<Item = Strip> {
        self.tape.readings.iter().map(|reading| self.run(reading))
    }
}

impl EvidenceSheet<'_> {
    /// The strip of a tape's letters.
    pub fn cells(&self, placed: &Placed<'_>) -> Strip {
        let Placed { tape, columns } = placed;
        let (palette, refused) = (&self.store.palette, placed.refused());
        let is_joined = placed.is_joined();
        let cell = |(index, (&column, &it)): (usize, (&usize, &Letter))| {
            // The fixed text of a concatenation has no variable's colour.
            let mut colour = if is_joined { "fixed" } else { palette.class_of(&tape.label) };
            let mut style = String::from(if refused == Some(index) { "refused " } else { "" });
            for mark in
                tape.marks.iter().filter(|mark| (mark.start..mark.end).contains(&(index as u32)))
            {
                match &mark.touch {
                    Touch::Argument(label) => colour = palette.class_of(label),
                    Touch::Read => style += "read ",
                    _ => style += "written ",
                }
            }
            Thing::cell(column, letter(it), style + colour)
        };
        let mut things: Vec<Thing> =
            columns.iter().zip(tape.word.iter()).enumerate().map(cell).collect();
        things.extend(things.is_empty().then(|| Thing::cell(0, "ε".into(), "empty".into())));
        let is_long = tape.length > 20;
        let note = if is_long { code(format!("len {}", tape.length)) } else { Text::default() };
        Strip { class: "letters", label: tape.label.clone(), things, note, ..Strip::default() }
    }

    pub fn tape(&self, tape: &Tape) -> Board {
        let placed = Placed::plain(tape);
        let strips = [self.cells(&placed)].into_iter().chain(placed.runs()).collect();
        Board { strips, focus: placed.focus() }
    }

    fn word(&self, tape: &Tape, board: &Board) -> Html {
        self.item(&Evidence::Examples(vec![tape.clone()]), runs(tape), self.board(board))
    }

    /// There may be many of these, so their signs stand without the words for why.
    pub fn example(&self, tape: &Tape) -> Html {
        let mut board = self.tape(tape);
        board
            .strips
            .iter_mut()
            .filter(|it| it.sign == "✗")
            .for_each(|it| it.note = Text::default());
        self.word(tape, &board)
    }

    pub fn parting(&self, parting: &Parting) -> Html {
        // Its box has room for little more than a chain. The words beside it make the point too.
        let fits = |it: &&Picture| {
            let is_short = |edge: &PictureEdge| edge.label.chars().count() <= LONGEST_LABEL;
            it.edges.len() < 2 * it.states.len() && it.edges.iter().all(is_short)
        };
        let product = each(parting.product.iter().filter(fits), |picture| {
            let (store, graph) = (self.store.clone(), Rc::new(Graph::automaton(picture)));
            let title = "The product, which accepts nothing";
            let view = html! { <GraphView {store} {graph} {title} hook="product" /> };
            // The box is as wide as a chain of the pairs would be.
            let style = format!("--pairs:{}", picture.states.len());
            html! { <figure class="item card whole product" {style}>{ tag("h4", "", "Their product") }{ view }</figure> }
        });
        all([each(&parting.tapes, |tape| self.word(tape, &self.tape(tape))), product])
    }

    /// The states twice, with a line for each pair. Many states are given as a list of pairs.
    pub fn relation(&self, relation: &NodeRelation) -> Html {
        let ends = || relation.runs.iter().filter_map(|run| run.first().zip(run.last()));
        let row = |label: &str, linked: Vec<u32>| {
            let state = |(state, name): (u32, &String)| {
                let style = if linked.contains(&state) { "linked" } else { "idle" };
                Thing { at: 2 * state as usize + 1, ..Thing::state(0, name, style) }
            };
            let label = plain_text(label);
            Strip {
                class: "run",
                label,
                things: (0..).zip(&relation.states).map(state).collect(),
                ..Strip::default()
            }
        };
        let body = if relation.states.is_empty() {
            let pair = |(from, to): (&Visit, &Visit)| {
                tag("code", "pair", format!("{} → {}", from.name, to.name))
            };
            let shown = ends().take(8).count();
            let left_out = ends().count() - shown + relation.left_out as usize;
            let rest = when(left_out > 0, || tag("span", "", format!("and {left_out} more")));
            let none = when(shown == 0, || tag("span", "", "∅"));
            tag(
                "p",
                "pairs",
                all([tag("code", "", &relation.node), each(ends().take(shown), pair), rest, none]),
            )
        } else {
            let links = ends().map(|(from, to)| (from.state as usize, to.state as usize)).collect();
            let strips = vec![
                row("from", ends().map(|(from, _)| from.state).collect()),
                Strip {
                    class: "links tall",
                    label: code(relation.node.clone()),
                    links,
                    ..Strip::default()
                },
                row("to", ends().map(|(_, to)| to.state).collect()),
            ];
            self.board(&Board { strips, focus: 0 })
        };
        let run = |run: &Vec<Visit>| LitRun { picture: relation.picture, states: states(run) };
        self.item(
            &Evidence::Relations(vec![relation.clone()]),
            relation.runs.iter().map(run).collect(),
            body,
        )
    }

    pub fn flow(&self, flow: &Flow, words: &Evidence) -> Html {
        let placed: Vec<Placed<'_>> = flow.tapes.iter().map(Placed::plain).collect();
        let strips =
            placed.iter().map(|it| Strip { class: "letters item", ..self.cells(it) }).collect();
        let focus = placed.iter().map(Placed::focus).filter(|&it| it > 0).min().unwrap_or(0);
        let rest = when(flow.left_out > 0, || {
            tag("p", "item remark", format!("and {} more", flow.left_out))
        });
        let key = |touch: Touch, class: &str, name: &'static str| {
            let mut marks = flow.tapes.iter().flat_map(|tape| &tape.marks);
            when(marks.any(|it| it.touch == touch && it.start < it.end), || {
                tag("span", class, name)
            })
        };
        let keys =
            all([key(Touch::Read, "read", "taken out"), key(Touch::Written, "written", "put in")]);
        figure(
            "stacked",
            words,
            all([self.board(&Board { strips, focus }), rest, tag("p", "key", keys)]),
        )
    }
}
