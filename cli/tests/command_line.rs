//! Runs the binary as a user or a tool would.

mod running;

use std::io::{BufRead, BufReader, Write};
use std::path::Path;

use serde_json::{Value, json};

use self::running::{pigeons, printed, run, start};

const SQUARE: &str = "y := x + x\nassert y == \"éaéa\"\n";
const SCRIPT: &str = "(declare-const x String)(assert (= (str.++ x x) \"éaéa\"))(check-sat)";

#[test]
fn a_model_is_printed_in_the_language_of_the_input() {
    assert_eq!(printed(&[], SQUARE), "sat\n");
    assert_eq!(printed(&["--model", "-"], SQUARE), "sat\nx = \"éa\"\ny = \"éaéa\"\n");
    assert_eq!(
        printed(&["--model"], SCRIPT),
        "sat\n(\n  (define-fun x () String \"\\u{e9}a\")\n)\n"
    );
    assert_eq!(printed(&["-in"], "(assert false)"), "");
}

#[test]
fn all_the_values_of_an_input_are_a_regex() {
    let path = r#"assert x + "b" in /(ab)+/"#;
    assert!(
        printed(&["--all", "x"], path)
            .starts_with("sat\nall values of x: /(ab)*a/\nsuch as \"a\", \"aba\"")
    );
    let object: Value = serde_json::from_str(&printed(&["--all", "x", "--json"], path)).unwrap();
    assert_eq!(
        (&object["all"]["exact"], &object["all"]["examples"][1]),
        (&true.into(), &"aba".into())
    );
    assert!(printed(&["--all", "x"], SCRIPT).contains("all values of x: /éa/"));
    assert!(
        printed(&["--all", "x"], "assert x == reverse(x)").contains("values found so far of x")
    );
    assert_eq!(printed(&["--all", "x"], "assert x != x"), "unsat\n");
}

#[test]
fn files_and_pipes_take_the_same_forms() {
    for (index, text) in [SQUARE, SCRIPT].into_iter().enumerate() {
        let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        let forms: [Vec<u8>; 3] = [
            marked.bytes().collect(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        ];
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("form-{index}.txt"));
        for bytes in forms {
            std::fs::write(&path, &bytes).unwrap();
            assert_eq!(
                printed(&["--model", path.to_str().unwrap()], ""),
                printed(&["--model"], text)
            );
            assert_eq!(printed(&["--model"], &bytes), printed(&["--model"], text));
        }
        let (status, out, errors) = run(&[], text.chars().map(|c| c as u8).collect::<Vec<_>>());
        assert!(status == 1 && out.is_empty() && errors.contains("encoding"), "{errors}");
    }
}

#[test]
fn json_has_characters_functions_and_evidence() {
    let script = r#"(declare-const c Unicode)(declare-fun f (String) Int)
        (assert (= c (_ Char 10)))(assert (= (f "a") 2))(check-sat)"#;
    let object: Value = serde_json::from_str(&printed(&["--json"], script)).unwrap();
    let table = json!({"rows": [{"arguments": ["a"], "result": 2}], "otherwise": 0});
    assert_eq!(object["model"], json!({"c": "\n", "f": table}));

    let printed = printed(&["--json", "--steps"], "assert len(x) > len(y) and len(y) > len(x)");
    let object: Value = serde_json::from_str(&printed).unwrap();
    let steps = object["steps"].as_array().unwrap();
    let mut evidence = steps.iter().flat_map(|step| step["evidence"].as_array().unwrap());
    let sum = evidence.find(|it| it["kind"] == "sum").unwrap();
    assert_eq!(sum["lines"].as_array().unwrap().len(), 3, "two lines and their total: {sum}");
}

