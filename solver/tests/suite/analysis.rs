//! The classifier, and the shape of the reduction and of the translation to SMT-LIB.

use backstitch::{FragmentKind, Position, Program};

use crate::{budget, parse, solve};

const COPY: &str = "twoway T { start p; accept p; p -> p on begin move right; p -> p on any emit same move right }";
const DECLARED: &str = "(declare-const x String)(declare-const y String)(declare-const z String)";

#[track_caller]
fn check(text: &str, kind: FragmentKind, line: Option<usize>) {
    let fragment = parse(text).fragment(0);
    let found = fragment.cause.map(|span| Position::of(text, span.start).line);
    assert_eq!((fragment.kind, found), (kind, line), "{text}: {}", fragment.explanation);
    assert_eq!(fragment.is_decidable(), line.is_none());
}

#[test]
fn each_fragment_is_recognised() {
    use FragmentKind::*;
    check("assert x in /a*/ or contains(y, \"b\")", Regular, None);
    check("assert len(x) + 2 * len(y) >= 3", Regular, None);
    check("y := replaceAll(x, \"a\", z) + toUpper(x); assert len(y) < 9", Functional, None);
    check("y := reverse(x); assert y == z", Functional, None);
    check("y := split(replaceAll(x, /a+/, \"b\"), \"-\")", Relational, None);
    check("y := split(x, \"-\"); assert len(y) == len(x)", Lengths, None);
    check("int n; assert count(x, \"a\") == n", Lengths, None);
    check("y := replaceAll(split(x, \"-\"), \"a\", z)", StraightLine, None);
    check(&format!("y := T(x); {COPY}"), StraightLine, None);
}

#[test]
fn the_line_that_leaves_the_fragments_is_named() {
    use FragmentKind::*;
    check(
        "y := replaceAll(x, \"a\", z)\nassert x in /a*/\nassert len(y) < len(x)",
        Undecidable,
        Some(3),
    );
    check("a := x + \"ba\" + y\nb := y + \"ab\" + x\nassert a == b", Outside, Some(3));
    check("y := x + \"a\"\nassert x == y\nassert x in /a/", Outside, Some(2));
    check("assert x in /a/\nassert x != y", Outside, Some(2));
    check("assert x in /a/\ny := substr(x, 0, 1)", Outside, Some(2));
    check("assert contains(x, y)", Outside, Some(1));
    check(&format!("y := T(x)\nassert len(x) == len(y); {COPY}"), Outside, Some(2));
}

#[test]
fn equations_in_smtlib_count_as_assignments() {
    let script = |assertions: &str| format!("{DECLARED}\n{assertions}(check-sat)");
    let (first, second) = ("(= x (str.++ y z))", "(= (str.++ z z) x)");
    check(&script(&format!("(assert (or {first} {second}))")), FragmentKind::Functional, None);
    check(&script(&format!("(assert {first})\n(assert {second})")), FragmentKind::Outside, Some(3));
    check(&script(&format!("(assert (not {first}))")), FragmentKind::Outside, Some(2));
}

fn statements(program: &str) -> &str {
    program.split("\n\n").next().unwrap().trim_end()
}

