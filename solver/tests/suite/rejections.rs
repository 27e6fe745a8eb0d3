//! What a session may still say after it has rejected a command.

use crate::session::check;

#[test]
fn sat_is_never_said_without_an_assertion_whatever_its_error() {
    let commands = [
        "(assert (= (frob 2 3) 1))",
        "(assert (= (%% 2 3) 1))",
        "(assert (> pi 4))",
        "(assert (= x 1))",
        "(assert (str.len))",
        "(assert (forall ((y String)) (= x y)))",
        "(assert (= (seq.unit 1) (seq.unit 2)))",
        "(assert (= (select x 1) 2))",
        "(constraint false)",
        "(minimize (str.len x))",
        "(define-fun-rec f ((n Int)) Int (+ (f n) 1))",
    ];
    for command in commands {
        check(&format!("(push){command}(check-sat)(get-model)"), &["error", "unknown", "error"]);
        check(&format!("{command}(assert (distinct x x))(check-sat)"), &["error", "unsat"]);
        check(&format!("(push){command}(pop)(check-sat)"), &["error", "sat"]);
    }
}

#[test]
fn a_command_that_asserts_nothing_costs_nothing() {
    check(
        "(declare-const r Real)(declare-const x Int))(get-value (nothing))(declare-sort U 0)(simplify x)(check-sat)",
        &["error", "error", "error", "error", "error", "error", "sat"],
    );
    check("(declare-const r Real)(assert (< r r))(check-sat)", &["error", "error", "unknown"]);
}

#[test]
fn nothing_is_said_if_a_pop_may_have_been_lost() {
    for lost in ["(pop one)", "(assert (= 1 (pop 1)))", "pop"] {
        check(&format!("(push)(assert false){lost} (check-sat)"), &["error", "unknown"]);
    }
}

#[test]
fn a_name_whose_definition_was_rejected_is_not_taken_for_an_operator() {
    let definitions = [
        "(define-fun rem ((a Int) (b Int)) Int (to_int 5.0))",
        "(define-funs-rec ((other () Int) (rem ((a Int) (b Int)) Int)) (1 5))",
    ];
    for definition in definitions {
        check(
            &format!("{definition}(assert (= (rem 7 2) 5))(check-sat)"),
            &["error", "error", "unknown"],
        );
    }
    check(
        "(declare-const r Real)(declare-const r Int)(assert (< r 0))(check-sat)",
        &["error", "sat"],
    );
}
