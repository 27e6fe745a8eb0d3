//! Each change to the state is an [`Action`]. Those that move along the [timeline](super::timeline)
//! are carried out there.

use std::rc::Rc;

use backstitch::trace::StepKind;
use backstitch::{Choice, Word};

use super::document::{Document, Switch};
use super::palette::Palette;
use super::revision::Version;
use super::snapshot::{Snapshot, Source, View};
use super::state::{Dialog, LitRun, Mode, Notice, Origin, Pane, State, Status};
use super::timeline::Course;
use super::tree::{self, Target};
use crate::protocol::{Bulletin, Frame, Progress, Reply, Report, Request};

#[derive(Clone, Debug)]
pub enum Action {
    Open(Snapshot, Origin),
    Edit(Rc<str>),
    Flip(Switch),
    SetSeconds(u32),
    SetCheck(usize),
    Choose(Choice),
    ForgetChoices,
    Solve,
    Stop,
    /// What the worker sends during the run with this number.
    Heard(u32, Bulletin),
    Replied(u32, Reply),
    Fetched(u32, Rc<(Request, Reply)>),
    Crashed(String),
    ForgetEdit,

    Seek(usize),
    Forward,
    Back,
    Skip,
    /// Goes to a stage of the reduction.
    Stage(usize),
    TogglePlay,
    /// A beat of the player.
    Tick,
    Show(View),
    Select(Word),
    /// Highlights these runs in place of any others.
    Light(Vec<LitRun>),

    /// Starts on a lesson, at the course's page.
    Teach(Course),
    /// Puts a lesson that has been read or changed in place of the one in hand, and stays at the step.
    Revise(Course),
    TurnTo(usize),
    /// Answers a question, with a guess if there is one.
    Reveal(Option<usize>),
    Hide(bool),
    EndLesson,

    Present(bool),
    Fold(Pane),
    SetDialog(Option<Dialog>),
    Notify(Option<Notice>),
}

impl State {
    pub fn apply(&mut self, action: Action) {
        match action {
            Action::Open(snapshot, origin) => self.open(snapshot, origin),
            Action::Edit(text) => self.edit(text),
            Action::Flip(switch) => self.vary(|document| document.flip(switch)),
            Action::SetSeconds(seconds) => self.vary(|document| document.seconds = seconds),
            Action::SetCheck(check) => {
                self.vary(|document| (document.check, document.choices) = (check, Vec::new()));
                (self.previous, self.target) = (None, Target::Index(0));
            }
            Action::Choose(choice) => self.choose(choice),
            Action::ForgetChoices => self.vary(|document| document.choices.clear()),
            Action::Solve => self.solve(),
            Action::Stop => {
                if let Status::Solving(Progress { steps, .. }) = self.status {
                    self.status = Status::Stopping { steps };
                }
            }
            Action::Heard(run, _) | Action::Replied(run, _) | Action::Fetched(run, _)
                if run != self.run => {}
            Action::Heard(_, bulletin) => self.hear(bulletin),
            Action::Replied(_, reply) => self.receive(reply),
            Action::Fetched(_, fetched) => self.fetched = Some(fetched),
            Action::ForgetEdit => self.before_edit = None,
            Action::Crashed(message) => {
                (self.status, self.has_answered) = (Status::Crashed(message), true);
                (self.report, self.frame, self.is_playing) = (None, None, false);
            }

            Action::Seek(step) => self.seek(step),
            Action::Forward => self.forward(),
            Action::Back => self.back(),
            Action::Skip => self.seek(tree::after_subtree(self.rows(), self.step)),
            Action::Stage(stage) => self.move_to(stage),
            Action::TogglePlay if self.is_playing => self.is_playing = false,
            Action::TogglePlay | Action::Tick => {
                self.seek(if self.is_at_end() { 0 } else { self.step + 1 });
                self.is_playing = !self.is_at_end();
            }
            Action::Show(view) => {
                self.view = view;
                self.follow();
            }
            Action::Select(word) if self.dialog.is_some() => self.selected = Some(word),
            Action::Select(word) => (self.selected, self.view) = (Some(word), View::Cayley),
            Action::Light(runs) => self.lit = runs,

            Action::Teach(course) => {
                self.end_lesson();
                self.is_hiding |= course.lesson.as_ref().is_some_and(|it| it.is_hiding);
                let page = course.page;
                (self.course, self.notice) = (Some(course), None);
                self.turn_to(page);
            }
            Action::Revise(course) => self.course = Some(course),
            Action::TurnTo(page) => self.turn_to(page),
            Action::Reveal(guess) => self.reveal(guess),
            Action::Hide(is_on) => self.is_hiding = is_on,
            Action::EndLesson => self.end_lesson(),

            Action::Present(is_on) if is_on == (self.mode == Mode::Present) => {}
            Action::Present(_) if self.mode == Mode::Embed => {}
            Action::Present(is_on) => {
                self.mode = if is_on { Mode::Present } else { Mode::Desk };
                self.is_folded[Pane::Editor as usize] = is_on && !self.is_javascript();
            }
            Action::Fold(pane) => self.is_folded[pane as usize] ^= true,
            Action::SetDialog(dialog) => self.dialog = dialog,
            Action::Notify(notice) => self.notice = notice,
        }
        // A run that the evidence has lit could give an answer away.
        if !self.lit.is_empty() && self.is_asking() {
            self.lit.clear();
        }
    }