#[test]
fn the_papers_example_loses_its_reverse() {
    let text = "z := toUpper(x); y := reverse(x); w := addslashes(y); assert w in /ab*/";
    let stages = parse(text).reduction(0, &budget()).unwrap();
    assert_eq!(
        statements(&stages[3].program),
        "z := toUpper(x)\nw_rev := addslashes_rev(x)\nassert w_rev in A1_rev"
    );
    assert!(stages[3].program.contains(r#"emit same "\\""#));
}

#[test]
fn a_length_relation_becomes_its_regular_cases() {
    let stages = parse("assert len(x) + len(y) >= 2").reduction(0, &budget()).unwrap();
    assert_eq!(
        stages[0].program,
        "assert y in /.{2,}/ or x in /.+/ and y in /.+/ or x in /.{2,}/\n"
    );
}

#[test]
fn a_guessed_state_becomes_alternatives() {
    let text =
        "assert x + y in Even\nautomaton Even { start e; accept e; e -> o on any; o -> e on any }";
    let stages = parse(text).reduction(0, &budget()).unwrap();
    let expected =
        "assert x in Even_start_e and y in Even_e_end or x in Even_start_o and y in Even_o_end";
    assert_eq!(statements(&stages[2].program), expected);
}

#[test]
fn the_reduction_says_where_it_does_not_apply() {
    let text = "assert x in /a*/\ny := replaceAll(x, \"a\", z)";
    let error = parse(text).reduction(0, &budget()).unwrap_err();
    assert_eq!(error.position(text).line, 2);
    assert!(error.message.contains("replacement that is not a literal"), "{error}");
}

#[test]
fn an_exponential_reduction_is_refused() {
    let text = "x := x + x\n".repeat(60) + "assert x in /(ab)*/";
    assert!(parse(&text).reduction(0, &budget()).unwrap_err().message.contains("too large"));
}

#[test]
fn smtlib_is_standard_where_it_can_be() {
    let script =
        parse("mod := x + \"\\\"é\\\\u0041\"; x := mod; assert x in /[^a]{2,}/").to_smtlib(0);
    let expected = r#"(set-logic ALL)
(declare-const x String)
(declare-const mod_2 String)
(declare-const |x#2| String)
(assert (= mod_2 (str.++ x """\u{e9}\u{5c}u0041")))
(assert (= |x#2| mod_2))
(assert (str.in_re |x#2| (re.++ ((_ re.loop 2 2) (re.diff re.allchar (str.to_re "a"))) (re.* (re.diff re.allchar (str.to_re "a"))))))
(check-sat)
"#;
    assert_eq!(script.unwrap(), expected);
}

#[test]
fn names_that_other_solvers_refuse_are_changed() {
    let script = parse("exp := select + bvadd + RNE + selection").to_smtlib(0).unwrap();
    assert!(script.contains("(= exp_2 (str.++ select_2 bvadd_2 RNE_2 selection))"), "{script}");
    let names = ["set.union", "@a", "|a\\b|", "|exists|"];
    let declarations = names.map(|name| format!("(declare-const {name} Int)")).concat();
    let script = parse(&format!("{declarations}(check-sat)")).to_smtlib(0).unwrap();
    for name in ["set.union_2", "v@a", "a_b", "exists_2"] {
        assert!(script.contains(&format!("(declare-const {name} Int)")), "{script}");
    }
}

#[test]
fn transducers_are_defined_before_any_variable() {
    let script = parse("y := trim(x); z := toUpper(y)").to_smtlib(0).unwrap();
    assert!(script.rfind("(define-funs-rec").unwrap() < script.find("(declare-const").unwrap());
    assert!(!script.contains("to be a function"), "{script}");
}

#[test]
fn a_transducer_that_is_no_function_is_named_in_the_comment() {
    let script = parse(r#"y := split(trim(x), "-")"#).to_smtlib(0).unwrap();
    assert!(script.contains("; OSTRICH takes a transducer to be a function"), "{script}");
    assert!(script.contains("several outputs for one input: split.\n"), "{script}");
}

#[test]
fn dead_states_are_left_out() {
    let machine = r#"transducer T { start p; accept p, island, beyond
        p -> p on "a" emit "b"; p -> trap on "b"; trap -> trap on any; island -> p on any
        p -> beyond on "a" emit same-200 }"#;
    let script = parse(&format!("y := T(x); {machine}")).to_smtlib(0).unwrap();
    assert_eq!(script.matches("((x String) (y String))").count(), 1, "{script}");
    let empty = "y := T(x); transducer T { start p; accept q; p -> p on any; q -> p on any }";
    let script = parse(empty).to_smtlib(0).unwrap();
    assert!(script.contains("(assert false)") && !script.contains("transducers"), "{script}");
}

/// The words over `ab` of up to three letters.
fn short_words() -> Vec<String> {
    let word = |length: u32, bits: u32| {
        (0..length).map(|at| ["a", "b"][(bits >> at & 1) as usize]).collect()
    };
    (0..4).flat_map(|length| (0..1 << length).map(move |bits| word(length, bits))).collect()
}

#[test]
fn a_translation_relates_the_same_short_words() {
    let machine = r#"transducer T { start p; accept q; lost -> q on any; p -> trap on "a"
        p -> p on "a" emit "b"; p -> q on ""; q -> q on "b" emit same same; q -> q on "b" }"#;
    let calls = ["T(x)", r#"replace(x, /a+b?/, "b")"#, r#"replace(x, /a*/ & /.+/, "")"#];
    for call in calls {
        let mut related = 0;
        for x in short_words() {
            for y in short_words() {
                let text = format!(r#"assert x == "{x}" and {call} == "{y}"; {machine}"#);
                let status = solve(&text).status();
                assert_eq!(solve(&parse(&text).to_smtlib(0).unwrap()).status(), status, "{text}");
                related += usize::from(status == "sat");
            }
        }
        assert!(related >= 10, "{call}");
    }
}

/// OSTRICH's `str.replace_re_longest` never takes an empty match, so `replace` can be written with
/// it only because its pattern has none.
#[test]
fn the_pattern_of_replace_cannot_match_the_empty_word() {
    for pattern in [r#""""#, "/a*/", "~/a/", "z", r#"/a/ | z"#, r#""" + """#, "A"] {
        let text =
            format!(r#"y := replace(x, {pattern}, "b"); automaton A {{ start q; accept q }}"#);
        let script = Program::parse(&text).map(|program| program.to_smtlib(0).unwrap());
        assert!(!script.is_ok_and(|script| script.contains("replace_re_longest")), "{pattern}");
    }
}

#[test]
fn shared_terms_are_written_once() {
    let doublings: String =
        (1..60).map(|n| format!("function f{n}(s) = f{}(s + s)\n", n - 1)).collect();
    let script =
        parse(&format!("function f0(s) = s\n{doublings}y := f59(x)")).to_smtlib(0).unwrap();
    assert!(script.len() < 10_000);
}
