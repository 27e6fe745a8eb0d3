//! Ways in which work could be lost, one at a time.

use std::rc::Rc;

use backstitch::Choice;
use backstitch::trace::StepKind;

use super::*;
use crate::engine::tests::rows_of;
use crate::model::examples::EXAMPLES;
use crate::model::link;
use crate::model::tab::Shelf;
use crate::model::tab::pretend::Profile;
use crate::model::window::Notice;
use crate::protocol::document::Switch;

const A: &str = "assert first == \"A\"";
const B: &str = "assert second in /B+/";
/// Pages 1 and 2 are about `A`, and page 3 about `B`.
const TWO_PROGRAMS: &str = "backstitch-lesson 1\n== program\nassert first == \"A\"\n\
    == page start\none\n== page sat\ntwo\n== program\nassert second in /B+/\n== page start\nthree";

fn author() -> Visitor {
    let mut visitor = Visitor::fresh("");
    visitor.open_lesson(TWO_PROGRAMS);
    visitor
}

fn programs(visitor: &Visitor) -> Vec<String> {
    visitor.pages().into_iter().map(|(_, program)| program).collect()
}

#[test]
fn a_second_tab_does_not_take_the_first_ones_program() {
    for other in [B, "assert first == \"B\""] {
        let profile = Rc::default();
        let mut first = Visitor::at(&profile, "");
        first.write(A);
        Visitor::at(&profile, "").write(other);
        first.open_example("square.sl");
        assert_eq!(first.drafts(), [other, A]);
    }
}

#[test]
fn work_that_goes_on_the_next_day_stays_one_draft() {
    let profile: Rc<Profile> = Rc::default();
    let mut first = Visitor::at(&profile, "");
    first.write(A);
    // A tab that only looks on does not make the writer start another draft.
    let _looking = Visitor::at(&profile, "");
    first.add_line("# More");
    first.close();
    let mut second = Visitor::at(&profile, "");
    second.add_line("# And more");
    assert_eq!(second.drafts(), [format!("{A}\n# More\n# And more\n")]);

    // The second tab crashes, and so never lets go of the draft.
    profile.clock.set(8 * 24 * 60 * 60 * 1000);
    let mut third = Visitor::at(&profile, "");
    third.add_line("# Last");
    assert_eq!(third.drafts().len(), 1);
}

#[test]
fn a_program_that_is_typed_over_keeps_its_draft() {
    let mut visitor = Visitor::fresh("");
    for text in [A, "", A, B, A] {
        visitor.write(text);
    }
    assert_eq!(visitor.drafts(), [A, B]);
}

#[test]
fn a_file_that_is_opened_twice_is_one_draft() {
    let mut visitor = Visitor::fresh("");
    for _ in 0..2 {
        visitor.act(Action::Open(Opening::File {
            name: "a.sl".into(),
            document: Document::new(&format!("{A}\r\n")),
        }));
        visitor.open_lesson(TWO_PROGRAMS);
    }
    let titles: Vec<_> = drafts::list(visitor.tab.local()).iter().map(|it| it.title()).collect();
    assert_eq!(titles, ["Lesson: untitled".into(), format!("a.sl: {A}")]);
}

#[test]
fn programs_that_differ_only_in_an_imported_file_are_two_drafts() {
    let mut visitor = Visitor::fresh("");
    for comment in ["one", "two", "one"] {
        visitor.open_files(comment);
    }
    let drafts = visitor.drafts();
    assert!(drafts.len() == 2 && drafts[0].contains("// two") && drafts[1].contains("// one"));
}

#[test]
fn an_edit_to_an_imported_file_stays_in_the_programs_one_draft() {
    let mut visitor = Visitor::fresh("");
    visitor.open_files("one");
    visitor.act(FileChange::TurnTo("a.js".into()).action());
    visitor.add_line("// More");
    visitor.act(FileChange::TurnTo("c.js".into()).action());
    assert_eq!(&*visitor.document.folder.others[0].text, "// one, in a file\n// More\n");
    assert_eq!(visitor.drafts(), [&*visitor.document.contents()]);

    // To look through the files of someone else's link makes no draft.
    let mut reader = Visitor::fresh(&visitor.share());
    reader.act(FileChange::TurnTo("a.js".into()).action());
    assert!(reader.document.text.contains("// More") && reader.drafts().is_empty());
}

#[test]
fn a_program_that_is_typed_over_a_file_does_not_keep_its_name() {
    let mut visitor = Visitor::fresh("");
    let document = Document::of_file(SourceFile::new("a.js", "const clean = (s) => s.trim();"));
    visitor.act(Action::Open(Opening::File { name: "a.js".into(), document }));
    visitor.write("y :=");
    assert!(!visitor.is_javascript() && visitor.drafts().len() == 2);
}

