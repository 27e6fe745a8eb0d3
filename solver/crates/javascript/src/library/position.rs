//! The methods of strings that take or give positions.

use alloc::format;
use alloc::rc::Rc;
use alloc::vec;

use automata::LetterSet;
use base::Word;
use terms::functions::{Piece, Rewrite};
use terms::patterns::{Node, Pattern, Scan, Side};
use terms::{Op, TermId};

use crate::formulas::{Cut, LONGEST, Range};
use crate::run::{Flow, Run};
use crate::value::{NAN, Value};

impl Run<'_> {
    /// A position that counts from the end if it is negative.
    pub(super) fn relative(
        &mut self,
        value: &Value,
        default: TermId,
        length: TermId,
    ) -> Flow<TermId> {
        let position = self.integer(value, default)?;
        let is_from_start = self.formulas.at_least(position, 0);
        Ok(if self.decide(is_from_start)? { position } else { self.formulas.add(length, position) })
    }

    /// The letter at a position, or the empty string, and whether there is one.
    pub(super) fn letter(&mut self, subject: TermId, position: TermId) -> Flow<(TermId, TermId)> {
        let (next, length) = (self.formulas.shift(position, 1), self.formulas.length(subject));
        let letter = self.formulas.between(subject, position, next)?;
        let base = self.formulas.parts(position).0;
        if base.is_some_and(|base| base != length) {
            return Ok((letter, self.formulas.has_letters(letter)));
        }
        let limits = [self.formulas.at_least(position, 0), self.formulas.at_most(next, length)];
        Ok((letter, self.formulas.and(&limits)))
    }

    pub fn letter_or_undefined(&mut self, subject: TermId, position: TermId) -> Flow {
        let (letter, is_there) = self.letter(subject, position)?;
        Ok(if self.decide(is_there)? { Value::String(letter) } else { Value::Undefined })
    }

    pub(super) fn char_code(&mut self, subject: TermId, position: TermId) -> Flow {
        let (letter, is_there) = self.letter(subject, position)?;
        if !self.decide(is_there)? {
            return Ok(NAN);
        }
        Ok(Value::Number(self.formulas.measure(Op::ToCode, &[letter], Range(0, 0xFFFF))?))
    }

    /// `codePointAt`.
    pub(super) fn code_point(&mut self, subject: TermId, position: TermId) -> Flow {
        let Value::Number(first) = self.char_code(subject, position)? else {
            return Ok(Value::Undefined);
        };
        let next = self.formulas.shift(position, 1);
        if self.is_within(first, 0xD800, 0xDBFF)?
            && let Value::Number(second) = self.char_code(subject, next)?
            && self.is_within(second, 0xDC00, 0xDFFF)?
        {
            let factor = self.formulas.int(0x400);
            let high = self.formulas.multiply(factor, first);
            let sum = self.formulas.add(high, second);
            return Ok(Value::Number(self.formulas.shift(sum, 0x10000 - 0xD800 * 0x400 - 0xDC00)));
        }
        Ok(Value::Number(first))
    }

    /// Decides whether an integer is between two constants, which count as within.
    pub(super) fn is_within(&mut self, number: TermId, least: i64, most: i64) -> Flow<bool> {
        let [is_enough, is_more] = [least, most + 1].map(|it| self.formulas.at_least(number, it));
        Ok(self.decide(is_enough)? && !self.decide(is_more)?)
    }

    /// `slice`, `substring` or `substr`.
    pub(super) fn piece_of(
        &mut self,
        subject: TermId,
        name: &str,
        first: &Value,
        second: &Value,
    ) -> Flow {
        let (zero, length) = (self.formulas.int(0), self.formulas.length(subject));
        let (start, end) = match name {
            "slice" => {
                (self.relative(first, zero, length)?, self.relative(second, length, length)?)
            }
            "substring" => {
                let (start, end) = (self.integer(first, zero)?, self.integer(second, length)?);
                // Past the end or before the start, the order makes no difference.
                let is_in_order = self.formulas.at_most(start, end);
                let keeps = start == zero || end == length || self.decide(is_in_order)?;
                if keeps { (start, end) } else { (end, start) }
            }
            _ if matches!(second, Value::Undefined) => {
                (self.relative(first, zero, length)?, length)
            }
            _ => {
                let start = self.relative(first, zero, length)?;
                let start = self.formulas.greatest(zero, start);
                let (start, count) = (self.settle(start)?, self.integer(second, zero)?);
                (start, self.formulas.add(start, count))
            }
        };
        Ok(Value::String(self.formulas.between(subject, start, end)?))
    }

    /// The pattern that matches just this word.
    pub(super) fn literal_pattern(&mut self, word: &Word) -> Flow<Rc<Pattern>> {
        self.step(word.len())?;
        self.formulas.budget.reserve(word.len(), 2 * size_of::<Node>())?;
        Ok(Rc::new(Pattern::new(Node::word(word), &word.abridged())))
    }

    /// The part, if it is a constant that a transducer can look for in the subject.
    fn sought(&self, subject: TermId, part: TermId) -> Option<Word> {
        let word = self.formulas.as_word(part).filter(|word| !word.is_empty());
        word.filter(|_| self.formulas.as_word(subject).is_none())
    }

    /// `position` if there is a match, and −1 if not.
    pub(super) fn or_minus_one(&mut self, is_found: TermId, position: TermId) -> Value {
        let minus_one = self.formulas.int(-1);
        Value::Number(self.formulas.choose(is_found, position, minus_one))
    }

    pub(super) fn index_of(&mut self, subject: TermId, part: TermId, from: &Value) -> Flow {
        let (zero, length) = (self.formulas.int(0), self.formulas.length(subject));
        let from = self.integer(from, zero)?;
        let Some(word) = self.sought(subject, part) else {
            let from = self.formulas.greatest(zero, from);
            let arguments = [subject, part, self.formulas.least(from, length)];
            return Ok(Value::Number(self.formulas.measure(
                Op::IndexOf,
                &arguments,
                Range(-1, LONGEST),
            )?));
        };
        let pattern = self.literal_pattern(&word)?;
        if let Some(search) = self.search_in_round(&pattern, subject, from) {
            let [start, _] = self.marks_of(search, 0);
            return Ok(self.or_minus_one(search, start));
        }
        let head = self.formulas.between(subject, zero, from)?;
        let tail = self.formulas.between(subject, from, length)?;
        let cut = self.cut_at_match(&pattern, Scan::First, tail, false)?;
        let before = self.formulas.concat(&[head, cut.before])?;
        let marked = cut.marked.filter(|_| tail == subject);
        let position = self.formulas.position(subject, Cut { before, after: cut.after, marked });
        let is_found = self.formulas.apply(Op::Contains, &[tail, part])?;
        Ok(self.or_minus_one(is_found, position))
    }

    pub(super) fn last_index_of(&mut self, subject: TermId, part: TermId, from: &Value) -> Flow {
        let (zero, length) = (self.formulas.int(0), self.formulas.length(subject));
        let end = match self.number(from)? {
            Value::Double(number) if number.is_nan() => length,
            from => {
                let from = self.integer(&from, zero)?;
                let (from, size) = (self.formulas.greatest(zero, from), self.formulas.length(part));
                let from = self.settle(from)?;
                self.formulas.add(from, size)
            }
        };
        let head = self.formulas.between(subject, zero, end)?;
        let Some(word) = self.sought(subject, part) else {
            let index =
                self.formulas.measure(Op::LastIndexOf, &[head, part], Range(-1, LONGEST))?;
            return Ok(Value::Number(index));
        };
        // The longest prefix that the part follows.
        let anything = Node::repeat(Node::Letters(LetterSet::all()), 0, None, true);
        let follows = Node::look(Side::Ahead, true, Node::word(&word));
        let root = Node::Sequence(vec![Node::edge(Side::Behind), anything, follows]);
        let (pattern, shown) = (Rc::new(Pattern::new(root, "")), word.abridged());
        let prefix = Rewrite::extracting(pattern.clone(), Scan::First, vec![Piece::of_group(0)]);
        let before = self.formulas.rewrite(prefix, &format!("beforeLast(%, {shown})"), head)?;
        let suffix = Rewrite::replacing(pattern, Scan::First, vec![]);
        let suffix = self.formulas.rewrite(suffix, &format!("fromLast(%, {shown})"), head)?;
        let tail = self.formulas.between(subject, end, length)?;
        let after = self.formulas.concat(&[suffix, tail])?;
        let position = self.formulas.position(subject, Cut { before, after, marked: None });
        let is_found = self.formulas.apply(Op::Contains, &[head, part])?;
        Ok(self.or_minus_one(is_found, position))
    }

    /// `includes`, `startsWith` or `endsWith`.
    pub(super) fn has_part(
        &mut self,
        subject: TermId,
        name: &str,
        part: &Value,
        at: &Value,
    ) -> Flow {
        if self.regex(part)?.is_some() {
            let error = self.error(format!("`{name}` throws a TypeError when it is given a regex"));
            return Err(self.refuse(error.with_help("write `regex.test(text)`")));
        }
        let (part, zero, length) =
            (self.text(part)?, self.formulas.int(0), self.formulas.length(subject));
        let (start, end) = match name {
            "endsWith" => (zero, self.integer(at, length)?),
            _ => (self.integer(at, zero)?, length),
        };
        let piece = self.formulas.between(subject, start, end)?;
        Ok(Value::Bool(match name {
            "includes" => self.formulas.apply(Op::Contains, &[piece, part])?,
            "startsWith" => self.formulas.apply(Op::PrefixOf, &[part, piece])?,
            _ => self.formulas.apply(Op::SuffixOf, &[part, piece])?,
        }))
    }
}
