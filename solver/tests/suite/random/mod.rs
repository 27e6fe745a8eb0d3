//! Random small programs, solved in every way that there is and compared with enumeration.
//!
//! `BACKSTITCH_SEEDS=1000..20000` tries other seeds than the usual ones.

mod all_inputs;
pub mod generate;
mod syntax;

use std::ops::Range;

use backstitch::{Budget, Options, Value, Verdict};

use self::syntax::Path;
use crate::{configurations, parse};

pub fn seeds(usual: Range<u64>) -> Range<u64> {
    let Ok(range) = std::env::var("BACKSTITCH_SEEDS") else { return usual };
    let (start, end) = range.split_once("..").expect("a range such as 0..500");
    start.parse().unwrap()..end.parse().unwrap()
}

fn budget() -> Budget {
    Budget::default().with_work(5_000_000)
}

/// Compares the answers for one path with enumeration and with each other.
struct Judge {
    seed: u64,
    path: Path,
    expected: Option<&'static str>,
}

#[derive(Debug, Default)]
struct Tally {
    sat: usize,
    unsat: usize,
    /// The seeds of decidable programs that were not decided.
    undecided: Vec<u64>,
}

impl Tally {
    /// Both answers must be common, and a decidable program must almost never run out of budget.
    fn check(&self) {
        println!("{self:?}");
        assert!(self.sat.min(self.unsat) * 4 > self.sat.max(self.unsat), "{self:?}");
        assert!(self.undecided.len() * 200 <= self.sat + self.unsat, "{self:?}");
    }
}

impl Judge {
    fn new(seed: u64) -> Self {
        let path = generate::path(seed);
        let expected = match path.has_short_run() {
            Some(true) => Some("sat"),
            Some(false) if path.is_bounded => Some("unsat"),
            _ => None,
        };
        Self { seed, path, expected }
    }

    fn solve(&mut self, text: &str, options: &Options, tally: &mut Tally) -> Verdict {
        let program = parse(text);
        let verdict = program.solve(0, options, &budget()).verdict;
        match verdict {
            Verdict::Sat(_) => tally.sat += 1,
            Verdict::Unsat(_) => tally.unsat += 1,
            Verdict::Unknown(ref reason) => {
                if program.fragment(0).is_decidable() && tally.undecided.last() != Some(&self.seed)
                {
                    println!("seed {}, {options:?}: {reason}\n{text}", self.seed);
                    tally.undecided.push(self.seed);
                }
                return verdict;
            }
        }
        let (seed, expected) = (self.seed, *self.expected.get_or_insert(verdict.status()));
        assert_eq!(
            verdict.status(),
            expected,
            "seed {seed}, {options:?}:\n{}\n\nas\n{text}",
            self.path
        );
        verdict
    }
}

#[test]
fn every_configuration_agrees_with_enumeration() {
    let mut tally = Tally::default();
    for mut judge in seeds(0..400).map(Judge::new) {
        let text = judge.path.to_string();
        for options in configurations() {
            let Verdict::Sat(model) = judge.solve(&text, &options, &mut tally) else { continue };
            let value = |index| match model.get(&format!("x{index}")) {
                Some(Value::String(word)) => {
                    word.iter().map(|&letter| letter as u8 as char).collect()
                }
                other => panic!("x{index} is {other:?} in\n{text}"),
            };
            let values: Vec<String> = (0..2 + judge.path.assignments.len()).map(value).collect();
            assert!(
                judge.path.is_run(&values),
                "seed {}: {values:?} is no run of\n{text}",
                judge.seed
            );
        }
    }
    tally.check();
}

#[test]
fn every_stage_of_the_reduction_agrees_with_enumeration() {
    let (mut tally, options) = (Tally::default(), Options::default());
    for mut judge in seeds(400..800).map(Judge::new) {
        let text = judge.path.to_string();
        let Ok(stages) = parse(&text).reduction(0, &budget()) else { continue };
        judge.solve(&text, &options, &mut tally);
        stages.iter().for_each(|stage| _ = judge.solve(&stage.program, &options, &mut tally));
        let assignments = stages[3].program.lines().filter(|line| line.contains(":="));
        for line in assignments {
            assert!(
                ![" + ", "reverse(", "replace"].iter().any(|gone| line.contains(gone)),
                "{line}"
            );
        }
    }
    tally.check();
}

#[test]
fn the_translation_to_smtlib_agrees_with_enumeration() {
    let mut tally = Tally::default();
    for mut judge in seeds(800..1200).map(Judge::new) {
        let text = judge.path.to_string();
        match parse(&text).to_smtlib(0) {
            Ok(script) => _ = judge.solve(&script, &Options::default(), &mut tally),
            Err(error) => assert!(text.contains("twoway"), "{error} in\n{text}"),
        }
    }
    tally.check();
}

#[test]
fn the_model_of_one_program_is_run_rightly_on_another() {
    let (mut counts, mut open) = ([0; 2], 0);
    for seed in seeds(0..150) {
        let program = parse(&generate::path(seed).to_string());
        let verdict = program.solve(0, &Options::default(), &budget()).verdict;
        let Verdict::Sat(model) = verdict else { continue };
        let input = |name| model.get(name).unwrap().to_string().trim_matches('"').to_owned();
        let inputs = ["x0", "x1"].map(input);
        for other in (seed..seed + 8).map(generate::path) {
            let Some(is_taken) = other.is_taken_by(&inputs) else { continue };
            let failure = parse(&other.to_string()).first_failure(0, &model, &budget());
            // A relation gives its results as an automaton, and then the value may be left open.
            let Some(failure) = failure else {
                open += 1;
                continue;
            };
            assert_eq!(failure.is_none(), is_taken, "{inputs:?} on\n{other}");
            counts[usize::from(is_taken)] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 50), "{counts:?}");
    assert!(open * 3 < counts[0] + counts[1], "{open} open, against {counts:?}");
}
