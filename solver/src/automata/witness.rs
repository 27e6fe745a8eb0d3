//! Finds a word that several languages share, and stops at the first.
//!
//! The search is A*, guided by each factor's distance to acceptance, so the word is a shortest
//! one. In a large product it turns greedy, and settles for a short one.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::automaton::LengthBounds;
use super::graph::{SILENT, State};
use super::language::Language;
use super::letters::most_readable;
use super::product::Product;
use crate::budget::{Budget, Stop};
use crate::word::{Letter, Word};

/// How many states are expanded before a shortest word is given up on.
const PATIENCE: usize = 1000;

/// The best way known to a state.
#[derive(Clone, Copy)]
struct Visit {
    length: u32,
    /// The sum of the letters' ranks.
    ugliness: u32,
    from: Option<(State, Letter)>,
    is_expanded: bool,
}

const UNSEEN: Visit = Visit { length: u32::MAX, ugliness: 0, from: None, is_expanded: false };

/// A short, readable word of all the languages, if they share any, and the states that it took.
pub(crate) fn common_word(
    factors: Vec<Language>,
    budget: &Budget,
) -> Result<(Option<Word>, usize), Stop> {
    let lengths = factors.iter().fold(LengthBounds::ANY, |so_far, f| so_far.meet(f.lengths()));
    if lengths.is_empty() {
        return Ok((None, 0));
    }
    let mut product = Product::new(factors);
    let priority = |product: &Product, state: State, visit: Visit, is_greedy: bool| {
        let distances = product.distances(state);
        let estimate = if is_greedy {
            distances.fold(0, u64::saturating_add)
        } else {
            distances.max().unwrap_or(0).saturating_add(visit.length.into())
        };
        Reverse((estimate, Reverse(visit.length), visit.ugliness, state))
    };
    let start = Visit { length: 0, ..UNSEEN };
    let starts = product.starts(budget)?;
    let mut queue: BinaryHeap<_> =
        starts.iter().map(|&state| priority(&product, state, start, false)).collect();
    let mut visits = alloc::vec![start; product.state_count()];
    let (mut edges, mut expanded) = (Vec::new(), 0);
    while let Some(Reverse((.., state))) = queue.pop() {
        let here = visits[state as usize];
        if here.is_expanded {
            continue;
        }
        if product.is_accepting(state) {
            return Ok((Some(spell(&visits, state)), visits.len()));
        }
        visits[state as usize].is_expanded = true;
        expanded += 1;
        if expanded == PATIENCE {
            let waiting = queue.into_iter().map(|Reverse((.., state))| state);
            queue = waiting.map(|s| priority(&product, s, visits[s as usize], true)).collect();
        }
        product.edges(state, &mut edges, budget)?;
        visits.resize(product.state_count(), UNSEEN);
        edges.sort_by_key(|edge| most_readable(edge.lo, edge.hi));
        for edge in &edges {
            let (rank, letter) = most_readable(edge.lo, edge.hi);
            let visit = Visit {
                length: here.length + u32::from(!edge.is_silent()),
                ugliness: here.ugliness + rank,
                from: Some((state, letter)),
                is_expanded: false,
            };
            let old = &mut visits[edge.to as usize];
            if !old.is_expanded && (visit.length, visit.ugliness) < (old.length, old.ugliness) {
                *old = visit;
                queue.push(priority(&product, edge.to, visit, expanded >= PATIENCE));
            }
        }
    }
    Ok((None, visits.len()))
}

fn spell(visits: &[Visit], end: State) -> Word {
    let steps =
        core::iter::successors(visits[end as usize].from, |step| visits[step.0 as usize].from);
    let mut letters: Vec<Letter> = steps.map(|step| step.1).filter(|&l| l != SILENT).collect();
    letters.reverse();
    letters.into()
}
