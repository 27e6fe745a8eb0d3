//! A loop's transducer, the lines of its edges, and its run.

use backstitch::trace::{Evidence, LoopRun, Step, StepKind, Trace};
use backstitch::{Budget, Files, Options, Program, Word};

use super::{Subject, Tally, trace_of};

const SCANNER: &str = include_str!("../../../../static/examples/tag-scanner.js");
const IN_RUNS: &str = include_str!("../../../../static/examples/escape-in-runs.js");

impl Subject<'_> {
    /// The moves spell the input and the result, and are an accepting way through the picture.
    pub fn check_rounds(&self, run: &LoopRun) {
        let read: Word = run.moves.iter().filter_map(|it| it.read).collect();
        let written: Word = run.moves.iter().flat_map(|it| it.written.to_vec()).collect();
        assert_eq!((&read, &written), (&run.input, &run.result));

        let step = self.trace.step(self.index).unwrap();
        let listing = step.listing.unwrap();
        let Some(machine) = step.machine else { return };
        let picture = self.trace.picture(machine.picture).unwrap();
        let mut at = picture.states.iter().position(|it| it.is_start).unwrap() as u32;
        for step in &run.moves {
            assert_eq!(step.states[0], at);
            assert_eq!(step.names, step.states.map(|it| picture.states[it as usize].name.clone()));
            let edge = picture.edges.iter().find(|it| [it.from, it.to] == step.states).unwrap();
            assert_eq!(edge.source_lines.len(), edge.label.lines().count());
            let has_its_lines = |lines: &Vec<u32>| step.lines.iter().all(|it| lines.contains(it));
            assert!(edge.source_lines.iter().any(has_its_lines));
            let listed = listing.first_line..listing.first_line + listing.lines.len() as u32;
            assert!(step.lines.iter().all(|it| listed.contains(it)));
            at = step.states[1];
        }
        assert!(picture.states[at as usize].is_accepting);
    }
}

fn steps_of(trace: &Trace, kind: StepKind) -> Vec<Step> {
    let steps = (0..trace.len()).map(|index| trace.step(index).unwrap());
    steps.filter(|it| it.outline.kind == kind).collect()
}

fn rounds(step: &Step) -> Vec<String> {
    let run = step.evidence.iter().find(|it| matches!(it, Evidence::Rounds(_))).unwrap();
    run.lines().iter().map(ToString::to_string).collect()
}

#[test]
fn a_law_that_needs_no_pre_image_still_shows_the_machine() {
    let trace = trace_of(SCANNER, |_| {});
    assert!(steps_of(&trace, StepKind::PreImage).is_empty());
    let [step] = &steps_of(&trace, StepKind::Loop)[..] else { panic!() };
    let listing = step.listing.as_ref().unwrap();
    assert_eq!((&listing.file, listing.first_line), (&None, 5));
    assert_eq!(listing.lines, SCANNER.lines().collect::<Vec<_>>()[4..14]);

    let picture = trace.picture(step.machine.as_ref().unwrap().picture).unwrap();
    let edges = picture.edges.iter().map(|edge| {
        let [from, to] = [edge.from, edge.to].map(|it| &picture.states[it as usize].name);
        format!("{from} {} {to} {:?}", edge.label, edge.source_lines)
    });
    let expected = [
        "!inTag Σ∖{<} / · !inTag [[5, 6, 7, 9, 12]]",
        "!inTag < / ε inTag [[5, 6, 7, 9, 10]]",
        "inTag > / ε !inTag [[5, 6, 7, 8]]",
        "inTag Σ∖{>} / ε inTag [[5, 6, 7, 8]]",
    ];
    assert_eq!(edges.collect::<Vec<_>>(), expected);
    let expected = [
        r#"On "a<b>", the loop gives "a" and the transducer writes "a""#,
        "!inTag -(a / a)→ !inTag, by lines 5–7, 9, 12",
        "!inTag -(< / ε)→ inTag, by lines 5–7, 9–10",
        "inTag -(b / ε)→ inTag, by lines 5–8",
        "inTag -(> / ε)→ !inTag, by lines 5–8",
    ];
    assert_eq!(rounds(step), expected);
}

#[test]
fn each_result_of_a_loop_has_a_step_and_a_guess_is_named() {
    let steps = steps_of(&trace_of(IN_RUNS, |_| {}), StepKind::Loop);
    let titles: Vec<String> = steps.iter().map(|it| it.outline.title.to_string()).collect();
    assert_eq!(titles, ["A loop as outAtLine7", "A loop as fromDoneAtLine7"]);
    assert!(steps.iter().all(|it| it.sentence.to_string().contains("it guesses")));
}

#[test]
fn a_pre_image_names_the_loop_and_its_file() {
    let library = SCANNER.replace("function stripTags", "export function stripTags");
    let mut files = Files::default().with("tags.js", library);
    let text = "import { stripTags } from './tags.js';
        function check(x) { assert(!stripTags(x).includes('>')); }";
    let budget = Budget::default().with_work(10_000_000);
    let program = Program::parse_javascript("main.js", text, "check", &mut files, &budget).unwrap();
    let trace = program.solve_with_steps(0, &Options::default(), &budget, &mut ()).1;
    Tally::default().check(text, &trace);

    let step = steps_of(&trace, StepKind::PreImage).pop().unwrap();
    let sentence = step.sentence.to_string();
    assert!(sentence.contains("the loop at line 5 of tags.js as a transducer"), "{sentence}");
    assert!(step.machine.is_some() && rounds(&step).len() > 1);
    assert_eq!(step.listing.unwrap().file.as_deref(), Some("tags.js"));
}

#[test]
fn a_machine_that_is_too_large_to_draw_has_its_listing_and_its_run() {
    let text = "function check(s) {
        let out = '';
        for (let i = 0; i < s.length; i++) {
            const code = s.charCodeAt(i);
            out += code < 4096 ? code.toString(16) : '?';
        }
        assert(!out.includes('<'));
    }";
    let budget = Budget::default().with_work(50_000_000);
    let trace = crate::parse(text).solve_with_steps(0, &Options::default(), &budget, &mut ()).1;
    let step = &steps_of(&trace, StepKind::Loop)[0];
    assert!(step.machine.is_none() && step.listing.is_some());
    assert!(step.sentence.to_string().contains("too many edges to draw"));
    let Evidence::Rounds(run) = &step.evidence[0] else { panic!() };
    let code = |&letter: &u32| if letter < 4096 { format!("{letter:x}") } else { "?".into() };
    let hex: String = run.input.iter().map(code).collect();
    assert!(!hex.is_empty() && run.result == Word::from(&*hex));
    Subject { text, trace: &trace, index: 1 }.check_rounds(run);
}
