//! What lets a reader see that the step holds.
//!
//! Each piece of the solver's evidence is a heading over some *items*, most important first. As many
//! items are shown as [fit], and a button opens the rest.

mod algebra;
mod board;
mod calls;
mod counterexample;
mod delays;
mod fit;
mod lists;
mod rounds;
mod slot;
mod tapes;

use std::rc::Rc;

use backstitch::Verdict;
use backstitch::trace::{Evidence as Piece, StepKind};
use yew::prelude::*;

use self::fit::{EvidenceWidth, Occupant, use_fit};
pub use self::slot::Slot;
use super::teaching::quiz;
use super::widgets::{Button, each, tag};
use super::{Props, Store, verdict};
use crate::model::place::LitRun;
use crate::model::reducer::Action;
use crate::protocol::Frame;

/// What the drawings of one step share.
struct EvidenceSheet<'a> {
    store: &'a Store,
    room: EvidenceWidth,
    /// The runs that are lit while the reader points at nothing.
    resting: Vec<LitRun>,
}

#[function_component]
pub fn Evidence(Props { store }: &Props) -> Html {
    let element = use_node_ref();
    let frame = quiz::staged(store);
    // Tells one frame from the next.
    let place = frame.map(|frame| Rc::as_ptr(frame).addr());
    // The frame whose evidence the reader has opened in full.
    let opened = use_state(|| None::<Rc<Frame>>);
    let is_open = opened.as_ref().map(|frame| Rc::as_ptr(frame).addr()) == place;
    let slot = frame.map_or(Slot::Alone, |frame| Slot::of(frame));
    let (room, hidden) = use_fit(&element, Occupant { frame: place, slot, is_open });
    let pieces = frame.map_or(&[][..], |frame| &frame.step.evidence);

    let sheet =
        EvidenceSheet { store, room, resting: pieces.first().map(first_runs).unwrap_or_default() };
    let lighting = store.clone();
    use_effect_with((place, sheet.resting.clone()), move |(_, runs)| {
        if lighting.place.lit != *runs {
            lighting.send(Action::Light(runs.clone()));
        }
    });
    let title = |index: usize| match &pieces[index] {
        Piece::Core(_) if store.is_javascript() => "What the proof rests on",
        _ => frame.map_or("", |frame| frame.heading(index)),
    };
    let counterexample = frame.and_then(|frame| frame.counterexample.as_ref());
    let body = match counterexample {
        Some(counterexample) => sheet.counterexample(counterexample),
        None => {
            each(pieces.iter().enumerate(), |(at, it)| titled(it.kind(), title(at), sheet.draw(it)))
        }
    };
    let class = counterexample.map_or_else(|| slot.class(pieces), Slot::class_for);
    let label = if is_open { "Show less".into() } else { format!("Show {hidden} more") };
    let frame = frame.cloned().filter(|_| !is_open);
    let toggle = Callback::from(move |_| opened.set(frame.clone()));
    let more = tag("p", "opener", Button::text(&label).class("link").on(toggle));
    let evidence = html! {
        <div class="evidence" role="group" aria-label="Evidence" data-testid="evidence" ref={element}>
            { advice(store) }{ body }{ more }
        </div>
    };
    tag("div", class, evidence)
}

fn titled(kind: &'static str, title: &str, body: Html) -> Html {
    html! { <div class="piece" data-kind={kind}>{ tag("h3", "", title) }{ body }</div> }
}

/// At the last step of a search that has given up, what the reader can do about it.
fn advice(store: &Store) -> Html {
    let kind = quiz::staged(store).map(|frame| frame.step.outline.kind);
    let outcome = store.solve.report.as_ref().and_then(|report| report.outcome.as_ref());
    match (kind, outcome.map(|outcome| &outcome.verdict)) {
        (Some(StepKind::Unknown), Some(Verdict::Unknown(reason))) => {
            titled("advice", "What to try", tag("p", "item", verdict::advice(store, reason)))
        }
        _ => Html::default(),
    }
}

/// The runs of a piece's first item, where those are the point of the step.
fn first_runs(piece: &Piece) -> Vec<LitRun> {
    match piece {
        Piece::Cuts(calls) | Piece::Tapes(calls) => calls.first().map(calls::runs),
        Piece::Parting(parting) => parting.tapes.first().map(tapes::runs),
        _ => None,
    }
    .unwrap_or_default()
}

impl EvidenceSheet<'_> {
    fn draw(&self, piece: &Piece) -> Html {
        let items = |body| tag("div", "items", body);
        match piece {
            Piece::Examples(tapes) => items(each(tapes, |tape| self.example(tape))),
            Piece::Cuts(calls) | Piece::Tapes(calls) => items(each(calls, |call| self.call(call))),
            Piece::Parting(parting) => items(self.parting(parting)),
            Piece::Relations(nodes) => items(each(nodes, |node| self.relation(node))),
            Piece::Flow(flow) => self.flow(flow, piece),
            Piece::Sum(sum) => self.sum(sum, piece),
            Piece::Systems(systems) => self.systems(systems),
            Piece::Rows(rows) => self.rows(rows, piece),
            Piece::Delays(delays) => self.delays(delays),
            Piece::Rounds(run) => self.rounds(run, piece),
            Piece::Blame(blame) => self.blame(blame),
            Piece::Core(lines) => {
                let class = self.store.is_javascript().then_some("proved");
                html! { <div {class} data-testid="core">{ self.citations(lines) }</div> }
            }
            Piece::Failures(cited) | Piece::Effort(cited) => self.citations(cited),
            Piece::Rewriting(pairs) | Piece::Definitions(pairs) => self.pairs(pairs, "→", ""),
            Piece::Checks(pairs) => self.pairs(pairs, ":", "✓"),
            Piece::Failed(pairs) => self.pairs(pairs, ":", "✗"),
            Piece::Choices(lines) | Piece::Learnt(lines) => self.list(lines),
            other => self.list(&other.lines()),
        }
    }

    /// An item that a screen reader has in words, and that lights its runs when it is pointed at.
    fn item(&self, words: &Piece, runs: Vec<LitRun>, body: Html) -> Html {
        let has_runs = !runs.is_empty();
        let class =
            classes!("item", "drawn", (has_runs && runs == self.store.place.lit).then_some("lit"));
        let lights = |runs: Vec<LitRun>| {
            let store = self.store.clone();
            Callback::from(move |()| store.send(Action::Light(runs.clone())))
        };
        let (light, rest) = (lights(runs), lights(self.resting.clone()));
        html! {
            <div
                {class}
                role="img"
                aria-label={in_words(words)}
                tabindex={has_runs.then_some("0")}
                onmouseenter={light.reform(drop)}
                onfocus={light.reform(drop)}
                onmouseleave={rest.reform(drop)}
                onblur={rest.reform(drop)}
            >
                { body }
            </div>
        }
    }
}

fn in_words(piece: &Piece) -> String {
    piece.lines().iter().map(|line| format!("{line}. ")).collect()
}

/// A drawing whose rows are the items.
fn figure(class: &'static str, words: &Piece, body: Html) -> Html {
    html! { <div {class} role="img" aria-label={in_words(words)}>{ body }</div> }
}
