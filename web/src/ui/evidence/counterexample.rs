//! A counterexample as a developer would follow it: the input, the `assert`, and each call between them.

use backstitch::{Capture, Letter, ReplayedCall};
use yew::prelude::*;

use super::{EvidenceSheet, titled};
use crate::protocol::counterexample::{Counterexample, Quote};
use crate::text::literal::{Look, Part, glosses, stretches};
use crate::text::{count, shorten};
use crate::ui::widgets::{Button, all, each, tag, variable, when};

const MOST_GLOSSES: usize = 3;
/// The most groups whose texts are listed, and the most characters of a result.
const MOST_GROUPS: usize = 9;
const MOST_CHARACTERS: usize = 200;
const MOST_OF_A_NAME: usize = 16;
/// A call is indented once for each call that it is within, up to this.
const MOST_INDENTS: usize = 4;

impl EvidenceSheet<'_> {
    pub fn counterexample(&self, found: &Counterexample) -> Html {
        let inputs = each(&found.inputs, |(name, word)| {
            let notes = each(glosses(word).into_iter().take(MOST_GLOSSES), |(escape, meaning)| {
                tag("p", "note", all([tag("code", "", escape), format!(" is {meaning}").into()]))
            });
            let name = variable(&self.store.palette, name);
            tag("li", "item", all([name, tag("code", "", " = "), literal(word, &[]), notes]))
        });
        let failed = all([self.line(&found.failed, None), tag("code", "", &found.failed.code)]);
        let calls = each(&found.calls, |(quote, call)| self.call_made(quote, call));
        let heading = each(["", "Call", "On", "Gives"], |it| tag("h4", "", it));
        let rest = when(found.omitted > 0, || {
            tag("p", "item remark", format!("and {} more", count(found.omitted, "call")))
        });
        let calls = all([tag("div", "calls", all([tag("div", "line", heading), calls])), rest]);
        all([
            when(!found.inputs.is_empty(), || {
                titled("input", "The input", tag("ul", "statements", inputs))
            }),
            titled("assertion", "The assertion that fails", tag("p", "item broken", failed)),
            when(!found.calls.is_empty(), || titled("calls", "The value after each call", calls)),
        ])
    }

    fn line(&self, quote: &Quote, file: Option<&str>) -> Html {
        let place = match file {
            Some(file) => format!("{}:{}", shorten(file, MOST_OF_A_NAME), quote.line),
            None => format!("line {}", quote.line),
        };
        let button = Button::text(&place).class("link number");
        button.on(self.store.visits(quote.span, None))
    }

    fn call_made(&self, quote: &Quote, call: &ReplayedCall) -> Html {
        let subject = each(&call.subject, |word| {
            all([literal(word, &call.captures), groups(word, &call.captures)])
        });
        let parts = [
            self.line(quote, call.file.as_deref()),
            html! { <code class="call" style={format!("--depth: {}", call.depth.min(MOST_INDENTS))}>{ &quote.code }</code> },
            tag("span", "subject", subject),
            tag("code", "result", shorten(&call.result, MOST_CHARACTERS)),
        ];
        tag("div", "line item", all(parts))
    }
}

fn colour(group: u32) -> String {
    format!("captured v{}", (group - 1) % 8)
}

/// Its text is the literal itself, so it can be selected and copied.
fn literal(word: &[Letter], captures: &[Capture]) -> Html {
    let part = |part: &Part| {
        let look = match part.look {
            Look::Plain => "",
            Look::Space => "space",
            Look::Escape => "escape",
            Look::Ellipsis => "dots",
        };
        let text = tag("span", look, &part.text);
        if part.group == 0 { text } else { tag("span", &colour(part.group), text) }
    };
    let inner = each(stretches(word, captures), |stretch| {
        tag(if stretch.is_match { "mark" } else { "span" }, "", each(&stretch.parts, part))
    });
    tag("code", "literal", all(["\"".into(), inner, "\"".into()]))
}

/// What each group of the first match holds.
fn groups(word: &[Letter], captures: &[Capture]) -> Html {
    let own = captures.iter().skip(1).take_while(|it| it.group > 0).take(MOST_GROUPS);
    let listed = each(own, |it| {
        let name = tag("code", &colour(it.group), format!("${}", it.group));
        let text = literal(word.get(it.start..it.end).unwrap_or_default(), &[]);
        tag("span", "", all([name, " ".into(), text]))
    });
    tag("span", "groups", listed)
}
