//! Slides, a handout and a QR code: of the lesson in hand, or else of the steps that the user names.

use js_sys::{Function, Promise};
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use yew::prelude::*;

use super::course;
use crate::browser::{address, host, layouts, solver};
use crate::deck::{self, Sheet, beamer, handout};
use crate::graph::fit::LayOut;
use crate::graph::layout::Unlaid;
use crate::graph::{Graph, qr};
use crate::model::lesson::Lesson;
use crate::model::link;
use crate::model::reducer::Action;
use crate::model::selection;
use crate::model::snapshot::Snapshot;
use crate::model::window::Notice;
use crate::protocol::{Reply, Request};
use crate::ui::form::{Lines, field};
use crate::ui::widgets::{Button, all, each, remark, tag, when};
use crate::ui::{Props, Store};

#[derive(Clone, Copy)]
enum DeckFormat {
    Beamer,
    Handout,
}

/// A part of the Export menu.
#[function_component]
pub fn Takeaway(Props { store }: &Props) -> Html {
    let steps = use_state(|| selection::suggestion(store));
    let chosen = match store.lesson() {
        Some(lesson) => Ok(lesson.clone()),
        None => selection::lesson(store, &steps),
    };
    let buttons = each(
        [(DeckFormat::Beamer, "Beamer slides"), (DeckFormat::Handout, "Handout")],
        |(format, label)| {
            let lesson = chosen.clone().ok().filter(|_| store.current().is_some());
            let button = Button::text(label).class("outlined").disabled(lesson.is_none());
            button
                .on(store.calls(move |store| lesson.iter().for_each(|it| save(store, it, format))))
        },
    );
    let (setter, is_lesson) = (steps.setter(), store.lesson().is_some());
    all([
        tag("h3", "", if is_lesson { "The lesson" } else { "The steps" }),
        when(!is_lesson, || {
            field("Which steps", &steps, Lines::One, Callback::from(move |it| setter.set(it)))
        }),
        each(chosen.as_ref().err(), |why| remark(why)),
        tag("div", "exports", buttons),
    ])
}

fn save(store: &Store, lesson: &Lesson, format: DeckFormat) {
    let (store, lesson) = (store.clone(), lesson.clone());
    let request = Request::Slides(lesson.to_string());
    store.send(Action::Notify(Some(Notice::Passing("Working out the pages…".into()))));
    let on_reply = move |reply| {
        let (store, lesson) = (store.clone(), lesson.clone());
        spawn_local(async move {
            let written = match reply {
                Reply::Slides(slides) => {
                    write(&store, &lesson, &deck::sheets(&lesson, &slides), format).await
                }
                Reply::Refused(why) => Err(why),
                _ => return,
            };
            store.send(Action::Notify(None));
            if let Err(why) = written {
                store.send(Action::SetDialog(None));
                store.complain(format!("This cannot be exported: {why}."));
            }
        });
    };
    solver::ask(&request, on_reply.into());
}

async fn write(
    store: &Store,
    lesson: &Lesson,
    sheets: &[Sheet],
    format: DeckFormat,
) -> Result<(), String> {
    let (mut slides, mut handout) = (beamer::Slides::default(), handout::Handout::default());
    for sheet in sheets {
        with_layouts(&mut |lay_out| match format {
            DeckFormat::Beamer => slides.add(sheet, lay_out),
            DeckFormat::Handout => handout.add(sheet, lay_out),
        })
        .await?;
    }
    let title = course::title(lesson);
    match format {
        DeckFormat::Beamer => host::download("slides.tex", &slides.finish(title)),
        DeckFormat::Handout => {
            let start = store.beginning().unwrap_or_else(|| store.snapshot());
            host::download("handout.html", &handout.finish(title, &address_of(&start)));
        }
    }
    Ok(())
}

/// Tries something that needs layouts again and again, as each of those arrives.
async fn with_layouts(attempt: &mut dyn FnMut(LayOut) -> Result<(), Unlaid>) -> Result<(), String> {
    loop {
        let mut wake = Callback::noop();
        let woken = Promise::new(&mut |resolve: Function, _| {
            wake = Callback::from(move |()| drop(resolve.call0(&JsValue::NULL)));
        });
        match attempt(&|graph: &Graph| layouts::get(graph, &wake)) {
            Ok(()) => return Ok(()),
            Err(Unlaid::Pending) => drop(JsFuture::from(woken).await),
            Err(Unlaid::Failed) => return Err("a graph could not be drawn".into()),
        }
    }
}

fn address_of(snapshot: &Snapshot) -> String {
    address::with_fragment(&link::encode(snapshot, false))
}

/// The link that Share would give, for a room full of phones.
pub fn qr_code(store: &Store) -> Html {
    let Some(svg) = qr::svg(&address_of(&store.shared())) else {
        return remark("This link is too long for a QR code. Share it, or hand out the file.");
    };
    html! { <div class="qr" data-testid="qr">{ Html::from_html_unchecked(svg.into()) }</div> }
}
