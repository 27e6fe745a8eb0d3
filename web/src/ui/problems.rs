//! What is wrong with the text, or worth knowing before its verdict is trusted.

use backstitch::trace::StepKind;
use backstitch::{Diagnostic, Severity};
use yew::prelude::*;

use super::Store;
use super::files::{Purpose, chooser};
use super::widgets::{Button, all, each, remark, scroller, tag, when};
use crate::protocol::folder::MISSING;
use crate::text::shorten;
use crate::text::source::Cursor;

/// Errors, warnings, and the notice that the trace is cut.
pub fn problems(store: &Store) -> Html {
    const LISTED: usize = 20;
    let Some(report) = store.solve.report.as_ref().filter(|_| !store.lacks_a_check()) else {
        return Html::default();
    };
    let mut all_problems: Vec<&Diagnostic> = report.diagnostics.iter().collect();
    all_problems.extend(report.caveats.iter().filter(|_| !store.is_veiled()));
    let mut cursor = Cursor::new(&store.document.text);
    let listed = each(all_problems.iter().take(LISTED), |diagnostic| {
        problem(store, diagnostic, cursor.line(diagnostic.span.start))
    });
    let more = all_problems.len().saturating_sub(LISTED);
    let cut = report.rows.iter().position(|row| row.outline.kind == StepKind::Cut);
    let body = all([
        listed,
        when(more > 0, || remark(&format!("There are {more} more."))),
        each(cut, |cut| {
            remark(&format!("The search is long, so its steps are cut after the first {cut}."))
        }),
    ]);
    let class = if report.rows.is_empty() { "problems alone" } else { "problems" };
    let has_any = !all_problems.is_empty() || cut.is_some();
    when(has_any, || scroller(class, "Problems", body))
}

pub fn problem(store: &Store, diagnostic: &Diagnostic, line: usize) -> Html {
    let kind = if diagnostic.severity == Severity::Error { "Error" } else { "Warning" };
    let place = Button::text(&format!("{kind} in line {line}")).class("link");
    let fix = each(&diagnostic.fix, |fix| {
        let label = match fix.replacement.trim() {
            "" => "Remove it".into(),
            text => format!("Write {}", shorten(text, 50)),
        };
        let apply = store.visits(fix.span, Some(fix.replacement.clone()));
        Button::text(&label).class("outlined").on(apply)
    });
    let quoting = |text: &str| {
        each(
            text.split('`').enumerate(),
            |(at, it)| if at % 2 == 0 { it.into() } else { tag("code", "", it) },
        )
    };
    let parts = [
        place.on(store.visits(diagnostic.span, None)),
        tag("span", "", quoting(&diagnostic.message)),
        each(&diagnostic.help, |help| tag("span", "help", quoting(help))),
        fix,
        when(diagnostic.message.contains(MISSING), || chooser(store, "Add files", Purpose::Add)),
    ];
    tag("p", &kind.to_ascii_lowercase(), all(parts))
}
