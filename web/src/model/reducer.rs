//! The one place where the state changes.

use std::rc::Rc;

use backstitch::trace::StepKind;
use backstitch::{Choice, Word};

use super::document::{Document, Switch};
use super::lesson::Lesson;
use super::palette::Palette;
use super::snapshot::{Snapshot, View};
use super::state::{Dialog, LitRun, Mode, Notice, Origin, Pane, State, Status};
use super::tree::{self, Target};
use crate::protocol::{Bulletin, Frame, Reply, Report};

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
    Crashed(String),

    Seek(usize),
    Forward,
    Back,
    Skip,
    /// A clicker's button: turns a lesson's page, or else steps.
    Click {
        is_forward: bool,
    },
    TogglePlay,
    /// A beat of the player.
    Tick,
    Show(View),
    Select(Word),
    /// Highlights these runs in place of any others.
    Light(Vec<LitRun>),
    Teach(&'static Lesson, usize),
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
                if let Status::Solving { steps } = self.status {
                    self.status = Status::Stopping { steps };
                }
            }
            Action::Heard(run, _) | Action::Replied(run, _) if run != self.run => {}
            Action::Heard(_, bulletin) => self.hear(bulletin),
            Action::Replied(_, reply) => self.receive(reply),
            Action::Crashed(message) => {
                (self.status, self.has_answered) = (Status::Crashed(message), true);
                (self.report, self.frame, self.is_playing) = (None, None, false);
            }

            Action::Seek(step) => self.seek(step),
            Action::Forward => self.seek(self.step + 1),
            Action::Back => self.seek(self.step.saturating_sub(1)),
            Action::Skip => self.seek(tree::after_subtree(self.rows(), self.step)),
            Action::Click { is_forward } => match (self.lesson, is_forward) {
                (Some((lesson, page)), true) => self.teach(lesson, page + 1),
                (Some((lesson, page)), false) => self.teach(lesson, page.saturating_sub(1)),
                (None, true) => self.apply(Action::Forward),
                (None, false) => self.apply(Action::Back),
            },
            Action::TogglePlay if self.is_playing => self.is_playing = false,
            Action::TogglePlay | Action::Tick => {
                self.seek(if self.is_at_end() { 0 } else { self.step + 1 });
                self.is_playing = !self.is_at_end();
            }
            Action::Show(view) => self.view = view,
            Action::Select(word) if self.dialog.is_some() => self.selected = Some(word),
            Action::Select(word) => (self.selected, self.view) = (Some(word), View::Cayley),
            Action::Light(runs) => self.lit = runs,
            Action::Teach(lesson, page) => self.teach(lesson, page),
            Action::EndLesson => self.lesson = None,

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
    }

    fn open(&mut self, snapshot: Snapshot, origin: Origin) {
        let lesson = snapshot.lesson.and_then(|(key, page)| Some((Lesson::find(&key)?, page)));
        self.lesson = lesson.filter(|(lesson, page)| *page < lesson.page_count());
        (self.document, self.view, self.origin) = (snapshot.document, snapshot.view, origin);
        (self.report, self.frame, self.previous) = (None, None, None);
        (self.dialog, self.notice) = (None, None);
        self.edition += 1;
        self.solve();
        (self.step, self.target) = (snapshot.step, Target::Index(snapshot.step));
    }

    fn edit(&mut self, text: Rc<str>) {
        self.document.text = text;
        self.document.choices.clear();
        (self.origin, self.previous) = (Origin::Own, None);
        self.solve();
        self.is_typed = true;
    }

    /// Solves the same text in another way, and keeps the counts to compare with.
    fn vary(&mut self, change: impl FnOnce(&mut Document)) {
        self.previous = self.tally().or(self.previous);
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
        self.status = Status::Solving { steps: 0 };
        (self.is_typed, self.is_playing) = (false, false);
        self.nearby.clear();
        self.lit.clear();
        if matches!(self.dialog, Some(Dialog::Inspect(..))) {
            self.dialog = None;
        }
    }

    fn hear(&mut self, bulletin: Bulletin) {
        self.has_answered = true;
        match (bulletin, &mut self.status) {
            (Bulletin::Progress(count), Status::Solving { steps }) => *steps = count,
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

    fn seek(&mut self, step: usize) {
        let Some(step) = self.current().and_then(|it| Target::Index(step).find(&it.rows)) else {
            return;
        };
        if step != self.step {
            self.lit.clear();
        }
        (self.step, self.selected) = (step, None);
        (self.is_playing, self.has_stepped) = (false, true);
        if let Some(frame) = self.nearby.iter().find(|frame| frame.index == step) {
            self.frame = Some(frame.clone());
        }
    }

    fn teach(&mut self, lesson: &'static Lesson, index: usize) {
        let Some(page) = lesson.page(index) else { return };
        if page.document.text != self.document.text {
            self.open(Snapshot { document: page.document, ..Snapshot::of("") }, Origin::Library);
        } else if page.document != self.document {
            self.vary(|document| *document = page.document);
        } else if let Some(step) = page.target.find(self.rows()) {
            self.seek(step);
        }
        (self.target, self.view) = (page.target, page.view);
        (self.lesson, self.dialog) = (Some((lesson, index)), None);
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
        state.apply(Action::Heard(state.run, Bulletin::Progress(40)));
        state.apply(Action::Stop);
        assert_eq!(state.status, Status::Stopping { steps: 40 });
    }
}
