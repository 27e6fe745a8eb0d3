//! Compiling for WebAssembly.
//!
//! Rustup's prebuilt targets are the first choice. Where rustup cannot supply them, Debian's
//! compiler builds the standard library from source, in a target directory of its own.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::install;
use crate::shell::{announce, command, output, run};

const BROWSER: &str = "wasm32-unknown-unknown";
/// A target that has no `std` at all.
const BARE: &str = "wasm32v1-none";
const FALLBACK_DIR: &str = "target/debian";

/// How much effort goes into a build.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Profile {
    Quick,
    /// As small as can be.
    Release,
    /// As fast as can be.
    Fast,
}

/// Compiles a crate, and gives the path of its module.
pub fn build(package: &str, profile: Profile, rustc_flags: &[&str]) -> Result<PathBuf> {
    let profile = match profile {
        Profile::Quick => "wasm-quick",
        Profile::Release => "wasm",
        Profile::Fast => "wasm-fast",
    };
    let (mut cargo, dir) = cargo("rustc", BROWSER, "std,panic_abort")?;
    announce(&format!("Compiling {package}"));
    cargo.args(["--package", package, "--crate-type=cdylib", "--profile", profile]);
    run(cargo.arg("--").args(rustc_flags))?;
    Ok(Path::new(dir).join(BROWSER).join(profile).join(package.replace('-', "_") + ".wasm"))
}

/// Proves that the solver and its dependencies need no `std`.
pub fn check_without_std() -> Result<()> {
    let (mut cargo, _) = cargo("check", BARE, "core,alloc")?;
    run(cargo.args(["--package=backstitch", "--features=serde"]))
}

/// Installs now what the two functions above would, so that they can then run side by side.
pub fn install_targets() -> Result<()> {
    [BROWSER, BARE].iter().try_for_each(|target| cargo("check", target, "").map(drop))
}

/// A cargo command for `target`, and the directory that it builds in.
fn cargo(subcommand: &str, target: &str, std_crates: &str) -> Result<(Command, &'static str)> {
    let (mut cargo, dir) = if has_target(target) || add_target(target) {
        (command("cargo"), "target")
    } else {
        let mut cargo = debian_cargo().with_context(|| {
            format!("Rust has no {target} target; install it with `rustup target add {target}`")
        })?;
        cargo.arg(format!("-Zbuild-std={std_crates}"));
        (cargo, FALLBACK_DIR)
    };
    cargo.args([subcommand, "--target", target, "--target-dir", dir]);
    Ok((cargo, dir))
}

fn has_target(target: &str) -> bool {
    output(command("rustc --print target-libdir --target").arg(target))
        .is_some_and(|dir| Path::new(&dir).is_dir())
}

fn add_target(target: &str) -> bool {
    if Path::new(FALLBACK_DIR).exists() {
        return false; // Rustup has failed here before.
    }
    announce(&format!("Installing the {target} target with rustup"));
    let is_added = run(command("rustup target add").arg(target)).is_ok() && has_target(target);
    if !is_added {
        announce("Rustup could not supply it, so Debian's Rust compiler will be used for wasm");
    }
    is_added
}

fn debian_cargo() -> Result<Command> {
    install::debian_packages(&["rustc-web", "cargo-web", "rust-web-src"])?;
    let about = output(&mut command("/usr/bin/rustc -vV")).context("Debian's rustc did not run")?;
    let llvm = about
        .lines()
        .find_map(|line| line.strip_prefix("LLVM version: ")?.split('.').next())
        .context("Debian's rustc did not name its LLVM version")?;
    let linker = install::program(&format!("wasm-ld-{llvm}"), &[&format!("lld-{llvm}")])?;
    let mut cargo = command("/usr/bin/cargo");
    cargo
        .env("RUSTC", "/usr/bin/rustc")
        .env("RUSTC_BOOTSTRAP", "1")
        .env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", linker)
        .env_remove("LD_LIBRARY_PATH");
    Ok(cargo)
}
