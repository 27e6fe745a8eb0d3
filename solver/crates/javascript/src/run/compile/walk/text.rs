//! Evaluates the strings of a round, as words, leaves and functions of those.

use alloc::vec;
use alloc::vec::Vec;

use automata::streaming::{Lang, Mapping, Part, Text, leaves};
use automata::{Automaton, Realtime};
use base::Word;
use terms::functions::{Anatomy, Conversion};
use terms::patterns::CUT;
use terms::{Op, TermId};

use super::super::plan::Measure;
use super::super::round::Made;
use super::super::{Step, misfit};
use super::code::Format;
use super::number::{Number, Sum};
use super::{Meaning, Walk};
use crate::formulas::Slice;

/// A string with at most so many values may take a round for each.
const MOST_WORDS: usize = 256;

/// The words of a deterministic automaton, unless there are many.
fn few_words(automaton: &Automaton) -> Option<Vec<Word>> {
    let (mut pending, mut words) = (vec![(0, Vec::new())], Vec::new());
    while let Some((state, word)) = pending.pop() {
        for edge in automaton.graph().edges(state) {
            if word.len() > automaton.state_count()
                || pending.len() + words.len() + (edge.hi - edge.lo) as usize > MOST_WORDS
            {
                return None;
            }
            pending.extend(
                (edge.lo..=edge.hi).map(|letter| (edge.to, [&word[..], &[letter]].concat())),
            );
        }
        words.extend(automaton.is_accepting(state).then(|| word.into()));
    }
    Some(words)
}

impl Walk<'_, '_> {
    pub(super) fn text(&mut self, term: TermId) -> Step<Text> {
        match self.meaning(term, |walk, term| walk.evaluate_text(term).map(Meaning::Text))? {
            Meaning::Text(text) => Ok(text),
            _ => unreachable!("a term has one sort"),
        }
    }

    fn evaluate_text(&mut self, term: TermId) -> Step<Text> {
        let (op, args) = (self.op(term), self.args(term));
        if let Some(word) = self.run.formulas.as_word(term) {
            return Ok(vec![Part::Word(word)]);
        } else if term == self.plan.subject {
            return Ok(self.tape.clone());
        } else if !self.varies(term) {
            self.may_mend()?;
            return self.plan.add_extra(term);
        }
        // `word.charAt(0)` is best taken as the first letter of the word, and only failing that as a function.
        if let Some(&Slice { subject, start, end }) =
            self.run.formulas.slices.get(&term).filter(|_| op != Op::Substring)
        {
            let (whole, ends) = (self.text(subject)?, [self.number(start)?, self.number(end)?]);
            if let [Number::Sum(start), Number::Sum(end)] = ends
                && let Ok(piece) = self.slice(&whole, Measure::Letters, [&start, &end])?
            {
                return Ok(piece);
            }
        }
        match (op, self.round.made.get(&term)) {
            (Op::Ite, _) => self.branch(term).and_then(|branch| self.text(branch)),
            (Op::Concat, _) => {
                let parts: Step<Vec<Text>> = args.iter().map(|&part| self.text(part)).collect();
                Ok(self.expanded(&parts?.concat()))
            }
            (Op::Substring, _) => self.substring(args[0], args[1], args[2]),
            (Op::FromCode, _) => self.number(args[0]).and_then(|it| self.spelt(it, Format::Letter)),
            (Op::FromInt, _) => self.number(args[0]).and_then(|it| self.spelt(it, Format::Natural)),
            (_, Some(&Made::Numeral(number, radix))) => {
                self.number(number).and_then(|it| self.spelt(it, Format::Numeral(radix)))
            }
            (_, Some(&Made::Item(list, index))) if list == self.plan.subject => {
                let start = self.sum(index)?;
                let mut item = self.slice_of_tape([&start, &start.clone().shifted(1)])?;
                item.pop_if(|last| *last == Part::Word([CUT][..].into()));
                Ok(item)
            }
            (_, Some(_)) => misfit("it walks along two strings at once"),
            (Op::Function(_), _) if args.len() == 1 => {
                let argument = self.text(args[0])?;
                let is_constant = self.constant(&argument)?.is_some();
                match if is_constant { None } else { self.mapping(op, &argument)? } {
                    Some(mapping) => Ok(vec![Part::Apply(mapping, argument)]),
                    None => self.folded(term).and_then(|word| self.text(word)),
                }
            }
            _ => self.folded(term).and_then(|word| self.text(word)),
        }
    }

    /// SMT-LIB's `substr`, which is empty if it starts before the subject does.
    fn substring(&mut self, subject: TermId, start: TermId, count: TermId) -> Step<Text> {
        let (start, count) = (self.number(start)?, self.number(count)?);
        if let Some(word) = self.run.formulas.as_word(subject) {
            let count = self.clamped(count, word.len())?;
            let start = match start {
                Number::Sum(_) if !self.is_natural(start.clone())? => return Ok(Text::new()),
                Number::Sum(_) => Number::of(self.clamped(start, word.len())? as i64),
                code => code,
            };
            return self.spelt(start, Format::Slice(word, count));
        } else if !self.is_natural(start.clone())? {
            return Ok(Text::new());
        }
        let start = self.as_sum(start)?;
        let end = start.plus(&self.as_sum(count)?);
        if subject == self.plan.subject {
            return self.slice_of_tape([&start, &end]);
        }
        let whole = self.text(subject)?;
        self.slice(&whole, Measure::Letters, [&start, &end])?
            .or(misfit("it walks along two strings at once"))
    }

