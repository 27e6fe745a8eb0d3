//! The command line's flags.

use std::ffi::OsString;
use std::io::{IsTerminal, stderr, stdout};
use std::path::PathBuf;
use std::time::Duration;

use backstitch::{InputLanguage, Options};
use backstitch_runner::Style;
use clap::error::ErrorKind;
use clap::{ArgGroup, CommandFactory, Parser, ValueEnum};
use clap_complete::Shell;

use crate::foreign::Foreign;

const DEFAULT_MEMORY: u32 = 1024;

const EXAMPLES: &str = r#"Examples:
  backstitch --model escape.js          Find an input that makes `check` fail
  backstitch --test src                 Run each check in src/**/*.check.*
  backstitch --model filter.sl          Find an input that takes the path
  backstitch --all x filter.sl          Describe every x that does
  backstitch --steps filter.sl          Tell each step of the elimination
  backstitch --timeout 5 --json a.smt2  One JSON object for each check-sat
  backstitch                            Answer SMT-LIB commands as they arrive
  echo 'y := x + x; assert y == "abab"' | backstitch --model

The usual flags of Z3, cvc5 and OSTRICH are accepted too.

Exit status: 0 for any answer, 1 for bad input, 2 for bad usage.
With --test: 0 only if every check is proved."#;

/// Checks claims about JavaScript's strings, and solves string constraints.
///
/// Prints sat, unsat or unknown for each check. It reads JavaScript and TypeScript with their imports,
/// SMT-LIB, and the path language. In JavaScript, sat means that some input to the function `check` makes
/// an `assert` fail.
#[derive(Debug, Default, PartialEq, Parser)]
#[command(name = "backstitch", version, after_help = EXAMPLES)]
#[command(group = ArgGroup::new("view").conflicts_with_all(["model", "steps"]))]
pub struct Flags {
    /// The program; none, or -, reads standard input
    #[arg(value_hint = clap::ValueHint::FilePath)]
    pub file: Option<PathBuf>,

    /// With --test, more files and folders
    #[arg(value_name = "PATH", requires = "test", value_hint = clap::ValueHint::AnyPath)]
    pub more: Vec<PathBuf>,

    /// Run each JavaScript function whose name starts with `check`, in these files and in the
    /// *.check.* files under these folders
    #[arg(long, conflicts_with_all = ["view", "steps"])]
    pub test: bool,

    /// Give up on a check after this long, reading included; 0 is no limit [with --test: 60]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,

    /// Give up on a check that needs more memory than this
    #[arg(long, value_name = "MB", default_value_t = DEFAULT_MEMORY)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    pub memory: u32,

    /// After sat, print the value of each variable
    #[arg(long)]
    pub model: bool,

    /// After sat, print all the values that this string can have, as a regex
    #[arg(long, value_name = "NAME", conflicts_with_all = ["view", "test"])]
    pub all: Option<String>,

    /// Print one JSON object for each check
    #[arg(long)]
    pub json: bool,

    /// Tell each step of the search
    #[arg(long)]
    pub steps: bool,

    /// Switch off parts of the search, to compare
    #[arg(long, value_name = "PART", value_delimiter = ',')]
    without: Vec<Part>,

    /// Keep the shortcuts that --steps switches off for the path language
    #[arg(long, requires = "steps")]
    shortcuts: bool,

    /// Name the paper's fragment that the program is in, and do not solve
    #[arg(long, group = "view")]
    pub fragment: bool,

    /// Print the paper's four-step reduction, or just one stage of it, and do not solve
    #[arg(long, group = "view", value_name = "STAGE", num_args = 0..=1, require_equals = true)]
    #[arg(value_parser = clap::value_parser!(u8).range(1..=4))]
    pub reduce: Option<Option<u8>>,

    /// Print the program as SMT-LIB, and do not solve
    #[arg(long, group = "view", conflicts_with = "json")]
    pub to_smtlib: bool,

    /// Print the source of the built-in sanitisers
    #[arg(long, exclusive = true)]
    pub prelude: bool,

    /// Print a completion script for a shell
    #[arg(long, value_name = "SHELL", exclusive = true)]
    pub completions: Option<Shell>,

    #[arg(skip)]
    pub foreign: Foreign,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Part {
    /// Without it, constraints become one product before each pre-image
    Distribution,
    /// Skipping the cases of a split that played no part in a conflict
    BackJumping,
    /// Ruling out splits of a concatenation by length
    LengthFilter,
    /// Building Cayley graphs in product with what is known of the replacement
    CayleyPruning,
    /// Folding constants, and all else that hides the paper's algorithm
    Shortcuts,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|number| Duration::try_from_secs_f64(number).ok());
    duration.ok_or("expected a number of seconds, such as 5 or 0.5")
}

