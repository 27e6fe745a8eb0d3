//! Errors and warnings: their words, their places and their fixes.

use backstitch::{Diagnostic, Program};

fn all(text: &str) -> Vec<Diagnostic> {
    Program::parse(text).map_or_else(|errors| errors, |program| program.warnings().to_vec())
}

/// The text has one diagnostic, on the part between `«` and `»`, and it says this.
#[track_caller]
pub fn check(marked: &str, words: &str) -> Diagnostic {
    let text = marked.replace(['«', '»'], "");
    let [found] = &all(&text)[..] else { panic!("{:?} in {text}", all(&text)) };
    let (start, end) = (found.span.start, found.span.end);
    assert_eq!(
        format!("{}«{}»{}", &text[..start], &text[start..end], &text[end..]),
        marked,
        "{found}"
    );
    assert!(found.message.contains(words), "{found}");
    found.clone()
}

/// As `check`, and its fix leaves nothing to complain of.
#[track_caller]
pub fn fixes(marked: &str, words: &str, replacement: &str) {
    let fix = check(marked, words).fix.expect("a fix");
    assert_eq!(fix.replacement, replacement);
    let mut text = marked.replace(['«', '»'], "");
    text.replace_range(fix.span.start..fix.span.end, replacement);
    assert_eq!(all(&text), []);
}

