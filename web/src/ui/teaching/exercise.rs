//! The stage of a page that sets an exercise: the task, the student's answer, and its mark.

use std::rc::Rc;

use yew::prelude::*;

use crate::model::exercise::pairs;
use crate::model::lesson::{Lesson, MOST_LETTERS, Page};
use crate::model::progress::{Attempt, keep_attempt};
use crate::model::reducer::Action;
use crate::protocol::experiment::{Form, Grade, Marking, Task};
use crate::protocol::{Reply, Request};
use crate::ui::Store;
use crate::ui::inputs::{input_field, run};
use crate::ui::solving::use_latest_reply;
use crate::ui::widgets::{Button, all, code, each, remark, rich, scroller, tag, value_of, when};

#[derive(PartialEq, Properties)]
pub struct ExerciseProps {
    pub store: Store,
    pub page: Page,
}

/// Asks for a page's task, with the mark for an answer.
pub fn request(page: &Page, answer: Option<String>) -> Request {
    let page = Page { note: String::new(), answer: String::new(), ..page.clone() };
    Request::Mark { lesson: Lesson { pages: vec![page], ..Lesson::default() }.to_string(), answer }
}

#[function_component]
pub fn ExerciseView(ExerciseProps { store, page }: &ExerciseProps) -> Html {
    let (attempt, is_own) = (store.attempt(store.page_number()), store.hand_in().is_none());
    // The answer that was last checked. One that has had a mark gets it again.
    let checked = use_state(|| {
        attempt.clone().filter(|it| it.grade != Grade::Open || !is_own).map(|it| it.answer)
    });
    let answer = attempt.map(|it| it.answer);
    let checked_now = if is_own { (*checked).clone() } else { answer.clone() };
    let (reply, is_current) = use_latest_reply(store, Some(request(page, checked_now.clone())));
    let task: Option<&Rc<Task>> =
        if let Some(Reply::Task(task)) = &reply { Some(task) } else { None };
    let is_checked = checked_now.is_some() && checked_now == answer;
    let marking = task.and_then(|it| it.marking.as_ref()).filter(|_| is_checked && is_current);

    let (now, own) = (store.clone(), page.clone());
    use_effect_with(
        marking.zip(answer.clone()).map(|(it, answer)| Attempt { answer, grade: it.grade }),
        move |marked| {
            if let Some(attempt) = marked.as_ref().filter(|_| is_own) {
                now.send(keep_attempt(&own, attempt));
                if attempt.grade == Grade::Right {
                    now.send(Action::Reveal(None));
                }
            }
        },
    );
    let Some(task) = task else {
        return match &reply {
            Some(Reply::Refused(why)) => remark(&format!("This exercise cannot be set: {why}.")),
            _ => tag("p", "remark late", "Working it out…"),
        };
    };

    let answer = answer.unwrap_or_else(|| {
        if let Form::Code(start) = &task.form { start.clone() } else { String::new() }
    });
    let (now, own) = (store.clone(), page.clone());
    let write = Callback::from(move |answer| {
        now.send(keep_attempt(&own, &Attempt { answer, grade: Grade::Open }))
    });
    let (setter, save, text) = (checked.setter(), write.clone(), answer.clone());
    let check = Callback::from(move |()| {
        if !is_checked {
            save.emit(text.clone());
            setter.set(Some(text.clone()));
        }
    });
    let (enter, needs_control) =
        (check.clone(), matches!(task.form, Form::Code(_)) || answer.starts_with("automaton"));
    let onkeydown = move |event: KeyboardEvent| {
        let has_control = event.ctrl_key() || event.meta_key();
        if is_own && event.key() == "Enter" && !event.shift_key() && (has_control || !needs_control)
        {
            event.prevent_default();
            enter.emit(());
        }
    };
    let is_revealed = store.place.reveal.is_some();
    let has_more_to_show = task.solution.is_some() || !page.answer.trim().is_empty();
    let buttons = [
        when(is_own, || Button::text("Check").class("primary").on(check.reform(|_| ()))),
        when(!is_revealed && has_more_to_show, || {
            Button::text("Show an answer").class("link").on(store.on(Action::Reveal(None)))
        }),
    ];
    let is_right = marking.is_some_and(|it| it.grade == Grade::Right);
    let solution = task.solution.as_ref().filter(|_| is_revealed && !is_right);
    let parts = [
        tag("h3", "", rich(&store.palette, &task.prompt)),
        each(&task.examples, |it| tag("p", "example", code(&store.palette, it))),
        html! { <div class="fields" {onkeydown}>{ form(store, &task.form, answer, write) }</div> },
        tag("div", "chips", all(buttons)),
        mark(store, marking, is_checked),
        each(marking.iter().flat_map(|it| &it.reasons), |it| {
            tag("p", "reason", rich(&store.palette, it))
        }),
        each(solution, |it| html! { <p data-testid="solution">{ rich(&store.palette, it) }</p> }),
    ];
    tag(
        "div",
        "bench exercise",
        all([scroller("attempt", "Exercise", all(parts)), evidence(store, task, marking)]),
    )
}

