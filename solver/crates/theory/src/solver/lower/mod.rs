//! From terms to a [`Formula`]: each term becomes a literal, a sum or a string, with axioms that say
//! what it means.
//!
//! `substr(x, i, 2)` becomes a fresh string p. If i is an index of x, then p stands in x at i and has
//! two letters, or as many as are left. Otherwise it is empty. A term that no finite set of clauses
//! describes, such as `toInt(x)`, is left *open*, and `refine` adds to its axioms as needed.

mod atoms;
mod enumerations;
mod matches;
mod numbers;
mod predicates;
mod replace;
mod strings;

use alloc::vec::Vec;

use base::{Budget, Map, Stop, Word};
use engine::{Linear, Lit};
use smallvec::SmallVec;
use terms::{Constant, Op, Sort, Switches, TermId, Terms, operands};

use super::formula::Formula;
use crate::ids::StrId;
use crate::inference::{Clause, Conjunct, Justification, Owner, Rule};
use crate::round::{Catalogue, FunctionKey};
use crate::vocabulary::{Atom, Lowered, Source, Strs};

pub(super) struct Lowering<'a> {
    pub terms: &'a mut Terms,
    pub formula: Formula,
    pub catalogue: Catalogue,
    pub budget: Budget,
    pub switches: &'a Switches,
    /// Whether the engine is told what the atoms say about lengths.
    pub knows_lengths: bool,
    /// A switch that has division by 0 give what the evaluator says it does.
    pub convention: Option<Lit>,
    /// The atoms whose lengths the engine has not been told of.
    unmeasured: Vec<Lit>,
    members: Map<(StrId, TermId), Lit>,
    equalities: Map<(StrId, StrId), Lit>,
    /// By whole, start and length.
    substrings: Map<(StrId, Linear, Linear), StrId>,
}

/// Where the walk of a term is.
#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Entering,
    ArgumentsDone,
}

impl<'a> Lowering<'a> {
    pub fn new(terms: &'a mut Terms, switches: &'a Switches, budget: &Budget) -> Self {
        Self {
            terms,
            formula: Formula::new(budget),
            catalogue: Catalogue::new(budget),
            budget: budget.clone(),
            switches,
            knows_lengths: false,
            convention: None,
            unmeasured: Vec::new(),
            members: Map::default(),
            equalities: Map::default(),
            substrings: Map::default(),
        }
    }

    pub fn assert(&mut self, conjunct: Conjunct) -> Result<(), Stop> {
        self.formula.span = conjunct.span;
        let sides = match self.terms.op(conjunct.formula) {
            Op::Or => self.terms.args(conjunct.formula).to_vec(),
            _ => [conjunct.formula].into(),
        };
        let clause = sides.into_iter().map(|side| self.lit(side)).collect::<Result<Clause, _>>()?;
        self.formula.axiom(Owner::Formula, Justification::Assertion(conjunct), &clause);
        Ok(())
    }

    /// Lowers a term, after whatever it is made of.
    fn lower(&mut self, root: TermId) -> Result<&Lowered, Stop> {
        let mut pending = SmallVec::<[_; 16]>::from_slice(&[(root, Visit::Entering)]);
        while let Some((term, visit)) = pending.pop() {
            if self.formula.lowered(term).is_some() {
                self.budget.poll()?;
                continue;
            }
            let is_folded = self.terms.is_ground(term) && self.terms.sort(term) != Sort::String;
            if visit == Visit::Entering && !is_folded {
                pending.push((term, Visit::ArgumentsDone));
                let parts =
                    (self.terms.op(term) == Op::Concat).then(|| self.parts(term)).transpose()?;
                let args = parts.as_deref().unwrap_or(self.terms.args(term)).iter().rev();
                let needed = args.filter(|&&arg| !self.is_lowered_on_demand(arg));
                pending.extend(needed.map(|&arg| (arg, Visit::Entering)));
                continue;
            }
            self.budget.spend(8)?;
            self.budget.hold(400)?;
            self.formula.variables.extend(self.terms.as_variable(term).map(|_| term));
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
            self.remember(term, lowered)?;
        }
        Ok(self.formula.lowered(root).unwrap_or(&Lowered::Regex))
    }

    fn remember(&mut self, term: TermId, lowered: Lowered) -> Result<(), Stop> {
        self.budget.reserve(1, size_of::<Lowered>())?;
        self.formula.lowered.insert(term, lowered);
        Ok(())
    }

    /// The parts of a concatenation.
    fn parts(&self, term: TermId) -> Result<Vec<TermId>, Stop> {
        operands(self.terms, term, |_| self.switches.keeps_nests, &self.budget)
    }

    /// Whether a term is a constant that is lowered in one go, and so only if it is asked for.
    fn is_lowered_on_demand(&self, term: TermId) -> bool {
        let terms = &*self.terms;
        terms.is_ground(term) && (terms.sort(term) != Sort::String || terms.as_word(term).is_some())
    }

    pub fn lit(&mut self, term: TermId) -> Result<Lit, Stop> {
        let &Lowered::Bool(lit) = self.lower(term)? else { unreachable!("terms are well sorted") };
        Ok(lit)
    }

    pub fn sum(&mut self, term: TermId) -> Result<Linear, Stop> {
        let Lowered::Int(sum) = self.lower(term)? else { unreachable!("terms are well sorted") };
        Ok(sum.clone())
    }

