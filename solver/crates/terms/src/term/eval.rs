//! Direct evaluation, by the definitions in SMT-LIB's theory of strings.
//!
//! Every model goes through this before `sat` is said. It uses none of the search's automata.

use alloc::collections::BTreeMap;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;

use automata::{Language, RegexId, Regexes, SharedRegexes, common_word};
use base::{Budget, Letter, MAX_LETTER, Map, Stop, Word, find};
use dashu_int::IBig;
use dashu_int::ops::{BitTest, DivRemEuclid, UnsignedAbs};

use super::regex::{Leaf, RegexCompiler, operands};
use super::{Case, Op, Sort, TermId, Terms};
use crate::functions::{Results, Scope, replace_matches};
use crate::outcome::Value;
use crate::patterns::Matcher;

/// The most bits of a power. Working one out cannot be interrupted.
const MAX_POWER_BITS: usize = 1 << 20;

/// The most bits in the two operands of a product, a quotient or a conversion to or from digits.
/// Such an operation takes about a tenth of a second. A larger one counts as out of memory.
const MOST_BITS: usize = 1 << 22;

/// The value of a term.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Constant {
    Bool(bool),
    Int(IBig),
    Word(Word),
    /// A regex term, whose language is worked out where it is used.
    Regex,
}

impl Constant {
    /// The value of whatever an [`Assignment`] leaves out.
    pub fn default_of(sort: Sort) -> Self {
        match sort {
            Sort::Bool => Constant::Bool(false),
            Sort::Int | Sort::Char => Constant::Int(IBig::ZERO),
            Sort::String => Constant::Word(Word::default()),
            Sort::Regex => Constant::Regex,
        }
    }

    pub fn into_value(self) -> Option<Value> {
        match self {
            Constant::Bool(value) => Some(Value::Bool(value)),
            Constant::Int(value) => Some(Value::Int(value.to_string())),
            Constant::Word(word) => Some(Value::String(word)),
            Constant::Regex => None,
        }
    }
}

/// Values for variables. One that is missing is false, 0, the empty word or the empty language.
#[derive(Clone, Debug, Default)]
pub struct Assignment {
    pub values: Map<TermId, Constant>,
    /// Variables that stand for terms, which are evaluated in their place. There are no cycles.
    pub definitions: Map<TermId, TermId>,
    /// The result of an uninterpreted function on some arguments.
    pub results: BTreeMap<(u32, Vec<Constant>), Constant>,
}

/// Remembers the values that it has found, so it serves one assignment.
///
/// SMT-LIB leaves division by 0 open. Here `x div 0` is 0 and `x mod 0` is x.
#[derive(Default)]
pub struct Evaluator {
    known: Map<TermId, Constant>,
    compiler: RegexCompiler,
    regexes: Option<SharedRegexes>,
    /// The memory that the known values take.
    bytes: usize,
}

impl Evaluator {
    /// Has a term take this value, whatever it is made of.
    pub fn assume(&mut self, term: TermId, value: Constant) {
        self.known.insert(term, value);
    }

    pub fn holds(
        &mut self,
        terms: &Terms,
        assignment: &Assignment,
        formula: TermId,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        Ok(*self.value(terms, assignment, formula, budget)? == Constant::Bool(true))
    }

    pub fn value(
        &mut self,
        terms: &Terms,
        assignment: &Assignment,
        root: TermId,
        budget: &Budget,
    ) -> Result<&Constant, Stop> {
        let (mut pending, mut joins) = (vec![(root, false)], Vec::new());
        while let Some((term, is_ready)) = pending.pop() {
            if self.known.contains_key(&term) {
                budget.poll()?;
                continue;
            }
            let definition =
                terms.as_variable(term).and_then(|_| assignment.definitions.get(&term));
            if !is_ready && terms.op(term) == Op::Concat {
                // The inner joins of a nest are never made, as they could take quadratic space.
                let parts = operands(terms, term, |inner| self.known.contains_key(&inner), budget)?;
                pending.push((term, true));
                pending.extend(parts.iter().rev().map(|&part| (part, false)));
                joins.push(parts);
                continue;
            }
            if !is_ready {
                budget.reserve(terms.args(term).len(), size_of::<(TermId, bool)>())?;
                pending.push((term, true));
                pending.extend(terms.args(term).iter().chain(definition).map(|&arg| (arg, false)));
                continue;
            }
            let value = match definition {
                Some(definition) if terms.sort(term) == Sort::Regex => {
                    let regex = self.regex(terms, *definition, budget)?;
                    self.compiler.define(term, regex);
                    Constant::Regex
                }
                Some(definition) => self.known[definition].clone(),
                None if terms.op(term) == Op::Concat => {
                    let parts: Vec<TermId> = joins.pop().unwrap_or_default();
                    Constant::Word(Word::concat(parts.iter().map(|&part| self.word(part)), budget)?)
                }
                None => self.apply(terms, assignment, term, budget)?,
            };
            let bytes = match &value {
                Constant::Word(word) => 4 * word.len(),
                Constant::Int(int) => int.bit_len() / 8,
                _ => 0,
            };
            budget.spend(1 + bytes / 32)?;
            self.bytes += bytes;
            budget.fits(self.bytes, 2)?;
            self.known.insert(term, value);
        }
        Ok(&self.known[&root])
    }

