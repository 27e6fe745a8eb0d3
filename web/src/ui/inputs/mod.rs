//! The Inputs tab: try an input, ask for another one, and see them all.

mod all;
pub mod run;

use std::rc::Rc;

use yew::prelude::*;

use self::all::AllValues;
use super::solving::use_latest_reply;
use super::widgets::{Button, all, each, remark, rich, scroller, tag, value_of, variable, when};
use super::{Props, Store};
use crate::browser::solver;
use crate::model::lesson::MOST_LETTERS;
use crate::model::reducer::Action;
use crate::model::window::Notice;
use crate::protocol::experiment::{Given, Tried};
use crate::protocol::{Reply, Request};
use crate::text::shorten_text;

/// Fixes an input to a text, or leaves it to the solver again. The rest of a witness goes either way.
fn give(input: &str, text: Option<String>) -> Action {
    let input = input.to_owned();
    Action::Run(Rc::new(move |state| {
        state.place.given.retain(|it| it.is_fixed && it.input != input);
        state.place.given.extend(text.clone().map(|text| Given {
            input: input.clone(),
            text,
            is_fixed: true,
        }));
    }))
}

#[function_component]
pub fn InputsView(Props { store }: &Props) -> Html {
    let (given, chooses) = (store.place.given.clone(), !store.is_veiled());
    let (reply, _) =
        use_latest_reply(store, Some(Request::Try { given, step: store.place.step, chooses }));
    // The fields must stay while one of them holds something that cannot be run.
    let last = use_mut_ref(|| None::<Rc<Tried>>);
    let another = use_another(store);
    let outcome = match &reply {
        Some(Reply::Tried(tried)) => outcome(store, last.borrow_mut().insert(tried.clone())),
        Some(Reply::Refused(why)) => remark(&format!("This cannot be tried: {why}.")),
        _ => tag("p", "remark late", "Working it out…"),
    };
    let Some(tried) = last.borrow().clone() else { return outcome };

    let is_sat = store.outcome().is_some_and(|it| it.verdict.status() == "sat");
    let heading = [
        tag("h3", "", "Try an input"),
        when(is_sat && chooses && !tried.inputs.is_empty(), || {
            Button::text("Another one").class("outlined").on(another)
        }),
    ];
    let fields = each(&tried.inputs, |input| field(store, input));
    let trial = scroller(
        "attempt",
        "Try an input",
        all([tag("div", "heading", all(heading)), tag("div", "fields", fields), outcome]),
    );
    let input = store
        .place
        .input
        .as_ref()
        .filter(|it| tried.strings.contains(it))
        .or(tried.strings.first());
    let values = each(input, |input| match chooses {
        true => {
            let (now, inputs) = (store.clone(), tried.strings.clone());
            let pick = Callback::from(move |input: String| {
                now.send(Action::Run(Rc::new(move |state| {
                    state.place.input = Some(input.clone())
                })));
            });
            html! { <AllValues store={store.clone()} input={input.clone()} {inputs} {pick} /> }
        }
        false => {
            tag("div", "findings", remark("The set of all inputs is hidden with the verdict."))
        }
    });
    tag("div", "bench", all([trial, values]))
}

/// The handler that puts the next witness in the fields.
#[hook]
fn use_another(store: &Store) -> Callback<MouseEvent> {
    let asked = use_memo(store.solve.run, |_| std::cell::Cell::new(0));
    store.calls(move |store| {
        let (store, count, asked) = (store.clone(), asked.replace(asked.get() + 1), asked.clone());
        let hear = move |reply| {
            let (given, notice) = match reply {
                Reply::Another(given) if !given.is_empty() => (given, None),
                Reply::Refused(why) => (Vec::new(), Some(format!("Back to the first one: {why}."))),
                _ => {
                    (Vec::new(), Some("There is no other, so here is the first one again.".into()))
                }
            };
            if notice.is_some() {
                asked.set(0);
            }
            let run = store.solve.run;
            store.send(Action::Run(Rc::new(move |state| {
                if state.solve.run == run {
                    (state.place.given, state.window.notice) =
                        (given.clone(), notice.clone().map(Notice::Passing));
                }
            })));
        };
        solver::ask(&Request::Another(count), hear.into());
    })
}

/// What the solver has chosen is faint, and typing replaces it.
fn field(store: &Store, Given { input, text, .. }: &Given) -> Html {
    let typed = store.place.given.iter().find(|it| it.input == *input && it.is_fixed);
    let placeholder = if typed.is_some() || text.is_empty() { "ε" } else { text }.to_owned();
    let (now, name) = (store.clone(), input.clone());
    let changed = Callback::from(move |text| now.send(give(&name, Some(text))));
    let free =
        Button::icon("close", &format!("Let the solver choose {input}")).disabled(typed.is_none());
    let value = typed.map(|it| it.text.clone()).unwrap_or_default();
    tag(
        "div",
        "given",
        all([
            input_field(store, input, value, placeholder, changed),
            free.on(store.on(give(input, None))),
        ]),
    )
}

/// `x = [ ]`
pub fn input_field(
    store: &Store,
    input: &str,
    value: String,
    placeholder: String,
    changed: Callback<String>,
) -> Html {
    let (oninput, maxlength) =
        (changed.reform(|event: InputEvent| value_of(&event)), MOST_LETTERS.to_string());
    let field = html! {
        <input
            type="text" spellcheck="false" autocapitalize="off" autocomplete="off" aria-label={format!("Value of {input}")}
            readonly={store.hand_in().is_some() && store.has_exercise()} {value} {placeholder} {maxlength} {oninput}
        />
    };
    tag("label", "", all([variable(&store.palette, input), tag("code", "", "="), field]))
}

fn outcome(store: &Store, tried: &Tried) -> Html {
    let is_good = tried.gets_through != store.is_javascript();
    let class = if is_good { "accepted" } else { "rejected" };
    let sentence = html! { <p {class} role="status" data-testid="tried">{ rich(&store.palette, &tried.sentence) }</p> };
    let constraints = each(&tried.constraints, |(caption, holds)| {
        let (class, sign) = if *holds { ("accepted", " ✓") } else { ("rejected", " ✗") };
        tag(
            "li",
            "",
            all([rich(&store.palette, &shorten_text(caption, 30)), tag("span", class, sign)]),
        )
    });
    let step = when(!tried.constraints.is_empty() && !store.is_asking(), || {
        tag("ul", "constraints", all([tag("li", "remark", "At this step:"), constraints]))
    });
    all([sentence, run::lines(store, &tried.lines), step])
}
