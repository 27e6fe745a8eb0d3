//! Laws of sanitisers, which equivalence of transducers proves or refutes.

use backstitch::{Options, Verdict};
use fastrand::Rng;

use crate::{budget, parse, solve};

#[test]
fn laws_are_proved_for_inputs_of_any_length() {
    for law in [
        "toLower(toLower(x)) != toLower(x)",
        "htmlUnescape(htmlEscape(x)) != x",
        "addslashes(x + y) != addslashes(x) + addslashes(y)",
        r#"replaceAll(replaceAll(x, "a", "b"), "c", "d") != replaceAll(replaceAll(x, "c", "d"), "a", "b")"#,
        r#"x in /[a-z]*/ and htmlEscape(x) != x"#,
        r#"contains(x, "<") and htmlEscape(x) == x"#,
    ] {
        assert_eq!(solve(&format!("assert {law}")).status(), "unsat", "{law}");
    }
}

#[test]
fn a_law_that_fails_only_on_long_inputs_is_refuted() {
    let text = r#"assert replaceAll(x, /q{40}z/, "") != replaceAll(x, /q{40}z|r{50}/, "")"#;
    assert_eq!(solve(text).status(), "sat");
}

/// `Any` keeps whichever letters it likes, so its calls cannot be evaluated away.
#[test]
fn sides_that_are_computed_from_constants_alone_may_still_be_as_wanted() {
    let machine = "transducer Any { start q; accept q; q -> q on any; q -> q on any emit same }";
    for (claim, status) in [
        (r#"toUpper(Any(v)) != v + "a""#, "sat"),
        ("Any(v) != v", "sat"),
        ("Any(v) != Any(v)", "sat"),
        ("toLower(Any(v)) == toLower(v)", "sat"),
        (r#"Any(v) + "BA" == v"#, "sat"),
        (r#"Any(v) == v + "A""#, "unsat"),
    ] {
        let text = format!("{machine}\nv := toUpper(toUpper(\"aba\"))\nassert {claim}");
        assert_eq!(solve(&text).status(), status, "{claim}");
    }
}

/// Replacements of words over `a` and `b`, as the solver reads them and as Rust carries them out.
fn chain(random: &mut Rng) -> Vec<(&'static str, &'static str)> {
    let words = ["", "a", "b", "aa", "ab", "ba"];
    (0..random.usize(1..3)).map(|_| (words[random.usize(1..6)], words[random.usize(..6)])).collect()
}

fn spell(chain: &[(&str, &str)]) -> String {
    chain
        .iter()
        .fold("x".into(), |text, (from, to)| format!("replaceAll({text}, {from:?}, {to:?})"))
}

/// Whether two chains give the same on every word of up to eight letters.
fn agree_on_short_words(chains: &[Vec<(&str, &str)>; 2]) -> bool {
    (1..512_u32).all(|n| {
        let word = format!("{n:b}")[1..].replace('0', "a").replace('1', "b");
        let [left, right] = chains.each_ref().map(|chain| {
            chain.iter().fold(word.clone(), |text, (from, to)| text.replace(from, to))
        });
        left == right
    })
}

#[test]
fn no_short_word_defies_a_proof() {
    let mut proofs = 0;
    for seed in 0..200 {
        let random = &mut Rng::with_seed(seed);
        let (left, other) = (chain(random), chain(random));
        let right = [&left[..], [&left, &other][random.usize(..2)]].concat();
        let chains = [left, right];
        let [a, b] = chains.each_ref().map(|chain| spell(chain));
        let text = format!("assert x in /[ab]*/ and {a} != {b}");
        match parse(&text).solve(0, &Options::default(), &budget()).verdict {
            Verdict::Unsat(_) => {
                proofs += 1;
                assert!(agree_on_short_words(&chains), "{text}");
            }
            verdict => assert_eq!(verdict.status(), "sat", "{text}"),
        }
    }
    assert!(proofs > 20, "{proofs}");
}

#[test]
fn a_law_may_be_stated_by_lengths_and_letters() {
    let mut proofs = 0;
    for seed in 0..100 {
        let random = &mut Rng::with_seed(seed);
        let (first, second) = (chain(random), chain(random));
        let chains = [[&first[..], &second].concat(), [&second[..], &first].concat()];
        let [u, w] = chains.each_ref().map(|chain| spell(chain));
        let text = format!(
            r#"int i; u := {u}; w := {w}; assert x in /[ab]*/
            assert (len(u) != len(w) or substr(u, i, 1) == "a" and substr(w, i, 1) == "b"
                or substr(u, i, 1) == "b" and substr(w, i, 1) == "a")"#
        );
        match solve(&text) {
            Verdict::Unsat(_) => {
                proofs += 1;
                assert!(agree_on_short_words(&chains), "{text}");
            }
            verdict => assert_eq!(verdict.status(), "sat", "{text}"),
        }
    }
    assert!(proofs > 10, "{proofs}");
}
