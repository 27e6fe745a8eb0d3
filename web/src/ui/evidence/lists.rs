//! The evidence that is text: facts, statements before and after, and lines that point to steps.

use backstitch::trace::{Blame, Citation, Rewritten, Text};
use yew::prelude::*;

use super::EvidenceSheet;
use super::board::width;
use crate::model::reducer::Action;
use crate::ui::widgets::{Button, all, code, each, tag, when};

/// What a pair needs beside its two sides, in tenths of an em.
const PAIR_MARGINS: usize = 50;

impl EvidenceSheet<'_> {
    pub fn list(&self, lines: &[Text]) -> Html {
        when(!lines.is_empty(), || {
            tag("ul", "statements", each(lines, |line| tag("li", "item", self.text(line))))
        })
    }

    /// Each pair on a line, with a joint between its sides and a sign after them.
    pub fn pairs(&self, pairs: &[Rewritten], joint: &'static str, sign: &'static str) -> Html {
        let line = |pair: &Rewritten| {
            let parts = [
                tag("span", "before", self.text(&pair.before)),
                tag("span", "joint", joint),
                tag("span", "after", self.text(&pair.after)),
                tag("b", if sign == "✓" { "yes" } else { "no" }, sign),
            ];
            tag("li", "line item", all(parts))
        };
        // Two long sides that wrap beside each other are hard to tell apart.
        let widest = |side: fn(&Rewritten) -> &Text| pairs.iter().map(side).map(width).max();
        let both = widest(|it| &it.before).unwrap_or(0) + widest(|it| &it.after).unwrap_or(0);
        let class = if both + PAIR_MARGINS > self.room.0 { "rewrites tall" } else { "rewrites" };
        tag("ul", class, each(pairs, line))
    }

    pub fn citations(&self, cited: &[Citation]) -> Html {
        let line = |it: &Citation| {
            let number = it.line.map(|line| format!("line {line}")).unwrap_or_default();
            // A line of the source is plain code, in which the variables have still to be found.
            let text = match it.line {
                Some(_) => code(&self.store.palette, &it.text.to_string()),
                None => self.text(&it.text),
            };
            let link = each(it.step, |step| {
                let seek = self.store.on(Action::Seek(step as usize));
                Button::text(&format!("step {}", step + 1)).class("link").on(seek)
            });
            let parts = [
                tag("span", if it.line.is_some() { "number" } else { "" }, number),
                tag("span", "", all([text, " ".into(), tag("span", "note", self.text(&it.note))])),
                tag("span", "", link),
            ];
            tag("li", "line item", all(parts))
        };
        tag("ul", "citations", each(cited, line))
    }

    pub fn blame(&self, blame: &Blame) -> Html {
        let [failure, culprits, cleared] = blame.groups();
        let group = |class, (heading, cited): (&str, &[Citation])| {
            when(!cited.is_empty(), || {
                tag("div", class, all([tag("h4", "", heading), self.citations(cited)]))
            })
        };
        tag(
            "div",
            "items",
            all([
                group("culprits", culprits),
                group("cleared", cleared),
                group("failure", failure),
            ]),
        )
    }
}
