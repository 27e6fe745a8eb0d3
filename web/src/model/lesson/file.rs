//! A lesson as plain text. `docs/formats.md` describes the format.
//!
//! ```text
//! backstitch-lesson 1
//! @title Splitting
//!
//! == program
//! z := x + y
//! assert z in /(ab)+/
//!
//! == page split z
//! @ask case
//! Where can `x` end?
//! ```
//!
//! A line that starts with `==` opens a section, and one that starts with `@` is a setting. A
//! backslash before either, or before a backslash, makes it text.
//!
//! Format 2 adds the names of programs, and the files that they import. Format 3 adds exercises and
//! the Inputs view. A lesson is written in the first format that has all that it needs.

use std::fmt::{self, Write};
use std::rc::Rc;

use super::{Lesson, Page};
use crate::model::bookmark::Bookmark;
use crate::model::examples;
use crate::model::exercise::Exercise;
use crate::model::question::QuizQuestion;
use crate::model::snapshot::{STAGES, View};
use crate::protocol::document::Document;
use crate::protocol::folder::{SourceFile, with_line_feeds};
use crate::text::shorten;

const HEADER: &str = "backstitch-lesson";
const VERSION: u32 = 3;
pub const MOST_PAGES: usize = 200;
/// The most characters of a title, a note, an answer or a question.
pub const MOST_LETTERS: usize = 4000;

/// Whether a file is meant to be a lesson. No program starts as one does.
pub fn is_lesson(text: &str) -> bool {
    let first = text.trim_start_matches('\u{feff}').trim_start().get(..HEADER.len());
    first.is_some_and(|it| it.eq_ignore_ascii_case(HEADER))
}

fn is_special(line: &str) -> bool {
    line.starts_with("==") || line.starts_with(['@', '\\'])
}

fn first_word(line: &str) -> (&str, &str) {
    let line = line.trim();
    line.split_once(char::is_whitespace).map_or((line, ""), |(word, rest)| (word, rest.trim()))
}

/// Where the lines of text go.
#[derive(Clone, Copy, Default, PartialEq)]
enum Section {
    #[default]
    Head,
    Program,
    File,
    Example,
    Note,
    Answer,
}

#[derive(Default)]
struct Reader {
    lesson: Lesson,
    section: Section,
    /// The name of the section's file.
    name: String,
    /// The text of the section so far.
    text: String,
    /// The program that pages are about from here on.
    program: Option<Document>,
}

impl Lesson {
    /// Reads a lesson, or says what is wrong and in which line.
    pub fn parse(text: &str) -> Result<Self, String> {
        let text = with_line_feeds(text.trim_start_matches('\u{feff}'));
        let mut lines = (1..).zip(text.lines()).skip_while(|(_, line)| line.trim().is_empty());
        let (mut last, header) = lines.next().unwrap_or((1, ""));
        match first_word(header) {
            (HEADER, version) if matches!(version.parse(), Ok(1..=VERSION)) => {}
            (HEADER, version) if version.parse::<u32>().is_ok_and(|it| it > VERSION) => {
                return Err("it was made by a newer version of Backstitch".into());
            }
            _ => return Err(format!("line {last}: a lesson starts with “{HEADER} 1”")),
        }
        let mut reader = Reader::default();
        for (number, line) in lines {
            last = number;
            reader.read(line).map_err(|why| format!("line {number}: {why}"))?;
        }
        reader.close_section();
        match reader.lesson.pages.is_empty() {
            true => Err(format!("line {last}: a lesson needs a page, such as “== page start”")),
            false => Ok(reader.lesson),
        }
    }
}

impl Reader {
    fn read(&mut self, line: &str) -> Result<(), String> {
        if let Some(heading) = line.strip_prefix("==") {
            self.close_section();
            return self.open_section(heading);
        }
        if let Some(setting) = line.strip_prefix('@') {
            return self.set(setting);
        }
        let line = line.strip_prefix('\\').filter(|rest| is_special(rest)).unwrap_or(line);
        self.text.extend([line, "\n"]);
        match self.section {
            Section::Head | Section::Example if !line.trim().is_empty() => {
                Err("this text belongs to no program and no page".into())
            }
            Section::Note | Section::Answer if is_too_long(self.text.trim()) => {
                Err(format!("a note may have {MOST_LETTERS} characters at most"))
            }
            _ => Ok(()),
        }
    }

