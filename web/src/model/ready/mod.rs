//! Ready questions about JavaScript that has no `check` of its own.
//!
//! To ask one is to write a `check` after the user's code, with the question in a comment:
//!
//! ```js
//! // Can an input that `isName(input)` accepts contain "<"?
//! function check(input) {
//!   try {
//!     if (isName(input)) {
//!       assert(!input.includes("<"));
//!     }
//!   } catch {
//!     assert(false); // A crash fails the question.
//!   }
//! }
//! ```
//!
//! That text is all the state there is, so links, drafts and Undo need not know of questions. A text asks
//! a question only while it ends in exactly what that question would write. Once the user has changed the
//! `check`, it is theirs, and its verdict no longer speaks in the question's words.

mod call;
mod kinds;
#[cfg(test)]
mod tests;

use backstitch::trace::{Piece, Text};
use backstitch::{Returns, Verdict, Word};

pub use self::call::{Call, calls};
use self::kinds::{IS_A_STRING, Kind, kinds};
use crate::protocol::Report;
use crate::text::spelling::{field_spelling, typed_word};
use crate::text::{plain, plain_text, shorten};

#[derive(Clone, Debug, PartialEq)]
pub struct ReadyQuestion {
    pub kind: Kind,
    pub first: Call,
    pub second: Option<Call>,
    /// The text to look for, if the question has one.
    pub needle: Word,
}

/// A part of a question's title.
#[derive(Debug, PartialEq)]
pub enum TitlePart {
    Words(Piece),
    First,
    Second,
    Needle,
}

/// The words of a template and its holes take turns.
fn is_hole(index: usize) -> bool {
    index % 2 == 1
}

fn pieces(words: &str) -> impl Iterator<Item = Piece> {
    let piece = |(at, it): (_, &str)| if is_hole(at) { Piece::Code(it.into()) } else { plain(it) };
    words.split('`').enumerate().map(piece)
}

impl ReadyQuestion {
    /// What can be asked about a call. A question about two takes the first other function that suits it.
    pub fn about(first: &Call, calls: &[(Call, Returns)]) -> Vec<Self> {
        let returns = calls.iter().find(|(call, _)| call == first).map(|&(_, returns)| returns);
        let ask = |kind: Kind| {
            let is_other =
                |it: &&(Call, _)| Some(it.1) == kind.second && it.0.function != first.function;
            let second = calls.iter().find(is_other).map(|(call, _)| call.clone());
            let suits = kind.first.is_none_or(|it| Some(it) == returns);
            (suits && second.is_some() == kind.second.is_some()).then(|| Self {
                kind,
                first: first.clone(),
                second,
                needle: "<".into(),
            })
        };
        kinds().into_iter().filter_map(ask).collect()
    }

    /// The question that a text asks, and the user's code before it.
    pub fn in_text(text: &str) -> Option<(Self, &str)> {
        let (before, _) = text.rsplit_once("\nfunction check(")?;
        let (code, title) = before.split_at(before.rfind('\n')? + 1);
        let mut quoted = title.split('`').skip(1).step_by(2).map(Call::parse);
        let (first, second) = (quoted.next()??, quoted.next().flatten());
        let needle = title.split_once(" contain \"").and_then(|(_, rest)| rest.strip_suffix('?'));
        let needle = needle.map_or("<".into(), |it| typed_word(&format!("\"{it}")));
        kinds().into_iter().find_map(|kind| {
            let second = if kind.second.is_some() { Some(second.clone()?) } else { None };
            let question = Self { kind, first: first.clone(), second, needle: needle.clone() };
            (question.check().trim_end() == text[code.len()..].trim_end())
                .then_some((question, code))
        })
    }

    /// A text with this question at its end, in the place of any other.
    pub fn put_to(&self, text: &str) -> String {
        let code = Self::in_text(text).map_or(text, |(_, code)| code);
        let gap =
            ["\n\n", "\n", ""][code.bytes().rev().take(2).take_while(|&it| it == b'\n').count()];
        format!("{code}{gap}{}", self.check())
    }

