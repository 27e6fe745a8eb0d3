//! The steps that belong to no path: simplification, and the work of the other methods.
//!
//! The theory hands over its rules and their evidence. They are put into the program's names here, at
//! once, as those names do not outlive the check.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::vec::Vec;

use super::diagrams::merge_equal_rows;
use super::gather::{self, Reader};
use super::names::MOST_LINES;
use super::numbers::{add_up, write_lengths};
use super::{Event, Evidence, Figure, Names, Recorder, Rewritten, StepKind, Text, fill, quoted};
use crate::automata::{Language, Lasso};
use crate::budget::Budget;
use crate::collections::Map;
use crate::conjunction::{Conjunction, Membership};
use crate::ids::StrId;
use crate::inference::{
    Basis, Conclusion, Conjunct, Inference, Justification, Lemma, Naming, Obstacle, Refutation,
    Rewrite, Rule,
};
use crate::outcome::Reason;
use crate::presburger::Lit;
use crate::term::{Assignment, Constant, Evaluator, Op, Span, TermId, Terms};
use crate::word::Word;

/// The most work spent on the automata, or the example words, of one step.
const WORK: u64 = 200_000;
/// The most constraints without a common word that are drawn, and the most lengths that get a word.
const MOST_CONSTRAINTS: usize = 8;
const EXAMPLE_LENGTHS: usize = 3;

#[derive(Clone)]
pub(crate) struct Aside {
    pub(super) topic: Topic,
    /// The facts in play.
    pub(super) lines: Vec<Text>,
    pub(super) evidence: Vec<Evidence>,
    pub(super) source: Option<Span>,
    /// The statements that the step rests on.
    pub(super) uses: Vec<Span>,
    /// Constraints on one string that share no word: the string, their automata and their figures.
    pub(super) subject: Text,
    pub(super) readers: Vec<Reader>,
    pub(super) figures: Vec<Figure>,
}

