//! The engine, with the vocabulary that its clauses are written in.
//!
//! The engine is private to this file, and [`Formula::add`] is the one door into it. So every clause
//! has a justification, and no one can forget that a case has been set aside.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::{Deref, DerefMut};

use automata::LetterSet;
use base::{Budget, Map, SharedSort, Span, Stop};
use engine::{Answer, Comparison, Engine, Int, IntVar, Linear, Lit, Relation, length_clauses};

use crate::conjunction::Proposal;
use crate::ids::StrId;
use crate::inference::{
    Claim, Clause, Conclusion, Detail, Inference, Justification, Lemma, Naming, Obstacle, Owner,
};
use crate::vocabulary::{
    Atom, AtomEntry, Axiom, Count, Notes, Number, NumberEntry, Source, StringEntry, Vocabulary,
    Witness,
};

pub(super) struct Formula {
    engine: Engine,
    pub vocabulary: Vocabulary,
    /// The statement being lowered. New names are said to come from it.
    pub span: Span,
    /// If someone listens, every inference so far.
    pub log: Option<Vec<Inference>>,
    /// Whether any axiom is only for conjunctions that are spelt out.
    pub has_spelt_axioms: bool,
    set_aside: Option<Obstacle>,
    gates: Map<Clause, Lit>,
}

/// What the engine makes of its clauses.
pub(super) enum Status {
    /// They have a model, which is now the [proposal](Formula::proposal).
    Satisfied,
    /// They have none in which these assumptions hold.
    Assumptions(Vec<Lit>),
    /// They have none, so nor has the problem.
    Refuted,
    /// They have none, but only since a case was set aside for this reason.
    Exhausted(Obstacle),
}

impl Deref for Formula {
    type Target = Vocabulary;

    fn deref(&self) -> &Vocabulary {
        &self.vocabulary
    }
}

impl DerefMut for Formula {
    fn deref_mut(&mut self) -> &mut Vocabulary {
        &mut self.vocabulary
    }
}

/// Clauses.
impl Formula {
    /// The inferences so far, or none if they are not kept.
    pub fn logged(&self) -> &[Inference] {
        self.log.as_deref().unwrap_or_default()
    }

    pub fn new(budget: &Budget) -> Self {
        Self {
            engine: Engine::new(budget),
            vocabulary: Vocabulary::default(),
            span: Span::default(),
            log: None,
            has_spelt_axioms: false,
            set_aside: None,
            gates: Map::default(),
        }
    }

    pub fn add(&mut self, inference: Inference) {
        if inference.clause.contains(&Lit::TRUE) {
            return;
        }
        self.engine.add_clause(&inference.clause);
        if let Justification::SetAside(obstacle) = inference.justification {
            self.set_aside = Some(obstacle);
        }
        if let Some(log) = &mut self.log {
            log.push(inference.clone());
        }
        if let Some((owner, detail)) = inference.axiom_of {
            self.has_spelt_axioms |= detail == Detail::SpeltOut;
            self.notes_mut(owner).axioms.push(Axiom { detail, clause: inference.clause });
        }
    }

    /// Adds a clause that only guides the engine: a conjunction need not take one of its literals.
    pub fn infer(&mut self, why: impl Into<Justification>, clause: &[Lit]) {
        self.add(Inference { clause: clause.into(), justification: why.into(), axiom_of: None });
    }

    /// Adds a clause that gives `owner` part of its meaning. Conditions go first in it.
    pub fn axiom(&mut self, owner: Owner, why: impl Into<Justification>, clause: &[Lit]) {
        self.axiom_at(Detail::Plain, owner, why, clause);
    }

    pub fn axiom_at(
        &mut self,
        detail: Detail,
        owner: Owner,
        why: impl Into<Justification>,
        clause: &[Lit],
    ) {
        let axiom_of = Some((owner, detail));
        self.add(Inference { clause: clause.into(), justification: why.into(), axiom_of });
    }

    /// Adds a method's lemma, with whatever atoms it needs, and gives the literals of its premises.
    /// If it concludes an equality or a membership, `concluded` is the literal for that.
    pub fn learn(&mut self, lemma: &Lemma, concluded: Option<Lit>) -> Vec<Lit> {
        let literal = |claim: &Claim| match claim {
            Claim::Literal(lit) => *lit,
            Claim::Comparison(comparison) => self.literal(comparison.clone()),
        };
        let mut premises: Vec<Lit> = lemma.premises.iter().map(literal).collect();
        premises.retain(|&lit| lit != Lit::TRUE);
        premises.shared_sort();
        premises.dedup();
        debug_assert!(
            premises.iter().all(|&lit| self.holds(lit)),
            "a lemma applies to the proposal"
        );
        let conclusions = match &lemma.conclusion {
            Conclusion::False | Conclusion::Equal(_) | Conclusion::Among { .. } => {
                [Vec::new()].into()
            }
            Conclusion::LengthAmong { length, lengths } => length_clauses(length, lengths, || {
                let dividend = length - Linear::constant(lengths.start);
                self.new_witness(Witness::Quotient { dividend, divisor: lengths.period.into() })
            }),
        };
        // The methods only see an atom that a conjunction takes.
        let axiom_of = match lemma.conclusion {
            Conclusion::Equal([subject, _]) | Conclusion::Among { subject, .. } => {
                Some((Owner::String(subject), Detail::Plain))
            }
            _ => None,
        };
        for sides in conclusions {
            let mut clause: Clause = premises.iter().map(|&lit| !lit).collect();
            clause.extend(sides.into_iter().map(|side| self.literal(side)));
            clause.extend(concluded);
            self.add(Inference { clause, justification: lemma.rule.clone().into(), axiom_of });
        }
        premises
    }

