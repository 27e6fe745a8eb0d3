//! Each change to the state is an [`Action`]. The files beside this one carry out those that
//! [open something](super::opening), move along the [timeline](super::timeline), or concern the
//! browser's [history](super::history), [Undo](super::undo) or [a lesson's text](super::authoring).

use std::rc::Rc;

use backstitch::trace::StepKind;
use backstitch::{Choice, Word};

use super::history::TabEvent;
use super::lesson::Lesson;
use super::opening::Opening;
use super::place::{LitRun, Press};
use super::snapshot::{LessonSource, View};
use super::solve::{Failure, Status};
use super::state::State;
use super::tree::{self, StepTarget};
use super::undo::Direction;
use super::window::{Dialog, Mode, Notice, Pane};
use crate::protocol::document::{Document, Switch};
use crate::protocol::{Bulletin, Progress, Reply, Report, Request};
use crate::text::palette::Palette;

#[derive(Clone)]
pub enum Action {
    Tab(TabEvent),
    Open(Opening),
    DeleteDraft(u64),
    Retrace(Direction),
    /// The user has shared [`State::shared`], and this is its link's fragment.
    Share(String),
    /// A change whose code is not in the first download.
    Run(Rc<dyn Fn(&mut State)>),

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
    Fail(Failure),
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
    /// Shows the Cayley graph of this one of the step's automata.
    Examine(usize),
    Select(Word),
    /// Highlights these runs in place of any others.
    Light(Vec<LitRun>),
    LightLines(Vec<u32>),

