//! Finds a regex that a person might write for an automaton.
//!
//! Taking the states away from the minimal automaton of `.*abc.*` gives a line of brackets. So we try several
//! readings of a language, and keep the one that is shortest to write.
//!
//! | Reading | Example |
//! |---|---|
//! | Its states taken away, forwards or backwards | `(ab)*a` |
//! | Letters that may be added at either end, around a core | `.*abc.*` |
//! | A fixed start or end, and the rest | `id=.*;.*` |
//! | What it is not | `~/.*abc.*/` |
//! | The cases that the search has found, less the constraints that they can spare | `/.{0,9}/ & /.*abc.*/` |
//!
//! Last, each part is left out or made simpler, if the language stays the same.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::RefCell;

use automata::{
    Automaton, Language, LetterSet, RegexId, Regexes, SharedRegexes, Simulation, common_word,
};
use base::{Budget, Stop};

use super::expression::Expression::{self, All, Letters, Not, Repeat};
use super::expression::{EMPTY, NOTHING};
use super::{spell, states};

/// The work for one reading, and how many readings may be within each other.
const READING_WORK: u64 = 1_500_000;
const DEPTH: u32 = 3;
/// A regex that is no longer than this is not compared with complements and cases.
const SHORT: usize = 16;

pub(super) struct Writer<'a> {
    universe: LetterSet,
    regexes: SharedRegexes,
    budget: &'a Budget,
}

impl<'a> Writer<'a> {
    pub fn new(universe: LetterSet, budget: &'a Budget) -> Self {
        Self { universe, regexes: Rc::new(RefCell::new(Regexes::default())), budget }
    }

    pub fn describe(&self, minimal: &Automaton, cases: &[Vec<Automaton>]) -> Option<Expression> {
        if minimal.is_empty() {
            return Some(NOTHING);
        }
        let either = self.either_way(minimal);
        if either.as_ref().is_some_and(|it| self.cost(it) <= SHORT)
            || cases.iter().all(|it| it.len() < 2) && cases.len() < 2
        {
            return either;
        }
        self.best([either, self.by_cases(minimal, cases).ok().flatten()])
    }

    fn cost(&self, expression: &Expression) -> usize {
        let length = spell::language(expression, &self.universe).chars().count();
        if expression.is_plain() { length } else { length + length / 4 + 4 }
    }

    /// Of two that are as long, the one that starts with a repeat: `(ab)*a` before `a(ba)*`.
    fn best(&self, readings: impl IntoIterator<Item = Option<Expression>>) -> Option<Expression> {
        readings
            .into_iter()
            .flatten()
            .min_by_key(|it| (self.cost(it), !matches!(it.parts().first(), Some(Repeat(..)))))
    }

    fn attempt(
        &self,
        job: impl FnOnce() -> Result<Option<Expression>, Stop>,
    ) -> Option<Expression> {
        self.budget.attempt(READING_WORK, job).ok()??
    }

    fn regex(&self, build: impl FnOnce(&mut Regexes) -> RegexId) -> RegexId {
        build(&mut self.regexes.borrow_mut())
    }

    fn any_of(&self, letters: &LetterSet) -> RegexId {
        let letter = self.regex(|it| it.letters(letters.clone()));
        self.regex(|it| it.repeat(letter, 0, None))
    }

    fn minus(&self, a: RegexId, b: RegexId) -> RegexId {
        let others = self.regex(|it| it.complement(b));
        self.regex(|it| it.intersection(vec![a, others]))
    }

    fn minimal(&self, regex: RegexId) -> Result<Automaton, Stop> {
        self.regexes.borrow_mut().explore(regex, usize::MAX, self.budget)?.0.minimal(self.budget)
    }

    fn is_within(&self, a: RegexId, b: RegexId) -> Result<bool, Stop> {
        let rest = Language::of_regex(&self.regexes, self.minus(a, b), self.budget)?;
        Ok(common_word(vec![rest], self.budget)?.0.is_none())
    }