    fn close_section(&mut self) {
        let text = std::mem::take(&mut self.text);
        let file = || SourceFile::new(&self.name, &format!("{}\n", text.trim_end()));
        match (self.section, self.lesson.pages.last_mut()) {
            (Section::Program, _) => {
                let mut program = Document::new(&file().text);
                Rc::make_mut(&mut program.folder).main = file().name;
                self.program = Some(program);
            }
            (Section::File, _) => {
                if let Some(program) = &mut self.program {
                    Rc::make_mut(&mut program.folder).others.push(file());
                }
            }
            (Section::Note, Some(page)) => page.note = text.trim().into(),
            (Section::Answer, Some(page)) => page.answer = text.trim().into(),
            _ => {}
        }
    }

    fn open_section(&mut self, heading: &str) -> Result<(), String> {
        self.name = first_word(heading).1.into();
        self.section = match first_word(heading) {
            ("program", _) => Section::Program,
            ("file", _) if matches!(self.section, Section::Program | Section::File) => {
                Section::File
            }
            ("file", _) => return Err("a file must follow the program that imports it".into()),
            ("example", name) => {
                let missing = || format!("there is no example {}", quoted(name));
                self.program = Some(Document::new(examples::find(name).ok_or_else(missing)?.text));
                Section::Example
            }
            ("page", _) if self.lesson.pages.len() == MOST_PAGES => {
                return Err(format!("a lesson may have {MOST_PAGES} pages at most"));
            }
            ("page", step) => {
                let document =
                    self.program.clone().ok_or("a page needs a “== program” before it")?;
                let at = Bookmark::parse(step).ok_or_else(|| {
                    format!("{} names no step, as “split z” or “conflict y in q0” do", quoted(step))
                })?;
                self.lesson.pages.push(Page::new(document, at));
                Section::Note
            }
            ("answer", "") => {
                let has_question = self.lesson.pages.last().is_some_and(|it| it.question.is_some());
                if self.section != Section::Note || !has_question {
                    return Err("an answer must follow a page that has “@ask”".into());
                }
                Section::Answer
            }
            _ => {
                return Err(
                    "a section is “program”, “file NAME”, “example NAME”, “page STEP” or “answer”"
                        .into(),
                );
            }
        };
        Ok(())
    }

    fn set(&mut self, setting: &str) -> Result<(), String> {
        let (key, value) = first_word(setting);
        if is_too_long(value) {
            return Err(format!("a setting may have {MOST_LETTERS} characters at most"));
        }
        match (self.section, self.lesson.pages.last_mut(), key) {
            (Section::Head, _, "title") => self.lesson.title = value.into(),
            (Section::Head, _, "hide") if value.is_empty() => self.lesson.is_hiding = true,
            (Section::Head, ..) => {
                return Err("a lesson's settings are “@title TEXT” and “@hide”".into());
            }
            (Section::Note, Some(page), _) => set_for_page(page, key, value)?,
            _ => return Err("a setting belongs to a page; write \\@ for a plain @".into()),
        }
        Ok(())
    }
}

fn set_for_page(page: &mut Page, key: &str, value: &str) -> Result<(), String> {
    let wrong = |expected: &str| format!("“@{key}” takes {expected}, not {}", quoted(value));
    match key {
        "jump" if value.is_empty() => page.is_jump = true,
        "jump" => return Err(wrong("nothing")),
        "ask" => {
            let expected = "nothing, “case”, “word x \"ab\"”, “input”, “all x”, “language x”, “node x \"ab\"” or “mend 2-3”";
            page.question = Some(QuizQuestion::parse(value).ok_or_else(|| wrong(expected))?);
        }
        "keep" => match &mut page.question {
            Some(QuizQuestion::Exercise(Exercise::Mend { examples, .. })) if !value.is_empty() => {
                examples.extend([if examples.is_empty() { "" } else { "\n" }, value]);
            }
            _ => return Err("“@keep” takes an example, and must follow “@ask mend”".into()),
        },
        "view" => {
            let expected =
                "automata, cayley, dependencies, lengths, inputs, or reduction and a stage up to 4";
            (page.view, page.stage) = view(value).ok_or_else(|| wrong(expected))?;
        }
        _ => match page.document.set(key, value) {
            Some(true) => {}
            None if key == "choose" => return Err(wrong("two numbers")),
            None => return Err(wrong("a number")),
            Some(false) if key == "flip" => {
                return Err(wrong(
                    "distribute, back-jumping, length-filter, cayley-pruning or shortcuts",
                ));
            }
            Some(false) => {
                return Err(format!(
                    "a page has no setting {}; write \\@ for a plain @",
                    quoted(key)
                ));
            }
        },
    }
    match (page.view, &page.question) {
        (View::Reduction, Some(question)) if *question != QuizQuestion::Open => {
            Err("a page on the reduction can only have a plain “@ask”".into())
        }
        _ => Ok(()),
    }
}

