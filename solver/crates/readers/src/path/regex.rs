//! Reads `/regex/`, on an explicit stack of groups.

use alloc::vec::Vec;

use automata::LetterSet;
use base::{Budget, Letter, Span};
use terms::{Op, TermId, Terms};

use super::literal::{Inside, Item};
use super::misreading::Anchoring;
use crate::builder::{Builder, Derived};
use crate::{Diagnostic, Fault, MAX_DEPTH, span};

/// The part of a group that has been read.
#[derive(Default)]
struct Group {
    /// The offset of its `(`.
    start: usize,
    alternatives: Vec<TermId>,
    factors: Vec<TermId>,
    /// Plain letters after the factors, which will become one word.
    letters: Vec<Letter>,
}

impl Group {
    fn flush(&mut self, terms: &mut Terms) {
        let word = terms.word(core::mem::take(&mut self.letters).into());
        self.factors.push(terms.make(Op::ToRegex, &[word]));
    }

    fn push(&mut self, terms: &mut Terms, factor: TermId) {
        if !self.letters.is_empty() {
            self.flush(terms);
        }
        self.factors.push(factor);
    }

    /// Takes back what a quantifier applies to.
    fn pop(&mut self, terms: &mut Terms) -> Option<TermId> {
        let Some(letter) = self.letters.pop() else { return self.factors.pop() };
        let word = terms.word([letter][..].into());
        Some(terms.make(Op::ToRegex, &[word]))
    }

    fn is_at_start(&self) -> bool {
        self.factors.is_empty() && self.letters.is_empty()
    }

    fn end_alternative(&mut self, terms: &mut Terms) {
        if self.factors.is_empty() || !self.letters.is_empty() {
            self.flush(terms);
        }
        self.alternatives.push(terms.join(Op::Sequence, &self.factors));
        self.factors.clear();
    }

    fn finish(mut self, terms: &mut Terms) -> TermId {
        self.end_alternative(terms);
        terms.join(Op::Union, &self.alternatives)
    }
}

/// The anchors of the outermost alternative that is being read.
struct Ends {
    /// Its offset.
    start: usize,
    has_caret: bool,
    has_dollar: bool,
}

impl Ends {
    fn starting_at(start: usize) -> Self {
        Self { start, has_caret: false, has_dollar: false }
    }

    /// Records the alternative, which `group` holds and which stops at the offset `end`.
    fn record(&self, end: usize, group: &Group, terms: &Terms, anchoring: &mut Anchoring) {
        let is_any = |factor: Option<&TermId>| factor.is_some_and(|&it| is_any_text(terms, it));
        let starts_with_any = is_any(group.factors.first());
        let ends_with_any = group.letters.is_empty() && is_any(group.factors.last());
        anchoring.has_anchor |= self.has_caret || self.has_dollar;
        if !self.has_caret && !starts_with_any {
            anchoring.open_ends.push(self.start);
        }
        if !self.has_dollar && !ends_with_any {
            anchoring.open_ends.push(end);
        }
    }
}

/// Whether a factor is `.*`, `.+` or the like, beside which a further `.*` changes nothing.
fn is_any_text(terms: &Terms, factor: TermId) -> bool {
    let (Op::Repeat { max: None, .. }, &[repeated]) = (terms.op(factor), terms.args(factor)) else {
        return false;
    };
    matches!(terms.op(repeated), Op::Letters(set) if *terms.letter_set(set) == LetterSet::all())
}

