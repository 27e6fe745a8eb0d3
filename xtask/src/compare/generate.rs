//! Random formulas over every operator of SMT-LIB's strings and linear integers.
//!
//! Each formula draws its own few operators, letters and variables (swarm testing: Groce and
//! others, 2012). The chosen ones then meet often, and about as many formulas fail as hold.

use fastrand::Rng;

use super::formula::{Formula, Sort, Term, VARIABLES};

/// An operator's name, its result and its arguments. Capitals are sorts: `B`ool, `I`nt, `S`tring
/// and `R`egLan. `c` is a letter, `k` a numeral and `w` a word that is mostly a literal. `#` in a
/// name is a count.
type Operator = (&'static str, Sort, &'static str);

/// The operators that every formula may use.
const COMMON: &[Operator] = &[
    ("=", Sort::Bool, "SS"),
    ("str.in_re", Sort::Bool, "SR"),
    ("str.++", Sort::String, "SS"),
    ("str.len", Sort::Int, "S"),
    ("str.to_re", Sort::RegLan, "w"),
    ("re.++", Sort::RegLan, "RR"),
    ("re.union", Sort::RegLan, "RR"),
    ("re.*", Sort::RegLan, "R"),
];

const OTHERS: &[Operator] = &[
    ("not", Sort::Bool, "B"),
    ("and", Sort::Bool, "BB"),
    ("or", Sort::Bool, "BB"),
    ("or", Sort::Bool, "BBB"),
    ("xor", Sort::Bool, "BB"),
    ("=>", Sort::Bool, "BB"),
    ("=>", Sort::Bool, "BBB"),
    ("ite", Sort::Bool, "BBB"),
    ("=", Sort::Bool, "BB"),
    ("=", Sort::Bool, "II"),
    ("=", Sort::Bool, "II"),
    ("=", Sort::Bool, "RR"),
    ("=", Sort::Bool, "SSS"),
    ("distinct", Sort::Bool, "II"),
    ("distinct", Sort::Bool, "SSS"),
    ("<", Sort::Bool, "II"),
    ("<", Sort::Bool, "III"),
    ("<=", Sort::Bool, "II"),
    (">", Sort::Bool, "II"),
    (">=", Sort::Bool, "II"),
    ("str.<", Sort::Bool, "SS"),
    ("str.<=", Sort::Bool, "SS"),
    ("str.prefixof", Sort::Bool, "SS"),
    ("str.suffixof", Sort::Bool, "SS"),
    ("str.contains", Sort::Bool, "SS"),
    ("str.contains", Sort::Bool, "Sw"),
    ("str.is_digit", Sort::Bool, "S"),
    ("+", Sort::Int, "II"),
    ("-", Sort::Int, "II"),
    ("-", Sort::Int, "I"),
    ("*", Sort::Int, "kI"),
    ("div", Sort::Int, "Ik"),
    ("mod", Sort::Int, "Ik"),
    ("abs", Sort::Int, "I"),
    ("ite", Sort::Int, "BII"),
    ("str.indexof", Sort::Int, "SSI"),
    ("str.indexof", Sort::Int, "Swk"),
    ("str.to_code", Sort::Int, "S"),
    ("str.to_int", Sort::Int, "S"),
    ("ite", Sort::String, "BSS"),
    ("str.++", Sort::String, "SSS"),
    ("str.at", Sort::String, "SI"),
    ("str.substr", Sort::String, "SII"),
    ("str.substr", Sort::String, "Skk"),
    ("str.replace", Sort::String, "SSS"),
    ("str.replace", Sort::String, "SwS"),
    ("str.replace_all", Sort::String, "SwS"),
    ("str.replace_all", Sort::String, "Sww"),
    ("str.replace_re", Sort::String, "SRS"),
    ("str.replace_re_all", Sort::String, "SRS"),
    ("str.from_code", Sort::String, "I"),
    ("str.from_int", Sort::String, "I"),
    ("str.rev", Sort::String, "S"),
    ("str.to_re", Sort::RegLan, "S"),
    ("re.range", Sort::RegLan, "cc"),
    ("re.inter", Sort::RegLan, "RR"),
    ("re.diff", Sort::RegLan, "RR"),
    ("re.comp", Sort::RegLan, "R"),
    ("re.+", Sort::RegLan, "R"),
    ("re.opt", Sort::RegLan, "R"),
    ("(_ re.^ #)", Sort::RegLan, "R"),
    ("(_ re.loop # #)", Sort::RegLan, "R"),
];

const ALPHABETS: &[&[&str]] = &[
    &["a"],
    &["a", "b"],
    &["a", "b"],
    &["a", "b"],
    &["a", "b", "c"],
    &["0", "1", "a"],
    &["0", "1", "9", "-"],
    &["a", "\\u{0}", "\\u{2ffff}", "\\u{d800}", "\"\"", "\\u{5c}"],
];

struct Generator {
    random: Rng,
    operators: Vec<Operator>,
    letters: &'static [&'static str],
    /// How many of the string variables may be read.
    strings: usize,
}

/// The formula with this seed.
pub fn formula(seed: u64) -> Formula {
    let mut random = Rng::with_seed(seed);
    let mut operators = COMMON.to_vec();
    for _ in 0..random.u32(2..10) {
        operators.extend([pick(&mut random, OTHERS); 2]);
    }
    if operators.iter().filter(|operator| operator.1 == Sort::Int).count() > 1 {
        operators.extend([("=", Sort::Bool, "II"), ("<=", Sort::Bool, "II")]);
    }
    let (letters, strings) = (pick(&mut random, ALPHABETS), random.u32(1..4) as usize);
    let mut generator = Generator { random, operators, letters, strings };
    let mut assertions = Vec::new();
    if generator.one_in(3) {
        assertions.extend((strings..4).map(|_| generator.definition()));
    }
    for _ in 0..generator.random.u32(1..5) {
        assertions.push(generator.assertion());
    }
    Formula(assertions)
}

