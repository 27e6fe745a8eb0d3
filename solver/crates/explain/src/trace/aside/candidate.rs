//! The steps for values that a method proposes, and for those that then fail a statement.

use alloc::format;
use alloc::vec::Vec;

use base::{Map, SharedSort, Word};
use terms::{Assignment, Constant, TermId};
use theory::StrId;
use theory::conjunction::Conjunction;
use theory::inference::{
    Basis, Conjunct, Inference, Justification, Naming, Pumped, Repeat, Rule, Symbol,
};

use super::{Aside, Topic};
use crate::trace::diagrams::merge_equal_rows;
use crate::trace::names::MOST_LINES;
use crate::trace::print::show;
use crate::trace::{Evidence, Names, Recorder, Text, fill, gather, quoted};

fn binding(name: Text, value: &Text) -> Text {
    fill("{}` = `{}", &[&name, value])
}

/// The program's variables that have a value, in the order of the source.
fn bindings(values: &Assignment, names: &Names<'_>) -> Vec<Text> {
    let line = |&variable: &TermId| {
        names.terms.as_variable(variable).filter(|it| !it.label.is_empty())?;
        let value = match values.values.get(&variable)? {
            Constant::Word(word) => quoted(word),
            other => Text::code(format!("{}", other.clone().into_value()?)),
        };
        Some(binding(show(names.terms, variable), &value))
    };
    names.vocabulary.variables.iter().filter_map(line).take(MOST_LINES).collect()
}

