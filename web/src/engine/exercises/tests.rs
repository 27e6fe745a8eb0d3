use crate::engine::tests::engine;
use crate::model::lesson::{LESSONS, Lesson, Page};
use crate::protocol::Reply;
use crate::protocol::experiment::{Grade, Marking, Task};

fn task(page: &Page, answer: Option<&str>) -> Result<Task, String> {
    let lesson = Lesson { pages: vec![page.clone()], ..Lesson::default() }.to_string();
    match engine(|| 0.0, |_| {}).mark(&lesson, answer).unwrap() {
        Reply::Task(task) => Ok(Task::clone(&task)),
        Reply::Refused(why) => Err(why),
        other => panic!("{other:?}"),
    }
}

fn worksheet() -> Vec<Page> {
    Lesson::parse(LESSONS.iter().find(|it| it.0 == "worksheet").unwrap().1).unwrap().pages
}

fn mark(page: usize, answer: &str) -> Marking {
    task(&worksheet()[page], Some(answer)).unwrap().marking.unwrap()
}

#[test]
fn each_exercise_of_the_worksheet_tells_a_wrong_answer_from_a_right_one() {
    let answers = [
        ("ab\nab", "Line 3 stops it.", "aba\nbab"),
        ("0-1 1-2", r#""b" does not lead from q0 to q1. It gets stuck in q0."#, "1-2"),
        ("a", r#"Too few words: yours lacks "aba"."#, "a(ba)*"),
        ("c*b*a", r#"Too many words: yours has "a", which does not belong."#, "/c+b*a/"),
        (
            "(ab)*",
            r##"Too few words: yours lacks "#"."##,
            "automaton A {\n start p; accept p\n p -> q on \"a\"; q -> p on \"b\"; p -> p on \"#\"\n}",
        ),
        ("0-1", r#""0" also leads from q1 to q2."#, "0-1 1-2 2-2"),
        ("0-1", r#""00" does not lead from q0 to q1. It can get to q2."#, "2-2 0-2 1-2"),
        (".*00", r##"Too many words: yours has "#00", which does not belong."##, "[01]*00"),
        ("<b>", "Line 2 stops it.", "<<b>b>"),
        (
            "y := \"bold\"",
            r#"x == "1 > 0" and y == x no longer holds."#,
            r#"y := replaceAll(x, "<", "&lt;")"#,
        ),
        (
            r#"return path.replace("../", "");"#,
            "still breaks an assert.",
            r#"return path.replace(/\.+\//g, "/");"#,
        ),
    ];
    assert_eq!(answers.len(), worksheet().len());
    for (page, (wrong, why, right)) in answers.into_iter().enumerate() {
        let marking = mark(page, wrong);
        assert!(marking.sentence.to_string().ends_with(why), "{page}: {}", marking.sentence);
        assert_eq!(marking.grade, Grade::Wrong, "{page}");
        assert_eq!(mark(page, right).grade, Grade::Right, "{page}: {}", mark(page, right).sentence);
    }
}

#[test]
fn an_answer_that_dodges_the_task_is_not_right() {
    for (page, answer) in [
        (2, r#"/.*/ and x + "bab" in /(ab)+/"#),
        (9, "assert false"),
        (9, "y := x\nassert not contains(x, \"<\")"),
        (10, r#"if (path.includes("../")) throw new Error(); return path;"#),
        (10, "return path; } /*"),
        (10, "return \"\";"),
    ] {
        assert_ne!(mark(page, answer).grade, Grade::Right, "{answer}");
    }
}

#[test]
fn an_answer_that_cannot_be_read_or_decided_says_why() {
    let long = "a".repeat(5000);
    for (page, answer, why) in [
        (2, "(a", "never closed"),
        (2, "", "empty"),
        (2, "[ab]*a[ab]{40}", "too large"),
        (0, &long, "4000 characters"),
        (9, "y := nothing(x)", "line 1: unknown function"),
        (10, "while (path !== \"\" || true) {}", "cannot decide"),
    ] {
        let marking = mark(page, answer);
        assert!(
            marking.grade == Grade::Open && marking.sentence.to_string().contains(why),
            "{}",
            marking.sentence
        );
    }
}

#[test]
fn an_exercise_that_does_not_suit_its_program_says_why() {
    for (ask, why) in [
        ("input", "no input"),
        ("all q", "no variable"),
        ("language q", "no automaton"),
        ("mend 7", "names no lines"),
    ] {
        let text =
            format!("backstitch-lesson 3\n== program\nassert x != x\n== page start\n@ask {ask}");
        let error = task(&Lesson::parse(&text).unwrap().pages[0], None).unwrap_err();
        assert!(error.contains(why), "{error}");
    }
}
