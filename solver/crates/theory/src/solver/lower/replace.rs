//! Replacements: as functions with pre-images where the pattern is constant, and spelt out as pieces.

use alloc::rc::Rc;

use automata::{Language, Regexes};
use base::Stop;
use engine::{Int, Linear};
use terms::functions::{Matching, Replace, Scope};
use terms::{Op, TermId};

use super::Lowering;
use crate::ids::StrId;
use crate::inference::{Detail, Naming, Owner, Rule};
use crate::round::FunctionKey;
use crate::vocabulary::{Number, Source, Strs};

impl Lowering<'_> {
    pub(super) fn replace(&mut self, term: TermId) -> Result<StrId, Stop> {
        let op = self.terms.op(term);
        let &[subject, pattern, replacement] = self.terms.args(term) else {
            unreachable!("terms are well formed")
        };
        if !self.terms.is_ground(pattern) {
            let result = self.fresh_string();
            match op {
                Op::Replace(Scope::First) => self.spell_out_replace(term, result, Detail::Plain)?,
                _ => self.leave_open(Owner::String(result), term),
            }
            return Ok(result);
        }
        let (regex, scope, matching) = match op {
            Op::ReplaceRegex(scope, matching) => (pattern, scope, matching),
            Op::Replace(scope) => {
                (self.terms.make(Op::ToRegex, &[pattern]), scope, Matching::Longest)
            }
            _ => unreachable!("the term is a replacement"),
        };
        let regex = self.catalogue.regex(self.terms, regex)?;
        let written = self.word(replacement)?;
        let subject = self.string(subject)?;

        let is_nullable = self.catalogue.regexes.borrow().is_nullable(regex);
        let takes_empty_match = regex == Regexes::EPSILON
            || is_nullable && (scope, matching) == (Scope::First, Matching::Shortest);
        if takes_empty_match && scope == Scope::First {
            let replacement = self.string(replacement)?;
            return self.concat(&[replacement, subject]);
        }
        if takes_empty_match || regex == Regexes::NOTHING {
            return Ok(subject);
        }

        let mut arguments = Strs::from_slice(&[subject]);
        if written.is_none() {
            arguments.push(self.string(replacement)?);
        }
        let key =
            FunctionKey::Replace { pattern: regex, scope, matching, replacement: written.clone() };
        let function = self.catalogue.function(key, |catalogue| {
            let language = Language::of_regex(&catalogue.regexes, regex, &self.budget)?;
            let pattern = (language, pattern);
            let pruning = self.switches.cayley_pruning;
            Ok(Rc::new(Replace::new(pattern, (scope, matching), written.clone(), pruning)))
        })?;
        let result = self.formula.new_string(Source::Function(function, arguments), None);
        self.leave_open(Owner::String(result), term);
        let sought = self.catalogue.regexes.borrow().as_word(regex);
        if let Some((sought, written)) = sought.zip(written).filter(|_| self.knows_lengths) {
            self.measure_replacement(subject, result, sought.len(), written.len());
        }
        Ok(result)
    }

    /// Where one word replaces another, each match changes the length by the same amount.
    fn measure_replacement(
        &mut self,
        subject: StrId,
        result: StrId,
        sought: usize,
        written: usize,
    ) {
        let formula = &mut self.formula;
        let before = formula.length(subject).clone();
        let matches = Linear::from(formula.new_number(Number::Natural));
        let growth = matches.scale(&(Int::from(written) - Int::from(sought)));
        let grows = formula.has_length(result, &(&before + growth));
        let matches_fit = formula.at_most(&matches.scale(&sought.into()), &before);
        formula.infer(Naming::Matches, &[grows]);
        formula.infer(Naming::Matches, &[matches_fit]);
    }

    /// Says where the first match of a word is, and that the replacement stands in its place. What
    /// follows is copied or, if all matches are replaced, is the subject of a replacement of its own.
    pub fn spell_out_replace(
        &mut self,
        term: TermId,
        result: StrId,
        detail: Detail,
    ) -> Result<(), Stop> {
        let op = self.terms.op(term);
        let &[subject, pattern, replacement] = self.terms.args(term) else {
            unreachable!("terms are well formed")
        };
        let zero = self.terms.int(0);
        let index = self.terms.make(Op::IndexOf, &[subject, pattern, zero]);
        let (index, width) = (self.sum(index)?, self.length(pattern)?);
        let mut matches = self.holds(Op::Contains, &[subject, pattern])?;
        if op == Op::Replace(Scope::All) {
            let is_proper = self.formula.at_least(&width, 1);
            matches = self.formula.and([is_proper, matches]);
        }

        let end = &index + width;
        let rest_length = self.length(subject)? - &end;
        let subject = self.string(subject)?;
        let (_, head) = self.piece(subject, &Linear::default(), &index)?;
        let (rest_term, rest) = self.piece(subject, &end, &rest_length)?;
        let owner = Owner::String(result);
        for (part, start, length) in [(head, Linear::default(), index), (rest, end, rest_length)] {
            let stands_there = self.window(part, subject, &start)?;
            let has_length = self.formula.has_length(part, &length);
            for fact in [stands_there, has_length] {
                self.formula.axiom_at(detail, owner, Rule::FirstMatch, &[!matches, fact]);
            }
        }

        let tail = match op {
            Op::Replace(Scope::All) => self.terms.make(op, &[rest_term, pattern, replacement]),
            _ => rest_term,
        };
        let parts = [head, self.string(replacement)?, self.string(tail)?];
        let replaced = self.concat(&parts)?;
        for (unless, value) in [(!matches, replaced), (matches, subject)] {
            let is_value = self.equal(result, value)?;
            self.formula.axiom_at(detail, owner, Rule::FirstMatch, &[unless, is_value]);
        }
        self.bound_growth(tail)
    }
}
