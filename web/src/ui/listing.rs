//! The text of a loop, beside the transducer that was made of it. Pointing at an edge lights its lines.

use backstitch::trace::Listing;
use web_sys::Element;
use yew::prelude::*;

use super::Props;
use super::figures::Figures;
use super::teaching::quiz;
use super::widgets::{all, each, remark, reveal, tag};
use crate::browser::document;
use crate::model::reducer::Action;
use crate::text::shorten;

/// The most lines that are listed, and the most characters of one.
const MOST_LINES: usize = 1000;
const MOST_CHARACTERS: usize = 400;
/// What a tab counts as.
const TAB: &str = "  ";

#[function_component]
pub fn BesideListing(Props { store }: &Props) -> Html {
    let (element, lit) = (use_node_ref(), &store.place.lit_lines);
    let scrolled = element.clone();
    // Every round starts with the loop's first line, so the last that is lit says more.
    use_effect_with(lit.clone(), move |_| reveal(&scrolled, ".lit:not(:has(~ .lit))"));
    let Some(frame) = quiz::staged(store) else { return Html::default() };
    let Some(listing) = &frame.step.listing else { return Html::default() };

    let sender = store.clone();
    let light = Callback::from(move |lines: Option<Vec<u32>>| {
        sender.send(Action::LightLines(lines.unwrap_or_default()));
    });
    let on_mouse = light.reform(|event: MouseEvent| lines_in_hand(&event));
    let lines = each((listing.first_line..).zip(dedented(listing)), |(number, line)| {
        let code = line.trim_start();
        html! {
            <li
                class={lit.contains(&number).then_some("lit")}
                style={format!("--indent:{}", line.len() - code.len())}
            >
                { tag("span", "number", number.to_string()) }{ tag("code", "", code) }
            </li>
        }
    });
    let caption = match &listing.file {
        Some(file) => all(["The loop in ".into(), tag("code", "", file)]),
        None => "The loop".into(),
    };
    let pictures = match frame.pictures.is_empty() {
        true => remark("Its transducer is too large to draw."),
        false => html! { <Figures store={store.clone()} /> },
    };
    html! {
        <div class="beside-listing">
            <figure class="card listing" data-testid="listing">
                { tag("figcaption", "", tag("span", "", caption)) }
                <ol ref={element} aria-label="The loop's lines" tabindex="0">{ lines }</ol>
            </figure>
            <div
                class="machine"
                onmouseover={on_mouse.clone()}
                onmouseleave={on_mouse}
                onfocusin={light.reform(|event: FocusEvent| lines_in_hand(&event))}
                onfocusout={light.reform(|_| None)}
            >
                { pictures }
            </div>
        </div>
    }
}

/// The lines of the edge that an event is on, or else of the one with the focus. [The SVG](crate::graph::svg) has them.
fn lines_in_hand(event: &Event) -> Option<Vec<u32>> {
    let target = event.target_dyn_into::<Element>()?.closest("[data-lines]").ok()?;
    let edge = target.or_else(|| document().query_selector("[data-lines]:focus").ok()?)?;
    Some(edge.get_attribute("data-lines")?.split(' ').filter_map(|it| it.parse().ok()).collect())
}

/// The lines, without the blanks that they all start with.
fn dedented(listing: &Listing) -> Vec<String> {
    let line = |line: &String| shorten(&line.trim_end().replace('\t', TAB), MOST_CHARACTERS);
    let lines: Vec<String> = listing.lines.iter().take(MOST_LINES).map(line).collect();
    let margin = lines.iter().filter_map(|it| it.find(|c| c != ' ')).min().unwrap_or(0);
    lines.iter().map(|it| it.get(margin..).unwrap_or_default().into()).collect()
}
