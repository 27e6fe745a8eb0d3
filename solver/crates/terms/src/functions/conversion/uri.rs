//! Percent-encoding: a letter is written as its bytes in UTF-8, so that `é` is `%C3%A9`.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use automata::{LetterSet, Move, Output, Regexes, State, Transducer};
use base::{Budget, Interner, Letter, Stop, Word};

use crate::patterns::{LEADS, Misread, Pattern, Reading, TRAILS, code_points, units};

/// What each encoder leaves as it is, besides ASCII's letters and digits.
pub(super) const KEPT_IN_COMPONENT: &str = "-_.!~*'()";
pub(super) const KEPT_IN_URI: &str = "-_.!~*'();/?:@&=+$,#";

/// No half of a surrogate pair stands alone. Both regexes are read with the flag `i`.
pub(super) const WELL_FORMED: &str =
    r"^(?:[\0-\ud7ff\ue000-\uffff]|[\ud800-\udbff][\udc00-\udfff])*$";
/// Each `%` starts the shortest UTF-8 form of a code point that is no surrogate.
pub(super) const WELL_ENCODED: &str = "^(?:[^%]|%[0-7][\\da-f]|\
    (?:%(?:c[2-9a-f]|d[\\da-f])|%e0%[ab][\\da-f]|%ed%[89][\\da-f]|\
    (?:%e[1-9a-cef]|%f0%[9ab][\\da-f]|%f4%8[\\da-f]|%f[1-3]%[89ab][\\da-f])%[89ab][\\da-f])\
    %[89ab][\\da-f])*$";

fn is_kept(c: char, kept: &str) -> bool {
    c.is_ascii_alphanumeric() || kept.contains(c)
}

fn escaped(c: char) -> Vec<Letter> {
    let digit = |value: u8| Letter::from(b"0123456789ABCDEF"[usize::from(value)]);
    let bytes = String::from(c).into_bytes().into_iter();
    bytes.flat_map(|byte| ['%'.into(), digit(byte >> 4), digit(byte & 15)]).collect()
}

pub(super) fn encode(word: &[Letter], kept: &str) -> Option<Word> {
    let mut result = Vec::new();
    for point in code_points(word) {
        let c = char::from_u32(point)?;
        if is_kept(c, kept) { result.push(point) } else { result.extend(escaped(c)) }
    }
    Some(result.into())
}

pub(super) fn decode(mut rest: &[Letter]) -> Option<Word> {
    let mut result = Vec::new();
    while !rest.is_empty() {
        let mut bytes = Vec::new();
        while rest.first() == Some(&'%'.into()) {
            let digit = |index: usize| char::from_u32(*rest.get(index)?)?.to_digit(16);
            bytes.push((16 * digit(1)? + digit(2)?) as u8);
            rest = &rest[3..];
        }
        result.extend(String::from_utf8(bytes).ok()?.encode_utf16().map(Letter::from));
        result.extend(rest.split_off_first());
    }
    Some(result.into())
}

/// Collects moves that read one letter each, and groups those that differ in nothing else.
#[derive(Default)]
struct Table(BTreeMap<Effect, Vec<(Letter, Letter)>>);

/// Where a move starts, where it ends, and what it writes.
type Effect = (State, State, Vec<Output>);

impl Table {
    /// The last letter written is given as a shift, so that a run of letters can share one move.
    fn add(&mut self, from: State, read: (Letter, Letter), written: &[Letter], to: State) {
        let mut output: Vec<Output> = written.iter().map(|&it| Output::Letter(it)).collect();
        if let Some((slot, &last)) = output.last_mut().zip(written.last()) {
            *slot = Output::Same(last as i32 - read.0 as i32);
        }
        self.0.entry((from, to, output)).or_default().push(read);
    }

    fn into_transducer(self, states: usize) -> Transducer {
        let mut moves = vec![Vec::new(); states];
        for ((from, to, output), ranges) in self.0 {
            moves[from as usize].push(Move {
                reads: Some(LetterSet::from_ranges(ranges)),
                output,
                to,
            });
        }
        Transducer { start: 0, accepting: vec![0], moves, names: Vec::new() }
    }
}

