//! Arrays of strings whose length depends on the inputs, as `split` gives them.
//!
//! Such a [`List`] is one string, in which the letter 🄴 ends each item. Splitting `a,b` at its commas gives
//! `a🄴b🄴`. Taking an item, counting them and joining them are then transducers or regular tests, and hold
//! for any length. Anything else takes one path for each length, up to the bound on loops.

use alloc::rc::Rc;
use alloc::vec::Vec;
use alloc::{format, vec};

use terms::functions::{Piece, Rewrite, Scope};
use terms::patterns::{Flags, Matcher, Node, Pattern, Scan};
use terms::{Op, TermId};

use super::regex::cut;
use crate::run::{Exit, Flow, Run};
use crate::value::{Cell, Class, Content, List, Value, argument};

/// The letter [`CUT`](terms::patterns::CUT), and one item with its end, for patterns.
pub(super) const C: char = '🄴';
const ITEM: &str = "(?:[^🄴]*🄴)";
/// A pattern counts up to this many items.
const FURTHEST: i64 = 256;

impl Run<'_> {
    fn list(&mut self, list: List) -> Value {
        self.object(Class::Array, Content::List(list))
    }

    pub(super) fn as_list(&self, array: &Value) -> Option<(Cell, List)> {
        let Value::Object(_, cell) = *array else { return None };
        if let Content::List(list) = self.read(cell) { Some((cell, list)) } else { None }
    }

    pub(super) fn split(&mut self, subject: TermId, separator: &Value, limit: &Value) -> Flow {
        let pieces = match separator {
            Value::Undefined => self.array(vec![Value::String(subject)])?,
            Value::Regex(regex) => {
                let flags = Flags { is_sticky: false, ..regex.pattern.flags };
                self.split_at(subject, &Rc::new(Pattern { flags, ..(*regex.pattern).clone() }))?
            }
            _ => {
                let part = self.text(separator)?;
                let (part, has_letters) = (self.settle(part)?, self.formulas.has_letters(part));
                match self.formulas.as_word(part) {
                    None if self.decide(has_letters)? => {
                        let end = self.formulas.word(cut());
                        let marked =
                            self.formulas.apply(Op::Replace(Scope::All), &[subject, part, end])?;
                        let joined = self.formulas.concat(&[marked, end])?;
                        self.list(List { joined, least: 1, split: None })
                    }
                    word => {
                        let pattern = self.literal_pattern(&word.unwrap_or_default())?;
                        self.split_at(subject, &pattern)?
                    }
                }
            }
        };
        if let Value::Undefined = limit {
            return Ok(pieces);
        }
        let limit = self.constant_integer(limit, 0, "a limit")?.rem_euclid(1 << 32);
        let ends = [self.int(0), self.int(limit)];
        self.method(&pieces, "slice", &ends)
    }

    fn split_at(&mut self, subject: TermId, pattern: &Rc<Pattern>) -> Flow {
        self.formulas.spend_on(pattern)?;
        let has_letters = self.formulas.has_letters(subject);
        let matches_nothing = Matcher::new(pattern, &[], &self.formulas.budget).find(0)?.is_some();
        if matches_nothing && !self.decide(has_letters)? {
            return self.array(Vec::new());
        }
        let (end, groups) = (Piece::Text(cut()), 1..=pattern.group_count);
        let captured = groups.clone().flat_map(|group| [Piece::of_group(group), end.clone()]);
        let pieces = [end.clone()].into_iter().chain(captured).collect();
        let rewrite = Rewrite {
            ending: cut(),
            ..Rewrite::replacing(pattern.clone(), Scan::Separators, pieces)
        };
        if let Some(word) = self.formulas.as_word(subject) {
            let (matches, mut items, mut done) =
                (rewrite.matches(&word, &self.formulas.budget)?.1, Vec::new(), 0);
            self.note_matches(&word, &matches);
            for captures in &matches {
                let (start, end) = captures[0].unwrap_or_default();
                items.push(Some((done, start)));
                items.extend(&captures[1..]);
                done = end;
            }
            items.push(Some((done, word.len())));
            let item = |place: Option<_>| {
                place.map_or(Value::Undefined, |(from, to)| self.string(&word[from..to]))
            };
            let items = items.into_iter().map(item).collect();
            return self.array(items);
        } else if !self.always_sets(pattern, groups.clone())? {
            return Err(
                self.unsupported("splitting at a regex with a group that may stay `undefined`")
            );
        }
        let joined =
            self.formulas.rewrite(rewrite, &format!("%.split({})", pattern.text), subject)?;
        let split = groups.is_empty().then(|| (subject, pattern.clone()));
        Ok(self.list(List { joined, least: 1, split }))
    }

    pub(super) fn list_length(&mut self, list: &List) -> TermId {
        self.formulas.count_cuts(list.joined, list.least)
    }

    /// The item at an index, or the empty string.
    pub(super) fn nth_item(&mut self, joined: TermId, index: i64) -> Flow<TermId> {
        Ok(self.formulas.extract(
            &format!("^{ITEM}{{{index}}}([^{C}]*)"),
            &format!("%[{index}]"),
            joined,
        )?)
    }

    /// Decides the length, and gives the items.
    pub(super) fn unroll(&mut self, list: &List) -> Flow<Vec<TermId>> {
        let (length, taken, mut items) = (self.list_length(list), self.taken, Vec::new());
        loop {
            let has_more = self.formulas.at_least(length, items.len() as i64 + 1);
            if !self.decide(has_more)? {
                return Ok(items);
            } else if self.taken - taken > self.exploration.bound {
                return Err(Exit::Open(
                    self.past_the_bound("every number of items or matches here"),
                ));
            }
            self.step(items.len())?;
            items.push(self.nth_item(list.joined, items.len() as i64)?);
        }
    }

    /// `list[index]`, if the index is a known distance from either end.
    pub(super) fn list_item(&mut self, list: &List, index: TermId) -> Flow<Option<Value>> {
        let length = self.list_length(list);
        let (item, least) = match self.formulas.parts(index) {
            (None, index @ 0..FURTHEST) => (self.nth_item(list.joined, index)?, index + 1),
            (Some(base), offset) if base == length && (-FURTHEST..0).contains(&offset) => {
                let source = format!("([^{C}]*){C}{ITEM}{{{}}}$", -offset - 1);
                (self.formulas.extract(&source, &format!("%.at({offset})"), list.joined)?, -offset)
            }
            _ => return Ok(None),
        };
        let is_there = self.formulas.at_least(length, least);
        Ok(Some(if self.decide(is_there)? { Value::String(item) } else { Value::Undefined }))
    }

    /// `list.slice(start, end)`, unless it counts its start from the end and its end from the start.
    fn sublist(&mut self, list: &List, start: i64, end: Option<i64>) -> Flow<Option<List>> {
        let source = match (start, end) {
            _ if start.abs().max(end.unwrap_or(0).abs()) > FURTHEST => return Ok(None),
            (0.., None) => format!("^{ITEM}{{{start}}}([^]*)"),
            (0.., Some(end @ 0..)) => {
                format!("^{ITEM}{{{start}}}({ITEM}{{0,{}}})", (end - start).max(0))
            }
            (0.., Some(end)) => format!("^{ITEM}{{{start}}}({ITEM}*){ITEM}{{{}}}$", -end),
            (_, Some(0..)) => return Ok(None),
            (_, end) => {
                let end = end.unwrap_or(0);
                format!("({ITEM}{{0,{}}}){ITEM}{{{}}}$", (end - start).max(0), -end)
            }
        };
        let notation =
            end.map_or(format!("%.slice({start})"), |end| format!("%.slice({start}, {end})"));
        Ok(Some(List {
            joined: self.formulas.extract(&source, &notation, list.joined)?,
            least: 0,
            split: None,
        }))
    }

    pub(super) fn join_list(&mut self, list: &List, separator: TermId) -> Flow<TermId> {
        let Some(word) = self.formulas.as_word(separator) else {
            let (items, end) =
                (self.formulas.without_last(list.joined, 1)?, self.formulas.word(cut()));
            return Ok(self.formulas.apply(Op::Replace(Scope::All), &[items, end, separator])?);
        };
        let notation = format!(".join({})", word.abridged());
        let (rewrite, notation, subject) = match &list.split {
            Some((subject, pattern)) => {
                let rewrite =
                    Rewrite::replacing(pattern.clone(), Scan::Separators, vec![Piece::Text(word)]);
                (rewrite, format!("%.split({}){notation}", pattern.text), *subject)
            }
            None => {
                let ends = self.formulas.own_pattern(&format!("{C}$|({C})"), "")?;
                (
                    Rewrite::replacing(ends, Scan::All, vec![Piece::when(1, word)]),
                    format!("%{notation}"),
                    list.joined,
                )
            }
        };
        Ok(self.formulas.rewrite(rewrite, &notation, subject)?)
    }

    /// The methods that hold for any length.
    pub(super) fn list_method(
        &mut self,
        cell: Cell,
        list: &List,
        name: &str,
        arguments: &[Value],
    ) -> Flow<Option<Value>> {
        let constant = |run: &Self, index| match argument(arguments, index) {
            Value::Undefined => Some(None),
            Value::Number(number) => run.formulas.as_int(number).map(Some),
            _ => None,
        };
        let (end, length) = (self.formulas.word(cut()), self.list_length(list));
        Ok(match (name, arguments) {
            ("slice", _) => {
                let Some((start, end)) = constant(self, 0).zip(constant(self, 1)) else {
                    return Ok(None);
                };
                self.sublist(list, start.unwrap_or(0), end)?.map(|list| self.list(list))
            }
            ("pop" | "shift", _) => {
                let (index, rest) = match name {
                    "pop" => (self.formulas.shift(length, -1), self.sublist(list, 0, Some(-1))?),
                    _ => (self.formulas.int(0), self.sublist(list, 1, None)?),
                };
                let item = self.list_item(list, index)?;
                rest.into_iter().try_for_each(|rest| self.write(cell, Content::List(rest)))?;
                item
            }
            ("includes", &[Value::String(item)]) => {
                let all = self.formulas.concat(&[end, list.joined])?;
                let one = self.formulas.concat(&[end, item, end])?;
                Some(Value::Bool(self.formulas.apply(Op::Contains, &[all, one])?))
            }
            ("filter", [Value::Builtin("Boolean")]) => {
                let empty = self.formulas.own_pattern(&format!("(?<![^{C}]){C}"), "")?;
                let rewrite = Rewrite::replacing(empty, Scan::All, Vec::new());
                let joined = self.formulas.rewrite(rewrite, "%.filter(Boolean)", list.joined)?;
                Some(self.list(List { joined, least: 0, split: None }))
            }
            ("reverse", _) => {
                let is_by_letter =
                    |it: &&(_, Rc<Pattern>)| it.1.root == Node::word(&[]) && !it.1.has_pairs;
                let Some((subject, pattern)) = list.split.as_ref().filter(is_by_letter) else {
                    return Ok(None);
                };
                let split = Some((self.formulas.apply(Op::Reverse, &[*subject])?, pattern.clone()));
                let items = self.formulas.without_last(list.joined, 1)?;
                let items = self.formulas.apply(Op::Reverse, &[items])?;
                let joined = self.formulas.concat(&[items, end])?;
                self.write(cell, Content::List(List { joined, least: list.least, split }))?;
                Some(Value::Object(Class::Array, cell))
            }
            _ => None,
        })
    }
}
