//! Hash-consed, sorted terms, and the problems that they make up.
//!
//! Terms live in an arena in which arguments come before the terms that use them. Nothing here
//! recurses, so a term may nest to any depth.

mod eval;
mod model;
mod problem;
mod regex;
mod regular;
mod rerun;
mod shape;
mod table;

use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;

use automata::{Automaton, LetterSet};
use base::{Budget, Interner, Set, Span, Stop, Word};
use dashu_int::IBig;
use smallvec::SmallVec;

pub use self::eval::{Assignment, Constant, Evaluator};
pub use self::model::{function_value, read_model};
pub use self::problem::{Problem, Role, Statement};
pub use self::regex::{RegexCompiler, operands};
pub use self::regular::Bound;
pub use self::rerun::rerun;
pub use self::shape::{Shape, Test};
pub use self::table::TermTable;
use crate::functions::{Matching, Scope, StringFunction};
use crate::patterns::{Pattern, Side};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TermId(u32);

impl TermId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    Bool,
    Int,
    String,
    Regex,
    /// Z3's characters. The reader replaces them by their codes, so no statement has one.
    Char,
}

impl Sort {
    /// Its name in SMT-LIB.
    pub fn name(self) -> &'static str {
        match self {
            Sort::Bool => "Bool",
            Sort::Int => "Int",
            Sort::String => "String",
            Sort::Regex => "RegLan",
            Sort::Char => "Unicode",
        }
    }
}

/// An operator. Arguments are in SMT-LIB's order; the numbers index tables in [`Terms`].
///
/// Readers express the rest through these: `a < b` is `not (b <= a)`, `str.at` is `Substring`,
/// `str.is_digit` is a membership, and so on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Bool(bool),
    Int(u32),
    Word(u32),
    Variable(u32),
    /// An [`Uninterpreted`] function on its arguments.
    Apply(u32),

    /// `(variables…, body)`. The reader replaces it by its body, so no statement has one.
    Exists,
    /// The character with this code. The reader replaces it by the code.
    Character,
    /// One of OSTRICH's operators on regexes. The reader replaces it too.
    Ordered(Ordered),

    Not,
    /// Any number of arguments.
    And,
    /// Any number of arguments.
    Or,
    /// Branches of any one sort.
    Ite,
    /// Two arguments of any one sort.
    Equal,

    /// Any number of arguments.
    Add,
    /// Two arguments.
    Multiply,
    /// Euclidean division. The quotient by 0 is unspecified, as in SMT-LIB.
    Divide,
    Modulo,
    /// `(base, exponent)`. The exponent's sign is ignored, and 0 to the 0 is 1.
    Power,
    AtMost,

    /// Any number of arguments.
    Concat,
    Reverse,
    /// Changes the case of the ASCII letters.
    ToCase(Case),
    Length,
    /// How many letters of the argument are in a set.
    Count(u32),
    /// `(subject, start, length)`
    Substring,
    /// `(subject, part, from)`
    IndexOf,
    /// `(subject, part)`
    LastIndexOf,
    /// `(subject, part)`
    Contains,
    /// `(part, subject)`
    PrefixOf,
    /// `(part, subject)`
    SuffixOf,
    /// `str.<=`
    LexAtMost,
    ToCode,
    FromCode,
    ToInt,
    FromInt,
    /// `(subject, string pattern, replacement)`
    Replace(Scope),
    /// `(subject, regex pattern, replacement)`
    ReplaceRegex(Scope, Matching),
    /// A function of the table, which must be total and deterministic, on its arguments.
    Function(u32),
    /// `(arguments…, result)`: true if the function can give that result. A call to a function
    /// that may be partial or nondeterministic is this atom on a variable of its own.
    Call(u32),
    /// `(subject, regex)`
    In,

    ToRegex,
    /// Any one letter of a set.
    Letters(u32),
    /// `re.range`, on two strings.
    Range,
    /// The words that a user's automaton accepts.
    Machine(u32),
    /// The words in which an ECMAScript regex finds a match. It has no back-reference.
    Pattern(u32),
    /// Any number of arguments.
    Sequence,
    /// Any number of arguments. With none, it is the empty language.
    Union,
    /// Any number of arguments. With none, it is every word.
    Intersection,
    Complement,
    /// From `min` to `max` copies. It is empty if `min > max`.
    Repeat {
        min: u64,
        max: Option<u64>,
    },
}

