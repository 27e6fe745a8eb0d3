//! The question that has been picked, as a sentence whose functions and text can be changed in place.

use backstitch::Returns;
use backstitch::trace::Text;
use yew::prelude::*;

use super::Store;
use super::widgets::{Button, all, each, option, rich, tag, value_of, when};
use crate::model::ready::{Call, ReadyQuestion, TitlePart};
use crate::text::palette::Palette;
use crate::text::spelling::{field_spelling, field_word};

/// `choose` opens the list of questions about a call.
pub fn asked(
    store: &Store,
    question: &ReadyQuestion,
    calls: &[(Call, Returns)],
    choose: &Callback<Option<Call>>,
) -> Html {
    let slot = |index: usize, name, call: &Call| {
        let suited = calls.iter().filter(|it| question.takes(it.1)[index]).map(|it| &it.0);
        let (store, old) = (store.clone(), question.clone());
        picker(name, call, suited, move |call| {
            let new = match index {
                0 => ReadyQuestion { first: call, ..old.clone() },
                _ => ReadyQuestion { second: Some(call), ..old.clone() },
            };
            // To pick the other function of a pair is to ask for the other order.
            let is_twice = new.second.as_ref() == Some(&new.first);
            store.ask(&old.swapped().filter(|_| is_twice).unwrap_or(new));
        })
    };
    let sentence = each(question.title(), |part| match (part, &question.second) {
        (TitlePart::Words(piece), _) => rich(&Palette::default(), &Text(vec![piece])),
        (TitlePart::Second, Some(second)) => slot(1, "Second function", second),
        (TitlePart::Needle, _) => needle(store, question),
        _ => slot(0, "Function", &question.first),
    });
    let swap = each(question.swapped(), |swapped| {
        Button::text("Swap them").class("link").on(store.calls(move |store| store.ask(&swapped)))
    });
    let first = question.first.clone();
    let another = when(!calls.is_empty(), || {
        let open = choose.reform(move |_| Some(first.clone()));
        Button::text("Another question").class("link").on(open)
    });
    all([tag("p", "", sentence), swap, another])
}

/// The verdict in the words of the question, if one is asked.
pub fn answer(store: &Store) -> Option<Html> {
    let answer = ReadyQuestion::answer(&store.document.text, store.current()?)?;
    Some(rich(&Palette::default(), &answer))
}

/// A call, which is a menu if there are others to pick.
pub fn picker<'a>(
    name: &'static str,
    chosen: &Call,
    calls: impl Iterator<Item = &'a Call>,
    pick: impl Fn(Call) + 'static,
) -> Html {
    let mut calls: Vec<Call> = calls.cloned().collect();
    if !calls.contains(chosen) {
        calls.insert(0, chosen.clone());
    }
    if calls.len() == 1 {
        return tag("code", "", chosen.to_string());
    }
    let selected = calls.iter().position(|it| it == chosen).unwrap_or(0);
    let options =
        each(calls.iter().enumerate(), |(at, it)| option(at, &it.to_string(), at == selected));
    let onchange = Callback::from(move |event: Event| {
        value_of(&event).parse().ok().and_then(|at: usize| calls.get(at)).cloned().map(&pick);
    });
    html! { <Menu {name} {options} {selected} {onchange} /> }
}

#[derive(PartialEq, Properties)]
struct MenuProps {
    name: &'static str,
    options: Html,
    selected: usize,
    onchange: Callback<Event>,
}

/// Once the user has picked an option, a `<select>` ignores the attribute `selected`, so Undo and a swap
/// have to set its value.
#[function_component]
fn Menu(MenuProps { name, options, selected, onchange }: &MenuProps) -> Html {
    let (element, selected) = (use_node_ref(), selected.to_string());
    let menu = element.clone();
    use_effect(move || {
        menu.cast::<web_sys::HtmlSelectElement>().iter().for_each(|it| it.set_value(&selected));
    });
    html! { <select ref={element} aria-label={*name} {onchange}>{ options.clone() }</select> }
}

fn needle(store: &Store, question: &ReadyQuestion) -> Html {
    let (store, old) = (store.clone(), question.clone());
    let onchange = Callback::from(move |event: Event| {
        store.ask(&ReadyQuestion { needle: field_word(&value_of(&event)), ..old.clone() });
    });
    html! { <Needle spelling={field_spelling(&question.needle)} {onchange} /> }
}

#[derive(PartialEq, Properties)]
struct NeedleProps {
    spelling: String,
    onchange: Callback<Event>,
}

/// The text to look for. It keeps what is typed until Enter, or until it is left.
#[function_component]
fn Needle(NeedleProps { spelling, onchange }: &NeedleProps) -> Html {
    let element = use_node_ref();
    let field = element.clone();
    use_effect_with(spelling.clone(), move |spelling| {
        field.cast::<web_sys::HtmlInputElement>().iter().for_each(|it| it.set_value(spelling));
    });
    html! {
        <input
            type="text"
            ref={element}
            aria-label="The text to look for"
            title={r"Enter asks. Escapes such as \n, \\ and \u2028 work."}
            spellcheck="false"
            autocapitalize="off"
            {onchange}
        />
    }
}
