//! The source pane. CodeMirror holds the text; the state hears of each edit.

use backstitch::{Diagnostic, Severity, Span, Verdict};
use gloo_timers::callback::Timeout;
use js_sys::Array;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::Element;
use yew::prelude::*;

use super::Store;
use super::widgets::{scroller, tag};
use crate::browser::host;
use crate::model::reducer::Action;
use crate::model::window::{Mode, Pane};
use crate::protocol::Frame;
use crate::protocol::folder::ending;
use crate::text::shorten;
use crate::text::source::Cursor;

impl Store {
    /// A click handler that selects a span, after replacing it if there is a replacement.
    pub(super) fn visits(&self, span: Span, replacement: Option<String>) -> Callback<MouseEvent> {
        self.calls(move |store| {
            store.send(Action::SetDialog(None));
            if store.window.is_folded[Pane::Editor as usize] {
                store.send(Action::Fold(Pane::Editor));
            }
            let mut cursor = Cursor::new(&store.document.text);
            let (from, to) = (cursor.unit(span.start), cursor.unit(span.end));
            if let Some(editor) = store.editor.clone().filter(|_| store.current().is_some()) {
                let replacement = replacement.clone();
                // After the rendering that closes the dialog and unfolds the pane.
                let visit = move || editor.visit(from, to, replacement.as_deref());
                Timeout::new(0, visit).forget();
            }
        })
    }
}

#[derive(PartialEq, Properties)]
pub struct EditorProps {
    pub store: Store,
    pub loaded: UseStateSetter<Option<host::Editor>>,
}

#[function_component]
pub fn Editor(EditorProps { store, loaded }: &EditorProps) -> Html {
    let parent = use_node_ref();
    let (now, setter, element) = (store.clone(), loaded.clone(), parent.clone());
    use_effect_with(store.solve.has_answered, move |&has_answered| {
        if let Some(element) = element.cast().filter(|_| has_answered) {
            spawn_local(async move { setter.set(load(now, element).await) });
        }
    });

    let editor = store.editor.clone();
    let opened = (editor.clone(), store.work.edition);
    let now = store.clone();
    use_effect_with(opened.clone(), move |(editor, _)| {
        editor.iter().for_each(|editor| editor.open(&now.document.text));
        // A new program is there to be typed. A menu that is closing gives the focus back first.
        let blank =
            editor.clone().filter(|_| now.document.is_blank() && now.window.mode != Mode::Embed);
        let timer = blank.map(|editor| Timeout::new(0, move || editor.visit(0, 0, None)));
        move || drop(timer)
    });
    let now = store.clone();
    use_effect_with(
        (opened.clone(), store.solve.run, store.current().is_some()),
        move |((editor, _), ..)| {
            editor.iter().for_each(|editor| show_report(editor, &now));
        },
    );
    let (marks, text) = (marks(store), store.document.text.clone());
    use_effect_with((opened, marks), move |((editor, _), (spans, class))| {
        let mut cursor = Cursor::new(&text);
        let ends = spans.iter().flat_map(|span| [span.start, span.end]);
        let ranges: Vec<u32> = ends.map(|byte| cursor.unit(byte)).collect();
        editor.iter().for_each(|editor| editor.mark_lines(&ranges, class));
    });

    html! {
        <>
            <div class="editor" ref={parent} hidden={editor.is_none()} />
            if editor.is_none() {
                { scroller("stand-in", "Source text", tag("pre", "", shorten(&store.document.text, 4000))) }
            }
        </>
    }
}

async fn load(store: Store, parent: Element) -> Option<host::Editor> {
    let typing = store.clone();
    let on_edit = Closure::<dyn Fn(String)>::new(move |text: String| {
        typing.send(Action::Edit(text.into()));
    });
    let editor = host::load_editor(&parent, &on_edit.into_js_value()).await;
    if editor.is_err() {
        store.complain("The editor could not be loaded. Check the connection and reload.".into());
    }
    editor.ok().map(JsCast::unchecked_into)
}

/// The lines in play, and the CSS class to give them.
fn marks(store: &Store) -> (Vec<Span>, &'static str) {
    match (store.outcome().map(|outcome| &outcome.verdict), &store.frames.shown) {
        // At either end of a search, the lines in play would give the verdict away.
        _ if store.is_veiled() && (store.place.step == 0 || store.is_at_end()) => (Vec::new(), ""),
        (Some(Verdict::Unsat(core)), _) if store.is_at_end() => {
            (core.clone(), if store.is_javascript() { "line-proved" } else { "line-conflict" })
        }
        (Some(Verdict::Unknown(_)), _)
            if store.obstacle().is_some() && (store.place.step == 0 || store.is_at_end()) =>
        {
            (store.obstacle().into_iter().collect(), "line-unknown")
        }
        (Some(_), Some(frame)) if !store.frames.nearby.is_empty() => {
            if let Some(lines) = lines_of_loop(store, frame) {
                return (lines, "line-current");
            }
            let class =
                if frame.counterexample.is_some() { "line-conflict" } else { "line-current" };
            (frame.step.source.into_iter().collect(), class)
        }
        _ => (Vec::new(), ""),
    }
}

/// For a loop in this file: the lines that the reader points at, or else its first if the step has no other place.
fn lines_of_loop(store: &Store, frame: &Frame) -> Option<Vec<Span>> {
    let first = [frame.step.listing.as_ref().filter(|it| it.file.is_none())?.first_line];
    let numbers = match &store.place.lit_lines[..] {
        [] => frame.step.source.is_none().then_some(&first[..])?,
        lit => lit,
    };
    let ends = store.document.text.match_indices('\n').map(|(at, _)| at + 1);
    let starts = (1..).zip([0].into_iter().chain(ends)).filter(|it| numbers.contains(&it.0));
    Some(starts.map(|(_, start)| Span { start, end: start }).collect())
}

fn show_report(editor: &host::Editor, store: &Store) {
    const UNDERLINED: usize = 100;
    editor.set_syntax(match store.document.is_smtlib() {
        _ if ending(&store.document.folder.main).contains("js") => "javascript",
        // Pasted text may have types, and any other looks the same either way.
        _ if store.is_javascript() || store.lacks_a_check() => "typescript",
        true => "smtlib",
        false => "path",
    });
    let Some(report) = store.current() else { return };
    let colours = js_sys::Map::new();
    for name in store.palette.names() {
        colours.set(&name.into(), &store.palette.class(name).into());
    }
    editor.set_colours(&colours);
    let mut cursor = Cursor::new(&store.document.text);
    let diagnostics =
        report.diagnostics.iter().take(if store.lacks_a_check() { 0 } else { UNDERLINED });
    editor.set_problems(&diagnostics.map(|it| problem(it, &mut cursor)).collect());
}

/// A diagnostic as the `Problem` of `web/ts/editor.ts`.
fn problem(diagnostic: &Diagnostic, cursor: &mut Cursor) -> Array {
    let mut range = |span: Span| [span.start, span.end].map(|it| JsValue::from(cursor.unit(it)));
    let [from, to] = range(diagnostic.span);
    let fix = diagnostic.fix.as_ref().map(|fix| {
        let [from, to] = range(fix.span);
        Array::of3(&from, &to, &fix.replacement.as_str().into())
    });
    let message = match &diagnostic.help {
        Some(help) => format!("{}\n{help}", diagnostic.message),
        None => diagnostic.message.clone(),
    };
    let is_error = diagnostic.severity == Severity::Error;
    Array::of5(&from, &to, &is_error.into(), &message.into(), &fix.into())
}
