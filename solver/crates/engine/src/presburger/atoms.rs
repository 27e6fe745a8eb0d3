//! From sums to literals and back.
//!
//! A sum is divided by the gcd of its coefficients and signed so that the first is positive. What
//! is left names one simplex variable, and every atom is `variable <= limit` or its negation. The
//! division rounds the limit, which already settles `2a = 2b + 1` and `1 <= 3x - 3y <= 2`.

use super::Engine;
use super::bounds::{Atom, Kind, Ladder};
use crate::arith::{Bound, Comparison, Int, IntVar, Linear, Relation, Side};
use crate::sat::{Lit, Turn};

impl Engine {
    /// A new integer variable, without bounds.
    pub fn new_int(&mut self) -> IntVar {
        self.bounds.ladders.push(Ladder::default());
        self.bounds.simplex.new_var()
    }

    /// A new integer variable that is at least 0.
    pub fn new_natural(&mut self) -> IntVar {
        let var = self.new_int();
        self.bounds.ladders[var.index()].natural = true;
        let zero = Bound { limit: Int::ZERO, tag: Lit::TRUE };
        self.bounds.simplex.set_bound(var, Side::Lower, Some(zero));
        var
    }

    pub fn literal(&mut self, Comparison { sum, relation }: &Comparison) -> Lit {
        match relation {
            Relation::AtMost => self.at_most_zero(sum),
            Relation::Equal => self.is_zero(sum),
            Relation::Unequal => !self.is_zero(sum),
        }
    }

    /// The literal for `sum <= 0`. Equal and opposite atoms share a variable, and those that the
    /// signs of naturals settle are constants.
    pub fn at_most_zero(&mut self, sum: &Linear) -> Lit {
        self.inequality(sum, Kind::Bound)
    }

    /// The literal for `sum = 0`. Where a sum of naturals cannot be lower, it is a bound literal.
    pub fn is_zero(&mut self, sum: &Linear) -> Lit {
        if let Some(constant) = sum.as_constant() {
            return Lit::TRUE.var().lit(constant.is_zero());
        }
        let (factor, primitive) = sum.primitive();
        if !(sum.offset() % &factor).is_zero() {
            return Lit::FALSE;
        }
        let limit = -sum.offset() / factor;
        let var = self.variable_for(primitive);
        let at_most = self.rung(var, limit.clone(), Kind::Bound);
        let below = self.rung(var, &limit - Int::ONE, Kind::Bound);
        if below == Lit::FALSE {
            return at_most;
        }
        if let Some(&known) = self.equations.get(&at_most) {
            return known;
        }
        let equal = self.new_atom(Atom { kind: Kind::Equation, var, limit });
        self.equations.insert(at_most, equal);
        self.add_clause(&[!equal, at_most]);
        self.add_clause(&[!equal, !below]);
        self.add_clause(&[equal, !at_most, below]);
        equal
    }

    pub(super) fn inequality(&mut self, sum: &Linear, kind: Kind) -> Lit {
        if let Some(constant) = sum.as_constant() {
            return Lit::TRUE.var().lit(!constant.is_positive());
        }
        let (factor, primitive) = sum.primitive();
        let var = self.variable_for(primitive);
        if factor.is_positive() {
            self.rung(var, (-sum.offset()).div_floor(&factor), kind)
        } else {
            !self.rung(var, (-sum.offset()).div_ceil(&factor) - Int::ONE, kind)
        }
    }

    fn variable_for(&mut self, primitive: Linear) -> IntVar {
        if let [(var, _)] = primitive.terms() {
            return *var;
        }
        *self.sums.entry(primitive).or_insert_with_key(|sum| {
            let ladders = &mut self.bounds.ladders;
            let natural =
                sum.terms().iter().all(|(var, a)| a.is_positive() && ladders[var.index()].natural);
            ladders.push(Ladder { natural, ..Ladder::default() });
            self.bounds.simplex.new_sum(sum.clone())
        })
    }

    /// The literal for `var <= limit`.
    fn rung(&mut self, var: IntVar, limit: Int, kind: Kind) -> Lit {
        let ladder = &self.bounds.ladders[var.index()];
        if ladder.natural && limit.is_negative() {
            return Lit::FALSE;
        }
        match ladder.rungs.binary_search_by(|rung| rung.0.cmp(&limit)) {
            Ok(place) => {
                let lit = ladder.rungs[place].1;
                if let Some(atom) = &mut self.bounds.atoms[lit.var().index()]
                    && (atom.kind, kind) == (Kind::Branch, Kind::Bound)
                {
                    atom.kind = kind;
                    self.sat.set_turn(lit.var(), Turn::Early);
                }
                lit
            }
            Err(place) => {
                let lit = self.new_atom(Atom { kind, var, limit: limit.clone() });
                self.bounds.ladders[var.index()].rungs.insert(place, (limit, lit));
                if kind == Kind::Branch {
                    self.branches.push(lit);
                }
                lit
            }
        }
    }

    fn new_atom(&mut self, atom: Atom) -> Lit {
        let lit = self.new_bool();
        // A Boolean decided first, and blindly, would push the point away from the last model.
        let turn = if atom.kind == Kind::Branch { Turn::Never } else { Turn::Early };
        self.sat.set_turn(lit.var(), turn);
        self.bounds.atoms.resize_with(lit.var().index(), || None);
        self.bounds.atoms.push(Some(atom));
        lit
    }
}
