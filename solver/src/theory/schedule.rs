//! Shares the work between methods that may not finish.
//!
//! The letter-by-letter search runs unless another method is due. Everything is measured in the
//! budget's units, so the schedule is the same on every machine.

use alloc::vec::Vec;

use super::formula::Atom;
use super::lower::Lowering;
use super::select::Selection;
use crate::arith::{Int, Linear};
use crate::collections::Set;
use crate::presburger::Lit;

/// The work of a method's first turn. A turn that runs out doubles the next.
const FIRST_TURN: u64 = 100_000;
/// The rounds of the letter-by-letter search in the first phase, and the first cap.
const FIRST_PHASE: u32 = 16;
const FIRST_CAP: u64 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Method {
    Elimination,
    Alignment,
    /// Elimination, with each letter of the equations counted on both sides.
    Tally,
}

pub(super) struct Schedule {
    /// For each method, its next turn and the work that counts against it.
    accounts: [(u64, u64); 3],
    /// The work that was not the letter-by-letter search's, or the engine's.
    elsewhere: u64,
    /// The selections that a method can do nothing with.
    exhausted: Set<(Method, Vec<Lit>)>,
    pub spelling_turn: u64,
}

fn key(method: Method, selection: &Selection) -> (Method, Vec<Lit>) {
    let numbers = if method == Method::Alignment { &[][..] } else { &selection.comparisons };
    (method, [&selection.atoms[..], numbers].concat())
}

impl Schedule {
    pub fn new(spent: u64) -> Self {
        let (accounts, spelling_turn) = ([(FIRST_TURN, 0); 3], 20 * FIRST_TURN);
        Self { accounts, elsewhere: spent, exhausted: Set::default(), spelling_turn }
    }

    pub fn is_exhausted(&self, method: Method, selection: &Selection) -> bool {
        !self.exhausted.is_empty() && self.exhausted.contains(&key(method, selection))
    }

    pub fn exhaust(&mut self, method: Method, selection: &Selection) {
        self.exhausted.insert(key(method, selection));
    }

    /// A method that leads gets four times the search's work, and any other a sixth of it.
    pub fn is_due(&self, method: Method, leads: bool, spent: u64) -> bool {
        let (debt, searched) = (self.accounts[method as usize].1, spent - self.elsewhere);
        if leads {
            debt <= 4 * searched + FIRST_TURN
        } else {
            6 * debt + FIRST_TURN / 2 <= searched
        }
    }

    pub fn turn(&self, method: Method) -> u64 {
        self.accounts[method as usize].0
    }

    pub fn lengthen_turn(&mut self, method: Method) {
        self.accounts[method as usize].0 *= 2;
    }

    /// Work that ends in a conflict counts little. Any other turn costs a fixed amount more.
    pub fn charge(&mut self, method: Method, work: u64, has_refuted: bool) {
        self.elsewhere += work;
        self.accounts[method as usize].1 +=
            if has_refuted { work / 8 } else { work + FIRST_TURN / 8 };
    }
}

/// Keeps the letter-by-letter search from drifting to ever longer words while short ones would do.
///
/// A phase in which the lengths have grown is followed by one that caps them, and that by one
/// that does not, as only those can refute.
pub(super) struct Cap {
    /// The assumption that turns the cap on, and the cap.
    current: Option<Lit>,
    limit: u64,
    /// The round at which the phase ends.
    end: u32,
    is_on: bool,
    /// The greatest length at the end of the last phase.
    longest: Option<Int>,
}

impl Default for Cap {
    fn default() -> Self {
        Self { current: None, limit: FIRST_CAP, end: FIRST_PHASE, is_on: false, longest: None }
    }
}

impl Cap {
    /// The assumption for this round, if any.
    pub fn assumption(&mut self, lowering: &mut Lowering<'_>, round: u32) -> Option<Lit> {
        if round >= self.end {
            let lengths = lowering
                .formula
                .strings
                .iter()
                .filter(|string| string.length.as_constant().is_none());
            let longest = lengths
                .map(|string| lowering.formula.engine.value(&string.length))
                .max()
                .unwrap_or_default();
            let drifts = self
                .longest
                .as_ref()
                .is_some_and(|before| longest > before + Int::from(round / 16));
            (self.is_on, self.end, self.longest) =
                (!self.is_on && drifts, round + round / 2, Some(longest));
        }
        let formula = &mut lowering.formula;
        let cap = || {
            let guard = formula.new_atom(Atom::Free);
            let lengths: Vec<Linear> =
                formula.strings.iter().map(|string| string.length.clone()).collect();
            for length in lengths
                .iter()
                .filter(|length| length.terms().len() == 1 && length.offset().is_zero())
            {
                let is_short = formula.up_to(length, self.limit);
                formula.lemma(&[!guard, is_short]);
            }
            guard
        };
        self.is_on.then(|| *self.current.get_or_insert_with(cap))
    }

    /// No model is that short.
    pub fn raise(&mut self) {
        self.current = None;
        self.limit = self.limit.saturating_mul(2);
        self.is_on &= self.limit < 1 << 20;
    }
}
