//! Taking things away: links, programs and figures.

use std::cell::RefCell;
use std::rc::Rc;

use backstitch::Verdict;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use super::Store;
use super::widgets::{Button, all, each, remark, tag, when};
use crate::browser::{address, host, solver};
use crate::graph::layout::Layout;
use crate::graph::{Graph, dot, svg, tikz};
use crate::model::link;
use crate::model::reducer::Action;
use crate::model::state::{Dialog, Notice};
use crate::protocol::{Reply, Request};

/// Many mail and chat programs cut a link that is longer.
const LONG_LINK: usize = 8000;

/// A graph as it is on screen.
#[derive(Clone, PartialEq)]
pub struct Drawing {
    pub title: AttrValue,
    pub whole: Rc<Graph>,
    /// What is drawn of it.
    pub part: Rc<Graph>,
    pub layout: Rc<Layout>,
}

thread_local! {
    static ON_SCREEN: RefCell<Vec<Rc<Drawing>>> = const { RefCell::new(Vec::new()) };
}

/// Lists a drawing in the Export menu for as long as it is on screen.
#[hook]
pub fn use_listing(drawing: Option<Drawing>) {
    use_effect_with(drawing, |drawing| {
        let entry = drawing.clone().map(Rc::new);
        ON_SCREEN.with_borrow_mut(|all| all.extend(entry.clone()));
        move || {
            let is_other =
                |it: &Rc<Drawing>| entry.as_ref().is_none_or(|entry| !Rc::ptr_eq(it, entry));
            ON_SCREEN.with_borrow_mut(|all| all.retain(is_other));
        }
    });
}

pub fn share(store: &Store) {
    let fragment = link::encode(&store.snapshot(), false);
    address::set_fragment(&fragment);
    let done = match fragment.len() > LONG_LINK {
        true => "Link copied. It is very long, so the file itself may travel better.",
        false => "Link copied. It opens this program at this step.",
    };
    copy(store, address::with_fragment(&fragment), done);
}

fn copy_embed(store: &Store) {
    let link = address::with_fragment(&link::encode(&store.snapshot(), true));
    let link = link.replace('&', "&amp;").replace('"', "&quot;");
    let code =
        format!(r#"<iframe src="{link}" title="Backstitch" width="960" height="540"></iframe>"#);
    copy(store, code, "Embed code copied.");
}

fn copy(store: &Store, text: String, done: &'static str) {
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
    let program = [
        button("Source", true, save_source),
        when(!store.document.is_smtlib(), || button("SMT-LIB", verdict.is_some(), save_smtlib)),
        when(matches!(verdict, Some(Verdict::Sat(_))), || button("Values", true, save_values)),
        button("Copy embed code", true, copy_embed),
    ];
    let drawings = ON_SCREEN.with_borrow(Vec::clone);
    all([
        tag("h3", "", "The program"),
        tag("div", "exports", all(program)),
        tag("h3", "", "The graphs on screen"),
        when(drawings.is_empty(), || remark("There are none at this step.")),
        each(&drawings, |it| {
            tag("div", "export", all([tag("code", "", &*it.title), buttons(store, it)]))
        }),
    ])
}

fn save_source(store: &Store) {
    let name = if store.document.is_smtlib() { "program.smt2" } else { "program.sl" };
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
        let lines = model.bindings().iter().map(|it| format!("{} = {}\n", it.label, it.value));
        host::download("values.txt", &lines.collect::<String>());
    }
}

/// One button for each format.
pub fn buttons(store: &Store, drawing: &Drawing) -> Html {
    let buttons = each(["SVG", "PNG", "DOT", "TikZ"], |format| {
        let button = Button::text(format).class("outlined");
        let (name, drawing) = (format!("Save {} as {format}", drawing.title), drawing.clone());
        button.name(&name).on(store.calls(move |store| save(store, &drawing, format)))
    });
    tag("div", "exports", buttons)
}

fn save(store: &Store, Drawing { title, whole, part, layout }: &Drawing, format: &str) {
    let words = title.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let stem: String = words.take(4).collect::<Vec<_>>().join("-").chars().take(40).collect();
    let name = |extension| format!("{}.{extension}", if stem.is_empty() { "graph" } else { &stem });
    match format {
        "DOT" => host::download(&name("dot"), &dot::write(whole, title)),
        "TikZ" => host::download(&name("tex"), &tikz::write(part, layout)),
        "SVG" => host::download(&name("svg"), &svg::write(part, layout, title)),
        _ => {
            let (store, name, svg) = (store.clone(), name("png"), svg::write(part, layout, title));
            spawn_local(async move {
                if host::download_as_png(&name, &svg).await.is_err() {
                    store.send(Action::SetDialog(None));
                    store.complain("This browser could not make a PNG. Try SVG.".into());
                }
            });
        }
    }
}