    /// The lesson that a link or a draft has brought, or why it cannot be read.
    Read(LessonSource, Result<Rc<Lesson>, String>),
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
        self.carry_out(action);
        self.take_presses();
        // A run that the evidence has lit could give an answer away.
        if !self.place.lit.is_empty() && self.is_asking() {
            self.place.lit.clear();
        }
        self.update_address();
        self.declare_holds(self.history.is_closed);
    }

    fn carry_out(&mut self, action: Action) {
        match action {
            Action::Tab(event) => self.handle(event),
            Action::Open(opening) => self.move_on(opening),
            Action::DeleteDraft(name) => self.delete_draft(name),
            Action::Retrace(direction) => self.retrace(direction),
            Action::Share(fragment) => self.share(fragment),
            Action::Run(change) => change(self),

            Action::Edit(text) => self.edit(text),
            Action::Flip(switch) => self.flip(switch),
            Action::SetSeconds(seconds) => self.adjust(|document| document.seconds = seconds),
            Action::SetCheck(check) => {
                self.adjust(|document| (document.check, document.choices) = (check, Vec::new()));
                (self.solve.previous, self.place.target) = (None, StepTarget::Index(0));
            }
            Action::Choose(choice) => self.choose(choice),
            Action::ForgetChoices => self.adjust(|document| document.choices.clear()),
            Action::Solve => self.solve(),
            Action::Stop => {
                if let Status::Solving(Progress { steps, .. }) = self.solve.status {
                    self.solve.status = Status::Stopping { steps };
                }
            }
            Action::Heard(run, _) | Action::Replied(run, _) | Action::Fetched(run, _)
                if run != self.solve.run => {}
            Action::Heard(_, bulletin) => self.hear(bulletin),
            Action::Replied(_, reply) => self.receive(reply),
            Action::Fetched(_, fetched) => self.frames.fetched = Some(fetched),
            Action::ForgetEdit => self.solve.before_edit = None,
            Action::Fail(failure) => {
                (self.solve.status, self.solve.has_answered) = (Status::Failed(failure), true);
                (self.solve.report, self.frames.shown, self.place.is_playing) = (None, None, false);
            }

            Action::Seek(step) => self.seek(step),
            Action::Forward => self.place.presses.push(Press::Forward),
            Action::Back => self.place.presses.push(Press::Back),
            Action::Skip => self.seek(tree::after_subtree(self.rows(), self.place.step)),
            Action::Stage(stage) => self.move_to(stage),
            Action::TogglePlay if self.place.is_playing => self.place.is_playing = false,
            Action::TogglePlay | Action::Tick => {
                self.seek(if self.is_at_end() { 0 } else { self.place.step + 1 });
                self.place.is_playing = !self.is_at_end();
            }
            Action::Show(view) => {
                self.place.view = view;
                self.follow();
            }
            Action::Examine(automaton) => self.place.automaton = Some(automaton),
            Action::Select(word) if self.window.dialog.is_some() => {
                self.place.selected = Some(word)
            }
            Action::Select(word) => {
                (self.place.selected, self.place.view) = (Some(word), View::Cayley)
            }
            Action::Light(runs) => self.place.lit = runs,
            Action::LightLines(lines) => self.place.lit_lines = lines,

            Action::Read(source, lesson) => self.read(&source, lesson),
            Action::TurnTo(page) => self.turn_to(page),
            Action::Reveal(guess) => self.reveal(guess),
            Action::Hide(is_on) => self.place.is_hiding = is_on,
            Action::EndLesson => {
                if self.is_author() {
                    self.before("leaving the lesson");
                }
                self.end_lesson();
            }

            Action::Present(is_on) if is_on == (self.window.mode == Mode::Present) => {}
            Action::Present(_) if self.window.mode == Mode::Embed => {}
            Action::Present(is_on) => {
                self.window.mode = if is_on { Mode::Present } else { Mode::Desk };
                self.window.is_folded[Pane::Editor as usize] = is_on && !self.is_javascript();
            }
            Action::Fold(pane) => self.window.is_folded[pane as usize] ^= true,
            Action::SetDialog(dialog) => {
                self.window.dialog = dialog;
                self.undo.close();
            }
            Action::Notify(notice) => self.window.notice = notice,
        }
    }

    /// Varies the document at the user's wish.
    pub(super) fn adjust(&mut self, change: impl FnOnce(&mut Document)) {
        if !self.document.choices.is_empty() {
            self.before("changing the search");
        }
        self.vary(change);
        self.save_settings();
    }

    /// Puts the options and choices into the draft, if the program has one.
    pub(super) fn save_settings(&mut self) {
        if self.work.program.draft.is_some() {
            self.save_program("");
        }
    }

    /// Solves the same text in another way, and keeps the counts to compare with.
    pub(super) fn vary(&mut self, change: impl FnOnce(&mut Document)) {
        (self.solve.previous, self.solve.before_edit) =
            (self.tally().or(self.solve.previous), None);
        change(&mut self.document);
        self.solve();
    }

    fn choose(&mut self, choice: Choice) {
        let rows = self.rows();
        let is_split = |&at: &usize| rows[at].outline.kind == StepKind::Split;
        let split =
            tree::ancestors(rows, self.place.step).find(is_split).unwrap_or(self.place.step);
        self.adjust(|document| document.choose(choice));
        self.place.target = StepTarget::Index(split + 1);
    }

    /// Starts a run. A reader who was at the verdict stays at the verdict.
    pub(super) fn solve(&mut self) {
        if self.current().is_some_and(|report| !report.rows.is_empty()) {
            let is_at_verdict = self.place.step > 0 && self.is_at_end();
            self.place.target =
                if is_at_verdict { StepTarget::LAST } else { StepTarget::Index(self.place.step) };
        }
        self.solve.start();
        self.solve.carried.clear();
        self.frames.expire();
        self.place.presses.clear();
        self.place.leave_step();
        (self.place.is_playing, self.place.left_reduction_at) = (false, None);
        if matches!(self.window.dialog, Some(Dialog::Inspect(..))) {
            self.window.dialog = None;
        }
    }

    fn hear(&mut self, bulletin: Bulletin) {
        // A preview also comes while the JavaScript reader is fetched, which other downloads would slow.
        self.solve.has_answered |= !matches!(bulletin, Bulletin::Preview(_));
        match (bulletin, &mut self.solve.status) {
            (Bulletin::Progress(new), Status::Solving(progress)) => *progress = new,
            (Bulletin::Progress(_), _) => {}
            (Bulletin::Preview(preview), _) => self.solve.preview = Some(preview),
            (Bulletin::Report(report), _) => {
                if !self.solves_again_for_choices(&report) {
                    self.report(report);
                }
            }
        }
    }

    fn receive(&mut self, reply: Reply) {
        match reply {
            Reply::Frame(frame) => self.frames.keep(frame, self.place.step),
            Reply::Refused(why) => {
                self.window.notice =
                    Some(Notice::Problem(format!("This step cannot be shown: {why}.")));
            }
            _ => {}
        }
    }

    fn report(&mut self, report: Rc<Report>) {
        self.solve.status =
            Status::Done { was_stopped: matches!(self.solve.status, Status::Stopping { .. }) };
        self.place.step = self.place.target.find(&report.rows).unwrap_or(0);
        if report.rows.is_empty() {
            self.frames.shown = None;
        } else {
            self.palette = Rc::new(Palette::new(&report.variables, &self.document.text));
        }
        // The pane below the source can stand in for a path program, but not for a check.
        let is_new_check = report.is_javascript && self.solve.report.is_none();
        if is_new_check && self.window.mode == Mode::Present {
            self.window.is_folded[Pane::Editor as usize] = false;
        }
        self.solve.report = Some(report);
    }

    pub(super) fn seek(&mut self, step: usize) {
        let Some(step) = self.current().and_then(|it| StepTarget::Index(step).find(&it.rows))
        else {
            return;
        };
        if step != self.place.step {
            self.place.leave_step();
        }
        // The reduction is the same at every step, so it would not show this one.
        if self.is_in_reduction() {
            (self.place.view, self.place.reveal) = (View::Automata, None);
        }
        (self.place.step, self.place.selected) = (step, None);
        (self.place.is_playing, self.place.has_stepped) = (false, true);
        self.frames.show(step);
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
        state.apply(Action::Open(Opening::Program("first".into())));
        state.apply(Action::Heard(state.solve.run, report()));
        state
    }

    #[test]
    fn a_late_answer_to_old_text_is_dropped() {
        let mut state = solved();
        let old = state.solve.run;
        state.apply(Action::Edit("second".into()));
        state.apply(Action::Heard(old, report()));
        assert_eq!(state.current(), None);
    }

    #[test]
    fn a_reader_at_the_verdict_stays_there_through_an_error() {
        let mut state = solved();
        state.apply(Action::Seek(99));
        state.apply(Action::Edit("broken".into()));
        state.apply(Action::Heard(state.solve.run, Bulletin::Report(Rc::default())));
        state.apply(Action::Edit("mended".into()));
        state.apply(Action::Heard(state.solve.run, report()));
        assert_eq!(state.place.step, 6);
    }

    #[test]
    fn a_choice_leads_to_the_first_case_of_its_split() {
        let mut state = solved();
        state.apply(Action::Seek(4));
        state.apply(Action::Choose(Choice { split: 0, case: 1 }));
        state.apply(Action::Heard(state.solve.run, report()));
        assert_eq!(state.place.step, 2);
    }

    #[test]
    fn playing_ends_at_the_last_step() {
        let mut state = solved();
        state.apply(Action::Seek(4));
        state.apply(Action::TogglePlay);
        assert!(state.place.is_playing);
        state.apply(Action::Tick);
        assert_eq!((state.place.step, state.place.is_playing), (6, false));
    }

    #[test]
    fn stopping_remembers_how_far_the_search_got() {
        let mut state = solved();
        state.apply(Action::Solve);
        state.apply(Action::Heard(
            state.solve.run,
            Bulletin::Progress(Progress { steps: 40, ..Progress::default() }),
        ));
        state.apply(Action::Stop);
        assert_eq!(state.solve.status, Status::Stopping { steps: 40 });
    }
}
