//! The flags of other solvers, which a client passes when it starts us in their place.
//!
//! They are taken out of the command line before our own flags are read. Limits and requests for
//! output are honoured, and tuning is dropped. A flag that would change what a script means, such
//! as cvc5's `--global-negate`, is on no list here, so it is refused like any unknown flag.

mod cvc5;
mod ostrich;
mod z3;

use std::ffi::OsString;
use std::time::Duration;

/// What the flags of other solvers ask for.
#[derive(Debug, Default, PartialEq)]
pub struct Foreign {
    pub check_time: Option<Duration>,
    pub run_time: Option<Duration>,
    /// Whether the end of `run_time` is announced as Z3 does it, by the word `timeout`.
    pub prints_timeout: bool,
    /// In resource units, as is `run_resources`.
    pub check_resources: Option<u64>,
    pub run_resources: Option<u64>,
    pub megabytes: Option<u32>,
    pub prints_model: bool,
    pub prints_success: bool,
    pub prints_version: bool,
    pub hides_warnings: bool,
    pub statistics: Option<Statistics>,
}

/// Where the statistics go at the end of the run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Statistics {
    WithAnswers,
    WithDiagnostics,
}

/// What one solver's list makes of a word.
enum Word {
    Taken,
    Unknown,
}

/// What a flag's value should have been, such as "a number of seconds".
type Expected = &'static str;

impl Foreign {
    /// Reads the flags of other solvers, and gives the words that are left. The first word is the
    /// program's name.
    pub fn extract(words: Vec<OsString>) -> Result<(Self, Vec<OsString>), String> {
        let mut foreign = Self::default();
        let is_incremental = words.iter().any(|word| word == "+incremental");
        // These two ask for what happens anyway, wherever they stand.
        let mut words = words.into_iter().filter(|word| word != "-in" && word != "-smt2");
        let mut rest: Vec<OsString> = words.next().into_iter().collect();
        while let Some(word) = words.next() {
            let text = word.to_str().unwrap_or_default();
            if text == "--" {
                rest.push(word);
                break;
            }
            // OSTRICH prints a model unasked only outside a conversation.
            if text == "+model" && is_incremental {
                continue;
            }
            match foreign.read(text, &mut words) {
                Ok(Word::Taken) => {}
                Ok(Word::Unknown) => rest.push(word),
                Err(expected) => return Err(format!("'{text}' needs {expected}")),
            }
        }
        rest.extend(words);
        Ok((foreign, rest))
    }

    fn read(
        &mut self,
        word: &str,
        following: &mut dyn Iterator<Item = OsString>,
    ) -> Result<Word, Expected> {
        // `+stdin` and `model=true` could be the names of files. If they are, the file wins.
        let looks_like_both = word.starts_with('+') || !word.starts_with('-') && word.contains('=');
        if looks_like_both && std::path::Path::new(word).exists() {
            return Ok(Word::Unknown);
        }
        if let Word::Taken = z3::read(word, self)? {
            return Ok(Word::Taken);
        }
        if let Word::Taken = cvc5::read(word, following, self)? {
            return Ok(Word::Taken);
        }
        ostrich::read(word, self)
    }
}

/// A limit, where 0 stands for none.
fn limit(value: &str, expected: Expected) -> Result<Option<u64>, Expected> {
    let number: u64 = value.parse().map_err(|_| expected)?;
    Ok((number > 0).then_some(number))
}

fn seconds(value: &str) -> Result<Option<Duration>, Expected> {
    Ok(limit(value, "a whole number of seconds")?.map(Duration::from_secs))
}

fn milliseconds(value: &str) -> Result<Option<Duration>, Expected> {
    Ok(limit(value, "a whole number of milliseconds")?.map(Duration::from_millis))
}

fn resources(value: &str) -> Result<Option<u64>, Expected> {
    limit(value, "a whole number of resource units")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn extract(line: &str) -> (Foreign, Vec<OsString>) {
        let words = ["backstitch"].into_iter().chain(line.split(' ')).map(Into::into);
        let (foreign, rest) = Foreign::extract(words.collect()).unwrap();
        (foreign, rest[1..].to_vec())
    }

    #[test]
    fn each_time_limit_keeps_its_unit_and_its_reach() {
        let two_seconds = Some(Duration::from_secs(2));
        for line in [
            "-t:2000",
            "TIMEOUT=2000",
            "--tlimit-per=2000",
            "--tlimit-per 2000",
            "-timeoutPer=2000",
        ] {
            let expected = Foreign { check_time: two_seconds, ..Foreign::default() };
            assert_eq!(extract(line), (expected, vec![]), "{line}");
        }
        for line in ["-T:2", "--tlimit=2000", "--tlimit 2000", "-timeout=2000", "-timeoutSec=2"] {
            let (foreign, _) = extract(line);
            assert_eq!((foreign.run_time, foreign.check_time), (two_seconds, None), "{line}");
        }
        assert_eq!(extract("-t:0 --tlimit=0 rlimit=0").0, Foreign::default());
    }

    #[test]
    fn our_own_words_are_left_in_order() {
        let ours = "--timeout 5 --memory=9 --model --without shortcuts -V - x=1.smt2 -- -st +stdin";
        let (foreign, rest) = extract(&format!("--lang smt2 {ours}"));
        assert_eq!(foreign, Foreign::default());
        assert_eq!(rest, ours.split(' ').collect::<Vec<_>>());
    }
}
