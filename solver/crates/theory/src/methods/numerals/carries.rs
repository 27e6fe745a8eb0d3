//! Linear relations between values, checked from the last digit to the first.
//!
//! Take `3x = y + 1`. The last digits must make `3x - y - 1` a multiple of ten, and what is left
//! after dividing by ten is a *carry* for the digits before them. So if x ends in 7, then y ends in
//! 0 and the carry is 2. There are only a few carries, so with the states of the numerals' automata
//! they make a finite automaton. If it accepts nothing, no numerals of any length are so related.
//!
//! That is because each step keeps the condition as it was. Write its sum as 10·r + s, where s is
//! the carry with the digits just read, and r is the sum of the digits before them. This is 0
//! exactly if 10 divides s and r + s/10 is 0. It is at most 0 exactly if r + s/10 is, with the
//! quotient rounded up. Once only leading zeros are left, r is 0 and the carry alone decides. So
//! numerals that meet the conditions, padded to one length, are a run that the search finds.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;

use automata::{Automaton, State};
use base::{Budget, Interner, Set, Stop};
use engine::{Comparison, Int, IntVar, Linear, Relation};

use super::digits::Digits;
use super::numeral::Numeral;
use crate::conjunction::Constraint;
use crate::inference::{Claim, Lemma, Misreading};
use crate::round::Round;
use crate::vocabulary::Number;

/// The most numbers in one search, and the work that it may take.
const MOST_NUMBERS: usize = 5;
const WORK: u64 = 1_000_000;
/// Larger coefficients make too many carries, and the constant has to fit a machine word.
const LARGEST_FACTOR: i64 = 1 << 20;
const LARGEST_CONSTANT: i64 = 1 << 60;

/// `constant + Σ factors[i] · numberᵢ` is 0, or at most 0.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Condition {
    pub factors: Vec<i64>,
    pub constant: i64,
    pub is_equation: bool,
}

impl Condition {
    /// Whether it holds, if this is the value of its sum.
    fn allows(&self, sum: i64) -> bool {
        if self.is_equation { sum == 0 } else { sum <= 0 }
    }

    /// The carry that a column of digits leaves, if the condition can still hold.
    fn carry(&self, sum: i64) -> Option<i64> {
        (!self.is_equation || sum % 10 == 0).then(|| (sum + 9).div_euclid(10))
    }
}

/// The searches that have come to nothing, by their conditions and the automata of their numbers.
#[derive(Default)]
pub(super) struct Carries(Set<(Vec<Condition>, Vec<Automaton>)>);

/// One number, read from its last digit. Before its first digit come zeros without end.
struct Track {
    /// For each state and digit, the states before. One more state, the last, reads those zeros.
    sources: Vec<[Vec<State>; 10]>,
    starts: Vec<State>,
}

impl Track {
    fn new(values: &Digits) -> Self {
        let mut sources: Vec<[Vec<State>; 10]> = vec![Default::default(); values.moves.len() + 1];
        for (from, moves) in (0..).zip(&values.moves) {
            for (digit, to) in moves.iter().enumerate() {
                to.iter().for_each(|&to| sources[to as usize][digit].push(from));
            }
        }
        let padding = values.moves.len();
        [0, padding].into_iter().for_each(|state| sources[state][0].push(padding as State));
        Self { sources, starts: values.automaton.accepting().into() }
    }

    fn may_end(&self, state: State) -> bool {
        state == 0 || state as usize + 1 == self.sources.len()
    }
}

/// Where the search is in one column of digits: the number whose digit is next, each number's
/// state, and each condition's carry with the digits of the column so far.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Column {
    turn: usize,
    states: [State; MOST_NUMBERS],
    carries: Vec<i64>,
}

/// How many columns there are if no numerals meet the conditions, and `None` if some do.
pub(super) fn search(
    numbers: &[&Digits],
    conditions: &[Condition],
    budget: &Budget,
) -> Result<Option<usize>, Stop> {
    let tracks: Vec<Track> = numbers.iter().map(|it| Track::new(it)).collect();
    let mut starts = vec![[0; MOST_NUMBERS]];
    for (at, track) in tracks.iter().enumerate() {
        budget.spend(starts.len() * track.starts.len())?;
        for mut states in core::mem::take(&mut starts) {
            for &state in &track.starts {
                states[at] = state;
                starts.push(states);
            }
        }
    }
    let mut columns = Interner::default();
    for states in starts {
        let carries = conditions.iter().map(|condition| condition.constant).collect();
        columns.intern(Column { turn: 0, states, carries });
    }
    let mut next = 0;
    while let Some(column) = columns.values().get(next).cloned() {
        let are_met = conditions.iter().zip(&column.carries).all(|(it, &carry)| it.allows(carry));
        let may_end = tracks.iter().zip(column.states).all(|(track, state)| track.may_end(state));
        if column.turn == 0 && may_end && are_met {
            return Ok(None);
        }
        budget.fits(columns.len(), 120 + 16 * conditions.len())?;
        let state = column.states[column.turn] as usize;
        for (digit, sources) in (0..).zip(&tracks[column.turn].sources[state]) {
            budget.spend(1 + sources.len() * (4 + conditions.len()))?;
            let turn = (column.turn + 1) % tracks.len();
            let carry = |(condition, carry): (&Condition, &i64)| {
                let sum = carry + condition.factors[column.turn] * digit;
                if turn == 0 { condition.carry(sum) } else { Some(sum) }
            };
            for &source in sources {
                let carries = conditions.iter().zip(&column.carries).map(carry).collect();
                let Some(carries) = carries else { break };
                let mut states = column.states;
                states[column.turn] = source;
                columns.intern(Column { turn, states, carries });
            }
        }
        next += 1;
    }
    Ok(Some(columns.len()))
}

