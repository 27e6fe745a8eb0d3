use alloc::vec;
use alloc::vec::Vec;

use fastrand::Rng;

use super::explore::Explorer;
use super::system::System;
use super::{graph, spell};
use crate::automata::tests::for_seeds;
use crate::ids::{ClassId, Id};
use crate::inference::{Equation, Fate, Side, Symbol};
use crate::testing::words;
use crate::word::Word;

/// An equation that has each of three variables twice.
fn quadratic(random: &mut Rng) -> Equation {
    let mut left: Vec<_> = (0..6).map(|n| Symbol::Variable(ClassId::new(n / 2))).collect();
    left.extend((0..random.usize(1..6)).map(|_| Symbol::Letter(97 + random.u32(..2))));
    random.shuffle(&mut left);
    let right = left.split_off(random.usize(2..left.len() - 1));
    [left, right]
}

fn holds(equation: &Equation, values: &[Word]) -> bool {
    let letters = |symbol: &Symbol| match *symbol {
        Symbol::Letter(letter) => vec![letter],
        Symbol::Variable(variable) => values[variable.index()].to_vec(),
    };
    let [left, right] = equation.each_ref().map(|side: &Side| side.iter().flat_map(letters));
    left.eq(right)
}

/// Every way to give the three variables words of up to this length.
fn choices(longest: usize) -> Vec<[Word; 3]> {
    let short = words("ab", longest);
    let n = short.len();
    (0..n * n * n).map(|i| [i, i / n, i / n / n].map(|at| short[at % n].clone())).collect()
}

#[test]
fn quadratic_equations_are_decided_as_enumeration_says_however_often_the_search_pauses() {
    let (choices, mut unsolvable) = (choices(3), 0);
    for_seeds(400, |random, budget| {
        let equation = quadratic(random);
        let mut explorer = Explorer::new(System(vec![equation.clone()]));
        let turn = || budget.attempt(700, || explorer.run(budget)).unwrap();
        let Some(path) = core::iter::repeat_with(turn).flatten().next().unwrap() else {
            assert!(!choices.iter().any(|values| holds(&equation, values)), "{equation:?}");
            return unsolvable += 1;
        };
        let values: Vec<Word> = spell(&path, 3, budget).unwrap().iter().cloned().collect();
        assert!(holds(&equation, &values), "{values:?} in {equation:?}");
    });
    assert!(unsolvable > 40, "only {unsolvable} samples have no solution");
}

#[test]
fn each_edge_of_a_graph_is_its_substitution_and_each_clash_has_no_solution() {
    let choices = choices(2);
    for_seeds(60, |random, budget| {
        let start = System(vec![quadratic(random)]);
        let path = Explorer::new(start.clone()).run(budget).unwrap();
        let graph = graph::draw(&start, path.as_deref(), 0);
        let solves = |equations: &[Equation], values| equations.iter().all(|it| holds(it, values));
        for edge in &graph.edges {
            let from = System(graph.systems[edge.from].0.clone());
            let image = edge.substitution.as_ref().map_or(from.clone(), |case| from.with(case));
            let (to, _) = &graph.systems[edge.to];
            assert!(choices.iter().all(|values| solves(&image.0, values) == solves(to, values)));
        }
        for (equations, fate) in &graph.systems {
            if matches!(fate, Fate::LettersClash | Fate::CountsDiffer) {
                assert!(!choices.iter().any(|values| solves(equations, values)), "{equations:?}");
            }
        }
        let is_solved = graph.systems.iter().any(|(_, fate)| *fate == Fate::Solved);
        assert!(path.is_none_or(|path| is_solved || path.len() > 10) && !graph.systems.is_empty());
    });
}
