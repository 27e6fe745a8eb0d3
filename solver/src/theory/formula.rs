//! A formula as clauses over atoms, with the string and integer variables that they speak of.
//!
//! The engine sees the clauses and the arithmetic. What the other atoms mean is kept here, and so
//! is the Boolean structure, from which [`super::select`] picks the atoms that a model needs.

use alloc::rc::Rc;
use alloc::vec::Vec;

use smallvec::SmallVec;

use crate::arith::{Int, IntVar, Linear};
use crate::automata::LetterSet;
use crate::budget::Budget;
use crate::collections::Map;
use crate::presburger::{Engine, Lit};
use crate::search::Function;
use crate::term::{Span, TermId};
use crate::word::Word;

/// A string variable: one of the problem's, or the value of a term.
pub(super) type Str = u32;
pub(super) type Strs = SmallVec<[Str; 4]>;
pub(super) type Clause = SmallVec<[Lit; 4]>;

/// Something that axioms belong to. They matter only where it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Owner {
    Formula,
    Atom(Lit),
    String(Str),
    Number(IntVar),
}

/// Who needs an axiom.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Audience {
    All,
    /// It spells out for the letter-by-letter search what elimination can do without.
    Positions,
}

/// What strings, numbers and atoms all have.
#[derive(Default)]
pub(super) struct Notes {
    pub axioms: Vec<(Audience, Clause)>,
    /// The term that it stands for.
    pub term: Option<TermId>,
    /// Whether the axioms leave out part of the term's meaning, for lemmas to fill in.
    pub is_open: bool,
    pub span: Span,
}

#[derive(Clone)]
pub(super) enum Source {
    Free,
    Constant(Rc<Word>),
    /// At most two of the parts are not constants.
    Concat(Strs),
    /// A total and deterministic function.
    Function(Rc<Function>, Strs),
}

pub(super) struct StringVar {
    pub source: Source,
    pub length: Linear,
    pub notes: Notes,
}

#[derive(Default)]
pub(super) struct NumberVar {
    /// The string whose letters it counts, and which ones.
    pub measures: Option<(Str, LetterSet)>,
    /// Whether it is at least 0, though it counts nothing.
    pub is_natural: bool,
    pub notes: Notes,
}

#[derive(Clone, Default)]
pub(super) enum Atom {
    #[default]
    Free,
    And(Clause),
    Ite([Lit; 3]),
    /// `lit` says that `sum <= 0`, or that `sum = 0`.
    Compare {
        lit: Lit,
        sum: Linear,
        is_equation: bool,
    },
    /// The regex has no variables.
    Member(Str, TermId),
    Equal(Str, Str),
    /// `part` occurs in `whole` at `offset`. If false, this says nothing.
    Window {
        part: Str,
        whole: Str,
        offset: Linear,
    },
    /// `subject` has the letter `code` at `index`. If false, this says nothing.
    Letter {
        subject: Str,
        index: Linear,
        code: Linear,
    },
    /// The function can give `result`.
    Call {
        function: Rc<Function>,
        arguments: Strs,
        result: Str,
    },
}

pub(super) struct Formula {
    pub engine: Engine,
    pub strings: Vec<StringVar>,
    pub numbers: Vec<NumberVar>,
    /// By the variable of a literal.
    pub atoms: Vec<(Atom, Notes)>,
    /// The atoms other than comparisons, in order.
    pub made: Vec<Lit>,
    pub root: Notes,
    /// The statement being read.
    pub span: Span,
    counts: Map<(Str, LetterSet), IntVar>,
    gates: Map<Clause, Lit>,
}

impl Formula {
    pub fn new(budget: &Budget) -> Self {
        let (strings, numbers, atoms, made, root, span, counts, gates) = Default::default();
        Self {
            engine: Engine::new(budget),
            strings,
            numbers,
            atoms,
            made,
            root,
            span,
            counts,
            gates,
        }
    }

    pub fn atom(&self, lit: Lit) -> &Atom {
        self.atoms.get(lit.var().index()).map_or(&Atom::Free, |entry| &entry.0)
    }

    pub fn source(&self, string: Str) -> &Source {
        &self.strings[string as usize].source
    }

    pub fn constant(&self, string: Str) -> Option<&Rc<Word>> {
        if let Source::Constant(word) = self.source(string) { Some(word) } else { None }
    }

    /// The parts of a concatenation that are its arguments: those that vary, or else the first two.
    pub fn joined(&self, parts: &[Str]) -> Strs {
        let varying: Strs =
            parts.iter().copied().filter(|&part| self.constant(part).is_none()).collect();
        if varying.is_empty() { parts[..2].into() } else { varying }
    }

    pub fn length(&self, string: Str) -> &Linear {
        &self.strings[string as usize].length
    }

    pub fn notes(&self, owner: Owner) -> &Notes {
        match owner {
            Owner::Formula => &self.root,
            Owner::Atom(lit) => &self.atoms[lit.var().index()].1,
            Owner::String(string) => &self.strings[string as usize].notes,
            Owner::Number(number) => &self.numbers[number.index()].notes,
        }
    }

    pub fn notes_mut(&mut self, owner: Owner) -> &mut Notes {
        match owner {
            Owner::Formula => &mut self.root,
            Owner::Atom(lit) => &mut self.atoms[lit.var().index()].1,
            Owner::String(string) => &mut self.strings[string as usize].notes,
            Owner::Number(number) => &mut self.numbers[number.index()].notes,
        }
    }

    fn fresh_notes(&self) -> Notes {
        Notes { span: self.span, ..Notes::default() }
    }

