//! The stages of `cargo xtask test`.

use std::time::Instant;

use anyhow::{Context, Result};
use clap::ValueEnum;

use crate::background::Job;
use crate::oracle::Oracle;
use crate::shell::{announce, command, npm_tool, run as run_command};
use crate::wasm::{self, Profile};
use crate::{api, browser, install};

/// What the native tests are built from. Cargo compiles a crate anew for each set of features, so
/// whatever else needs the solver's debug build asks for just these.
pub const PRODUCT: &str = "--workspace --exclude xtask --all-features";

/// The stages, quickest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Stage {
    /// rustfmt and Prettier
    Format,
    /// The TypeScript linter on all code, and the type checker on the page's
    Typescript,
    /// Clippy on all code, with warnings denied
    Clippy,
    /// The solver builds for a target that has no std
    NoStd,
    /// The Rust tests
    Native,
    /// Random JavaScript means what it does in Node
    Oracle,
    /// Programs written against a release still build
    Api,
    /// The built site, in Chromium and Firefox
    Browser,
}

/// Runs the stages, or all of them if there are none, up to the first that fails.
pub fn run(stages: &[Stage], only: Option<&str>, profile: Profile) -> Result<()> {
    let stages = if stages.is_empty() { Stage::value_variants() } else { stages };
    let browser_tests = || browser::Tests::select(only, profile);
    let mut builds = None;
    let mut times = Vec::new();
    for (index, &stage) in stages.iter().enumerate() {
        // A tuned build keeps just one core busy for minutes, so it starts beside the first slow stage.
        let is_slow = !matches!(stage, Stage::Format | Stage::Typescript);
        if is_slow && builds.is_none() && stages[index + 1..].contains(&Stage::Browser) {
            let tests = browser_tests()?;
            install::npm_packages()?;
            wasm::install_targets()?;
            announce(
                "Building for the browser tests meanwhile, with the output in target/site.log",
            );
            builds = Some(Job::start("site", move || tests.build())?);
        }
        announce(&format!("Stage: {stage:?}"));
        let start = Instant::now();
        let result = match stage {
            Stage::Format => format(),
            Stage::Typescript => typescript(),
            Stage::Clippy => clippy(),
            Stage::NoStd => wasm::check_without_std(),
            Stage::Native => native(),
            Stage::Oracle => Oracle::QUICK.run(),
            Stage::Api => api::check(),
            Stage::Browser => browser_tests().and_then(|tests| tests.run(builds.take())),
        };
        result.with_context(|| format!("the stage {stage:?} failed"))?;
        times.push(format!("{stage:?} {} s", start.elapsed().as_secs()));
    }
    announce(&format!("All stages passed: {}", times.join(", ")));
    Ok(())
}

fn format() -> Result<()> {
    install::cargo_subcommand("fmt", "rustfmt")?;
    install::npm_packages()?;
    run_command(&mut command("cargo fmt --all --check"))?;
    run_command(&mut npm_tool("prettier --check **/*.{ts,css} index.html"))
}

fn typescript() -> Result<()> {
    install::npm_packages()?;
    run_command(&mut npm_tool("oxlint --deny-warnings"))?;
    let projects = ["tsconfig.json", "tsconfig.workers.json", "npm"];
    projects.iter().try_for_each(|project| run_command(npm_tool("tsc --project").arg(project)))
}

fn clippy() -> Result<()> {
    install::cargo_subcommand("clippy", "clippy")?;
    run_command(&mut command(
        "cargo clippy --workspace --all-targets --all-features -- -D warnings",
    ))
}

fn native() -> Result<()> {
    run_command(&mut command(&format!("cargo test {PRODUCT}")))?;
    // By itself, xtask has the dependencies that were compiled to run it.
    run_command(&mut command("cargo test --package xtask"))
}
