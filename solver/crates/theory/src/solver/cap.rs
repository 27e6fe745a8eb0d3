//! Keeps the engine from drifting to ever longer words while short ones would do.
//!
//! Each lemma about letters can be dodged by making a word one longer, and so on for ever. So a phase
//! in which the lengths have grown is followed by one that caps them. That is followed by one without
//! a cap, as only those can refute. Phases are counted in the rounds that are spelt out.

use base::Id;
use engine::{Int, Linear, Lit};

use super::formula::Formula;
use crate::ids::StrId;
use crate::inference::Naming;
use crate::vocabulary::Atom;

/// The rounds of the first phase. Each later one is half as long as all before it.
const FIRST_PHASE: u32 = 16;
/// The lengths have drifted if the longest has grown by more than one for each so many rounds.
const ROUNDS_PER_LETTER: u32 = 16;
/// The first cap, which doubles whenever no model is that short, and the one at which capping ends.
const FIRST_LIMIT: u64 = 4;
const LAST_LIMIT: u64 = 1 << 26;
/// A word this long is spelt out only once it is known that shorter ones will not do.
const LONG_WORD: u64 = 4096;

pub(super) struct Cap {
    is_on: bool,
    limit: u64,
    /// The switch for this limit, if it has been made.
    switch: Option<Lit>,
    /// How many strings it covers.
    covered: usize,
    /// The round at which the phase ends.
    phase_end: u32,
    /// The greatest length at the end of the last phase.
    longest: Option<Int>,
}

impl Default for Cap {
    fn default() -> Self {
        Self {
            is_on: false,
            limit: FIRST_LIMIT,
            switch: None,
            covered: 0,
            phase_end: FIRST_PHASE,
            longest: None,
        }
    }
}

/// Whether a length is a number, as opposed to a sum of others.
fn is_own(length: &Linear) -> bool {
    length.terms().len() == 1 && length.offset().is_zero()
}

fn longest(formula: &Formula) -> Int {
    let lengths =
        formula.strings.iter().map(|string| &string.length).filter(|length| is_own(length));
    lengths.map(|length| formula.value(length)).max().unwrap_or_default()
}

impl Cap {
    /// The assumption for this round, if any.
    pub fn assumption(&mut self, formula: &mut Formula, round: u32) -> Option<Lit> {
        if round >= self.phase_end {
            let longest = longest(formula);
            let allowance = Int::from(round / ROUNDS_PER_LETTER);
            let has_drifted =
                self.longest.as_ref().is_some_and(|before| longest > before + allowance);
            self.is_on = !self.is_on && has_drifted;
            self.phase_end = round + round / 2;
            self.longest = Some(longest);
        }
        if !self.is_on {
            return None;
        }
        let switch = *self.switch.get_or_insert_with(|| formula.new_atom(Atom::Free));
        for string in formula.strings.ids_from(StrId::new(self.covered)) {
            let length = formula.length(string).clone();
            if is_own(&length) {
                let is_short = formula.up_to(&length, self.limit);
                formula.infer(Naming::Switch, &[!switch, is_short]);
            }
        }
        self.covered = formula.strings.len();
        Some(switch)
    }

    /// Turns the cap on at once, and says so, if the engine proposes words far longer than are known
    /// to be needed.
    pub fn objects(&mut self, formula: &Formula) -> bool {
        let objects = !self.is_on
            && self.limit < LAST_LIMIT
            && longest(formula) > Int::from(LONG_WORD + 2 * self.limit);
        self.is_on |= objects;
        objects
    }

    /// No model is that short.
    pub fn raise(&mut self) {
        self.switch = None;
        self.covered = 0;
        self.limit = self.limit.saturating_mul(2);
        self.is_on &= self.limit < LAST_LIMIT;
    }
}
