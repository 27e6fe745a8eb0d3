//! SMT-LIB's command language.

use std::time::Duration;

use backstitch::{Budget, Options, Session};

use crate::{budget, converse};

/// The responses, one to a line, are these. An error is matched by its start alone.
#[track_caller]
pub fn check(script: &str, expected: &[&str]) {
    let printed = converse(&format!("(declare-const x String)(declare-const p Bool){script}"));
    let lines =
        printed.lines().map(|line| if line.starts_with("(error \"line") { "error" } else { line });
    assert_eq!(lines.collect::<Vec<_>>(), expected, "{printed}");
}

#[test]
fn pop_takes_back_assertions_and_declarations() {
    check(
        r#"(assert (= x "a"))(push 2)(assert (= x "b"))(check-sat)(pop 1)(check-sat)(pop)(check-sat)"#,
        &["unsat", "sat", "sat"],
    );
    check("(push)(declare-const n Int)(pop)(declare-const n Bool)(assert n)(check-sat)", &["sat"]);
    check(
        "(set-option :global-declarations true)(push)(declare-const n Int)(pop)(assert (< n n))(check-sat)",
        &["unsat"],
    );
    check("(push)(assert false)(pop 2)(check-sat)", &["error", "unsat"]);
}

#[test]
fn resets_clear_what_they_should() {
    check("(assert false)(push)(reset-assertions)(check-sat)", &["sat"]);
    check(
        "(set-option :print-success true)(assert false)(reset)(declare-const x Int)(check-sat)",
        &["success", "success", "success", "sat"],
    );
}

#[test]
fn after_reset_assertions_a_name_may_be_used_or_declared_again() {
    let script =
        "(declare-const idle Int)(reset-assertions)(declare-const x Int)(assert (and p (= x 2)))
        (declare-const x Int)(check-sat)(get-model)";
    let model = ["  (define-fun p () Bool true)", "  (define-fun x () Int 2)"];
    check(script, &["error", "sat", "(", model[0], model[1], ")"]);
}

#[test]
fn assumptions_last_for_one_check() {
    let script = r#"(declare-const q Bool)(assert (=> p (= x "a")))(assert (= x "b"))
        (check-sat-assuming (q p))(get-unsat-assumptions)(check-sat-assuming ((not p)))(check-sat)"#;
    check(script, &["unsat", "(p)", "sat", "sat"]);
}

#[test]
fn a_core_names_only_what_conflicts() {
    let script = r#"(assert (! (= x "a") :named one))(assert (! p :named idle))
        (assert (! (= (str.len x) 2) :named |the other|))(check-sat)(get-unsat-core)"#;
    check(script, &["unsat", "(one |the other|)"]);
}