    fn open(&mut self, snapshot: Snapshot, origin: Origin) {
        let target = snapshot.target();
        let Snapshot { document, step, view, stage, is_hiding, lesson, .. } = snapshot;
        // An author opens another program in order to write about it too.
        let is_writing = self.course.as_ref().is_some_and(|it| it.is_own) && origin != Origin::Link;
        if lesson.is_some() || !is_writing {
            self.end_lesson();
            self.course = lesson.clone().map(|(source, page)| Course::new(source, page));
        }
        self.is_hiding = is_hiding || self.is_hiding && origin != Origin::Link;
        self.load(document, origin);
        // Such a draft is the lesson's. An edit to the program gets a draft of its own.
        if let (Origin::Draft(time), Some((Source::Text(_), _))) = (origin, lesson) {
            self.course.iter_mut().for_each(|course| course.own(time));
            self.origin = Origin::Library;
        }
        (self.step, self.target, self.view, self.stage) = (step, target, view, stage);
    }

    pub(super) fn load(&mut self, document: Document, origin: Origin) {
        (self.document, self.origin, self.step) = (document, origin, 0);
        (self.report, self.frame, self.previous, self.before_edit) = (None, None, None, None);
        (self.dialog, self.notice) = (None, None);
        self.edition += 1;
        self.solve();
    }

    fn end_lesson(&mut self) {
        self.is_hiding &= !self.lesson().is_some_and(|lesson| lesson.is_hiding);
        (self.course, self.reveal) = (None, None);
    }

    fn edit(&mut self, text: Rc<str>) {
        if let Some(report) = self.report.clone().filter(|_| self.outcome().is_some()) {
            self.before_edit = Some(Version { text: self.document.text.clone(), report });
        }
        self.document.text = text;
        self.document.choices.clear();
        (self.origin, self.previous) = (Origin::Own, None);
        self.solve();
        self.is_typed = true;
    }

    /// Solves the same text in another way, and keeps the counts to compare with.
    pub(super) fn vary(&mut self, change: impl FnOnce(&mut Document)) {
        (self.previous, self.before_edit) = (self.tally().or(self.previous), None);
        change(&mut self.document);
        self.solve();
    }

    fn choose(&mut self, choice: Choice) {
        let rows = self.rows();
        let is_split = |&at: &usize| rows[at].outline.kind == StepKind::Split;
        let split = tree::ancestors(rows, self.step).find(is_split).unwrap_or(self.step);
        self.vary(|document| document.choose(choice));
        self.target = Target::Index(split + 1);
    }

    /// Starts a run. A reader who was at the verdict stays at the verdict.
    fn solve(&mut self) {
        if self.current().is_some_and(|report| !report.rows.is_empty()) {
            let is_at_verdict = self.step > 0 && self.is_at_end();
            self.target = if is_at_verdict { Target::LAST } else { Target::Index(self.step) };
        }
        self.run += 1;
        self.status = Status::Solving(Progress::default());
        (self.is_typed, self.is_playing) = (false, false);
        (self.fetched, self.reveal, self.left_reduction_at) = (None, None, None);
        self.nearby.clear();
        self.lit.clear();
        if matches!(self.dialog, Some(Dialog::Inspect(..))) {
            self.dialog = None;
        }
    }

