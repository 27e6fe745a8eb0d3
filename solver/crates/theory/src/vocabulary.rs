//! The names that the engine's clauses speak of, and what each stands for.
//!
//! To the engine, `x in /a*/` is just a Boolean variable and `len(x)` just an integer. The tables
//! here say that the one is a membership and the other a length. They only grow.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::vec::Vec;

use automata::LetterSet;
use base::{IdVec, Map, Span, Word};
use engine::{Comparison, Int, IntVar, Linear, Lit};
use smallvec::SmallVec;
use terms::functions::Function;
use terms::{TermId, TermTable};

use crate::ids::StrId;
use crate::inference::{Clause, Detail, Owner};

pub type Strs = SmallVec<[StrId; 4]>;

#[derive(Default)]
pub struct Vocabulary {
    pub strings: IdVec<StrId, StringEntry>,
    /// By integer variable. The engine numbers its own sums in the same range, which leaves gaps.
    pub numbers: Vec<NumberEntry>,
    /// By the variable of a literal.
    pub atoms: Vec<AtomEntry>,
    /// The problem's own clauses are the axioms here.
    pub root: Notes,
    /// By term, what it has become.
    pub lowered: TermTable<Lowered>,
    /// The variables among those terms.
    pub variables: Vec<TermId>,
    /// The number for each count other than a length.
    pub counts: Map<Count, IntVar>,
    /// For a membership that says no more than "contains this word", the place of the word.
    pub occurrences: Map<Lit, IntVar>,
}

/// What a term has become.
#[derive(Clone, Debug)]
pub enum Lowered {
    Bool(Lit),
    Int(Linear),
    String(StrId),
    Regex,
}

/// What strings, numbers and atoms all have.
#[derive(Default)]
pub struct Notes {
    /// The clauses that give it its meaning.
    pub axioms: Vec<Axiom>,
    /// The term that it stands for.
    pub term: Option<TermId>,
    /// What it stands for, if the solver has made it up.
    pub witness: Option<Box<Witness>>,
    /// It is *open* if its axioms leave out part of the term's meaning, for lemmas to fill in. These
    /// are then the values that the term is computed from.
    pub operands: Option<Box<[Lowered]>>,
    /// The statement that first needed it.
    pub span: Span,
}

pub struct Axiom {
    pub detail: Detail,
    /// A conjunction takes its first true literal, so conditions go first.
    pub clause: Clause,
}

/// A value that an axiom needs to speak of. Where the description does not apply, a number is 0.
#[derive(Clone, Debug)]
pub enum Witness {
    /// What `substr` gives.
    Piece {
        whole: StrId,
        start: Linear,
        length: Linear,
    },
    /// The first place where the value of a term stands in a string.
    Occurrence {
        whole: StrId,
        part: TermId,
    },
    /// The code of the letter at an index.
    Code {
        subject: StrId,
        index: usize,
    },
    /// The value of the digit at an index.
    Digit {
        subject: StrId,
        index: usize,
    },
    /// The quotient of a natural number, rounded down.
    Quotient {
        dividend: Linear,
        divisor: Int,
    },
    Remainder {
        dividend: Linear,
        divisor: Int,
    },
}

pub struct StringEntry {
    pub source: Source,
    pub length: Linear,
    pub notes: Notes,
}

/// What a string is made of.
#[derive(Clone)]
pub enum Source {
    Free,
    Constant(Rc<Word>),
    /// At most two of the parts are not constants.
    Concat(Strs),
    /// A total and deterministic function, on these arguments.
    Function(Rc<Function>, Strs),
}

#[derive(Default)]
pub struct NumberEntry {
    pub kind: Number,
    pub notes: Notes,
}

#[derive(Clone, Default)]
pub enum Number {
    #[default]
    Integer,
    Natural,
    Count(Count),
}

/// How many of a string's letters are in a set. With every letter, that is its length.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Count {
    pub string: StrId,
    pub letters: LetterSet,
}

