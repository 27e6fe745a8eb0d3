//! A page's question, the answers to choose from, and the right one.

use std::rc::Rc;

use yew::prelude::*;

use crate::model::reducer::Action;
use crate::protocol::{Answer, Frame, Reply, Request};
use crate::ui::Store;
use crate::ui::widgets::{Button, all, each, rich, tag, when};

/// Whether a question waits for an answer that the step itself may give away.
pub fn is_open(store: &Store) -> bool {
    store.is_asking() && store.question().is_some_and(|it| !it.has_options())
}

/// What to ask the worker, once the reader has answered.
pub fn request(store: &Store) -> Option<Request> {
    let question = store.question().filter(|it| it.has_options())?.to_string();
    Some(Request::Answer { step: store.place.step, question, guess: store.place.reveal?.guess })
}

fn reply(store: &Store) -> Option<&Reply> {
    let (asked, reply) = store.frames.fetched.as_deref()?;
    (request(store).as_ref() == Some(asked)).then_some(reply)
}

fn answer(store: &Store) -> Option<&Answer> {
    if let Reply::Answer(answer) = reply(store)? { Some(answer) } else { None }
}

/// The frame for the stage: the answer's if there is one, and else the step's.
pub fn staged(store: &Store) -> Option<&Rc<Frame>> {
    answer(store).map(|answer| &answer.frame).or(store.frames.shown.as_ref())
}

pub fn quiz(store: &Store) -> Html {
    let frame = store.frames.shown.as_ref().filter(|it| it.index == store.place.step);
    let Some((question, frame)) = store.question().zip(frame) else { return Html::default() };
    let Some((prompt, options)) = question.put(&frame.step) else {
        return tag("p", "quiz", "This page's question does not suit its step.");
    };
    let (answer, guess) = (answer(store), store.place.reveal.and_then(|it| it.guess));
    let mark = |option: usize| answer.and_then(|it| *it.marks.get(option)?);
    let chips = each(options.iter().enumerate(), |(option, name)| {
        let (class, sign) = match mark(option) {
            Some(true) => ("chip correct", " ✓"),
            Some(false) => ("chip mistaken", " ✗"),
            None => ("chip", ""),
        };
        let button = Button::text(&format!("{name}{sign}")).class(class).hook("option");
        button.pressed(guess == Some(option)).on(store.on(Action::Reveal(Some(option))))
    });
    let outcome = match (answer, reply(store)) {
        (Some(answer), _) => {
            let praise = guess.and_then(mark).map(|it| if it { "Right. " } else { "Not quite. " });
            all([each(praise, |it| tag("strong", "", it)), rich(&store.palette, &answer.sentence)])
        }
        (_, Some(_)) => "The answer is too large to work out.".into(),
        _ => when(store.place.reveal.is_some(), || tag("span", "late", "Working it out…")),
    };
    when(!options.is_empty(), || {
        html! {
            <div class="quiz" role="group" aria-label="Question" data-testid="quiz">
                { tag("strong", "", rich(&store.palette, &prompt)) }{ chips }
                <span role="status" data-testid="answer">{ outcome }</span>
            </div>
        }
    })
}
