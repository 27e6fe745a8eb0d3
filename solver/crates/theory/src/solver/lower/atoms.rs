//! The atoms about strings, and what each says about lengths.
//!
//! The engine is told of lengths only once they matter, so that a program of regular constraints
//! alone never meets the simplex.

use alloc::vec::Vec;

use automata::{LengthBounds, LetterSet};
use base::{MAX_LETTER, Stop, Word};
use engine::{Comparison, Linear, Lit};
use terms::{Op, Shape, TermId};

use super::Lowering;
use crate::ids::StrId;
use crate::inference::Rule;
use crate::vocabulary::{Atom, Number, Source, Witness};

impl Lowering<'_> {
    pub fn member(&mut self, subject: StrId, regex: TermId) -> Result<Lit, Stop> {
        if self.switches.negates_complements && self.terms.op(regex) == Op::Complement {
            let inner = self.terms.args(regex)[0];
            if self.terms.op(inner) != Op::Complement {
                return Ok(!self.member(subject, inner)?);
            }
        }
        if let Some(&lit) = self.members.get(&(subject, regex)) {
            return Ok(lit);
        }
        let lit = self.string_atom(Atom::Member { subject, regex })?;
        self.members.insert((subject, regex), lit);
        Ok(lit)
    }

    /// The literal that a word stands in the subject in this way.
    pub(super) fn has(&mut self, subject: StrId, shape: Shape, word: Word) -> Result<Lit, Stop> {
        self.budget.scan(word.len())?;
        let regex = self.terms.having(shape, word);
        self.member(subject, regex)
    }

    pub fn is_word(&mut self, subject: StrId, word: &Word) -> Result<Lit, Stop> {
        self.budget.scan(word.len())?;
        if let Some(constant) = self.formula.constant(subject) {
            return Ok(if **constant == *word { Lit::TRUE } else { Lit::FALSE });
        }
        let regex = self.terms.only(word.clone());
        self.member(subject, regex)
    }

    pub fn equal(&mut self, a: StrId, b: StrId) -> Result<Lit, Stop> {
        for (subject, other) in [(a, b), (b, a)] {
            if let Some(word) = self.formula.constant(other).cloned() {
                return self.is_word(subject, &word);
            }
        }
        if a == b {
            return Ok(Lit::TRUE);
        }
        let key = (a.min(b), a.max(b));
        if let Some(&lit) = self.equalities.get(&key) {
            return Ok(lit);
        }
        let lit = self.string_atom(Atom::Equal(a, b))?;
        self.equalities.insert(key, lit);
        Ok(lit)
    }

    pub fn window(&mut self, part: StrId, whole: StrId, offset: &Linear) -> Result<Lit, Stop> {
        self.string_atom(Atom::Window { part, whole, offset: offset.clone(), guard: Lit::TRUE })
    }

    pub fn letter(&mut self, subject: StrId, index: &Linear, code: &Linear) -> Result<Lit, Stop> {
        self.string_atom(Atom::Letter { subject, index: index.clone(), code: code.clone() })
    }

    /// A number for a letter's code, which is tried among the readable letters first.
    pub fn new_code(&mut self, witness: Option<Witness>) -> Linear {
        let code = match witness {
            Some(witness) => self.formula.new_witness(witness).into(),
            None => self.formula.new_number(Number::Natural).into(),
        };
        let is_readable =
            self.formula.at_least(&code, LetterSet::all().most_readable().unwrap_or(0));
        self.formula.prefer(is_readable);
        code
    }

    fn string_atom(&mut self, atom: Atom) -> Result<Lit, Stop> {
        let lit = self.formula.new_atom(atom);
        if self.knows_lengths {
            self.measure_atom(lit)?;
        } else {
            self.unmeasured.push(lit);
        }
        Ok(lit)
    }

    /// Tells the engine what the atoms say about lengths, now and from now on.
    pub fn teach_lengths(&mut self) -> Result<(), Stop> {
        self.knows_lengths = true;
        for lit in core::mem::take(&mut self.unmeasured) {
            self.measure_atom(lit)?;
        }
        for string in self.formula.strings.ids() {
            self.budget.poll()?;
            self.measure_string(string);
        }
        Ok(())
    }

    pub(super) fn measure_string(&mut self, string: StrId) {
        if let Source::Concat(parts) = self.formula.source(string) {
            let total = self.total_length(parts);
            let adds_up = self.formula.has_length(string, &total);
            self.formula.infer(Rule::Length, &[adds_up]);
        }
    }

    pub(super) fn total_length(&self, parts: &[StrId]) -> Linear {
        parts.iter().fold(Linear::default(), |sum, &part| sum + self.formula.length(part))
    }

    fn measure_atom(&mut self, lit: Lit) -> Result<(), Stop> {
        self.budget.spend(8)?;
        let formula = &self.formula;
        let mut consequences = Vec::new();
        let mut sufficient = None;
        match formula.atom(lit) {
            &Atom::Member { subject, regex } => {
                let length = formula.length(subject);
                let regex = self.catalogue.regex(self.terms, regex)?;
                let regexes = self.catalogue.regexes.borrow();
                let LengthBounds { min, max } = regexes.lengths(regex);
                consequences.push(Comparison::at_least(length, min));
                if max != LengthBounds::UNBOUNDED {
                    consequences.push(Comparison::up_to(length, max));
                }
                sufficient = regexes.is_nullable(regex).then(|| Comparison::up_to(length, 0));
            }
            &Atom::Equal(a, b) => {
                consequences.push(Comparison::same(formula.length(a), formula.length(b)))
            }
            Atom::Window { part, whole, offset, .. } => consequences.extend([
                Comparison::at_least(offset, 0),
                Comparison::at_most(&(offset + formula.length(*part)), formula.length(*whole)),
            ]),
            Atom::Letter { subject, index, code } => consequences.extend([
                Comparison::at_least(index, 0),
                Comparison::less(index, formula.length(*subject)),
                Comparison::at_least(code, 0),
                Comparison::up_to(code, MAX_LETTER),
            ]),
            _ => {}
        }
        let consequences: Vec<Lit> =
            consequences.into_iter().map(|it| self.formula.literal(it)).collect();
        if let Some(is_empty) = sufficient.map(|it| self.formula.literal(it)) {
            self.formula.infer(Rule::Length, &[lit, !is_empty]);
        }
        for consequence in consequences {
            self.formula.infer(Rule::Length, &[!lit, consequence]);
        }
        Ok(())
    }
}
