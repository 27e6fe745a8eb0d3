//! The one sequence that the clicker and the arrow keys move through.
//!
//! Outside a lesson it is the steps, or on the Reduction tab the stages and then the steps. In a lesson
//! each page begins a *stretch*: the page itself, its answer if it asks a question, and the steps or
//! stages that lie between it and the next page. A note is shown only at the start of its stretch, so
//! the text on screen always belongs to the picture.

use std::ops::Range;
use std::rc::Rc;

use super::lesson::{Lesson, Page};
use super::place::{Press, Reveal};
use super::progress::HandIn;
use super::question::QuizQuestion;
use super::snapshot::{LessonSource, STAGES, View};
use super::state::State;
use super::tree::StepTarget;
use super::window::{Mode, Notice};
use super::work::Keeping;
use crate::protocol::{Reply, Request, TreeRow};
use crate::text::shorten;

/// A lesson, with the reader's place in it.
#[derive(Clone, Debug, PartialEq)]
pub struct Course {
    pub source: LessonSource,
    /// Missing until the code that reads lessons has been downloaded.
    pub lesson: Option<Rc<Lesson>>,
    /// The page whose stretch the reader is in, or was last in.
    pub page: usize,
    pub keeping: Keeping,
    /// A student's answers, if a link has brought them. They stand in for the reader's own.
    pub hand_in: Option<Rc<HandIn>>,
}

impl Course {
    pub fn new(source: LessonSource, page: usize) -> Self {
        Self { source, lesson: None, page, keeping: Keeping::default(), hand_in: None }
    }
}

impl State {
    pub fn lesson(&self) -> Option<&Lesson> {
        self.course.as_ref()?.lesson.as_deref()
    }

    /// Whether a lesson is in hand that has yet to be read.
    pub fn is_unread(&self) -> bool {
        self.course.is_some() && self.lesson().is_none()
    }

    pub(super) fn read(&mut self, source: &LessonSource, lesson: Result<Rc<Lesson>, String>) {
        let Some(course) = self.course.as_mut().filter(|it| it.source == *source) else { return };
        match lesson {
            Ok(lesson) => {
                course.page = course.page.min(lesson.pages.len() - 1);
                course.lesson = Some(lesson);
            }
            Err(why) => {
                self.end_lesson();
                let text = format!("The program is open, but its lesson is not: {why}.");
                self.window.notice = Some(Notice::Problem(text));
            }
        }
    }

    pub fn page_number(&self) -> usize {
        self.course.as_ref().map_or(0, |course| course.page)
    }

    fn page(&self, index: usize) -> Option<&Page> {
        self.lesson()?.pages.get(index)
    }

    /// The page whose note belongs to what is on the stage.
    pub fn page_in_view(&self) -> Option<&Page> {
        let page = self.page(self.page_number())?;
        let is_there = match (&self.place.target, self.stretch(self.page_number())) {
            (StepTarget::Marked(at, _), _) if self.is_solving() => {
                *at == page.at && page.document.is_like(&self.document)
            }
            (_, stretch) => stretch.is_some_and(|it| it.start == self.position()),
        };
        is_there.then_some(page)
    }

    /// What to tell the reader if the page in view cannot be shown as its author meant.
    pub fn fault_of_page(&self) -> Option<String> {
        let (page, rows) = (self.page_in_view()?, &self.current()?.rows);
        if rows.is_empty() {
            return Some(
                "This page's program has an error or no check, so it has no steps.".into(),
            );
        }
        let is_missing = !self.is_in_reduction() && page.at.exact(rows).is_none();
        is_missing.then(|| {
            let name = shorten(&page.at.to_string(), 60);
            format!("This search has no step “{name}”, so the nearest one is shown.")
        })
    }

    pub fn question(&self) -> Option<&QuizQuestion> {
        self.page_in_view()?.question.as_ref()
    }

    pub fn has_exercise(&self) -> bool {
        matches!(self.question(), Some(QuizQuestion::Exercise(_)))
    }

