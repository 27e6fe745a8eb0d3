//! From regex terms to the regexes that automata are built from.

use alloc::vec;
use alloc::vec::Vec;

use automata::{Automaton, LetterSet, RegexId, Regexes};
use base::{Budget, Map, Stop, Word};

use super::{Evaluator, Op, TermId, Terms};

/// The value of a string or Boolean term inside a regex.
pub enum Leaf<'a> {
    Word(&'a Word),
    Bool(bool),
}

/// Remembers the terms that it has translated, so it serves one arena and one set of leaves.
#[derive(Clone, Default)]
pub struct RegexCompiler(Map<TermId, RegexId>);

impl RegexCompiler {
    /// Gives a regex variable its language.
    pub fn define(&mut self, variable: TermId, regex: RegexId) {
        self.0.insert(variable, regex);
    }

    /// The regex for a term whose leaves are all constants.
    pub fn constant(
        &mut self,
        terms: &Terms,
        term: TermId,
        regexes: &mut Regexes,
        budget: &Budget,
    ) -> Result<Option<RegexId>, Stop> {
        let leaf =
            |leaf| terms.as_word(leaf).map(Leaf::Word).or(terms.as_bool(leaf).map(Leaf::Bool));
        self.compile(terms, term, regexes, leaf, budget)
    }

    /// The regex for a term, or `None` if `leaf` has no value for some part of it.
    pub fn compile<'a>(
        &mut self,
        terms: &Terms,
        root: TermId,
        regexes: &mut Regexes,
        leaf: impl Fn(TermId) -> Option<Leaf<'a>>,
        budget: &Budget,
    ) -> Result<Option<RegexId>, Stop> {
        let word = |term| if let Some(Leaf::Word(word)) = leaf(term) { Some(word) } else { None };
        let mut pending = vec![(root, None)];
        while let Some((term, parts)) = pending.pop() {
            if self.0.contains_key(&term) {
                continue;
            }
            budget.spend(1)?;
            let (op, args) = (terms.op(term), terms.args(term));
            let Some(parts): Option<Vec<TermId>> = parts else {
                let parts = match op {
                    Op::Sequence | Op::Union | Op::Intersection => {
                        operands(terms, term, |_| false, budget)?
                    }
                    Op::Complement | Op::Repeat { .. } => args.to_vec(),
                    Op::Ite => match leaf(args[0]) {
                        Some(Leaf::Bool(condition)) => vec![args[if condition { 1 } else { 2 }]],
                        _ => return Ok(None),
                    },
                    _ => Vec::new(),
                };
                budget.reserve(parts.len(), size_of::<(TermId, Option<Vec<TermId>>)>())?;
                pending.push((term, Some(parts.clone())));
                pending.extend(parts.into_iter().rev().map(|part| (part, None)));
                continue;
            };
            let parts: Vec<RegexId> = parts.iter().map(|part| self.0[part]).collect();
            if matches!(op, Op::Union | Op::Intersection) {
                regexes.afford_merge(&parts, budget)?;
            }
            let regex = match op {
                Op::ToRegex => {
                    budget.scan(word(args[0]).map_or(0, |word| word.len()))?;
                    word(args[0]).map(|word| regexes.word(word.clone()))
                }
                Op::Range => {
                    word(args[0]).zip(word(args[1])).map(|ends| match (&ends.0[..], &ends.1[..]) {
                        (&[first], &[last]) => regexes.letters(LetterSet::range(first, last)),
                        _ => Regexes::NOTHING,
                    })
                }
                Op::Letters(set) => Some(regexes.letters(terms.letter_set(set).clone())),
                Op::Machine(index) => Some(regexes.machine(terms.machine_at(index).1)),
                Op::Pattern(index) => Some(terms.pattern_at(index).language(regexes, budget)?),
                Op::Sequence => Some(regexes.sequence(&parts, budget)?),
                Op::Union => Some(regexes.union(parts)),
                Op::Intersection => Some(regexes.intersection(parts)),
                Op::Complement => Some(regexes.complement(parts[0])),
                Op::Repeat { min, max } => Some(regexes.repeat(parts[0], min, max)),
                Op::Ite => Some(parts[0]),
                _ => None,
            };
            let Some(regex) = regex else { return Ok(None) };
            self.0.insert(term, regex);
        }
        Ok(Some(self.0[&root]))
    }
}

/// The operands of an associative operator, through any nesting of it.
///
/// A nested term stays whole if `is_whole` says so or if it turns up a second time, so sharing
/// cannot make the list exponentially long.
pub fn operands(
    terms: &Terms,
    term: TermId,
    is_whole: impl Fn(TermId) -> bool,
    budget: &Budget,
) -> Result<Vec<TermId>, Stop> {
    let op = terms.op(term);
    let mut opened = base::Set::default();
    let (mut operands, mut pending) = (Vec::new(), vec![term]);
    while let Some(next) = pending.pop() {
        budget.spend(1)?;
        if terms.op(next) == op && (next == term || !is_whole(next) && opened.insert(next)) {
            pending.extend(terms.args(next).iter().rev());
        } else {
            operands.push(next);
        }
    }
    Ok(operands)
}

impl Terms {
    /// The whole automaton of a regex without variables.
    pub fn automaton(&self, regex: TermId, budget: &Budget) -> Result<Automaton, Stop> {
        if let Op::Machine(index) = self.op(regex) {
            return Ok(self.machine_at(index).1.clone());
        }
        let mut evaluator = Evaluator::default();
        let root = evaluator.constant_regex(self, regex, budget)?;
        Ok(evaluator.regexes().borrow_mut().explore(root, usize::MAX, budget)?.0)
    }
}
