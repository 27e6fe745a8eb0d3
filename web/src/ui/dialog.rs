//! Menus and dialogs. All are modal `<dialog>`s, so the browser keeps the focus inside them.

use wasm_bindgen::JsCast;
use web_sys::{HtmlDialogElement, HtmlElement, HtmlTextAreaElement};
use yew::prelude::*;

use super::inspector::Inspector;
use super::teaching::note::NoteForm;
use super::teaching::{hand_in, menu, takeaway};
use super::widgets::{Button, all, each, rich, scroller, tag, when};
use super::{Store, export, help, library, options, undo, verdict};
use crate::browser::document;
use crate::model::reducer::Action;
use crate::model::window::Dialog;

pub fn dialog(store: &Store) -> Html {
    let Some(dialog) = &store.window.dialog else { return Html::default() };
    let (class, title, body) = match dialog {
        Dialog::Examples => ("menu library", "Examples".into(), library::library(store)),
        Dialog::Options => ("menu options", "Options".into(), options::options(store)),
        Dialog::Export => ("menu at-right", "Export".into(), export::menu(store)),
        Dialog::Teach => ("menu at-right", "Teach".into(), menu::menu(store)),
        Dialog::Note => ("menu", "A note".into(), html! { <NoteForm store={store.clone()} /> }),
        Dialog::QrCode => ("scan", "Scan to follow along".into(), takeaway::qr_code(store)),
        Dialog::HandIn => {
            ("menu at-right hand-in", hand_in::title(store).into(), hand_in::dialog(store))
        }
        Dialog::Help => ("help", "Help".into(), help::help()),
        Dialog::Fragment => {
            let fragment = store.current().and_then(|report| report.fragment.as_ref());
            ("menu at-right", "Fragment".into(), each(fragment, |it| verdict::fragment(store, it)))
        }
        Dialog::Values => ("menu at-right", "Values".into(), verdict::values(store)),
        Dialog::Copy(text) => ("menu at-right", "Copy this".into(), to_copy(text)),
        Dialog::Inspect(figure, picture) => {
            let body = html! { <Inspector store={store.clone()} figure={figure.clone()} picture={picture.clone()} /> };
            ("inspector", rich(&store.palette, &figure.caption), body)
        }
    };
    // With a key, one dialog that leads to another is opened anew, and so takes the focus.
    html! { <Modal key={class} store={store.clone()} {class} {title} {body} /> }
}

fn to_copy(text: &str) -> Html {
    let onfocus = |event: FocusEvent| event.target_unchecked_into::<HtmlTextAreaElement>().select();
    let rows = text.lines().count().clamp(2, 12).to_string();
    let field = html! { <textarea readonly=true {rows} aria-label="Text to copy" value={text.to_owned()} {onfocus} /> };
    all([tag("p", "", "This browser keeps its clipboard closed to the page."), field])
}

#[derive(PartialEq, Properties)]
struct ModalProps {
    store: Store,
    class: &'static str,
    title: Html,
    body: Html,
}

#[function_component]
fn Modal(ModalProps { store, class, title, body }: &ModalProps) -> Html {
    let element = use_node_ref();
    let opened = element.clone();
    use_effect_with((), move |()| {
        let opener = document().active_element().and_then(|it| it.dyn_into::<HtmlElement>().ok());
        let dialog = opened.cast::<HtmlDialogElement>();
        dialog.iter().for_each(|dialog| drop(dialog.show_modal()));
        move || {
            dialog.iter().for_each(HtmlDialogElement::close);
            opener.iter().for_each(|opener| drop(opener.focus()));
        }
    });
    let (close, closing) = (store.on(Action::SetDialog(None)), store.clone());
    let oncancel = move |_| closing.send(Action::SetDialog(None));
    // The content covers the whole dialog, so a press on the dialog itself is on its backdrop.
    let (backdrop, outside) = (element.clone(), close.clone());
    let onmousedown = move |event: MouseEvent| {
        if event.target().map(JsCast::unchecked_into) == backdrop.get() {
            outside.emit(event);
        }
    };
    let has_undo = store.window.dialog.as_ref().is_some_and(Dialog::has_undo);
    html! {
        <dialog class={*class} ref={element} aria-labelledby="dialog-title" {oncancel} {onmousedown}>
            <div class="heading">
                <h2 id="dialog-title">{ title.clone() }</h2>
                { when(has_undo, || undo::link(store)) }
                { Button::icon("close", "Close").on(close) }
            </div>
            { scroller("content", "Contents", body.clone()) }
        </dialog>
    }
}