    /// Whether the clicker is to pass an exercise by. Only before a class should a press give its answer away.
    fn passes_by(&self) -> bool {
        self.has_exercise() && self.window.mode != Mode::Present
    }

    /// Whether a question waits for its answer.
    pub fn is_asking(&self) -> bool {
        self.place.reveal.is_none() && self.question().is_some()
    }

    /// Whether the verdict and the steps ahead are hidden. A lesson that is unread may want that.
    pub fn is_veiled(&self) -> bool {
        let is_at_verdict = !self.is_solving() && self.is_at_end();
        let is_hidden = self.place.is_hiding && !is_at_verdict;
        is_hidden || self.is_unread() || self.is_asking()
    }

    /// The steps that the reader may know of.
    pub fn known_rows(&self) -> &[TreeRow] {
        self.rows().get(..=self.place.step).filter(|_| self.is_veiled()).unwrap_or(self.rows())
    }

    pub fn is_in_reduction(&self) -> bool {
        self.place.view == View::Reduction
    }

    /// How many stages the reduction has. If it does not apply, the remark that says so is the only one.
    pub fn stage_count(&self) -> usize {
        match self.frames.fetched.as_deref() {
            Some((Request::Reduction, Reply::Refused(_))) => 1,
            _ => STAGES,
        }
    }

    /// The stage or the step, whichever is on screen.
    fn position(&self) -> usize {
        if self.is_in_reduction() { self.place.stage } else { self.place.step }
    }

    fn position_count(&self) -> usize {
        if self.is_in_reduction() { self.stage_count() } else { self.rows().len() }
    }

    /// The positions of a page's stretch, if it is on the search or the reduction that is on screen.
    ///
    /// Take a search of 10 steps, with pages on steps 2 and 5. Their stretches are `2..5` and `5..10`.
    /// The first is just `2..3` if the second page is a jump, or is about another program.
    fn stretch(&self, index: usize) -> Option<Range<usize>> {
        if self.is_solving() {
            return None;
        }
        let rows = self.rows();
        // A page whose program has no steps is a stretch by itself.
        if rows.is_empty() {
            let is_on_screen = self.page(index)?.document.is_like(&self.document);
            return is_on_screen.then(|| self.position()..self.position() + 1);
        }
        let start_of = |page: &Page| match page.view == View::Reduction {
            _ if !page.document.is_like(&self.document) => None,
            is_reduction if is_reduction != self.is_in_reduction() => None,
            true => Some(page.stage),
            false => page.at.find(rows, 0),
        };
        let start = start_of(self.page(index)?)?;
        let own_end = start + 1;
        let end = match self.page(index + 1) {
            Some(next) if next.is_jump => own_end,
            Some(next) => match start_of(next) {
                Some(next_start) => next_start,
                None if self.is_in_reduction() => self.stage_count(),
                None => own_end,
            },
            None => self.position_count(),
        };
        Some(start..end.max(own_end))
    }

    /// The stretch of the page in hand, if the reader is in it.
    fn own_stretch(&self) -> Option<Range<usize>> {
        self.stretch(self.page_number()).filter(|it| it.contains(&self.position()))
    }

    /// Whether the reader is on no lesson's way. An edit, a switch or a click on the tree can leave it.
    pub fn has_strayed(&self) -> bool {
        self.own_stretch().is_none() && self.page_in_view().is_none()
    }

    fn has_next_page(&self) -> bool {
        self.page(self.page_number() + 1).is_some()
    }

    /// Whether the clicker has come to this step from the last stage of the reduction.
    fn is_after_stages(&self) -> bool {
        self.place.left_reduction_at == Some(self.place.step)
    }

    pub fn can_go_forward(&self) -> bool {
        let has_more = match self.is_in_reduction() {
            true => self.place.stage + 1 < self.stage_count() || self.has_strayed(),
            false => !self.is_at_end(),
        };
        self.has_next_page() || (has_more || self.is_asking()) && !self.passes_by()
    }