impl Recorder<'_> {
    /// Tells how a method has found a candidate.
    pub fn candidate(
        &mut self,
        basis: &Basis,
        words: &Map<StrId, Word>,
        conjunction: &Conjunction,
        names: &Names<'_>,
    ) {
        let line = |&string: &StrId| {
            Some(binding(Text::variable(names.own_label(string)?), &quoted(words.get(&string)?)))
        };
        let values =
            || conjunction.strings().iter().filter_map(line).take(MOST_LINES).collect::<Vec<_>>();
        match basis {
            Basis::Elimination | Basis::Pumping(None) | Basis::Equivalence(None) => {}
            Basis::Numerals => {
                self.proposal(words, conjunction, names);
                if !values().is_empty() {
                    self.aside(Aside::new(
                        Topic::NumeralsFit,
                        values(),
                        [Evidence::Values(values())].into(),
                    ));
                }
            }
            Basis::Pumping(Some(pumped)) => {
                self.pumped(pumped, values(), &names.by_class(conjunction.classes()))
            }
            Basis::Equivalence(Some(found)) => self.sides_as_wanted(found, names),
            Basis::Nielsen(graphs) => {
                let by_class = names.by_class(conjunction.classes());
                let all: Vec<_> =
                    graphs.iter().take(MOST_LINES).map(|graph| by_class.systems(graph)).collect();
                let lines = all.iter().flat_map(|it| it.systems[0].equations.clone()).collect();
                let evidence =
                    all.into_iter().map(Evidence::Systems).chain([Evidence::Values(values())]);
                let systems = graphs.iter().map(|graph| graph.total).sum();
                self.aside(Aside::new(
                    Topic::EquationsSolved { systems },
                    lines,
                    evidence.collect(),
                ));
            }
            Basis::Letters(grid) => {
                self.proposal(words, conjunction, names);
                let mut rows =
                    grid.as_ref().map(|grid| names.rows(grid)).filter(|it| !it.rows.is_empty());
                rows.iter_mut().for_each(merge_equal_rows);
                let evidence = rows.map_or_else(|| Evidence::Values(values()), Evidence::Rows);
                if !matches!(&evidence, Evidence::Values(values) if values.is_empty()) {
                    self.aside(Aside::new(Topic::LettersFit, values(), [evidence].into()));
                }
            }
        }
    }

    /// Tells of a solution of equations in which words are repeated.
    fn pumped(&mut self, pumped: &Pumped, values: Vec<Text>, names: &Names<'_>) {
        let line = |Repeat { variable, unit, times, is_lap }: &Repeat| {
            let template = match (is_lap, &pumped.graph) {
                (true, _) => "A loop starts {} with {}, {} times over",
                (false, Some(_)) => "What is left of {} is {}, {} times over",
                (false, None) => "{} is {}, {} times over",
            };
            let variable = names.side(&[Symbol::Variable(*variable)]);
            fill(template, &[&variable, &names.side(unit), &Text::plain(format!("{times}"))])
        };
        let repeats = pumped.repeats.iter().take(MOST_LINES).map(line);
        let mut evidence =
            Vec::from_iter(pumped.graph.as_ref().map(|it| Evidence::Systems(names.systems(it))));
        evidence.push(Evidence::Values(repeats.chain(values).collect()));
        let lines = pumped.equations.iter().take(MOST_LINES).map(|it| names.equation(it)).collect();
        let topic = if pumped.graph.is_some() { Topic::Pumped } else { Topic::Powers };
        self.aside(Aside::new(topic, lines, evidence));
    }

    /// Tells of the sides and the lengths that letters have been found for.
    fn proposal(&mut self, words: &Map<StrId, Word>, conjunction: &Conjunction, names: &Names<'_>) {
        let named = conjunction
            .strings()
            .iter()
            .filter_map(|&it| Some((names.own_label(it)?, words.get(&it)?.len())));
        let mut named: Vec<_> = named.collect();
        named.shared_sort_by_key(|(_, length)| *length == 0);
        let line = |(label, length): &(_, usize)| {
            fill("`len(`{}`) = `{}", &[&Text::variable(label), &Text::code(format!("{length}"))])
        };
        let lengths: Vec<Text> = named.iter().take(MOST_LINES).map(line).collect();
        let choices = names.choices(conjunction);
        let mut evidence =
            Vec::from_iter((!lengths.is_empty()).then_some(Evidence::Values(lengths)));
        evidence.extend((!choices.is_empty()).then_some(Evidence::Choices(choices)));
        if !evidence.is_empty() {
            let lines = names.literals(&conjunction.selection.comparisons);
            self.aside(Aside::new(Topic::LengthsProposed, lines, evidence));
        }
    }

    /// Tells of a model that was found by trying.
    pub fn guess(&mut self, values: &Assignment, names: &Names<'_>) {
        let lines = bindings(values, names);
        if !lines.is_empty() {
            self.aside(Aside::new(Topic::Guessed, lines.clone(), [Evidence::Values(lines)].into()));
        }
    }

    /// Tells that values have failed a statement, and what was learnt from that.
    pub fn failure(
        &mut self,
        statement: Conjunct,
        values: &Assignment,
        learnt: &[Inference],
        names: &Names<'_>,
    ) {
        let is_lemma = |it: &&Inference| match &it.justification {
            Justification::Lemma(rule) => !matches!(rule, Rule::Length),
            Justification::Definition(naming) => {
                matches!(naming, Naming::Difference | Naming::FirstMatch)
            }
            _ => false,
        };
        let lemmas = learnt.iter().filter(is_lemma).take(MOST_LINES);
        let lemmas: Vec<Text> = lemmas.map(|lemma| names.clause(&lemma.clause)).collect();
        let failed = gather::failed(names.terms, statement, values);
        let mut evidence = Vec::from_iter((!failed.is_empty()).then_some(Evidence::Failed(failed)));
        let values = bindings(values, names);
        evidence.extend((!values.is_empty()).then_some(Evidence::Values(values)));
        evidence.extend((!lemmas.is_empty()).then_some(Evidence::Learnt(lemmas)));
        let lines = [show(names.terms, statement.formula)].into();
        let (source, uses) = (Some(statement.span), [statement.span].into());
        self.aside(Aside { source, uses, ..Aside::new(Topic::ValuesFail, lines, evidence) });
    }
}
