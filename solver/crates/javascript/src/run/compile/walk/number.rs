//! Evaluates the integers of a round.
//!
//! An index, a length or a count is a sum of the sizes of leaves. So `i < s.length` comes to "the unread leaf has a
//! letter", and `i - last > 3` to "the register between those places has more than three". Both are regular.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use automata::streaming::{Lang, Part, Text, leaves};
use automata::{Automaton, AutomatonBuilder, LengthBounds, LetterSet, State};
use terms::patterns::CUT;
use terms::{Op, TermId};

use super::super::plan::{Landmark, Measure};
use super::super::round::Made;
use super::super::{Step, misfit};
use super::code::{Code, Relation, Token};
use super::{Known, Meaning, Walk};

/// An automaton counts up to this.
const HIGHEST: i64 = 2_100;
/// A length up to this may take a round for each value, and so may a remainder.
const MOST_LENGTHS: u64 = 64;

#[derive(Clone)]
pub(super) enum Number {
    Sum(Sum),
    Code(Code),
}

#[derive(Clone, Default)]
pub(super) struct Sum {
    pub constant: i64,
    /// The factor for the size of each part.
    pub sizes: BTreeMap<(Measure, Part), i64>,
    /// How many indices of the tape have gone into it. With just one, as in `i + 1`, it is an index again.
    pub indices: i64,
}

impl Number {
    pub fn of(constant: i64) -> Self {
        Number::Sum(Sum { constant, ..Sum::default() })
    }
}

impl Sum {
    /// The size of a text.
    pub fn size(text: &[Part], measure: Measure) -> Self {
        let mut sum = Self::default();
        text.iter().for_each(|part| sum.add((measure, part.clone()), 1));
        sum
    }

    /// The index of the place after a text.
    pub fn index(before: &[Part], measure: Measure) -> Self {
        Self { indices: 1, ..Self::size(before, measure) }
    }

    fn add(&mut self, size: (Measure, Part), factor: i64) {
        let own = self.sizes.remove(&size).unwrap_or(0).saturating_add(factor);
        self.sizes.extend((own != 0).then_some((size, own)));
    }

    pub fn shifted(self, by: i64) -> Self {
        Self { constant: self.constant.saturating_add(by), ..self }
    }

    pub fn plus(&self, other: &Self) -> Self {
        let mut sum = Self {
            indices: self.indices.saturating_add(other.indices),
            ..self.clone().shifted(other.constant)
        };
        other.sizes.iter().for_each(|(size, &factor)| sum.add(size.clone(), factor));
        sum
    }

    pub fn times(&self, by: i64) -> Self {
        let sizes =
            self.sizes.iter().map(|(size, factor)| (size.clone(), factor.saturating_mul(by)));
        Self {
            constant: self.constant.saturating_mul(by),
            sizes: sizes.filter(|it| it.1 != 0).collect(),
            indices: self.indices.saturating_mul(by),
        }
    }

    pub fn as_constant(&self) -> Option<i64> {
        self.sizes.is_empty().then_some(self.constant)
    }
}

/// The automaton that counts letters or items. `next` gives the state after one more.
fn counter(
    measure: Measure,
    states: usize,
    next: &dyn Fn(usize) -> usize,
    accepting: usize,
) -> AutomatonBuilder {
    let counted =
        if measure == Measure::Letters { LetterSet::all() } else { LetterSet::single(CUT) };
    let mut builder = AutomatonBuilder::default();
    builder.start_at(0);
    builder.accept_at(accepting as State);
    for state in 0..states {
        builder.add_transition(state as State, &counted, next(state) as State);
        builder.add_transition(state as State, &counted.complement(), state as State);
    }
    builder
}

impl Walk<'_, '_> {
    pub(super) fn number(&mut self, term: TermId) -> Step<Number> {
        match self.meaning(term, |walk, term| walk.evaluate_number(term).map(Meaning::Number))? {
            Meaning::Number(number) => Ok(number),
            _ => unreachable!("a term has one sort"),
        }
    }

    pub(super) fn sum(&mut self, term: TermId) -> Step<Sum> {
        self.number(term).and_then(|number| self.as_sum(number))
    }

