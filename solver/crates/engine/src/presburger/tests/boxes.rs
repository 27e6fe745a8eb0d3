//! The engine against enumeration, on seeded sequences of calls.

use alloc::vec::Vec;

use fastrand::Rng;

use super::*;

/// A literal, with its truth at each point of the box.
#[derive(Clone)]
struct Known {
    lit: Lit,
    table: Vec<bool>,
}

/// An engine whose variables lie in a small box, beside a list of all the box's points.
struct Mirror {
    random: Rng,
    budget: Budget,
    engine: Engine,
    ints: Vec<IntVar>,
    bools: Vec<Lit>,
    /// The values of the integers, then of the Booleans.
    points: Vec<Vec<i64>>,
    /// Which points satisfy the clauses.
    alive: Vec<bool>,
    known: Vec<Known>,
}

impl Mirror {
    fn new(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let budget = Budget::default().with_work(50_000_000);
        let mut engine = Engine::new(&budget);
        let (mut ints, mut ranges) = (Vec::new(), Vec::new());
        for _ in 0..random.i64(2..=4) {
            let low = if random.u8(..2) == 0 { 0 } else { random.i64(-4..=2) };
            let high = low + random.i64(1..=5);
            let var = if low == 0 { engine.new_natural() } else { engine.new_int() };
            for sum in [sum_of(&[var], &[-1], low), sum_of(&[var], &[1], -high)] {
                let lit = engine.at_most_zero(&sum);
                engine.add_clause(&[lit]);
            }
            ints.push(var);
            ranges.push(low..=high);
        }
        let bools = alloc::vec![engine.new_bool(), engine.new_bool()];
        let mut points = alloc::vec![Vec::new()];
        for range in ranges.into_iter().chain([0..=1, 0..=1]) {
            let longer = |value| points.iter().map(move |point| [&point[..], &[value]].concat());
            points = range.flat_map(longer).collect();
        }
        let table = |i: usize| points.iter().map(|point| point[ints.len() + i] == 1).collect();
        let known = (0..2).map(|i| Known { lit: bools[i], table: table(i) }).collect();
        let alive = alloc::vec![true; points.len()];
        Self { random, budget, engine, ints, bools, points, alive, known }
    }

    fn new_atom(&mut self) {
        let size = self.random.choice([1, 1, 3, 9]).unwrap();
        let row: Vec<i64> = self.ints.iter().map(|_| self.random.i64(-size..=size)).collect();
        let dot = |point: &Vec<i64>| row.iter().zip(point).map(|(a, x)| a * x).sum::<i64>();
        let through = dot(&self.points[self.random.usize(..self.points.len())]);
        let offset = self.random.i64(-1..=1) - through;
        let mut sum = sum_of(&self.ints, &row, offset);
        let equation = self.random.u8(..3) == 0;
        if !equation && self.random.u8(..6) == 0 {
            // The same atom within the box, with huge coprime coefficients.
            let huge = Int::from(i64::MAX) * Int::from(self.random.i64(1..=99));
            sum = sum.scale(&huge) + sum_of(&self.ints, &[1, -2, 3, 5], -1000);
        }
        let lit = if equation { self.engine.is_zero(&sum) } else { self.engine.at_most_zero(&sum) };
        let holds = |point| if equation { dot(point) == -offset } else { dot(point) <= -offset };
        self.known.push(Known { lit, table: self.points.iter().map(holds).collect() });
    }

    fn literals(&mut self, count: usize) -> Vec<Known> {
        let literal = |_| {
            let known = &self.known[self.random.usize(..self.known.len())];
            if self.random.u8(..2) == 0 {
                return known.clone();
            }
            Known { lit: !known.lit, table: known.table.iter().map(|holds| !holds).collect() }
        };
        (0..count).map(literal).collect()
    }

    fn add_clause(&mut self) {
        let width = self.random.choice([1, 2, 2, 2, 3, 3, 3, 4]).unwrap();
        let clause = self.literals(width);
        self.engine.add_clause(&clause.iter().map(|known| known.lit).collect::<Vec<_>>());
        for (point, alive) in self.alive.iter_mut().enumerate() {
            *alive &= clause.iter().any(|known| known.table[point]);
        }
    }

    /// Solves and checks the answer. Gives `None` if the solve was cut short on purpose.
    fn solve(&mut self) -> Option<bool> {
        let count = self.random.usize(..5);
        let assumed = self.literals(count);
        let lits: Vec<Lit> = assumed.iter().map(|known| known.lit).collect();
        let units =
            if self.random.u8(..3) == 0 { self.random.usize(..300) as u64 } else { u64::MAX };
        let answer = self.budget.attempt(units, || self.engine.solve(&lits)).unwrap()?;
        let mut alive = (0..self.points.len()).filter(|&point| self.alive[point]);
        if let Answer::Unsat(core) = answer {
            assert!(core.iter().all(|lit| lits.contains(lit)));
            let core: Vec<_> = assumed.iter().filter(|known| core.contains(&known.lit)).collect();
            assert!(!alive.any(|point| core.iter().all(|known| known.table[point])));
            return Some(false);
        }
        let ints = self.ints.iter().map(|&var| self.engine.value(&var.into()).to_i64().unwrap());
        let bools = self.bools.iter().map(|&lit| i64::from(self.engine.holds(lit)));
        let model: Vec<i64> = ints.chain(bools).collect();
        let point = alive.clone().find(|&point| self.points[point] == model).expect("a model");
        assert!(assumed.iter().all(|known| known.table[point]));
        for Known { lit, table } in &self.known {
            assert_eq!(self.engine.holds(*lit), table[point]);
            assert!(
                !self.engine.sat.trail().is_fixed(*lit) || alive.clone().all(|point| table[point])
            );
        }
        Some(true)
    }
}

#[test]
fn answers_models_and_cores_agree_with_enumeration() {
    let mut outcomes = Vec::new();
    for seed in 0..1500 {
        let mut mirror = Mirror::new(seed);
        (0..5).for_each(|_| mirror.new_atom());
        for _ in 0..50 {
            match mirror.random.usize(..8) {
                0 | 1 => mirror.new_atom(),
                2 | 3 => mirror.add_clause(),
                4 => {
                    let lit = mirror.literals(1)[0].lit;
                    mirror.engine.prefer(lit);
                }
                _ => outcomes.push(mirror.solve()),
            }
        }
    }
    for outcome in [None, Some(false), Some(true)] {
        assert!(outcomes.iter().filter(|&&seen| seen == outcome).count() > 1000);
    }
}
