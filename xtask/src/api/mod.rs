//! Guards the promise that a program written against a release keeps working.

mod promises;
mod rustdoc;
#[cfg(test)]
mod tests;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use self::promises::Promises;
use self::rustdoc::Docs;
use crate::shell::{announce, command, output, root, run};
use crate::site::empty_dir;

/// The commit of each release.
const RELEASES: [&str; 2] = ["2b81fc7", "15e0488"];

/// If a release seems to promise less, then rustdoc's format has changed, and was misread.
const FEWEST_PROMISES: usize = 500;

pub fn check() -> Result<()> {
    let docs = root().join("target/releases/docs");
    let today = Promises::of(&Docs::of(&root(), &docs)?)?;
    for release in RELEASES {
        if output(command("git cat-file -e").arg(format!("{release}^{{commit}}"))).is_none() {
            announce(&format!(
                "Warning: the API is not checked against {release}, which this clone lacks"
            ));
            continue;
        }
        let folder = unpack(release)?;
        announce(&format!("Comparing the public declarations with those of {release}"));
        let released = Promises::of(&Docs::of(&folder, &docs)?)?;
        ensure!(released.len() >= FEWEST_PROMISES, "only {} promises were found", released.len());
        let broken = released.broken_by(&today);
        ensure!(broken.is_empty(), "the API of {release} is broken:\n{}", broken.join("\n"));
        announce(&format!("All {} of its promises are kept", released.len()));
        build_on_todays_solver(&folder)?;
    }
    Ok(())
}

/// The files of a release, in a folder of their own under `target/`.
fn unpack(release: &str) -> Result<PathBuf> {
    let folder = format!("target/releases/{release}");
    empty_dir(&folder)?;
    let folder = root().join(folder);
    let archive = folder.with_extension("tar");
    run(command("git archive --output").arg(&archive).arg(release))?;
    run(command("tar -xf").arg(&archive).arg("-C").arg(&folder))?;
    // Cargo tells packages apart by their versions, not by the folders of their workspaces.
    edit(&folder.join("Cargo.toml"), |manifest| {
        manifest.replacen("\"\nedition", &format!("+{release}\"\nedition"), 1)
    })?;
    fs::copy("Cargo.lock", folder.join("Cargo.lock"))?;
    Ok(folder)
}

/// The release's command line, page, npm package and examples use nearly all of the API.
fn build_on_todays_solver(release: &Path) -> Result<()> {
    announce("Building the release's own programs on today's solver");
    let today = format!("path = {:?}", root().join("solver"));
    for package in ["cli", "fuzz", "npm", "web"] {
        let manifest = release.join(package).join("Cargo.toml");
        edit(&manifest, |text| text.replace(r#"path = "../solver""#, &today))?;
    }
    // With today's profiles, Cargo can use much of what it has compiled for Clippy.
    let own = fs::read_to_string(root().join("Cargo.toml"))?;
    let profiles = |manifest: &str| manifest.find("[profile.dev]").unwrap_or(manifest.len());
    edit(&release.join("Cargo.toml"), |it| [&it[..profiles(it)], &own[profiles(&own)..]].concat())?;
    // Of the release's solver only the examples are left.
    fs::remove_dir_all(release.join("solver/src"))?;
    let examples = format!(
        r#"package = {{ name = "examples", version.workspace = true, edition.workspace = true }}
        dependencies.backstitch = {{ {today}, features = ["audit"] }}
        "#
    );
    fs::write(release.join("solver/Cargo.toml"), examples)?;
    let check = "cargo check --workspace --exclude xtask --exclude backstitch-fuzz \
        --lib --bins --examples --target-dir";
    run(command(check).arg(root().join("target")).current_dir(release))
}

fn edit(file: &Path, change: impl Fn(&str) -> String) -> Result<()> {
    let before = fs::read_to_string(file)?;
    let after = change(&before);
    ensure!(after != before, "{} is not as expected", file.display());
    Ok(fs::write(file, after)?)
}
