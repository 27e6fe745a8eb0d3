//! The problems that the string theory poses: their models are small, and their work is modest.

use fastrand::Rng;

use super::*;

/// Lengths for `x[i + 1] = x[i] + y[i]`, with every `y` at least 1.
fn chain(engine: &mut Engine, links: usize) -> IntVar {
    (0..links).fold(engine.new_natural(), |left, _| {
        let (right, whole) = (engine.new_natural(), engine.new_natural());
        engine.assert_zero(&sum_of(&[left, right, whole], &[1, 1, -1], 0));
        engine.assert_at_most_zero(&sum_of(&[right], &[-1], 1));
        whole
    })
}

#[test]
fn a_chain_of_concatenations_takes_linear_work() {
    let links = 3000;
    let mut engine = engine(200 * links as u64);
    let last = chain(&mut engine, links);
    assert!(engine.is_satisfiable());
    assert_eq!(engine.value(&last.into()), Int::from(links));
}

#[test]
fn a_chain_is_no_shorter_than_its_parts() {
    let mut engine = engine(1_000_000);
    let last = chain(&mut engine, 300);
    assert!(engine.is_satisfiable());
    engine.assert_at_most_zero(&sum_of(&[last], &[1], -299));
    assert!(!engine.is_satisfiable());
}

#[test]
fn a_new_bound_leaves_unrelated_values_alone() {
    let mut engine = engine(1_000_000);
    let ends: Vec<IntVar> = (0..20).map(|_| chain(&mut engine, 5)).collect();
    let mut expected = [5; 20];
    let random = &mut Rng::with_seed(0);
    for _ in 0..200 {
        let index = random.usize(..ends.len());
        expected[index] += random.i64(1..4);
        engine.assert_at_most_zero(&sum_of(&[ends[index]], &[-1], expected[index]));
        assert!(engine.is_satisfiable());
        let values = ends.iter().map(|&end| engine.value(&end.into()).to_i64().unwrap());
        assert_eq!(values.collect::<Vec<_>>(), expected);
    }
}

/// The flow of a random walk through a random graph, from its length and one letter's count.
#[test]
fn flow_equations_are_solved() {
    for seed in 0..60 {
        let random = &mut Rng::with_seed(seed);
        let mut engine = engine(5_000_000);
        let states = random.usize(2..60);
        let mut edge =
            |_| (random.usize(..states), random.i64(..).rem_euclid(3), engine.new_natural());
        let edges: Vec<[_; 2]> = (0..states).map(|_| [0, 1].map(&mut edge)).collect();
        let (mut at, mut count, length) = (0, 0, random.i64(0..3000));
        for _ in 0..length {
            let (to, weight, _) = edges[at][random.usize(..2)];
            (at, count) = (to, count + weight);
        }
        let mut sums = alloc::vec![Linear::default(); states];
        sums[0] += Linear::constant(1);
        sums[at] -= Linear::constant(1);
        sums.extend([Linear::constant(-length), Linear::constant(-count)]);
        for (from, row) in edges.iter().enumerate() {
            for &(to, weight, flow) in row {
                for (sum, factor) in [(from, -1), (to, 1), (states, 1), (states + 1, weight)] {
                    sums[sum] += sum_of(&[flow], &[factor], 0);
                }
            }
        }
        sums.iter().for_each(|sum| engine.assert_zero(sum));
        assert!(engine.is_satisfiable());
        assert!(sums.iter().all(|sum| engine.value(sum).is_zero()));
    }
}
