//! Deep, long and explosive inputs get an answer or a refusal, on a stack as small as a browser's.

use backstitch::{
    Budget, Functions, MAX_DEPTH, MAX_INPUT, Options, Program, Reason, Session, Stop, Verdict,
    decode,
};

use crate::{budget, converse, parse};

pub fn on_a_small_stack(job: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(512 << 10).spawn(job).unwrap().join().unwrap();
}

/// Feasible programs that nest this deep.
fn nests(depth: usize) -> Vec<String> {
    let nest = |before: &str, open: &str, core: &str, close: &str, after: &str| {
        format!("{before}{}{core}{}{after}", open.repeat(depth), close.repeat(depth))
    };
    let (start, end) = ("(declare-const x String)(declare-const p Bool)(assert ", ")(check-sat)");
    let smt = |before: &str, open, core, after: &str| {
        nest(&format!("{start}{before}"), open, core, ")", &format!("{after}{end}"))
    };
    vec![
        nest("assert ", "(", "x == \"a\"", ")", ""),
        nest("assert ", "not ", "x == \"a\"", "", ""),
        nest("assert x in ", "~", "/a/", "", ""),
        nest("assert x in /", "(a", "", ")?", "/"),
        nest("y := ", "reverse(", "x", ")", "; assert y == \"ab\""),
        nest("y := ", "\"a\" + (", "x", ")", ""),
        nest("assert 0 <= ", "1 + (", "len(x)", ")", ""),
        smt("", "(not ", "p", ""),
        smt("", "(or p ", "(= x \"a\")", ""),
        smt("", "(let ((p (not p))) ", "p", ""),
        smt("(= x ", "(str.++ \"a\" ", "\"\"", ")"),
        smt("(= x ", "(ite p \"a\" ", "\"b\"", ")"),
        smt("(str.in_re x ", "(re.union (str.to_re \"a\") ", "re.none", ")"),
    ]
}

#[test]
fn nothing_within_the_limit_on_nesting_overflows_the_stack() {
    on_a_small_stack(|| {
        for text in nests(MAX_DEPTH - 4) {
            let (program, name) = (parse(&text), &text[..90]);
            let (outcome, trace) =
                program.solve_with_steps(0, &Options::default(), &budget(), &mut ());
            assert_eq!(outcome.verdict.status(), "sat", "{name}: {:?}", outcome.verdict);
            assert!(trace.step(trace.len() - 1).is_some());
            assert!(program.fragment(0).is_decidable(), "{name}");
            assert!(program.to_smtlib(0).is_ok(), "{name}");
            if let Err(error) = program.reduction(0, &budget()) {
                assert!(error.message.contains("reduction"), "{name}");
            }
        }
    });
}

#[test]
fn nesting_past_the_limit_is_refused() {
    on_a_small_stack(|| {
        for text in nests(MAX_DEPTH + 1) {
            let errors = Program::parse(&text).expect_err(&text[..90]);
            assert!(errors[0].message.contains("limit of 50000 levels"), "{}", errors[0]);
        }
    });
}

#[test]
fn input_past_the_limit_is_refused() {
    let text = " ".repeat(MAX_INPUT + 1);
    assert!(Program::parse(&text).unwrap_err()[0].message.contains("32 MB"));
    assert!(decode(text.as_bytes()).unwrap_err().message.contains("32 MB"));
}

#[test]
fn definitions_that_explode_run_out_of_memory() {
    let level = |n: usize| format!("function f{}(s) = f{n}(f{n}(s))\n", n + 1);
    let text =
        format!("function f0(s) = trim(s)\n{}y := f60(x)", (0..60).map(level).collect::<String>());
    let budget = Budget::default().with_memory(4 << 20);
    let program = Program::parse_with(&text, &Functions::default(), &budget).unwrap();
    let verdict = program.solve(0, &Options::default(), &Budget::default()).verdict;
    assert_eq!(verdict, Verdict::Unknown(Reason::Limit(Stop::Memory)));
}

#[test]
fn a_program_that_was_not_read_in_time_is_unknown() {
    for text in ["assert false", "(assert false)(check-sat)"] {
        let program =
            Program::parse_with(text, &Functions::default(), &Budget::until(|| true)).unwrap();
        let verdict = program.solve(0, &Options::default(), &Budget::default()).verdict;
        assert_eq!(verdict, Verdict::Unknown(Reason::Limit(Stop::Time)));
    }
}

#[test]
fn a_long_literal_is_not_made_an_automaton_that_does_not_fit() {
    let literal = format!("\"{}\"", "ab".repeat(100_000));
    for formula in ["(str.contains L x)", "(str.suffixof x L)", "(str.< x L)", "(= (str.++ x y) L)"]
    {
        let formula = formula.replace('L', &literal);
        let text = format!(
            "(declare-const x String)(declare-const y String)(assert {formula})(check-sat)"
        );
        let budget = Budget::default().with_memory(8 << 20);
        let outcome = parse(&text).solve(0, &Options::default(), &budget);
        assert_eq!(outcome.stats.states, 0, "{}", &formula[..16]);
        assert_ne!(outcome.verdict.status(), "unsat");
    }
}

#[test]
fn the_gauge_stops_a_solve_that_the_estimate_would_allow() {
    let budget = Budget::default().with_memory(1 << 20).with_memory_gauge(|| 2 << 20);
    let verdict = parse("assert x in /a+/").solve(0, &Options::default(), &budget).verdict;
    assert_eq!(verdict, Verdict::Unknown(Reason::Limit(Stop::Memory)));
}

#[test]
fn each_analysis_looks_at_the_clock_as_it_goes() {
    let program = parse(&(0..3000).map(|n| format!("assert x != \"{n}\"\n")).collect::<String>());
    // Time is up at the tenth look, which an analysis that looks only at its start never takes.
    let budget = || {
        let looks = std::cell::Cell::new(0);
        Budget::until(move || looks.replace(looks.get() + 1) >= 9)
    };
    let said = [
        program.fragment_within(0, &budget()).explanation,
        program.to_smtlib_within(0, &budget()).unwrap_err().message,
        program.reduction(0, &budget()).unwrap_err().message,
    ];
    assert!(said.iter().all(|text| text.contains("the time limit was reached")), "{said:?}");
    assert!(program.fragment(0).is_decidable() && program.to_smtlib(0).is_ok());
}

#[test]
fn a_number_too_long_to_work_with_is_unknown() {
    let square = |n: usize| format!("(define-const v{} Int (* v{n} v{n}))", n + 1);
    let squares: String = (0..40).map(square).collect();
    let text = format!("(define-const v0 Int 99){squares}(assert (= v40 1))(check-sat)");
    let verdict = parse(&text).solve(0, &Options::default(), &Budget::default()).verdict;
    assert_eq!(verdict, Verdict::Unknown(Reason::Limit(Stop::Memory)));
}

#[test]
fn stray_tokens_get_no_errors_once_time_is_up() {
    let mut session = Session::new(Options::default());
    session.feed(&format!("{}(check-sat)", ") ".repeat(1000)));
    session.finish();
    let budget = Budget::until(|| true);
    let printed: String =
        std::iter::from_fn(|| session.respond(&budget)).map(|it| it.text).collect();
    assert_eq!(printed, "unknown\n");
}

#[test]
fn many_levels_are_pushed_at_once() {
    let script = "(push 4000000000)(assert false)(pop 3999999999)(check-sat)(get-info :assertion-stack-levels)";
    assert_eq!(converse(script), "sat\n(:assertion-stack-levels 1)\n");
}
