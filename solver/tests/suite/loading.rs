//! Modules in memory, and what a loader is asked.

use backstitch::ImportKind::{self, Import, Require};
use backstitch::{Files, Loader, Options, Program, Value, Verdict};

use crate::budget;

fn named(names: &[&str]) -> Files {
    names.iter().fold(Files::default(), |files, name| files.with(name, ""))
}

#[test]
fn a_path_may_leave_out_its_ending_or_name_a_folder() {
    let mut files = named(&["./a.js", "a/index.ts", "src/b.ts", "src/c.js", "src/c.ts", "d.mts"]);
    for (specifier, expected) in [
        ("../a", Some("a.js")),
        ("../a/", Some("a/index.ts")),
        ("./b", Some("src/b.ts")),
        ("./x/../b.js", Some("src/b.ts")),
        ("./c.js", Some("src/c.js")),
        ("/d.mjs", Some("d.mts")),
        ("a", Some("a.js")),
        ("../../a", None),
        ("./a", None),
        (".", None),
    ] {
        let found = files.resolve(specifier, "src/main.js", Import);
        assert_eq!(found.as_deref().ok(), expected, "{specifier}");
    }
    assert!(files.resolve("a", "a.js", Import).is_err(), "a file is not its own package");
}

#[test]
fn a_package_is_entered_as_its_manifest_says() {
    let exports = r#"{ "main": "main.js", "exports": {
        ".": { "browser": "./main.js", "require": "./c.js", "default": ["./\u0065.js"] },
        "./*": "./lib/*.js", "./private/*": null } }"#;
    let own = r##"{ "type": "module", "imports": { "#p": "p" }, "version": 1, "private": true }"##;
    let p =
        ["main", "c", "e", "lib/x", "lib/private/y"].map(|it| format!("node_modules/p/{it}.js"));
    let mut files = named(&p.each_ref().map(String::as_str))
        .with("node_modules/p/package.json", exports)
        .with("node_modules/@s/q/package.json", r#"{ "module": "m.js", "main": "./dist" }"#)
        .with("node_modules/@s/q/dist/index.js", "")
        .with("package.json", own);
    for (specifier, kind, expected) in [
        ("p", Require, Some("p/c.js")),
        ("p", Import, Some("p/e.js")),
        ("#p", Import, Some("p/e.js")),
        ("p/x", Import, Some("p/lib/x.js")),
        ("p/private/y", Import, None),
        ("@s/q", Import, Some("@s/q/dist/index.js")),
    ] {
        let found = files.resolve(specifier, "src/main.js", kind).ok();
        assert_eq!(found, expected.map(|it| format!("node_modules/{it}")), "{specifier}");
    }
    assert_eq!(files.is_es_module("src/main.js"), Some(true));
    assert_eq!(files.is_es_module("node_modules/p/c.js"), None);
}

#[test]
fn a_broken_manifest_is_named() {
    for text in ["", "{", r#"{"main": }"#, r#"{"a": 1,}"#, r#"{"a": "\é"}"#, &"[".repeat(100_000)]
    {
        let mut files = named(&["p/index.js"]).with("p/package.json", text);
        let error = files.resolve("./p", "main.js", Import).unwrap_err();
        assert_eq!(error, "`p/package.json` is not valid JSON");
    }
}

/// Notes the files that are read.
struct Watched(Files, Vec<String>);

impl Loader for Watched {
    fn resolve(&mut self, specifier: &str, from: &str, kind: ImportKind) -> Result<String, String> {
        self.0.resolve(specifier, from, kind)
    }

    fn read(&mut self, name: &str) -> Result<String, String> {
        self.1.push(name.into());
        self.0.read(name)
    }
}

#[test]
fn only_an_imported_file_is_read_and_only_once() {
    let files = Files::default()
        .with("a.js", "module.exports = require('./b') + require('./b.js');")
        .with("b.js", "module.exports = 'b';")
        .with("unused.js", "");
    let text =
        "import a from './a.js'; import 'node:assert'; function checkA(s) { assert(s !== a); }";
    let mut loader = Watched(files, Vec::new());
    let program = Program::parse_javascript("main.js", text, "checkA", &mut loader, &budget());
    let verdict = program.unwrap().solve(0, &Options::default(), &budget()).verdict;
    let Verdict::Sat(model) = verdict else { panic!("{verdict:?}") };
    assert_eq!(model.get("s"), Some(&Value::String("bb".into())));
    assert_eq!(loader.1, ["a.js", "b.js"]);
}

#[test]
fn a_missing_module_is_an_error_in_the_loaders_words() {
    let text = "import f from './absent.js';\nfunction check(s) { assert(f(s)); }";
    let errors = Program::parse(text).unwrap_err();
    assert!(errors[0].message.contains("cannot find `./absent.js`"), "{errors:?}");
}
