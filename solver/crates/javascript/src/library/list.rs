//! Arrays of strings whose length depends on the inputs, as `split` gives them.
//!
//! Such a [`List`] is one string, in which the letter 🄴 ends each item. Splitting `a,b` at its commas gives
//! `a🄴b🄴`. Taking an item, counting them and joining them are then transducers or regular tests, and hold
//! for any length. Anything else takes one path for each length, up to the bound on loops.

use alloc::rc::Rc;
use alloc::vec::Vec;
use alloc::{format, vec};

use base::Stop;
use terms::functions::{Piece, Rewrite, Scope};
use terms::patterns::{Flags, Matcher, Pattern, Scan};
use terms::{Op, Sort, TermId};

use super::ARRAY_PROTOTYPE;
use super::matching::cut;
use crate::heap::Cell;
use crate::object::{Class, Function, Integrity, List};
use crate::run::{Exit, Flow, Made, Run, to_int32};
use crate::value::{Value, argument};

/// The letter [`CUT`](terms::patterns::CUT), and one item with its end, for patterns.
pub(super) const C: char = '🄴';
const ITEM: &str = "(?:[^🄴]*🄴)";
/// A pattern counts up to this many items.
const FURTHEST: i64 = 256;

impl Run<'_> {
    pub fn list(&mut self, list: List) -> Flow {
        self.new_object(Class::List(list), ARRAY_PROTOTYPE)
    }

    /// The list that a value is, unless it has been locked or has a class of its own.
    pub(super) fn as_list(&mut self, array: &Value) -> Flow<Option<(Cell, List)>> {
        let Some(cell) = array.as_object() else { return Ok(None) };
        let object = self.object(cell)?;
        let is_plain = (object.integrity, object.prototype, object.size())
            == (Integrity::Open, Some(ARRAY_PROTOTYPE), 0);
        Ok(if let (Class::List(list), true) = (&object.class, is_plain) {
            Some((cell, list.clone()))
        } else {
            None
        })
    }

    /// The one string that a list of these is kept as.
    pub fn joined(&mut self, items: &[TermId]) -> Result<TermId, Stop> {
        let end = self.formulas.word(cut());
        self.formulas.concat(&Vec::from_iter(items.iter().flat_map(|&item| [item, end])))
    }

    /// The terms of some values, if all are strings on this path.
    pub(super) fn strings(&mut self, values: &[Value]) -> Flow<Option<Vec<TermId>>> {
        let string = |value: &Value| match value {
            Value::Unknown(_) => Ok(None),
            _ => self.resolve(value).map(|it| it.term().filter(|_| matches!(it, Value::String(_)))),
        };
        values.iter().map(string).collect()
    }

    pub(super) fn change_list(&mut self, cell: Cell, list: List) -> Flow<()> {
        self.change(cell, |object| object.class = Class::List(list))
    }

    pub(super) fn split(&mut self, subject: TermId, separator: &Value, limit: &Value) -> Flow {
        let regex = self.regex(separator)?;
        let limit = if limit.is_undefined() {
            None
        } else {
            Some(to_int32(self.constant_number(limit, "a limit")?) as u32)
        };
        let pieces = match regex {
            None if separator.is_undefined() => self.array(vec![Value::String(subject)])?,
            Some(regex) => {
                let flags = Flags { is_sticky: false, ..regex.pattern.flags };
                self.split_at(subject, &Rc::new(Pattern { flags, ..(*regex.pattern).clone() }))?
            }
            None => {
                let part = self.text(separator)?;
                let (part, has_letters) = (self.settle(part)?, self.formulas.has_letters(part));
                match self.formulas.as_word(part) {
                    None if self.decide(has_letters)? => {
                        let end = self.formulas.word(cut());
                        let marked =
                            self.formulas.apply(Op::Replace(Scope::All), &[subject, part, end])?;
                        let joined = self.formulas.concat(&[marked, end])?;
                        self.list(List { joined, least: 1, split: None })?
                    }
                    word => {
                        let pattern = self.literal_pattern(&word.unwrap_or_default())?;
                        self.split_at(subject, &pattern)?
                    }
                }
            }
        };
        let Some(limit) = limit else { return Ok(pieces) };
        let ends = [self.int(0), self.int(limit.into())];
        self.slice(&pieces, &ends)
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
        self.list(List { joined, least: 1, split })
    }

    pub fn list_length(&mut self, list: &List) -> TermId {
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
    pub fn unroll(&mut self, list: &List) -> Flow<Vec<TermId>> {
        let (length, mut items) = (self.list_length(list), Vec::new());
        // If the program has put a limit on the length, every length up to that is followed.
        let most = Some(self.range(length).1).filter(|&it| it <= FURTHEST);
        let most = most.map_or(list.least as usize + self.exploration.bound, |it| it as usize);
        loop {
            let has_more = self.formulas.at_least(length, items.len() as i64 + 1);
            if !self.decide(has_more)? {
                return Ok(items);
            } else if items.len() >= most {
                return Err(Exit::Blocked(
                    self.past_the_bound("every number of items or matches here"),
                ));
            }
            self.step(items.len())?;
            items.push(self.nth_item(list.joined, items.len() as i64)?);
        }
    }

    /// `list[index]`, if there is such an item.
    pub fn list_item(&mut self, list: &List, index: TermId) -> Flow<Option<Value>> {
        let length = self.list_length(list);
        let (item, least) = match self.formulas.parts(index) {
            _ if self.varies_by_round(index) && !self.varies_by_round(list.joined) => {
                let next = self.formulas.shift(index, 1);
                let limits =
                    [self.formulas.at_least(index, 0), self.formulas.at_most(next, length)];
                let is_there = self.formulas.and(&limits);
                let item = self.made(Made::Item(list.joined, index), Sort::String);
                return Ok(self.decide(is_there)?.then_some(Value::String(item)));
            }
            (None, index @ 0..FURTHEST) => (self.nth_item(list.joined, index)?, index + 1),
            (None, ..0) => return Ok(None),
            (Some(base), offset) if base == length && (-FURTHEST..0).contains(&offset) => {
                let source = format!("([^{C}]*){C}{ITEM}{{{}}}$", -offset - 1);
                (self.formulas.extract(&source, &format!("%.at({offset})"), list.joined)?, -offset)
            }
            (Some(base), 0..) if base == length => return Ok(None),
            _ => {
                let items: Vec<Value> = self.unroll(list)?.into_iter().map(Value::String).collect();
                let item = self.item_among(&items, index)?;
                return Ok(Some(self.resolve(&item)?).filter(|it| !it.is_undefined()));
            }
        };
        let is_there = self.formulas.at_least(length, least);
        Ok(self.decide(is_there)?.then_some(Value::String(item)))
    }

    /// `list.slice(start, end)`, unless it counts its start from the end and its end from the start.
    pub fn sublist(&mut self, list: &List, start: i64, end: Option<i64>) -> Flow<Option<List>> {
        let source = match (start, end) {
            _ if start.abs().max(end.unwrap_or(0).abs()) > FURTHEST => return Ok(None),
            (0, None) => return Ok(Some(list.clone())),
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
        array: &Value,
        name: &str,
        arguments: &[Value],
    ) -> Flow<Option<Value>> {
        let Some((cell, list)) = &self.as_list(array)? else { return Ok(None) };
        let is_boolean = |it: &Value| {
            let function = Some(it).filter(|it| it.is_resolved()).and_then(|it| self.function(it));
            matches!(function.as_deref(), Some(Function::Builtin(it)) if it.name == "Boolean")
        };
        let (cell, drops_empty_ones) = (*cell, arguments.first().is_some_and(is_boolean));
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
                self.sublist(list, start.unwrap_or(0), end)?
                    .map(|list| self.list(list))
                    .transpose()?
            }
            ("pop" | "shift", _) => {
                let (index, rest) = match name {
                    "pop" => (self.formulas.shift(length, -1), self.sublist(list, 0, Some(-1))?),
                    _ => (self.formulas.int(0), self.sublist(list, 1, None)?),
                };
                let item = self.list_item(list, index)?;
                rest.into_iter().try_for_each(|rest| self.change_list(cell, rest))?;
                Some(item.unwrap_or(Value::Undefined))
            }
            ("push" | "unshift", _) => {
                let Some(items) = self.strings(arguments)? else { return Ok(None) };
                let (more, count) = (self.joined(&items)?, items.len() as i64);
                let parts = if name == "push" { [list.joined, more] } else { [more, list.joined] };
                let joined = self.formulas.concat(&parts)?;
                self.change_list(cell, List { joined, least: list.least + count, split: None })?;
                Some(Value::Number(self.formulas.shift(length, count)))
            }
            ("includes", &[Value::String(item)]) => {
                let all = self.formulas.concat(&[end, list.joined])?;
                let one = self.formulas.concat(&[end, item, end])?;
                Some(Value::Bool(self.formulas.apply(Op::Contains, &[all, one])?))
            }
            ("filter", _) if drops_empty_ones => {
                let empty = self.formulas.own_pattern(&format!("(?<![^{C}]){C}"), "")?;
                let rewrite = Rewrite::replacing(empty, Scan::All, Vec::new());
                let joined = self.formulas.rewrite(rewrite, "%.filter(Boolean)", list.joined)?;
                Some(self.list(List { joined, least: 0, split: None })?)
            }
            ("reverse", _) => {
                let Some((subject, pattern)) = list.letters().filter(|it| !it.1.has_pairs) else {
                    return Ok(None);
                };
                let split = Some((self.formulas.apply(Op::Reverse, &[*subject])?, pattern.clone()));
                let items = self.formulas.without_last(list.joined, 1)?;
                let items = self.formulas.apply(Op::Reverse, &[items])?;
                let joined = self.formulas.concat(&[items, end])?;
                self.change_list(cell, List { joined, least: list.least, split })?;
                Some(Value::Object(cell))
            }
            _ => None,
        })
    }
}