    pub fn can_go_back(&self) -> bool {
        let start = self.own_stretch().map_or(0, |it| it.start);
        self.position() > start
            || self.page_number() > 0
            || self.place.reveal.is_some()
            || self.is_after_stages()
    }

    /// Carries out the clicker's presses, as far as it is known what comes next. The rest wait.
    pub(super) fn take_presses(&mut self) {
        while !self.place.presses.is_empty() && !self.is_solving() && !self.is_unread() {
            let later = self.place.presses.split_off(1);
            match self.place.presses.remove(0) {
                Press::Forward => self.forward(),
                Press::Back => self.back(),
            }
            self.place.presses = later;
        }
    }

    fn forward(&mut self) {
        let next = self.position() + 1;
        let end = self.own_stretch().map_or(self.position_count(), |it| it.end);
        if self.passes_by() {
            self.turn_to(self.page_number() + 1);
        } else if self.is_asking() {
            self.reveal(None);
        } else if next < end {
            // A page's own view was chosen for its step, and may have nothing to show at the next.
            let has_pages_view = self.page_in_view().is_some_and(|it| it.view == self.place.view);
            if has_pages_view && !self.is_in_reduction() {
                self.place.view = View::Automata;
            }
            self.move_to(next);
        } else if self.is_in_reduction() && self.has_strayed() {
            self.seek(self.place.step);
            self.place.left_reduction_at = Some(self.place.step);
        } else {
            self.turn_to(self.page_number() + 1);
        }
    }

    /// Undoes one [`Self::forward`]. Let a page ask a question on step 2. From step 4 the way back is
    /// step 3, the page with its answer, the page with its question, and the end of the stretch before.
    fn back(&mut self) {
        let (page, position) = (self.page_number(), self.position());
        let start = self.own_stretch().map(|it| it.start);
        if self.place.reveal.is_some() && self.question().is_some() {
            self.place.reveal = None;
        } else if self.is_after_stages() && !self.is_in_reduction() {
            (self.place.view, self.place.left_reduction_at) = (View::Reduction, None);
            self.place.stage = self.stage_count() - 1;
            self.follow();
        } else if start.unwrap_or(0) == position {
            page.checked_sub(1).into_iter().for_each(|page| self.turn_to_the_end_of(page));
        } else if start.is_some_and(|start| start + 1 == position) {
            self.turn_to(page);
            self.reveal_unless_passing();
        } else {
            self.move_to(position.saturating_sub(1));
        }
    }

    fn turn_to_the_end_of(&mut self, index: usize) {
        let is_followed_by_stages = self.page(index + 1).is_some_and(|it| !it.is_jump);
        self.turn_to(index);
        let stretch = match self.stretch(index) {
            // Another program is being solved, but its stages are known.
            None if self.is_in_reduction() && is_followed_by_stages => self.place.stage..STAGES,
            stretch => stretch.unwrap_or(0..1),
        };
        if stretch.len() == 1 || self.passes_by() {
            self.reveal_unless_passing();
        } else if self.is_in_reduction() {
            self.place.stage = stretch.end - 1;
        } else {
            self.place.view = View::Automata;
            self.seek(stretch.end - 1);
        }
    }

    pub(super) fn move_to(&mut self, position: usize) {
        if self.is_in_reduction() {
            (self.place.stage, self.place.reveal) = (position.min(STAGES - 1), None);
            self.follow();
        } else {
            self.seek(position);
        }
    }

    fn reveal_unless_passing(&mut self) {
        if !self.passes_by() {
            self.reveal(None);
        }
    }

    /// Answers the page's question, if it has one.
    pub(super) fn reveal(&mut self, guess: Option<usize>) {
        self.place.reveal = self.question().map(|_| Reveal { guess });
        if self.question().is_some_and(QuizQuestion::has_options) {
            self.place.view = View::Automata;
        }
    }

