//! Answers the [questions](crate::model::question) that a lesson asks about a step.

use backstitch::trace::{Evidence, Piece, StepKind, Text, Trace};
use backstitch::{Budget, Choice};

use super::{Solved, within_memory};
use crate::model::question::{self, MOST_CASES, QuizQuestion};
use crate::protocol::{Answer, Frame};
use crate::text::{plain, spelling};

/// The work allowed for trying one case.
const CASE_WORK: u64 = 5_000_000;

/// How a case ends when it is tried first.
struct Fate {
    survives: bool,
    heading: String,
    evidence: Evidence,
}

impl Solved {
    pub(super) fn answer_question(
        &self,
        step: usize,
        question: &QuizQuestion,
        guess: Option<usize>,
    ) -> Option<Answer> {
        let mut frame = self.frame(step)?;
        question.put(&frame.step)?;
        let (sentence, marks) = match question {
            QuizQuestion::Open | QuizQuestion::Exercise(_) => Default::default(),
            QuizQuestion::Case => self.try_cases(&mut frame, guess)?,
            QuizQuestion::Word { variable, spelling } => {
                let (figure, word) =
                    (question::figure_for(&frame.step, variable)?, spelling::word(spelling));
                let (is_accepted, evidence) = self.trace.try_word(step, figure, &word)?;
                let sentence = vec![
                    plain(if is_accepted { "Yes: " } else { "No: " }),
                    Piece::Code(question::automaton_of(figure).into()),
                    plain(if is_accepted { " accepts it." } else { " rejects it." }),
                ];
                frame.runs = Vec::from_iter(
                    self.trace.run(figure.picture, &word).map(|run| (figure.picture, run)),
                );
                frame.step.evidence = vec![evidence];
                (sentence, vec![Some(is_accepted), Some(!is_accepted)])
            }
        };
        Some(Answer { sentence: Text(sentence), marks, frame: frame.into() })
    }

    /// The search stops at the first case that survives, so each is tried in a solve of its own.
    fn try_cases(
        &self,
        frame: &mut Frame,
        guess: Option<usize>,
    ) -> Option<(Vec<Piece>, Vec<Option<bool>>)> {
        let split = frame.step.split.clone()?;
        let names = &split.cases[..split.cases.len().min(MOST_CASES)];
        let try_case = |(case, name): (u32, &String)| {
            self.fate(frame.index, Choice { split: split.number, case }, name)
        };
        let mut fates: Vec<Option<Fate>> = (0..).zip(names).map(try_case).collect();
        let mut marks: Vec<Option<bool>> =
            fates.iter().map(|it| Some(it.as_ref()?.survives)).collect();
        let survivors: Vec<usize> =
            (0..names.len()).filter(|&it| marks[it] == Some(true)).collect();
        let is_complete =
            !split.has_more && names.len() == split.cases.len() && !marks.contains(&None);

        // The reader's own guess comes first, and then the cases that survive.
        (frame.step.evidence, frame.headings) = Default::default();
        for case in guess.into_iter().chain(survivors.iter().copied()).chain(0..names.len()) {
            if let Some(fate) = fates.get_mut(case).and_then(Option::take) {
                frame.step.evidence.push(fate.evidence);
                frame.headings.push(fate.heading);
            }
        }

        let mut sentence = Vec::new();
        for (index, &case) in survivors.iter().enumerate() {
            let joint = if index + 1 == survivors.len() { " and " } else { ", " };
            sentence.extend((index > 0).then(|| plain(joint)));
            sentence.push(Piece::Code(names[case].clone()));
        }
        sentence.push(plain(match (survivors.len(), is_complete) {
            (0, true) => "None survives.",
            (0, false) => {
                "None was found to survive, but not every case could be tried to its end."
            }
            (1, true) => " alone survives.",
            (1, false) => " survives.",
            _ => " survive.",
        }));
        marks.push((is_complete || !survivors.is_empty()).then_some(survivors.is_empty()));
        Some((sentence, marks))
    }

    /// It is `None` if the search leaves the case undecided.
    fn fate(&self, split: usize, choice: Choice, name: &str) -> Option<Fate> {
        let mut options = self.options.clone();
        options.choices.retain(|earlier| earlier.split < choice.split);
        options.choices.push(choice);
        options.minimal_core = false;
        let budget = within_memory(Budget::default().with_work(CASE_WORK));
        let (_, trace) = self.program.solve_with_steps(self.check, &options, &budget, &mut ());

        // A run is deterministic, so the steps up to the split are those that the reader has seen.
        let case = split + 1;
        trace
            .step(case)?
            .split
            .filter(|it| (it.number, it.current) == (choice.split, Some(choice.case)))?;
        let parent = |step| trace.outline(step).and_then(|it| it.parent).map(|it| it as usize);
        let end = (case + 1..).find(|&step| parent(step).is_none_or(|it| it < case))?;
        let kind = |step| trace.outline(step).map(|it| it.kind);
        if kind(end)? == StepKind::Sat {
            let found = matches!(kind(end - 1)?, StepKind::Witness | StepKind::Evaluate);
            let (heading, evidence) = (format!("Case {name} survives"), evidence_at(&trace, end)?);
            return found.then_some(Fate { survives: true, heading, evidence });
        }
        // Only a case that has failed is followed by another step of its split.
        parent(end).filter(|&it| it == split)?;
        let is_leaf = |&step: &usize| match kind(step) {
            Some(StepKind::Conflict | StepKind::Arithmetic) => true,
            Some(StepKind::Backtrack) => parent(step) == Some(step - 1),
            _ => false,
        };
        let failures: Vec<usize> = (case..end).filter(is_leaf).collect();
        let heading = match failures.len() {
            0 | 1 => format!("Case {name} fails"),
            count => format!("Case {name} fails in {count} ways, and this is the last"),
        };
        let evidence = evidence_at(&trace, failures.last().copied().unwrap_or(end - 1))?;
        Some(Fate { survives: false, heading, evidence })
    }
}

