//! Rewrites one term whose arguments are simplified already.

use alloc::vec::Vec;

use automata::MARKER;
use base::{Budget, Letter, Set, Stop};
use terms::functions::Scope;
use terms::{Assignment, Constant, Evaluator, Op, Shape, Sort, TermId, Terms};

use super::branches::Branches;
use super::concatenation::{Cancelled, End, cancel, concat, parts};
use super::merge::{Junction, flattened, merge_tests};
use crate::inference::{Law, Rewrite};

/// This many tests of one string are merged.
const WIDE: usize = 8;
/// The memory that a part of a concatenation takes by the time that it has been lowered.
const BYTES_PER_PART: usize = 256;
/// How deep rules may call on one another.
const DEPTH: u32 = 24;

/// The term that a rule gives, if it applies.
type Rewritten = Result<Option<TermId>, Stop>;

pub(super) struct Rewriter<'a> {
    budget: &'a Budget,
    evaluator: Evaluator,
    depth: u32,
    branches: Branches,
    /// The tests that have gone into a union.
    merged: Set<TermId>,
    pub rewrites: Vec<Rewrite>,
    most_rewrites: usize,
}

impl<'a> Rewriter<'a> {
    pub fn new(budget: &'a Budget, most_rewrites: usize) -> Self {
        Self {
            budget,
            evaluator: Evaluator::default(),
            depth: 0,
            branches: Branches::default(),
            merged: Set::default(),
            rewrites: Vec::new(),
            most_rewrites,
        }
    }

    pub fn is_recording(&self) -> bool {
        self.rewrites.len() < self.most_rewrites
    }

    pub fn record(&mut self, law: Law, op: Op, args: &[TermId], after: TermId) {
        if self.is_recording() {
            self.rewrites.push(Rewrite { law, op, args: args.to_vec(), after });
        }
    }

    /// A simple term with the value of `op(args)`.
    pub fn make(&mut self, terms: &mut Terms, op: Op, args: &[TermId]) -> Result<TermId, Stop> {
        self.budget.spend(1 + args.len())?;
        self.budget.hold(128)?;
        self.depth += 1;
        let rewritten = if self.depth < DEPTH { self.rewrite(terms, op, args) } else { Ok(None) };
        self.depth -= 1;
        let (law, after) = match rewritten? {
            Some(found) => found,
            None => {
                let term = terms.make(op, args);
                if terms.is_ground(term) && terms.sort(term) != Sort::Regex {
                    let value =
                        self.evaluator.value(terms, &Assignment::default(), term, self.budget)?;
                    (Law::Evaluation, terms.literal(value.clone()).unwrap_or(term))
                } else {
                    (
                        Law::Branches,
                        self.branches.push_test(terms, term, self.budget)?.unwrap_or(term),
                    )
                }
            }
        };
        self.branches.count(terms, after);
        if (terms.op(after), terms.args(after)) != (op, args) {
            self.record(law, op, args, after);
        }
        Ok(after)
    }

    fn rewrite(
        &mut self,
        terms: &mut Terms,
        op: Op,
        args: &[TermId],
    ) -> Result<Option<(Law, TermId)>, Stop> {
        use Op::{AtMost, Contains, Equal, LexAtMost, PrefixOf, SuffixOf};
        let (law, after) = match (op, args) {
            (Op::Not, &[inner]) => {
                (Law::Logic, (terms.op(inner) == Op::Not).then(|| terms.args(inner)[0]))
            }
            (Op::And | Op::Or, _) => (Law::Logic, self.connective(terms, op, args)?),
            (Op::Ite, &[condition, a, b]) => (Law::Logic, self.ite(terms, condition, a, b)?),
            (Equal | AtMost | LexAtMost | Contains | PrefixOf | SuffixOf, [a, b]) if a == b => {
                (Law::Cancellation, Some(terms.bool(true)))
            }
            (Equal | AtMost, &[a, b]) => match self.through_ite(terms, op, [a, b])? {
                Some(after) => (Law::Logic, Some(after)),
                None => (Law::Cancellation, self.equation(terms, [a, b])?),
            },
            (PrefixOf | SuffixOf, &[part, whole]) => {
                (Law::Cancellation, self.affix(terms, op, part, whole)?)
            }
            (Op::Concat, _) => {
                self.budget.fits(args.len(), BYTES_PER_PART)?;
                (Law::Joining, Some(concat(terms, args)))
            }
            (Op::In, &[subject, regex]) => {
                (Law::Membership, self.membership(terms, subject, regex)?)
            }
            _ => (Law::KnownResult, self.known_result(terms, op, args)?),
        };
        Ok(after.map(|after| (law, after)))
    }

