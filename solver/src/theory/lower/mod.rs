//! From terms to a [`Formula`]: each term becomes a literal, a sum or a string variable, with
//! axioms that say what it means.

mod atoms;
mod numbers;
mod strings;

use alloc::rc::Rc;
use alloc::vec::Vec;
use core::cell::RefCell;

pub(super) use self::atoms::Placement;
use super::formula::{Atom, Audience, Clause, Formula, Owner, Source, Str};
use crate::arith::Linear;
use crate::automata::{RegexId, SharedRegexes};
use crate::budget::{Budget, Stop};
use crate::collections::{Interner, Map};
use crate::functions::{Matching, Scope};
use crate::options::Options;
use crate::presburger::Lit;
use crate::search::{Function, LanguageId};
use crate::term::{Assignment, Case, Constant, Evaluator, Op, Sort, Span, TermId, Terms, operands};
use crate::word::Word;

#[derive(Clone, Debug)]
pub(super) enum Lowered {
    Bool(Lit),
    Int(Linear),
    String(Str),
    Regex,
}

/// What tells one function from another.
#[derive(Clone, PartialEq, Eq, Hash)]
enum FunctionKey {
    Concat([Word; 2], Option<Word>),
    Reverse,
    ToCase(Case),
    Replace(RegexId, Scope, Matching, Option<Word>),
    Call(u32),
}

pub(super) struct Lowering<'a> {
    pub terms: &'a mut Terms,
    pub formula: Formula,
    pub budget: Budget,
    pub options: &'a Options,
    /// Whether the engine is told what the atoms say about lengths.
    pub knows_lengths: bool,
    /// True if division by 0 gives what the evaluator says it does.
    pub convention: Option<Lit>,
    /// The strings without a name that a reader has been shown.
    pub anonymous: RefCell<Interner<Str>>,
    /// The variables among the terms that have been lowered.
    pub variables: Vec<TermId>,
    lowered: Vec<Option<Lowered>>,
    /// For the terms without variables.
    evaluator: Evaluator,
    regexes: SharedRegexes,
    members: Map<(Str, TermId), Lit>,
    equalities: Map<(Str, Str), Lit>,
    substrings: Map<(Str, Linear, Linear), Str>,
    functions: Map<FunctionKey, Rc<Function>>,
    languages: Map<(TermId, bool), LanguageId>,
    placements: Map<Lit, Option<Placement>>,
}

impl<'a> Lowering<'a> {
    pub fn new(terms: &'a mut Terms, options: &'a Options, budget: &Budget) -> Self {
        let mut evaluator = Evaluator::default();
        Self {
            terms,
            formula: Formula::new(budget),
            budget: budget.clone(),
            options,
            knows_lengths: false,
            convention: None,
            anonymous: RefCell::default(),
            variables: Vec::new(),
            lowered: Vec::new(),
            regexes: evaluator.regexes(),
            evaluator,
            members: Map::default(),
            equalities: Map::default(),
            substrings: Map::default(),
            functions: Map::default(),
            languages: Map::default(),
            placements: Map::default(),
        }
    }

    pub fn assert(&mut self, formula: TermId, span: Span) -> Result<(), Stop> {
        self.formula.span = span;
        let disjuncts = match self.terms.op(formula) {
            Op::Or => self.terms.args(formula).to_vec(),
            _ => [formula].into(),
        };
        let clause =
            disjuncts.into_iter().map(|term| self.lit(term)).collect::<Result<Clause, _>>()?;
        self.formula.axiom(Owner::Formula, Audience::All, &clause);
        Ok(())
    }

    pub fn lowered(&self, term: TermId) -> Option<&Lowered> {
        self.lowered.get(term.index())?.as_ref()
    }

