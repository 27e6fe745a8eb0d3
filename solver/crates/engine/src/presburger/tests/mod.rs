//! Tests of the engine as its callers see it.

mod boxes;
mod shapes;
mod unbounded;

use super::*;

fn sum_of(vars: &[IntVar], coefficients: &[i64], offset: i64) -> Linear {
    let terms = vars.iter().zip(coefficients).map(|(&var, &a)| (var, Int::from(a)));
    terms.collect::<Linear>() + Linear::constant(offset)
}

/// An engine whose budget turns a search that does not end into a failure.
fn engine(work: u64) -> Engine {
    Engine::new(&Budget::default().with_work(work))
}

impl Engine {
    fn assert_zero(&mut self, sum: &Linear) {
        let lit = self.is_zero(sum);
        self.add_clause(&[lit]);
    }

    fn assert_at_most_zero(&mut self, sum: &Linear) {
        let lit = self.at_most_zero(sum);
        self.add_clause(&[lit]);
    }

    fn is_satisfiable(&mut self) -> bool {
        self.solve(&[]).unwrap() == Answer::Sat
    }
}
