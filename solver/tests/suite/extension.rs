//! Functions that are added from outside the crate. `examples/sort_letters.rs` tests another.

use backstitch::extend::{
    Automaton, Known, Mismatch, PreImage, Results, State, StringFunction, Traits, check_pre_image,
};
use backstitch::{Budget, FragmentKind, Functions, Options, Program, Session, Stop, Word};

use crate::{budget, configurations};

/// Gives its argument, with or without a `b` after it.
struct Padded {
    traits: Traits,
    /// Whether its pre-image forgets the `b`.
    is_faulty: bool,
}

fn padded() -> Padded {
    Padded { traits: Traits::default(), is_faulty: false }
}

impl StringFunction for Padded {
    fn name(&self) -> &str {
        "padded"
    }

    fn arity(&self) -> usize {
        1
    }

    fn evaluate(&self, arguments: &[Word], _: &Budget) -> Result<Results, Stop> {
        let longer = Automaton::word(&[&arguments[0][..], &['b'.into()]].concat());
        let length = arguments[0].len() as State;
        Ok(Results::AnyOf(longer.between(&[0], &[length, length + 1])))
    }

    fn pre_image(
        &self,
        result: &Automaton,
        _: &mut Known<'_>,
        _: &Budget,
    ) -> Result<PreImage, Stop> {
        let accepts = |state: State, word: &str| {
            result.between(&[state], result.accepting()).accepts(&Word::from(word))
        };
        let states = 0..result.state_count() as State;
        let ends: Vec<State> =
            states.filter(|&q| accepts(q, "") || !self.is_faulty && accepts(q, "b")).collect();
        Ok(PreImage::from_cases([vec![result.between(result.starts(), &ends)]]))
    }

    fn traits(&self) -> Traits {
        self.traits.clone()
    }
}

fn program(text: &str) -> Program {
    Program::parse_with(text, &Functions::default().with(padded()), &budget()).unwrap()
}

#[test]
fn a_nondeterministic_function_makes_one_choice_for_each_call() {
    for options in configurations() {
        let status = |text| program(text).solve(0, &options, &budget()).verdict.status();
        assert_eq!(status(r#"y := padded(x); assert y in /.*a/ and y in /.*b/"#), "unsat");
        assert_eq!(status(r#"assert padded(x) in /.*a/ and padded(x) in /.*b/"#), "sat");
    }
}

#[test]
fn a_session_calls_it_as_a_function_or_as_a_relation() {
    let mut session =
        Session::new(Options::default()).with_functions(Functions::default().with(padded()));
    session.feed(r#"(declare-const x String) (assert (padded x "aa")) (check-sat) (get-value (x (padded x)))"#);
    let printed: String =
        std::iter::from_fn(|| session.respond(&budget())).map(|r| r.text).collect();
    assert_eq!(printed, "sat\n((x \"aa\") ((padded x) \"aa\"))\n");
}

#[test]
fn a_programs_own_definition_wins() {
    assert_eq!(program("y := padded(x)").fragment(0).kind, FragmentKind::Extended);
    assert_eq!(
        program("function padded(s) = s + s; y := padded(x)").fragment(0).kind,
        FragmentKind::Functional
    );
}

#[test]
fn the_helper_finds_a_wrong_pre_image_and_a_broken_promise() {
    let check = |function| check_pre_image(&function, "ab", 3, &budget());
    assert!(check(padded()).is_ok());
    assert!(matches!(check(Padded { is_faulty: true, ..padded() }), Err(Mismatch::Lost(..))));
    let traits = Traits::default().deterministic();
    assert!(matches!(check(Padded { traits, ..padded() }), Err(Mismatch::BrokenPromise(_))));
}
