//! What patterns need of Unicode: surrogate pairs, case, and the properties of `\p{…}`.
//!
//! Case comes from Rust's own tables, so its version is that of the compiler.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::OnceCell;
use core::ops::RangeInclusive;

use automata::LetterSet;
use base::{Budget, Letter, Stop};
use unicode_properties::{GeneralCategory as Category, UnicodeGeneralCategory};

use super::tree::{Node, Side};

/// The first halves of surrogate pairs, and the second halves.
pub const LEADS: RangeInclusive<Letter> = 0xD800..=0xDBFF;
pub const TRAILS: RangeInclusive<Letter> = 0xDC00..=0xDFFF;

const LAST: u32 = 0x10_FFFF;
/// No code point past this has case.
const LAST_CASED: u32 = 0x1_FFFF;
/// The work of looking at every code point.
const SCAN_WORK: usize = 200_000;

/// The UTF-16 code units of a code point.
pub fn units(point: u32) -> impl Iterator<Item = Letter> {
    let rest = point.checked_sub(0x1_0000);
    let first = rest.map_or(point, |rest| 0xD800 + (rest >> 10));
    core::iter::once(first).chain(rest.map(|rest| 0xDC00 + (rest & 0x3FF)))
}

/// The code points of some code units. Half a pair stands for itself.
pub fn code_points(units: &[Letter]) -> impl Iterator<Item = u32> {
    let mut units = units.iter().copied().peekable();
    core::iter::from_fn(move || {
        let first = units.next()?;
        let second = units.next_if(|next| LEADS.contains(&first) && TRAILS.contains(next));
        Some(second.map_or(first, |trail| 0x1_0000 + ((first - 0xD800) << 10) + (trail - 0xDC00)))
    })
}

/// A set of code points, as sorted ranges. Unlike a `LetterSet`, it goes up to U+10FFFF.
#[derive(Clone, Debug, Default)]
pub(super) struct Points(Vec<(u32, u32)>);

impl Points {
    pub fn new(ranges: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let mut ranges: Vec<_> = ranges.into_iter().collect();
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1 + 1;
            kept.1 = if touches { kept.1.max(next.1) } else { kept.1 };
            touches
        });
        Self(ranges)
    }

    pub fn ranges(&self) -> &[(u32, u32)] {
        &self.0
    }

    pub fn complement(&self) -> Self {
        let starts = [0].into_iter().chain(self.0.iter().map(|range| range.1 + 1));
        let ends = self.0.iter().map(|range| range.0).chain([LAST + 1]);
        Self(starts.zip(ends).filter(|(start, end)| start < end).map(|(a, b)| (a, b - 1)).collect())
    }

    fn contains(&self, point: u32) -> bool {
        self.0.get(self.0.partition_point(|range| range.1 < point)).is_some_and(|it| it.0 <= point)
    }

    fn within(&self, lo: u32, hi: u32) -> impl Iterator<Item = (u32, u32)> {
        self.0.iter().map(move |it| (it.0.max(lo), it.1.min(hi))).filter(|it| it.0 <= it.1)
    }

    pub fn letters(&self) -> LetterSet {
        LetterSet::from_ranges(self.0.iter().copied())
    }

    /// Matches one of these code points in UTF-16. Where a match runs forwards it is always between two
    /// code points, so a second half that it meets is alone. In a look-behind that has to be tested.
    pub fn in_pairs(&self, side: Side) -> Node {
        let set = |lo, hi| LetterSet::from_ranges(self.within(lo, hi));
        let (leads, trails) = (set(0xD800, 0xDBFF), set(0xDC00, 0xDFFF));
        let not = |side, lo, hi| Node::look(side, false, Node::Letters(LetterSet::range(lo, hi)));
        let mut single = set(0, 0xD7FF).union(&set(0xE000, 0xFFFF));
        let mut choices = Vec::new();
        if side == Side::Ahead {
            single = single.union(&trails);
        } else if !trails.is_empty() {
            choices.push(Node::Sequence(vec![
                not(Side::Behind, 0xD800, 0xDBFF),
                Node::Letters(trails),
            ]));
        }
        if !leads.is_empty() {
            choices
                .push(Node::Sequence(vec![Node::Letters(leads), not(Side::Ahead, 0xDC00, 0xDFFF)]));
        }
        let mut by_lead = BTreeMap::<Letter, Vec<_>>::new();
        for (lo, hi) in self.within(0x1_0000, LAST).map(|(lo, hi)| (lo - 0x1_0000, hi - 0x1_0000)) {
            for block in lo >> 10..=hi >> 10 {
                let trail =
                    |point: u32| 0xDC00 + (point.clamp(block << 10, (block << 10) + 0x3FF) & 0x3FF);
                by_lead.entry(0xD800 + block).or_default().push((trail(lo), trail(hi)));
            }
        }
        let mut by_trails = BTreeMap::<_, Vec<_>>::new();
        for (lead, trails) in by_lead {
            by_trails.entry(trails).or_default().push((lead, lead));
        }
        for (trails, leads) in by_trails {
            let halves = [leads, trails].map(|half| Node::Letters(LetterSet::from_ranges(half)));
            choices.push(Node::Sequence(halves.into()));
        }
        if choices.is_empty() {
            return Node::Letters(single);
        }
        choices.insert(0, Node::Letters(single));
        Node::Choice(choices)
    }

    fn such_that(test: impl Fn(char) -> bool) -> Self {
        let mut ranges: Vec<(u32, u32)> = Vec::new();
        // Planes 4 to 13 are empty, and the last two are for private use.
        let blocks = [(0x4_0000, 0xD_FFFF), (0xF_0000, 0xF_FFFD), (0x10_0000, 0x10_FFFD)];
        let mut point = 0;
        while point <= LAST {
            let end = blocks.iter().find(|block| block.0 == point).map_or(point, |block| block.1);
            if char::from_u32(point).is_some_and(&test) {
                match ranges.last_mut().filter(|last| last.1 + 1 == point) {
                    Some(last) => last.1 = end,
                    None => ranges.push((point, end)),
                }
            }
            point = end + 1;
        }
        Self(ranges)
    }
}

