//! Z3's flags, `-name` and `-name:value`, and its parameters, `name=value`.

use super::{Expected, Foreign, Statistics, Word, limit, milliseconds, resources, seconds};

/// Global parameters that change nothing here.
const TUNING: [&str; 15] = [
    "auto_config",
    "ctrl_c",
    "debug_ref_count",
    "memory_high_watermark",
    "memory_high_watermark_mb",
    "memory_max_alloc_count",
    "model",
    "model_compress",
    "model_validate",
    "proof",
    "trace",
    "type_check",
    "unsat_core",
    "verbose",
    "well_sorted_check",
];

/// The modules of Z3. Their parameters, such as `smt.random_seed`, are all taken as tuning.
const MODULES: [&str; 20] = [
    "ackermannization",
    "algebraic",
    "combined_solver",
    "fp",
    "lp",
    "model",
    "model_evaluator",
    "nlsat",
    "nnf",
    "opt",
    "parallel",
    "parser",
    "pi",
    "pp",
    "rewriter",
    "sat",
    "sls",
    "smt",
    "solver",
    "tactic",
];

pub(super) fn read(word: &str, foreign: &mut Foreign) -> Result<Word, Expected> {
    if let Some(flag) = word.strip_prefix('-') {
        return read_flag(flag, foreign);
    }
    match word.split_once('=') {
        // Z3 ignores case in names, and takes a hyphen for an underscore.
        Some((name, value)) => {
            read_parameter(&name.to_lowercase().replace('-', "_"), value, foreign)
        }
        None => Ok(Word::Unknown),
    }
}

fn read_flag(flag: &str, foreign: &mut Foreign) -> Result<Word, Expected> {
    match flag.split_once(':') {
        Some(("T", value)) => {
            foreign.run_time = seconds(value)?;
            foreign.prints_timeout = true;
        }
        Some(("t", value)) => foreign.check_time = milliseconds(value)?,
        Some(("memory", value)) => foreign.megabytes = Some(megabytes(value)?),
        Some(("v" | "rs", _)) => {}
        Some(_) => return Ok(Word::Unknown),
        None => match flag {
            "model" => foreign.prints_model = true,
            "nw" => foreign.hides_warnings = true,
            "st" => foreign.statistics = Some(Statistics::WithAnswers),
            "version" => foreign.prints_version = true,
            _ => return Ok(Word::Unknown),
        },
    }
    Ok(Word::Taken)
}

fn read_parameter(name: &str, value: &str, foreign: &mut Foreign) -> Result<Word, Expected> {
    let is_on = || value.parse::<bool>().map_err(|_| "`true` or `false`");
    match name {
        "timeout" | "solver.timeout" | "smt.timeout" => foreign.check_time = milliseconds(value)?,
        "rlimit" => foreign.check_resources = resources(value)?,
        "memory_max_size" => foreign.megabytes = Some(megabytes(value)?),
        "dump_models" => foreign.prints_model = is_on()?,
        "smtlib2_compliant" => foreign.prints_success = is_on()?,
        "stats" => foreign.statistics = is_on()?.then_some(Statistics::WithAnswers),
        "warning" => foreign.hides_warnings = !is_on()?,
        "encoding" if value == "unicode" => {}
        "encoding" => return Err("the value `unicode`, since the alphabet cannot be changed"),
        _ if TUNING.contains(&name) => {}
        _ if name.split_once('.').is_some_and(|(module, _)| MODULES.contains(&module)) => {}
        _ => return Ok(Word::Unknown),
    }
    Ok(Word::Taken)
}

/// Z3 takes 0 for no limit, which is the largest one here.
fn megabytes(value: &str) -> Result<u32, Expected> {
    let limit = limit(value, "a whole number of megabytes")?;
    Ok(limit.and_then(|limit| limit.try_into().ok()).unwrap_or(u32::MAX))
}