    /// The terms themselves, but for a regex, the strings and conditions within it that vary.
    pub fn leaves(&self, roots: &[TermId]) -> Vec<TermId> {
        let terms = &*self.terms;
        let is_regex = |term| terms.sort(term) == Sort::Regex;
        let regexes = terms.below(roots, |term| !is_regex(term) || terms.is_ground(term));
        let inner = regexes
            .iter()
            .flat_map(|&regex| terms.args(regex))
            .filter(|&&arg| !terms.is_ground(arg));
        roots.iter().chain(inner).copied().filter(|&term| !is_regex(term)).collect()
    }

    pub fn lower(&mut self, root: TermId) -> Result<Lowered, Stop> {
        let mut pending = smallvec::SmallVec::<[_; 16]>::from_slice(&[(root, false)]);
        while let Some((term, is_ready)) = pending.pop() {
            if self.lowered(term).is_some() {
                self.budget.poll()?;
                continue;
            }
            let is_folded = self.terms.is_ground(term) && self.terms.sort(term) != Sort::String;
            if !is_ready && !is_folded {
                pending.push((term, true));
                let joined =
                    (self.terms.op(term) == Op::Concat).then(|| self.joined(term)).transpose()?;
                let args = joined.as_deref().unwrap_or(self.terms.args(term)).iter().rev();
                pending.extend(
                    args.filter(|&&arg| !self.terms.is_ground(arg) || !self.is_leaf(arg))
                        .map(|&arg| (arg, false)),
                );
                continue;
            }
            self.budget.spend(8)?;
            self.budget.hold(400)?;
            self.variables.extend(self.terms.as_variable(term).map(|_| term));
            let lowered = match self.terms.sort(term) {
                Sort::Bool => Lowered::Bool(self.lower_bool(term)?),
                Sort::Int | Sort::Char => Lowered::Int(self.lower_int(term)?.within(&self.budget)?),
                Sort::String => {
                    let string = self.lower_string(term)?;
                    self.formula.notes_mut(Owner::String(string)).term.get_or_insert(term);
                    Lowered::String(string)
                }
                Sort::Regex => Lowered::Regex,
            };
            self.budget.reserve(self.terms.len() - self.lowered.len(), size_of::<Lowered>())?;
            self.lowered.resize(self.terms.len(), None);
            self.lowered[term.index()] = Some(lowered);
        }
        Ok(self.lowered(root).cloned().unwrap_or(Lowered::Regex))
    }

    /// The parts of a concatenation. With shortcuts a nested one may be a definition that others
    /// share, and stays whole.
    fn joined(&self, term: TermId) -> Result<Vec<TermId>, Stop> {
        operands(self.terms, term, |_| self.options.shortcuts, &self.budget)
    }

    /// Whether a term without variables is lowered in one go, and so only if it is asked for.
    fn is_leaf(&self, term: TermId) -> bool {
        self.terms.sort(term) != Sort::String || self.terms.as_word(term).is_some()
    }

    pub fn lit(&mut self, term: TermId) -> Result<Lit, Stop> {
        let Lowered::Bool(lit) = self.lower(term)? else { unreachable!("terms are well sorted") };
        Ok(lit)
    }

    pub fn sum(&mut self, term: TermId) -> Result<Linear, Stop> {
        let Lowered::Int(sum) = self.lower(term)? else { unreachable!("terms are well sorted") };
        Ok(sum)
    }

    pub fn string(&mut self, term: TermId) -> Result<Str, Stop> {
        let Lowered::String(string) = self.lower(term)? else {
            unreachable!("terms are well sorted")
        };
        Ok(string)
    }

    pub fn length(&mut self, term: TermId) -> Result<Linear, Stop> {
        let string = self.string(term)?;
        Ok(self.formula.length(string).clone())
    }

    /// The literal for `op(args)`.
    pub fn holds(&mut self, op: Op, args: &[TermId]) -> Result<Lit, Stop> {
        let term = self.terms.make(op, args);
        self.lit(term)
    }

