//! A closer look at one automaton: its words, a run, its minimal DFA and its Cayley graph.

use std::rc::Rc;

use backstitch::Word;
use backstitch::trace::{Figure, Picture, Run};
use yew::prelude::*;

use super::Store;
use super::cayley::Explorer;
use super::graph::GraphView;
use super::solving::use_reply;
use super::widgets::{Button, all, each, remark, tag, value_of, when};
use crate::graph::Graph;
use crate::protocol::{Reply, Request};
use crate::text::spelling::typed_word;
use crate::text::{count, shorten};

#[derive(Clone, Copy, PartialEq)]
enum Form {
    AsBuilt,
    Minimal,
    Cayley,
}

#[derive(PartialEq, Properties)]
pub struct InspectorProps {
    pub store: Store,
    pub figure: Figure,
    pub picture: Rc<Picture>,
}

#[function_component]
pub fn Inspector(InspectorProps { store, figure, picture }: &InspectorProps) -> Html {
    let form = use_state(|| Form::AsBuilt);
    // What stands in the field, once anything has.
    let typed = use_state(|| None::<String>);
    let word = typed.as_deref().map(typed_word);
    let id = figure.picture;
    let words = use_reply(store, picture.is_automaton.then_some(Request::Words(id)));
    let run = match use_reply(store, word.as_ref().map(|word| Request::Run(id, word.clone()))) {
        Some(Reply::Run(run)) => Some(run),
        _ => None,
    };
    let request = [None, Some(Request::Minimal(id)), Some(Request::Cayley(id))];
    let other_form = use_reply(store, request[*form as usize].clone());

    let draw = |graph: Graph, title: String| {
        let (graph, size) = (Rc::new(graph.clone()), graph.size());
        let view = html! { <GraphView store={store.clone()} {graph} {title} hook="inspected" has_exports=true /> };
        let class = format!("card whole {}", store.palette.class_of(&figure.caption));
        tag("figure", &class, all([tag("figcaption", "", size), view]))
    };
    let body = match (*form, other_form) {
        (Form::AsBuilt, _) => {
            let mut graph = Graph::automaton(picture);
            run.iter().for_each(|run| graph.mark_run(&run.states));
            draw(graph, figure.caption.to_string())
        }
        (_, Some(Reply::Minimal(it))) => {
            draw(Graph::automaton(&it), format!("Minimal DFA of {}", figure.caption))
        }
        (_, Some(Reply::Cayley(picture))) => {
            html! { <Explorer store={store.clone()} {picture} has_exports=true /> }
        }
        (_, Some(_)) => remark("This automaton is too large for that."),
        (_, None) => tag("p", "remark late", "Working it out…"),
    };
    let forms = [
        (Form::AsBuilt, "Automaton"),
        (Form::Minimal, "Minimal DFA"),
        (Form::Cayley, "Cayley graph"),
    ];
    let tabs = each(forms, |(it, name)| {
        let setter = form.setter();
        Button::text(name).pressed(it == *form).on(Callback::from(move |_| setter.set(it)))
    });
    all([
        when(picture.is_automaton, || tag("div", "tabs", tabs)),
        tag("div", "inspected", body),
        when(picture.is_automaton && *form == Form::AsBuilt, || {
            let result = each(word.iter().zip(&run), |(word, run)| describe(picture, word, run));
            all([shortest(words, word.as_ref(), &typed), trial(&typed, result)])
        }),
    ])
}

fn shortest(
    reply: Option<Reply>,
    tried: Option<&Word>,
    typed: &UseStateHandle<Option<String>>,
) -> Html {
    let words = match reply {
        Some(Reply::Words(words)) if words.is_empty() => "None was found.".into(),
        Some(Reply::Words(words)) => each(words, |word| {
            let button = Button::text(&shorten(&word.to_string(), 40)).class("chip");
            let (setter, is_tried) = (typed.setter(), tried == Some(&word));
            button.pressed(is_tried).on(Callback::from(move |_| setter.set(Some(word.to_string()))))
        }),
        _ => Html::default(),
    };
    tag("div", "chips words", all([tag("span", "label", "Shortest words"), words]))
}

fn trial(typed: &UseStateHandle<Option<String>>, result: Html) -> Html {
    let (setter, value) = (typed.setter(), typed.as_deref().unwrap_or_default().to_owned());
    let oninput = move |event: InputEvent| setter.set(Some(value_of(&event)));
    html! {
        <div class="chips trial">
            <label>
                { tag("span", "label", "Try a word") }
                <input type="text" spellcheck="false" autocapitalize="off" autocomplete="off" {value} {oninput} />
            </label>
            <p role="status" data-testid="run">{ result }</p>
        </div>
    }
}

fn describe(picture: &Picture, word: &Word, run: &Run) -> Html {
    const SHOWN: usize = 40;
    let read = run.states.len().saturating_sub(1);
    let (class, result) = match (run.is_accepted, read < word.len()) {
        (true, _) => ("accepted", "Accepted".into()),
        (false, true) => ("rejected", format!("Rejected, stuck after {}", count(read, "letter"))),
        (false, false) => ("rejected", "Rejected, in no accepting state".into()),
    };
    let mut path = String::new();
    for (index, &state) in run.states.iter().enumerate().take(SHOWN) {
        if let Some(letter) = index.checked_sub(1).and_then(|at| word.get(at..index)) {
            path += &format!(" –{}→ ", Word::from(letter));
        }
        path += picture.states.get(state as usize).map_or("…", |state| &state.name);
    }
    if run.states.len() > SHOWN {
        path += " …";
    }
    all([tag("strong", class, result), " ".into(), tag("code", "", path)])
}
