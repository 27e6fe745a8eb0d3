//! The lengths of a family of solutions, as a question to an engine of its own.
//!
//! They are worked out from the end of the path, where each variable that is left has any length.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use base::{Budget, IdVec, Letter, Map, Set, Stop, Word};
use engine::{Answer, Comparison, Engine, Int, IntVar, Linear};

use super::loops::Loop;
use crate::conjunction::ClassId;
use crate::equations::{System, spell};
use crate::inference::{Repeat, Substitution, Symbol};

/// The work for one question. A harder one is skipped.
const WORK: u64 = 50_000;
/// A lap whose length is not fixed is taken at most once, unless the part of it that varies is this short.
const SHORT_PART: usize = 2;

/// What the rest of the conjunction asks of the lengths.
pub(super) struct Demands {
    pub variables: usize,
    /// They come before any path.
    pub definitions: Vec<Substitution>,
    /// The sums that stand for the lengths of the variables.
    pub lengths: Vec<(ClassId, Linear)>,
    pub comparisons: Vec<Comparison>,
    pub naturals: Set<IntVar>,
}

/// Some laps of each loop, and then one case.
#[derive(Clone)]
pub(super) struct Step {
    pub loops: Vec<Rc<Loop>>,
    pub case: Substitution,
    /// Whether the case is the start of a loop too.
    pub is_looping: bool,
}

pub(super) struct Solution {
    pub steps: Vec<Step>,
    /// The laps of each loop, from the last loop to the first.
    laps: Vec<usize>,
    /// What is left of each variable at the end is this letter, so many times.
    filler: Letter,
    rests: IdVec<ClassId, usize>,
    pub numbers: Map<IntVar, Int>,
}

pub(super) struct Question<'a> {
    demands: &'a Demands,
    engine: Engine,
    rests: IdVec<ClassId, Linear>,
    /// The length of each variable, at the point of the path that has been reached from its end.
    lengths: IdVec<ClassId, Linear>,
    laps: Vec<Linear>,
    numbers: Map<IntVar, IntVar>,
}

impl Demands {
    /// Whether a path that has led to this system may still meet them, if a loop may add any length.
    pub fn allow(&self, steps: &[Step], system: &System, budget: &Budget) -> Result<bool, Stop> {
        let mut question = Question::new(self, budget)?;
        system.0.iter().for_each(|[left, right]| question.equally_long(left, right));
        for step in steps.iter().rev() {
            question.undo(&step.case, budget)?;
            for &(variable, _) in step.loops.iter().flat_map(|lap| lap.iter()) {
                let more = question.natural();
                question.lengths[variable] += more;
            }
        }
        Ok(question.ask(budget)? != Some(false))
    }

    /// Laps with which a path to a solved system meets them.
    pub fn solve(&self, steps: Vec<Step>, budget: &Budget) -> Result<Option<Solution>, Stop> {
        let mut question = Question::new(self, budget)?;
        for step in steps.iter().rev() {
            question.undo(&step.case, budget)?;
            step.loops.iter().rev().for_each(|lap| question.repeat(lap));
        }
        question.solution(steps, 'a'.into(), budget)
    }
}

impl<'a> Question<'a> {
    pub fn new(demands: &'a Demands, budget: &Budget) -> Result<Self, Stop> {
        budget.spend(100 + 10 * (demands.variables + demands.comparisons.len()))?;
        let mut engine = Engine::new(budget);
        let mut rests = IdVec::default();
        (0..demands.variables).for_each(|_| _ = rests.push(Linear::from(engine.new_natural())));
        Ok(Self {
            demands,
            engine,
            lengths: rests.clone(),
            rests,
            laps: Vec::new(),
            numbers: Map::default(),
        })
    }

    fn natural(&mut self) -> Linear {
        self.engine.new_natural().into()
    }

    fn length(&self, symbols: &[Symbol]) -> Linear {
        symbols.iter().fold(Linear::default(), |sum, symbol| match *symbol {
            Symbol::Letter(_) => sum + Linear::constant(1),
            Symbol::Variable(variable) => sum + &self.lengths[variable],
        })
    }

    fn require(&mut self, comparison: &Comparison) {
        let lit = self.engine.literal(comparison);
        self.engine.add_clause(&[lit]);
    }

    pub fn equally_long(&mut self, left: &[Symbol], right: &[Symbol]) {
        self.require(&Comparison::same(&self.length(left), &self.length(right)));
    }

    fn undo(&mut self, case: &Substitution, budget: &Budget) -> Result<(), Stop> {
        self.lengths[case.variable] = self.length(&case.value);
        budget.spend(2 + case.value.len() + self.lengths[case.variable].terms().len())
    }

