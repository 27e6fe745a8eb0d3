//! OSTRICH's flags, most of which are Princess's: `+name` and `-name` switch something on and off,
//! and `-name=value` sets it.

use super::{Expected, Foreign, Word, milliseconds, seconds};

/// Switches and settings that change nothing here.
const TUNING: [&str; 21] = [
    "assert",
    "backward",
    "backwardPropagation",
    "cea",
    "clausifier",
    "eager",
    "forward",
    "forwardPropagation",
    "genTotalityAxioms",
    "incremental",
    "length",
    "logo",
    "minimizeAutomata",
    "nielsenSplitter",
    "parikh",
    "portfolio",
    "randomSeed",
    "runtime",
    "stdin",
    "stringSolver",
    "unsatCore",
];

pub(super) fn read(word: &str, foreign: &mut Foreign) -> Result<Word, Expected> {
    let Some(flag) = word.strip_prefix(['+', '-']) else { return Ok(Word::Unknown) };
    let is_on = word.starts_with('+');
    let (name, value) = flag.split_once('=').unwrap_or((flag, ""));
    match name {
        // With no `=`, this is more likely our `--timeout` with a dash missing.
        "timeout" if name == flag => return Ok(Word::Unknown),
        "timeout" => foreign.run_time = milliseconds(value)?,
        "timeoutSec" => foreign.run_time = seconds(value)?,
        "timeoutPer" => foreign.check_time = milliseconds(value)?,
        "inputFormat" if matches!(value, "auto" | "smtlib") => {}
        "inputFormat" => return Err("the value `smtlib`"),
        "model" => foreign.prints_model = is_on,
        "quiet" => foreign.hides_warnings = is_on,
        "version" => foreign.prints_version = is_on,
        _ if TUNING.contains(&name) => {}
        _ => return Ok(Word::Unknown),
    }
    Ok(Word::Taken)
}
