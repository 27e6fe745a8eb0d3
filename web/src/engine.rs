//! The worker's side of the [protocol](crate::protocol): it solves, and answers for the trace.

mod answers;
mod difference;
mod exercises;
mod experiments;
pub mod javascript;
mod memory;
mod slides;
mod watch;

use std::cell::RefCell;
use std::rc::Rc;

use backstitch::trace::{StepKind, Trace};
use backstitch::{
    Budget, Diagnostic, Functions, InputLanguage, Model, Options, Program, Value, Verdict,
};

use self::javascript::Reader;
use self::memory::within_memory;
use self::watch::Watch;
use crate::model::question::QuizQuestion;
use crate::protocol::counterexample::{Counterexample, inputs};
use crate::protocol::document::Document;
use crate::protocol::{Bulletin, Frame, Reply, Report, Request, Retrial, TreeRow, figures};
use crate::text::first_variable;

/// The work allowed for the four-step reduction, whose output can be exponential.
const REDUCTION_WORK: u64 = 20_000_000;
/// The work allowed for replaying a counterexample, and for finding out what a proof leaves out.
const FOLLOW_UP_WORK: u64 = 20_000_000;
/// A check that takes more work than this without shortcuts is solved with them.
const PLAIN_WORK: u64 = 3_000_000;
/// The work allowed for running the functions of a text, to see what each returns.
const SUBJECT_WORK: u64 = 100_000_000;
const SHORTEST_WORDS: usize = 6;

type Parsed = Result<Program, Vec<Diagnostic>>;

/// A text is JavaScript, and the engine has no [`Reader`] yet.
#[derive(Debug, PartialEq)]
pub struct NoReader;

pub struct Engine {
    pub reader: Option<Reader>,
    /// The time in milliseconds.
    now: fn() -> f64,
    on_progress: fn(Bulletin),
    solved: Option<Solved>,
}

struct Solved {
    document: Document,
    reader: Option<Reader>,
    program: Program,
    check: usize,
    options: Options,
    trace: Trace,
    model: Option<Model>,
    findings: RefCell<experiments::Findings>,
}

impl Engine {
    pub const fn new(now: fn() -> f64, on_progress: fn(Bulletin)) -> Self {
        Self { reader: None, now, on_progress, solved: None }
    }

    /// Answers a request about the last solve.
    pub fn explain(&self, request: &Request) -> Reply {
        let reply = self.solved.as_ref().and_then(|solved| solved.answer(request));
        reply.unwrap_or_else(|| Reply::Refused("it is too large to work out".into()))
    }

    /// Answers [`Request::Subjects`].
    pub fn subjects(&self, document: &Document) -> Result<Reply, NoReader> {
        let budget = within_memory(Budget::default().with_work(SUBJECT_WORK));
        Ok(Reply::Subjects((self.reader.ok_or(NoReader)?.subjects)(document, &budget)))
    }

