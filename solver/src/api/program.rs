//! A text that has been read, and what can be asked about it.

use alloc::format;
use alloc::rc::Rc;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use base::{Budget, Span, Stop};
use explain::trace::{Observer, Trace};
use explain::{Checked, Fragment, Stage};
use javascript::Replay;
use readers::{Check, Diagnostic, Reading, Script, Syntax, span};
use terms::{Model, Options, Outcome, Problem, Reason, rerun};

use super::code::Code;
use super::experiments::Experiment;
use super::language::has_error;
use super::{InputLanguage, answer};

/// The memory for each term in a copy of a script, with its share of the variables and statements.
const BYTES_PER_COPIED_TERM: usize = 128;

/// A program in the path language, an SMT-LIB script, or a check in JavaScript.
///
/// It asks one or more questions, its *checks*, which are numbered from 0. A script has one for each
/// `check-sat`, and any other program has one. For JavaScript, `sat` means that an `assert` can fail.
///
/// ```
/// use backstitch::{Budget, Options, Program, Verdict};
///
/// let program = Program::parse(r#"y := x + x; assert y == "abab""#).unwrap();
/// let outcome = program.solve(0, &Options::default(), &Budget::default());
/// let Verdict::Sat(model) = outcome.verdict else { panic!("the path is feasible") };
/// assert_eq!(model.get("x").unwrap().to_string(), r#""ab""#);
/// ```
#[derive(Clone)]
pub struct Program {
    /// For a trace to quote.
    text: Rc<str>,
    language: InputLanguage,
    /// JavaScript is answered from this. Its script only serves the analyses.
    source: Option<Rc<dyn Code>>,
    script: Script,
    checks: Vec<Check>,
    warnings: Vec<Diagnostic>,
}

impl Program {
    pub(super) fn new(
        text: &str,
        language: InputLanguage,
        reading: Reading,
    ) -> Result<Self, Vec<Diagnostic>> {
        if has_error(&reading) {
            return Err(reading.diagnostics);
        }
        let Reading { script, checks, diagnostics: warnings } = reading;
        Ok(Self { text: text.into(), language, source: None, script, checks, warnings })
    }

    pub(super) fn with_source(self, source: Option<Rc<dyn Code>>) -> Self {
        Self { source, ..self }
    }

    /// The language that it is written in.
    pub fn language(&self) -> InputLanguage {
        self.language
    }

    /// Whether it is SMT-LIB. JavaScript counts as [`Syntax::Path`] here.
    pub fn syntax(&self) -> Syntax {
        if self.language == InputLanguage::SmtLib { Syntax::SmtLib } else { Syntax::Path }
    }

    /// What may not do what was meant, in order.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// How many checks it has.
    pub fn check_count(&self) -> usize {
        self.checks.len()
    }

    fn check(&self, index: usize) -> Check {
        self.checks.get(index).cloned().unwrap_or_else(|| Check {
            gap: Some(Reason::Incomplete("the program has no such check".into())),
            ..Check::default()
        })
    }

    /// Answers one check. If there is no such check, the answer is `unknown`.
    pub fn solve(&self, check: usize, options: &Options, budget: &Budget) -> Outcome {
        self.answer(check, options, budget, None).outcome
    }

    /// Answers one check, and records the steps. The observer sees each as it is taken; pass
    /// `&mut ()` to wait for the end.
    ///
    /// ```
    /// use backstitch::{Budget, Options, Program};
    ///
    /// let program = Program::parse("y := reverse(x); assert y in /ab+/").unwrap();
    /// let (_, trace) = program.solve_with_steps(0, &Options::default(), &Budget::default(), &mut ());
    /// for step in (0..trace.len()).filter_map(|index| trace.step(index)) {
    ///     println!("{}", step.sentence);
    /// }
    /// ```
    pub fn solve_with_steps(
        &self,
        check: usize,
        options: &Options,
        budget: &Budget,
        observer: &mut dyn Observer,
    ) -> (Outcome, Trace) {
        let checked = self.answer(check, options, budget, Some(observer));
        (checked.outcome, checked.trace.unwrap_or_default().quoting(&self.text))
    }