    fn connective(&mut self, terms: &mut Terms, op: Op, args: &[TermId]) -> Rewritten {
        let (junction, neutral) =
            if op == Op::And { (Junction::And, true) } else { (Junction::Or, false) };
        if args.iter().any(|&arg| terms.as_bool(arg) == Some(!neutral)) {
            return Ok(Some(terms.bool(!neutral)));
        }
        let mut kept: Vec<TermId> =
            args.iter().copied().filter(|&arg| terms.as_bool(arg).is_none()).collect();
        if kept.len() >= WIDE {
            let flat = flattened(terms, junction, &kept);
            let merged = merge_tests(terms, junction, &flat, WIDE, &mut self.merged, self.budget)?;
            kept = if merged.len() < kept.len() { merged } else { kept };
        }
        Ok(match kept[..] {
            [] => Some(terms.bool(neutral)),
            [only] => Some(only),
            _ => (kept.len() < args.len()).then(|| terms.make(op, &kept)),
        })
    }

    /// `formula` if `truth` is true, and otherwise its negation.
    fn being(&mut self, terms: &mut Terms, formula: TermId, truth: bool) -> Result<TermId, Stop> {
        if truth { Ok(formula) } else { self.make(terms, Op::Not, &[formula]) }
    }

    /// With a constant branch it is a connective: `ite(c, true, b)` is `c or b`.
    fn ite(&mut self, terms: &mut Terms, condition: TermId, a: TermId, b: TermId) -> Rewritten {
        let (op, truth, other) =
            match (terms.as_bool(condition), terms.as_bool(a), terms.as_bool(b)) {
                (Some(true), ..) => return Ok(Some(a)),
                (Some(false), ..) => return Ok(Some(b)),
                _ if a == b => return Ok(Some(a)),
                (_, Some(true), _) => (Op::Or, true, b),
                (_, Some(false), _) => (Op::And, false, b),
                (_, _, Some(true)) => (Op::Or, false, a),
                (_, _, Some(false)) => (Op::And, true, a),
                _ => return Ok(None),
            };
        let condition = self.being(terms, condition, truth)?;
        self.make(terms, op, &[condition, other]).map(Some)
    }

    /// Takes a comparison with a constant into the branches of an `ite`, where one of them is a
    /// constant too, and drops a comparison with a truth value.
    fn through_ite(&mut self, terms: &mut Terms, op: Op, sides: [TermId; 2]) -> Rewritten {
        for at in [0, 1] {
            let (side, other) = (sides[at], sides[1 - at]);
            if let Some(truth) = terms.as_bool(other) {
                return self.being(terms, side, truth).map(Some);
            }
            if let (Op::Ite, &[condition, a, b]) = (terms.op(side), terms.args(side))
                && terms.is_ground(other)
                && (terms.is_ground(a) || terms.is_ground(b))
            {
                let mut compare = |branch| {
                    let mut sides = sides;
                    sides[at] = branch;
                    self.make(terms, op, &sides)
                };
                let args = [condition, compare(a)?, compare(b)?];
                return self.make(terms, Op::Ite, &args).map(Some);
            }
        }
        Ok(None)
    }

    fn equation(&mut self, terms: &mut Terms, sides: [TermId; 2]) -> Rewritten {
        if sides.iter().all(|&side| terms.op(side) == Op::ToRegex) {
            let words = sides.map(|side| terms.args(side)[0]);
            return self.make(terms, Op::Equal, &words).map(Some);
        }
        self.cancel(terms, Op::Equal, sides, &[End::Front, End::Back])
    }

    fn affix(&mut self, terms: &mut Terms, op: Op, part: TermId, whole: TermId) -> Rewritten {
        if is_empty(terms, part) {
            return Ok(Some(terms.bool(true)));
        }
        let end = if op == Op::PrefixOf { End::Front } else { End::Back };
        self.cancel(terms, op, [part, whole], &[end])
    }

    fn cancel(&mut self, terms: &mut Terms, op: Op, sides: [TermId; 2], ends: &[End]) -> Rewritten {
        if sides.iter().all(|&side| terms.op(side) != Op::Concat) {
            return Ok(None);
        }
        Ok(match cancel(terms, sides, ends, self.budget)? {
            Cancelled::Nothing => None,
            Cancelled::Leaving(sides) => Some(self.make(terms, op, &sides)?),
            Cancelled::Clash => Some(terms.bool(false)),
        })
    }

