//! What such a step is about, with its title and its sentence.

use alloc::format;

use crate::trace::{StepKind, Text, Wording};

#[derive(Clone, Copy)]
pub(in crate::trace) enum Topic {
    Simplified,
    /// The statements conflict without any method's lemma.
    Contradiction,
    /// The lemmas and the statements add up to a contradiction.
    NumbersConflict,
    Guessed,
    EquationsSolved {
        systems: usize,
    },
    EquationsRefuted {
        systems: usize,
    },
    SolutionSet,
    Period,
    Pumped,
    Powers,
    AlwaysEqual,
    NeverEqual,
    /// No input gets through both transducers and the constraints.
    NoInput,
    SidesDiffer,
    SidesAgree,
    NumeralLength,
    NumeralGap,
    NumeralRatio,
    SameNumeral,
    SameValue,
    JoinedNumerals,
    NoDigits {
        places: usize,
    },
    NumeralsFit,
    Enumerations,
    NoCommonWord,
    PossibleLengths,
    LettersClash,
    NoLetters,
    /// A string is forced to stand in one that must not equal or contain it.
    Overlay,
    PossiblePlaces,
    LengthsProposed,
    LettersFit,
    ValuesFail,
}

impl Topic {
    /// Whether the step only changes the form of the statements that it uses.
    pub fn only_prepares(self) -> bool {
        matches!(self, Topic::Simplified)
    }

    pub fn outline(self) -> (StepKind, &'static str) {
        let title = match self {
            Topic::Simplified => return (StepKind::Simplification, "Simplified"),
            Topic::NumbersConflict => return (StepKind::Arithmetic, "The numbers conflict"),
            Topic::LengthsProposed => return (StepKind::Arithmetic, "The numbers fit"),
            Topic::Contradiction => "A direct contradiction",
            Topic::Guessed => "A lucky guess",
            Topic::EquationsSolved { .. } => "The equations align",
            Topic::EquationsRefuted { .. } => "The equations clash",
            Topic::AlwaysEqual => "The sides are always equal",
            Topic::NeverEqual => "Here the sides are never equal",
            Topic::NoInput => "No input gets through",
            Topic::SidesDiffer => "The sides can differ",
            Topic::SidesAgree => "The sides can be equal",
            Topic::SolutionSet => "The solutions as an automaton",
            Topic::Period => "A word that overlaps itself",
            Topic::Pumped => "Round the loops",
            Topic::Powers => "Powers of one letter",
            Topic::NumeralLength => "Value against length",
            Topic::NumeralGap => "Between two numerals",
            Topic::NumeralRatio => "The longer numeral wins",
            Topic::SameNumeral => "One numeral, one value",
            Topic::SameValue => "One value, one numeral",
            Topic::JoinedNumerals => "Numerals joined",
            Topic::NoDigits { .. } => "No digits add up",
            Topic::NumeralsFit => "The numerals fit",
            Topic::Enumerations => "Strings as enumerations",
            Topic::NoCommonWord => "No common word",
            Topic::PossibleLengths => "Possible lengths",
            Topic::LettersClash => "Letters clash",
            Topic::NoLetters => "No letters fit",
            Topic::Overlay => "The strings coincide",
            Topic::PossiblePlaces => "Possible places",
            Topic::LettersFit => "Letters fit",
            Topic::ValuesFail => "The values fail",
        };
        (StepKind::Equation, title)
    }

