//! Random formulas whose answers are known by another route.

mod bounded;
mod generator;
mod hidden;

pub(crate) use self::generator::Generator;

/// How many formulas a test tries, unless `BACKSTITCH_FORMULAS` says otherwise.
pub(crate) fn formula_count(default: u64) -> u64 {
    std::env::var("BACKSTITCH_FORMULAS").map_or(default, |count| count.parse().unwrap())
}
