//! Makes the statements smaller before they are lowered: splits conjunctions, substitutes the
//! variables that they define, and rewrites what that lays open.
//!
//! Without shortcuts only regex variables are substituted, as nothing else could handle them.

mod rules;

use alloc::vec;
use alloc::vec::Vec;

use self::rules::{Rules, merge_tests};
use crate::budget::{Budget, Stop};
use crate::collections::{Map, Set};
use crate::term::{Op, Sort, Span, TermId, Terms};

/// Each round is a pass over everything, and may bring new definitions to the top.
const MOST_ROUNDS: usize = 12;
/// This many statements that each keep one string from some words are merged.
const MANY_TESTS: usize = 64;

pub(super) type Conjunct = (TermId, Span);
type Definitions = Map<TermId, TermId>;

/// Statements that hold exactly when the given ones do, once the variables that are gone from them
/// have the values of their definitions.
pub(super) fn simplify(
    terms: &mut Terms,
    statements: &[Conjunct],
    shortcuts: bool,
    budget: &Budget,
) -> Result<(Vec<Conjunct>, Definitions), Stop> {
    let (mut conjuncts, mut all) = (split(terms, statements, budget)?, Definitions::default());
    let mut rules = Rules::new(budget);
    for round in 0..MOST_ROUNDS {
        let (order, definitions) = find_definitions(terms, &conjuncts, shortcuts, budget)?;
        if definitions.is_empty() && (round > 0 || !shortcuts) {
            break;
        }
        let mut images = vec![None; terms.len()];
        let mut args = Vec::new();
        for term in order {
            budget.poll()?;
            let image = |term: &TermId| images[term.index()].unwrap_or(*term);
            args.clear();
            args.extend(terms.args(term).iter().map(image));
            images[term.index()] = Some(match terms.op(term) {
                Op::Variable(_) => definitions.get(&term).map_or(term, image),
                _ if args == terms.args(term) && (round > 0 || args.is_empty()) => term,
                op if shortcuts => rules.make(terms, op, &args)?,
                op => terms.make(op, &args),
            });
        }
        conjuncts
            .iter_mut()
            .for_each(|conjunct| conjunct.0 = images[conjunct.0.index()].unwrap_or(conjunct.0));
        conjuncts = split(terms, &conjuncts, budget)?;
        all.extend(
            definitions
                .into_keys()
                .filter_map(|variable| Some((variable, images[variable.index()]?))),
        );
    }
    if shortcuts && conjuncts.len() >= MANY_TESTS {
        budget.reserve(conjuncts.len(), 2 * size_of::<Conjunct>())?;
        let spans: Map<_, _> = conjuncts.iter().copied().collect();
        let merged = merge_tests(
            terms,
            false,
            conjuncts.iter().map(|conjunct| conjunct.0).collect(),
            MANY_TESTS,
            budget,
        )?;
        conjuncts = merged
            .into_iter()
            .map(|term| (term, spans.get(&term).copied().unwrap_or(conjuncts[0].1)))
            .collect();
    }
    Ok((conjuncts, all))
}

fn split(
    terms: &mut Terms,
    statements: &[Conjunct],
    budget: &Budget,
) -> Result<Vec<Conjunct>, Stop> {
    budget.reserve(statements.len(), size_of::<(TermId, bool, Span)>())?;
    let (mut conjuncts, mut seen) = (Vec::new(), Set::default());
    let mut pending: Vec<_> =
        statements.iter().rev().map(|&(term, span)| (term, true, span)).collect();
    while let Some((term, is_true, span)) = pending.pop() {
        budget.poll()?;
        match (terms.op(term), terms.args(term), is_true) {
            _ if !seen.insert((term, is_true)) => {}
            (Op::Bool(value), ..) if value == is_true => {}
            (Op::Equal, [a, b], true) if a == b => {}
            (Op::Not, &[inner], _) => pending.push((inner, !is_true, span)),
            (Op::And, parts, true) | (Op::Or, parts, false) => {
                budget.reserve(parts.len(), size_of::<(TermId, bool, Span)>())?;
                pending.extend(parts.iter().rev().map(|&part| (part, is_true, span)));
            }
            _ => conjuncts.push((if is_true { term } else { terms.make(Op::Not, &[term]) }, span)),
        }
    }
    Ok(conjuncts)
}

/// Definitions without a cycle, and the terms under the conjuncts in an order in which each comes
/// after its arguments and a variable after its definition. A constant is preferred.
fn find_definitions(
    terms: &mut Terms,
    conjuncts: &[Conjunct],
    shortcuts: bool,
    budget: &Budget,
) -> Result<(Vec<TermId>, Definitions), Stop> {
    let mut definitions = Definitions::default();
    for &(conjunct, _) in conjuncts {
        budget.poll()?;
        let pairs = match (terms.op(conjunct), terms.args(conjunct)) {
            (Op::Equal, &[a, b]) => [(a, b), (b, a)],
            (Op::Not, &[inner]) => [(inner, terms.bool(false)); 2],
            _ => [(conjunct, terms.bool(true)); 2],
        };
        for (variable, value) in pairs {
            let is_wanted =
                terms.as_variable(variable).is_some_and(|v| shortcuts || v.sort == Sort::Regex);
            let is_better = |old: &TermId| terms.is_ground(value) && !terms.is_ground(*old);
            if is_wanted && definitions.get(&variable).is_none_or(is_better) {
                definitions.insert(variable, value);
                break;
            }
        }
    }
    #[derive(Clone, Copy, PartialEq)]
    enum Mark {
        New,
        Open,
        Done,
    }
    let (mut marks, mut order) = (vec![Mark::New; terms.len()], Vec::new());
    let mut stack: Vec<(TermId, usize)> = Vec::new();
    for &(root, _) in conjuncts {
        stack.extend((marks[root.index()] == Mark::New).then_some((root, 0)));
        while let Some(&mut (term, ref mut next)) = stack.last_mut() {
            budget.spend(1)?;
            marks[term.index()] = Mark::Open;
            let below = match terms.op(term) {
                Op::Variable(_) => definitions.get(&term).filter(|_| *next == 0),
                _ => terms.args(term).get(*next),
            };
            *next += 1;
            match below.map(|&below| (below, marks[below.index()])) {
                Some((below, Mark::New)) => stack.push((below, 0)),
                Some((_, Mark::Done)) => {}
                // A cycle passes through the variable that was entered last, which stays undefined.
                Some((_, Mark::Open)) => {
                    while let Some((inner, _)) =
                        stack.pop_if(|top| definitions.remove(&top.0).is_none())
                    {
                        marks[inner.index()] = Mark::New;
                    }
                }
                None => {
                    marks[term.index()] = Mark::Done;
                    order.push(term);
                    stack.pop();
                }
            }
        }
    }
    Ok((order, definitions))
}
