//! Which parts of a word a pattern replaces: directly, and as a transducer.
//!
//! The transducer guesses where each match starts and ends, and keeps a set of the pattern's
//! states to check the guess (the parsing automaton of Chen et al., POPL 2018). A match that might
//! have started further left, or gone on for longer, is in that set, and the run fails if one of
//! them ever succeeds. So each word has exactly one run.

use alloc::vec;
use alloc::vec::Vec;

use automata::{
    Automaton, Edge, LetterSet, Move, Output, Simulation, State, Transducer, disjoint_moves,
};
use base::{Budget, Interner, Letter, SharedSort, Stop, Word};

/// Past so many states, a rival is dropped if another succeeds whenever it does. Without that, the matches of
/// `<[^>]{1,n}>` that may be under way make 2ⁿ sets.
const PLAIN_STATES: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scope {
    /// The leftmost match, which may be empty.
    First,
    /// Every match that is not empty, from left to right, without overlaps.
    All,
}

/// Which of the matches that start at one place is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Matching {
    Shortest,
    Longest,
}

/// Replaces matches by a direct scan. `prefixes` reports the lengths of the matching prefixes of a
/// word, shortest first, for as long as its callback returns true.
pub(crate) fn replace_matches(
    subject: &[Letter],
    replacement: &[Letter],
    (scope, matching): (Scope, Matching),
    budget: &Budget,
    mut prefixes: impl FnMut(&[Letter], &mut dyn FnMut(usize) -> bool) -> Result<(), Stop>,
) -> Result<Word, Stop> {
    let (mut result, mut rest) = (Vec::new(), subject);
    loop {
        let mut found = None;
        prefixes(rest, &mut |length| {
            found = Some(length).filter(|&length| length > 0 || scope == Scope::First);
            found.is_none() || matching == Matching::Longest
        })?;
        if let Some(length) = found {
            budget.spend(replacement.len() / 8)?;
            budget.fits(result.len() + replacement.len(), 8)?;
            budget.reserve(replacement.len(), size_of::<Letter>())?;
            result.extend(replacement);
            rest = &rest[length..];
        } else {
            result.extend(rest.first());
            rest = rest.get(1..).unwrap_or_default();
        }
        if rest.is_empty() || found.is_some() && scope == Scope::First {
            budget.reserve(rest.len(), size_of::<Letter>())?;
            result.extend(rest);
            budget.hold(4 * result.len())?;
            return Ok(result.into());
        }
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Mode {
    /// Copying, and looking for a match.
    Seeking,
    /// Within a match, at these states of the pattern.
    Matching(Vec<State>),
    /// Copying, after the only match.
    Done,
}

/// The transducer that writes `replacement` for each match and copies the rest.
pub fn transducer(
    pattern: &Automaton,
    replacement: &[Letter],
    (scope, matching): (Scope, Matching),
    budget: &Budget,
) -> Result<Transducer, Stop> {
    budget.reserve(replacement.len(), size_of::<Output>())?;
    let written: Vec<Output> = replacement.iter().map(|&letter| Output::Letter(letter)).collect();
    let succeeds = |states: &[State]| states.iter().any(|&state| pattern.is_accepting(state));
    let after_match = if scope == Scope::First { Mode::Done } else { Mode::Seeking };
    let must_match_at_once = scope == Scope::First && succeeds(pattern.starts());
    // The matches that must never succeed once one has ended at `current`.
    let rivals_after = |rivals: &[State], current: &[State]| {
        let longer = if matching == Matching::Longest { current } else { &[] };
        unfinished(pattern, rivals.iter().chain(longer))
    };

    let mut simulation = None;
    let mut states = Interner::default();
    states.intern((Mode::Seeking, Vec::new()));
    let (mut transducer, mut size) = (Transducer::default(), 0);
    while let Some((mode, rivals)) = states.values().get(transducer.moves.len()).cloned() {
        let mut options: Vec<(Vec<Output>, State, (Letter, Letter))> = Vec::new();
        let mut moves = Vec::new();
        let is_seeking = mode == Mode::Seeking;
        if is_seeking && must_match_at_once {
            let to = states.intern((Mode::Done, rivals_after(&[], pattern.starts())));
            moves.push(Move { reads: None, output: written.clone(), to });
        } else if !matches!(mode, Mode::Matching(_)) {
            transducer.accepting.push(transducer.moves.len() as State);
        }
        let current = match &mode {
            Mode::Seeking if must_match_at_once && matching == Matching::Shortest => &[],
            Mode::Seeking => pattern.starts(),
            Mode::Matching(current) => current,
            Mode::Done => &[][..],
        };
        for (range, current, rivals) in joint_moves(pattern, current, &rivals, budget)? {
            if succeeds(&rivals) {
                continue;
            }
            size += 4 + current.len() + rivals.len() + written.len();
            // The replacement is copied into an option, and from there into a move.
            budget.reserve(written.len(), 2 * size_of::<Output>())?;
            let mut add = |output: Vec<Output>, mode, mut rivals| {
                if states.len() > PLAIN_STATES
                    && let Some(simulation) =
                        simulation.get_or_insert_with(|| Simulation::of(pattern))
                {
                    simulation.prune(&mut rivals, budget)?;
                }
                options.push((output, states.intern((mode, rivals)), range));
                Ok::<_, Stop>(())
            };
            let ends = succeeds(&current);
            if mode == Mode::Done || is_seeking && !ends && !must_match_at_once {
                add(
                    vec![Output::Same(0)],
                    mode.clone(),
                    unfinished(pattern, rivals.iter().chain(&current)),
                )?;
            }
            if ends {
                add(written.clone(), after_match.clone(), rivals_after(&rivals, &current))?;
            }
            let going_on = unfinished(pattern, current.iter());
            if !going_on.is_empty() && (!ends || matching == Matching::Longest) {
                add(Vec::new(), Mode::Matching(going_on), unfinished(pattern, rivals.iter()))?;
            }
        }
        budget.fits(size, 48)?;
        options.shared_sort();
        for group in options.chunk_by(|a, b| (&a.0, a.1) == (&b.0, b.1)) {
            let reads = Some(LetterSet::from_ranges(group.iter().map(|option| option.2)));
            moves.push(Move { reads, output: group[0].0.clone(), to: group[0].1 });
        }
        transducer.moves.push(moves);
    }
    Ok(transducer)
}

/// Those of the states that have an edge, sorted.
fn unfinished<'a>(pattern: &Automaton, states: impl Iterator<Item = &'a State>) -> Vec<State> {
    let mut states: Vec<State> = states.copied().collect();
    states.retain(|&state| !pattern.graph().edges(state).is_empty());
    states.sort_unstable();
    states.dedup();
    states
}

type JointMove = ((Letter, Letter), Vec<State>, Vec<State>);

/// Where each range of letters takes two sets of states.
fn joint_moves(
    pattern: &Automaton,
    first: &[State],
    second: &[State],
    budget: &Budget,
) -> Result<Vec<JointMove>, Stop> {
    let offset = pattern.state_count() as State;
    let mut edges = Vec::new();
    for (states, offset) in [(first, 0), (second, offset)] {
        let out = states.iter().flat_map(|&state| pattern.graph().edges(state));
        edges.extend(out.map(|edge| Edge { to: edge.to + offset, ..*edge }));
    }
    let apart = |(lo, hi, targets): (Letter, Letter, Vec<State>)| {
        let (first, second) = targets.split_at(targets.partition_point(|&to| to < offset));
        ((lo, hi), first.to_vec(), second.iter().map(|to| to - offset).collect())
    };
    budget.spend(8)?;
    Ok(disjoint_moves(&edges, budget)?.into_iter().map(apart).collect())
}
