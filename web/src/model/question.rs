//! What a page of a lesson can ask the class. The evidence and the steps ahead wait for the answer.

use std::fmt;

use backstitch::trace::{Figure, Piece, Step, StepKind, Text};

use super::exercise::Exercise;
use crate::text::spelling::word;
use crate::text::{first_variable, plain, plain_text};

/// The most cases that a question offers. Each costs a solve of its own.
pub const MOST_CASES: usize = 12;

#[derive(Clone, Debug, PartialEq)]
pub enum QuizQuestion {
    /// The page's note asks it.
    Open,
    /// Which case of this split survives?
    Case,
    /// Does the step's automaton for this variable accept this word? It is kept with its escapes.
    Word { variable: String, spelling: String },
    /// The student writes the answer, and the solver marks it.
    Exercise(Exercise),
}

impl QuizQuestion {
    /// Reads what follows `@ask`: nothing, `case`, `word x "ab"`, or an exercise.
    pub fn parse(text: &str) -> Option<Self> {
        match text.trim() {
            "" => Some(Self::Open),
            "case" => Some(Self::Case),
            text => match text.split_once(char::is_whitespace).unwrap_or((text, "")) {
                ("word", rest) => variable_and_word(rest)
                    .map(|(variable, spelling)| Self::Word { variable, spelling }),
                (kind, rest) => Exercise::parse(kind, rest.trim()).map(Self::Exercise),
            },
        }
    }

    /// Whether the reader chooses among answers.
    pub fn has_options(&self) -> bool {
        matches!(self, Self::Case | Self::Word { .. })
    }

    /// The question in words, and the answers to choose from. It is `None` if it does not suit the step.
    pub fn put(&self, step: &Step) -> Option<(Text, Vec<String>)> {
        match self {
            Self::Open | Self::Exercise(_) => Some(Default::default()),
            Self::Case => {
                let split = step.split.as_ref().filter(|_| step.outline.kind == StepKind::Split)?;
                let cases = split.cases.iter().take(MOST_CASES).cloned().chain(["None".into()]);
                Some((plain_text("Which case survives?"), cases.collect()))
            }
            Self::Word { variable, spelling } => {
                let figure = figure_for(step, variable)?;
                let is_pre_image =
                    step.outline.kind == StepKind::PreImage && step.after.contains(figure);
                let pieces = vec![
                    plain("Is "),
                    Piece::Code(word(spelling).to_string()),
                    plain(if is_pre_image { " in the pre-image " } else { " accepted by " }),
                    Piece::Code(automaton_of(figure).into()),
                    plain("?"),
                ];
                Some((Text(pieces), vec!["Yes".into(), "No".into()]))
            }
        }
    }
}

/// Reads `x "ab"`.
pub(super) fn variable_and_word(text: &str) -> Option<(String, String)> {
    let (variable, spelling) = text.strip_suffix('"')?.split_once('"')?;
    Some((Some(variable.trim()).filter(|it| !it.is_empty())?.into(), spelling.into()))
}

/// The variables that a step has constraints on, those that it gives first.
pub fn variables(step: &Step) -> Vec<&str> {
    let mut variables = Vec::new();
    for variable in constraints(step).filter_map(|it| first_variable(&it.caption)) {
        if !variables.contains(&variable) && !variable.contains('"') {
            variables.push(variable);
        }
    }
    variables
}

/// The step's newest constraint on a variable.
pub fn figure_for<'a>(step: &'a Step, variable: &str) -> Option<&'a Figure> {
    constraints(step).find(|it| first_variable(&it.caption) == Some(variable))
}

fn constraints(step: &Step) -> impl Iterator<Item = &Figure> {
    // The first step only borrows the pictures of the second.
    let figures = step.after.iter().chain(&step.before);
    figures.filter(|it| step.outline.kind != StepKind::Start && !automaton_of(it).is_empty())
}

/// `A1`, for the caption `x ∈ A1 = /a*/`.
pub fn automaton_of(figure: &Figure) -> &str {
    let rest = figure.caption.0.get(1).and_then(|it| it.as_str().strip_prefix(" ∈ "));
    rest.and_then(|it| it.split(" = ").next()).unwrap_or_default()
}

impl fmt::Display for QuizQuestion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Open => Ok(()),
            Self::Case => f.write_str("case"),
            Self::Exercise(exercise) => exercise.fmt(f),
            Self::Word { variable, spelling } => write!(f, "word {variable} \"{spelling}\""),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_question_is_read_as_it_is_written() {
        let spelling = r#" a" \"#.to_owned();
        for it in [
            QuizQuestion::Open,
            QuizQuestion::Case,
            QuizQuestion::Word { variable: "x".into(), spelling },
        ] {
            assert_eq!(QuizQuestion::parse(&it.to_string()), Some(it));
        }
        for text in ["cases", "word", "word x", "word \"a\"", "word x \"", "word x a"] {
            assert_eq!(QuizQuestion::parse(text), None, "{text}");
        }
    }
}
