//! The stages of `cargo xtask test`.

use anyhow::Result;
use clap::ValueEnum;

use crate::oracle::Oracle;
use crate::shell::{announce, command, npm_tool, run as run_command};
use crate::wasm::{self, Profile};
use crate::{api, browser, install};

/// The stages, quickest first.
#[derive(Clone, Copy, Debug, ValueEnum)]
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
    for stage in stages {
        announce(&format!("Stage: {stage:?}"));
        match stage {
            Stage::Format => {
                install::cargo_subcommand("fmt", "rustfmt")?;
                install::npm_packages()?;
                run_command(&mut command("cargo fmt --all --check"))?;
                run_command(&mut npm_tool("prettier --check **/*.{ts,css} index.html"))?;
            }
            Stage::Typescript => {
                install::npm_packages()?;
                run_command(&mut npm_tool("oxlint --deny-warnings"))?;
                for project in ["tsconfig.json", "tsconfig.workers.json", "npm"] {
                    run_command(npm_tool("tsc --project").arg(project))?;
                }
            }
            Stage::Clippy => {
                install::cargo_subcommand("clippy", "clippy")?;
                let clippy = "cargo clippy --workspace --all-targets --all-features -- -D warnings";
                run_command(&mut command(clippy))?;
            }
            Stage::NoStd => wasm::check_without_std()?,
            Stage::Native => run_command(&mut command("cargo test --workspace --all-features"))?,
            Stage::Oracle => Oracle::QUICK.run()?,
            Stage::Api => api::check()?,
            Stage::Browser => browser::test(only, profile)?,
        }
    }
    announce("All stages passed");
    Ok(())
}