    fn define(&mut self, lit: Lit, atom: Atom) -> Lit {
        let index = lit.var().index();
        if self.atoms.len() <= index {
            self.atoms.resize_with(index + 1, Default::default);
        }
        self.atoms[index] = (atom, self.fresh_notes());
        lit
    }

    pub fn new_atom(&mut self, atom: Atom) -> Lit {
        let lit = self.engine.new_bool();
        self.made.push(lit);
        self.define(lit, atom)
    }

    fn register(&mut self, number: IntVar, measures: Option<(Str, LetterSet)>) -> IntVar {
        self.numbers.resize_with(number.index(), Default::default);
        self.numbers.push(NumberVar { measures, is_natural: false, notes: self.fresh_notes() });
        number
    }

    pub fn new_number(&mut self) -> IntVar {
        let number = self.engine.new_int();
        self.register(number, None)
    }

    pub fn new_natural(&mut self) -> IntVar {
        let number = self.engine.new_natural();
        self.register(number, None);
        self.numbers[number.index()].is_natural = true;
        number
    }

    /// A new string. Without a `length`, it gets a variable for one.
    pub fn new_string(&mut self, source: Source, length: Option<Linear>) -> Str {
        let string = self.strings.len() as Str;
        let length = length.unwrap_or_else(|| {
            let number = self.engine.new_natural();
            self.register(number, Some((string, LetterSet::all()))).into()
        });
        self.strings.push(StringVar { source, length, notes: self.fresh_notes() });
        string
    }

    /// How many of a string's letters are in the set.
    pub fn count(&mut self, string: Str, letters: &LetterSet) -> Linear {
        if letters.is_all() {
            return self.length(string).clone();
        }
        if let Some(word) = self.constant(string) {
            return Linear::constant(
                word.iter().filter(|&&letter| letters.contains(letter)).count(),
            );
        }
        let key = (string, letters.clone());
        if let Some(&number) = self.counts.get(&key) {
            return number.into();
        }
        let number = self.engine.new_natural();
        self.counts.insert(key.clone(), number);
        self.register(number, Some(key)).into()
    }

    fn compare(&mut self, sum: Linear, is_equation: bool) -> Lit {
        let lit =
            if is_equation { self.engine.is_zero(&sum) } else { self.engine.at_most_zero(&sum) };
        if lit.var() != Lit::TRUE.var() && matches!(self.atom(lit), Atom::Free) {
            self.define(lit, Atom::Compare { lit, sum, is_equation });
        }
        lit
    }

    pub fn at_most(&mut self, a: &Linear, b: &Linear) -> Lit {
        self.compare(a - b, false)
    }

    pub fn less(&mut self, a: &Linear, b: &Linear) -> Lit {
        !self.at_most(b, a)
    }

    pub fn same(&mut self, a: &Linear, b: &Linear) -> Lit {
        self.compare(a - b, true)
    }

    pub fn is(&mut self, sum: &Linear, value: impl Into<Int>) -> Lit {
        self.same(sum, &Linear::constant(value))
    }

    pub fn at_least(&mut self, sum: &Linear, value: impl Into<Int>) -> Lit {
        self.at_most(&Linear::constant(value), sum)
    }

    pub fn up_to(&mut self, sum: &Linear, value: impl Into<Int>) -> Lit {
        self.at_most(sum, &Linear::constant(value))
    }

    pub fn and(&mut self, lits: impl IntoIterator<Item = Lit>) -> Lit {
        let mut lits: Clause = lits.into_iter().filter(|&lit| lit != Lit::TRUE).collect();
        lits.dedup();
        match lits[..] {
            [] => return Lit::TRUE,
            [only] => return only,
            _ if lits.contains(&Lit::FALSE) => return Lit::FALSE,
            _ => {}
        }
        if let Some(&gate) = self.gates.get(&lits) {
            return gate;
        }
        let gate = self.new_atom(Atom::And(lits.clone()));
        lits.iter().for_each(|&lit| self.engine.add_clause(&[!gate, lit]));
        self.engine.add_clause(&lits.iter().map(|&lit| !lit).chain([gate]).collect::<Clause>());
        self.gates.insert(lits, gate);
        gate
    }

    pub fn or(&mut self, lits: impl IntoIterator<Item = Lit>) -> Lit {
        !self.and(lits.into_iter().map(|lit| !lit))
    }

    pub fn ite(&mut self, condition: Lit, then: Lit, otherwise: Lit) -> Lit {
        let gate = self.new_atom(Atom::Ite([condition, then, otherwise]));
        for (unless, value) in [(!condition, then), (condition, otherwise)] {
            self.engine.add_clause(&[unless, !gate, value]);
            self.engine.add_clause(&[unless, gate, !value]);
        }
        gate
    }

    /// Adds a clause that gives `owner` part of its meaning. Its first true literal is the one
    /// that a model is held to, so conditions go first.
    pub fn axiom(&mut self, owner: Owner, audience: Audience, clause: &[Lit]) {
        if !clause.contains(&Lit::TRUE) {
            self.engine.add_clause(clause);
            self.notes_mut(owner).axioms.push((audience, clause.into()));
        }
    }

    /// Adds a clause that follows from the meaning of its atoms.
    pub fn lemma(&mut self, clause: &[Lit]) {
        self.engine.add_clause(clause);
    }

    /// Learns that these literals are never all true.
    pub fn forbid(&mut self, lits: impl IntoIterator<Item = Lit>) {
        let mut clause: Vec<Lit> = lits.into_iter().map(|lit| !lit).collect();
        clause.sort_unstable();
        clause.dedup();
        self.engine.add_clause(&clause);
    }
}
