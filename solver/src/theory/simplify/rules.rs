//! Rewrites one term whose arguments are simplified already.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use crate::automata::MARKER;
use crate::budget::{Budget, Stop};
use crate::collections::Set;
use crate::functions::Scope;
use crate::term::{Assignment, Constant, Evaluator, Op, Sort, TermId, Terms};
use crate::theory::regexes::{Shape, is_everything, outline};
use crate::word::{Letter, Word};

/// Adjacent literals are not joined past this length, so that doubling stays cheap.
const LONGEST_JOIN: usize = 1 << 16;
/// A literal longer than this is copied only to grow by half, so that a deep nest stays linear.
const SHORT_JOIN: usize = 128;
/// The most parts of an equation's side that are laid open.
const MOST_PARTS: usize = 64;
/// This many tests of one string are merged.
const WIDE: usize = 8;
/// The memory that a part of a concatenation takes by the time that it has been lowered.
const BYTES_PER_PART: usize = 256;
/// How deep rules may call on one another.
const DEPTH: u32 = 24;

pub(super) struct Rules<'a> {
    budget: &'a Budget,
    evaluator: Evaluator,
    depth: u32,
}

impl<'a> Rules<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Self { budget, evaluator: Evaluator::default(), depth: 0 }
    }

    pub fn make(&mut self, terms: &mut Terms, op: Op, args: &[TermId]) -> Result<TermId, Stop> {
        self.budget.spend(1 + args.len())?;
        self.budget.hold(128)?;
        self.depth += 1;
        let rewritten = if self.depth < DEPTH { self.rewrite(terms, op, args) } else { Ok(None) };
        self.depth -= 1;
        if let Some(term) = rewritten? {
            return Ok(term);
        }
        let term = terms.make(op, args);
        if !terms.is_ground(term) || terms.sort(term) == Sort::Regex {
            return Ok(term);
        }
        let value = self.evaluator.value(terms, &Assignment::default(), term, self.budget)?.clone();
        Ok(terms.literal(value).unwrap_or(term))
    }

    fn rewrite(
        &mut self,
        terms: &mut Terms,
        op: Op,
        args: &[TermId],
    ) -> Result<Option<TermId>, Stop> {
        let is_empty = |term: TermId| terms.as_word(term).is_some_and(|word| word.is_empty());
        let is_zero = |term: TermId| terms.as_int(term).is_some_and(|int| int.is_zero());
        let is_length_of =
            |length: TermId, s: TermId| terms.op(length) == Op::Length && terms.args(length) == [s];
        Ok(Some(match (op, args) {
            (Op::Not, &[inner]) if terms.op(inner) == Op::Not => terms.args(inner)[0],
            (Op::And | Op::Or, _) => return connective(terms, op, args, self.budget),
            (Op::Ite, &[condition, a, b]) => return self.ite(terms, condition, a, b),
            (
                Op::Equal | Op::AtMost | Op::LexAtMost | Op::Contains | Op::PrefixOf | Op::SuffixOf,
                [a, b],
            ) if a == b => terms.bool(true),
            (Op::Equal | Op::AtMost, &[a, b]) => return self.comparison(terms, op, [a, b]),
            (Op::Concat, _) => {
                self.budget.fits(args.len(), BYTES_PER_PART)?;
                concat(terms, args)
            }
            (Op::In, &[subject, regex]) => return self.membership(terms, subject, regex),
            (Op::Contains, &[_, part]) | (Op::PrefixOf | Op::SuffixOf, &[part, _])
                if is_empty(part) =>
            {
                terms.bool(true)
            }
            (Op::PrefixOf | Op::SuffixOf, &[part, whole])
                if args.iter().any(|&arg| terms.op(arg) == Op::Concat) =>
            {
                let mut sides = [part, whole].map(|side| VecDeque::from(parts(terms, side)));
                match cancel(terms, &mut sides, op == Op::PrefixOf, self.budget)? {
                    None => terms.bool(false),
                    Some(false) => return Ok(None),
                    Some(true) => {
                        let sides = sides.map(|mut side| concat(terms, side.make_contiguous()));
                        self.make(terms, op, &sides)?
                    }
                }
            }
            (Op::Contains, &[whole, part]) if parts(terms, whole).contains(&part) => {
                terms.bool(true)
            }
            (Op::Substring, &[whole, start, length])
                if is_zero(start) && is_length_of(length, whole) =>
            {
                whole
            }
            (Op::Substring, &[whole, ..]) if is_empty(whole) => whole,
            (Op::Replace(_), &[subject, pattern, replacement]) if pattern == replacement => subject,
            (Op::Replace(Scope::First), &[subject, pattern, replacement]) if subject == pattern => {
                replacement
            }
            (Op::Replace(_) | Op::ReplaceRegex(..), &[subject, pattern, replacement])
                if terms.is_ground(subject)
                    && terms.is_ground(pattern)
                    && !terms.is_ground(replacement) =>
            {
                // The matches are known, so this is a concatenation.
                let marker = terms.word([MARKER][..].into());
                let marked = terms.make(op, &[subject, pattern, marker]);
                let Constant::Word(marked) =
                    self.evaluator.value(terms, &Assignment::default(), marked, self.budget)?
                else {
                    return Ok(None);
                };
                let texts = marked.split(|&letter| letter == MARKER);
                let mut parts = Vec::new();
                for text in texts {
                    self.budget.poll()?;
                    self.budget.fits(parts.len(), BYTES_PER_PART)?;
                    self.budget.reserve(text.len(), size_of::<Letter>())?;
                    parts.extend([replacement, terms.word(text.into())]);
                }
                concat(terms, &parts[1..])
            }
            (Op::Reverse, &[inner]) if terms.op(inner) == Op::Reverse => terms.args(inner)[0],
            _ => return Ok(None),
        }))
    }

    fn ite(
        &mut self,
        terms: &mut Terms,
        condition: TermId,
        a: TermId,
        b: TermId,
    ) -> Result<Option<TermId>, Stop> {
        let (op, is_negated, other) =
            match (terms.as_bool(condition), terms.as_bool(a), terms.as_bool(b)) {
                (Some(is_true), ..) => return Ok(Some(if is_true { a } else { b })),
                _ if a == b => return Ok(Some(a)),
                (_, Some(value), _) => (if value { Op::Or } else { Op::And }, !value, b),
                (_, _, Some(value)) => (if value { Op::Or } else { Op::And }, value, a),
                _ => return Ok(None),
            };
        let condition =
            if is_negated { self.make(terms, Op::Not, &[condition])? } else { condition };
        self.make(terms, op, &[condition, other]).map(Some)
    }

    fn comparison(
        &mut self,
        terms: &mut Terms,
        op: Op,
        sides: [TermId; 2],
    ) -> Result<Option<TermId>, Stop> {
        for at in [0, 1] {
            let (side, other) = (sides[at], sides[1 - at]);
            if let Some(value) = terms.as_bool(other) {
                return if value {
                    Ok(Some(side))
                } else {
                    self.make(terms, Op::Not, &[side]).map(Some)
                };
            }
            if let (Op::Ite, &[condition, a, b], true) =
                (terms.op(side), terms.args(side), terms.is_ground(other))
                && (terms.is_ground(a) || terms.is_ground(b))
            {
                let mut with = |branch| {
                    self.make(terms, op, &if at == 0 { [branch, other] } else { [other, branch] })
                };
                let branches = [condition, with(a)?, with(b)?];
                return self.make(terms, Op::Ite, &branches).map(Some);
            }
        }
        if sides.iter().all(|&side| terms.op(side) == Op::ToRegex) {
            let words = sides.map(|side| terms.args(side)[0]);
            return self.make(terms, op, &words).map(Some);
        }
        if terms.sort(sides[0]) != Sort::String
            || sides.iter().all(|&side| terms.op(side) != Op::Concat)
        {
            return Ok(None);
        }
        let mut sides = sides.map(|side| VecDeque::from(parts(terms, side)));
        let (Some(front), Some(back)) = (
            cancel(terms, &mut sides, true, self.budget)?,
            cancel(terms, &mut sides, false, self.budget)?,
        ) else {
            return Ok(Some(terms.bool(false)));
        };
        let sides =
            (front || back).then(|| sides.map(|mut side| concat(terms, side.make_contiguous())));
        sides.map(|sides| self.make(terms, Op::Equal, &sides)).transpose()
    }

    /// Takes apart a regex with variables, as far as predicates on strings can say the same.
    fn membership(
        &mut self,
        terms: &mut Terms,
        subject: TermId,
        regex: TermId,
    ) -> Result<Option<TermId>, Stop> {
        if is_everything(terms, regex) {
            return Ok(Some(terms.bool(true)));
        }
        if terms.is_ground(regex) && !matches!(terms.op(regex), Op::ToRegex | Op::Intersection) {
            return Ok(None);
        }
        let (op, mut args) = match outline(terms, regex) {
            Some((Shape::Whole, word)) => (Op::Equal, Vec::from([subject, word])),
            Some((Shape::Prefix, word)) => (Op::PrefixOf, Vec::from([word, subject])),
            Some((Shape::Suffix, word)) => (Op::SuffixOf, Vec::from([word, subject])),
            Some((Shape::Factor, word)) => (Op::Contains, Vec::from([subject, word])),
            None => match terms.op(regex) {
                Op::Union => (Op::Or, terms.args(regex).to_vec()),
                Op::Intersection => (Op::And, terms.args(regex).to_vec()),
                Op::Complement => (Op::Not, terms.args(regex).to_vec()),
                Op::Ite => (Op::Ite, terms.args(regex).to_vec()),
                _ => return Ok(None),
            },
        };
        for arg in &mut args {
            if terms.sort(*arg) == Sort::Regex {
                *arg = self.make(terms, Op::In, &[subject, *arg])?;
            }
        }
        self.make(terms, op, &args).map(Some)
    }
}

