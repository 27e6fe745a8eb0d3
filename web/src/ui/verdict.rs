//! The answer, and what is wrong with the text if there is none.

use backstitch::trace::StepKind;
use backstitch::{Binding, Diagnostic, Fragment, Model, Reason, Severity, Stop, Value, Verdict};
use yew::prelude::*;

use super::Store;
use super::editor::EditorHandle;
use super::widgets::{
    Button, all, each, option, prose, remark, scroller, tag, value_of, variable, when,
};
use crate::model::reducer::Action;
use crate::model::source::{Cursor, count, excerpt, name_lines, shorten};
use crate::model::state::{Dialog, Status};
use crate::protocol::Report;

pub fn verdict(store: &Store) -> Html {
    let (status, word, detail) = summary(store);
    let is_answer = store.outcome().is_some() && status != "unknown";
    html! {
        <section class="verdict-bar" aria-label="Verdict">
            <p
                class="verdict"
                role="status"
                data-testid="verdict"
                data-status={status}
                data-run={store.run.to_string()}
            >
                { word }{ when(is_answer, || all([" ".into(), tag("small", "", status)])) }
                { caution(store) }
            </p>
            { tag("div", "detail", detail) }
            { each(store.current(), |report| facts(store, report)) }
        </section>
    }
}

/// Says that the verdict may answer another question than was meant. The warnings follow below.
fn caution(store: &Store) -> Html {
    let warnings = store.current().map_or(0, |report| report.diagnostics.len());
    when(store.outcome().is_some() && warnings > 0, || {
        all([" ".into(), tag("span", "caution", format!("with {}", count(warnings, "warning")))])
    })
}

/// The status for the page's hook, the word for people, and what to say beside it.
fn summary(store: &Store) -> (&'static str, &'static str, Html) {
    let action = |label, action| Button::text(label).class("outlined").on(store.on(action));
    match (&store.status, store.outcome().map(|outcome| &outcome.verdict)) {
        (Status::Solving { steps }, _) => {
            let progress = when(*steps > 0, || format!("{} so far", count(*steps, "step")).into());
            (
                "running",
                "Solving…",
                tag("span", "late", all([action("Stop", Action::Stop), progress])),
            )
        }
        (Status::Stopping { .. }, _) => ("unknown", "Stopped", "Fetching the steps so far…".into()),
        (Status::Crashed(why), _) => {
            let text = format!(
                "The solver ran out of memory or failed ({why}). Your text is safe, and the next \
                 solve gets a new solver."
            );
            ("error", "Failed", all([tag("span", "", text), action("Try again", Action::Solve)]))
        }
        (_, Some(Verdict::Sat(model))) => ("sat", "Feasible", inputs(store, model)),
        (_, Some(Verdict::Unsat(core))) => {
            let verb = if core.len() == 1 { "cannot hold" } else { "conflict" };
            let text = format!("{} {verb}", name_lines(&store.document.text, core));
            let button = Button::text(&text).class("link");
            (
                "unsat",
                "Infeasible",
                when(!core.is_empty(), || button.on(store.on(Action::Seek(usize::MAX)))),
            )
        }
        (Status::Done { was_stopped: true }, _) => {
            let text = tag("span", "", "The steps so far are kept.");
            ("unknown", "Stopped", all([text, action("Solve again", Action::Solve)]))
        }
        (_, Some(Verdict::Unknown(reason))) => {
            ("unknown", "Unknown", tag("span", "", shorten(&reason.to_string(), 200)))
        }
        (_, None) => ("error", "Not solved", Html::default()),
    }
}

/// What to try after an `unknown`.
pub fn advice(reason: &Reason) -> &'static str {
    match reason {
        Reason::Limit(Stop::Time) => {
            "Under Options, raise the time limit or turn every optimisation on. An alphabet line, \
             or bounds on the lengths of the inputs, leave less to search."
        }
        Reason::Limit(_) => {
            "Smaller repetition counts and an alphabet line make smaller automata. The command \
             line can use more memory than a browser."
        }
        _ => {
            "Bound the lengths of the inputs, or rewrite the line that the fragment's badge \
             points to."
        }
    }
}

