//! What is offered for JavaScript that has no `check` of its own: a question to pick, or an edit that
//! makes the text fit for one. A question that has been picked stays above its verdict.

use std::rc::Rc;

use backstitch::trace::Text;
use backstitch::{Diagnostic, Returns};
use web_sys::HtmlElement;
use yew::prelude::*;

use super::asked::{asked, picker};
use super::solving::use_reply;
use super::widgets::{Button, all, each, prose, rich, tag, when};
use super::{Props, Store, problems};
use crate::browser::host::{Editor, Preparation};
use crate::model::ready::{Call, ReadyQuestion, TitlePart, calls};
use crate::model::reducer::Action;
use crate::model::state::State;
use crate::protocol::document::Document;
use crate::protocol::folder::MISSING;
use crate::protocol::{Reply, Request};
use crate::text::palette::Palette;
use crate::text::source::Cursor;
use crate::text::spelling::field_spelling;

/// The ways to call the functions of a text, or why it cannot be run.
type Calls = Rc<Result<Vec<(Call, Returns)>, Diagnostic>>;

/// Asks the editor about each text that the solver could not read.
#[hook]
pub fn use_preparation(state: &State, editor: &Option<Editor>) -> Option<Preparation> {
    let unread = state.solve.report.as_ref().filter(|it| it.check_count == 0);
    // The key holds the report, so that no later one can have the same address.
    let key = (editor.clone(), unread.map(|it| (Rc::as_ptr(it), it.clone())));
    let preparation = use_memo(key, |(editor, unread)| {
        editor.as_ref().filter(|_| unread.is_some())?.preparation_for(&state.document.text)
    });
    (*preparation).clone()
}

impl Store {
    /// Changes the text in a way that both Undo and the editor's own undo take back.
    fn rewrite(&self, text: String, label: &'static str) {
        self.editor.iter().for_each(|editor| editor.rewrite(&text));
        let text: Rc<str> = text.into();
        self.send(Action::Run(Rc::new(move |state| state.rewrite(text.clone(), label))));
    }

    pub(super) fn ask(&self, question: &ReadyQuestion) {
        self.rewrite(question.put_to(&self.document.text), "asking a question");
    }
}

/// The calls that the worker has last found, and whether they are those of this code.
#[hook]
fn use_calls(store: &Store, code: Option<&str>) -> (Option<Calls>, bool) {
    let known = use_mut_ref(|| None::<(u32, Document, Calls)>);
    let folder = store.document.folder.clone();
    let wanted = code.map(|it| Document { folder, ..Document::new(it.trim_end()) });
    let is_known = known.borrow().as_ref().map(|it| &it.1) == wanted.as_ref();
    let request = wanted.clone().filter(|_| !is_known).map(Request::Subjects);
    let found = use_reply(store, request).map(|reply| match reply {
        Reply::Subjects(subjects) => subjects.map(|it| calls(&it, code.unwrap_or_default())),
        _ => Err(Diagnostic::error(
            backstitch::Span::default(),
            "the questions could not be loaded; check the connection, and reload",
        )),
    });
    let is_current = is_known || found.is_some() || wanted.is_none();
    let mut known = known.borrow_mut();
    match (wanted, found) {
        (Some(wanted), Some(found)) => *known = Some((store.work.edition, wanted, found.into())),
        (None, _) => *known = None,
        // While the user types, the old calls stay. Those of another program would mislead.
        _ => _ = known.take_if(|it| it.0 != store.work.edition && !is_known),
    }
    (known.as_ref().map(|it| it.2.clone()), is_current)
}

