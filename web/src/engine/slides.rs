//! Works out what each page of a lesson shows, for its slides and its handout.

use std::rc::Rc;

use backstitch::trace::StepKind;

use super::{Engine, NoReader, Solved};
use crate::model::lesson::{Lesson, Page};
use crate::model::pictures::opening_automaton;
use crate::model::snapshot::View;
use crate::protocol::document::Document;
use crate::protocol::{Reply, Request, Slide, TreeRow};

impl Engine {
    /// Answers [`Request::Slides`].
    pub fn slides(&self, lesson: &str) -> Result<Reply, NoReader> {
        let pages = match Lesson::parse(lesson) {
            Ok(lesson) => lesson.pages,
            Err(why) => return Ok(Reply::Refused(why)),
        };
        let mut engine = Self { reader: self.reader, ..Self::new(self.now, |_| {}) };
        let (mut document, mut rows) = (None::<&Document>, Vec::new());
        let mut slides = Vec::new();
        for (number, page) in (1..).zip(&pages) {
            if document.replace(&page.document) != Some(&page.document) {
                rows = engine.solve(&page.document, None)?.rows;
            }
            let solved =
                engine.solved.as_ref().ok_or("its program has an error, or no check".into());
            match solved.and_then(|solved| solved.slide(page, &rows)) {
                Ok(slide) => slides.push(slide),
                Err(why) => return Ok(Reply::Refused(format!("on page {number}, {why}"))),
            }
        }
        Ok(Reply::Slides(slides))
    }
}

impl Solved {
    fn slide(&self, page: &Page, rows: &[TreeRow]) -> Result<Slide, String> {
        let step = page.at.find(rows, 0).unwrap_or(0);
        let mut frame = self.frame(step).ok_or("the step cannot be shown")?;
        let mut stages = Vec::new();
        match page.view {
            View::Cayley if frame.cayley.is_none() => {
                let graph = opening_automaton(&frame).and_then(|it| self.trace.cayley(it.picture));
                frame.cayley = graph.map(Rc::new);
            }
            View::Lengths if frame.step.arithmetic.is_empty() => {
                let is_check = |&at: &usize| rows[at].outline.kind == StepKind::Arithmetic;
                let check = (0..step).rev().chain(step..rows.len()).find(is_check);
                let check = check.and_then(|at| self.trace.step(at));
                frame.step.arithmetic = check.map(|it| it.arithmetic).unwrap_or_default();
            }
            View::Reduction => match self.answer(&Request::Reduction) {
                Some(Reply::Reduction(all)) => stages.extend(all.into_iter().take(page.stage + 1)),
                _ => return Err("the four-step reduction does not apply".into()),
            },
            _ => {}
        }
        let task = page.exercise().map(|it| self.task(step, it, None)).transpose()?;
        let question = page.question.as_ref().filter(|it| it.has_options());
        let answer = question.and_then(|it| self.answer_question(step, it, None));
        Ok(Slide { frame: frame.into(), stages, answer, task })
    }
}