fn view(value: &str) -> Option<(View, usize)> {
    match first_word(value) {
        (name, "") => Some((View::from_key(name)?, 0)),
        ("reduction", stage) => {
            let stage = stage.parse().ok().filter(|it| (1..=STAGES).contains(it))?;
            Some((View::Reduction, stage - 1))
        }
        _ => None,
    }
}

fn is_too_long(text: &str) -> bool {
    text.chars().nth(MOST_LETTERS).is_some()
}

fn quoted(text: &str) -> String {
    format!("“{}”", shorten(text, 40))
}

impl fmt::Display for Lesson {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let has_files = self.pages.iter().any(|it| it.document.folder != Rc::default());
        let has_experiments =
            self.pages.iter().any(|it| it.exercise().is_some() || it.view == View::Inputs);
        writeln!(
            f,
            "{HEADER} {}",
            if has_experiments { VERSION } else { 1 + u32::from(has_files) }
        )?;
        if !self.title.trim().is_empty() {
            write_setting(f, "title", &self.title)?;
        }
        if self.is_hiding {
            write_setting(f, "hide", "")?;
        }
        let mut program = None;
        for page in &self.pages {
            let files: Vec<_> = page.document.files().map(|it| (it.0, it.1.trim_end())).collect();
            if program.as_ref() != Some(&files) {
                for (index, (name, text)) in files.iter().enumerate() {
                    let section = if index == 0 { "program" } else { "file" };
                    writeln!(f, "\n{}", format!("== {section} {name}").trim_end())?;
                    write_text(f, text)?;
                }
            }
            program = Some(files);
            write_page(f, page)?;
        }
        Ok(())
    }
}

fn write_page(f: &mut fmt::Formatter<'_>, page: &Page) -> fmt::Result {
    writeln!(f, "\n== page {}", page.at)?;
    match page.view {
        View::Automata => {}
        View::Reduction => writeln!(f, "@view reduction {}", page.stage + 1)?,
        view => write_setting(f, "view", view.key())?,
    }
    page.document.write_settings(f, "@")?;
    if page.is_jump {
        write_setting(f, "jump", "")?;
    }
    if let Some(question) = &page.question {
        write_setting(f, "ask", &question.to_string())?;
    }
    for example in page.exercise().into_iter().flat_map(Exercise::examples) {
        write_setting(f, "keep", example)?;
    }
    write_text(f, page.note.trim())?;
    if page.question.is_some() && !page.answer.trim().is_empty() {
        f.write_str("\n== answer\n")?;
        write_text(f, page.answer.trim())?;
    }
    Ok(())
}

fn write_setting(f: &mut fmt::Formatter<'_>, key: &str, value: &str) -> fmt::Result {
    writeln!(f, "{}", format!("@{key} {}", value.replace(['\n', '\r'], " ")).trim_end())
}

