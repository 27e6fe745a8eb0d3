//! Numerals, products and word equations with lengths.

use backstitch::{Budget, Options};
use fastrand::Rng;

use crate::{parse, solve};

/// A script in which `(in x 'a+')` tests a regex, and `value`, `print` and `len` are short names.
fn script(formula: &str) -> String {
    let formula = formula.replace("(in ", "(str.in_re ").replace(" '", " (re.from_ecma2020 '");
    format!(
        "(declare-const x String)(declare-const y String)(declare-const z String)(declare-const n Int)
        (define-fun value ((s String)) Int (str.to_int s))
        (define-fun print ((k Int)) String (str.from_int k))
        (define-fun len ((s String)) Int (str.len s))
        (assert (and {}))(check-sat)",
        formula.replace("')", "'))")
    )
}

#[track_caller]
fn all_are(expected: &str, formulas: &[&str]) {
    for formula in formulas {
        assert_eq!(solve(&script(formula)).status(), expected, "{formula}");
    }
}

#[test]
fn a_value_is_held_to_the_numerals_of_its_string() {
    all_are(
        "unsat",
        &[
            "(in x '0+') (> (value x) 0)",
            r#"(= (value x) 5) (str.suffixof "7" x)"#,
            "(in x '(12)+') (< 20 (value x) 1000)",
            "(in x '[1-9][0-9]*') (< (value x) (- (* 5 (len x)) 4))",
            "(in x '[0-9]*[02468]') (= (mod (value x) 2) 1)",
            "(in x '[0-9]*5') (in y '[0-9]*[17]') (= (* 3 (value x)) (+ (value y) 1))",
            "(in x '9[0-9]*') (in y '[1-3][0-9]*') (>= (len x) (len y)) (<= (value x) (* 2 (value y)))",
            r#"(> (value x) 0) (distinct (value (str.++ x "00")) (* 100 (value x)))"#,
        ],
    );
    all_are(
        "sat",
        &[
            "(in x '0*(12)+') (= (value x) 1212) (= (len x) 9)",
            "(in x '(69)+') (in y '[68]+') (> (len y) 700) (< (* 9 (value y)) (* 4 (value x)))",
        ],
    );
}

#[test]
fn printing_and_reading_undo_each_other() {
    all_are(
        "unsat",
        &[
            "(in x '[1-9][0-9]*') (distinct (print (value x)) x)",
            "(distinct (len x) (len y)) (= (print (len x)) (print (len y)))",
            r#"(>= n 0) (distinct n (value (str.substr (str.++ "-" (print n)) 1 (len (print n)))))"#,
        ],
    );
    all_are("sat", &["(>= (value x) 0) (distinct (print (value x)) x)"]);
}

#[test]
fn a_replacement_that_finds_no_match_keeps_the_value() {
    all_are(
        "unsat",
        &[
            r#"(distinct (value (str.replace x "," ";")) (value x))"#,
            r#"(> (value x) 0) (distinct (value (str.replace x "px" y)) (value x))"#,
        ],
    );
    all_are("sat", &[r#"(distinct (value (str.replace x "," "")) (value x))"#]);
}

#[test]
fn products_of_unknowns_are_found_and_refuted() {
    all_are("sat", &["(> (value x) 100) (> (value y) 100) (= (* (value x) (value y)) 307200)"]);
    all_are("unsat", &["(> (len x) 1) (> n 1) (= (* (len x) n) 97)", "(> n 0) (< (* n n) n)"]);
}

#[test]
fn equations_are_solved_at_any_length() {
    for (expected, formula) in [
        ("sat", r#"x + "ab" == "ba" + x and len(x) > 20000"#),
        ("sat", r#"x + "abbc" + y == y + "cbba" + x and len(x) > 20000"#),
        ("sat", r#"x + "a" + x + "b" + y + "b" + z == "a" + x + y + y + "b" + z + z + "baa""#),
        ("unsat", r#"x + "ab" == "ab" + x and len(x) == 2 * len(y) + 1"#),
        ("unsat", r#"x + "ab" == "ab" + x and contains(x + x, "bb")"#),
        ("unsat", r#"x + "aa" + y == y + "ba" + x and len(x) > 20000"#),
    ] {
        assert_eq!(solve(&format!("assert {formula}")).status(), expected, "{formula}");
    }
}

/// A regex of digits, and one of its words.
fn numeral(random: &mut Rng, depth: u32) -> (String, String) {
    let digit = |random: &mut Rng| random.choice(['0', '0', '1', '2', '5', '9']).unwrap();
    if depth == 0 {
        let word: String = (0..random.usize(1..3)).map(|_| digit(random)).collect();
        let class = format!("[{word}{}]{{{}}}", digit(random), word.len());
        return (if random.bool() { class } else { word.clone() }, word);
    }
    let ((a, word), (b, other)) = (numeral(random, depth - 1), numeral(random, depth - 1));
    match random.u32(..4) {
        0 => (format!("({a}|{b})"), word),
        1 => (format!("{a}({b})*"), word),
        2 => (format!("({a})+"), word.repeat(random.usize(1..3))),
        _ => (a + &b, word + &other),
    }
}

#[test]
fn numerals_around_a_hidden_model_are_never_refuted() {
    let (seeds, mut solved) = (300, 0);
    for seed in 0..seeds {
        let random = &mut Rng::with_seed(seed);
        let [(xs, x), (ys, y)] = [(); 2].map(|()| numeral(random, 2));
        let value = |word: &str| word.parse::<i128>().unwrap();
        let terms = [
            ("(value x)", value(&x)),
            ("(value y)", value(&y)),
            ("(len x)", x.len() as i128),
            ("(len y)", y.len() as i128),
            ("(value (str.++ x y))", value(&format!("{x}{y}"))),
            (r#"(value (str.++ "70" y))"#, value(&format!("70{y}"))),
            ("(value (str.substr (str.++ x y) (len x) (len y)))", value(&y)),
            ("(len (print (value x)))", value(&x).to_string().len() as i128),
        ];
        let number = |n: i128| if n < 0 { format!("(- {})", -n) } else { n.to_string() };
        let mut text = format!("(in x '{xs}') (in y '{ys}')");
        for _ in 0..random.usize(1..4) {
            let (mut sum, mut total) = (String::new(), 0);
            for _ in 0..random.usize(1..4) {
                let among = random.choice([2, 4, terms.len()]).unwrap();
                let ((term, value), factor) = (terms[random.usize(..among)], random.i128(-9..10));
                sum += &format!(" (* {} {term})", number(factor));
                total += factor * value;
            }
            let (relation, slack) =
                random.choice([("=", 0), ("<=", 0), ("<", 3), (">=", 0)]).unwrap();
            text += &format!(" ({relation} (+ 0{sum}) {})", number(total + slack));
        }
        let budget = Budget::default().with_work(400_000);
        let status = parse(&script(&text)).solve(0, &Options::default(), &budget).verdict.status();
        assert_ne!(status, "unsat", "{text}");
        solved += u64::from(status == "sat");
    }
    assert!(solved > seeds * 3 / 4, "only {solved} of {seeds} were solved");
}
