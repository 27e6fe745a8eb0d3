//! Random terms over every operator, for tests.

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use automata::LetterSet;
use base::testing::words;
use base::{Span, Word};
use fastrand::Rng;
use terms::functions::{Matching, Scope};
use terms::{
    Assignment, Case, Constant, Op, Problem, Role, Sort, Statement, TermId, Terms, Variable,
};

pub const LETTERS: &str = "01a";

/// The most letters that x has within [`Generator::bounds`].
pub const LONGEST: usize = 3;

/// How many formulas a test tries, unless `BACKSTITCH_FORMULAS` says otherwise.
pub fn formula_count(default: u64) -> u64 {
    std::env::var("BACKSTITCH_FORMULAS").map_or(default, |count| count.parse().unwrap())
}

pub struct Generator<'a> {
    pub random: &'a mut Rng,
    pub terms: Terms,
    /// Two strings and an integer.
    pub variables: [TermId; 3],
}

impl<'a> Generator<'a> {
    pub fn new(random: &'a mut Rng) -> Self {
        let mut terms = Terms::default();
        let variable = |(name, sort): (&str, _)| {
            terms.variable(Variable { name: name.into(), label: name.into(), sort })
        };
        let variables = [("x", Sort::String), ("y", Sort::String), ("n", Sort::Int)].map(variable);
        Self { random, terms, variables }
    }

    pub fn problem(&self, formulas: &[TermId]) -> Problem {
        let statement =
            |&formula| Statement { formula, role: Role::Assertion, span: Span::default() };
        let statements = formulas.iter().map(statement).collect();
        Problem { variables: self.variables.into(), statements, ..Problem::default() }
    }

    pub fn assignment(&self, x: Word, y: Word, n: i32) -> Assignment {
        let values = [Constant::Word(x), Constant::Word(y), Constant::Int(n.into())];
        Assignment {
            values: self.variables.into_iter().zip(values).collect(),
            ..Assignment::default()
        }
    }

    /// The formulas as text for a failing test, such as `Equal(x, Reverse(y))`.
    pub fn show(&self, formulas: &[TermId]) -> String {
        let terms = &self.terms;
        let show = |&term: &TermId| match terms.op(term) {
            Op::Variable(_) => terms.as_variable(term).unwrap().name.clone(),
            Op::Word(_) => terms.as_word(term).unwrap().to_string(),
            Op::Int(_) => terms.as_int(term).unwrap().to_string(),
            op => alloc::format!("{op:?}({})", self.show(terms.args(term))),
        };
        formulas.iter().map(show).collect::<Vec<_>>().join(", ")
    }

    /// Formulas that keep the variables to short words and small numbers.
    pub fn bounds(&mut self) -> Vec<TermId> {
        let (terms, [x, y, n]) = (&mut self.terms, self.variables);
        let letters = LetterSet::from_ranges(LETTERS.chars().map(|c| (c.into(), c.into())));
        let [any, low, high, longest] =
            [terms.run_of(letters, 0, None), terms.int(-1), terms.int(2), terms.int(LONGEST)];
        let [x_length, y_length] = [x, y].map(|string| terms.make(Op::Length, &[string]));
        let pairs = [[low, n], [n, high], [x_length, longest], [y_length, high]];
        let mut bounds = pairs.map(|pair| terms.make(Op::AtMost, &pair)).to_vec();
        bounds.extend([x, y].map(|string| terms.make(Op::In, &[string, any])));
        bounds
    }

    fn leaf(&mut self, sort: Sort) -> TermId {
        match (sort, self.random.usize(..5)) {
            (Sort::String, pick @ 0..3) => self.variables[pick % 2],
            (Sort::String, _) => self.terms.word(self.random.choice(words(LETTERS, 2)).unwrap()),
            (Sort::Int, 0) => self.variables[2],
            (Sort::Int, _) => {
                self.terms.int(self.random.choice([-1, 0, 0, 1, 1, 2, 3, 10, 49]).unwrap())
            }
            (_, 0) => self.terms.letters(LetterSet::all()),
            _ => {
                let word = self.terms.word(self.random.choice(words(LETTERS, 2)).unwrap());
                self.terms.make(Op::ToRegex, &[word])
            }
        }
    }

    pub fn term(&mut self, sort: Sort, depth: u32) -> TermId {
        use Sort::{Bool as B, Int as I, Regex as R, String as S};
        if sort != B && (depth == 0 || self.random.u32(..3) == 0) {
            return self.leaf(sort);
        }
        let scope = if self.random.bool() { Scope::First } else { Scope::All };
        let matching =
            if self.random.u32(..3) > 0 { Matching::Shortest } else { Matching::Longest };
        let choices: &[(Op, &[Sort])] = match sort {
            B if depth > 1 && self.random.u32(..4) == 0 => {
                &[(Op::Or, &[B, B]), (Op::Equal, &[B, B]), (Op::And, &[B, B])]
            }
            B => &[
                (Op::Equal, &[S, S]),
                (Op::Equal, &[S, S]),
                (Op::Equal, &[I, I]),
                (Op::AtMost, &[I, I]),
                (Op::In, &[S, R]),
                (Op::Equal, &[R, R]),
                (Op::Contains, &[S, S]),
                (Op::PrefixOf, &[S, S]),
                (Op::SuffixOf, &[S, S]),
                (Op::LexAtMost, &[S, S]),
            ],
            I | Sort::Char => &[
                (Op::Length, &[S]),
                (Op::Length, &[S]),
                (Op::Add, &[I, I]),
                (Op::Multiply, &[I, I]),
                (Op::Divide, &[I, I]),
                (Op::Modulo, &[I, I]),
                (Op::IndexOf, &[S, S, I]),
                (Op::LastIndexOf, &[S, S]),
                (Op::Power, &[I, I]),
                (Op::ToInt, &[S]),
                (Op::ToCode, &[S]),
                (Op::Ite, &[B, I, I]),
            ],
            S => &[
                (Op::Concat, &[S, S]),
                (Op::Concat, &[S, S, S]),
                (Op::Concat, &[S, S, S]),
                (Op::Substring, &[S, I, I]),
                (Op::Substring, &[S, I, I]),
                (Op::Replace(scope), &[S, S, S]),
                (Op::ReplaceRegex(scope, matching), &[S, R, S]),
                (Op::Reverse, &[S]),
                (Op::ToCase(Case::Upper), &[S]),
                (Op::FromInt, &[I]),
                (Op::FromCode, &[I]),
                (Op::Ite, &[B, S, S]),
            ],
            R => &[
                (Op::Sequence, &[R, R]),
                (Op::Sequence, &[R, R, R]),
                (Op::Union, &[R, R]),
                (Op::Complement, &[R]),
                (Op::Repeat { min: 0, max: None }, &[R]),
                (Op::Repeat { min: 0, max: None }, &[R]),
                (Op::ToRegex, &[S]),
            ],
        };
        let (op, sorts) = choices[self.random.usize(..choices.len())];
        let args: Vec<_> =
            sorts.iter().map(|&sort| self.term(sort, depth.saturating_sub(1))).collect();
        let term = self.terms.make(op, &args);
        if sort == B && self.random.u32(..3) == 0 {
            self.terms.make(Op::Not, &[term])
        } else {
            term
        }
    }
}
