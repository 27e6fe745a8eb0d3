//! `cargo xtask syntax`: compares the parser with oxc on which files are valid.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;

use crate::shell::{command, run};
use crate::solvers::target;
use crate::{browser, install};

#[derive(Args)]
pub struct Syntax {
    /// A folder with JavaScript and TypeScript files at any depth, such as a node_modules
    folder: PathBuf,
    /// How many copies of each file are compared too, each with one small change
    #[arg(long, default_value_t = 3)]
    mutants: u32,
    /// The seed of those changes
    #[arg(long, default_value_t = 0)]
    seed: u32,
    /// Print the disagreements in which we are right, too
    #[arg(long)]
    settled: bool,
}

impl Syntax {
    pub fn run(&self, invoked_in: &Path) -> Result<()> {
        install::npm_packages()?;
        run(&mut command("cargo build --package backstitch-ecmascript --example validity"))?;
        let script = browser::compile(&["tests/syntax/against-oxc.ts".into()])?;
        // Only with the first flag can Node say whether a text is a valid module.
        run(command("node --experimental-vm-modules --no-warnings")
            .args(&script)
            .arg(target().join("debug/examples/validity"))
            .arg(invoked_in.join(&self.folder))
            .args([self.mutants, self.seed].map(|number| number.to_string()))
            .args(self.settled.then_some("settled")))
    }
}
