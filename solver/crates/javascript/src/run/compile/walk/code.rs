//! Arithmetic on the codes of one or two letters, as in `"&#" + c.charCodeAt(0) + ";"`.
//!
//! Such a formula is simply worked out for each letter that can be there. A test becomes a set of letters, and a
//! string becomes a table, which [packs](automata::streaming::Store::table) into a transducer.

use alloc::boxed::Box;
use alloc::collections::BTreeSet;
use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use automata::LetterSet;
use automata::streaming::{Part, Text, leaves};
use base::{Letter, SharedSort, Word};
use ecmascript::ir::Binary;
use terms::TermId;

use super::super::plan::Measure;
use super::super::{Step, misfit};
use super::number::{Number, Sum};
use super::{Known, Walk};

/// The most words that a formula is worked out on, and the most without their last letters. Each of those is a state.
const MOST_WORDS: u64 = 1_100_000;
const MOST_PREFIXES: u64 = 11_000;
const LONGEST_FORMULA: usize = 400;
/// A formula with so many values may take a round for each.
const MOST_VALUES: usize = 256;
/// So many digits can be read as a number.
const MOST_DIGITS: usize = 4;

/// One step of a formula, whose operands come before it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Token {
    Constant(i64),
    /// The code of one of the letters, or its value as a digit.
    Letter(usize),
    Digit(usize),
    Add,
    Multiply,
    /// These two are Euclidean.
    Divide,
    Modulo,
    And,
    Or,
    Xor,
    Left,
    Right,
    Unsigned,
}

#[derive(Clone)]
pub(super) struct Code {
    tokens: Vec<Token>,
    letters: Text,
}

/// The same, with the letters that can be in each place.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Formula {
    tokens: Vec<Token>,
    classes: Vec<LetterSet>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Relation {
    IsNatural,
    Equals(i64),
}

/// How a number is made a string.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Format {
    Letter,
    /// In decimal, unless it is negative.
    Natural,
    Numeral(u32),
    /// So many letters of a word, from that index on.
    Slice(Word, usize),
}

pub(super) fn is_small(classes: &[LetterSet]) -> bool {
    let words = |classes: &[LetterSet]| {
        classes.iter().fold(1_u64, |all, it| all.saturating_mul(it.len().into()))
    };
    words(classes) <= MOST_WORDS
        && words(&classes[..classes.len().saturating_sub(1)]) <= MOST_PREFIXES
}

fn digit(letter: Letter) -> i64 {
    char::from_u32(letter).and_then(|it| it.to_digit(36)).unwrap_or(0).into()
}

impl Token {
    pub fn of(operator: Binary) -> Self {
        match operator {
            Binary::BitAnd => Token::And,
            Binary::BitOr => Token::Or,
            Binary::BitXor => Token::Xor,
            Binary::ShiftLeft => Token::Left,
            Binary::ShiftRight => Token::Right,
            _ => Token::Unsigned,
        }
    }

    /// No number here is past 2⁵³, as the interpreter has seen to that.
    pub fn apply(self, left: i64, right: i64) -> i64 {
        let (a, b) = (left as i32, right as i32);
        match self {
            Token::Add => left.wrapping_add(right),
            Token::Multiply => left.wrapping_mul(right),
            Token::Divide => left.checked_div_euclid(right).unwrap_or(0),
            Token::Modulo => left.checked_rem_euclid(right).unwrap_or(left),
            Token::And => (a & b).into(),
            Token::Or => (a | b).into(),
            Token::Xor => (a ^ b).into(),
            Token::Left => a.wrapping_shl(b as u32).into(),
            Token::Right => a.wrapping_shr(b as u32).into(),
            Token::Unsigned => (a as u32).wrapping_shr(b as u32).into(),
            Token::Constant(_) | Token::Letter(_) | Token::Digit(_) => {
                unreachable!("it has no operands")
            }
        }
    }

    fn renumbered(self, number: impl FnOnce(usize) -> usize) -> Self {
        match self {
            Token::Letter(index) => Token::Letter(number(index)),
            Token::Digit(index) => Token::Digit(number(index)),
            _ => self,
        }
    }
}