/// The inputs that matter, as far as a line has room, and a way to the rest.
fn inputs(store: &Store, model: &Model) -> Html {
    /// The letters that the line has room for, and the most values that are written out at all.
    const ROOM: usize = 36;
    const MOST: usize = 500;
    let has_inputs = model.bindings().iter().any(|binding| binding.is_input);
    let inputs: Vec<&Binding> =
        model.bindings().iter().filter(|it| it.is_input || !has_inputs).collect();
    let width = |it: &&Binding| it.label.chars().count() + text_of(it, ROOM).chars().count() + 2;
    let fits = inputs.iter().take(ROOM).map(width).sum::<usize>() <= ROOM + 2;
    let (mut telling, blank): (Vec<&Binding>, _) =
        inputs.iter().partition(|it| fits || !is_blank(it));
    if !fits {
        // Strings say more than the numbers and flags that a tool has derived from them.
        let (strings, others): (Vec<&Binding>, Vec<&Binding>) =
            telling.iter().partition(|it| matches!(it.value, Value::String(_)));
        telling = [strings, others].concat();
    }
    let mut used = 0;
    let in_line = telling.iter().take_while(|it| {
        used += width(it);
        used <= ROOM + 2
    });
    let shown = in_line.count().max(1).min(inputs.len());

    // Those that the line has no room for are still there for a screen reader.
    let items = each(telling.iter().chain(&blank).take(MOST).enumerate(), |(at, it)| {
        all([
            tag("li", if at < shown { "" } else { "unseen" }, binding(store, it, 200)),
            "\n".into(),
        ])
    });
    let rest = match inputs.len() - shown {
        0 if used <= ROOM + 2 => String::new(),
        0 => "in full".into(),
        rest if shown >= telling.len() => format!("{rest} more, empty or 0"),
        rest => format!("{rest} more"),
    };
    html! {
        <>
            <ul class="model" data-testid="model" aria-label="Inputs that take the path">{ items }</ul>
            { when(!rest.is_empty(), || Button::text(&rest).class("link rest").on(store.opens(Dialog::Values))) }
        </>
    }
}

/// Whether it has the value that a variable gets when nothing asks for another.
fn is_blank(binding: &Binding) -> bool {
    match &binding.value {
        Value::String(word) => word.is_empty(),
        Value::Int(number) => number == "0",
        _ => binding.value == Value::Bool(false),
    }
}

/// Every variable with its value, the inputs first.
pub fn values(store: &Store) -> Html {
    const SHOWN: usize = 500;
    let Some(Verdict::Sat(model)) = store.outcome().map(|it| &it.verdict) else {
        return Html::default();
    };
    let list = |(is_input, heading): (bool, &'static str)| {
        let mut listed = model.bindings().iter().filter(|it| it.is_input == is_input).peekable();
        when(listed.peek().is_some(), || {
            let items = each(listed.take(SHOWN), |it| tag("li", "", binding(store, it, 2000)));
            all([tag("h3", "", heading), tag("ul", "bindings", items)])
        })
    };
    all([
        each([(true, "Inputs"), (false, "Computed")], list),
        remark("Export has every value, however long."),
    ])
}

fn text_of(binding: &Binding, most: usize) -> String {
    format!(" = {}", shorten(&binding.value.to_string(), most))
}

pub fn binding(store: &Store, binding: &Binding, most: usize) -> Html {
    all([variable(&store.palette, &binding.label), tag("code", "", text_of(binding, most))])
}