#[test]
fn near_misses_get_a_fix() {
    fixes(r#"y := «replaceall»(x, "a", "b")"#, "unknown function", "replaceAll");
    fixes("y := «htmlescpe»(x)", "unknown function", "htmlEscape");
    fixes("assert «length»(x) > 1", "unknown function", "len");
    fixes(
        r#"z := «concat(x, "-" + y, reverse(x))»"#,
        "joined with `+`",
        r#"x + "-" + y + reverse(x)"#,
    );
    fixes(r#"assert x == «'»it\'s "a"'"#, "expected an expression", r#""it\'s \"a\"""#);
    fixes("«Assert» x in /a/", "expected a statement", "assert");
    fixes("assert x «IN» /a/", "expected the end of the statement", "in");
    fixes("y «=» x + x", "expected `:=`", ":=");
    fixes("let Digits = /\\d+/; assert x in «digits»", "unknown language", "Digits");
    fixes("function f(text) = «txet» + text", "not a parameter", "text");
    fixes(r#"y := "C:«\d»""#, "unknown escape", r"\\d");
    fixes("automaton A { start p; «acept» p }", "expected `start`, `accept`", "accept");
    fixes(
        "(declare-const name String)(assert (= «nmae» \"\"))(check-sat)",
        "not been declared",
        "name",
    );
    fixes("(assert (str.in_re \"\" «\"a\"»))(check-sat)", "sort RegLan", "(str.to_re \"a\")");
    fixes("(«check_sat»)", "unknown command", "check-sat");
}

#[test]
fn a_name_used_once_near_another_is_a_warning() {
    fixes("clean := trim(input)\nassert «claen» in /a/", "new input", "clean");
    fixes("y := x + x\nassert «Y» in /a/", "new input", "y");
    assert_eq!(all("y975 := trim(x975); text := trim(texts); assert text + y975 in /a/"), []);
    assert_eq!(all("z := part1 + part2 + x + y; assert z in /a/"), []);
}

#[test]
fn a_regex_with_an_open_end_beside_an_anchor_is_a_warning() {
    let words = "whole string";
    fixes(r"assert x in «/^https:\/\/a\.com/»", words, r"/^https:\/\/a\.com.*/");
    fixes(r"let Script = «/\.js$/»; assert x in Script", words, r"/.*\.js$/");
    fixes("assert x not in «/^a|é|(b|c)$/»", words, "/^a.*|.*é.*|.*(b|c)$/");
    fixes(r"assert x in «/^a\.*/»", words, r"/^a\.*.*/");
    for regex in ["a", "^a$", "^a$|^b$", "^a.*", "^a(.+)", r"[\s\S]*a$", r"\^a", "[^a]", r"a\$"] {
        assert_eq!(all(&format!("assert x in /{regex}/")), [], "{regex}");
    }
}

/// Every regex of up to three alternatives of one letter, each with or without each anchor.
#[test]
fn the_fix_for_an_open_end_matches_what_a_search_would_find() {
    type Search = fn(&str, &str) -> bool;
    let forms: [(&str, &str, Search); 4] = [
        ("^", "$", |word, part| word == part),
        ("^", "", |word, part| word.starts_with(part)),
        ("", "$", |word, part| word.ends_with(part)),
        ("", "", |word, part| word.contains(part)),
    ];
    let words = ["", "a", "b", "c", "ax", "xa", "xax", "bx", "xb", "xbx", "cx", "xc", "xcx", "x"];
    for count in 1..=3 {
        for choice in 0..4_usize.pow(count) {
            let form = |place| forms[choice / 4_usize.pow(place) % 4];
            let parts: Vec<_> = (0..count).map(form).zip(["a", "b", "c"]).collect();
            let written = parts.iter().map(|((start, end, _), part)| format!("{start}{part}{end}"));
            let mut regex = format!("/{}/", written.collect::<Vec<_>>().join("|"));
            if !regex.contains(['^', '$']) {
                continue;
            }
            if let Some(warning) = all(&format!("assert x in {regex}")).pop() {
                regex = warning.fix.unwrap().replacement;
            }
            for word in words {
                let is_found = parts.iter().any(|((_, _, search), part)| search(word, part));
                let verdict = crate::solve(&format!("assert {word:?} in {regex}"));
                assert_eq!(verdict.status() == "sat", is_found, "{word:?} in {regex}");
            }
        }
    }
}

#[test]
fn javascripts_patterns_in_a_replacement_are_warnings() {
    fixes(r#"y := replace(x, /(a)b/, "<«$1»>")"#, "a group", r"\x241");
    fixes(r#"y := replaceAll(x, /a/, z + ("é«$&»" + z))"#, "give the match", r"\x24&");
    fixes(r#"y := replaceShortest(x, [ab], "«$`»")"#, "before", r"\x24`");
    fixes(r#"y := replace(x, /a/, "«$\'»")"#, "after", r"\x24\'");
    fixes(r#"y := replace(x, /(?<é>a)/, "$ «$<é>»")"#, "a group", r"\x24<é>");
    fixes(r#"y := replace(x, /a/, "«$$»")"#, "one dollar", "$");
    fixes(r#"y := replace(x, /a/, "«$$»1")"#, "one dollar", r"\x24");
    fixes(r#"r := "«$01»"; y := replace(replace(x, /a/, r), /b/, r)"#, "a group", r"\x2401");
    for call in
        [r#"x, "a", "$1""#, r#""$1", /a/, "$ $0 $a $<b $""#, r#"x, /a/, replace("$1", "$", "")"#]
    {
        assert_eq!(all(&format!("y := replace({call})")), [], "{call}");
    }
}

#[test]
fn unsupported_regex_features_are_named() {
    check(r"assert x in /(a)«\1»/", "back-references");
    check("assert x in /a«(?=»b)/", "look-around");
    check("assert x in /a«*?»/", "lazy");
    fixes("assert x in «/a/i»", "flags", "js/a/i");
    check("assert x in /[«z-a»]/", "range");
    check("assert x in /a«{3,2}»/", "least count");
    check("assert x in /«(»a/", "never closed");
    check("assert x in /«*»a/", "nothing before");
    check("assert x in /a«$»b/", "anchor");
    check(r#"y := replace(x, «/^a/», "")"#, "anchor");
    check(r#"y := replaceAll(x, «/a*/», "")"#, "empty string");
    check(r#"y := replaceAll(x, «""», "a")"#, "empty string");
}

#[test]
fn sorts_and_arities_are_checked() {
    check("assert «x + y»", "expected a formula, found a string");
    check("assert «x» > 1", "expected an integer");
    check("assert x == «/a/»", "expected a string, found a language");
    check("y := z; assert x in «y»", "is a variable");
    check("y := «reverse»(x, x)", "takes 1 argument, but has 2");
    check("y := split(x, «\"--\"»)", "one letter");
    check("assert len(x) «*» len(y) == 4", "linear");
    check("function f(s) = «f»(s)", "unknown function");
    check("y := trim(x); function «trim»(s) = s", "before its first use");
}

#[test]
fn machines_are_checked() {
    check("automaton «A» { accept p; p -> p on any }", "no start state");
    check("automaton A { start p; accept p; p -> p on «\"ab\"» }", "one letter at a time");
    check("automaton A { start p; accept p; p -> p on any «emit same» }", "emits nothing");
    check("transducer T { start p; accept p; p -> p on \"\" «emit same» }", "needs a letter");
    check("twoway T { start p; accept p; p -> p on any «}»", "`move left` or `move right`");
    check("automaton A { start one; accept «tow»; one -> two on any }", "no transition leads");
}

#[test]
fn one_mistake_gives_one_error() {
    check("y := «trim»(x + z\nassert y in /a/", "never closed");
    check("y := «\"abc»\nassert y in /a/", "not closed");
    check("let L = /«(»/\nassert x in L\nassert y in L", "never closed");
    check("transducer T {\n start p\n p -> p «any»\n accept p\n}\ny := T(x)", "expected `on`");
    check("automaton A «{»\n start p\n accept p\n", "never closed");
    assert_eq!(all("y := +\nz := trim()\nassert y == z").len(), 2);
}

#[test]
fn what_smtlib_has_and_we_lack_is_named() {
    check(
        "(assert («forall» ((x String)) (= (str.++ x x) x)))",
        "this quantifier is not supported",
    );
    check("(declare-const r «Real»)", "sort `Real` is not supported");
    check("(declare-fun «f» (RegLan) Int)", "uninterpreted functions over regexes");
    check("(assert (= «#x0F» 1))", "bit-vectors");
    check("(assert (= («seq.map» 1) 1))", "sequences");
    check("(define-fun-rec «f» ((n Int)) Int (f n))", "transducer");
    check("«(»assert (= 1 1)", "never closed");
    fixes("(assert true)«»", "no `(check-sat)`", "\n(check-sat)\n");
}
