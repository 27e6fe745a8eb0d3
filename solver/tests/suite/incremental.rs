//! A session starts each check from its last model. Its answers are those of a solver that starts from nothing.

use backstitch::{Options, Session};
use fastrand::Rng;

use crate::{budget, converse, parse};

const NAMES: usize = 10;

fn sample_rule(random: &mut Rng) -> String {
    let [a, b, c] = [0; 3].map(|_| random.usize(..NAMES));
    let number = random.u32(..4);
    match random.u32(..9) {
        0 => format!("(= p{a} (or p{b} p{c}))"),
        1 => format!("(=> p{a} (> n{b} {number}))"),
        2 => format!("(<= n{a} (+ n{b} {number}))"),
        3 => format!("(= (str.len s{a}) n{b})"),
        4 => format!("(ite p{a} (str.prefixof \"ab\" s{b}) (= s{b} \"\"))"),
        5 => format!("(= s{a} (str.++ s{} \"b\"))", (a + 1 + b % 3).min(NAMES)),
        6 => format!("(= n{a} {number})"),
        7 => format!("(not p{a})"),
        _ => format!("p{a}"),
    }
}

fn sample_script(random: &mut Rng) -> String {
    let declare = |at| {
        format!("(declare-const p{at} Bool)(declare-const n{at} Int)(declare-const s{at} String)\n")
    };
    let (mut script, mut levels): (String, Vec<Vec<String>>) =
        ((0..=NAMES).map(declare).collect(), vec![Vec::new()]);
    for _ in 0..25 {
        if levels.len() > 1 && random.u32(..5) < 2 {
            levels.pop();
            script += "(pop)";
        } else {
            levels.push((0..random.usize(1..4)).map(|_| sample_rule(random)).collect());
            script += "(push)";
            script.extend(levels[levels.len() - 1].iter().map(|rule| format!("(assert {rule})")));
        }
        script += &format!("(check-sat)(eval (and true true {}))\n", levels.concat().join(" "));
    }
    script
}

#[test]
fn each_answer_is_that_of_a_fresh_solver_and_each_model_holds() {
    let mut refuted = 0;
    for seed in 0..40 {
        let script = sample_script(&mut Rng::with_seed(seed));
        let (program, printed) = (parse(&script), converse(&script));
        for (check, lines) in printed.lines().collect::<Vec<_>>().chunks(2).enumerate() {
            let status = program.solve(check, &Options::default(), &budget()).verdict.status();
            assert_eq!(lines[0], status, "check {check} of seed {seed}");
            assert_eq!(lines[1] == "true", status == "sat", "check {check} of seed {seed}");
            refuted += usize::from(status == "unsat");
        }
    }
    assert!((100..700).contains(&refuted), "{refuted}");
}

#[test]
fn a_small_question_about_many_rules_is_little_work() {
    let rule = |at| {
        format!(
            "(declare-const s{at} String)(assert (or (= s{at} \"\") (> (str.len s{at}) {})))",
            at % 5
        )
    };
    let mut session = Session::new(Options::default());
    session.feed(&(0..1000).map(rule).collect::<String>());
    session.feed(r#"(check-sat)(check-sat)(assert (str.contains s7 "a"))(check-sat)(assert (= s7 "a"))(check-sat)"#);
    let outcomes: Vec<_> =
        std::iter::from_fn(|| session.respond(&budget())).filter_map(|it| it.outcome).collect();
    assert_eq!(
        Vec::from_iter(outcomes.iter().map(|it| it.verdict.status())),
        ["sat", "sat", "sat", "unsat"]
    );
    assert!(outcomes[2..].iter().all(|it| 20 * it.stats.work < outcomes[0].stats.work));
}

#[test]
fn reset_forgets_the_model() {
    let script = "(declare-const n Int)(assert (> n 5))(check-sat)(reset)(declare-const s String)(assert (= s s))(check-sat)(eval s)";
    assert_eq!(converse(script), "sat\nsat\n\"\"\n");
}