fn connective(
    terms: &mut Terms,
    op: Op,
    args: &[TermId],
    budget: &Budget,
) -> Result<Option<TermId>, Stop> {
    let neutral = op == Op::And;
    if args.iter().any(|&arg| terms.as_bool(arg) == Some(!neutral)) {
        return Ok(Some(terms.bool(!neutral)));
    }
    let mut kept: Vec<TermId> =
        args.iter().copied().filter(|&arg| terms.as_bool(arg).is_none()).collect();
    if kept.len() >= WIDE {
        kept = merge_tests(terms, op == Op::Or, kept, WIDE, budget)?;
    }
    Ok(match kept[..] {
        [] => Some(terms.bool(neutral)),
        [only] => Some(only),
        _ => (kept.len() < args.len()).then(|| terms.make(op, &kept)),
    })
}

/// Where a disjunction tests one string against many languages, tests it against their union, so
/// that each is not a path of its own. For a conjunction, the same with negated tests.
pub(super) fn merge_tests(
    terms: &mut Terms,
    is_positive: bool,
    args: Vec<TermId>,
    many: usize,
    budget: &Budget,
) -> Result<Vec<TermId>, Stop> {
    let test = |mut term: TermId| {
        if !is_positive {
            term = terms.args(term).first().copied().filter(|_| terms.op(term) == Op::Not)?;
        }
        match (terms.op(term), terms.args(term)) {
            (Op::In, &[subject, regex]) if terms.is_ground(regex) => Some((subject, regex)),
            (Op::Equal, &[subject, word] | &[word, subject]) if terms.as_word(word).is_some() => {
                Some((subject, word))
            }
            _ => None,
        }
    };
    let mut tests: Vec<_> = args.iter().filter_map(|&arg| Some((test(arg)?, arg))).collect();
    tests.sort_unstable();
    let (mut merged, mut unions) = (Set::default(), Vec::new());
    for group in tests.chunk_by(|a, b| a.0.0 == b.0.0).filter(|group| group.len() >= many) {
        let regex = |&((_, part), _): &_| {
            budget.poll()?;
            Ok(if terms.sort(part) == Sort::Regex {
                part
            } else {
                terms.make(Op::ToRegex, &[part])
            })
        };
        let regexes = group.iter().map(regex).collect::<Result<Vec<TermId>, Stop>>()?;
        let union = terms.make(Op::Union, &regexes);
        let test = terms.make(Op::In, &[group[0].0.0, union]);
        unions.push(if is_positive { test } else { terms.make(Op::Not, &[test]) });
        merged.extend(group.iter().map(|entry| entry.1));
    }
    Ok(args.into_iter().filter(|arg| !merged.contains(arg)).chain(unions).collect())
}

