//! Checks in JavaScript, and its regexes in path programs. `cargo xtask oracle` has the random tests,
//! and the corners of the language.

mod limits;
mod loading;
mod loops;
mod merging;
mod short_inputs;
mod warnings;

use backstitch::{InputLanguage, Options, Value, Verdict};

use crate::diagnostics::{check, fixes};
use crate::{budget, parse, solve};

fn checking(body: &str) -> String {
    format!("function check(x) {{ {body} }}")
}

#[track_caller]
fn holds(body: &str) {
    let verdict = solve(&checking(body));
    assert_eq!(verdict.status(), "unsat", "{body} gave {verdict:?}");
}

/// The only counterexample, as a literal.
#[track_caller]
fn fails_on(body: &str, expected: &str) {
    let Verdict::Sat(model) = solve(&checking(body)) else { panic!("{body} holds") };
    let Some(Value::String(word)) = model.get("x") else { panic!("{model:?}") };
    assert_eq!(word.to_javascript(), expected);
}

#[test]
fn it_is_recognised_by_its_content() {
    for text in [
        "export function check(x) {",
        "'use strict'\nconst check = (x) => assert(x)",
        "// Old line ends\rfunction check(x) {",
    ] {
        assert_eq!(InputLanguage::of(text), InputLanguage::JavaScript, "{text}");
    }
    let path = "function check(x) = x + x\nassert check(y) in /aa/";
    assert_eq!(InputLanguage::of(path), InputLanguage::Path);
}