fn numbers_of(constraint: &Constraint) -> impl Iterator<Item = IntVar> {
    constraint.comparison.sum.terms().iter().map(|&(number, _)| number)
}

impl Carries {
    /// Tries each equation between values alone, as that is quick, and then all their comparisons.
    pub fn refute(
        &mut self,
        numerals: &[Numeral],
        round: Round<'_>,
    ) -> Result<Option<Lemma>, Stop> {
        let is_length = |number| matches!(round.vocabulary.number(number), Number::Count(_));
        let is_value = |number| numerals.iter().any(|it| it.value == number);
        let all = round.conjunction.arithmetic.iter();
        round.budget.spend(round.conjunction.arithmetic.len() * numerals.len())?;
        let relevant: Vec<&Constraint> = all
            .filter(|it| numbers_of(it).any(is_value) && !numbers_of(it).any(is_length))
            .collect();
        let is_equation = |it: &&Constraint| it.comparison.relation == Relation::Equal;
        let mut groups: Vec<Vec<&Constraint>> =
            relevant.iter().copied().filter(is_equation).map(|it| vec![it]).collect();
        groups.push(relevant);
        for group in groups {
            if let Some(lemma) = self.refute_group(&group, numerals, round)? {
                return Ok(Some(lemma));
            }
        }
        Ok(None)
    }

    /// The lemma that some comparisons cannot all hold, if the search shows that.
    ///
    /// A number that is no numeral's value may have any digits. Digits have no sign, so it keeps
    /// the one that is proposed, and that is a premise. A comparison with a very large factor is
    /// left out, which only admits more numbers.
    fn refute_group(
        &mut self,
        group: &[&Constraint],
        numerals: &[Numeral],
        round: Round<'_>,
    ) -> Result<Option<Lemma>, Stop> {
        let numbers: BTreeSet<IntVar> = group.iter().flat_map(|it| numbers_of(it)).collect();
        let numeral = |number| numerals.iter().find(|it| it.value == number);
        let first = numbers.iter().find_map(|&number| numeral(number));
        let Some(first) = first.filter(|_| (2..=MOST_NUMBERS).contains(&numbers.len())) else {
            return Ok(None);
        };
        let sign = |number: IntVar| {
            Int::from(if round.proposal.value(&number.into()).is_negative() { -1 } else { 1 })
        };
        let small = |number: Int, largest: i64| {
            number.to_i64().filter(|it| (-largest..=largest).contains(it))
        };
        let (mut conditions, mut premises): (_, Vec<Claim>) = (Vec::new(), Vec::new());
        for Constraint { comparison: Comparison { sum, relation }, premise } in group {
            let factor = |&it: &IntVar| {
                sum.coefficient(it)
                    .map_or(Some(0), |factor| small(factor * sign(it), LARGEST_FACTOR))
            };
            let factors = numbers.iter().map(factor).collect::<Option<_>>();
            let constant = small(sum.offset().clone(), LARGEST_CONSTANT);
            if let Some((factors, constant)) = factors.zip(constant) {
                let is_equation = *relation == Relation::Equal;
                conditions.push(Condition { factors, constant, is_equation });
                premises.push(premise.clone());
            }
        }
        let any = Digits::of(&Automaton::universal(), round.budget)?.unpadded(round.budget)?;
        let mut languages = Vec::new();
        for &number in &numbers {
            languages.push(numeral(number).map_or(&any, |it| &it.language.values));
            let keeps_sign = Comparison::at_least(&Linear::from(number).scale(&sign(number)), 0);
            premises.extend(numeral(number).map_or(vec![keeps_sign.into()], |it| it.given([])));
        }
        let key = (conditions, languages.iter().map(|it| it.automaton.clone()).collect());
        if self.0.contains(&key) {
            return Ok(None);
        }
        let found = round.budget.attempt(WORK, || search(&languages, &key.0, round.budget))?;
        let Some(places) = found.flatten() else {
            self.0.insert(key);
            return Ok(None);
        };
        Ok(Some(first.forbids(premises, Misreading::NoDigits { places })))
    }
}
