//! Terms whose values are strings.

use alloc::boxed::Box;
use alloc::rc::Rc;

use automata::LetterSet;
use base::{MAX_LETTER, Stop, Word};
use engine::Linear;
use terms::functions::{OneWayFunction, Reverse, StringFunction};
use terms::{Case, Op, TermId};

use super::Lowering;
use crate::ids::StrId;
use crate::inference::{Owner, Rule};
use crate::round::FunctionKey;
use crate::vocabulary::{Atom, Lowered, Source, Strs, Witness};

/// A concatenation whose length is a sum of more numbers than this gets one of its own.
const LONGEST_SUM: usize = 12;

impl Lowering<'_> {
    pub(super) fn lower_string(&mut self, term: TermId) -> Result<StrId, Stop> {
        let (op, args) = (self.terms.op(term), self.terms.args(term).to_vec());
        let may_fold = match op {
            Op::Concat => false,
            Op::Reverse | Op::Replace(_) | Op::ReplaceRegex(..) | Op::Function(_) => {
                self.switches.folds_functions
            }
            _ => true,
        };
        if may_fold && let Some(word) = self.word(term)? {
            return Ok(self.constant(word));
        }
        Ok(match op {
            Op::Concat => {
                let parts = self.parts(term)?.into_iter().map(|part| self.string(part));
                let parts = parts.collect::<Result<Strs, _>>()?;
                self.concat(&parts)?
            }
            Op::Reverse => self.same_length(term, FunctionKey::Reverse, || Rc::new(Reverse))?,
            Op::ToCase(case) => {
                self.same_length(term, FunctionKey::ToCase(case), || to_case(case))?
            }
            Op::Function(index) => {
                let code = self.terms.function_at(index).clone();
                let function = self.catalogue.function(FunctionKey::Call(index), |_| Ok(code))?;
                let arguments =
                    args.iter().map(|&arg| self.string(arg)).collect::<Result<_, _>>()?;
                let result = self.formula.new_string(Source::Function(function, arguments), None);
                self.leave_open(Owner::String(result), term);
                result
            }
            Op::Substring => {
                let whole = self.string(args[0])?;
                let (start, length) = (self.sum(args[1])?, self.sum(args[2])?);
                self.substring(whole, &start, &length)?
            }
            Op::Ite => {
                let condition = self.lit(args[0])?;
                let result = self.fresh_string();
                for (unless, branch) in [(!condition, args[1]), (condition, args[2])] {
                    let value = self.string(branch)?;
                    let is_value = self.equal(result, value)?;
                    self.formula.axiom(Owner::String(result), Rule::Branch, &[unless, is_value]);
                }
                result
            }
            Op::FromCode => self.letter_for(args[0])?,
            Op::FromInt => self.numeral_for(term, args[0])?,
            Op::Replace(_) | Op::ReplaceRegex(..) => self.replace(term)?,
            Op::Apply(_) => {
                let result = self.fresh_string();
                self.leave_open(Owner::String(result), term);
                result
            }
            _ => self.fresh_string(),
        })
    }

    pub(super) fn constant(&mut self, word: Word) -> StrId {
        let length = Linear::constant(word.len());
        self.formula.new_string(Source::Constant(Rc::new(word)), Some(length))
    }

    /// The result of a function that keeps the length of its one argument.
    fn same_length(
        &mut self,
        term: TermId,
        key: FunctionKey,
        make: impl FnOnce() -> Rc<dyn StringFunction>,
    ) -> Result<StrId, Stop> {
        let argument = self.terms.args(term)[0];
        let (subject, length) = (self.string(argument)?, self.length(argument)?);
        let function = self.catalogue.function(key, |_| Ok(make()))?;
        let source = Source::Function(function, Strs::from_slice(&[subject]));
        let result = self.formula.new_string(source, Some(length));
        self.leave_open(Owner::String(result), term);
        Ok(result)
    }

    /// Nests to the left, with two variables at a time and the constants between and after them:
    /// `x + "a" + y + "b" + z` is `(x + "a" + y + "b") + z`.
    pub(super) fn concat(&mut self, parts: &[StrId]) -> Result<StrId, Stop> {
        let mut group = Strs::new();
        let mut variables = 0;
        for &part in parts {
            self.budget.poll()?;
            match self.formula.constant(part) {
                Some(word) if word.is_empty() => continue,
                Some(_) => {}
                None if variables == 2 => group = Strs::from_slice(&[self.join(group)]),
                None => variables += 1,
            }
            group.push(part);
        }
        Ok(self.join(group))
    }

    fn join(&mut self, parts: Strs) -> StrId {
        match parts[..] {
            [] => return self.constant(Word::default()),
            [only] => return only,
            _ => {}
        }
        let length = Some(self.total_length(&parts)).filter(|sum| sum.terms().len() <= LONGEST_SUM);
        let string = self.formula.new_string(Source::Concat(parts), length);
        if self.knows_lengths {
            self.measure_string(string);
        }
        string
    }

    /// A new string that stands for a piece of another, and a term for it. It has no axioms yet.
    pub(super) fn piece(
        &mut self,
        whole: StrId,
        start: &Linear,
        length: &Linear,
    ) -> Result<(TermId, StrId), Stop> {
        let term = self.terms.fresh_string();
        let string = self.string(term)?;
        self.stands_for_piece(string, whole, start, length);
        Ok((term, string))
    }

    fn stands_for_piece(&mut self, string: StrId, whole: StrId, start: &Linear, length: &Linear) {
        let witness = Witness::Piece { whole, start: start.clone(), length: length.clone() };
        self.formula.notes_mut(Owner::String(string)).witness = Some(Box::new(witness));
    }

    pub(super) fn substring(
        &mut self,
        whole: StrId,
        start: &Linear,
        wanted: &Linear,
    ) -> Result<StrId, Stop> {
        let key = (whole, start.clone(), wanted.clone());
        if let Some(&part) = self.substrings.get(&key) {
            return Ok(part);
        }
        let part = self.fresh_string();
        self.stands_for_piece(part, whole, start, wanted);
        let stands_there = self.window(part, whole, start)?;
        let formula = &mut self.formula;
        let length = formula.length(part).clone();
        let left = formula.length(whole) - start;
        let conditions =
            [formula.at_least(start, 0), formula.at_least(&left, 1), formula.at_least(wanted, 1)];
        let is_inside = formula.and(conditions);
        // An empty piece stands in many places. The guard keeps the engine from asking for one.
        if let Atom::Window { guard, .. } = &mut formula.atoms[stands_there.var().index()].atom {
            *guard = is_inside;
        }
        let fits = formula.at_most(wanted, &left);
        let is_empty = formula.up_to(&length, 0);
        let is_as_wanted = formula.same(&length, wanted);
        let is_all_that_is_left = formula.same(&length, &left);
        for clause in [
            &[is_inside, is_empty][..],
            &[!is_inside, stands_there],
            &[!is_inside, !fits, is_as_wanted],
            &[!is_inside, fits, is_all_that_is_left],
        ] {
            formula.axiom(Owner::String(part), Rule::Substring, clause);
        }
        formula.infer(Rule::Substring, &[!is_inside, !is_empty]);
        formula.infer(Rule::Substring, &[is_inside, !stands_there]);
        self.substrings.insert(key, part);
        Ok(part)
    }

    /// `fromCode`: one letter if the number is a code, and otherwise none.
    fn letter_for(&mut self, code: TermId) -> Result<StrId, Stop> {
        let result = self.fresh_string();
        let code = self.sum(code)?;
        let has_code = self.letter(result, &Linear::default(), &code)?;
        let formula = &mut self.formula;
        let length = formula.length(result).clone();
        let bounds = [formula.at_least(&code, 0), formula.up_to(&code, MAX_LETTER)];
        let is_code = formula.and(bounds);
        let (is_empty, is_single) = (formula.is(&length, 0), formula.is(&length, 1));
        formula.prefer(is_code);
        for clause in [[is_code, is_empty], [!is_code, is_single], [!is_code, has_code]] {
            formula.axiom(Owner::String(result), Rule::Code, &clause);
        }
        Ok(result)
    }

    /// `fromInt`: the numeral without leading zeros whose `toInt` is the number, if that is natural.
    fn numeral_for(&mut self, term: TermId, number: TermId) -> Result<StrId, Stop> {
        let result = self.fresh_string();
        let number = self.sum(number)?;
        let numerals = self.terms.numerals();
        // The result is an argument of `toInt` here, so it has to be known by its term first.
        self.remember(term, Lowered::String(result))?;
        let value = self.terms.make(Op::ToInt, &[term]);
        let value = self.sum(value)?;
        let is_natural = self.formula.at_least(&number, 0);
        let is_empty = self.is_word(result, &Word::default())?;
        let is_numeral = self.member(result, numerals)?;
        let has_value = self.formula.same(&value, &number);
        for clause in [[is_natural, is_empty], [!is_natural, is_numeral], [!is_natural, has_value]]
        {
            self.formula.axiom(Owner::String(result), Rule::Numeral, &clause);
        }
        Ok(result)
    }
}

fn to_case(case: Case) -> Rc<dyn StringFunction> {
    let (name, first, last, shift) = match case {
        Case::Lower => ("toLower", 'A', 'Z', 32),
        Case::Upper => ("toUpper", 'a', 'z', -32),
    };
    Rc::new(OneWayFunction::shifting(name, LetterSet::range(first.into(), last.into()), shift))
}