#[test]
fn the_first_failure_counts_and_a_run_that_throws_does_not() {
    holds("assume(x.length < 3); assert(x.length < 4);");
    holds("if (x !== '') throw new Error('no'); assert(!x);");
    holds("/a/.exec(x)[0]; assert(x.includes('a'));");
    fails_on("assert(x !== 'a'); assume(false);", r#""a""#);
}

#[test]
fn a_check_that_no_input_reaches_is_told_apart() {
    let reaches = |body| parse(&checking(body)).reaches_an_assertion(&budget());
    assert_eq!(reaches("assume(/^a/.test(x) && /^b/.test(x)); assert(false);"), Some(false));
    assert_eq!(reaches("assume(/^a/.test(x)); assert(x);"), Some(true));
}

#[test]
fn letters_are_code_units_with_unicodes_cases() {
    fails_on("assume(!/k/i.test(x)); assert(x.toLowerCase() !== 'k');", r#""\u212a""#);
    fails_on("assume(x.length == 1); assert(x.toUpperCase() !== 'SS');", r#""\u00df""#);
    fails_on("assert(x + '\\ude00' !== '😀');", r#""\ud83d""#);
    holds("assume(/^.$/u.test(x)); assert(x.length <= 2);");
}

#[test]
fn a_second_pass_is_compared_on_the_words_that_the_first_can_write() {
    let law = |f: &str| format!("const f = s => s.toLowerCase(){f}; assert(f(f(x)) === f(x));");
    holds(&law(""));
    holds(&law(".trim().replace(/[^a-z0-9]+/g, '-').replace(/^-+|-+$/g, '')"));
    let late_filter = law(r".replace(/-{9,}/g, '-').replace(/[^a-z-]/g, '')");
    assert_eq!(solve(&checking(&late_filter)).status(), "sat");
    holds(&format!("assume(/^[a-z-]*$/i.test(x)); {late_filter}"));
}

#[test]
fn a_final_sigma_breaks_laws_that_hold_for_all_other_letters() {
    let law = "assert((x + 'a').toLowerCase() === x.toLowerCase() + 'a');";
    fails_on(&format!("assume(/^a.$/.test(x)); {law}"), r#""a\u03a3""#);
    holds(&format!("assume(!x.includes('Σ')); {law}"));
}

#[test]
fn groups_may_be_swapped_among_long_texts() {
    let links = |target: &str| {
        format!(
            r#"const html = x.replace(/</g, '').replace(/\[([^\]]*)\]\(({target}*)\)/g, '<a href="$2">$1</a>');
            assert(!/<a href="[^"]*" onclick=/.test(html));"#
        )
    };
    assert_eq!(solve(&checking(&links("[^)]"))).status(), "sat");
    holds(&links(r"[\w/]"));
}

#[test]
fn a_dot_does_not_match_a_line_end() {
    let body = r"assume(/^<[\na]>$/.test(x)); assert(x.replace(/<.*>/g, '') === '');";
    fails_on(body, r#""<\n>""#);
}

#[test]
fn a_global_regex_keeps_its_place() {
    fails_on("const r = /a/g; assume(/^a+$/.test(x)); r.test(x); assert(r.test(x));", r#""a""#);
}

#[test]
fn an_input_as_a_replacement_has_dollar_patterns_of_its_own() {
    fails_on(
        "assume(x.length == 2 && !x.includes('a')); assert('a'.replace('a', x) !== 'a' );",
        r#""$&""#,
    );
}

#[test]
fn a_loop_is_proved_for_every_number_of_rounds() {
    let strip = "let old; do { old = x; x = x.replace(/<b>/g, ''); } while (x !== old);";
    holds(&format!("{strip} assert(!x.includes('<b>'));"));
    assert_eq!(solve(&checking(&format!("{strip} assert(!x.includes('<i>'));"))).status(), "sat");
}

#[test]
fn the_steps_of_such_a_proof_say_what_became_of_the_loop() {
    let body = "let old; do { old = x; x = x.replace(/<b>/g, ''); } while (x !== old);";
    let program = parse(&checking(&format!("{body} assert(!x.includes('<b>'));")));
    let trace = program.solve_with_steps(0, &Options::default(), &budget(), &mut ()).1;
    let sentences: Vec<String> =
        (0..trace.len()).map(|at| trace.step(at).unwrap().sentence.to_string()).collect();
    assert!(
        sentences[0].contains("The loop at line 1 may go round any number of times"),
        "{sentences:?}"
    );
    assert!(
        sentences.iter().any(|it| it.contains("On no input that meets the other")),
        "{sentences:?}"
    );
}

#[test]
fn swapped_groups_are_compared_with_what_they_should_give() {
    let text = r"function check(a, b) {
        assume(/^[a-z]+(\.[a-z]+)?$/.test(a) && /^[0-9]+$/.test(b));
        assert(`${a}=${b}`.replace(/(\w+)=(\w+)/, '$2=$1') === `${b}=${a}`);
    }";
    assert_eq!(solve(text).status(), "sat");
}

#[test]
fn a_back_reference_never_gives_a_false_proof() {
    let verdict = solve(&checking(r"assume(x.length > 6); assert(!/^(a+b)\1$/.test(x));"));
    assert_ne!(verdict.status(), "unsat");
}

#[test]
fn a_replay_marks_the_matches_and_the_failed_assertion() {
    let text = checking("assume(x === 'cab'); assert(x.replace(/a(b)/, '$1') === x);");
    let program = parse(&text);
    let Verdict::Sat(model) = program.solve(0, &Options::default(), &budget()).verdict else {
        panic!()
    };
    let replay = program.replay(&model, &budget()).unwrap();
    let captures = replay.calls[0].captures.iter().map(|it| (it.group, it.start, it.end));
    assert_eq!(Vec::from_iter(captures), [(0, 1, 3), (1, 2, 3)]);
    assert_eq!(replay.calls[0].result, r#""cb""#);
    assert!(text[replay.failed.unwrap().start..].starts_with("assert("));
}

#[test]
fn what_is_not_modelled_is_named_in_its_place() {
    check(&checking("assert(x«.normalize()» === x);"), "normalize");
    check(&checking("assert(«window».name);"), "window");
    check(&checking("assert(/a«)»/.test(x));"), "closes no group");
    check(&checking("assert(«x ?? '' || 'a'»);"), "without parentheses");
    check(&checking("let a; { var «a»; } assert(x);"), "declared twice");
    check("var «static»; export function check(x) { assert(x); }", "in a module");
    check("var «undefined» = 1; function check(x) { assert(x); }", "a script cannot");
    check("function check(«{ x }») { assert(x); }", "plain name");
}

#[test]
fn a_path_program_can_use_a_regex_of_javascripts() {
    for (text, expected) in [
        (r#"assert x in js/^b/i and x == "Bc""#, "sat"),
        (r#"assert x in js/a(?=b)/ and not contains(x, "ab")"#, "unsat"),
        (r#"assert replace("abab", js/(a)(b)/, "$2$1") != "baab""#, "unsat"),
        (r#"assert x in /a+/ and replace(x, js/a+?/g, "[$&]") not in /(\[a\])+/"#, "unsat"),
        (r#"assert replaceAll(x, js/<.*>/, "") in js/<[^>]*>/"#, "sat"),
        ("js := x; assert js in/a/", "sat"),
    ] {
        assert_eq!(solve(text).status(), expected, "{text}");
    }
    fixes("assert x in «/a/i»", "flags", "js/a/i");
    check(r#"y := replace(x, «js/a/ | "b"», "")"#, "whole pattern");
    check("y := replace(x, js/a/, «z»)", "a literal");
    check(r"assert x in «js/(a)\1/»", "back-reference");
}

#[test]
fn loading_ends_at_a_regex_that_throws_but_not_at_one_that_is_not_modelled() {
    let loads = |regex: &str| {
        backstitch::Program::parse(&format!(
            "const re = new RegExp({regex});\n{}",
            checking("assert(x);")
        ))
        .is_ok()
    };
    assert_eq!([r#""a", 0"#, r#""(""#, r#""*""#, r#""a", "gg""#].map(loads), [false; 4]);
    assert_eq!([r#""a/\n", "d""#, r#""", "v""#].map(loads), [true; 2]);
}
