use alloc::vec;
use alloc::vec::Vec;

use base::testing::for_seeds;
use base::{IdVec, Word};

use super::explore::Explorer;
use crate::equations::samples::{choices, holds, quadratic};
use crate::equations::{System, draw, spell};
use crate::inference::{Equation, Fate};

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
        let values: Vec<Word> = spell(&path, IdVec::filled(Word::default(), 3), budget)
            .unwrap()
            .iter()
            .cloned()
            .collect();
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
        let graph = draw(&start, path.as_deref(), 0);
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
