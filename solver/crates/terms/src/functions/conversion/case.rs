//! `toLowerCase` and `toUpperCase`, with Unicode's full mappings: `ß` becomes `SS`, and the Kelvin sign `k`.

use alloc::collections::BTreeMap;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use automata::{Automaton, LetterSet, Move, Output, State, Transducer};
use base::{Budget, Letter, Stop, Word};

use crate::functions::{Piece, Rewrite};
use crate::patterns::{Pattern, Scan, code_points, final_sigma, units};

/// Converts each stretch between the halves of pairs that stand alone.
pub(super) fn convert(word: &[Letter], change: fn(&str) -> String) -> Word {
    let (mut result, mut stretch) = (Vec::new(), String::new());
    for point in code_points(word).map(Some).chain([None]) {
        match point.and_then(char::from_u32) {
            Some(c) => stretch.push(c),
            None => {
                result.extend(
                    change(&core::mem::take(&mut stretch)).encode_utf16().map(Letter::from),
                );
                result.extend(point);
            }
        }
    }
    result.into()
}

/// The letters that are changed in each way.
#[derive(Default)]
struct Changes(BTreeMap<Vec<Output>, Vec<(Letter, Letter)>>);

impl Changes {
    fn add(&mut self, letter: Letter, written: &[Letter]) {
        let output = match *written {
            [only] => vec![Output::Same(only as i32 - letter as i32)],
            _ => written.iter().map(|&it| Output::Letter(it)).collect(),
        };
        self.0.entry(output).or_default().push((letter, letter));
    }

    /// The moves to state 0 on some letters, which copy those that are not changed.
    fn moves(self, letters: &LetterSet) -> Vec<Move> {
        let changed = LetterSet::from_ranges(self.0.values().flatten().copied());
        let copied = (vec![Output::Same(0)], letters.intersection(&changed.complement()));
        let sets =
            self.0.into_iter().map(|(output, ranges)| (output, LetterSet::from_ranges(ranges)));
        let all = [copied].into_iter().chain(sets);
        all.map(|(output, letters)| Move { reads: Some(letters), output, to: 0 }).collect()
    }
}

/// Maps each code point on its own. A pair keeps its first half, on which the second's change depends.
pub(super) fn transducer(is_upper: bool, budget: &Budget) -> Result<Transducer, Stop> {
    budget.spend(15_000)?;
    let (mut single, mut by_lead) = (Changes::default(), BTreeMap::<Letter, Changes>::new());
    // The gaps hold ideographs, syllables and symbols, which have no case.
    let points =
        [0..0x2E00, 0xA640..0xAC00, 0xFB00..0x1_1900, 0x1_6E00..0x1_6F00, 0x1_E900..0x1_EA00];
    for c in points.into_iter().flatten().filter_map(char::from_u32) {
        let changed: Vec<char> = match is_upper {
            true if c.to_uppercase().ne([c]) => c.to_uppercase().collect(),
            false if c.to_lowercase().ne([c]) => c.to_lowercase().collect(),
            _ => continue,
        };
        let written: Vec<Letter> = changed.into_iter().flat_map(|c| units(c.into())).collect();
        match units(c.into()).collect::<Vec<_>>()[..] {
            [lead, trail] => by_lead.entry(lead).or_default().add(trail, &written[1..]),
            _ => single.add(c.into(), &written),
        }
    }

    // State 0 and the states after those first halves read the second halves. For all else they go to 1.
    let trails = LetterSet::range(0xDC00, 0xDFFF);
    let leads = LetterSet::from_ranges(by_lead.keys().map(|&lead| (lead, lead)));
    let with_others = |mut moves: Vec<Move>| {
        moves.push(Move { reads: None, output: Vec::new(), to: 1 });
        moves
    };
    let mut moves = vec![
        with_others(Changes::default().moves(&trails)),
        single.moves(&trails.union(&leads).complement()),
    ];
    for (lead, changes) in by_lead {
        let to = moves.len() as State;
        moves[1].push(Move {
            reads: Some(LetterSet::single(lead)),
            output: vec![Output::Same(0)],
            to,
        });
        moves.push(with_others(changes.moves(&trails)));
    }
    Ok(Transducer { start: 0, accepting: vec![1], moves, names: Vec::new() })
}

pub(super) fn sigma_transducer(budget: &Budget) -> Result<Transducer, Stop> {
    let pattern = Rc::new(Pattern::new(final_sigma(budget)?, ""));
    let rewrite = Rewrite::replacing(pattern, Scan::All, vec![Piece::Text("ς".into())]);
    Ok(rewrite.transducer(budget)?.to_transducer())
}

/// The lower case without the rule for a final Σ, which makes the exact transducer so large. This one may
/// write either form anywhere.
pub(super) fn with_either_sigma(lower: &Transducer) -> Transducer {
    let mut lower = lower.clone();
    let reads = Some(LetterSet::single(Letter::from('Σ')));
    lower.moves[1].push(Move { reads, output: vec![Output::Letter('ς'.into())], to: 0 });
    lower
}

/// Few automata do, and for the others it does not matter which Σ is final.
pub(super) fn tells_sigmas_apart(automaton: &Automaton) -> bool {
    automaton.graph().all_edges().any(|(_, edge)| edge.reads('σ'.into()) != edge.reads('ς'.into()))
}
