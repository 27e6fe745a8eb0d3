//! Writes an expression in the path language, or as a JavaScript regex.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use automata::LetterSet;
use base::{Letter, write_letter};

use super::expression::Expression::{self, All, Choice, Letters, Not, Repeat, Sequence};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd)]
enum Level {
    Choice,
    Sequence,
    Atom,
}

#[derive(Clone, Copy)]
struct Speller<'a> {
    /// The letters that `.` stands for.
    universe: &'a LetterSet,
    is_javascript: bool,
}

pub(super) fn language(expression: &Expression, universe: &LetterSet) -> String {
    let joined = |between| {
        expression.parts().iter().map(|it| language(it, universe)).collect::<Vec<_>>().join(between)
    };
    match expression {
        Sequence(parts) if parts.is_empty() => "\"\"".into(),
        Choice(parts) if parts.is_empty() => "~/.*/".into(),
        _ if expression.is_plain() => format!(
            "/{}/",
            Speller { universe, is_javascript: false }.regex(expression, Level::Choice)
        ),
        Not(_) => format!("~{}", joined("")),
        All(_) => joined(" & "),
        _ => joined(" | "),
    }
}

pub(super) fn javascript(expression: &Expression, universe: &LetterSet) -> String {
    let source = Speller { universe, is_javascript: true }.search(expression);
    let dot = if has_dot(expression, universe) { "s" } else { "" };
    let code_points = if universe.is_all() { "u" } else { "" };
    format!("/{}/{dot}{code_points}", if source.is_empty() { "(?:)" } else { &source })
}

fn has_dot(expression: &Expression, universe: &LetterSet) -> bool {
    matches!(expression, Letters(set) if set == universe)
        || expression.parts().iter().any(|it| has_dot(it, universe))
}

impl Speller<'_> {
    /// What `test` finds in just the words of the expression. An end that may be anything needs no anchor.
    fn search(self, expression: &Expression) -> String {
        let anything = Letters(self.universe.clone()).repeated(0, None);
        let whole = |it: &Expression| match it {
            Sequence(parts) if parts.last() == Some(&anything) => {
                self.regex(&Sequence(parts[..parts.len() - 1].into()), Level::Sequence)
            }
            _ => format!("{}$", self.regex(it, Level::Sequence)),
        };
        let condition = |it: &Expression| match it {
            Not(body) => format!("(?!{})", whole(body)),
            _ => format!("(?={})", whole(it)),
        };
        match expression {
            Not(_) => format!("^{}", condition(expression)),
            All(parts) => format!("^{}", parts.iter().map(condition).collect::<String>()),
            _ if !expression.is_plain() => {
                expression.parts().iter().map(|it| self.search(it)).collect::<Vec<_>>().join("|")
            }
            _ if *expression == anything => String::new(),
            Sequence(parts) if parts.len() > 1 => {
                let [from, back] =
                    [0, parts.len() - 1].map(|it| usize::from(parts[it] == anything));
                let middle =
                    self.regex(&Sequence(parts[from..parts.len() - back].into()), Level::Sequence);
                format!("{}{middle}{}", &"^"[from..], &"$"[back..])
            }
            _ => format!("^{}", whole(expression)),
        }
    }

    fn regex(self, expression: &Expression, outer: Level) -> String {
        let parts =
            |level| expression.parts().iter().map(|it| self.regex(it, level)).collect::<Vec<_>>();
        let (text, level) = match expression {
            Letters(set) => (self.class(set), Level::Atom),
            Choice(ways) if ways.is_empty() => ("[]".into(), Level::Atom),
            Choice(_) => (parts(Level::Choice).join("|"), Level::Choice),
            Repeat(_, min, max) => {
                let body = parts(Level::Atom).concat();
                let counted =
                    body.clone() + &crate::trace::repetition((*min).into(), max.map(u64::from));
                let spelt = (*max == Some(*min) && *min < 5)
                    .then(|| parts(Level::Sequence).concat().repeat(*min as usize));
                (spelt.filter(|it| it.len() <= counted.len()).unwrap_or(counted), Level::Sequence)
            }
            _ => (parts(Level::Sequence).concat(), Level::Sequence),
        };
        match (level < outer, self.is_javascript) {
            (false, _) => text,
            (true, false) => format!("({text})"),
            (true, true) => format!("(?:{text})"),
        }
    }

    fn class(self, set: &LetterSet) -> String {
        let (others, mut text) = (set.complement().intersection(self.universe), String::new());
        if others.is_empty() {
            return ".".into();
        } else if let [(only, last)] = *set.ranges()
            && only == last
        {
            self.letter(&mut text, only, "^$\\.*+?()[]{}|/");
            return text;
        }
        let is_negated = others.len() < set.len();
        text += if is_negated { "[^" } else { "[" };
        for &(first, last) in if is_negated { &others } else { set }.ranges() {
            self.letter(&mut text, first, "^-[]\\/");
            if last > first {
                text += if last > first + 1 { "-" } else { "" };
                self.letter(&mut text, last, "^-[]\\/");
            }
        }
        text + "]"
    }

    fn letter(self, text: &mut String, letter: Letter, special: &str) {
        match letter {
            // `\0` would take in a digit after it.
            0 if !self.is_javascript => *text += "\\u{0}",
            0x20..0x7F | 9 | 10 | 13 => _ = write_letter(text, letter, special),
            _ if !self.is_javascript => _ = write_letter(text, letter, special),
            _ if self.universe.is_all() => *text += &format!("\\u{{{letter:x}}}"),
            _ => *text += &format!("\\u{letter:04x}"),
        }
    }
}
