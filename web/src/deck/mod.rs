//! A lesson on paper: as [Beamer slides](beamer), and as a [handout] to print.
//!
//! Both are made of the same [`Sheet`]s, which say what a page holds but not how it is set.

pub mod beamer;
pub mod handout;
mod latex;

use backstitch::trace::{Evidence, Piece, Text};

use crate::graph::Graph;
use crate::graph::fit::{Fitted, LayOut, Room, Subject};
use crate::graph::geometry::Point;
use crate::graph::layout::{LETTER, Unlaid};
use crate::graph::print::with_extent;
use crate::graph::staging::by_importance;
use crate::model::changes::{ItemChange, changes};
use crate::model::lesson::{Lesson, Page};
use crate::model::pictures::{CAYLEY_TITLE, cayley_caption, node_tried, opening_node, pictures};
use crate::model::snapshot::View;
use crate::protocol::counterexample::Counterexample;
use crate::protocol::experiment::{Drawing, Task};
use crate::protocol::{Frame, Slide};
use crate::text::markup::{Style, paragraphs, runs};
use crate::text::palette::Palette;
use crate::text::{plain_text, shorten, shorten_text};

/// The most characters of a caption, of a heading, and of any other line that the solver has written.
const MOST_IN_CAPTION: usize = 30;
const MOST_IN_HEADING: usize = 50;
const MOST_IN_LINE: usize = 300;
/// The space between two figures, in the points of a layout.
const GAP: f64 = 30.0;

/// A paragraph, as its runs.
pub type Prose = Vec<(Style, String)>;

/// One slide, or one section of a handout.
#[derive(Default)]
pub struct Sheet {
    /// Whether it gives the answer to the question on the sheet before it.
    pub is_answer: bool,
    pub heading: Prose,
    /// The lecturer's paragraphs, and then the step's sentence or the question.
    pub text: Vec<Prose>,
    /// In reading order.
    pub figures: Vec<SheetFigure>,
    /// The evidence, or the lines of a program.
    pub lines: Vec<Prose>,
}

pub struct SheetFigure {
    pub caption: Text,
    pub graph: Graph,
    /// Less is more important.
    pub rank: usize,
    /// Whether the step gives it, as opposed to starting from it.
    pub is_after: bool,
}

/// The sheets of a lesson: one for each new program, each page and each answer.
pub fn sheets(lesson: &Lesson, slides: &[Slide]) -> Vec<Sheet> {
    let (mut sheets, mut program, mut questions) = (Vec::new(), None, 0);
    for (page, slide) in lesson.pages.iter().zip(slides) {
        let is_new =
            !program.replace(&page.document).is_some_and(|it| page.document.has_files_of(it));
        for (name, text) in page.document.files().filter(|_| is_new) {
            let numbered = (1..).zip(text.trim_end().lines());
            let lines = numbered.map(|(number, line)| code(&format!("{number:2}  {line}")));
            sheets.push(Sheet {
                heading: plain(if name.is_empty() { "The program" } else { name }),
                lines: lines.collect(),
                ..Sheet::default()
            });
        }
        questions += usize::from(page.question.is_some());
        sheets.extend(of_page(page, slide, questions));
    }
    sheets
}

