//! Shows as many items of the evidence as there is room for.
//!
//! Only the browser knows how text will wrap, so this tries: it hides every item, and brings them back
//! in order of importance for as long as the whole stays within its height.

use wasm_bindgen::prelude::*;
use web_sys::{Element, ResizeObserver};
use yew::prelude::*;

use super::Slot;
use crate::browser::{host, window};
use crate::ui::room::is_phone;

/// The height that the evidence may have in a band, and on a phone, in its own em.
const BAND_HEIGHT: f64 = 10.6;
const PHONE_HEIGHT: f64 = 40.0;
/// A later piece's first item is as important as the item so far down in the piece before it.
const ITEMS_AHEAD: usize = 3;

/// The width that there is, in tenths of an em.
#[derive(Clone, Copy, PartialEq)]
pub struct EvidenceWidth(pub usize);

/// What the evidence is fitted anew for.
#[derive(Clone, Copy, PartialEq)]
pub struct Occupant {
    /// Tells one frame from the next.
    pub frame: Option<usize>,
    pub slot: Slot,
    /// Whether the reader has asked for all of it.
    pub is_open: bool,
}

/// Fits the evidence of each frame. Gives its room, and how many items are hidden.
#[hook]
pub fn use_fit(element: &NodeRef, occupant: Occupant) -> (EvidenceWidth, usize) {
    let fitted = use_state_eq(|| (EvidenceWidth(500), 0));
    let (element, setter) = (element.clone(), fitted.setter());
    use_effect_with((occupant, fitted.0), move |_| {
        let element = element.cast::<Element>();
        // The stage changes its size with the window, and the evidence when a font arrives.
        let stage = element.as_ref().and_then(|it| it.parent_element()?.parent_element());
        let watched = [stage, element.clone()];
        let refit = move || {
            host::mark_unsettled();
            element.iter().filter_map(|it| fit(it, occupant)).for_each(|it| setter.set(it));
        };
        refit();
        let on_resize = Closure::<dyn Fn()>::new(refit);
        let observer = ResizeObserver::new(on_resize.as_ref().unchecked_ref()).ok();
        if let Some(observer) = &observer {
            watched.iter().flatten().for_each(|it| observer.observe(it));
        }
        move || {
            observer.inspect(ResizeObserver::disconnect);
            drop(on_resize);
        }
    });
    *fitted
}

fn children(element: &Element, class: &str) -> Vec<Element> {
    let found = element.get_elements_by_class_name(class);
    (0..found.length()).filter_map(|index| found.item(index)).collect()
}

fn show(element: &Element, is_shown: bool) {
    _ = element.toggle_attribute_with_force("hidden", !is_shown);
}

fn height_of(element: &Element) -> f64 {
    element.get_bounding_client_rect().height()
}

fn fit(
    evidence: &Element,
    Occupant { slot, is_open, .. }: Occupant,
) -> Option<(EvidenceWidth, usize)> {
    let stage = evidence.parent_element()?.parent_element()?;
    let more = evidence.last_element_child()?;
    let size = window().get_computed_style(evidence).ok()??.get_property_value("font-size").ok()?;
    let em = js_sys::parse_float(&size);
    let room = EvidenceWidth((f64::from(evidence.client_width()) / em * 10.0) as usize);
    let height = || height_of(evidence);
    let pieces = children(evidence, "piece");
    let mut items: Vec<(usize, usize, Element)> = Vec::new();
    for (number, piece) in pieces.iter().enumerate() {
        show(piece, true);
        let ranked = (number * ITEMS_AHEAD..).zip(children(piece, "item"));
        items.extend(ranked.map(|(rank, item)| (rank, number, item)));
    }
    items.iter().for_each(|(.., item)| show(item, true));
    show(&more, is_open);
    let mut limit = match slot {
        _ if is_phone() => PHONE_HEIGHT * em,
        Slot::Band => BAND_HEIGHT * em,
        Slot::Half => (height_of(&stage) / 2.0).max(BAND_HEIGHT * em),
        Slot::Alone => height_of(&evidence.parent_element()?),
    };
    if is_open || height() <= limit || items.len() < 2 {
        return Some((room, 0));
    }

    show(&more, true);
    pieces.iter().chain(items.iter().map(|(.., item)| item)).for_each(|it| show(it, false));
    items.sort_by_key(|(rank, ..)| *rank);
    // For each piece, how many of its items are shown, and whether one has not fitted.
    let mut tallies = vec![(0, false); pieces.len()];
    for (index, (_, number, item)) in items.iter().enumerate() {
        let (shown, is_full) = &mut tallies[*number];
        if *is_full {
            continue;
        }
        show(&pieces[*number], true);
        show(item, true);
        // The first item is shown whatever it takes, and then others may stand beside it.
        limit = if index == 0 { limit.max(height()) } else { limit };
        *is_full = height() > limit;
        *shown += usize::from(!*is_full);
        show(item, !*is_full);
        show(&pieces[*number], *shown > 0);
    }
    Some((room, items.len() - tallies.iter().map(|(shown, _)| shown).sum::<usize>()))
}
