//! Matching a regex: `test`, `exec`, `match` and `search`, and `lastIndex`.

use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::ops::RangeInclusive;

use base::Word;
use terms::functions::{Piece, Rewrite};
use terms::patterns::{CUT, Captures, LEADS, Matcher, Pattern, Scan, TRAILS};

use terms::{Sort, TermId};

use super::regex::Regex;
use crate::formulas::Cut;
use crate::object::{Class, Cursor, List, Object, Property, Walk};
use crate::run::{Exit, Flow, Hint, Made, Run};
use crate::value::Value;

pub(super) struct Match {
    pub pattern: Rc<Pattern>,
    pub subject: TermId,
    pub which: Which,
}

pub(super) enum Which {
    /// The subject is constant.
    Known(Captures),
    /// The one that a scan finds in this text, which is the subject, perhaps with a cut in it.
    Scanned(Scan, TermId),
    /// One of all the matches, counted from 0.
    Nth(i64),
    /// The one that this [search](Made::Search) finds, in a round of a loop.
    Searched(TermId),
}

/// Whether there is a match, and the match if there is.
type Attempt = (TermId, Rc<Match>);

pub(super) fn cut() -> Word {
    Word::from(&[CUT][..])
}

impl Run<'_> {
    pub(super) fn rewind(&mut self, regex: &Regex) -> Flow<()> {
        let zero = self.int(0);
        self.write(regex.last_index, zero)
    }

    /// The two sides of the start of a match, or of its end. With no match, all is before.
    pub(super) fn cut_at_match(
        &mut self,
        pattern: &Rc<Pattern>,
        scan: Scan,
        text: TermId,
        is_end: bool,
    ) -> Flow<Cut> {
        let (whole, mark) = (Piece::of_group(0), Piece::Text(cut()));
        let (names, before, after, marked) = match is_end {
            true => (["upTo", "after", "markEnd"], vec![whole.clone()], vec![], vec![whole, mark]),
            false => {
                (["before", "from", "markStart"], vec![], vec![whole.clone()], vec![mark, whole])
            }
        };
        let mut side = |name, pieces, keeps_before, keeps_after| {
            let rewrite = Rewrite {
                keeps_before,
                keeps_after,
                ..Rewrite::replacing(pattern.clone(), scan, pieces)
            };
            self.formulas.rewrite(rewrite, &format!("{name}(%, {})", pattern.text), text)
        };
        Ok(Cut {
            before: side(names[0], before, true, false)?,
            after: side(names[1], after, false, true)?,
            marked: Some(side(names[2], marked, true, true)?),
        })
    }

    /// Where a match starts or ends.
    pub(super) fn edge_of(&mut self, found: &Match, is_end: bool) -> Flow<TermId> {
        let cut = match &found.which {
            Which::Known(captures) => {
                let (start, end) = captures[0].unwrap_or_default();
                return Ok(self.formulas.int(if is_end { end } else { start } as i64));
            }
            &Which::Searched(search) => return Ok(self.marks_of(search, 0)[usize::from(is_end)]),
            Which::Scanned(scan, text) => {
                self.cut_at_match(&found.pattern, *scan, *text, is_end)?
            }
            Which::Nth(_) => {
                let pieces = [Piece::Before, Piece::of_group(0), Piece::After];
                let (before, after) = pieces.split_at(1 + usize::from(is_end));
                Cut {
                    before: self.pieces(found, before)?,
                    after: self.pieces(found, after)?,
                    marked: None,
                }
            }
        };
        Ok(self.formulas.position(found.subject, cut))
    }

    /// What a template writes for a match.
    pub(super) fn pieces(&mut self, found: &Match, pieces: &[Piece]) -> Flow<TermId> {
        let parts: Flow<Vec<TermId>> =
            pieces.iter().map(|piece| self.piece(found, piece)).collect();
        Ok(self.formulas.concat(&parts?)?)
    }

    pub(super) fn piece(&mut self, found: &Match, piece: &Piece) -> Flow<TermId> {
        let Match { pattern, subject, which } = found;
        let notation = |piece: &Piece| match piece {
            Piece::Text(_) => String::new(),
            Piece::Group { group, instead: None, .. } => {
                format!("%.match({})[{group}]", pattern.text)
            }
            Piece::Group { group, .. } => format!("captured(%, {}, {group})", pattern.text),
            Piece::Before => format!("before(%, {})", pattern.text),
            Piece::After => format!("after(%, {})", pattern.text),
        };
        match (which, piece) {
            (_, Piece::Text(word)) => Ok(self.formulas.word(word.clone())),
            (Which::Known(captures), _) => {
                let subject = self.formulas.as_word(*subject).unwrap_or_default();
                let text = piece.text(&subject, captures);
                self.step(1 + text.len() / 16)?;
                Ok(self.formulas.word(text))
            }
            (&Which::Searched(search), _) => self.searched_piece(search, *subject, piece),
            (&Which::Scanned(scan, text), Piece::Before) => {
                Ok(self.cut_at_match(pattern, scan, text, false)?.before)
            }
            (&Which::Scanned(scan, text), Piece::After) => {
                Ok(self.cut_at_match(pattern, scan, text, true)?.after)
            }
            (&Which::Scanned(scan, text), _) => {
                let rewrite = Rewrite::extracting(pattern.clone(), scan, vec![piece.clone()]);
                Ok(self.formulas.rewrite(rewrite, &notation(piece), text)?)
            }
            (&Which::Nth(index), _) => {
                let pieces = vec![piece.clone(), Piece::Text(cut())];
                let rewrite = Rewrite::extracting(pattern.clone(), Scan::All, pieces);
                let joined = self.formulas.rewrite(
                    rewrite,
                    &format!("each({})", notation(piece)),
                    *subject,
                )?;
                self.nth_item(joined, index)
            }
        }
    }

    fn has_captured(&mut self, found: &Match, group: u32) -> Flow<TermId> {
        let flag = self.piece(found, &Piece::when(group, "1".into()))?;
        Ok(self.formulas.has_letters(flag))
    }

    /// Whether every match gives each of these groups a value.
    pub(super) fn always_sets(&self, pattern: &Pattern, groups: RangeInclusive<u32>) -> Flow<bool> {
        for group in groups {
            self.formulas.spend_on(pattern)?;
            if !pattern.root.always_sets(group) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// `found[group]`.
    pub(super) fn group(&mut self, found: &Match, group: u32) -> Flow {
        let text = Value::String(self.piece(found, &Piece::of_group(group))?);
        let is_set = match &found.which {
            Which::Known(captures) => self.formulas.bool(captures[group as usize].is_some()),
            _ if group == 0 || self.always_sets(&found.pattern, group..=group)? => return Ok(text),
            &Which::Searched(search) => self.made(Made::IsSet(search, group), Sort::Bool),
            _ => self.has_captured(found, group)?,
        };
        Ok(self.either(is_set, &text, &Value::Undefined))
    }

    /// The object with the named groups, if the regex has any.
    pub(super) fn named_groups(&mut self, found: &Match) -> Flow {
        if found.pattern.names.is_empty() {
            return Ok(Value::Undefined);
        }
        let mut groups = Object::new(Class::Plain, None);
        for (name, group) in &found.pattern.names {
            groups.insert(self.key(name), Property::plain(self.group(found, *group)?));
        }
        self.allocate(groups).map(Value::Object)
    }

    /// What `exec` gives for a match.
    pub(super) fn match_array(&mut self, found: &Match) -> Flow {
        let groups = (0..=found.pattern.group_count).map(|group| self.group(found, group));
        let mut array =
            Object::new(Class::Array(groups.collect::<Flow<_>>()?), Some(super::ARRAY_PROTOTYPE));
        let (index, groups) = (self.edge_of(found, false)?, self.named_groups(found)?);
        if let Which::Scanned(..) = found.which {
            let (end, whole) =
                (self.edge_of(found, true)?, self.piece(found, &Piece::of_group(0))?);
            self.formulas.add_stretch(found.subject, (index, end), whole);
        }
        let index = Value::Number(index);
        for (name, value) in
            [("index", index), ("input", Value::String(found.subject)), ("groups", groups)]
        {
            array.insert(self.key(name), Property::plain(value));
        }
        self.allocate(array).map(Value::Object)
    }

    /// Looks for the first match at or after a position that is in the subject.
    pub(super) fn find(
        &mut self,
        pattern: &Rc<Pattern>,
        subject: TermId,
        from: TermId,
    ) -> Flow<Attempt> {
        self.formulas.spend_on(pattern)?;
        let found = |which| Rc::new(Match { pattern: pattern.clone(), subject, which });
        if let Some((word, from)) = self.formulas.as_word(subject).zip(self.formulas.as_int(from)) {
            let captures =
                Matcher::new(pattern, &word, &self.formulas.budget).find(from as usize)?;
            self.note_matches(&word, captures.as_slice());
            let is_found = self.formulas.bool(captures.is_some());
            return Ok((is_found, found(Which::Known(captures.unwrap_or(vec![None])))));
        }
        if let Some(search) = self.search_in_round(pattern, subject, from) {
            return Ok((search, found(Which::Searched(search))));
        }
        let is_first = self.formulas.as_int(from) == Some(0);
        let found = found(match is_first {
            true => Which::Scanned(Scan::First, subject),
            false => Which::Scanned(Scan::AfterCut, self.formulas.marked(subject, from)?),
        });
        let is_found = match is_first && !pattern.root.has_references() {
            true => self.formulas.finds(pattern.clone(), subject)?,
            false => self.has_captured(&found, 0)?,
        };
        Ok((is_found, found))
    }

    /// Looks for a match, and moves the `lastIndex` of a global or sticky regex.
    pub(super) fn attempt_match(&mut self, regex: &Regex, subject: TermId) -> Flow<Attempt> {
        let (pattern, zero) = (&regex.pattern, self.formulas.int(0));
        if !pattern.flags.is_global && !pattern.flags.is_sticky {
            // Its `lastIndex` is converted all the same, which only an object would notice.
            let last_index = self.variable(regex.last_index).value.clone();
            if !matches!(last_index, Value::Number(_)) {
                self.primitive(&last_index, Hint::Number)?;
            }
            return self.find(pattern, subject, zero);
        }
        let from = self.peek(regex.last_index);
        let from = self.integer(&from, zero)?;
        let from = self.formulas.greatest(zero, from);
        let from = self.settle(from)?;
        let is_within = self.formulas.reaches(subject, from);
        if !self.decide(is_within)? {
            self.rewind(regex)?;
            let nothing =
                Match { pattern: pattern.clone(), subject, which: Which::Known(vec![None]) };
            return Ok((self.formulas.bool(false), Rc::new(nothing)));
        }
        if pattern.has_pairs && from != zero {
            let marked = self.formulas.marked(subject, from)?;
            let [lead, trail] =
                [LEADS, TRAILS].map(|it| format!("[\\u{:x}-\\u{:x}]", it.start(), it.end()));
            if self.has_match(&format!("{lead}{}{trail}", super::list::C), marked)? {
                return Err(self.open("`lastIndex` is between the halves of a surrogate pair"));
            }
        }
        let (is_found, found) = self.find(pattern, subject, from)?;
        let end = self.edge_of(&found, true)?;
        let next = Value::Number(self.formulas.choose(is_found, end, zero));
        self.write(regex.last_index, next)?;
        Ok((is_found, found))
    }

    pub(super) fn test(&mut self, regex: &Regex, subject: TermId) -> Flow {
        Ok(Value::Bool(self.attempt_match(regex, subject)?.0))
    }

    pub(super) fn exec(&mut self, regex: &Regex, subject: TermId) -> Flow {
        let (is_found, found) = self.attempt_match(regex, subject)?;
        if self.decide(is_found)? { self.match_array(&found) } else { Ok(Value::Null) }
    }

    pub(super) fn search(&mut self, subject: TermId, regex: &Value) -> Flow {
        let (regex, zero) = (self.as_regex(regex, "")?, self.formulas.int(0));
        let (is_found, found) = self.find(&regex.pattern, subject, zero)?;
        let start = self.edge_of(&found, false)?;
        Ok(self.or_minus_one(is_found, start))
    }

    pub(super) fn match_method(&mut self, subject: TermId, regex: &Value) -> Flow {
        let (regex, zero) = (self.as_regex(regex, "")?, self.formulas.int(0));
        if !regex.pattern.flags.is_global {
            return self.exec(&regex, subject);
        }
        self.rewind(&regex)?;
        let is_found = self.find(&regex.pattern, subject, zero)?.0;
        if self.decide(is_found)? {
            self.matched_texts(&regex.pattern, subject)
        } else {
            Ok(Value::Null)
        }
    }

    /// An array of the text of each match.
    pub(super) fn matched_texts(&mut self, pattern: &Rc<Pattern>, subject: TermId) -> Flow {
        if self.formulas.as_word(subject).is_some() {
            let matches = self.all_matches(pattern, subject)?.0;
            let texts: Flow<Vec<Value>> =
                matches.iter().map(|found| self.group(found, 0)).collect();
            return self.array(texts?);
        }
        let pieces = vec![Piece::of_group(0), Piece::Text(cut())];
        let rewrite = Rewrite::extracting(pattern.clone(), Scan::All, pieces);
        let joined =
            self.formulas.rewrite(rewrite, &format!("%.match({})", pattern.text), subject)?;
        self.list(List { joined, least: 0, split: None })
    }

    /// The texts before, between and after the matches.
    fn gaps(&mut self, pattern: &Rc<Pattern>, subject: TermId) -> Flow<List> {
        let rewrite = Rewrite::replacing(pattern.clone(), Scan::All, vec![Piece::Text(cut())]);
        let notation = format!("gaps(%, {})", pattern.text);
        let joined =
            self.formulas.rewrite(Rewrite { ending: cut(), ..rewrite }, &notation, subject)?;
        Ok(List { joined, least: 1, split: None })
    }

    /// Every match, and the texts before, between and after them.
    pub(super) fn all_matches(
        &mut self,
        pattern: &Rc<Pattern>,
        subject: TermId,
    ) -> Flow<(Vec<Rc<Match>>, Vec<TermId>)> {
        let found = |which| Rc::new(Match { pattern: pattern.clone(), subject, which });
        let Some(word) = self.formulas.as_word(subject) else {
            let gaps = self.gaps(pattern, subject)?;
            let gaps = self.unroll(&gaps)?;
            return Ok((
                (1..gaps.len() as i64).map(|next| found(Which::Nth(next - 1))).collect(),
                gaps,
            ));
        };
        self.formulas.spend_on(pattern)?;
        let all = Matcher::new(pattern, &word, &self.formulas.budget).find_all()?;
        self.step(all.len() + word.len() / 16)?;
        self.note_matches(&word, &all);
        let (mut gaps, mut done) = (Vec::new(), 0);
        for (start, end) in all.iter().filter_map(|captures| captures[0]).chain([(word.len(), 0)]) {
            gaps.push(self.formulas.word(&word[done..start]));
            done = end;
        }
        Ok((all.into_iter().map(|captures| found(Which::Known(captures))).collect(), gaps))
    }

    pub(super) fn match_all(&mut self, subject: TermId, regex: &Value) -> Flow {
        let (regex, zero) = (self.as_regex(regex, "g")?, self.int(0));
        if !regex.pattern.flags.is_global {
            return Err(self.needs_global("matchAll"));
        } else if !self.peek(regex.last_index).is(&zero) {
            return Err(self.open("`matchAll` starts at a `lastIndex` other than 0"));
        } else if !self.formulas.is_literal(subject) {
            let gaps = self.gaps(&regex.pattern, subject)?;
            let iterator =
                self.list(gaps).and_then(|gaps| self.new_iterator(gaps, Walk::Matches))?;
            let cursor =
                Cursor { search: Some((regex.pattern, subject)), ..self.cursor(&iterator)? };
            return self.move_cursor(&iterator, cursor).map(|()| iterator);
        }
        let matches = self.all_matches(&regex.pattern, subject)?.0;
        let items = matches.iter().map(|found| self.match_array(found)).collect::<Flow<_>>()?;
        let items = self.array(items)?;
        self.new_iterator(items, Walk::Values)
    }

    pub(super) fn needs_global(&self, name: &str) -> Exit {
        let error = self.error(format!("`{name}` throws a TypeError unless its regex is global"));
        self.refuse(error.with_help("add the flag `g`"))
    }
}