/// If the page asks a question, that has this number.
fn of_page(page: &Page, slide: &Slide, number: usize) -> Vec<Sheet> {
    let mut sheet = match slide.stages.is_empty() {
        true => of_step(&slide.frame, page.view),
        false => of_stage(page, slide),
    };
    let note = || paragraphs(&page.note).into_iter().map(|it| marked(&it));
    let Some(question) = &page.question else {
        sheet.text.splice(..0, note());
        return vec![sheet];
    };
    if let Some(task) = &slide.task {
        return of_exercise(page, task, number);
    }
    let mut answer = match &slide.answer {
        Some(answer) => {
            Sheet { text: vec![told(&answer.sentence)], ..of_step(&answer.frame, View::Automata) }
        }
        None if slide.stages.is_empty() => of_step(&slide.frame, page.view),
        None => of_stage(page, slide),
    };
    (answer.heading, answer.is_answer) = (plain(&format!("Answer {number}")), true);
    answer.text.extend(paragraphs(&page.answer).iter().map(|it| marked(it)));

    sheet.heading = plain(&format!("Question {number}"));
    (sheet.text, sheet.lines) = (note().collect(), Vec::new());
    if slide.stages.is_empty() {
        sheet.figures =
            figures(&Frame { runs: Vec::new(), ..Frame::clone(&slide.frame) }, page.view);
    }
    if let Some((prompt, options)) = question.put(&slide.frame.step).filter(|it| !it.1.is_empty()) {
        sheet.text.push(told(&slide.frame.step.sentence));
        sheet.text.push([told(&prompt), plain(" "), code(&options.join(" · "))].concat());
    }
    vec![sheet, answer]
}

fn of_exercise(page: &Page, task: &Task, number: usize) -> Vec<Sheet> {
    let prose = |text| paragraphs(text).into_iter().map(|it| marked(&it));
    let drawn = |(rank, it): (usize, &Drawing)| SheetFigure {
        caption: it.caption.clone(),
        graph: it.graph(),
        rank,
        is_after: false,
    };
    let exercise = Sheet {
        heading: plain(&format!("Exercise {number}")),
        text: prose(&page.note).chain([told(&task.prompt)]).collect(),
        figures: task.drawings.iter().enumerate().map(drawn).collect(),
        lines: task.examples.iter().map(|it| code(it)).collect(),
        is_answer: false,
    };
    let answer = Sheet {
        heading: plain(&format!("Answer {number}")),
        text: task.solution.iter().map(told).chain(prose(&page.answer)).collect(),
        is_answer: true,
        ..Sheet::default()
    };
    let has_answer = !answer.text.is_empty();
    [exercise].into_iter().chain(has_answer.then_some(answer)).collect()
}

fn of_step(frame: &Frame, view: View) -> Sheet {
    let step = &frame.step;
    let title = told(&shorten_text(&step.outline.title, MOST_IN_HEADING));
    let lines = match &frame.counterexample {
        _ if view == View::Lengths => step.arithmetic.iter().map(told).collect(),
        Some(found) => of_counterexample(found),
        None => step
            .evidence
            .iter()
            .enumerate()
            .flat_map(|(at, it)| of_evidence(frame.heading(at), it))
            .collect(),
    };
    Sheet {
        heading: [plain(&format!("Step {}. ", frame.index + 1)), title].concat(),
        text: vec![told(&step.sentence)],
        figures: figures(frame, view),
        lines,
        is_answer: false,
    }
}

/// Its lines, of which the first starts with the heading.
fn of_evidence(heading: &str, evidence: &Evidence) -> Vec<Prose> {
    let mut lines: Vec<Prose> = evidence.lines().iter().map(told).collect();
    if let Some(first) = lines.first_mut() {
        first.insert(0, (Style::Term, format!("{heading}. ")));
    }
    lines
}

fn of_counterexample(found: &Counterexample) -> Vec<Prose> {
    let inputs = found.inputs.iter().map(|(name, word)| {
        [plain("The input is "), code(&format!("{name} = {}", word.to_javascript()))].concat()
    });
    let calls = found.calls.iter().map(|(quote, call)| {
        let line = plain(&format!("Line {}: ", quote.line));
        [line, code(&quote.code), plain(" gives "), code(&call.result)].concat()
    });
    let failed = [plain(&format!("Line {} fails: ", found.failed.line)), code(&found.failed.code)];
    inputs.chain(calls).chain([failed.concat()]).collect()
}

