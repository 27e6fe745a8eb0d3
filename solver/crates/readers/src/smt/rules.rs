//! Takes the body of a recursive function apart into the rules of a transducer's state.
//!
//! The body is put in disjunctive normal form. Each disjunct may test the first letters of the
//! input and the output, relate them by a constant shift, and make one call on their tails.

use alloc::vec;
use alloc::vec::Vec;

use automata::LetterSet;
use base::{Budget, Letter, MAX_LETTER, Map, Span};
use terms::{Assignment, Constant, Evaluator, Op, Sort, TermId, Terms};

use super::operator::{head, tail};
use super::transducer::refusal;
use crate::Fault;

/// The terms for the input and the output, in that order.
pub(super) struct Tapes {
    wholes: [TermId; 2],
    heads: [TermId; 2],
    tails: [TermId; 2],
}

impl Tapes {
    pub fn new(terms: &mut Terms, wholes: [TermId; 2]) -> Self {
        let heads = wholes.map(|whole| head(terms, whole));
        Self { wholes, heads, tails: wholes.map(|whole| tail(terms, whole)) }
    }
}

/// What may come next on a tape.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Next {
    pub letters: LetterSet,
    pub end: bool,
}

impl Next {
    pub fn anything() -> Self {
        Self { letters: LetterSet::all(), end: true }
    }

    /// The heads from `low` to `high`, where the end of the tape has the head -1.
    pub fn between(low: i64, high: i64) -> Self {
        let (first, last) = (low.max(0), high.min(MAX_LETTER.into()));
        let range = (first <= last).then_some((first as Letter, last as Letter));
        Self { letters: LetterSet::from_ranges(range), end: (low..=high).contains(&-1) }
    }

    pub fn meet(&self, other: &Self) -> Self {
        Self { letters: self.letters.intersection(&other.letters), end: self.end && other.end }
    }

    fn complement(&self) -> Self {
        Self { letters: self.letters.complement(), end: !self.end }
    }

    pub fn is_nothing(&self) -> bool {
        self.letters.is_empty() && !self.end
    }
}

#[derive(Clone, Debug)]
pub(super) struct Rule {
    pub next: [Next; 2],
    /// The output's head less the input's, where that is fixed.
    pub shift: Option<i64>,
    /// The state called, and whether each tape moves on. With none, the rest is unconstrained.
    pub call: Option<(u32, [bool; 2])>,
}

/// What is left to take into a rule.
#[derive(Clone)]
enum Goal {
    Formula(TermId, bool),
    /// A linear sum is zero (for `Op::Equal`) or at most zero, or is not.
    Sum {
        op: Op,
        holds: bool,
        rest: Vec<(TermId, i64)>,
        heads: [i64; 2],
        constant: i64,
    },
}

#[derive(Clone)]
struct Branch {
    rule: Rule,
    goals: Vec<Goal>,
}

struct Splitter<'a> {
    terms: &'a Terms,
    tapes: &'a Tapes,
    calls: &'a [(TermId, u32, [TermId; 2])],
    /// The values of the terms without variables, such as `(str.to_code "0")`.
    constants: Map<TermId, Constant>,
    branches: Vec<Branch>,
}

const TESTS: &str = "a transducer may only compare `str.head` with numerals or with the other \
    `str.head` plus a numeral, and test strings for emptiness";

pub(super) fn of(
    terms: &Terms,
    tapes: &Tapes,
    calls: &[(TermId, u32, [TermId; 2])],
    (body, name): (TermId, Span),
    budget: &Budget,
) -> Result<Vec<Rule>, Fault> {
    let rule = Rule { next: [Next::anything(), Next::anything()], shift: None, call: None };
    let branches = vec![Branch { rule, goals: vec![Goal::Formula(body, true)] }];
    let mut evaluator = Evaluator::default();
    let mut constants = Map::default();
    for term in terms.below(&[body], |_| false).into_iter().filter(|&term| terms.is_ground(term)) {
        let value = evaluator.value(terms, &Assignment::default(), term, budget)?;
        constants.insert(term, value.clone());
    }
    let mut splitter = Splitter { terms, tapes, calls, constants, branches };
    let mut rules = Vec::new();
    while let Some(mut branch) = splitter.branches.pop() {
        budget.spend(8 + 8 * branch.goals.len())?;
        budget.fits(rules.len() + splitter.branches.len() * (1 + branch.goals.len()), 256)?;
        if branch.rule.next.iter().any(Next::is_nothing) {
            continue;
        }
        let step = match branch.goals.pop() {
            Some(Goal::Formula(formula, holds)) => splitter.formula(branch, formula, holds),
            Some(sum) => splitter.sum(branch, sum).ok_or(TESTS),
            None => {
                rules.push(branch.rule);
                continue;
            }
        };
        step.map_err(|why| refusal(name, why))?;
    }
    Ok(rules)
}

