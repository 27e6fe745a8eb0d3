//! Terms whose values are integers.

use base::Stop;
use engine::{Int, IntVar, Linear, Lit};
use terms::{Constant, Op, Shape, TermId};

use super::Lowering;
use crate::inference::{Justification, Naming, Owner, Rule};
use crate::vocabulary::{Atom, Count, Number};

/// A power is written as a product if its exponent is a constant up to this.
const MOST_FACTORS: i64 = 16;

fn minus_one() -> Linear {
    Linear::constant(-1)
}

impl Lowering<'_> {
    pub(super) fn lower_int(&mut self, term: TermId) -> Result<Linear, Stop> {
        if let Some(value) = self.terms.as_int(term) {
            return Ok(Linear::constant(value));
        }
        if let Some(Constant::Int(value)) = self.catalogue.value(self.terms, term)? {
            return Ok(Linear::constant(value));
        }
        let (op, args) = (self.terms.op(term), self.terms.args(term).to_vec());
        if let Some(sum) = self.linear(op, &args)? {
            return Ok(sum);
        }
        let number = self.formula.new_number(Number::Integer);
        self.formula.notes_mut(Owner::Number(number)).term = Some(term);
        match op {
            Op::Ite => {
                let condition = self.lit(args[0])?;
                for (unless, branch) in [(!condition, args[1]), (condition, args[2])] {
                    let value = self.sum(branch)?;
                    self.is_unless(number, Rule::Branch, &[unless], &value);
                }
            }
            Op::Multiply | Op::Power | Op::Apply(_) => self.leave_open(Owner::Number(number), term),
            Op::Divide | Op::Modulo => self.divide(number, term, args[0], args[1])?,
            Op::IndexOf => self.index_of(number, args[0], args[1], args[2])?,
            Op::LastIndexOf => self.last_index_of(number, args[0], args[1])?,
            Op::ToCode => self.code_of(number, args[0])?,
            Op::ToInt => self.value_of(number, term, args[0])?,
            _ => {}
        }
        Ok(number.into())
    }

    /// The term as a sum, if it needs no number of its own.
    fn linear(&mut self, op: Op, args: &[TermId]) -> Result<Option<Linear>, Stop> {
        Ok(Some(match op {
            Op::Add => {
                let mut sum = Linear::default();
                for &arg in args {
                    sum += self.sum(arg)?;
                    self.budget.spend(sum.terms().len() / 8)?;
                }
                self.budget.hold(24 * sum.terms().len())?;
                sum
            }
            Op::Length => self.length(args[0])?,
            Op::Count(set) => {
                let string = self.string(args[0])?;
                self.formula.count(Count { string, letters: self.terms.letter_set(set).clone() })
            }
            Op::Multiply => {
                let (a, b) = (self.sum(args[0])?, self.sum(args[1])?);
                let (factor, sum) = if a.as_constant().is_some() { (a, b) } else { (b, a) };
                let Some(factor) = factor.as_constant() else { return Ok(None) };
                self.budget.reserve(sum.terms().len(), factor.bytes())?;
                sum.scale(factor)
            }
            Op::Power => {
                let exponent = self.sum(args[1])?.as_constant().and_then(|it| it.abs().to_i64());
                let Some(count @ ..=MOST_FACTORS) = exponent else { return Ok(None) };
                let one = self.terms.int(1);
                let product =
                    (0..count).fold(one, |rest, _| self.terms.make(Op::Multiply, &[args[0], rest]));
                self.sum(product)?
            }
            Op::Modulo => {
                let divisor = self.sum(args[1])?;
                let Some(divisor) = divisor.as_constant().filter(|it| !it.is_zero()) else {
                    return Ok(None);
                };
                let quotient = self.terms.make(Op::Divide, args);
                self.sum(args[0])? - self.sum(quotient)?.scale(divisor)
            }
            _ => return Ok(None),
        }))
    }

    /// Says that the number has this value, unless one of the literals holds.
    fn is_unless(
        &mut self,
        number: IntVar,
        why: impl Into<Justification>,
        unless: &[Lit],
        value: &Linear,
    ) {
        let is_value = self.formula.same(&number.into(), value);
        self.formula.axiom(Owner::Number(number), why, &[unless, &[is_value]].concat());
    }

    /// A quotient, or a remainder that could not be written with one.
    fn divide(
        &mut self,
        number: IntVar,
        term: TermId,
        dividend: TermId,
        divisor: TermId,
    ) -> Result<(), Stop> {
        let (dividend, divisor) = (self.sum(dividend)?, self.sum(divisor)?);
        match divisor.as_constant() {
            None => self.leave_open(Owner::Number(number), term),
            Some(zero) if zero.is_zero() => {
                let convention =
                    *self.convention.get_or_insert_with(|| self.formula.new_atom(Atom::Free));
                let value =
                    if self.terms.op(term) == Op::Divide { Linear::default() } else { dividend };
                self.is_unless(number, Naming::Switch, &[!convention], &value);
            }
            Some(divisor) => {
                let remainder = dividend - Linear::from(number).scale(divisor);
                let is_natural = self.formula.at_least(&remainder, 0);
                let is_small = self.formula.up_to(&remainder, divisor.abs() - Int::ONE);
                for bound in [is_natural, is_small] {
                    self.formula.axiom(Owner::Number(number), Rule::Division, &[bound]);
                }
            }
        }
        Ok(())
    }

    fn code_of(&mut self, number: IntVar, subject: TermId) -> Result<(), Stop> {
        let (subject, length) = (self.string(subject)?, self.length(subject)?);
        let is_single = self.formula.is(&length, 1);
        let has_code = self.letter(subject, &Linear::default(), &number.into())?;
        self.formula.axiom(Owner::Number(number), Rule::Code, &[!is_single, has_code]);
        self.is_unless(number, Rule::Code, &[is_single], &minus_one());
        Ok(())
    }

    /// Digits have a natural value, and anything else -1. Which value is left open.
    fn value_of(&mut self, number: IntVar, term: TermId, subject: TermId) -> Result<(), Stop> {
        let subject = self.string(subject)?;
        let digits = self.terms.digits();
        let is_digits = self.member(subject, digits)?;
        let is_natural = self.formula.at_least(&number.into(), 0);
        self.formula.axiom(Owner::Number(number), Rule::Numeral, &[!is_digits, is_natural]);
        self.is_unless(number, Rule::Numeral, &[is_digits], &minus_one());
        self.leave_open(Owner::Number(number), term);
        Ok(())
    }

    /// The axioms of `indexOf(whole, part, from)`.
    ///
    /// It is -1 unless `from` is within the whole and the part occurs from there on. For an empty part it is then
    /// `from`. Otherwise the part stands at the index, and at none before. To say the latter, we name the *lead*:
    /// the text from `from` up to just before the last letter of that occurrence. An earlier occurrence would
    /// end earlier, and so lie within the lead. For `indexOf("xaab", "ab", 0)`, which is 2, the lead is `xaa`.
    fn index_of(
        &mut self,
        number: IntVar,
        whole: TermId,
        part: TermId,
        from: TermId,
    ) -> Result<(), Stop> {
        let index = Linear::from(number);
        let start = self.sum(from)?;
        let (length, width) = (self.length(whole)?, self.length(part)?);
        let is_natural = self.formula.at_least(&start, 0);
        let is_within = self.formula.at_most(&start, &length);
        let is_from_start = start.as_constant().is_some_and(Int::is_zero);
        let rest = if is_from_start { whole } else { self.terms.suffix_from(whole, from) };
        let occurs = self.holds(Op::Contains, &[rest, part])?;
        let found = self.formula.and([is_natural, is_within, occurs]);
        let is_empty = self.formula.up_to(&width, 0);
        self.is_unless(number, Rule::Index, &[found], &minus_one());
        self.is_unless(number, Rule::Index, &[!found, !is_empty], &start);
        if is_empty == Lit::TRUE {
            return Ok(());
        }
        let whole = self.string(whole)?;
        let lead_length = &index - &start + width - Linear::constant(1);
        let (lead_term, lead) = self.piece(whole, &start, &lead_length)?;
        let (part, is_earlier) = match self.word(part)? {
            Some(word) => (self.constant(word.clone()), self.has(lead, Shape::Factor, word)?),
            None => (self.string(part)?, self.holds(Op::Contains, &[lead_term, part])?),
        };
        let facts = [
            self.formula.at_most(&start, &index),
            self.window(part, whole, &index)?,
            self.window(lead, whole, &start)?,
            self.formula.has_length(lead, &lead_length),
            !is_earlier,
        ];
        for fact in facts {
            self.formula.axiom(Owner::Number(number), Rule::Index, &[!found, is_empty, fact]);
        }
        Ok(())
    }

    /// The axioms of `lastIndexOf(whole, part)`.
    ///
    /// The part stands at the index, and at none after it. A later occurrence would start later, and so lie
    /// within the *tail*: the text after the first letter of this one. In `abab`, the tail of the last `ab` is `b`.
    fn last_index_of(&mut self, number: IntVar, whole: TermId, part: TermId) -> Result<(), Stop> {
        let index = Linear::from(number);
        let (length, width) = (self.length(whole)?, self.length(part)?);
        let found = self.holds(Op::Contains, &[whole, part])?;
        let is_empty = self.formula.up_to(&width, 0);
        self.is_unless(number, Rule::Index, &[found], &minus_one());
        self.is_unless(number, Rule::Index, &[!is_empty], &length);
        if is_empty == Lit::TRUE {
            return Ok(());
        }
        let whole = self.string(whole)?;
        let next = &index + Linear::constant(1);
        let tail_length = length - &next;
        let (tail_term, tail) = self.piece(whole, &next, &tail_length)?;
        let is_later = self.holds(Op::Contains, &[tail_term, part])?;
        let part = self.string(part)?;
        let facts = [
            self.window(part, whole, &index)?,
            self.window(tail, whole, &next)?,
            self.formula.has_length(tail, &tail_length),
            !is_later,
        ];
        for fact in facts {
            self.formula.axiom(Owner::Number(number), Rule::Index, &[!found, is_empty, fact]);
        }
        Ok(())
    }
}
