//! Warnings for text that means one thing here, and another to a JavaScript programmer.
//!
//! JavaScript searches for a regex, so `/^ab/` accepts `"abc"`; here a regex matches the whole
//! string. JavaScript puts a group of the match in the place of `$1`; here that is two letters.
//! Either difference can turn a real attack into `unsat`.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use base::Span;

use super::Parser;
use crate::{Diagnostic, span};

/// The most warnings of this kind for one program.
const MAX_MISREADINGS: usize = 20;

/// Where a regex has anchors, and where it lacks them.
#[derive(Default)]
pub(super) struct Anchoring {
    pub has_anchor: bool,
    /// The offsets at which an outermost alternative starts or ends with neither an anchor nor
    /// `.*`, in ascending order. `/^a|b$/` has two, one on each side of the `|`.
    pub open_ends: Vec<usize>,
}

impl Parser<'_> {
    /// Warns of a regex whose anchors show that its author expects the other ends to be free.
    pub(super) fn check_anchors(&mut self, literal: Span, anchoring: &Anchoring) {
        if !anchoring.has_anchor || anchoring.open_ends.is_empty() {
            return;
        }
        let (mut searching, mut from) = (String::new(), literal.start);
        for &end in &anchoring.open_ends {
            searching += self.lexer.slice(span(from, end));
            searching += ".*";
            from = end;
        }
        searching += self.lexer.slice(span(from, literal.end));
        let message = "this regex must match the whole string, even at an end with no anchor";
        let help = "to allow any text there, as JavaScript does, write `.*`; \
                    to allow none, anchor both ends";
        self.warn(Diagnostic::warning(literal, message).with_help(help).with_fix(searching));
    }

    /// Warns of the pattern at an offset that [`first_dollar_pattern`] gave.
    pub(super) fn warn_of_dollar(&mut self, at: usize) {
        let after = &self.lexer.text[at + 1..];
        let Some((length, meaning)) = dollar_pattern(after) else { return };
        let place = span(at, at + 1 + length);
        let message =
            format!("these are plain letters here, but in JavaScript they give {meaning}");
        let warning = Diagnostic::warning(place, message);
        self.warn(match after.strip_prefix('$') {
            Some(rest) => warning
                .with_help(r"write `$` for one dollar sign, or `\x24\x24` for two")
                .with_fix(if dollar_pattern(rest).is_some() { r"\x24" } else { "$" }),
            None => warning
                .with_help(
                    "with a pattern written `js/…/` they do so here too; \
                     if you do mean these letters, write the `$` as `\\x24`",
                )
                .with_fix(format!(r"\x24{}", &after[..length])),
        });
    }

    fn warn(&mut self, warning: Diagnostic) {
        if self.misreadings.len() < MAX_MISREADINGS && !self.misreadings.contains(&warning) {
            self.misreadings.push(warning);
        }
    }
}

/// The offset of the first `$` in a string literal that JavaScript's `replace` would expand.
pub(super) fn first_dollar_pattern(text: &str, literal: Span) -> Option<usize> {
    let is_pattern = |&at: &usize| {
        text.as_bytes()[at] == b'$' && dollar_pattern(&text[at + 1..literal.end]).is_some()
    };
    (literal.start..literal.end).find(is_pattern)
}

/// If the text after a `$` makes it a pattern: how many bytes of it do, and what they stand for.
fn dollar_pattern(after: &str) -> Option<(usize, &'static str)> {
    const GROUP: &str = "a group of the match";
    Some(match after.as_bytes() {
        [b'$', ..] => (1, "one dollar sign"),
        [b'&', ..] => (1, "the match"),
        [b'`', ..] => (1, "the text before the match"),
        [b'\'', ..] => (1, "the text after the match"),
        [b'\\', b'\'', ..] => (2, "the text after the match"),
        [b'1'..=b'9', ..] => (1, GROUP),
        [b'0', b'1'..=b'9', ..] => (2, GROUP),
        [b'<', ..] => {
            let length = after[1..].find(|c: char| c != '_' && !c.is_alphanumeric())?;
            after[1 + length..].starts_with('>').then_some((length + 2, GROUP))?
        }
        _ => return None,
    })
}
