//! Seeded sequences of moves in two tabs over one storage. The promises are checked after each move.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use backstitch::Choice;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::*;
use crate::model::snapshot::{LessonSource, View};
use crate::model::tab::pretend::Profile;
use crate::protocol::document::Switch;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Move {
    Type,
    TypeError,
    TypeOver,
    Example,
    File,
    Files,
    AddFile,
    RemoveFile,
    TurnToFile,
    Rewrite,
    Draft,
    OurLesson,
    LessonFile,
    Link,
    Delete,
    Pin,
    Raise,
    Remove,
    Retitle,
    Hide,
    EditAPage,
    LeaveLesson,
    TurnTo,
    Click,
    Seek,
    Show,
    Select,
    Flip,
    Choose,
    Share,
    Undo,
    Redo,
    Back,
    Forward,
    Reload,
    NewTab,
}

const MOVES: [Move; 44] = {
    use Move::*;
    [
        Type,
        Type,
        Type,
        TypeError,
        TypeOver,
        Example,
        File,
        Files,
        Files,
        AddFile,
        RemoveFile,
        TurnToFile,
        Rewrite,
        Draft,
        Draft,
        OurLesson,
        LessonFile,
        Link,
        Delete,
        Pin,
        Pin,
        Pin,
        Raise,
        Remove,
        Retitle,
        Hide,
        EditAPage,
        LeaveLesson,
        TurnTo,
        Click,
        Seek,
        Show,
        Select,
        Flip,
        Choose,
        Share,
        Undo,
        Undo,
        Redo,
        Back,
        Back,
        Forward,
        Reload,
        NewTab,
    ]
};
const EXAMPLES: [&str; 3] = ["concatenation.sl", "square.sl", "template.sl"];
const LESSON: &str = include_str!("../../../../tests/fixtures/lesson-v1.txt");

/// A tab, and what its user knows of it.
struct Seat {
    visitor: Visitor,
    /// The texts on screen that the user has written here.
    written: Vec<String>,
    /// The last screen at each entry of the history.
    entries: BTreeMap<Option<u64>, Screen>,
}

struct World {
    profile: Rc<Profile>,
    seats: [Seat; 2],
    /// The texts that must be among the drafts.
    owed: BTreeSet<String>,
    links: Vec<String>,
    /// Makes each text that is typed differ from all others.
    count: usize,
}

/// The program and the lesson on screen, as drafts would have them.
fn texts(visitor: &Visitor) -> [Option<String>; 2] {
    let lesson = match visitor.course.as_ref().map(|course| &course.source) {
        Some(LessonSource::Text(text)) => Some(text.to_string()),
        _ => None,
    };
    [Some(visitor.document.contents().to_string()), lesson]
}

fn without_lesson(screen: &Screen) -> Snapshot {
    Snapshot { lesson: None, ..screen.snapshot.clone() }
}

impl Seat {
    fn new(profile: &Rc<Profile>) -> Self {
        Self { visitor: Visitor::at(profile, ""), written: Vec::new(), entries: BTreeMap::new() }
    }
}

impl World {
    fn new() -> Self {
        let profile = Rc::default();
        let seats = [Seat::new(&profile), Seat::new(&profile)];
        Self { profile, seats, owed: BTreeSet::new(), links: Vec::new(), count: 0 }
    }

    fn play(&mut self, seat: usize, chosen: Move, dice: usize) {
        let Seat { visitor, entries, .. } = &mut self.seats[seat];
        let (screen, old, drafts) = (visitor.screen(), texts(visitor), visitor.drafts());
        let (pages, entry) = (visitor.pages(), visitor.tab.entry().number);
        entries.insert(entry, screen.clone());
        self.make(seat, chosen, dice);
        self.note_what_is_owed(seat, chosen, old, &drafts);

        // Promise 1.
        let visitor = &mut self.seats[seat].visitor;
        let stored = visitor.drafts();
        for text in &self.owed {
            assert!(stored.contains(text), "lost:\n{text}");
        }
        // Promise 3. `edit_a_page` checks the changes that are wanted.
        use Move::*;
        let is_about_files = matches!(chosen, AddFile | RemoveFile | TurnToFile | Rewrite);
        if is_about_files
            || matches!(chosen, Type | TypeOver | Raise | Remove | TurnTo | Click | Flip | Share)
        {
            assert!(visitor.pages().iter().all(|page| pages.contains(page)));
        }
        // Promise 5.
        if !visitor.address().is_empty() {
            assert_eq!(Visitor::fresh(&visitor.address()).screen(), visitor.screen());
        }
        if matches!(chosen, Example | File | Files | Draft | OurLesson | LessonFile | Link) {
            assert!(visitor.screen() == screen || visitor.tab.entry().number != entry);
        }
        // Promise 2.
        let has_changed = visitor.screen() != screen || stored != drafts;
        let is_undoable = matches!(chosen, TypeOver | Example | File | Draft | Link | OurLesson)
            || matches!(chosen, Files | Delete | Pin | Raise | Remove)
            || is_about_files;
        if is_undoable && has_changed && dice.is_multiple_of(3) {
            let after = visitor.screen();
            if dice.is_multiple_of(2) {
                visitor.reload();
            }
            visitor.act(UNDO);
            assert_eq!(visitor.screen(), screen);
            assert!(drafts.iter().all(|text| visitor.drafts().contains(text)));
            visitor.act(REDO);
            assert_eq!(visitor.screen(), after);
        }
    }

