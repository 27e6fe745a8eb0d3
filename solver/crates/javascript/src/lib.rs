//! Checks JavaScript and TypeScript: does some input to `check` make an `assert` fail?
//!
//! | Stage | Module | Job |
//! |---|---|---|
//! | Link | `link` | Finds the imported files, and has the crate `ecmascript` compile each |
//! | Load | `load` | Runs their top levels once, on constants |
//! | Execute | `run`, `library` | Follows `check` with terms for its inputs, and merges states where they meet |
//! | Compile | `run::compile` | Makes a transducer of each loop that walks a string |
//! | Ask | `explore`, `question`, `agenda` | Writes the paths on which an `assert` fails as statements, for a [`Solver`] |
//! | Confirm | `replay`, `look`, `solve` | Runs the check on the model, and on short inputs as a second opinion |
//! | Warn | `caveats` | Says what a proof leaves out |
//!
//! This check comes to `t₁ := html.replace(/<b>/g, "")` and `assert contains(t₁, "<b>")`.
//!
//! ```
//! use backstitch_javascript::{Files, Input, read};
//! use terms::Model;
//!
//! let text = r#"function check(html) { assert(!html.replace(/<b>/g, "").includes("<b>")); }"#;
//! let budget = base::Budget::default();
//! let (source, reading) = read(Input { name: "", text, loader: &mut Files::default() }, "check", &budget);
//! assert!(reading.diagnostics.is_empty() && reading.checks[0].gap.is_none());
//!
//! let input = Model::of_strings([("html", "<<b>b>".into())].into_iter());
//! let replay = source.unwrap().replay(&input, &budget).unwrap();
//! assert_eq!(replay.calls[0].result, r#""<b>""#);
//! ```

#![no_std]

extern crate alloc;
#[cfg(test)]
extern crate std;

mod agenda;
mod caveats;
mod entry;
mod explore;
mod formulas;
mod heap;
mod library;
mod link;
mod load;
mod loader;
mod look;
mod object;
mod obstacle;
mod question;
mod replay;
mod run;
mod solve;
mod subjects;
mod value;

use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use base::{Budget, Set, SharedSort, Span, Stop};
use readers::{Check, Diagnostic, Fault, MAX_ERRORS, Reading, Script};

use self::entry::Entry;
pub use self::entry::declares_check;
use self::explore::{Exploration, Goal, Path};
use self::formulas::Formulas;
use self::link::MAIN;
use self::load::World;
pub use self::loader::{Files, ImportKind, Loader};
use self::look::{Literal, add_literals};
use self::obstacle::Kind;
pub use self::replay::{Capture, Replay, ReplayedCall};
use self::run::Mode;
pub use self::solve::{Answer, Solver, Steps};
pub use self::subjects::{Returns, Subject, subjects};

/// The main file, and a way to the files that it imports.
pub struct Input<'a> {
    /// It is empty for a text that has none.
    pub name: &'a str,
    pub text: &'a str,
    pub loader: &'a mut dyn Loader,
}

/// A program that has been loaded, and the function in it that is checked.
#[derive(Clone)]
pub struct Source {
    world: Rc<World>,
    check: Entry,
    literals: Rc<[Literal]>,
    /// The first exploration, if it has met a loop. Later ones start from its terms, and so find its transducers built.
    explored: Option<Rc<(Formulas, Exploration)>>,
}

/// Reads a program, and explores a function of it once to find its errors. The script has the question that it
/// asks, unless that takes several.
pub fn read(input: Input<'_>, function: &str, budget: &Budget) -> (Option<Source>, Reading) {
    let mut reading = Reading {
        script: Script::default(),
        checks: vec![Check::default()],
        diagnostics: Vec::new(),
    };
    let (source, result) = match Source::load(input, function, budget) {
        Ok(mut source) => {
            let result = source.describe(&mut reading, budget).map_err(Fault::from);
            (Some(source), result)
        }
        Err(fault) => (None, Err(fault)),
    };
    match result {
        Err(Fault::Bad(error)) => reading.diagnostics.push(*error),
        Err(Fault::Stopped(stop)) => reading.checks[0].gap = Some(stop.into()),
        Err(Fault::Consequent) | Ok(()) => {}
    }
    (source, reading)
}

/// The functions at the top level whose names start with `check`, each with its first line.
///
/// A check that is written in another way, as in `const checkA = wrap(f)`, is listed too. Reading it is an
/// error, which is better than leaving it out in silence.
pub fn check_names(
    name: &str,
    text: &str,
    budget: &Budget,
) -> Result<Vec<(String, Span)>, Diagnostic> {
    let module = link::compile_main(name, text, budget).map_err(as_error)?;
    let checks = Entry::all(&module, text).into_iter().filter(|it| it.name.starts_with("check"));
    let mut checks: Vec<_> = checks.map(|it| (it.name, it.head)).collect();
    let mut listed: Set<_> = checks.iter().map(|(name, _)| name.clone()).collect();
    // A variable such as `checksum` is not meant as one.
    let is_check = |name: &str| {
        name.strip_prefix("check").is_some_and(|rest| !rest.starts_with(char::is_lowercase))
    };
    let others = module.possible_functions.into_iter();
    checks.extend(others.filter(|(name, _)| is_check(name) && listed.insert(name.clone())));
    checks.shared_sort_by_key(|it| it.1);
    Ok(checks.into_iter().map(|(name, head)| (String::from(&*name), head)).collect())
}

