//! An ECMAScript regex in a text, with its errors in place.

use base::{Budget, Span, Word};
use terms::patterns::{Misread, Pattern, Reading, units};

use crate::{Diagnostic, Fault, span};

/// Reads the regex `/source/flags`, which ends where `place` does. It is shown as all of `place`.
pub fn read_pattern(
    text: &str,
    place: Span,
    source: &str,
    flags: &str,
    reading: Reading,
    budget: &Budget,
) -> Result<Pattern, Fault> {
    budget.reserve(source.len(), 8)?;
    let letters: Word = match reading {
        Reading::Units => source.chars().flat_map(|c| units(c.into())).collect(),
        Reading::Points | Reading::Ostrich => source.into(),
    };
    let flags_start = place.end - flags.len();
    let source_start = flags_start - 1 - source.len();
    let shown = &text[place.start..place.end];
    Pattern::read(&letters, flags, shown, reading, budget).map_err(|misread| match misread {
        Misread::Bad(message, index) => {
            let (offset, letter) = source.char_indices().nth(index).unwrap_or((source.len(), '/'));
            let start = source_start + offset;
            Diagnostic::error(span(start, start + letter.len_utf8()), message).into()
        }
        Misread::BadFlag(message) => {
            Diagnostic::error(span(flags_start, place.end), message).into()
        }
        Misread::Stopped(stop) => stop.into(),
    })
}
