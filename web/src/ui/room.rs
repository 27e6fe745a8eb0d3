//! Measures the room that the style sheet gives to pictures.

use wasm_bindgen::prelude::*;
use web_sys::{Element, ResizeObserver};
use yew::prelude::*;

use crate::browser::{self, host, window};
use crate::graph::arrange::StageSize;
use crate::graph::geometry::{Decimal, Point};

pub fn is_phone() -> bool {
    browser::matches_media("(max-width: 760px)")
}

/// The room inside an element, once it is on the page. Its size must not depend on its content.
#[hook]
pub fn use_room(element: &NodeRef) -> Option<StageSize> {
    let room = use_state_eq(|| None);
    let (measured, setter) = (element.clone(), room.setter());
    let update = move || {
        host::mark_unsettled();
        if let Some(room) = measured.cast::<Element>().as_ref().and_then(measure) {
            setter.set(Some(room));
        }
    };
    // A step may change what stands around the element. We must know before that is painted.
    use_effect(update.clone());
    let element = element.clone();
    use_effect_with((), move |()| {
        let on_resize = Closure::<dyn Fn()>::new(update);
        let observer = ResizeObserver::new(on_resize.as_ref().unchecked_ref()).ok();
        if let Some((observer, element)) = observer.as_ref().zip(element.cast::<Element>()) {
            observer.observe(&element);
        }
        move || {
            observer.inspect(ResizeObserver::disconnect);
            drop(on_resize);
        }
    });
    *room
}

fn measure(element: &Element) -> Option<StageSize> {
    let root = browser::document().document_element()?;
    let size = window().get_computed_style(&root).ok()??.get_property_value("font-size").ok()?;
    let rem = Decimal::parse(size.strip_suffix("px")?)?;
    let bounds = element.get_bounding_client_rect();
    // Two pixels allow for rounding.
    let size = Point { x: bounds.width().floor() - 2.0, y: bounds.height().floor() - 2.0 };
    (size.x > 0.0).then_some(StageSize { size, rem })
}