fn of_stage(page: &Page, slide: &Slide) -> Sheet {
    let (stage, earlier) = (&slide.stages[slide.stages.len() - 1], slide.stages.iter().nth_back(1));
    let first = if page.document.is_smtlib() { &*stage.program } else { &page.document.text };
    let items = changes(earlier.map_or(first, |it| &it.program), &stage.program);
    let lines = items.iter().map(|item| {
        let mark = match item.change {
            ItemChange::Kept => ' ',
            ItemChange::Added => '+',
            ItemChange::Removed => '−',
        };
        let words: Vec<&str> = item.declared().unwrap_or(item.text).split_whitespace().collect();
        code(&format!("{mark} {}", words.join(" ")))
    });
    Sheet {
        heading: plain(&format!("Stage {}. {}", slide.stages.len(), stage.title)),
        text: vec![marked(&stage.explanation)],
        lines: lines.collect(),
        ..Sheet::default()
    }
}

fn figures(frame: &Frame, view: View) -> Vec<SheetFigure> {
    let titled = |title: &str, graph, rank| SheetFigure {
        caption: plain_text(title),
        graph,
        rank,
        is_after: false,
    };
    match (view, &frame.cayley) {
        (View::Lengths, _) => Vec::new(),
        (View::Dependencies, _) => {
            let graph = Graph::dependencies(&frame.dependencies, &Palette::default());
            Vec::from_iter((!graph.nodes.is_empty()).then(|| titled("Dependencies", graph, 0)))
        }
        (View::Cayley, Some(picture)) => {
            let index = node_tried(frame, picture).unwrap_or(opening_node(picture));
            let relation = picture.nodes.get(index).map(|node| {
                titled(&format!("The relation {}", node.name), Graph::relation(picture, node), 1)
            });
            let graph = titled(CAYLEY_TITLE, Graph::cayley(picture, Some(index)), 0);
            let graph = SheetFigure { caption: cayley_caption(picture), ..graph };
            [graph].into_iter().chain(relation).collect()
        }
        _ => {
            let (figures, candidates) = pictures(frame, Some(&[]));
            let order = by_importance(&candidates);
            let drawing = |index: usize| {
                let (figure, candidate) = (figures[index].clone(), &candidates[index]);
                let rank = order.iter().position(|&it| it == index).unwrap_or(0);
                let plain = titled(CAYLEY_TITLE, Graph::clone(&candidate.subject.whole), rank);
                let caption = figure.map_or(plain.caption.clone(), |it| it.caption);
                SheetFigure { caption, is_after: candidate.is_after, ..plain }
            };
            (0..candidates.len()).map(drawing).collect()
        }
    }
}

/// The figures that have room side by side.
pub struct FigureRow {
    /// Each with its caption, and whether an arrow leads to it.
    pub drawn: Vec<(Prose, Fitted, bool)>,
    /// Names those that have none.
    pub undrawn: Option<Prose>,
    pub height: f64,
}

