//! Makes the statements smaller before they are lowered: splits conjunctions, substitutes the
//! variables that they define, and rewrites what that lays open.
//!
//! So `y := "a" + x; assert y == "ab" and len(x) < 5` becomes `x == "b"` and `len(x) < 5`. That defines
//! x, and a second pass leaves nothing to solve.

mod branches;
mod concatenation;
mod definitions;
mod merge;
mod rules;

use alloc::vec::Vec;

use base::{Budget, Map, Set, Span, Stop};
use terms::{Op, Switches, TermId, TermTable, Terms};

use self::definitions::{Definitions, Found};
use self::merge::{Junction, merge_tests};
use self::rules::Rewriter;
use crate::inference::{Conjunct, Law, Rewrite};

/// Each pass goes over everything, and may bring new definitions to the top.
const MOST_PASSES: usize = 12;
/// This many statements that each keep one string from some words are merged.
const MANY_TESTS: usize = 64;

pub(super) struct Simplified {
    /// They hold exactly when the statements do, once the defined variables have their values.
    pub conjuncts: Vec<Conjunct>,
    pub definitions: Definitions,
    /// The first rewrites, as many as were asked for.
    pub rewrites: Vec<Rewrite>,
}

pub(super) fn simplify(
    terms: &mut Terms,
    statements: &[Conjunct],
    switches: &Switches,
    kept_rewrites: usize,
    budget: &Budget,
) -> Result<Simplified, Stop> {
    let mut conjuncts = split(terms, statements, budget)?;
    let mut all_definitions = Definitions::default();
    let mut rewriter = Rewriter::new(budget, kept_rewrites);
    for pass in 0..MOST_PASSES {
        let Found { definitions, order } = definitions::find(terms, &conjuncts, switches, budget)?;
        let rewrites_everything = pass == 0 && switches.rewriting;
        if definitions.is_empty() && !rewrites_everything {
            break;
        }
        let mut images = TermTable::default();
        let mut args = Vec::new();
        for term in order {
            budget.poll()?;
            let image = |term: &TermId| *images.get(*term).unwrap_or(term);
            args.clear();
            args.extend(terms.args(term).iter().map(image));
            let image = match terms.op(term) {
                Op::Variable(_) => definitions.get(&term).map_or(term, image),
                _ if args.is_empty() || args == terms.args(term) && !rewrites_everything => term,
                op if switches.rewriting => rewriter.make(terms, op, &args)?,
                op => terms.make(op, &args),
            };
            images.insert(term, image);
        }
        for conjunct in &mut conjuncts {
            conjunct.formula = *images.get(conjunct.formula).unwrap_or(&conjunct.formula);
        }
        conjuncts = split(terms, &conjuncts, budget)?;
        let with_image = |variable: TermId| Some((variable, *images.get(variable)?));
        all_definitions.extend(definitions.into_keys().filter_map(with_image));
    }
    if switches.rewriting && conjuncts.len() >= MANY_TESTS {
        conjuncts = merge_conjuncts(terms, &conjuncts, &mut rewriter, budget)?;
    }
    Ok(Simplified { conjuncts, definitions: all_definitions, rewrites: rewriter.rewrites })
}

/// Takes `and`s apart, with negations pushed through `or`s, and drops what is there twice or is true.
fn split(
    terms: &mut Terms,
    statements: &[Conjunct],
    budget: &Budget,
) -> Result<Vec<Conjunct>, Stop> {
    /// A formula, and the truth value that it must have.
    type Pending = (Conjunct, bool);
    budget.reserve(statements.len(), size_of::<Pending>())?;
    let mut pending: Vec<Pending> = statements.iter().rev().map(|&it| (it, true)).collect();
    let mut seen = Set::default();
    let mut conjuncts = Vec::new();
    while let Some((Conjunct { formula, span }, truth)) = pending.pop() {
        budget.poll()?;
        match (terms.op(formula), terms.args(formula), truth) {
            _ if !seen.insert((formula, truth)) => {}
            (Op::Bool(value), ..) if value == truth => {}
            (Op::Equal, [a, b], true) if a == b => {}
            (Op::Not, &[formula], _) => pending.push((Conjunct { formula, span }, !truth)),
            (Op::And, parts, true) | (Op::Or, parts, false) => {
                budget.reserve(parts.len(), size_of::<Pending>())?;
                pending
                    .extend(parts.iter().rev().map(|&formula| (Conjunct { formula, span }, truth)));
            }
            (_, _, true) => conjuncts.push(Conjunct { formula, span }),
            (_, _, false) => {
                conjuncts.push(Conjunct { formula: terms.make(Op::Not, &[formula]), span })
            }
        }
    }
    Ok(conjuncts)
}

fn merge_conjuncts(
    terms: &mut Terms,
    conjuncts: &[Conjunct],
    rewriter: &mut Rewriter<'_>,
    budget: &Budget,
) -> Result<Vec<Conjunct>, Stop> {
    budget.reserve(conjuncts.len(), 2 * size_of::<Conjunct>())?;
    let spans: Map<TermId, Span> = conjuncts.iter().map(|it| (it.formula, it.span)).collect();
    let formulas: Vec<TermId> = conjuncts.iter().map(|it| it.formula).collect();
    let merged =
        merge_tests(terms, Junction::And, &formulas, MANY_TESTS, &mut Set::default(), budget)?;
    if merged.len() < formulas.len() && rewriter.is_recording() {
        let after = terms.make(Op::And, &merged);
        rewriter.record(Law::Membership, Op::And, &formulas, after);
    }
    let placed = |formula| Conjunct {
        formula,
        span: spans.get(&formula).copied().unwrap_or(conjuncts[0].span),
    };
    Ok(merged.into_iter().map(placed).collect())
}
