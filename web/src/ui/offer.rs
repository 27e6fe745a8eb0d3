//! For JavaScript that has no `check` yet: ready questions, each of which writes one.

use std::rc::Rc;

use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::Store;
use super::widgets::{Button, all, each, prose, tag};
use crate::browser::host::{Editor, Offer, ReadyQuestion};
use crate::model::reducer::Action;
use crate::model::state::State;
use crate::model::window::Pane;
use crate::text::palette::Palette;

/// Asks the editor about each text that the solver could not read.
#[hook]
pub fn use_offer(state: &State, editor: &Option<Editor>) -> Option<Offer> {
    let unread = state.solve.report.as_ref().filter(|it| it.check_count == 0 && !it.is_javascript);
    // The key holds the report, so that no later one can have the same address.
    let key = (editor.clone(), unread.map(|it| (Rc::as_ptr(it), it.clone())));
    let offer = use_memo(key, |(editor, unread)| {
        editor.as_ref().filter(|_| unread.is_some())?.offer_for(&state.document.text)
    });
    (*offer).clone()
}

pub fn offer(store: &Store) -> Html {
    each(&store.offer, |offer| {
        let lead = match offer.is_mixed() {
            true => {
                "Some of this is JavaScript, which a path program cannot hold. Choose a \
                     question, and all of it is rewritten as JavaScript with a function `check`."
            }
            false => {
                "This is JavaScript. A function `check` must say what should be true of it. \
                      Choose a question to have one written, and then change it as you like."
            }
        };
        let questions = each(offer.questions(), |it| question(store, it));
        html! {
            <section class="offer" aria-label="Questions to ask" data-testid="offer">
                { tag("p", "", prose(&Palette::default(), lead)) }{ tag("ul", "", questions) }
            </section>
        }
    })
}

fn question(store: &Store, question: ReadyQuestion) -> Html {
    let (title, needle, field) = (question.title(), question.needle(), NodeRef::default());
    let (store, typed) = (store.clone(), field.clone());
    let ask = Callback::from(move |()| {
        // While a solve runs, the offer is about an older text.
        let Some(editor) = store.editor.as_ref().filter(|_| store.current().is_some()) else {
            return;
        };
        if store.window.is_folded[Pane::Editor as usize] {
            store.send(Action::Fold(Pane::Editor));
        }
        let needle = typed.cast::<HtmlInputElement>().map(|it| it.value());
        editor.rewrite(&question.write(&needle.unwrap_or_default()));
    });
    let field = each(needle, |needle| {
        let ask = ask.clone();
        let onkeydown = move |event: KeyboardEvent| {
            if event.key() == "Enter" {
                // The editor takes the focus, and must not get the key as well.
                event.prevent_default();
                ask.emit(());
            }
        };
        html! { <Needle field={field.clone()} {needle} {onkeydown} /> }
    });
    let label = tag("span", "", prose(&Palette::default(), &title));
    tag("li", "", all([Button::around(label).class("outlined").on(ask.reform(drop)), field]))
}

#[derive(PartialEq, Properties)]
struct NeedleProps {
    field: NodeRef,
    needle: String,
    onkeydown: Callback<KeyboardEvent>,
}

/// The text to look for. It starts as a suggestion, and keeps what is typed.
#[function_component]
fn Needle(NeedleProps { field, needle, onkeydown }: &NeedleProps) -> Html {
    let element = field.clone();
    use_effect_with(needle.clone(), move |needle| {
        element.cast::<HtmlInputElement>().iter().for_each(|it| it.set_value(needle));
    });
    html! { <input type="text" ref={field} aria-label="The text to look for" spellcheck="false" {onkeydown} /> }
}
