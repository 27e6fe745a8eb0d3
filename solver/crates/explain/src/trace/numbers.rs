//! Sums, comparisons and sets of lengths for a reader, and the adding up of a contradiction.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use automata::{Lasso, LetterSet};
use base::{Budget, Map};
use engine::{Comparison, Int, IntVar, Linear, Relation, multipliers};
use theory::ClassId;

use super::{Names, Sum, Summand, Text, fill};

/// The most work spent on the multipliers of one sum.
const SUM_WORK: u64 = 2_000_000;
/// The most terms of a sum, and the most ranges of a set of lengths, that are written.
const MOST_TERMS: usize = 40;
const MOST_RANGES: usize = 5;

/// A longer number is written by its ends, which have so many digits each.
const MOST_DIGITS: usize = 24;
const END_DIGITS: usize = 6;

type Name<'a> = &'a dyn Fn(IntVar) -> Text;

/// Such as `-42`, or `100000…000007 (900 digits)`.
pub(super) fn write_number(number: &Int) -> String {
    let text = number.to_string();
    let sign = usize::from(number.is_negative());
    let count = text.len() - sign;
    if count <= MOST_DIGITS {
        return text;
    }
    format!("{}…{} ({count} digits)", &text[..sign + END_DIGITS], &text[text.len() - END_DIGITS..])
}

pub(super) fn write_sum(sum: &Linear, name: Name<'_>) -> Text {
    let mut text = Text::default();
    let sign = |text: &Text, factor: &Int| match (text.0.is_empty(), factor.is_negative()) {
        (true, false) => "",
        (true, true) => "-",
        (false, false) => " + ",
        (false, true) => " - ",
    };
    for (number, factor) in sum.terms().iter().take(MOST_TERMS) {
        let times =
            if factor.is_unit() { String::new() } else { write_number(&factor.abs()) + " * " };
        text.append(&Text::code(format!("{}{times}", sign(&text, factor))));
        text.append(&name(*number));
    }
    if sum.terms().len() > MOST_TERMS {
        text.append(&Text::code(" + …"));
    }
    if !sum.offset().is_zero() || sum.terms().is_empty() {
        let constant = write_number(&sum.offset().abs());
        text.append(&Text::code(format!("{}{constant}", sign(&text, sum.offset()))));
    }
    text
}

/// Two sums without negative factors, the first less the second of which is `sum`. The constant goes
/// to the side that has no variable, or else to the side where it is positive.
fn sides(sum: &Linear) -> [Linear; 2] {
    let mut left: Linear =
        sum.terms().iter().filter(|(_, factor)| factor.is_positive()).cloned().collect();
    let has_right = left.terms().len() < sum.terms().len();
    if left.terms().is_empty() || has_right && sum.offset().is_positive() {
        left += Linear::constant(sum.offset().clone());
    }
    let right = &left - sum;
    [left, right]
}

pub(super) fn write_comparison(comparison: &Comparison, name: Name<'_>) -> Text {
    let [mut left, mut right] = sides(&comparison.sum);
    let mut relation = match comparison.relation {
        Relation::AtMost => " <= ",
        Relation::Equal => " == ",
        Relation::Unequal => " != ",
    };
    if left.terms().is_empty() {
        core::mem::swap(&mut left, &mut right);
        relation = if comparison.relation == Relation::AtMost { " >= " } else { relation };
    } else if comparison.relation == Relation::AtMost && left.offset().is_one() {
        left -= Linear::constant(1);
        relation = " < ";
    }
    fill("{}{}{}", &[&write_sum(&left, name), &Text::code(relation), &write_sum(&right, name)])
}

