//! The texts are in the four files beside this one. There `⏎` is a line end, and `·` parts two texts.

mod limits;
mod trees;

use alloc::string::String;
use alloc::vec::Vec;

use base::Budget;
use readers::{Diagnostic, Fault};

use super::parse;
use crate::Dialect;
use crate::tree::Program;

const JAVASCRIPT: Dialect =
    Dialect { is_typescript: false, is_ambient: false, is_es: None, is_main: true };
const TYPESCRIPT: Dialect = Dialect { is_typescript: true, ..JAVASCRIPT };

fn read(text: &str, dialect: Dialect) -> Result<Program, Diagnostic> {
    parse(text, dialect, &Budget::default()).map_err(|fault| match fault {
        Fault::Bad(error) => *error,
        other => panic!("{other:?}"),
    })
}

fn texts(list: &str) -> impl Iterator<Item = String> {
    let lines = list.lines().filter(|line| !line.starts_with("//"));
    lines.flat_map(|line| line.split(" · ")).map(|text| text.replace('⏎', "\n"))
}

#[track_caller]
fn assert_validity(list: &str, dialect: Dialect, is_valid: bool) {
    let outcomes = texts(list).map(|text| (read(&text, dialect).err(), text));
    let wrong: Vec<_> = outcomes.filter(|it| it.0.is_none() != is_valid).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn valid_javascript_is_accepted() {
    assert_validity(include_str!("valid.js.txt"), JAVASCRIPT, true);
}

#[test]
fn invalid_javascript_is_refused() {
    assert_validity(include_str!("invalid.js.txt"), JAVASCRIPT, false);
}

#[test]
fn valid_typescript_is_accepted() {
    assert_validity(include_str!("valid.ts.txt"), TYPESCRIPT, true);
}

#[test]
fn invalid_typescript_is_refused() {
    assert_validity(include_str!("invalid.ts.txt"), TYPESCRIPT, false);
}

#[test]
fn a_declaration_file_needs_no_values_and_has_no_code() {
    let text = "export const a: B; export default function (): C; export class D { e(); }";
    assert!(read(text, Dialect { is_ambient: true, ..TYPESCRIPT }).unwrap().body.is_empty());
    assert!(read(text, TYPESCRIPT).is_err());
}

#[test]
fn a_text_is_a_module_if_it_cannot_be_a_script() {
    let is_es = |text, dialect| read(text, dialect).ok().map(|it| it.is_es);
    for text in
        ["import 'a'", "a; export {}", "f(() => import.meta)", "await a", "{ for await (a of b); }"]
    {
        assert_eq!(is_es(text, JAVASCRIPT), Some(true), "{text}");
        assert_eq!(is_es(text, Dialect { is_es: Some(false), ..JAVASCRIPT }), None, "{text}");
        assert_eq!(is_es(text, Dialect { is_es: Some(false), ..TYPESCRIPT }), Some(true), "{text}");
    }
    for text in ["a", "import('a')", "await (a)", "import a = require('b'); export = a"] {
        assert_eq!(is_es(text, TYPESCRIPT), Some(false), "{text}");
    }
    assert_eq!(is_es("a", Dialect { is_es: Some(true), ..JAVASCRIPT }), Some(true));
}

#[test]
fn an_error_says_what_is_wrong_and_where() {
    let cases = [
        (JAVASCRIPT, "let a; let a", "a", "`a` is declared twice"),
        (JAVASCRIPT, "f(a b)", "b", "expected `,` or `)`, found `b`"),
        (JAVASCRIPT, "function f() { a", "{", "this `{` is never closed"),
        (JAVASCRIPT, "a = “b”", "“", "`“` cannot stand here"),
        (JAVASCRIPT, "(a.b) => 1", ".", "expected `,` or `)`, found `.`"),
        (JAVASCRIPT, "(a, a) => 1", "a", "`a` is declared twice"),
        (JAVASCRIPT, "(a, b) = 1", "a, b", "this cannot be given a value"),
        (JAVASCRIPT, "f(() {})", "{", "expected `=>`, found `{`"),
        (JAVASCRIPT, "a = /b(/g", "(", "this group is never closed"),
        (JAVASCRIPT, "() => { await a }", "await", "`await` needs an `async` function"),
        (JAVASCRIPT, "await a; b c", "c", "expected `;` or the end of the line, found `c`"),
        (JAVASCRIPT, "var public; export {}", "public", "`public` cannot be a name in a module"),
        (JAVASCRIPT, "f(<a>b</a>)", "<", "JSX is not supported"),
        (TYPESCRIPT, "f(<a b='c'>d</a>)", "<", "JSX is not supported"),
        (TYPESCRIPT, "f(<>d</>)", "<", "JSX is not supported"),
        (TYPESCRIPT, "f((a: B C) => 1)", "C", "expected `,` or `)`, found `C`"),
    ];
    for (dialect, text, marked, message) in cases {
        let error = read(text, dialect).unwrap_err();
        assert_eq!(&text[error.span.start..error.span.end], marked, "{text}: {error}");
        assert!(error.message.starts_with(message), "{text}: {error}");
    }
}

#[test]
fn a_text_that_is_cut_short_gets_an_error_within_it() {
    for text in texts(include_str!("valid.js.txt")).chain(texts(include_str!("valid.ts.txt"))) {
        for (end, _) in text.char_indices() {
            if let Err(error) = read(&text[..end], Dialect { is_main: false, ..TYPESCRIPT }) {
                assert!(text[..end].get(error.span.start..error.span.end).is_some(), "{text}");
            }
        }
    }
}