    pub fn string(&mut self, term: TermId) -> Result<StrId, Stop> {
        let &Lowered::String(string) = self.lower(term)? else {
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

    /// The value of a string term, if it has no variables.
    fn word(&mut self, term: TermId) -> Result<Option<Word>, Stop> {
        if let Some(word) = self.terms.as_word(term) {
            return Ok(Some(word.clone()));
        }
        Ok(match self.catalogue.value(self.terms, term)? {
            Some(Constant::Word(word)) => Some(word.clone()),
            _ => None,
        })
    }

    /// Marks something as standing for a term that its axioms do not fully describe.
    fn leave_open(&mut self, owner: Owner, term: TermId) {
        let leaves = self.terms.leaves(self.terms.args(term));
        let operands =
            leaves.iter().filter_map(|&leaf| self.formula.lowered(leaf)).cloned().collect();
        let notes = self.formula.notes_mut(owner);
        notes.term = Some(term);
        notes.operands = Some(operands);
    }

    fn open_atom(&mut self, atom: Atom, term: TermId) -> Lit {
        let lit = self.formula.new_atom(atom);
        self.leave_open(Owner::Atom(lit), term);
        lit
    }

    fn fresh_string(&mut self) -> StrId {
        self.formula.new_string(Source::Free, None)
    }

    /// Two calls that differ only in their numbers are equal if those are, as `fromInt(n + 1)` and
    /// `fromInt(1 + n)` are. Strings that are equal need no such help, as methods line them up.
    fn congruence(&mut self, are_equal: Lit, a: TermId, b: TermId) -> Result<(), Stop> {
        let terms = &*self.terms;
        let pairs = terms.args(a).iter().zip(terms.args(b)).filter(|(x, y)| x != y);
        let pairs: Vec<[TermId; 2]> = pairs.map(|(&x, &y)| [x, y]).collect();
        let takes_numbers = matches!(terms.op(a), Op::FromInt | Op::FromCode | Op::Substring);
        let differ_in_numbers = pairs.iter().all(|&[x, _]| terms.sort(x) == Sort::Int);
        if takes_numbers && terms.op(a) == terms.op(b) && differ_in_numbers {
            let mut clause = Clause::from_slice(&[are_equal]);
            for [x, y] in pairs {
                let (x, y) = (self.sum(x)?, self.sum(y)?);
                clause.push(!self.formula.same(&x, &y));
            }
            self.formula.infer(Rule::Congruence, &clause);
        }
        Ok(())
    }

    fn lower_bool(&mut self, term: TermId) -> Result<Lit, Stop> {
        if let Some(value) = self.catalogue.value(self.terms, term)? {
            return Ok(if *value == Constant::Bool(true) { Lit::TRUE } else { Lit::FALSE });
        }
        let op = self.terms.op(term);
        let args = SmallVec::<[_; 4]>::from_slice(self.terms.args(term));
        let first_sort = args.first().map(|&arg| self.terms.sort(arg));
        Ok(match (op, first_sort) {
            (Op::Not, _) => !self.lit(args[0])?,
            (Op::And | Op::Or | Op::Ite | Op::Equal, Some(Sort::Bool)) => {
                let lits = args.iter().map(|&arg| self.lit(arg)).collect::<Result<Clause, _>>()?;
                match op {
                    Op::And => self.formula.and(lits),
                    Op::Or => self.formula.or(lits),
                    Op::Ite => self.formula.ite(lits[0], lits[1], lits[2]),
                    _ => self.formula.ite(lits[0], lits[1], !lits[1]),
                }
            }
            (Op::Equal | Op::AtMost, Some(Sort::Int)) => {
                let (a, b) = (self.sum(args[0])?, self.sum(args[1])?);
                if op == Op::Equal {
                    self.formula.same(&a, &b)
                } else {
                    self.formula.at_most(&a, &b)
                }
            }
            (Op::Equal, Some(Sort::String)) => {
                let (a, b) = (self.string(args[0])?, self.string(args[1])?);
                let are_equal = self.equal(a, b)?;
                self.congruence(are_equal, args[0], args[1])?;
                are_equal
            }
            (Op::In, _) if self.terms.is_ground(args[1]) => {
                let subject = self.string(args[0])?;
                self.member(subject, args[1])?
            }
            (Op::In, _) => self.varying_member(term, args[0], args[1])?,
            (Op::Contains, _) => self.contains(term, args[0], args[1])?,
            (Op::PrefixOf | Op::SuffixOf, _) => self.affix(op, args[0], args[1])?,
            (Op::LexAtMost, _) => self.lex_at_most(term, args[0], args[1])?,
            (Op::Call(index), _) => {
                let code = self.terms.function_at(index).clone();
                let function = self.catalogue.function(FunctionKey::Call(index), |_| Ok(code))?;
                let mut arguments =
                    args.iter().map(|&arg| self.string(arg)).collect::<Result<Strs, _>>()?;
                let result = arguments.pop().expect("a call has a result");
                self.open_atom(Atom::Call { function, arguments, result }, term)
            }
            (Op::Variable(_), _) => {
                let lit = self.formula.new_atom(Atom::Free);
                self.formula.notes_mut(Owner::Atom(lit)).term = Some(term);
                lit
            }
            _ => self.open_atom(Atom::Free, term),
        })
    }
}