#[test]
fn json_has_one_object_for_each_check() {
    let script = format!(
        "(declare-const n Int)(assert (= n (- 3)))(echo \"a\"){SCRIPT}\n(assert (> n 0))(check-sat)"
    );
    let objects: Vec<Value> = printed(&["--json"], script)
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    assert_eq!(objects.len(), 2);
    assert_eq!(
        (&objects[0]["status"], &objects[0]["model"]),
        (&json!("sat"), &json!({"n": -3, "x": "éa"}))
    );
    assert_eq!(objects[1]["core"][1], json!({"line": 2, "column": 1, "text": "(assert (> n 0))"}));
    assert!(
        printed(&["--json"], r#"x := x + "\u{d800}\n\"""#).contains(r#""x#2": "\ud800\u000a\"""#)
    );
}

#[test]
fn warnings_come_with_the_answer() {
    let program = "assert x in /^a/ and endsWith(x, \"b\")";
    let (status, out, errors) = run(&[], program);
    assert_eq!((status, &*out), (0, "unsat\n"));
    assert!(errors.contains("<stdin>:1:13") && errors.contains("help: "), "{errors}");
    let object: Value = serde_json::from_str(&run(&["--json"], program).1).unwrap();
    assert_eq!(object["warnings"][0]["column"], 13);
    let script = r#"(assert (str.in.re "A" (str.to.re "\x41")))(check-sat)"#;
    let (status, out, errors) = run(&[], script);
    assert!(status == 0 && out == "unsat\n" && errors.starts_with("warning: "), "{errors}");
}

#[test]
fn a_proof_that_leaves_inputs_out_says_so() {
    let check = "function check(x) {\n  decodeURIComponent(x);\n  assert(x !== '%');\n}";
    let (status, out, errors) = run(&[], check);
    assert_eq!((status, &*out), (0, "unsat\n"));
    assert!(errors.starts_with(r#"warning: `check("%")` throws here"#), "{errors}");
    let object: Value = serde_json::from_str(&run(&["--json"], check).1).unwrap();
    assert_eq!(object["warnings"][0]["line"], 2);
}

#[test]
fn steps_come_before_the_answer() {
    let text = printed(&["--steps"], SQUARE);
    assert!(text.lines().count() > 4 && text.ends_with("\nsat\n"), "{text}");
    assert!(text.contains("  A1 accepts y = "), "the evidence is missing from {text}");
    let object: Value = serde_json::from_str(&printed(&["--steps", "--json"], SQUARE)).unwrap();
    let steps = object["steps"].as_array().unwrap();
    assert_eq!(
        (&steps[0]["kind"], &steps[steps.len() - 1]["kind"]),
        (&json!("start"), &json!("sat"))
    );
}

#[test]
fn bad_input_and_bad_usage_have_their_own_statuses() {
    let (status, out, errors) = run(&[], "# é\ry := replaceall(x, \"a\", \"\")");
    assert_eq!((status, &*out), (1, ""));
    assert!(
        errors.contains("<stdin>:2:6") && errors.contains("did you mean `replaceAll`?"),
        "{errors}"
    );
    let (status, out, _) = run(&[], "(assert x)(check-sat)");
    assert_eq!(
        (status, &*out),
        (1, "(error \"line 1, column 9: `x` has not been declared\")\nunknown\n")
    );
    assert_eq!(run(&[], "(assert false)(check-sat)(get-model)").0, 0);
    assert_eq!(run(&["no-such-file.sl"], "").0, 1);
    assert_eq!(run(&["--timeout", "soon"], "").0, 2);
    assert_eq!(run(&["--frobnicate"], "").0, 2);
}

#[test]
fn each_check_has_its_own_time() {
    let script = format!("(push){}(check-sat)(pop)(check-sat)", pigeons());
    let reason = "reason: the time limit was reached\n";
    assert_eq!(run(&["--timeout", "0.5"], &script), (0, "unknown\nsat\n".into(), reason.into()));
    assert_eq!(run(&[], format!("(set-option :timeout 500){script}")).1, "unknown\nsat\n");
}

#[test]
fn the_memory_limit_can_be_lowered() {
    let text = "x := \"ab\"\n".to_string() + &"x := x + x\n".repeat(19);
    let (status, out, errors) = run(&["--memory", "1"], text);
    assert_eq!(
        (status, &*out, &*errors),
        (0, "unknown\n", "reason: the memory limit was reached\n")
    );
}

#[test]
fn input_past_the_limit_is_refused() {
    for start in ["x := \"", "(echo \""] {
        let (status, _, errors) = run(&[], start.to_string() + &"a".repeat(33 << 20));
        assert!(status == 1 && errors.contains("limit of 32 MB"), "{errors}");
    }
}

#[test]
fn each_command_is_answered_before_the_next_is_sent() {
    let mut child = start(&[]);
    let (mut input, mut lines) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for (command, response) in [
        ("(set-option :print-success true)", "success"),
        ("(declare-fun x () String)", "success"),
        ("(assert (= (str.++ x x) \"aa\"))", "success"),
        ("(check-sat)", "sat"),
        ("(get-value (x))", "((x \"a\"))"),
        ("(exit)", "success"),
    ] {
        input.write_all(command.as_bytes()).unwrap();
        assert_eq!(lines.next().unwrap().unwrap(), response);
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_closed_output_pipe_ends_the_run_quietly() {
    let mut child = start(&["--steps"]);
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(SQUARE.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
}

#[test]
fn views_can_be_piped_back_in() {
    assert_eq!(printed(&[], printed(&["--reduce=4"], SQUARE)), "sat\n");
    assert_eq!(printed(&[], printed(&["--to-smtlib"], SQUARE)), "sat\n");
    assert_eq!(printed(&["--reduce"], SCRIPT).matches("# Step").count(), 4);
    assert!(printed(&["--fragment"], SQUARE).contains("EXPSPACE-complete"));
    assert!(printed(&["--prelude"], "").contains("transducer htmlEscape"));
}

#[test]
fn help_has_examples_and_shells_get_completions() {
    assert!(printed(&["--help"], "").contains("Examples:"));
    for shell in ["bash", "zsh", "fish"] {
        assert!(printed(&["--completions", shell], "").contains("timeout"));
    }
}
