//! The literals that the engine has chosen in one round, sorted by kind. It never changes once it is
//! built, and serves every method for as long as the engine makes the same choice.
//!
//! For `y := x + "a"; assert y in /b+/ or y == z`, one conjunction has the definition of y and the
//! membership, and another has the definition and the equality. Each implies the formula. Each part
//! keeps the literal that it comes from, its *premise*, so that a method can say what a conflict
//! rests on.

mod classes;
mod groups;
mod select;

use alloc::rc::Rc;
use alloc::vec::Vec;
use core::cell::OnceCell;

use base::{Budget, Span, Stop};
use engine::{Comparison, Engine, Int, Linear, Lit, Relation};
use terms::functions::{Function, Scope};
use terms::{Op, TermId, Terms};

pub use self::classes::{Class, Classes};
pub(crate) use self::groups::Group;
pub(crate) use self::select::Selection;
use crate::ids::StrId;
use crate::inference::{Claim, Owner};
use crate::vocabulary::{Atom, Lowered, Source, Strs, Vocabulary};

/// The engine's latest model, to look at. It satisfies the clauses and the arithmetic, and knows no
/// more of strings than those say.
#[derive(Clone, Copy)]
pub struct Proposal<'a>(&'a Engine);

impl<'a> Proposal<'a> {
    pub fn of(engine: &'a Engine) -> Self {
        Self(engine)
    }

    pub fn holds(self, lit: Lit) -> bool {
        self.0.holds(lit)
    }

    pub fn value(self, sum: &Linear) -> Int {
        self.0.value(sum)
    }
}

#[derive(Default)]
pub struct Conjunction {
    pub selection: Selection,
    pub definitions: Vec<Definition>,
    pub memberships: Vec<Membership>,
    pub equalities: Vec<Pair>,
    pub disequalities: Vec<Pair>,
    /// The left string does not contain the right one. Neither is a constant.
    pub absences: Vec<Pair>,
    pub letters: Vec<LetterAt>,
    pub arithmetic: Vec<Constraint>,
    /// Whether it denies a call, a window or a letter, which no list here has room for.
    pub has_denials: bool,
    /// Whether it has a count or a function that is more than cutting and pasting.
    pub needs_automata: bool,
    classes: OnceCell<Classes>,
    groups: OnceCell<groups::Groups>,
}

/// One way in which a string is computed from others.
#[derive(Clone)]
pub struct Definition {
    pub result: StrId,
    pub operation: Operation,
    pub arguments: Strs,
    pub premise: Lit,
    pub span: Span,
}

#[derive(Clone)]
pub enum Operation {
    /// All the parts, which are the arguments and some constants.
    Concat(Strs),
    Function(Rc<Function>),
    /// A piece of the one argument, at this offset.
    Window(Linear),
}

/// The subject is in the regex or, if the premise is a negative literal, is not.
#[derive(Clone, Copy)]
pub struct Membership {
    pub subject: StrId,
    pub regex: TermId,
    pub premise: Lit,
}

#[derive(Clone, Copy)]
pub struct Pair {
    pub left: StrId,
    pub right: StrId,
    pub premise: Lit,
}

pub struct LetterAt {
    pub subject: StrId,
    pub index: Linear,
    pub code: Linear,
    pub premise: Lit,
}

/// An inequality or an equation. Of `a != b`, it is the side that the engine is on, such as `a < b`.
pub struct Constraint {
    pub comparison: Comparison,
    pub premise: Claim,
}

/// The strings of an open `contains` that is denied.
fn absence(owner: Owner, vocabulary: &Vocabulary, terms: &Terms) -> Option<Pair> {
    let Owner::Atom(premise) = owner else { return None };
    let term = vocabulary.notes(owner).term.filter(|_| !premise.is_positive())?;
    let (Op::Contains, &[whole, part]) = (terms.op(term), terms.args(term)) else { return None };
    let string = |term| match vocabulary.lowered(term)? {
        &Lowered::String(string) if vocabulary.constant(string).is_none() => Some(string),
        _ => None,
    };
    Some(Pair { left: string(whole)?, right: string(part)?, premise })
}

