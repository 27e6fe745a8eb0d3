//! Small pieces that many views use.

use backstitch::trace::{Piece, Text};
use web_sys::{Element, HtmlInputElement};
use yew::prelude::*;

use crate::text::is_in_name;
use crate::text::markup::{Style, runs};
use crate::text::palette::Palette;

/// A button, built up and then given its handler with [`Button::on`].
#[derive(Default)]
pub struct Button {
    body: Html,
    class: &'static str,
    name: Option<AttrValue>,
    hook: Option<&'static str>,
    is_pressed: Option<bool>,
    is_disabled: bool,
}

impl Button {
    pub fn text(text: &str) -> Self {
        Self::around(Html::from(text))
    }

    pub fn around(body: Html) -> Self {
        Self { body, ..Self::default() }
    }

    pub fn icon(shape: &str, name: &str) -> Self {
        Self::around(icon(shape)).class("icon").name(name)
    }

    pub fn class(self, class: &'static str) -> Self {
        Self { class, ..self }
    }

    /// Its name for screen readers, and its tooltip.
    pub fn name(self, name: &str) -> Self {
        Self { name: Some(name.to_owned().into()), ..self }
    }

    /// Its `data-testid`.
    pub fn hook(self, hook: &'static str) -> Self {
        Self { hook: Some(hook), ..self }
    }

    pub fn pressed(self, is_pressed: bool) -> Self {
        Self { is_pressed: Some(is_pressed), ..self }
    }

    pub fn disabled(self, is_disabled: bool) -> Self {
        Self { is_disabled, ..self }
    }

    pub fn on(self, onclick: Callback<MouseEvent>) -> Html {
        html! {
            <button
                class={self.class}
                title={self.name.clone()}
                aria-label={self.name}
                data-testid={self.hook}
                aria-pressed={self.is_pressed.map(|is_pressed| is_pressed.to_string())}
                // Not `disabled`, which would take the keyboard's focus away at the last step.
                aria-disabled={self.is_disabled.then_some("true")}
                onclick={(!self.is_disabled).then_some(onclick)}
            >
                { self.body }
            </button>
        }
    }
}

pub fn icon(shape: &str) -> Html {
    let path = match shape {
        "first" => "M5 5v10M15 5l-6 5 6 5",
        "back" => "M13 4l-6 6 6 6",
        "forward" => "M7 4l6 6-6 6",
        "last" => "M15 5v10M5 5l6 5-6 5",
        "play" => "M6 4.5v11l9.5-5.5z",
        "pause" => "M7 5v10M13 5v10",
        "skip" => "M3 13c1-8 11-9 14 0M17.5 8l-.5 5-4.5-2M10 14v.1",
        "down" => "M6 8l4 4 4-4",
        "up" => "M6 12l4-4 4 4",
        "pin" => "M7 3.5h6M8 3.5v5l-2.5 3h9L12 8.5v-5M10 11.5V17",
        "close" => "M5 5l10 10M15 5L5 15",
        "undo" => "M7.5 4.5L4 8l3.5 3.5M4 8h8a4 4 0 0 1 0 8H9",
        "redo" => "M12.5 4.5L16 8l-3.5 3.5M16 8H8a4 4 0 0 0 0 8h3",
        "plus" => "M10 5v10M5 10h10",
        "minus" => "M5 10h10",
        "fit" => "M4 8V4h4M12 4h4v4M16 12v4h-4M8 16H4v-4",
        "unfold" => "M7 7l3-3 3 3M7 13l3 3 3-3M4 10h12",
        "table" => "M3.5 4.5h13v11h-13zM3.5 8.5h13M8 4.5v11",
        "inspect" => "M13 13l4 4M14 9A5 5 0 1 1 4 9a5 5 0 0 1 10 0",
        "theme" => "M16 12A6.5 6.5 0 1 1 8 4a6 6 0 0 0 8 8",
        _ => "M3 10h13M11 5l5 5-5 5",
    };
    html! { <svg class="glyph" viewBox="0 0 20 20" aria-hidden="true"><path d={path} /></svg> }
}