    /// The language of a regex term without variables.
    pub fn constant_regex(
        &mut self,
        terms: &Terms,
        term: TermId,
        budget: &Budget,
    ) -> Result<RegexId, Stop> {
        let regexes = self.regexes();
        if let Some(regex) =
            self.compiler.constant(terms, term, &mut regexes.borrow_mut(), budget)?
        {
            return Ok(regex);
        }
        self.value(terms, &Assignment::default(), term, budget)?;
        self.regex(terms, term, budget)
    }

    pub fn regexes(&mut self) -> SharedRegexes {
        self.regexes.get_or_insert_default().clone()
    }

    /// The language of a regex term whose parts have been evaluated.
    fn regex(&mut self, terms: &Terms, term: TermId, budget: &Budget) -> Result<RegexId, Stop> {
        let regexes = self.regexes();
        let leaf = |leaf| match self.known.get(&leaf)? {
            Constant::Word(word) => Some(Leaf::Word(word)),
            Constant::Bool(value) => Some(Leaf::Bool(*value)),
            _ => None,
        };
        let regex = self.compiler.compile(terms, term, &mut regexes.borrow_mut(), leaf, budget)?;
        Ok(regex.expect("every leaf has a value"))
    }

    fn apply(
        &mut self,
        terms: &Terms,
        assignment: &Assignment,
        term: TermId,
        budget: &Budget,
    ) -> Result<Constant, Stop> {
        let (op, args) = (terms.op(term), terms.args(term));
        Ok(match op {
            Op::Variable(_) if terms.sort(term) == Sort::Regex => {
                self.compiler.define(term, Regexes::NOTHING);
                Constant::Regex
            }
            Op::Variable(_) => {
                let value = assignment.values.get(&term).cloned();
                value.unwrap_or_else(|| Constant::default_of(terms.sort(term)))
            }
            Op::Apply(function) => {
                let arguments = args.iter().map(|arg| self.known[arg].clone()).collect();
                let result = assignment.results.get(&(function, arguments)).cloned();
                result.unwrap_or_else(|| Constant::default_of(terms.sort(term)))
            }
            _ if terms.sort(term) == Sort::Regex => Constant::Regex,
            Op::In => {
                if let Op::Pattern(index) = terms.op(args[1]) {
                    let mut matcher =
                        Matcher::new(terms.pattern_at(index), self.word(args[0]), budget);
                    return Ok(Constant::Bool(matcher.find(0)?.is_some()));
                }
                let (regex, regexes) = (self.regex(terms, args[1], budget)?, self.regexes());
                Constant::Bool(regexes.borrow_mut().matches(regex, self.word(args[0]), budget)?)
            }
            Op::ReplaceRegex(scope, matching) => {
                let (regex, regexes) = (self.regex(terms, args[1], budget)?, self.regexes());
                let (subject, replacement) = (self.word(args[0]), self.word(args[2]));
                Constant::Word(replace_matches(
                    subject,
                    replacement,
                    (scope, matching),
                    budget,
                    |rest, report| regexes.borrow_mut().match_prefixes(regex, rest, budget, report),
                )?)
            }
            Op::Equal if terms.sort(args[0]) == Sort::Regex => {
                let pair =
                    [self.regex(terms, args[0], budget)?, self.regex(terms, args[1], budget)?];
                Constant::Bool(same_language(&self.regexes(), pair, budget)?)
            }
            Op::Function(index) => {
                let words: Vec<Word> = args.iter().map(|&arg| self.word(arg).clone()).collect();
                match terms.function_at(index).evaluate(&words, budget)? {
                    Results::One(word) => Constant::Word(word),
                    _ => unreachable!("the function is total and deterministic"),
                }
            }
            Op::Call(index) => {
                let mut words: Vec<Word> = args.iter().map(|&arg| self.word(arg).clone()).collect();
                let result = words.pop().unwrap_or_default();
                Constant::Bool(terms.function_at(index).evaluate(&words, budget)?.contains(&result))
            }
            _ => self.apply_plain(terms, term, budget)?,
        })
    }

