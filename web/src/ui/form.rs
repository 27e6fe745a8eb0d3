//! The labelled fields of a form.

use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::widgets::{all, each, option, tag, value_of};
use crate::model::lesson::MOST_LETTERS;

#[derive(Clone, Copy)]
pub enum Lines {
    One,
    Many,
}

/// It starts with `value`, and then keeps its own text, so a late rendering cannot undo a keystroke.
pub fn field(label: &'static str, value: &str, lines: Lines, changed: Callback<String>) -> Html {
    let (value, oninput) = (value.to_owned(), changed.reform(|event: InputEvent| value_of(&event)));
    let input = match lines {
        Lines::One => {
            html! { <input type="text" maxlength="200" aria-label={label} ~defaultValue={value} {oninput} /> }
        }
        Lines::Many => {
            let most = MOST_LETTERS.to_string();
            html! { <textarea rows="3" maxlength={most} autofocus=true aria-label={label} defaultvalue={value} {oninput} /> }
        }
    };
    labelled(label, input)
}

pub fn choice(
    label: &'static str,
    names: &[String],
    chosen: usize,
    changed: Callback<usize>,
) -> Html {
    let onchange = changed.reform(|event: Event| value_of(&event).parse().unwrap_or(0));
    let options = each(names.iter().enumerate(), |(at, name)| option(at, name, at == chosen));
    labelled(label, html! { <select aria-label={label} {onchange}>{ options }</select> })
}

fn labelled(label: &'static str, input: Html) -> Html {
    tag("label", "field", all([tag("span", "", label), input]))
}

/// A checkbox, with its name and a line that explains it.
pub fn switch((name, meaning): (&str, &str), checked: bool, changed: Callback<bool>) -> Html {
    let onchange =
        changed.reform(|event: Event| event.target_unchecked_into::<HtmlInputElement>().checked());
    let words =
        tag("span", "", all([tag("strong", "", name), " ".into(), tag("small", "", meaning)]));
    tag("label", "switch", all([html! { <input type="checkbox" {checked} {onchange} /> }, words]))
}