    fn check(&self) -> String {
        let title = self.fill(&self.kind.title.replace("«f»", "`«f»`").replace("«g»", "`«g»`"));
        let mut inputs = vec![self.first.input()];
        for argument in [&self.first].into_iter().chain(&self.second).flat_map(|it| &it.arguments) {
            if !inputs.contains(&&**argument) {
                inputs.push(argument);
            }
        }
        let (inputs, lines) =
            (inputs.join(", "), self.fill(&self.kind.code).replace('\n', "\n    "));
        format!(
            "// {title}\nfunction check({inputs}) {{\n  try {{\n    {lines}\n  }} catch {{\n    \
             assert(false); // A crash fails the question.\n  }}\n}}\n"
        )
    }

    fn fill(&self, template: &str) -> String {
        let (f, g) = (&self.first, self.second.as_ref().unwrap_or(&self.first));
        let (input, result) = (f.input(), call::unused("result", &format!("{f} {g}")));
        let part = |(at, part): (usize, &str)| match part {
            _ if !is_hole(at) => part.into(),
            "input" => input.into(),
            "result" => result.clone(),
            "f" => f.on(input),
            "g" => g.on(input),
            "f(result)" => f.on(&result),
            "g(result)" => g.on(&result),
            "f(g)" => f.on(&g.on(input)),
            _ => self.needle.to_javascript(),
        };
        template.split(['«', '»']).enumerate().map(part).collect()
    }

    pub fn title(&self) -> Vec<TitlePart> {
        let mut parts = Vec::new();
        for (at, part) in self.kind.title.split(['«', '»']).enumerate() {
            match part {
                _ if !is_hole(at) => parts.extend(pieces(part).map(TitlePart::Words)),
                "f" => parts.push(TitlePart::First),
                "g" => parts.push(TitlePart::Second),
                _ => parts.push(TitlePart::Needle),
            }
        }
        parts
    }

    /// Whether a function that returns this can be the first of the question, and the second.
    pub fn takes(&self, returns: Returns) -> [bool; 2] {
        [self.kind.first.is_none_or(|it| it == returns), self.kind.second == Some(returns)]
    }

    /// The same question with its two functions in the other order, if it can be asked so.
    pub fn swapped(&self) -> Option<Self> {
        let first = self.second.clone().filter(|_| self.kind.first == self.kind.second)?;
        Some(Self { first, second: Some(self.first.clone()), ..self.clone() })
    }

    /// The verdict of a text in the words of its question, if it asks one. A proof that leaves something
    /// out is no answer.
    pub fn answer(text: &str, report: &Report) -> Option<Text> {
        let (question, code) = Self::in_text(text)?;
        let words = match report.outcome.as_ref()?.verdict {
            Verdict::Unsat(_) if report.is_vacuous || !report.caveats.is_empty() => return None,
            Verdict::Unsat(_) => &question.kind.holds,
            Verdict::Unknown(_) => return None,
            Verdict::Sat(_) => {
                let place = report.failed?;
                let failed = text.get(place.start..place.end)?.trim_end_matches(';');
                let is_own = place.start >= code.len() && failed.starts_with("assert(");
                match failed {
                    _ if !is_own => return Some(plain_text("An assert in the code fails first")),
                    "assert(false)" if question.kind.first.is_some() => {
                        return Some(plain_text("It fails: the code throws on this input"));
                    }
                    _ if question.fill(IS_A_STRING).starts_with(failed) => {
                        return Some(plain_text("It fails: the result is no string"));
                    }
                    _ => &question.kind.fails,
                }
            }
        };
        let needle = Piece::Code(shorten(&field_spelling(&question.needle), 40));
        Some(Text(match words.strip_suffix("«needle»") {
            Some(words) => vec![plain(words), needle],
            None => pieces(words).collect(),
        }))
    }
}
