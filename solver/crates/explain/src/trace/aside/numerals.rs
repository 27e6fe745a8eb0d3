//! The steps for a value and a length that no numeral of a string has.

use alloc::format;
use alloc::vec;
use alloc::vec::Vec;

use engine::{Int, Linear};
use theory::inference::{Misreading, Reading};

use super::Topic;
use crate::trace::{Evidence, Names, Text, fill};

fn number(value: &Int, names: &Names<'_>) -> Text {
    names.sum(&Linear::constant(value))
}

fn proposed(reading: &Reading, names: &Names<'_>) -> Text {
    let (value, length) = (number(&reading.value, names), number(&reading.length, names));
    let parts = [&names.number(reading.number), &value, &names.value(reading.subject), &length];
    fill("Proposed: {}` = `{} and `len(`{}`) = `{}", &parts)
}

/// The topic, and the proposal with what is wrong with it.
pub(super) fn explain(
    reading: &Reading,
    misreading: &Misreading,
    names: &Names<'_>,
) -> (Topic, Evidence) {
    let subject = names.value(reading.subject);
    let digits = Text::plain(format!("{}", format!("{}", reading.value).len()));
    let mut lines: Vec<Text> = vec![proposed(reading, names)];
    let topic = match misreading {
        Misreading::TooLarge => {
            lines.push(fill("Digits that this value needs: {}", &[&digits]));
            Topic::NumeralLength
        }
        Misreading::TooSmall { zeros } => {
            lines.push(fill("Digits that this value has: {}", &[&digits]));
            lines.push(fill(
                "Leading zeros that {} can have: {}",
                &[&subject, &Text::plain(format!("{zeros}"))],
            ));
            Topic::NumeralLength
        }
        Misreading::InGap { below, above, is_at_length } => {
            let scope = Text::plain(if *is_at_length { " at this length" } else { "" });
            for (nearest, side) in [(below, "below"), (above, "above")] {
                let nearest = nearest.as_ref().map_or(Text::plain("none"), |it| number(it, names));
                lines.push(fill(
                    "The nearest value {} it{}: {}",
                    &[&Text::plain(side), &scope, &nearest],
                ));
            }
            Topic::NumeralGap
        }
        Misreading::TooClose(other) => {
            lines.push(proposed(other, names));
            Topic::NumeralRatio
        }
        Misreading::SamePlace(other) => {
            lines.push(proposed(other, names));
            Topic::SameNumeral
        }
        Misreading::SameValue(other) => {
            lines.push(proposed(other, names));
            Topic::SameValue
        }
        Misreading::Joined(whole) => {
            lines[0] = fill(
                "Its parts give {} another value than the one proposed",
                &[&names.value(*whole)],
            );
            Topic::JoinedNumerals
        }
        &Misreading::NoDigits { places } => Topic::NoDigits { places },
    };
    (topic, Evidence::Values(lines))
}