pub(super) const LINE_ENDS: [(u32, u32); 3] = [(0xA, 0xA), (0xD, 0xD), (0x2028, 0x2029)];

/// What `\s` matches and `trim` removes.
pub fn spaces() -> LetterSet {
    let single = [0x20, 0xA0, 0x1680, 0x202F, 0x205F, 0x3000, 0xFEFF].map(|it| (it, it));
    LetterSet::from_ranges(
        [(0x9, 0xD), (0x2000, 0x200A), (0x2028, 0x2029)].into_iter().chain(single),
    )
}

fn only(mut letters: impl ExactSizeIterator<Item = char>) -> Option<char> {
    if letters.len() == 1 { letters.next() } else { None }
}

/// Two code points match under the flag `i` if they have the same key. With the flag `u` that is Unicode's
/// simple case folding. Without it, it is the upper case, but never from outside ASCII into it.
pub(super) fn case_key(point: u32, is_unicode: bool) -> [u32; 3] {
    let mut key = [point, 0, 0];
    match char::from_u32(point) {
        // The Turkish dotless i has no folding.
        Some(c) if is_unicode && c != 'ı' => {
            let upper = only(c.to_lowercase()).unwrap_or(c).to_uppercase();
            key.iter_mut().zip(upper).for_each(|(slot, c)| *slot = c.into());
        }
        Some(c) if !is_unicode && point <= 0xFFFF => {
            let upper = only(c.to_uppercase()).filter(|upper| c.is_ascii() || !upper.is_ascii());
            key[0] = upper.map_or(point, u32::from);
        }
        _ => {}
    }
    key
}

fn has_case(point: u32) -> bool {
    let is_changed =
        |c: char| only(c.to_lowercase()) != Some(c) || only(c.to_uppercase()) != Some(c);
    char::from_u32(point).is_some_and(is_changed)
}

