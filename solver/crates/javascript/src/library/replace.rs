//! `replace` and `replaceAll`.
//!
//! Wherever it can be, a replacement is one [`Rewrite`] of the whole subject, which holds for any number
//! of matches. Otherwise the matches are taken one by one, as the rounds of a loop are.

use alloc::collections::BTreeMap;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use base::{Letter, Stop, Word};
use terms::functions::{Piece, Replacement, Rewrite, Scope, read_template};
use terms::patterns::{CUT, Pattern, Scan};
use terms::{Op, TermId};

use super::matching::{Match, cut};
use super::regex::Regex;
use crate::formulas::Formulas;
use crate::run::{Flow, Run};
use crate::value::Value;

/// What is put in place of a match.
pub(super) enum Substitute<'v> {
    Template(Vec<Piece>),
    /// A string that depends on the inputs, and has no `$`.
    Plain(TermId),
    /// One that has a `$`.
    Varying(TermId),
    Callback(&'v Value),
}

/// Strings that depend on the inputs. A transducer can only write constants, so it writes a letter that no
/// JavaScript string has for each, and a variable replacement then puts the string there.
#[derive(Default)]
pub(super) struct Blanks(Vec<TermId>);

impl Blanks {
    pub fn word_for(&mut self, term: TermId, formulas: &Formulas) -> Word {
        formulas.as_word(term).unwrap_or_else(|| {
            formulas.owe(self.0.len() / 16);
            if !self.0.contains(&term) {
                self.0.push(term);
            }
            let index = self.0.iter().position(|&it| it == term).unwrap_or_default();
            Word::from(&[CUT + index as Letter][..])
        })
    }

    pub fn fill(&self, mut text: TermId, formulas: &mut Formulas) -> Result<TermId, Stop> {
        for (letter, &term) in (CUT..).zip(&self.0) {
            let blank = formulas.word(&[letter][..]);
            text = formulas.apply(Op::Replace(Scope::All), &[text, blank, term])?;
        }
        Ok(text)
    }
}

/// One call, on a subject that depends on the inputs.
pub(super) struct Replacing<'a> {
    pub subject: TermId,
    pub pattern: &'a Rc<Pattern>,
    pub scan: Scan,
    pub name: &'a str,
}

impl Replacing<'_> {
    pub fn notation(&self, replacement: &str) -> String {
        format!("%.{}({}, {replacement})", self.name, self.pattern.text)
    }

    pub fn rewrite(&self, pieces: Vec<Piece>) -> Rewrite {
        Rewrite::replacing(self.pattern.clone(), self.scan, pieces)
    }
}

