//! What the evidence of some small programs says, word for word.

use backstitch::trace::{Evidence, StepKind, Trace};

use super::trace_of;

const SANITISERS: &str = r"html := htmlEscape(name)
attribute := escapeString(html)
js := htmlUnescape(attribute)
assert js not in /([^'\\]|\\.)*/";

fn trace(text: &str) -> Trace {
    trace_of(text, |_| {})
}

fn steps_of(trace: &Trace, kind: StepKind) -> Vec<usize> {
    (0..trace.len()).filter(|&step| trace.outline(step).unwrap().kind == kind).collect()
}

/// The evidence of the first step of a kind.
fn told(trace: &Trace, kind: StepKind) -> Vec<String> {
    let step = trace.step(steps_of(trace, kind)[0]).unwrap();
    step.evidence.iter().flat_map(Evidence::lines).map(|line| line.to_string()).collect()
}

#[test]
fn a_pre_image_shows_an_input_on_which_the_function_makes_the_difference() {
    let lines = told(&trace(SANITISERS), StepKind::PreImage);
    assert_eq!(
        lines[0],
        r#"On attribute = "&#39;", js := htmlUnescape(attribute) gives "'": "&#39;" becomes "'""#
    );
    assert_eq!(lines[2], r#"A1 accepts js = "'": q0 -'→ q1"#);
}

#[test]
fn steps_that_say_nothing_are_left_out_and_no_name_is_used_twice() {
    let trace = trace(SANITISERS);
    let made = |step| trace.step(step).unwrap().after[0].caption.to_string();
    let captions: Vec<String> =
        steps_of(&trace, StepKind::PreImage).into_iter().map(made).collect();
    assert_eq!(captions, ["attribute ∈ A2", "html ∈ A3", "name ∈ A4"]);
    let lines = (0..trace.len()).flat_map(|step| trace.program(step));
    assert!(!lines.map(|line| line.text.to_string()).any(|line| line.contains("Σ*")));
}

/// The evidence of the first step with this title.
fn told_under(text: &str, title: &str) -> Vec<String> {
    let trace = trace(text);
    let mut steps = (0..trace.len()).map(|index| trace.step(index).unwrap());
    let step = steps.find(|step| step.outline.title.to_string() == title).expect(title);
    step.evidence.iter().flat_map(Evidence::lines).map(|line| line.to_string()).collect()
}

#[test]
fn a_string_that_must_not_occur_is_drawn_under_its_place() {
    let text = "assert contains(x, y) and contains(y, z)\nassert not contains(x, z)";
    let lines = told_under(text, "The strings coincide");
    assert!(
        lines[0].starts_with("x, from column 0") && lines[1].starts_with("z, from"),
        "{lines:?}"
    );
}

#[test]
fn the_text_that_a_search_has_passed_over_has_a_name() {
    let text = include_str!("../../../../static/examples/first-separator.sl");
    let lines = told_under(text, "The strings coincide");
    assert!(lines.iter().any(|line| line == "not contains(u₁, sep)"), "{lines:?}");
}

#[test]
fn the_places_of_a_letter_are_listed() {
    let lines =
        told_under(include_str!("../../../../static/examples/powers.sl"), "Possible places");
    assert!(["0, 2, 4", "1, 3, 5"].iter().any(|places| lines[0].contains(places)), "{lines:?}");
}

#[test]
fn a_word_that_overlaps_itself_gets_an_automaton() {
    let text = include_str!("../../../../static/examples/overlap.sl");
    let lines = told_under(text, "A word that overlaps itself");
    assert!(lines.iter().any(|line| line.contains("then x ∈ A")), "{lines:?}");
}

#[test]
fn what_is_said_about_enumerations_is_shown() {
    let text = include_str!("../../../../static/examples/colours.smt2");
    let lines = told_under(text, "Strings as enumerations");
    assert!(lines.iter().any(|line| line.contains("red") && line.contains("green")), "{lines:?}");
}

#[test]
fn a_long_number_is_written_by_its_ends() {
    let trace = trace(
        r#"(declare-const x String)(assert (str.in_re x (re.+ (str.to_re "12"))))
        (assert (> (str.len x) 99))(assert (> (str.to_int x) 0))(check-sat)"#,
    );
    let evidence = (0..trace.len()).flat_map(|index| trace.step(index).unwrap().evidence);
    let lines: Vec<_> = evidence.flat_map(|it| it.lines()).map(|it| it.to_string()).collect();
    assert!(lines.iter().any(|line| line.contains("…") && line.contains(" digits)")), "{lines:?}");
    assert!(!lines.iter().any(|line| line.contains(&"0".repeat(25))), "{lines:?}");
}

#[test]
fn a_conflict_names_the_letter_at_which_the_languages_part() {
    let lines = told(&trace("assert x in /abc/\nassert x in /abd+/"), StepKind::Conflict);
    assert_eq!(lines[1], r#"A2 rejects x = "abc": q0 -a→ q1 -b→ q2, no way on with "c""#);
}

#[test]
fn a_back_jump_clears_the_case_that_it_abandons() {
    let text = "y := x + x\nw := u + v\nassert w in /(ab)*/\nassert y in /ab*/";
    let expected = [
        "The failure: no case of y ∈ A2 is left (step 10)",
        r#"To blame: y ∈ A2 = /ab*/: such as "a" (step 2)"#,
        r#"Not to blame: u ∈ A1: such as "ab" (step 4)"#,
        r#"Not to blame: v ∈ A1: such as "ab" (step 4)"#,
    ];
    assert_eq!(told(&trace(text), StepKind::BackJump), expected);
}

#[test]
fn lengths_are_refuted_by_what_the_automata_force() {
    let trace = trace("y := addslashes(x)\nassert len(y) < len(x)");
    let expected =
        ["len(x) <= len(y), by the automata", "len(y) + 1 <= len(x)", "These add up to 1 <= 0"];
    assert_eq!(told(&trace, StepKind::Arithmetic)[..3], expected);
    let expected =
        ["Line 1: y := addslashes(x) (step 3)", "Line 2: assert len(y) < len(x) (step 4)"];
    assert_eq!(told(&trace, StepKind::Unsat), expected);
}

#[test]
fn a_counter_is_named_by_what_it_counts() {
    let trace = trace("x := split(s, \"-\")\nassert count(x, \"a\") > 2");
    let figure = &trace.step(steps_of(&trace, StepKind::PreImage)[0]).unwrap().after[0];
    let edges = trace.picture(figure.picture).unwrap().edges;
    let mut counted = edges
        .iter()
        .flat_map(|it| it.label.lines())
        .filter_map(|it| it.split_once("; "))
        .peekable();
    assert!(counted.peek().is_some() && counted.all(|it| it == ("a", "count(x, /a/)+1")));
}

#[test]
fn the_first_step_promises_an_elimination_only_if_one_follows() {
    let promises = |text| trace(text).step(0).unwrap().sentence.to_string().contains("We remove");
    assert!(promises("y := x + x\nassert y in /aa/") && !promises("assert x + \"a\" == \"b\" + x"));
}

#[test]
fn an_equation_is_refuted_by_a_letter_that_one_side_has_more_of() {
    let lines = told(&trace("assert x + \"a\" == \"b\" + x"), StepKind::Equation);
    assert_eq!(lines, [r#"(1) x + "a" == "b" + x: the left side has more "a""#]);
}

#[test]
fn a_statement_that_has_become_false_comes_with_the_values_of_its_variables() {
    let text = r#"(declare-const other String) (declare-const x String)
        (assert (= other "c")) (assert (= x "ab")) (assert (str.prefixof "b" x)) (check-sat)"#;
    let expected = [r#"assert startsWith(x, "b") becomes false"#, r#"x becomes "ab""#];
    assert_eq!(told(&trace(text), StepKind::Equation), expected);
}

#[test]
fn a_long_word_is_cut_short_and_a_huge_automaton_gets_words_without_runs() {
    let long =
        told(&trace("assert x in /a{3000}/\ny := x + \"b\"\nassert y in /a*b/"), StepKind::Sat);
    assert!(long[0].ends_with("… (3000 letters)") && long.iter().all(|line| line.len() < 200));
    let huge =
        told(&trace("assert x in ~/.*a.{40}/ & /b+/ | /.*c.{30}/ & ~/.*a.{40}/"), StepKind::Path);
    assert_eq!(huge[0], r#"A1 accepts x = "b""#);
}
