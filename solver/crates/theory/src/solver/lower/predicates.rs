//! Tests on two strings. Where one of them is a constant, the test is a membership of the other.

use alloc::vec::Vec;

use base::{Stop, Word};
use engine::{Linear, Lit};
use terms::{Bound, Op, Shape, TermId, operands};

use super::Lowering;
use crate::ids::StrId;
use crate::inference::{Naming, Owner, Rule};
use crate::vocabulary::{Atom, Witness};

/// How one of two words that are compared goes on after their common prefix.
struct Rest {
    is_empty: Lit,
    first_code: Linear,
}

impl Lowering<'_> {
    /// If it holds, the part stands somewhere. That it stands nowhere is left open.
    pub(super) fn contains(
        &mut self,
        term: TermId,
        whole: TermId,
        part: TermId,
    ) -> Result<Lit, Stop> {
        let (known_part, known_whole) = (self.word(part)?, self.word(whole)?);
        let (whole, part_string) = (self.string(whole)?, self.string(part)?);
        if let Some(word) = known_part {
            return self.has(whole, Shape::Factor, word);
        }
        if let Some(word) = known_whole {
            let regex = self.terms.pieces(Shape::Factor, &word, &self.budget)?;
            return self.member(part_string, regex);
        }
        let lit = self.open_atom(Atom::Free, term);
        let offset = self.formula.new_witness(Witness::Occurrence { whole, part });
        let stands_there = self.window(part_string, whole, &offset.into())?;
        let is_empty = self.is_word(part_string, &Word::default())?;
        self.formula.axiom(Owner::Atom(lit), Rule::Occurrence, &[!lit, stands_there]);
        self.formula.axiom(Owner::Atom(lit), Rule::Occurrence, &[lit, !is_empty]);
        Ok(lit)
    }

    /// A prefix or a suffix equals the piece of its own length at that end.
    pub(super) fn affix(&mut self, op: Op, part: TermId, whole: TermId) -> Result<Lit, Stop> {
        let shape = if op == Op::PrefixOf { Shape::Prefix } else { Shape::Suffix };
        if let Some(word) = self.word(part)? {
            let whole = self.string(whole)?;
            return self.has(whole, shape, word);
        }
        if let Some(word) = self.word(whole)? {
            let regex = self.terms.pieces(shape, &word, &self.budget)?;
            let part = self.string(part)?;
            return self.member(part, regex);
        }
        let length = self.length(part)?;
        let start =
            if shape == Shape::Prefix { Linear::default() } else { self.length(whole)? - &length };
        let (whole, part) = (self.string(whole)?, self.string(part)?);
        let end = self.substring(whole, &start, &length)?;
        self.equal(end, part)
    }

    /// Membership in a regex with variables. Only what follows from its being true is said; the rest is open.
    ///
    /// A word of a sequence is a word of each part, one after another. So `s in x + "a"*` gives `s == x + p`,
    /// for a fresh p in `a*`. A part with variables in it is *widened*, to a regex without any that has all of
    /// its words whatever they are: `(x | "b") + "c"` has only words of `.*c`.
    pub(super) fn varying_member(
        &mut self,
        term: TermId,
        subject: TermId,
        regex: TermId,
    ) -> Result<Lit, Stop> {
        let lit = self.open_atom(Atom::Free, term);
        let subject = self.string(subject)?;
        let regexes = match self.terms.op(regex) {
            Op::ToRegex => [regex].into(),
            Op::Sequence => {
                operands(self.terms, regex, |inner| self.terms.is_ground(inner), &self.budget)?
            }
            _ => {
                let wider = self.terms.widened(regex);
                let is_member = self.member(subject, wider)?;
                self.formula.axiom(Owner::Atom(lit), Rule::Widening, &[!lit, is_member]);
                return Ok(lit);
            }
        };
        let mut parts = Vec::new();
        let mut facts = Vec::new();
        for regex in regexes {
            if self.terms.op(regex) == Op::ToRegex {
                parts.push(self.string(self.terms.args(regex)[0])?);
                continue;
            }
            let part = self.fresh_string();
            let wider = self.terms.widened(regex);
            facts.push(self.member(part, wider)?);
            parts.push(part);
        }
        let joined = self.concat(&parts)?;
        facts.push(self.equal(subject, joined)?);
        for fact in facts {
            self.formula.axiom(Owner::Atom(lit), Naming::Parts, &[!lit, fact]);
        }
        Ok(lit)
    }

    /// `a <= b`, in the order of a dictionary.
    ///
    /// We name the longest prefix that the two have in common. After it, `a <= b` holds exactly if a has ended,
    /// or both go on and a's next letter is the smaller. No clause has to say "longest". With a shorter prefix
    /// both go on with the same letter, and the clauses then allow neither truth value.
    pub(super) fn lex_at_most(&mut self, term: TermId, a: TermId, b: TermId) -> Result<Lit, Stop> {
        if let Some(word) = self.word(b)? {
            let regex = self.terms.before(&word, Bound::Included, &self.budget)?;
            let a = self.string(a)?;
            return self.member(a, regex);
        }
        if let Some(word) = self.word(a)? {
            let regex = self.terms.before(&word, Bound::Excluded, &self.budget)?;
            let b = self.string(b)?;
            return Ok(!self.member(b, regex)?);
        }
        let lit = self.formula.new_atom(Atom::Free);
        let owner = Owner::Atom(lit);
        self.formula.notes_mut(owner).term = Some(term);
        let common = self.fresh_string();
        let a = self.rest_after(common, a, owner)?;
        let b = self.rest_after(common, b, owner)?;
        let a_is_below = self.formula.less(&a.first_code, &b.first_code);
        let a_is_above = self.formula.less(&b.first_code, &a.first_code);
        for clause in [
            &[!lit, a.is_empty, !b.is_empty][..],
            &[!lit, a.is_empty, a_is_below],
            &[lit, !a.is_empty],
            &[lit, b.is_empty, a_is_above],
        ] {
            self.formula.axiom(owner, Naming::Order, clause);
        }
        Ok(lit)
    }

    /// Says that a word starts with `prefix`, and either ends there or has a letter next.
    fn rest_after(&mut self, prefix: StrId, word: TermId, owner: Owner) -> Result<Rest, Stop> {
        let index = self.formula.length(prefix).clone();
        let (string, length) = (self.string(word)?, self.length(word)?);
        let first_code = self.new_code(None);
        let starts = self.window(prefix, string, &Linear::default())?;
        let goes_on = self.letter(string, &index, &first_code)?;
        let is_empty = self.formula.at_most(&length, &index);
        self.formula.axiom(owner, Naming::Order, &[starts]);
        self.formula.axiom(owner, Naming::Order, &[is_empty, goes_on]);
        Ok(Rest { is_empty, first_code })
    }
}