    pub fn solve(
        &mut self,
        document: &Document,
        stop_after: Option<usize>,
    ) -> Result<Report, NoReader> {
        self.solved = None;
        if document.is_blank() {
            return Ok(Report::default());
        }
        let start = (self.now)();
        let mut watch = Watch::start(self.now, self.on_progress);
        let budget = within_memory(watch.budget(document.seconds, stop_after));
        let program = match parse(self.reader, document, &budget)? {
            Ok(program) => program,
            Err(diagnostics) => {
                let is_javascript = !document.folder.main.is_empty()
                    || InputLanguage::of(&document.text) == InputLanguage::JavaScript;
                let lacks_a_check = is_javascript
                    && self.reader.is_some_and(|it| (it.lacks_a_check)(document, &budget));
                let report = Report { is_javascript, lacks_a_check, ..Report::default() };
                return Ok(Report { diagnostics, ..report });
            }
        };
        let is_javascript = program.language() == InputLanguage::JavaScript;
        let (diagnostics, check_count) = (program.warnings().to_vec(), program.check_count());
        let mut report = Report { diagnostics, is_javascript, check_count, ..Report::default() };
        let Some(last) = check_count.checked_sub(1) else { return Ok(report) };
        let check = document.check.min(last);
        watch.note(|it| it.is_javascript = is_javascript);
        if is_javascript && stop_after == Some(0) {
            // A check with a loop records no step until its answer is known, so waiting for one would
            // take as long as the solve that was stopped.
            watch.note(|it| it.steps = 1);
        }
        let mut options = document.options();
        if is_javascript && !options.shortcuts {
            report.needs_shortcuts = needs_shortcuts(&program, &options);
            options.shortcuts = report.needs_shortcuts;
        }
        let (outcome, trace) = program.solve_with_steps(check, &options, &budget, &mut watch);
        report.milliseconds = (self.now)() - start;
        if !is_javascript {
            let budget = within_memory(Budget::default());
            report.fragment = Some(program.fragment_within(check, &budget));
        } else if matches!(outcome.verdict, Verdict::Unsat(_)) {
            report.is_vacuous = program.reaches_an_assertion(&follow_up()) == Some(false);
            report.caveats = program.proof_warnings(&follow_up());
        }
        let has_choices = !document.choices.is_empty();
        report.rows = (0..trace.len()).filter_map(|it| row(&trace, it, has_choices)).collect();
        let first_path = report.rows.iter().position(|row| row.outline.kind == StepKind::Path);
        let dependencies = trace.dependencies(first_path.unwrap_or(0));
        report.variables = dependencies.into_iter().map(|it| it.variable).collect();
        let model = match &outcome.verdict {
            Verdict::Sat(model) => Some(model.clone()),
            _ => None,
        };
        report.failed = model.as_ref().and_then(|it| program.replay(it, &follow_up())?.failed);
        report.outcome = Some(outcome);
        let (document, reader) = (document.clone(), self.reader);
        self.solved = Some(Solved {
            document,
            reader,
            program,
            check,
            options,
            trace,
            model,
            findings: RefCell::default(),
        });
        Ok(report)
    }
}

fn parse(reader: Option<Reader>, document: &Document, budget: &Budget) -> Result<Parsed, NoReader> {
    let functions = Functions::default();
    match reader {
        Some(reader) => Ok((reader.parse)(document, budget)),
        None if !document.folder.main.is_empty() => Err(NoReader),
        None => {
            Program::parse_unless_javascript(&document.text, &functions, budget).ok_or(NoReader)
        }
    }
}

/// The paper's steps explain a check best, but its author wants an answer above all. The trial is
/// bounded by work and ignores the reader's choices, so a link always leads to the same steps.
fn needs_shortcuts(program: &Program, options: &Options) -> bool {
    let mut trial = options.clone();
    (trial.minimal_core, trial.choices) = (false, Vec::new());
    let budget = within_memory(Budget::default().with_work(PLAIN_WORK));
    let verdict = program.solve(0, &trial, &budget).verdict;
    // A search that runs out of work may still end in a short input that was tried, which has no steps.
    matches!(verdict, Verdict::Unknown(_)) || budget.spent() >= PLAIN_WORK
}

fn follow_up() -> Budget {
    within_memory(Budget::default().with_work(FOLLOW_UP_WORK))
}

fn row(trace: &Trace, index: usize, has_choices: bool) -> Option<TreeRow> {
    let (skipped, left_out_before) = (trace.skipped_cases(index), trace.left_out_before(index));
    let (split, alias) =
        (has_choices.then(|| trace.split(index)).flatten(), trace.case_alias(index));
    Some(TreeRow { outline: trace.outline(index)?, skipped, split, left_out_before, alias })
}

