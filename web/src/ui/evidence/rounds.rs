//! The run of a loop's transducer, as a chain of states. Pointing at a move lights its edge and its lines.

use backstitch::trace::{Evidence, LoopMove, LoopRun};
use yew::prelude::*;

use super::EvidenceSheet;
use crate::model::place::LitRun;
use crate::model::reducer::Action;
use crate::text::shorten;
use crate::ui::teaching::quiz;
use crate::ui::widgets::{all, each, tag, when};

/// The most characters of a state's name, of a label and of a list of lines.
const MOST_CHARACTERS: usize = 24;

impl EvidenceSheet<'_> {
    pub fn rounds(&self, run: &LoopRun, piece: &Evidence) -> Html {
        let both = each(piece.lines().first(), |line| tag("p", "item", self.text(line)));
        let moves = each(run.moves.iter().enumerate(), |(index, it)| self.a_move(it, index == 0));
        tag("div", "statements", all([both, tag("div", "moves", moves)]))
    }

    /// An arrow with the state that it leads to. The first has the state before it too.
    fn a_move(&self, step: &LoopMove, is_first: bool) -> Html {
        let lights = |runs: Vec<LitRun>, lines: Vec<u32>| {
            let store = self.store.clone();
            Callback::from(move |()| {
                store.send(Action::Light(runs.clone()));
                store.send(Action::LightLines(lines.clone()));
            })
        };
        let machine = quiz::staged(self.store).and_then(|frame| frame.step.machine.as_ref());
        let edge = machine.map(|it| LitRun { picture: it.picture, states: step.states.into() });
        let light = lights(Vec::from_iter(edge), step.lines.clone());
        let rest = lights(self.resting.clone(), Vec::new());
        let ([from, to], label, place) = (&step.names, step.label(), step.place());
        let short = |name, class, text: &str| tag(name, class, shorten(text, MOST_CHARACTERS));
        html! {
            <div
                class="item move"
                role="img"
                aria-label={format!("{from} to {to} on {label}. {place}")}
                tabindex="0"
                onmouseenter={light.reform(drop)}
                onfocus={light.reform(drop)}
                onmouseleave={rest.reform(drop)}
                onblur={rest.reform(drop)}
            >
                { when(is_first, || short("code", "station", from)) }
                { tag("span", "arrow", all([short("code", "", &label), short("span", "note", &place)])) }
                { short("code", "station", to) }
            </div>
        }
    }
}