/// An element with a class around some content. Sharing this keeps the module small.
pub fn tag(name: &'static str, class: &str, body: impl Into<Html>) -> Html {
    fn build(name: &'static str, class: &str, body: Html) -> Html {
        html! { <@{name} class={(!class.is_empty()).then(|| class.to_owned())}>{ body }</@> }
    }
    build(name, class, body.into())
}

/// Siblings.
pub fn all<const N: usize>(parts: [Html; N]) -> Html {
    join(Vec::from(parts))
}

pub fn each<T>(items: impl IntoIterator<Item = T>, view: impl FnMut(T) -> Html) -> Html {
    join(items.into_iter().map(view).collect())
}

fn join(parts: Vec<Html>) -> Html {
    parts.into_iter().collect()
}

pub fn when(condition: bool, view: impl FnOnce() -> Html) -> Html {
    if condition { view() } else { Html::default() }
}

/// A region that may scroll, and so must be within the keyboard's reach.
pub fn scroller(class: &'static str, name: &'static str, body: Html) -> Html {
    html! { <div class={class} role="group" aria-label={name} tabindex="0">{ body }</div> }
}

/// A quiet remark, where there is nothing else to show.
pub fn remark(text: &str) -> Html {
    tag("p", "remark", text)
}

pub fn variable(palette: &Palette, label: &str) -> Html {
    tag("var", palette.class(label), label)
}

/// The solver's text, with its variables in their colours.
pub fn rich(palette: &Palette, text: &Text) -> Html {
    let is_prose = |piece: &Piece| matches!(piece, Piece::Plain(_));
    each(text.0.chunk_by(|a, b| is_prose(a) == is_prose(b)), |run| {
        let pieces = each(run, |piece| match piece {
            Piece::Variable(label) => variable(palette, label),
            Piece::Code(code) => tag("code", "", code),
            other => other.as_str().into(),
        });
        // A short formula is not broken across lines.
        let is_short = run.iter().map(|piece| piece.as_str().len()).sum::<usize>() <= 30;
        if is_short && !is_prose(&run[0]) { tag("span", "formula", pieces) } else { pieces }
    })
}

/// Prose with [marks](crate::text::markup).
pub fn prose(palette: &Palette, text: &str) -> Html {
    each(runs(text), |(style, run)| match style {
        Style::Plain => run.into(),
        Style::Term => tag("em", "", run),
        Style::Code if palette.class(run).is_empty() => tag("code", "", run),
        Style::Code => variable(palette, run),
    })
}

/// The value of the input or select that an event came from.
pub fn value_of(event: &Event) -> String {
    event.target_unchecked_into::<HtmlInputElement>().value()
}

/// Scrolls a list, and nothing around it, until the first match of a selector is in view.
pub fn reveal(list: &NodeRef, selector: &str) {
    let Some(list) = list.cast::<Element>() else { return };
    let Ok(Some(item)) = list.query_selector(selector) else { return };
    let (outer, inner) = (list.get_bounding_client_rect(), item.get_bounding_client_rect());
    if inner.top() < outer.top() || inner.bottom() + inner.height() > outer.bottom() {
        let room = (outer.height() - inner.height()).max(0.0);
        list.set_scroll_top(list.scroll_top() + (inner.top() - outer.top() - room / 2.0) as i32);
    }
}

/// Source text, with the variables outside its literals in their colours.
pub fn code(palette: &Palette, text: &str) -> Html {
    let (mut closer, mut is_escaped) = (None, false);
    let parts = each(text.split_inclusive(|c| !is_in_name(c)), |part| {
        let name = part.trim_end_matches(|c| !is_in_name(c));
        let is_variable = closer.is_none() && !palette.class(name).is_empty();
        let after = part[name.len()..].chars().next().filter(|_| !(is_escaped && name.is_empty()));
        is_escaped = after == Some('\\');
        if matches!(after, Some('"' | '/')) && closer.is_none_or(|it| Some(it) == after) {
            closer = closer.xor(after);
        }
        if is_variable {
            all([variable(palette, name), part[name.len()..].into()])
        } else {
            part.into()
        }
    });
    tag("code", "", parts)
}

/// One entry of a `<select>`.
pub fn option(value: usize, label: &str, selected: bool) -> Html {
    html! { <option value={value.to_string()} {selected}>{ label }</option> }
}