    /// A regex for the language, or for the other words over its letters.
    fn either_way(&self, minimal: &Automaton) -> Option<Expression> {
        let plain = self.plain(minimal, DEPTH).map(|it| self.polished(it, minimal));
        if plain.as_ref().is_some_and(|it| self.cost(it) <= SHORT) {
            return plain;
        }
        let used =
            LetterSet::from_ranges(minimal.graph().all_edges().map(|(_, edge)| (edge.lo, edge.hi)));
        let others = self.minus(self.any_of(&used), self.regex(|it| it.machine(minimal)));
        let denied =
            self.budget.attempt(READING_WORK, || self.minimal(others)).ok().flatten().and_then(
                |others| {
                    let denial = Not(self.plain(&others, DEPTH)?.into());
                    let is_narrow = !used.complement().intersection(&self.universe).is_empty();
                    let both = if is_narrow {
                        All(vec![Letters(used).repeated(0, None), denial])
                    } else {
                        denial
                    };
                    Some(self.polished(both, minimal))
                },
            );
        self.best([plain, denied])
    }

    fn plain(&self, minimal: &Automaton, depth: u32) -> Option<Expression> {
        let direct = self.attempt(|| states::eliminate(minimal, self.budget).map(Some));
        if depth == 0 || minimal.state_count() < 2 {
            return direct;
        }
        let room = 200 * (50 + minimal.graph().size() as u64);
        let backwards =
            self.budget.attempt(room, || minimal.reversed().minimal(self.budget)).ok().flatten();
        let mirrored = backwards.as_ref().and_then(|it| {
            self.best([
                self.attempt(|| states::eliminate(it, self.budget).map(Some)),
                self.after_a_fixed_start(it, depth),
            ])
        });
        let padded = self.core(minimal, backwards.as_ref()).ok().flatten().and_then(
            |(before, core, after)| {
                let [before, after] = [before, after].map(|it| Letters(it).repeated(0, None));
                Some(Expression::sequence(vec![before, self.plain(&core, depth - 1)?, after]))
            },
        );
        self.best([
            direct,
            mirrored.map(|it| it.reversed()),
            self.after_a_fixed_start(minimal, depth),
            padded,
        ])
    }

    fn after_a_fixed_start(&self, minimal: &Automaton, depth: u32) -> Option<Expression> {
        let (graph, mut state, mut parts) =
            (minimal.graph(), *minimal.starts().first()?, Vec::new());
        while let edges @ [first, ..] = graph.edges(state)
            && !minimal.is_accepting(state)
            && edges.iter().all(|it| it.to == first.to)
            && parts.len() < minimal.state_count()
        {
            parts.push(Letters(LetterSet::from_ranges(edges.iter().map(|it| (it.lo, it.hi)))));
            state = first.to;
        }
        let rest = (!parts.is_empty())
            .then(|| minimal.between(&[state], minimal.accepting()).trimmed())?;
        parts.push(self.plain(&rest, depth - 1)?);
        Some(Expression::sequence(parts))
    }

    /// The letters that can be put before any word of the language.
    fn padding(&self, minimal: &Automaton) -> Result<LetterSet, Stop> {
        let (mut ranges, start) = (Vec::new(), minimal.starts()[0]);
        if let Some(mut simulation) = Simulation::of(minimal) {
            for edge in minimal.graph().edges(start) {
                ranges.extend(
                    simulation.holds([edge.to, start], self.budget)?.then_some((edge.lo, edge.hi)),
                );
            }
        }
        Ok(LetterSet::from_ranges(ranges))
    }

    /// The paddings at the two ends, and the words from which none can be taken.
    fn core(
        &self,
        minimal: &Automaton,
        backwards: Option<&Automaton>,
    ) -> Result<Option<(LetterSet, Automaton, LetterSet)>, Stop> {
        let (before, after) = (
            self.padding(minimal)?,
            backwards.map(|it| self.padding(it)).transpose()?.unwrap_or_default(),
        );
        if before.is_empty() && after.is_empty() {
            return Ok(None);
        }
        let whole = self.regex(|it| it.machine(minimal));
        let padded = self.regex(|regexes| {
            let [first, last] = [&before, &after].map(|it| regexes.letters(it.clone()));
            let ways = vec![regexes.concat(first, whole), regexes.concat(whole, last)];
            regexes.union(ways)
        });
        let core = self.budget.attempt(READING_WORK, || self.minimal(self.minus(whole, padded)))?;
        Ok(core.map(|core| (before, core, after)))
    }

