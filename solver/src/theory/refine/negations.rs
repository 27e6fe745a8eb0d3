//! Lemmas for words that must differ, and for a word that must not occur in another.

use super::Refiner;
use crate::arith::{Int, Linear};
use crate::budget::Stop;
use crate::collections::Map;
use crate::presburger::Lit;
use crate::term::TermId;
use crate::theory::formula::{Atom, Audience, Clause, Owner, Source, Str};
use crate::theory::select::Selection;
use crate::word::find;
use alloc::vec::Vec;

impl Refiner<'_, '_> {
    /// Two words differ in their lengths or at some index.
    pub(super) fn set_apart(&mut self, lit: Lit, a: Str, b: Str) -> Result<bool, Stop> {
        let (word, owner) = (self.word(a), Owner::Atom(lit));
        if word != self.word(b) {
            return Ok(false);
        }
        if self.is_congruent(lit, a, b)? {
            return Ok(true);
        }
        if self.audience == Audience::All {
            let clause =
                [!lit, !self.lowering.is_word(a, &word)?, !self.lowering.is_word(b, &word)?];
            let is_new = self.lessons.given.insert((owner, 1 + clause[1].index()));
            self.lessons.guesses += 1;
            self.lowering.formula.axiom(owner, Audience::All, &clause);
            return Ok(is_new);
        }
        let formula = &mut self.lowering.formula;
        let same_length = formula.same(&formula.length(a).clone(), &formula.length(b).clone());
        let is_new = self.lessons.given.insert((owner, 0));
        if is_new {
            self.differ(owner, &[!lit, !same_length], (a, Linear::default()), b)?;
        }
        Ok(is_new)
    }

    /// One function gives equal results on equal arguments.
    pub(super) fn is_congruent(&mut self, lit: Lit, a: Str, b: Str) -> Result<bool, Stop> {
        let (owner, sources) =
            (Owner::Atom(lit), [a, b].map(|string| self.lowering.formula.source(string).clone()));
        let pairs = match &sources {
            [Source::Function(f, xs), Source::Function(g, ys)] if f.id == g.id => xs.iter().zip(ys),
            [Source::Concat(xs), Source::Concat(ys)] if xs.len() == ys.len() => xs.iter().zip(ys),
            _ => return Ok(false),
        };
        if pairs.clone().any(|(&x, &y)| self.word(x) != self.word(y))
            || !self.lessons.given.insert((owner, usize::MAX))
        {
            return Ok(false);
        }
        let mut clause = Clause::from_slice(&[!lit]);
        for (&x, &y) in pairs {
            clause.push(!self.lowering.equal(x, y)?);
        }
        self.lowering.formula.axiom(owner, Audience::All, &clause);
        Ok(true)
    }

    /// Unless a literal holds, `part` differs somewhere from what stands in `whole` at `offset`.
    pub(super) fn differ(
        &mut self,
        owner: Owner,
        unless: &[Lit],
        (whole, offset): (Str, Linear),
        part: Str,
    ) -> Result<(), Stop> {
        let (index, codes) = (
            Linear::from(self.lowering.formula.new_natural()),
            [(); 2].map(|()| self.lowering.new_code()),
        );
        let facts = [
            self.lowering.letter(whole, &(offset + &index), &codes[0])?,
            self.lowering.letter(part, &index, &codes[1])?,
            !self.lowering.formula.same(&codes[0], &codes[1]),
        ];
        facts.into_iter().for_each(|fact| {
            self.lowering.formula.axiom(owner, Audience::Positions, &[unless, &[fact]].concat())
        });
        Ok(())
    }

    /// A part that must not occur cannot be a piece of a piece of the whole.
    pub(super) fn is_within(
        &mut self,
        lit: Lit,
        whole: TermId,
        part: TermId,
        selection: &Selection,
    ) -> Result<bool, Stop> {
        let (whole, part, formula) =
            (self.lowering.string(whole)?, self.lowering.string(part)?, &mut self.lowering.formula);
        let mut above: Map<Str, Vec<(Str, Lit)>> = Map::default();
        let mut link =
            |part: Str, whole: Str, lit: Lit| above.entry(part).or_default().push((whole, lit));
        for &string in &selection.strings {
            if let Source::Concat(parts) = formula.source(string) {
                parts.iter().for_each(|&part| link(part, string, Lit::TRUE));
            }
        }
        for &lit in selection.atoms.iter().filter(|lit| lit.is_positive()) {
            match *formula.atom(lit) {
                Atom::Equal(a, b) => {
                    [(a, b), (b, a)].into_iter().for_each(|(a, b)| link(a, b, lit))
                }
                Atom::Window { part, whole, .. } => link(part, whole, lit),
                _ => {}
            }
        }
        let mut chains = alloc::collections::VecDeque::from([(part, Vec::from([lit]))]);
        while let Some((string, lits)) = chains.pop_front().filter(|_| !lit.is_positive()) {
            self.lowering.budget.spend(1 + lits.len())?;
            if string == whole {
                formula.forbid(lits);
                return Ok(true);
            }
            let links = above.remove(&string).into_iter().flatten();
            chains.extend(links.map(|(whole, lit)| (whole, [&lits[..], &[lit]].concat())));
        }
        Ok(false)
    }

    /// A part that must not occur does not occur where the candidate has it.
    pub(super) fn exclude(&mut self, lit: Lit, whole: TermId, part: TermId) -> Result<bool, Stop> {
        let (whole, part, owner) =
            (self.lowering.string(whole)?, self.lowering.string(part)?, Owner::Atom(lit));
        let Some(at) = find(&self.word(whole), &self.word(part), 0) else { return Ok(false) };
        let formula = &mut self.lowering.formula;
        let last = formula.length(whole) - formula.length(part);
        // The last place is tried by name, as it is the same one at every length.
        let is_last = at > 0
            && formula.engine.value(&last) == Int::from(at)
            && self.lessons.given.insert((owner, usize::MAX));
        if !is_last && !self.lessons.given.insert((owner, at)) {
            return Ok(false);
        }
        let offset = if is_last { last.clone() } else { Linear::constant(at) };
        let unless = [!lit, formula.less(&last, &offset), !formula.at_least(&offset, 0)];
        self.lessons.guesses += 1;
        self.differ(owner, &unless, (whole, offset), part).map(|()| true)
    }
}
