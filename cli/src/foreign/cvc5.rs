//! The flags of cvc5 and CVC4: `--name`, `--no-name`, `--name=value` and `--name value`.

use std::ffi::OsString;

use super::{Expected, Foreign, Statistics, Word, milliseconds, resources};

/// The names that cvc5 and CVC4 have for SMT-LIB 2.6.
const LANGUAGES: [&str; 7] = ["auto", "smt", "smt2", "smt2.6", "smtlib", "smtlib2", "smtlib2.6"];

/// Switches that change nothing here.
const TUNING: [&str; 23] = [
    "ackermann",
    "arrays-exp",
    "condense-function-values",
    "e-matching",
    "early-exit",
    "finite-model-find",
    "full-saturate-quant",
    "incremental",
    "interactive",
    "interactive-prompt",
    "ite-simp",
    "learned-rewrite",
    "macros-quant",
    "minimal-unsat-cores",
    "model-witness-value",
    "repeat-simp",
    "rewrite-divk",
    "sets-ext",
    "static-learning",
    "stdin-input-per-line",
    "strict-parsing",
    "unconstrained-simp",
    "verbose",
];

/// Flags that take a value, and change nothing here.
const TUNING_WITH_VALUE: [&str; 14] = [
    "dag-thresh",
    "decision",
    "force-logic",
    "model-cores",
    "model-u-print",
    "parsing-mode",
    "random-freq",
    "random-seed",
    "sat-random-seed",
    "sat-solver",
    "seed",
    "simplification",
    "unsat-cores-mode",
    "verbosity",
];

/// Families of tuning flags, by the first part of their names: `--strings-exp`, `--re-elim=agg`.
const FAMILIES: [&str; 19] = [
    "arith", "bitblast", "bv", "cbqi", "cegqi", "check", "dt", "enum", "fmf", "fp", "inst", "mbqi",
    "nl", "produce", "quant", "re", "seq", "strings", "uf",
];

/// Members of those families that change what a script means.
const NOT_TUNING: [&str; 3] = ["arith-no-partial-fun", "strings-alpha-card", "strings-print-ascii"];

pub(super) fn read(
    word: &str,
    following: &mut dyn Iterator<Item = OsString>,
    foreign: &mut Foreign,
) -> Result<Word, Expected> {
    let Some(flag) = long_form(word) else { return Ok(Word::Unknown) };
    let (name, attached) = match flag.split_once('=') {
        Some((name, value)) => (name, Some(value)),
        None => (flag, None),
    };
    let mut value = || match attached {
        Some(value) => Ok(value.to_string()),
        None => following.next().and_then(|word| word.into_string().ok()).ok_or("a value"),
    };
    let switch = name.strip_prefix("no-").unwrap_or(name);
    let is_on = switch == name;
    match switch {
        "tlimit" => foreign.run_time = milliseconds(&value()?)?,
        "tlimit-per" => foreign.check_time = milliseconds(&value()?)?,
        "rlimit" => foreign.run_resources = resources(&value()?)?,
        "rlimit-per" | "reproducible-resource-limit" => {
            foreign.check_resources = resources(&value()?)?;
        }
        "lang" | "input-language" | "output-lang" | "output-language" => {
            if !LANGUAGES.contains(&&*value()?) {
                return Err("the value `smt2`, which stands for SMT-LIB 2.6");
            }
        }
        "dump-models" => foreign.prints_model = is_on,
        "print-success" => foreign.prints_success = is_on,
        "quiet" => foreign.hides_warnings = is_on,
        "stats" | "stats-all" | "stats-internal" => {
            foreign.statistics = is_on.then_some(Statistics::WithDiagnostics);
        }
        _ if TUNING_WITH_VALUE.contains(&switch) => _ = value()?,
        _ if is_tuning(switch) => {}
        _ => return Ok(Word::Unknown),
    }
    Ok(Word::Taken)
}

/// A flag without its dashes, and spelt out if it is a short one.
fn long_form(word: &str) -> Option<&str> {
    match word {
        "-i" => Some("incremental"),
        "-L" => Some("lang"),
        "-m" => Some("produce-models"),
        "-q" => Some("quiet"),
        "-s" => Some("seed"),
        "-v" => Some("verbose"),
        _ => word.strip_prefix("--"),
    }
}

fn is_tuning(name: &str) -> bool {
    let family = name.split('-').next().unwrap_or(name);
    TUNING.contains(&name) || FAMILIES.contains(&family) && !NOT_TUNING.contains(&name)
}
