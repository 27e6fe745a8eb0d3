//! The project's chores. Each installs what it needs, so a fresh clone with Rust and Node will do.

mod api;
mod audit;
mod background;
mod bench;
mod browser;
mod check;
mod compare;
mod install;
mod neighbours;
mod notices;
mod oracle;
mod order;
mod package;
mod serve;
mod shell;
mod site;
mod solvers;
mod syntax;
mod wasm;

use anyhow::Result;
use clap::{Args, Parser};

use crate::check::Stage;
use crate::wasm::Profile;

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about = "Builds, serves and tests Backstitch")]
enum Task {
    /// Build the site quickly, and serve it on this machine
    Serve {
        /// The port to listen on. Without it: 8080, or any free port if that is taken
        #[arg(long)]
        port: Option<u16>,
        /// Build the site as `build` does: small and fast, but several minutes later
        #[arg(long)]
        tuned: bool,
        /// Build quickly, which is the default
        #[arg(long, conflicts_with = "tuned")]
        quick: bool,
    },
    /// Write the static site to dist/
    Build(Build),
    /// Write the site as an archive, and the solver as an npm package, to target/packages/
    Package(Build),
    /// Run the format check, the lints, the type checks and the tests
    Test {
        /// The stages to run. Without any: all of them
        stages: Vec<Stage>,
        /// Run only the browser test files whose name contains this
        #[arg(long, value_name = "NAME")]
        only: Option<String>,
        #[command(flatten)]
        build: Build,
    },
    /// Check the solver against Z3 and cvc5 on random formulas
    Compare(compare::Compare),
    /// Check the solver against Node on random JavaScript
    Oracle(oracle::Oracle),
    /// Check the parser of JavaScript and TypeScript against oxc on a folder of files
    Syntax(syntax::Syntax),
    /// Ask Z3 and cvc5 for a counterexample to each lemma that the solver uses on some files
    Audit(audit::Audit),
    /// Measure the solver on folders of files and on generated programs
    Bench(bench::Bench),
    /// Measure the page: its download sizes, the time from a step to its picture, and its solver's speed
    BenchPage,
    /// List the functions that most of these files run, which the command line then keeps together
    Order {
        #[arg(required = true)]
        files: Vec<std::path::PathBuf>,
    },
    /// Measure the solver in Chromium, against the native solver and npm's z3-solver
    BenchWasm {
        /// A folder of .smt2 and .sl files, or a folder of such folders
        corpus: std::path::PathBuf,
    },
    /// Check that each step of some programs fits a projector, with every label legible
    Fit {
        /// Files of programs, or folders of them
        #[arg(required = true)]
        programs: Vec<std::path::PathBuf>,
        #[command(flatten)]
        build: Build,
    },
    /// Take the README's screenshot
    Screenshot {
        /// Instead, photograph every example at three sizes in both themes, into target/gallery/
        #[arg(long)]
        gallery: bool,
        #[command(flatten)]
        build: Build,
    },
    /// Export the examples' graphs and the lessons' slides to target/figures/, and compile them with dot and pdflatex
    Figures(Build),
}

#[derive(Args)]
struct Build {
    /// Build faster, at the cost of a larger and slower page
    #[arg(long)]
    quick: bool,
}

impl Build {
    fn profile(&self) -> Profile {
        if self.quick { Profile::Quick } else { Profile::Release }
    }
}

fn main() -> Result<()> {
    let task = Task::parse();
    let invoked_in = std::env::current_dir()?;
    std::env::set_current_dir(shell::root())?;
    match task {
        Task::Serve { port, tuned, quick: _ } => {
            site::build(if tuned { Profile::Release } else { Profile::Quick })?;
            serve::serve(port)
        }
        Task::Package(build) => {
            site::build(build.profile())?;
            package::build(build.profile())
        }
        Task::Build(build) => site::build(build.profile()),
        Task::Test { stages, only, build } => check::run(&stages, only.as_deref(), build.profile()),
        Task::Compare(compare) => compare.run(),
        Task::Oracle(oracle) => oracle.run(),
        Task::Syntax(syntax) => syntax.run(&invoked_in),
        Task::Audit(audit) => audit.run(&invoked_in),
        Task::Bench(bench) => bench.run(),
        Task::BenchWasm { corpus } => browser::bench_wasm(&invoked_in.join(corpus)),
        Task::Order { files } => {
            order::run(&Vec::from_iter(files.iter().map(|it| invoked_in.join(it))))
        }
        Task::BenchPage => browser::bench_page(),
        Task::Fit { programs, build } => {
            let programs: Vec<_> = programs.iter().map(|path| invoked_in.join(path)).collect();
            browser::tool_on("fit", &programs, build.profile())
        }
        Task::Screenshot { gallery, build } => {
            browser::tool(if gallery { "gallery" } else { "screenshot" }, build.profile())
        }
        Task::Figures(build) => {
            install::program("dot", &["graphviz"])?;
            install::program("pdflatex", &["texlive-latex-base", "texlive-pictures"])?;
            install::program("pdftoppm", &["poppler-utils"])?;
            if shell::output(&mut shell::command("kpsewhich beamer.cls")).is_none() {
                install::debian_packages(&["texlive-latex-recommended"])?;
            }
            browser::tool("figures", build.profile())
        }
    }
}