#[function_component]
pub fn Offer(Props { store }: &Props) -> Html {
    let text = &*store.document.text;
    let question = ReadyQuestion::in_text(text);
    let lacks_a_check = store.solve.report.as_ref().is_some_and(|it| it.lacks_a_check);
    let code = question.as_ref().map(|it| it.1).or(lacks_a_check.then_some(text));
    let (found, is_current) = use_calls(store, code);
    let calls = found.as_deref().and_then(|it| it.as_deref().ok()).unwrap_or_default();

    // The call that the list is about. Once a question is asked, the list is shown only if there is one.
    let chosen = use_state(|| None::<Call>);
    let (element, setter) = (use_node_ref(), chosen.setter());
    use_effect_with((store.work.edition, question.is_some()), move |_| setter.set(None));
    let (section, setter) = (element.clone(), chosen.setter());
    let choose = Callback::from(move |call| {
        // The button that was pressed goes away, and the keyboard should not lose its place.
        section.cast::<HtmlElement>().iter().for_each(|it| drop(it.focus()));
        setter.set(call);
    });

    let is_asked = question.is_some() && (chosen.is_none() || calls.is_empty());
    let preparation = store.preparation.as_ref().filter(|_| question.is_none());
    let lacks_a_module = matches!(found.as_deref(), Some(Err(it)) if it.message.contains(MISSING));
    let body = match (&question, found.as_deref(), preparation) {
        (Some((question, _)), ..) if is_asked => asked(store, question, calls, &choose),
        (.., Some(preparation)) if preparation.has_claims() => prepare(store, preparation, &choose),
        _ if !calls.is_empty() => {
            let is_there = |call: &&Call| calls.iter().any(|it| it.0 == **call);
            let call = chosen.as_ref().filter(is_there).unwrap_or(&calls[0].0);
            let setter = chosen.setter();
            let picker = picker("Function", call, calls.iter().map(|it| &it.0), move |call| {
                setter.set(Some(call));
            });
            let questions = each(ReadyQuestion::about(call, calls), |it| entry(store, it, &choose));
            let last = match &question {
                // The verdict below must not be left without its question.
                Some((question, _)) => {
                    let back = Button::text("Keep it").class("link").on(choose.reform(|_| None));
                    tag("p", "kept", all([title(question), " ".into(), back]))
                }
                None if calls.contains(&(call.clone(), Returns::Other)) => {
                    tag("p", "remark", words(WHY_SO_FEW))
                }
                None => tag("p", "remark", words(WHAT_A_CLICK_DOES)),
            };
            all([tag("p", "", all(["Ask about ".into(), picker])), tag("ul", "", questions), last])
        }
        (_, None, _) if code.is_some() => Html::default(),
        (.., Some(preparation)) if !lacks_a_module => prepare(store, preparation, &choose),
        (_, Some(Err(error)), _) => {
            let line = Cursor::new(text).line(error.span.start);
            tag("div", "problems alone", problems::problem(store, error, line))
        }
        (_, Some(Ok(_)), _) => tag("p", "", words(NOTHING_TO_ASK)),
        (_, None, _) => Html::default(),
    };
    let is_shown = code.is_some() || preparation.is_some();
    // The element is always there, for the reason that `Revision` gives.
    html! {
        <section
            class={if is_asked { "asked" } else { "offer" }}
            ref={element}
            tabindex="-1"
            hidden={!is_shown}
            aria-label="Question"
            aria-busy={(store.is_solving() || !is_current && store.current().is_some()).to_string()}
            data-testid={is_shown.then_some(if is_asked { "asked" } else { "offer" })}
        >
            { body }
        </section>
    }
}

const WHAT_A_CLICK_DOES: &str =
    "A function `check` is written after your code. Change it as you like.";
const WHY_SO_FEW: &str = "The other questions need a function that gives a string for every string, \
    or true or false. To claim something else, ask this one and change the `check` that it writes.";
const NOTHING_TO_ASK: &str = "This has no function to ask about. Add one, or say what should be \
    true with `function check(input) { assert(…); }`.";

fn words(text: &str) -> Html {
    prose(&Palette::default(), text)
}

fn title(question: &ReadyQuestion) -> Html {
    each(question.title(), |part| match (part, &question.second) {
        (TitlePart::Words(piece), _) => rich(&Palette::default(), &Text(vec![piece])),
        (TitlePart::Second, Some(second)) => tag("code", "", &second.function),
        (TitlePart::Needle, _) => tag("code", "", field_spelling(&question.needle)),
        _ => tag("code", "", &question.first.function),
    })
}

fn entry(store: &Store, question: ReadyQuestion, choose: &Callback<Option<Call>>) -> Html {
    let has_needle = question.title().contains(&TitlePart::Needle);
    let title = all([title(&question), when(has_needle, || " Or another text?".into())]);
    let choose = choose.clone();
    let ask = store.calls(move |store| {
        store.ask(&question);
        choose.emit(None);
    });
    tag("li", "", Button::around(tag("span", "", title)).class("outlined").on(ask))
}

fn prepare(store: &Store, preparation: &Preparation, choose: &Callback<Option<Call>>) -> Html {
    let (text, choose) = (preparation.text(), choose.clone());
    let apply = store.calls(move |store| {
        // While a solve runs, this is about an older text.
        if store.current().is_some() {
            store.rewrite(text.clone(), "preparing the text");
            choose.emit(None);
        }
    });
    let button = Button::text(&preparation.label()).class("outlined").hook("prepare").on(apply);
    all([tag("p", "", words(&preparation.reason())), tag("ul", "", tag("li", "", button))])
}
