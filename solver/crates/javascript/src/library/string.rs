//! The methods of strings.

use alloc::vec::Vec;
use alloc::{format, vec};

use base::Word;
use terms::TermId;
use terms::functions::{Conversion, Rewrite};
use terms::patterns::Scan;

use crate::run::{Flow, Run};
use crate::value::{Value, argument};

impl Run<'_> {
    pub(super) fn string_method(
        &mut self,
        subject: TermId,
        name: &'static str,
        arguments: &[Value],
    ) -> Flow {
        let (first, second) = (argument(arguments, 0), argument(arguments, 1));
        let (zero, length) = (self.formulas.int(0), self.formulas.length(subject));
        match name {
            "at" => {
                let position = self.relative(&first, zero, length)?;
                self.letter_or_undefined(subject, position)
            }
            "charAt" => {
                let position = self.integer(&first, zero)?;
                Ok(Value::String(self.letter(subject, position)?.0))
            }
            "charCodeAt" => self.integer(&first, zero).and_then(|at| self.char_code(subject, at)),
            "concat" => {
                let mut parts = vec![subject];
                for argument in arguments {
                    parts.push(self.text(argument)?);
                }
                Ok(Value::String(self.formulas.concat(&parts)?))
            }
            "includes" | "startsWith" | "endsWith" => self.has_part(subject, name, &first, &second),
            "indexOf" => self.text(&first).and_then(|part| self.index_of(subject, part, &second)),
            "lastIndexOf" => {
                self.text(&first).and_then(|part| self.last_index_of(subject, part, &second))
            }
            "slice" | "substring" | "substr" => self.piece_of(subject, name, &first, &second),
            "match" => self.match_method(subject, &first),
            "matchAll" => self.match_all(subject, &first),
            "search" => self.search(subject, &first),
            "replace" | "replaceAll" => {
                self.replace(subject, name, &first, &second).map(Value::String)
            }
            "split" => self.split(subject, &first, &second),
            "padStart" | "padEnd" => self.pad(subject, name == "padStart", &first, &second),
            "repeat" => self.repeated(subject, &first),
            "toLowerCase" => self.convert(Conversion::LowerCase, subject),
            "toUpperCase" => self.convert(Conversion::UpperCase, subject),
            "trim" => self.remove(r"^\s+|\s+$", name, subject),
            "trimStart" | "trimLeft" => self.remove(r"^\s+", name, subject),
            "trimEnd" | "trimRight" => self.remove(r"\s+$", name, subject),
            _ => Ok(Value::String(subject)),
        }
    }

    fn remove(&mut self, source: &str, name: &str, subject: TermId) -> Flow {
        let rewrite =
            Rewrite::replacing(self.formulas.own_pattern(source, "")?, Scan::All, Vec::new());
        Ok(Value::String(self.formulas.rewrite(rewrite, &format!("%.{name}()"), subject)?))
    }

    /// Throws where JavaScript throws a `URIError`.
    pub(super) fn convert(&mut self, conversion: Conversion, subject: TermId) -> Flow {
        if let Some(domain) = conversion.domain() {
            let pattern = self.formulas.own_pattern(domain, "i")?;
            let is_defined = self.formulas.finds(pattern, subject)?;
            if !self.decide(is_defined)? {
                return Err(self.throw());
            }
        }
        Ok(Value::String(self.formulas.convert(conversion, subject)?))
    }

    fn repeated(&mut self, subject: TermId, count: &Value) -> Flow {
        let count = self.constant_integer(count, 0, "a count")?;
        if count < 0 {
            return Err(self.throw());
        }
        let count = usize::try_from(count).unwrap_or(usize::MAX);
        self.step(count.min(self.exploration.steps_left))?;
        Ok(Value::String(self.formulas.concat(&vec![subject; count])?))
    }

    fn pad(&mut self, subject: TermId, is_start: bool, width: &Value, filler: &Value) -> Flow {
        let width = self.constant_integer(width, 0, "a width")?.max(0);
        let filler = match filler {
            Value::Undefined => Word::from(" "),
            _ => self.constant_text(filler, "a filler")?,
        };
        let most = usize::try_from(width).unwrap_or(usize::MAX);
        self.step(most.min(self.exploration.steps_left))?;
        let all = self.formulas.word(filler.iter().copied().cycle().take(most).collect::<Word>());
        let [zero, width] = [0, width].map(|it| self.formulas.int(it));
        let length = self.formulas.length(subject);
        let missing = self.formulas.subtract(width, length);
        let padding = self.formulas.between(all, zero, missing)?;
        let parts = if is_start { [padding, subject] } else { [subject, padding] };
        Ok(Value::String(self.formulas.concat(&parts)?))
    }
}
