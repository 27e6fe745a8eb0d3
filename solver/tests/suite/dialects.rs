//! What Z3, cvc5 and OSTRICH read beyond SMT-LIB 2.6. The values are those that they give.

use backstitch::{Options, Program, Session, Value, Verdict};

use crate::session::check;
use crate::{budget, configurations, converse, parse, solve};

/// The term has this value: by evaluation, and by solving with its numerals and strings hidden.
#[track_caller]
fn value(term: &str, expected: &str) {
    check(&format!("(check-sat)(eval {term})"), &["sat", expected]);
    let (mut declarations, mut hidden) = (String::new(), String::new());
    for (index, part) in term.split_inclusive([' ', ')']).enumerate() {
        let (atom, end) = part.split_at(part.len() - 1);
        let sort = match atom.chars().next() {
            Some('"') => "String",
            Some('0'..='9') if !term.contains("(_ ") => "Int",
            _ => {
                hidden += part;
                continue;
            }
        };
        declarations += &format!("(declare-const v{index} {sort})(assert (= v{index} {atom}))");
        hidden += &format!("v{index}{end}");
    }
    for (relation, status) in [("=", "sat"), ("distinct", "unsat")] {
        answer(&format!("{declarations}(assert ({relation} {hidden} {expected}))"), status);
    }
}

/// With shortcuts and without.
#[track_caller]
pub fn answer(script: &str, expected: &str) {
    let program = parse(&format!("{script}(check-sat)"));
    for options in configurations().iter().step_by(5) {
        let verdict = program.solve(0, options, &budget()).verdict;
        assert_eq!(verdict.status(), expected, "{script} gave {verdict:?} with {options:?}");
    }
}

#[test]
fn arithmetic() {
    value("(rem (- 7) 2)", "1");
    value("(rem 7 (- 2))", "(- 1)");
    value("(div_total 7 0)", "0");
    value("(mod_total 7 0)", "7");
    value("(div_total (- 7) 2)", "(- 4)");
    value("(** 2 10)", "1024");
    value("(^ 0 0)", "1");
    value("(** 2 (- 1))", "0");
    value("(** (- 1) (- 100000000000000000001))", "(- 1)");
    answer("(declare-const n Int)(assert (<= 0 n 9))(assert (= (** 3 n) 243))", "sat");
    check("(assert (> (** 2 1000000000000) 0))(check-sat)", &["unknown"]);
}

#[test]
fn truth_values_count_as_numbers() {
    value("(+ true 1 false)", "2");
    value("(= true 1)", "true");
    value("(if false 5 true)", "1");
    value("(iff and or)", "false");
    value("(distinct 1)", "true");
    value("((_ at-most 1) true false true)", "false");
    value("((_ at-least 2) true false true)", "true");
    value("((_ pbeq 1 3 -2) true true)", "true");
    value("((_ pble 3 2 2) true true)", "false");
    value("((_ pbge 3 2 2) true true)", "true");
}

