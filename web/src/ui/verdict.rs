//! The answer.

use backstitch::{Binding, Fragment, Model, Reason, Stop, Value, Verdict};
use yew::prelude::*;

use super::widgets::{Button, all, each, option, prose, remark, tag, value_of, variable, when};
use super::{Store, export};
use crate::model::reducer::Action;
use crate::model::solve::{Failure, Status};
use crate::model::window::Dialog;
use crate::protocol::{Progress, Report};
use crate::text::source::{excerpt, name_lines};
use crate::text::spelling::spell;
use crate::text::{count, shorten};

pub fn verdict(store: &Store) -> Html {
    let (status, mut word, mut detail) = summary(store);
    let is_veiled = store.is_veiled() && matches!(status, "sat" | "unsat");
    if is_veiled {
        let action = if store.is_asking() { Action::Reveal(None) } else { Action::Hide(false) };
        let label = if store.is_asking() { "Answer the question" } else { "Show it now" };
        let button = || Button::text(label).class("link").on(store.on(action));
        (word, detail) = ("Verdict hidden", when(!store.has_exercise(), button));
    }
    // A developer has no use for `sat` and `unsat`, which here mean bad news and good.
    let is_answer = store.outcome().is_some() && status != "unknown" && !store.is_javascript();
    let answer = store.views.filter(|_| !is_veiled).and_then(|views| (views.answer)(store));
    html! {
        <section class="verdict-bar" aria-label="Verdict">
            <p
                class={classes!("verdict", if is_veiled { Some("veiled") } else { tone(store) }, answer.is_some().then_some("answer"))}
                role="status"
                data-testid="verdict"
                data-status={status}
                data-run={store.solve.run.to_string()}
            >
                { answer.clone().unwrap_or_else(|| word.into()) }{ when(is_answer && !is_veiled, || all([" ".into(), tag("small", "", status)])) }
                { caution(store) }
            </p>
            { tag("div", "detail", detail) }
            { each(store.current(), |report| facts(store, report)) }
        </section>
    }
}

/// The class for the colour of a JavaScript check's verdict.
fn tone(store: &Store) -> Option<&'static str> {
    let is_pending =
        matches!(store.solve.status, Status::Solving(it) if it.is_javascript && it.is_unsat);
    if is_pending || store.lacks_a_check() {
        return Some("unchecked");
    }
    let report = store.current().filter(|report| report.is_javascript)?;
    match report.outcome.as_ref()?.verdict {
        Verdict::Sat(_) => Some("fails"),
        Verdict::Unsat(_) if report.is_vacuous || !report.caveats.is_empty() => Some("unchecked"),
        Verdict::Unsat(_) => Some("holds"),
        Verdict::Unknown(_) => None,
    }
}

/// Says that the verdict may answer another question than was meant. The warnings follow below.
fn caution(store: &Store) -> Html {
    let caveats = |report: &Report| if store.is_veiled() { 0 } else { report.caveats.len() };
    let warnings = store.current().map_or(0, |report| report.diagnostics.len() + caveats(report));
    when(store.outcome().is_some() && warnings > 0, || {
        all([" ".into(), tag("span", "caution", format!("with {}", count(warnings, "warning")))])
    })
}

