//! Random formulas over every operator, with bounded variables, against enumeration.

use alloc::format;
use alloc::string::ToString;
use alloc::vec::Vec;

use fastrand::Rng;

use super::check;
use crate::automata::LetterSet;
use crate::automata::tests::for_seeds;
use crate::budget::Budget;
use crate::functions::{Matching, Scope};
use crate::options::Options;
use crate::outcome::Verdict;
use crate::term::{
    Assignment, Case, Constant, Evaluator, Op, Problem, Role, Sort, Span, Statement,
};
use crate::term::{TermId, Terms, Variable};
use crate::testing::words;

const LETTERS: &str = "01a";
const LONGEST: usize = 3;

struct Generator<'a> {
    random: &'a mut Rng,
    terms: Terms,
    /// Two strings and an integer.
    variables: [TermId; 3],
}

impl Generator<'_> {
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

    fn term(&mut self, sort: Sort, depth: u32) -> TermId {
        use Sort::{Bool as B, Int as I, Regex as R, String as S};
        if sort != B && (depth == 0 || self.random.u32(..3) == 0) {
            return self.leaf(sort);
        }
        let scope = if self.random.bool() { Scope::First } else { Scope::All };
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
                (Op::ReplaceRegex(scope, Matching::Shortest), &[S, R, S]),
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

    /// Formulas that keep the variables to what `has_model` tries.
    fn bounds(&mut self) -> Vec<TermId> {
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

    fn has_model(&self, formulas: &[TermId]) -> bool {
        let (xs, ys, budget) = (words(LETTERS, LONGEST), words(LETTERS, 2), Budget::default());
        let mut choices =
            xs.iter().flat_map(|x| ys.iter().flat_map(move |y| (-1..=2).map(move |n| (x, y, n))));
        choices.any(|(x, y, n)| {
            let values =
                [Constant::Word(x.clone()), Constant::Word(y.clone()), Constant::Int(n.into())];
            let values = Assignment {
                values: self.variables.into_iter().zip(values).collect(),
                ..Assignment::default()
            };
            let mut evaluator = Evaluator::default();
            formulas
                .iter()
                .all(|&formula| evaluator.holds(&self.terms, &values, formula, &budget).unwrap())
        })
    }
}

#[test]
fn random_formulas_agree_with_enumeration() {
    let seeds = std::env::var("BACKSTITCH_FORMULAS").map_or(600, |count| count.parse().unwrap());
    let mut tally = [0; 3];
    for_seeds(seeds, |random, _| {
        let mut terms = Terms::default();
        let variable = |(name, sort): (&str, _)| {
            terms.variable(Variable { name: name.into(), label: name.into(), sort })
        };
        let variables = [("x", Sort::String), ("y", Sort::String), ("n", Sort::Int)].map(variable);
        let (count, shortcuts) = (random.usize(1..4), random.u32(..3) > 0);
        let mut generator = Generator { random, terms, variables };
        let mut formulas: Vec<_> = (0..count).map(|_| generator.term(Sort::Bool, 3)).collect();
        let text: Vec<_> =
            formulas.iter().map(|&formula| generator.terms.show(formula).to_string()).collect();
        let expected = generator.has_model(&formulas);
        formulas.extend(generator.bounds());
        let statement =
            |formula| Statement { formula, role: Role::Assertion, span: Span::default() };
        let statements = formulas.into_iter().map(statement).collect();
        let problem = Problem { variables: variables.into(), statements, ..Problem::default() };
        let (options, budget) =
            (Options { shortcuts, ..Options::default() }, Budget::default().with_work(1_000_000));
        let checked = check(&mut generator.terms, &problem, &options, &budget, Some(&mut ()));
        let (trace, context) =
            (checked.trace.unwrap(), format!("{text:?} with shortcuts: {shortcuts}"));
        assert!(
            (0..trace.len().min(50))
                .all(|step| trace.step(step).is_some() && trace.program(step).len() < 999)
        );
        match checked.outcome.verdict {
            Verdict::Unknown(_) => tally[2] += 1,
            verdict => {
                assert_eq!(matches!(verdict, Verdict::Sat(_)), expected, "{context}");
                tally[usize::from(expected)] += 1;
            }
        }
    });
    assert!(
        tally[0] > seeds / 5 && tally[1] > seeds / 5 && tally[2] < seeds / 20,
        "unsat, sat, unknown: {tally:?}"
    );
}