    fn hear(&mut self, bulletin: Bulletin) {
        self.has_answered = true;
        match (bulletin, &mut self.status) {
            (Bulletin::Progress(new), Status::Solving(progress)) => *progress = new,
            (Bulletin::Progress(_), _) => {}
            (Bulletin::Report(report), _) => self.report(report),
        }
    }

    fn receive(&mut self, reply: Reply) {
        match reply {
            Reply::Frame(frame) => self.keep(frame),
            Reply::Refused(why) => {
                self.notice = Some(Notice::Problem(format!("This step cannot be shown: {why}.")));
            }
            _ => {}
        }
    }

    fn report(&mut self, report: Rc<Report>) {
        self.status = Status::Done { was_stopped: matches!(self.status, Status::Stopping { .. }) };
        (self.step, self.selected) = (self.target.find(&report.rows).unwrap_or(0), None);
        if report.rows.is_empty() {
            self.frame = None;
        } else {
            self.palette = Rc::new(Palette::new(&report.variables, &self.document.text));
        }
        // The pane below the source can stand in for a path program, but not for a check.
        if self.mode == Mode::Present && report.is_javascript && self.report.is_none() {
            self.is_folded[Pane::Editor as usize] = false;
        }
        self.report = Some(report);
    }

    fn keep(&mut self, frame: Rc<Frame>) {
        if frame.index == self.step {
            self.frame = Some(frame.clone());
        }
        self.nearby.retain(|near| near.index.abs_diff(self.step) <= 2);
        self.nearby.push(frame);
    }

    pub(super) fn seek(&mut self, step: usize) {
        let Some(step) = self.current().and_then(|it| Target::Index(step).find(&it.rows)) else {
            return;
        };
        if step != self.step {
            self.lit.clear();
            self.reveal = None;
        }
        // The reduction is the same at every step, so it would not show this one.
        if self.is_in_reduction() {
            (self.view, self.reveal) = (View::Automata, None);
        }
        (self.step, self.selected) = (step, None);
        (self.is_playing, self.has_stepped) = (false, true);
        if let Some(frame) = self.nearby.iter().find(|frame| frame.index == step) {
            self.frame = Some(frame.clone());
        }
        self.follow();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn report() -> Bulletin {
        Bulletin::Report(Rc::new(Report { rows: tree::tests::rows(), ..Report::default() }))
    }

    fn solved() -> State {
        let mut state = State::new(Mode::Desk);
        state.apply(Action::Open(Snapshot::of("first"), Origin::Link));
        state.apply(Action::Heard(state.run, report()));
        state
    }

    #[test]
    fn a_late_answer_to_old_text_is_dropped() {
        let mut state = solved();
        let old = state.run;
        state.apply(Action::Edit("second".into()));
        state.apply(Action::Heard(old, report()));
        assert_eq!(state.current(), None);
    }

    #[test]
    fn a_reader_at_the_verdict_stays_there_through_an_error() {
        let mut state = solved();
        state.apply(Action::Seek(99));
        state.apply(Action::Edit("broken".into()));
        state.apply(Action::Heard(state.run, Bulletin::Report(Rc::default())));
        state.apply(Action::Edit("mended".into()));
        state.apply(Action::Heard(state.run, report()));
        assert_eq!(state.step, 6);
    }

    #[test]
    fn a_choice_leads_to_the_first_case_of_its_split() {
        let mut state = solved();
        state.apply(Action::Seek(4));
        state.apply(Action::Choose(Choice { split: 0, case: 1 }));
        state.apply(Action::Heard(state.run, report()));
        assert_eq!(state.step, 2);
    }

    #[test]
    fn playing_ends_at_the_last_step() {
        let mut state = solved();
        state.apply(Action::Seek(4));
        state.apply(Action::TogglePlay);
        assert!(state.is_playing);
        state.apply(Action::Tick);
        assert_eq!((state.step, state.is_playing), (6, false));
    }

    #[test]
    fn stopping_remembers_how_far_the_search_got() {
        let mut state = solved();
        state.apply(Action::Solve);
        state.apply(Action::Heard(
            state.run,
            Bulletin::Progress(Progress { steps: 40, ..Progress::default() }),
        ));
        state.apply(Action::Stop);
        assert_eq!(state.status, Status::Stopping { steps: 40 });
    }
}
