//! `cargo xtask oracle`: compares the solver with Node on random JavaScript.

use anyhow::Result;
use clap::Args;

use crate::shell::{command, run};
use crate::solvers::target;
use crate::{browser, install};

#[derive(Args)]
pub struct Oracle {
    /// How many checks to make
    #[arg(long, default_value_t = 100_000)]
    count: u32,
    /// The seed of the first. Each check has the next
    #[arg(long, default_value_t = 0)]
    seed: u32,
    /// Print the checks that were not answered, too
    #[arg(long)]
    unknowns: bool,
}

impl Oracle {
    /// The run that is part of the tests.
    pub const QUICK: Self = Self { count: 2_000, seed: 0, unknowns: false };

    /// The solver is built with its debug assertions and its checks for overflow.
    pub fn run(&self) -> Result<()> {
        install::npm_packages()?;
        run(&mut command("cargo build --package backstitch --example verdicts"))?;
        run(command("node")
            .args(browser::compile(&["tests/oracle/main.ts".into()])?)
            .arg(target().join("debug/examples/verdicts"))
            .args([self.seed, self.count].map(|number| number.to_string()))
            .args(self.unknowns.then_some("unknowns")))
    }
}