    fn by_cases(
        &self,
        minimal: &Automaton,
        cases: &[Vec<Automaton>],
    ) -> Result<Option<Expression>, Stop> {
        let (whole, universe) = (self.regex(|it| it.machine(minimal)), self.any_of(&self.universe));
        let all_of =
            |parts: &[RegexId]| self.regex(|it| it.intersection([parts, &[universe]].concat()));
        let (mut ways, mut covered) = (Vec::new(), Regexes::NOTHING);
        for case in cases {
            let mut largest_last: Vec<&Automaton> = case.iter().collect();
            largest_last.sort_by_key(|it| it.graph().size());
            let mut parts: Vec<RegexId> =
                largest_last.iter().map(|part| self.regex(|it| it.machine(part))).collect();
            if self.is_within(all_of(&parts), covered)? {
                continue;
            }
            for index in (0..parts.len()).rev() {
                let part = parts.remove(index);
                if !self.is_within(all_of(&parts), whole)? {
                    parts.insert(index, part);
                }
            }
            let mut readings = Vec::new();
            for &part in &parts {
                match self.either_way(&self.minimal(all_of(&[part]))?) {
                    Some(All(several)) => readings.extend(several),
                    Some(one) => readings.push(one),
                    None => return Ok(None),
                }
            }
            if readings.is_empty() {
                readings.push(Letters(self.universe.clone()).repeated(0, None));
            }
            ways.push(All(Vec::new()).with_parts(readings));
            let case = all_of(&parts);
            covered = self.regex(|it| it.union(vec![covered, case]));
        }
        Ok(Some(self.polished(Expression::choice(ways), minimal)))
    }

    /// Makes small changes that shorten it and keep its words, for as long as the work lasts.
    fn polished(&self, mut expression: Expression, minimal: &Automaton) -> Expression {
        const LARGEST: usize = 150;
        let (whole, universe) = (self.regex(|it| it.machine(minimal)), self.any_of(&self.universe));
        _ = self.budget.attempt(READING_WORK, || {
            'shorter: while expression.size() <= LARGEST {
                let cost = self.cost(&expression);
                for variant in variants(&expression, &[self.universe.clone(), expression.letters()])
                {
                    self.budget.spend(32 * variant.size())?;
                    let regex = self.regex(|it| variant.compile(it, universe));
                    if self.cost(&variant) < cost
                        && self.is_within(regex, whole)?
                        && self.is_within(whole, regex)?
                    {
                        expression = variant;
                        continue 'shorter;
                    }
                }
                break;
            }
            Ok(())
        });
        expression
    }
}

/// The expressions that are one small change away. `classes` are letters that may stand for fewer.
fn variants(expression: &Expression, classes: &[LetterSet]) -> Vec<Expression> {
    let mut variants = match expression {
        Letters(_) => classes.iter().cloned().map(Letters).collect(),
        Repeat(body, ..) => {
            let anything = [expression.letters()].into_iter().chain(classes.iter().cloned());
            anything
                .map(|it| Letters(it).repeated(0, None))
                .chain([EMPTY, (**body).clone(), (**body).clone().repeated(0, None)])
                .collect()
        }
        _ => Vec::new(),
    };
    let parts = expression.parts();
    for index in (0..parts.len()).filter(|_| parts.len() > 1) {
        variants.push(expression.with_parts([&parts[..index], &parts[index + 1..]].concat()));
    }
    for (index, part) in parts.iter().enumerate() {
        let with =
            |new| expression.with_parts([&parts[..index], &[new], &parts[index + 1..]].concat());
        variants.extend(self::variants(part, classes).into_iter().map(with));
    }
    variants
}
