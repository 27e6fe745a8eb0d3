//! The step that checks a path's lengths and counts.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use elimination::{Arithmetic, FactId};
use engine::{Comparison, IntVar};

use super::names::MOST_LINES;
use super::narrate::Teller;
use super::numbers::{add_up, write_comparison, write_lengths, write_number, write_sum};
use super::{Evidence, Rewritten, Step, Text, fill};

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
                let value = |number: IntVar| {
                    let place = values.binary_search_by_key(&number, |(it, _)| *it).ok()?;
                    Some(&values[place].1)
                };
                let line = |&number: &IntVar| {
                    Some(fill(
                        "{}` = `{}",
                        &[&name(number), &Text::code(write_number(value(number)?))],
                    ))
                };
                let operand = |number: IntVar| match value(number) {
                    Some(value) if value.is_negative() => {
                        Text::code(format!("({})", write_number(value)))
                    }
                    Some(value) => Text::code(write_number(value)),
                    None => name(number),
                };
                let check = |it: &Comparison| Rewritten {
                    before: write_comparison(it, &name),
                    after: write_comparison(it, &operand),
                    source: None,
                };
                let checks: Vec<Rewritten> =
                    comparisons.iter().take(MOST_LINES).map(check).collect();
                let values: Vec<Text> =
                    numbers.in_order.iter().filter_map(line).take(MOST_LINES).collect();
                step.evidence.extend((!values.is_empty()).then_some(Evidence::Values(values)));
                step.evidence.extend((!checks.is_empty()).then_some(Evidence::Checks(checks)));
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
                        let mut lines: Vec<Text> = lengths.iter().map(line).collect();
                        if lines.is_empty() && !facts.is_empty() {
                            lines.push(Text::plain("the counts that the automata allow"));
                        }
                        lines.extend(step.arithmetic.iter().cloned());
                        step.evidence.push(Evidence::Conflict(lines));
                    }
                }
                match facts.is_empty() {
                    true => "The lengths and numbers alone leave no way for all of this to hold.",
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
