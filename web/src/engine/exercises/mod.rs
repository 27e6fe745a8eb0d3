//! Sets [exercises](Exercise), and marks the answers. A wrong answer gets a word that shows why, with its run.
//!
//! An answer is a stranger's text. Each way of marking it has a bound on its work, and gives
//! [`Grade::Open`] with the reason if that is not enough.

mod language;
mod mend;
mod node;
#[cfg(test)]
mod tests;

use backstitch::trace::{Figure, Piece, Text};

use super::{Engine, NoReader, Solved, row};
use crate::model::exercise::Exercise;
use crate::model::lesson::{Lesson, MOST_LETTERS};
use crate::model::question::figure_for;
use crate::protocol::Reply;
use crate::protocol::experiment::{Drawing, Form, Grade, Marking, Task};
use crate::text::{plain, plain_text};

/// The most pictures that an exercise gives.
const MOST_DRAWINGS: usize = 3;

/// The error says why the answer has no mark.
type Marked = Result<Marking, String>;

impl Engine {
    /// Answers [`Request::Mark`](crate::protocol::Request::Mark).
    pub fn mark(&self, lesson: &str, answer: Option<&str>) -> Result<Reply, NoReader> {
        let page = match Lesson::parse(lesson) {
            Ok(mut lesson) => lesson.pages.swap_remove(0),
            Err(why) => return Ok(Reply::Refused(why)),
        };
        let mut other = Self { reader: self.reader, ..Self::new(self.now, |_| {}) };
        let own = self.solved.as_ref().filter(|it| it.document == page.document);
        if own.is_none() {
            other.solve(&page.document, None)?;
        }
        let Some((solved, exercise)) = own.or(other.solved.as_ref()).zip(page.exercise()) else {
            return Ok(Reply::Refused("its program has an error, or no check".into()));
        };
        let rows: Vec<_> =
            (0..solved.trace.len()).filter_map(|it| row(&solved.trace, it, false)).collect();
        let task = solved.task(page.at.find(&rows, 0).unwrap_or(0), exercise, answer);
        Ok(task.map_or_else(Reply::Refused, |it| Reply::Task(it.into())))
    }
}

fn marking(is_right: bool, sentence: Vec<Piece>) -> Marking {
    let grade = if is_right { Grade::Right } else { Grade::Wrong };
    Marking { grade, sentence: Text(sentence), ..Marking::default() }
}

impl Task {
    fn new(prompt: Vec<Piece>, form: Form, solution: Option<Vec<Piece>>) -> Self {
        let (prompt, solution) = (Text(prompt), solution.map(Text));
        Self { prompt, form, solution, drawings: Vec::new(), examples: Vec::new(), marking: None }
    }

    fn marked(self, answer: Option<&str>, mark: impl FnOnce(&str) -> Marked) -> Self {
        let marked = answer.map(|answer| match answer.chars().nth(MOST_LETTERS) {
            Some(_) => Err(format!("an answer may have {MOST_LETTERS} characters at most")),
            None => mark(answer),
        });
        let open = |why| Marking {
            sentence: plain_text(&format!("This has no mark: {why}.")),
            ..Marking::default()
        };
        Self { marking: marked.map(|it| it.unwrap_or_else(open)), ..self }
    }
}

impl Solved {
    /// The error says why the exercise does not suit the program or the step.
    pub(super) fn task(
        &self,
        step: usize,
        exercise: &Exercise,
        answer: Option<&str>,
    ) -> Result<Task, String> {
        let (index, step) = (step, self.trace.step(step).ok_or("its step cannot be shown")?);
        let figure = |variable| {
            figure_for(&step, variable)
                .ok_or_else(|| format!("its step has no automaton for {variable}"))
        };
        match exercise {
            Exercise::Input => self.find_an_input(answer),
            Exercise::All(input) => self.write_all(input, answer),
            Exercise::Language(variable) => {
                self.write_a_language((index, &step), figure(variable)?, answer)
            }
            Exercise::Node { variable, spelling } => {
                self.fill_in_a_node(figure(variable)?, spelling, answer)
            }
            Exercise::Mend { lines, .. } => self.mend(lines, exercise.examples().collect(), answer),
        }
    }

    fn drawing(&self, figure: &Figure) -> Option<Drawing> {
        let picture = self.trace.picture(figure.picture)?.into();
        Some(Drawing { caption: figure.caption.clone(), picture, run: Vec::new() })
    }

    /// What the exercise is after, as in "an input that takes the path".
    fn aim(&self) -> &'static str {
        if self.check().is_javascript() { "breaks an assert" } else { "takes the path" }
    }

    fn find_an_input(&self, answer: Option<&str>) -> Result<Task, String> {
        self.model.as_ref().ok_or_else(|| format!("no input is known that {}", self.aim()))?;
        let (check, inputs) = (self.check(), self.inputs()?);
        let prompt = vec![plain(&format!("Find an input that {}.", self.aim()))];
        let form = Form::Inputs(inputs.iter().map(|it| it.label.clone()).collect());
        let solution =
            [vec![plain("One answer is ")], check.equations(&inputs), vec![plain(".")]].concat();
        Ok(Task::new(prompt, form, Some(solution)).marked(answer, |answer| {
            let given = self.read(|index, _| answer.split('\n').nth(index).or(Some("")))?;
            let (tried, _) = check.run(&given)?;
            Ok(Marking { lines: tried.lines, ..marking(tried.gets_through, tried.sentence.0) })
        }))
    }
}
