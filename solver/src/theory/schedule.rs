//! Shares the work between methods that may not finish.
//!
//! The letter-by-letter search runs unless another method is due. Everything is measured in the
//! budget's units, so the schedule is the same on every machine.

use alloc::vec::Vec;

use super::formula::{Atom, Formula};
use super::select::Selection;
use crate::arith::{Int, Linear};
use crate::collections::Set;
use crate::presburger::Lit;

/// The work of a method's first turn. A turn that runs out doubles the next.
const FIRST_TURN: u64 = 100_000;
/// How many guesses come before the first samples.
const FIRST_STUMBLES: u32 = 4;
/// The rounds of the letter-by-letter search in the first phase, and the first cap.
const FIRST_PHASE: u32 = 16;
const FIRST_CAP: u64 = 4;
const LAST_CAP: u64 = 1 << 26;
/// A word this long is spelt out only once it is known that shorter ones will not do.
const LONG_WORD: u64 = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Method {
    Elimination,
    Alignment,
    /// Elimination, with each letter of the equations counted on both sides.
    Tally,
    Sampling,
}

pub(super) struct Schedule {
    /// For each method, its next turn and the work that counts against it.
    accounts: [(u64, u64); 4],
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
        let (mut accounts, spelling_turn) = ([(FIRST_TURN, 0); 4], 20 * FIRST_TURN);
        accounts[Method::Sampling as usize].0 = FIRST_TURN / 10;
        Self { accounts, elsewhere: spent, exhausted: Set::default(), spelling_turn }
    }

    pub fn is_exhausted(&self, method: Method, selection: &Selection) -> bool {
        !self.exhausted.is_empty() && self.exhausted.contains(&key(method, selection))
    }

    /// A method whose values have failed will mostly fail alike on the next selection, so it waits.
    pub fn exhaust(&mut self, method: Method, selection: &Selection, has_failed: bool) {
        self.accounts[method as usize].1 += if has_failed { 2 * FIRST_TURN } else { 0 };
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

    /// Sampling is due once a method has stumbled, and gets a twentieth of the work.
    pub fn is_sampling_due(&self, stumbles: u32, spent: u64) -> bool {
        let has_paused = self.turn(Method::Elimination) > FIRST_TURN;
        (has_paused || stumbles >= FIRST_STUMBLES)
            && 20 * self.accounts[Method::Sampling as usize].1 <= spent
    }

    pub fn turn(&self, method: Method) -> u64 {
        self.accounts[method as usize].0
    }

    pub fn lengthen_turn(&mut self, method: Method) {
        self.accounts[method as usize].0 *= 2;
    }

    /// Useful work counts little. Any other turn costs a fixed amount more.
    pub fn charge(&mut self, method: Method, work: u64, is_useful: bool) {
        self.elsewhere += work;
        self.accounts[method as usize].1 +=
            if is_useful { work / 8 } else { work + FIRST_TURN / 8 };
    }
}

/// Keeps the letter-by-letter search from drifting to ever longer words while short ones would do.
///
/// A phase in which the lengths have grown is followed by one that caps them, and that by one
/// that does not, as only those can refute.
pub(super) struct Cap {
    /// The assumption that turns the cap on, and how many strings it covers.
    current: Option<(Lit, usize)>,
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

fn longest(formula: &Formula) -> Int {
    let lengths =
        formula.strings.iter().map(|string| &string.length).filter(|length| is_own(length));
    lengths.map(|length| formula.engine.value(length)).max().unwrap_or_default()
}

/// Whether a length is a variable, as opposed to a sum of others.
fn is_own(length: &Linear) -> bool {
    length.terms().len() == 1 && length.offset().is_zero()
}

impl Cap {
    /// The assumption for this round, if any.
    pub fn assumption(&mut self, formula: &mut Formula, round: u32) -> Option<Lit> {
        if round >= self.end {
            let longest = longest(formula);
            let drifts = self
                .longest
                .as_ref()
                .is_some_and(|before| longest > before + Int::from(round / 16));
            (self.is_on, self.end, self.longest) =
                (!self.is_on && drifts, round + round / 2, Some(longest));
        }
        if !self.is_on {
            return None;
        }
        let (guard, covered) =
            self.current.get_or_insert_with(|| (formula.new_atom(Atom::Free), 0));
        for string in core::mem::replace(covered, formula.strings.len())..formula.strings.len() {
            let length = formula.strings[string].length.clone();
            if is_own(&length) {
                let is_short = formula.up_to(&length, self.limit);
                formula.lemma(&[!*guard, is_short]);
            }
        }
        Some(*guard)
    }

    /// Turns the cap on at once, and says so, if the engine proposes words far longer than are
    /// known to be needed.
    pub fn objects(&mut self, formula: &Formula) -> bool {
        let objects = !self.is_on
            && self.limit < LAST_CAP
            && longest(formula) > Int::from(LONG_WORD + 2 * self.limit);
        self.is_on |= objects;
        objects
    }

    /// No model is that short.
    pub fn raise(&mut self) {
        self.current = None;
        self.limit = self.limit.saturating_mul(2);
        self.is_on &= self.limit < LAST_CAP;
    }
}