impl Sheet {
    /// Fits the most important figure, in part if need be, and then those that fit whole beside it.
    /// `spell` gives a graph's labels as they will be set.
    pub fn row(
        &self,
        size: Point,
        spell: fn(&Graph) -> Graph,
        lay_out: LayOut,
    ) -> Result<FigureRow, Unlaid> {
        let mut fitted: Vec<Option<Fitted>> = self.figures.iter().map(|_| None).collect();
        let mut room = Room { size, footer: 3.0 * LETTER.y };
        let caption = |it: &SheetFigure| shorten_text(&it.caption, MOST_IN_CAPTION);
        for rank in 0..self.figures.len() {
            let Some(at) = self.figures.iter().position(|it| it.rank == rank) else { continue };
            let subject = Subject::new(spell(&self.figures[at].graph).into());
            let least = caption(&self.figures[at]).to_string().chars().count() as f64 * LETTER.x;
            fitted[at] = match rank {
                0 => Some(with_extent(&subject, subject.fit(room, lay_out)?)),
                _ if least <= room.size.x => subject.fit_whole(room, lay_out)?,
                _ => None,
            };
            let width = |it: &Fitted| if it.is_part { size.x } else { it.size.x.max(least) + GAP };
            room.size.x -= fitted[at].as_ref().map_or(0.0, width);
        }
        let (mut row, mut missing) =
            (FigureRow { drawn: Vec::new(), undrawn: None, height: 0.0 }, Vec::new());
        let mut was_before = false;
        for (figure, fitted) in self.figures.iter().zip(fitted) {
            let Some(fitted) = fitted else {
                missing.push(shorten_text(&figure.caption, MOST_IN_CAPTION).to_string());
                continue;
            };
            let footer = if fitted.is_part { room.footer } else { 0.0 };
            row.height = row.height.max(fitted.size.y + footer);
            row.drawn.push((told(&caption(figure)), fitted, was_before && figure.is_after));
            was_before = !figure.is_after;
        }
        let missing = Some(shorten(&missing.join(", "), 80)).filter(|it| !it.is_empty());
        row.undrawn = missing.map(|names| [plain("Not drawn: "), code(&names)].concat());
        Ok(row)
    }
}

fn plain(text: &str) -> Prose {
    vec![(Style::Plain, text.into())]
}

fn code(text: &str) -> Prose {
    vec![(Style::Code, shorten(text, MOST_IN_LINE))]
}

/// Prose with [marks](crate::text::markup).
fn marked(text: &str) -> Prose {
    runs(text).into_iter().map(|(style, run)| (style, run.into())).collect()
}

/// The solver's text.
fn told(text: &Text) -> Prose {
    let style = |it: &Piece| if matches!(it, Piece::Plain(_)) { Style::Plain } else { Style::Code };
    shorten_text(text, MOST_IN_LINE).0.iter().map(|it| (style(it), it.as_str().into())).collect()
}

#[cfg(test)]
pub mod tests {
    use super::*;
    use crate::engine::tests::engine;
    use crate::protocol::Reply;

    /// The lesson whose notes are full of the special characters of HTML and LaTeX.
    pub fn awkward() -> (Lesson, Vec<Sheet>) {
        sheets_of(include_str!("../../../tests/fixtures/lesson-v1.txt"))
    }

    fn sheets_of(text: &str) -> (Lesson, Vec<Sheet>) {
        let reply = engine(|| 0.0, |_| {}).slides(text).unwrap();
        let Reply::Slides(slides) = reply else { panic!("{reply:?}") };
        let lesson = Lesson::parse(text).unwrap();
        let sheets = sheets(&lesson, &slides);
        (lesson, sheets)
    }

    #[test]
    fn each_program_page_and_answer_has_a_sheet_and_a_question_keeps_its_evidence_back() {
        let sheets = awkward().1;
        let words = |prose: &Prose| prose.iter().map(|it| &*it.1).collect::<String>();
        let headings: Vec<String> = sheets.iter().map(|it| words(&it.heading)).collect();
        let expected = "The program, Step 1. The program, Question 1, Answer 1, Step 4. Case q1, \
                        Question 2, Answer 2, The program, Question 3, Answer 3, Stage 2.";
        assert!(headings.join(", ").starts_with(expected), "{headings:?}");
        assert!(sheets[2].lines.is_empty());
        assert_eq!(words(&sheets[3].text[0]), "q1 alone survives.");
        assert!(words(&sheets[3].lines[0]).starts_with("Case q1 survives"));
    }

    #[test]
    fn only_the_answer_has_the_run_of_a_witness() {
        let lesson =
            "backstitch-lesson 1\n== program\nassert x in /ab/\n== page witness x\n@ask\nWhich?";
        let is_lit = |it: &Sheet| it.figures[0].graph.nodes.iter().any(|node| node.is_marked);
        assert_eq!(sheets_of(lesson).1[1..].iter().map(is_lit).collect::<Vec<_>>(), [false, true]);
    }
}
