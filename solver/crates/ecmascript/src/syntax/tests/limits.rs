//! Texts that nest deeply, are long, or could make the parser go back again and again.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use base::{Budget, Stop};
use readers::Fault;

use super::{TYPESCRIPT, read};
use crate::syntax::{MAX_DEPTH, parse};

/// What comes first, what opens a level, what is in the middle, and what closes a level.
const NESTS: &[[&str; 4]] = &[
    ["", "(", "a", ")"],
    ["", "[", "a", "]"],
    ["", "[...", "a", "]"],
    ["", "f(", "a", ")"],
    ["", "a[", "a", "]"],
    ["", "new A(", "a", ")"],
    ["", "new ", "a", ""],
    ["", "`${", "a", "}`"],
    ["", "a`${", "a", "}`"],
    ["", "!", "a", ""],
    ["", "<A>", "a", ""],
    ["", "a ** ", "a", ""],
    ["", "a ? ", "a", " : a"],
    ["", "(a = ", "a", ")"],
    ["", "(a = ", "a", ") => a"],
    ["", "a ? (a) : a => (", "a", ")"],
    ["", "(", "a", ").a++ + 1 ? 1 : 1, 1"],
    ["", "!(a ?? a == a < a + a * ", "a", ")"],
    ["", "a ? a : a = ", "a", ""],
    ["", "a => ", "a", ""],
    ["", "() => {", "a", "}"],
    ["a = ", "{ a: ", "a", "}"],
    ["a = ", "{ [", "a", "]: a }"],
    ["a = ", "{ a() { return ", "a", "} }"],
    ["a = ", "function (a = ", "a", ") {}"],
    ["a = ", "class extends ", "a", " {}"],
    ["a = ", "class { a = ", "a", "}"],
    ["a = ", "class { a(@(", "a", ") a) {} }"],
    ["", "class A { a() {", "a", "} }"],
    ["", "class A { static {", "a", "} }"],
    ["", "function f() {", "a", "}"],
    ["", "{", "a", "}"],
    ["", "if (a) {", "a", "}"],
    ["", "while (a) ", "a", ""],
    ["", "for (const a of b) {", "a", "}"],
    ["", "for (a = () => {", "a", "};;);"],
    ["", "try {", "a", "} finally {}"],
    ["", "switch (a) { default:", "a", "}"],
    ["", "namespace A { export let b = () => {", "a", "} }"],
    ["function f(", "[", "a", "]"],
    ["function f(", "{ a: ", "a", "}"],
    ["let a: ", "(", "A", ")"],
    ["let a: ", "A<", "A", ">"],
    ["let a: ", "{ a(a: ", "A", ") }"],
    ["let a: ", "(a: ", "A", ") => A"],
    ["let a: ", "infer A extends ", "A", ""],
];

fn nest([first, open, middle, close]: [&str; 4], depth: usize) -> String {
    let last = if first.ends_with('(') { ") {}" } else { "" };
    format!("{first}{}{middle}{}{last}", open.repeat(depth), close.repeat(depth))
}

/// The page has a stack of 1 MB, and needs some of it for itself.
fn on_a_small_stack(job: fn()) {
    std::thread::Builder::new().stack_size(900 << 10).spawn(job).unwrap().join().unwrap();
}

#[test]
fn what_is_not_too_deep_fits_the_stack() {
    on_a_small_stack(|| {
        for &parts in NESTS {
            let depths: Vec<_> = (0..=2 * MAX_DEPTH).collect();
            let limit = depths.partition_point(|&it| read(&nest(parts, it), TYPESCRIPT).is_ok());
            assert!(limit >= 64, "{parts:?} nests only {limit} deep");
            assert!(
                crate::compile(&nest(parts, limit - 1), TYPESCRIPT, &Budget::default()).is_ok()
            );
            for depth in [limit, 10_000] {
                let error = read(&nest(parts, depth), TYPESCRIPT).unwrap_err();
                assert!(
                    error.message.contains("nests deeper than the limit"),
                    "{parts:?}: {error}"
                );
            }
        }
    });
}

#[test]
fn a_chain_is_no_nest() {
    on_a_small_stack(|| {
        for link in ["a + ", "a, ", "a.b().", "a = ", "a ? b : ", "if (a) b; else ", "a as B || "] {
            assert!(read(&(link.repeat(20_000) + "a"), TYPESCRIPT).is_ok(), "{link}");
        }
        let choices = format!("type A = {} D", "A extends B ? C :".repeat(20_000));
        assert!(read(&choices, TYPESCRIPT).is_ok());
    });
}

#[test]
fn going_back_is_not_exponential() {
    let work = |text: String| {
        let budget = Budget::default().with_work(10_000_000);
        assert!(!matches!(parse(&text, TYPESCRIPT, &budget), Err(Fault::Stopped(_))), "{text}");
        budget.spent()
    };
    let more =
        [["", "async (a = ", "a", ")"], ["", "a < ", "a", ""], ["", "f<{ [", "a", "]: a }> a"]];
    for &[first, open, middle, close] in NESTS.iter().chain(&more) {
        for middle in [middle, "%"] {
            let [half, whole] =
                [30, 60].map(|depth| work(nest([first, open, middle, close], depth)));
            assert!(whole <= 5 * half, "{open}{middle}: {half}, then {whole}");
        }
    }
}

#[test]
fn a_long_text_stops_at_the_limits() {
    let text = "a = [b, 'c'];".repeat(10_000);
    let stop = |budget: Budget| match parse(&text, TYPESCRIPT, &budget) {
        Err(Fault::Stopped(stop)) => Some(stop),
        _ => None,
    };
    assert_eq!(stop(Budget::default().with_work(10_000)), Some(Stop::Work));
    assert_eq!(stop(Budget::default().with_memory(1 << 20)), Some(Stop::Memory));
    assert_eq!(stop(Budget::default().with_memory(16 << 20)), None);
}