#[test]
fn models_and_values_are_printed_as_terms() {
    let script = r#"(declare-const |a b| Int)(assert (! (and p (= x "a") (= |a b| (- 3))) :named all))
        (check-sat)(get-model)(get-value ((str.++ x x) (+ |a b| 1)))(get-assignment)"#;
    let model = [
        "(",
        r#"  (define-fun x () String "a")"#,
        "  (define-fun p () Bool true)",
        "  (define-fun |a b| () Int (- 3))",
        ")",
    ];
    let values = [r#"(((str.++ x x) "aa") ((+ |a b| 1) (- 2)))"#, "((all true))"];
    check(script, &[&["sat"][..], &model, &values].concat());
}

#[test]
fn printed_strings_read_back_unchanged() {
    let literal = r#""""\u{5c}u{41}\u{0}\u{7f}\u{d800}\u{2ffff} ;""#;
    check(
        &format!("(assert (= x {literal}))(check-sat)(get-value (x (str.len x)))"),
        &["sat", &format!("((x {literal}) ((str.len x) 13))")],
    );
}

#[test]
fn there_is_no_model_unless_the_last_check_stands() {
    check(
        "(get-model)(check-sat)(assert p)(get-value (p))(assert false)(check-sat)(get-model)",
        &["error", "sat", "error", "unsat", "error"],
    );
    check(
        "(check-sat)(get-unsat-core)(declare-const n Int)(get-value (n))",
        &["sat", "error", "((n 0))"],
    );
}

#[test]
fn options_and_information_are_answered() {
    check(
        r#"(set-option :no-such 1)(get-option :print-success)(echo "a""b")(get-info :name)(get-proof)(exit)(echo "")"#,
        &["unsupported", "false", r#""a""b""#, r#"(:name "Backstitch")"#, "unsupported"],
    );
    check("(set-option :print-success yes)(assert p)(get-assertions)", &["error", "(p)"]);
}

#[test]
fn definitions_and_lets_keep_their_scopes() {
    let script = r#"(define-sort Text () String)(define-fun f ((x Text) (y Text)) Text (str.++ y x))
        (define-fun g ((y Text) (z Text)) Text (f z (f y x)))(assert (= x "c"))(check-sat)
        (get-value ((g "a" "b") (let ((x "d") (y x)) (f x y))))"#;
    check(script, &["sat", r#"(((g "a" "b") "cab") ((let ((x "d") (y x)) (f x y)) "cd"))"#]);
}

#[test]
fn a_recursive_definition_is_a_transducer() {
    let script = r#"(define-fun-rec next ((a String) (b String)) Bool
          (or (and (= a "") (= b ""))
              (and (not (= a "")) (not (= b "")) (= (str.head_code b) (+ (str.head_code a) 1))
                   (next (str.tail a) (str.tail b)))))
        (assert (next x "IBM"))(check-sat)(get-value (x))"#;
    check(script, &["sat", r#"((x "HAL"))"#]);
}

#[test]
fn text_may_arrive_in_any_pieces() {
    let script = "(declare-const |x)| String) ; (\n(assert (= |x)| \"é\"\")\")) oops (check-sat)(get-value (|x)|))(assert";
    let (mut session, mut printed) = (Session::new(Options::default()), String::new());
    for piece in script.chars().map(Some).chain([None]) {
        match piece {
            Some(c) => session.feed(&c.to_string()),
            None => session.finish(),
        }
        printed.extend(
            std::iter::from_fn(|| session.respond(&budget())).map(|response| response.text),
        );
    }
    assert_eq!(printed, converse(script));
    assert!(session.is_over());
}

#[test]
fn the_time_limit_is_for_checks_alone() {
    let mut session = Session::new(Options::default());
    session.feed("(set-option :timeout 250)(declare-const x String)(assert (= x \"a\"))(check-sat)(get-info :reason-unknown)");
    for _ in 0..3 {
        assert_eq!(session.time_limit(), None);
        session.respond(&budget());
    }
    assert_eq!(session.time_limit(), Some(Duration::from_millis(250)));
    assert_eq!(session.respond(&Budget::until(|| true)).unwrap().text, "unknown\n");
    assert_eq!(session.respond(&budget()).unwrap().text, "(:reason-unknown timeout)\n");
}

#[test]
fn tuning_options_succeed_and_change_nothing() {
    let options = "(set-option :auto-config true)(set-option :auto_config false)
        (set-option :smt.mbqi.max_iterations 10000000)(set-option :smt.string_solver z3str3)
        (set-option :model.completion true)(set-option :produce-proofs false)";
    check(&format!("{options}(check-sat)"), &["sat"]);
    check(
        "(set-option :smtlib2_compliant true)(assert p)(check-sat)",
        &["success", "success", "sat"],
    );
    // These would change what a script means, or promise what we cannot give.
    check("(set-option :encoding ascii)(set-option :produce-proofs true)", &["unsupported"; 2]);
}

#[test]
fn the_diagnostic_channel_is_the_callers_to_know() {
    let mut session = Session::new(Options::default());
    assert_eq!(session.diagnostic_channel(), "stderr");
    session.feed(r#"(set-option :diagnostic-output-channel "a""b.log")(get-option :diagnostic-output-channel)"#);
    session.respond(&budget());
    assert_eq!(session.diagnostic_channel(), "a\"b.log");
    assert_eq!(session.respond(&budget()).unwrap().text, "\"a\"\"b.log\"\n");
}

#[test]
fn z3s_own_commands_are_answered() {
    check(
        r#"(assert (= x "a"))(check-sat-using (then simplify smt))(eval (str.++ x x))
           (eval p :completion true)(model-add p () Bool (not k!0))(model-del k!0)(check-sat p (not p))"#,
        &["sat", r#""aa""#, "false", "unsat"],
    );
}

#[test]
fn a_model_lists_what_was_declared_after_the_check() {
    let model = [
        r#"  (define-fun x () String "")"#,
        "  (define-fun p () Bool false)",
        "  (define-fun late () Int 0)",
    ];
    check(
        "(check-sat)(declare-const late Int)(get-model)",
        &[&["sat", "("][..], &model, &[")"]].concat(),
    );
}

#[test]
fn reserved_words_are_printed_between_bars() {
    for name in ["check-sat", "echo", "declare-sort", "lambda", "STRING", "par", "-1"] {
        let printed = converse(&format!("(declare-const |{name}| Bool)(check-sat)(get-model)"));
        assert_eq!(printed, format!("sat\n(\n  (define-fun |{name}| () Bool false)\n)\n"));
    }
}
