//! The shape of the instructions. What they mean is tested by running them, in the crate `javascript`.

mod invariants;
mod listing;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use base::Budget;
use readers::Fault;

use self::listing::listing;
use crate::ir::{Action, Code, Module, Operation};
use crate::{Dialect, compile};

const TYPESCRIPT: Dialect =
    Dialect { is_typescript: true, is_ambient: false, is_es: None, is_main: false };

fn compiled_as(text: &str, dialect: Dialect) -> Module {
    let module = match compile(text, dialect, &Budget::default()) {
        Ok(module) => module,
        Err(Fault::Bad(error)) => panic!("{}: {text}", error.message),
        Err(_) => panic!("no result: {text}"),
    };
    invariants::check(&module.code);
    module
}

/// The instructions of `function f(a, b) { body }`.
fn with_body<T>(body: &str, look: impl FnOnce(&Code, &str) -> T) -> T {
    let text = format!("function f(a, b) {{ {body} }}");
    look(&compiled_as(&text, Dialect::default()).functions[0].1, &text)
}

/// Its listing, without the four instructions that fetch the parameters.
fn lowered(body: &str) -> Vec<String> {
    with_body(body, |code, _| listing(code).split_off(4))
}

fn operations(code: &Code) -> impl Iterator<Item = &Operation> {
    code.instructions.iter().filter_map(|it| match &it.action {
        Action::Compute { operation, .. } => Some(operation),
        _ => None,
    })
}

/// Statements with a gap for another statement.
const NESTS: [&str; 16] = [
    "if (a && !b || a < 1) { … } else if (b ?? a) return",
    "while (a) { let c = b; … }",
    "do { … } while (a-- > 0)",
    "for (let i = 0, g = () => i; i < 2; i++) { …; continue }",
    "for (const [c, d = a] of b) { …; if (c) break }",
    "for (a.b in b) { … }",
    "for (a of b) while (b) { … }",
    "try { … } catch ({ message }) { return message }",
    "try { a() } catch { … } finally { b() }",
    "try { … } finally { if (a) break outer }",
    "try { return a } finally { … }",
    "switch (a) { case 1: let c = 1; case b(): …; break; default: c }",
    "{ function g() { return g } … }",
    "a = function () { outer: for (;;) { … } }",
    "a = class extends b { #p = 1; static { b() } constructor() { outer: do { super(); … } while (a) } }",
    "with (a) { … }",
];

const LEAVES: [&str; 12] = [
    "break outer",
    "continue outer",
    "return a + b",
    "throw a",
    "[a, b.c = a, ...b] = [b, , ...a]",
    "({ [a]: b = () => a, ...a } = b)",
    "a[b] ||= b = a.c += a++",
    "(a?.b)(...b)[a]`${delete b?.c}`?.(a)",
    "b(a, a = 1, arguments, this, new.target, new a(b))",
    "a = { m() { return super.m?.(b) }, get [a]() {}, ...b, __proto__: a }",
    "a = class C { [a] = C; static #m() {} get #g() { return #m in this } }",
    "a = async function* ({ c }, d = eval(c)) { for await (c of d) yield* await c }",
];

#[test]
fn keeps_its_invariants_in_every_nest_of_statements() {
    for (outer, inner) in NESTS.iter().flat_map(|outer| NESTS.map(|inner| (outer, inner))) {
        // A class is strict, and strict code has no `with`.
        if outer.contains("class") && inner.contains("with") {
            continue;
        }
        for leaf in LEAVES {
            let nest = outer.replace('…', &inner.replace('…', leaf));
            with_body(&format!("outer: for (const z of a) {{ {nest} }}"), |_, _| ());
        }
    }
}

#[test]
fn makes_jumps_of_a_condition() {
    let expected = ["4 unless r0 jump to 7", "5 if r1 jump to 7", "6 return 1"];
    assert_eq!(lowered("if (a && !b) return 1"), expected);
}

#[test]
fn copies_a_variable_only_if_it_changes_before_its_use() {
    assert_eq!(lowered("a = a + b"), ["4 r2 = Binary(Add) r0, r1", "5 r0 = Assign(\"a\") r2"]);
    assert_eq!(
        lowered("return a + (a = 1)"),
        ["4 r2 = Copy r0", "5 r0 = Assign(\"a\") 1", "6 r2 = Binary(Add) r2, 1", "7 return r2"]
    );
}