fn refuse(message: String) -> ! {
    Flags::command().error(ErrorKind::InvalidValue, message).exit()
}

impl Flags {
    /// The flags of this process. If they are wrong, the process ends with a message.
    pub fn read() -> Self {
        let extracted = Foreign::extract(std::env::args_os().collect());
        let (foreign, mut words) = extracted.unwrap_or_else(|message| refuse(message));
        if foreign.prints_version {
            words.insert(1, "--version".into());
        }
        let mut flags = Self::plain(&words).unwrap_or_else(|| Self::by_clap(&words));
        flags.model |= foreign.prints_model;
        flags.memory = match foreign.megabytes {
            Some(megabytes) if flags.memory == DEFAULT_MEMORY => megabytes,
            Some(megabytes) => megabytes.min(flags.memory),
            None => flags.memory,
        };
        Self { foreign, ..flags }
    }

    fn by_clap(words: &[OsString]) -> Self {
        let error = match Self::try_parse_from(words) {
            Ok(flags) => return flags,
            Err(error) => error,
        };
        // Clap takes `-json` for four flags of one letter, and would complain of `-j`.
        let mut flags = words.iter().filter_map(|word| word.to_str()).take_while(|&it| it != "--");
        let is_long = |word: &&str| word.len() > 2 && !word.starts_with("--");
        let single_dashed = flags.find(|word| word.starts_with('-') && is_long(word));
        let Some(word) = single_dashed.filter(|_| error.kind() == ErrorKind::UnknownArgument)
        else {
            error.exit()
        };
        let name = word[1..].split(['=', ':']).next();
        match Self::command()
            .get_arguments()
            .filter_map(|it| it.get_long())
            .find(|&it| Some(it) == name)
        {
            Some(ours) => refuse(format!("unexpected argument '{word}'; did you mean '--{ours}'?")),
            None => refuse(format!("unexpected argument '{word}'")),
        }
    }

    /// Reads the flags that tools pass, without clap, whose set-up is a twentieth of the time on a
    /// small file. Anything else, and any mistake, gives `None`.
    fn plain(words: &[OsString]) -> Option<Self> {
        let mut flags = Self { memory: DEFAULT_MEMORY, ..Self::default() };
        let mut words = words.iter().skip(1).map(|word| word.to_str());
        while let Some(word) = words.next() {
            match word? {
                "--model" if !flags.model => flags.model = true,
                "--json" if !flags.json => flags.json = true,
                "--timeout" if flags.timeout.is_none() => {
                    let value = words.next()?.filter(|value| !value.starts_with('-'))?;
                    flags.timeout = Some(seconds(value).ok()?);
                }
                file if flags.file.is_none() && !file.is_empty() && !file.starts_with('-') => {
                    flags.file = Some(file.into());
                }
                _ => return None,
            }
        }
        Some(flags)
    }

    /// Whether the program is to be solved, as opposed to being shown in some other way.
    pub fn solves(&self) -> bool {
        !self.fragment && self.reduce.is_none() && !self.to_smtlib
    }

    pub fn style(&self) -> Style {
        let is_terminal = if self.test { stdout().is_terminal() } else { stderr().is_terminal() };
        Style {
            json: self.json,
            model: self.model,
            steps: self.steps,
            hides_warnings: self.foreign.hides_warnings,
            has_colour: is_terminal && std::env::var_os("NO_COLOR").is_none(),
        }
    }

    pub fn options(&self, language: InputLanguage) -> Options {
        let has = |part| !self.without.contains(&part);
        let shows_the_paper = self.steps && language == InputLanguage::Path && !self.shortcuts;
        let mut options = Options::default();
        options.distribute = has(Part::Distribution);
        options.back_jumping = has(Part::BackJumping);
        options.length_filter = has(Part::LengthFilter);
        options.cayley_pruning = has(Part::CayleyPruning);
        options.shortcuts = has(Part::Shortcuts) && !shows_the_paper;
        options.minimal_core = self.json && !self.test || self.steps;
        options
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn plain_flags_mean_what_clap_says() {
        let choices = ["--model", "--json", "--timeout", "--steps", "0.5", "-0", "a.sl", "-", ""];
        let mut accepted = 0;
        for number in 0..10_usize.pow(4) {
            let chosen = (0..4).filter_map(|place| choices.get(number / 10_usize.pow(place) % 10));
            let words: Vec<OsString> =
                ["backstitch"].iter().chain(chosen).map(Into::into).collect();
            if let Some(flags) = Flags::plain(&words) {
                assert_eq!(Some(flags), Flags::try_parse_from(&words).ok(), "{words:?}");
                accepted += 1;
            }
        }
        assert!(accepted > 100);
    }
}
