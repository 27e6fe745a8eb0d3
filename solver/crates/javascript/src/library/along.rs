//! Going along a string by an index, as a [compiled loop](crate::run) does.
//!
//! Elsewhere the letters of a string are a [list](super::list), and a match is a function of the whole subject. In a
//! round of a loop, the next letter and the next match are at an index that differs from round to round.

use alloc::rc::Rc;
use alloc::vec;

use terms::functions::Piece;
use terms::patterns::{Mark, Pattern};
use terms::{Sort, TermId};

use super::matching::{Match, Which};
use crate::formulas::{LONGEST, Range};
use crate::object::{Class, Cursor, Walk};
use crate::run::{Flow, Made, Run};
use crate::value::Value;

impl Run<'_> {
    /// Notes that a list has the code points of a string, as `split(/(?:)/u)` would give them.
    pub(super) fn note_code_points(&mut self, letters: &Value, text: TermId) -> Flow<()> {
        let Some((cell, list)) = self.as_list(letters)? else { return Ok(()) };
        let split = Some((text, self.formulas.own_pattern("", "u")?));
        self.change_list(cell, crate::object::List { split, ..list })
    }

    /// Makes a fresh iterator over the letters or matches of a string go by an index of that string.
    pub fn walk_along_the_string(&mut self, iterator: &Value) {
        let mut turn = || {
            let cursor = self.cursor(iterator)?;
            let source = self.boxed(&cursor.source)?;
            let has_letters =
                matches!(&self.object(source)?.class, Class::List(it) if it.letters().is_some());
            if cursor.next.is(&self.int(0))
                && (cursor.walk == Walk::Matches || cursor.walk == Walk::Values && has_letters)
            {
                self.move_cursor(iterator, Cursor { walk: Walk::Along, ..cursor })?;
            }
            Flow::Ok(())
        };
        // One that depends on the path stays as it is.
        _ = turn();
    }

    pub fn next_in_string(&mut self, cursor: &mut Cursor) -> Flow<Option<Value>> {
        let source = self.boxed(&cursor.source)?;
        let (object, zero) = (self.object(source)?, self.formulas.int(0));
        let Class::List(list) = &object.class else {
            return Err(self.open("a loop changes the letters that it goes through"));
        };
        if let (Walk::Matches, Some((pattern, subject))) = (cursor.walk, cursor.search.clone()) {
            let index = self.constant_integer(&cursor.next, 0, "the place of an iterator")?;
            let gaps = self.list_length(list);
            let is_there = self.formulas.at_least(gaps, index + 2);
            cursor.next = self.int(index + 1);
            let found = Match { pattern, subject, which: Which::Nth(index) };
            return self.decide(is_there)?.then(|| self.match_array(&found)).transpose();
        }
        let at = self.integer(&cursor.next, zero)?;
        let (item, next) = match (&cursor.search, list.letters()) {
            (Some((pattern, subject)), _) => match self.next_match(pattern, *subject, at)? {
                Some((found, next)) => (self.match_array(&found)?, next),
                None => return Ok(None),
            },
            (None, Some((subject, separator))) => {
                let is_there = self.letter(*subject, at)?.1;
                if !self.decide(is_there)? {
                    return Ok(None);
                }
                let next = self.after_letter(*subject, at, separator.has_pairs)?;
                (Value::String(self.formulas.between(*subject, at, next)?), next)
            }
            (None, None) => {
                return Err(self.open("a loop changes the letters that it goes through"));
            }
        };
        cursor.next = Value::Number(next);
        Ok(Some(item))
    }

    /// The next index. With `has_pairs` it is not between the halves of a code point.
    fn after_letter(&mut self, subject: TermId, at: TermId, has_pairs: bool) -> Flow<TermId> {
        let point = if has_pairs { self.code_point(subject, at)?.term() } else { None };
        let is_pair = point.map(|point| self.formulas.at_least(point, 0x10000));
        let is_pair = is_pair.map_or(Ok(false), |it| self.decide(it))?;
        Ok(self.formulas.shift(at, 1 + i64::from(is_pair)))
    }

    /// The first match from an index on, and the index from which a global regex looks for the next.
    pub(super) fn next_match(
        &mut self,
        pattern: &Rc<Pattern>,
        subject: TermId,
        from: TermId,
    ) -> Flow<Option<(Rc<Match>, TermId)>> {
        let is_within = self.formulas.reaches(subject, from);
        if !self.decide(is_within)? {
            return Ok(None);
        }
        let (is_found, found) = self.find(pattern, subject, from)?;
        if !self.decide(is_found)? {
            return Ok(None);
        }
        let (start, end) = (self.edge_of(&found, false)?, self.edge_of(&found, true)?);
        let is_empty = self.formulas.equal(start, end);
        let next = if self.decide(is_empty)? {
            self.after_letter(subject, end, pattern.has_pairs)?
        } else {
            end
        };
        Ok(Some((found, next)))
    }

    /// The variable for a search, if it is in the same string in every round but from another index.
    pub(super) fn search_in_round(
        &mut self,
        pattern: &Rc<Pattern>,
        subject: TermId,
        from: TermId,
    ) -> Option<TermId> {
        let is_on_tape = self.varies_by_round(from) && !self.varies_by_round(subject);
        is_on_tape.then(|| self.made(Made::Search(pattern.clone(), subject, from), Sort::Bool))
    }

    /// Where a group starts and ends.
    pub(super) fn marks_of(&mut self, search: TermId, group: u32) -> [TermId; 2] {
        [Mark::Open(group), Mark::Close(group)].map(|mark| {
            let index = self.made(Made::Mark(search, mark), Sort::Int);
            self.formulas.within(index, Range(0, LONGEST))
        })
    }

    pub(super) fn searched_piece(
        &mut self,
        search: TermId,
        subject: TermId,
        piece: &Piece,
    ) -> Flow<TermId> {
        let [start, end] = self.marks_of(search, piece.group().unwrap_or(0));
        let ends = match piece {
            Piece::Before => vec![self.formulas.int(0), start],
            Piece::After => vec![end, self.formulas.length(subject)],
            _ => vec![start, end],
        };
        let text = self.formulas.between(subject, ends[0], ends[1])?;
        let Piece::Group { group, instead, otherwise } = piece else { return Ok(text) };
        let (is_set, otherwise) = (
            self.made(Made::IsSet(search, *group), Sort::Bool),
            self.formulas.word(otherwise.clone()),
        );
        let text = instead.clone().map_or(text, |word| self.formulas.word(word));
        Ok(if *piece == Piece::of_group(*group) {
            text
        } else {
            self.formulas.choose(is_set, text, otherwise)
        })
    }
}
