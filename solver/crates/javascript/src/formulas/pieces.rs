//! Pieces of a string, with no arithmetic where that can be avoided.
//!
//! A position such as `s.indexOf(":")` is the length of the text before the colon, and we remember the
//! text from there on as well. Then `s.slice(i + 1)` is that text without its first letter. Each such
//! piece is a transducer's result, so a question about it stays regular.

use alloc::format;
use alloc::vec;

use base::{Map, Stop};
use terms::functions::{Piece, Rewrite};
use terms::patterns::{CUT, Scan};
use terms::{Op, TermId};

use super::Formulas;

/// A transducer counts up to this many letters from a known position. Past that, arithmetic is cheaper.
const FURTHEST: i64 = 256;

/// A string, as the two pieces on either side of a position.
#[derive(Clone, Copy)]
pub(crate) struct Cut {
    pub before: TermId,
    pub after: TermId,
    /// Both with the letter [`CUT`] between them, if one function gives that.
    pub marked: Option<TermId>,
}

/// The cuts that a run has come across, each by its string and its position.
pub(crate) type Cuts = Map<(TermId, TermId), Cut>;

/// For two positions of which the first is never the later, their string and the text between them.
pub(crate) type Stretches = Map<(TermId, TermId), (TermId, TermId)>;

#[derive(Clone, Copy)]
pub(crate) struct Slice {
    pub subject: TermId,
    pub start: TermId,
    pub end: TermId,
}

impl Formulas {
    /// The position of a cut in the subject.
    pub fn position(&mut self, subject: TermId, cut: Cut) -> TermId {
        let (position, length) = (self.length(cut.before), self.length(subject));
        self.cuts.entry((subject, position)).or_insert(cut);
        self.add_stretch(subject, (position, length), cut.after);
        position
    }

    pub fn cut_at(&self, subject: TermId, position: TermId) -> Option<Cut> {
        self.cuts.get(&(subject, position)).copied()
    }

    pub fn add_stretch(&mut self, subject: TermId, ends: (TermId, TermId), text: TermId) {
        self.stretches.entry(ends).or_insert((subject, text));
    }

    /// The text from one position of a subject to a later one, if it is known.
    pub fn stretch(&self, subject: TermId, start: TermId, end: TermId) -> Option<TermId> {
        self.stretches.get(&(start, end)).filter(|it| it.0 == subject).map(|it| it.1)
    }

    /// `end - start` as the length of a stretch or the negative of one, which it says, and a constant.
    pub(super) fn distance(&mut self, start: TermId, end: TermId) -> Option<(TermId, bool, i64)> {
        let ((Some(start), a), (Some(end), b)) = (self.parts(start), self.parts(end)) else {
            return None;
        };
        let forwards = self.stretches.get(&(start, end)).map(|it| (it.1, false));
        let (text, is_negative) =
            forwards.or(self.stretches.get(&(end, start)).map(|it| (it.1, true)))?;
        Some((self.length(text), is_negative, b.saturating_sub(a)))
    }

    /// The known cut that a position is near to, and how far after it the position is.
    fn locate(&mut self, subject: TermId, position: TermId) -> Option<(Cut, i64)> {
        let ((base, offset), empty) = (self.parts(position), self.word(""));
        let cut = match base {
            None => Cut { before: empty, after: subject, marked: None },
            Some(base) if base == self.length(subject) => {
                Cut { before: subject, after: empty, marked: None }
            }
            Some(base) => *self.cuts.get(&(subject, base))?,
        };
        (offset.abs() <= FURTHEST).then_some((cut, offset))
    }

    /// The letters whose index is at least `start` and less than `end`. Either may be outside the string.
    pub fn between(&mut self, subject: TermId, start: TermId, end: TermId) -> Result<TermId, Stop> {
        let (piece, length) = (self.piece_between(subject, start, end)?, self.length(subject));
        let is_at_an_end = |it: TermId| self.parts(it).0.is_none_or(|base| base == length);
        let is_plain =
            self.terms.op(piece) == Op::Substring || is_at_an_end(start) && is_at_an_end(end);
        if is_plain && piece != subject && !self.is_literal(piece) {
            self.slices.entry(piece).or_insert(Slice { subject, start, end });
        }
        Ok(piece)
    }

