//! Runs the binary as the clients of other solvers do.

mod running;

use std::io::Write;
use std::path::Path;

use self::running::{pigeons, printed, run, start};

const SCRIPT: &str = "(declare-const x String)(assert (= (str.++ x x) \"aa\"))(check-sat)";
const TIME_UP: &str = "reason: the time limit was reached\n";

fn words(line: &str) -> Vec<&str> {
    line.split_whitespace().collect()
}

/// A check that does not end, and then one that ends at once.
fn hard_then_easy() -> String {
    format!("(push){}(check-sat)(pop)(declare-const b Bool)(assert b)(check-sat)", pigeons())
}

#[test]
fn tuning_changes_nothing() {
    for line in [
        "-nw -in -smt2 -v:0 -rs:42 -T:600 -t:600000 -memory:500",
        "model=true auto_config=false smt.string_solver=z3str3 SMT.RANDOM-SEED=1 rlimit=0",
        "--lang smt --incremental --interactive --no-interactive-prompt --model-witness-value",
        "-L smt2 -i -q -m --strings-exp --no-strings-lazy-pp --re-elim=agg --seed 1 -",
        "--lang=smt2.6 --output-lang=smt2 --produce-unsat-cores --force-logic=ALL --tlimit=600000",
        "-inputFormat=smtlib +incremental +stdin +quiet -logo +model -portfolio=strings",
    ] {
        assert_eq!(printed(&words(line), SCRIPT), "sat\n", "{line}");
    }
}

#[test]
fn requests_for_output_are_met() {
    for flag in ["-model", "dump_models=true", "--dump-models", "+model"] {
        assert_eq!(printed(&[flag], SCRIPT), printed(&["--model"], SCRIPT), "{flag}");
    }
    for flag in ["smtlib2_compliant=true", "--print-success"] {
        assert_eq!(printed(&[flag], SCRIPT), "success\nsuccess\nsat\n", "{flag}");
    }
    for flag in ["-version", "+version"] {
        assert_eq!(printed(&["-in", flag], ""), printed(&["--version"], ""), "{flag}");
    }
    assert!(printed(&["-st"], SCRIPT).starts_with("sat\n(:rlimit-count "));
    for line in ["--stats", "-st --json"] {
        let (_, out, errors) = run(&words(line), SCRIPT);
        assert!(out.lines().count() == 1 && errors.starts_with("(:rlimit-count "), "{line}");
    }
    let misspelt = "clean := trim(input)\nassert claen in /a/";
    assert!(run(&[], misspelt).2.starts_with("warning"));
    for flag in ["-nw", "warning=false", "-q", "+quiet"] {
        assert_eq!(printed(&[flag], misspelt), "sat\n", "{flag}");
    }
}

#[test]
fn mistakes_and_flags_that_change_the_meaning_are_refused() {
    for (line, message) in [
        ("--modle", "'--model'"),
        ("--timout=5", "'--timeout'"),
        ("-json", "did you mean '--json'"),
        ("-timeout 5", "did you mean '--timeout'"),
        ("-dimacs", "'-dimacs'"),
        ("-T:soon", "'-T:soon' needs a whole number of seconds"),
        ("--tlimit", "needs a value"),
        ("--lang=sygus2", "SMT-LIB 2.6"),
        ("--lang smt2.5", "SMT-LIB 2.6"),
        ("encoding=ascii", "alphabet"),
        ("--strings-alpha-card=256", "'--strings-alpha-card'"),
        ("--global-negate", "'--global-negate'"),
    ] {
        let (status, out, errors) = run(&words(line), SCRIPT);
        assert!(status == 2 && out.is_empty() && errors.contains(message), "{line}: {errors}");
    }
    assert!(!printed(&["--help"], "").contains("tlimit"));
}