/// The tables that are worked out for one pattern, if it needs them.
#[derive(Default)]
pub(super) struct Tables {
    /// The code points that have case, sorted by their keys.
    cased: OnceCell<Vec<([u32; 3], u32)>>,
    properties: Vec<(&'static str, Points)>,
}

impl Tables {
    /// The set, with all that matches one of its members under the flag `i`.
    pub fn in_any_case(
        &self,
        set: &Points,
        is_unicode: bool,
        budget: &Budget,
    ) -> Result<Points, Stop> {
        // Most sets have all the letters past ASCII that have case, or none of them.
        let is_caseless = |set: &Points| {
            let mut points = set.within(0x80, 0xFFFF).flat_map(|(lo, hi)| lo..=hi);
            points.by_ref().take(32).all(|point| !has_case(point)) && points.next().is_none()
        };
        let mut more = Vec::new();
        if !is_unicode && (is_caseless(set) || is_caseless(&set.complement())) {
            more.extend(set.within(0x41, 0x5A).map(|(lo, hi)| (lo + 32, hi + 32)));
            more.extend(set.within(0x61, 0x7A).map(|(lo, hi)| (lo - 32, hi - 32)));
        } else {
            budget.spend(if self.cased.get().is_none() { SCAN_WORK } else { 1000 })?;
            let cased = self.cased.get_or_init(|| {
                let points = (0..=LAST_CASED).filter(|&point| has_case(point));
                let mut cased: Vec<_> = points.map(|it| (case_key(it, is_unicode), it)).collect();
                cased.sort_unstable();
                cased
            });
            for class in cased.chunk_by(|a, b| a.0 == b.0) {
                if class.iter().any(|member| set.contains(member.1)) {
                    more.extend(class.iter().map(|member| (member.1, member.1)));
                }
            }
        }
        Ok(Points::new(more.into_iter().chain(set.0.iter().copied())))
    }