#[derive(Default)]
pub struct AtomEntry {
    pub atom: Atom,
    pub notes: Notes,
}

#[derive(Clone, Default)]
pub enum Atom {
    /// A Boolean variable, or a test that only its axioms describe.
    #[default]
    Free,
    And(Clause),
    /// A condition and two branches.
    Ite([Lit; 3]),
    /// The comparison holds exactly if `lit` does, which may be either literal of the atom.
    Compare {
        lit: Lit,
        comparison: Comparison,
    },
    /// The regex has no variables.
    Member {
        subject: StrId,
        regex: TermId,
    },
    Equal(StrId, StrId),
    /// `guard` holds, and `part` stands in `whole` at `offset`. Methods make no use of its negation.
    Window {
        part: StrId,
        whole: StrId,
        offset: Linear,
        guard: Lit,
    },
    /// `subject` has the letter `code` at `index`. Methods make no use of its negation.
    Letter {
        subject: StrId,
        index: Linear,
        code: Linear,
    },
    /// The function can give `result`.
    Call {
        function: Rc<Function>,
        arguments: Strs,
        result: StrId,
    },
}

impl Vocabulary {
    pub fn atom(&self, lit: Lit) -> &Atom {
        self.atoms.get(lit.var().index()).map_or(&Atom::Free, |entry| &entry.atom)
    }

    /// What a literal says, if it is about numbers.
    pub fn comparison(&self, lit: Lit) -> Option<Comparison> {
        let Atom::Compare { lit: stated, comparison } = self.atom(lit) else { return None };
        Some(if lit == *stated { comparison.clone() } else { !comparison.clone() })
    }

    pub fn number(&self, number: IntVar) -> &Number {
        &self.numbers[number.index()].kind
    }

    pub fn source(&self, string: StrId) -> &Source {
        &self.strings[string].source
    }

    pub fn constant(&self, string: StrId) -> Option<&Rc<Word>> {
        if let Source::Constant(word) = self.source(string) { Some(word) } else { None }
    }

    pub fn length(&self, string: StrId) -> &Linear {
        &self.strings[string].length
    }

    /// The sum for a count, unless it needs a number that has not been made.
    pub fn known_count(&self, count: &Count) -> Option<Linear> {
        if count.letters.is_all() {
            return Some(self.length(count.string).clone());
        }
        if let Some(word) = self.constant(count.string) {
            let counted = word.iter().filter(|&&letter| count.letters.contains(letter));
            return Some(Linear::constant(counted.count()));
        }
        self.counts.get(count).map(|&number| number.into())
    }

    /// The parts of a concatenation that are its arguments: those that vary, or else the first two.
    pub fn arguments_among(&self, parts: &[StrId]) -> Strs {
        let varying: Strs =
            parts.iter().copied().filter(|&part| self.constant(part).is_none()).collect();
        if varying.is_empty() { parts[..2].into() } else { varying }
    }

    pub fn lowered(&self, term: TermId) -> Option<&Lowered> {
        self.lowered.get(term)
    }

    pub fn notes(&self, owner: Owner) -> &Notes {
        match owner {
            Owner::Formula => &self.root,
            Owner::Atom(lit) => &self.atoms[lit.var().index()].notes,
            Owner::String(string) => &self.strings[string].notes,
            Owner::Number(number) => &self.numbers[number.index()].notes,
        }
    }

    pub fn notes_mut(&mut self, owner: Owner) -> &mut Notes {
        match owner {
            Owner::Formula => &mut self.root,
            Owner::Atom(lit) => &mut self.atoms[lit.var().index()].notes,
            Owner::String(string) => &mut self.strings[string].notes,
            Owner::Number(number) => &mut self.numbers[number.index()].notes,
        }
    }

    /// Whether it is a string that a function with pre-images computes.
    pub fn is_result(&self, owner: Owner) -> bool {
        matches!(owner, Owner::String(string) if matches!(self.source(string), Source::Function(..)))
    }
}