/// A step's evidence, unless it points to other steps, which the reader's trace may not have.
fn evidence_at(trace: &Trace, index: usize) -> Option<Evidence> {
    let step = trace.step(index)?;
    let stands_alone = |it: &Evidence| {
        !matches!(it, Evidence::Blame(_) | Evidence::Failures(_) | Evidence::Counters(_))
    };
    let mut own = step.evidence.into_iter().find(stands_alone);
    // The cases share the stage, so one word has to do for each.
    if let Some(Evidence::Parting(parting)) = &mut own
        && !parting.tapes.is_empty()
    {
        parting.tapes.truncate(1);
        parting.product = None;
    }
    Some(own.unwrap_or_else(|| Evidence::Conflict(vec![step.sentence])))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::tests::solve;
    use crate::model::bookmark::Bookmark;
    use crate::model::examples::find;
    use crate::protocol::document::Document;

    fn answer(text: &str, step: &str, question: &str, guess: Option<usize>) -> Option<Answer> {
        let (engine, report) = solve(&Document::new(text), None);
        let step = Bookmark::parse(step).unwrap().exact(&report.rows).unwrap();
        engine.solved.unwrap().answer_question(step, &QuizQuestion::parse(question).unwrap(), guess)
    }

    #[test]
    fn each_case_is_tried_even_if_the_search_never_came_to_it() {
        let text = find("concatenation.sl").unwrap().text;
        let found = answer(text, "split", "case", Some(2)).unwrap();
        assert_eq!(found.sentence.to_string(), "q1 alone survives.");
        assert_eq!(found.marks, [false, true, false, false].map(Some));
        assert_eq!(found.frame.headings, ["Case q2 fails", "Case q1 survives", "Case q0 fails"]);
        let kinds: Vec<_> = found.frame.step.evidence.iter().map(Evidence::kind).collect();
        assert_eq!(kinds, ["parting", "flow", "parting"]);

        for (regex, sentence) in [("a.*", "q0 and q2 survive."), ("bb", "None survives.")] {
            let found = answer(&text.replace("b.*", regex), "split", "case", None).unwrap();
            assert_eq!(found.sentence.to_string(), sentence);
        }
    }

    #[test]
    fn a_word_is_in_the_pre_image_if_its_result_is_accepted() {
        let text = find("constant-replacement.sl").unwrap().text;
        let mut words = vec![String::new()];
        for at in 0..13 {
            words.extend(["a", "b", "#"].map(|letter| format!("{}{letter}", words[at])));
        }
        for word in words {
            let found = answer(text, "pre-image", &format!("word y \"{word}\""), None).unwrap();
            let is_in = word.replace('#', "ab").as_bytes().chunks(2).all(|pair| pair == b"ab");
            assert_eq!(found.marks, [Some(is_in), Some(!is_in)], "{word}");
            assert_eq!(found.frame.step.evidence[0].kind(), "tapes");
        }
    }

    #[test]
    fn a_word_is_tried_on_the_solutions_of_an_equation() {
        let text = find("commuting.sl").unwrap().text;
        for (word, is_in) in [("abab", true), ("aba", false)] {
            let question = format!("word x \"{word}\"");
            let found = answer(text, "equation the-solutions-as-an-automaton", &question, None);
            assert_eq!(found.unwrap().marks, [Some(is_in), Some(!is_in)]);
        }
    }

    #[test]
    fn a_word_can_be_asked_of_every_constraint_in_the_examples() {
        for example in &crate::model::examples::EXAMPLES {
            let (engine, report) = solve(&Document::new(example.text), None);
            let solved = engine.solved.unwrap();
            for step in 0..report.rows.len() {
                for variable in question::variables(&solved.frame(step).unwrap().step) {
                    let asked =
                        QuizQuestion::Word { variable: variable.into(), spelling: "ab".into() };
                    let found = solved.answer_question(step, &asked, None);
                    assert!(found.is_some(), "{} at {step}, on {variable}", example.key);
                }
            }
        }
    }

    #[test]
    fn a_question_that_does_not_suit_its_step_has_no_answer() {
        let text = find("concatenation.sl").unwrap().text;
        assert_eq!(answer(text, "conflict", "case", None), None);
        assert_eq!(answer(text, "split", "word other \"a\"", None), None);
    }
}
