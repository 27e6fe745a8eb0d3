//! A note that is longer than its room. It says so, and the clicker goes through it before moving on.

use gloo_events::EventListener;
use web_sys::Element;
use yew::prelude::*;

use crate::browser::{document, window};
use crate::model::place::Press;
use crate::ui::Store;
use crate::ui::widgets::{Button, when};

/// How much of its height a note moves by. The rest stays in view, so that no line is missed.
const STRIDE_PERCENT: i32 = 75;
/// A note that lacks no more than this, in pixels, lacks only its margin.
const SLACK: i32 = 6;

fn has_more(note: &Element, press: Press) -> bool {
    match press {
        Press::Forward => note.scroll_height() - note.client_height() - note.scroll_top() > SLACK,
        Press::Back => note.scroll_top() > SLACK,
    }
}

/// Scrolls the note on screen, and gives whether it had more in that direction.
pub fn scroll(press: Press) -> bool {
    let note = document().query_selector(".lesson .note").ok().flatten();
    let Some(note) = note.filter(|note| has_more(note, press)) else { return false };
    let stride = note.client_height() * STRIDE_PERCENT / 100;
    note.set_scroll_top(note.scroll_top() + if press == Press::Forward { stride } else { -stride });
    true
}

/// Gives the reference for the note's element, and the button that shows while some of it is below.
#[hook]
pub fn use_more(store: &Store, text: &str) -> (NodeRef, Html) {
    let (element, is_cut) = (use_node_ref(), use_state_eq(|| false));
    let note = element.clone();
    use_effect_with((store.page_number(), text.to_owned()), move |_| {
        note.cast::<Element>().inspect(|note| note.set_scroll_top(0));
    });
    let (note, setter) = (element.clone(), is_cut.setter());
    use_effect(move || {
        let scrolled = note.cast::<Element>();
        let measure = Callback::from(move |()| {
            setter.set(note.cast().is_some_and(|note| has_more(&note, Press::Forward)));
        });
        measure.emit(());
        let again = measure.clone();
        let listeners = (
            scrolled.map(|note| EventListener::new(&note, "scroll", move |_| again.emit(()))),
            EventListener::new(&window(), "resize", move |_| measure.emit(())),
        );
        move || drop(listeners)
    });
    let more = Button::text("More ↓").class("link more").hook("more");
    (element, when(*is_cut, || more.on(Callback::from(|_| _ = scroll(Press::Forward)))))
}