#[test]
fn a_file_wins_over_a_parameter_of_its_name() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    for name in ["timeout=1", "smt.n=3.smt2", "+cea"] {
        std::fs::write(folder.join(name), "(assert false)(check-sat)").unwrap();
        assert_eq!(printed(&[name], SCRIPT), "unsat\n", "{name}");
    }
    let (status, _, errors) = run(&["n=3.smt2"], SCRIPT);
    assert!(status == 1 && errors.starts_with("error: n=3.smt2"), "{errors}");
}

#[test]
fn a_limit_on_each_check_leaves_the_next_check_its_own() {
    for flag in ["-t:500", "rlimit=10000", "--rlimit-per=10000"] {
        assert_eq!(run(&[flag], hard_then_easy()).1, "unknown\nsat\n", "{flag}");
    }
}

#[test]
fn a_limit_on_the_run_ends_it() {
    assert_eq!(run(&["-T:1"], hard_then_easy()), (0, "timeout\n".into(), TIME_UP.into()));
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("hard-then-easy.smt2");
    std::fs::write(&path, hard_then_easy()).unwrap();
    let path = path.to_str().unwrap();
    assert_eq!(run(&["--tlimit=100", path], ""), (0, "unknown\n".into(), TIME_UP.into()));
    assert_eq!(run(&["--rlimit=10000", path], "").1, "unknown\nunknown\n");
}

#[test]
fn a_limit_on_the_run_holds_while_the_client_is_silent() {
    let mut child = start(&["--tlimit=100"]);
    let mut kept_open = child.stdin.take().unwrap();
    _ = kept_open.write_all(b"(assert true)");
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stdout.is_empty(), "{output:?}");
    assert_eq!(output.stderr, TIME_UP.as_bytes());
}

#[test]
fn z3s_memory_limit_is_honoured() {
    let text = "x := \"ab\"\n".to_string() + &"x := x + x\n".repeat(19);
    for line in ["-memory:1", "memory_max_size=1", "-memory:500 --memory 1"] {
        assert_eq!(run(&words(line), &text).2, "reason: the memory limit was reached\n", "{line}");
    }
}

/// Runs a check that ends in `unknown`, with the diagnostics sent to a channel.
fn with_channel(flags: &str, channel: &str) -> (String, String) {
    let script = format!("(set-option :diagnostic-output-channel \"{channel}\"){}", pigeons());
    let (_, out, errors) = run(&words(&format!("rlimit=1 {flags}")), script + "(check-sat)");
    (out, errors)
}

const REASON: &str = "reason: the work limit was reached\n";

#[test]
fn diagnostics_on_standard_output_never_pass_for_responses() {
    assert_eq!(with_channel("", "stderr"), ("unknown\n".into(), REASON.into()));
    assert_eq!(with_channel("", "stdout"), (format!("unknown\n; {REASON}"), String::new()));
    let (out, errors) = with_channel("--print-success", "stdout");
    assert_eq!((&*out.replace("success\n", ""), &*errors), ("unknown\n", ""));
    let (out, errors) = with_channel("--json", "stdout");
    assert_eq!((out.lines().count(), &*errors), (1, REASON));
    let (status, out, errors) =
        run(&[], "(set-option :diagnostic-output-channel \"stdout\")(assert x)");
    assert_eq!((status, out.lines().count(), &*errors), (1, 1, ""));
}

#[test]
fn diagnostics_are_added_to_a_file_unless_it_holds_something_else() {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("diagnostics.log");
    _ = std::fs::remove_file(&path);
    for runs in 1..=2 {
        assert_eq!(with_channel("", "diagnostics.log"), ("unknown\n".into(), String::new()));
        assert_eq!(std::fs::read_to_string(&path).unwrap(), format!("; {REASON}").repeat(runs));
    }
    std::fs::write(&path, "my notes").unwrap();
    for name in ["diagnostics.log", "no-such-folder/diagnostics.log"] {
        let (_, errors) = with_channel("", name);
        assert!(errors.contains("cannot write") && errors.ends_with(REASON), "{errors}");
    }
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "my notes");
}
