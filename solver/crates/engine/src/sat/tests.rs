//! The solver against batsat, on seeded sequences of calls.

use alloc::vec::Vec;

use batsat::{BasicSolver, SolverInterface, lbool};
use fastrand::Rng;

use super::*;

/// No literal means anything.
struct Plain;

impl Theory for Plain {
    fn assert(&mut self, _: Lit, _: usize, _: &mut Trail) -> Option<Conflict> {
        None
    }

    fn backtrack(&mut self, _: usize) {}

    fn check(&mut self, _: &mut Trail) -> Result<Option<Conflict>, Stop> {
        Ok(None)
    }

    fn advise(&self, _: Var) -> Option<bool> {
        None
    }
}

/// Both solvers, with the same clauses.
struct Pair {
    budget: Budget,
    ours: Solver,
    oracle: BasicSolver,
    vars: Vec<Var>,
    clauses: Vec<Vec<Lit>>,
}

impl Pair {
    fn new(count: usize) -> Self {
        let budget = Budget::default();
        let mut ours = Solver::new(&budget);
        let vars = (0..count).map(|_| ours.new_var()).collect();
        Self { budget, ours, oracle: BasicSolver::default(), vars, clauses: Vec::new() }
    }

    fn literals(&self, count: usize, random: &mut Rng) -> Vec<Lit> {
        (0..count).map(|_| random.choice(&self.vars).unwrap().lit(random.bool())).collect()
    }

    fn translate(&mut self, lits: &[Lit]) -> Vec<batsat::Lit> {
        let mut var = |lit: &Lit| self.oracle.var_of_int(lit.var().0);
        lits.iter().map(|lit| batsat::Lit::new(var(lit), lit.is_positive())).collect()
    }

    fn add_clause(&mut self, clause: Vec<Lit>) {
        let mut translated = self.translate(&clause);
        self.oracle.add_clause_reuse(&mut translated);
        self.ours.add_clause(&clause);
        self.clauses.push(clause);
    }

    /// Solves in slices of work, and checks the model or the core.
    fn solve(&mut self, assumptions: &[Lit], slice: u64) -> bool {
        let mut solve = || self.budget.attempt(slice, || self.ours.solve(&mut Plain, assumptions));
        let answer = core::iter::repeat_with(|| solve().unwrap()).flatten().next().unwrap();
        if let Answer::Unsat(core) = answer {
            assert!(core.iter().all(|lit| assumptions.contains(lit)));
            let core = self.translate(&core);
            assert_eq!(self.oracle.solve_limited(&core), lbool::FALSE);
            return false;
        }
        let is_true = |lit: &Lit| self.ours.trail().is_true(*lit);
        assert!(assumptions.iter().all(is_true));
        assert!(self.clauses.iter().all(|clause| clause.iter().any(is_true)));
        true
    }
}

#[test]
fn clauses_added_between_solves_agree_with_the_oracle() {
    let mut answers = [0; 2];
    for seed in 0..300 {
        let random = &mut Rng::with_seed(seed);
        let count = random.usize(3..40);
        let mut pair = Pair::new(count);
        let mut assumptions = Vec::new();
        for _ in 0..4 * count {
            let width = random.choice([1, 2, 2, 3, 3, 3, 3, 3, 3, 3, 4, 4, 5, 8]).unwrap();
            pair.add_clause(pair.literals(width, random));
            if random.bool() {
                assumptions.truncate(random.usize(..6));
                assumptions.extend(pair.literals(random.usize(..3), random));
                answers[usize::from(pair.solve(&assumptions, random.u64(2..500)))] += 1;
            }
        }
    }
    assert!(answers.iter().all(|&count| count > 1000));
}

#[test]
fn hard_problems_survive_restarts_and_reductions() {
    let (mut answers, mut reductions) = ([0; 2], 0);
    for seed in 0..6 {
        let random = &mut Rng::with_seed(seed);
        let mut pair = Pair::new(180);
        (0..760).for_each(|_| pair.add_clause(pair.literals(3, random)));
        answers[usize::from(pair.solve(&pair.literals(seed as usize % 2, random), 50_000))] += 1;
        reductions += (pair.ours.reduce_at - FIRST_REDUCTION) / REDUCTION_STEP;
    }
    assert!(answers[0] > 0 && answers[1] > 0 && reductions > 0);
}

#[test]
fn blocking_each_model_counts_them_all() {
    let mut pair = Pair::new(10);
    pair.add_clause(pair.vars[..3].iter().map(|var| var.lit(true)).collect());
    let mut models = 0;
    while pair.solve(&[], u64::MAX) {
        let other = |var: &Var| var.lit(pair.ours.trail().is_true(var.lit(false)));
        pair.add_clause(pair.vars.iter().map(other).collect());
        models += 1;
    }
    assert_eq!(models, 7 << 7);
}
