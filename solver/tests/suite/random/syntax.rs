//! Small programs with a meaning of their own, which shares no code with the solver.

use std::collections::BTreeSet;
use std::fmt::{self, Display};

pub enum Regex {
    Letters(&'static str),
    Word(String),
    Sequence(Box<Regex>, Box<Regex>),
    Union(Box<Regex>, Box<Regex>),
    Repeat(Box<Regex>, usize, Option<usize>),
}

impl Regex {
    /// Where a match that starts at one of these offsets can end.
    fn ends(&self, word: &str, starts: &BTreeSet<usize>) -> BTreeSet<usize> {
        let after = |length: usize, fits: &dyn Fn(&str) -> bool| {
            starts.iter().filter(|&&at| fits(&word[at..])).map(|at| at + length).collect()
        };
        match self {
            Regex::Letters(set) => after(1, &|rest| rest.starts_with(|c| set.contains(c))),
            Regex::Word(part) => after(part.len(), &|rest| rest.starts_with(part)),
            Regex::Sequence(a, b) => b.ends(word, &a.ends(word, starts)),
            Regex::Union(a, b) => &a.ends(word, starts) | &b.ends(word, starts),
            Regex::Repeat(body, min, max) => {
                let mut all = (0..*min).fold(starts.clone(), |at, _| body.ends(word, &at));
                let mut latest = all.clone();
                for _ in *min..max.unwrap_or(min + word.len()) {
                    latest = &body.ends(word, &latest) - &all;
                    all.extend(&latest);
                }
                all
            }
        }
    }

    pub fn matches(&self, word: &str) -> bool {
        self.ends(word, &[0].into()).contains(&word.len())
    }
}

impl Display for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Regex::Letters(set) => write!(f, "[{set}]"),
            Regex::Word(word) => write!(f, "{word}"),
            Regex::Sequence(a, b) => write!(f, "{a}{b}"),
            Regex::Union(a, b) => write!(f, "({a}|{b})"),
            Regex::Repeat(body, 0, None) => write!(f, "({body})*"),
            Regex::Repeat(body, min, None) => write!(f, "({body}){{{min},}}"),
            Regex::Repeat(body, min, Some(max)) => write!(f, "({body}){{{min},{max}}}"),
        }
    }
}

/// A move reads one of some letters, or none. In its output `.` is the letter read.
pub struct Move {
    pub from: usize,
    pub reads: Option<&'static str>,
    pub output: &'static str,
    pub to: usize,
}

/// It starts in state 0. A move that reads nothing goes to a later state, so runs are finite.
pub struct Transducer {
    pub accepting: Vec<usize>,
    pub moves: Vec<Move>,
}

/// Says whether a run that has written this much is worth following.
type Filter<'a> = &'a mut dyn FnMut(&str) -> bool;

impl Transducer {
    fn outputs(&self, word: &str, follows: Filter<'_>) -> BTreeSet<String> {
        let mut seen = BTreeSet::new();
        let mut pending = vec![(0, 0, String::new())];
        while let Some((state, at, written)) = pending.pop() {
            if !follows(&written) || !seen.insert((state, at, written.clone())) {
                continue;
            }
            for step in self.moves.iter().filter(|step| step.from == state) {
                let read = match step.reads {
                    None => "",
                    Some(set) if word[at..].starts_with(|c| set.contains(c)) => &word[at..=at],
                    Some(_) => continue,
                };
                pending.push((
                    step.to,
                    at + read.len(),
                    written.clone() + &step.output.replace('.', read),
                ));
            }
        }
        let ends = seen
            .into_iter()
            .filter(|(state, at, _)| *at == word.len() && self.accepting.contains(state));
        ends.map(|(.., written)| written).collect()
    }
}

impl Display for Transducer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{{ start q0")?;
        self.accepting.iter().try_for_each(|state| write!(f, "; accept q{state}"))?;
        for Move { from, reads, output, to } in &self.moves {
            let reads = reads.map_or("\"\"".into(), |set| format!("[{set}]"));
            let output = output.replace('.', "\" same \"");
            write!(f, "\n  q{from} -> q{to} on {reads} emit \"{output}\"")?;
        }
        write!(f, " }}")
    }
}

/// Gives w followed by w reversed, or w alone.
const MIRROR: &str = "twoway mirror { start out; accept out, done
  out -> out on begin move right;  out -> out on any emit same move right
  out -> back on end move left;  back -> back on any emit same move left
  back -> done on begin move right;  done -> done on any move right }";

#[derive(Clone)]
pub enum Operand {
    Variable(usize),
    Word(String),
}