    /// Adds some laps. Their number times the length of one is not linear, so one of the two is fixed.
    fn repeat(&mut self, lap: &Loop) {
        let laps = self.natural();
        let each: Vec<Linear> = lap.iter().map(|(_, prefix)| self.length(prefix)).collect();
        for (&(variable, _), each) in lap.iter().zip(each) {
            if let Some(each) = each.as_constant() {
                self.lengths[variable] += laps.scale(each);
                continue;
            }
            let total = self.natural();
            let mut ways = vec![
                [Comparison::is(&laps, 0), Comparison::is(&total, 0)],
                [Comparison::is(&laps, 1), Comparison::same(&total, &each)],
            ];
            for length in (0..=SHORT_PART).map(|part| each.offset() + Int::from(part)) {
                ways.push([
                    Comparison::is(&each, &length),
                    Comparison::same(&total, &laps.scale(&length)),
                ]);
            }
            let switches: Vec<_> = ways.iter().map(|_| self.engine.new_bool()).collect();
            for (&switch, comparison) in
                switches.iter().zip(&ways).flat_map(|(it, way)| [it; 2].into_iter().zip(way))
            {
                let lit = self.engine.literal(comparison);
                self.engine.add_clause(&[!switch, lit]);
            }
            self.engine.add_clause(&switches);
            self.lengths[variable] += total;
        }
        self.laps.push(laps);
    }

    /// A sum of the conjunction's, in this engine's numbers.
    fn imported(&mut self, sum: &Linear) -> Linear {
        let mut copy = |&(number, ref factor): &(IntVar, Int)| {
            let is_natural = self.demands.naturals.contains(&number);
            let new = || if is_natural { self.engine.new_natural() } else { self.engine.new_int() };
            (*self.numbers.entry(number).or_insert_with(new), factor.clone())
        };
        sum.terms().iter().map(&mut copy).collect::<Linear>() + Linear::constant(sum.offset())
    }

    /// Adds the demands, once the start of the path has been reached. `None` if that is too hard.
    fn ask(&mut self, budget: &Budget) -> Result<Option<bool>, Stop> {
        let demands = self.demands;
        demands
            .definitions
            .iter()
            .rev()
            .try_for_each(|definition| self.undo(definition, budget))?;
        for Comparison { sum, relation } in &demands.comparisons {
            let sum = self.imported(sum);
            self.require(&Comparison { sum, relation: *relation });
        }
        for (variable, length) in &demands.lengths {
            let length = self.imported(length);
            self.require(&Comparison::same(&length, &self.lengths[*variable]));
        }
        Ok(budget.attempt(WORK, || self.engine.solve(&[]))?.map(|answer| answer == Answer::Sat))
    }

    pub fn solution(
        mut self,
        steps: Vec<Step>,
        filler: Letter,
        budget: &Budget,
    ) -> Result<Option<Solution>, Stop> {
        if self.ask(budget)? != Some(true) {
            return Ok(None);
        }
        let value = |sum: &Linear| {
            self.engine
                .value(sum)
                .to_i64()
                .map_or(usize::MAX, |it| it.try_into().unwrap_or(usize::MAX))
        };
        let mut rests = IdVec::default();
        self.rests.iter().for_each(|rest| _ = rests.push(value(rest)));
        let numbers =
            self.numbers.iter().map(|(&number, &copy)| (number, self.engine.value(&copy.into())));
        let laps = self.laps.iter().map(value).collect();
        Ok(Some(Solution { steps, laps, filler, rests, numbers: numbers.collect() }))
    }
}

fn repeated<T: Copy>(items: &[T], times: usize, budget: &Budget) -> Result<Vec<T>, Stop> {
    budget.reserve(items.len().saturating_mul(times), 2 * size_of::<T>())?;
    Ok(items.repeat(times))
}

impl Solution {
    /// The word of each variable at the start of the path.
    pub fn words(&self, budget: &Budget) -> Result<IdVec<ClassId, Word>, Stop> {
        let mut words = IdVec::default();
        for &rest in self.rests.iter() {
            words.push(Word::from(repeated(&[self.filler], rest, budget)?));
        }
        let mut laps = self.laps.iter();
        for step in self.steps.iter().rev() {
            let mut cases = vec![step.case.clone()];
            for (lap, &times) in step.loops.iter().rev().zip(&mut laps) {
                for (variable, prefix) in lap.iter().filter(|_| times > 0) {
                    let mut value = repeated(prefix, times, budget)?;
                    value.push(Symbol::Variable(*variable));
                    cases.insert(0, Substitution { variable: *variable, value });
                }
            }
            words = spell(&cases, words, budget)?;
        }
        Ok(words)
    }

    /// What is repeated, from the start of the path to its end.
    pub fn repeats(&self) -> Vec<Repeat> {
        let loops = self.steps.iter().flat_map(|step| &step.loops).zip(self.laps.iter().rev());
        let laps = loops.flat_map(|(lap, &times)| {
            lap.iter().map(move |(variable, unit)| Repeat {
                variable: *variable,
                unit: unit.clone(),
                times,
                is_lap: true,
            })
        });
        let rests = self.rests.ids().map(|variable| {
            let unit = vec![Symbol::Letter(self.filler)];
            Repeat { variable, unit, times: self.rests[variable], is_lap: false }
        });
        let is_replaced = |variable| {
            self.steps
                .iter()
                .any(|step| step.case.variable == variable && step.case.prefix().is_none())
        };
        laps.chain(rests.filter(|it| !is_replaced(it.variable))).filter(|it| it.times > 0).collect()
    }
}
