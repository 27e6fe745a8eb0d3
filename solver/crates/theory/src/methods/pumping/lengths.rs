//! The lengths of a family of solutions, as a problem in arithmetic.
//!
//! They are worked out from the end of the path, where each variable that is left has any length.
//! To undo x ↦ `a` x adds 1 to the length of x, and to undo k laps of x ↦ `ba` x adds 2k.
//!
//! Each problem gets a small engine of its own, which is then dropped. Its clauses say that the
//! words lie on this one path, and that is a guess: the solver's engine may be told only what keeps
//! a model of the formula. So a problem with no solution refutes nothing, and only sends the search
//! to another path.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use base::{Budget, IdVec, Letter, Map, Set, Stop, Word};
use engine::{Answer, Comparison, Engine, Int, IntVar, Linear};

use super::loops::Loop;
use crate::equations::{System, spell};
use crate::ids::ClassId;
use crate::inference::{Repeat, Substitution, Symbol};

/// The work for one problem. A harder one is skipped.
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
pub(super) struct PathStep {
    pub loops: Vec<Rc<Loop>>,
    pub case: Substitution,
    /// Whether the case is the start of a loop too.
    pub is_looping: bool,
}

impl PathStep {
    /// Whether the case replaces its variable altogether, so that no later loop can lengthen it.
    pub fn fixes_a_length(&self) -> bool {
        self.case.prefix().is_none()
    }

    /// Whether the step is part of the way round this loop. The next system then has the same loop,
    /// only started elsewhere, and its laps would add no solution to those of this step.
    pub fn is_within(&self, lap: &Loop) -> bool {
        self.is_looping && lap.starts_with(&self.case)
    }
}

pub(super) struct Solution {
    pub steps: Vec<PathStep>,
    /// The laps of each loop, from the last loop to the first.
    laps: Vec<usize>,
    /// What is left of each variable at the end is this letter, so many times.
    filler: Letter,
    rests: IdVec<ClassId, usize>,
    pub numbers: Map<IntVar, Int>,
}

/// Whether some numbers of laps give lengths that meet the demands.
pub(super) struct LengthProblem<'a> {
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
    pub fn allow(&self, path: &[PathStep], system: &System, budget: &Budget) -> Result<bool, Stop> {
        let mut problem = LengthProblem::new(self, budget)?;
        system.0.iter().for_each(|[left, right]| problem.equally_long(left, right));
        for step in path.iter().rev() {
            problem.undo(&step.case, budget)?;
            for &(variable, _) in step.loops.iter().flat_map(|lap| &lap.prefixes) {
                let more = problem.natural();
                problem.lengths[variable] += more;
            }
        }
        Ok(problem.ask(budget)? != Some(false))
    }

    /// Laps with which a path to a solved system meets them.
    pub fn solve(&self, steps: Vec<PathStep>, budget: &Budget) -> Result<Option<Solution>, Stop> {
        let mut problem = LengthProblem::new(self, budget)?;
        for step in steps.iter().rev() {
            problem.undo(&step.case, budget)?;
            step.loops.iter().rev().for_each(|lap| problem.repeat(lap));
        }
        problem.solution(steps, 'a'.into(), budget)
    }
}

impl<'a> LengthProblem<'a> {
    pub fn new(demands: &'a Demands, budget: &Budget) -> Result<Self, Stop> {
        budget.spend(100 + 10 * (demands.variables + demands.comparisons.len()))?;
        let mut engine = Engine::new(budget);
        let rests: IdVec<ClassId, Linear> =
            (0..demands.variables).map(|_| engine.new_natural().into()).collect();
        let lengths = rests.clone();
        Ok(Self { demands, engine, rests, lengths, laps: Vec::new(), numbers: Map::default() })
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
        let each: Vec<Linear> =
            lap.prefixes.iter().map(|(_, prefix)| self.length(prefix)).collect();
        for (&(variable, _), each) in lap.prefixes.iter().zip(each) {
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
            for (&switch, way) in switches.iter().zip(&ways) {
                for comparison in way {
                    let lit = self.engine.literal(comparison);
                    self.engine.add_clause(&[!switch, lit]);
                }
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
        for definition in demands.definitions.iter().rev() {
            self.undo(definition, budget)?;
        }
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
        steps: Vec<PathStep>,
        filler: Letter,
        budget: &Budget,
    ) -> Result<Option<Solution>, Stop> {
        if self.ask(budget)? != Some(true) {
            return Ok(None);
        }
        let value = |sum: &Linear| {
            let value = self.engine.value(sum).to_i64().and_then(|it| it.try_into().ok());
            value.unwrap_or(usize::MAX)
        };
        let rests = self.rests.iter().map(value).collect();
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
        let rest = |&length: &usize| repeated(&[self.filler], length, budget).map(Word::from);
        let mut words = self.rests.iter().map(rest).collect::<Result<_, _>>()?;
        let mut laps = self.laps.iter();
        for step in self.steps.iter().rev() {
            let mut cases = vec![step.case.clone()];
            for (lap, &times) in step.loops.iter().rev().zip(&mut laps) {
                for (variable, prefix) in lap.prefixes.iter().filter(|_| times > 0) {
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
        let mut repeats = Vec::new();
        let loops = self.steps.iter().flat_map(|step| &step.loops);
        for (lap, &times) in loops.zip(self.laps.iter().rev()) {
            for (variable, unit) in lap.prefixes.iter().cloned() {
                repeats.push(Repeat { variable, unit, times, is_lap: true });
            }
        }
        for (variable, &times) in self.rests.entries() {
            if !self.steps.iter().any(|it| it.fixes_a_length() && it.case.variable == variable) {
                let unit = vec![Symbol::Letter(self.filler)];
                repeats.push(Repeat { variable, unit, times, is_lap: false });
            }
        }
        repeats.retain(|it| it.times > 0);
        repeats
    }
}