    /// Asks the budget for what an operator on long words or numbers takes in one go.
    fn afford(&self, op: Op, args: &[TermId], budget: &Budget) -> Result<(), Stop> {
        let letters = |at: usize| self.word(args[at]).len();
        let bits = |at: usize| self.int(args[at]).bit_len();
        match op {
            Op::Multiply | Op::Divide | Op::Modulo => afford_arithmetic(bits(0), bits(1), budget),
            Op::FromInt => afford_arithmetic(bits(0), bits(0), budget),
            Op::ToInt => {
                let digits = self.word(args[0]).iter().take_while(|&&letter| is_digit(letter));
                // A decimal digit takes about three bits.
                let bits = digits.count().saturating_mul(3);
                afford_arithmetic(bits, bits, budget)
            }
            Op::Reverse | Op::Substring | Op::Replace(_) | Op::ToCase(_) => {
                budget.reserve(letters(0), size_of::<Letter>())
            }
            // The search has a table as long as the part.
            Op::Contains | Op::IndexOf if letters(1) <= letters(0) => {
                budget.scan(letters(0))?;
                budget.reserve(letters(1), size_of::<u32>())
            }
            // Both words are reversed, and the search has a table.
            Op::LastIndexOf => budget.reserve(letters(0) + 2 * letters(1), size_of::<Letter>()),
            Op::Count(_) => budget.scan(letters(0)),
            Op::PrefixOf | Op::SuffixOf | Op::LexAtMost | Op::Equal
                if matches!(self.known[&args[0]], Constant::Word(_)) =>
            {
                budget.scan(letters(0).min(letters(1)))
            }
            _ => Ok(()),
        }
    }

    fn word(&self, term: TermId) -> &Word {
        let Constant::Word(word) = &self.known[&term] else {
            unreachable!("terms are well sorted")
        };
        word
    }

    fn int(&self, term: TermId) -> &IBig {
        let Constant::Int(int) = &self.known[&term] else { unreachable!("terms are well sorted") };
        int
    }

    /// The operators that need no regex and no function.
    fn apply_plain(&self, terms: &Terms, term: TermId, budget: &Budget) -> Result<Constant, Stop> {
        use Constant::{Bool, Int};
        let args = terms.args(term);
        self.afford(terms.op(term), args, budget)?;
        let is_true = |arg: &TermId| self.known[arg] == Bool(true);
        let (word, int) = (|at: usize| self.word(args[at]), |at: usize| self.int(args[at]));
        let position = |at: usize| usize::try_from(int(at)).ok().filter(|&p| p <= word(0).len());
        let text = |letters: &[Letter]| Constant::Word(letters.into());
        let or_minus_one = |value: Option<IBig>| Int(value.unwrap_or(IBig::NEG_ONE));
        Ok(match terms.op(term) {
            Op::Bool(value) => Bool(value),
            Op::Int(_) => or_minus_one(terms.as_int(term).cloned()),
            Op::Word(_) => Constant::Word(terms.as_word(term).cloned().unwrap_or_default()),
            Op::Not => Bool(!is_true(&args[0])),
            Op::And => Bool(args.iter().all(is_true)),
            Op::Or => Bool(args.iter().any(is_true)),
            Op::Ite => self.known[&args[if is_true(&args[0]) { 1 } else { 2 }]].clone(),
            Op::Equal => Bool(self.known[&args[0]] == self.known[&args[1]]),
            Op::Add => Int(args
                .iter()
                .try_fold(IBig::ZERO, |sum, &arg| budget.poll().map(|()| sum + self.int(arg)))?),
            Op::Multiply => Int(int(0) * int(1)),
            Op::Divide if int(1).is_zero() => Int(IBig::ZERO),
            Op::Modulo if int(1).is_zero() => Int(int(0).clone()),
            Op::Divide => Int(int(0).div_rem_euclid(int(1)).0),
            Op::Modulo => Int(int(0).div_rem_euclid(int(1)).1.into()),
            Op::Power => Int(power(int(0), int(1), budget)?),
            Op::AtMost => Bool(int(0) <= int(1)),
            Op::Reverse => Constant::Word(word(0).iter().rev().copied().collect()),
            Op::ToCase(case) => Constant::Word(word(0).iter().map(|&l| in_case(l, case)).collect()),
            Op::Length => Int(word(0).len().into()),
            Op::Count(set) => {
                Int(word(0).iter().filter(|&&l| terms.letter_set(set).contains(l)).count().into())
            }
            Op::Substring => {
                let rest = position(1).map_or(&[][..], |start| &word(0)[start..]);
                let length = int(2).clone().clamp(IBig::ZERO, rest.len().into());
                text(&rest[..usize::try_from(length).unwrap_or(0)])
            }
            Op::IndexOf => or_minus_one(
                position(2).and_then(|from| find(word(0), word(1), from)).map(IBig::from),
            ),
            Op::LastIndexOf => {
                let [whole, part] =
                    [0, 1].map(|at| word(at).iter().rev().copied().collect::<Word>());
                let from_end = find(&whole, &part, 0);
                or_minus_one(from_end.map(|gap| IBig::from(whole.len() - part.len() - gap)))
            }
            Op::Contains => Bool(find(word(0), word(1), 0).is_some()),
            Op::PrefixOf => Bool(word(1).starts_with(word(0))),
            Op::SuffixOf => Bool(word(1).ends_with(word(0))),
            Op::LexAtMost => Bool(word(0) <= word(1)),
            Op::ToCode => or_minus_one((word(0).len() == 1).then(|| word(0)[0].into())),
            Op::FromCode => {
                text(Letter::try_from(int(0)).ok().filter(|&l| l <= MAX_LETTER).as_slice())
            }
            Op::ToInt => {
                let digit = |&letter: &Letter| char::from_u32(letter).filter(char::is_ascii_digit);
                let digits: Option<String> = word(0).iter().map(digit).collect();
                or_minus_one(digits.and_then(|digits| digits.parse().ok()))
            }
            Op::FromInt if *int(0) < IBig::ZERO => text(&[]),
            Op::FromInt => Constant::Word(int(0).to_string().as_str().into()),
            Op::Replace(scope) => {
                Constant::Word(replace_word(word(0), word(1), word(2), scope, budget)?)
            }
            op => unreachable!("{op:?} is evaluated by the caller"),
        })
    }
}