impl Solved {
    fn answer(&self, request: &Request) -> Option<Reply> {
        let Self { program, check, trace, .. } = self;
        let refused = |why: Diagnostic| Reply::Refused(why.message);
        Some(match request {
            Request::Solve { .. }
            | Request::Slides(_)
            | Request::Subjects(_)
            | Request::Mark { .. } => return None,
            Request::Try { given, step, chooses } => self
                .tried(given, *step, *chooses)
                .map_or_else(Reply::Refused, |it| Reply::Tried(it.into())),
            Request::All { input, given } => {
                self.all(input, given).map_or_else(Reply::Refused, |it| Reply::All(it.into()))
            }
            Request::Another(count) => {
                self.another(*count).map_or_else(Reply::Refused, Reply::Another)
            }
            Request::Retry(model) => Reply::Retrial(self.retry(model).unwrap_or(Retrial::Unknown)),
            Request::Difference { old, row } => Reply::Difference(self.first_difference(old, *row)),
            Request::Answer { step, question, guess } => Reply::Answer(self.answer_question(
                *step,
                &QuizQuestion::parse(question)?,
                *guess,
            )?),
            Request::Frame(index) => Reply::Frame(self.frame(*index)?.into()),
            Request::Cayley(id) => Reply::Cayley(trace.cayley(*id)?.into()),
            Request::Minimal(id) => Reply::Minimal(trace.minimal(*id)?.into()),
            Request::Words(id) => Reply::Words(trace.shortest_words(*id, SHORTEST_WORDS)),
            Request::Run(id, word) => Reply::Run(trace.run(*id, word)?),
            Request::Reduction => {
                let budget = within_memory(Budget::default().with_work(REDUCTION_WORK));
                program.reduction(*check, &budget).map_or_else(refused, Reply::Reduction)
            }
            Request::SmtLib => {
                let budget = within_memory(Budget::default());
                program.to_smtlib_within(*check, &budget).map_or_else(refused, Reply::SmtLib)
            }
        })
    }

    fn frame(&self, index: usize) -> Option<Frame> {
        let trace = &self.trace;
        let mut step = trace.step(index)?;
        let is_an_end = matches!(step.outline.kind, StepKind::Start | StepKind::Sat);
        let counterexample = is_an_end.then(|| self.counterexample()).flatten();
        if counterexample.is_some() {
            step.source = counterexample.as_ref().map(|it| it.failed.span);
            (step.after, step.evidence) = Default::default();
        }
        let ids = || figures(&step).map(|figure| figure.picture);
        let is_valued = matches!(step.outline.kind, StepKind::Witness | StepKind::Evaluate);
        let label = first_variable(&step.outline.title).filter(|_| is_valued);
        let mut bindings = self.model.iter().flat_map(Model::bindings);
        let runs = match bindings.find(|it| Some(&*it.label) == label).map(|it| &it.value) {
            Some(Value::String(word)) => {
                ids().filter_map(|id| Some((id, trace.run(id, word)?))).collect()
            }
            _ => Vec::new(),
        };
        Some(Frame {
            index,
            program: trace.program(index),
            dependencies: trace.dependencies(index),
            pictures: ids().filter_map(|id| Some((id, trace.picture(id)?.into()))).collect(),
            cayley: step.cayley.as_ref().and_then(|it| trace.cayley(it.graph)).map(Rc::new),
            runs,
            counterexample,
            headings: Vec::new(),
            step,
        })
    }

    fn retry(&self, old: &Model) -> Option<Retrial> {
        let failed = if self.program.language() == InputLanguage::JavaScript {
            // A replay takes a parameter that the model lacks as empty, which is not the old input.
            let is_given = |(name, _)| old.get(name).is_some();
            if self.model.as_ref().is_some_and(|new| !inputs(new).all(is_given)) {
                return None;
            }
            self.program.replay(old, &follow_up())?.failed
        } else {
            self.program.first_failure(self.check, old, &follow_up())?
        };
        Some(failed.map_or(Retrial::Passes, Retrial::Fails))
    }

    fn counterexample(&self) -> Option<Counterexample> {
        let model = self.model.as_ref()?;
        Counterexample::new(&self.document.text, model, self.program.replay(model, &follow_up())?)
    }
}

#[cfg(test)]
pub mod tests {
    use super::*;
    use crate::model::examples::EXAMPLES;

    /// An engine that reads all three languages.
    pub fn engine(now: fn() -> f64, on_progress: fn(Bulletin)) -> Engine {
        Engine { reader: Some(javascript::READER), ..Engine::new(now, on_progress) }
    }

