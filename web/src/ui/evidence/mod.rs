//! What lets a reader see that the step holds.

use backstitch::trace;
use yew::prelude::*;

use super::Props;
use super::widgets::{each, rich, tag, when};

#[function_component]
pub fn Evidence(Props { store }: &Props) -> Html {
    let evidence = store.frame.as_ref().map_or(&[][..], |frame| &frame.step.evidence);
    let lines = evidence.iter().flat_map(trace::Evidence::lines);
    let items = each(lines, |line| tag("li", "", rich(&store.palette, &line)));
    when(!evidence.is_empty(), || html! { <ul data-testid="evidence">{ items }</ul> })
}
