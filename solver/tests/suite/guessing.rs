//! A text with errors gets those of the language that it was meant to be in.

use std::fs;

use backstitch::{Diagnostic, Functions, InputLanguage, Program};

use crate::budget;

/// What a text gets without the reader of JavaScript, or `None` if it needs that reader.
fn own_errors(text: &str) -> Option<Vec<Diagnostic>> {
    let parsed = Program::parse_unless_javascript(text, &Functions::default(), &budget());
    assert_eq!(parsed.is_none(), InputLanguage::of(text) == InputLanguage::JavaScript, "{text}");
    parsed.map(|parsed| parsed.err().unwrap_or_default())
}

fn cases(ending: &str) -> Vec<String> {
    let folders = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases")).unwrap();
    let files = folders.filter_map(|folder| fs::read_dir(folder.unwrap().path()).ok()).flatten();
    let mut paths: Vec<_> = files.map(|file| file.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|it| it == ending));
    paths.sort();
    assert!(paths.len() > 20);
    paths.iter().map(|path| fs::read_to_string(path).unwrap()).collect()
}

/// The text with one letter of its code dropped, or changed into a mark.
fn with_typo(text: &str, random: &mut fastrand::Rng) -> String {
    let mut letters: Vec<char> = text.chars().collect();
    let at = random.usize(..letters.len());
    match char::from(*random.choice(b"  .=(){;").unwrap()) {
        ' ' => _ = letters.remove(at),
        mark => letters[at] = mark,
    }
    letters.into_iter().collect()
}

#[test]
fn javascript_needs_neither_a_check_nor_good_syntax() {
    for text in [
        "function clean(s) { return s.trim(); }",
        "function clean(s) { return s.trim(; }",
        "const clean = s => s.trim(",
        "let clean = (s: string): string => s",
        "import escape from 'escape-html'",
        "module.exports = clean",
        "/** Nothing yet. */",
        "class A {\n  #includeAll = true\n}",
        "interface Options { quote: boolean }",
        "type Quote = 'single' | 'double'",
        "#!/usr/bin/env node\nconsole.log(1)",
        "/* assert x in /a/\n y := x */ var a = `\nassert b\n`",
        "const marks = /[`'\"]|(?:=)/;\nassert(marks.test('a'))",
        "(function (root) { root.a = 1; })(this);",
        ";(function () {})()",
        "(() => { run(); })()",
        "function $find($list) { return $list.find('a'); }",
        "class A { public static clean(s: string) {} }",
    ] {
        assert_eq!(own_errors(text), None, "{text}");
        let errors = Program::parse(text).unwrap_err();
        assert!(errors.iter().all(|it| !it.message.contains("looks like")), "{errors:?}");
    }
}

#[test]
fn a_path_with_habits_from_javascript_keeps_its_errors() {
    for text in [
        "y = x + x",
        "// Doubling\ny := x + x",
        "const y = x + x\nassert y in /a/",
        "y := x.replace(\"a\", \"b\")",
        "assert x === \"a\"",
        "assert(x.includes(\"a\"))",
        "function twice(s) { return s + s }\nassert twice(x) == \"aa\"",
        "function twice(s) = s.concat(s)",
        "(assert (=> true))(check-sat) x.y()",
    ] {
        let errors = own_errors(text).unwrap_or_else(|| panic!("{text} was taken for JavaScript"));
        assert!(!errors.is_empty() && !errors[0].message.contains("looks like"), "{text}");
    }
}

#[test]
fn a_valid_text_keeps_its_meaning() {
    for text in ["assert(x == \"a\")", "const := x + x", ";(function f is below)\n(check-sat)"] {
        assert_eq!(own_errors(text), Some(Vec::new()), "{text}");
    }
}

#[test]
fn one_typo_does_not_change_the_language() {
    let mut random = fastrand::Rng::with_seed(23);
    for text in [cases("sl"), cases("smt2")].concat() {
        for typed in (0..10).map(|_| with_typo(&text, &mut random)) {
            let errors = own_errors(&typed).unwrap_or_else(|| panic!("JavaScript:\n{typed}"));
            assert!(errors.iter().all(|it| !it.message.contains("looks like")), "{typed}");
        }
    }
    for text in cases("js") {
        let text = text.replace("check", "claim");
        for typed in (0..10).map(|_| with_typo(&text, &mut random)) {
            assert!(own_errors(&typed).is_none() || typed.starts_with(['(', ';']), "{typed}");
        }
    }
}

#[test]
fn another_language_gets_one_sentence() {
    for (language, text) in [
        ("Python", "import re\n\ndef check(s):\n    assert '<' not in re.sub('<', '', s)\n"),
        ("Python", "def clean(s: str) -> str:\n    return s.strip()"),
        ("Python", "from html import escape"),
        ("PHP", "<?php\necho $_GET['name'];"),
        ("PHP", "function clean($s) {\n  return preg_replace('/</', '', $s);\n}"),
        ("PHP", "<?php function check($s) { assert(strlen($s) < 5); }"),
        ("Ruby", "def clean(s)\n  s.gsub('<', '')\nend"),
        ("Go", "func Clean(s string) string {\n\tt := strings.TrimSpace(s)\n\treturn t\n}"),
        ("Rust", "fn clean(s: &str) -> String {\n    s.replace('<', \"\")\n}"),
        ("Java", "class A {\n  public static String clean(String s) { return s.trim(); }\n}"),
        ("C or C++", "#include <string.h>\nint main() { return 0; }"),
    ] {
        let [error] = &Program::parse(text).unwrap_err()[..] else { panic!("{text}") };
        assert!(
            error.message.starts_with(&format!("this looks like {language}")),
            "{error}: {text}"
        );
        assert!(error.message.contains("JavaScript, TypeScript, SMT-LIB"));
    }
}