impl Splitter<'_> {
    fn go_on(&mut self, mut branch: Branch, goals: impl IntoIterator<Item = Goal>) {
        branch.goals.extend(goals);
        self.branches.push(branch);
    }

    fn narrow(&mut self, mut branch: Branch, tape: usize, next: Next, holds: bool) {
        let next = if holds { next } else { next.complement() };
        branch.rule.next[tape] = branch.rule.next[tape].meet(&next);
        self.branches.push(branch);
    }

    fn choose(&mut self, branch: Branch, condition: TermId, [then, otherwise]: [Goal; 2]) {
        self.go_on(branch.clone(), [otherwise, Goal::Formula(condition, false)]);
        self.go_on(branch, [then, Goal::Formula(condition, true)]);
    }

    fn formula(
        &mut self,
        mut branch: Branch,
        formula: TermId,
        holds: bool,
    ) -> Result<(), &'static str> {
        let (terms, tapes) = (self.terms, self.tapes);
        let args = terms.args(formula);
        let op = match self.constants.get(&formula) {
            Some(&Constant::Bool(value)) => Op::Bool(value),
            _ => terms.op(formula),
        };
        let goal = |&arg: &TermId| Goal::Formula(arg, holds);
        match op {
            Op::Bool(value) if value == holds => self.go_on(branch, []),
            Op::Bool(_) => {}
            Op::Not => self.go_on(branch, [Goal::Formula(args[0], !holds)]),
            Op::And | Op::Or if (op == Op::And) == holds => {
                self.go_on(branch, args.iter().rev().map(goal));
            }
            Op::And | Op::Or => {
                args.iter().rev().for_each(|arg| self.go_on(branch.clone(), [goal(arg)]));
            }
            Op::Ite => self.choose(branch, args[0], [goal(&args[1]), goal(&args[2])]),
            Op::Equal | Op::AtMost if terms.sort(args[0]) == Sort::Int => {
                let rest = vec![(args[0], 1), (args[1], -1)];
                self.go_on(branch, [Goal::Sum { op, holds, rest, heads: [0, 0], constant: 0 }]);
            }
            Op::Equal if terms.sort(args[0]) == Sort::Bool => {
                self.choose(branch, args[0], [goal(&args[1]), Goal::Formula(args[1], !holds)]);
            }
            Op::Equal => {
                let is_empty = |&arg: &TermId| terms.as_word(arg).is_some_and(|w| w.is_empty());
                let tape = tapes.wholes.iter().position(|whole| args.contains(whole));
                let tape = tape.filter(|_| args.iter().any(is_empty)).ok_or(TESTS)?;
                self.narrow(branch, tape, Next::between(-1, -1), holds);
            }
            _ => {
                let &(_, state, passed) =
                    self.calls.iter().find(|c| c.0 == formula).ok_or(TESTS)?;
                if !holds || branch.rule.call.is_some() {
                    return Err("each case of a transducer makes at most one call, never negated");
                }
                let moves = [0, 1].map(|tape| passed[tape] == tapes.tails[tape]);
                if (0..2).any(|tape| !moves[tape] && passed[tape] != tapes.wholes[tape]) {
                    return Err(
                        "a transducer passes on each parameter, or its `str.tail`, in order",
                    );
                }
                branch.rule.call = Some((state, moves));
                self.go_on(branch, []);
            }
        }
        Ok(())
    }

    /// Takes one more term into a sum, or a finished sum into the rule.
    fn sum(&mut self, mut branch: Branch, goal: Goal) -> Option<()> {
        let Goal::Sum { op, holds, mut rest, mut heads, mut constant } = goal else { return None };
        let Some((term, factor)) = rest.pop() else {
            match (heads, op) {
                ([0, 0], _) if holds != (constant == 0 || op == Op::AtMost && constant < 0) => {}
                ([0, 0], _) => self.go_on(branch, []),
                ([factor @ (1 | -1), 0] | [0, factor @ (1 | -1)], _) => {
                    let root = constant.checked_mul(-factor)?;
                    let next = match (op, factor) {
                        (Op::Equal, _) => Next::between(root, root),
                        (_, 1) => Next::between(-1, root),
                        _ => Next::between(root, i64::MAX),
                    };
                    self.narrow(branch, usize::from(heads[0] == 0), next, holds);
                }
                ([1, -1] | [-1, 1], Op::Equal) if holds => {
                    let shift = constant.checked_mul(heads[0])?;
                    if *branch.rule.shift.get_or_insert(shift) == shift {
                        self.go_on(branch, []);
                    }
                }
                _ => return None,
            }
            return Some(());
        };
        let (terms, args) = (self.terms, self.terms.args(term));
        let numeral = |term| match self.constants.get(&term)? {
            Constant::Int(number) => i32::try_from(number).ok().map(i64::from),
            _ => None,
        };
        match terms.op(term) {
            _ if terms.is_ground(term) => {
                constant = constant.checked_add(numeral(term)?.checked_mul(factor)?)?
            }
            Op::Add => rest.extend(args.iter().map(|&arg| (arg, factor))),
            Op::Multiply => {
                let (by, other) = (0..2).find_map(|at| Some((numeral(args[at])?, args[1 - at])))?;
                rest.push((other, factor.checked_mul(by)?));
            }
            Op::Ite => {
                let with = |arg: TermId| {
                    let rest = rest.iter().copied().chain([(arg, factor)]).collect();
                    Goal::Sum { op, holds, rest, heads, constant }
                };
                self.choose(branch, args[0], [with(args[1]), with(args[2])]);
                return Some(());
            }
            _ => {
                let tape = self.tapes.heads.iter().position(|&head| head == term)?;
                heads[tape] = heads[tape].checked_add(factor)?;
            }
        }
        self.go_on(branch, [Goal::Sum { op, holds, rest, heads, constant }]);
        Some(())
    }
}
