//! Adds the paper's letter-sorting function to the solver, and calls it from both languages.
//!
//! `sortLetters(x, y)` is aᵐbⁿ, where m and n count the a's and b's of x and y together. Run it with
//! `cargo run --example sort_letters`.

use std::error::Error;

use backstitch::extend::{
    Automaton, AutomatonBuilder, Known, LetterSet, PreImage, Results, State, StringFunction,
    Traits, check_pre_image,
};
use backstitch::{Budget, Functions, Letter, Options, Program, Stop, Verdict, Word};

const A: Letter = 'a' as Letter;
const B: Letter = 'b' as Letter;

struct SortLetters;

impl StringFunction for SortLetters {
    fn name(&self) -> &str {
        "sortLetters"
    }

    fn arity(&self) -> usize {
        2
    }

    fn evaluate(&self, arguments: &[Word], _: &Budget) -> Result<Results, Stop> {
        let mut letters: Vec<Letter> = arguments.iter().flat_map(|word| word.to_vec()).collect();
        letters.retain(|letter| [A, B].contains(letter));
        letters.sort_unstable();
        Ok(Results::One(letters.into()))
    }

    /// An automaton can tell only finitely many counts apart. So one automaton can keep track of
    /// both counts while it reads x and then y, and there is a case for each state between the two.
    fn pre_image(
        &self,
        result: &Automaton,
        _: &mut Known<'_>,
        budget: &Budget,
    ) -> Result<PreImage, Stop> {
        let (a, b) = (Counts::of(result, A, budget)?, Counts::of(result, B, budget)?);
        let state = |m: usize, n: usize| (m * b.limit + n) as State;
        let others = LetterSet::range(A, B).complement();
        let mut builder = AutomatonBuilder::default();
        builder.start_at(state(0, 0));
        for (m, n) in (0..a.limit).flat_map(|m| (0..b.limit).map(move |n| (m, n))) {
            budget.spend(1 + m + n)?;
            builder.add_transition(state(m, n), &LetterSet::single(A), state(a.next(m), n));
            builder.add_transition(state(m, n), &LetterSet::single(B), state(m, b.next(n)));
            builder.add_transition(state(m, n), &others, state(m, n));
            if result.accepts(&[vec![A; m], vec![B; n]].concat()) {
                builder.accept_at(state(m, n));
            }
        }
        let both = builder.build(budget)?;
        Ok(PreImage::from_cases((0..both.state_count() as State).map(move |middle| {
            vec![both.between(both.starts(), &[middle]), both.between(&[middle], both.accepting())]
        })))
    }

    fn traits(&self) -> Traits {
        Traits::default().deterministic().total()
    }
}

/// The counts of one letter that an automaton tells apart: `limit` copies act like `again` copies.
struct Counts {
    limit: usize,
    again: usize,
}

impl Counts {
    fn of(automaton: &Automaton, letter: Letter, budget: &Budget) -> Result<Self, Stop> {
        // For each count so far, where that many copies lead from each state.
        let mut seen: Vec<Vec<Vec<State>>> = Vec::new();
        let mut reached: Vec<_> = (0..automaton.state_count() as State).map(|q| vec![q]).collect();
        loop {
            budget.spend((1 + seen.len()) * reached.len())?;
            if let Some(again) = seen.iter().position(|earlier| *earlier == reached) {
                return Ok(Self { limit: seen.len(), again });
            }
            let next = reached.iter().map(|states| automaton.after(states, &[letter])).collect();
            seen.push(std::mem::replace(&mut reached, next));
        }
    }

    fn next(&self, count: usize) -> usize {
        if count + 1 < self.limit { count + 1 } else { self.again }
    }
}

const FEASIBLE: &str = r#"
z := sortLetters(x, y)
assert x in /(ba)+/ and y in /b*/
assert z == "aabbb"
"#;

const INFEASIBLE: &str = r#"
(declare-const x String)
(assert (= (sortLetters x x) "abb"))
(check-sat)
"#;

fn verdict(text: &str) -> Result<Verdict, Box<dyn Error>> {
    let (functions, budget) = (Functions::default().with(SortLetters), Budget::default());
    let program =
        Program::parse_with(text, &functions, &budget).map_err(|mut all| all.remove(0))?;
    Ok(program.solve(0, &Options::default(), &budget).verdict)
}

fn main() -> Result<(), Box<dyn Error>> {
    check_pre_image(&SortLetters, "abc", 3, &Budget::default())?;
    for text in [FEASIBLE, INFEASIBLE] {
        let verdict = verdict(text)?;
        println!("{}\n=> {}", text.trim(), verdict.status());
        if let Verdict::Sat(model) = verdict {
            model.bindings().iter().for_each(|b| println!("   {} = {}", b.label, b.value));
        }
        println!();
    }
    Ok(())
}

#[test]
fn the_pre_image_agrees_with_evaluation() {
    check_pre_image(&SortLetters, "abc", 2, &Budget::default()).unwrap();
}

#[test]
fn both_languages_can_call_it() {
    let Verdict::Sat(model) = verdict(FEASIBLE).unwrap() else { panic!("expected sat") };
    assert_eq!(model.get("x").unwrap().to_string(), r#""baba""#);
    assert_eq!(verdict(INFEASIBLE).unwrap().status(), "unsat");
}