/// Such as `len(x) is 0, 2, 4, …` or `len(x) is 1, 3 or more`.
pub(super) fn write_lengths(length: &Text, lengths: &Lasso) -> Text {
    let is_full = lengths.offsets == [(0, lengths.period - 1)];
    let laps = (0..MOST_RANGES as u64)
        .filter(|_| !is_full)
        .map(|lap| lengths.start + lap * lengths.period);
    let repeating = laps.flat_map(|lap| {
        lengths.offsets.iter().map(move |&(first, last)| (lap + first, lap + last))
    });
    let mut ranges = lengths.finite.iter().copied().chain(repeating);
    let range = |(first, last): (u64, u64)| {
        if first == last { format!("{first}") } else { format!("{first} to {last}") }
    };
    let mut parts: Vec<String> = ranges.by_ref().take(MOST_RANGES).map(range).collect();
    if ranges.next().is_some() || !is_full && !lengths.offsets.is_empty() {
        parts.push("…".into());
    }
    parts.extend(is_full.then(|| format!("{} or more", lengths.start)));
    match parts.is_empty() {
        true => fill("{} has no possible value", &[length]),
        false => fill("{} is {}", &[length, &Text::plain(parts.join(", "))]),
    }
}

/// The names of a path's numbers, kept so that its arithmetic can be written when it is asked for.
#[derive(Clone, Default)]
pub(crate) struct NumberNames {
    /// In the order in which they were named.
    pub(super) in_order: Vec<IntVar>,
    names: Map<IntVar, Text>,
    /// Equal strings have a length each, and to a reader those are one. This gives the first of them.
    firsts: Map<IntVar, IntVar>,
    by_class: Map<(ClassId, LetterSet), IntVar>,
}

impl NumberNames {
    pub fn name_all_in(&mut self, sum: &Linear, names: &Names<'_>) {
        for &(number, _) in sum.terms() {
            if self.names.contains_key(&number) {
                continue;
            }
            self.names.insert(number, names.number(number));
            let first = match names.count(number).zip(names.classes) {
                Some((count, classes)) => *self
                    .by_class
                    .entry((classes.of(count.string), count.letters.clone()))
                    .or_insert(number),
                None => number,
            };
            self.firsts.insert(number, first);
            self.in_order.extend((first == number).then_some(number));
        }
    }

    pub(super) fn name(&self, number: IntVar) -> Text {
        self.names.get(&number).cloned().unwrap_or_else(|| Text::code("…"))
    }

    /// The comparison with equal counts made one.
    pub(super) fn merged(&self, Comparison { sum, relation }: &Comparison) -> Comparison {
        let first = |(number, factor): &(IntVar, Int)| {
            (*self.firsts.get(number).unwrap_or(number), factor.clone())
        };
        let sum = sum.terms().iter().map(first).collect::<Linear>()
            + Linear::constant(sum.offset().clone());
        Comparison { sum, relation: *relation }
    }
}

/// Adds up comparisons to a contradiction, if they have no rational solution. Those of the background
/// are first added into one line, in which all the variables that a reader does not know have cancelled.
pub(super) fn add_up(
    told: &[Comparison],
    background: &[Comparison],
    name: Name<'_>,
) -> Option<Sum> {
    let all = [told, background].concat();
    let factors = multipliers(&all, &Budget::default().with_work(SUM_WORK)).ok()??;
    let (told_factors, background_factors) = factors.split_at(told.len());
    let mut forced = Linear::default();
    for (comparison, factor) in background.iter().zip(background_factors) {
        forced.add_scaled(&comparison.sum, factor);
    }
    let summand = |sum: &Linear, factor: &Int| {
        // An equation that is subtracted is turned round and added.
        let sum = if factor.is_negative() { -sum } else { sum.clone() };
        let [left, right] = sides(&sum).map(|side| write_sum(&side, name));
        Summand {
            factor: write_number(&factor.abs()),
            left,
            right,
            is_equation: false,
            is_forced: false,
        }
    };
    let mut summands = Vec::new();
    if forced != Linear::default() {
        summands.push(Summand { is_forced: true, ..summand(&forced, &Int::ONE) });
    }
    let mut total = forced;
    for (comparison, factor) in
        told.iter().zip(told_factors).filter(|(_, factor)| !factor.is_zero())
    {
        let is_equation = comparison.relation == Relation::Equal;
        summands.push(Summand { is_equation, ..summand(&comparison.sum, factor) });
        total.add_scaled(&comparison.sum, factor);
    }
    Some(Sum { summands, total: Text::code(write_number(total.offset()) + " <= 0") })
}
