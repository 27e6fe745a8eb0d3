//! What the engine may be told, and why: plain data, which does nothing.
//!
//! The engine knows only clauses and linear arithmetic. All that it learns about strings comes as an
//! [`Inference`]: a clause with its [`Justification`]. The justification is what the trace draws and
//! what the audit checks, and it decides whether the answer may still be `unsat`.

mod evidence;
mod rule;

use alloc::rc::Rc;
use alloc::vec::Vec;

use automata::{Automaton, Lasso};
use base::Span;
use engine::{Comparison, IntVar, Linear, Lit};
use smallvec::SmallVec;
use terms::{Op, TermId};

pub use self::evidence::*;
pub(crate) use self::rule::Law;
pub use self::rule::{Naming, Rule};
use crate::ids::StrId;

pub type Clause = SmallVec<[Lit; 4]>;

/// A clause on its way into the engine.
#[derive(Clone, Debug)]
pub struct Inference {
    pub clause: Clause,
    pub justification: Justification,
    /// Set if the clause gives something part of its meaning. A conjunction that speaks of that
    /// thing must then take one of the clause's literals too.
    pub axiom_of: Option<(Owner, Detail)>,
}

/// Why a clause may be added.
#[derive(Clone, Debug)]
pub enum Justification {
    /// The problem says so.
    Assertion(Conjunct),
    /// It is true in every model, where each name has the value of what it stands for.
    Lemma(Rule),
    /// It constrains fresh names, which stand for nothing in particular. Every model can be given
    /// values for them that make it true, so it keeps a satisfiable problem satisfiable.
    Definition(Naming),
    /// It rules out a case that no method could decide, and so may be false. The search can go on to
    /// find a model elsewhere, but can no longer end in `unsat`.
    SetAside(Obstacle),
}

impl From<Rule> for Justification {
    fn from(rule: Rule) -> Self {
        Justification::Lemma(rule)
    }
}

impl From<Naming> for Justification {
    fn from(naming: Naming) -> Self {
        Justification::Definition(naming)
    }
}

/// A formula that must hold, with the source statement that it comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Conjunct {
    pub formula: TermId,
    pub span: Span,
}

/// Something that axioms belong to. They matter only where it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Owner {
    Formula,
    Atom(Lit),
    String(StrId),
    Number(IntVar),
}

/// How far a conjunction takes functions apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    /// A replacement is a function, and a number that is read from a string is left open.
    Plain,
    /// They are also spelt out, as pieces and letters at given places.
    SpeltOut,
}

/// A lemma as a method gives it: if all the premises hold, so does the conclusion.
///
/// A method cannot touch the engine, so it asks for any new atom by describing it.
#[derive(Clone, Debug)]
pub struct Lemma {
    pub premises: Vec<Claim>,
    pub conclusion: Conclusion,
    pub rule: Rule,
}

impl Lemma {
    /// The lemma that these cannot all hold.
    pub fn forbidding(premises: Vec<Claim>, rule: Rule) -> Self {
        Self { premises, conclusion: Conclusion::False, rule }
    }
}

#[derive(Clone, Debug)]
pub enum Claim {
    Literal(Lit),
    /// The engine may have no atom for it yet.
    Comparison(Comparison),
}

impl From<Lit> for Claim {
    fn from(lit: Lit) -> Self {
        Claim::Literal(lit)
    }
}

impl From<Comparison> for Claim {
    fn from(comparison: Comparison) -> Self {
        Claim::Comparison(comparison)
    }
}

#[derive(Clone, Debug)]
pub enum Conclusion {
    False,
    Equal([StrId; 2]),
    LengthAmong { length: Linear, lengths: Rc<Lasso> },
    Among { subject: StrId, words: Automaton },
}

/// One step of the simplifier: `op(args)` has the same value as `after`, in every model.
#[derive(Clone, Debug)]
pub struct Rewrite {
    pub law: Law,
    pub op: Op,
    pub args: Vec<TermId>,
    pub after: TermId,
}

/// What keeps a problem from being decided.
#[derive(Clone, Copy, Debug)]
pub enum Obstacle {
    /// The reader has rejected an assertion, so values for the rest are no model.
    RejectedCommand,
    DivisionByZero,
    /// Arithmetic speaks of the length of a result, and counters cannot pass its function.
    UncountedLength,
    /// The axioms do not fully describe this term, and lemmas have not made up for that.
    OpenTerm(TermId),
    Equations,
}