    /// A text is owed from when it is written until the user deletes it, or changes it while no other
    /// tab is writing it.
    fn note_what_is_owed(
        &mut self,
        seat: usize,
        made: Move,
        old: [Option<String>; 2],
        drafts: &[String],
    ) {
        use Move::*;
        let visitor = &self.seats[seat].visitor;
        let (new, stored) = (texts(visitor), visitor.drafts());
        let is_writing = matches!(made, Type | TypeError | Pin | Raise | Remove | Retitle | Hide)
            || matches!(made, AddFile | RemoveFile | Rewrite)
            || made == TurnToFile && visitor.work.program.is_own;
        let is_retracing = matches!(made, Undo | Redo);
        if made == Delete || is_retracing && old == new {
            let mut deleted = drafts.iter().filter(|text| !stored.contains(text));
            deleted.next().inspect(|text| _ = self.owed.remove(*text));
            // Two drafts may have had one text, so it is not known whose is left.
            self.seats.iter_mut().for_each(|seat| seat.written.clear());
        }
        let elsewhere = self.seats[1 - seat].written.clone();
        let written = &mut self.seats[seat].written;
        // These may bring the same text to the screen from somewhere else.
        let starts_anew = is_retracing
            || matches!(
                made,
                File | Files | Draft | OurLesson | LessonFile | Link | Back | Forward | NewTab
            );
        written.retain(|text| !starts_anew && new.contains(&Some(text.clone())));
        for (old, new) in old.into_iter().zip(new).filter(|(old, new)| old != new) {
            if is_writing || is_retracing {
                old.filter(|it| !elsewhere.contains(it)).inspect(|it| _ = self.owed.remove(it));
            }
            if let Some(new) = new.filter(|_| is_writing || made == TypeOver) {
                written.push(new.clone());
                self.owed.insert(new);
            }
        }
    }

