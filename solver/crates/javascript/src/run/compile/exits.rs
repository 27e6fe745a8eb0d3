//! The states after a loop, whose variables are functions of what it has read.
//!
//! The rounds that leave in the same way and in the same shape are one *exit*. If there are several, a function
//! `wayOut` says which is taken, and the state is split on that.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use automata::LetterSet;
use automata::streaming::{Part, Text};
use base::{Interner, Letter, Word};
use terms::functions::CompiledLoop;
use terms::patterns::CUT;
use terms::{Op, TermId};

use super::plan::{Measure, Plan};
use super::round::Runner;
use super::snapshot::Snapshot;
use super::stations::{HIGHEST_COUNT, Machine};
use super::{Step, Way};
use crate::formulas::{Cut, Formulas, Range};
use crate::run::merge::Thread;

/// The letter that counts are written in.
pub(super) const TALLY: Letter = '#' as Letter;
/// Constants that are at most so far apart are told by a length.
const WIDEST_SPREAD: i64 = 4_096;

/// The value of a slot after one last round.
#[derive(Clone)]
pub(super) enum Datum {
    /// It is from before the loop.
    Term(TermId),
    Bool(bool),
    Text(Text),
    /// The length of a text, and a constant.
    Count(Text, i64),
    /// The code of a letter.
    Code(Text),
    /// A place between the parts of the tape, or so far outside it. A landmark has its position already.
    Place {
        tape: Rc<[Part]>,
        index: usize,
        offset: i64,
        landmark: Option<TermId>,
    },
    /// A number that is none of these.
    Lost,
}

/// What the rounds of one exit have in common, for one slot.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Kind {
    Term(TermId),
    Bool,
    Text,
    Count(i64),
    Code,
    Place(i64),
    Lost,
}

#[derive(Default)]
pub(super) struct Exits {
    keys: Interner<(Way, Vec<u64>, Vec<Kind>)>,
    /// For each, a snapshot, and its rounds with the data of its slots.
    members: Vec<(Snapshot, BTreeMap<usize, Vec<Datum>>)>,
}

impl Exits {
    pub fn add(
        &mut self,
        way: Way,
        shape: Vec<u64>,
        snapshot: Snapshot,
        data: Vec<Datum>,
        round: usize,
    ) {
        let kind = |datum: &Datum| match *datum {
            Datum::Term(term) => Kind::Term(term),
            Datum::Bool(_) => Kind::Bool,
            Datum::Text(_) => Kind::Text,
            Datum::Count(_, constant) => {
                Kind::Count((constant + WIDEST_SPREAD / 2).div_euclid(WIDEST_SPREAD))
            }
            Datum::Code(_) => Kind::Code,
            Datum::Place { offset, .. } => Kind::Place(offset),
            Datum::Lost => Kind::Lost,
        };
        let (number, is_new) = self.keys.insert((way, shape, data.iter().map(kind).collect()));
        self.members.extend(is_new.then_some((snapshot, BTreeMap::new())));
        self.members[number as usize].1.insert(round, data);
    }
}

/// Makes terms of what a machine leaves.
struct Lifter<'l> {
    formulas: &'l mut Formulas,
    plan: &'l Plan,
    machine: usize,
    rounds: usize,
    argument: TermId,
    line: u32,
}

/// A slot's datum for each round of an exit.
type Column<'c> = Vec<(usize, &'c Datum)>;

