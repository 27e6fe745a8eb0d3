//! A proof says what it leaves out.

use backstitch::{Budget, Files, Program};

use super::checking;
use crate::{budget, parse, solve};

/// Each warning of a check that holds, as the code that it marks and its message.
#[track_caller]
fn warnings(text: &str) -> Vec<String> {
    assert_eq!(solve(text).status(), "unsat", "{text}");
    let program = parse(text);
    let all = [program.warnings(), &program.proof_warnings(&budget())].concat();
    all.iter().map(|it| format!("{}: {it}", &text[it.span.start..it.span.end])).collect()
}

#[track_caller]
fn has_none(text: &str) {
    assert_eq!(warnings(text), [""; 0], "{text}");
}

#[test]
fn no_input_reaches_an_assertion() {
    let expected = ["function check(x): no run of `check` reaches an `assert`"];
    assert_eq!(warnings(&checking("assume(/^a/.test(x) && /^b/.test(x)); assert(x);")), expected);
    assert_eq!(warnings(&checking("x.trim();")), expected);
    has_none(&checking("if (x.length < 0) assert(false);"));
    has_none(&checking("try { x.trim(); } catch { assert(false); }"));
    assert_eq!(
        warnings(&checking("if (x.length >= 0) return; assert(x); assert(false);")),
        expected
    );
    has_none(&checking("assume(/^(?=.*z)a{50}.$/.test(x)); assert(x);"));
    has_none(&checking("if (x.trim().startsWith(' ')) assert(false); assert(x.length >= 0);"));
}

#[test]
fn some_inputs_throw() {
    let decode = "const decode = (s) => decodeURIComponent(s);\n";
    let warned = |body: &str| warnings(&format!("{decode}{}", checking(body)));
    let expected = [r#"decodeURIComponent(s): `check("%")` throws here"#];
    assert_eq!(warned("decode(x); assert(x !== '%');"), expected);
    assert_eq!(
        warned("assert(true); try { decode(x); } finally { try { throw 1; } catch {} }"),
        expected
    );
    assert_eq!(warned("try { decode(x); } catch { return; } assert(x !== '%');"), [""; 0]);
    assert_eq!(warned("assume(!x.includes('%')); assert(decode(x) === x);"), [""; 0]);
}

#[test]
fn an_input_that_throws_is_searched_for_if_no_short_one_does() {
    let text = checking("if (/^(?=(a{7})+$)(a{9})+$/.test(x)) throw x; assert(true);");
    let start = "a".repeat(60);
    assert_eq!(
        warnings(&text),
        [format!(r#"throw x;: `check("{start}"… (63 letters))` throws here"#)]
    );
}

#[test]
fn a_second_call_would_see_a_change() {
    let shared = "const re = /</g, seen = []; let calls = 0;\n";
    let warned = |body: &str| warnings(&format!("{shared}{}", checking(body)));
    let changes = |code: &str, input: &str, what: &str| {
        [format!("{code}: `check({input:?})` changes {what}, which a second call would see")]
    };
    assert_eq!(
        warned("assert(re.test(x) || !x.includes('<'));"),
        changes("re.test(x)", "<", "the `lastIndex` of a shared regex")
    );
    assert_eq!(warned("assert(calls++ === 0);"), changes("calls", "", "`calls`"));
    assert_eq!(warned("assert(seen.push(x) === 1);"), changes(".push(x)", "", "a shared object"));
    for harmless in [
        "re.lastIndex = 0; assert(re.test(x) || !x.includes('<'));",
        "assert(re.test(x) || !x.includes('<')); re.lastIndex = 0;",
        "assume(!x.includes('<')); assert(!re.test(x));",
        "assert(!x.replace(re, '').includes('<'));",
        "const own = /</g; assert(own.test(x) || !x.includes('<'));",
        "if (x) calls = 1; else calls = 2; assert(calls > 0);",
    ] {
        assert_eq!(warned(harmless), [""; 0], "{harmless}");
    }
    assert_eq!(warned("if (x) calls = 1; assert(calls < 2);").len(), 1);
}

#[test]
fn a_module_that_the_check_loads_outlives_it() {
    let changes = |module: &str, body: &str| {
        let files = Files::default().with("late.js", module).with("early.js", "exports.text = '';");
        let text = format!("const early = require('./early');\n{}", checking(body));
        let program = Program::parse_file("main.js", &text, &mut { files }, &budget()).unwrap();
        program.proof_warnings(&budget()).iter().any(|it| it.message.contains("a second call"))
    };
    assert!(changes("exports.n = 0;", "assert(require('./late').n++ === 0);"));
    assert!(changes(
        "let n = 0; exports.next = () => n++;",
        "assert(require('./late').next() === 0);"
    ));
    assert!(changes(
        "require('./early').text += 'a';",
        "assert(early.text === ''); require('./late');"
    ));
    assert!(!changes(
        "let n = 1; n++; exports.add = (k) => n + k;",
        "assert(require('./late').add(1) === 3);"
    ));
}

#[test]
fn another_check_was_not_run() {
    let beside = |other: &str| format!("{other}\n{}", checking("assert(x.length >= 0);"));
    assert_eq!(
        warnings(&beside("function checkTwo(a, b) { assert(a + b !== 'ab' || !b || !a); }")),
        [r#"function checkTwo(a, b): `checkTwo` was not run, and `checkTwo("a", "b")` fails"#]
    );
    assert_eq!(
        warnings(&beside("const isSafe = ([a]) => { assert(a); };")),
        ["([a]): `isSafe` looks like a check, but was not run"]
    );
    assert_eq!(
        warnings(&beside("function check(y) { assert(y); }")),
        ["function check(y): this `check` was not run, as a later one replaces it"]
    );
    has_none(&beside("function checksum(s) { return s.length; }"));
    has_none(&format!("function checkTwo(a) {{ assert(a >= ''); }}\n{}", checking("checkTwo(x);")));
}

#[test]
fn what_could_not_be_found_out_is_warned_of_too() {
    let program = parse(&checking("decodeURIComponent(x); assert(x !== '%');"));
    let warnings = program.proof_warnings(&Budget::default().with_work(0));
    assert!(!warnings.is_empty());
    assert!(warnings.iter().all(|it| it.message.starts_with("it is not known whether")));
}
