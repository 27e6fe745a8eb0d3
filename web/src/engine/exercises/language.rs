//! Write a set of words, as a regex or an automaton. It is marked by equivalence.

use backstitch::trace::{Figure, Piece, Step, StepKind};
use backstitch::{Functions, Program, Value, Word, Words};

use super::{MOST_DRAWINGS, marking};
use crate::engine::Solved;
use crate::engine::experiments::allowance;
use crate::model::question::automaton_of;
use crate::protocol::experiment::{Drawing, Form, Marking, Task};
use crate::text::{plain, plain_text};

const TOO_HARD: &str =
    "its automaton is too large to compare within the limit on work; try a simpler one";

/// The words of an answer: a language of the path language, a regex without its slashes, or an `automaton`.
fn read(answer: &str) -> Result<Words, String> {
    // The answer cannot speak of a variable whose name it does not have.
    let mut word = String::from("word");
    while answer.contains(&word) {
        word += "_";
    }
    let answer = answer.trim();
    let machine = answer.strip_prefix("automaton ").and_then(|it| it.split_once('{'));
    let text = match machine {
        Some((name, _)) => format!("{answer}\nassert {word} in {name}"),
        None if answer.is_empty() => {
            return Err("it is empty; write \"\" for the empty word alone".into());
        }
        None if answer.starts_with(['/', '~', '"'])
            || answer.starts_with("js/")
            || answer == "ε" =>
        {
            format!("assert {word} in {}", answer.replace('\n', " "))
        }
        None => format!("assert {word} in /{}/", with_escaped_slashes(answer)),
    };
    let budget = allowance();
    let program = Program::parse_unless_javascript(&text, &Functions::default(), &budget)
        .ok_or("it is no regex")?;
    let program = program
        .map_err(|errors| errors.into_iter().next().map(|it| it.message).unwrap_or_default())?;
    let words = program.all_inputs(0, &word, &[], &budget).map_err(|it| it.message)?;
    Some(words).filter(Words::is_exact).ok_or(TOO_HARD.into())
}

fn with_escaped_slashes(regex: &str) -> String {
    let (mut text, mut is_escaped) = (String::new(), false);
    for letter in regex.chars() {
        text.extend((letter == '/' && !is_escaped).then_some('\\').into_iter().chain([letter]));
        is_escaped = letter == '\\' && !is_escaped;
    }
    text
}

impl Solved {
    pub(super) fn write_all(&self, input: &str, answer: Option<&str>) -> Result<Task, String> {
        let words = Some(self.values_of(input, &[])?).filter(Words::is_exact);
        let words =
            words.ok_or_else(|| format!("the solver cannot find all the values of {input}"))?;
        let ending = format!(" with which an input {}.", self.aim());
        let prompt =
            vec![plain("Write all the values of "), Piece::Variable(input.into()), plain(&ending)];
        Ok(Task::new(prompt, Form::Language, solution(&words)).marked(answer, |answer| {
            let (marking, word) = self.compare(answer, &words)?;
            let mut given = self.inputs()?;
            // The solver chooses the other inputs, but not for a replay of JavaScript.
            let can_run = given.len() == 1 || !self.check().is_javascript();
            given.retain(|it| it.label == input);
            let run = word.zip(given.pop()).filter(|_| can_run).and_then(|(word, mut input)| {
                input.value = Value::String(word);
                self.check().run(&[input]).ok()
            });
            Ok(Marking { lines: run.map(|it| it.0.lines).unwrap_or_default(), ..marking })
        }))
    }

    pub(super) fn write_a_language(
        &self,
        (index, step): (usize, &Step),
        figure: &Figure,
        answer: Option<&str>,
    ) -> Result<Task, String> {
        let words = self.trace.words(figure.picture).ok_or("its automaton is too large")?;
        let is_pre_image = step.outline.kind == StepKind::PreImage && step.after.contains(figure);
        let lead = if is_pre_image { "Write the pre-image " } else { "Write the language " };
        let variable = figure.caption.0[0].clone();
        let prompt = vec![
            plain(lead),
            Piece::Code(automaton_of(figure).into()),
            plain(", the words that "),
            variable,
            plain(" may be."),
        ];
        let given = step.before.iter().chain(&step.machine).take(MOST_DRAWINGS);
        let drawings = given.filter_map(|it| self.drawing(it)).collect();
        let task = Task { drawings, ..Task::new(prompt, Form::Language, solution(&words)) };
        Ok(task.marked(answer, |answer| {
            let (marking, word) = self.compare(answer, &words)?;
            let tried = word
                .filter(|_| is_pre_image)
                .and_then(|it| self.trace.try_word(index, figure, &it));
            Ok(Marking { reasons: tried.map(|it| it.1.lines()).unwrap_or_default(), ..marking })
        }))
    }

    /// Also gives the word that the answer is wrong about: the shorter, if it has too many and too few.
    fn compare(&self, answer: &str, wanted: &Words) -> Result<(Marking, Option<Word>), String> {
        let budget = allowance();
        let written = wanted.adopt(&read(answer)?, &budget).map_err(|_| TOO_HARD)?;
        let [extra, missing] =
            [written.word_outside(wanted, &budget), wanted.word_outside(&written, &budget)];
        let faults =
            [(extra.map_err(|_| TOO_HARD)?, true), (missing.map_err(|_| TOO_HARD)?, false)];
        let fault = faults
            .into_iter()
            .filter_map(|(word, is_extra)| Some((word?, is_extra)))
            .min_by_key(|it| it.0.len());
        let Some((word, is_extra)) = fault else {
            return Ok((
                drawn(marking(true, vec![plain("It has just the right words.")]), &written, None),
                None,
            ));
        };
        let (lead, ending) = match is_extra {
            true => ("Too many words: yours has ", ", which does not belong."),
            false => ("Too few words: yours lacks ", "."),
        };
        let sentence =
            vec![plain(lead), self.check().code(&Value::String(word.clone())), plain(ending)];
        Ok((drawn(marking(false, sentence), &written, Some(&word)), Some(word)))
    }
}

/// Adds the automaton of the student's answer, with the run of a word.
fn drawn(marking: Marking, written: &Words, word: Option<&Word>) -> Marking {
    let (caption, run) =
        (plain_text("The automaton of your answer"), word.map(|it| written.run(it).states));
    let drawing =
        Drawing { caption, picture: written.picture().into(), run: run.unwrap_or_default() };
    Marking { drawings: vec![drawing], ..marking }
}

fn solution(words: &Words) -> Option<Vec<Piece>> {
    Some(vec![plain("One answer is "), Piece::Code(words.spelling()?.language), plain(".")])
}
