//! Mend some lines so that no input gets through, while some examples still pass.
//!
//! In JavaScript an example is an expression that must be true, such as `clean("a") === "a"`. Elsewhere
//! it is a formula that can hold after the mended lines, such as `x == "a" and y == "a"`.

use backstitch::trace::Piece;
use backstitch::{Options, Program, Severity, Verdict};

use super::{Marked, marking};
use crate::engine::experiments::{Check, allowance, inputs_of};
use crate::engine::{Parsed, Solved, parse};
use crate::model::exercise::bytes_of_lines;
use crate::protocol::document::Document;
use crate::protocol::experiment::{Form, Marking, Task};
use crate::protocol::folder::with_line_feeds;
use crate::text::plain;
use crate::text::source::Cursor;

impl Solved {
    pub(super) fn mend(
        &self,
        lines: &str,
        examples: Vec<&str>,
        answer: Option<&str>,
    ) -> Result<Task, String> {
        let text = &*self.document.text;
        let own = bytes_of_lines(lines, text).ok_or_else(|| {
            format!("“{lines}” names no lines of the program, as “2” or “2-3” does")
        })?;
        let noun = if text[own.clone()].contains('\n') { "lines" } else { "line" };
        let ending = if examples.is_empty() { "." } else { ", and these still hold:" };
        let prompt =
            format!("Mend {noun} {} so that no input {}{ending}", lines.trim(), self.aim());
        let task = Task::new(vec![plain(&prompt)], Form::Code(text[own.clone()].into()), None);
        let task = Task { examples: examples.iter().map(|&it| it.into()).collect(), ..task };
        Ok(task.marked(answer, |answer| {
            let start = format!("{}{}", &text[..own.start], with_line_feeds(answer));
            self.mark_mended(&start, &text[own.end..], &examples)
        }))
    }

    fn with_text(&self, text: &str) -> Document {
        Document { text: text.into(), ..self.document.clone() }
    }

    /// `start` ends with the mended lines.
    fn mark_mended(&self, start: &str, rest: &str, examples: &[&str]) -> Marked {
        let text = format!("{start}{rest}");
        let parsed = parse(self.reader, &self.with_text(&text), &allowance())
            .map_err(|_| "it is in another language")?;
        let program = readable(parsed, &text)?;
        if (program.language(), program.check_count())
            != (self.program.language(), self.program.check_count())
        {
            return Err("it changes what the program asks".into());
        }
        for &example in examples {
            if !self.still_holds(start, rest, example)? {
                return Ok(marking(
                    false,
                    vec![Piece::Code(example.into()), plain(" no longer holds.")],
                ));
            }
        }
        let check = Check { program: &program, index: self.check, text: &text };
        match decide(&program, self.check)? {
            Verdict::Sat(model) => {
                let inputs = inputs_of(model.bindings());
                let sentence =
                    [check.equations(&inputs), vec![plain(&format!(" still {}.", self.aim()))]];
                Ok(Marking {
                    lines: check.run(&inputs)?.0.lines,
                    ..marking(false, sentence.concat())
                })
            }
            // Code that throws, or never gets to the `assert`, has no counterexample either.
            _ => Ok(match program.proof_warnings(&allowance()).first() {
                Some(gap) => marking(
                    false,
                    vec![plain(&format!("No input breaks an assert, but {}.", gap.message))],
                ),
                None => marking(
                    true,
                    vec![plain(&format!("The solver has proved that no input {}.", self.aim()))],
                ),
            }),
        }
    }

    fn still_holds(&self, start: &str, rest: &str, example: &str) -> Result<bool, String> {
        let is_javascript = self.check().is_javascript();
        let parsed = match self.reader.filter(|_| is_javascript) {
            Some(reader) => {
                let text =
                    format!("{start}{rest}\nfunction checkTheExample() {{ assert({example}); }}");
                (reader.parse_for)(&self.with_text(&text), "checkTheExample", &allowance())
            }
            None => {
                let text = match self.document.is_smtlib() {
                    true => format!("{start}\n(assert {example})(check-sat)"),
                    false => format!("{start}\nassert {example}"),
                };
                parse(None, &self.with_text(&text), &allowance()).unwrap_or(Err(Vec::new()))
            }
        };
        let program =
            parsed.map_err(|_| format!("the example “{example}” cannot be read after it"))?;
        let is_sat =
            matches!(decide(&program, program.check_count().saturating_sub(1))?, Verdict::Sat(_));
        Ok(if is_javascript {
            !is_sat && program.reaches_an_assertion(&allowance()) == Some(true)
        } else {
            is_sat
        })
    }
}

fn readable(parsed: Parsed, text: &str) -> Result<Program, String> {
    parsed.map_err(|found| {
        let error = found.iter().find(|it| it.severity == Severity::Error);
        error
            .map(|it| format!("line {}: {}", Cursor::new(text).line(it.span.start), it.message))
            .unwrap_or_default()
    })
}

fn decide(program: &Program, check: usize) -> Result<Verdict, String> {
    match program.solve(check, &Options::default(), &allowance()).verdict {
        Verdict::Unknown(why) => {
            Err(format!("the solver cannot decide it ({why}); try something simpler"))
        }
        verdict => Ok(verdict),
    }
}
