//! The search tree: each step as a row, indented by the cases that it lies within. A long
//! search is shown as its [outline](crate::model::outline).

use backstitch::trace::StepKind;
use yew::prelude::*;

use super::teaching::quiz;
use super::widgets::{Button, all, each, reveal, rich, tag, when};
use super::{Props, Store, preview};
use crate::model::outline::{OutlineEntry, outline, summary, unfolded};
use crate::model::reducer::Action;
use crate::model::tree::{ancestors, depths, describe};
use crate::text::count;

/// The entries are drawn in blocks: the one that holds the step, and its two neighbours.
const BLOCK: usize = 100;
/// Deeper rows are indented no further.
const DEEPEST: usize = 10;

#[function_component]
pub fn Tree(Props { store }: &Props) -> Html {
    let list = use_node_ref();
    let (scrolled, rows) = (list.clone(), store.known_rows());
    use_effect_with((store.place.step, rows.len(), store.window.is_folded), move |_| {
        reveal(&scrolled, "[aria-current]")
    });

    // The steps that the user has unfolded, with the solve that they belong to.
    let opened = use_state(|| (0, Vec::new()));
    let own = if opened.0 == store.solve.run { opened.1.clone() } else { Vec::new() };
    let entries = outline(rows, store.place.step, &own);
    let current = entries
        .iter()
        .position(|entry| *entry == OutlineEntry::Step(store.place.step))
        .unwrap_or(0);
    let first = (current / BLOCK).saturating_sub(1) * BLOCK;
    let entries = &entries[first..entries.len().min(first + 3 * BLOCK)];
    let start = entries.first().map_or(0, |entry| entry.steps().start);
    let end = entries.last().map_or(0, |entry| entry.steps().end);

    let gap = |hidden: usize, step: usize| {
        let button = Button::text(&format!("… {} more", count(hidden, "step")));
        when(hidden > 0, || tag("li", "gap", button.on(store.on(Action::Seek(step)))))
    };
    let (depths, branch) = (depths(rows), ancestors(rows, store.place.step).collect::<Vec<_>>());
    let least = depths[start..end].iter().copied().min().unwrap_or(0);
    let shown = each(entries, |entry| match entry {
        &OutlineEntry::Step(at) => row(store, at, depths[at] - least, branch.contains(&at)),
        OutlineEntry::Fold(steps) => {
            let depth = depths[steps.clone()].iter().min().map_or(0, |depth| depth - least);
            let (store, steps, own, opened) =
                (store.clone(), steps.clone(), own.clone(), opened.setter());
            let text = summary(&rows[steps.clone()]);
            let onclick = move |_| {
                opened.set((
                    store.solve.run,
                    [own.clone(), unfolded(store.rows(), steps.clone())].concat(),
                ));
            };
            html! {
                <li class="fold" style={format!("--depth:{}", depth.min(DEEPEST))}>
                    <button aria-expanded="false" {onclick}>
                        <span class="mark" aria-hidden="true">{ "⋯" }</span>{ text }
                    </button>
                </li>
            }
        }
    });
    let veil =
        when(rows.len() < store.rows().len(), || tag("li", "gap", "The steps ahead are hidden."));
    html! {
        <ol class="rows" ref={list} tabindex="0" aria-label="Steps" data-testid="tree">
            { all([gap(start, start.saturating_sub(1)), shown, gap(rows.len() - end, end), veil, preview::steps(store)]) }
        </ol>
    }
}

fn row(store: &Store, index: usize, depth: usize, is_on_branch: bool) -> Html {
    let row = &store.rows()[index];
    // The lecturer's own question is answered by the step, and so by its title.
    let is_kept_back = index == store.place.step && quiz::is_open(store);
    let (kind, mark) = if is_kept_back { ("asked", "?") } else { describe(row.outline.kind) };
    // For a check, `sat` is the bad news.
    let (mark, tone) = match row.outline.kind {
        _ if is_kept_back => (mark, ""),
        StepKind::Sat if store.is_javascript() => ("✗", "fails"),
        StepKind::Unsat if store.is_javascript() => ("✓", "holds"),
        _ => (mark, ""),
    };
    let class = classes!(
        kind,
        tone,
        is_on_branch.then_some("branch"),
        (index > store.place.step).then_some("ahead")
    );
    let skipped = when(!row.skipped.is_empty(), || {
        let names =
            each(&row.skipped, |name| all([" ".into(), tag("s", "", tag("code", "", name))]));
        all([", skipping".into(), names])
    });
    let title = match is_kept_back {
        true => "The question".into(),
        false => all([rich(&store.palette, &row.outline.title), skipped]),
    };
    html! {
        <li {class} style={format!("--depth:{}", depth.min(DEEPEST))}>
            // The arrow keys walk the tree, so the Tab key need not.
            <button
                tabindex="-1"
                aria-current={(index == store.place.step).then_some("step")}
                onclick={store.on(Action::Seek(index))}
            >
                <span class="mark" aria-hidden="true">{ mark }</span>
                { tag("span", "", title) }
            </button>
        </li>
    }
}
