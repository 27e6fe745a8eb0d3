//! Builds the terms that a run computes with, and works out whatever is constant.
//!
//! On constant inputs every term folds to a literal, so the same interpreter also replays a model.

mod loops;
mod numbers;
mod pieces;
mod settle;

use alloc::collections::BTreeMap;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use core::cell::Cell;

use base::{Budget, Letter, Map, Span, Stop, Word};
use ecmascript::ir::Name;
use terms::functions::{Conversion, Rewrite};
use terms::patterns::{Misread, Pattern, Reading};
use terms::{Assignment, Evaluator, Op, Sort, TermId, Terms, Variable};

use self::loops::Loops;
pub(crate) use self::numbers::{LONGEST, Range};
pub(crate) use self::pieces::{Cut, Slice};
use self::pieces::{Cuts, Stretches};

/// The memory for each term, with its share of the tables here.
const BYTES_PER_TERM: usize = 160;
/// A test is pushed through at most so many choices between constants.
const DEEPEST_CHOICE: usize = 16;

/// Where a string was first computed, and the first variable that held it.
#[derive(Clone)]
pub(crate) struct Origin {
    pub span: Span,
    pub name: Option<Name>,
}

#[derive(Clone)]
pub(crate) struct Formulas {
    pub terms: Terms,
    /// The part of the source that is being run.
    pub place: Span,
    pub origins: Map<TermId, Origin>,
    pub budget: Budget,
    /// The work that has been done where the budget could not be asked.
    owed: Cell<usize>,
    ranges: Map<TermId, Range>,
    cuts: Cuts,
    stretches: Stretches,
    /// The terms that [`Self::between`] has made, where they are plain slices.
    pub slices: BTreeMap<TermId, Slice>,
    pub loops: Loops,
    rewrites: Map<Rewrite, Op>,
    conversions: Map<Conversion, Op>,
    patterns: Map<(Word, String), Rc<Pattern>>,
    unknowns: Map<(String, usize, Sort), TermId>,
    /// The letters of all constants, and the room that as many letters would take for notations.
    letters: usize,
}

impl Formulas {
    pub fn new(budget: &Budget) -> Self {
        Self {
            terms: Terms::default(),
            place: Span::default(),
            origins: Map::default(),
            budget: budget.clone(),
            owed: Cell::new(0),
            ranges: Map::default(),
            cuts: Map::default(),
            stretches: Map::default(),
            slices: BTreeMap::new(),
            loops: Loops::default(),
            rewrites: Map::default(),
            conversions: Map::default(),
            patterns: Map::default(),
            unknowns: Map::default(),
            letters: 0,
        }
    }

    /// A copy, for another run.
    pub fn with_budget(&self, budget: &Budget) -> Self {
        Self { budget: budget.clone(), owed: Cell::new(self.terms.len() / 16), ..self.clone() }
    }

    /// Notes work, which the next [`Self::spend`] accounts for.
    pub fn owe(&self, units: usize) {
        self.owed.set(self.owed.get().saturating_add(units));
    }

    pub fn spend(&self, units: usize) -> Result<(), Stop> {
        self.budget.spend(self.owed.take().saturating_add(units))
    }

    /// Accounts for one pass over a pattern: to hash it, to copy it or to look for a group.
    pub fn spend_on(&self, pattern: &Pattern) -> Result<(), Stop> {
        self.spend(pattern.size() / 8)
    }

    pub fn bytes(&self) -> usize {
        (self.letters.saturating_mul(size_of::<Letter>()))
            .saturating_add(self.terms.len() * BYTES_PER_TERM)
    }

    /// A variable. The same name, number and sort give the same one.
    pub fn unknown(&mut self, name: &str, number: usize, sort: Sort) -> TermId {
        let make = || self.terms.variable(Variable { name: name.into(), label: name.into(), sort });
        *self.unknowns.entry((name.into(), number, sort)).or_insert_with(make)
    }

    pub fn bool(&mut self, value: bool) -> TermId {
        self.terms.bool(value)
    }

    pub fn word(&mut self, word: impl Into<Word>) -> TermId {
        let (word, count) = (word.into(), self.terms.len());
        let (length, term) = (word.len(), self.terms.word(word));
        self.owe(length / 64);
        self.letters += if self.terms.len() > count { length } else { 0 };
        term
    }

    pub fn as_word(&self, term: TermId) -> Option<Word> {
        self.terms.as_word(term).cloned()
    }

    pub fn is_literal(&self, term: TermId) -> bool {
        matches!(self.terms.op(term), Op::Bool(_) | Op::Int(_) | Op::Word(_))
    }