#[test]
fn a_full_storage_keeps_the_earlier_text_and_says_so() {
    let profile: Rc<Profile> = Rc::default();
    let mut visitor = Visitor::at(&profile, "");
    visitor.write(A);
    profile.local.is_full.set(true);
    visitor.add_line("# Unsaved");
    assert!(matches!(visitor.window.notice, Some(Notice::Problem(_))));
    assert_eq!(visitor.drafts(), [A]);
    visitor.open_example("square.sl");
    profile.local.is_full.set(false);
    visitor.act(UNDO);
    assert_eq!(visitor.drafts(), [format!("{A}\n# Unsaved\n")]);
}

#[test]
fn back_works_where_nothing_can_be_stored() {
    let mut visitor = Visitor::fresh("");
    visitor.tab.session.is_full.set(true);
    visitor.write(A);
    visitor.open_example("square.sl");
    visitor.go_back();
    assert_eq!(&*visitor.document.text, A);
}

#[test]
fn a_tab_that_crashes_comes_back_with_its_last_keystroke() {
    let mut visitor = Visitor::fresh("");
    visitor.write(A);
    visitor.reload();
    visitor.add_line("# Last");
    visitor.crash();
    assert!(visitor.document.text.contains("# Last"));
}

#[test]
fn drafts_of_the_earlier_formats_open_and_go_on_in_place() {
    for stored in [
        include_str!("../../../../tests/fixtures/draft-v1.txt"),
        include_str!("../../../../tests/fixtures/draft-v2.txt"),
    ] {
        let profile: Rc<Profile> = Rc::default();
        profile.local.set("backstitch.draft.7", stored);
        let mut visitor = Visitor::at(&profile, "");
        assert_eq!(visitor.document, crate::model::snapshot::tests::sample().document);
        match visitor.is_author() {
            true => visitor.change(Amendment::Retitle("Changed".into())),
            false => visitor.add_line("# Changed"),
        }
        assert!(matches!(&visitor.drafts()[..], [only] if only.contains("Changed")));
    }
}

#[test]
fn an_edit_goes_to_its_own_program_after_a_page_is_moved() {
    let mut visitor = author();
    visitor.change(Amendment::Raise(2));
    visitor.add_line("# Edited");
    visitor.reload();
    visitor.change(Amendment::TakeEdit);
    let edited = format!("{A}\n# Edited");
    assert_eq!(programs(&visitor), [&edited, B, &edited]);
}

#[test]
fn an_unrelated_example_is_no_edit_of_the_lessons_program() {
    let mut visitor = author();
    visitor.open_example("square.sl");
    visitor.add_line("# Edited");
    assert_eq!(visitor.pages_before_edit(), 0);
    visitor.change(Amendment::TakeEdit);
    assert_eq!(programs(&visitor), [A, A, B]);
}

#[test]
fn a_note_on_an_edited_program_takes_the_edit_into_the_lesson() {
    let mut visitor = author();
    visitor.add_line("# Edited");
    visitor.pin("new");
    let edited = format!("{A}\n# Edited");
    assert_eq!(programs(&visitor), [&edited, &edited, &edited, B]);

    // Another program that is pasted over it joins the lesson instead.
    visitor.write("y := x + x");
    visitor.pin("pasted");
    assert_eq!(programs(&visitor), [&edited, &edited, &edited, B, "y := x + x"]);
}

#[test]
fn turning_the_page_says_where_an_edit_has_gone() {
    let mut visitor = author();
    visitor.add_line("# Edited");
    visitor.act(Action::TurnTo(1));
    assert!(matches!(&visitor.window.notice, Some(Notice::Undoable(it)) if it.contains("drafts")));
    visitor.act(UNDO);
    assert!(visitor.document.text.contains("Edited") && visitor.pages_before_edit() == 2);
}

#[test]
fn the_author_stays_the_author_after_share_and_a_reload() {
    let profile = Rc::default();
    let mut visitor = Visitor::at(&profile, "");
    visitor.open_lesson(TWO_PROGRAMS);
    visitor.act(Action::TurnTo(2));
    let link = visitor.share();
    assert_eq!(visitor.page_number(), 0);
    assert!(visitor.go_back() && visitor.page_number() == 2 && visitor.go_forward());
    visitor.reload();
    visitor.act(Action::TurnTo(2));
    assert_eq!(visitor.share(), link);
    visitor.open_example("square.sl");
    assert!(visitor.is_author());
    assert!(Visitor::at(&profile, &link).is_author() && !Visitor::fresh(&link).is_author());
}

