//! Concrete words, and the runs of automata on them.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use base::Word;

use crate::trace::{Picture, PictureId, Text, fill, label, list, quoted};

/// The most letters that a tape holds.
pub(in crate::trace) const MOST_LETTERS: usize = 512;
/// A run of more moves than this is written without its middle.
const MOST_MOVES: usize = 10;

/// A word, to be written one letter to a cell.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Tape {
    /// Whose word it is. In a [`Flow`], that may be a whole assignment.
    pub label: Text,
    /// The word, or the start of a very long one.
    pub word: Word,
    /// How many letters the whole word has.
    pub length: u32,
    /// The parts that functions have touched.
    pub marks: Vec<Mark>,
    /// What some automata do with it.
    pub readings: Vec<Reading>,
}

/// A part of a [`Tape`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Mark {
    /// The index of its first letter.
    pub start: u32,
    /// The index after its last letter.
    pub end: u32,
    /// What is special about it.
    pub touch: Touch,
}

/// What a function has to do with a part of a word.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Touch {
    /// The function that reads the word replaces this part, or drops it.
    Read,
    /// The function that gives the word has written this part, and not copied it.
    Written,
    /// It is this argument of a concatenation.
    Argument(Text),
}

/// What an automaton does with a word.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Reading {
    /// The automaton's name, such as `A1(q0, q1)`.
    pub automaton: Text,
    /// The picture that the states belong to, if the automaton has one.
    pub picture: Option<PictureId>,
    /// An accepting run, or else one that reads as much as any does that could still accept. It is
    /// empty if the automaton is too large to build, or accepts nothing.
    pub visits: Vec<Visit>,
    /// How the run ends.
    pub ending: Ending,
    /// What an accepting run adds to the automaton's counters.
    pub totals: Vec<Total>,
}

/// A state of a run.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Visit {
    /// How many letters have been read. After an edge that reads nothing, it is as before.
    pub position: u32,
    /// The state's index in the picture.
    pub state: u32,
    /// Its name.
    pub name: String,
}

/// How a [`Reading`] ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Ending {
    /// The word is accepted.
    Accepted,
    /// No accepted word starts as this one does, up to and with the letter at this index.
    RefusesLetter(u32),
    /// The word is rejected, though it is the start of one that is accepted.
    EndsTooSoon,
    /// The word is rejected, and there is no run to show.
    Rejected,
}

/// What a run adds to one counter.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Total {
    /// What the counter counts, such as `len(y)`.
    pub counter: String,
    /// The amount.
    pub amount: u64,
}

/// Why some constraints on one variable share no word.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Parting {
    /// Words that all of the automata but one accept.
    pub tapes: Vec<Tape>,
    /// The pairs of states that two automata can be in together, if those are few. None accepts.
    pub product: Option<Picture>,
}

/// The values of a program's strings. A value comes after those that it is computed from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Flow {
    /// The values.
    pub tapes: Vec<Tape>,
    /// How many more there are.
    pub left_out: u32,
}

impl Tape {
    pub(in crate::trace) fn new(label: Text, word: &Word) -> Self {
        Self {
            label,
            word: word.get(..MOST_LETTERS).map_or_else(|| word.clone(), Word::from),
            length: word.len() as u32,
            marks: Vec::new(),
            readings: Vec::new(),
        }
    }

    /// The word as a literal.
    pub(super) fn literal(&self) -> Text {
        match self.word.len() < self.length as usize {
            true => {
                Text::code(format!("{}… ({} letters)", Word::from(&self.word[..60]), self.length))
            }
            false => quoted(&self.word),
        }
    }

    /// The letters from `start` up to `end`, as a literal.
    pub(super) fn part(&self, start: u32, end: u32) -> Text {
        let letters = self.word.get(start as usize..end as usize);
        letters.map_or(Text::code("…"), |letters| quoted(&letters.into()))
    }

    /// Such as `x = "ab"`. A literal is its own label, and is written once.
    pub(super) fn binding(&self) -> Text {
        match self.literal() {
            literal if literal == self.label => literal,
            literal => fill("{}` = `{}", &[&self.label, &literal]),
        }
    }

    pub(super) fn lines(&self) -> Vec<Text> {
        if self.readings.is_empty() { [self.binding()].into() } else { self.reading_lines() }
    }

    pub(super) fn reading_lines(&self) -> Vec<Text> {
        let line = |reading: &Reading| {
            let template = match reading.ending {
                Ending::Accepted => "{} accepts {}",
                _ => "{} rejects {}",
            };
            let mut line = fill(template, &[&reading.automaton, &self.binding()]);
            let mut details = Vec::new();
            details.extend((!reading.visits.is_empty()).then(|| self.run(&reading.visits)));
            details.extend(self.remark(reading));
            line.append(&Text::plain(if details.is_empty() { "" } else { ": " }));
            line.append(&Text::joined(&details, ", "));
            line
        };
        self.readings.iter().map(line).collect()
    }

    /// Why a reading of this tape fails, or what it counts.
    pub fn remark(&self, reading: &Reading) -> Option<Text> {
        let total = |it: &Total| Text::code(format!("{} = {}", it.counter, it.amount));
        match reading.ending {
            Ending::RefusesLetter(index) => {
                Some(fill("no way on with {}", &[&self.part(index, index + 1)]))
            }
            Ending::EndsTooSoon => Some(Text::plain("not accepting")),
            _ if reading.totals.is_empty() => None,
            _ => Some(Text::joined_code(&Vec::from_iter(reading.totals.iter().map(total)), ", ")),
        }
    }

    /// Such as `q0 -a→ q1 -b→ q2`.
    fn run(&self, visits: &[Visit]) -> Text {
        let mut text = visits[0].name.clone();
        let moves = visits.len() - 1;
        for (index, pair) in visits.windows(2).enumerate() {
            let is_in_middle = moves > MOST_MOVES && (4..moves - 4).contains(&index);
            if !is_in_middle {
                let read = &self.word[pair[0].position as usize..pair[1].position as usize];
                text += &format!(" -{}→ {}", label::word(read), pair[1].name);
            } else if index == moves - 5 {
                text += &format!(" … {}", pair[1].name);
            }
        }
        let is_cut = self.word.len() < self.length as usize
            && visits[moves].position as usize == self.word.len();
        Text::code(text + if is_cut { " …" } else { "" })
    }
}

impl Parting {
    pub(super) fn lines(&self) -> Vec<Text> {
        let product = self.product.iter().map(|product| {
            let pairs = product.states.iter().map(|pair| Text::code(format!("({})", pair.name)));
            fill("Together they can only be in {}, where they do not both accept", &[&list(pairs)])
        });
        self.tapes.iter().flat_map(Tape::lines).chain(product).collect()
    }
}

impl Flow {
    pub(super) fn lines(&self) -> Vec<Text> {
        let line = |tape: &Tape| {
            let is_input = tape.label.0.len() == 1;
            let mut line = match is_input {
                true => tape.binding(),
                false => fill("{} gives {}", &[&tape.label, &tape.literal()]),
            };
            let written =
                tape.marks.iter().filter(|it| it.touch == Touch::Written && it.start < it.end);
            let written = list(written.map(|mark| tape.part(mark.start, mark.end)));
            if !written.0.is_empty() {
                line.append(&fill(", writing {}", &[&written]));
            }
            line
        };
        let rest = (self.left_out > 0).then(|| Text::plain(format!("and {} more", self.left_out)));
        self.tapes.iter().map(line).chain(rest).collect()
    }
}