    pub fn solve(&mut self, assumptions: &[Lit]) -> Result<Status, Stop> {
        Ok(match self.engine.solve(assumptions)? {
            Answer::Sat => Status::Satisfied,
            Answer::Unsat(core) if !core.is_empty() => Status::Assumptions(core),
            Answer::Unsat(_) => self.set_aside.map_or(Status::Refuted, Status::Exhausted),
        })
    }

    pub fn proposal(&self) -> Proposal<'_> {
        Proposal::of(&self.engine)
    }

    pub fn holds(&self, lit: Lit) -> bool {
        self.engine.holds(lit)
    }

    pub fn value(&self, sum: &Linear) -> Int {
        self.engine.value(sum)
    }

    /// Has the engine try a literal first. That changes which model it finds, not whether.
    pub fn prefer(&mut self, lit: Lit) {
        self.engine.prefer(lit);
    }
}

/// Names.
impl Formula {
    fn fresh_notes(&self) -> Notes {
        Notes { span: self.span, ..Notes::default() }
    }

    fn name_atom(&mut self, lit: Lit, atom: Atom) {
        let index = lit.var().index();
        if self.atoms.len() <= index {
            self.atoms.resize_with(index + 1, AtomEntry::default);
        }
        self.atoms[index] = AtomEntry { atom, notes: self.fresh_notes() };
    }

    pub fn new_atom(&mut self, atom: Atom) -> Lit {
        let lit = self.engine.new_bool();
        self.name_atom(lit, atom);
        lit
    }

    pub fn new_number(&mut self, kind: Number) -> IntVar {
        let number = match kind {
            Number::Integer => self.engine.new_int(),
            Number::Natural | Number::Count(_) => self.engine.new_natural(),
        };
        let entry = NumberEntry { kind, notes: self.fresh_notes() };
        self.numbers.resize_with(number.index(), NumberEntry::default);
        self.numbers.push(entry);
        number
    }

    /// A natural number that stands for this.
    pub fn new_witness(&mut self, witness: Witness) -> IntVar {
        let number = self.new_number(Number::Natural);
        self.notes_mut(Owner::Number(number)).witness = Some(Box::new(witness));
        number
    }

    /// A new string. Without a `length`, it gets a number for one.
    pub fn new_string(&mut self, source: Source, length: Option<Linear>) -> StrId {
        let length = length.unwrap_or_else(|| {
            let count = Count { string: self.strings.next_id(), letters: LetterSet::all() };
            self.new_number(Number::Count(count)).into()
        });
        let entry = StringEntry { source, length, notes: self.fresh_notes() };
        self.strings.push(entry)
    }

    pub fn count(&mut self, count: Count) -> Linear {
        self.known_count(&count).unwrap_or_else(|| {
            let number = self.new_number(Number::Count(count.clone()));
            self.counts.insert(count, number);
            number.into()
        })
    }
}

/// Literals.
impl Formula {
    pub fn literal(&mut self, comparison: Comparison) -> Lit {
        if comparison.relation == Relation::Unequal {
            return !self.literal(!comparison);
        }
        let lit = self.engine.literal(&comparison);
        if lit.var() != Lit::TRUE.var() && matches!(self.atom(lit), Atom::Free) {
            self.name_atom(lit, Atom::Compare { lit, comparison });
        }
        lit
    }

    pub fn at_most(&mut self, a: &Linear, b: &Linear) -> Lit {
        self.literal(Comparison::at_most(a, b))
    }

    pub fn less(&mut self, a: &Linear, b: &Linear) -> Lit {
        !self.at_most(b, a)
    }

    pub fn same(&mut self, a: &Linear, b: &Linear) -> Lit {
        self.literal(Comparison::same(a, b))
    }

    pub fn is(&mut self, sum: &Linear, value: impl Into<Int>) -> Lit {
        self.literal(Comparison::is(sum, value))
    }

    pub fn at_least(&mut self, sum: &Linear, value: impl Into<Int>) -> Lit {
        self.literal(Comparison::at_least(sum, value))
    }

    pub fn up_to(&mut self, sum: &Linear, value: impl Into<Int>) -> Lit {
        self.literal(Comparison::up_to(sum, value))
    }

    /// The literal that a string has this length.
    pub fn has_length(&mut self, string: StrId, length: &Linear) -> Lit {
        self.literal(Comparison::same(self.length(string), length))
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
        for &lit in &lits {
            self.infer(Naming::Gate, &[!gate, lit]);
        }
        let all_imply_gate: Clause = lits.iter().map(|&lit| !lit).chain([gate]).collect();
        self.infer(Naming::Gate, &all_imply_gate);
        self.gates.insert(lits, gate);
        gate
    }

    pub fn or(&mut self, lits: impl IntoIterator<Item = Lit>) -> Lit {
        !self.and(lits.into_iter().map(|lit| !lit))
    }

    pub fn ite(&mut self, condition: Lit, then: Lit, otherwise: Lit) -> Lit {
        let gate = self.new_atom(Atom::Ite([condition, then, otherwise]));
        for (unless, value) in [(!condition, then), (condition, otherwise)] {
            self.infer(Naming::Gate, &[unless, !gate, value]);
            self.infer(Naming::Gate, &[unless, gate, !value]);
        }
        gate
    }
}
