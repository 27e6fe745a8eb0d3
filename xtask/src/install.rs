//! Installing what a new machine lacks.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Once;
use std::{env, fs};

use anyhow::{Context, Result, ensure};

use crate::shell::{announce, command, find, output, run};

/// Installs the npm packages, unless those of this lock file are there.
pub fn npm_packages() -> Result<()> {
    let stamp = "node_modules/.installed-lock.json";
    let lock = fs::read("package-lock.json")?;
    if fs::read(stamp).is_ok_and(|installed| installed == lock) {
        return Ok(());
    }
    ensure!(find("npm").is_some(), "the page needs Node.js 20.19+ or 22.12+, with npm");
    announce("Installing the npm packages");
    run(&mut command("npm ci --ignore-scripts --include=dev --no-audit --no-fund"))?;
    Ok(fs::write(stamp, lock)?)
}

/// Installs the rustup component behind `cargo SUBCOMMAND`, if it is missing.
pub fn cargo_subcommand(subcommand: &str, component: &str) -> Result<()> {
    if output(command("cargo").args([subcommand, "--version"])).is_some() {
        return Ok(());
    }
    announce(&format!("Installing {component} with rustup"));
    run(command("rustup component add").arg(component))
}

/// Finds a program, after installing these Debian packages if need be.
pub fn program(name: &str, packages: &[&str]) -> Result<PathBuf> {
    if find(name).is_none() {
        debian_packages(packages).with_context(|| format!("{name} is needed on PATH"))?;
    }
    find(name).with_context(|| format!("{name} is still not on PATH"))
}

/// Where a browser may be found.
pub struct Browser {
    /// The environment variable with its path.
    pub variable: &'static str,
    /// Its names on `PATH`. The first is also Debian's package.
    names: &'static [&'static str],
    on_macos: &'static str,
}

pub const CHROMIUM: Browser = Browser {
    variable: "CHROMIUM",
    names: &["chromium", "chromium-browser", "google-chrome", "chrome"],
    on_macos: "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
};

pub const FIREFOX: Browser = Browser {
    variable: "FIREFOX",
    names: &["firefox-esr", "firefox"],
    on_macos: "/Applications/Firefox.app/Contents/MacOS/firefox",
};

impl Browser {
    /// The one that the variable names, or one that is installed, or Debian's.
    pub fn path(&self) -> Result<PathBuf> {
        let Self { variable, names, on_macos } = *self;
        env::var_os(variable)
            .map(PathBuf::from)
            .or_else(|| names.iter().copied().find_map(find))
            .or_else(|| Path::new(on_macos).exists().then(|| on_macos.into()))
            .map_or_else(|| program(names[0], &names[..1]), Ok)
            .with_context(|| format!("{} was not found; set {variable} to its path", names[0]))
    }
}

/// Installs those of the packages that are missing. It never removes another to make room.
pub fn debian_packages(packages: &[&str]) -> Result<()> {
    let is_installed = |package: &str| {
        output(command("dpkg-query --show --showformat=${db:Status-Status}").arg(package))
            .is_some_and(|status| status == "installed")
    };
    let missing: Vec<&str> = packages.iter().copied().filter(|name| !is_installed(name)).collect();
    if missing.is_empty() {
        return Ok(());
    }
    let names = missing.join(" ");
    ensure!(find("apt-get").is_some(), "there is no apt-get to install {names} with");
    announce(&format!("Installing Debian packages: {names}"));
    static UPDATE: Once = Once::new();
    UPDATE.call_once(|| {
        // One unreachable source fails the update, though the others may have what we need.
        if let Err(error) = run(&mut apt_get("update")) {
            eprintln!("warning: {error}");
        }
    });
    run(apt_get("install --yes --no-install-recommends --no-remove").args(missing))
}

fn apt_get(arguments: &str) -> Command {
    let is_root = output(&mut command("id -u")).is_some_and(|id| id == "0");
    let sudo = if is_root { "" } else { "sudo" };
    command(&format!("{sudo} env DEBIAN_FRONTEND=noninteractive apt-get {arguments}"))
}
