//! Path-language programs made from the fuzzer's bytes, over every kind of function and atom.

use std::fmt;

use arbitrary::{Arbitrary, Result, Unstructured};
use backstitch::{Options, Program, Verdict};

use crate::{budget, narrate};

const WORK: u64 = 60_000;
/// The inputs are each given these values, to look for a model that an `unsat` has missed.
const SHORT_WORDS: [&str; 5] = ["", "a", "b", "ab", "ba"];

/// A grammar. In a rule, `$` and a letter stand for any of that letter's rules, and `$v` for a
/// variable. A letter's first rule must lead to an end, as it is taken where the nesting is deep.
#[rustfmt::skip]
const RULES: [(char, &[&str]); 13] = [
    ('e', &[
        "$v", "$v", "$w", "$e + $e", "$v + $v", "reverse($e)", "split($e, \"b\")", "T($e)",
        "U($e)", "replace($e, $p, $e)", "replaceAll($e, $p, $w)", "replaceAll($e, $p, $e)",
        "replaceShortest($e, $p, $e)", "replaceAllShortest($e, $p, $e)", "substr($e, $i, $i)",
        "charAt($e, $i)", "toUpper($e)",
    ]),
    ('f', &[
        "$v in $l", "$e in $l", "$e not in $l", "$e == $e", "$e != $e", "contains($e, $e)",
        "startsWith($e, $e)", "endsWith($e, $e)", "$i == $i", "$i != $i", "$i < $i", "not ($f)",
        "($f or $f)", "($f and $f)",
    ]),
    ('i', &[
        "len($v)", "$k", "$k", "n", "len($e)", "count($e, \"a\")", "indexOf($e, $e, $i)",
        "$i + $i", "$i - $k", "2 * len($v)",
    ]),
    ('k', &["0", "1", "2", "3", "7"]),
    ('w', &["\"a\"", "\"b\"", "\"\"", "\"ab\"", "\"ba\"", "\"aab\"", "\"c\""]),
    ('p', &["\"a\"", "\"b\"", "\"ab\"", "\"aa\"", "/a$r/", "/($r)b/"]),
    ('l', &["/$r/", "/$r/", "/.*($r).*/", "~/$r/", "(/$r/ & /$r/)", "T"]),
    ('r', &["a", "b", "[ab]", ".", "[^a]", "$r$r", "($r|$r)", "($r)*", "($r)+", "($r){1,3}"]),
    ('q', &["s", "t", "u"]),
    ('o', &["", " emit same", " emit \"a\"", " emit \"b\" same", " emit same+1", " emit \"ba\""]),
    ('c', &["any", "\"a\"", "\"b\"", "[^a]"]),
    ('m', &["$q -> $q on $c$o", "$q -> $q on \"\" emit $w", "$m; $m", "$m; $m; $m"]),
    ('t', &[
        "$q -> $q on $c$o move right", "$q -> $q on $c$o move left", "$q -> $q on end move left",
        "$t; $t",
    ]),
];

const ONE_WAY: &str = "transducer T { start s; accept s, u; s -> t on $c$o; t -> u on $c$o; $m }\n";
const TWO_WAY: &str = "twoway U { start s; accept s, u; s -> s on begin move right
t -> u on begin move right; s -> t on end move left; $t; $t }\n";

/// A program's text.
pub struct Generated(String);

impl fmt::Debug for Generated {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

struct Writer<'a, 'b> {
    bytes: &'a mut Unstructured<'b>,
    text: String,
    /// The names that have a value so far.
    variables: Vec<String>,
}

impl Writer<'_, '_> {
    fn expand(&mut self, rule: &str, depth: usize) -> Result<()> {
        let mut pieces = rule.split('$');
        self.text += pieces.next().unwrap_or_default();
        for (letter, rest) in pieces.map(|piece| piece.split_at(1)) {
            match RULES.iter().find(|(name, _)| letter.starts_with(*name)) {
                Some((_, rules)) if depth > 4 => self.expand(rules[0], depth)?,
                Some((_, rules)) => {
                    let rule = self.bytes.choose(rules)?;
                    self.expand(rule, depth + 1)?;
                }
                None => self.text += self.bytes.choose(&self.variables)?,
            }
            self.text += rest;
        }
        Ok(())
    }
}

impl<'a> Arbitrary<'a> for Generated {
    fn arbitrary(bytes: &mut Unstructured<'a>) -> Result<Self> {
        let (assignments, assertions) = (bytes.int_in_range(0..=3)?, bytes.int_in_range(1..=4)?);
        let mut writer =
            Writer { bytes, text: String::new(), variables: vec!["x".into(), "y".into()] };
        for index in 0..assignments {
            writer.expand(&format!("v{index} := $e\n"), 2)?;
            writer.variables.push(format!("v{index}"));
        }
        for _ in 0..assertions {
            writer.expand("assert $f\n", 1)?;
        }
        let body = std::mem::replace(&mut writer.text, "int n\n".into());
        for (name, machine) in [('T', ONE_WAY), ('U', TWO_WAY)] {
            // The U of `toUpper` only costs a machine that is not used.
            if body.contains(name) {
                writer.expand(machine, 0)?;
            }
        }
        Ok(Self(writer.text + &body))
    }
}

fn parse(text: &str) -> Program {
    Program::parse(text).unwrap_or_else(|errors| panic!("{errors:?} in\n{text}"))
}

/// Whether a verdict is `sat`, if it is an answer.
fn is_sat(verdict: &Verdict) -> Option<bool> {
    match verdict {
        Verdict::Sat(_) => Some(true),
        Verdict::Unsat(_) => Some(false),
        _ => None,
    }
}

impl Generated {
    /// Checks that no two sets of options disagree, and that no short input defies an `unsat`.
    pub fn check(&self) {
        let program = parse(&self.0);
        let solve = |program: &Program, options: &Options| {
            is_sat(&program.solve(0, options, &budget(WORK)).verdict)
        };
        let mut options = Options::default();
        let mut answers = vec![solve(&program, &options)];
        options.shortcuts = false;
        let (outcome, trace) = program.solve_with_steps(0, &options, &budget(WORK), &mut ());
        narrate(&trace);
        answers.push(is_sat(&outcome.verdict));
        (options.distribute, options.back_jumping) = (false, false);
        (options.length_filter, options.cayley_pruning) = (false, false);
        answers.push(solve(&program, &options));
        if !answers.contains(&Some(false)) {
            return;
        }
        assert!(!answers.contains(&Some(true)), "{answers:?} for\n{self:?}");
        for (x, y) in SHORT_WORDS.iter().flat_map(|x| SHORT_WORDS.map(|y| (x, y))) {
            let fixed = format!("x := \"{x}\"; y := \"{y}\"\n{self:?}");
            assert_ne!(solve(&parse(&fixed), &Options::default()), Some(true), "missed\n{fixed}");
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn programs(seed: u64) -> impl Iterator<Item = Generated> {
        let mut random = fastrand::Rng::with_seed(seed);
        (0..200).map(move |_| {
            let bytes: Vec<u8> = (0..100).map(|_| random.u8(..)).collect();
            Generated::arbitrary(&mut Unstructured::new(&bytes)).unwrap()
        })
    }

    #[test]
    fn generated_programs_get_consistent_answers() {
        programs(0).for_each(|program| program.check());
    }

    /// A transducer's call is not evaluated away, so the methods meet strings that rest on no input.
    #[test]
    fn so_do_programs_without_inputs() {
        for program in programs(1) {
            Generated(format!("x := toLower(\"AB\"); y := split(\"aba\", \"b\")\n{program:?}"))
                .check();
        }
    }
}
