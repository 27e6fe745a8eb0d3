//! Streaming string transducers: machines that read their input once, and keep strings in *registers*.
//!
//! This is what a loop over a string is. Take
//!
//! ```text
//! for (const c of s) if (c === " ") { out += word; word = "" } else word += c;
//! ```
//!
//! Its machine has one *station*, the head of the loop, with the registers `out` and `word`. It has a [`Round`]
//! for a blank, one for any other letter, and one that leaves at the end of the input.
//!
//! If the registers reach the result in the order in which they were filled, a one-way transducer does the same
//! with no register: it guesses, as it reads a word, whether a blank will follow, and copies the word if so. In any
//! case the inputs whose result is in a regular language are regular (Alur and Černý, _Expressiveness of
//! Streaming String Transducers_, FSTTCS 2010).
//!
//! | Module | Job |
//! |---|---|
//! | `store` | The languages and functions that rounds mention, and [splitting](Store::split) a constraint |
//! | `letters` | Functions and tests of one or two letters, such as their code in hexadecimal |
//! | `run` | Runs a machine on a word |
//! | `demand` | Works out, from the last round backwards, what is needed of each register |
//! | `assemble` | Makes a transducer of that |

mod assemble;
mod demand;
mod letters;
mod run;
mod store;
#[cfg(test)]
mod tests;

use alloc::string::String;
use alloc::vec::Vec;

use base::Word;

pub use self::assemble::OneWay;
pub use self::store::{Lang, Mapping, Store};

/// A string that a round computes, as its parts in order.
pub type Text = Vec<Part>;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Part {
    Word(Word),
    /// A register, or a piece of the input that the round reads. The registers have the first numbers.
    Leaf(usize),
    Apply(Mapping, Text),
}

/// It is deterministic: on any input, just one round applies at each station, in just one way.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Streaming {
    /// A run starts at the first, which has no register.
    pub stations: Vec<Station>,
    pub rounds: Vec<Round>,
    /// Whether the input is read from its end. The pieces of a round are listed from left to right all the same.
    pub is_backward: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Station {
    pub name: String,
    pub registers: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Round {
    pub from: usize,
    /// Without a station, the run ends.
    pub to: Option<usize>,
    /// The words and the pieces that it reads.
    pub reads: Text,
    /// For each leaf, the language that it must be in.
    pub languages: Vec<Lang>,
    /// The language of what it leaves unread. The rounds of the next station read no other words.
    pub unread: Lang,
    /// What each register of the next station gets.
    pub writes: Vec<Text>,
    /// The lines of the program that it stands for.
    pub lines: Vec<u32>,
}

/// The leaves of a text, in order.
pub fn leaves(text: &[Part]) -> Vec<usize> {
    let of_part = |part: &Part| match part {
        Part::Word(_) => Vec::new(),
        Part::Leaf(leaf) => alloc::vec![*leaf],
        Part::Apply(_, argument) => leaves(argument),
    };
    text.iter().flat_map(of_part).collect()
}
