//! Draws small programs from a seed.

use fastrand::Rng;

use super::syntax::{Formula, Function, Move, Operand, Path, Regex, Transducer};

const CLASSES: [&str; 6] = ["a", "b", "c", "ab", "bc", "abc"];

struct Generator {
    random: Rng,
    variables: usize,
    /// Whether to draw what the paper's language lacks, too.
    is_wild: bool,
}

pub fn path(seed: u64) -> Path {
    let mut generator =
        Generator { random: Rng::with_seed(seed), variables: 2, is_wild: seed % 4 == 3 };
    let mut assignments = Vec::new();
    for _ in 0..1 + generator.below(3) {
        assignments.push((generator.variable(), generator.function()));
        generator.variables += 1;
    }
    let assertions = (0..1 + generator.below(3)).map(|_| generator.formula(2)).collect();
    Path { assignments, assertions, is_bounded: generator.random.bool() }
}

impl Generator {
    fn below(&mut self, limit: usize) -> usize {
        self.random.u32(..limit as u32) as usize
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    /// Later variables are likelier, so that assignments matter.
    fn variable(&mut self) -> usize {
        self.below(self.variables).max(self.below(self.variables))
    }

    fn word(&mut self, longest: usize) -> String {
        (0..self.below(longest + 1)).map(|_| self.pick(&['a', 'a', 'b', 'b', 'c'])).collect()
    }

    fn operand(&mut self) -> Operand {
        if self.random.bool() {
            Operand::Variable(self.variable())
        } else {
            Operand::Word(self.word(2))
        }
    }

    fn regex(&mut self, depth: usize) -> Regex {
        let part = |this: &mut Self| Box::new(this.regex(depth - 1));
        match self.below(if depth == 0 { 2 } else { 8 }) {
            0 => Regex::Letters(self.pick(&CLASSES)),
            1 => Regex::Word(self.word(3)),
            2..=4 => Regex::Sequence(part(self), part(self)),
            5 => Regex::Union(part(self), part(self)),
            _ => {
                let (min, max) = self.pick(&[
                    (0, None),
                    (0, None),
                    (1, None),
                    (2, None),
                    (0, Some(1)),
                    (1, Some(3)),
                ]);
                Regex::Repeat(part(self), min, max)
            }
        }
    }

    fn transducer(&mut self) -> Transducer {
        let states = 1 + self.below(3);
        let mut moves = Vec::new();
        for index in 0..2 * states + self.below(2) {
            let (from, to) = (index % states, self.below(states));
            let reads = (from >= to || self.below(4) > 0).then(|| self.pick(&CLASSES));
            let outputs = ["", "a", "bc", ".", ".", ".", "b.", ".."];
            let output = self.pick(if reads.is_some() { &outputs } else { &outputs[..3] });
            moves.push(Move { from, reads, output, to });
        }
        Transducer { accepting: vec![self.below(states), self.below(states)], moves }
    }

    fn function(&mut self) -> Function {
        match self.below(if self.is_wild { 13 } else { 12 }) {
            0..=2 => Function::Concat((0..1 + self.below(2)).map(|_| self.operand()).collect()),
            3 => Function::Reverse,
            4..=7 => {
                let pattern = loop {
                    let pattern = self.regex(2);
                    if !pattern.matches("") {
                        break pattern;
                    }
                };
                let (is_all, is_shortest) = (self.below(3) > 0, self.random.bool());
                Function::Replace { pattern, by: self.operand(), is_all, is_shortest }
            }
            8 => Function::Split,
            9 | 10 => Function::Transducer(self.transducer()),
            11 => Function::Mirror,
            _ => Function::Substring(self.pick(&[-1, 0, 1, 2]), self.pick(&[0, 1, 2, 5])),
        }
    }

    fn formula(&mut self, depth: usize) -> Formula {
        let part = |this: &mut Self| Box::new(this.formula(depth - 1));
        match self.below(if depth == 0 { 7 } else { 11 }) {
            0..=2 => Formula::In(self.variable(), self.regex(3)),
            3 | 4 => {
                let other = if self.is_wild { self.operand() } else { Operand::Word(self.word(4)) };
                let name = self.pick(&["==", "==", "contains", "startsWith", "endsWith"]);
                Formula::Test(name, Operand::Variable(self.variable()), other)
            }
            5 | 6 => {
                let terms = (0..1 + self.below(2)).map(|_| {
                    let letter = self.pick(&[None, None, Some('a'), Some('c')]);
                    (self.pick(&[1, 1, 2, -1, -2]), self.variable(), letter)
                });
                Formula::Sum(
                    terms.collect(),
                    self.pick(&["<", "<=", "==", ">=", ">"]),
                    self.below(6) as i64 - 1,
                )
            }
            7 | 8 => Formula::Not(part(self)),
            9 => Formula::And(part(self), part(self)),
            _ => Formula::Or(part(self), part(self)),
        }
    }
}