/// The value of the formula that these tokens end with, and the tokens before it.
fn evaluate<'t>(tokens: &'t [Token], letters: &[Letter]) -> (i64, &'t [Token]) {
    match *tokens {
        [ref rest @ .., Token::Constant(value)] => (value, rest),
        [ref rest @ .., Token::Letter(index)] => (letters[index].into(), rest),
        [ref rest @ .., Token::Digit(index)] => (digit(letters[index]), rest),
        [ref rest @ .., operator] => {
            let (right, rest) = evaluate(rest, letters);
            let (left, rest) = evaluate(rest, letters);
            (operator.apply(left, right), rest)
        }
        [] => unreachable!("each operator has its operands"),
    }
}

impl Code {
    pub fn of(constant: i64) -> Self {
        Self { tokens: vec![Token::Constant(constant)], letters: Text::new() }
    }

    pub fn letter(letter: Part) -> Self {
        Self { tokens: vec![Token::Letter(0)], letters: vec![letter] }
    }

    /// The letter, if it is just the code of one.
    pub fn as_letter(&self) -> Option<&Part> {
        self.letters.first().filter(|_| self.tokens == [Token::Letter(0)])
    }

    /// A constant factor goes last, where [`Formula::solve`] looks for it.
    pub fn with(mut self, operator: Token, right: Self) -> Step<Self> {
        if operator == Token::Multiply && self.letters.is_empty() && !right.letters.is_empty() {
            return right.with(operator, self);
        }
        for token in right.tokens {
            self.tokens.push(token.renumbered(|index| {
                self.letters.iter().position(|it| *it == right.letters[index]).unwrap_or_else(
                    || {
                        self.letters.push(right.letters[index].clone());
                        self.letters.len() - 1
                    },
                )
            }));
        }
        self.tokens.push(operator);
        if self.tokens.len() > LONGEST_FORMULA {
            misfit("its rounds are too long")
        } else {
            Ok(self)
        }
    }
}

impl Format {
    fn write(&self, value: i64, word: &mut Vec<Letter>) {
        match *self {
            Format::Letter => {
                word.extend(Letter::try_from(value).ok().filter(|&it| it <= base::MAX_LETTER))
            }
            Format::Natural if value < 0 => {}
            Format::Natural => Format::Numeral(10).write(value, word),
            Format::Numeral(radix) => {
                let (mut rest, base) = (value.unsigned_abs(), u64::from(radix));
                while rest > 0 || word.is_empty() {
                    word.extend(char::from_digit((rest % base) as u32, radix).map(Letter::from));
                    rest /= base;
                }
                word.extend((value < 0).then_some(Letter::from('-')));
                word.reverse();
            }
            Format::Slice(ref whole, count) => {
                word.extend(
                    whole.iter().skip(usize::try_from(value).unwrap_or(usize::MAX)).take(count),
                );
            }
        }
    }
}

impl Formula {
    fn value(&self, letters: &[Letter]) -> i64 {
        evaluate(&self.tokens, letters).0
    }