impl Conjunction {
    pub fn new(
        selection: Selection,
        vocabulary: &Vocabulary,
        terms: &Terms,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        budget.spend(selection.strings.len() + selection.atoms.len())?;
        let mut conjunction = Self { needs_automata: selection.has_counts, ..Self::default() };
        for &string in &selection.strings {
            conjunction.add_source(string, vocabulary, terms);
        }
        for &lit in &selection.atoms {
            conjunction.add_atom(lit, vocabulary);
        }
        for &owner in &selection.open {
            conjunction.absences.extend(absence(owner, vocabulary, terms));
        }
        for &lit in &selection.comparisons {
            budget.poll()?;
            let Some(comparison) = vocabulary.comparison(lit) else { continue };
            conjunction.arithmetic.push(match comparison.relation {
                Relation::Unequal => {
                    let side = match selection.below_zero.binary_search(&lit) {
                        Ok(_) => Comparison::up_to(&comparison.sum, -1),
                        Err(_) => Comparison::at_least(&comparison.sum, 1),
                    };
                    Constraint { premise: side.clone().into(), comparison: side }
                }
                _ => Constraint { comparison, premise: lit.into() },
            });
        }
        Ok(Self { selection, ..conjunction })
    }

    fn add_source(&mut self, result: StrId, vocabulary: &Vocabulary, terms: &Terms) {
        let notes = vocabulary.notes(Owner::String(result));
        let (operation, arguments) = match vocabulary.source(result) {
            Source::Concat(parts) => {
                (Operation::Concat(parts.clone()), vocabulary.arguments_among(parts))
            }
            Source::Function(function, arguments) => {
                let pastes_once = |term| terms.op(term) == Op::Replace(Scope::First);
                self.needs_automata |= !notes.term.is_some_and(pastes_once);
                (Operation::Function(function.clone()), arguments.clone())
            }
            Source::Free | Source::Constant(_) => return,
        };
        let (premise, span) = (Lit::TRUE, notes.span);
        self.definitions.push(Definition { result, operation, arguments, premise, span });
    }

    fn add_atom(&mut self, premise: Lit, vocabulary: &Vocabulary) {
        let span = vocabulary.notes(Owner::Atom(premise)).span;
        let atom = vocabulary.atom(premise);
        self.needs_automata |= matches!(atom, Atom::Call { .. });
        match (atom, premise.is_positive()) {
            (&Atom::Member { subject, regex }, _) => {
                self.memberships.push(Membership { subject, regex, premise });
            }
            (&Atom::Equal(left, right), true) => {
                self.equalities.push(Pair { left, right, premise })
            }
            (&Atom::Equal(left, right), false) => {
                self.disequalities.push(Pair { left, right, premise });
            }
            (Atom::Window { part, whole, offset, .. }, true) => self.definitions.push(Definition {
                result: *part,
                operation: Operation::Window(offset.clone()),
                arguments: Strs::from_slice(&[*whole]),
                premise,
                span,
            }),
            (Atom::Call { function, arguments, result }, true) => {
                self.definitions.push(Definition {
                    result: *result,
                    operation: Operation::Function(function.clone()),
                    arguments: arguments.clone(),
                    premise,
                    span,
                })
            }
            (Atom::Letter { subject, index, code }, true) => self.letters.push(LetterAt {
                subject: *subject,
                index: index.clone(),
                code: code.clone(),
                premise,
            }),
            _ => self.has_denials = true,
        }
    }

    /// The strings that it speaks of, in order.
    pub fn strings(&self) -> &[StrId] {
        &self.selection.strings
    }

    /// The place of one of them in that order.
    pub fn place(&self, string: StrId) -> usize {
        self.strings().partition_point(|&other| other < string)
    }

    /// Its classes of equal strings, which are worked out when they are first asked for.
    pub fn classes(&self) -> &Classes {
        self.classes.get_or_init(|| Classes::new(self))
    }
}
