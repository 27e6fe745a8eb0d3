//! A rewriting as a one-way transducer: the scanner, with a pen that acts on its marks.
//!
//! For `"[$1]"` the pen writes `[` where the match starts, copies the letters between the marks of
//! group 1, and then writes `]`.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use automata::{LetterSet, Move, Output, Realtime, State, Transducer, Unfolding};
use base::{Budget, Interner, Letter, Stop, Word};

use super::{Piece, Replacement, Rewrite};
use crate::patterns::{CUT, Mark, Matched, Scanner};

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) enum Region {
    #[default]
    Before,
    Within,
    After,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Pen {
    region: Region,
    /// How many pieces of the template it has begun.
    written: usize,
    is_copying: bool,
    /// For a table, the match so far, until only one entry fits it. That entry is then written, which counts as one piece.
    held: Matched,
}

pub(super) struct Streamer {
    rewrite: Rewrite,
    scanner: Scanner,
    /// `None` is the state after the last word has been written.
    states: Interner<Option<(State, Pen)>>,
    rows: Vec<Option<(bool, Vec<Move>)>>,
}

fn write(output: &mut Vec<Output>, word: &[Letter]) {
    output.extend(word.iter().map(|&letter| Output::Letter(letter)));
}

/// The word for the matches that start with this text, if there is just one such match. To write it at once saves a
/// state for each entry, with a move to each other one.
fn only_entry<'t>(table: &'t BTreeMap<Matched, Word>, text: &[Letter]) -> Option<&'t Word> {
    let least = Matched { text: text.to_vec(), groups: Vec::new() };
    let mut entries =
        table.range(least..).take_while(|(matched, _)| matched.text.starts_with(text));
    entries.next().filter(|_| entries.next().is_none()).map(|(_, word)| word)
}

impl Rewrite {
    pub(super) fn region_after_a_match(&self) -> Region {
        if self.has_one_match() { Region::After } else { Region::Before }
    }

    /// Whether the letters of a region outside the matches are copied.
    pub(super) fn keeps(&self, region: Region) -> bool {
        region == Region::Before && self.keeps_before || region == Region::After && self.keeps_after
    }

    /// Acts on a mark.
    fn mark(&self, pen: &mut Pen, mark: Mark, output: &mut Vec<Output>) {
        match (&self.replacement, mark) {
            (Replacement::Template(pieces), _) => fill(pieces, pen, mark, output),
            (Replacement::Table(..), _) if pen.written > 0 => {}
            (Replacement::Table(count, _), Mark::Open(0)) => pen.held.groups = vec![None; *count],
            (Replacement::Table(_, table), Mark::Close(0)) => {
                write(output, table.get(&pen.held).map_or(&[], |word| word));
            }
            (Replacement::Table(..), Mark::Open(group) | Mark::Close(group)) => {
                let (at, span) = (pen.held.text.len(), &mut pen.held.groups[group as usize - 1]);
                *span = Some((span.map_or(at, |span| span.0), at));
            }
            (Replacement::CutAt(group), _) => {
                pen.is_copying = true;
                output.extend((mark == Mark::Open(*group)).then_some(Output::Letter(CUT)));
            }
        }
        match mark {
            Mark::Open(0) => pen.region = Region::Within,
            Mark::Close(0) => *pen = Pen { region: self.region_after_a_match(), ..Pen::default() },
            _ => {}
        }
    }
}

/// Writes as much of a template as a mark makes known.
fn fill(pieces: &[Piece], pen: &mut Pen, mark: Mark, output: &mut Vec<Output>) {
    let rest = &pieces[pen.written..];
    let passed = match mark {
        Mark::Open(group) => rest.iter().position(|piece| piece.group() == Some(group)),
        Mark::Close(0) => Some(rest.len()),
        Mark::Close(_) => None,
    };
    pen.is_copying = false;
    if let Some(passed) = passed {
        for piece in &rest[..passed] {
            if let Piece::Text(word) | Piece::Group { otherwise: word, .. } = piece {
                write(output, word);
            }
        }
        match rest.get(passed) {
            Some(Piece::Group { instead: Some(word), .. }) => write(output, word),
            _ => pen.is_copying = true,
        }
        pen.written = pieces.len().min(pen.written + passed + 1);
    }
    while let Some(Piece::Text(word)) = pieces.get(pen.written).filter(|_| !pen.is_copying) {
        write(output, word);
        pen.written += 1;
    }
}

