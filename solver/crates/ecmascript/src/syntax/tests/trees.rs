//! Texts that must have the same tree, and the values in it.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::{JAVASCRIPT, TYPESCRIPT, read};
use crate::Dialect;
use crate::tree::{ExpressionKind, StatementKind};

/// The tree of a text, without its places and parentheses.
fn shape(text: &str, dialect: Dialect) -> String {
    let program = read(text, dialect).unwrap_or_else(|error| panic!("{text}: {error}"));
    let shown = format!("{:#?}", program.body);
    let mut lines = shown.lines();
    let mut kept = String::new();
    while let Some(line) = lines.next() {
        if line.ends_with("annotation: Some(") {
            lines.nth(4);
        } else if !["start:", "end:", "is_bracketed:", "annotation:"]
            .iter()
            .any(|it| line.contains(it))
        {
            kept += line.trim();
        }
    }
    kept
}

#[test]
fn operators_and_line_ends_group_as_the_standard_says() {
    let pairs = [
        (
            "a || b && c | d ^ e & f == g < h << i + j * k ** l",
            "a || (b && (c | (d ^ (e & (f == (g < (h << (i + (j * (k ** l))))))))))",
        ),
        ("a ** b ** c", "a ** (b ** c)"),
        ("!a.b in c", "(!(a.b)) in c"),
        ("a = b ? c : d = e ? f : g", "a = (b ? c : (d = (e ? f : g)))"),
        ("a ? b ? c : d : e => f ? g : h", "a ? (b ? c : d) : (e => (f ? g : h))"),
        ("new a.b(c).d", "(new (a.b)(c)).d"),
        ("new new a()()", "new (new a)"),
        ("[a = b = c] = d", "[a = (b = c)] = d"),
        ("({ a, b = 1 } = c)", "({ a: a, 'b': b = 1 } = c)"),
        ("a => b, c", "(a => { return b }), c"),
        ("a\n++\nb", "a; ++b"),
        ("a\n(b)\n[c]\n/d/g", "a(b)[c] / d / g"),
        ("a = () => {}\n(b)", "a = () => {}; b"),
        ("a = () => {}\n/b/g", "a = () => {}; /b/g"),
        ("a = () => {}\n/=/g", "a = () => {}; /=/g"),
        ("return /*\u{2028}*/ a", "return; a"),
        ("function* f() { yield\n+a }", "function* f() { yield; +a }"),
        ("async\nfunction f() {}", "async; function f() {}"),
        ("if (a) if (b) c; else d", "if (a) if (b) c; else d;;"),
        ("if (a) function f() {} b: function g() {}", "if (a) { function f() {} } function g() {}"),
        ("a <!-- b\n--> c\n\\u0064", "a; d"),
    ];
    for (text, meant) in pairs {
        assert_eq!(shape(text, JAVASCRIPT), shape(meant, JAVASCRIPT), "{text}");
    }
}

#[test]
fn a_chain_is_a_list_from_left_to_right() {
    let ExpressionKind::Binary(_, rest) = value("a * b - c - d * e < f") else { panic!() };
    let operators: Vec<_> = rest.iter().map(|it| format!("{:?}", it.0)).collect();
    assert_eq!(operators, ["Eager(Multiply)", "Eager(Subtract)", "Eager(Subtract)", "Eager(Less)"]);
}

#[test]
fn types_leave_nothing_in_the_tree() {
    let pairs = [
        ("let a: A<B<C>>= f<A>(b!) as C", "let a = f(b)"),
        ("a?.b!.c", "a?.b.c"),
        ("a + b as C < D > - e", "a + b - e"),
        ("a as number < b", "a < b"),
        ("f(a < b, c > d); f(a < b, c > (d))", "f(a < b, c > d); f(a(d))"),
        ("a < b > -c; a < b >= c", "a < b > -c; a < b >= c"),
        ("-<A>b * c", "-b * c"),
        ("a\n!b", "a; !b"),
        ("a ? (b) : c => d", "a ? b : (c => d)"),
        ("a ? (b): c => d : e", "a ? (b => d) : e"),
        ("a ? b => (c) : d => e", "a ? (b => c) : (d => e)"),
        ("function f(); function f<A>(this: A, a?: B): a is C {}", "function f(a) {}"),
        (
            "abstract class A { abstract a; declare b; c(); c() {} [d: E]: F; private g?: H }",
            "class A { c() {} g }",
        ),
        ("declare let a; interface B {} namespace C { type D = E } type F = G\n[h]", "[h]"),
        (
            "import { type A, b } from 'c'; import { type D } from 'e'; import 'f'",
            "import { b } from 'c'; import 'f'",
        ),
        ("export { A, b }; export default A; type A = B; let b", "export { b }; let b"),
        ("import { A } from 'b'; const A = 1", "const A = 1"),
    ];
    for (text, meant) in pairs {
        assert_eq!(shape(text, TYPESCRIPT), shape(meant, JAVASCRIPT), "{text}");
    }
    let nested = "namespace A { export namespace B { c } }";
    assert_eq!(shape("namespace A.B { c }", TYPESCRIPT), shape(nested, TYPESCRIPT));
}

fn value(text: &str) -> ExpressionKind {
    match read(text, JAVASCRIPT).unwrap().body.remove(0).kind {
        StatementKind::Expression(it) => it.kind,
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_number_is_the_nearest_double() {
    let cases = [
        ("1_0.5e-1", 1.05),
        (".5", 0.5),
        ("5.", 5.0),
        ("017", 15.0),
        ("019", 19.0),
        ("0b1_1", 3.0),
        ("0O17", 15.0),
        ("1e400", f64::INFINITY),
        // A tie goes to the even one, and any digit further down breaks the tie.
        ("0x200000000000010000", 2_f64.powi(69)),
        ("0x200000000000010001", 2_f64.powi(69) + 2_f64.powi(17)),
    ];
    for (text, number) in cases {
        assert!(matches!(value(text), ExpressionKind::Number(it) if it == number), "{text}");
    }
}

#[test]
fn a_string_is_in_code_units() {
    let ExpressionKind::String(word) = value("'\\b\\v\\x41\\101\\400\\8\\\r\n\\u{1F600}😀\\ud800'")
    else {
        panic!()
    };
    assert_eq!(*word, [8, 11, 65, 65, 32, 48, 56, 0xD83D, 0xDE00, 0xD83D, 0xDE00, 0xD800]);
    let ExpressionKind::Template(texts, _) = value("`a\r\n\r${b}\\``") else { panic!() };
    assert_eq!(texts, ["a\n\n".into(), "`".into()]);
}

#[test]
fn a_function_knows_its_head_and_its_types() {
    let text = "async function f(a: A<B>, c = 1): D { 'use\\x20strict' }";
    let StatementKind::Function(it) = read(text, TYPESCRIPT).unwrap().body.remove(0).kind else {
        panic!()
    };
    let at = |place: base::Span| &text[place.start..place.end];
    assert_eq!((at(it.span), at(it.head)), (text, "async function f(a: A<B>, c = 1)"));
    let types: Vec<_> = it.parameters.iter().map(|it| it.annotation.map(at)).collect();
    assert_eq!((&types[..], it.is_strict), (&[Some("A<B>"), None][..], false));
}
