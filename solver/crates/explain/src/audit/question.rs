//! Writes the negation of a clause as terms, with the definitions of its names.
//!
//! Each question has an arena of its own, in which names are numbered as they are met. So two lemmas
//! that differ only in their names give the same script.

use alloc::format;
use alloc::vec;
use alloc::vec::Vec;

use base::{Map, Span};
use engine::{Comparison, IntVar, Linear, Lit, Relation};
use terms::{Op, Problem, Role, Sort, Statement, TermId, Terms, Variable};
use theory::StrId;
use theory::inference::{Owner, Rewrite};
use theory::vocabulary::{Atom, Count, Lowered, Number, Source, Vocabulary, Witness};

/// A problem whose models are the counterexamples to a lemma.
pub(super) struct LemmaQuery {
    pub terms: Terms,
    pub problem: Problem,
}

/// Which names get their definitions. The others may have any value, which can only add counterexamples.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Depth {
    /// What a conjunction knows: concatenations, functions with pre-images, `contains`, and made-up numbers.
    Conjunction,
    /// Besides, what the names in the clause itself stand for. For a rewrite, its top few levels.
    Clause,
    Whole,
}

/// Below so many levels, a rewrite's terms are variables at [`Depth::Clause`].
const REWRITE_LEVELS: usize = 2;

struct Writer<'a> {
    source: &'a Terms,
    vocabulary: &'a Vocabulary,
    depth: Depth,
    terms: Terms,
    formulas: Vec<TermId>,
    variables: Vec<TermId>,
    /// The variable for each name, by the positive literal of an atom.
    names: Map<Owner, TermId>,
    /// The names that may yet need their definitions.
    undefined: Vec<(Owner, TermId)>,
    copies: Map<TermId, TermId>,
    operators: Map<Op, Op>,
}

impl LemmaQuery {
    pub fn of_clause(
        source: &Terms,
        vocabulary: &Vocabulary,
        clause: &[Lit],
        depth: Depth,
    ) -> Self {
        let mut writer = Writer::new(source, vocabulary, depth);
        for &lit in clause {
            let is_false = writer.literal(!lit);
            writer.formulas.push(is_false);
        }
        let mut is_in_clause = true;
        while !writer.undefined.is_empty() {
            for (owner, name) in core::mem::take(&mut writer.undefined) {
                let wants_meaning = depth == Depth::Whole || depth == Depth::Clause && is_in_clause;
                writer.define(owner, name, wants_meaning);
            }
            is_in_clause = false;
        }
        writer.finish()
    }

    pub fn of_rewrite(source: &Terms, rewrite: &Rewrite, depth: Depth) -> Self {
        let vocabulary = Vocabulary::default();
        let mut writer = Writer::new(source, &vocabulary, depth);
        if depth != Depth::Whole {
            let mut level = rewrite.args.clone();
            for _ in 0..REWRITE_LEVELS {
                level = level.iter().flat_map(|&term| source.args(term)).copied().collect();
                level.sort_unstable();
                level.dedup();
            }
            level.retain(|&term| !source.is_ground(term) && source.sort(term) != Sort::Regex);
            for term in level {
                let variable = writer.variable(source.sort(term));
                writer.copies.insert(term, variable);
            }
        }
        let before = writer.apply(rewrite.op, &rewrite.args);
        let after = writer.copy(rewrite.after);
        let same = writer.make(Op::Equal, &[before, after]);
        let differ = writer.make(Op::Not, &[same]);
        writer.formulas.push(differ);
        writer.finish()
    }
}

impl<'a> Writer<'a> {
    fn new(source: &'a Terms, vocabulary: &'a Vocabulary, depth: Depth) -> Self {
        Self {
            depth,
            source,
            vocabulary,
            terms: Terms::default(),
            formulas: Vec::new(),
            variables: Vec::new(),
            names: Map::default(),
            undefined: Vec::new(),
            copies: Map::default(),
            operators: Map::default(),
        }
    }

    fn finish(self) -> LemmaQuery {
        let statement =
            |formula| Statement { formula, role: Role::Assertion, span: Span::default() };
        let statements = self.formulas.into_iter().map(statement).collect();
        LemmaQuery {
            terms: self.terms,
            problem: Problem { variables: self.variables, statements, ..Problem::default() },
        }
    }

    fn make(&mut self, op: Op, args: &[TermId]) -> TermId {
        self.terms.make(op, args)
    }

