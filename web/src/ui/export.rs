//! Taking things away: links, programs and figures.

use std::cell::RefCell;
use std::rc::Rc;

use backstitch::{InputLanguage, Verdict};
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use super::Store;
use super::teaching::takeaway::Takeaway;
use super::widgets::{Button, all, each, remark, tag, when};
use crate::browser::{address, host, layouts, solver};
use crate::graph::fit::{Fitted, Subject};
use crate::graph::layout::Unlaid;
use crate::graph::{Graph, dot, print, svg, tikz};
use crate::model::reducer::Action;
use crate::model::window::{Dialog, Notice};
use crate::model::{link, test_file};
use crate::protocol::{Reply, Request};
use crate::text::spelling::spell;

/// Many mail and chat programs cut a link that is longer.
const LONG_LINK: usize = 8000;

/// A graph that is on screen, whole or in part.
#[derive(Clone, PartialEq)]
pub struct ShownGraph {
    pub title: AttrValue,
    pub subject: Rc<Subject>,
    /// What is drawn of it, once that is settled.
    pub shown: Option<Fitted>,
}

thread_local! {
    static ON_SCREEN: RefCell<Vec<Rc<ShownGraph>>> = const { RefCell::new(Vec::new()) };
}

/// Lists a drawing in the Export menu for as long as it is on screen.
#[hook]
pub fn use_listing(drawing: ShownGraph) {
    use_effect_with(drawing, |drawing| {
        let entry = Rc::new(drawing.clone());
        ON_SCREEN.with_borrow_mut(|all| all.push(entry.clone()));
        move || ON_SCREEN.with_borrow_mut(|all| all.retain(|it| !Rc::ptr_eq(it, &entry)))
    });
}

const LESSON_COPIED: &str = "Link copied. It opens the lesson at its first page.";

pub fn share(store: &Store) {
    let fragment = link::encode(&store.shared(), false);
    store.send(Action::Share(fragment.clone()));
    let done = match store.shares_the_lesson() {
        true => LESSON_COPIED,
        false => "Link copied. It opens this program at this step.",
    };
    copy_link(store, &fragment, done);
}

pub fn share_lesson(store: &Store) {
    if let Some(beginning) = store.beginning() {
        copy_link(store, &link::encode(&beginning, false), LESSON_COPIED);
    }
}

pub fn copy_link(store: &Store, fragment: &str, done: &'static str) {
    let done = match fragment.len() > LONG_LINK {
        true => "Link copied. It is very long, so the file itself may travel better.",
        false => done,
    };
    copy(store, address::with_fragment(fragment), done);
}

/// The file for `node --test`, if there is a counterexample.
fn test(store: &Store) -> Option<String> {
    match &store.outcome().filter(|_| store.is_javascript())?.verdict {
        Verdict::Sat(model) => Some(test_file::write(&store.document, model)),
        _ => None,
    }
}

pub fn copy_test(store: &Store) {
    if let Some(test) = test(store) {
        copy(store, test, "Test copied. Its first line says how to run it.");
    }
}

fn save_test(store: &Store) {
    test(store).iter().for_each(|test| host::download(&test_file::name(&store.document), test));
}

