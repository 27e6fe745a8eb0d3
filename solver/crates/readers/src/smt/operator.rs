//! The operators of the theories: their names, their sorts and the terms that they stand for.

use alloc::vec::Vec;

use automata::LetterSet;
use terms::Sort::{Bool as B, Int as I, Regex as R, String as S};
use terms::functions::{Matching, Scope};
use terms::{Op, Sort, TermId, Terms};

use super::dialect::Extension;
use super::ostrich::Ostrich;
use crate::builder::{Derived, Order};

#[derive(Clone, Copy, Debug)]
pub(super) enum Operator {
    /// One term, on arguments of these sorts.
    Fixed(Op, &'static [Sort]),
    /// One term, on any number of arguments of this sort.
    Associative(Op, Sort),
    /// Nested terms, from the left.
    LeftToRight(Op),
    Compare(Order, Sort),
    Equal,
    Distinct,
    Implies,
    Xor,
    Ite,
    Minus,
    Absolute,
    Divisible(TermId),
    At,
    IndexOf,
    IsDigit,
    Range,
    Difference,
    /// `re.loop` with its bounds as arguments.
    Loop,
    /// The code of a string's first letter, or -1.
    Head,
    Tail,
    /// OSTRICH's conversions between characters and codes, which are the same thing here.
    Code,
    /// The reader makes its term.
    Beyond(Extension),
    /// The parser makes its term, or refuses it.
    Ostrich(Ostrich),
}

macro_rules! operators {
    ($($name:literal $(| $alias:literal)* => $operator:expr,)*) => {
        /// The names to suggest.
        pub(super) const NAMES: &[&str] = &[$($name),*];

        pub(super) fn named(name: &str) -> Option<Operator> {
            use Operator::*;
            Some(match name {
                $($name $(| $alias)* => $operator,)*
                _ => return None,
            })
        }
    };
}

const fn replace_regex(scope: Scope, matching: Matching) -> Operator {
    Operator::Fixed(Op::ReplaceRegex(scope, matching), &[S, R, S])
}

pub(super) const fn repeat(min: u64, max: Option<u64>) -> Operator {
    Operator::Fixed(Op::Repeat { min, max }, &[R])
}

operators! {
    "not" => Fixed(Op::Not, &[B]),
    "and" => Associative(Op::And, B),
    "or" => Associative(Op::Or, B),
    "=>" | "implies" => Implies,
    "xor" => Xor,
    "=" => Equal,
    "distinct" => Distinct,
    "ite" => Ite,
    "+" => Associative(Op::Add, I),
    "-" => Minus,
    "*" => LeftToRight(Op::Multiply),
    "div" => LeftToRight(Op::Divide),
    "mod" => Fixed(Op::Modulo, &[I, I]),
    "abs" => Absolute,
    "<" => Compare(Order::Less, I),
    "<=" => Compare(Order::AtMost, I),
    ">" => Compare(Order::Greater, I),
    ">=" => Compare(Order::AtLeast, I),
    "str.++" => Associative(Op::Concat, S),
    "str.len" => Fixed(Op::Length, &[S]),
    "str.<" => Compare(Order::Less, S),
    "str.<=" => Compare(Order::AtMost, S),
    "str.at" => At,
    "str.substr" => Fixed(Op::Substring, &[S, I, I]),
    "str.prefixof" => Fixed(Op::PrefixOf, &[S, S]),
    "str.suffixof" => Fixed(Op::SuffixOf, &[S, S]),
    "str.contains" => Fixed(Op::Contains, &[S, S]),
    "str.indexof" => IndexOf,
    "str.replace" => Fixed(Op::Replace(Scope::First), &[S, S, S]),
    "str.replace_all" | "str.replaceall" => Fixed(Op::Replace(Scope::All), &[S, S, S]),
    "str.replace_re" => replace_regex(Scope::First, Matching::Shortest),
    "str.replace_re_all" => replace_regex(Scope::All, Matching::Shortest),
    "str.replace_re_longest" => Beyond(Extension::ReplaceLongest),
    "str.replace_re_longest_all" => replace_regex(Scope::All, Matching::Longest),
    "str.reverse" | "str.rev" => Fixed(Op::Reverse, &[S]),
    "str.is_digit" => IsDigit,
    "str.to_code" => Fixed(Op::ToCode, &[S]),
    "str.from_code" => Fixed(Op::FromCode, &[I]),
    "str.to_int" | "str.to.int" | "str.to-int" => Fixed(Op::ToInt, &[S]),
    "str.from_int" | "int.to.str" | "str.from-int" => Fixed(Op::FromInt, &[I]),
    "str.in_re" | "str.in.re" | "str.in-re" => Fixed(Op::In, &[S, R]),
    "str.to_re" | "str.to.re" | "str.to-re" => Fixed(Op::ToRegex, &[S]),
    "str.head" | "str.head_code" => Head,
    "str.tail" => Tail,
    "char.code" | "char.from-int" => Code,
    "re.++" => Associative(Op::Sequence, R),
    "re.union" => Associative(Op::Union, R),
    "re.inter" => Associative(Op::Intersection, R),
    "re.comp" | "re.complement" => Fixed(Op::Complement, &[R]),
    "re.diff" => Difference,
    "re.*" => repeat(0, None),
    "re.+" => repeat(1, None),
    "re.opt" => repeat(0, Some(1)),
    "re.range" => Range,
    "re.loop" => Loop,
}

pub(super) const CONSTANTS: &[&str] = &["true", "false", "re.none", "re.all", "re.allchar"];

pub(super) fn constant(terms: &mut Terms, name: &str) -> Option<TermId> {
    Some(match name {
        "true" | "false" => terms.bool(name == "true"),
        // z3py prints an empty conjunction or disjunction without parentheses.
        "and" | "or" => terms.bool(name == "and"),
        "seq.empty" => terms.word(Default::default()),
        "re.none" | "re.nostr" | "re.empty" => terms.make(Op::Union, &[]),
        "re.allchar" => terms.letters(LetterSet::all()),
        "re.all" => {
            let any = terms.letters(LetterSet::all());
            terms.make(Op::Repeat { min: 0, max: None }, &[any])
        }
        _ => return None,
    })
}

impl Operator {
    /// The least and the most arguments.
    pub fn arity(self) -> (usize, usize) {
        use Operator::*;
        match self {
            Fixed(_, sorts) => (sorts.len(), sorts.len()),
            Beyond(extension) => (extension.sorts().len(), extension.sorts().len()),
            Ostrich(operator) => (operator.sorts().len(), operator.sorts().len()),
            Associative(Op::And | Op::Or, _) => (0, usize::MAX),
            Associative(..) | LeftToRight(Op::Multiply) | Minus | Distinct => (1, usize::MAX),
            LeftToRight(_) | Compare(..) | Equal | Implies | Xor | Difference => (2, usize::MAX),
            Absolute | Divisible(_) | IsDigit | Head | Tail | Code => (1, 1),
            At | Range => (2, 2),
            IndexOf | Loop => (2, 3),
            Ite => (3, 3),
        }
    }