    pub fn sentence(self, wording: Wording) -> Text {
        let conditions = wording.conditions();
        const ALIGN: &str = "These equations are not assignments, so we align their sides: what starts one must start the other.";
        const LINE_UP: &str = "We fix the lengths that the arithmetic proposes, and line the strings up letter by letter.";
        const COMPOSE: &str =
            "We make each side one transducer, and run the two on the same input.";
        Text::plain(match self {
            Topic::Simplified => "We put definitions in place of their variables, and simplify what that lays open.".into(),
            Topic::Contradiction => format!("The {conditions} contradict one another before any automaton is needed."),
            Topic::NumbersConflict => format!("With what we have learnt, the lengths and numbers cannot meet the {conditions}."),
            Topic::Guessed => "We try a few short words made of the program's own literals, and some pass.".into(),
            Topic::EquationsSolved { systems } => format!("{ALIGN} Among {systems} systems, one is solved."),
            Topic::EquationsRefuted { systems: 1 } => format!("{ALIGN} No case leads to a solution."),
            Topic::EquationsRefuted { systems } => {
                format!("{ALIGN} That leads to {systems} systems, and each ends in a clash or comes round again.")
            }
            Topic::AlwaysEqual => format!("{COMPOSE} One may write sooner than the other, but never anything else."),
            Topic::NeverEqual => format!("{COMPOSE} On no input that meets the other constraints do they end up having written the same word."),
            Topic::NoInput => format!("{COMPOSE} No input that meets the constraints has a result on both."),
            Topic::SidesDiffer => format!("{COMPOSE} On this one, they write different words."),
            Topic::SidesAgree => format!("{COMPOSE} On this one, neither falls behind for good."),
            Topic::SolutionSet => format!("{ALIGN} Each case puts something in front of a variable, so the cases form an automaton for it."),
            Topic::Period => "At one end of the equation, a variable stands opposite itself, shifted by some letters. \
                So it can only repeat those letters, as the rows show for one length.".into(),
            Topic::Pumped => format!("{ALIGN} Some cases lead round in a loop, and the arithmetic says how often to take it."),
            Topic::Powers => "We try one letter, repeated, for every variable. The equations then only ask that runs of it are equally long.".into(),
            Topic::NumeralLength => "The proposed value does not go with the proposed length. Each digit more makes a number ten times as large.".into(),
            Topic::NumeralGap => "No numeral that the string can be has the proposed value, so we rule out the whole gap around it.".into(),
            Topic::NumeralRatio => "Their lengths and their first digits make one numeral a greater multiple of the other than is proposed.".into(),
            Topic::SameNumeral => "These strings are the same letters, so they cannot have different values.".into(),
            Topic::SameValue => "Numerals with one value can differ only in their leading zeros, and these have the same.".into(),
            Topic::JoinedNumerals => "Each digit that is joined on makes the digits before it worth ten times as much.".into(),
            Topic::NoDigits { places } => {
                format!("We choose the numerals' digits from the last to the first, and keep the carries. That leads to {places} states, and in none do the sums come out.")
            }
            Topic::NumeralsFit => "We write each proposed value at its proposed length, and it is a word that its string can be.".into(),
            Topic::Enumerations => "A string is at most one of the words that it is compared with, and equal strings \
                are the same one. We learn all such facts at once.".into(),
            Topic::NoCommonWord => "No word satisfies all of these, so we rule them out together.".into(),
            Topic::PossibleLengths => "The arithmetic has proposed a length that these constraints do not allow. \
                We tell it which lengths they do allow.".into(),
            Topic::LettersClash => format!("{LINE_UP} Letters clash whenever all of these hold, so we rule that out."),
            Topic::NoLetters => format!("{LINE_UP} No choice of letters meets all of these, so we rule out these lengths."),
            Topic::Overlay => format!("{LINE_UP} Whenever all of these hold, the second row stands in the first, as it must not."),
            Topic::PossiblePlaces => format!("{LINE_UP} The regex has no such letter at this index, so we tell the arithmetic where it has."),
            Topic::LengthsProposed => "We leave the letters aside at first, and find lengths that meet the arithmetic.".into(),
            Topic::LettersFit => "At those lengths we line the strings up, each under those that it is a part of. No two letters clash.".into(),
            Topic::ValuesFail => format!("These values fail one of the {conditions} that were left out of the search for them, so we look again."),
        })
    }
}
