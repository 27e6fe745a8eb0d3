//! A regex term for an automaton, by taking its states away one at a time.
//!
//! Subterms are shared, so the term has at most n³ nodes though its text may be exponential.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec;
use alloc::vec::Vec;

use automata::Automaton;
use base::{Budget, Stop, Word};
use terms::{Op, TermId, Terms};

/// The memory for the label of one transition, or for the tables of one state.
const BYTES_PER_ITEM: usize = 256;

struct Labels {
    out: Vec<BTreeMap<usize, TermId>>,
    into: Vec<BTreeSet<usize>>,
}

impl Labels {
    fn add(&mut self, terms: &mut Terms, from: usize, label: TermId, to: usize) {
        let known = self.out[from].entry(to).or_insert(label);
        if *known != label {
            *known = terms.make(Op::Union, &[*known, label]);
        }
        self.into[to].insert(from);
    }
}

pub(super) fn regex(
    terms: &mut Terms,
    automaton: &Automaton,
    budget: &Budget,
) -> Result<TermId, Stop> {
    budget.fits(automaton.graph().size(), BYTES_PER_ITEM)?;
    let count = automaton.state_count();
    let (source, sink) = (count, count + 1);
    let mut labels =
        Labels { out: vec![BTreeMap::new(); count + 2], into: vec![BTreeSet::new(); count + 2] };
    let empty = terms.word(Word::default());
    let empty = terms.make(Op::ToRegex, &[empty]);
    automaton.starts().iter().for_each(|&state| labels.add(terms, source, empty, state as usize));
    automaton.accepting().iter().for_each(|&state| labels.add(terms, state as usize, empty, sink));
    for (from, letters, to) in automaton.transitions() {
        budget.poll()?;
        let label = terms.letters(letters);
        labels.add(terms, from as usize, label, to as usize);
    }
    for state in (0..count).rev() {
        budget.poll()?;
        let mut out = core::mem::take(&mut labels.out[state]);
        let looping =
            out.remove(&state).map(|body| terms.make(Op::Repeat { min: 0, max: None }, &[body]));
        for from in core::mem::take(&mut labels.into[state]) {
            let Some(before) = labels.out[from].remove(&state) else { continue };
            budget.spend(16 * out.len())?;
            for (&to, &after) in &out {
                let parts = [Some(before), looping, Some(after)].into_iter().flatten();
                let label = match parts.filter(|&part| part != empty).collect::<Vec<_>>()[..] {
                    [] => empty,
                    [only] => only,
                    ref parts => terms.make(Op::Sequence, parts),
                };
                labels.add(terms, from, label, to);
            }
        }
    }
    Ok(labels.out[source].remove(&sink).unwrap_or_else(|| terms.make(Op::Union, &[])))
}
