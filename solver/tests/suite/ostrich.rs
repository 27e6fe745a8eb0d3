//! OSTRICH's operators for JavaScript's regexes.

use crate::converse;
use crate::diagnostics::check;
use crate::dialects::answer;

const X: &str = "(declare-const x String)";
const A: &str = r#"(str.to_re "a")"#;

/// The term in `x` has this value and no other. The subject is given as a regex, so that a solver without
/// shortcuts takes a pre-image.
#[track_caller]
fn gives(subject: &str, term: &str, expected: &str) {
    let start = format!(r#"{X}(assert (str.in_re x (re.union re.none (str.to_re "{subject}"))))"#);
    answer(&format!(r#"{start}(assert (= {term} "{expected}"))"#), "sat");
    answer(&format!(r#"{start}(assert (distinct {term} "{expected}"))"#), "unsat");
}

#[track_caller]
fn same(left: &str, right: &str) {
    answer(&format!("{X}(assert (xor (str.in_re x {left}) (str.in_re x {right})))"), "unsat");
}

#[test]
fn a_source_matches_the_whole_word() {
    same(r"(re.from_ecma2020 '\d+')", r#"(re.+ (re.range "0" "9"))"#);
    same("(re.from_ecma2020 '(?!b)[ab]$')", A);
    same(r#"(re.from_ecma2020_flags 'a' "i")"#, r#"(re.from_ecma2020 "a|A")"#);
    same(r#"(re.from.str ".")"#, "re.allchar");
    answer(r#"(assert (str.in_re "\u{a}" (re.from_ecma2020 ".")))"#, "unsat");
}

#[test]
fn groups_and_laziness_leave_a_language_as_it_is() {
    same(&format!("(re.*? ((_ re.capture 1) {A}))"), &format!("(re.* {A})"));
    same(&format!("((_ re.loop? 0 1) {A})"), &format!("(re.union re.eps {A})"));
}

#[test]
fn an_anchor_is_an_end_of_the_whole_word() {
    same(&format!("(re.++ re.all re.begin-anchor {A} re.end-anchor re.all)"), A);
    same(&format!("(re.comp (re.+ (re.++ re.begin-anchor {A})))"), &format!("(re.comp {A})"));
    gives(
        "aab",
        &format!(r#"(str.replace_cg_all x (re.++ re.begin-anchor {A}) (str.to_re "-"))"#),
        "-ab",
    );
}

#[test]
fn a_replacement_takes_the_match_of_highest_priority() {
    let marked = r#"(re.++ (str.to_re "<") (_ re.reference 0) (str.to_re ">"))"#;
    gives("aa", &format!("(str.replace_cg x (re.+ {A}) {marked})"), "<aa>");
    gives("aa", &format!("(str.replace_cg_all x (re.+? {A}) {marked})"), "<a><a>");
    gives("ab", &format!(r#"(str.replace_cg x (re.union {A} (str.to_re "ab")) {marked})"#), "<a>b");
    gives("ab", &format!("(str.replace_cg x (re.diff re.allchar {A}) {marked})"), "a<b>");
    gives("aa", &format!(r#"(str.replaceallre x (re.+ {A}) "-")"#), "--");
}

#[test]
fn references_may_come_in_any_order() {
    let swapped = "(re.++ (_ re.reference 2) (_ re.reference 7) (_ re.reference 1))";
    gives("a-bb", &format!("(str.replace_cg x (re.from_ecma2020 '(a)-(b+)') {swapped})"), "bba");
}

#[test]
fn an_extraction_has_a_value_only_where_its_regex_matches() {
    let term = format!(
        "((_ str.extract 1) x (re.++ (re.opt ((_ re.capture 1) (re.+ {A}))) (str.to_re \"b\")))"
    );
    gives("aab", &term, "aa");
    gives("b", &term, r"\u{0}");
    let start = format!(r#"{X}(declare-const y String)(assert (= x "c"))"#);
    answer(&format!("{start}(assert (= y {term}))"), "unsat");
    answer(&format!("{start}(assert (not (= y {term})))"), "unsat");
    answer(&format!(r#"{start}(assert (or (= y {term}) (= y "c")))"#), "sat");
    answer(&format!(r#"{start}(assert (= y (ite (= x "b") {term} x)))"#), "sat");
}

#[test]
fn case_ranges_and_automata() {
    same(r#"(re.case_insensitive (str.to_re "k1"))"#, r#"(re.from_ecma2020 "[kK]1")"#);
    same("(re.charrange (char.from-int 97) 97)", A);
    same("(re.charrange (- 5) (- 1))", "re.none");
    let even = "automaton even {init p; p -> q [97, 97]; q -> p [97, 97]; accepting p;};";
    same(&format!(r#"(re.from_automaton "{even}")"#), r#"(re.* (str.to_re "aa"))"#);
}

#[test]
fn single_quotes_have_no_escapes_and_may_still_be_part_of_a_name() {
    assert_eq!(converse("(check-sat)(eval (str.len '\\u{41} \");'))"), "sat\n10\n");
    answer("(declare-const 'a Int)(declare-const 'b' Int)\n(assert (< 'a 'b' 'a))\n", "unsat");
}

#[test]
fn what_has_no_meaning_is_refused_in_its_place() {
    for (term, words) in [
        ("(str.in_re x (re.from_ecma2020 «'(a'»))", "never closed"),
        (r"(str.in_re x (re.from_ecma2020 «'(a)\1'»))", "back-references"),
        ("(str.in_re x (re.from_ecma2020 «x»))", "constant"),
        ("(str.in_re x (_ «re.reference» 1))", "only in a replacement"),
        (r#"(= x (str.replace_re x «re.end-anchor» ""))"#, "an anchor"),
        ("(= x (str.replace_cg x «(re.comp re.allchar)» re.eps))", "complement"),
        ("(= x (str.replace_cg x re.all «re.all»))", "a replacement is made of"),
        ("(str.in_re x ((_ re.capture «0») re.all))", "a group from 1"),
        (r#"(str.in_re x (re.from_automaton «"automaton a {init p; p -> q;};"»))"#, "p -> q"),
    ] {
        check(&format!("{X}(assert {term})(check-sat)"), words);
    }
}
