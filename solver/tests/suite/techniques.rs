//! Problems outside the straight-line fragment, or with large constants, that each need one
//! technique. The budget is small, so a test fails if the technique stops applying.

use backstitch::{Budget, Options, Verdict};

use crate::parse;

#[track_caller]
fn expect(status: &str, text: &str) {
    let budget = Budget::default().with_work(5_000_000);
    let verdict = parse(text).solve(0, &Options::default(), &budget).verdict;
    assert_eq!(verdict.status(), status, "{verdict:?} for\n{text}");
}

#[test]
fn alignment_decides_quadratic_equations() {
    expect("unsat", r#"assert x + "deb" + y + t + "f" == y + "bcd" + x + u + "f""#);
    expect("sat", r#"assert x + "abbc" + y + z == y + "cbba" + x + "ab" + t"#);
}

#[test]
fn letters_are_tallied_through_functions() {
    expect(
        "unsat",
        r#"assert x + "a" + replaceAll(y, "b", "ab") == y + x + replaceAll(z, "a", "")"#,
    );
}

#[test]
fn a_clash_of_letters_is_learnt_for_every_length() {
    expect("unsat", "assert x in /a*/ and y in /a*/; assert x + y != y + x");
    expect("unsat", "assert contains(y, z); assert not contains(y + y, z)");
}

#[test]
fn a_second_definition_shares_its_image() {
    expect("unsat", r#"y := htmlEscape(x); assert y == u + "<" + v"#);
    expect("sat", r#"y := htmlEscape(x); assert y == u + "&lt;" + v"#);
}

#[test]
fn equal_arguments_give_equal_results() {
    expect("unsat", "assert x == y or len(x) < 0; assert reverse(x + z) != reverse(y + z)");
}

#[test]
fn values_that_only_have_to_differ_are_found() {
    expect("sat", "assert x != reverse(x)");
    expect("sat", r#"assert x != replaceAll(x, "bbba", x)"#);
}

#[test]
fn a_bounded_count_passes_a_variable_replacement() {
    let program = r##"assert x == "#-#"; y := reverse(replaceAll(x, "#", z))"##;
    expect("sat", &format!(r#"{program}; assert 2 * count(y, "a") >= 7"#));
    expect("unsat", &format!("{program}; int n; assert len(y) == 2 * n"));
}

#[test]
fn a_complement_with_too_many_states_is_never_built() {
    expect("sat", "y := x + z; assert y not in /[ab]*a[ab]{30}/; assert x in /a+/");
    expect("sat", "assert x not in /.*a.{40}/; assert x in /.*c/; assert len(x) > 120");
}

#[test]
fn many_tests_of_one_string_are_one_path() {
    let tests: Vec<String> = (0..2000).map(|key| format!("x == \"key{key}\"")).collect();
    expect("unsat", &format!("assert {}; assert x in /.*y/", tests.join(" or ")));
}

#[test]
fn an_undecided_problem_ends_with_its_reason() {
    let text =
        "(declare-const r RegLan)(declare-const x String)(assert (str.in_re x r))(check-sat)";
    let Verdict::Unknown(reason) = crate::solve(text) else {
        panic!("a free language has no model")
    };
    assert!(reason.to_string().ends_with("the constraints on x in r"), "{reason}");
}

#[test]
fn a_long_repetition_is_left_to_elimination() {
    expect("sat", "y := x + z; assert y in /([a-c]d?){5000}/ and x in /b+/ and z in /.*cd/");
}