fn power(base: &IBig, exponent: &IBig, budget: &Budget) -> Result<IBig, Stop> {
    let exponent = exponent.unsigned_abs();
    let width = base.unsigned_abs().bit_len();
    if width <= 1 && !exponent.is_zero() {
        // Of the exponent of 0, 1 or -1, only the parity matters.
        return Ok(base.pow(if exponent.bit(0) { 1 } else { 2 }));
    }
    let exponent = usize::try_from(exponent).unwrap_or(usize::MAX);
    let bits = width.saturating_mul(exponent);
    if bits > MAX_POWER_BITS {
        return Err(Stop::Memory);
    }
    budget.spend(bits / 8)?;
    Ok(base.pow(exponent))
}

fn in_case(letter: Letter, case: Case) -> Letter {
    match (u8::try_from(letter), case) {
        (Ok(byte), Case::Lower) => byte.to_ascii_lowercase().into(),
        (Ok(byte), Case::Upper) => byte.to_ascii_uppercase().into(),
        (Err(_), _) => letter,
    }
}

fn is_digit(letter: Letter) -> bool {
    char::from_u32(letter).is_some_and(|c| c.is_ascii_digit())
}

/// Accounts for multiplying or dividing numbers of these sizes, which cannot be interrupted.
fn afford_arithmetic(bits: usize, other_bits: usize, budget: &Budget) -> Result<(), Stop> {
    if bits.saturating_add(other_bits) > MOST_BITS {
        return Err(Stop::Memory);
    }
    budget.spend((bits / 512) * (other_bits / 512))
}

fn replace_word(
    subject: &Word,
    pattern: &Word,
    replacement: &Word,
    scope: Scope,
    budget: &Budget,
) -> Result<Word, Stop> {
    if pattern.is_empty() && scope == Scope::All {
        return Ok(subject.clone());
    }
    let (mut result, mut from) = (Vec::new(), 0);
    while let Some(at) = find(subject, pattern, from) {
        budget.spend(1 + replacement.len() / 8)?;
        budget.fits(result.len() + replacement.len(), 8)?;
        budget.reserve(replacement.len(), size_of::<Letter>())?;
        result.extend(subject[from..at].iter().chain(replacement.iter()));
        from = at + pattern.len();
        if scope == Scope::First {
            break;
        }
    }
    result.extend(&subject[from..]);
    Ok(result.into())
}

fn same_language(
    regexes: &SharedRegexes,
    [a, b]: [RegexId; 2],
    budget: &Budget,
) -> Result<bool, Stop> {
    for (inside, outside) in [(a, b), (b, a)] {
        let difference = {
            let mut regexes = regexes.borrow_mut();
            let outside = regexes.complement(outside);
            regexes.intersection(vec![inside, outside])
        };
        if common_word(vec![Language::of_regex(regexes, difference, budget)?], budget)?.0.is_some()
        {
            return Ok(false);
        }
    }
    Ok(true)
}
