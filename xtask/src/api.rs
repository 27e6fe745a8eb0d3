//! Guards the promise that a program written against a release keeps working.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::install;
use crate::shell::{announce, command, output, root, run};

/// The commit of each release.
const RELEASES: [&str; 2] = ["2b81fc7", "15e0488"];

/// It reads the JSON of rustdoc, so a new compiler can call for a newer version.
const SEMVER_CHECKS: &str = "0.51.0";

pub fn check() -> Result<()> {
    for release in RELEASES {
        if output(command("git cat-file -e").arg(format!("{release}^{{commit}}"))).is_none() {
            eprintln!("warning: the API is not checked against {release}, which this clone lacks");
            continue;
        }
        compare_declarations(&unpack(release, "as-released")?)?;
        build_on_todays_solver(&unpack(release, "with-todays-solver")?)?;
    }
    Ok(())
}

/// The files of a release, in a folder of their own under `target/`.
fn unpack(release: &str, purpose: &str) -> Result<PathBuf> {
    let folder = root().join("target/releases").join(release).join(purpose);
    fs::create_dir_all(&folder)?;
    let archive = folder.with_extension("tar");
    run(command("git archive --output").arg(&archive).arg(release))?;
    run(command("tar -xf").arg(&archive).arg("-C").arg(&folder))?;
    Ok(folder)
}

fn compare_declarations(release: &Path) -> Result<()> {
    announce("Comparing the public declarations with those of the release");
    let checker = install::cargo_tool("cargo-semver-checks", SEMVER_CHECKS)?;
    let arguments = "semver-checks --package backstitch --release-type minor \
        --only-explicit-features --features serde --baseline-root";
    run(Command::new(checker).args(arguments.split_whitespace()).arg(release.join("solver")))
}

/// The checker does not compare types. The release's command line, page, npm package and examples
/// use nearly all of them.
fn build_on_todays_solver(release: &Path) -> Result<()> {
    announce("Building the release's own programs on today's solver");
    let solver = release.join("solver");
    fs::remove_dir_all(solver.join("src"))?;
    run(command("cp -Rp solver/src solver/README.md").arg(&solver))?;
    // Today's dependencies, with the release's examples in place of today's.
    let manifest = fs::read_to_string("solver/Cargo.toml")?;
    let sections: Vec<&str> =
        manifest.split("\n\n").filter(|section| !section.starts_with("[[example]]")).collect();
    fs::write(solver.join("Cargo.toml"), sections.join("\n\n"))?;
    fs::copy("Cargo.lock", release.join("Cargo.lock"))?;
    let check = "cargo check --workspace --exclude xtask --exclude backstitch-fuzz \
        --lib --bins --examples";
    run(command(check).current_dir(release))
}