/// A part of a regex that means something only to matching by priority.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Ordered {
    /// `(body)`
    Capture(u32),
    /// The text of a group, in a replacement.
    Reference(u32),
    /// `(repeat)`: it takes as few rounds as it can.
    Lazy,
    Anchor(Side),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Case {
    Lower,
    Upper,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Node {
    op: Op,
    args: SmallVec<[TermId; 4]>,
}

#[derive(Clone, Debug)]
pub struct Variable {
    /// The key in a model, such as `y#2`.
    pub name: String,
    /// What a reader is shown, such as `y₂`.
    pub label: String,
    pub sort: Sort,
}

/// A function of which nothing is known but that equal arguments give equal results.
#[derive(Clone, Debug)]
pub struct Uninterpreted {
    pub name: String,
    pub parameters: Vec<Sort>,
    pub result: Sort,
}

/// The arena.
#[derive(Clone, Default)]
pub struct Terms {
    nodes: Interner<Node>,
    /// For each term, its sort and whether it is free of variables.
    facts: Vec<(Sort, bool)>,
    ints: Interner<IBig>,
    words: Interner<Word>,
    letter_sets: Interner<LetterSet>,
    variables: Vec<Variable>,
    uninterpreted: Vec<Uninterpreted>,
    machines: Vec<(String, Automaton)>,
    patterns: Interner<Rc<Pattern>>,
    functions: Vec<Rc<dyn StringFunction>>,
}

impl Terms {
    /// The term `op(args)`, exactly as given. The caller has checked the sorts.
    pub fn make(&mut self, op: Op, args: &[TermId]) -> TermId {
        let (id, is_new) = self.nodes.insert(Node { op, args: args.into() });
        if is_new {
            let is_open = match op {
                Op::Divide | Op::Modulo => self.as_int(args[1]).is_none_or(IBig::is_zero),
                _ => matches!(op, Op::Variable(_) | Op::Apply(_)),
            };
            let ground = !is_open && args.iter().all(|&a| self.is_ground(a));
            self.facts.push((self.result_sort(op, args), ground));
        }
        TermId(id)
    }

    fn result_sort(&self, op: Op, args: &[TermId]) -> Sort {
        use Op::*;
        match op {
            Variable(index) => self.variables[index as usize].sort,
            Apply(index) => match self.uninterpreted_at(index).result {
                Sort::Char => Sort::Int,
                sort => sort,
            },
            Character => Sort::Char,
            Ite => self.sort(args[1]),
            Bool(_) | Not | And | Or | Equal | AtMost | Contains | PrefixOf | SuffixOf
            | LexAtMost | Call(_) | In | Exists => Sort::Bool,
            Int(_) | Add | Multiply | Divide | Modulo | Length | Count(_) | IndexOf | ToCode
            | ToInt | Power | LastIndexOf => Sort::Int,
            Word(_) | Concat | Reverse | Substring | FromCode | FromInt | Replace(_)
            | ReplaceRegex(..) | ToCase(_) | Function(_) => Sort::String,
            ToRegex
            | Letters(_)
            | Range
            | Machine(_)
            | Pattern(_)
            | Ordered(_)
            | Sequence
            | Union
            | Intersection
            | Complement
            | Repeat { .. } => Sort::Regex,
        }
    }

    pub fn bool(&mut self, value: bool) -> TermId {
        self.make(Op::Bool(value), &[])
    }

    pub fn int(&mut self, value: impl Into<IBig>) -> TermId {
        let index = self.ints.intern(value.into());
        self.make(Op::Int(index), &[])
    }

    /// The term for a number in decimal.
    pub fn integer(&mut self, digits: &str) -> Option<TermId> {
        Some(self.int(digits.parse::<IBig>().ok()?))
    }

    pub fn word(&mut self, word: Word) -> TermId {
        let index = self.words.intern(word);
        self.make(Op::Word(index), &[])
    }

    /// The term for a value, unless it is a regex.
    pub fn literal(&mut self, value: Constant) -> Option<TermId> {
        match value {
            Constant::Bool(value) => Some(self.bool(value)),
            Constant::Int(value) => Some(self.int(value)),
            Constant::Word(word) => Some(self.word(word)),
            Constant::Regex => None,
        }
    }

    pub fn letters(&mut self, set: LetterSet) -> TermId {
        let index = self.letter_sets.intern(set);
        self.make(Op::Letters(index), &[])
    }

    pub fn count(&mut self, subject: TermId, set: LetterSet) -> TermId {
        let index = self.letter_sets.intern(set);
        self.make(Op::Count(index), &[subject])
    }

    /// A new variable, distinct from every other whatever its name.
    pub fn variable(&mut self, variable: Variable) -> TermId {
        self.variables.push(variable);
        self.make(Op::Variable(self.variables.len() as u32 - 1), &[])
    }

    /// Adds an uninterpreted function, and gives its number.
    pub fn uninterpreted(&mut self, function: Uninterpreted) -> u32 {
        self.uninterpreted.push(function);
        self.uninterpreted.len() as u32 - 1
    }

    pub fn machine(&mut self, name: String, automaton: Automaton) -> TermId {
        self.machines.push((name, automaton));
        self.make(Op::Machine(self.machines.len() as u32 - 1), &[])
    }

    /// Adds a function, and gives the operator that calls it.
    pub fn function(&mut self, function: Rc<dyn StringFunction>) -> Op {
        self.functions.push(function);
        Op::Call(self.functions.len() as u32 - 1)
    }

    /// Adds a function that is total and deterministic, and gives the operator for its result.
    pub fn total_function(&mut self, function: Rc<dyn StringFunction>) -> Op {
        self.functions.push(function);
        Op::Function(self.functions.len() as u32 - 1)
    }

    pub fn pattern(&mut self, pattern: Rc<Pattern>) -> TermId {
        let index = self.patterns.intern(pattern);
        self.make(Op::Pattern(index), &[])
    }

    /// [`Self::below`], which stops when the budget does.
    pub fn below_within(
        &self,
        roots: &[TermId],
        mut skip: impl FnMut(TermId) -> bool,
        budget: &Budget,
    ) -> Result<Vec<TermId>, Stop> {
        /// The memory for each term, in the tables that the caller goes on to keep.
        const BYTES_PER_TERM: usize = 64;
        let mut status = Ok(());
        let found = self.below(roots, |term| {
            status = status.and_then(|()| budget.poll());
            status.is_err() || skip(term)
        });
        status?;
        budget.reserve(found.len(), BYTES_PER_TERM)?;
        Ok(found)
    }

    /// The operator here that does what `op` does in another arena. It must not be a variable.
    pub fn import(&mut self, other: &Terms, op: Op) -> Op {
        match op {
            Op::Int(index) => Op::Int(self.ints.intern(other.ints[index].clone())),
            Op::Word(index) => Op::Word(self.words.intern(other.words[index].clone())),
            Op::Letters(set) => Op::Letters(self.letter_sets.intern(other.letter_set(set).clone())),
            Op::Count(set) => Op::Count(self.letter_sets.intern(other.letter_set(set).clone())),
            Op::Apply(index) => {
                Op::Apply(self.uninterpreted(other.uninterpreted_at(index).clone()))
            }
            Op::Call(index) => self.function(other.function_at(index).clone()),
            Op::Function(index) => self.total_function(other.function_at(index).clone()),
            Op::Pattern(index) => {
                Op::Pattern(self.patterns.intern(other.pattern_at(index).clone()))
            }
            Op::Machine(index) => {
                self.machines.push(("machine".into(), other.machine_at(index).1.clone()));
                Op::Machine(self.machines.len() as u32 - 1)
            }
            plain => plain,
        }
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// A term and all that are newer, which are the only ones that can have it in them.
    pub fn since(&self, term: TermId) -> impl Iterator<Item = TermId> + use<> {
        (term.0..self.len() as u32).map(TermId)
    }

    pub fn op(&self, term: TermId) -> Op {
        self.nodes[term.0].op
    }

    pub fn args(&self, term: TermId) -> &[TermId] {
        &self.nodes[term.0].args
    }

    pub fn sort(&self, term: TermId) -> Sort {
        self.facts[term.index()].0
    }

    /// Whether the term's value is fixed: it has no variable, and no division that may be by 0.
    pub fn is_ground(&self, term: TermId) -> bool {
        self.facts[term.index()].1
    }

    pub fn as_bool(&self, term: TermId) -> Option<bool> {
        if let Op::Bool(value) = self.op(term) { Some(value) } else { None }
    }

    pub fn as_int(&self, term: TermId) -> Option<&IBig> {
        if let Op::Int(index) = self.op(term) { Some(&self.ints[index]) } else { None }
    }

    pub fn as_word(&self, term: TermId) -> Option<&Word> {
        if let Op::Word(index) = self.op(term) { Some(&self.words[index]) } else { None }
    }

    pub fn as_variable(&self, term: TermId) -> Option<&Variable> {
        let Op::Variable(index) = self.op(term) else { return None };
        Some(&self.variables[index as usize])
    }

    pub fn letter_set(&self, index: u32) -> &LetterSet {
        &self.letter_sets[index]
    }

    pub fn uninterpreted_at(&self, index: u32) -> &Uninterpreted {
        &self.uninterpreted[index as usize]
    }

    pub fn machine_at(&self, index: u32) -> (&str, &Automaton) {
        let (name, automaton) = &self.machines[index as usize];
        (name, automaton)
    }

    pub fn pattern_at(&self, index: u32) -> &Rc<Pattern> {
        &self.patterns[index]
    }

    pub fn function_at(&self, index: u32) -> &Rc<dyn StringFunction> {
        &self.functions[index as usize]
    }

    /// The terms under `roots`, arguments first. A term for which `skip` holds is left out, with
    /// whatever only it leads to.
    pub fn below(&self, roots: &[TermId], mut skip: impl FnMut(TermId) -> bool) -> Vec<TermId> {
        let mut seen = Set::default();
        let mut found = Vec::new();
        let mut pending = roots.to_vec();
        while let Some(term) = pending.pop() {
            if !skip(term) && seen.insert(term) {
                found.push(term);
                pending.extend(self.args(term));
            }
        }
        found.sort_unstable();
        found
    }
}
