//! The bar along the top.

use yew::prelude::*;

use super::widgets::{Button, all, each, icon, tag};
use super::{Store, deferred, files, undo};
use crate::browser::{self, address, storage};
use crate::model::link;
use crate::model::reducer::Action;
use crate::model::tab::Shelf;
use crate::model::window::{Dialog, Mode};

const THEME: &str = "backstitch.theme";

pub fn header(store: &Store) -> Html {
    let name = tag("h1", "", "Backstitch");
    if store.window.mode == Mode::Embed {
        return tag("header", "", all([name, each(store.views, |views| (views.way_out)(store))]));
    }
    let menu = |label: &str, dialog| {
        Button::around(all([label.into(), icon("down")])).on(store.opens(dialog))
    };
    let is_presenting = store.window.mode == Mode::Present;
    let present = if is_presenting { "Stop presenting" } else { "Present" };
    let parts = [
        name,
        menu("Examples", Dialog::Examples),
        files::chooser(store, "Open", files::Purpose::Open),
        menu("Options", Dialog::Options),
        tag("span", "undo", undo::buttons(store)),
        tag("span", "spacer", ""),
        Button::around(all(["Teach".into(), icon("down")]))
            .class("wide-only")
            .on(store.opens(Dialog::Teach)),
        Button::text(present).class("wide-only").on(store.on(Action::Present(!is_presenting))),
        Button::text("Share").hook("share").on(store.calls(deferred::share)),
        menu("Export", Dialog::Export),
        Button::text("Help").on(store.opens(Dialog::Help)),
        Button::icon("theme", "Switch between light and dark")
            .on(Callback::from(|_| switch_theme())),
    ];
    tag("header", "", all(parts))
}

/// The link from an embedded page to the whole one.
pub fn way_out(store: &Store) -> Html {
    let href = address::with_fragment(&link::encode(&store.snapshot(), false));
    html! { <a {href} target="_blank">{ "Open the playground" }</a> }
}

pub fn restore_theme() {
    browser::set_root_attribute("data-theme", &storage::local().get(THEME).unwrap_or_default());
}

/// Switches to the theme that the system does not use, or back to following the system.
fn switch_theme() {
    let other =
        if browser::matches_media("(prefers-color-scheme: dark)") { "light" } else { "dark" };
    let root = browser::document().document_element();
    let is_other = root.and_then(|root| root.get_attribute("data-theme")).as_deref() == Some(other);
    let theme = if is_other { "" } else { other };
    storage::local().set(THEME, theme);
    browser::set_root_attribute("data-theme", theme);
}
