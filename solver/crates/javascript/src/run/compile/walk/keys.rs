//! Looks a text up in a table.
//!
//! `ENTITIES[name]` compares the name with each key in turn. Each walk would take the language of the name apart
//! once for each key before its own. So after some such comparisons, a walk picks the key, or none, in one go.

use alloc::rc::Rc;
use alloc::vec::Vec;

use terms::{Op, Shape, TermId, Terms};

use super::super::{Snag, Step};
use super::Walk;

const FEW_KEYS: usize = 12;

/// How far a walk has got with the words that one text is compared with.
#[derive(Clone, Copy)]
pub(super) enum Lookup {
    Compared(usize),
    /// The text is this one of its keys, or none of them.
    Picked(Option<TermId>),
}

/// The two sides of an equation with a word, that one last.
fn comparison(terms: &Terms, atom: TermId) -> Option<(TermId, TermId)> {
    let test =
        terms.as_test(atom).filter(|it| it.shape == Shape::Whole && terms.op(atom) == Op::Equal)?;
    Some((test.subject, test.against))
}

impl Walk<'_, '_> {
    /// Decides an atom, if it compares a text with one of many keys.
    pub(super) fn look_up(&mut self, atom: TermId) -> Step<Option<bool>> {
        let Some((subject, word)) = comparison(&self.run.formulas.terms, atom) else {
            return Ok(None);
        };
        let picked = match self.lookups.entry(subject).or_insert(Lookup::Compared(0)) {
            Lookup::Picked(key) => *key,
            Lookup::Compared(count) if *count < FEW_KEYS || self.made.is_none() => {
                *count += 1;
                return Ok(None);
            }
            Lookup::Compared(_) => self.pick_key(subject)?,
        };
        Ok(self.keys(subject)?.0.binary_search(&word).is_ok().then_some(picked == Some(word)))
    }

    fn pick_key(&mut self, subject: TermId) -> Step<Option<TermId>> {
        let ((keys, union), text) = (self.keys(subject)?, self.text(subject)?);
        let mut key = None;
        if self.regex_language(union).and_then(|any| self.is_in(&text, any))? {
            let word = keys[self.choose(keys.len())?];
            let regex = self.run.formulas.terms.make(Op::ToRegex, &[word]);
            if !self.regex_language(regex).and_then(|own| self.is_in(&text, own))? {
                return Err(Snag::Dead);
            }
            key = Some(word);
        }
        self.lookups.insert(subject, Lookup::Picked(key));
        Ok(key)
    }

    /// The words that a text is compared with, in order, and the regex for all of them.
    fn keys(&mut self, subject: TermId) -> Step<(Rc<[TermId]>, TermId)> {
        if let Some(known) = self.memo().keys.get(&subject) {
            return Ok(known.clone());
        }
        self.run.formulas.spend((self.run.formulas.terms.len() - subject.index()) / 8)?;
        let terms = &mut self.run.formulas.terms;
        let compared = terms.since(subject).filter_map(|it| comparison(terms, it));
        let mut keys: Vec<TermId> = compared.filter(|it| it.0 == subject).map(|it| it.1).collect();
        keys.sort_unstable();
        keys.dedup();
        let regexes: Vec<TermId> = keys.iter().map(|&it| terms.make(Op::ToRegex, &[it])).collect();
        let found = (keys.into(), terms.make(Op::Union, &regexes));
        Ok(self.memo().keys.entry(subject).or_insert(found).clone())
    }
}
