//! Only code that is reached counts, and what could not be followed while loading is never relied on.

use backstitch::{Files, Options, Program, Reason, Verdict};

use super::checking;
use crate::budget;

/// The status of a check that comes after some top level, or its errors.
fn answer_with(top: &str, body: &str, mut files: Files) -> String {
    let text = format!("{top}\n{}", checking(body));
    match Program::parse_javascript("", &text, "check", &mut files, &budget()) {
        Ok(program) => match program.solve(0, &Options::default(), &budget()).verdict {
            Verdict::Unknown(Reason::Incomplete(why)) => format!("unknown: {why}"),
            verdict => verdict.status().into(),
        },
        Err(errors) => errors.iter().map(|it| format!("error: {it}\n")).collect(),
    }
}

fn answer(top: &str, body: &str) -> String {
    answer_with(top, body, Files::default())
}

#[test]
fn what_the_check_never_uses_is_no_obstacle() {
    for top in [
        "const url = new URL('https://a.example'), id = 1n; async function f() { await url; }",
        "function* letters() { yield 1; } const all = [...letters()];",
        "const fs = require('fs'), options = {}; fs.watch('.', options, () => { options.n++; });",
        "let level = 0; if (process.env.DEBUG) level = 1;",
        "let fast; try { fast = require('absent'); } catch { fast = null; }",
        "const count = () => { let n = 0; while (Math.random() < 0.5) n++; return n; }, n = count();",
        "class Bus extends require('events') { constructor() { super(); } }",
        "const shown = check + '';",
    ] {
        let top = format!("const TABLE = {{ '<': '&lt;' }}; {top}");
        assert_eq!(
            answer(&top, "assert(!x.replace(/</g, (c) => TABLE[c]).includes('<'));"),
            "unsat",
            "{top}"
        );
    }
}

#[test]
fn what_an_unmodelled_call_could_have_changed_is_unknown() {
    for change in [
        "require('fs').f(state);",
        "require('fs').f({ inner: [state] });",
        "new Promise(() => { state.ok = false; });",
        "new Promise(() => { state = {}; });",
        "(async () => { state.ok = false; })();",
        "const peek = () => { state.ok = false; }; setTimeout(peek); state = { ok: true };",
        "if (process.env.A) state.ok = false;",
        "if (process.env.A) delete state.ok;",
        "(process.env.A ? state : {}).ok = false;",
        "(process.env.A ? { state } : process.env.B).state.ok = false;",
        "state[process.env.A] = false;",
        "try { new URL('a'); } catch { state.ok = false; }",
        "for (const a of process.argv) state.ok = false;",
        "process.env.A + { valueOf() { state.ok = false; } };",
        "state = {}; Object.prototype.ok = true; new Promise(() => { Object.prototype.ok = false; });",
        "eval('state.ok = false');",
    ] {
        let answer = answer(&format!("let state = {{ ok: true }}; {change}"), "assert(state.ok);");
        assert!(answer.starts_with("error"), "{change}: {answer}");
    }
}

#[test]
fn what_is_only_partly_known_gives_no_verdict() {
    for (top, claim) in [
        ("const copy = { ...require('path') };", "!copy.join"),
        ("", "!Object.hasOwn(process, 'env')"),
        ("const f = ((a) => a).bind(null, process.env.A ? 1 : 2);", "f() === 1"),
    ] {
        let answer = answer(top, &format!("assert({claim});"));
        assert!(!answer.ends_with("sat"), "{claim}: {answer}");
    }
    assert_eq!(
        answer("import path, { sep } from 'path';", "assert(sep + path.sep === '//');"),
        "unsat"
    );
}

#[test]
fn all_the_obstacles_are_reported_at_once() {
    let errors = answer(
        "",
        "const a = x.normalize(), b = new URL(x);\nassert(a.trim() === b.host + escape(x));",
    );
    let named: Vec<&str> = errors.lines().filter_map(|line| line.split('`').nth(1)).collect();
    assert_eq!(named, ["normalize", "URL", "escape"], "{errors}");
}

#[test]
fn an_obstacle_on_some_inputs_leaves_the_others_checked() {
    let guarded = |claim: &str| answer("", &format!("if (x.length > 3) x.normalize();\n{claim}"));
    assert_eq!(guarded("assert(x !== 'ab');"), "sat");
    let open = guarded("assert(x.length >= 0);");
    assert!(
        open.starts_with("unknown: `normalize` is not") && open.ends_with("(line 2)"),
        "{open}"
    );
    assert_eq!(
        answer("", "if (/^a/.test(x) && /^b/.test(x)) x.normalize(); assert(x.length >= 0);"),
        "unsat"
    );
}

#[test]
fn each_kind_of_module_is_read() {
    let body = "s.replace(/</g, '')";
    let marked = "Object.defineProperty(exports, '__esModule', { value: true });";
    let umd = "(function (root, make) {
        if (typeof define === 'function' && define.amd) define(make);
        else if (typeof module === 'object') module.exports = make();
        else root.clean = make();
    })";
    for (name, text) in [
        ("a.mjs", format!("export default (s) => {body};")),
        (
            "a.ts",
            "enum Tag { Open = '<' } export default (s: string) => s.replaceAll(Tag.Open, '');"
                .into(),
        ),
        ("a.cjs", format!("module.exports = (s) => {body};")),
        ("a.js", format!("{marked} exports.default = (s) => {body};")),
        ("a.js", format!("{umd}(this, () => (s) => {body});")),
        (
            "a.js",
            "const { open } = require('./b.json'); module.exports = (s) => s.split(open).join('');"
                .into(),
        ),
    ] {
        let files = || Files::default().with(name, &text).with("b.json", r#"{ "open": "\u003c" }"#);
        let top = format!("import clean from './{name}';");
        assert_eq!(
            answer_with(&top, "assert(!clean(x).includes('<'));", files()),
            "unsat",
            "{text}"
        );
        assert_eq!(answer_with(&top, "assert(!clean(x).includes('>'));", files()), "sat", "{text}");
    }
}

#[test]
fn an_obstacle_in_another_file_names_its_place() {
    let files = Files::default().with("a.js", "exports.f = (s) =>\n  s.normalize();");
    let error = answer_with("const { f } = require('./a');", "assert(f(x));", files);
    assert!(error.starts_with("error: in a.js:2:4, `normalize` is not"), "{error}");
}

#[test]
fn the_forms_of_nodes_assert_are_claims() {
    for (claim, expected) in [
        ("assert.strictEqual(x.trim().trim(), x.trim());", "unsat"),
        ("assert.equal(x.trim(), x);", "sat"),
        ("assert.doesNotMatch(x.replace(/a/g, ''), /a/);", "unsat"),
        ("assert.match(x, /^.*$/);", "sat"),
        ("assert.deepEqual({ a: [x] }, { a: [x + ''] });", "unsat"),
        ("assert.notDeepEqual([x], ['a']);", "sat"),
        ("assert.doesNotThrow(() => decodeURIComponent(x));", "sat"),
        ("assert.throws(() => decodeURIComponent('%z' + x), URIError);", "unsat"),
        ("try { assert.ok(x); } catch {}", "sat"),
    ] {
        assert_eq!(answer("import assert from 'node:assert/strict';", claim), expected, "{claim}");
    }
}
