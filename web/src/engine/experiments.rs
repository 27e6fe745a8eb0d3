//! Tries inputs on the program, and finds all of them or another one.

use std::rc::Rc;

use backstitch::trace::{Figure, Piece, Text};
use backstitch::{Binding, Budget, InputLanguage, Model, Program, Span, Value, Word, Words};

use super::{Solved, within_memory};
use crate::model::question::automaton_of;
use crate::protocol::experiment::{AllInputs, Drawing, Given, Tried, TriedLine};
use crate::protocol::figures;
use crate::text::source::Cursor;
use crate::text::spelling::{field_spelling, field_word, spell};
use crate::text::{first_variable, plain, plain_text, shorten};

/// The work for one run or one set. It takes a second or two.
const WORK: u64 = 40_000_000;
const MOST_INPUTS: usize = 12;
/// The most lines of a run that are shown. They are its last.
const MOST_LINES: usize = 60;
const MOST_LETTERS: usize = 200;
const SHORTEST_WORDS: usize = 5;
/// Words are counted for so many lengths, if the shortest is not too long.
const LENGTHS: usize = 6;
const LONGEST_COUNTED: usize = 200;

/// What is worth keeping from one request to the next.
#[derive(Default)]
pub(super) struct Findings {
    /// The last set, with its input and the values of the others.
    set: Option<(String, Vec<Given>, Words, AllInputs)>,
    witnesses: Vec<Model>,
}

pub(super) fn allowance() -> Budget {
    within_memory(Budget::default().with_work(WORK))
}

/// A check of a program, with the text that its spans are in.
#[derive(Clone, Copy)]
pub(super) struct Check<'a> {
    pub program: &'a Program,
    pub index: usize,
    pub text: &'a str,
}

impl Check<'_> {
    pub fn is_javascript(self) -> bool {
        self.program.language() == InputLanguage::JavaScript
    }

    pub fn code(self, value: &Value) -> Piece {
        Piece::Code(shorten(&spell(value, self.is_javascript()), MOST_LETTERS))
    }

    /// `x = "a", y = "b"`
    pub fn equations<'a>(self, bindings: impl IntoIterator<Item = &'a Binding>) -> Vec<Piece> {
        let equation = |it: &Binding| {
            [
                plain(", "),
                Piece::Variable(it.label.clone()),
                Piece::Code(" = ".into()),
                self.code(&it.value),
            ]
        };
        bindings.into_iter().flat_map(equation).skip(1).collect()
    }

    /// The value that a field's text stands for.
    fn value(self, input: &Binding, text: &str) -> Result<Value, String> {
        let (label, trimmed) = (&input.label, text.trim());
        match input.value {
            Value::Int(_) if text.is_empty() => Ok(Value::Int("0".into())),
            Value::Int(_) => trimmed
                .parse::<i128>()
                .map(|it| Value::Int(it.to_string()))
                .map_err(|_| format!("{label} must be a whole number")),
            Value::Bool(_) if text.is_empty() => Ok(Value::Bool(false)),
            Value::Bool(_) => trimmed
                .parse()
                .map(Value::Bool)
                .map_err(|_| format!("{label} must be true or false")),
            _ if self.is_javascript() => Ok(Value::String(code_units(&field_word(text)))),
            _ => Ok(Value::String(field_word(text))),
        }
    }

    fn given(self, input: &Binding) -> Given {
        let text = match &input.value {
            Value::String(word) => field_spelling(word),
            value => value.to_string(),
        };
        Given { input: input.label.clone(), text, is_fixed: false }
    }

    /// Runs it on these inputs, with the best values for any others. Also gives the value of each variable.
    pub fn run(self, given: &[Binding]) -> Result<(Tried, Vec<Binding>), String> {
        let mut cursor = Cursor::new(self.text);
        let mut line = |span: Span, value, stops| {
            let written = self.text.get(span.start..span.end).unwrap_or_default();
            TriedLine {
                span,
                number: cursor.line(span.start),
                code: on_one_line(written),
                value,
                stops,
            }
        };
        let (mut lines, mut values, end): (Vec<TriedLine>, Vec<Binding>, Option<Span>);
        if self.is_javascript() {
            let replay = self
                .program
                .replay(&model_of(given), &allowance())
                .ok_or("the check does not come to an end on this input")?;
            lines = Vec::from_iter(replay.calls.iter().map(|call| {
                let result = Text(vec![Piece::Code(shorten(&call.result, MOST_LETTERS))]);
                TriedLine { code: on_one_line(&call.code), ..line(call.span, Some(result), false) }
            }));
            (values, end) = (given.into(), replay.failed);
        } else {
            let trial = self
                .program
                .try_inputs(self.index, &pairs(given), &allowance())
                .map_err(|it| it.message)?;
            let value = |it: &Binding| Text(self.equations([it]));
            lines = Vec::from_iter(
                trial.passed.iter().map(|(span, it)| line(*span, it.as_ref().map(value), false)),
            );
            (values, end) = (trial.inputs, trial.stopped_at);
            values.extend(trial.passed.into_iter().filter_map(|it| it.1));
        }
        lines.extend(end.map(|span| line(span, None, true)));
        lines.drain(..lines.len().saturating_sub(MOST_LINES));
        let sentence = match (lines.last().filter(|it| it.stops), self.is_javascript()) {
            (Some(last), true) => format!("It breaks the assert in line {}.", last.number),
            (Some(last), false) => format!("Line {} stops it.", last.number),
            (None, true) => "It breaks no assert.".into(),
            (None, false) => "It takes the path.".into(),
        };
        let gets_through = end.is_some() == self.is_javascript();
        Ok((
            Tried { lines, gets_through, sentence: plain_text(&sentence), ..Tried::default() },
            values,
        ))
    }
}

