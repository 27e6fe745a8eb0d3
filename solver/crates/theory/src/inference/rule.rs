//! The rules that justify clauses and rewrites.
//!
//! A rule's evidence is bulky, so it is there only while steps are being recorded.

use alloc::rc::Rc;

use super::{DelayGraph, Grid, Misreading, Overlap, Reading, SystemGraph};

/// Why a lemma is true. In the examples, x and y are strings, and i, n and k are numbers.
#[derive(Clone, Debug)]
pub enum Rule {
    // What a term means. These are given when it is lowered.
    /// An `ite` has the value of the branch that its condition picks.
    Branch,
    /// A quotient by a constant leaves a remainder from 0 up to below that constant.
    Division,
    /// What an atom or a concatenation says about lengths: if x = y, then len(x) = len(y).
    Length,
    /// `substr(x, i, n)` stands in x at i and has n letters, or as many as there are.
    Substring,
    /// If x contains y, then y stands in x at some place.
    Occurrence,
    /// y stands in x at `indexOf(x, y, i)` and not before, and likewise for the last place.
    Index,
    /// A code is that of the only letter of a string.
    Code,
    /// Only a numeral is read as a natural number, and only a natural number printed as one.
    Numeral,
    /// A word of a regex with variables is a word of the regex with anything in their place.
    Widening,

    // What a term means in detail. These are given once a conjunction is spelt out.
    /// A replacement is the text before the first match, the new text, and what follows.
    FirstMatch,
    /// The value of a numeral of a given length is the weighted sum of its digits.
    Digits,

    // What words are. These are given once a check has taken some rounds.
    /// A string is at most one of the words that it is compared with, and the same as its equals are.
    Enumeration,

    // What is true near a candidate that has failed.
    /// Where x = "ab", a term with x in it equals the same term with "ab" in it.
    Instance,
    /// (m - 3)(n - 4) has the sign that its factors give it, which bounds `m * n` by a sum.
    Tangent,
    /// A function gives equal results on equal arguments.
    Congruence,
    /// Regexes that are equal agree on this word.
    SameWords,
    /// Strings that differ are not both this word.
    Distinct,
    /// Letter i of `reverse(x)` is letter len(x) - 1 - i of x.
    Mirror,
    /// On these arguments, a call holds for just these results.
    Results,
    /// A bound on a count, or its remainder, is a regular constraint (`ex:length`).
    CountAsRegex,

    // What the methods find.
    /// Backward elimination has failed in every case. The steps of the search are the evidence.
    Elimination,
    /// The same, with each letter counted on both sides of the equations.
    Counting,
    /// Nielsen's rules lead to no solved system.
    Nielsen(Option<Rc<SystemGraph>>),
    /// Read as an automaton, the graph of those rules accepts a variable's word in each solution.
    Solutions(Option<Rc<SystemGraph>>),
    /// A variable that is a prefix of `u + x`, or a suffix of `x + u`, repeats u.
    Period(Rc<Overlap>),
    /// The transducers of two sides write the same on every input, or on none.
    Equivalence(Option<Rc<DelayGraph>>),
    /// No numeral that a string can be has a value and a length like those proposed.
    Numerals(Rc<(Reading, Misreading)>),
    /// The regular constraints on one string share no word.
    NoCommonWord,
    /// The words that they share have only these lengths.
    Lengths,
    /// Whenever the strings line up in this way, some cells can have no letters.
    LetterClash(Option<Rc<Grid>>),
    /// At just these lengths, every choice of letters has been tried.
    NoLetters(Option<Rc<Grid>>),
    /// Whenever the strings line up in this way, one is another, or a piece of it, which it must not be.
    Overlay(Option<Rc<Grid>>),
    /// In the words of a regex, some letters stand only at these indices.
    Places(Option<Rc<Grid>>),
}

impl Rule {
    /// Whether a method gives it. It then follows from the conjunction, and what `toInt` means.
    pub fn is_a_methods(&self) -> bool {
        use Rule::*;
        matches!(
            self,
            Elimination
                | Counting
                | Nielsen(_)
                | Solutions(_)
                | Period(_)
                | Equivalence(_)
                | Numerals(_)
                | NoCommonWord
                | Lengths
                | LetterClash(_)
                | NoLetters(_)
                | Overlay(_)
                | Places(_)
        )
    }
}

/// What the fresh names of a definition are for.
#[derive(Clone, Copy, Debug)]
pub enum Naming {
    /// A name for an `and` or an `ite` of literals (Tseitin's encoding).
    Gate,
    /// The common prefix of two words that are compared, and the letters that follow it.
    Order,
    /// The parts that a word is cut into, one for each part of a regex.
    Parts,
    /// A place where two words differ, and their letters there.
    Difference,
    /// The first match of a regex in a word, and the text before and after it.
    FirstMatch,
    /// How many matches a replacement has.
    Matches,
    /// A Boolean that turns on an assumption, and may always be false.
    Switch,
}

/// Why the simplifier may rewrite a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Law {
    /// A term without variables has a value: `len("ab")` is 2.
    Evaluation,
    /// Logic: `p and true` is p, and `ite(true, x, y)` is x.
    Logic,
    /// Sides that are or start alike: `"a" + x == "a" + y` is `x == y`.
    Cancellation,
    /// Literals next to each other are one: `x + "a" + "b"` is `x + "ab"`.
    Joining,
    /// A membership that a predicate can say: `x in y + /.*/` is `startsWith(x, y)`.
    Membership,
    /// A function whose result is plain: `substr(x, 0, len(x))` is x.
    KnownResult,
    /// A test goes into the branches of a text: `ite(c, "a", "b") + "!"` starts with `a` exactly if c holds.
    Branches,
}
