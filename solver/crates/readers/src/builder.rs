//! What both readers need to build terms: derived operators, calls and named expressions.

use alloc::rc::Rc;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};

use base::{Budget, Map, Span, Stop};
use terms::functions::{Rewrite, StringFunction};
use terms::{Op, Role, Sort, Statement, TermId, Terms, Variable};

use crate::script::{Script, Top};

/// The memory that a reader takes for each term, with its share of the tables.
const BYTES_PER_TERM: usize = 128;

/// A call to a function that may be partial or nondeterministic, with the variable for its result.
#[derive(Clone, Debug)]
pub struct Call {
    pub function: Op,
    pub arguments: Vec<TermId>,
    pub result: TermId,
}

/// An expression with parameters. Each use makes its calls afresh.
#[derive(Debug)]
pub(crate) struct Template {
    pub parameters: Vec<TermId>,
    calls: Vec<Call>,
    body: TermId,
}

#[derive(Default)]
pub struct Builder {
    pub script: Script,
    /// The calls made by the statement being read, in the order of evaluation.
    pub(crate) calls: Vec<Call>,
    /// The results of calls are called this, with a number. If it is empty, `t`.
    pub(crate) result_name: &'static str,
    results: usize,
    /// Templates share these, so one that passes its parameters on to another copies nothing.
    parameters: Map<(usize, Sort), TermId>,
    /// The host's functions that have been called.
    functions: Map<String, Op>,
    rewrites: Map<Rewrite, Op>,
}

impl Builder {
    /// Accounts for one step of reading.
    #[inline]
    pub(crate) fn charge(&self, budget: &Budget) -> Result<(), Stop> {
        budget.fits(self.script.terms.len(), BYTES_PER_TERM)?;
        budget.spend(4)
    }

    pub(crate) fn variable(&mut self, name: &str, sort: Sort) -> TermId {
        self.script.terms.variable(Variable { name: name.into(), label: name.into(), sort })
    }

    pub(crate) fn parameter(&mut self, position: usize, sort: Sort) -> TermId {
        let terms = &mut self.script.terms;
        let fresh = || terms.variable(Variable { name: String::new(), label: String::new(), sort });
        *self.parameters.entry((position, sort)).or_insert_with(fresh)
    }

    /// The operator that calls a function of the host's.
    pub(crate) fn function(&mut self, function: &Rc<dyn StringFunction>) -> Op {
        let add = || self.script.terms.function(function.clone());
        *self.functions.entry_ref(function.name()).or_insert_with(add)
    }

    /// The operator for a function of ECMAScript's. `notation` stands before and after its argument.
    pub(crate) fn rewriting(&mut self, rewrite: Rewrite, notation: [String; 2]) -> Op {
        *self.rewrites.entry(rewrite).or_insert_with_key(|rewrite| {
            self.script.terms.total_function(Rc::new(rewrite.clone().into_function(notation)))
        })
    }

    /// The result of a call, which [`Self::state_calls`] will make a statement.
    pub(crate) fn call(&mut self, function: Op, arguments: Vec<TermId>) -> TermId {
        let stem = if self.result_name.is_empty() { "t" } else { self.result_name };
        let number = self.results + self.calls.len() + 1;
        let (name, label) = (format!("{stem}#{number}"), subscripted(stem, number));
        let result = self.script.terms.variable(Variable { name, label, sort: Sort::String });
        self.calls.push(Call { function, arguments, result });
        result
    }

    /// Makes an assignment of each call so far.
    pub(crate) fn state_calls(&mut self, top: &mut Top, span: Span) {
        for call in core::mem::take(&mut self.calls) {
            self.results += 1;
            self.state_call(top, call, span);
        }
    }

    pub(crate) fn state_call(&mut self, top: &mut Top, mut call: Call, span: Span) {
        call.arguments.push(call.result);
        let formula = self.script.terms.make(call.function, &call.arguments);
        self.script
            .statements
            .push(top, Statement { formula, role: Role::Assignment(call.result), span });
    }

    /// Makes an assertion, after the calls in it.
    pub(crate) fn assert(&mut self, top: &mut Top, formula: TermId, span: Span) {
        self.state_calls(top, span);
        self.script.statements.push(top, Statement { formula, role: Role::Assertion, span });
    }

    /// Makes a template of the expression just read.
    pub(crate) fn template(&mut self, parameters: Vec<TermId>, body: TermId) -> Template {
        Template { parameters, calls: core::mem::take(&mut self.calls), body }
    }