impl Operand {
    fn value<'a>(&'a self, values: &'a [String]) -> &'a str {
        match self {
            Operand::Variable(index) => &values[*index],
            Operand::Word(word) => word,
        }
    }
}

impl Display for Operand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Operand::Variable(index) => write!(f, "x{index}"),
            Operand::Word(word) => write!(f, "{word:?}"),
        }
    }
}

pub enum Function {
    Concat(Vec<Operand>),
    Reverse,
    Replace { pattern: Regex, by: Operand, is_all: bool, is_shortest: bool },
    Split,
    Transducer(Transducer),
    Mirror,
    Substring(i64, i64),
}

impl Function {
    fn results(&self, subject: &str, values: &[String], follows: Filter<'_>) -> BTreeSet<String> {
        let reversed = subject.chars().rev().collect::<String>();
        let only = match self {
            Function::Split => return subject.split('c').map(String::from).collect(),
            Function::Transducer(transducer) => return transducer.outputs(subject, follows),
            Function::Mirror => return [subject.into(), format!("{subject}{reversed}")].into(),
            Function::Concat(rest) => {
                rest.iter().fold(subject.into(), |all: String, o| all + o.value(values))
            }
            Function::Reverse => reversed,
            Function::Substring(start, length) => {
                let (start, length) = (usize::try_from(*start), usize::try_from(*length));
                subject
                    .chars()
                    .skip(start.unwrap_or(usize::MAX))
                    .take(length.unwrap_or(0))
                    .collect()
            }
            Function::Replace { pattern, by, is_all, is_shortest } => {
                let (mut result, mut at, mut is_done) = (String::new(), 0, false);
                while at < subject.len() {
                    let ends = pattern.ends(subject, &[at].into());
                    let end =
                        if *is_shortest { ends.first() } else { ends.last() }.filter(|_| !is_done);
                    result += end.map_or(&subject[at..=at], |_| by.value(values));
                    is_done |= end.is_some() && !is_all;
                    at = end.copied().unwrap_or(at + 1);
                }
                result
            }
        };
        [only].into()
    }
}

pub enum Formula {
    Not(Box<Formula>),
    And(Box<Formula>, Box<Formula>),
    Or(Box<Formula>, Box<Formula>),
    In(usize, Regex),
    /// `==`, `contains`, `startsWith` or `endsWith`.
    Test(&'static str, Operand, Operand),
    /// Weights on the counts of some letters, or on lengths; a comparison; a constant.
    Sum(Vec<(i64, usize, Option<char>)>, &'static str, i64),
}

impl Formula {
    fn holds(&self, values: &[String]) -> bool {
        match self {
            Formula::Not(a) => !a.holds(values),
            Formula::And(a, b) => a.holds(values) && b.holds(values),
            Formula::Or(a, b) => a.holds(values) || b.holds(values),
            Formula::In(variable, regex) => regex.matches(&values[*variable]),
            Formula::Test(name, a, b) => match (*name, a.value(values), b.value(values)) {
                ("==", a, b) => a == b,
                ("contains", a, b) => a.contains(b),
                ("startsWith", a, b) => a.starts_with(b),
                (_, a, b) => a.ends_with(b),
            },
            Formula::Sum(terms, relation, bound) => {
                let term = |&(weight, variable, letter): &(i64, usize, Option<char>)| {
                    weight
                        * values[variable].matches(|c| letter.is_none_or(|l| l == c)).count() as i64
                };
                let sum: i64 = terms.iter().map(term).sum();
                relation.contains(['<', '=', '>'][(sum.cmp(bound) as i8 + 1) as usize])
            }
        }
    }
}

impl Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Formula::Not(a) => write!(f, "not {a}"),
            Formula::And(a, b) => write!(f, "({a} and {b})"),
            Formula::Or(a, b) => write!(f, "({a} or {b})"),
            Formula::In(variable, regex) => write!(f, "x{variable} in /{regex}/"),
            Formula::Test("==", a, b) => write!(f, "{a} == {b}"),
            Formula::Test(name, a, b) => write!(f, "{name}({a}, {b})"),
            Formula::Sum(terms, relation, bound) => {
                for (index, (weight, variable, letter)) in terms.iter().enumerate() {
                    write!(f, "{}{weight} * ", if index == 0 { "" } else { " + " })?;
                    match letter {
                        Some(letter) => write!(f, "count(x{variable}, \"{letter}\")")?,
                        None => write!(f, "len(x{variable})")?,
                    }
                }
                write!(f, " {relation} {bound}")
            }
        }
    }
}

/// The inputs are `x0` and `x1`, over `abc`. Each assignment makes the next variable.
pub struct Path {
    pub assignments: Vec<(usize, Function)>,
    pub assertions: Vec<Formula>,
    /// Whether the program keeps its inputs within the lengths that are enumerated.
    pub is_bounded: bool,
}

