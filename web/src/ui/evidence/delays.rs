//! Two transducers on one input: what each writes for each letter, and which writes it first.

use backstitch::trace::{Delays, Evidence};
use yew::prelude::*;

use super::EvidenceSheet;
use super::board::{Board, Strip, Thing};
use super::tapes::letter;
use crate::text::plain_text;
use crate::ui::widgets::{all, tag, when};

/// Each move takes as many columns as its longer output. A letter that one side writes in an earlier
/// move than the other is marked.
fn board(delays: &Delays) -> Board {
    let strip = |class, label: &str| Strip { class, label: plain_text(label), ..Strip::default() };
    let (mut input, mut states) = (strip("letters", "input"), strip("run", "state"));
    let mut sides = [strip("letters", "left"), strip("letters", "right")];
    let (mut column, mut focus, mut lengths) = (0, None, [0; 2]);
    for step in &delays.run {
        let width = step.written.iter().map(|it| it.len()).fold(1, usize::max);
        states.things.push(Thing::state(column, &step.state, ""));
        input.things.push(match step.read {
            Some(read) => Thing::cell(column, letter(read), String::new()),
            None => Thing::cell(column, "⊣".into(), "fixed".into()),
        });
        let after = [0, 1].map(|side| lengths[side] + step.written[side].len());
        for (side, strip) in sides.iter_mut().enumerate() {
            for (offset, &written) in step.written[side].iter().enumerate() {
                let is_ahead = lengths[side] + offset >= after[1 - side];
                focus = focus.or(is_ahead.then_some(column));
                let style = if is_ahead { "written" } else { "" };
                strip.things.push(Thing::cell(column + offset, letter(written), style.into()));
            }
        }
        (column, lengths) = (column + width, after);
    }
    let last_edge = states.things.last().map_or(0, |it| it.at / 2);
    states.things.insert(0, Thing::stretch("wire", 0, last_edge));
    Board { strips: [input, states].into_iter().chain(sides).collect(), focus: focus.unwrap_or(0) }
}

impl EvidenceSheet<'_> {
    pub fn delays(&self, delays: &Delays) -> Html {
        let run = when(!delays.run.is_empty(), || {
            let key = tag("p", "key", tag("span", "written", "written ahead"));
            let body = tag("div", "", all([self.board(&board(delays)), key]));
            self.item(&Evidence::Delays(delays.clone()), Vec::new(), body)
        });
        tag("div", "items", all([run, self.list(&delays.remarks)]))
    }
}
