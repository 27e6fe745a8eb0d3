//! Long lists of rules: strings that are used as enumerations, and patterns with wildcards.

use backstitch::{Budget, Options};
use fastrand::Rng;

use crate::parse;

fn status(text: &str, work: u64) -> &'static str {
    parse(text).solve(0, &Options::default(), &Budget::default().with_work(work)).verdict.status()
}

/// Compares an option with a value or with another option.
#[derive(Clone, Copy)]
struct Test {
    option: usize,
    other: usize,
    is_with_value: bool,
    wants_equal: bool,
}

impl Test {
    fn random(random: &mut Rng, options: usize, values: usize) -> Self {
        let (is_with_value, wants_equal) = (random.bool(), random.u32(..3) == 0);
        let other = random.usize(..if is_with_value { values } else { options });
        Self { option: random.usize(..options), other, is_with_value, wants_equal }
    }

    fn holds(self, choice: &[usize]) -> bool {
        let other = if self.is_with_value { self.other } else { choice[self.other] };
        (choice[self.option] == other) == self.wants_equal
    }

    fn text(self) -> String {
        let Self { option, other, .. } = self;
        let other = if self.is_with_value { format!("\"v{other}\"") } else { format!("o{other}") };
        format!("o{option} {} {other}", if self.wants_equal { "==" } else { "!=" })
    }
}

/// So many different values, of all that there are.
fn domain(random: &mut Rng, values: usize, size: usize) -> Vec<usize> {
    let mut all: Vec<usize> = (0..values).collect();
    random.shuffle(&mut all);
    all[..size].into()
}

/// Each option has one of the values of its domain, and each rule needs one of its two tests.
fn configurator(domains: &[Vec<usize>], rules: &[[Test; 2]]) -> String {
    let domain = |(option, values): (usize, &Vec<usize>)| {
        let tests: Vec<_> =
            values.iter().map(|value| format!("o{option} == \"v{value}\"")).collect();
        format!("assert {}\n", tests.join(" or "))
    };
    let rules = rules.iter().map(|[a, b]| format!("assert {} or {}\n", a.text(), b.text()));
    domains.iter().enumerate().map(domain).chain(rules).collect()
}

#[test]
fn enumerations_agree_with_trying_every_choice() {
    let mut refuted = 0;
    for seed in 0..120 {
        let random = &mut Rng::with_seed(seed);
        // Wide domains become unions of words.
        let (options, values, size) = if seed % 2 == 0 { (7, 4, 3_usize) } else { (3, 16, 14) };
        let domains: Vec<Vec<usize>> = (0..options).map(|_| domain(random, values, size)).collect();
        let rules: Vec<[Test; 2]> = (0..random.usize(10..40))
            .map(|_| [(); 2].map(|()| Test::random(random, options, values)))
            .collect();
        let has_model = (0..size.pow(options as u32)).any(|number| {
            let pick = |option: usize| domains[option][number / size.pow(option as u32) % size];
            let choice: Vec<usize> = (0..options).map(pick).collect();
            rules.iter().all(|rule| rule.iter().any(|test| test.holds(&choice)))
        });
        let text = configurator(&domains, &rules);
        assert_eq!(status(&text, 5_000_000), if has_model { "sat" } else { "unsat" }, "{text}");
        refuted += u32::from(!has_model);
    }
    assert!((10..110).contains(&refuted), "{refuted}");
}

#[test]
fn hundreds_of_enumerations_take_few_rounds() {
    let random = &mut Rng::with_seed(1);
    let domains: Vec<Vec<usize>> = (0..300).map(|_| domain(random, 9, 6)).collect();
    let hidden: Vec<usize> = domains.iter().map(|domain| domain[random.usize(..6)]).collect();
    let rules = std::iter::repeat_with(|| [(); 2].map(|()| Test::random(random, 300, 9)));
    let rules: Vec<_> =
        rules.filter(|rule| rule.iter().any(|test| test.holds(&hidden))).take(1500).collect();
    assert_eq!(status(&configurator(&domains, &rules), 5_000_000), "sat");
}

#[test]
fn a_pattern_is_covered_by_a_list_only_while_its_own_rule_is_there() {
    let folders = ["logs", "mail", "data", "keys", "temp"];
    let rule = |n: usize| format!(r".*\/{}\/.*\/{}{n}\/.*", folders[n % 5], folders[n / 5 % 5]);
    let outside = |rules: std::ops::Range<usize>| {
        let denials = rules.map(|n| format!("assert path not in /{}/\n", rule(n)));
        format!("assert path in /srv{}\\.sql/\n{}", rule(0), denials.collect::<String>())
    };
    assert_eq!(status(&outside(0..24), 20_000_000), "unsat");
    assert_eq!(status(&outside(1..24), 20_000_000), "sat");
}