/// Draws from a `u32`, so that a seed means the same on every machine.
fn pick<T: Copy>(random: &mut Rng, items: &[T]) -> T {
    items[random.u32(..items.len() as u32) as usize]
}

/// Whether an assertion has no variable, or compares something with itself.
fn is_dull(assertion: &Term) -> bool {
    let parts = assertion.parts();
    let repeats = |part: &&Term| part.arguments.windows(2).any(|pair| pair[0] == pair[1]);
    parts.iter().filter(|part| part.sort == Sort::Bool).any(repeats)
        || !parts.iter().any(|part| VARIABLES.iter().any(|(name, _)| part.head == *name))
}

impl Generator {
    fn one_in(&mut self, count: u32) -> bool {
        self.random.u32(..count) == 0
    }

    /// Defines the next string variable from the earlier ones, as a straight-line program does.
    fn definition(&mut self) -> Term {
        let value = self.application(Sort::String, 1);
        let name = Term::leaf(Sort::String, VARIABLES[self.strings].0);
        self.strings += 1;
        Term::new(Sort::Bool, "=", vec![name, value])
    }

    fn assertion(&mut self) -> Term {
        let depth = pick(&mut self.random, &[1, 2, 2, 3]);
        let mut atom = self.application(Sort::Bool, depth);
        while is_dull(&atom) && !self.one_in(12) {
            atom = self.application(Sort::Bool, depth);
        }
        if self.one_in(3) { Term::new(Sort::Bool, "not", vec![atom]) } else { atom }
    }

    fn atom(&mut self) -> Term {
        self.apply(|operator| operator.1 == Sort::Bool && !operator.2.contains('B'), 1)
    }

    fn application(&mut self, sort: Sort, depth: u32) -> Term {
        self.apply(|operator| operator.1 == sort, depth)
    }

    fn apply(&mut self, fits: impl Fn(&Operator) -> bool, depth: u32) -> Term {
        let fitting: Vec<_> = self.operators.iter().copied().filter(fits).collect();
        let (name, sort, kinds) = pick(&mut self.random, &fitting);
        let count = |c| if c == '#' { self.random.char('0'..='4') } else { c };
        let head: String = name.chars().map(count).collect();
        // A regex has a depth of its own, as even a shallow formula needs a real one.
        let inner = |kind| if kind == 'R' && sort != Sort::RegLan { 3 } else { depth - 1 };
        let arguments = kinds.chars().map(|kind| self.argument(kind, inner(kind))).collect();
        Term::new(sort, head, arguments)
    }

    fn argument(&mut self, kind: char, depth: u32) -> Term {
        match kind {
            'B' if self.one_in(8) => Term::leaf(Sort::Bool, pick(&mut self.random, &["p", "q"])),
            'B' if depth > 0 => self.application(Sort::Bool, depth),
            'B' => self.atom(),
            'I' if depth > 0 && !self.one_in(3) => self.application(Sort::Int, depth),
            'I' => match self.random.u32(..5) {
                0 => Term::leaf(Sort::Int, pick(&mut self.random, &["i", "i", "j"])),
                1 | 2 => Term::new(Sort::Int, "str.len", vec![self.variable()]),
                _ => self.numeral(),
            },
            'S' if depth > 0 && self.random.bool() => self.application(Sort::String, depth),
            'S' if self.one_in(3) => self.word(),
            'S' => self.variable(),
            'R' => self.regex(depth),
            'w' if self.one_in(40) => self.variable(),
            'w' => self.word(),
            'c' if self.one_in(20) => self.word(),
            'c' => self.word_of(1),
            _ => self.numeral(),
        }
    }

    fn regex(&mut self, depth: u32) -> Term {
        if self.one_in(6) {
            let names = ["re.allchar", "re.allchar", "re.all", "re.all", "re.none"];
            return Term::leaf(Sort::RegLan, pick(&mut self.random, &names));
        }
        if self.random.u32(..=depth) == 0 {
            return Term::new(Sort::RegLan, "str.to_re", vec![self.word()]);
        }
        self.application(Sort::RegLan, depth)
    }

    fn variable(&mut self) -> Term {
        Term::leaf(Sort::String, pick(&mut self.random, &VARIABLES[..self.strings]).0)
    }

    fn word(&mut self) -> Term {
        let length = pick(&mut self.random, &[0, 1, 1, 1, 2, 2, 3, 4]);
        self.word_of(length)
    }

    fn word_of(&mut self, length: usize) -> Term {
        let letters: String = (0..length).map(|_| pick(&mut self.random, self.letters)).collect();
        Term::leaf(Sort::String, format!("\"{letters}\""))
    }

    fn numeral(&mut self) -> Term {
        let rare = ["(- 2)", "10", "19", "48", "97", "98", "196607", "196608"];
        let usual = ["(- 1)", "0", "0", "1", "1", "1", "2", "2", "2", "3", "3", "4", "5"];
        let choices: &[&str] = if self.one_in(10) { &rare } else { &usual };
        Term::leaf(Sort::Int, pick(&mut self.random, choices))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_operator_turns_up_and_formulas_stay_small() {
        let scripts: Vec<String> = (0..2000).map(|seed| formula(seed).to_string()).collect();
        for (name, ..) in COMMON.iter().chain(OTHERS) {
            let call = format!("({} ", name.replace('#', "2"));
            assert!(scripts.iter().any(|script| script.contains(&call)), "{name}");
        }
        assert!(scripts.iter().map(String::len).sum::<usize>() < 500 * scripts.len());
    }
}
