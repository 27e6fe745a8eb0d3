//! The options of `set-option` and `get-option`.

use alloc::format;
use alloc::string::{String, ToString};
use core::time::Duration;

/// Options that are accepted and change nothing: what they ask for is always available.
const ALWAYS_ON: [&str; 9] = [
    ":parse-transducers",
    ":minimal-unsat-cores",
    ":produce-models",
    ":produce-assignments",
    ":produce-assertions",
    ":produce-unsat-cores",
    ":produce-unsat-assumptions",
    ":interactive-mode",
    ":incremental",
];

/// Options that tune another solver's search or the form of its models, with `-` for each `_`.
const TUNING: [&str; 16] = [
    ":auto-config",
    ":model",
    ":model-validate",
    ":unsat-core",
    ":well-sorted-check",
    ":type-check",
    ":random-seed",
    ":seed",
    ":verbosity",
    ":verbose",
    ":warning",
    ":strings-exp",
    ":strings-fmf",
    ":finite-model-find",
    ":check-models",
    ":strings-lazy-pp",
];

/// Z3's modules, all of whose options do that: `:smt.relevancy` is one.
const TUNING_MODULES: [&str; 14] = [
    ":smt",
    ":sat",
    ":sls",
    ":nlsat",
    ":nnf",
    ":pi",
    ":pp",
    ":model",
    ":model_evaluator",
    ":rewriter",
    ":tactic",
    ":parallel",
    ":solver",
    ":combined_solver",
];

/// Our name, then Z3's and cvc5's, for the time limit of a check in milliseconds.
const TIME_LIMITS: [&str; 4] = [":timeout", ":solver.timeout", ":tlimit-per", ":tlimit"];

#[derive(Clone, Debug, Default)]
pub(super) struct Settings {
    pub prints_success: bool,
    pub time_limit: Option<Duration>,
    pub diagnostic_channel: Option<String>,
}

fn is_tuning(name: &str) -> bool {
    match name.split_once('.') {
        Some((module, _)) => TUNING_MODULES.contains(&module),
        None => TUNING.contains(&&*name.replace('_', "-")),
    }
}

impl Settings {
    /// Gives whether the option is known, or else what its value should have been.
    pub fn set(&mut self, name: &str, value: &str) -> Result<bool, &'static str> {
        let flag = || value.parse::<bool>().map_err(|_| "`true` or `false`");
        match name {
            ":print-success" => self.prints_success = flag()?,
            ":global-declarations" => _ = flag()?,
            // In Z3, this turns on `:print-success`.
            ":smtlib2_compliant" | ":smtlib2-compliant" => self.prints_success |= flag()?,
            ":diagnostic-output-channel" => {
                let name = value.strip_prefix('"').and_then(|name| name.strip_suffix('"'));
                self.diagnostic_channel = Some(name.ok_or("a string")?.replace("\"\"", "\""));
            }
            ":produce-proofs" | ":proof" => return Ok(value == "false"),
            ":regular-output-channel" => return Ok(value == "\"stdout\""),
            _ if ALWAYS_ON.contains(&name) => _ = flag()?,
            _ if TIME_LIMITS.contains(&name) => {
                let limit: u64 = value.parse().map_err(|_| "a number of milliseconds")?;
                self.time_limit = (limit > 0).then(|| Duration::from_millis(limit));
            }
            _ => return Ok(is_tuning(name)),
        }
        Ok(true)
    }

    pub fn get(&self, name: &str) -> Option<String> {
        Some(match name {
            ":print-success" => self.prints_success.to_string(),
            ":produce-proofs" => "false".into(),
            ":random-seed" | ":verbosity" => "0".into(),
            ":regular-output-channel" => "\"stdout\"".into(),
            ":diagnostic-output-channel" => {
                let name = self.diagnostic_channel.as_deref().unwrap_or("stderr");
                format!("\"{}\"", name.replace('"', "\"\""))
            }
            _ if ALWAYS_ON.contains(&name) => "true".into(),
            _ if TIME_LIMITS.contains(&name) => {
                self.time_limit.map_or(0, |limit| limit.as_millis()).to_string()
            }
            _ => return None,
        })
    }
}