fn on_one_line(code: &str) -> String {
    shorten(code, MOST_LETTERS).lines().map(str::trim).collect::<Vec<_>>().join(" ")
}

/// JavaScript has two units for a letter past U+FFFF.
fn code_units(word: &Word) -> Word {
    let units = |&letter: &u32| match letter.checked_sub(0x1_0000) {
        Some(rest) => vec![0xD800 + (rest >> 10), 0xDC00 + (rest & 0x3FF)],
        None => vec![letter],
    };
    word.iter().flat_map(units).collect()
}

fn pairs(bindings: &[Binding]) -> Vec<(&str, Value)> {
    bindings.iter().map(|it| (&*it.name, it.value.clone())).collect()
}

fn model_of(bindings: &[Binding]) -> Model {
    Model::of_strings(bindings.iter().filter_map(|it| Some((&*it.name, word_of(it)?.clone()))))
}

pub(super) fn word_of(binding: &Binding) -> Option<&Word> {
    if let Value::String(word) = &binding.value { Some(word) } else { None }
}

/// The inputs of a model that a field can hold.
pub(super) fn inputs_of(bindings: &[Binding]) -> Vec<Binding> {
    let has_field = |it: &&Binding| {
        it.is_input && matches!(it.value, Value::String(_) | Value::Int(_) | Value::Bool(_))
    };
    bindings.iter().filter(has_field).take(MOST_INPUTS).cloned().collect()
}

