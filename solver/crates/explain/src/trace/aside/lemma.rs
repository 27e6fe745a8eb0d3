//! The step for a method that has refuted some facts, or has found which lengths they allow.

use alloc::format;
use alloc::vec::Vec;

use automata::{Language, Lasso};
use base::Budget;
use elimination::Listener;
use engine::Lit;
use terms::Evaluator;
use theory::conjunction::{Conjunction, Membership};
use theory::inference::{Conclusion, Lemma, Rule};

use super::{Aside, Topic, numerals};
use crate::trace::diagrams::shifted_rows;
use crate::trace::numbers::write_lengths;
use crate::trace::{Evidence, Figure, Names, Recorder, Text, fill, list, quoted};

/// The most work spent on the automata, or the example words, of one step.
const WORK: u64 = 200_000;
/// The most constraints without a common word that are drawn, and the most lengths that get a word.
const MOST_CONSTRAINTS: usize = 8;
const EXAMPLE_LENGTHS: usize = 3;

/// A word of each of the first few lengths.
fn words_by_length(lengths: &Lasso) -> Vec<Text> {
    let budget = Budget::default().with_work(WORK);
    let first = lengths.least().unwrap_or(0);
    let possible = (first..first.saturating_add(200))
        .filter(|&length| lengths.contains(length) && length <= 1000);
    let line = |length: u64| {
        let word = lengths.word(length as usize, &budget).ok()??;
        Some(fill("{} has length {}", &[&quoted(&word), &Text::plain(format!("{length}"))]))
    };
    possible.take(EXAMPLE_LENGTHS).filter_map(line).collect()
}

impl Recorder<'_> {
    /// Tells of a method's lemma, whose premises have become these literals.
    pub fn lemma(
        &mut self,
        lemma: &Lemma,
        premises: &[Lit],
        conjunction: &Conjunction,
        names: &Names<'_>,
    ) {
        let mut lines = names.literals(premises);
        let (mut evidence, mut figures) = (Vec::new(), Vec::new());
        let (mut subject, mut readers) = (Text::default(), Vec::new());
        self.learnt = Some(match &lemma.conclusion {
            Conclusion::Among { subject: string, words } => {
                subject = names.value(*string);
                let reader = self.reader(&format!("{subject}"), &words.clone().into());
                let caption = fill("{}` ∈ `{}", &[&subject, &reader.name]);
                figures.extend(
                    reader.picture.map(|picture| Figure { caption: caption.clone(), picture }),
                );
                readers.push(reader);
                fill("if {}, then {}", &[&list(lines.clone()), &caption])
            }
            Conclusion::False => {
                names.clause(&premises.iter().map(|&lit| !lit).collect::<Vec<_>>())
            }
            Conclusion::Equal(strings) => {
                let [a, b] = strings.map(|string| names.value(string));
                fill("{}` == `{}", &[&a, &b])
            }
            Conclusion::LengthAmong { length, lengths } => {
                let is_length = matches!(lemma.rule, Rule::Lengths);
                let examples = if is_length { words_by_length(lengths) } else { Vec::new() };
                let lengths = write_lengths(&names.sum(length), lengths);
                evidence.push(Evidence::Values(
                    [lengths.clone()].into_iter().chain(examples).collect(),
                ));
                fill("if {}, then {}", &[&list(lines.clone()), &lengths])
            }
        });
        let uses = premises.iter().map(|&lit| names.source_of(lit)).collect();
        let topic = match &lemma.rule {
            Rule::Equivalence(Some(graph)) => {
                let aside = self.equivalence(graph, lines, names);
                let source = premises.last().map(|&lit| names.source_of(lit));
                return self.aside(Aside { uses, source, ..aside });
            }
            Rule::Nielsen(graph) | Rule::Solutions(graph) => {
                let systems = graph
                    .as_ref()
                    .map(|graph| names.by_class(conjunction.classes()).systems(graph));
                lines = systems.as_ref().map_or(lines, |it| it.systems[0].equations.clone());
                evidence.push(systems.map_or(Evidence::Conflict(lines.clone()), Evidence::Systems));
                match lemma.rule {
                    Rule::Solutions(_) => Topic::SolutionSet,
                    _ => {
                        Topic::EquationsRefuted { systems: graph.as_ref().map_or(1, |it| it.total) }
                    }
                }
            }
            Rule::Period(overlap) => {
                evidence.push(Evidence::Rows(shifted_rows(&subject, overlap)));
                evidence.push(Evidence::Learnt(self.learnt.iter().cloned().collect()));
                Topic::Period
            }
            Rule::Numerals(found) => {
                let (topic, proposal) = numerals::explain(&found.0, &found.1, names);
                evidence
                    .extend([proposal, Evidence::Learnt(self.learnt.iter().cloned().collect())]);
                topic
            }
            Rule::LetterClash(grid) | Rule::NoLetters(grid) | Rule::Overlay(grid) => {
                evidence.extend(grid.as_ref().map(|grid| Evidence::Rows(names.rows(grid))));
                evidence.push(Evidence::Conflict(lines.clone()));
                match lemma.rule {
                    Rule::NoLetters(_) => Topic::NoLetters,
                    Rule::Overlay(_) => Topic::Overlay,
                    _ => Topic::LettersClash,
                }
            }
            Rule::Places(grid) => {
                evidence.extend(grid.as_ref().map(|grid| Evidence::Rows(names.rows(grid))));
                Topic::PossiblePlaces
            }
            Rule::NoCommonWord => {
                evidence.push(Evidence::Conflict(lines.clone()));
                Topic::NoCommonWord
            }
            Rule::Lengths => Topic::PossibleLengths,
            // The search has told its own steps, and the next path will say what was learnt.
            _ => return,
        };
        let mut aside =
            Aside { uses, subject, readers, figures, ..Aside::new(topic, lines, evidence) };
        let speaks_of_automata =
            matches!(topic, Topic::NoCommonWord | Topic::NumeralGap | Topic::NoDigits { .. });
        if speaks_of_automata && self.wants_evidence() {
            self.add_automata(&mut aside, premises, conjunction, names);
        }
        self.aside(aside);
    }

    /// Gives a step the automata of the memberships among its premises, if they are all cheap to make.
    fn add_automata(
        &mut self,
        aside: &mut Aside,
        premises: &[Lit],
        conjunction: &Conjunction,
        names: &Names<'_>,
    ) {
        let memberships: Vec<_> =
            conjunction.memberships.iter().filter(|it| premises.contains(&it.premise)).collect();
        let (mut evaluator, budget) = (Evaluator::default(), Budget::default().with_work(WORK));
        let mut language = |membership: &Membership| {
            let mut regex =
                evaluator.constant_regex(names.terms, membership.regex, &budget).ok()?;
            if !membership.premise.is_positive() {
                regex = evaluator.regexes().borrow_mut().complement(regex);
            }
            Language::of_regex(&evaluator.regexes(), regex, &budget).ok()
        };
        let languages: Option<Vec<Language>> = memberships.iter().map(|it| language(it)).collect();
        let Some(languages) = languages.filter(|it| (1..=MOST_CONSTRAINTS).contains(&it.len()))
        else {
            return;
        };
        aside.subject = names.value(memberships[0].subject);
        for (membership, language) in memberships.iter().zip(&languages) {
            let subject = names.value(membership.subject);
            let reader = self.reader(&format!("{subject}"), language);
            let caption = fill(
                "{}` ∈ `{}` = `{}",
                &[&subject, &reader.name, &names.language(membership).text],
            );
            aside.figures.extend(reader.picture.map(|picture| Figure { caption, picture }));
            aside.readers.push(reader);
        }
    }
}
