//! What each form of the path language means.

use backstitch::{PRELUDE, Verdict};

use crate::{parse, solve};

#[track_caller]
fn holds(formula: &str) {
    holds_after("", formula);
}

#[track_caller]
fn holds_after(statements: &str, formula: &str) {
    assert_eq!(solve(&format!("{statements}\nassert {formula}")).status(), "sat", "{formula}");
    assert_eq!(
        solve(&format!("{statements}\nassert not ({formula})")).status(),
        "unsat",
        "not {formula}"
    );
}

#[test]
fn operators_bind_as_the_manual_says() {
    holds("true or true and false");
    holds("not (not false and false)");
    holds(r#"not "a" == "b""#);
    holds("2 + 3 * 4 - 1 - 2 * -3 == 19");
    holds("1 < 2 <= 2 < 4 and not 1 < 3 < 2");
    holds(r#""a" in "a" | "b" & "c""#);
    holds(r#""b" not in ~"a" & "a""#);
    holds(r#""a" + "b" in ("a" | /ab/) & ~("b")"#);
    holds(r#"|"ab" + "c"| + |ε| == 3 || false"#);
}

#[test]
fn what_javascript_reads_differently_keeps_its_meaning() {
    holds(r#""ab" not in /^a/ and "ab" not in /b$/ and "a" in /^a/"#);
    holds(r#"replace("a", /(a)/, "$1$&$$") == "\x241\x24&\x24\x24""#);
}

#[test]
fn the_papers_symbols_are_synonyms() {
    holds(r#""a" ∘ ε ∈ /a/ ∧ "a" ∉ /b/ ∧ ¬(1 ≥ 2) ∧ (2 ≤ 1 ∨ "a" ≠ "b") && !(1 = 2)"#);
}

#[test]
fn regexes_match_whole_strings() {
    holds(r#""ab" not in /a/ and "abb" in /^ab{2}$/ and "" in // and "a/" in /[/a]\//"#);
    holds(r#""\n" in /./ and "_9\t" in /\w\d\s/ and "é" in /\W/ and "-]" in /[a-][\]]/"#);
    holds(r#""aaa" in /(?:a{1,2}){2,}/ and "abab" not in /ab+/ and "a{" in /a{/ and "" in /a|/"#);
    holds(r#""\u{1F600}\0" in /\u{1f600}\x00/ and "a" not in /[]/ and "a" in /[^]/"#);
}

#[test]
fn built_in_functions_give_their_values() {
    holds(
        r#"replace("aabab", /a+/, "-") == "-bab" and replaceShortest("aab", /a+/, "-") == "-ab""#,
    );
    holds(
        r#"replaceAll("aabab", /a+/, "-") == "-b-b" and replaceAllShortest("aab", /a+/, "-") == "--b""#,
    );
    holds(r#"substr("abcd", 1, 2) == "bc" and charAt("ab", 2) == "" and reverse("ab") == "ba""#);
    holds(
        r#"indexOf("abab", "b", 2) == 3 and indexOf("ab", "c") == -1 and count("a1b2", [0-9]) == 2"#,
    );
    holds(r#"startsWith("ab", "a") and endsWith("ab", "b") and not contains("a", "ab")"#);
}

#[test]
fn the_prelude_gives_its_values() {
    holds(r#"toUpper("aZé1") == "AZé1" and toLower("aZÉ") == "azÉ""#);
    holds(r#"trim(" \t a  b\r\n") == "a  b" and trim("  ") == """#);
    holds(r#"escapeString("'\"\\") == "\\'\\\"\\" and addslashes("'\\\0") == "\\'\\\\\\0""#);
    holds(r#"htmlEscape("<a&'\">") == "&lt;a&amp;&#39;&quot;&gt;""#);
    holds(r#"htmlUnescape("&amp;lt;&&gt;&quo&#39;&quot;&l&am") == "&lt;&>&quo'\"&l&am""#);
    assert_eq!(parse(PRELUDE).warnings(), []);
}

#[test]
fn the_prelude_is_total() {
    for name in
        ["toUpper", "toLower", "trim", "escapeString", "addslashes", "htmlEscape", "htmlUnescape"]
    {
        assert_eq!(solve(&format!("assert x not in {name}")).status(), "unsat", "{name}");
    }
}

#[test]
fn a_call_is_made_before_its_statement() {
    let partial = "transducer onlyA { start q; accept q; q -> q on \"a\" emit same }\n";
    assert_eq!(solve(&format!("{partial}assert true or onlyA(\"b\") == \"\"")).status(), "unsat");
    holds_after(partial, r#""aa" in onlyA and "ab" not in onlyA"#);
    let twice = "function twice(s) = s + s; function two(s) = split(s, \"-\") + split(s, \"-\")\n";
    assert_eq!(
        solve(&format!(r#"{twice}assert twice(split("a-b", "-")) == "ab""#)).status(),
        "unsat"
    );
    assert_eq!(solve(&format!(r#"{twice}assert two("a-b") == "ab""#)).status(), "sat");
}

#[test]
fn machines_may_stand_anywhere_and_win_over_the_prelude() {
    let own = "assert trim(\" \") == \"!\"\ntransducer trim\n{ start p; accept p; p -> p on any emit same+1 }";
    assert_eq!(solve(own).status(), "sat");
    let silent =
        "automaton A { start 0, 3; accept 2, 3; 0 -> 1 on \"\"; 1 -> 2 on [ab]; 2 -> 0 on ε }";
    holds_after(silent, r#""" in A and "ab" in A and "c" not in A"#);
}

#[test]
fn keywords_are_names_where_they_cannot_be_keywords() {
    holds_after("int := \"a\"; count := int + int; start := count", "count(start, \"a\") == 2");
}

#[test]
fn a_model_has_each_version_and_no_temporary() {
    let text = "alphabet [ab]; int n\nx := toUpper(x) + \"!\"; m := len(x) + n\nassert x == \"A!\" and m == 0";
    let Verdict::Sat(model) = solve(text) else { panic!() };
    let shown = model
        .bindings()
        .iter()
        .map(|b| format!("{} {} {} {}", b.name, b.label, b.is_input, b.value));
    let expected = ["n n true -2", "x x true \"a\"", "x#2 x₂ false \"A!\"", "m m false 0"];
    assert_eq!(shown.collect::<Vec<_>>(), expected);
}

#[test]
fn the_alphabet_binds_inputs_only() {
    assert_eq!(solve("assert x == \"c\"\nalphabet [ab]").status(), "unsat");
    assert_eq!(solve("alphabet [ab]\ny := x + \"c\"\nassert y == \"ac\"").status(), "sat");
}
