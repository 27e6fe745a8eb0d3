//! The step that checks a path's lengths and counts.

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::event::Arithmetic;
use super::names::MOST_LINES;
use super::narrate::Teller;
use super::numbers::{add_up, write_comparison, write_lengths, write_sum};
use super::{Evidence, FactId, Step, Text, fill};
use crate::arith::Comparison;

impl Teller<'_> {
    /// What the path's counters must come to, where their names do not say it.
    pub(super) fn counters(self) -> Option<Evidence> {
        let name = |number| self.path.numbers.name(number);
        let line = |(counter, total): (&String, _)| {
            let total = write_sum(total, &name);
            let template = match counter.starts_with("start(") {
                true => "{} counts the letters before the piece, and must come to {}",
                false => "{} must come to {}",
            };
            (total.to_string() != *counter).then(|| fill(template, &[&Text::code(counter), &total]))
        };
        let counters = self.path.counter_names.iter().zip(&self.path.counters);
        let lines: Vec<Text> = counters.filter_map(line).take(MOST_LINES).collect();
        (!lines.is_empty()).then_some(Evidence::Counters(lines))
    }

    pub(super) fn tell_arithmetic(
        self,
        facts: &[FactId],
        comparisons: &[Comparison],
        outcome: &Arithmetic,
        step: &mut Step,
    ) -> Text {
        let numbers = &self.path.numbers;
        let name = |number| numbers.name(number);
        step.before = self.figures(&self.telling(facts));
        step.arithmetic = comparisons.iter().map(|it| write_comparison(it, &name)).collect();
        let sentence = match outcome {
            Arithmetic::Fits(values) => {
                let line = |number| {
                    let (_, value) =
                        &values[values.binary_search_by_key(number, |(it, _)| *it).ok()?];
                    Some(fill("{}` = `{}", &[&name(*number), &Text::code(value.to_string())]))
                };
                let values: Vec<Text> =
                    numbers.in_order.iter().filter_map(line).take(MOST_LINES).collect();
                step.evidence.extend((!values.is_empty()).then_some(Evidence::Values(values)));
                "Only inputs are left. The lengths and counts that their automata allow can meet the arithmetic."
            }
            Arithmetic::Conflicts { background, lengths } => {
                let [told, background] = [comparisons, background]
                    .map(|all| all.iter().map(|it| numbers.merged(it)).collect::<Vec<_>>());
                match add_up(&told, &background, &name) {
                    Some(sum) => step.evidence.push(Evidence::Sum(sum)),
                    // There is a solution in fractions, so the gaps between lengths must be to blame.
                    None => {
                        let line = |(input, lengths): &(_, alloc::rc::Rc<_>)| {
                            write_lengths(
                                &fill("`len(`{}`)`", &[&self.path.label(*input)]),
                                lengths,
                            )
                        };
                        let lines = lengths.iter().map(line).chain(step.arithmetic.iter().cloned());
                        step.evidence.push(Evidence::Conflict(lines.collect()));
                    }
                }
                match facts.is_empty() {
                    true => {
                        "The lengths and numbers alone leave no way for the assertions to hold."
                    }
                    false => {
                        "Only inputs are left. No lengths and counts that these automata allow meet the arithmetic."
                    }
                }
            }
        };
        step.evidence.extend(self.counters());
        Text::plain(sentence)
    }
}
