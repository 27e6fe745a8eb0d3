//! Checks that nest deeply, or that make much work out of little text.

use backstitch::{Budget, Functions, Options, Program, Reason, Stop, Verdict};

use super::checking;
use crate::limits::on_a_small_stack;
use crate::solve;

/// Checks that fail on `"a"`, and whose brackets nest so deep.
fn nests(depth: usize) -> Vec<String> {
    // The function's own braces and the parentheses of `assert` are two of the levels.
    let nest = |open: &str, core: &str, close: &str| {
        format!("{}{core}{}", open.repeat(depth - 2), close.repeat(depth - 2))
    };
    let claim = "assert(x !== 'a');";
    let value = |open, close| format!("assert({} != 'a');", nest(open, "x", close));
    let bodies = [
        nest("if (x) {", claim, "}"),
        nest("if (!x) {} else {", claim, "}"),
        nest("for (let i = 0; i < 1; i++) {", claim, "}"),
        nest("try {", claim, "} finally {}"),
        nest("switch (x) { default: ", claim, "}"),
        nest("const f = () => {", claim, "}; return f();"),
        value("(", ")"),
        value("String(", ")"),
        value("[", "]"),
        value("`${", "}`"),
        value("{ a: ", "}.a"),
        value("(x ? ", ": '')"),
        value("('' || '' + ", ")"),
    ];
    bodies.iter().map(|body| checking(body)).collect()
}

#[test]
fn brackets_nest_as_deep_as_the_manual_says() {
    on_a_small_stack(|| {
        for text in nests(64) {
            assert_eq!(solve(&text).status(), "sat", "{}", &text[..60]);
        }
        for text in nests(300) {
            let errors = Program::parse(&text).expect_err(&text[..60]);
            assert!(errors[0].message.contains("limit of 256 levels"), "{}", errors[0]);
        }
    });
}

#[test]
fn nothing_else_overflows_the_stack() {
    on_a_small_stack(|| {
        for open in ["!", "y => ", "new ", "if (x) ", "while (x) ", "x ? "] {
            let errors = Program::parse(&checking(&open.repeat(10_000))).expect_err(open);
            assert!(errors[0].message.contains("limit of 256 levels"), "{}", errors[0]);
        }
        let densest = "!(x ?? x == x < x + x * ".repeat(62) + "x" + &")".repeat(62);
        assert!(Program::parse(&checking(&format!("assert({densest});"))).is_ok());
        for call in ["f(s)", "[s].map(f)", "s.replace(/a|$/, f)", "[s].some((t = f()) => f(t))"] {
            let text = checking(&format!("const f = (s) => {call}; assert(f(x));"));
            assert_eq!(solve(&text).status(), "unknown", "{call}");
        }
    });
}

#[test]
fn a_chain_of_choices_is_no_nest() {
    let arms = |arm: fn(usize) -> String| (0..100).map(arm).collect::<String>();
    let operator = format!("const n = {} -1;", arms(|n| format!("x === 'k{n}' ? {n} : ")));
    let statement =
        format!("let n; {} n = -1;", arms(|n| format!("if (x === 'k{n}') n = {n}; else ")));
    for chain in [operator, statement] {
        assert_eq!(solve(&checking(&format!("{chain} assert(n !== 99);"))).status(), "sat");
        assert_eq!(solve(&checking(&format!("{chain} assert(n < 100);"))).status(), "unsat");
    }
}

/// Each of these does work in proportion to the square of its size, and must say so to the budget.
#[test]
fn work_on_a_large_regex_or_a_long_string_is_counted() {
    let named: String = (0..1000).map(|n| format!("(?<g{n}>a)")).collect();
    let (groups, long) = ("(a)".repeat(4000), "'ab'.repeat(50000)");
    for body in [
        format!("assert(/{groups}/.exec(x).join() !== 'a');"),
        format!("assert(x.split(/{groups}/).length < 9);"),
        format!("assert(x.replace(/{named}/, '{}') !== 'a');", "$<g999>".repeat(4000)),
        format!("for (let i = 0; i < 4000; i++) /{groups}/.test(x);"),
        format!("const s = {long}; for (let i = 0; i < 4000; i++) parseInt(s);"),
    ] {
        let (text, budget) = (checking(&body), Budget::default().with_work(2_000_000));
        let program = Program::parse_with(&text, &Functions::default(), &budget).unwrap();
        assert!(budget.spent() >= 2_000_000, "{}: {}", &body[..20], budget.spent());
        let verdict = program.solve(0, &Options::default(), &budget).verdict;
        assert_eq!(verdict, Verdict::Unknown(Reason::Limit(Stop::Work)));
    }
}
