//! Short inputs are tried where the search has no answer.

use backstitch::{Budget, Options, Reason, Stop, Value, Verdict};

use super::checking;
use crate::{budget, parse};

/// An escaper that walks the string, and has a wrong code for `<`.
const ESCAPE: &str = r#"function escape(text) {
  const match = /["'&<>]/.exec(text);
  if (!match) return text;
  let html = "", last = 0, index;
  for (index = match.index; index < text.length; index++) {
    let entity;
    switch (text.charCodeAt(index)) {
      case 34: entity = "&quot;"; break;
      case 38: entity = "&amp;"; break;
      case 39: entity = "&#39;"; break;
      case 61: entity = "&lt;"; break;
      case 62: entity = "&gt;"; break;
      default: continue;
    }
    if (last !== index) html += text.substring(last, index);
    last = index + 1;
    html += entity;
  }
  return last !== index ? html + text.substring(last, index) : html;
}
function check(x) { assert(!/[<>"']/.test(escape(x))); }"#;

/// The search cannot take a hash's digits, and no single literal is a counterexample.
const HASH: &str = "let hash = 0; for (const c of x) hash = hash * 31 ^ c.charCodeAt(0);
    assert(!x.startsWith('<b>') || !x.endsWith('</b>') || hash.toString(16) === '');";

#[track_caller]
fn input(verdict: Verdict) -> String {
    let Verdict::Sat(model) = verdict else { panic!("{verdict:?}") };
    let Some(Value::String(word)) = model.get("x") else { panic!("{model:?}") };
    word.to_javascript()
}

#[test]
fn a_letter_of_the_program_breaks_a_loop() {
    let (program, options) = (parse(ESCAPE), Options::default());
    let outcome = program.solve_with_steps(0, &options, &budget(), &mut ()).0;
    assert_eq!(outcome.verdict, program.solve(0, &options, &budget()).verdict);
    assert_eq!(input(outcome.verdict), r#""<""#);
}

#[test]
fn more_are_tried_before_unknown_and_what_is_found_is_shortened() {
    let program = parse(&checking(HASH));
    let (outcome, trace) = program.solve_with_steps(0, &Options::default(), &budget(), &mut ());
    assert_eq!(input(outcome.verdict), r#""<b></b>""#);
    assert!(trace.step(0).unwrap().sentence.to_string().contains("short inputs"));
    assert_eq!(trace.step(1).unwrap().evidence[0].kind(), "values");
}

#[test]
fn they_are_tried_when_the_time_is_up_but_not_when_the_work_is() {
    let solve = |budget| parse(ESCAPE).solve(0, &Options::default(), &budget).verdict;
    assert_eq!(input(solve(Budget::until(|| true))), r#""<""#);
    assert_eq!(solve(Budget::default().with_work(0)), Verdict::Unknown(Reason::Limit(Stop::Work)));
}

#[test]
fn an_input_that_loops_for_ever_does_not_hide_the_others() {
    let body = "while (x === '') {} assert(x.charCodeAt(0).toString(16) !== '3c' || x !== '<');";
    let verdict = parse(&checking(body)).solve(0, &Options::default(), &budget()).verdict;
    assert_eq!(input(verdict), r#""<""#);
}