/// The first half of a pair fixes two bytes and two more bits, which states 1 to 4 remember.
pub(super) fn encoder(kept: &str) -> Transducer {
    let mut table = Table::default();
    // The letters whose last hexadecimal digit is from 0 to 9, and from A to F.
    let runs = |first: Letter, end: Letter| {
        (first..end).step_by(16).flat_map(|at| [(at, at + 9), (at + 10, at + 15)])
    };
    for c in '\0'..='\x7f' {
        let written = if is_kept(c, kept) { vec![c.into()] } else { escaped(c) };
        table.add(0, (c.into(), c.into()), &written, 0);
    }
    for run in runs(0x80, 0x1_0000) {
        char::from_u32(run.0).inspect(|&c| table.add(0, run, &escaped(c), 0));
    }
    let pair = |lead, trail| {
        code_points(&[lead, trail]).next().and_then(char::from_u32).map_or(Vec::new(), escaped)
    };
    for lead in LEADS {
        table.add(0, (lead, lead), &pair(lead, *TRAILS.start())[..6], 1 + lead % 4);
    }
    for bits in 0..4 {
        for run in runs(*TRAILS.start(), TRAILS.end() + 1) {
            table.add(1 + bits, run, &pair(LEADS.start() + bits, run.0)[6..], 0);
        }
    }
    table.into_transducer(5)
}

/// A state is the digits that have been read of a code point, and whether a `%` is due.
pub(super) fn decoder() -> Transducer {
    let mut table = Table::default();
    let mut states = Interner::<(Vec<u8>, bool)>::default();
    states.intern((Vec::new(), true));
    let percent = Letter::from('%');
    for &(lo, hi) in LetterSet::single(percent).complement().ranges() {
        table.add(0, (lo, hi), &[lo], 0);
    }
    let mut from = 0;
    while let Some((digits, needs_percent)) = states.values().get(from as usize).cloned() {
        if needs_percent {
            table.add(from, (percent, percent), &[], states.intern((digits.clone(), false)));
        }
        for value in (0..16).filter(|_| !needs_percent) {
            let mut longer = [&digits[..], &[value]].concat();
            let Some((first, needed)) = first_with(&longer) else { continue };
            let mut written: Vec<Letter> = units(first.into()).collect();
            // The last digit completes a run of code units, which one move reads.
            let last = match (longer.len() == needed, value) {
                (false, _) => value,
                (true, 0) => 9,
                (true, 10) => 15,
                (true, _) => continue,
            };
            if longer.len() == needed {
                written.drain(..written.len() - 1);
                longer.clear();
            } else if (longer.len(), needed) == (5, 8) {
                // These digits fix the first half of a pair, and the second does not depend on them.
                written.pop();
                longer = vec![0xF, 0, 9, 0, 8];
            } else {
                written.clear();
            }
            let to = states.intern((longer.clone(), longer.len().is_multiple_of(2)));
            let starts: &[u8] = if value < 10 { b"0" } else { &[b'A' - 10, b'a' - 10] };
            for start in starts {
                table.add(from, ((start + value).into(), (start + last).into()), &written, to);
            }
        }
        from += 1;
    }
    table.into_transducer(states.len())
}

/// The first code point whose UTF-8 starts with these hexadecimal digits, and how many digits it has.
fn first_with(digits: &[u8]) -> Option<(char, usize)> {
    let byte = |index: usize, default: u8| {
        let digit = |at: usize, default: u8| digits.get(at).copied().unwrap_or(default);
        digit(2 * index, default >> 4) << 4 | digit(2 * index + 1, default & 15)
    };
    // After `E0` and `F0`, the second byte cannot be the lowest.
    [0x80, 0xA0].into_iter().find_map(|second| {
        let bytes = [byte(0, 2), byte(1, second), byte(2, 0x80), byte(3, 0x80)];
        let c = bytes.utf8_chunks().next()?.valid().chars().next()?;
        Some((c, 2 * c.len_utf8()))
    })
}

/// Adds a branch that writes nothing on the words outside the domain.
pub(super) fn made_total(
    mut transducer: Transducer,
    domain: &str,
    budget: &Budget,
) -> Result<Transducer, Stop> {
    budget.spend(15_000)?;
    let pattern = match Pattern::read(&Word::from(domain), "i", "", Reading::Units, budget) {
        Err(Misread::Stopped(stop)) => return Err(stop),
        other => other.expect("the domain is a regex"),
    };
    let mut regexes = Regexes::default();
    let inside = pattern.language(&mut regexes, budget)?;
    let outside = regexes.complement(inside);
    let (outside, _) = regexes.explore(outside, usize::MAX, budget)?;

    let base = transducer.moves.len() as State;
    transducer.moves.resize(base as usize + outside.state_count(), Vec::new());
    let quiet = |reads, to| Move { reads, output: Vec::new(), to };
    for (from, letters, to) in outside.transitions() {
        transducer.moves[(base + from) as usize].push(quiet(Some(letters), base + to));
    }
    transducer.accepting.extend(outside.accepting().iter().map(|state| base + state));
    let starts = outside.starts().iter().map(|state| base + state).chain([transducer.start]);
    transducer.moves.push(starts.map(|to| quiet(None, to)).collect());
    transducer.start = transducer.moves.len() as State - 1;
    Ok(transducer)
}