fn mark(store: &Store, marking: Option<&Marking>, is_checked: bool) -> Html {
    let (grade, body) = match marking {
        Some(Marking { grade, sentence, .. }) => {
            let (name, lead) = match grade {
                Grade::Right => ("right", tag("strong", "accepted", "Right. ")),
                Grade::Wrong => ("wrong", tag("strong", "rejected", "Not yet. ")),
                Grade::Open => ("open", Html::default()),
            };
            (Some(name), all([lead, rich(&store.palette, sentence)]))
        }
        None => (None, when(is_checked, || tag("span", "late", "Marking…"))),
    };
    html! { <p role="status" data-testid="mark" data-grade={grade}>{ body }</p> }
}

/// What is given, and what shows why the answer is wrong. A marked picture takes the place of the given one.
fn evidence(store: &Store, task: &Task, marking: Option<&Marking>) -> Html {
    let (marked, lines) = marking.map(|it| (&it.drawings[..], &it.lines[..])).unwrap_or_default();
    let given =
        task.drawings.iter().filter(|it| marked.iter().all(|other| other.caption != it.caption));
    let room = if marked.is_empty() { task.drawings.len() } else { 1 };
    let cards = each(given.take(room).chain(marked), |it| {
        run::card(store, it, Html::default(), Html::default())
    });
    let run = when(!lines.is_empty(), || scroller("run", "The run", run::lines(store, lines)));
    tag("div", "findings", all([cards, run]))
}

fn form(store: &Store, form: &Form, answer: String, write: Callback<String>) -> Html {
    let readonly = store.hand_in().is_some();
    match form {
        Form::Inputs(inputs) => each(inputs.iter().enumerate(), |(index, input)| {
            let mut lines: Vec<String> = answer.split('\n').map(String::from).collect();
            lines.resize(inputs.len(), String::new());
            let value = lines[index].clone();
            let changed = write.reform(move |text| {
                [&lines[..index], &[text], &lines[index + 1..]].concat().join("\n")
            });
            tag("div", "given", input_field(store, input, value, "ε".into(), changed))
        }),
        Form::Pairs(states) => matrix(states, &pairs(&answer), &write, readonly),
        Form::Language | Form::Code(_) => {
            let placeholder =
                (*form == Form::Language).then_some("A regex such as (a|bc)*, or an automaton");
            let least = if *form == Form::Language { 1 } else { 2 };
            let rows = answer.split('\n').count().clamp(least, 8).to_string();
            let (oninput, maxlength) =
                (write.reform(|event: InputEvent| value_of(&event)), MOST_LETTERS.to_string());
            html! {
                <textarea
                    aria-label="Your answer" spellcheck="false" autocapitalize="off" autocomplete="off" value={answer}
                    {rows} {placeholder} {maxlength} {readonly} {oninput}
                />
            }
        }
    }
}

fn matrix(
    states: &[String],
    ticked: &[(u32, u32)],
    write: &Callback<String>,
    disabled: bool,
) -> Html {
    let head = all([tag("td", "remark", "from ╲ to"), each(states, |it| tag("th", "", it))]);
    let rows = each((0..).zip(states), |(from, source)| {
        let cells = each((0..).zip(states), |(to, target)| {
            let checked = ticked.contains(&(from, to));
            let after = ticked
                .iter()
                .copied()
                .filter(|&it| it != (from, to))
                .chain((!checked).then_some((from, to)));
            let after: Vec<String> = after.map(|(from, to)| format!("{from}-{to}")).collect();
            let (name, onchange) = (
                format!("From {source} to {target}"),
                write.reform(move |_: Event| after.join(" ")),
            );
            tag(
                "td",
                "",
                html! { <label><input type="checkbox" aria-label={name} {checked} {disabled} {onchange} /></label> },
            )
        });
        tag("tr", "", all([tag("th", "", source), cells]))
    });
    tag("table", "pairs", all([tag("tr", "", head), rows]))
}