    pub fn solve(document: &Document, stop_after: Option<usize>) -> (Engine, Report) {
        let mut engine = engine(|| 0.0, |_| {});
        let report = engine.solve(document, stop_after).unwrap();
        (engine, report)
    }

    pub fn report_of(document: &Document) -> Report {
        solve(document, None).1
    }

    pub fn rows_of(document: &Document) -> Vec<TreeRow> {
        report_of(document).rows
    }

    #[test]
    fn every_example_has_its_stated_verdict_and_a_frame_for_each_step() {
        for example in &EXAMPLES {
            let (engine, report) = solve(&Document::new(example.text), None);
            assert_eq!(report.diagnostics, [], "{}", example.key);
            assert_eq!(
                report.outcome.unwrap().verdict.status(),
                example.verdict,
                "{}",
                example.key
            );
            for index in 0..report.rows.len() {
                let reply = engine.explain(&Request::Frame(index));
                let sent = postcard::to_allocvec(&reply).unwrap();
                assert!(matches!(reply, Reply::Frame(_)), "{} at {index}", example.key);
                assert_eq!(postcard::from_bytes(&sent), Ok(reply));
            }
        }
    }

    #[test]
    fn only_javascript_needs_the_reader() {
        let mut bare = Engine::new(|| 0.0, |_| {});
        let wrong = ["assert x ==", "(assert", "const a = 1;", "function check(x) {"];
        for text in EXAMPLES.iter().map(|it| it.text).chain(wrong) {
            let (document, expected) = (Document::new(text), report_of(&Document::new(text)));
            let expected = if expected.is_javascript { Err(NoReader) } else { Ok(expected) };
            assert_eq!(bare.solve(&document, None), expected, "{text}");
        }
        for (key, lesson) in crate::model::lesson::LESSONS {
            assert_eq!(
                bare.slides(lesson).is_err(),
                matches!(key, "javascript" | "loops" | "worksheet"),
                "{key}"
            );
        }
    }

    #[test]
    fn a_check_that_no_input_reaches_is_told_from_one_that_holds() {
        let is_vacuous = |assumption: &str| {
            let text = format!("function check(x) {{ assume({assumption}); assert(x !== 'b'); }}");
            let report = solve(&Document::new(&text), None).1;
            assert_eq!(report.outcome.unwrap().verdict.status(), "unsat");
            report.is_vacuous
        };
        assert!(is_vacuous("/^a+$/.test(x) && x.includes('c')"));
        assert!(!is_vacuous("/^a+$/.test(x)"));
    }

    #[test]
    fn every_sample_check_is_answered_and_most_need_no_shortcuts() {
        let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../solver/tests/cases/javascript/");
        let read = |name: &str| std::fs::read_to_string(format!("{folder}{name}")).unwrap();
        let mut hurried = Vec::new();
        for (name, status) in read("expected.tsv").lines().filter_map(|it| it.split_once('\t')) {
            let (engine, report) = solve(&Document::new(&read(name)), None);
            assert_eq!(report.outcome.unwrap().verdict.status(), status, "{name}");
            let Reply::Frame(first) = engine.explain(&Request::Frame(0)) else { panic!("{name}") };
            assert_eq!(first.counterexample.is_some(), status == "sat", "{name}");
            hurried.extend(report.needs_shortcuts.then(|| name.to_owned()));
        }
        assert!(hurried.len() <= 4, "{hurried:?}");
    }

    #[test]
    fn a_check_that_is_stopped_before_its_first_step_does_not_solve_on() {
        let text = crate::model::examples::find("until-stable.js").unwrap().text;
        let report = solve(&Document::new(text), Some(0)).1;
        assert_eq!(report.outcome.unwrap().verdict.status(), "unknown");
    }

    #[test]
    fn a_stopped_search_is_rebuilt_with_the_same_steps() {
        let document = Document::new("y := x + x + x\nassert y in /(.{21})*./");
        let (whole, part) = (solve(&document, None).1, solve(&document, Some(20)).1);
        assert_eq!(part.outcome.unwrap().verdict.status(), "unknown");
        assert_eq!(part.rows[..20], whole.rows[..20]);
    }
}