    fn make(&mut self, seat: usize, chosen: Move, dice: usize) {
        self.count += 1;
        let name = format!("n{}", self.count);
        let Seat { visitor, entries, .. } = &mut self.seats[seat];
        let page = dice % visitor.pages().len().max(1);
        let drafts = drafts::list(&self.profile.local);
        let draft = drafts.get(dice % drafts.len().max(1)).map(|draft| draft.name);
        let others = &visitor.document.folder.others;
        let file = others.get(dice % others.len().max(1)).map(|file| file.name.clone());
        match chosen {
            Move::Type => visitor.add_line(&format!("# {name}")),
            Move::TypeError => visitor.add_line(&format!("{name} :=")),
            Move::TypeOver => visitor
                .write(&format!("{name}z := {name}x + {name}y\nassert {name}z == \"{name}\"\n")),
            Move::Example => visitor.open_example(EXAMPLES[dice % EXAMPLES.len()]),
            Move::File => {
                let text = format!("assert file{0} == \"file{0}\"\n", dice % 2);
                visitor.act(Action::Open(Opening::File { name, document: Document::new(&text) }));
                self.owed.insert(text);
            }
            Move::Files => {
                visitor.open_files(["one", "two"][dice % 2]);
                self.owed.extend(texts(visitor)[0].clone());
            }
            Move::AddFile => {
                let file =
                    SourceFile::new(["a.js", "d.js"][dice % 2], &format!("// {name}, in a file\n"));
                visitor.act(FileChange::Add(vec![file]).action());
            }
            Move::RemoveFile => {
                file.into_iter().for_each(|it| visitor.act(FileChange::Remove(it).action()))
            }
            Move::TurnToFile => {
                file.into_iter().for_each(|it| visitor.act(FileChange::TurnTo(it).action()))
            }
            Move::Rewrite => {
                let text: Rc<str> = format!("{}\n// {name}\n", visitor.document.text.trim()).into();
                visitor
                    .act(Action::Run(Rc::new(move |state| state.rewrite(text.clone(), "asking"))));
            }
            Move::Draft => {
                draft.into_iter().for_each(|it| visitor.act(Action::Open(Opening::Draft(it))))
            }
            Move::OurLesson => {
                let source = LessonSource::Ours("elimination".into());
                let lesson = Lesson::of(&source).ok().map(Rc::new);
                visitor.act(Action::Open(Opening::Lesson(Course {
                    lesson,
                    ..Course::new(source, 0)
                })));
            }
            Move::LessonFile => {
                visitor.open_lesson(LESSON);
                self.owed.extend(texts(visitor)[1].clone());
            }
            Move::Link if self.links.is_empty() => {}
            Move::Link => visitor.follow_link(&self.links[dice % self.links.len()]),
            Move::Delete => draft.into_iter().for_each(|it| visitor.act(Action::DeleteDraft(it))),
            Move::Pin => visitor.pin(&name),
            Move::Raise => visitor.change(Amendment::Raise(page)),
            Move::Remove => visitor.change(Amendment::Remove(page)),
            Move::Retitle => visitor.change(Amendment::Retitle(name)),
            Move::Hide if visitor.is_author() => {
                visitor.change(Amendment::Hide(!visitor.place.is_hiding))
            }
            Move::Hide => visitor.act(Action::Hide(!visitor.place.is_hiding)),
            Move::EditAPage => self.edit_a_page(seat, page, dice),
            Move::LeaveLesson => visitor.act(Action::EndLesson),
            Move::TurnTo => visitor.act(Action::TurnTo(page)),
            Move::Click => {
                visitor.act(if dice.is_multiple_of(4) { Action::Back } else { Action::Forward })
            }
            Move::Seek => visitor.act(Action::Seek(dice % 10)),
            Move::Show => visitor.act(Action::Show(View::ALL[dice % View::ALL.len()])),
            Move::Select if dice.is_multiple_of(4) => visitor.act(Action::Examine(1)),
            Move::Select => visitor.act(Action::Select("ab"[..dice % 3].into())),
            Move::Flip => visitor.act(Action::Flip(Switch::ALL[dice % Switch::ALL.len()])),
            Move::Choose => visitor.act(Action::Choose(Choice { split: 0, case: dice as u32 % 3 })),
            Move::Share => {
                // Promise 6.
                let link = visitor.share();
                assert_eq!(Visitor::fresh(&link).screen(), visitor.screen());
                assert_eq!(visitor.address(), link);
                self.links.push(link);
            }
            Move::Undo => visitor.act(UNDO),
            Move::Redo => visitor.act(REDO),
            Move::Back | Move::Forward => {
                // Promise 5. The user's own lesson is shown as it now is.
                _ = if chosen == Move::Back { visitor.go_back() } else { visitor.go_forward() };
                let (was, now) = (&entries[&visitor.tab.entry().number], visitor.screen());
                assert_eq!(without_lesson(was), without_lesson(&now));
                assert!(visitor.is_author() || *was == now);
            }
            Move::Reload => {
                // Promises 4 and 5.
                let before = (visitor.screen(), visitor.is_author());
                visitor.reload();
                assert_eq!((visitor.screen(), visitor.is_author()), before);
            }
            Move::NewTab => {
                visitor.close();
                self.seats[seat] = Seat::new(&self.profile);
            }
        }
    }

    /// Promise 3: whatever happens in between, an edit goes to the pages of its program and no others.
    fn edit_a_page(&mut self, seat: usize, page: usize, dice: usize) {
        let Some((_, program)) = self.seats[seat].visitor.pages().get(page).cloned() else {
            return;
        };
        self.play(seat, Move::TurnTo, page);
        let between =
            [Move::Raise, Move::Seek, Move::Flip, Move::Type, Move::Retitle, Move::AddFile]
                [dice % 6];
        for next in [Move::Type, between] {
            self.play(seat, next, dice | 1);
        }
        let visitor = &mut self.seats[seat].visitor;
        let (old, drafts, mut expected) = (texts(visitor), visitor.drafts(), visitor.pages());
        for (_, text) in expected.iter_mut().filter(|(_, text)| *text == program) {
            *text = super::program(&visitor.document);
        }
        visitor.change(Amendment::TakeEdit);
        assert_eq!(visitor.pages(), expected);
        self.note_what_is_owed(seat, Move::Pin, old, &drafts);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn the_six_promises_hold_after_any_moves_in_two_tabs(
        moves in prop::collection::vec((0..2usize, select(&MOVES[..]), 0..600usize), 0..80),
    ) {
        let mut world = World::new();
        for (seat, chosen, dice) in moves {
            world.play(seat, chosen, dice);
        }
    }
}
