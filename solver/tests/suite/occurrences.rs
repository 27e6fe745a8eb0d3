//! Strings that must differ, or must not contain one another, at any length.

use std::collections::HashMap;

use backstitch::{Budget, Options};
use fastrand::Rng;

use crate::parse;

/// The budget is small, so a problem that is only tried length by length gives `unknown`.
fn status(assertions: &str) -> &'static str {
    let text = format!(
        "(declare-const x String)(declare-const y String)(declare-const z String)\
         (declare-const n Int)(assert (and true {assertions}))(check-sat)"
    );
    let budget = Budget::default().with_work(2_000_000);
    parse(&text).solve(0, &Options::default(), &budget).verdict.status()
}

/// Every word over `a` and `b` with up to so many letters.
fn short_words(longest: u32) -> Vec<String> {
    let word = |number: u32| format!("{number:b}")[1..].replace('0', "a").replace('1', "b");
    (1..2 << longest).map(word).collect()
}

#[test]
fn facts_about_the_first_occurrence_are_proved() {
    for denial in [
        "(> (str.len y) 0) (str.contains (str.substr x 0 (str.indexof x y 0)) y)",
        "(str.contains x y) (distinct (str.indexof (str.++ x z) y 0) (str.indexof x y 0))",
        "(str.contains x y) (str.contains y z) (not (str.contains x z))",
        "(str.contains x y) (distinct (str.replace (str.++ x z) y \"a\") (str.++ (str.replace x y \"a\") z))",
        "(> (str.indexof x y 0) n 0) (= (str.substr x n (str.len y)) y)",
        "(distinct (str.from_int (+ n 2)) (str.from_int (+ 1 n 1)))",
    ] {
        assert_eq!(status(denial), "unsat", "{denial}");
    }
}

#[test]
fn a_match_across_a_seam_is_found() {
    let seam = "(str.contains (str.++ x z) y) (not (str.contains x y)) (not (str.contains z y))";
    assert_eq!(status(&format!("{seam} (> (str.len x) 40) (> (str.len z) 40)")), "sat");
}

/// A term in x and y, and its values on all the pairs of words.
fn term(random: &mut Rng, depth: u32, pairs: &[[&str; 2]]) -> (String, Vec<String>) {
    if depth == 0 || random.u32(..4) == 0 {
        let pick = random.usize(..6);
        let value = |pair: &[&str; 2]| [pair[0], pair[1], pair[0], pair[1], "a", ""][pick].into();
        return (
            ["x", "y", "x", "y", "\"a\"", "\"\""][pick].into(),
            pairs.iter().map(value).collect(),
        );
    }
    let [(a, first), (b, second), (c, third)] = [(); 3].map(|()| {
        let depth = random.u32(..depth);
        term(random, depth, pairs)
    });
    let (text, apply): (_, fn(&str, &str, &str) -> String) = match random.u32(..5) {
        0 => (format!("(str.++ {a} {b})"), |a, b, _| [a, b].concat()),
        1 => (format!("(str.substr {a} 0 (str.indexof {a} {b} 0))"), |a, b, _| {
            a[..a.find(b).unwrap_or(0)].into()
        }),
        2 => (format!("(str.substr {a} (str.len {b}) (str.len {a}))"), |a, b, _| {
            a.get(b.len()..).unwrap_or("").into()
        }),
        _ => (format!("(str.replace {a} {b} {c})"), |a, b, c| a.replacen(b, c, 1)),
    };
    (text, (0..pairs.len()).map(|at| apply(&first[at], &second[at], &third[at])).collect())
}

/// Terms that agree on words of two letters are mostly equal, and otherwise differ only in a corner.
#[test]
fn no_short_words_defy_an_identity() {
    let words = short_words(4);
    let pairs: Vec<[&str; 2]> =
        words.iter().flat_map(|x| words.iter().map(move |y| [&**x, &**y])).collect();
    let is_tiny = |at: &usize| pairs[*at].iter().all(|word| word.len() <= 2);
    let (mut firsts, mut answers) = (HashMap::new(), HashMap::<_, u32>::new());
    for seed in 0..600 {
        let (text, values) = term(&mut Rng::with_seed(seed), 3, &pairs);
        let key: Vec<String> =
            (0..pairs.len()).filter(is_tiny).map(|at| values[at].clone()).collect();
        let (other, expected) = firsts.entry(key).or_insert((text.clone(), values.clone()));
        if text.len() > 3 && *other != text {
            let answer = status(&format!("(distinct {text} {other})"));
            assert!(answer != "unsat" || values == *expected, "{text} and {other} differ");
            *answers.entry(answer).or_default() += 1;
        }
    }
    let count = |answer| answers.get(answer).copied().unwrap_or(0);
    assert!(count("unsat") > 100 && count("sat") > 0, "{answers:?}");
    assert!(count("unknown") * 20 < count("unsat"), "{answers:?}");
}

#[test]
fn powers_of_words_commute_and_nest_just_where_short_ones_do() {
    let roots = ["a", "ab", "ba", "aab", "abab", "aba"];
    let mut proofs = 0;
    for (u, v) in roots.iter().flat_map(|u| roots.map(|v| (u, v))) {
        let powers = format!(
            "(str.in_re x (re.* (str.to_re \"{u}\"))) (str.in_re y (re.* (str.to_re \"{v}\")))"
        );
        let pairs = || (0..6).flat_map(|i| (0..6).map(move |j| (u.repeat(i), v.repeat(j))));
        for (denial, has_model) in [
            (
                "(distinct (str.++ x y) (str.++ y x))",
                pairs().any(|(x, y)| x.clone() + &y != y + &x),
            ),
            (
                "(>= (str.len x) (str.len y)) (not (str.contains x y))",
                pairs().any(|(x, y)| x.len() >= y.len() && !x.contains(&y)),
            ),
        ] {
            let expected = if has_model { "sat" } else { "unsat" };
            assert_eq!(status(&format!("{powers} {denial}")), expected, "{u}, {v}: {denial}");
            proofs += u32::from(!has_model);
        }
    }
    assert!(proofs >= 16, "{proofs}");
}

#[test]
fn one_lemma_about_a_regex_covers_many_values() {
    for denial in [
        r#"(= (re.* (str.to_re "a")) (re.++ (str.to_re x) (str.to_re "b")))"#,
        r#"(= re.none (re.++ (str.to_re x) (re.* (str.to_re y))))"#,
        r#"(str.in_re "ab" (re.* (str.to_re x))) (distinct x "ab")"#,
        r#"(< (str.len (str.replace_re_all x (re.range "a" "c") y)) (str.len x)) (distinct y "")"#,
        r#"(not (str.contains x "a")) (distinct (str.replace_re x (re.+ (str.to_re "ab")) x) x)"#,
    ] {
        assert_eq!(status(denial), "unsat", "{denial}");
    }
}