fn as_error(fault: Fault) -> Diagnostic {
    match fault {
        Fault::Bad(error) => *error,
        Fault::Stopped(stop) => Diagnostic::error(Span::default(), format!("{stop}")),
        Fault::Consequent => Diagnostic::error(Span::default(), "the text has an error"),
    }
}

impl Source {
    fn load(input: Input<'_>, function: &str, budget: &Budget) -> Result<Self, Fault> {
        let text = input.text;
        let program = link::link(input, budget)?;
        let check = Entry::named(function, program.main(), text)?;
        let world = Rc::new(World::load(program, budget)?);
        Ok(Self { world, check, literals: Rc::default(), explored: None })
    }

    /// The terms for an exploration.
    fn formulas(&self, budget: &Budget) -> Formulas {
        self.explored
            .as_ref()
            .map_or_else(|| self.world.formulas(budget), |it| it.0.with_budget(budget))
    }

    fn describe(&mut self, reading: &mut Reading, budget: &Budget) -> Result<(), Stop> {
        let mut formulas = self.world.formulas(budget);
        let exploration = self.explore(Goal::Failure, &mut formulas)?;
        self.literals = self.literals_of(&exploration, budget).into();
        if !exploration.has_assertion && exploration.doubts().any(|it| it.kind >= Kind::Unsupported)
        {
            reading.diagnostics = self.obstacles(&exploration, budget);
        } else if let Some(doubt) = exploration.doubts().next() {
            let line = readers::Position::of(self.world.text(), doubt.error.span.start).line;
            let why = format!("no one formula says what line {line} does on every input");
            reading.checks[0].gap = Some(terms::Reason::Incomplete(why));
        } else {
            if !exploration.has_assertion && !self.check.has_only_traps {
                let help = "state what should hold, as in `assert(!result.includes(\"<\"))`";
                reading.diagnostics.push(self.nothing_is_checked(help));
            }
            let paths: Vec<&Path> = exploration.paths.iter().collect();
            (reading.script, reading.checks[0]) = question::question(self, &mut formulas, &paths)?;
        }
        self.explored = formulas
            .has_tried_a_loop()
            .then(|| Rc::new((formulas.with_budget(&Budget::default()), exploration)));
        Ok(())
    }

    /// Statements that hold only for counterexamples, though perhaps not for all.
    pub fn sure_failures(
        &self,
        budget: &Budget,
    ) -> Result<(readers::Script, readers::Check), Stop> {
        let mut formulas = self.formulas(budget);
        let exploration = self.explore(Goal::Failure, &mut formulas)?;
        let paths: Vec<&Path> = exploration.paths.iter().filter(|it| it.doubt.is_none()).collect();
        question::question(self, &mut formulas, &paths)
    }

    /// Those of the main file, and of what the check has used in the others.
    fn literals_of(&self, exploration: &Exploration, budget: &Budget) -> Vec<Literal> {
        let (mut literals, effects) = (vec![Literal::Text("".into())], &exploration.effects);
        add_literals(&self.world.program.main().code, &mut literals, budget);
        if self.world.program.files.len() > 1 {
            literals.extend(effects.patterns.values().iter().cloned().map(Literal::Regex));
        }
        for (_, code) in effects.called.iter().filter(|it| it.0.0 != MAIN) {
            add_literals(code, &mut literals, budget);
        }
        literals
    }

    /// The errors of a check that gets to no `assert`: all the obstacles on its way, each once.
    fn obstacles(&self, exploration: &Exploration, budget: &Budget) -> Vec<Diagnostic> {
        let survey = Exploration::new(Goal::Failure, 1).run(
            self,
            &mut self.world.formulas(budget),
            Mode::Survey,
        );
        let later = survey.map(|it| it.obstacles).unwrap_or_default();
        let (mut sites, mut causes) = (Set::default(), Set::default());
        let all = exploration.doubts().filter(|it| it.kind >= Kind::Unsupported).chain(&later);
        let new = all.filter(|it| {
            let (is_new_site, is_new_cause) = (
                sites.insert(it.site),
                causes.insert((it.root().site, it.root().error.message.clone())),
            );
            is_new_site && is_new_cause
        });
        let mut errors: Vec<Diagnostic> =
            new.take(MAX_ERRORS).map(|it| self.world.program.error(it)).collect();
        errors.shared_sort_by_key(|it| it.span);
        errors
    }
}
