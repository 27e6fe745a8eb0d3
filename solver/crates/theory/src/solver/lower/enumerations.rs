//! Strings that are used as enumerations: each is compared with a few words, and with others of its kind.
//!
//! To the engine, `x == "red"` and `x == "blue"` are unrelated Booleans, and a method would have to rule
//! out one such pair in each round. Once a check has taken some rounds, the engine is told all at once
//! that a string is at most one of its words, and that equal strings are the same ones. Where every
//! string must be one of its words, it then needs no more lemmas. This is the direct encoding of finite
//! domains (Walsh, CP 2000).

use alloc::vec::Vec;

use base::{IdVec, Stop};
use engine::Lit;
use terms::{Op, Shape, TermId};

use super::Lowering;
use crate::ids::StrId;
use crate::inference::{Clause, Owner, Rule};
use crate::vocabulary::Atom;

/// Up to so many words of one string are set apart pair by pair. More go through a chain of `or`s.
const MOST_PAIRED: usize = 12;
/// A union of more words than this is left to the automata.
const MOST_WORDS: usize = 256;

/// The regex of one word, and the literal that a string is that word.
type Test = (TermId, Lit);

impl Lowering<'_> {
    pub fn teach_enumerations(&mut self) -> Result<(), Stop> {
        let equalities = self.atoms_in_order(self.equalities.values());
        let mut is_compared = IdVec::<StrId, bool>::filled(false, self.formula.strings.len());
        let members = self.atoms_in_order(self.members.values());
        for (_, atom) in equalities.iter().chain(&members) {
            match *atom {
                Atom::Equal(a, b) => (is_compared[a], is_compared[b]) = (true, true),
                Atom::Member { subject, regex } => is_compared[subject] |= self.is_one_word(regex),
                _ => {}
            }
        }
        for (lit, atom) in members {
            if let Atom::Member { subject, regex } = atom
                && is_compared[subject]
            {
                self.open_union(lit, subject, regex)?;
            }
        }

        // If b is none of the words that a is compared with, the engine has to see that too.
        let tests = self.tests();
        for (_, atom) in &equalities {
            let &Atom::Equal(a, b) = atom else { continue };
            let sizes = [a, b].map(|string| tests[string].len());
            if sizes.iter().all(|size| (2..=MOST_WORDS).contains(size)) {
                for (string, other) in [(a, b), (b, a)] {
                    self.budget.hold(100 * tests[other].len())?;
                    for &(regex, _) in &tests[other] {
                        self.member(string, regex)?;
                    }
                }
            }
        }

        let tests = self.tests();
        for tests in tests.iter() {
            self.at_most_one(tests)?;
        }
        for (are_equal, atom) in equalities {
            let Atom::Equal(a, b) = atom else { continue };
            for &(regex, a_is_word) in &tests[a] {
                self.budget.spend(4)?;
                let Some(&b_is_word) = self.members.get(&(b, regex)) else { continue };
                self.budget.hold(200)?;
                // Any two of these give the third.
                let all = [are_equal, a_is_word, b_is_word];
                for third in all {
                    let clause = all.map(|lit| if lit == third { lit } else { !lit });
                    self.formula.infer(Rule::Enumeration, &clause);
                }
            }
        }
        Ok(())
    }

    fn tests(&self) -> IdVec<StrId, Vec<Test>> {
        let mut tests = IdVec::filled(Vec::new(), self.formula.strings.len());
        for (lit, atom) in self.atoms_in_order(self.members.values()) {
            let Atom::Member { subject, regex } = atom else { continue };
            tests[subject].extend(self.is_one_word(regex).then_some((regex, lit)));
        }
        tests
    }

    /// In the order in which they were made, which is the same on every run.
    fn atoms_in_order<'l>(&self, lits: impl Iterator<Item = &'l Lit>) -> Vec<(Lit, Atom)> {
        let mut lits: Vec<Lit> = lits.copied().collect();
        lits.sort_unstable();
        lits.into_iter().map(|lit| (lit, self.formula.atom(lit).clone())).collect()
    }

    /// Whether a regex is a literal and no more. Two such regexes have different words.
    fn is_one_word(&self, regex: TermId) -> bool {
        self.terms.op(regex) == Op::ToRegex
            && matches!(self.terms.word_shape(regex), Some((Shape::Whole, _)))
    }

    /// A string is in a union of words exactly if it is one of them.
    fn open_union(&mut self, is_member: Lit, subject: StrId, regex: TermId) -> Result<(), Stop> {
        let words = self.terms.args(regex).to_vec();
        let is_union = self.terms.op(regex) == Op::Union && words.len() <= MOST_WORDS;
        if !is_union || !words.iter().all(|&word| self.is_one_word(word)) {
            return Ok(());
        }
        let mut is_some_word = Clause::from_slice(&[!is_member]);
        for word in words {
            self.budget.hold(400)?;
            let is_word = self.member(subject, word)?;
            self.formula.infer(Rule::Enumeration, &[!is_word, is_member]);
            is_some_word.push(is_word);
        }
        self.formula.axiom(Owner::Atom(is_member), Rule::Enumeration, &is_some_word);
        Ok(())
    }

    /// Says that a string is at most one of its words. The tests are for different words, so no two can hold.
    fn at_most_one(&mut self, tests: &[Test]) -> Result<(), Stop> {
        let mut earlier = Vec::new();
        for &(_, is_word) in tests {
            if earlier.len() == MOST_PAIRED {
                earlier = Vec::from([self.formula.or(earlier)]);
            }
            self.budget.spend(earlier.len())?;
            self.budget.hold(48 * earlier.len())?;
            for &other in &earlier {
                self.formula.infer(Rule::Enumeration, &[!other, !is_word]);
            }
            earlier.push(is_word);
        }
        Ok(())
    }
}