    pub(super) fn as_sum(&mut self, number: Number) -> Step<Sum> {
        match number {
            Number::Sum(sum) => self.settled(&sum),
            code => Ok(Sum::default().shifted(self.pin(code)?)),
        }
    }

    fn evaluate_number(&mut self, term: TermId) -> Step<Number> {
        if let Some(value) = self.run.formulas.as_int(term) {
            return Ok(Number::of(value));
        }
        let (op, args) = (self.op(term), self.args(term));
        let token = match (op, self.round.made.get(&term)) {
            (Op::Ite, _) => return self.branch(term).and_then(|branch| self.number(branch)),
            (Op::Length, _) => return self.size_of(term, args[0], Measure::Letters),
            (Op::Count(_), _) => return self.size_of(term, args[0], Measure::Items),
            (Op::Add, _) => Token::Add,
            (Op::Multiply, _) => Token::Multiply,
            (Op::Divide, _) => Token::Divide,
            (Op::Modulo, _) => Token::Modulo,
            (_, Some(&Made::Bitwise(operator, left, right))) => {
                let operands = [self.number(left)?, self.number(right)?];
                return self.combine(Token::of(operator), operands);
            }
            (_, Some(&Made::Mark(search, mark))) => {
                let place = self.search(search)?.into_iter().find(|it| it.0 == mark);
                return Ok(place.map_or(Number::of(0), |it| it.1));
            }
            (_, Some(&Made::Digits(digits, radix))) => return self.value_of_digits(digits, radix),
            _ if !self.varies(term) => {
                return misfit("it uses a number that was worked out from a string before it");
            }
            (Op::ToCode, _) => return self.text(args[0]).and_then(|text| self.code_of(&text)),
            (Op::ToInt, _) => return self.value_of_digits(args[0], 10),
            (Op::IndexOf, _) if self.is_missing(args[0], args[1])? => return Ok(Number::of(-1)),
            _ => return self.folded(term).and_then(|value| self.number(value)),
        };
        let mut result = self.number(args[0])?;
        for &argument in &args[1..] {
            let operands = [result, self.number(argument)?];
            result = self.combine(token, operands)?;
        }
        Ok(result)
    }

    /// For `"abc".indexOf(c)`. If c is there at all, it has few values.
    fn is_missing(&mut self, subject: TermId, part: TermId) -> Step<bool> {
        let Some(word) = self.run.formulas.as_word(subject) else { return Ok(false) };
        let part = self.text(part)?;
        Ok(!self.relate_to(Op::Contains, &part, word, false)?)
    }

    fn size_of(&mut self, size: TermId, string: TermId, measure: Measure) -> Step<Number> {
        if (string, measure) == (self.plan.subject, self.plan.measure) {
            return Ok(Number::Sum(Sum::index(&self.tape, measure)));
        } else if let Some(cut) = self.run.formulas.cut_at(self.plan.subject, size)
            && !self.varies(size)
            && !self.varies(cut.after)
        {
            self.may_mend()?;
            let landmark = Landmark { position: size, cut, is_start: self.is_first };
            return self.plan.add_landmark(landmark, self.run.formulas);
        }
        let text = self.text(string)?;
        let text = self.expanded(&text);
        // What a function makes of a few letters is short, as their numeral is.
        for part in
            text.iter().filter(|it| matches!(it, Part::Apply(..)) && measure == Measure::Letters)
        {
            let alone = core::slice::from_ref(part);
            if leaves(alone).into_iter().all(|leaf| self.is_letter(&Part::Leaf(leaf))) {
                self.clamped(Number::Sum(Sum::size(alone, measure)), MOST_LENGTHS as usize)?;
            }
        }
        Ok(Number::Sum(Sum::size(&text, measure)))
    }

