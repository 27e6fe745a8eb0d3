//! Linear relations between values, checked from the last digit to the first.
//!
//! Take `3x = y + 1`. The last digits must make `3x - y - 1` a multiple of ten, and what is left after
//! dividing by ten is a *carry* for the digits before them. There are only a few carries, so with the
//! states of the numerals' automata they make a finite automaton. If it accepts nothing, no numerals of
//! any length are so related. For `<=` the carry is rounded up, and must end at most 0.

use alloc::collections::BTreeSet;
use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use automata::{Automaton, State};
use base::{Budget, Interner, Set, Stop};
use engine::{Comparison, Int, IntVar, Linear, Relation};

use super::digits::Digits;
use super::numeral::Numeral;
use crate::conjunction::Constraint;
use crate::inference::{Claim, Lemma, Misreading, Rule};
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
pub(super) struct Row {
    pub factors: Vec<i64>,
    pub constant: i64,
    pub is_equation: bool,
}

/// The searches that have come to nothing, by their rows and the automata of their numbers.
#[derive(Default)]
pub(super) struct Carries(Set<(Vec<Row>, Vec<Automaton>)>);

/// One number, read from its last digit. Before its first digit come zeros without end.
struct Track {
    /// For each state and digit, the states before. One more state, the last, reads those zeros.
    sources: Vec<[Vec<State>; 10]>,
    starts: Vec<State>,
}

impl Track {
    fn new(values: &Digits) -> Self {
        let mut sources: Vec<[Vec<State>; 10]> = vec![Default::default(); values.moves.len() + 1];
        for (from, row) in (0..).zip(&values.moves) {
            for (digit, to) in row.iter().enumerate() {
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

/// Where the search is: the number whose digit is next, each number's state, and each row's carry.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Place {
    turn: usize,
    states: [State; MOST_NUMBERS],
    carries: Vec<i64>,
}

/// How many places there are if no numerals meet the rows, and `None` if some do.
pub(super) fn search(
    numbers: &[&Digits],
    rows: &[Row],
    budget: &Budget,
) -> Result<Option<usize>, Stop> {
    let tracks: Vec<Track> = numbers.iter().map(|it| Track::new(it)).collect();
    let carries: Vec<i64> = rows.iter().map(|row| row.constant).collect();
    let mut starts = vec![Place { turn: 0, states: Default::default(), carries }];
    for (at, track) in tracks.iter().enumerate() {
        budget.spend(starts.len() * track.starts.len())?;
        let with = |place: &Place, state| {
            let mut place = place.clone();
            place.states[at] = state;
            place
        };
        starts = starts
            .iter()
            .flat_map(|it| track.starts.iter().map(move |&state| with(it, state)))
            .collect();
    }
    let mut places = Interner::default();
    starts.into_iter().for_each(|place| _ = places.intern(place));
    let mut next = 0;
    while let Some(place) = places.values().get(next).cloned() {
        let is_met = |(row, &carry): (&Row, &i64)| carry == 0 || carry < 0 && !row.is_equation;
        let may_end = tracks.iter().zip(place.states).all(|(track, state)| track.may_end(state));
        if place.turn == 0 && may_end && rows.iter().zip(&place.carries).all(is_met) {
            return Ok(None);
        }
        budget.fits(places.len(), 120 + 16 * rows.len())?;
        for (digit, sources) in
            (0..).zip(&tracks[place.turn].sources[place.states[place.turn] as usize])
        {
            budget.spend(1 + sources.len() * (4 + rows.len()))?;
            let turn = (place.turn + 1) % tracks.len();
            let carry = |(row, carry): (&Row, &i64)| match carry + row.factors[place.turn] * digit {
                sum if turn > 0 => Some(sum),
                sum if row.is_equation && sum % 10 != 0 => None,
                sum => Some((sum + 9).div_euclid(10)),
            };
            for &source in sources {
                let Some(carries) = rows.iter().zip(&place.carries).map(carry).collect() else {
                    break;
                };
                let mut states = place.states;
                states[place.turn] = source;
                places.intern(Place { turn, states, carries });
            }
        }
        next += 1;
    }
    Ok(Some(places.len()))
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

    /// A number that is no numeral's value may have any digits, and keeps the sign that is proposed.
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
        let (mut rows, mut premises): (_, Vec<Claim>) = (Vec::new(), Vec::new());
        for Constraint { comparison: Comparison { sum, relation }, premise } in group {
            let factor = |&it: &IntVar| {
                sum.coefficient(it)
                    .map_or(Some(0), |factor| small(factor * sign(it), LARGEST_FACTOR))
            };
            let factors = numbers.iter().map(factor).collect::<Option<_>>();
            if let Some((factors, constant)) =
                factors.zip(small(sum.offset().clone(), LARGEST_CONSTANT))
            {
                rows.push(Row { factors, constant, is_equation: *relation == Relation::Equal });
                premises.push(premise.clone());
            }
        }
        let any = Digits::of(&Automaton::universal(), round.budget)?.unpadded(round.budget)?;
        let mut languages = Vec::new();
        for &number in &numbers {
            languages.push(numeral(number).map_or(&any, |it| &it.language.values));
            premises.extend(match numeral(number) {
                Some(numeral) => numeral.given([]),
                None => {
                    vec![Comparison::at_least(&Linear::from(number).scale(&sign(number)), 0).into()]
                }
            });
        }
        let key = (rows, languages.iter().map(|it| it.automaton.clone()).collect());
        if self.0.contains(&key) {
            return Ok(None);
        }
        let found = round.budget.attempt(WORK, || search(&languages, &key.0, round.budget))?;
        let Some(places) = found.flatten() else {
            self.0.insert(key);
            return Ok(None);
        };
        let rule = Rule::Numerals(Rc::new((first.reading(), Misreading::NoDigits { places })));
        Ok(Some(Lemma::forbidding(premises, rule)))
    }
}