impl Run<'_> {
    pub(super) fn replace(
        &mut self,
        subject: TermId,
        name: &str,
        sought: &Value,
        with: &Value,
    ) -> Flow<TermId> {
        let is_all = name == "replaceAll";
        let regex = self.regex(sought)?;
        let (pattern, regex) = match &regex {
            Some(regex) if is_all && !regex.pattern.flags.is_global => {
                return Err(self.needs_global(name));
            }
            Some(regex) => (regex.pattern.clone(), Some(regex)),
            None => {
                let part = self.text(sought)?;
                let (part, has_letters) = (self.settle(part)?, self.formulas.has_letters(part));
                match self.formulas.as_word(part) {
                    None if self.decide(has_letters)? => {
                        return self.replace_varying(subject, is_all, part, with);
                    }
                    word => (self.literal_pattern(&word.unwrap_or_default())?, None),
                }
            }
        };
        let scan = if is_all || pattern.flags.is_global { Scan::All } else { Scan::First };
        let (substitute, shown) = self.substitute(with, &pattern)?;
        if let Some(regex) = regex.filter(|_| scan == Scan::All) {
            self.rewind(regex)?;
        }
        let sticky = regex.filter(|_| scan == Scan::First && pattern.flags.is_sticky);
        let call = Replacing { subject, pattern: &pattern, scan, name };
        if self.formulas.as_word(subject).is_none()
            && sticky.is_none()
            && let Some(result) = self.replace_at_once(&call, &substitute, &shown)?
        {
            return Ok(result);
        }
        self.replace_one_by_one(&call, &substitute, sticky)
    }

    pub(super) fn replace_one_by_one(
        &mut self,
        call: &Replacing<'_>,
        substitute: &Substitute<'_>,
        sticky: Option<&Regex>,
    ) -> Flow<TermId> {
        let Replacing { subject, pattern, scan, .. } = *call;
        let (matches, gaps) = if scan == Scan::All {
            self.all_matches(pattern, subject)?
        } else {
            let zero = self.formulas.int(0);
            let (is_found, found) = match sticky {
                Some(regex) => self.attempt_match(regex, subject)?,
                None => self.find(pattern, subject, zero)?,
            };
            if !self.decide(is_found)? {
                return Ok(subject);
            }
            let gaps =
                vec![self.piece(&found, &Piece::Before)?, self.piece(&found, &Piece::After)?];
            (vec![found], gaps)
        };
        let mut parts = vec![gaps[0]];
        for (found, &gap) in matches.iter().zip(&gaps[1..]) {
            parts.extend([self.substitute_for(found, substitute)?, gap]);
        }
        Ok(self.formulas.concat(&parts)?)
    }

    /// The second argument, and how it is shown if it is constant.
    fn substitute<'v>(
        &mut self,
        with: &'v Value,
        pattern: &Pattern,
    ) -> Flow<(Substitute<'v>, String)> {
        if self.is_callable(with) {
            return Ok((Substitute::Callback(with), String::new()));
        }
        let text = self.text(with)?;
        let text = self.settle(text)?;
        Ok(match self.formulas.as_word(text) {
            Some(word) => {
                let pieces = read_template(&word, pattern, &self.formulas.budget)?;
                (Substitute::Template(pieces), word.abridged())
            }
            None if self.has_match(r"\$", text)? => (Substitute::Varying(text), String::new()),
            None => (Substitute::Plain(text), String::new()),
        })
    }

    fn replace_at_once(
        &mut self,
        call: &Replacing<'_>,
        substitute: &Substitute<'_>,
        shown: &str,
    ) -> Flow<Option<TermId>> {
        Ok(Some(match substitute {
            Substitute::Template(pieces) => self.formulas.rewrite(
                call.rewrite(pieces.clone()),
                &call.notation(shown),
                call.subject,
            )?,
            Substitute::Plain(text) => {
                let (rewrite, notation) =
                    (call.rewrite(vec![Piece::Text(cut())]), call.notation(&cut().abridged()));
                let marked = self.formulas.rewrite(rewrite, &notation, call.subject)?;
                Blanks(vec![*text]).fill(marked, self.formulas)?
            }
            Substitute::Varying(_) => return Ok(None),
            Substitute::Callback(callback) => return self.replace_by_callback(call, callback),
        }))
    }

    fn substitute_for(&mut self, found: &Rc<Match>, substitute: &Substitute<'_>) -> Flow<TermId> {
        match substitute {
            Substitute::Template(pieces) => self.pieces(found, pieces),
            Substitute::Plain(text) => Ok(*text),
            Substitute::Varying(text) => self.expand(*text, found),
            Substitute::Callback(callback) => {
                let text = self.cases(&mut |run| run.call_back(callback, found))?;
                self.text(&text)
            }
        }
    }

    /// Replaces the `$` patterns in a template that depends on the inputs.
    fn expand(&mut self, template: TermId, found: &Match) -> Flow<TermId> {
        if !found.pattern.names.is_empty() && self.has_match(r"\$<[^>]*>", template)? {
            return Err(self.open("a replacement that depends on the input names a group"));
        }
        let tokens = self.formulas.own_pattern(r"\$(?:[$&`']|\d\d?)", "")?;
        let (mut table, mut blanks) = (BTreeMap::new(), Blanks::default());
        for token in tokens.root.matches(0, usize::MAX, &self.formulas.budget)?.unwrap_or_default()
        {
            let mut written = Vec::new();
            for piece in read_template(&token.text, &found.pattern, &self.formulas.budget)? {
                let part = self.piece(found, &piece)?;
                written.extend_from_slice(&blanks.word_for(part, self.formulas));
            }
            self.step(1 + written.len() / 16)?;
            table.insert(token, written.into());
        }
        let replacement = Replacement::Table(0, Rc::new(table));
        let rewrite = Rewrite { replacement, ..Rewrite::replacing(tokens, Scan::All, Vec::new()) };
        let expanded = self.formulas.rewrite(rewrite, "expandDollars(%)", template)?;
        Ok(blanks.fill(expanded, self.formulas)?)
    }

    /// Replaces a string that depends on the inputs, and is not empty.
    fn replace_varying(
        &mut self,
        subject: TermId,
        is_all: bool,
        part: TermId,
        with: &Value,
    ) -> Flow<TermId> {
        let groupless = self.literal_pattern(&Word::default())?;
        let text = match self.substitute(with, &groupless)?.0 {
            Substitute::Plain(text) => Some(text),
            Substitute::Template(pieces) => {
                let text = |piece: &Piece| match piece {
                    Piece::Text(word) => Some(self.formulas.word(word.clone())),
                    _ => piece.group().map(|_| part),
                };
                let parts: Option<Vec<TermId>> = pieces.iter().map(text).collect();
                parts.map(|parts| self.formulas.concat(&parts)).transpose()?
            }
            Substitute::Callback(callback) if self.arity(callback) <= 1 => {
                self.try_callback(callback, &[Value::String(part)])?
            }
            _ => None,
        };
        let Some(text) = text else {
            return Err(self.open(
                "this replacement is not modelled where the text to replace depends on the input",
            ));
        };
        let scope = if is_all { Scope::All } else { Scope::First };
        Ok(self.formulas.apply(Op::Replace(scope), &[subject, part, text])?)
    }
}