#[test]
fn strings() {
    value(r#"(seq.last_indexof "aaa" "aa")"#, "1");
    value(r#"(seq.last_indexof "abab" "")"#, "4");
    value(r#"(seq.last_indexof "a" "b")"#, "(- 1)");
    value(r#"(str.to_lower "@AZ[\u{c0}")"#, r#""@az[\u{c0}""#);
    value(r#"(str.to_upper "`az{\u{e0}")"#, r#""`AZ{\u{e0}""#);
    value(r#"(str.update "abc" 1 "XYZ")"#, r#""aXY""#);
    value(r#"(str.update "abc" 3 "X")"#, r#""abc""#);
    value(r#"(seq.++ (seq.extract "abc" 1 1) (as seq.empty (Seq Unicode)))"#, r#""b""#);
    value(r#"(str.replace_re_longest "b" (re.* (str.to_re "a")) "X")"#, r#""b""#);
}

#[test]
fn characters() {
    value(r#"(seq.nth "ab" 1)"#, "(_ Char 98)");
    value(r#"(char.is_digit (seq.nth "a7" 1))"#, "true");
    value("(seq.unit (ite (char.<= (_ Char 66) (_ Char 65)) (_ Char 48) (_ Char 49)))", r#""1""#);
    answer("(declare-const c Unicode)(assert (> (char.to_int c) 196607))", "unsat");
    let printed =
        converse(r#"(declare-const c Unicode)(assert (= (seq.unit c) "B"))(check-sat)(get-model)"#);
    assert_eq!(printed, "sat\n(\n  (define-fun c () Unicode (_ Char 66))\n)\n");
}

#[test]
fn a_character_out_of_range_is_any_but_always_the_same() {
    answer(
        r#"(assert (= (seq.nth "a" 5) (_ Char 77)))(assert (= (seq.nth "a" 6) (_ Char 78)))"#,
        "sat",
    );
    answer(
        r#"(declare-const n Int)(assert (< 4 n 6))(assert (distinct (seq.nth "a" 5) (seq.nth "a" n)))"#,
        "unsat",
    );
}

#[test]
fn an_uninterpreted_function_gives_equal_results_on_equal_arguments() {
    let names = "(declare-const x String)(declare-const y String)(declare-fun f (String) String)
        (declare-fun g (String Bool) Int)(declare-fun q (Int) Bool)";
    let cases = [
        (r#"(assert (= (str.++ x "a") (str.++ y "a")))(assert (distinct (f x) (f y)))"#, "unsat"),
        ("(assert (= (f (f (f x))) x (f (f x))))(assert (distinct (f x) x))", "unsat"),
        ("(assert (q (g x true)))(assert (not (q (g x (= y y)))))", "unsat"),
        ("(assert (distinct (f x) (f y) (f (f x))))(assert (< (str.len x) 1))", "sat"),
        ("(assert (q (str.len x)))(assert (not (q 0)))(assert (not (q 1)))", "sat"),
    ];
    for (assertions, status) in cases {
        answer(&format!("{names}{assertions}"), status);
    }
}

#[test]
fn the_value_of_a_whole_function_is_an_array() {
    check(
        r#"(declare-fun f (String Int) Int)(assert (= (f "b" 7) (- 1)))(check-sat)(get-value (f))"#,
        &["sat", r#"((f (store ((as const (Array String Int Int)) 0) "b" 7 (- 1))))"#],
    );
}

#[test]
fn the_printed_model_of_a_function_satisfies_the_assertions() {
    let assertions = r#"(assert (= (f "a" 1) "b"))(assert (str.prefixof "z" (f x (- 2))))
        (assert (distinct (f x 1) (f "a" 1)))"#;
    let script = format!(
        "(declare-const x String)(declare-fun f (String Int) String){assertions}(check-sat)"
    );
    let Verdict::Sat(model) = solve(&script) else { panic!() };
    let Some(Value::Function(table)) = model.get("f") else { panic!() };
    assert!(table.to_string().contains(r#"("a", 1) ↦ "b", "#), "{table}");
    let definitions = model.to_smtlib();
    answer(&format!("{}{assertions}", &definitions[1..definitions.len() - 1]), "sat");
    assert!(converse(&format!(r#"{script}(eval (f "a" (- 2 1)))"#)).ends_with("\"b\"\n"));
}

#[test]
fn a_quantifier_is_read_where_it_is_existential() {
    let even = "(declare-const x String)
        (define-fun even ((s String)) Bool (exists ((n Int)) (= (str.len s) (* 2 n))))";
    answer(&format!(r#"{even}(assert (and (even x) (even (str.++ x "ab"))))"#), "sat");
    answer(&format!(r#"{even}(assert (and (even x) (even (str.++ x "a"))))"#), "unsat");
    answer("(assert (not (forall ((n Int) (c Unicode)) (< n (char.to_int c)))))", "sat");
    answer("(assert (=> (forall ((s String)) (= s s)) false))", "unsat");
    let nested = "(define-fun is ((k Int)) Bool (exists ((a Int)) (and (= a k) (exists ((b Int)) (= a b)))))";
    answer(&format!("{nested}(assert (and (is 1) (is 2)))"), "sat");
    check(
        "(assert (! (exists ((x Int)) (> x 0)) :named e))(check-sat)(get-assignment)",
        &["sat", "((e true))"],
    );
}

#[test]
fn any_other_quantifier_is_refused_where_its_falsity_matters() {
    for context in [
        "(not e)",
        "(= e p)",
        "(ite e p false)",
        "(= (ite e 1 0) 0)",
        "(=> e p)",
        "(and e (not e))",
    ] {
        let script =
            format!("(assert (let ((e (exists ((n Int)) (> (* n n) 9)))) {context}))(check-sat)");
        check(&script, &["error", "unknown"]);
    }
    check(
        "(assert (! (exists ((n Int)) (> (* n n) 9)) :named e))(assert (not e))(check-sat)",
        &["error", "unknown"],
    );
    check("(check-sat)(eval (exists ((n Int)) (> (* n n) 9)))", &["sat", "error"]);
}

#[test]
fn a_label_outlives_the_let_that_it_is_given_in() {
    check(r#"(assert (and (let ((y "a")) (! (= x y) :named n)) (not n)))(check-sat)"#, &["unsat"]);
    check("(assert (and (! p :named n) (! (not p) :named n)))", &["error"]);
}

#[test]
fn old_escapes_draw_a_warning_in_an_old_script_alone() {
    let script = |member| {
        format!(
            r#"(declare-const x String)(assert (= x "\x41\n\\\101"))
            (assert ({member} x (re.* (re.range "\u{{0}}" "\u{{5c}}")))) (check-sat)"#
        )
    };
    assert_eq!(parse(&script("str.in_re")).warnings(), []);
    let mut old = script("str.in.re");
    let program = Program::parse(&old).unwrap();
    let [warning] = program.warnings() else { panic!("{:?}", program.warnings()) };
    assert_eq!(warning.message, r"`\x41` is read as 4 letters, not as one");
    assert_eq!(solve(&old).status(), "unsat");

    let mut session = Session::new(Options::default());
    session.feed(&old);
    let responses = std::iter::from_fn(|| session.respond(&budget()));
    assert_eq!(
        responses.flat_map(|response| response.warnings).collect::<Vec<_>>(),
        program.warnings()
    );

    let fix = warning.fix.as_ref().unwrap();
    assert_eq!(fix.replacement, r#""\u{41}\u{a}\u{5c}\u{41}""#);
    old.replace_range(fix.span.start..fix.span.end, &fix.replacement);
    assert_eq!(parse(&old).warnings(), []);
    assert_eq!(solve(&old).status(), "sat");
}
