//! Finds out, for a reader, why the engine's clauses have no model.
//!
//! The engine keeps no proof. So its clauses are put to a second engine, each behind a switch, and
//! the switches that cannot all be on name the clauses that matter.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;

use base::{Budget, Map, SharedSort, Stop};
use engine::{Answer, Comparison, Engine, IntVar, Linear, Lit, multipliers};

use crate::inference::{Inference, Refutation};
use crate::vocabulary::{Number, Vocabulary};

/// The most clauses that are put to the second engine, and the work that it may do. That is on an
/// account of its own, so that to listen changes no answer.
const MOST_CLAUSES: usize = 20_000;
const WORK: u64 = 2_000_000;
/// A longer core is not made minimal.
const MOST_MINIMISED: usize = 100;

pub(super) fn find(log: &[Inference], vocabulary: &Vocabulary) -> Option<Refutation> {
    let budget = Budget::default().with_work(WORK);
    let core =
        (log.len() <= MOST_CLAUSES).then(|| core(log, vocabulary, &budget).ok()).flatten()??;
    let used: Vec<Inference> = core.into_iter().map(|index| log[index].clone()).collect();
    let mut comparisons = forced_comparisons(&used, vocabulary);
    if !matches!(multipliers(&comparisons, &budget), Ok(Some(_))) {
        comparisons.clear();
    }
    Some(Refutation { used, comparisons })
}

/// A second engine, with its own name for each of the first one's.
struct Replay<'a> {
    engine: Engine,
    vocabulary: &'a Vocabulary,
    numbers: Map<IntVar, IntVar>,
    literals: Map<Lit, Lit>,
}

impl Replay<'_> {
    fn number(&mut self, number: IntVar) -> IntVar {
        *self.numbers.entry(number).or_insert_with(|| match self.vocabulary.number(number) {
            Number::Integer => self.engine.new_int(),
            Number::Natural | Number::Count(_) => self.engine.new_natural(),
        })
    }

    fn literal(&mut self, lit: Lit) -> Lit {
        if let Some(&known) = self.literals.get(&lit) {
            return known;
        }
        let copy = match self.vocabulary.comparison(lit) {
            Some(Comparison { sum, relation }) => {
                let terms = sum
                    .terms()
                    .iter()
                    .map(|(number, factor)| (self.number(*number), factor.clone()));
                let sum = terms.collect::<Linear>() + Linear::constant(sum.offset().clone());
                self.engine.literal(&Comparison { sum, relation })
            }
            None => self.engine.new_bool(),
        };
        self.literals.extend([(lit, copy), (!lit, !copy)]);
        copy
    }
}

/// The places in the log of some clauses that have no model.
fn core(
    log: &[Inference],
    vocabulary: &Vocabulary,
    budget: &Budget,
) -> Result<Option<Vec<usize>>, Stop> {
    let literals = Map::from_iter([(Lit::TRUE, Lit::TRUE), (Lit::FALSE, Lit::FALSE)]);
    let mut replay =
        Replay { engine: Engine::new(budget), vocabulary, numbers: Map::default(), literals };
    let mut places = BTreeMap::new();
    for (place, inference) in log.iter().enumerate() {
        let switch = replay.engine.new_bool();
        let literals = inference.clause.iter().map(|&lit| replay.literal(lit));
        let clause: Vec<Lit> = literals.chain([!switch]).collect();
        replay.engine.add_clause(&clause);
        places.insert(switch, place);
    }
    let switches: Vec<Lit> = places.keys().copied().collect();
    let Answer::Unsat(mut core) = replay.engine.solve(&switches)? else { return Ok(None) };
    core.shared_sort();
    if core.len() <= MOST_MINIMISED {
        for spare in core.clone().into_iter().rev() {
            let rest: Vec<Lit> = core.iter().copied().filter(|&switch| switch != spare).collect();
            match replay.engine.solve(&rest) {
                Ok(Answer::Unsat(_)) => core = rest,
                Ok(Answer::Sat) => {}
                Err(_) => break,
            }
        }
    }
    Ok(Some(core.iter().map(|switch| places[switch]).collect()))
}

/// The comparisons that unit propagation makes true, and that their natural numbers are at least 0.
fn forced_comparisons(clauses: &[Inference], vocabulary: &Vocabulary) -> Vec<Comparison> {
    let mut truths = BTreeSet::from([Lit::TRUE]);
    let mut in_order = Vec::new();
    let mut has_changed = clauses.len() <= MOST_MINIMISED;
    while core::mem::take(&mut has_changed) {
        for inference in clauses {
            let mut possible = inference.clause.iter().filter(|&&lit| !truths.contains(&!lit));
            if let (Some(&only), None) = (possible.next(), possible.next())
                && truths.insert(only)
            {
                in_order.push(only);
                has_changed = true;
            }
        }
    }
    let mut comparisons: Vec<Comparison> =
        in_order.into_iter().filter_map(|lit| vocabulary.comparison(lit)).collect();
    let terms = comparisons.iter().flat_map(|comparison| comparison.sum.terms());
    let numbers: BTreeSet<IntVar> = terms.map(|&(number, _)| number).collect();
    let naturals =
        numbers.into_iter().filter(|&it| !matches!(vocabulary.number(it), Number::Integer));
    comparisons.extend(naturals.map(|number| Comparison::at_least(&number.into(), 0)));
    comparisons
}
