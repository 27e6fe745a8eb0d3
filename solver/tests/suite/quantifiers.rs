//! Claims about all words, and about each position in a range, against their instances.

use fastrand::Rng;

use crate::converse;

fn pick<'a>(random: &mut Rng, among: &[&'a str]) -> &'a str {
    among[random.usize(..among.len())]
}

fn sample_formula(random: &mut Rng, depth: u32, atom: &dyn Fn(&mut Rng) -> String) -> String {
    if depth == 0 || random.u32(..5) == 0 {
        return atom(random);
    }
    let [a, b] = [0; 2].map(|_| sample_formula(random, depth - 1, atom));
    match pick(random, &["and", "and", "or", "=>", "=", "not", "ite"]) {
        "not" => format!("(not {a})"),
        "ite" => format!("(ite {} {a} {b})", atom(random)),
        connective => format!("({connective} {a} {b})"),
    }
}

fn sample_test(random: &mut Rng, subject: &str) -> String {
    let word = pick(random, &["", "a", "b", "ab"]);
    match random.u32(..7) {
        0 | 1 => format!("(= {subject} {word:?})"),
        2 => format!("(str.in_re {subject} (re.* (str.to_re {word:?})))"),
        3 => format!("(str.contains {word:?} {subject})"),
        4 => format!(
            "({} {word:?} {subject})",
            pick(random, &["str.prefixof", "str.suffixof", "str.<"])
        ),
        5 => format!(
            "({} (str.to_code {subject}) {})",
            pick(random, &["=", "<", ">="]),
            pick(random, &["(- 1)", "97", "98"])
        ),
        _ => {
            format!("({} (str.len {subject}) {})", pick(random, &["=", "<", ">"]), random.u32(..3))
        }
    }
}

/// Compares a claim with its instances, on fixed values and by a search for values that tell them apart.
fn compare(random: &mut Rng, variable: &str, body: &str, instances: &[String]) -> bool {
    let instances: String = instances.iter().map(|value| format!("(body {value})")).collect();
    let name = variable.split(' ').next().unwrap();
    let mut script = format!(
        "(declare-const s String)(declare-const i Int)(define-fun body (({variable})) Bool {body})
         (define-fun claim () Bool (forall (({variable})) (body {name})))"
    );
    for _ in 0..6 {
        let word: String = (0..random.usize(..5)).map(|_| random.char('a'..='b')).collect();
        let values = format!("(= s {word:?}) (= i (- {} 2))", random.u32(..8));
        script += &format!(
            "(check-sat-assuming ({values} claim))(check-sat-assuming ({values} (and {instances})))"
        );
    }
    let printed = converse(&script);
    let answers: Vec<&str> = printed.lines().collect();
    assert!(
        answers.len() == 12 && answers.chunks(2).all(|it| it[0] == it[1] && it[0] != "unknown"),
        "{script}\n{printed}"
    );
    answers[0] == "sat"
}

#[test]
fn a_claim_about_positions_is_that_of_each_position() {
    let positions: Vec<String> = (0..30).map(|it| format!("(- {it} 14)")).collect();
    let held = (0..150).filter(|&seed| {
        let random = &mut Rng::with_seed(seed);
        let pieces: &[&str] = match random.u32(..4) {
            0 => &["(str.at s (+ k i))"],
            1 => &["(str.at s k)"],
            _ => {
                &["(str.at s k)", "(str.at s (+ k 1))", "(str.at s (- k 1))", "(str.substr s k 2)"]
            }
        };
        let bound = |random: &mut Rng| {
            let sides = [
                pick(random, &["k", "(+ k 1)", "(- 3 k)"]),
                pick(random, &["0", "2", "i", "(str.len s)"]),
            ];
            format!("({} {} {})", pick(random, &["<", "<=", ">", "="]), sides[0], sides[1])
        };
        let atom = |random: &mut Rng| match (random.u32(..8), pick(random, pieces)) {
            (0, _) => "(> i 0)".into(),
            (1 | 2, _) => bound(random),
            (_, piece) => sample_test(random, piece),
        };
        let body = format!(
            "(=> (and {} {}) {})",
            bound(random),
            bound(random),
            sample_formula(random, 2, &atom)
        );
        compare(random, "k Int", &body, &positions)
    });
    assert!((30..130).contains(&held.count()));
}

#[test]
fn a_claim_about_words_is_that_of_each_word() {
    let letters = ["", "!", "a", "b", "c"];
    let pairs = letters.iter().flat_map(|a| letters.map(|b| format!("{a}{b}"))).collect::<Vec<_>>();
    let mut words: Vec<String> =
        pairs.iter().flat_map(|a| pairs.iter().map(move |b| format!("\"{a}{b}\""))).collect();
    words.sort();
    words.dedup();
    let held = (0..30).filter(|&seed| {
        let random = &mut Rng::with_seed(seed);
        let atom = |random: &mut Rng| {
            if random.u32(..6) == 0 { "(> i 0)".into() } else { sample_test(random, "w") }
        };
        let body = format!(
            "(or {} {})",
            sample_formula(random, 2, &atom),
            sample_formula(random, 1, &atom)
        );
        compare(random, "w String", &body, &words)
    });
    assert!((3..27).contains(&held.count()));
}

#[test]
fn a_claim_about_an_unknown_string_is_proved_or_met() {
    let answer = |facts: &str| {
        converse(&format!(
            r#"(declare-const s String)(declare-const t String)(declare-const at Int)
               (assert (= (str.at s at) "."))
               (assert (forall ((k Int)) (=> (and (< at k) (< k (str.len s))) (distinct (str.at s k) "."))))
               {facts}(check-sat)"#
        ))
    };
    assert_eq!(answer(r#"(assert (str.suffixof ".gz" s))(assert (> at 4))"#), "sat\n");
    assert_eq!(
        answer(r#"(assert (str.suffixof "." s))(assert (< (+ at 1) (str.len s)))"#),
        "unsat\n"
    );
    let alike = "(assert (forall ((k Int)) (=> (<= 0 k 3) (= (str.at s k) (str.at t k)))))";
    assert_eq!(
        answer(&format!(r#"{alike}(assert (= at 2))(assert (not (str.contains t ".")))"#)),
        "unsat\n"
    );
}

#[test]
fn a_regex_that_an_equation_defines_has_its_groups_until_it_is_popped() {
    let script = r#"(declare-const digits RegLan)(declare-const line RegLan)(declare-const x String)
        (push)(assert (= line (re.++ (str.to_re "id=") ((_ re.capture 1) digits) re.all)))
        (assert (= (re.+ (re.range "0" "9")) digits))
        (assert (= x ((_ str.extract 1) "id=42;7" line)))(check-sat)(eval x)
        (pop)(assert (= x ((_ str.extract 1) "id=42" line)))"#;
    let printed = converse(script);
    assert!(
        printed.starts_with("sat\n\"42\"\n(error") && printed.contains("needs a constant"),
        "{printed}"
    );
}