    /// `op(args)`, as it stands.
    fn make(&mut self, op: Op, args: &[TermId]) -> TermId {
        self.owe(args.len() / 8);
        let term = self.terms.make(op, args);
        if self.terms.sort(term) == Sort::String {
            self.origins.entry(term).or_insert(Origin { span: self.place, name: None });
        }
        term
    }

    /// `op(args)`, or its value if the arguments are constants.
    pub fn apply(&mut self, op: Op, args: &[TermId]) -> Result<TermId, Stop> {
        let term = self.make(op, args);
        if !self.terms.is_ground(term) {
            return Ok(term);
        }
        let (mut evaluator, nothing) = (Evaluator::default(), Assignment::default());
        let value = evaluator.value(&self.terms, &nothing, term, &self.budget)?.clone();
        let literal = self.terms.literal(value).unwrap_or(term);
        self.letters += self.terms.as_word(literal).map_or(0, |word| word.len());
        Ok(literal)
    }

    /// Notes that a variable of the source holds this term.
    pub fn name(&mut self, term: TermId, name: &Name) {
        if let Some(origin) = self.origins.get_mut(&term) {
            origin.name.get_or_insert_with(|| name.clone());
        }
    }

    pub fn not(&mut self, formula: TermId) -> TermId {
        match self.terms.op(formula) {
            Op::Bool(value) => self.bool(!value),
            Op::Not => self.terms.args(formula)[0],
            _ => self.make(Op::Not, &[formula]),
        }
    }

    pub fn and(&mut self, parts: &[TermId]) -> TermId {
        self.junction(Op::And, true, parts)
    }

    pub fn or(&mut self, parts: &[TermId]) -> TermId {
        self.junction(Op::Or, false, parts)
    }

    /// What is left to say of a formula where another is known to hold: of `a and b`, given a, just b.
    pub fn given(&mut self, known: TermId, formula: TermId) -> TermId {
        let conjuncts = |it| {
            if self.terms.op(it) == Op::And { self.terms.args(it).to_vec() } else { [it].into() }
        };
        let (mut left, facts) = (conjuncts(formula), conjuncts(known));
        left.retain(|it| *it != known && !facts.contains(it));
        self.and(&left)
    }

    fn junction(&mut self, op: Op, neutral: bool, parts: &[TermId]) -> TermId {
        let mut kept = Vec::new();
        for &part in parts {
            match self.terms.op(part) {
                Op::Bool(value) if value == neutral => {}
                Op::Bool(_) => return part,
                inner if inner == op && self.terms.args(part).len() < 64 => {
                    kept.extend(self.terms.args(part));
                }
                _ => kept.push(part),
            }
        }
        kept.dedup();
        match kept[..] {
            [] => self.bool(neutral),
            [only] => only,
            _ => self.make(op, &kept),
        }
    }

    /// `condition ? then : otherwise`, on branches of any one sort.
    pub fn choose(&mut self, condition: TermId, then: TermId, otherwise: TermId) -> TermId {
        if let Some(truth) = self.terms.as_bool(condition).or((then == otherwise).then_some(true)) {
            return if truth { then } else { otherwise };
        }
        let opposite = self.not(condition);
        let truth = |branch, is_taken| match branch == condition || branch == opposite {
            true => Some((branch == condition) == is_taken),
            false => self.terms.as_bool(branch),
        };
        match (truth(then, true), truth(otherwise, false)) {
            (Some(true), _) => self.or(&[condition, otherwise]),
            (_, Some(false)) => self.and(&[condition, then]),
            (Some(false), _) => self.and(&[opposite, otherwise]),
            (_, Some(true)) => self.or(&[opposite, then]),
            _ => {
                let term = self.make(Op::Ite, &[condition, then, otherwise]);
                if self.terms.sort(term) == Sort::Int {
                    let range = self.range(then).hull(self.range(otherwise));
                    self.ranges.insert(term, range);
                }
                term
            }
        }
    }

    /// Applies `job` to each branch of a choice that has a constant one. So `(found ? i : -1) < 0`
    /// becomes `found ? i < 0 : true`, and that is just `!found`.
    fn on_branches(
        &mut self,
        term: TermId,
        depth: usize,
        job: &dyn Fn(&mut Self, TermId) -> TermId,
    ) -> TermId {
        match (self.terms.op(term), self.terms.args(term)) {
            (Op::Ite, &[condition, then, otherwise])
                if depth < DEEPEST_CHOICE
                    && (self.is_literal(then) || self.is_literal(otherwise)) =>
            {
                let [then, otherwise] =
                    [then, otherwise].map(|it| self.on_branches(it, depth + 1, job));
                self.choose(condition, then, otherwise)
            }
            _ => job(self, term),
        }
    }

