//! A student's answers to exercises: kept in the browser at each keystroke, and handed in as a link.
//!
//! An answer is stored under a hash of its exercise, so it is found again in any link to the lesson,
//! and after its author has moved the pages or reworded a note.

use std::rc::Rc;

use super::lesson::Page;
use super::reducer::Action;
use super::snapshot::Snapshot;
use super::state::State;
use super::window::Notice;
use crate::protocol::experiment::Grade;

const ANSWER: &str = "backstitch.answer.";
const STUDENT: &str = "backstitch.student";
/// The first letter of what is stored. The answer follows.
const GRADES: [(Grade, char); 3] = [(Grade::Right, '+'), (Grade::Wrong, '-'), (Grade::Open, '?')];

/// It has no marks, since the solver gives those again to whoever opens it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct HandIn {
    pub student: String,
    /// Each with the index of its page.
    pub answers: Vec<(usize, String)>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Attempt {
    pub answer: String,
    pub grade: Grade,
}

/// It has the 64-bit FNV-1a hash of what the exercise asks.
fn key(page: &Page) -> String {
    let asked = page.exercise().map(|it| it.to_string() + &it.examples().collect::<String>());
    let files: String = page.document.files().map(|(_, text)| text.trim()).collect();
    let text = format!("{files}\n{}\n{}", page.at, asked.unwrap_or_default());
    let mix = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    format!("{ANSWER}{}", text.bytes().fold(0xcbf2_9ce4_8422_2325, mix))
}

fn keep(key: String, value: String) -> Action {
    Action::Run(Rc::new(move |state| {
        let has_been_told = !state.unsaved_answers.is_empty();
        state.unsaved_answers.retain(|it| it.0 != key);
        if !state.tab.local().set(&key, &value) {
            state.unsaved_answers.push((key.clone(), value.clone()));
            if !has_been_told {
                let text = "This browser does not save your answers. Hand them in before you close the tab.";
                state.window.notice = Some(Notice::Problem(text.into()));
            }
        }
    }))
}

pub fn keep_attempt(page: &Page, Attempt { answer, grade }: &Attempt) -> Action {
    let letter = GRADES.iter().find(|it| it.0 == *grade).map_or('?', |it| it.1);
    keep(key(page), format!("{letter}{answer}"))
}

pub fn keep_student(name: String) -> Action {
    keep(STUDENT.into(), name)
}

impl State {
    /// Someone else's answers, if they are what is on screen.
    pub fn hand_in(&self) -> Option<&HandIn> {
        self.course.as_ref()?.hand_in.as_deref()
    }

    fn kept(&self, key: &str) -> Option<String> {
        let unsaved = self.unsaved_answers.iter().find(|it| it.0 == key);
        unsaved.map(|it| it.1.clone()).or_else(|| self.tab.local().get(key))
    }

    /// The answer to the exercise of the page with this index.
    pub fn attempt(&self, index: usize) -> Option<Attempt> {
        if let Some(HandIn { answers, .. }) = self.hand_in() {
            let (_, answer) = answers.iter().find(|it| it.0 == index)?;
            return Some(Attempt { answer: answer.clone(), grade: Grade::Open });
        }
        let kept = self.kept(&key(self.lesson()?.pages.get(index)?))?;
        let read =
            |(grade, letter)| Some(Attempt { answer: kept.strip_prefix(letter)?.into(), grade });
        GRADES.into_iter().find_map(read)
    }

    pub fn student(&self) -> String {
        self.hand_in()
            .map(|it| it.student.clone())
            .or_else(|| self.kept(STUDENT))
            .unwrap_or_default()
    }

    /// What the link to hand in holds.
    pub fn handed_in(&self) -> Option<Snapshot> {
        let answer = |(index, _)| Some((index, self.attempt(index)?.answer));
        let answers = self.lesson()?.exercises().filter_map(answer).collect();
        let hand_in = Some(HandIn { student: self.student(), answers }.into());
        Some(Snapshot { hand_in, ..self.beginning()? })
    }
}
