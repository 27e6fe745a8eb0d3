//! The tasks that a page of a lesson can set. `engine/exercises` marks the answers.

use std::fmt;
use std::ops::Range;

use super::question::variable_and_word;

#[derive(Clone, Debug, PartialEq)]
pub enum Exercise {
    /// Find inputs that take the path, or break an `assert`.
    Input,
    /// Write the set of all the values of this input.
    All(String),
    /// Write the language of the step's newest automaton for this variable, such as a pre-image.
    Language(String),
    /// Give the pairs of states of that automaton that a word links. The word is kept with its escapes.
    Node { variable: String, spelling: String },
    /// Rewrite some lines, such as `2-3`, so that no input gets through. Each line of `examples` is a
    /// formula that must still be true after them.
    Mend { lines: String, examples: String },
}

impl Exercise {
    /// Reads the two parts of what follows `@ask`.
    pub fn parse(kind: &str, rest: &str) -> Option<Self> {
        match (kind, rest) {
            ("input", "") => Some(Self::Input),
            ("mend", _) => Some(Self::Mend { lines: rest.into(), examples: String::new() }),
            (_, "") => None,
            ("all", _) => Some(Self::All(rest.into())),
            ("language", _) => Some(Self::Language(rest.into())),
            ("node", _) => variable_and_word(rest)
                .map(|(variable, spelling)| Self::Node { variable, spelling }),
            _ => None,
        }
    }

    pub fn examples(&self) -> impl Iterator<Item = &str> {
        let examples = if let Self::Mend { examples, .. } = self { examples } else { "" };
        examples.lines().map(str::trim).filter(|it| !it.is_empty())
    }
}

impl fmt::Display for Exercise {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Input => f.write_str("input"),
            Self::All(input) => write!(f, "all {input}"),
            Self::Language(variable) => write!(f, "language {variable}"),
            Self::Node { variable, spelling } => write!(f, "node {variable} \"{spelling}\""),
            Self::Mend { lines, .. } => write!(f, "mend {lines}"),
        }
    }
}

/// The bytes of the lines that `2` or `2-3` names, without the last line's end.
pub fn bytes_of_lines(lines: &str, text: &str) -> Option<Range<usize>> {
    let (first, last) = lines.split_once(['-', '–']).unwrap_or((lines, lines));
    let [first, last] = [first, last].map(|it| it.trim().parse::<usize>().ok());
    let (first, last, all) = (first?.checked_sub(1)?, last?, Vec::from_iter(text.lines()));
    let length = |lines: &[&str]| lines.iter().map(|it| it.len() + 1).sum::<usize>();
    let (own, start) = (all.get(first..last).filter(|it| !it.is_empty())?, length(&all[..first]));
    Some(start..start + length(own) - 1)
}

/// The pairs of an answer such as `0-1 1-1`.
pub fn pairs(answer: &str) -> Vec<(u32, u32)> {
    let pair =
        |text: &str| text.split_once('-').and_then(|(a, b)| a.parse().ok().zip(b.parse().ok()));
    answer.split_whitespace().filter_map(pair).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_are_named_from_one() {
        let text = "a\nbé\n\nd";
        let named = |lines| bytes_of_lines(lines, text).map(|it| &text[it]);
        assert_eq!(["1", "2 - 3", "3", "2-4"].map(named), ["a", "bé\n", "", "bé\n\nd"].map(Some));
        assert_eq!(["0", "3-2", "4-5", "9-2", "", "x"].map(named), [None; 6]);
    }
}