pub(super) fn leave(
    runner: &mut Runner<'_, '_, '_, '_>,
    plan: &Plan,
    machine: Machine,
) -> Step<Vec<(Way, Thread)>> {
    runner.go_to_the_loop();
    let Machine { streaming, exits, argument, lines } = machine;
    let (rounds, line) = (streaming.rounds.len(), lines.listing.first_line);
    let store = runner.run.formulas.store()?;
    let machine = runner.run.formulas.add_machine(CompiledLoop {
        machine: streaming,
        store,
        listing: lines.listing,
    });
    let numeral = |number: usize| Word::from(&*format!("{}", number + 1));
    let each = exits.members.iter().enumerate();
    let numerals = each.flat_map(|(number, it)| {
        it.1.keys().map(move |&round| (round, vec![Part::Word(numeral(number))]))
    });
    let numerals: Vec<(usize, Text)> = numerals.collect();
    let (mut ends, mut state, count) = (Vec::new(), runner.entry.0.clone(), exits.members.len());
    for (number, (key, (mut snapshot, rounds_of_exit))) in
        exits.keys.values().iter().zip(exits.members).enumerate()
    {
        let names: Vec<_> = snapshot.slots().iter().map(|it| runner.name_of(it.0.root)).collect();
        let lost = runner.run.unknown("a difference of lengths that a loop has worked out");
        let formulas = &mut *runner.run.formulas;
        let mut lifter = Lifter { formulas, plan, machine, rounds, argument, line };
        let (mut slots, mut places) = (snapshot.slots().into_iter(), Vec::new());
        for index in 0..key.2.len() {
            let column: Column =
                rounds_of_exit.iter().map(|(&round, data)| (round, &data[index])).collect();
            let name = names.get(index).cloned().flatten().filter(|_| key.0 != Way::Return);
            let term = lifter.term(name.as_deref(), &column, &mut places)?;
            if let Some((_, value)) = slots.next() {
                *value = term.map_or(lost.clone(), |term| value.with_term(term));
            }
        }
        lifter.add_stretches(&places)?;
        let mut path = state.path;
        if number + 1 < count {
            let way_out = lifter.function("wayOut", numerals.clone())?;
            let own = lifter.formulas.word(numeral(number));
            let is_taken = lifter.formulas.equal(way_out, own);
            let [taken, other] = runner.run.fork(state, is_taken);
            (path, state) = (taken.path, other);
        }
        let mut thread = if key.0 == Way::Unrolled {
            runner.entry.clone()
        } else {
            runner.restored(key.0, snapshot)
        };
        thread.0.path = path;
        ends.push((key.0, thread));
    }
    Ok(ends)
}