    /// After a move, takes up the nearest page whose stretch the reader is now in.
    pub(super) fn follow(&mut self) {
        if self.own_stretch().is_some() {
            return;
        }
        let (count, now) = (self.lesson().map_or(0, |it| it.pages.len()), self.page_number());
        let is_in =
            |&page: &usize| self.stretch(page).is_some_and(|it| it.contains(&self.position()));
        let nearest = (0..count).filter(is_in).min_by_key(|page| page.abs_diff(now));
        if let Some((course, page)) = self.course.as_mut().zip(nearest) {
            course.page = page;
        }
    }

    /// Turns to a page. If that replaces a program or a choice of the user's, it can be undone.
    pub(super) fn turn_to(&mut self, index: usize) {
        let Some(lesson) = self.lesson().filter(|it| index < it.pages.len()) else { return };
        let has_own_program = self.work.program.is_own && !lesson.has_program(&self.document);
        let has_own_choice =
            !self.document.choices.is_empty() && !lesson.has_search(&self.document);
        let text = match self.work.program.draft {
            Some(_) => "This page has the lesson's program. Yours is among your drafts.",
            None => "This page has the lesson's program, in place of yours.",
        };
        if has_own_program || has_own_choice {
            self.before("turning the page");
        }
        self.show_page(index);
        if has_own_program {
            self.window.notice = Some(Notice::Undoable(text.into()));
        }
    }

