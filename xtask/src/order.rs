//! `cargo xtask order`: lists the functions that most checks run, for `cli/build.rs` to put side by side.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;

use crate::install;
use crate::shell::{command, output};
use crate::solvers::{Ours, target};

const LIST: &str = "cli/hot-functions.txt";
/// A function is listed if one file in so many runs it.
const RAREST: usize = 4;

pub fn run(files: &[PathBuf]) -> Result<()> {
    install::program("valgrind", &["valgrind"])?;
    let (ours, profile) = (Ours::new(None, Duration::ZERO)?, target().join("callgrind.out"));
    let mut uses = BTreeMap::<String, usize>::new();
    for file in files {
        let mut callgrind =
            command("valgrind --tool=callgrind --demangle=no --compress-strings=no");
        callgrind.arg(format!("--callgrind-out-file={}", profile.display())).arg(&ours.binary);
        output(callgrind.args(["--timeout", "5", "--model"]).arg(file));
        let text = fs::read_to_string(&profile)?;
        // The hash at the end of a name differs from build to build.
        let stems = text
            .lines()
            .filter_map(|line| Some(line.strip_prefix("fn=_ZN")?.rsplit_once("17h")?.0));
        stems
            .collect::<BTreeSet<_>>()
            .into_iter()
            .for_each(|stem| *uses.entry(stem.into()).or_default() += 1);
    }
    let common = uses.into_iter().filter(|(_, count)| count * RAREST >= files.len());
    Ok(fs::write(LIST, common.map(|(stem, _)| stem + "\n").collect::<String>())?)
}