#[test]
fn gives_a_cell_to_what_is_captured_or_may_be_used_too_early() {
    let cells = |body| {
        with_body(body, |code, _| {
            let name = |it: &Operation| {
                if let Operation::NewCell(it) = it { Some(it.clone()) } else { None }
            };
            operations(code).filter_map(name).collect::<Vec<_>>().join(" ")
        })
    };
    assert_eq!(cells("let c = a; var d; for (const e of c) d = e; return this"), "");
    assert_eq!(cells("let c, d; return () => c + this"), "this c");
    assert_eq!(cells("let c = a ? c : 1"), "c");
    assert_eq!(cells("switch (a) { case 1: let c, d; d; case 2: c }"), "c");
    assert_eq!(cells("return arguments"), "a b");
    assert_eq!(cells("'use strict'; return arguments"), "");
}

#[test]
fn says_which_captures_are_assigned_however_deep() {
    with_body("return () => [a, b, () => () => b++]", |code, _| {
        let Some(Operation::Closure(arrow)) = operations(code).last() else { panic!() };
        let captures: Vec<_> =
            arrow.captures.iter().map(|it| (&*it.name, it.is_assigned)).collect();
        assert_eq!(captures, [("a", false), ("b", true)]);
    });
}

#[test]
fn grows_in_step_with_the_text() {
    let size = |body: String| with_body(&body, |code, _| (code.instructions.len(), code.registers));
    let finally = |depth| "try { if (a) return b } finally {".repeat(depth) + &"}".repeat(depth);
    assert!(size(finally(20)).0 <= 2 * size(finally(10)).0);
    for link in [".c(b)", " + b()", " || b()", "?.c", ", b()"] {
        assert!(size(format!("return a{}", link.repeat(5_000))).1 <= 5, "{link}");
    }
    assert!(size(format!("return [{}]", "{},".repeat(5_000))).1 <= 20);
}

#[test]
fn marks_calls_tests_and_loops_as_a_reader_would() {
    let body = "while ((a + (b)) < 2) if (b) a = clean(a).trim(). replace(/x/.test(b), (a)(1))";
    with_body(body, |code, text| {
        let marked = code.instructions.iter().filter(|it| match &it.action {
            Action::Compute { operation, .. } => {
                matches!(operation, Operation::Call | Operation::Get)
            }
            action => matches!(action, Action::Branch { .. } | Action::Loop(_)),
        });
        let texts: Vec<_> = marked.map(|it| &text[it.span.start..it.span.end]).collect();
        let tests = ["while ((a + (b)) < 2)", "(a + (b)) < 2", "b"];
        let calls = ["clean(a)", "trim", ".trim()", "replace", "test", "/x/.test(b)", "(a)(1)"];
        assert_eq!(texts, [&tests[..], &calls, &[". replace(/x/.test(b), (a)(1))"]].concat());
    });
}

#[test]
fn lists_requests_but_not_imports_of_types() {
    let requests = |text, dialect| {
        let module = compiled_as(text, dialect);
        module.requests.iter().map(|it| &*it.specifier).collect::<Vec<_>>().join(" ")
    };
    let text = "import { T } from 'a'; import * as b from 'b'; import 'c'; export * from 'd';
        export const f = (require) => require('e') + require(b) + require(`f`);";
    assert_eq!(requests(text, Dialect::default()), "a b c d e f");
    assert_eq!(requests(text, TYPESCRIPT), "b c d e f");
    let text = "import a = require('a'); import b = require('b'); export = b";
    assert_eq!(requests(text, TYPESCRIPT), "b");
}

#[test]
fn refuses_a_script_that_declares_undefined() {
    let main = Dialect { is_main: true, ..Dialect::default() };
    assert!(matches!(compile("var undefined", main, &Budget::default()), Err(Fault::Bad(_))));
    compiled_as("export let undefined", main);
    compiled_as("var undefined", Dialect::default());
}

#[test]
fn stops_at_any_limit_on_work() {
    let text = "import a, * as b from 'a'; export { a, b }; export default class { constructor(private c) {} }
        export enum E { A, B = A + 1, C = 'c' } export enum E { D = B }
        namespace N.M { export let x = 1; export function f() { return () => eval(y) } }
        namespace N.M { export const y = x++; export enum F { G } for (const [z] of a) try {} finally {} }";
    let budget = Budget::default();
    assert!(compile(text, TYPESCRIPT, &budget).is_ok_and(|it| it.is_es));
    compiled_as(text, TYPESCRIPT);
    for work in 0..budget.spent() {
        let result = compile(text, TYPESCRIPT, &Budget::default().with_work(work));
        assert!(matches!(result, Err(Fault::Stopped(_))), "{work}");
    }
}