    /// Sets the playground to what a page talks about.
    pub(super) fn show_page(&mut self, index: usize) {
        let Some(page) = self.page(index).cloned() else { return };
        if !page.document.has_files_of(&self.document) {
            self.load(page.document.clone());
        } else if !page.document.is_like(&self.document) {
            let mut varied = page.document.clone();
            varied.take_files_of(&self.document);
            self.vary(|document| *document = varied);
        } else if let Some(step) = page.at.find(self.rows(), 0) {
            self.seek(step);
        }
        self.work.basis = page.document.clone();
        self.place.leave_step();
        self.place.presses.clear();
        self.undo.close();
        self.place.target = StepTarget::Marked(page.at.clone(), 0);
        (self.place.view, self.place.stage, self.window.dialog) = (page.view, page.stage, None);
        (self.solve.before_edit, self.place.left_reduction_at) = (None, None);
        self.course.iter_mut().for_each(|course| course.page = index);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::tests::report_of;
    use crate::model::examples::EXAMPLES;
    use crate::model::lesson::LESSONS;
    use crate::model::opening::Opening;
    use crate::model::reducer::Action;
    use crate::model::window::Mode;
    use crate::protocol::Bulletin;

    const SAMPLE: &str = include_str!("../../../tests/fixtures/lesson-v1.txt");

    /// Applies an action, and plays the worker's part.
    fn act(state: &mut State, action: Action) {
        state.apply(action);
        while state.is_solving() {
            let report = Bulletin::Report(report_of(&state.document).into());
            state.apply(Action::Heard(state.solve.run, report));
        }
    }

    fn teaching(text: &str) -> State {
        let lesson = Some(Lesson::parse(text).unwrap().into());
        let mut state = State::new(Mode::Desk);
        act(
            &mut state,
            Action::Open(Opening::Lesson(Course {
                lesson,
                ..Course::new(LessonSource::Text(text.into()), 0)
            })),
        );
        state
    }

    /// Such as `page 2?` for an open question, `page 2!` for its answer, `step 4` or `stage 3`.
    fn place(state: &State) -> String {
        let mark = if state.is_asking() { "?" } else { state.place.reveal.map_or("", |_| "!") };
        match state.page_in_view() {
            Some(_) => format!("page {}{mark}", state.page_number() + 1),
            None if state.is_in_reduction() => format!("stage {}", state.place.stage + 1),
            None => format!("step {}", state.place.step + 1),
        }
    }

    fn walk(state: &mut State, action: &Action, can_go: fn(&State) -> bool) -> Vec<String> {
        let mut places = vec![place(state)];
        while can_go(state) {
            act(state, action.clone());
            places.push(place(state));
            assert!(places.len() < 100, "{places:?}");
        }
        places
    }

    #[test]
    fn the_clicker_takes_pages_answers_steps_and_stages_in_turn() {
        let places = walk(&mut teaching(SAMPLE), &Action::Forward, State::can_go_forward);
        let expected = "page 1, step 2, page 2?, page 2!, page 3, page 4?, page 4!, page 5?, page 5!, \
                        page 6, stage 3, stage 4";
        assert_eq!(places.join(", "), expected);
    }

    #[test]
    fn going_back_retraces_the_way_forward() {
        for text in LESSONS.iter().map(|it| it.1).chain([SAMPLE]) {
            let mut state = teaching(text);
            let mut forward = walk(&mut state, &Action::Forward, State::can_go_forward);
            let pages = forward.iter().filter(|it| it.starts_with("page") && !it.ends_with('!'));
            assert_eq!(pages.count(), state.lesson().unwrap().pages.len());
            forward.reverse();
            assert_eq!(walk(&mut state, &Action::Back, State::can_go_back), forward);
        }
    }

    #[test]
    fn presses_during_a_solve_are_taken_when_it_ends() {
        let places = walk(&mut teaching(SAMPLE), &Action::Forward, State::can_go_forward);
        for (count, expected) in places.iter().enumerate() {
            let mut state = teaching(SAMPLE);
            state.apply(Action::Solve);
            (0..count).for_each(|_| state.apply(Action::Forward));
            state.apply(Action::Back);
            act(&mut state, if count == 0 { Action::Back } else { Action::Forward });
            assert_eq!(place(&state), *expected);
        }
    }

    #[test]
    fn a_page_says_that_its_step_is_missing_or_its_program_wrong() {
        let mut state = teaching(
            "backstitch-lesson 1\n== program\nassert x == y\n== page split q\n@jump\n\
             == program\nassert x ==\n== page sat\n@jump\n== page start\n@view reduction 2\n\
             == program\nassert x == z\n== page sat",
        );
        let mut faults = Vec::new();
        for page in 1..=4 {
            assert_eq!(place(&state), format!("page {page}"));
            faults.push(state.fault_of_page().unwrap_or_default());
            act(&mut state, Action::Forward);
        }
        assert!(faults[0].contains("no step “split q”") && faults[3].is_empty(), "{faults:?}");
        assert!(faults[1].contains("has an error") && faults[1] == faults[2]);
        act(&mut state, Action::Back);
        assert_eq!(place(&state), "page 3");
    }

    #[test]
    fn a_note_goes_when_its_picture_does_and_comes_back_with_it() {
        let mut state = teaching(SAMPLE);
        act(&mut state, Action::Seek(2));
        assert_eq!(place(&state), "page 2?");
        act(&mut state, Action::Show(View::Reduction));
        assert_eq!(place(&state), "stage 1");
        act(&mut state, Action::Seek(0));
        assert_eq!(place(&state), "page 1");
        act(&mut state, Action::Edit("assert x == y".into()));
        assert!(state.has_strayed());
        act(&mut state, Action::TurnTo(0));
        assert_eq!(place(&state), "page 1");
    }

    #[test]
    fn the_verdict_is_hidden_until_the_last_step() {
        let mut state = State::new(Mode::Desk);
        act(&mut state, Action::Hide(true));
        act(&mut state, Action::Open(Opening::Program(EXAMPLES[0].text.into())));
        while state.can_go_forward() {
            assert!(state.is_veiled());
            act(&mut state, Action::Forward);
        }
        assert!(state.place.step > 0 && !state.is_veiled());
    }

    #[test]
    fn a_lesson_of_ones_own_stays_open_for_another_program() {
        for is_own in [false, true] {
            let mut state = teaching(SAMPLE);
            state.course.as_mut().unwrap().keeping.is_own = is_own;
            act(&mut state, Action::Open(Opening::Program(EXAMPLES[1].text.into())));
            assert_eq!((state.course.is_some(), state.place.is_hiding), (is_own, is_own));
        }
    }
}