/// The regex, and where it has anchors.
pub(super) fn read(
    builder: &mut Builder,
    text: &str,
    literal: Span,
    budget: &Budget,
) -> Result<(TermId, Anchoring), Fault> {
    let mut inside = Inside::of(text, literal);
    let (mut group, mut outer) = (Group::default(), Vec::new());
    let mut anchoring = Anchoring::default();
    let mut ends = Ends::starting_at(inside.at);
    while let Some(c) = inside.next() {
        builder.charge(budget)?;
        let (terms, start) = (&mut builder.script.terms, inside.at - c.len_utf8());
        if let Some((min, max)) = quantifier(&mut inside, c)? {
            let nothing = || inside.error(start, "there is nothing before this to repeat");
            let operand = group.pop(terms).ok_or_else(nothing)?;
            let factor = terms.make(Op::Repeat { min, max }, &[operand]);
            group.push(terms, factor);
            if inside.eat("?") {
                return Err(inside.error(start, "lazy quantifiers are not supported").into());
            } else if inside.eat("+") {
                return Err(inside.error(start, "possessive quantifiers are not supported").into());
            }
            continue;
        }
        let set = match c {
            '(' if outer.len() >= MAX_DEPTH => {
                return Err(Diagnostic::too_deep(span(start, inside.at)).into());
            }
            '(' => {
                group_prefix(&mut inside, start)?;
                outer.push(core::mem::replace(&mut group, Group { start, ..Group::default() }));
                continue;
            }
            ')' => {
                let parent =
                    outer.pop().ok_or_else(|| inside.error(start, "this closes no group"))?;
                let factor = core::mem::replace(&mut group, parent).finish(terms);
                group.push(terms, factor);
                continue;
            }
            '|' => {
                if outer.is_empty() {
                    ends.record(start, &group, terms, &mut anchoring);
                    ends = Ends::starting_at(inside.at);
                }
                group.end_alternative(terms);
                continue;
            }
            '^' | '$' => {
                let is_at_end = inside.rest().is_empty() || inside.rest().starts_with('|');
                if !outer.is_empty() || !if c == '^' { group.is_at_start() } else { is_at_end } {
                    let error = inside.error(start, "an anchor must be first or last in its regex");
                    let error = error.with_help("the letter itself takes a backslash");
                    return Err(error.with_fix(alloc::format!("\\{c}")).into());
                }
                ends.has_caret |= c == '^';
                ends.has_dollar |= c == '$';
                continue;
            }
            '.' => LetterSet::all(),
            '[' => inside.class()?,
            _ => match inside.item(c)? {
                Item::Set(set) => set,
                Item::Letter(letter) => {
                    group.letters.push(letter);
                    continue;
                }
            },
        };
        let factor = terms.letters(set);
        group.push(terms, factor);
    }
    if !outer.is_empty() {
        let place = span(group.start, group.start + 1);
        return Err(Diagnostic::error(place, "this group is never closed").into());
    }
    ends.record(inside.at, &group, &builder.script.terms, &mut anchoring);
    Ok((group.finish(&mut builder.script.terms), anchoring))
}

/// Passes over the `?:` or `?<name>` of a group, which change nothing.
fn group_prefix(inside: &mut Inside<'_>, start: usize) -> Result<(), Diagnostic> {
    if !inside.eat("?") || inside.eat(":") {
        return Ok(());
    }
    if ["=", "!", "<=", "<!"].iter().any(|prefix| inside.eat(prefix)) {
        let error = inside.error(start, "look-around is not supported");
        return Err(error.with_help("`&` intersects languages, and `~` complements one"));
    }
    if inside.eat("<") || inside.eat("P<") {
        let is_in_name = |c: char| c == '_' || c.is_alphanumeric();
        inside.at += inside.rest().len() - inside.rest().trim_start_matches(is_in_name).len();
        if inside.eat(">") {
            return Ok(());
        }
    }
    Err(inside.error(start, "flags and special groups are not supported"))
}

type Bounds = (u64, Option<u64>);

/// The bounds of the quantifier that starts with `first`, if one does. A `{` that no digit or comma
/// follows is a letter.
fn quantifier(inside: &mut Inside<'_>, first: char) -> Result<Option<Bounds>, Diagnostic> {
    match first {
        '*' => return Ok(Some((0, None))),
        '+' => return Ok(Some((1, None))),
        '?' => return Ok(Some((0, Some(1)))),
        '{' if inside.rest().starts_with(|c: char| c == ',' || c.is_ascii_digit()) => {}
        _ => return Ok(None),
    }
    let (start, rest) = (inside.at - 1, inside.rest());
    let length = rest.bytes().take_while(|byte| b"0123456789, ".contains(byte)).count();
    inside.at += length;
    let number = |digits: &str| digits.trim().parse::<u64>().ok();
    let bounds = match rest[..length].split_once(',') {
        None => number(&rest[..length]).map(|count| (count, Some(count))),
        Some((min, "")) => number(min).map(|min| (min, None)),
        Some((min, max)) => number(min).zip(number(max).map(Some)),
    };
    match (bounds, inside.eat("}")) {
        (Some((min, Some(max))), true) if min > max => {
            Err(inside.error(start, "the least count of this repetition is above its most"))
        }
        (Some(bounds), true) => Ok(Some(bounds)),
        _ => Err(inside.error(start, "expected `{n}`, `{n,}` or `{n,m}`, with counts below 2⁶⁴")),
    }
}