    fn piece_between(
        &mut self,
        subject: TermId,
        start: TermId,
        end: TermId,
    ) -> Result<TermId, Stop> {
        let (first, last) = (self.locate(subject, start), self.locate(subject, end));
        let (start_base, end_base) = (self.parts(start).0, self.parts(end).0);
        let length = self.length(subject);
        let stretch =
            start_base.zip(end_base).and_then(|(start, end)| self.stretch(subject, start, end));
        match first.zip(last).filter(|_| !self.is_literal(subject)) {
            Some(((cut, from), (_, to))) if start_base == end_base => {
                let before = self.near_end(cut.before, -from, -to)?;
                let after = self.near_start(cut.after, from, Some(to))?;
                self.concat(&[before, after])
            }
            Some(((_, from), (cut, to))) if start_base.is_none() => {
                let before = self.without_last(cut.before, -to)?;
                let after = self.near_start(cut.after, 0, Some(to))?;
                let prefix = self.concat(&[before, after])?;
                self.near_start(prefix, from, None)
            }
            Some(((cut, from), (_, to))) if end_base == Some(length) => {
                let before = self.near_end(cut.before, -from, 0)?;
                let after = self.near_start(cut.after, from, None)?;
                let suffix = self.concat(&[before, after])?;
                self.without_last(suffix, -to)
            }
            Some(((_, from @ 0..), (cut, to))) if stretch.is_some() => {
                let within = self.without_last(stretch.unwrap_or(subject), -to)?;
                let after = self.near_start(cut.after, 0, Some(to))?;
                let rest = self.concat(&[within, after])?;
                self.near_start(rest, from, None)
            }
            _ => {
                let zero = self.int(0);
                let start = self.greatest(zero, start);
                let count = self.subtract(end, start);
                self.apply(Op::Substring, &[subject, start, count])
            }
        }
    }

    /// The subject with the letter [`CUT`] at a position.
    pub fn marked(&mut self, subject: TermId, position: TermId) -> Result<TermId, Stop> {
        if let Some((Cut { marked: Some(marked), .. }, 0)) = self.locate(subject, position) {
            return Ok(marked);
        }
        let (zero, length, cut) = (self.int(0), self.length(subject), self.word(&[CUT][..]));
        let before = self.between(subject, zero, position)?;
        let after = self.between(subject, position, length)?;
        self.concat(&[before, cut, after])
    }

    /// Whether a position is at most the subject's length.
    pub fn reaches(&mut self, subject: TermId, position: TermId) -> TermId {
        match self.locate(subject, position) {
            Some((cut, offset)) => {
                let room = self.length(cut.after);
                self.at_least(room, offset)
            }
            None => {
                let length = self.length(subject);
                self.at_most(position, length)
            }
        }
    }

    /// The first group of one of the library's patterns, or nothing if there is no match.
    pub fn extract(&mut self, source: &str, notation: &str, from: TermId) -> Result<TermId, Stop> {
        let pattern = self.own_pattern(source, "")?;
        let rewrite = Rewrite::extracting(pattern, Scan::First, vec![Piece::of_group(1)]);
        self.rewrite(rewrite, notation, from)
    }

    fn near_start(&mut self, string: TermId, from: i64, to: Option<i64>) -> Result<TermId, Stop> {
        match (from.max(0), to) {
            (0, None) => Ok(string),
            (from, None) => {
                self.extract(&format!("^[^]{{{from}}}([^]*)"), &format!("%.slice({from})"), string)
            }
            (from, Some(to)) if to <= from => Ok(self.word("")),
            (from, Some(to)) => {
                let source = format!("^[^]{{{from}}}([^]{{0,{}}})", to - from);
                self.extract(&source, &format!("%.slice({from}, {to})"), string)
            }
        }
    }

    /// `from` and `to` count back from the end.
    fn near_end(&mut self, string: TermId, from: i64, to: i64) -> Result<TermId, Stop> {
        let to = to.max(0);
        let notation = match to {
            _ if from <= to => return Ok(self.word("")),
            0 => format!("%.slice(-{from})"),
            _ => format!("%.slice(-{from}, -{to})"),
        };
        self.extract(&format!("([^]{{0,{}}})[^]{{{to}}}$", from - to), &notation, string)
    }

    pub fn without_last(&mut self, string: TermId, count: i64) -> Result<TermId, Stop> {
        if count <= 0 {
            return Ok(string);
        }
        self.extract(&format!("^([^]*)[^]{{{count}}}$"), &format!("%.slice(0, -{count})"), string)
    }
}