    fn variable(&mut self, sort: Sort) -> TermId {
        let name = format!("v{}", self.variables.len());
        let variable = self.terms.variable(Variable { label: name.clone(), name, sort });
        self.variables.push(variable);
        variable
    }

    fn name(&mut self, owner: Owner, sort: Sort) -> TermId {
        if let Some(&known) = self.names.get(&owner) {
            return known;
        }
        let variable = self.variable(sort);
        self.names.insert(owner, variable);
        self.undefined.push((owner, variable));
        variable
    }

    fn string(&mut self, string: StrId) -> TermId {
        match self.vocabulary.constant(string) {
            Some(word) => self.terms.word((**word).clone()),
            None => self.name(Owner::String(string), Sort::String),
        }
    }

    fn length(&mut self, string: TermId) -> TermId {
        self.make(Op::Length, &[string])
    }

    fn number(&mut self, number: IntVar) -> TermId {
        let Number::Count(Count { string, letters }) = self.vocabulary.number(number) else {
            return self.name(Owner::Number(number), Sort::Int);
        };
        let string = self.string(*string);
        if letters.is_all() {
            self.length(string)
        } else {
            self.terms.count(string, letters.clone())
        }
    }

    fn sum(&mut self, sum: &Linear) -> TermId {
        let mut parts = Vec::new();
        for (number, factor) in sum.terms() {
            let product = [self.terms.int(factor), self.number(*number)];
            parts.push(if factor.is_one() {
                product[1]
            } else {
                self.make(Op::Multiply, &product)
            });
        }
        if parts.is_empty() || !sum.offset().is_zero() {
            parts.push(self.terms.int(sum.offset()));
        }
        self.make(Op::Add, &parts)
    }

    fn at_least(&mut self, number: TermId, least: u32) -> TermId {
        let least = self.terms.int(least);
        self.make(Op::AtMost, &[least, number])
    }

    fn code_at(&mut self, subject: StrId, index: &Linear) -> TermId {
        let args = [self.string(subject), self.sum(index), self.terms.int(1)];
        let letter = self.make(Op::Substring, &args);
        self.make(Op::ToCode, &[letter])
    }

    fn literal(&mut self, lit: Lit) -> TermId {
        if lit.var() == Lit::TRUE.var() {
            return self.terms.bool(lit == Lit::TRUE);
        }
        if let Some(Comparison { sum, relation }) = self.vocabulary.comparison(lit) {
            let sides = [self.sum(&sum), self.terms.int(0)];
            let atom = self
                .make(if relation == Relation::AtMost { Op::AtMost } else { Op::Equal }, &sides);
            return if relation == Relation::Unequal { self.make(Op::Not, &[atom]) } else { atom };
        }
        let atom = self.atom(lit.var().lit(true));
        if lit.is_positive() { atom } else { self.make(Op::Not, &[atom]) }
    }

    fn atom(&mut self, lit: Lit) -> TermId {
        match self.vocabulary.atom(lit) {
            &Atom::Member { subject, regex } => {
                let args = [self.string(subject), self.copy(regex)];
                self.make(Op::In, &args)
            }
            &Atom::Equal(a, b) => {
                let args = [self.string(a), self.string(b)];
                self.make(Op::Equal, &args)
            }
            Atom::Window { part, whole, offset, guard } => {
                let (part, whole, offset) =
                    (self.string(*part), self.string(*whole), self.sum(offset));
                let (width, length) = (self.length(part), self.length(whole));
                let end = self.make(Op::Add, &[offset, width]);
                let piece = self.make(Op::Substring, &[whole, offset, width]);
                let facts = [
                    self.literal(if self.depth == Depth::Conjunction { Lit::TRUE } else { *guard }),
                    self.at_least(offset, 0),
                    self.make(Op::AtMost, &[end, length]),
                    self.make(Op::Equal, &[part, piece]),
                ];
                self.make(Op::And, &facts)
            }
            Atom::Letter { subject, index, code } => {
                let codes = [self.code_at(*subject, index), self.sum(code)];
                let facts = [self.make(Op::Equal, &codes), self.at_least(codes[1], 0)];
                self.make(Op::And, &facts)
            }
            _ => self.name(Owner::Atom(lit), Sort::Bool),
        }
    }

