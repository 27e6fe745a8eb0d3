//! What a step that has no evidence shows besides its pictures.

use backstitch::Verdict;
use backstitch::trace::StepKind;
use yew::prelude::*;

use super::widgets::{all, code, each, remark, tag, when};
use super::{Store, stage, verdict};
use crate::model::palette::first_variable;
use crate::model::source::{Cursor, count, excerpt};
use crate::protocol::Frame;

/// What a step shows besides graphs: values, conflicting lines, advice or arithmetic.
pub fn aside(store: &Store, frame: &Frame) -> Option<Html> {
    let step = &frame.step;
    let verdict = store.report.as_ref().and_then(|it| it.outcome.as_ref()).map(|it| &it.verdict);
    match (step.outline.kind, verdict) {
        (StepKind::Witness | StepKind::Evaluate | StepKind::Sat, Some(Verdict::Sat(model))) => {
            Some(values(store, frame, model.bindings()))
        }
        (StepKind::Unsat, Some(Verdict::Unsat(core))) if store.current().is_some() => {
            let text = &store.document.text;
            let mut cursor = Cursor::new(text);
            let lines = each(core.iter().take(200), |&span| {
                let number = tag("span", "number", format!("line {}", cursor.line(span.start)));
                tag(
                    "li",
                    "",
                    all([number, tag("span", "", code(&store.palette, &excerpt(text, span)))]),
                )
            });
            let heading =
                tag("h3", "", format!("The conflict: {}", count(core.len(), "statement")));
            Some(all([heading, html! { <ul class="core" data-testid="core">{ lines }</ul> }]))
        }
        (StepKind::Unknown, Some(Verdict::Unknown(reason))) => {
            Some(all([tag("h3", "", "What to try"), tag("p", "", verdict::advice(reason))]))
        }
        _ if !step.arithmetic.is_empty() => Some(stage::arithmetic(store, &step.arithmetic)),
        _ => None,
    }
}

/// The values that the steps so far have given.
fn values(store: &Store, frame: &Frame, bindings: &[backstitch::Binding]) -> Html {
    const SHOWN: usize = 200;
    let is_verdict = frame.step.outline.kind == StepKind::Sat;
    let rows = store.rows().iter().take(frame.index + 1).rev().take(SHOWN).map(|row| &row.outline);
    let rows = rows.filter(|it| matches!(it.kind, StepKind::Witness | StepKind::Evaluate));
    let known: Vec<&str> = rows.filter_map(|outline| first_variable(&outline.title)).collect();
    let list = |is_input: bool, heading: &'static str| {
        let mut shown = bindings.iter().filter(|it| it.is_input == is_input).peekable();
        when(shown.peek().is_some(), || {
            let items = each(shown.take(SHOWN), |binding| {
                let is_new = !is_verdict && known.first() == Some(&&*binding.label);
                when(is_verdict || known.contains(&&*binding.label), || {
                    tag(
                        "li",
                        if is_new { "new" } else { "" },
                        verdict::binding(store, binding, 2000),
                    )
                })
            });
            tag("div", "values", all([tag("h3", "", heading), tag("ul", "", items)]))
        })
    };
    all([
        list(true, "Inputs"),
        list(false, "Computed"),
        when(bindings.len() > SHOWN, || remark("Long lists are cut. Export has every value.")),
    ])
}
