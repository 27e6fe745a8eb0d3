//! Strings as SMT-LIB has them: sequences of code points up to U+2FFFF, surrogates included.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt::{self, Write};
use core::ops::Deref;

use crate::budget::{Budget, Stop};

/// A code point.
pub type Letter = u32;

/// The last letter of the alphabet.
pub const MAX_LETTER: Letter = 0x2FFFF;

/// A string. It displays as a literal of the path language, in quotes.
///
/// Clones share their letters, so a long word is in memory once however many terms hold it.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Word(Arc<Vec<Letter>>);

impl Word {
    /// The parts, one after another.
    #[doc(hidden)]
    pub fn concat<'a>(
        parts: impl Iterator<Item = &'a Word> + Clone,
        budget: &Budget,
    ) -> Result<Word, Stop> {
        let length = parts.clone().map(|part| part.len()).fold(0, usize::saturating_add);
        budget.reserve(length, size_of::<Letter>())?;
        let mut letters = Vec::with_capacity(length);
        parts.for_each(|part| letters.extend_from_slice(part));
        Ok(letters.into())
    }

    /// The word as a JavaScript literal, which is JSON too. All but printable ASCII is escaped, so that
    /// no letter is invisible or passes for another.
    ///
    /// ```
    /// # use backstitch_base as backstitch;
    /// assert_eq!(backstitch::Word::from("K\u{212a}\n").to_javascript(), r#""K\u212a\n""#);
    /// ```
    pub fn to_javascript(&self) -> String {
        let mut literal = String::from('"');
        for &letter in self.iter() {
            _ = match char::from_u32(letter) {
                Some(' '..='~' | '\n' | '\r' | '\t') => write_letter(&mut literal, letter, "\"\\"),
                Some(c) => (c.encode_utf16(&mut [0; 2]).iter())
                    .try_for_each(|unit| write!(literal, "\\u{unit:04x}")),
                None => write!(literal, "\\u{letter:04x}"),
            };
        }
        literal + "\""
    }

    /// The letters as they are, but for halves of surrogate pairs, which no `String` can hold.
    #[doc(hidden)]
    pub fn to_string_lossy(&self) -> String {
        self.iter().map(|&it| char::from_u32(it).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
    }

    /// The word as a literal, cut short if it is long.
    #[doc(hidden)]
    pub fn abridged(&self) -> String {
        match self.get(..60).filter(|_| self.len() > 70) {
            Some(start) => format!("{}… ({} letters)", Word::from(start), self.len()),
            None => self.to_string(),
        }
    }
}

impl Deref for Word {
    type Target = [Letter];

    fn deref(&self) -> &[Letter] {
        &self.0
    }
}

impl From<Vec<Letter>> for Word {
    fn from(letters: Vec<Letter>) -> Self {
        Self(Arc::new(letters))
    }
}

impl From<&[Letter]> for Word {
    fn from(letters: &[Letter]) -> Self {
        letters.to_vec().into()
    }
}

impl From<&str> for Word {
    fn from(text: &str) -> Self {
        text.chars().map(Letter::from).collect()
    }
}

impl FromIterator<Letter> for Word {
    fn from_iter<I: IntoIterator<Item = Letter>>(letters: I) -> Self {
        Vec::from_iter(letters).into()
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        for &letter in self.iter() {
            write_letter(f, letter, "\"\\")?;
        }
        f.write_char('"')
    }
}

impl fmt::Debug for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Writes a letter so that it can be seen, with a backslash before any of `special`.
pub fn write_letter(out: &mut impl Write, letter: Letter, special: &str) -> fmt::Result {
    match char::from_u32(letter) {
        Some('\n') => out.write_str("\\n"),
        Some('\r') => out.write_str("\\r"),
        Some('\t') => out.write_str("\\t"),
        Some('\0') => out.write_str("\\0"),
        Some(c) if special.contains(c) => write!(out, "\\{c}"),
        Some(c) if c == ' ' || c.is_ascii_graphic() || c.is_alphanumeric() => out.write_char(c),
        _ => write!(out, "\\u{{{letter:x}}}"),
    }
}

/// The first position at or after `from` where `part` occurs in `word`, in linear time.
pub fn find(word: &[Letter], part: &[Letter], from: usize) -> Option<usize> {
    let rest = word.get(from..)?;
    match part {
        [] => return Some(from),
        [letter] => return rest.iter().position(|l| l == letter).map(|at| from + at),
        _ if part.len() > rest.len() => return None,
        _ => {}
    }
    // Knuth, Morris and Pratt: `border[i]` is the longest proper border of `part[..=i]`.
    let mut border = alloc::vec![0; part.len()];
    let extend = |border: &[u32], mut matched: usize, letter: Letter| {
        while matched > 0 && part[matched] != letter {
            matched = border[matched - 1] as usize;
        }
        matched + usize::from(part[matched] == letter)
    };
    for i in 1..part.len() {
        border[i] = extend(&border, border[i - 1] as usize, part[i]) as u32;
    }
    let mut matched = 0;
    rest.iter().enumerate().find_map(|(i, &letter)| {
        matched = extend(&border, matched, letter);
        (matched == part.len()).then(|| from + i + 1 - matched)
    })
}

/// Every word of up to `max_length` letters, shortest first.
pub fn short_words(
    letters: &[Letter],
    max_length: usize,
    budget: &Budget,
) -> Result<Vec<Word>, Stop> {
    let mut words = alloc::vec![Word::default()];
    let mut next = 0;
    while let Some(word) = words.get(next).filter(|word| word.len() < max_length).cloned() {
        budget.fits(words.len(), 64 + 4 * word.len())?;
        words.extend(letters.iter().map(|letter| word.iter().chain([letter]).copied().collect()));
        next += 1;
    }
    Ok(words)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::words;

    #[test]
    fn find_agrees_with_a_scan() {
        for word in words("ab", 7) {
            for part in words("ab", 4) {
                let scan = (1..=word.len()).find(|&at| word[at..].starts_with(&part));
                assert_eq!(find(&word, &part, 1), scan, "{part} in {word}");
            }
        }
    }

    #[test]
    fn invisible_letters_display_as_escapes() {
        let word: Word = [0x22, 0x5c, 0x0a, 0xe9, 0xa0, 0xd800].into_iter().collect();
        assert_eq!(word.to_string(), r#""\"\\\né\u{a0}\u{d800}""#);
    }
}
