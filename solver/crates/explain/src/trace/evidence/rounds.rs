//! One input, run through a loop and through the transducer that was made of it.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use base::{Letter, Word};

use crate::trace::{Text, fill, label, quoted};

/// The most moves that are put in words.
const MOST_TOLD: usize = 12;

/// The run of a loop's transducer on an input, and what the loop gives for that input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct LoopRun {
    /// The input.
    pub input: Word,
    /// The transducer's moves on it.
    pub moves: Vec<LoopMove>,
    /// What the loop gives. This is worked out round by round, without the transducer.
    pub result: Word,
}

/// A move of a [`LoopRun`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct LoopMove {
    /// The states before and after it, as indices in the picture of the step's machine.
    pub states: [u32; 2],
    /// Their names, such as `!inTag` and `inTag`.
    pub names: [String; 2],
    /// The letter that it reads. The move at the end of the input may read none.
    pub read: Option<Letter>,
    /// What it writes.
    pub written: Word,
    /// The numbers of the lines that made it. A machine that is too large to draw has none.
    pub lines: Vec<u32>,
}

impl LoopMove {
    /// What it reads and writes, as an edge has it: `< / &lt;`.
    #[doc(hidden)]
    pub fn label(&self) -> String {
        format!("{} / {}", label::word(self.read.as_slice()), label::word(&self.written))
    }

    /// Such as `lines 3–5, 8`. It is empty if there are none.
    #[doc(hidden)]
    pub fn place(&self) -> String {
        let stretch = |lines: &[u32]| match lines {
            [first, .., last] => format!("{first}–{last}"),
            _ => format!("{}", lines[0]),
        };
        let stretches: Vec<String> = self.lines.chunk_by(|a, b| a + 1 == *b).map(stretch).collect();
        let noun = ["", "line ", "lines "][self.lines.len().min(2)];
        format!("{noun}{}", stretches.join(", "))
    }

    fn line(&self) -> Text {
        let [from, to] = &self.names;
        let step = Text::code(format!("{from} -({})→ {to}", self.label()));
        match self.lines.is_empty() {
            true => step,
            false => fill("{}, by {}", &[&step, &Text::plain(self.place())]),
        }
    }
}

impl LoopRun {
    /// The first line compares the two results, and the others are the moves.
    pub(super) fn lines(&self) -> Vec<Text> {
        let written: Word = self.moves.iter().flat_map(|it| it.written.to_vec()).collect();
        let words = [&self.input, &self.result, &written].map(quoted);
        let first =
            fill("On {}, the loop gives {} and the transducer writes {}", &words.each_ref());
        let rest = self.moves.len().checked_sub(MOST_TOLD).filter(|&count| count > 0);
        let rest = rest.map(|count| Text::plain(format!("and {count} more")));
        let moves = self.moves.iter().take(MOST_TOLD).map(LoopMove::line);
        [first].into_iter().chain(moves).chain(rest).collect()
    }
}