    /// The sort that argument `index` must have. There are as many as [`Self::arity`] allows.
    #[inline]
    pub fn sort(self, terms: &Terms, args: &[TermId], index: usize) -> Sort {
        use Operator::*;
        match self {
            Fixed(_, sorts) => sorts[index],
            Beyond(extension) => extension.sorts()[index],
            Ostrich(operator) => operator.sorts()[index],
            Associative(_, sort) | Compare(_, sort) => sort,
            Equal | Distinct => terms.sort(args[0]),
            Implies | Xor => B,
            Ite if index == 0 => B,
            Ite => terms.sort(args[1]),
            LeftToRight(_) | Minus | Absolute | Divisible(_) | Code => I,
            At => [S, I][index],
            IndexOf => [S, S, I][index],
            Loop => [R, I, I][index],
            IsDigit | Range | Head | Tail => S,
            Difference => R,
        }
    }

    /// The term, for well-sorted arguments. `None` if a loop's bound is not a fitting numeral.
    #[inline]
    pub fn apply(self, terms: &mut Terms, args: &[TermId]) -> Option<TermId> {
        use Operator::*;
        Some(match self {
            Fixed(op, _) => terms.make(op, args),
            Associative(op, _) => terms.join(op, args),
            LeftToRight(op) => args[1..].iter().fold(args[0], |a, &b| terms.make(op, &[a, b])),
            Compare(order, _) => chain(terms, args, |terms, a, b| terms.compare(order, a, b)),
            Equal => chain(terms, args, |terms, a, b| terms.make(Op::Equal, &[a, b])),
            Distinct => {
                let pairs = (1..args.len()).flat_map(|j| (0..j).map(move |i| (args[i], args[j])));
                let differences: Vec<TermId> = pairs.map(|(a, b)| differ(terms, a, b)).collect();
                terms.join(Op::And, &differences)
            }
            Implies => {
                let (&conclusion, premises) = args.split_last()?;
                let mut cases: Vec<TermId> = premises.iter().map(|&p| terms.not(p)).collect();
                cases.push(conclusion);
                terms.make(Op::Or, &cases)
            }
            Xor => args[1..].iter().fold(args[0], |a, &b| differ(terms, a, b)),
            Ite => terms.make(Op::Ite, args),
            Minus if args.len() == 1 => terms.negative(args[0]),
            Minus => first_less_rest(terms, Op::Add, args, Terms::negative),
            Difference => first_less_rest(terms, Op::Intersection, args, |terms, regex| {
                terms.make(Op::Complement, &[regex])
            }),
            Absolute => {
                let (zero, negative) = (terms.int(0), terms.negative(args[0]));
                let is_natural = terms.make(Op::AtMost, &[zero, args[0]]);
                terms.make(Op::Ite, &[is_natural, args[0], negative])
            }
            Divisible(divisor) => {
                let sides = [terms.make(Op::Modulo, &[args[0], divisor]), terms.int(0)];
                terms.make(Op::Equal, &sides)
            }
            At => terms.letter_at(args[0], args[1]),
            IndexOf => {
                let from = args.get(2).copied().unwrap_or_else(|| terms.int(0));
                terms.make(Op::IndexOf, &[args[0], args[1], from])
            }
            IsDigit => {
                let digit = terms.letters(LetterSet::range('0'.into(), '9'.into()));
                terms.make(Op::In, &[args[0], digit])
            }
            Range => match [0, 1].map(|at| terms.as_word(args[at]).map(|word| &word[..])) {
                [Some(&[first]), Some(&[last])] if first <= last => {
                    terms.letters(LetterSet::range(first, last))
                }
                _ => terms.make(Op::Range, args),
            },
            Loop => {
                let bound = |&term: &TermId| u64::try_from(terms.as_int(term)?).ok();
                let max = if args.len() == 3 { Some(bound(&args[2])?) } else { None };
                terms.make(Op::Repeat { min: bound(&args[1])?, max }, &args[..1])
            }
            Head => head(terms, args[0]),
            Tail => tail(terms, args[0]),
            Code => args[0],
            Beyond(_) | Ostrich(_) => return None,
        })
    }
}

pub(super) fn head(terms: &mut Terms, word: TermId) -> TermId {
    let zero = terms.int(0);
    let first = terms.letter_at(word, zero);
    terms.make(Op::ToCode, &[first])
}

pub(super) fn tail(terms: &mut Terms, word: TermId) -> TermId {
    let args = [word, terms.int(1), terms.make(Op::Length, &[word])];
    terms.make(Op::Substring, &args)
}

fn differ(terms: &mut Terms, a: TermId, b: TermId) -> TermId {
    let same = terms.make(Op::Equal, &[a, b]);
    terms.not(same)
}

/// Relates each argument to the next.
fn chain(
    terms: &mut Terms,
    args: &[TermId],
    link: impl Fn(&mut Terms, TermId, TermId) -> TermId,
) -> TermId {
    if let &[a, b] = args {
        return link(terms, a, b);
    }
    let links: Vec<TermId> = args.windows(2).map(|pair| link(terms, pair[0], pair[1])).collect();
    terms.make(Op::And, &links)
}

/// Joins the first argument with the inverses of the others.
fn first_less_rest(
    terms: &mut Terms,
    op: Op,
    args: &[TermId],
    invert: impl Fn(&mut Terms, TermId) -> TermId,
) -> TermId {
    let mut parts = smallvec::SmallVec::<[TermId; 4]>::from_slice(args);
    parts[1..].iter_mut().for_each(|part| *part = invert(terms, *part));
    terms.make(op, &parts)
}