impl Streamer {
    /// The groups of the rewriting must be in order.
    pub fn new(rewrite: Rewrite, budget: &Budget) -> Result<Self, Stop> {
        let scanner = Scanner::new(&rewrite.pattern, rewrite.scan, &rewrite.groups(), budget)?;
        let mut states = Interner::default();
        states.intern(Some((0, Pen::default())));
        Ok(Self { rewrite, scanner, states, rows: Vec::new() })
    }

    /// All of it, made small, unless it has more than `limit` states.
    pub fn whole(&mut self, limit: usize, budget: &Budget) -> Result<Option<Realtime>, Stop> {
        let Some(transducer) = Transducer::unfolded(self, limit, budget)? else { return Ok(None) };
        Realtime::of(&transducer, budget)
    }

    fn row(&mut self, state: State, budget: &Budget) -> Result<(bool, Vec<Move>), Stop> {
        let Some((at, pen)) = self.states[state].clone() else { return Ok((true, Vec::new())) };
        let (rewrite, row) = (&self.rewrite, self.scanner.row(at, budget)?);
        let after = |mut pen: Pen, marks: &[Mark], mut output: Vec<Output>| {
            marks.iter().for_each(|&mark| rewrite.mark(&mut pen, mark, &mut output));
            budget.spend(4 + output.len() / 2)?;
            budget.hold(160 + 8 * output.len())?;
            Ok::<_, Stop>((pen, output))
        };
        let (mut is_accepting, mut moves) = (false, Vec::new());
        for step in &row.moves {
            let (pen, mut output) = after(pen.clone(), &step.marks, Vec::new())?;
            if let Replacement::Table(_, table) = &rewrite.replacement
                && pen.region == Region::Within
                && pen.written == 0
            {
                // A table has entries only for JavaScript's letters.
                for letter in step.letters.letters().take_while(|&letter| letter <= 0xFFFF) {
                    let (mut pen, mut output) = after(pen.clone(), &[], output.clone())?;
                    pen.held.text.push(letter);
                    if let Some(word) = only_entry(table, &pen.held.text) {
                        write(&mut output, word);
                        (pen.held, pen.written) = (Matched::default(), 1);
                    }
                    let to = self.states.intern(Some((step.to, pen)));
                    moves.push(Move { reads: Some(LetterSet::single(letter)), output, to });
                }
                continue;
            }
            if !step.is_cut && (pen.is_copying || rewrite.keeps(pen.region)) {
                output.push(Output::Same(0));
            }
            let to = self.states.intern(Some((step.to, pen)));
            moves.push(Move { reads: Some(step.letters.clone()), output, to });
        }
        for marks in &row.endings {
            let (_, mut output) = after(pen.clone(), marks, Vec::new())?;
            write(&mut output, &rewrite.ending);
            match output.is_empty() {
                true => is_accepting = true,
                false => moves.push(Move { reads: None, output, to: self.states.intern(None) }),
            }
        }
        Ok((is_accepting, moves))
    }
}

impl Unfolding for Streamer {
    fn state(&mut self, state: State, budget: &Budget) -> Result<(bool, &[Move]), Stop> {
        self.rows.resize(self.states.len(), None);
        let row = match self.rows[state as usize].take() {
            Some(known) => known,
            None => self.row(state, budget)?,
        };
        let (is_accepting, moves) = self.rows[state as usize].insert(row);
        Ok((*is_accepting, moves))
    }
}
