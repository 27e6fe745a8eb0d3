//! The options of `set-option` and `get-option`.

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

/// Our name, then Z3's and cvc5's, for the time limit of a check in milliseconds.
const TIME_LIMITS: [&str; 3] = [":timeout", ":tlimit-per", ":tlimit"];

#[derive(Clone, Debug, Default)]
pub(super) struct Settings {
    pub prints_success: bool,
    pub time_limit: Option<Duration>,
}

impl Settings {
    /// Gives whether the option is known, or else what its value should have been.
    pub fn set(&mut self, name: &str, value: &str) -> Result<bool, &'static str> {
        let flag = || value.parse::<bool>().map_err(|_| "`true` or `false`");
        match name {
            ":print-success" => self.prints_success = flag()?,
            ":global-declarations" => _ = flag()?,
            ":random-seed" | ":verbosity" | ":diagnostic-output-channel" | ":strings-exp" => {}
            ":regular-output-channel" => return Ok(value == "\"stdout\""),
            _ if ALWAYS_ON.contains(&name) => _ = flag()?,
            _ if TIME_LIMITS.contains(&name) => {
                let limit: u64 = value.parse().map_err(|_| "a number of milliseconds")?;
                self.time_limit = (limit > 0).then(|| Duration::from_millis(limit));
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    pub fn get(&self, name: &str) -> Option<String> {
        Some(match name {
            ":print-success" => self.prints_success.to_string(),
            ":produce-proofs" => "false".into(),
            ":random-seed" | ":verbosity" => "0".into(),
            ":regular-output-channel" => "\"stdout\"".into(),
            ":diagnostic-output-channel" => "\"stderr\"".into(),
            _ if ALWAYS_ON.contains(&name) => "true".into(),
            _ if TIME_LIMITS.contains(&name) => {
                self.time_limit.map_or(0, |limit| limit.as_millis()).to_string()
            }
            _ => return None,
        })
    }
}