    pub(crate) fn instantiate(
        &mut self,
        template: &Template,
        arguments: &[TermId],
        budget: &Budget,
    ) -> Result<TermId, Stop> {
        if template.calls.is_empty() && template.parameters == arguments {
            return Ok(template.body);
        }
        let mut images: Map<TermId, TermId> =
            template.parameters.iter().copied().zip(arguments.iter().copied()).collect();
        for call in &template.calls {
            let arguments = call.arguments.iter().map(|&a| self.substitute(a, &mut images, budget));
            let arguments = arguments.collect::<Result<_, _>>()?;
            budget.hold(2 * BYTES_PER_TERM)?;
            images.insert(call.result, self.call(call.function, arguments));
        }
        self.substitute(template.body, &mut images, budget)
    }

    /// The term with each key of `images` replaced. They are all variables.
    pub(crate) fn substitute(
        &mut self,
        root: TermId,
        images: &mut Map<TermId, TermId>,
        budget: &Budget,
    ) -> Result<TermId, Stop> {
        let mut pending = vec![(root, false)];
        while let Some((term, is_ready)) = pending.pop() {
            self.charge(budget)?;
            let terms = &mut self.script.terms;
            if is_ready {
                let image = |arg| *images.get(arg).unwrap_or(arg);
                let args: Vec<TermId> = terms.args(term).iter().map(image).collect();
                images.insert(term, terms.make(terms.op(term), &args));
            } else if !terms.is_ground(term) && !images.contains_key(&term) {
                pending.push((term, true));
                pending.extend(terms.args(term).iter().map(|&arg| (arg, false)));
            }
        }
        Ok(*images.get(&root).unwrap_or(&root))
    }
}

/// Such as `y₂`.
pub fn subscripted(stem: &str, number: usize) -> String {
    let lowered = |digit: u8| char::from_u32('₀' as u32 + u32::from(digit - b'0'));
    stem.chars().chain(number.to_string().bytes().filter_map(lowered)).collect()
}

/// How two integers, or two strings, are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Order {
    Less,
    AtMost,
    Greater,
    AtLeast,
}

/// The operators that are written with those of [`Op`].
pub(crate) trait Derived {
    fn not(&mut self, formula: TermId) -> TermId;
    fn negative(&mut self, number: TermId) -> TermId;
    fn compare(&mut self, order: Order, left: TermId, right: TermId) -> TermId;
    /// An associative operator, which is left out around a single operand.
    fn join(&mut self, op: Op, operands: &[TermId]) -> TermId;
    fn letter_at(&mut self, subject: TermId, position: TermId) -> TermId;
    /// The value of a run of decimal digits.
    fn numeral(&mut self, digits: &str) -> Option<TermId>;
}

impl Derived for Terms {
    fn not(&mut self, formula: TermId) -> TermId {
        self.make(Op::Not, &[formula])
    }

    fn negative(&mut self, number: TermId) -> TermId {
        if let Some(value) = self.as_int(number) {
            return self.int(-value);
        }
        let minus_one = self.int(-1);
        self.make(Op::Multiply, &[minus_one, number])
    }

    fn compare(&mut self, order: Order, left: TermId, right: TermId) -> TermId {
        let op = if self.sort(left) == Sort::Int { Op::AtMost } else { Op::LexAtMost };
        let is_upwards = matches!(order, Order::AtMost | Order::Greater);
        let atom = self.make(op, &if is_upwards { [left, right] } else { [right, left] });
        if matches!(order, Order::Less | Order::Greater) { self.not(atom) } else { atom }
    }

    fn join(&mut self, op: Op, operands: &[TermId]) -> TermId {
        if let &[only] = operands { only } else { self.make(op, operands) }
    }

    fn letter_at(&mut self, subject: TermId, position: TermId) -> TermId {
        let one = self.int(1);
        self.make(Op::Substring, &[subject, position, one])
    }

    fn numeral(&mut self, digits: &str) -> Option<TermId> {
        if digits.len() > MAX_DIGITS || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        Some(match digits.parse::<u64>() {
            Ok(small) => self.int(small),
            Err(_) => self.int(digits.parse::<dashu_int::IBig>().ok()?),
        })
    }
}

/// The longest numeral. Converting one cannot be interrupted, and this many digits take a few
/// milliseconds.
pub(crate) const MAX_DIGITS: usize = 100_000;