    fn slice_of_tape(&mut self, ends: [&Sum; 2]) -> Step<Text> {
        let tape = self.tape.clone();
        self.slice(&tape, self.plan.measure, ends)?.or_else(|miss| self.make_room(miss))
    }

    /// The transducer of a function for an argument, if it has one.
    fn mapping(&mut self, function: Op, argument: &[Part]) -> Step<Option<Mapping>> {
        let Op::Function(index) = function else { return Ok(None) };
        // The rule for a Σ at the end of a word makes `toLowerCase` large. Most arguments can do without it.
        let is_plain = self.run.formulas.is_conversion(function, Conversion::LowerCase) && {
            let pattern = self.run.formulas.own_pattern("[^]Σ", "")?;
            let regex = self.run.formulas.terms.pattern(pattern);
            let language = self.regex_language(regex)?;
            self.cases(&self.expanded(argument), language)?.is_empty()
        };
        if let Some(&known) = self.memo().mappings.get(&(function, is_plain)) {
            return Ok(known);
        }
        self.run.formulas.prepare(function)?;
        let traits = self.run.formulas.terms.function_at(index).traits();
        let recipe = if let (Anatomy::Transducer(plain), true) = (traits.anatomy, is_plain) {
            Some(plain)
        } else {
            traits.transducer
        };
        let transducer = recipe.map(|it| it.build(&self.budget)).transpose()?.flatten();
        let machine = transducer.map(|it| Realtime::of(&it, &self.budget)).transpose()?.flatten();
        let mapping = machine.map(|it| self.store().mapping(it));
        self.memo().mappings.insert((function, is_plain), mapping);
        Ok(mapping)
    }

    /// The function that keeps just the ends of a list's items, so that its length counts them.
    pub(super) fn item_ends(&mut self) -> Step<Mapping> {
        if let Some(known) = self.memo().item_ends {
            return Ok(known);
        }
        let mapping = self.store().mapping(Realtime::keeping(CUT, CUT, &self.budget)?);
        self.memo().item_ends = Some(mapping);
        Ok(mapping)
    }

    /// The value of any other term, as a literal. Its arguments must have few values, and each takes a round.
    pub(super) fn folded(&mut self, term: TermId) -> Step<TermId> {
        let mut literals = Vec::new();
        for argument in self.args(term) {
            literals.push(match self.run.formulas.terms.sort(argument) {
                terms::Sort::Int => {
                    let value = self.number(argument).and_then(|it| self.pin(it))?;
                    self.run.formulas.int(value)
                }
                _ => match self.text(argument).and_then(|it| self.pin_text(&it))? {
                    Some(word) => self.run.formulas.word(word),
                    None => {
                        return misfit(
                            "it calls a function on a string that no transducer computes",
                        );
                    }
                },
            });
        }
        let value = self.run.formulas.apply(self.op(term), &literals)?;
        if self.run.formulas.is_literal(value) { Ok(value) } else { misfit("it divides by 0") }
    }

    /// The word that a text is, if its leaves can be just one each.
    pub(super) fn constant(&mut self, text: &[Part]) -> Step<Option<Word>> {
        let mut letters = Vec::new();
        for part in self.expanded(text) {
            let word = match &part {
                Part::Word(word) => Some(word.clone()),
                Part::Leaf(_) => self.store().automaton(self.language_of(&part)).only_word(),
                Part::Apply(mapping, argument) => match self.constant(argument)? {
                    Some(word) => self.store().result(*mapping, &word, &self.budget)?,
                    None => self.store().automaton(self.language_of(&part)).only_word(),
                },
            };
            let Some(word) = word else { return Ok(None) };
            letters.extend_from_slice(&word);
        }
        Ok(Some(letters.into()))
    }

    /// Takes one of the values of a text, if it has few.
    pub(super) fn pin_text(&mut self, text: &[Part]) -> Step<Option<Word>> {
        self.pin_among(text, MOST_WORDS)
    }

    pub(super) fn pin_among(&mut self, text: &[Part], most: usize) -> Step<Option<Word>> {
        let text = self.expanded(text);
        let of_leaves: Text = leaves(&text).into_iter().map(Part::Leaf).collect();
        for parts in [of_leaves, text.clone()] {
            let open: Vec<&Part> = parts.iter().filter(|it| !matches!(it, Part::Word(_))).collect();
            let words = |part: &&Part| few_words(self.store().automaton(self.language_of(part)));
            let Some(all) = open.iter().map(words).collect::<Option<Vec<_>>>() else { continue };
            if all.iter().fold(1, |count: usize, words| count.saturating_mul(words.len())) > most {
                continue;
            }
            for (part, words) in open.into_iter().zip(all) {
                let word = Automaton::word(&words[self.choose(words.len())?]);
                let language: Lang = self.store().language(&word, &self.budget)?;
                self.require(core::slice::from_ref(part), language)?;
                self.results.insert(part.clone(), language);
            }
            return self.constant(&text);
        }
        Ok(None)
    }
}