    /// The code points of a general category or of one of a few other properties.
    pub fn property(
        &mut self,
        is_named: impl Fn(&str) -> bool,
        is_a_category: bool,
        budget: &Budget,
    ) -> Result<Option<Points>, Stop> {
        let others = OTHER_PROPERTIES.into_iter().filter(|_| !is_a_category);
        let mut all = CATEGORIES.iter().map(|it| it.0).chain(others);
        let Some(names) = all.find(|names| names.split(' ').any(&is_named)) else {
            return Ok(None);
        };
        if let Some((_, known)) = self.properties.iter().find(|it| it.0 == names) {
            return Ok(Some(known.clone()));
        }
        budget.spend(SCAN_WORK)?;
        let points = match names.split(' ').next().unwrap_or_default() {
            "Any" => Points(vec![(0, LAST)]),
            "ASCII" => Points(vec![(0, 0x7F)]),
            "AHex" => Points(vec![(0x30, 0x39), (0x41, 0x46), (0x61, 0x66)]),
            "Alpha" => Points::such_that(char::is_alphabetic),
            "Lower" => Points::such_that(char::is_lowercase),
            "Upper" => Points::such_that(char::is_uppercase),
            "space" => Points::such_that(char::is_whitespace),
            "XIDS" => Points::such_that(unicode_ident::is_xid_start),
            "XIDC" => Points::such_that(unicode_ident::is_xid_continue),
            "Assigned" => category("Cn").complement(),
            short => category(short),
        };
        self.properties.push((names, points.clone()));
        Ok(Some(points))
    }
}

/// A category by its short name. One of a single letter holds all whose names start with that.
fn category(short: &str) -> Points {
    let is_part = |names: &str| match short {
        "LC" => ["Lu", "Ll", "Lt"].iter().any(|it| names.starts_with(it)),
        _ => names.starts_with(short),
    };
    let parts: Vec<Category> =
        CATEGORIES.iter().filter(|it| is_part(it.0)).filter_map(|it| it.1).collect();
    let points = Points::such_that(|c| parts.contains(&c.general_category()));
    let surrogates = parts.contains(&Category::Surrogate).then_some((0xD800, 0xDFFF));
    Points::new(points.0.into_iter().chain(surrogates))
}

/// The Σ that `toLowerCase` turns into ς: one after a letter with case, and not before one. Accents,
/// apostrophes and the like are passed over.
pub(crate) fn final_sigma(budget: &Budget) -> Result<Node, Stop> {
    use Category::*;
    budget.spend(2 * SCAN_WORK)?;
    let is_ignorable = |c: char| {
        matches!(
            c.general_category(),
            NonspacingMark | EnclosingMark | Format | ModifierLetter | ModifierSymbol
        ) || "'.:\u{B7}\u{387}\u{55F}\u{5F4}\u{2018}\u{2019}\u{2024}\u{2027}\u{FE13}\u{FE52}\u{FE55}\u{FF07}\u{FF0E}\u{FF1A}"
            .contains(c)
    };
    let ignorable = Points::such_that(is_ignorable);
    let cased = Points::such_that(|c| {
        let is_cased =
            c.is_lowercase() || c.is_uppercase() || c.general_category() == TitlecaseLetter;
        is_cased && !ignorable.contains(c.into())
    });
    let skipped = |side| Node::repeat(ignorable.in_pairs(side), 0, None, true);
    let before = vec![cased.in_pairs(Side::Behind), skipped(Side::Behind)];
    let after = vec![skipped(Side::Ahead), cased.in_pairs(Side::Ahead)];
    Ok(Node::Sequence(vec![
        Node::look(Side::Behind, true, Node::Sequence(before)),
        Node::word(&['Σ'.into()]),
        Node::look(Side::Ahead, false, Node::Sequence(after)),
    ]))
}

const OTHER_PROPERTIES: [&str; 10] = [
    "Any",
    "ASCII",
    "AHex ASCII_Hex_Digit",
    "Alpha Alphabetic",
    "Lower Lowercase",
    "Upper Uppercase",
    "space White_Space",
    "XIDS XID_Start",
    "XIDC XID_Continue",
    "Assigned",
];

/// The names of each general category, the short one first. A group of categories has `None`.
const CATEGORIES: [(&str, Option<Category>); 38] = {
    use Category::*;
    [
        ("L Letter", None),
        ("LC Cased_Letter", None),
        ("Lu Uppercase_Letter", Some(UppercaseLetter)),
        ("Ll Lowercase_Letter", Some(LowercaseLetter)),
        ("Lt Titlecase_Letter", Some(TitlecaseLetter)),
        ("Lm Modifier_Letter", Some(ModifierLetter)),
        ("Lo Other_Letter", Some(OtherLetter)),
        ("M Mark Combining_Mark", None),
        ("Mn Nonspacing_Mark", Some(NonspacingMark)),
        ("Mc Spacing_Mark", Some(SpacingMark)),
        ("Me Enclosing_Mark", Some(EnclosingMark)),
        ("N Number", None),
        ("Nd Decimal_Number digit", Some(DecimalNumber)),
        ("Nl Letter_Number", Some(LetterNumber)),
        ("No Other_Number", Some(OtherNumber)),
        ("P Punctuation punct", None),
        ("Pc Connector_Punctuation", Some(ConnectorPunctuation)),
        ("Pd Dash_Punctuation", Some(DashPunctuation)),
        ("Ps Open_Punctuation", Some(OpenPunctuation)),
        ("Pe Close_Punctuation", Some(ClosePunctuation)),
        ("Pi Initial_Punctuation", Some(InitialPunctuation)),
        ("Pf Final_Punctuation", Some(FinalPunctuation)),
        ("Po Other_Punctuation", Some(OtherPunctuation)),
        ("S Symbol", None),
        ("Sm Math_Symbol", Some(MathSymbol)),
        ("Sc Currency_Symbol", Some(CurrencySymbol)),
        ("Sk Modifier_Symbol", Some(ModifierSymbol)),
        ("So Other_Symbol", Some(OtherSymbol)),
        ("Z Separator", None),
        ("Zs Space_Separator", Some(SpaceSeparator)),
        ("Zl Line_Separator", Some(LineSeparator)),
        ("Zp Paragraph_Separator", Some(ParagraphSeparator)),
        ("C Other", None),
        ("Cc Control cntrl", Some(Control)),
        ("Cf Format", Some(Format)),
        ("Cs Surrogate", Some(Surrogate)),
        ("Co Private_Use", Some(PrivateUse)),
        ("Cn Unassigned", Some(Unassigned)),
    ]
};