impl Lifter<'_> {
    /// The term that is each text after its round.
    fn function(&mut self, name: &str, texts: Vec<(usize, Text)>) -> Step<TermId> {
        let constant = |text: &Text| {
            let words = text
                .iter()
                .map(|it| if let Part::Word(word) = it { Some(&word[..]) } else { None });
            words.collect::<Option<Vec<_>>>().map(|words| Word::from(words.concat()))
        };
        if let Some(word) = constant(&texts[0].1)
            && texts.iter().all(|it| constant(&it.1).as_ref() == Some(&word))
        {
            return Ok(self.formulas.word(word));
        }
        let mut results = vec![Text::new(); self.rounds];
        texts.into_iter().for_each(|(round, text)| results[round] = text);
        // Such a name may be "the `lastIndex`".
        let name: String = name.rsplit(' ').next().unwrap_or(name).replace('`', "");
        Ok(self.formulas.result_of(
            self.machine,
            (format!("{name}AtLine{}", self.line), results),
            self.argument,
        )?)
    }

    /// The term for a slot. A place is also added to a list, with the term for its index on the tape.
    fn term<'c>(
        &mut self,
        name: Option<&str>,
        column: &Column<'c>,
        places: &mut Vec<(TermId, Column<'c>)>,
    ) -> Step<Option<TermId>> {
        let counts = column.iter().filter_map(|it| {
            if let Datum::Count(_, constant) = it.1 { Some(*constant) } else { None }
        });
        let (least, most) = (counts.clone().min().unwrap_or(0), counts.max().unwrap_or(0));
        let text = |&(round, datum): &(usize, &Datum)| {
            (
                round,
                match datum {
                    Datum::Bool(truth) => vec![Part::Word(Word::from(&*format!("{truth}")))],
                    Datum::Text(text) | Datum::Code(text) => text.clone(),
                    Datum::Count(text, constant) => {
                        [&text[..], &[Part::Word(vec![TALLY; (constant - least) as usize].into())]]
                            .concat()
                    }
                    _ => Text::new(),
                },
            )
        };
        let (name, texts) = (name.unwrap_or("result"), column.iter().map(text).collect());
        Ok(Some(match *column[0].1 {
            Datum::Lost => return Ok(None),
            Datum::Term(term) => term,
            Datum::Text(_) => self.function(name, texts)?,
            Datum::Bool(_) => {
                let (word, truth) = (self.function(name, texts)?, self.formulas.word("true"));
                self.formulas.equal(word, truth)
            }
            Datum::Code(_) => {
                let letter = self.function(name, texts)?;
                self.formulas.measure(Op::ToCode, &[letter], Range(-1, 0xFFFF))?
            }
            Datum::Count(..) => {
                let is_finite = column
                    .iter()
                    .all(|it| matches!(it.1, Datum::Count(text, _) if text.is_empty()));
                let (tally, most) = (
                    self.function(name, texts)?,
                    if is_finite { most - least } else { HIGHEST_COUNT },
                );
                let length = self.formulas.measure(Op::Length, &[tally], Range(0, most))?;
                self.formulas.shift(length, least)
            }
            Datum::Place { offset, landmark, .. } => {
                let position = landmark.map_or_else(|| self.position(name, column), Ok)?;
                places.push((position, column.clone()));
                self.formulas.shift(position, offset)
            }
        }))
    }

    /// For each round, the parts of the tape from one place to another. `None` is the tape's end.
    fn between(from: Option<&Column<'_>>, to: Option<&Column<'_>>) -> Option<Vec<(usize, Text)>> {
        let index = |column: Option<&Column<'_>>, row: usize| match column?[row].1 {
            Datum::Place { index, .. } => Some(*index),
            _ => None,
        };
        let parts = |(row, &(round, datum)): (usize, &(usize, &Datum))| {
            let Datum::Place { tape, .. } = datum else { return None };
            Some((
                round,
                tape.get(index(from, row).unwrap_or(0)..index(to, row).unwrap_or(tape.len()))?
                    .to_vec(),
            ))
        };
        from.or(to)?.iter().enumerate().map(parts).collect()
    }

    fn position(&mut self, name: &str, column: &Column<'_>) -> Step<TermId> {
        let [before, after] =
            [Self::between(None, Some(column)), Self::between(Some(column), None)]
                .map(Option::unwrap_or_default);
        let cut = [Part::Word([CUT][..].into())];
        let both = before
            .iter()
            .zip(&after)
            .map(|(a, b)| (a.0, [&a.1[..], &cut, &b.1].concat()))
            .collect();
        let capital: String =
            name.chars().take(1).flat_map(char::to_uppercase).chain(name.chars().skip(1)).collect();
        let capital = capital.rsplit(' ').next().unwrap_or_default();
        let before = self.function(&format!("before{capital}"), before)?;
        let after = self.function(&format!("from{capital}"), after)?;
        let (marked, subject) =
            (Some(self.function(&format!("mark{capital}"), both)?), self.plan.subject);
        let before = if self.formulas.as_word(after).is_some_and(|it| it.is_empty()) {
            subject
        } else {
            before
        };
        Ok(match self.plan.measure {
            Measure::Letters if before == subject || self.formulas.is_literal(before) => {
                self.formulas.length(before)
            }
            Measure::Letters => self.formulas.position(subject, Cut { before, after, marked }),
            Measure::Items => {
                let count = self.formulas.terms.count(before, LetterSet::single(CUT));
                let (op, range) =
                    (self.formulas.terms.op(count), Range(0, crate::formulas::LONGEST));
                self.formulas.measure(op, &[before], range)?
            }
        })
    }

    /// Notes the text between each two places that are always in one order, for the likes of `s.slice(start, end)`.
    fn add_stretches(&mut self, places: &[(TermId, Column<'_>)]) -> Step<()> {
        for (start, from) in places.iter().filter(|_| self.plan.measure == Measure::Letters) {
            for (end, to) in places.iter().filter(|it| it.0 != *start) {
                if let Some(texts) = Self::between(Some(from), Some(to)) {
                    let text = self.function("slice", texts)?;
                    self.formulas.add_stretch(self.plan.subject, (*start, *end), text);
                }
            }
        }
        Ok(())
    }
}
