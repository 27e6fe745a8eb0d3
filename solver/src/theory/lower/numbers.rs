//! Terms whose values are integers.

use super::Lowering;
use crate::arith::{Int, IntVar, Linear};
use crate::budget::Stop;
use crate::presburger::Lit;
use crate::term::{Constant, Op, TermId};
use crate::theory::formula::{Atom, Audience, Owner};
use crate::theory::regexes::Shape;

/// A power is written as a product if its exponent is a constant up to this.
const MOST_FACTORS: i64 = 16;

impl Lowering<'_> {
    pub(super) fn lower_int(&mut self, term: TermId) -> Result<Linear, Stop> {
        if let Some(value) = self.terms.as_int(term) {
            return Ok(Linear::constant(value));
        }
        let (op, args) = (self.terms.op(term), self.terms.args(term).to_vec());
        if let Some(Constant::Int(value)) = self.value(term)? {
            return Ok(Linear::constant(value));
        }
        match op {
            Op::Add => {
                let mut sum = Linear::default();
                for arg in args {
                    sum += self.sum(arg)?;
                    self.budget.spend(sum.terms().len() / 8)?;
                }
                self.budget.hold(24 * sum.terms().len())?;
                return Ok(sum);
            }
            Op::Length => return self.length(args[0]),
            Op::Count(set) => {
                let subject = self.string(args[0])?;
                return Ok(self.formula.count(subject, self.terms.letter_set(set)));
            }
            Op::Multiply => {
                let (a, b) = (self.sum(args[0])?, self.sum(args[1])?);
                for (factor, sum) in [(&a, &b), (&b, &a)] {
                    self.budget.reserve(sum.terms().len(), factor.offset().bytes())?;
                }
                if let Some(product) =
                    a.as_constant().map(|a| b.scale(a)).or(b.as_constant().map(|b| a.scale(b)))
                {
                    return Ok(product);
                }
            }
            Op::Power => {
                let exponent = self.sum(args[1])?.as_constant().and_then(|n| n.abs().to_i64());
                if let Some(count @ ..=MOST_FACTORS) = exponent {
                    let one = self.terms.int(1);
                    let times = |rest, _| self.terms.make(Op::Multiply, &[args[0], rest]);
                    let product = (0..count).fold(one, times);
                    return self.sum(product);
                }
            }
            Op::Modulo => {
                if let Some(divisor) = self.sum(args[1])?.as_constant().filter(|d| !d.is_zero()) {
                    let quotient = self.terms.make(Op::Divide, &args);
                    return Ok(self.sum(args[0])? - self.sum(quotient)?.scale(divisor));
                }
            }
            _ => {}
        }
        let number = self.formula.new_number();
        self.formula.notes_mut(Owner::Number(number)).term = Some(term);
        match op {
            Op::Ite => {
                let condition = self.lit(args[0])?;
                for (unless, value) in [(!condition, args[1]), (condition, args[2])] {
                    let value = self.sum(value)?;
                    self.is_unless(number, &[unless], &value);
                }
            }
            Op::Multiply | Op::Power | Op::Apply(_) => self.leave_open(Owner::Number(number), term),
            Op::Divide | Op::Modulo => self.divide(term, number)?,
            Op::IndexOf => self.index_of(number, args[0], args[1], args[2])?,
            Op::LastIndexOf => self.last_index_of(number, args[0], args[1])?,
            Op::ToCode => {
                let (subject, length) = (self.string(args[0])?, self.length(args[0])?);
                let (is_single, has_code) = (
                    self.formula.is(&length, 1),
                    self.letter(subject, &Linear::default(), &number.into())?,
                );
                self.formula.axiom(Owner::Number(number), Audience::All, &[!is_single, has_code]);
                self.is_unless(number, &[is_single], &Linear::constant(-1));
            }
            Op::ToInt => {
                let (subject, digits) = (self.string(args[0])?, self.terms.digits());
                let (is_digits, is_natural) =
                    (self.member(subject, digits)?, self.formula.at_least(&number.into(), 0));
                self.formula.axiom(Owner::Number(number), Audience::All, &[!is_digits, is_natural]);
                self.is_unless(number, &[is_digits], &Linear::constant(-1));
                self.leave_open(Owner::Number(number), term);
            }
            _ => {}
        }
        Ok(number.into())
    }

    fn is_unless(&mut self, number: IntVar, unless: &[Lit], value: &Linear) {
        let is_value = self.formula.same(&number.into(), value);
        self.formula.axiom(Owner::Number(number), Audience::All, &[unless, &[is_value]].concat());
    }

    fn divide(&mut self, term: TermId, number: IntVar) -> Result<(), Stop> {
        let &[dividend, divisor] = self.terms.args(term) else {
            unreachable!("terms are well formed")
        };
        let (dividend, divisor, owner) =
            (self.sum(dividend)?, self.sum(divisor)?, Owner::Number(number));
        match divisor.as_constant() {
            None => self.leave_open(owner, term),
            Some(zero) if zero.is_zero() => {
                let convention =
                    *self.convention.get_or_insert_with(|| self.formula.new_atom(Atom::Free));
                let value =
                    if self.terms.op(term) == Op::Divide { Linear::default() } else { dividend };
                self.is_unless(number, &[!convention], &value);
            }
            Some(divisor) => {
                let rest = dividend - Linear::from(number).scale(divisor);
                for bound in [
                    self.formula.at_least(&rest, 0),
                    self.formula.up_to(&rest, divisor.abs() - Int::ONE),
                ] {
                    self.formula.axiom(owner, Audience::All, &[bound]);
                }
            }
        }
        Ok(())
    }

    /// The part stands at the index, and not in the text from `from` up to its own last letter.
    fn index_of(
        &mut self,
        number: IntVar,
        whole: TermId,
        part: TermId,
        from: TermId,
    ) -> Result<(), Stop> {
        let (index, owner, start) = (Linear::from(number), Owner::Number(number), self.sum(from)?);
        let (length, width) = (self.length(whole)?, self.length(part)?);
        let bounds = [self.formula.at_least(&start, 0), self.formula.at_most(&start, &length)];
        let rest = match start.as_constant().is_some_and(Int::is_zero) {
            true => whole,
            false => {
                let (length, backwards) =
                    (self.terms.make(Op::Length, &[whole]), self.terms.negated(from));
                let wanted = self.terms.make(Op::Add, &[length, backwards]);
                self.terms.make(Op::Substring, &[whole, from, wanted])
            }
        };
        let occurs = self.holds(Op::Contains, &[rest, part])?;
        let (found, is_empty) =
            (self.formula.and(bounds.into_iter().chain([occurs])), self.formula.up_to(&width, 0));
        self.is_unless(number, &[found], &Linear::constant(-1));
        self.is_unless(number, &[!found, !is_empty], &start);
        if is_empty == Lit::TRUE {
            return Ok(());
        }
        let (whole, lead) = (self.string(whole)?, self.terms.fresh_string());
        let before = self.string(lead)?;
        let (part, is_earlier) = match self.word(part)? {
            Some(word) => (self.constant(word.clone()), self.has(before, Shape::Factor, word)?),
            None => (self.string(part)?, self.holds(Op::Contains, &[lead, part])?),
        };
        let reach = &index - &start + width - Linear::constant(1);
        let facts = [
            self.formula.at_most(&start, &index),
            self.window(part, whole, &index)?,
            self.window(before, whole, &start)?,
            self.formula.same(&self.formula.length(before).clone(), &reach),
            !is_earlier,
        ];
        facts
            .into_iter()
            .for_each(|fact| self.formula.axiom(owner, Audience::All, &[!found, is_empty, fact]));
        Ok(())
    }

    /// The part stands at the index, and not in the text after its own first letter.
    fn last_index_of(&mut self, number: IntVar, whole: TermId, part: TermId) -> Result<(), Stop> {
        let index = Linear::from(number);
        let (length, width) = (self.length(whole)?, self.length(part)?);
        let found = self.holds(Op::Contains, &[whole, part])?;
        let is_empty = self.formula.up_to(&width, 0);
        self.is_unless(number, &[found], &Linear::constant(-1));
        self.is_unless(number, &[!is_empty], &length);
        if is_empty == Lit::TRUE {
            return Ok(());
        }
        let tail = self.terms.fresh_string();
        let is_later = self.holds(Op::Contains, &[tail, part])?;
        let (whole, part, tail) = (self.string(whole)?, self.string(part)?, self.string(tail)?);
        let next = &index + Linear::constant(1);
        let facts = [
            self.window(part, whole, &index)?,
            self.window(tail, whole, &next)?,
            self.formula.same(&(&next + self.formula.length(tail)), &length),
            !is_later,
        ];
        for fact in facts {
            self.formula.axiom(Owner::Number(number), Audience::All, &[!found, is_empty, fact]);
        }
        Ok(())
    }
}
