//! What the stage and the panes show while a program is solved, if no earlier search is there to show.

use backstitch::trace::StepKind;
use yew::prelude::*;

use super::Store;
use super::stage::dependency_card;
use super::widgets::{all, each, remark, rich, tag};
use crate::model::tree::{depths, describe};
use crate::protocol::Preview;
use crate::text::palette::Palette;
use crate::text::{count, shorten};

/// The most lines of the source that are listed, and the most characters of each.
const MOST_LINES: usize = 200;
const MOST_CHARACTERS: usize = 200;

fn preview(store: &Store) -> Option<&Preview> {
    store.solve.preview.as_deref().filter(|_| store.is_solving() && store.rows().is_empty())
}

/// The store's own colours are still those of the last program.
fn palette(store: &Store, preview: &Preview) -> Palette {
    let labels: Vec<String> = preview.dependencies.iter().map(|it| it.variable.clone()).collect();
    Palette::new(&labels, &store.document.text)
}

pub fn stage(store: &Store) -> Html {
    each(preview(store), |preview| {
        let picture = dependency_card(store, &preview.dependencies, &palette(store, preview));
        let body = all([
            remark("The steps can be taken once the search ends."),
            picture.unwrap_or_default(),
        ]);
        html! { <section class="stage preview" aria-label="Pictures" data-testid="preview">{ body }</section> }
    })
}

/// The rows of the program's pane: the source, without its comments.
pub fn lines(store: &Store) -> Html {
    each(preview(store), |_| {
        let numbered = (1..).zip(store.document.text.lines().map(str::trim));
        let is_code = |line: &str| {
            !line.is_empty() && !line.starts_with(['#', ';']) && !line.starts_with("//")
        };
        let mut code = numbered.filter(|(_, line)| is_code(line));
        let shown = each(code.by_ref().take(MOST_LINES), |(number, line): (usize, _)| {
            let text = tag("span", "text", tag("code", "", shorten(line, MOST_CHARACTERS)));
            tag(
                "li",
                "",
                all([
                    tag("span", "line-number", number.to_string()),
                    tag("span", "mark", ""),
                    text,
                ]),
            )
        });
        let rest = Some(code.count()).filter(|&it| it > 0);
        all([shown, each(rest, |it| tag("li", "gap", format!("… {} more", count(it, "line"))))])
    })
}

/// The rows of the search tree: its first steps, as far as the reader may know of them.
pub fn steps(store: &Store) -> Html {
    each(preview(store), |preview| {
        let (rows, palette) = (&preview.rows, palette(store, preview));
        let may_look_ahead = !store.is_veiled() && store.course.is_none();
        let is_known = |kind| may_look_ahead || kind == StepKind::Start;
        let known = rows.iter().zip(depths(rows)).filter(|(row, _)| is_known(row.outline.kind));
        let shown = each(known, |(row, depth)| {
            let title = rich(&palette, &row.outline.title);
            let body =
                all([tag("span", "mark", describe(row.outline.kind).1), tag("span", "", title)]);
            html! { <li style={format!("--depth:{depth}")}><button disabled=true>{ body }</button></li> }
        });
        all([shown, tag("li", "gap", "… and the solver is still at work")])
    })
}