/// The status for the page's hook, the word for people, and what to say beside it.
fn summary(store: &Store) -> (&'static str, &'static str, Html) {
    let action = |label, action| Button::text(label).class("outlined").on(store.on(action));
    match (&store.solve.status, store.outcome().map(|outcome| &outcome.verdict)) {
        (Status::Done { .. }, _) if store.document.is_blank() => {
            ("empty", "Nothing to solve yet", "Write a path, or paste some JavaScript.".into())
        }
        (Status::Solving(Progress { is_unsat: true, is_javascript, .. }), _) => {
            // A check may yet turn out to reach no `assert`, which is less than holding.
            let word = if *is_javascript { "No counterexample" } else { "Infeasible" };
            ("unsat", word, tag("span", "late", "Finding the lines that matter…"))
        }
        (Status::Solving(Progress { steps, .. }), _) => {
            let progress = when(*steps > 0, || format!("{} so far", count(*steps, "step")).into());
            (
                "running",
                "Solving…",
                tag("span", "late", all([action("Stop", Action::Stop), progress])),
            )
        }
        (Status::Stopping { .. }, _) => ("unknown", "Stopped", "Fetching the steps so far…".into()),
        (Status::Failed(Failure::Crash(why)), _) => {
            let text = format!(
                "The solver ran out of memory or failed ({why}). Your text is safe, and the next \
                 solve gets a new solver."
            );
            ("error", "Failed", all([tag("span", "", text), action("Try again", Action::Solve)]))
        }
        (Status::Failed(Failure::NoReader), _) => {
            let text = "The JavaScript reader could not be loaded. Check the connection.";
            let retry = action("Try again", Action::Solve);
            ("error", "Not solved", all([tag("span", "", text), retry]))
        }
        (_, Some(Verdict::Sat(model))) if store.is_javascript() => {
            let copy = Button::text("Copy as a test").class("outlined copy-test");
            let copy = copy.on(store.calls(export::copy_test));
            ("sat", "Counterexample", all([inputs(store, model), copy]))
        }
        (_, Some(Verdict::Unsat(_))) if store.current().is_some_and(|it| it.is_vacuous) => {
            ("unsat", "No input reaches an assert", Html::default())
        }
        (_, Some(Verdict::Unsat(_))) if store.is_javascript() => {
            let proof = Button::text("What the proof rests on").class("link");
            let is_whole = store.current().is_some_and(|it| it.caveats.is_empty());
            let word = if is_whole { "Holds for every input" } else { "No counterexample" };
            ("unsat", word, proof.on(store.on(Action::Seek(usize::MAX))))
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
            let place = each(store.obstacle(), |line| {
                Button::text("Show the line").class("link rest").on(store.visits(line, None))
            });
            ("unknown", "Unknown", all([tag("span", "", shorten(&reason.to_string(), 300)), place]))
        }
        (_, None) if store.lacks_a_check() => ("error", "No check yet", Html::default()),
        (_, None) => ("error", "Not solved", Html::default()),
    }
}

fn was_stopped(store: &Store) -> bool {
    store.solve.status == Status::Done { was_stopped: true }
}

/// What to try after an `unknown`.
pub fn advice(store: &Store, reason: &Reason) -> &'static str {
    match reason {
        _ if was_stopped(store) => {
            "No limit was reached. Press Solve again to let the search run to its end."
        }
        _ if store.obstacle().is_some() => {
            "Do as the reason above says, or check the calls before the \
             marked line and those after it one at a time."
        }
        _ if store.is_javascript() => {
            "Check one call at a time, or raise the time limit under Options. For a loop that \
             is no transducer, assume(input.length <= 4) at least covers the short inputs."
        }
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
    let width =
        |it: &&Binding| it.label.chars().count() + text_of(store, it, ROOM).chars().count() + 2;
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
            <ul class="model" data-testid="model" aria-label={if store.is_javascript() { "Inputs that break a claim" } else { "Inputs that take the path" }}>{ items }</ul>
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

fn text_of(store: &Store, binding: &Binding, most: usize) -> String {
    format!(" = {}", shorten(&spell(&binding.value, store.is_javascript()), most))
}

pub fn binding(store: &Store, binding: &Binding, most: usize) -> Html {
    all([variable(&store.palette, &binding.label), tag("code", "", text_of(store, binding, most))])
}

fn facts(store: &Store, report: &Report) -> Html {
    let badge = each(&report.fragment, |fragment| {
        let text = match fragment.cause.filter(|_| !fragment.is_decidable()) {
            Some(cause) => {
                format!("Beyond the paper: {}", name_lines(&store.document.text, &[cause]))
            }
            None if fragment.is_decidable() => "The paper's method applies".into(),
            None => "Beyond the paper".into(),
        };
        Button::text(&text).class("badge").hook("fragment").on(store.opens(Dialog::Fragment))
    });
    let time = match report.milliseconds.ceil() as u64 {
        // The steps of a stopped search have been worked out again, so this is not how long it ran.
        _ if was_stopped(store) => String::new(),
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

pub fn fragment(store: &Store, fragment: &Fragment) -> Html {
    let cause = each(fragment.cause, |span| {
        let text = &store.document.text;
        let label = format!("Go to {}", name_lines(text, &[span]));
        let button = Button::text(&label).class("outlined").on(store.visits(span, None));
        all([tag("pre", "", excerpt(text, span)), button])
    });
    all([
        tag("p", "lead", format!("{} · {}", fragment.name, fragment.complexity)),
        tag("p", "", prose(&store.palette, &fragment.explanation)),
        cause,
    ])
}
