//! Problems on which plain branch and bound never ends.

use fastrand::Rng;

use super::*;

/// Rows of coefficients, each with its lowest and highest value.
type System = Vec<(Vec<i64>, Option<i64>, Option<i64>)>;

/// Solves a system, and checks the model if there is one.
fn solve(system: &System, natural: bool) -> bool {
    let mut engine = engine(20_000_000);
    let new = if natural { Engine::new_natural } else { Engine::new_int };
    let vars: Vec<IntVar> = system[0].0.iter().map(|_| new(&mut engine)).collect();
    let mut sums = Vec::new();
    for (row, low, high) in system {
        sums.extend(low.map(|low| -sum_of(&vars, row, -low)));
        sums.extend(high.map(|high| sum_of(&vars, row, -high)));
    }
    sums.iter().for_each(|sum| engine.assert_at_most_zero(sum));
    let answer = engine.solve(&[]).unwrap_or_else(|_| panic!("no end on {system:?}"));
    assert!(answer != Answer::Sat || sums.iter().all(|sum| !engine.value(sum).is_positive()));
    answer == Answer::Sat
}

fn equations(rows: &[(&[i64], i64)]) -> System {
    rows.iter().map(|&(row, value)| (row.to_vec(), Some(value), Some(value))).collect()
}

#[test]
fn divisibility_refutes_equations() {
    for natural in [false, true] {
        assert!(!solve(&equations(&[(&[2, -2], 1)]), natural));
        assert!(!solve(&equations(&[(&[1, -2, 0], 0), (&[1, 0, -2], 1)]), natural));
        assert!(!solve(&equations(&[(&[1, -6, 0], 1), (&[1, 0, -15], 2)]), natural));
        assert!(solve(&equations(&[(&[1, -1009, 0], 1), (&[1, 0, -1013], 2)]), natural));
    }
}

/// A random system in a small box has an answer by enumeration. More variables and a unimodular
/// change of coordinates keep that answer, and leave no variable bounded.
#[test]
fn disguised_boxes_agree_with_enumeration() {
    let mut answers = [0; 2];
    for seed in 0..1500 {
        let random = &mut Rng::with_seed(seed);
        let mut system: System = Vec::new();
        for row in [[1, 0, 0, 0], [0, 1, 0, 0]] {
            system.push((row.to_vec(), Some(-3), Some(3)));
        }
        for _ in 0..random.usize(2..5) {
            let (row, low) = ([random.i64(-7..=7), random.i64(-7..=7), 0, 0], random.i64(-6..=6));
            system.push((row.to_vec(), Some(low), random.bool().then(|| low + random.i64(0..5))));
        }
        let holds = |x: i64, y: i64| {
            system.iter().all(|(row, low, high)| {
                (low.unwrap()..=high.unwrap_or(i64::MAX)).contains(&(row[0] * x + row[1] * y))
            })
        };
        let expected = (-3..=3).any(|x| (-3..=3).any(|y| holds(x, y)));
        for _ in 0..random.usize(..4) {
            let row = [random.i64(-5..=5), random.i64(-5..=5), random.i64(1..6), random.i64(-5..6)];
            system.push((row.to_vec(), Some(random.i64(-9..=9)), None));
        }
        for _ in 0..8 {
            let (from, factor) = (random.usize(..4), random.i64(-2..=2));
            let to = (from + random.usize(1..4)) % 4;
            system.iter_mut().for_each(|(row, ..)| row[to] += factor * row[from]);
        }
        assert_eq!(solve(&system, false), expected, "{system:?}");
        answers[usize::from(expected)] += 1;
    }
    assert!(answers.iter().all(|&count| count > 200));
}

#[test]
fn planted_solutions_are_found() {
    for seed in 0..600 {
        let random = &mut Rng::with_seed(seed);
        let point: Vec<i64> = (0..random.usize(3..8)).map(|_| random.i64(0..1000)).collect();
        let mut system: System = Vec::new();
        for _ in 0..random.usize(1..point.len()) {
            let row: Vec<i64> = point.iter().map(|_| random.i64(-9..=9)).collect();
            let value: i64 = row.iter().zip(&point).map(|(a, x)| a * x).sum();
            let high = random.choice([Some(value), Some(value), Some(value + 2), None]).unwrap();
            system.push((row, Some(value), high));
        }
        assert!(solve(&system, random.bool()), "{system:?}");
    }
}

#[test]
fn doubling_outgrows_a_machine_word() {
    let mut engine = engine(1_000_000);
    let vars: Vec<IntVar> = (0..=200).map(|_| engine.new_natural()).collect();
    vars.windows(2).for_each(|pair| engine.assert_zero(&sum_of(pair, &[2, -1], 1)));
    assert!(engine.is_satisfiable());
    let least = Int::from(dashu_int::IBig::from(2).pow(200)) - Int::ONE;
    assert_eq!(engine.value(&vars[200].into()), least);
    engine.assert_at_most_zero(&(Linear::constant(&least + Int::ONE) - Linear::from(vars[200])));
    assert!(engine.is_satisfiable());
    engine.assert_at_most_zero(&(Linear::from(vars[200]) - Linear::constant(&least + &least)));
    assert!(!engine.is_satisfiable());
}