/// Joins adjacent literals. A part that only wraps one term in literals is laid open.
fn concat(terms: &mut Terms, args: &[TermId]) -> TermId {
    let mut opened = Vec::with_capacity(args.len());
    for &arg in args {
        let inner = terms.args(arg);
        let is_wrapper = terms.op(arg) == Op::Concat
            && inner.len() <= 3
            && inner
                .iter()
                .filter_map(|&part| terms.as_word(part))
                .all(|word| word.len() < SHORT_JOIN)
            && inner.iter().filter(|&&part| terms.as_word(part).is_none()).count() == 1;
        opened.extend_from_slice(if is_wrapper { inner } else { core::slice::from_ref(&arg) });
    }
    let mut joined: Vec<TermId> = Vec::with_capacity(opened.len());
    for run in opened
        .chunk_by(|&a, &b| terms.as_word(a).is_some() && terms.as_word(b).is_some())
        .collect::<Vec<_>>()
    {
        let words = || run.iter().filter_map(|&part| terms.as_word(part));
        let longest = words().map(|word| word.len()).max().unwrap_or(0);
        match (words().count(), words().map(|word| word.len()).sum()) {
            (1.., 0) => {}
            (2.., total @ ..=LONGEST_JOIN) if longest <= SHORT_JOIN || 2 * total >= 3 * longest => {
                let word = words().flat_map(|word| word.iter().copied()).collect();
                joined.push(terms.word(word));
            }
            _ => joined.extend(run),
        }
    }
    match joined[..] {
        [] => terms.word(Word::default()),
        [only] => only,
        _ => terms.make(Op::Concat, &joined),
    }
}

