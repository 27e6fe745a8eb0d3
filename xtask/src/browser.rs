//! Running the scripts that drive the built site in a browser.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Result, ensure};

use crate::background::Job;
use crate::install::{CHROMIUM, FIREFOX};
use crate::shell::{command, npm_tool, run};
use crate::solvers::Ours;
use crate::wasm::Profile;
use crate::{bench, package, site};

const COMPILED: &str = "target/browser";

/// Some of the test files in `tests/browser/`.
pub struct Tests {
    files: Vec<PathBuf>,
    profile: Profile,
}

impl Tests {
    /// All files, or those whose name contains `only`.
    pub fn select(only: Option<&str>, profile: Profile) -> Result<Self> {
        let mut files = site::files_in("tests/browser")?;
        files.retain(|file| {
            let name = file.file_name().unwrap_or_default().to_string_lossy();
            name.ends_with(".test.ts") && name.contains(only.unwrap_or_default())
        });
        ensure!(!files.is_empty(), "no browser test file has such a name");
        Ok(Self { files, profile })
    }

    /// Builds what the files test.
    pub fn build(&self) -> Result<()> {
        site::build(self.profile)?;
        if self.has("packages.test.ts") { package::build(self.profile) } else { Ok(()) }
    }

    /// Runs the files. `builds` is the job that calls [`Self::build`], if one has been started.
    pub fn run(&self, builds: Option<Job>) -> Result<()> {
        let mut node = node()?;
        if self.has("firefox.test.ts") {
            node.env(FIREFOX.variable, FIREFOX.path()?);
        }
        builds.map_or_else(|| self.build(), Job::finish)?;
        if self.profile == Profile::Quick {
            node.env("BACKSTITCH_QUICK", "1");
        }
        run(node
            .args(["--test", "--test-reporter=spec", "--test-concurrency=2"])
            .args(compile(&self.files)?))
    }

    fn has(&self, name: &str) -> bool {
        self.files.iter().any(|file| file.ends_with(name))
    }
}

/// Runs a script of `tests/tools/`.
pub fn tool(name: &str, profile: Profile) -> Result<()> {
    tool_on(name, &[], profile)
}

/// Runs a script of `tests/tools/` on some files or folders.
pub fn tool_on(name: &str, paths: &[PathBuf], profile: Profile) -> Result<()> {
    for path in paths {
        ensure!(path.exists(), "{} does not exist", path.display());
    }
    let mut node = node()?;
    site::build(profile)?;
    run(node.args(compile(&[format!("tests/tools/{name}.ts").into()])?).args(paths))
}

/// Measures the page, and times its solver against the command line.
pub fn bench_page() -> Result<()> {
    let command_line = Ours::new(None, Duration::ZERO)?.binary;
    tool_on("bench", &[command_line, bench::write_searches()?], Profile::Release)
}

/// Times the npm package's wasm module against the native solver, on a folder of files.
pub fn bench_wasm(corpus: &Path) -> Result<()> {
    run(&mut command("cargo build --release --package backstitch-cli --example measure"))?;
    package::npm_package(Profile::Release)?;
    run(node()?.args(compile(&["tests/tools/wasm.ts".into()])?).arg(corpus))
}

/// A Node command that knows where Chromium is.
fn node() -> Result<Command> {
    let mut node = command("node --enable-source-maps");
    node.env(CHROMIUM.variable, CHROMIUM.path()?);
    Ok(node)
}

/// Turns TypeScript files into modules that Node 20 can run.
pub fn compile(files: &[PathBuf]) -> Result<Vec<PathBuf>> {
    run(npm_tool("esbuild --bundle --platform=node --format=esm --packages=external")
        .args(["--sourcemap", "--log-level=warning", &format!("--outdir={COMPILED}")])
        .args(files))?;
    let compiled = |file: &PathBuf| {
        Path::new(COMPILED).join(file.file_name().unwrap_or_default()).with_extension("js")
    };
    Ok(files.iter().map(compiled).collect())
}