/// The lengths up to which the inputs are enumerated.
const BOUNDS: [usize; 2] = [3, 2];

/// The most steps of transducers that one enumeration takes.
const MAX_STEPS: usize = 100_000;

pub fn words(length: usize) -> Vec<String> {
    let longer = |word: &String| ["a", "b", "c"].map(|letter| word.clone() + letter);
    (0..length).fold(vec![String::new()], |all, _| {
        all.iter().flat_map(longer).chain([String::new()]).collect()
    })
}

impl Path {
    /// Whether some short inputs take the path, unless its transducers have too many runs to try.
    pub fn has_short_run(&self) -> Option<bool> {
        let ([firsts, seconds], mut steps) = (BOUNDS.map(words), 0);
        let mut follows = |_: &str| {
            steps += 1;
            steps < MAX_STEPS
        };
        let mut inputs =
            firsts.iter().flat_map(|a| seconds.iter().map(|b| vec![a.clone(), b.clone()]));
        let has_run = inputs.any(|mut values| self.goes_on(&mut values, &mut follows));
        (has_run || steps < MAX_STEPS).then_some(has_run)
    }

    fn goes_on(&self, values: &mut Vec<String>, follows: Filter<'_>) -> bool {
        let Some((subject, function)) = self.assignments.get(values.len() - BOUNDS.len()) else {
            return self.assertions.iter().all(|formula| formula.holds(values));
        };
        function.results(&values[*subject], values, follows).into_iter().any(|result| {
            values.push(result);
            let goes_on = self.goes_on(values, follows);
            values.pop();
            goes_on
        })
    }

    /// Whether these inputs take the path, unless some function has several results on the way.
    pub fn is_taken_by(&self, inputs: &[String]) -> Option<bool> {
        let (mut values, mut steps) = (inputs.to_vec(), 0);
        for (subject, function) in &self.assignments {
            let mut follows = |_: &str| {
                steps += 1;
                steps < MAX_STEPS
            };
            let results = function.results(&values[*subject], &values, &mut follows);
            if results.len() > 1 || steps >= MAX_STEPS {
                return None;
            }
            let Some(result) = results.into_iter().next() else { return Some(false) };
            values.push(result);
        }
        let is_short = inputs.iter().zip(BOUNDS).all(|(input, bound)| input.len() <= bound);
        Some((is_short || !self.is_bounded) && self.assertions.iter().all(|it| it.holds(&values)))
    }

    /// Whether these values of all the variables are a run.
    pub fn is_run(&self, values: &[String]) -> bool {
        let gives = |((subject, function), value): (&(usize, Function), &String)| {
            let mut follows = |written: &str| value.starts_with(written);
            function.results(&values[*subject], values, &mut follows).contains(value)
        };
        self.assignments.iter().zip(&values[BOUNDS.len()..]).all(gives)
            && self.assertions.iter().all(|formula| formula.holds(values))
    }
}

impl Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (input, bound) in BOUNDS.into_iter().enumerate() {
            let bound = if self.is_bounded { bound.to_string() } else { String::new() };
            writeln!(f, "assert x{input} in /[abc]{{0,{bound}}}/")?;
        }
        for (result, (subject, function)) in (BOUNDS.len()..).zip(&self.assignments) {
            write!(f, "x{result} := ")?;
            match function {
                Function::Concat(rest) => {
                    write!(f, "x{subject}")?;
                    rest.iter().try_for_each(|operand| write!(f, " + {operand}"))?;
                }
                Function::Reverse => write!(f, "reverse(x{subject})")?,
                Function::Replace { pattern, by, is_all, is_shortest } => {
                    let (all, shortest) = (
                        ["", "All"][usize::from(*is_all)],
                        ["", "Shortest"][usize::from(*is_shortest)],
                    );
                    write!(f, "replace{all}{shortest}(x{subject}, /{pattern}/, {by})")?;
                }
                Function::Split => write!(f, "split(x{subject}, \"c\")")?,
                Function::Transducer(body) => {
                    write!(f, "T{result}(x{subject})\ntransducer T{result} {body}")?
                }
                Function::Mirror => write!(f, "mirror(x{subject})")?,
                Function::Substring(start, length) => {
                    write!(f, "substr(x{subject}, {start}, {length})")?
                }
            }
            writeln!(f)?;
        }
        self.assertions.iter().try_for_each(|formula| writeln!(f, "assert {formula}"))?;
        let has_mirror = self.assignments.iter().any(|(_, f)| matches!(f, Function::Mirror));
        f.write_str(if has_mirror { MIRROR } else { "" })
    }
}