    fn combine(&mut self, token: Token, operands: [Number; 2]) -> Step<Number> {
        let [Number::Sum(left), Number::Sum(right)] = &operands else {
            // A length that cannot be made a constant may still be added to a code that can.
            let is_open = |walk: &mut Self, it: &Number| match it {
                Number::Sum(sum) => walk.settled(sum).map(|sum| sum.as_constant().is_none()),
                Number::Code(_) => Ok(false),
            };
            let [left, right] = operands;
            return if is_open(self, &left)? || is_open(self, &right)? {
                let sums = [self.as_sum(left)?, self.as_sum(right)?].map(Number::Sum);
                self.combine(token, sums)
            } else {
                self.as_code(left)?.with(token, self.as_code(right)?).map(Number::Code)
            };
        };
        let (left, right) = (self.settled(left)?, self.settled(right)?);
        Ok(match (token, left.as_constant(), right.as_constant()) {
            (Token::Add, ..) => Number::Sum(left.plus(&right)),
            (Token::Multiply, Some(by), _) if left.indices == 0 => Number::Sum(right.times(by)),
            (Token::Multiply, _, Some(by)) => Number::Sum(left.times(by)),
            (Token::Modulo, None, Some(modulus @ 1..)) if modulus as u64 <= MOST_LENGTHS => {
                Number::of(self.remainder(&left, modulus)?)
            }
            _ => {
                Number::of(token.apply(self.pin(Number::Sum(left))?, self.pin(Number::Sum(right))?))
            }
        })
    }

    pub(super) fn as_code(&mut self, number: Number) -> Step<Code> {
        match number {
            Number::Code(code) => Ok(code),
            sum => self.pin(sum).map(Code::of),
        }
    }

    pub(super) fn lengths(&self, part: &Part) -> LengthBounds {
        match part {
            Part::Word(word) => LengthBounds::exactly(word.len()),
            _ => self.store().automaton(self.language_of(part)).lengths(),
        }
    }

    pub(super) fn is_letter(&self, part: &Part) -> bool {
        self.lengths(part) == LengthBounds::exactly(1)
    }

    /// The size of a part, if it can have just one.
    pub(super) fn fixed_size(&mut self, part: &Part, measure: Measure) -> Step<Option<i64>> {
        if self.is_unread(part) {
            // Its letters are taken off one by one, even if their number is known.
            return Ok((self.language_of(part) == Lang::EMPTY).then_some(0));
        } else if measure == Measure::Letters {
            let LengthBounds { min, max } = self.lengths(part);
            return Ok((min == max).then_some(min as i64));
        } else if let Part::Word(word) = part {
            return Ok(Some(word.iter().filter(|&&it| it == CUT).count() as i64));
        }
        let some = self.at_least(measure, 1)?;
        let both = self.store().both(self.language_of(part), some, &self.budget)?;
        Ok((both == Lang::NOTHING).then_some(0))
    }

    /// The sum over the smallest leaves, with the sizes that are known as a constant.
    pub(super) fn settled(&mut self, sum: &Sum) -> Step<Sum> {
        let mut settled = Sum { sizes: BTreeMap::new(), ..*sum };
        for ((measure, part), &factor) in &sum.sizes {
            for part in self.expanded(core::slice::from_ref(part)) {
                match self.fixed_size(&part, *measure)? {
                    Some(size) => settled = settled.shifted(size.saturating_mul(factor)),
                    None => settled.add((*measure, part), factor),
                }
            }
        }
        Ok(settled)
    }

    pub(super) fn at_least(&mut self, measure: Measure, least: usize) -> Step<Lang> {
        self.language(Known::AtLeast(measure, least), &|walk| {
            Ok(counter(measure, least + 1, &|it| least.min(it + 1), least)
                .build_exact(Vec::new(), &walk.budget)?)
        })
    }

    /// A text whose length is the sum without its constant, unless a factor is negative or large.
    pub(super) fn tally(&mut self, sum: &Sum) -> Step<Option<Text>> {
        let mut text = Text::new();
        for ((measure, part), &factor) in &sum.sizes {
            let part = match measure {
                Measure::Letters => part.clone(),
                Measure::Items => Part::Apply(self.item_ends()?, vec![part.clone()]),
            };
            let Ok(count @ 0..=8) = usize::try_from(factor) else { return Ok(None) };
            text.extend(vec![part; count]);
        }
        self.sort_as_on_the_tape(&mut text);
        Ok(Some(text))
    }