impl Aside {
    fn new(topic: Topic, lines: Vec<Text>, evidence: Vec<Evidence>) -> Self {
        let (subject, readers, figures) = Default::default();
        Self { topic, lines, evidence, source: None, uses: Vec::new(), subject, readers, figures }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Topic {
    Simplified,
    /// The statements conflict without any method's lemma.
    Contradiction,
    /// The lemmas and the statements add up to a contradiction.
    NumbersConflict,
    Guessed,
    EquationsSolved {
        systems: usize,
    },
    EquationsRefuted {
        systems: usize,
    },
    NoCommonWord,
    PossibleLengths,
    LettersClash,
    NoLetters,
    LengthsProposed,
    LettersFit,
    ValuesFail,
}

impl Topic {
    /// Whether the step only changes the form of the statements that it uses.
    pub fn only_prepares(self) -> bool {
        matches!(self, Topic::Simplified)
    }

    pub fn outline(self) -> (StepKind, &'static str) {
        let title = match self {
            Topic::Simplified => return (StepKind::Simplification, "Simplified"),
            Topic::NumbersConflict => return (StepKind::Arithmetic, "The numbers conflict"),
            Topic::LengthsProposed => return (StepKind::Arithmetic, "The numbers fit"),
            Topic::Contradiction => "A direct contradiction",
            Topic::Guessed => "A lucky guess",
            Topic::EquationsSolved { .. } => "The equations align",
            Topic::EquationsRefuted { .. } => "The equations clash",
            Topic::NoCommonWord => "No common word",
            Topic::PossibleLengths => "Possible lengths",
            Topic::LettersClash => "Letters clash",
            Topic::NoLetters => "No letters fit",
            Topic::LettersFit => "Letters fit",
            Topic::ValuesFail => "The values fail",
        };
        (StepKind::Equation, title)
    }

    pub fn sentence(self) -> Text {
        const ALIGN: &str = "These equations are not assignments, so we align their sides: what starts one must start the other.";
        const LINE_UP: &str = "We fix the lengths that the arithmetic proposes, and line the strings up letter by letter.";
        Text::plain(match self {
            Topic::Simplified => "We put definitions in place of their variables, and simplify what that lays open.".into(),
            Topic::Contradiction => "The assertions contradict one another before any automaton is needed.".into(),
            Topic::NumbersConflict => "With what we have learnt, the lengths and numbers cannot meet the assertions.".into(),
            Topic::Guessed => "We try a few short words made of the program's own literals, and some pass.".into(),
            Topic::EquationsSolved { systems } => format!("{ALIGN} Among {systems} systems, one is solved."),
            Topic::EquationsRefuted { systems: 1 } => format!("{ALIGN} Every case ends in a clash or comes round again."),
            Topic::EquationsRefuted { systems } => {
                format!("{ALIGN} That leads to {systems} systems, and each ends in a clash or comes round again.")
            }
            Topic::NoCommonWord => "No word satisfies all of these, so we rule them out together.".into(),
            Topic::PossibleLengths => "The arithmetic has proposed a length that these constraints do not allow. \
                We tell it which lengths they do allow.".into(),
            Topic::LettersClash => format!("{LINE_UP} Letters clash whenever all of these hold, so we rule that out."),
            Topic::NoLetters => format!("{LINE_UP} No choice of letters meets all of these, so we rule out these lengths."),
            Topic::LengthsProposed => "We leave the letters aside at first, and find lengths that meet the arithmetic.".into(),
            Topic::LettersFit => "At those lengths we line the strings up, each under those that it is a part of. No two letters clash.".into(),
            Topic::ValuesFail => "These values fail an assertion that was left out of the search for them, so we look again.".into(),
        })
    }
}

impl Obstacle {
    pub(crate) fn reason(self, terms: &Terms) -> Reason {
        const NOT_FOUND: &str = "no model or refutation was found";
        Reason::Incomplete(match self {
            Obstacle::RejectedCommand => "an earlier command was rejected".into(),
            Obstacle::DivisionByZero => "the answer depends on what a division by 0 gives".into(),
            Obstacle::UncountedLength => format!(
                "lengths are undecidable in general where a replacement is a variable or a function cannot count, and {NOT_FOUND}"
            ),
            Obstacle::OpenTerm(term) => {
                format!("{NOT_FOUND} for the constraints on {}", terms.show(term))
            }
            Obstacle::Equations => {
                format!("the equations are outside the straight-line fragment, and {NOT_FOUND}")
            }
        })
    }
}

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
        Some(binding(names.terms.show(variable), &value))
    };
    names.vocabulary.variables.iter().filter_map(line).take(MOST_LINES).collect()
}