fn write_text(f: &mut fmt::Formatter<'_>, text: &str) -> fmt::Result {
    for line in text.lines() {
        if is_special(line) {
            f.write_char('\\')?;
        }
        writeln!(f, "{line}")?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::model::lesson::LESSONS;
    use crate::model::snapshot::tests::sample_with_files;
    use crate::protocol::document::Switch;

    const SAMPLE: &str = include_str!("../../../../tests/fixtures/lesson-v1.txt");
    const WITH_FILES: &str = include_str!("../../../../tests/fixtures/lesson-v2.txt");

    #[test]
    fn a_lesson_of_format_3_opens_whole() {
        let text = include_str!("../../../../tests/fixtures/lesson-v3.txt");
        let lesson = Lesson::parse(text).unwrap();
        let exercises: Vec<_> =
            lesson.pages.iter().filter_map(|it| it.exercise().cloned()).collect();
        let node = Exercise::Node { variable: "y".into(), spelling: "b\\\"b".into() };
        let mend = Exercise::Mend {
            lines: "1".into(),
            examples: "x == \"c\" and y == x\n@ == \" # \"".into(),
        };
        assert_eq!(
            exercises,
            [
                Exercise::Input,
                Exercise::All("x".into()),
                Exercise::Language("x".into()),
                node,
                mend
            ]
        );
        assert_eq!((lesson.pages[1].view, lesson.to_string()), (View::Inputs, text.into()));
    }

    #[test]
    fn a_lesson_of_format_2_opens_whole() {
        let lesson = Lesson::parse(WITH_FILES).unwrap();
        let [first, second] = &lesson.pages[..] else { panic!("{lesson:?}") };
        assert!(first.document.has_files_of(&sample_with_files().document));
        assert!(
            first.document.text == second.document.text && second.document.files().count() == 2
        );
        assert_eq!(lesson.to_string(), WITH_FILES);
    }

    #[test]
    fn a_lesson_of_format_1_opens_whole() {
        let lesson = Lesson::parse(SAMPLE).unwrap();
        assert_eq!((&*lesson.title, lesson.is_hiding), ("Größe <b> & \\end{frame} 100%", true));
        let steps: Vec<_> = lesson.pages.iter().map(|page| page.at.to_string()).collect();
        assert_eq!(steps, ["start", "split z", "case z in q1", "sat", "pre-image x", "start"]);
        let [start, split, case, sat, word, reduction] = &lesson.pages[..] else { unreachable!() };
        assert!(start.note.ends_with("\n\n== is text here, and so is\n@this."));
        assert_eq!(
            (&split.question, &*split.answer),
            (&Some(QuizQuestion::Case), "Only *one* does.")
        );
        assert_eq!((case.document.choices.len(), case.document.seconds), (1, 60));
        assert!(!case.document.is_on(Switch::LengthFilter) && case.view == View::Dependencies);
        assert!(
            sat.is_jump
                && sat.document == start.document
                && sat.question == Some(QuizQuestion::Open)
        );
        let asked = QuizQuestion::Word { variable: "y".into(), spelling: "a#".into() };
        assert_eq!(word.question, Some(asked));
        assert_eq!((reduction.view, reduction.stage), (View::Reduction, 1));
    }

    #[test]
    fn a_lesson_is_read_as_it_is_written() {
        for text in LESSONS.iter().map(|it| it.1).chain([SAMPLE, WITH_FILES]) {
            let lesson = Lesson::parse(text).unwrap();
            assert_eq!(Lesson::parse(&lesson.to_string()), Ok(lesson));
        }
    }

    #[test]
    fn the_habits_of_editors_change_nothing() {
        let windows = format!("\u{feff}\r\n{}\r\n\r\n", SAMPLE.replace('\n', "\r\n"));
        let loose =
            SAMPLE.replace("== page ", "==page \t").replace("@choose 0 1", "@choose  0  1 ");
        for text in [&*windows, &loose, SAMPLE.trim_end(), &SAMPLE.replace('\n', "\r")] {
            assert!(is_lesson(text));
            assert_eq!(Lesson::parse(text), Lesson::parse(SAMPLE));
        }
    }

    #[test]
    fn a_mistake_is_reported_with_its_line() {
        let long = "é".repeat(MOST_LETTERS + 1);
        let many = "== page sat\n".repeat(MOST_PAGES);
        for (more, expected) in [
            ("== page splt", "line 5: “splt” names no step"),
            ("== pge sat", "line 5: a section is"),
            ("== example none.sl", "line 5: there is no example “none.sl”"),
            ("== file a.js", "line 5: a file must follow"),
            ("== answer", "line 5: an answer must follow"),
            ("@veiw cayley", "line 5: a page has no setting “veiw”"),
            ("@view reduction 5", "line 5: “@view” takes"),
            ("@flip all", "line 5: “@flip” takes"),
            ("@choose 1", "line 5: “@choose” takes two numbers"),
            ("@ask word x", "line 5: “@ask” takes"),
            ("@ask case\n@view reduction", "line 6: a page on the reduction"),
            (&long, "line 5: a note may have"),
            (&many, "line 204: a lesson may have 200 pages"),
        ] {
            let text =
                format!("backstitch-lesson 1\n== program\nassert x == y\n== page start\n{more}");
            let error = Lesson::parse(&text).unwrap_err();
            assert!(error.starts_with(expected), "{error}");
        }
        for (text, expected) in [
            ("backstitch-lesson 4\nanything", "it was made by a newer"),
            ("backstitch-lesson", "line 1: a lesson starts with"),
            ("backstitch-lesson 1\n@title A", "line 2: a lesson needs a page"),
            ("backstitch-lesson 1\nA title", "line 2: this text belongs to no"),
            ("backstitch-lesson 1\n== page sat", "line 2: a page needs a"),
        ] {
            assert!(Lesson::parse(text).unwrap_err().starts_with(expected), "{text}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn any_note_and_any_program_come_back(text in r"(==|@|\\|\n| |page sat|é){0,12}") {
            let document = Document::new(&format!("{}\n", text.trim_end()));
            let mut page = Page::new(document, Bookmark::default());
            (page.note, page.answer) = (text.trim().into(), text.trim().into());
            page.question = Some(QuizQuestion::Open);
            let lesson = Lesson { pages: vec![page], ..Lesson::default() };
            prop_assert_eq!(Lesson::parse(&lesson.to_string()), Ok(lesson));
        }
    }
}