    /// Decides `left <= right`, or `left == right`.
    pub(super) fn compare(&mut self, left: TermId, right: TermId, is_exact: bool) -> Step<bool> {
        let operands = [self.number(left)?, Number::of(-1)];
        let operands = [self.combine(Token::Multiply, operands)?, self.number(right)?];
        Ok(match self.combine(Token::Add, operands)? {
            Number::Code(code) if is_exact => self.test(&code, Relation::Equals(0))?,
            Number::Sum(sum) if is_exact => {
                self.is_natural(Number::Sum(sum.times(-1)))? && self.is_natural(Number::Sum(sum))?
            }
            difference => self.is_natural(difference)?,
        })
    }

    /// Whether a number is at least 0.
    pub(super) fn is_natural(&mut self, number: Number) -> Step<bool> {
        let mut sum = match number {
            Number::Code(code) => return self.test(&code, Relation::IsNatural),
            Number::Sum(sum) => self.settled(&sum)?,
        };
        let signs =
            |sum: &Sum| [1, -1].map(|sign| sum.sizes.values().any(|it| it.signum() == sign));
        if signs(&sum) == [true, true] {
            sum = self.with_short_parts_pinned(&sum)?;
        }
        let is_opposite = match signs(&sum) {
            [false, false] => return Ok(sum.constant >= 0),
            [true, true] => return misfit("it compares two lengths that have no bound"),
            [_, is_negative] => is_negative,
        };
        let mut sum = if is_opposite { sum.times(-1).shifted(-1) } else { sum };
        if let [factor] = &mut Vec::from_iter(sum.sizes.values_mut())[..] {
            sum.constant = sum.constant.div_euclid(core::mem::replace(factor, 1));
        }
        if sum.constant >= 0 {
            return Ok(!is_opposite);
        }
        let Some(text) = self.tally(&sum)?.filter(|_| sum.constant >= -HIGHEST) else {
            return misfit("it counts further than a machine can");
        };
        let language = self.at_least(Measure::Letters, -sum.constant as usize)?;
        Ok(self.is_in(&text, language)? != is_opposite)
    }

    fn remainder(&mut self, sum: &Sum, modulus: i64) -> Step<i64> {
        let mut total = sum.constant.rem_euclid(modulus);
        for ((measure, part), factor) in &sum.sizes {
            let (count, own) = (modulus as usize, self.choose(modulus as usize)?);
            let language = self.language(Known::Congruent(*measure, count, own), &|walk| {
                Ok(counter(*measure, count, &|it| (it + 1) % count, own)
                    .build_exact(Vec::new(), &walk.budget)?)
            })?;
            self.require(core::slice::from_ref(part), language)?;
            total += factor.rem_euclid(modulus) * own as i64;
        }
        Ok(total % modulus)
    }

    /// The value of a number, or the nearer end of the range from 0 to `most`.
    pub(super) fn clamped(&mut self, number: Number, most: usize) -> Step<usize> {
        for value in 0..most {
            let rest = self.combine(Token::Add, [number.clone(), Number::of(-1 - value as i64)])?;
            if !self.is_natural(rest)? {
                return Ok(value);
            }
        }
        Ok(most)
    }

    fn with_short_parts_pinned(&mut self, sum: &Sum) -> Step<Sum> {
        for (_, part) in sum.sizes.keys().filter(|it| it.0 == Measure::Letters) {
            let LengthBounds { min, max } = self.lengths(part);
            if max <= MOST_LENGTHS {
                let length = min as usize + self.choose((max + 1).saturating_sub(min) as usize)?;
                let language =
                    self.store().language(&Automaton::of_length(length), &self.budget)?;
                if !self.is_in(core::slice::from_ref(part), language)? {
                    return Err(super::Snag::Dead);
                }
            }
        }
        self.settled(sum)
    }

    /// Takes one of the values of a number, if it has few.
    pub(super) fn pin(&mut self, number: Number) -> Step<i64> {
        let value = match number {
            Number::Code(code) => self.pin_code(&code)?,
            Number::Sum(sum) => {
                self.settled(&sum).and_then(|it| self.with_short_parts_pinned(&it))?.as_constant()
            }
        };
        value.map_or(misfit("it calculates with a number that has no bound"), Ok)
    }
}
