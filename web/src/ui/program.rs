//! The program as it stands at the step.

use backstitch::trace::{Line, LineStatus};
use yew::prelude::*;

use super::widgets::{all, each, reveal, rich, tag, when};
use super::{Props, preview};
use crate::text::count;
use crate::text::source::Cursor;

/// A longer program is shown around the line in play.
const SHOWN: usize = 200;

#[function_component]
pub fn Program(Props { store }: &Props) -> Html {
    let list = use_node_ref();
    let (scrolled, frame) = (list.clone(), store.frames.shown.as_deref());
    use_effect_with(
        (store.solve.run, store.frames.nearby.is_empty(), frame.map(|it| it.index)),
        move |_| {
            reveal(&scrolled, ".current, .conflict");
            reveal(&scrolled, ".new");
        },
    );

    let lines = frame.map_or(&[][..], |frame| &frame.program);
    let is_in_play = |line: &Line| !matches!(line.status, LineStatus::Kept | LineStatus::Removed);
    let first = lines.iter().position(is_in_play).unwrap_or(0).saturating_sub(SHOWN / 2);
    let end = lines.len().min(first + SHOWN);
    let gap =
        |hidden| when(hidden > 0, || tag("li", "gap", format!("… {} more", count(hidden, "line"))));
    let mut cursor = Cursor::new(&store.document.text);
    let shown = each(&lines[first..end], |line| {
        let (class, mark, meaning) = match line.status {
            LineStatus::Current => ("current", "▸", "in play: "),
            LineStatus::New => ("new", "+", "new: "),
            LineStatus::Removed => ("removed", "", "removed: "),
            LineStatus::Conflict if !store.is_asking() => ("conflict", "✗", "in conflict: "),
            _ => ("", "", ""),
        };
        let mark = html! { <span class="mark" aria-hidden="true">{ mark }</span> };
        let is_asked = line.status == LineStatus::New && store.has_exercise() && store.is_asking();
        let text = tag(
            "span",
            "text",
            if is_asked { "?".into() } else { rich(&store.palette, &line.text) },
        );
        // After an edit, the frame's places are those of the old text until the next report.
        let source = line.source.filter(|_| store.current().is_some());
        let number = source.map(|span| cursor.line(span.start).to_string()).unwrap_or_default();
        tag(
            "li",
            class,
            all([tag("span", "line-number", number), mark, tag("span", "unseen", meaning), text]),
        )
    });
    html! {
        <ol class="lines" ref={list} tabindex="0" aria-label="Statements" data-testid="program">
            { all([gap(first), shown, gap(lines.len() - end), preview::lines(store)]) }
        </ol>
    }
}