    /// What a JavaScript check does on the inputs of a model. It is `None` for another language, and if
    /// the budget runs out.
    ///
    /// ```
    /// use backstitch::{Budget, Options, Program, Verdict};
    ///
    /// let text = r#"function check(x) { assert(x.replace(/a+/, "b") !== "b!"); }"#;
    /// let (program, budget) = (Program::parse(text).unwrap(), Budget::default());
    /// let Verdict::Sat(model) = program.solve(0, &Options::default(), &budget).verdict else {
    ///     panic!("there is a counterexample")
    /// };
    /// assert_eq!(program.replay(&model, &budget).unwrap().calls[0].result, r#""b!""#);
    /// ```
    pub fn replay(&self, model: &Model, budget: &Budget) -> Option<Replay> {
        self.source.as_ref()?.replay(model, budget)
    }

    /// Runs a check on the inputs of a model, such as one from before the program was edited, and gives
    /// the first statement that is seen to fail, or `Some(None)` if all hold.
    ///
    /// Where a function has several results, it gives the model's if it can. The answer is `None` if it
    /// depends on a value that the model lacks, if the budget runs out, and for JavaScript, which has
    /// [`Self::replay`].
    ///
    /// ```
    /// use backstitch::{Budget, Options, Program, Verdict};
    ///
    /// let (old, budget) = (Program::parse("assert x in /b.*/").unwrap(), Budget::default());
    /// let Verdict::Sat(model) = old.solve(0, &Options::default(), &budget).verdict else {
    ///     panic!("the path is feasible")
    /// };
    /// assert_eq!(old.first_failure(0, &model, &budget), Some(None));
    /// let new = Program::parse("assert x in /bb.*/").unwrap();
    /// assert_eq!(new.first_failure(0, &model, &budget).unwrap().unwrap().start, 0);
    /// ```
    pub fn first_failure(
        &self,
        check: usize,
        model: &Model,
        budget: &Budget,
    ) -> Option<Option<Span>> {
        let problem = self.problem(check, budget).ok().filter(|_| self.source.is_none())?;
        let run = rerun(&self.script.terms, &problem, model, budget).ok()?;
        (run.failed.is_some() || !(run.has_gaps || problem.is_partial)).then_some(run.failed)
    }

    /// Whether any input to a JavaScript check gets as far as an `assert`. If none does, its `unsat` says
    /// nothing about the claims. It is `None` for another language, and if the solver cannot tell.
    pub fn reaches_an_assertion(&self, budget: &Budget) -> Option<bool> {
        self.source.as_ref()?.reaches_an_assertion(budget)
    }

    /// What the `unsat` of a JavaScript check leaves out, beyond [`Self::warnings`]. Call it once you have
    /// that verdict. For another language there is nothing.
    ///
    /// There is a warning if no input reaches an `assert`, if some inputs throw, if a call changes state
    /// that a second call would see, and if another function looks like a check but was not run. If the
    /// budget is too small to tell, a warning says so.
    ///
    /// ```
    /// use backstitch::{Budget, Options, Program};
    ///
    /// let text = "function check(x) { decodeURIComponent(x); assert(x !== '%'); }";
    /// let (program, budget) = (Program::parse(text).unwrap(), Budget::default());
    /// assert_eq!(program.solve(0, &Options::default(), &budget).verdict.status(), "unsat");
    /// assert_eq!(program.proof_warnings(&budget)[0].message, r#"`check("%")` throws here"#);
    /// ```
    pub fn proof_warnings(&self, budget: &Budget) -> Vec<Diagnostic> {
        let mut caveats = self.source.as_ref().map(|it| it.caveats(budget)).unwrap_or_default();
        caveats.retain(|new| self.warnings.iter().all(|old| old.message != new.message));
        caveats
    }

    /// Solving adds terms, so it works on a copy of the script. A check that cannot be answered
    /// needs none.
    fn answer(
        &self,
        check: usize,
        options: &Options,
        budget: &Budget,
        observer: Option<&mut dyn Observer>,
    ) -> Checked {
        if let Some(source) = self.source.as_ref().filter(|_| check == 0) {
            return source.answer(options, budget, observer);
        }
        let mut check = self.check(check);
        if check.gap.is_none() {
            check.gap = self.afford_copy(budget).err().map(Reason::from);
        }
        let mut script = if check.gap.is_none() { self.script.clone() } else { Script::default() };
        answer(&mut script, &check, options, budget, observer, None)
    }

    fn afford_copy(&self, budget: &Budget) -> Result<(), Stop> {
        budget.reserve(self.script.terms.len(), BYTES_PER_COPIED_TERM)
    }

