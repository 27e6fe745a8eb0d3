//! `cargo xtask oracle`: compares the solver with Node on random JavaScript.

use anyhow::Result;
use clap::{Args, ValueEnum};

use crate::check::PRODUCT;
use crate::shell::{command, run};
use crate::solvers::target;
use crate::{browser, install};

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Generator {
    /// A fixed list of corners of the language
    Corners,
    /// A few tokens in any order, which are seldom valid
    Soup,
    /// One function of regexes, replacements and string methods
    Methods,
    /// One call of a built-in function, with any arguments
    Library,
    /// Whole programs, with closures, loops, classes, modules and more
    Grammar,
    /// Loops over a string, most of which become transducers
    Loops,
}

#[derive(Args)]
pub struct Oracle {
    /// What makes the checks. Without any: each in turn
    generators: Vec<Generator>,
    /// How many checks each makes [default: 100000, or 20000 loops]
    #[arg(long)]
    count: Option<u32>,
    /// The seed of the first. Each check has the next
    #[arg(long, default_value_t = 0)]
    seed: u32,
    /// Print the checks that were not answered, too
    #[arg(long)]
    unknowns: bool,
    #[arg(skip)]
    is_quick: bool,
}

impl Oracle {
    /// The run that is part of the tests.
    pub const QUICK: Self =
        Self { generators: Vec::new(), count: None, seed: 0, unknowns: false, is_quick: true };

    /// A loop takes far longer to check than the others do.
    fn count(&self, generator: Generator) -> u32 {
        let (quick, full) =
            if matches!(generator, Generator::Loops) { (120, 20_000) } else { (2_000, 100_000) };
        self.count.unwrap_or(if self.is_quick { quick } else { full })
    }

    /// The solver is built with its debug assertions and its checks for overflow.
    pub fn run(&self) -> Result<()> {
        install::npm_packages()?;
        run(&mut command(&format!("cargo build {PRODUCT} --example verdicts")))?;
        let script = browser::compile(&["tests/oracle/main.ts".into()])?;
        let all = self.generators.is_empty().then(Generator::value_variants);
        all.unwrap_or(&self.generators).iter().try_for_each(|generator| {
            // Only with the first flag can Node say whether a text is a valid module.
            run(command("node --experimental-vm-modules --no-warnings")
                .args(&script)
                .arg(target().join("debug/examples/verdicts"))
                .arg(format!("{generator:?}").to_lowercase())
                .args([self.seed, self.count(*generator)].map(|number| number.to_string()))
                .args(self.unknowns.then_some("unknowns")))
        })
    }
}
