//! Who runs when. Each method says what [`Share`] of the work it should get on a conjunction, and
//! [`TABLE`] has the rest: their order, their fuel, and what is done with their findings.
//!
//! Most methods may not end, so they take turns. Everything is measured in the budget's units of work
//! and never by the clock, so the schedule is the same on every machine.

use alloc::boxed::Box;
use alloc::vec::Vec;

use base::{Set, SharedSort};
use engine::Lit;
use terms::Switches;

use crate::conjunction::Conjunction;
use crate::inference::Detail;
use crate::methods::{
    Counting, Elimination, Equivalence, Letters, Method, Nielsen, Numerals, Pumping, Reach,
    Sampling, Share, Solutions,
};

/// In a round, each method that is due has a turn, in this order, until one of them gets somewhere.
const TABLE: [Policy; 9] = [
    Policy {
        make: || Box::new(Sampling::default()),
        place_for_readers: 0,
        detail: Detail::Plain,
        reads: Reads::More,
        first_fuel: TURN / 10,
        last_resort: 1,
        refines: Refines::Never,
    },
    Policy {
        make: || Box::new(Numerals::default()),
        place_for_readers: 0,
        detail: Detail::Plain,
        reads: Reads::More,
        first_fuel: 20 * TURN,
        last_resort: 1,
        refines: Refines::Never,
    },
    Policy {
        make: || Box::new(Equivalence::default()),
        place_for_readers: 1,
        detail: Detail::Plain,
        reads: Reads::Strings,
        // Once another method has changed the conjunction, its machines must be built afresh.
        first_fuel: 50 * TURN,
        last_resort: 4,
        refines: Refines::Never,
    },
    Policy {
        make: || Box::new(Elimination::default()),
        place_for_readers: 2,
        detail: Detail::Plain,
        reads: Reads::Conjunction,
        first_fuel: TURN,
        last_resort: 1,
        refines: Refines::WhatNeedsAutomata,
    },
    Policy {
        make: || Box::new(Nielsen::default()),
        // An equation is easier to follow by its cases than by the copies of a variable.
        place_for_readers: 1,
        detail: Detail::Plain,
        reads: Reads::Strings,
        first_fuel: TURN,
        last_resort: 16,
        refines: Refines::Never,
    },
    Policy {
        make: || Box::new(Pumping::default()),
        place_for_readers: 1,
        detail: Detail::Plain,
        reads: Reads::Conjunction,
        first_fuel: 2 * TURN,
        last_resort: 4,
        refines: Refines::Never,
    },
    Policy {
        make: || Box::new(Solutions::default()),
        place_for_readers: 1,
        detail: Detail::Plain,
        reads: Reads::Strings,
        first_fuel: 2 * TURN,
        last_resort: 4,
        refines: Refines::Never,
    },
    Policy {
        make: || Box::new(Counting::default()),
        place_for_readers: 3,
        detail: Detail::Plain,
        reads: Reads::Conjunction,
        first_fuel: TURN,
        last_resort: 16,
        refines: Refines::Never,
    },
    Policy {
        make: || Box::new(Letters),
        place_for_readers: 4,
        detail: Detail::SpeltOut,
        reads: Reads::More,
        first_fuel: 20 * TURN,
        last_resort: 0,
        refines: Refines::Always,
    },
];

/// The work of an ordinary first turn.
const TURN: u64 = 100_000;
/// A method that leads gets this many times the work of the rest, and its first turn more.
const LEAD: u64 = 4;
/// One that follows gets this part of it, once the rest has had half a turn.
const FOLLOW: u64 = 6;
/// An occasional one gets this part of all work, once there have been so many setbacks.
const OCCASION: u64 = 20;
const SETBACKS: u32 = 4;
/// A turn that refutes is charged this part of its work. Any other is charged this part of a turn extra.
const DISCOUNT: u64 = 8;
/// A method whose candidate has failed will mostly fail alike next time, so it is charged this much.
const PENALTY: u64 = 2 * TURN;

/// How the schedule treats one method.
pub(super) struct Policy {
    make: fn() -> Box<dyn Method>,
    /// Its place in the order when the steps are to be the paper's.
    place_for_readers: usize,
    /// How far its conjunction takes functions apart.
    pub detail: Detail,
    reads: Reads,
    /// The work of its first turn. That doubles whenever it runs out, unless the turns are occasional.
    first_fuel: u64,
    /// How many turns' fuel it gets at once, before a conjunction is set aside.
    last_resort: u64,
    pub refines: Refines,
}

/// What a method's findings depend on. Once stuck on that, it is not asked about it again.
#[derive(Clone, Copy)]
enum Reads {
    /// The literals about strings.
    Strings,
    Conjunction,
    /// The engine's proposal or chance as well, so it is always asked again.
    More,
}

/// Which of a method's failed candidates are learnt from.
#[derive(Clone, Copy)]
pub(super) enum Refines {
    Never,
    /// Those with a function or a count that no other method could do better on.
    WhatNeedsAutomata,
    Always,
}

/// A place in the order of turns.
#[derive(Clone, Copy)]
pub(super) struct Turn {
    index: usize,
    share: Share,
    pub pass: Pass,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pass {
    /// Each method within its share.
    Ordinary,
    /// No method has got anywhere, so each has one long turn.
    LastResort,
}

/// How a turn has ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ending {
    /// The engine has learnt something that is sure to bring the end nearer.
    Progress,
    /// It has learnt something.
    Lemmas,
    Paused,
    /// Its candidate has failed, and nothing was learnt.
    Failed,
    Stuck,
}