    /// The last letters for which it stands in a relation, after the others.
    fn solve(&self, before: &[Letter], relation: Relation) -> (LetterSet, usize) {
        let (class, mut letters) = (&self.classes[before.len()], [before, &[0]].concat());
        let mut value = |letter| {
            letters[before.len()] = letter;
            self.value(&letters)
        };
        let is_linear = |pair: &[Token]| match pair {
            [Token::Constant(_), Token::Multiply] => true,
            _ => matches!(pair[1], Token::Constant(_) | Token::Letter(_) | Token::Add),
        };
        if !matches!(self.tokens[0], Token::Digit(_)) && self.tokens.windows(2).all(is_linear) {
            let (base, slope) = (value(0), value(1).wrapping_sub(value(0)));
            let (least, most) = match (relation, slope) {
                (Relation::IsNatural, 0) => (0, if base >= 0 { 0xFFFF } else { -1 }),
                (Relation::IsNatural, 1..) => (-base.div_euclid(slope), 0xFFFF),
                (Relation::IsNatural, _) => (0, base.div_euclid(-slope)),
                (Relation::Equals(it), 0) => (0, if base == it { 0xFFFF } else { -1 }),
                (Relation::Equals(it), _) if (it - base) % slope != 0 => (0, -1),
                (Relation::Equals(it), _) => ((it - base) / slope, (it - base) / slope),
            };
            let range = (least.max(0) <= most.min(0xFFFF))
                .then(|| (least.max(0) as Letter, most.min(0xFFFF) as Letter));
            return (LetterSet::from_ranges(range), 1);
        }
        let mut ranges: Vec<(Letter, Letter)> = Vec::new();
        for letter in class.letters().filter(|&letter| relation.holds(value(letter))) {
            match ranges.last_mut() {
                Some(last) if last.1 + 1 == letter => last.1 = letter,
                _ => ranges.push((letter, letter)),
            }
        }
        (LetterSet::from_ranges(ranges), class.len() as usize * self.tokens.len() / 32)
    }

    /// All that it can come to, unless that is much.
    fn values(&self) -> Option<Rc<[i64]>> {
        let (mut values, mut pending) = (BTreeSet::new(), vec![Vec::new()]);
        while let Some(mut letters) = pending.pop() {
            for letter in self.classes[letters.len()].letters() {
                letters.push(letter);
                if letters.len() < self.classes.len() {
                    pending.push(letters.clone());
                } else if values.insert(self.value(&letters)) && values.len() > MOST_VALUES {
                    return None;
                }
                letters.pop();
            }
        }
        Some(values.into_iter().collect())
    }
}

impl Relation {
    fn holds(self, value: i64) -> bool {
        if let Relation::Equals(it) = self { value == it } else { value >= 0 }
    }
}

impl Walk<'_, '_> {
    /// The code units that a part of one letter can be.
    pub(super) fn class(&self, letter: &Part) -> LetterSet {
        self.store().letters(self.language_of(letter)).intersection(&LetterSet::range(0, 0xFFFF))
    }

    /// SMT-LIB's `to_code`, which is −1 unless the text is one letter.
    pub(super) fn code_of(&mut self, text: &[Part]) -> Step<Number> {
        if self.clamped(Number::Sum(Sum::size(text, Measure::Letters)), 2)? != 1 {
            return Ok(Number::of(-1));
        }
        for part in self.expanded(text) {
            let alone = core::slice::from_ref(&part);
            if self.clamped(Number::Sum(Sum::size(alone, Measure::Letters)), 2)? == 1 {
                return Ok(match self.constant(alone)? {
                    Some(word) => Number::of(word[0].into()),
                    None => Number::Code(Code::letter(part)),
                });
            }
        }
        Err(super::Snag::Dead)
    }

    /// The value of a string that has been seen to be digits.
    pub(super) fn value_of_digits(&mut self, digits: TermId, radix: u32) -> Step<Number> {
        let text = self.text(digits)?;
        let count =
            self.clamped(Number::Sum(Sum::size(&text, Measure::Letters)), MOST_DIGITS + 1)?;
        let mut code = Code::of(0);
        for index in 0..count as i64 {
            let ends = [index, index + 1].map(|it| Sum::default().shifted(it));
            let letter = if count == 1 {
                Ok(text.clone())
            } else {
                self.slice(&text, Measure::Letters, [&ends[0], &ends[1]])?
            };
            let Some(letter) = letter.ok().filter(|_| count <= MOST_DIGITS) else {
                return misfit("it reads a number whose digits have no bound");
            };
            let next = match self.code_of(&letter)? {
                Number::Code(next) => Code { tokens: vec![Token::Digit(0)], ..next },
                Number::Sum(sum) => Code::of(digit(sum.constant as Letter)),
            };
            code = code.with(Token::Multiply, Code::of(radix.into()))?.with(Token::Add, next)?;
        }
        Ok(Number::Code(code))
    }

