//! Finds a word that several languages share, and stops at the first.
//!
//! The search is A*, guided by each factor's distance to acceptance, so the word is a shortest
//! one. In a large product it turns greedy, and settles for a short one. It then also leaves out
//! the states that an [`Antichain`] shows to be no better than others.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use base::{Budget, Letter, Stop, Word};

use crate::antichain::Antichain;
use crate::automaton::{Automaton, LengthBounds};
use crate::graph::{SILENT, State};
use crate::language::Language;
use crate::letters::{LetterSet, most_readable};
use crate::product::Product;
use crate::subsets::disjoint_moves;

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
pub fn common_word(factors: Vec<Language>, budget: &Budget) -> Result<(Option<Word>, usize), Stop> {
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
    let mut antichain: Option<Antichain> = None;
    while let Some(Reverse((.., state))) = queue.pop() {
        let here = visits[state as usize];
        if here.is_expanded {
            continue;
        }
        if product.is_accepting(state) {
            return Ok((Some(spell(&visits, state)), visits.len()));
        }
        visits[state as usize].is_expanded = true;
        if let Some(antichain) = &mut antichain
            && !antichain.admits(product.tuple(state), budget)?
        {
            continue;
        }
        expanded += 1;
        if expanded == PATIENCE {
            let waiting = queue.into_iter().map(|Reverse((.., state))| state);
            queue = waiting.map(|s| priority(&product, s, visits[s as usize], true)).collect();
            let antichain = antichain.insert(Antichain::new(product.factors()));
            for (explored, _) in (0..).zip(&visits).filter(|(_, visit)| visit.is_expanded) {
                antichain.admits(product.tuple(explored), budget)?;
            }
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

/// Up to `count` shortest words of an automaton without counters, as far as the budget goes. Of
/// the letters that lead to the same states, the two most readable stand for all.
pub fn shortest_words(
    automaton: &Automaton,
    alphabet: Option<&LetterSet>,
    count: usize,
    budget: &Budget,
) -> Vec<Word> {
    let automaton = automaton.trimmed();
    let entry = |word: Vec<Letter>, states: Vec<State>| {
        let rest = states.iter().map(|&state| automaton.to_accept()[state as usize]).min();
        let ranks: Vec<_> = word.iter().map(|&letter| most_readable(letter, letter)).collect();
        Reverse((u64::from(rest.unwrap_or(0)) + word.len() as u64, ranks, word, states))
    };
    let mut queue = BinaryHeap::from([entry(Vec::new(), automaton.starts().to_vec())]);
    let mut words = Vec::new();
    while let Some(Reverse((.., word, states))) = queue.pop().filter(|_| words.len() < count) {
        if states.iter().any(|&state| automaton.is_accepting(state)) {
            words.push(word[..].into());
        }
        let edges: Vec<_> =
            states.iter().flat_map(|&s| automaton.graph().edges(s)).copied().collect();
        let cost = budget.spend((1 + edges.len()) * (8 + word.len()));
        let Ok(mut moves) = cost.and_then(|()| disjoint_moves(&edges, budget)) else { break };
        moves.retain(|(.., targets)| !targets.is_empty());
        moves.sort_by(|a, b| a.2.cmp(&b.2));
        for class in moves.chunk_by(|a, b| a.2 == b.2) {
            let all = LetterSet::from_ranges(class.iter().map(|&(lo, hi, _)| (lo, hi)));
            let mut letters =
                alphabet.map(|a| a.intersection(&all)).filter(|set| !set.is_empty()).unwrap_or(all);
            for _ in 0..2 {
                let Some(letter) = letters.most_readable() else { break };
                letters = letters.intersection(&LetterSet::single(letter).complement());
                queue.push(entry([&word[..], &[letter]].concat(), class[0].2.clone()));
            }
        }
    }
    words
}

fn spell(visits: &[Visit], end: State) -> Word {
    let steps =
        core::iter::successors(visits[end as usize].from, |step| visits[step.0 as usize].from);
    let mut letters: Vec<Letter> = steps.map(|step| step.1).filter(|&l| l != SILENT).collect();
    letters.reverse();
    letters.into()
}
