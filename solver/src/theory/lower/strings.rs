//! Terms whose values are strings.

use alloc::rc::Rc;
use alloc::string::ToString;

use super::{FunctionKey, Lowering};
use crate::arith::{Int, Linear};
use crate::automata::{Language, LetterSet, Regexes};
use crate::budget::Stop;
use crate::functions::{Concat, Matching, OneWayFunction, Replace, Reverse, Scope, StringFunction};
use crate::search::Function;
use crate::term::{Case, Op, TermId};
use crate::theory::formula::{Audience, Owner, Source, Str, Strs};
use crate::word::{Letter, MAX_LETTER, Word};

/// A concatenation whose length is a sum of more variables than this gets one of its own.
const LONGEST_SUM: usize = 12;

impl Lowering<'_> {
    pub(super) fn lower_string(&mut self, term: TermId) -> Result<Str, Stop> {
        let (op, args) = (self.terms.op(term), self.terms.args(term).to_vec());
        let is_shown =
            matches!(op, Op::Concat | Op::Reverse | Op::Replace(_) | Op::ReplaceRegex(..));
        if (self.options.shortcuts && op != Op::Concat || !is_shown)
            && let Some(word) = self.word(term)?
        {
            return Ok(self.constant(word));
        }
        Ok(match op {
            Op::Concat => {
                let args = self.joined(term)?;
                let parts =
                    args.iter().map(|&arg| self.string(arg)).collect::<Result<Strs, _>>()?;
                self.concat(&parts)?
            }
            Op::Reverse | Op::ToCase(_) => {
                let (subject, length) = (self.string(args[0])?, self.length(args[0])?);
                let function = match op {
                    Op::ToCase(case) => {
                        self.function(FunctionKey::ToCase(case), |_| Ok(to_case(case)))?
                    }
                    _ => self.function(FunctionKey::Reverse, |_| Ok(Rc::new(Reverse)))?,
                };
                let source = Source::Function(function, Strs::from_slice(&[subject]));
                let result = self.formula.new_string(source, Some(length));
                self.leave_open(Owner::String(result), term);
                result
            }
            Op::Substring => {
                let (whole, start, length) =
                    (self.string(args[0])?, self.sum(args[1])?, self.sum(args[2])?);
                self.substring(whole, &start, &length)?
            }
            Op::Ite => {
                let (condition, result) = (self.lit(args[0])?, self.fresh_string());
                for (unless, value) in [(!condition, args[1]), (condition, args[2])] {
                    let value = self.string(value)?;
                    let is_value = self.equal(result, value)?;
                    self.formula.axiom(Owner::String(result), Audience::All, &[unless, is_value]);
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

    pub fn constant(&mut self, word: Word) -> Str {
        let length = Linear::constant(word.len());
        self.formula.new_string(Source::Constant(Rc::new(word)), Some(length))
    }

    /// Nests to the left, with two variables at a time and the constants between and after them.
    pub fn concat(&mut self, parts: &[Str]) -> Result<Str, Stop> {
        let (mut group, mut variables) = (Strs::new(), 0);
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

    fn join(&mut self, parts: Strs) -> Str {
        match parts[..] {
            [] => return self.constant(Word::default()),
            [only] => return only,
            _ => {}
        }
        let length =
            parts.iter().fold(Linear::default(), |sum, &part| sum + self.formula.length(part));
        let length = Some(length).filter(|length| length.terms().len() <= LONGEST_SUM);
        let string = self.formula.new_string(Source::Concat(parts), length);
        if self.knows_lengths {
            self.measure_string(string);
        }
        string
    }

    /// The function that joins these parts, and the parts that are its arguments.
    pub fn concat_function(&mut self, parts: &[Str]) -> Result<(Rc<Function>, Strs), Stop> {
        let (mut texts, mut arguments) = (alloc::vec![alloc::vec::Vec::new()], Strs::new());
        let words = parts.iter().filter_map(|&part| self.formula.constant(part));
        let letters = words.map(|word| word.len()).fold(0, usize::saturating_add);
        // The letters are copied into the function, and again into its traits.
        self.budget.reserve(letters, 2 * size_of::<Letter>())?;
        let all_constant = parts.iter().all(|&part| self.formula.constant(part).is_some());
        for (index, &part) in parts.iter().enumerate() {
            match self.formula.constant(part).filter(|_| !all_constant || index > 1) {
                Some(word) => texts[arguments.len()].extend(word.iter()),
                None => {
                    arguments.push(part);
                    texts.push(Default::default());
                }
            }
        }
        self.budget.spend(texts.iter().map(|text| 1 + text.len() / 8).sum())?;
        let mut texts = texts.into_iter().map(Word::from);
        let (prefix, suffix) =
            (texts.next().unwrap_or_default(), texts.next_back().unwrap_or_default());
        let (middle, length_filter) = (texts.next(), self.options.length_filter);
        let key = FunctionKey::Concat([prefix.clone(), suffix.clone()], middle.clone());
        Ok((
            self.function(key, |_| Ok(Rc::new(Concat { prefix, middle, suffix, length_filter })))?,
            arguments,
        ))
    }

    pub(super) fn function(
        &mut self,
        key: FunctionKey,
        make: impl FnOnce(&mut Self) -> Result<Rc<dyn StringFunction>, Stop>,
    ) -> Result<Rc<Function>, Stop> {
        if let Some(function) = self.functions.get(&key) {
            return Ok(function.clone());
        }
        let function = Function::new(Some(self.functions.len() as u32), make(self)?);
        self.functions.insert(key, function.clone());
        Ok(function)
    }

    pub fn substring(&mut self, whole: Str, start: &Linear, wanted: &Linear) -> Result<Str, Stop> {
        let key = (whole, start.clone(), wanted.clone());
        if let Some(&part) = self.substrings.get(&key) {
            return Ok(part);
        }
        let part = self.fresh_string();
        let occurs = self.window(part, whole, start)?;
        let formula = &mut self.formula;
        let (length, rest) = (formula.length(part).clone(), formula.length(whole) - start);
        let conditions =
            [formula.at_least(start, 0), formula.at_least(&rest, 1), formula.at_least(wanted, 1)];
        let (is_inside, fits) = (formula.and(conditions), formula.at_most(wanted, &rest));
        let (is_empty, is_full, is_rest) = (
            formula.up_to(&length, 0),
            formula.same(&length, wanted),
            formula.same(&length, &rest),
        );
        for clause in [
            &[is_inside, is_empty][..],
            &[!is_inside, occurs],
            &[!is_inside, !fits, is_full],
            &[!is_inside, fits, is_rest],
        ] {
            formula.axiom(Owner::String(part), Audience::All, clause);
        }
        formula.lemma(&[!is_inside, !is_empty]);
        formula.lemma(&[is_inside, !occurs]);
        self.substrings.insert(key, part);
        Ok(part)
    }

    fn letter_for(&mut self, code: TermId) -> Result<Str, Stop> {
        let (result, code) = (self.fresh_string(), self.sum(code)?);
        let (has_code, formula) =
            (self.letter(result, &Linear::default(), &code)?, &mut self.formula);
        let length = formula.length(result).clone();
        let bounds = [formula.at_least(&code, 0), formula.up_to(&code, MAX_LETTER)];
        let (is_code, is_empty, is_single) =
            (formula.and(bounds), formula.is(&length, 0), formula.is(&length, 1));
        formula.engine.prefer(is_code);
        for clause in [[is_code, is_empty], [!is_code, is_single], [!is_code, has_code]] {
            formula.axiom(Owner::String(result), Audience::All, &clause);
        }
        Ok(result)
    }

    fn numeral_for(&mut self, term: TermId, number: TermId) -> Result<Str, Stop> {
        let (result, number, numerals) =
            (self.fresh_string(), self.sum(number)?, self.terms.numerals());
        // The result is its own argument here, so it has to be known by its term first.
        self.lowered.resize(self.terms.len(), None);
        self.lowered[term.index()] = Some(super::Lowered::String(result));
        let value = self.terms.make(Op::ToInt, &[term]);
        let (value, is_natural) = (self.sum(value)?, self.formula.at_least(&number, 0));
        let (is_empty, is_numeral) =
            (self.is_word(result, &Word::default())?, self.member(result, numerals)?);
        let has_value = self.formula.same(&value, &number);
        for clause in [[is_natural, is_empty], [!is_natural, is_numeral], [!is_natural, has_value]]
        {
            self.formula.axiom(Owner::String(result), Audience::All, &clause);
        }
        Ok(result)
    }

    fn replace(&mut self, term: TermId) -> Result<Str, Stop> {
        let &[subject, pattern, replacement] = self.terms.args(term) else {
            unreachable!("terms are well formed")
        };
        let (scope, matching, is_plain) = match self.terms.op(term) {
            Op::ReplaceRegex(scope, matching) => (scope, matching, false),
            op => (
                if op == Op::Replace(Scope::All) { Scope::All } else { Scope::First },
                Matching::Longest,
                true,
            ),
        };
        if !self.terms.is_ground(pattern) {
            let result = self.fresh_string();
            match (scope, is_plain) {
                (Scope::First, true) => self.spell_out_replace(term, result, Audience::All)?,
                _ => self.leave_open(Owner::String(result), term),
            }
            return Ok(result);
        }
        let regex = if is_plain { self.terms.make(Op::ToRegex, &[pattern]) } else { pattern };
        let (regex, written) = (self.regex(regex)?, self.word(replacement)?);
        let sought = self.regexes.borrow().as_word(regex);
        let mut arguments = Strs::from_slice(&[self.string(subject)?]);
        let is_nullable = self.regexes.borrow().is_nullable(regex);
        if regex == Regexes::NOTHING {
            return Ok(arguments[0]);
        }
        if regex == Regexes::EPSILON
            || is_nullable && (scope, matching) == (Scope::First, Matching::Shortest)
        {
            if scope == Scope::First {
                arguments.insert(0, self.string(replacement)?);
            }
            return self.concat(&arguments);
        }
        if written.is_none() {
            arguments.push(self.string(replacement)?);
        }
        let function =
            self.function(FunctionKey::Replace(regex, scope, matching, written.clone()), |this| {
                let language = Language::of_regex(&this.regexes, regex, &this.budget)?;
                let (pattern, pruning) =
                    ((language, this.terms.show(pattern).to_string()), this.options.cayley_pruning);
                Ok(Rc::new(Replace::new(pattern, (scope, matching), written.clone(), pruning)))
            })?;
        let before = self.formula.length(arguments[0]).clone();
        let result = self.formula.new_string(Source::Function(function, arguments), None);
        self.leave_open(Owner::String(result), term);
        if let (Some(sought), Some(written), true) = (sought, written, self.knows_lengths) {
            // Each match changes the length by the same amount.
            let (matches, formula) = (Linear::from(self.formula.new_natural()), &mut self.formula);
            let growth = matches.scale(&(Int::from(written.len()) - Int::from(sought.len())));
            let grows = formula.same(&formula.length(result).clone(), &(&before + growth));
            let fit = formula.at_most(&matches.scale(&sought.len().into()), &before);
            [grows, fit].into_iter().for_each(|fact| formula.lemma(&[fact]));
        }
        Ok(result)
    }

    /// Says where the first match of a word is, and that the replacement stands in its place. What
    /// follows is copied, or for all matches, is a replacement of its own.
    pub fn spell_out_replace(
        &mut self,
        term: TermId,
        result: Str,
        audience: Audience,
    ) -> Result<(), Stop> {
        let &[subject, pattern, replacement] = self.terms.args(term) else {
            unreachable!("terms are well formed")
        };
        let (op, zero, rest) = (self.terms.op(term), self.terms.int(0), self.terms.fresh_string());
        let index = self.terms.make(Op::IndexOf, &[subject, pattern, zero]);
        let (index, width) = (self.sum(index)?, self.length(pattern)?);
        let (mut occurs, mut tail) = (self.holds(Op::Contains, &[subject, pattern])?, rest);
        if op == Op::Replace(Scope::All) {
            let is_proper = self.formula.at_least(&width, 1);
            (occurs, tail) = (
                self.formula.and([is_proper, occurs]),
                self.terms.make(op, &[rest, pattern, replacement]),
            );
        }
        let (end, length, subject) = (&index + width, self.length(subject)?, self.string(subject)?);
        let (head, rest) = (self.fresh_string(), self.string(rest)?);
        for (part, start, length) in
            [(head, Linear::default(), index), (rest, end.clone(), length - &end)]
        {
            let is_piece = self.window(part, subject, &start)?;
            let has_length = self.formula.same(&self.formula.length(part).clone(), &length);
            for fact in [is_piece, has_length] {
                self.formula.axiom(Owner::String(result), audience, &[!occurs, fact]);
            }
        }
        let parts = [head, self.string(replacement)?, self.string(tail)?];
        let replaced = self.concat(&parts)?;
        for (unless, value) in [(!occurs, replaced), (occurs, subject)] {
            let is_value = self.equal(result, value)?;
            self.formula.axiom(Owner::String(result), audience, &[unless, is_value]);
        }
        Ok(())
    }
}

fn to_case(case: Case) -> Rc<dyn StringFunction> {
    let (name, first, last, shift) = match case {
        Case::Lower => ("toLower", 'A', 'Z', 32),
        Case::Upper => ("toUpper", 'a', 'z', -32),
    };
    Rc::new(OneWayFunction::shifting(name, LetterSet::range(first.into(), last.into()), shift))
}