#[test]
fn back_does_not_take_pages_from_a_lesson() {
    for leaves_it in [false, true] {
        let mut visitor = author();
        visitor.open_example("square.sl");
        visitor.pin("four");
        if leaves_it {
            visitor.act(Action::EndLesson);
        }
        visitor.go_back();
        visitor.pin("five");
        assert_eq!((visitor.pages().len(), visitor.drafts().len()), (5, 1));
    }
}

#[test]
fn removing_every_page_can_be_undone() {
    let mut visitor = author();
    let drafts = visitor.drafts();
    (0..3).for_each(|_| visitor.change(Amendment::Remove(0)));
    assert!(visitor.course.is_none() && visitor.drafts().is_empty());
    visitor.reload();
    (0..3).for_each(|_| visitor.act(UNDO));
    assert_eq!(visitor.drafts(), drafts);
}

#[test]
fn undo_stops_at_each_text_that_had_a_verdict() {
    let mut visitor = Visitor::fresh("");
    visitor.write(A);
    for more in ["\nassert", "\nassert x ==", "\nassert x == first"] {
        visitor.write(&format!("{A}{more}"));
    }
    visitor.act(UNDO);
    assert_eq!((&*visitor.document.text, visitor.drafts()), (A, vec![A.into()]));
}

#[test]
fn back_leaves_a_link_and_the_address_follows_the_check() {
    let script = "(declare-const x String)(check-sat)(assert (= x \"a\"))(check-sat)";
    let mut visitor = Visitor::fresh("");
    visitor.write(A);
    visitor.follow_link(&link::encode(&Snapshot::of(script), false));
    visitor.act(Action::SetCheck(1));
    assert_eq!(link::decode(&visitor.address()).unwrap().document.check, 1);
    visitor.go_back();
    assert_eq!((&*visitor.document.text, &*visitor.address()), (A, ""));
}

#[test]
fn a_reader_keeps_their_page_through_a_reload_even_during_a_solve() {
    let mut reader = Visitor::fresh(&author().share());
    reader.state.apply(Action::TurnTo(2));
    assert!(reader.is_solving());
    reader.reload();
    assert_eq!(reader.page_in_view().unwrap().note, "three");
}

#[test]
fn a_link_from_a_newer_release_stays_in_the_address_for_the_reload() {
    let mut visitor = Visitor::fresh("v99.anything");
    visitor.reload();
    assert_eq!(visitor.address(), "v99.anything");
    assert!(matches!(visitor.window.notice, Some(Notice::Problem(_))));
}

#[test]
fn what_is_hidden_is_saved_in_the_lesson() {
    let mut visitor = author();
    visitor.change(Amendment::Hide(true));
    // To look at the verdict once does not change the lesson.
    visitor.act(Action::Hide(false));
    assert!(visitor.drafts()[0].contains("@hide"));
    assert!(visitor.lesson_to_hand_out().unwrap().is_hiding);
}

/// The name of the first case at each split that has a choice.
fn chosen_cases(visitor: &Visitor) -> Vec<String> {
    let splits = visitor.rows().iter().filter_map(|row| row.split.as_ref());
    let chosen = splits.filter_map(|split| {
        let choice = visitor.document.choices.iter().find(|it| it.split == split.number)?;
        split.cases.get(choice.case as usize).cloned()
    });
    chosen.collect()
}

#[test]
fn a_switch_keeps_the_chosen_case_or_says_that_it_cannot() {
    let (mut kept, mut moved, mut dropped) = (0, 0, 0);
    for example in EXAMPLES.iter().filter(|it| it.key.ends_with(".sl")) {
        let rows = rows_of(&Document::new(example.text));
        let splits = rows.iter().filter(|row| row.outline.kind == StepKind::Split).count() as u32;
        for (split, switch) in (0..splits.min(3)).flat_map(|it| Switch::ALL.map(|to| (it, to))) {
            let mut visitor = Visitor::fresh("");
            visitor.open_example(example.key);
            let choice = Choice { split, case: 1 };
            visitor.act(Action::Choose(choice));
            let (cases, screen) = (chosen_cases(&visitor), visitor.screen());
            visitor.act(Action::Flip(switch));
            if matches!(visitor.window.notice, Some(Notice::Undoable(_))) {
                assert_eq!(
                    (visitor.tally().unwrap().choices, visitor.solve.previous.unwrap().choices),
                    (0, 1)
                );
                // Only shortcuts make another search altogether.
                assert_eq!(switch, Switch::Shortcuts);
                dropped += 1;
            } else if !cases.is_empty() {
                assert_eq!(chosen_cases(&visitor), cases, "{} {switch:?}", example.key);
                kept += 1;
                moved += usize::from(visitor.document.choices != [choice]);
            }
            visitor.act(UNDO);
            assert_eq!(visitor.screen(), screen);
        }
    }
    assert!(kept > 0 && moved > 0 && dropped > 0, "{kept} {moved} {dropped}");
}