fn facts(store: &Store, report: &Report) -> Html {
    let badge = each(&report.fragment, |fragment| {
        let text = match fragment.cause.filter(|_| !fragment.is_decidable()) {
            Some(cause) => {
                format!("{}: {}", fragment.name, name_lines(&store.document.text, &[cause]))
            }
            None => format!("{} · {}", fragment.name, fragment.complexity),
        };
        Button::text(&text).class("badge").hook("fragment").on(store.opens(Dialog::Fragment))
    });
    let time = match report.milliseconds.ceil() as u64 {
        0 => String::new(),
        ms @ ..1000 => format!("{ms} ms"),
        ms => format!("{}.{} s", ms / 1000, ms % 1000 / 100),
    };
    tag("div", "facts", all([checks(store, report.check_count), badge, tag("span", "time", time)]))
}

fn checks(store: &Store, total: usize) -> Html {
    let (chosen, store) = (store.document.check.min(total.saturating_sub(1)), store.clone());
    let onchange = move |event: Event| {
        store.send(Action::SetCheck(value_of(&event).parse().unwrap_or(0)));
    };
    let entry = |index| option(index, &format!("check {} of {total}", index + 1), index == chosen);
    when(total > 1, || {
        html! { <select aria-label="Which check to solve" {onchange}>{ each(0..total, entry) }</select> }
    })
}

pub fn fragment(store: &Store, editor: &EditorHandle, fragment: &Fragment) -> Html {
    let cause = each(fragment.cause, |span| {
        let text = &store.document.text;
        let label = format!("Go to {}", name_lines(text, &[span]));
        let button = Button::text(&label).class("outlined").on(editor.visits(store, span, None));
        all([tag("pre", "", excerpt(text, span)), button])
    });
    all([
        tag("p", "lead", format!("{} · {}", fragment.name, fragment.complexity)),
        tag("p", "", prose(&store.palette, &fragment.explanation)),
        cause,
    ])
}

/// Errors, warnings, and the notice that the trace is cut.
pub fn problems(store: &Store, editor: &EditorHandle) -> Html {
    const LISTED: usize = 20;
    let Some(report) = &store.report else { return Html::default() };
    let mut cursor = Cursor::new(&store.document.text);
    let listed = each(report.diagnostics.iter().take(LISTED), |diagnostic| {
        problem(store, editor, diagnostic, cursor.line(diagnostic.span.start))
    });
    let more = report.diagnostics.len().saturating_sub(LISTED);
    let cut = report.rows.iter().position(|row| row.outline.kind == StepKind::Cut);
    let body = all([
        listed,
        when(more > 0, || remark(&format!("There are {more} more."))),
        each(cut, |cut| {
            remark(&format!("The search is long, so its steps are cut after the first {cut}."))
        }),
    ]);
    let class = if report.rows.is_empty() { "problems alone" } else { "problems" };
    when(!report.diagnostics.is_empty() || cut.is_some(), || scroller(class, "Problems", body))
}

fn problem(store: &Store, editor: &EditorHandle, diagnostic: &Diagnostic, line: usize) -> Html {
    let kind = if diagnostic.severity == Severity::Error { "Error" } else { "Warning" };
    let place = Button::text(&format!("{kind} in line {line}")).class("link");
    let fix = each(&diagnostic.fix, |fix| {
        let label = match fix.replacement.trim() {
            "" => "Remove it".into(),
            text => format!("Write {}", shorten(text, 50)),
        };
        let apply = editor.visits(store, fix.span, Some(fix.replacement.clone()));
        Button::text(&label).class("outlined").on(apply)
    });
    let quoting = |text: &str| {
        each(
            text.split('`').enumerate(),
            |(at, it)| if at % 2 == 0 { it.into() } else { tag("code", "", it) },
        )
    };
    let parts = [
        place.on(editor.visits(store, diagnostic.span, None)),
        tag("span", "", quoting(&diagnostic.message)),
        each(&diagnostic.help, |help| tag("span", "help", quoting(help))),
        fix,
    ];
    tag("p", &kind.to_ascii_lowercase(), all(parts))
}