    fn value(&mut self, term: TermId) -> Result<Option<&Constant>, Stop> {
        if !self.terms.is_ground(term) {
            return Ok(None);
        }
        self.evaluator.value(self.terms, &Assignment::default(), term, &self.budget).map(Some)
    }

    /// The value of a string term, if it has no variables.
    fn word(&mut self, term: TermId) -> Result<Option<Word>, Stop> {
        if let Some(word) = self.terms.as_word(term) {
            return Ok(Some(word.clone()));
        }
        Ok(if let Some(Constant::Word(word)) = self.value(term)? {
            Some(word.clone())
        } else {
            None
        })
    }

    fn regex(&mut self, term: TermId) -> Result<RegexId, Stop> {
        self.evaluator.constant_regex(self.terms, term, &self.budget)
    }

    /// Marks something as standing for a term that its axioms do not fully describe.
    fn leave_open(&mut self, owner: Owner, term: TermId) {
        let notes = self.formula.notes_mut(owner);
        (notes.term, notes.is_open) = (Some(term), true);
    }

    fn open_atom(&mut self, atom: Atom, term: TermId) -> Lit {
        let lit = self.formula.new_atom(atom);
        self.leave_open(Owner::Atom(lit), term);
        lit
    }

    pub fn fresh_string(&mut self) -> Str {
        self.formula.new_string(Source::Free, None)
    }

    fn lower_bool(&mut self, term: TermId) -> Result<Lit, Stop> {
        let (op, args) =
            (self.terms.op(term), smallvec::SmallVec::<[_; 4]>::from_slice(self.terms.args(term)));
        if let Some(value) = self.value(term)? {
            return Ok(if *value == Constant::Bool(true) { Lit::TRUE } else { Lit::FALSE });
        }
        let sort = args.first().map(|&arg| self.terms.sort(arg));
        Ok(match op {
            Op::Not => !self.lit(args[0])?,
            Op::And | Op::Or | Op::Ite | Op::Equal if sort == Some(Sort::Bool) => {
                let lits = args.iter().map(|&arg| self.lit(arg)).collect::<Result<Clause, _>>()?;
                match op {
                    Op::And => self.formula.and(lits),
                    Op::Or => self.formula.or(lits),
                    Op::Ite => self.formula.ite(lits[0], lits[1], lits[2]),
                    _ => self.formula.ite(lits[0], lits[1], !lits[1]),
                }
            }
            Op::Equal | Op::AtMost if sort == Some(Sort::Int) => {
                let (a, b) = (self.sum(args[0])?, self.sum(args[1])?);
                if op == Op::Equal {
                    self.formula.same(&a, &b)
                } else {
                    self.formula.at_most(&a, &b)
                }
            }
            Op::Equal if sort == Some(Sort::String) => {
                let (a, b) = (self.string(args[0])?, self.string(args[1])?);
                self.equal(a, b)?
            }
            Op::In if self.terms.is_ground(args[1]) => {
                let subject = self.string(args[0])?;
                self.member(subject, args[1])?
            }
            Op::In => self.varying_member(term, args[0], args[1])?,
            Op::Contains => self.contains(term, args[0], args[1])?,
            Op::PrefixOf | Op::SuffixOf => self.affix(op, args[0], args[1])?,
            Op::LexAtMost => self.lex_at_most(args[0], args[1])?,
            Op::Call(index) => {
                let code = self.terms.function_at(index).clone();
                let function = self.function(FunctionKey::Call(index), |_| Ok(code))?;
                let mut arguments = args
                    .iter()
                    .map(|&arg| self.string(arg))
                    .collect::<Result<super::formula::Strs, _>>()?;
                let result = arguments.pop().expect("a call has a result");
                self.open_atom(Atom::Call { function, arguments, result }, term)
            }
            Op::Variable(_) => self.formula.new_atom(Atom::Free),
            _ => self.open_atom(Atom::Free, term),
        })
    }
}
