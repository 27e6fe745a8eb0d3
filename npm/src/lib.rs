//! The solver for JavaScript. `npm/ts/index.ts` is the interface, and documents these shapes.

mod command;
mod host;
mod replay;

use backstitch::trace::{Figure, Trace};
use backstitch::{
    Budget, Diagnostic, Files, InputLanguage, Loader, Options, Position, Program, Row, Severity,
    Value, Verdict, Words,
};
use backstitch_runner::Project;
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

pub use self::command::command;
use self::host::NodeDisk;

#[derive(Deserialize)]
struct Settings {
    check: usize,
    timeout: f64,
    memory: f64,
    steps: bool,
    shortcuts: bool,
    name: String,
    function: Option<String>,
    all: Option<String>,
    /// The names and texts of the modules in memory.
    files: Vec<(String, String)>,
}

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
struct Answer {
    /// Missing if there was nothing to solve.
    status: Option<&'static str>,
    model: Vec<(String, Assigned)>,
    functions: Vec<(String, Table)>,
    core: Option<Vec<usize>>,
    reason: Option<String>,
    is_java_script: bool,
    replay: Option<replay::Replay>,
    all: Option<AllValues>,
    /// Why there is no `all`, if it was asked for.
    refusal: Option<String>,
    reaches_assertion: Option<bool>,
    steps: Option<Vec<Step>>,
    check_count: usize,
    diagnostics: Vec<Message>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Assigned {
    Truth(bool),
    Digits(String),
    CodePoints(Vec<u32>),
}

#[derive(Serialize)]
struct AllValues {
    language: Option<String>,
    javascript: Option<String>,
    exact: bool,
    examples: Vec<Vec<u32>>,
}

#[derive(Serialize)]
struct Table {
    /// Arguments, and their result.
    rows: Vec<(Vec<Assigned>, Assigned)>,
    otherwise: Assigned,
}

#[derive(Serialize)]
struct Message {
    severity: &'static str,
    message: String,
    help: Option<String>,
    line: usize,
    column: usize,
    fix: Option<Fix>,
}

/// An edit, with its offsets in UTF-16 units.
#[derive(Serialize)]
struct Fix {
    start: usize,
    end: usize,
    replacement: String,
}

#[derive(Serialize)]
struct Step {
    kind: backstitch::trace::StepKind,
    parent: Option<u32>,
    line: Option<usize>,
    title: String,
    sentence: String,
    before: Vec<String>,
    after: Vec<String>,
    evidence: Vec<Evidence>,
}

#[derive(Serialize)]
struct Evidence {
    kind: &'static str,
    lines: Vec<String>,
}

/// Reads a text and solves one of its checks.
#[wasm_bindgen]
pub fn solve(text: &str, settings: JsValue, disk: Option<NodeDisk>) -> Result<JsValue, JsValue> {
    let settings = serde_wasm_bindgen::from_value(settings)?;
    Ok(serde_wasm_bindgen::to_value(&answer(text, &settings, disk.as_ref()))?)
}

fn parse(
    text: &str,
    settings: &Settings,
    disk: Option<&NodeDisk>,
    budget: &Budget,
) -> Result<Program, Vec<Diagnostic>> {
    let read = |name: &str, loader: &mut dyn Loader| match &settings.function {
        Some(function) => Program::parse_javascript(name, text, function, loader, budget),
        None => Program::parse_file(name, text, loader, budget),
    };
    if let Some(mut project) = disk.map(|disk| Project(disk)) {
        return read(&project.name(&settings.name), &mut project);
    }
    let files = settings.files.iter();
    let mut files = files.fold(Files::default(), |files, (name, text)| files.with(name, text));
    let name = settings.name.trim_start_matches("./");
    if !name.is_empty() {
        // A module may import the text in its turn.
        files = files.with(name, text);
    }
    read(name, &mut files)
}

fn answer(text: &str, settings: &Settings, disk: Option<&NodeDisk>) -> Answer {
    let deadline = host::now() + settings.timeout * 1000.0;
    let budget = host::budget(settings.memory, move || deadline);
    let program = match parse(text, settings, disk, &budget) {
        Ok(program) => program,
        Err(errors) => return Answer { diagnostics: messages(text, &errors), ..Answer::default() },
    };
    let (check_count, diagnostics) = (program.check_count(), messages(text, program.warnings()));
    let is_java_script = program.language() == InputLanguage::JavaScript;
    let mut answer = Answer { is_java_script, check_count, diagnostics, ..Answer::default() };
    if settings.check >= check_count {
        return answer;
    }
    let mut options = Options::default();
    options.shortcuts = settings.shortcuts;
    let outcome = if settings.steps {
        let (outcome, trace) = program.solve_with_steps(settings.check, &options, &budget, &mut ());
        let quoted = is_java_script.then_some(text);
        let steps = (0..trace.len()).filter_map(|index| step(&trace, index, quoted));
        answer.steps = Some(steps.collect());
        outcome
    } else {
        program.solve(settings.check, &options, &budget)
    };
    answer.status = Some(outcome.verdict.status());
    match outcome.verdict {
        Verdict::Sat(model) => {
            answer.replay = program.replay(&model, &budget).and_then(|it| replay::placed(it, text));
            match settings
                .all
                .as_ref()
                .map(|name| program.all_inputs(settings.check, name, &[], &budget))
            {
                Some(Ok(words)) => answer.all = Some(all_values(&words)),
                other => answer.refusal = other.and_then(Result::err).map(|error| error.message),
            }
            for binding in model.bindings() {
                let name = binding.name.clone();
                match &binding.value {
                    Value::Function(function) => answer.functions.push((name, table(function))),
                    value => answer.model.push((name, assigned(value))),
                }
            }
        }
        Verdict::Unsat(core) => {
            answer.core = Some(lines(text, core.iter().map(|it| it.start)));
            answer.reaches_assertion = program.reaches_an_assertion(&budget);
            answer.diagnostics.extend(messages(text, &program.proof_warnings(&budget)));
        }
        Verdict::Unknown(reason) => answer.reason = Some(reason.to_string()),
    }
    answer
}

fn all_values(words: &Words) -> AllValues {
    let (language, javascript) = words.spelling().map(|it| (it.language, it.javascript)).unzip();
    let examples = words.examples(8).iter().map(|word| word.to_vec()).collect();
    AllValues { language, javascript, exact: words.is_exact(), examples }
}

/// The lines of some ascending offsets, each once.
fn lines(text: &str, offsets: impl Iterator<Item = usize>) -> Vec<usize> {
    let (mut from, mut line) = (0, 1);
    let mut lines: Vec<usize> = offsets
        .map(|to| {
            line += Position::of(&text[from..], to - from).line - 1;
            from = to;
            line
        })
        .collect();
    lines.dedup();
    lines
}

fn assigned(value: &Value) -> Assigned {
    match value {
        Value::Bool(truth) => Assigned::Truth(*truth),
        Value::String(word) => Assigned::CodePoints(word.to_vec()),
        Value::Char(letter) => Assigned::CodePoints(vec![*letter]),
        number => Assigned::Digits(number.to_string()),
    }
}

fn table(function: &backstitch::Table) -> Table {
    let row = |row: &Row| (row.arguments.iter().map(assigned).collect(), assigned(&row.result));
    Table {
        rows: function.rows.iter().map(row).collect(),
        otherwise: assigned(&function.otherwise),
    }
}

fn messages(text: &str, diagnostics: &[Diagnostic]) -> Vec<Message> {
    let message = |diagnostic: &Diagnostic| {
        let Position { line, column } = diagnostic.position(text);
        let severity = if diagnostic.severity == Severity::Error { "error" } else { "warning" };
        let (message, help) = (diagnostic.message.clone(), diagnostic.help.clone());
        let units = |offset: usize| text[..offset].encode_utf16().count();
        let fix = diagnostic.fix.as_ref().map(|fix| Fix {
            start: units(fix.span.start),
            end: units(fix.span.end),
            replacement: fix.replacement.clone(),
        });
        Message { severity, message, help, line, column, fix }
    };
    diagnostics.iter().map(message).collect()
}

/// With the text of a check, the step has its line.
fn step(trace: &Trace, index: usize, text: Option<&str>) -> Option<Step> {
    let step = trace.step(index)?;
    let captions = |figures: &[Figure]| figures.iter().map(|it| it.caption.to_string()).collect();
    let evidence = step.evidence.iter().map(|it| Evidence {
        kind: it.kind(),
        lines: it.lines().iter().map(ToString::to_string).collect(),
    });
    Some(Step {
        kind: step.outline.kind,
        parent: step.outline.parent,
        line: text.zip(step.source).map(|(text, span)| Position::of(text, span.start).line),
        title: step.outline.title.to_string(),
        sentence: step.sentence.to_string(),
        before: captions(&step.before),
        after: captions(&step.after),
        evidence: evidence.collect(),
    })
}