    /// Whether two terms of one sort are equal. A constant stands on the right.
    pub fn equal(&mut self, left: TermId, right: TermId) -> TermId {
        let (left, right) = if self.is_literal(left) { (right, left) } else { (left, right) };
        if self.terms.sort(left) == Sort::Bool {
            let opposite = self.not(left);
            return match self.terms.as_bool(right) {
                Some(truth) => [opposite, left][usize::from(truth)],
                None if left == right => self.bool(true),
                None => self.make(Op::Equal, &[left, right]),
            };
        }
        let depth = if self.is_literal(right) { 0 } else { DEEPEST_CHOICE };
        self.on_branches(left, depth, &|this, left| match this.terms.sort(left) {
            _ if left == right || this.is_literal(left) => this.bool(left == right),
            Sort::Int => this.equal_numbers(left, right),
            _ => this.make(Op::Equal, &[left, right]),
        })
    }

    pub fn has_letters(&mut self, string: TermId) -> TermId {
        let empty = self.word("");
        let is_empty = self.equal(string, empty);
        self.not(is_empty)
    }

    pub fn concat(&mut self, parts: &[TermId]) -> Result<TermId, Stop> {
        let mut joined = Vec::new();
        let mut rest = parts;
        while let Some(&first) = rest.first() {
            let words: Vec<Word> = rest.iter().map_while(|&part| self.as_word(part)).collect();
            rest = &rest[words.len().max(1)..];
            if words.is_empty() {
                joined.push(first);
            } else if words.iter().any(|word| !word.is_empty()) {
                let word = Word::concat(words.iter(), &self.budget)?;
                joined.push(self.word(word));
            }
        }
        Ok(match joined[..] {
            [] => self.word(""),
            [only] => only,
            _ => self.make(Op::Concat, &joined),
        })
    }

    /// Reads a pattern, just once however many runs use it.
    pub fn read_pattern(
        &mut self,
        source: &Word,
        flags: &str,
        text: &str,
        reading: Reading,
    ) -> Result<Rc<Pattern>, Misread> {
        let key = (source.clone(), String::from(flags));
        if let Some(known) = self.patterns.get(&key) {
            return Ok(known.clone());
        }
        let pattern = Rc::new(Pattern::read(source, flags, text, reading, &self.budget)?);
        self.patterns.insert(key, pattern.clone());
        Ok(pattern)
    }

    /// One of the library's own patterns. It may mention the letter `CUT`.
    pub fn own_pattern(&mut self, source: &str, flags: &str) -> Result<Rc<Pattern>, Stop> {
        let reading = if flags.contains('u') { Reading::Units } else { Reading::Points };
        let text = alloc::format!("/{source}/{flags}");
        self.read_pattern(&source.into(), flags, &text, reading).map_err(|error| match error {
            Misread::Stopped(stop) => stop,
            _ => unreachable!("the library's patterns are well formed"),
        })
    }

    /// Whether a pattern without back-references has a match in the subject.
    pub fn finds(&mut self, pattern: Rc<Pattern>, subject: TermId) -> Result<TermId, Stop> {
        self.spend_on(&pattern)?;
        let pattern = self.terms.pattern(pattern);
        self.apply(Op::In, &[subject, pattern])
    }

    /// The function for a rewriting. A reader is shown `notation`, with `%` for the argument.
    pub fn rewriting(&mut self, rewrite: Rewrite, notation: &str) -> Result<Op, Stop> {
        self.spend_on(&rewrite.pattern)?;
        self.spend(rewrite.replacement.len() + notation.len() / 64)?;
        let (before, after) = notation.split_once('%').unwrap_or_default();
        Ok(*self.rewrites.entry(rewrite).or_insert_with_key(|rewrite| {
            self.letters += notation.len() / size_of::<Letter>();
            let function = rewrite.clone().into_function([before.into(), after.into()]);
            self.terms.total_function(Rc::new(function))
        }))
    }

    pub fn rewrite(
        &mut self,
        rewrite: Rewrite,
        notation: &str,
        subject: TermId,
    ) -> Result<TermId, Stop> {
        if let Some(word) = self.as_word(subject) {
            self.spend_on(&rewrite.pattern)?;
            let result = rewrite.apply(&word, &self.budget)?;
            return Ok(self.word(result));
        }
        let function = self.rewriting(rewrite, notation)?;
        Ok(self.make(function, &[subject]))
    }

    pub fn is_conversion(&self, function: Op, conversion: Conversion) -> bool {
        self.conversions.get(&conversion) == Some(&function)
    }

    pub fn convert(&mut self, conversion: Conversion, subject: TermId) -> Result<TermId, Stop> {
        let add = || self.terms.total_function(Rc::new(conversion.into_function()));
        let function = *self.conversions.entry(conversion).or_insert_with(add);
        self.apply(function, &[subject])
    }
}
