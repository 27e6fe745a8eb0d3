//! All the values of one input: as an automaton, a regex, the shortest words and a count for each length.

use yew::prelude::*;

use super::{give, run};
use crate::protocol::experiment::AllInputs;
use crate::protocol::{Reply, Request};
use crate::text::shorten;
use crate::ui::solving::use_latest_reply;
use crate::ui::widgets::{
    Button, all, each, option, remark, scroller, tag, value_of, variable, when,
};
use crate::ui::{Store, export};

/// With more inputs than this, they are picked from a menu.
const MOST_CHIPS: usize = 3;
/// A longer regex is there to be copied, and not to be read.
const LONGEST_SHOWN: usize = 110;

#[derive(PartialEq, Properties)]
pub struct AllProps {
    pub store: Store,
    pub input: String,
    /// Those that can be picked instead.
    pub inputs: Vec<String>,
    pub pick: Callback<String>,
}

#[function_component]
pub fn AllValues(AllProps { store, input, inputs, pick }: &AllProps) -> Html {
    let request = Request::All { input: input.clone(), given: store.place.given.clone() };
    let (reply, is_current) = use_latest_reply(store, Some(request));
    let choices = each(inputs.iter().filter(|_| inputs.len() > 1), |other| {
        let (button, other) = (
            Button::around(variable(&store.palette, other)).pressed(other == input),
            other.clone(),
        );
        button
            .class("chip")
            .name(&format!("All the values of {other}"))
            .on(pick.reform(move |_| other.clone()))
    });
    let choices = if inputs.len() > MOST_CHIPS { menu(input, inputs, pick) } else { choices };
    let body = match reply {
        Some(Reply::All(found)) => {
            run::card(store, &found.drawing, choices, summary(store, input, &found))
        }
        Some(Reply::Refused(why)) => remark(&format!("The set of all inputs is not known: {why}.")),
        _ => tag("p", "remark late", "Working out all the inputs…"),
    };
    html! { <div class="findings" aria-busy={(!is_current).to_string()} data-testid="all">{ body }</div> }
}

fn menu(input: &str, inputs: &[String], pick: &Callback<String>) -> Html {
    let names = inputs.to_vec();
    let onchange =
        pick.reform(move |event: Event| names[value_of(&event).parse().unwrap_or(0)].clone());
    let options =
        each(inputs.iter().enumerate(), |(at, it)| option(at, &shorten(it, 16), it == input));
    html! { <select aria-label="Which input" {onchange}>{ options }</select> }
}

fn summary(store: &Store, input: &str, found: &AllInputs) -> Html {
    let fixed = store.place.given.iter().filter(|it| it.is_fixed && it.input != input);
    let fixed: Vec<&str> = fixed.map(|it| &*it.input).collect();
    let state = match (found.is_exact, found.shortest.is_empty()) {
        (true, true) => "There are none",
        (true, false) => "The set is exact",
        (false, true) => "None was found, but there may be some",
        (false, false) => "There may be more",
    };
    let narrowed = if fixed.is_empty() {
        String::new()
    } else {
        format!(", with {} as typed", fixed.join(" and "))
    };
    let state =
        tag("p", if found.is_exact { "remark" } else { "doubt" }, format!("{state}{narrowed}."));
    if found.shortest.is_empty() {
        return tag("div", "summary", state);
    }
    let regex = found.spelling.as_ref().map(|spelling| {
        let copy = |label, text: &String| {
            let text = text.clone();
            Button::text(label)
                .class("link")
                .on(store.calls(move |store| export::copy(store, text.clone(), "Regex copied.")))
        };
        let own = if store.is_javascript() { &spelling.javascript } else { &spelling.language };
        let (path, javascript) = (
            copy("Copy for a path", &spelling.language),
            copy("for JavaScript", &spelling.javascript),
        );
        let shown = match own.chars().count() {
            ..=LONGEST_SHOWN => html! { <code data-testid="regex">{ own }</code> },
            length => tag("span", "", format!("A regex of {length} characters")),
        };
        all([shown, tag("span", "", all([path, " or ".into(), javascript]))])
    });
    // As many as a phone has room for, where a button takes as much as three letters.
    let mut used = 0;
    let fitting = found.shortest.iter().enumerate().take_while(|(index, (written, _))| {
        used += written.chars().count() + 3;
        *index == 0 || used <= 30
    });
    let words = each(fitting, |(_, (written, text))| {
        Button::text(&shorten(written, 24))
            .class("chip")
            .on(store.on(give(input, Some(text.clone()))))
    });
    let row = |name, cells| tag("tr", "", all([tag("th", "", name), cells]));
    let lengths = row("Length", each(&found.counts, |it| tag("td", "", it.0.to_string())));
    let counts = row("Words", each(&found.counts, |it| tag("td", "", rounded(&it.1))));
    let has_counts = !found.counts.is_empty();
    let parts = [
        tag("p", "regex", regex.unwrap_or_else(|| "Its regex would be too long to read.".into())),
        tag("div", "chips", all([tag("span", "remark", "Shortest"), words])),
        when(has_counts, || {
            scroller("counts", "How many of each length", tag("table", "", all([lengths, counts])))
        }),
        state,
    ];
    tag("div", "summary", all(parts))
}

/// A number of more than five digits is cut to its first two: `3.8e10`.
fn rounded(digits: &str) -> String {
    match digits.len() {
        ..=5 => digits.into(),
        length => format!("{}.{}e{}", &digits[..1], &digits[1..2], length - 1),
    }
}