/// The terms that a string is a concatenation of, with nested ones opened while there is room.
fn parts(terms: &Terms, term: TermId) -> Vec<TermId> {
    let (mut parts, mut pending) = (Vec::new(), Vec::from([term]));
    while let Some(next) = pending.pop() {
        match terms.op(next) {
            Op::Concat if parts.len() + pending.len() < MOST_PARTS => {
                pending.extend(terms.args(next).iter().rev())
            }
            _ if terms.as_word(next).is_some_and(|word| word.is_empty()) => {}
            _ => parts.push(next),
        }
    }
    parts
}

/// Takes off what both sides start with, or end with. Says whether there was anything, or gives
/// `None` if they have different letters there.
fn cancel(
    terms: &mut Terms,
    sides: &mut [VecDeque<TermId>; 2],
    at_front: bool,
    budget: &Budget,
) -> Result<Option<bool>, Stop> {
    let mut has_changed = false;
    loop {
        let [Some(a), Some(b)] =
            sides.each_ref().map(|side| if at_front { side.front() } else { side.back() }.copied())
        else {
            return Ok(Some(has_changed));
        };
        budget.poll()?;
        let rests: [Word; 2] = match (terms.as_word(a), terms.as_word(b)) {
            _ if a == b => Default::default(),
            (Some(a), Some(b)) => {
                let shared = a.len().min(b.len());
                let [a, b] = [a, b].map(|word| match at_front {
                    true => word.split_at(shared),
                    false => (&word[word.len() - shared..], &word[..word.len() - shared]),
                });
                budget.scan(shared)?;
                if a.0 != b.0 {
                    return Ok(None);
                }
                budget.reserve(a.1.len() + b.1.len(), size_of::<Letter>())?;
                [a.1.into(), b.1.into()]
            }
            _ => return Ok(Some(has_changed)),
        };
        for (side, rest) in sides.iter_mut().zip(rests) {
            _ = if at_front { side.pop_front() } else { side.pop_back() };
            match (rest.is_empty(), at_front) {
                (true, _) => {}
                (_, true) => side.push_front(terms.word(rest)),
                (_, false) => side.push_back(terms.word(rest)),
            }
        }
        has_changed = true;
    }
}