fn copy_embed(store: &Store) {
    let link = address::with_fragment(&link::encode(&store.snapshot(), true));
    let link = link.replace('&', "&amp;").replace('"', "&quot;");
    let code =
        format!(r#"<iframe src="{link}" title="Backstitch" width="960" height="540"></iframe>"#);
    copy(store, code, "Embed code copied.");
}

pub fn copy(store: &Store, text: String, done: &'static str) {
    let store = store.clone();
    spawn_local(async move {
        let is_copied = host::copy(&text).await.is_ok();
        store.send(Action::SetDialog((!is_copied).then_some(Dialog::Copy(text))));
        store.send(Action::Notify(is_copied.then(|| Notice::Passing(done.into()))));
    });
}

pub fn menu(store: &Store) -> Html {
    let button = |label, is_ready: bool, handler: fn(&Store)| {
        Button::text(label).class("outlined").disabled(!is_ready).on(store.calls(handler))
    };
    let verdict = store.outcome().map(|outcome| &outcome.verdict);
    let has_model = matches!(verdict, Some(Verdict::Sat(_)));
    let program = [
        button("Source", true, save_source),
        when(!store.document.is_smtlib(), || button("SMT-LIB", verdict.is_some(), save_smtlib)),
        when(has_model, || button("Values", true, save_values)),
        when(has_model && store.is_javascript(), || button("Test", true, save_test)),
        button("Copy embed code", true, copy_embed),
        button("QR code", true, |store| store.send(Action::SetDialog(Some(Dialog::QrCode)))),
    ];
    let drawings = ON_SCREEN.with_borrow(Vec::clone);
    all([
        tag("h3", "", "The program"),
        tag("div", "exports", all(program)),
        html! { <Takeaway store={store.clone()} /> },
        tag("h3", "", "The graphs on screen"),
        when(drawings.is_empty(), || remark("There are none at this step.")),
        each(&drawings, |it| {
            tag("div", "export", all([tag("code", "", &*it.title), buttons(store, it)]))
        }),
    ])
}

fn save_source(store: &Store) {
    let name = match InputLanguage::of(&store.document.text) {
        _ if !store.document.folder.main.is_empty() => &store.document.folder.main,
        _ if store.lacks_a_check() => "check.js",
        InputLanguage::JavaScript => "check.js",
        InputLanguage::SmtLib => "program.smt2",
        _ => "program.sl",
    };
    host::download(name, &store.document.text);
}

fn save_smtlib(store: &Store) {
    let store = store.clone();
    let on_reply = move |reply| match reply {
        Reply::SmtLib(text) => host::download("program.smt2", &text),
        Reply::Refused(why) => {
            store.send(Action::SetDialog(None));
            store.complain(format!("This program cannot be exported: {why}."));
        }
        _ => {}
    };
    solver::ask(&Request::SmtLib, on_reply.into());
}

fn save_values(store: &Store) {
    if let Some(Verdict::Sat(model)) = store.outcome().map(|outcome| &outcome.verdict) {
        let lines = model
            .bindings()
            .iter()
            .map(|it| format!("{} = {}\n", it.label, spell(&it.value, store.is_javascript())));
        host::download("values.txt", &lines.collect::<String>());
    }
}

#[derive(Clone, Copy, PartialEq)]
enum GraphFormat {
    Svg,
    Png,
    /// The whole graph, with nothing folded.
    Dot,
    /// What the other formats hold, in DOT.
    AbridgedDot,
    Tikz,
}

/// One button for each format.
pub fn buttons(store: &Store, drawing: &ShownGraph) -> Html {
    let formats = [
        (GraphFormat::Svg, "SVG"),
        (GraphFormat::Png, "PNG"),
        (GraphFormat::Dot, "DOT"),
        (GraphFormat::AbridgedDot, "DOT, abridged"),
        (GraphFormat::Tikz, "TikZ"),
    ];
    let is_offered =
        |it: &(GraphFormat, &str)| it.0 != GraphFormat::AbridgedDot || !drawing.subject.is_small();
    let buttons = each(formats.into_iter().filter(is_offered), |(format, label)| {
        let button = Button::text(label).class("outlined");
        let (name, drawing) = (format!("Save {} as {label}", drawing.title), drawing.clone());
        button.name(&name).on(store.calls(move |store| save(store, &drawing, format)))
    });
    tag("div", "exports", buttons)
}

fn save(store: &Store, drawing: &ShownGraph, format: GraphFormat) {
    let ShownGraph { title, subject, shown } = drawing;
    let words = title.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let stem: String = words.take(4).collect::<Vec<_>>().join("-").chars().take(40).collect();
    let name = |extension| format!("{}.{extension}", if stem.is_empty() { "graph" } else { &stem });
    let fail = |store: &Store, message: &str| {
        store.send(Action::SetDialog(None));
        store.complain(message.into());
    };
    if format == GraphFormat::Dot {
        return host::download(&name("dot"), &dot::write(&print::whole(&subject.whole), title));
    }

    // A column is not the stage, so the figure may need a layout that we have to wait for.
    let (later, same) = (store.clone(), drawing.clone());
    let again = Callback::from(move |()| save(&later, &same, format));
    let lay_out = &|it: &Graph| layouts::get(it, &again);
    let fitted = match format {
        GraphFormat::Tikz => {
            print::figure(&Subject::new(tikz::spelled(&subject.whole).into()), lay_out)
        }
        _ => print::image(subject, shown.as_ref(), lay_out),
    };
    let Fitted { graph, layout, .. } = match fitted {
        Ok(fitted) => fitted,
        Err(Unlaid::Pending) => return,
        Err(Unlaid::Failed) => return fail(store, "This graph could not be drawn. Try DOT."),
    };
    match format {
        GraphFormat::Dot | GraphFormat::AbridgedDot => {
            host::download(&name("dot"), &dot::write(&graph, title))
        }
        GraphFormat::Tikz => host::download(&name("tex"), &tikz::write(&graph, &layout)),
        GraphFormat::Svg => host::download(&name("svg"), &svg::write(&graph, &layout, title)),
        GraphFormat::Png => {
            let (store, name, svg) =
                (store.clone(), name("png"), svg::write(&graph, &layout, title));
            spawn_local(async move {
                if host::download_as_png(&name, &svg).await.is_err() {
                    fail(&store, "This browser could not make a PNG. Try SVG.");
                }
            });
        }
    }
}