impl Recorder<'_> {
    fn aside(&mut self, aside: Aside) {
        self.record_aside(Event::Aside(aside.into()));
    }

    /// Tells what the simplifier has done, if that is more than to take `and`s apart.
    pub fn simplification(
        &mut self,
        terms: &mut Terms,
        before: &[Conjunct],
        after: &[Conjunct],
        definitions: &Map<TermId, TermId>,
        rewrites: &[Rewrite],
    ) {
        if definitions.is_empty() && rewrites.is_empty() {
            return;
        }
        let mut by_statement: BTreeMap<Span, [Vec<TermId>; 2]> = BTreeMap::new();
        for conjunct in before.iter().take(MOST_LINES * MOST_LINES) {
            by_statement.entry(conjunct.span).or_default()[0].push(conjunct.formula);
        }
        for conjunct in after {
            by_statement.entry(conjunct.span).and_modify(|[_, after]| after.push(conjunct.formula));
        }
        let all_of = |formulas: &[TermId]| {
            let shown: Vec<Text> =
                formulas.iter().take(MOST_LINES).map(|&it| terms.show_conjunct(it)).collect();
            if shown.is_empty() { Text::code("true") } else { Text::joined_code(&shown, " and ") }
        };
        let rewritten = by_statement.iter().map(|(&span, [before, after])| Rewritten {
            before: all_of(before),
            after: all_of(after),
            source: Some(span),
        });
        let mut statements: Vec<Rewritten> = rewritten.filter(|it| it.before != it.after).collect();
        let uses = statements.iter().filter_map(|it| it.source).collect();
        // A statement that has become false is the one that matters. One that has become true is most
        // often a definition, and is shown as that.
        statements.retain(|it| it.after != Text::code("true") || definitions.is_empty());
        statements.sort_by_key(|it| it.after != Text::code("false"));
        statements.truncate(MOST_LINES);

        let mut defined: Vec<(&TermId, &TermId)> = definitions.iter().collect();
        defined.sort_unstable();
        let definition = |(name, value): (&TermId, &TermId)| Rewritten {
            before: terms.show(*name),
            after: terms.show(*value),
            source: None,
        };
        let values: Vec<Rewritten> = defined.into_iter().take(MOST_LINES).map(definition).collect();
        let mut steps = Vec::new();
        for Rewrite { op, args, after, .. } in rewrites {
            let before = terms.make(*op, args);
            let (before, after) = (terms.show(before), terms.show(*after));
            let is_known = |it: &Rewritten| (&it.before, &it.after) == (&before, &after);
            let is_trivial = matches!(args[..], [a, b] if a == b) && *op == Op::Equal;
            if before != after && !is_trivial && !statements.iter().any(is_known) {
                steps.push(Rewritten { before, after, source: None });
            }
        }
        if values.is_empty() && statements.is_empty() {
            return;
        }
        let mut evidence =
            Vec::from_iter((!statements.is_empty()).then_some(Evidence::Rewriting(statements)));
        evidence.extend((!values.is_empty()).then_some(Evidence::Definitions(values)));
        let lines = evidence.iter().flat_map(Evidence::lines).collect();
        evidence.extend((!steps.is_empty()).then_some(Evidence::Rewriting(steps)));
        self.aside(Aside { uses, ..Aside::new(Topic::Simplified, lines, evidence) });
    }

    /// Tells of a method's lemma, whose premises have become these literals.
    pub fn lemma(
        &mut self,
        lemma: &Lemma,
        premises: &[Lit],
        conjunction: &Conjunction,
        names: &Names<'_>,
    ) {
        let mut lines = names.literals(premises);
        let mut evidence = Vec::new();
        self.learnt = Some(match &lemma.conclusion {
            Conclusion::False => {
                names.clause(&premises.iter().map(|&lit| !lit).collect::<Vec<_>>())
            }
            Conclusion::LengthAmong { length, lengths } => {
                let examples = words_by_length(lengths);
                let lengths = write_lengths(&names.sum(length), lengths);
                evidence.push(Evidence::Values(
                    [lengths.clone()].into_iter().chain(examples).collect(),
                ));
                fill("if {}, then {}", &[&super::list(lines.clone()), &lengths])
            }
        });
        let topic = match &lemma.rule {
            Rule::Nielsen(graph) => {
                let systems = graph
                    .as_ref()
                    .map(|graph| names.by_class(conjunction.classes()).systems(graph));
                lines = systems.as_ref().map_or(lines, |it| it.systems[0].equations.clone());
                evidence.push(systems.map_or(Evidence::Conflict(lines.clone()), Evidence::Systems));
                Topic::EquationsRefuted { systems: graph.as_ref().map_or(1, |graph| graph.total) }
            }
            Rule::LetterClash(grid) | Rule::NoLetters(grid) => {
                evidence.extend(grid.as_ref().map(|grid| Evidence::Rows(names.rows(grid))));
                evidence.push(Evidence::Conflict(lines.clone()));
                if matches!(lemma.rule, Rule::NoLetters(_)) {
                    Topic::NoLetters
                } else {
                    Topic::LettersClash
                }
            }
            Rule::NoCommonWord => {
                evidence.push(Evidence::Conflict(lines.clone()));
                Topic::NoCommonWord
            }
            Rule::Lengths => Topic::PossibleLengths,
            // The search has told its own steps, and the next path will say what was learnt.
            _ => return,
        };
        let mut aside = Aside::new(topic, lines, evidence);
        aside.uses = premises.iter().map(|&lit| names.source_of(lit)).collect();
        if matches!(topic, Topic::NoCommonWord) && self.wants_evidence() {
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
            Basis::Elimination => {}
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
                if !evidence.lines().is_empty() {
                    self.aside(Aside::new(Topic::LettersFit, values(), [evidence].into()));
                }
            }
        }
    }

    /// Tells of the sides and the lengths that letters have been found for.
    fn proposal(&mut self, words: &Map<StrId, Word>, conjunction: &Conjunction, names: &Names<'_>) {
        let named = conjunction
            .strings()
            .iter()
            .filter_map(|&it| Some((names.own_label(it)?, words.get(&it)?.len())));
        let mut named: Vec<_> = named.collect();
        named.sort_by_key(|(_, length)| *length == 0);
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
            Justification::Definition(naming) => matches!(naming, Naming::Difference),
            _ => false,
        };
        let lemmas = learnt.iter().filter(is_lemma).take(MOST_LINES);
        let lemmas: Vec<Text> = lemmas.map(|lemma| names.clause(&lemma.clause)).collect();
        let failed = gather::failed(names.terms, statement, values);
        let mut evidence = Vec::from_iter((!failed.is_empty()).then_some(Evidence::Failed(failed)));
        let values = bindings(values, names);
        evidence.extend((!values.is_empty()).then_some(Evidence::Values(values)));
        evidence.extend((!lemmas.is_empty()).then_some(Evidence::Learnt(lemmas)));
        let lines = [names.terms.show(statement.formula)].into();
        let (source, uses) = (Some(statement.span), [statement.span].into());
        self.aside(Aside { source, uses, ..Aside::new(Topic::ValuesFail, lines, evidence) });
    }

    /// Tells why the engine has run out of choices, unless the steps so far have shown it.
    pub fn refutation(&mut self, refutation: Option<&Refutation>, names: &Names<'_>) {
        let Some(Refutation { used, comparisons }) = refutation else {
            return;
        };
        let mut statements = Vec::new();
        let mut lemmas = Vec::new();
        let mut is_direct = true;
        for inference in used.iter().take(MOST_LINES) {
            match &inference.justification {
                Justification::Assertion(conjunct) => statements.push(*conjunct),
                Justification::Lemma(rule) => {
                    is_direct &= !rule.is_a_methods();
                    lemmas.push(names.clause(&inference.clause));
                }
                Justification::Definition(Naming::Gate | Naming::Switch)
                | Justification::SetAside(_) => {}
                Justification::Definition(_) => lemmas.push(names.clause(&inference.clause)),
            }
        }
        let sum = add_up(comparisons, &[], &|number| names.number(number));
        if !is_direct && sum.is_none() {
            return;
        }
        let lines: Vec<Text> = statements.iter().map(|it| names.terms.show(it.formula)).collect();
        let mut evidence = Vec::from_iter(sum.map(Evidence::Sum));
        evidence.extend((!lines.is_empty()).then(|| Evidence::Conflict(lines.clone())));
        // Where the simplifier has changed them, a reader needs to see what they were.
        let rewritten =
            statements.iter().zip(&lines).filter_map(|(it, line)| self.rewritten(it.span, line));
        let rewritten: Vec<Rewritten> = rewritten.collect();
        evidence.extend((!rewritten.is_empty()).then_some(Evidence::Rewriting(rewritten)));
        evidence.extend((!lemmas.is_empty()).then_some(Evidence::Learnt(lemmas)));
        let topic = if is_direct { Topic::Contradiction } else { Topic::NumbersConflict };
        let uses: Vec<Span> = statements.iter().map(|it| it.span).collect();
        self.aside(Aside {
            source: uses.last().copied(),
            uses,
            ..Aside::new(topic, lines, evidence)
        });
    }
}