    /// Says what a name is made of and, if that is wanted, what it stands for.
    fn define(&mut self, owner: Owner, name: TermId, wants_meaning: bool) {
        let notes = self.vocabulary.notes(owner);
        let mut is_function = self.vocabulary.is_result(owner);
        let mut values = Vec::new();
        match owner {
            Owner::String(string) => {
                if let Source::Concat(parts) = self.vocabulary.source(string) {
                    let parts: Vec<TermId> = parts.iter().map(|&part| self.string(part)).collect();
                    let joined = self.make(Op::Concat, &parts);
                    let is_joined = self.make(Op::Equal, &[name, joined]);
                    return self.formulas.push(is_joined);
                }
            }
            Owner::Number(number) if matches!(self.vocabulary.number(number), Number::Natural) => {
                let is_natural = self.at_least(name, 0);
                self.formulas.push(is_natural);
            }
            Owner::Atom(lit) => match self.vocabulary.atom(lit) {
                Atom::And(parts) => values.push(self.gate(Op::And, parts)),
                Atom::Ite(parts) => values.push(self.gate(Op::Ite, parts)),
                atom => {
                    let op = notes.term.map(|term| self.source.op(term));
                    is_function = matches!(atom, Atom::Call { .. }) || op == Some(Op::Contains);
                }
            },
            Owner::Number(_) | Owner::Formula => {}
        }
        match (notes.witness.as_deref(), notes.term) {
            (Some(Witness::Piece { .. }), _) if !wants_meaning => {}
            (Some(witness), _) => values.push(self.witness(witness)),
            (None, Some(term))
                if (wants_meaning || is_function) && self.source.as_variable(term).is_none() =>
            {
                values.push(self.apply(self.source.op(term), self.source.args(term)));
            }
            (None, _) => {}
        }
        for value in values {
            let is_value = self.make(Op::Equal, &[name, value]);
            self.formulas.push(is_value);
        }
    }

    fn gate(&mut self, op: Op, parts: &[Lit]) -> TermId {
        let parts: Vec<TermId> = parts.iter().map(|&part| self.literal(part)).collect();
        self.make(op, &parts)
    }

    fn witness(&mut self, witness: &Witness) -> TermId {
        let zero = self.terms.int(0);
        let value = match witness {
            Witness::Piece { whole, start, length } => {
                let args = [self.string(*whole), self.sum(start), self.sum(length)];
                return self.make(Op::Substring, &args);
            }
            &Witness::Occurrence { whole, part } => {
                let args = [self.string(whole), self.copy(part), zero];
                self.make(Op::IndexOf, &args)
            }
            &Witness::Code { subject, index } => self.code_at(subject, &Linear::constant(index)),
            &Witness::Digit { subject, index } => {
                let code = [
                    self.code_at(subject, &Linear::constant(index)),
                    self.terms.int(-i32::from(b'0')),
                ];
                let digit = self.make(Op::Add, &code);
                let choice = [self.at_least(digit, 10), zero, digit];
                self.make(Op::Ite, &choice)
            }
            Witness::Quotient { dividend, divisor } | Witness::Remainder { dividend, divisor } => {
                let args = [self.sum(dividend), self.terms.int(divisor)];
                self.make(
                    if matches!(witness, Witness::Quotient { .. }) {
                        Op::Divide
                    } else {
                        Op::Modulo
                    },
                    &args,
                )
            }
        };
        let choice = [self.at_least(value, 0), value, zero];
        self.make(Op::Ite, &choice)
    }

    /// An operator of the source, on copies of these arguments.
    fn apply(&mut self, op: Op, args: &[TermId]) -> TermId {
        let args: Vec<TermId> = args.iter().map(|&arg| self.copy(arg)).collect();
        let op = *self.operators.entry(op).or_insert_with(|| self.terms.import(self.source, op));
        self.make(op, &args)
    }

    /// A term of the source, with a name for each part that has been lowered to one.
    fn copy(&mut self, root: TermId) -> TermId {
        let mut pending = vec![root];
        while let Some(&term) = pending.last() {
            if self.copies.contains_key(&term) {
                pending.pop();
                continue;
            }
            let (op, args) = (self.source.op(term), self.source.args(term));
            let copy = match self.vocabulary.lowered(term).filter(|_| !self.source.is_ground(term))
            {
                Some(Lowered::Bool(lit)) => self.literal(*lit),
                Some(Lowered::Int(sum)) => self.sum(sum),
                Some(Lowered::String(string)) => self.string(*string),
                _ if matches!(op, Op::Variable(_)) => self.variable(self.source.sort(term)),
                _ if args.iter().all(|arg| self.copies.contains_key(arg)) => self.apply(op, args),
                _ => {
                    pending.extend(args.iter().rev());
                    continue;
                }
            };
            self.copies.insert(term, copy);
        }
        self.copies[&root]
    }
}