struct Account {
    policy: &'static Policy,
    method: Box<dyn Method>,
    fuel: u64,
    /// The work that counts against its share.
    charged: u64,
}

pub(super) struct Schedule<'a> {
    accounts: Vec<Account>,
    switches: &'a Switches,
    /// The work that was neither the engine's nor that of the method with the rest.
    elsewhere: u64,
    /// Whether a method with a share of its own has run out of fuel.
    has_paused: bool,
    /// Whether a method that is sure to decide may run on, whatever it has to build.
    is_patient: bool,
    /// What each method has been stuck on.
    stuck: Set<(usize, Vec<Lit>)>,
}

impl<'a> Schedule<'a> {
    /// `spent` is the work done before the first round.
    pub fn new(switches: &'a Switches, spent: u64) -> Self {
        let account = |policy: &'static Policy| Account {
            policy,
            method: (policy.make)(),
            fuel: policy.first_fuel,
            charged: 0,
        };
        let mut accounts: Vec<Account> = TABLE.iter().map(account).collect();
        if switches.paper_leads {
            accounts.shared_sort_by_key(|account| account.policy.place_for_readers);
        }
        let is_patient = switches.paper_leads;
        Self {
            accounts,
            switches,
            elsewhere: spent,
            has_paused: false,
            is_patient,
            stuck: Set::default(),
        }
    }

    /// The turns of one round, in order. Not all of them will be due.
    pub fn turns(&self, conjunction: &Conjunction) -> impl Iterator<Item = Turn> + use<> {
        let shares: [Share; TABLE.len()] = core::array::from_fn(|index| {
            self.accounts[index].method.share(conjunction, self.switches)
        });
        let turns_in = move |pass| {
            (0..TABLE.len()).map(move |index| Turn { index, share: shares[index], pass })
        };
        [Pass::Ordinary, Pass::LastResort].into_iter().flat_map(turns_in)
    }

    pub fn policy(&self, turn: Turn) -> &'static Policy {
        self.accounts[turn.index].policy
    }

    pub fn method(&mut self, turn: Turn) -> &mut dyn Method {
        &mut *self.accounts[turn.index].method
    }

    /// `spent` is all the work so far, and `setbacks` how often values have come to nothing.
    pub fn is_due(&self, turn: Turn, conjunction: &Conjunction, spent: u64, setbacks: u32) -> bool {
        let Account { policy, charged, .. } = self.accounts[turn.index];
        let rest = spent - self.elsewhere;
        let has_share_left = match (turn.pass, turn.share) {
            (_, Share::Nothing) => false,
            (Pass::LastResort, _) => policy.last_resort > 0,
            (_, Share::Leads) => charged <= LEAD * rest + policy.first_fuel,
            (_, Share::Follows) => FOLLOW * charged + TURN / 2 <= rest,
            (_, Share::Occasional) => {
                (self.has_paused || setbacks >= SETBACKS) && OCCASION * charged <= spent
            }
            (_, Share::Rest) => true,
        };
        let is_stuck = || self.key(turn, conjunction).is_some_and(|key| self.stuck.contains(&key));
        has_share_left && (self.stuck.is_empty() || !is_stuck())
    }

    fn key(&self, turn: Turn, conjunction: &Conjunction) -> Option<(usize, Vec<Lit>)> {
        let selection = &conjunction.selection;
        let literals = match self.policy(turn).reads {
            Reads::Strings => selection.atoms.clone(),
            Reads::Conjunction => [&selection.atoms[..], &selection.comparisons].concat(),
            Reads::More => return None,
        };
        Some((turn.index, literals))
    }

    /// The fuel for a turn. `None` is no limit.
    pub fn fuel(&self, turn: Turn, reach: Reach) -> Option<u64> {
        let Account { policy, fuel, .. } = self.accounts[turn.index];
        match (turn.pass, turn.share, reach) {
            (Pass::LastResort, _, Reach::Decides | Reach::DecidesAtACost) => None,
            (Pass::LastResort, ..) => Some(fuel.saturating_mul(policy.last_resort)),
            (_, Share::Leads, Reach::Decides) => None,
            (_, Share::Leads, Reach::DecidesAtACost) if self.is_patient => None,
            _ => Some(fuel),
        }
    }

    /// Takes in how a turn has ended, and says whether the round is over.
    pub fn settle(
        &mut self,
        turn: Turn,
        conjunction: &Conjunction,
        reach: Reach,
        ending: Ending,
        work: u64,
    ) -> bool {
        if matches!(ending, Ending::Failed | Ending::Stuck) {
            self.stuck.extend(self.key(turn, conjunction));
        }
        // An occasional method has its chance in the next round, and then the costly one runs on.
        let is_put_off = ending == Ending::Paused
            && (turn.share, reach) == (Share::Leads, Reach::DecidesAtACost);
        self.is_patient |= is_put_off || turn.pass == Pass::LastResort;

        let account = &mut self.accounts[turn.index];
        if ending == Ending::Paused && turn.share != Share::Occasional {
            account.fuel = account.fuel.saturating_mul(2);
            self.has_paused |= turn.share != Share::Rest;
        }
        if turn.share != Share::Rest {
            self.elsewhere += work;
            account.charged += match ending {
                Ending::Paused if is_put_off => 0,
                Ending::Progress => work / DISCOUNT,
                Ending::Failed => work + TURN / DISCOUNT + PENALTY,
                Ending::Lemmas | Ending::Paused | Ending::Stuck => work + TURN / DISCOUNT,
            };
        }
        match ending {
            Ending::Progress | Ending::Lemmas => true,
            Ending::Paused => is_put_off || turn.share == Share::Rest,
            Ending::Failed | Ending::Stuck => false,
        }
    }
}