    /// Sorts parts by where their first leaves are on the tape. Those of other registers come first.
    pub(super) fn sort_as_on_the_tape(&self, parts: &mut [Part]) {
        let tape = self.expanded(&self.tape);
        parts.shared_sort_by_key(|part| {
            let first = leaves(core::slice::from_ref(part)).into_iter().next();
            first.and_then(|leaf| tape.iter().position(|it| *it == Part::Leaf(leaf)))
        });
    }

    /// The formula over those of its letters that are not known yet, and those letters.
    fn formula(&mut self, code: &Code) -> Step<(Formula, Text)> {
        loop {
            let mut open: Text =
                code.letters.iter().filter(|it| self.class(it).len() != 1).cloned().collect();
            self.sort_as_on_the_tape(&mut open);
            let classes: Vec<LetterSet> = open.iter().map(|it| self.class(it)).collect();
            if !is_small(&classes) {
                let smallest = open.iter().min_by_key(|it| self.class(it).len()).cloned();
                if self.pin_text(smallest.as_slice())?.is_none() {
                    return misfit(
                        "it calculates with the codes of two letters that can be anything",
                    );
                }
                continue;
            }
            let token = |&token: &Token| {
                let (Token::Letter(index) | Token::Digit(index)) = token else { return token };
                let only = self.class(&code.letters[index]).letters().next().unwrap_or(0);
                match open.iter().position(|it| *it == code.letters[index]) {
                    Some(index) => token.renumbered(|_| index),
                    None => Token::Constant(evaluate(&[token.renumbered(|_| 0)], &[only]).0),
                }
            };
            return Ok((
                Formula { tokens: code.tokens.iter().map(token).collect(), classes },
                open,
            ));
        }
    }

    pub(super) fn test(&mut self, code: &Code, relation: Relation) -> Step<bool> {
        let (formula, letters) = self.formula(code)?;
        if letters.is_empty() {
            return Ok(relation.holds(formula.value(&[])));
        }
        let language = self.looked_up(Known::Codes(formula.clone(), relation), &|walk| {
            let mut test = |_: &mut _, before: &[Letter]| {
                let (letters, work) = formula.solve(before, relation);
                walk.budget.spend(work).map(|()| letters)
            };
            Ok(walk.store().passing(&formula.classes, &mut test, &walk.budget)?)
        })?;
        self.is_in(&letters, language)
    }

    pub(super) fn pin_code(&mut self, code: &Code) -> Step<Option<i64>> {
        let (formula, letters) = self.formula(code)?;
        if letters.is_empty() {
            return Ok(Some(formula.value(&[])));
        } else if !self.memo().values.contains_key(&formula) {
            self.budget
                .spend(formula.classes.iter().map(|it| it.len() as usize).product::<usize>() / 4)?;
            let values = formula.values();
            self.memo().values.insert(formula.clone(), values);
        }
        let Some(values) = self.memo().values[&formula].clone() else { return Ok(None) };
        let value = values[self.choose(values.len())?];
        if self.test(code, Relation::Equals(value))? {
            Ok(Some(value))
        } else {
            Err(super::Snag::Dead)
        }
    }

    /// A number as a string.
    pub(super) fn spelt(&mut self, number: Number, format: Format) -> Step<Text> {
        let code = self.as_code(number)?;
        let (formula, letters) = self.formula(&code)?;
        if letters.is_empty() {
            let mut word = Vec::new();
            format.write(formula.value(&[]), &mut word);
            return Ok(vec![Part::Word(word.into())]);
        } else if format == Format::Letter && code.as_letter().is_some() {
            return Ok(letters);
        }
        let key = (formula.clone(), format.clone());
        let known = self.memo().tables.get(&key).copied();
        let table = known.unwrap_or_else(|| {
            let classes = formula.classes.clone();
            self.store().table(
                classes,
                Box::new(move |letters, word| format.write(formula.value(letters), word)),
            )
        });
        self.memo().tables.insert(key, table);
        Ok(vec![Part::Apply(table, letters)])
    }
}