impl Solved {
    pub(super) fn check(&self) -> Check<'_> {
        Check { program: &self.program, index: self.check, text: &self.document.text }
    }

    /// The inputs, with the values of the witness if there is one.
    pub(super) fn inputs(&self) -> Result<Vec<Binding>, String> {
        match &self.model {
            Some(model) => Ok(inputs_of(model.bindings())),
            None => self
                .program
                .inputs(self.check, &allowance())
                .map(|it| inputs_of(&it))
                .map_err(|it| it.message),
        }
    }

    /// The inputs for which `text` has a text, with the values that those stand for.
    pub(super) fn read<'a>(
        &self,
        text: impl Fn(usize, &Binding) -> Option<&'a str>,
    ) -> Result<Vec<Binding>, String> {
        let mut read = Vec::new();
        for (index, mut input) in self.inputs()?.into_iter().enumerate() {
            if let Some(text) = text(index, &input) {
                input.value = self.check().value(&input, text)?;
                read.push(input);
            }
        }
        Ok(read)
    }

    fn read_given(
        &self,
        given: &[Given],
        otherwise: Option<&'static str>,
    ) -> Result<Vec<Binding>, String> {
        self.read(|_, input| {
            given.iter().find(|it| it.input == input.label).map(|it| &*it.text).or(otherwise)
        })
    }

    pub(super) fn tried(
        &self,
        given: &[Given],
        step: usize,
        chooses: bool,
    ) -> Result<Tried, String> {
        let (check, inputs) = (self.check(), self.inputs()?);
        let mut read = self.read_given(given, (!chooses).then_some(""))?;
        // At first the witness is tried. A replay of JavaScript cannot choose values, and so always starts from it.
        if read.is_empty() || check.is_javascript() {
            let others: Vec<_> = inputs
                .iter()
                .filter(|it| read.iter().all(|own| own.name != it.name))
                .cloned()
                .collect();
            read.extend(
                others.into_iter().filter(|_| self.model.is_some() || check.is_javascript()),
            );
        }
        let (tried, values) = check.run(&read)?;
        let value = |label: &str| values.iter().find(|it| it.label == label);
        let step = self.trace.step(step).unwrap_or_default();
        let constraint = |figure: &Figure| {
            let word = word_of(value(first_variable(&figure.caption)?)?)?;
            let is_constraint = !automaton_of(figure).is_empty();
            Some((
                figure.caption.clone(),
                self.trace.run(figure.picture, word).filter(|_| is_constraint)?.is_accepted,
            ))
        };
        Ok(Tried {
            inputs: inputs.iter().map(|it| check.given(value(&it.label).unwrap_or(it))).collect(),
            strings: inputs
                .iter()
                .filter(|it| word_of(it).is_some())
                .map(|it| it.label.clone())
                .collect(),
            constraints: figures(&step).filter_map(constraint).collect(),
            ..tried
        })
    }

    pub(super) fn values_of(&self, input: &str, others: &[Binding]) -> Result<Words, String> {
        self.program
            .all_inputs(self.check, input, &pairs(others), &allowance())
            .map_err(|it| it.message)
    }

    pub(super) fn all(&self, input: &str, given: &[Given]) -> Result<AllInputs, String> {
        let fixed: Vec<Given> =
            given.iter().filter(|it| it.is_fixed && it.input != input).cloned().collect();
        let kept =
            self.findings.borrow_mut().set.take().filter(|it| it.0 == input && it.1 == fixed);
        let (words, mut all) = match kept {
            Some((.., words, all)) => (words, all),
            None => {
                let words = self.values_of(input, &self.read_given(&fixed, None)?)?;
                let all = self.describe(input, &words);
                (words, all)
            }
        };
        let own = self
            .read_given(given, None)
            .unwrap_or_default()
            .into_iter()
            .find(|it| it.label == input);
        all.drawing.run =
            own.as_ref().and_then(word_of).map(|it| words.run(it).states).unwrap_or_default();
        self.findings.borrow_mut().set = Some((input.into(), fixed, words, all.clone()));
        Ok(all)
    }

    fn describe(&self, input: &str, words: &Words) -> AllInputs {
        let written = |word: Word| {
            (
                spell(&Value::String(word.clone()), self.check().is_javascript()),
                field_spelling(&word),
            )
        };
        let lead =
            if words.is_exact() { "All the values of " } else { "The values found so far for " };
        let caption = Text(vec![plain(lead), Piece::Variable(input.into())]);
        let shortest = words.examples(SHORTEST_WORDS);
        let least = shortest.first().map(|it| it.len()).filter(|&it| it <= LONGEST_COUNTED);
        let counts = least.map(|least| {
            words.counts(least + LENGTHS).into_iter().enumerate().skip(least).collect()
        });
        AllInputs {
            drawing: Drawing { caption, picture: Rc::new(words.picture()), run: Vec::new() },
            is_exact: words.is_exact(),
            spelling: words.spelling(),
            shortest: shortest.into_iter().map(written).collect(),
            counts: counts.unwrap_or_default(),
        }
    }

    /// The witness that follows the solver's own and so many others.
    pub(super) fn another(&self, count: usize) -> Result<Vec<Given>, String> {
        let witnesses = &mut self.findings.borrow_mut().witnesses;
        if witnesses.is_empty() {
            witnesses.extend(self.model.clone());
        }
        while witnesses.len() <= count + 1 {
            match self
                .program
                .another(self.check, witnesses, &allowance())
                .map_err(|why| why.to_string())?
            {
                Some(witness) => witnesses.push(witness),
                None => return Ok(Vec::new()),
            }
        }
        Ok(inputs_of(witnesses[count + 1].bindings())
            .iter()
            .map(|it| self.check().given(it))
            .collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::tests::solve;
    use crate::model::examples::EXAMPLES;
    use crate::protocol::document::Document;

    fn solved(text: &str) -> Solved {
        solve(&Document::new(text), None).0.solved.unwrap()
    }

    fn typed(input: &str, text: &str) -> Given {
        Given { input: input.into(), text: text.into(), is_fixed: true }
    }

    #[test]
    fn fixing_one_input_narrows_the_other() {
        let solved = solved("z := x + y\nassert z in /(ab)+/");
        let language = |given: &[Given]| solved.all("y", given).unwrap().spelling.unwrap().language;
        assert_eq!(language(&[typed("x", "aba")]), "/(ba)*b/");
        assert_eq!(language(&[typed("x", "b")]), "~/.*/");
        assert_eq!(language(&[typed("y", "b")]), language(&[]));

        let tried = solved.tried(&[typed("x", "aba")], 0, true).unwrap();
        assert_eq!((&*tried.inputs[1].text, tried.gets_through), ("b", true));
        let tried = solved.tried(&[typed("x", "aba")], 0, false).unwrap();
        assert_eq!(tried.sentence.to_string(), "Line 2 stops it.");
    }

    #[test]
    fn a_field_holds_what_its_language_would() {
        let solved = solved("function check(s) { assert(s.length !== 3); }");
        assert!(solved.tried(&[typed("s", "😀\\n")], 0, true).unwrap().gets_through);
        let solved = self::solved("int n\nassert n > 2");
        assert_eq!(
            solved.tried(&[typed("n", "a")], 0, true),
            Err("n must be a whole number".into())
        );
    }

    #[test]
    fn in_each_example_the_witnesses_get_through_and_differ() {
        for example in &EXAMPLES {
            let solved = solved(example.text);
            let first =
                solved.tried(&[], 0, true).unwrap_or_else(|why| panic!("{}: {why}", example.key));
            assert_eq!(first.gets_through, example.verdict == "sat", "{}", example.key);
            if let [input] = &first.strings[..] {
                let all = solved.all(input, &[]).unwrap();
                assert_eq!(
                    all.shortest.is_empty() && all.is_exact,
                    example.verdict == "unsat",
                    "{}",
                    example.key
                );
                for (_, text) in &all.shortest {
                    assert!(
                        solved.tried(&[typed(input, text)], 0, true).unwrap().gets_through,
                        "{}: {text}",
                        example.key
                    );
                }
            }
            if let Some(other) = first
                .gets_through
                .then(|| solved.another(0))
                .and_then(Result::ok)
                .filter(|it| !it.is_empty())
            {
                assert_ne!(other, first.inputs, "{}", example.key);
                assert!(solved.tried(&other, 0, true).unwrap().gets_through, "{}", example.key);
            }
        }
    }
}
