//! Turns a conjunction into a straight-line path, and runs the search on it.
//!
//! Each class of equal strings becomes a variable, with one of its definitions as its assignment.
//! What does not fit is left out. A conflict in the rest is still a conflict, and a model of the rest
//! is a candidate that evaluation will judge.
//!
//! A second definition goes to a *copy* of the variable. So `x + "a" == "b" + y` becomes
//!
//! ```text
//! u := x + "a";  u′ := "b" + y
//! ```
//!
//! and the path does not say that u and u′ are equal. `copies` does what it can about that.

mod build;
mod copies;
mod counts;
mod run;

use alloc::rc::Rc;
use alloc::vec::Vec;

use automata::{Counter, LetterSet};
use base::{IdVec, Span, Word};
use elimination::{Given, LanguageId, Path, Premise, VarId};
use engine::{IntVar, Linear, Lit};

pub(crate) use self::run::Run;
use crate::conjunction::Classes;
use crate::ids::{ClassId, StrId};
use crate::inference::Claim;
use crate::vocabulary::{Count, Strs};

/// A path, and what its parts stand for in the conjunction.
#[derive(Default)]
pub struct Plan {
    pub path: Path,
    pub variables: IdVec<VarId, Variable>,
    /// For each class, its variable. Its copies come straight after it.
    pub originals: IdVec<ClassId, VarId>,
    reasons: IdVec<Premise, Reason>,
    /// Whether something of the conjunction is missing from the path.
    is_partial: bool,
    /// The counts that the path leaves free, because counters cannot pass their functions.
    uncounted: Vec<(Count, Linear)>,
    /// The counts that the formula has no number for, with the path's own names for them.
    pub own_counts: Vec<(Count, IntVar)>,
    /// For a listener, what the counters of letters count.
    pub counted: Vec<Counted>,
    /// For a listener, where the first of the path's constraints come from. The rest are our own.
    pub written: Vec<Written>,
}

/// A counter of some letters of a variable.
pub struct Counted {
    pub counter: Counter,
    pub variable: VarId,
    pub letters: LetterSet,
}

/// A regular constraint as the program has it.
pub enum Written {
    /// The conjunction's membership with this index.
    Membership(usize),
    /// The variable is this constant.
    Word(Rc<Word>),
}

/// A variable of the path.
pub struct Variable {
    pub class: ClassId,
    /// The statement that assigns it.
    pub span: Span,
    /// Whether every function that it is computed through can carry counters.
    carries_counters: bool,
}

/// Why a part of a path is there.
enum Reason {
    /// A claim, with the equalities that put these strings in their classes.
    Claim(Claim, Strs),
    All(Vec<Premise>),
}

impl Plan {
    fn because(&mut self, claim: impl Into<Claim>, strings: &[StrId]) -> Premise {
        self.reasons.push(Reason::Claim(claim.into(), strings.into()))
    }

    /// The premise of what needs none.
    fn always(&mut self) -> Premise {
        self.because(Lit::TRUE, &[])
    }

    /// Adds a constraint that the program does not have in so many words.
    fn add_unwritten(&mut self, variable: VarId, language: LanguageId, premise: Premise) {
        self.path.constraints.push(Given { variable, language, premise });
    }

    /// A class's variable and its copies.
    fn variables_of(&self, class: ClassId) -> impl Iterator<Item = VarId> + '_ {
        let from_original = self.variables.ids_from(self.originals[class]);
        from_original.take_while(move |&variable| self.variables[variable].class == class)
    }

    /// Each copy, after the variable that it should equal.
    pub fn copies(&self) -> impl DoubleEndedIterator<Item = (VarId, VarId)> + '_ {
        let pairs = self.variables.entries().map(|(id, it)| (self.originals[it.class], id));
        pairs.filter(|(original, copy)| original != copy)
    }

    /// The claims behind some premises.
    fn claims(&self, mut premises: Vec<Premise>, classes: &Classes) -> Vec<Claim> {
        let mut seen = IdVec::<Premise, bool>::filled(false, self.reasons.len());
        let mut claims = Vec::new();
        while let Some(premise) = premises.pop() {
            match &self.reasons[premise] {
                _ if core::mem::replace(&mut seen[premise], true) => {}
                Reason::All(parts) => premises.extend(parts),
                Reason::Claim(claim, strings) => {
                    let equalities = strings.iter().flat_map(|&string| classes.chain(string));
                    claims.extend(equalities.map(Claim::from));
                    claims.push(claim.clone());
                }
            }
        }
        claims
    }
}