    /// Solves a check, and gives each of its lemmas to `take`.
    #[cfg(feature = "audit")]
    #[doc(hidden)]
    pub fn audit(
        &self,
        check: usize,
        options: &Options,
        budget: &Budget,
        sabotage: &explain::audit::Sabotage,
        take: &mut dyn FnMut(explain::audit::Lemma),
    ) {
        if let Ok(problem) = self.problem(check, budget) {
            explain::audit::lemmas(
                &mut self.script.terms.clone(),
                &problem,
                options,
                budget,
                sabotage,
                take,
            );
        }
    }

    /// The question that a check asks or, for JavaScript that no one formula describes, the part that is sure.
    pub(super) fn experiment(
        &self,
        check: usize,
        budget: &Budget,
    ) -> Result<Experiment, Diagnostic> {
        match (self.problem(check, budget), &self.source) {
            (Ok(problem), _) => {
                Ok(Experiment { terms: self.script.terms.clone(), problem, is_whole: true })
            }
            (Err(error), Some(source)) if check == 0 => {
                let (script, check) = source.sure_failures(budget).map_err(|_| error)?;
                Ok(Experiment {
                    problem: script.problem(&check),
                    terms: script.terms,
                    is_whole: false,
                })
            }
            (Err(error), _) => Err(error),
        }
    }

    /// The whole question that a check asks.
    fn problem(&self, check: usize, budget: &Budget) -> Result<Problem, Diagnostic> {
        let check = self.check(check);
        // An analysis may work on a copy of the terms, however few of them the check uses.
        let stop = budget.spend(1).and_then(|()| self.afford_copy(budget)).err();
        match check.gap.clone().or(stop.map(Reason::from)) {
            Some(reason) => Err(Diagnostic::error(span(0, 0), reason.to_string())),
            None => Ok(self.script.problem(&check)),
        }
    }

    /// The paper's fragment that a check is in, or the statement that takes it outside.
    ///
    /// ```
    /// use backstitch::{FragmentKind, Program};
    ///
    /// let program = Program::parse(r#"y := split(x, "-"); assert y in /a+/"#).unwrap();
    /// assert_eq!(program.fragment(0).kind, FragmentKind::Relational);
    /// assert_eq!(program.fragment(0).complexity, "EXPSPACE-complete");
    /// ```
    pub fn fragment(&self, check: usize) -> Fragment {
        self.fragment_within(check, &unlimited())
    }

    /// [`Self::fragment`], within a budget. If that runs out, the check counts as outside the
    /// fragments, and the explanation says why.
    pub fn fragment_within(&self, check: usize, budget: &Budget) -> Fragment {
        let nothing = |why: &dyn fmt::Display| {
            Fragment::outside(&format!("Nothing can be said: {why}."), None)
        };
        match self.problem(check, budget) {
            Ok(problem) => explain::classify(&self.script.terms, &problem, budget)
                .unwrap_or_else(|stop| nothing(&stop)),
            Err(error) => nothing(&error),
        }
    }

    /// The four stages of the paper's reduction to a program that has only transducers.
    ///
    /// ```
    /// use backstitch::{Budget, Program};
    ///
    /// let program = Program::parse("y := x + reverse(x); assert y in /a.*b/").unwrap();
    /// let stages = program.reduction(0, &Budget::default()).unwrap();
    /// assert!(!stages[3].program.contains("reverse("));
    /// ```
    ///
    /// # Errors
    ///
    /// If the reduction does not apply, with the statement that it does not apply to. Also if a
    /// stage would be longer than 4 MB, or the budget runs out.
    pub fn reduction(&self, check: usize, budget: &Budget) -> Result<Vec<Stage>, Diagnostic> {
        explain::reduce(&self.script.terms, &self.problem(check, budget)?, budget)
    }

    /// One check as an SMT-LIB script. What the standard lacks is written as OSTRICH writes it.
    ///
    /// # Errors
    ///
    /// If a statement has no equivalent, as one with a two-way transducer has not.
    pub fn to_smtlib(&self, check: usize) -> Result<String, Diagnostic> {
        self.to_smtlib_within(check, &unlimited())
    }

    /// [`Self::to_smtlib`], within a budget.
    ///
    /// # Errors
    ///
    /// As for [`Self::to_smtlib`], and if the budget runs out.
    pub fn to_smtlib_within(&self, check: usize, budget: &Budget) -> Result<String, Diagnostic> {
        explain::to_smtlib(&self.script.terms, &self.problem(check, budget)?, budget)
    }
}

fn unlimited() -> Budget {
    Budget::default().with_memory(u64::MAX)
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Program");
        fields
            .field("language", &self.language)
            .field("checks", &self.checks.len())
            .finish_non_exhaustive()
    }
}