    /// Takes apart a regex with variables, as far as predicates on strings can say the same.
    fn membership(&mut self, terms: &mut Terms, subject: TermId, regex: TermId) -> Rewritten {
        if terms.is_everything(regex) {
            return Ok(Some(terms.bool(true)));
        }
        if terms.is_ground(regex) && !matches!(terms.op(regex), Op::ToRegex | Op::Intersection) {
            return Ok(None);
        }
        let (op, mut args) = match (terms.shape(regex), terms.op(regex)) {
            (Some((Shape::Whole, word)), _) => (Op::Equal, Vec::from([subject, word])),
            (Some((Shape::Prefix, word)), _) => (Op::PrefixOf, Vec::from([word, subject])),
            (Some((Shape::Suffix, word)), _) => (Op::SuffixOf, Vec::from([word, subject])),
            (Some((Shape::Factor, word)), _) => (Op::Contains, Vec::from([subject, word])),
            (None, Op::Union) => (Op::Or, terms.args(regex).to_vec()),
            (None, Op::Intersection) => (Op::And, terms.args(regex).to_vec()),
            (None, Op::Complement) => (Op::Not, terms.args(regex).to_vec()),
            (None, Op::Ite) => (Op::Ite, terms.args(regex).to_vec()),
            (None, _) => return Ok(None),
        };
        for arg in &mut args {
            if terms.sort(*arg) == Sort::Regex {
                *arg = self.make(terms, Op::In, &[subject, *arg])?;
            }
        }
        self.make(terms, op, &args).map(Some)
    }

    fn known_result(&mut self, terms: &mut Terms, op: Op, args: &[TermId]) -> Rewritten {
        let is_zero = |term: TermId| terms.as_int(term).is_some_and(|int| int.is_zero());
        let is_length_of =
            |length, string| terms.op(length) == Op::Length && terms.args(length) == [string];
        Ok(Some(match (op, args) {
            (Op::Contains, &[whole, part])
                if is_empty(terms, part) || parts(terms, whole).contains(&part) =>
            {
                terms.bool(true)
            }
            (Op::Substring, &[whole, start, length])
                if is_zero(start) && is_length_of(length, whole) =>
            {
                whole
            }
            (Op::Substring, &[whole, ..]) if is_empty(terms, whole) => whole,
            (Op::Replace(_), &[subject, pattern, replacement]) if pattern == replacement => subject,
            (Op::Replace(Scope::First), &[subject, pattern, replacement]) if subject == pattern => {
                replacement
            }
            (Op::Replace(scope), &[subject, pattern, replacement]) if is_empty(terms, pattern) => {
                if scope == Scope::First {
                    concat(terms, &[replacement, subject])
                } else {
                    subject
                }
            }
            (Op::Replace(_) | Op::ReplaceRegex(..), &[subject, pattern, replacement])
                if terms.is_ground(subject)
                    && terms.is_ground(pattern)
                    && !terms.is_ground(replacement) =>
            {
                return self.known_matches(terms, op, [subject, pattern], replacement);
            }
            (Op::ReplaceRegex(scope, _), &[subject, pattern, replacement])
                if terms.op(pattern) == Op::ToRegex && !terms.is_ground(pattern) =>
            {
                let args = [subject, terms.args(pattern)[0], replacement];
                self.make(terms, Op::Replace(scope), &args)?
            }
            (Op::Reverse, &[inner]) if terms.op(inner) == Op::Reverse => terms.args(inner)[0],
            _ => return Ok(None),
        }))
    }

    /// Where the matches are known, a replacement is a concatenation: `replaceAll("a#b#", "#", x)` is
    /// `"a" + x + "b" + x`.
    fn known_matches(
        &mut self,
        terms: &mut Terms,
        op: Op,
        [subject, pattern]: [TermId; 2],
        replacement: TermId,
    ) -> Rewritten {
        let marker = terms.word([MARKER][..].into());
        let marked = terms.make(op, &[subject, pattern, marker]);
        let Constant::Word(marked) =
            self.evaluator.value(terms, &Assignment::default(), marked, self.budget)?
        else {
            return Ok(None);
        };
        let mut parts = Vec::new();
        for text in marked.split(|&letter| letter == MARKER) {
            self.budget.poll()?;
            self.budget.fits(parts.len(), BYTES_PER_PART)?;
            self.budget.reserve(text.len(), size_of::<Letter>())?;
            parts.extend([replacement, terms.word(text.into())]);
        }
        Ok(Some(concat(terms, &parts[1..])))
    }
}

fn is_empty(terms: &Terms, term: TermId) -> bool {
    terms.as_word(term).is_some_and(|word| word.is_empty())
}
