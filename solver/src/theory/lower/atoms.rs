//! The atoms about strings, what each says about lengths, and the predicates made of them.

use alloc::rc::Rc;
use alloc::vec::Vec;

use super::Lowering;
use crate::arith::Linear;
use crate::automata::{Language, LengthBounds, LetterSet};
use crate::budget::Stop;
use crate::presburger::Lit;
use crate::search::{LanguageId, Store};
use crate::term::{Op, TermId, operands};
use crate::theory::formula::{Atom, Audience, Owner, Source, Str};
use crate::theory::regexes::{Shape, shape};
use crate::word::Word;

/// All that a true membership says, besides its lengths: a word stands at an offset.
#[derive(Clone)]
pub(in crate::theory) struct Placement {
    pub word: Rc<Word>,
    pub offset: Linear,
}

impl Lowering<'_> {
    pub fn member(&mut self, subject: Str, regex: TermId) -> Result<Lit, Stop> {
        if self.terms.op(regex) == Op::Complement {
            let inner = self.terms.args(regex)[0];
            if self.terms.op(inner) != Op::Complement && self.options.shortcuts {
                return Ok(!self.member(subject, inner)?);
            }
        }
        if let Some(&lit) = self.members.get(&(subject, regex)) {
            return Ok(lit);
        }
        let lit = self.measured_atom(Atom::Member(subject, regex))?;
        self.members.insert((subject, regex), lit);
        Ok(lit)
    }

    pub fn is_word(&mut self, subject: Str, word: &Word) -> Result<Lit, Stop> {
        self.budget.scan(word.len())?;
        if let Some(constant) = self.formula.constant(subject) {
            return Ok(if **constant == *word { Lit::TRUE } else { Lit::FALSE });
        }
        let regex = self.terms.only(word.clone());
        self.member(subject, regex)
    }

    pub fn equal(&mut self, a: Str, b: Str) -> Result<Lit, Stop> {
        for (subject, other) in [(a, b), (b, a)] {
            if let Some(word) = self.formula.constant(other).cloned() {
                return self.is_word(subject, &word);
            }
        }
        let key = (a.min(b), a.max(b));
        if let Some(&lit) = self.equalities.get(&key).or((a == b).then_some(&Lit::TRUE)) {
            return Ok(lit);
        }
        let lit = self.measured_atom(Atom::Equal(a, b))?;
        self.equalities.insert(key, lit);
        Ok(lit)
    }

    pub fn window(&mut self, part: Str, whole: Str, offset: &Linear) -> Result<Lit, Stop> {
        self.measured_atom(Atom::Window { part, whole, offset: offset.clone() })
    }

    pub fn letter(&mut self, subject: Str, index: &Linear, code: &Linear) -> Result<Lit, Stop> {
        self.measured_atom(Atom::Letter { subject, index: index.clone(), code: code.clone() })
    }

    fn measured_atom(&mut self, atom: Atom) -> Result<Lit, Stop> {
        let lit = self.formula.new_atom(atom);
        if self.knows_lengths {
            self.measure_atom(lit)?;
        }
        Ok(lit)
    }

    /// Tells the engine what the atoms say about lengths, now and from now on.
    pub fn teach_lengths(&mut self) -> Result<(), Stop> {
        if core::mem::replace(&mut self.knows_lengths, true) {
            return Ok(());
        }
        for lit in self.formula.made.clone() {
            self.measure_atom(lit)?;
        }
        for string in 0..self.formula.strings.len() as Str {
            self.budget.poll()?;
            self.measure_string(string);
        }
        Ok(())
    }

    pub(super) fn measure_string(&mut self, string: Str) {
        if let Source::Concat(parts) = self.formula.source(string) {
            let sum =
                parts.iter().fold(Linear::default(), |sum, &part| sum + self.formula.length(part));
            let same = self.formula.same(&self.formula.length(string).clone(), &sum);
            self.formula.lemma(&[same]);
        }
    }

    fn measure_atom(&mut self, lit: Lit) -> Result<(), Stop> {
        self.budget.spend(8)?;
        let length = |this: &Self, string| this.formula.length(string).clone();
        let mut consequences = Vec::new();
        match self.formula.atom(lit).clone() {
            Atom::Member(subject, regex) => {
                let (regex, length) = (self.regex(regex)?, length(self, subject));
                let (regexes, formula) = (self.regexes.borrow(), &mut self.formula);
                let LengthBounds { min, max } = regexes.lengths(regex);
                consequences.push(formula.at_least(&length, min));
                consequences
                    .extend((max != LengthBounds::UNBOUNDED).then(|| formula.up_to(&length, max)));
                if regexes.is_nullable(regex) {
                    let is_empty = formula.up_to(&length, 0);
                    formula.lemma(&[lit, !is_empty]);
                }
            }
            Atom::Equal(a, b) => {
                consequences.push(self.formula.same(&length(self, a), &length(self, b)))
            }
            Atom::Window { part, whole, offset } => {
                consequences.push(self.formula.at_least(&offset, 0));
                consequences.push(
                    self.formula.at_most(&(offset + length(self, part)), &length(self, whole)),
                );
            }
            Atom::Letter { subject, index, code } => {
                consequences.push(self.formula.at_least(&index, 0));
                consequences.push(self.formula.less(&index, &length(self, subject)));
                consequences.push(self.formula.at_least(&code, 0));
                consequences.push(self.formula.up_to(&code, crate::word::MAX_LETTER));
            }
            _ => {}
        }
        consequences.into_iter().for_each(|consequence| self.formula.lemma(&[!lit, consequence]));
        Ok(())
    }

    /// The words that a membership, or its negation, allows.
    pub fn language(
        &mut self,
        lit: Lit,
        regex: TermId,
        store: &mut Store,
    ) -> Result<LanguageId, Stop> {
        let key = (regex, lit.is_positive());
        if let Some(&id) = self.languages.get(&key) {
            return Ok(id);
        }
        let mut root = self.regex(regex)?;
        if !lit.is_positive() {
            root = self.regexes.borrow_mut().complement(root);
        }
        let id = store.intern(Language::of_regex(&self.regexes, root, &self.budget)?)?;
        self.languages.insert(key, id);
        Ok(id)
    }

    /// The placement for a membership that has one, and whether the engine has just been told of it.
    pub fn placement(&mut self, lit: Lit) -> (Option<Placement>, bool) {
        let (&Atom::Member(subject, regex), true) = (self.formula.atom(lit), lit.is_positive())
        else {
            return (None, false);
        };
        if let Some(known) = self.placements.get(&lit) {
            return (known.clone(), false);
        }
        let mut is_new = false;
        let placement = shape(self.terms, regex).map(|(shape, word)| {
            let last = self.formula.length(subject) - Linear::constant(word.len());
            let offset = match shape {
                Shape::Whole | Shape::Prefix => Linear::default(),
                Shape::Suffix => last,
                Shape::Factor => {
                    let offset = self.formula.new_natural().into();
                    let fits = self.formula.at_most(&offset, &last);
                    self.formula.lemma(&[!lit, fits]);
                    is_new = !self.formula.engine.holds(fits);
                    offset
                }
            };
            Placement { word: Rc::new(word), offset }
        });
        self.placements.insert(lit, placement.clone());
        (placement, is_new)
    }

    pub(super) fn contains(
        &mut self,
        term: TermId,
        whole: TermId,
        part: TermId,
    ) -> Result<Lit, Stop> {
        let (known_part, known_whole) = (self.word(part)?, self.word(whole)?);
        let (whole, part) = (self.string(whole)?, self.string(part)?);
        if let Some(word) = known_part {
            return self.has(whole, Shape::Factor, word);
        }
        if let Some(word) = known_whole {
            let regex = self.terms.pieces(Shape::Factor, &word, &self.budget)?;
            return self.member(part, regex);
        }
        let (lit, offset) = (self.open_atom(Atom::Free, term), self.formula.new_natural().into());
        let (occurs, is_empty) =
            (self.window(part, whole, &offset)?, self.is_word(part, &Word::default())?);
        self.formula.axiom(Owner::Atom(lit), Audience::All, &[!lit, occurs]);
        self.formula.axiom(Owner::Atom(lit), Audience::All, &[lit, !is_empty]);
        Ok(lit)
    }

    /// Membership in a regex with variables. If it holds, a sequence is cut into its parts, and
    /// any other regex holds with every word in place of its variables.
    pub(super) fn varying_member(
        &mut self,
        term: TermId,
        subject: TermId,
        regex: TermId,
    ) -> Result<Lit, Stop> {
        let (lit, subject, mut facts) =
            (self.open_atom(Atom::Free, term), self.string(subject)?, Vec::new());
        match self.terms.op(regex) {
            Op::ToRegex | Op::Sequence => {
                let is_sequence = self.terms.op(regex) == Op::Sequence;
                let whole = |inner| self.terms.is_ground(inner);
                let regexes = if is_sequence {
                    operands(self.terms, regex, whole, &self.budget)?
                } else {
                    [regex].into()
                };
                let mut parts = Vec::new();
                for regex in regexes {
                    if self.terms.op(regex) == Op::ToRegex {
                        parts.push(self.string(self.terms.args(regex)[0])?);
                        continue;
                    }
                    let (part, wider) = (self.fresh_string(), self.terms.widened(regex));
                    facts.push(self.member(part, wider)?);
                    parts.push(part);
                }
                let joined = self.concat(&parts)?;
                facts.push(self.equal(subject, joined)?);
            }
            _ => {
                let wider = self.terms.widened(regex);
                facts.push(self.member(subject, wider)?);
            }
        }
        facts
            .into_iter()
            .for_each(|fact| self.formula.axiom(Owner::Atom(lit), Audience::All, &[!lit, fact]));
        Ok(lit)
    }

    pub(super) fn has(&mut self, subject: Str, shape: Shape, word: Word) -> Result<Lit, Stop> {
        self.budget.scan(word.len())?;
        let regex = self.terms.having(shape, word);
        self.member(subject, regex)
    }

    pub(super) fn affix(&mut self, op: Op, part: TermId, whole: TermId) -> Result<Lit, Stop> {
        let shape = if op == Op::PrefixOf { Shape::Prefix } else { Shape::Suffix };
        if let Some(word) = self.word(part)? {
            let whole = self.string(whole)?;
            return self.has(whole, shape, word);
        }
        if let Some(word) = self.word(whole)? {
            let (regex, part) =
                (self.terms.pieces(shape, &word, &self.budget)?, self.string(part)?);
            return self.member(part, regex);
        }
        let length = self.length(part)?;
        let start =
            if op == Op::PrefixOf { Linear::default() } else { self.length(whole)? - &length };
        let (whole, part) = (self.string(whole)?, self.string(part)?);
        let end = self.substring(whole, &start, &length)?;
        self.equal(end, part)
    }

    /// The two words agree up to some index, where one ends or they differ.
    pub(super) fn lex_at_most(&mut self, a: TermId, b: TermId) -> Result<Lit, Stop> {
        for (subject, bound, is_upper) in [(a, b, true), (b, a, false)] {
            if let Some(word) = self.word(bound)? {
                let (regex, subject) =
                    (self.terms.before(&word, is_upper, &self.budget)?, self.string(subject)?);
                let lit = self.member(subject, regex)?;
                return Ok(if is_upper { lit } else { !lit });
            }
        }
        let (lit, shared) = (self.formula.new_atom(Atom::Free), self.fresh_string());
        let (owner, index) = (Owner::Atom(lit), self.formula.length(shared).clone());
        let (mut ends, mut codes) = (Vec::new(), Vec::new());
        for term in [a, b] {
            let (string, length, code) = (self.string(term)?, self.length(term)?, self.new_code());
            let (starts, goes_on) = (
                self.window(shared, string, &Linear::default())?,
                self.letter(string, &index, &code)?,
            );
            let end = self.formula.at_most(&length, &index);
            self.formula.axiom(owner, Audience::All, &[starts]);
            self.formula.axiom(owner, Audience::All, &[end, goes_on]);
            ends.push(end);
            codes.push(code);
        }
        let (below, above) =
            (self.formula.less(&codes[0], &codes[1]), self.formula.less(&codes[1], &codes[0]));
        for clause in [
            &[!lit, ends[0], !ends[1]][..],
            &[!lit, ends[0], below],
            &[lit, !ends[0]],
            &[lit, ends[1], above],
        ] {
            self.formula.axiom(owner, Audience::All, clause);
        }
        Ok(lit)
    }

    /// A variable for a letter's code, which is tried among the small letters first.
    pub fn new_code(&mut self) -> Linear {
        let code = self.formula.new_natural().into();
        let readable = self.formula.at_least(&code, LetterSet::all().most_readable().unwrap_or(0));
        self.formula.engine.prefer(readable);
        code
    }
}
