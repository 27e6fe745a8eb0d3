//! Finds indices, slices and matches in a text, and cuts its leaves smaller where that takes it.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use automata::streaming::{Lang, Part, Text};
use automata::{AutomatonBuilder, LetterSet};
use base::Letter;
use terms::TermId;
use terms::patterns::{CUT, Mark, Pattern};

use super::super::plan::{Measure, Side};
use super::super::round::Made;
use super::super::{Snag, Step, misfit};
use super::number::{Number, Sum};
use super::{Known, Searches, Walk};

/// An index may be so far from the nearest place that is known.
const FURTHEST: u64 = 80;
/// The most work on the automata for one pattern.
const SEARCH_WORK: u64 = 2_000_000;

/// Why an index has no place in a text.
pub(super) enum Miss {
    /// It is inside a part that cannot be cut.
    Inside(Sum),
    Nowhere,
}

/// A place between the parts of a text, and how far outside the text the index is.
pub(super) struct Place {
    pub parts: Text,
    pub index: usize,
    pub offset: i64,
}

fn cut() -> Part {
    Part::Word([CUT][..].into())
}

impl Walk<'_, '_> {
    /// Strings of code units, or lists of them.
    pub(super) fn run_of(&mut self, measure: Measure) -> Step<Lang> {
        self.language(Known::Run(measure), &|walk| {
            let (mut builder, units) = (AutomatonBuilder::default(), LetterSet::range(0, 0xFFFF));
            let within = u32::from(measure == Measure::Items);
            builder.start_at(0);
            builder.accept_at(0);
            for state in 0..=within {
                builder.add_transition(state, &units, within);
                if measure == Measure::Items {
                    builder.add_transition(state, &LetterSet::single(CUT), 0);
                }
            }
            Ok(builder.build(&walk.budget)?)
        })
    }

    pub(super) fn without(&mut self, letter: Letter) -> Step<Lang> {
        self.language(Known::Without(letter), &|walk| {
            let regex =
                walk.run.formulas.terms.run_of(LetterSet::single(letter).complement(), 0, None);
            Ok(walk.run.formulas.terms.automaton(regex, &walk.budget)?)
        })
    }

    /// The language of the leaf in one letter or item.
    pub(super) fn unit_language(&mut self, measure: Measure) -> Step<Lang> {
        if measure == Measure::Items {
            return self.run_of(Measure::Letters);
        }
        self.language(Known::Unit, &|walk| {
            let regex = walk.run.formulas.terms.letters(LetterSet::range(0, 0xFFFF));
            Ok(walk.run.formulas.terms.automaton(regex, &walk.budget)?)
        })
    }

    /// A new leaf as one letter or item.
    pub(super) fn new_unit(&mut self, measure: Measure) -> Step<Text> {
        let language = self.unit_language(measure)?;
        Ok([self.new_leaf(language)]
            .into_iter()
            .chain((measure == Measure::Items).then(cut))
            .collect())
    }

    /// Takes a leaf to be some parts at one of its sides, and then a new leaf, which it gives.
    pub(super) fn take_off(
        &mut self,
        leaf: usize,
        side: Side,
        parts: &[Part],
        rest: Lang,
    ) -> Step<Part> {
        let rest = [self.new_leaf(rest)];
        let whole =
            if side == Side::Left { [parts, &rest].concat() } else { [&rest, parts].concat() };
        if let Some(at) = self.unread.iter().position(|&it| it == leaf) {
            self.unread.splice(..=at, [self.languages.len() - 1]);
        }
        self.definitions.insert(leaf, whole.clone());
        self.require(&whole, self.languages[leaf])?;
        Ok(rest[0].clone())
    }

    /// The parts of a text, with each letter of a word by itself.
    fn spelt_out(&self, text: &[Part]) -> Text {
        let letters = |part: Part| match part {
            Part::Word(word) if word.len() as u64 <= FURTHEST => {
                word.iter().map(|&it| Part::Word([it][..].into())).collect()
            }
            _ => vec![part],
        };
        self.expanded_keeping(text, &self.unread).into_iter().flat_map(letters).collect()
    }

    /// Finds an index in a text. The unread leaf is cut only if `may_read` is set.
    pub(super) fn locate(
        &mut self,
        text: &[Part],
        measure: Measure,
        wanted: &Sum,
        may_read: bool,
    ) -> Step<Result<Place, Miss>> {
        loop {
            let (parts, mut rest) = (self.spelt_out(text), self.settled(wanted)?);
            let (mut nearest, mut sizes) =
                (rest.as_constant().map(|offset| (0, offset)), Vec::new());
            for (before, part) in (1..).zip(&parts) {
                sizes.push(self.fixed_size(part, measure)?);
                rest = match sizes[before - 1] {
                    Some(size) => rest.shifted(-size),
                    None => rest.plus(&Sum::size(core::slice::from_ref(part), measure).times(-1)),
                };
                let is_nearer = |offset: &i64| {
                    nearest.is_none_or(|it| offset.unsigned_abs() < it.1.unsigned_abs())
                };
                nearest =
                    rest.as_constant().filter(is_nearer).map(|offset| (before, offset)).or(nearest);
            }
            self.run.formulas.spend(2 * parts.len())?;
            let Some((index, offset)) = nearest.filter(|it| it.1.unsigned_abs() <= FURTHEST) else {
                return Ok(Err(Miss::Nowhere));
            };
            let has_size = |at: &usize| sizes[*at] != Some(0);
            let (next, face) = match offset {
                0 => (None, Side::Left),
                1.. => ((index..parts.len()).find(has_size), Side::Left),
                _ => ((0..index).rfind(has_size), Side::Right),
            };
            let leaf = match next.map(|at| &parts[at]) {
                None => return Ok(Ok(Place { parts, index, offset })),
                Some(&Part::Leaf(leaf))
                    if self.unread.contains(&leaf) && (face != self.plan.front || !may_read) =>
                {
                    return Ok(Err(Miss::Nowhere));
                }
                Some(&Part::Leaf(leaf)) if leaf >= self.registers.len() => leaf,
                Some(_) => return Ok(Err(Miss::Inside(wanted.clone()))),
            };
            if !self.is_in(&[Part::Leaf(leaf)], Lang::EMPTY)? {
                let (unit, rest) = (self.new_unit(measure)?, self.run_of(measure)?);
                self.take_off(leaf, face, &unit, rest)?;
            }
        }
    }

    /// Mends the plan, so that the next attempt finds what this one has missed on the tape.
    pub(super) fn make_room<T>(&mut self, miss: Miss) -> Step<T> {
        self.may_mend()?;
        match miss {
            Miss::Inside(index) => {
                let mut nearest = Vec::new();
                for (slot, place) in self.places.clone() {
                    let distance = self.settled(&index.plus(&place.times(-1)))?.as_constant();
                    nearest.extend(distance.filter(|&it| it != 0).map(|it| (it.abs(), it, slot)));
                }
                let nearest = nearest.into_iter().min();
                nearest.map_or(misfit("it reads a part of the string twice"), |it| {
                    self.plan.widen(it.2, it.1)
                })
            }
            Miss::Nowhere => misfit("it jumps to an index that it has not walked to"),
        }
    }

    pub(super) fn place_on_tape(&mut self, index: &Sum) -> Step<Place> {
        let tape = self.tape.clone();
        self.locate(&tape, self.plan.measure, index, true)?.or_else(|miss| self.make_room(miss))
    }

    /// The part of a text from one index to another. Either may be outside it.
    pub(super) fn slice(
        &mut self,
        text: &[Part],
        measure: Measure,
        [start, end]: [&Sum; 2],
    ) -> Step<Result<Text, Miss>> {
        // Finding the end may cut leaves before the start, so that is found again.
        let mut places = Vec::new();
        for index in [start, end, start] {
            match self.locate(text, measure, index, true)? {
                Ok(place) => places.push(place),
                Err(miss) => return Ok(Err(miss)),
            }
        }
        Ok(Ok(places[1].parts.get(places[2].index..places[1].index).unwrap_or_default().into()))
    }

    fn searches(&mut self, pattern: &Rc<Pattern>) -> Step<Searches> {
        self.run.formulas.spend_on(pattern)?;
        if !self.memo().searches.contains_key(pattern) {
            let all = self.budget.attempt(SEARCH_WORK, || {
                let Some(all) = pattern.searches(&self.budget)? else { return Ok(None) };
                let each = all
                    .into_iter()
                    .map(|it| Ok((it.marks, self.store().language(&it.texts, &self.budget)?)));
                each.collect::<Result<Searches, _>>().map(Some)
            })?;
            self.memo().searches.insert(pattern.clone(), all.flatten());
        }
        self.memo().searches[pattern].clone().map_or(misfit("its regex has no small automaton"), Ok)
    }

    /// Where a search puts its marks. It puts none if it finds nothing.
    pub(super) fn search(&mut self, search: TermId) -> Step<Vec<(Mark, Number)>> {
        if let Some(known) = self.found.get(&search) {
            return Ok(known.clone());
        }
        let (pattern, from) = match self.round.made.get(&search) {
            Some(Made::Search(pattern, subject, from))
                if *subject == self.plan.subject && self.plan.front == Side::Left =>
            {
                (pattern, *from)
            }
            _ => return misfit("it walks along two strings at once"),
        };
        let start = self.sum(from).and_then(|from| self.place_on_tape(&from))?;
        let marks = if start.offset > 0 {
            Vec::new()
        } else {
            self.searches(pattern).and_then(|all| self.mark(start, &all))?
        };
        self.found.insert(search, marks.clone());
        Ok(marks)
    }

    /// Takes one order of the marks, and a place for each. The search's automaton then rules out the wrong ones.
    fn mark(
        &mut self,
        Place { parts, index, .. }: Place,
        searches: &Searches,
    ) -> Step<Vec<(Mark, Number)>> {
        if self.unread.len() > 2 {
            return misfit("it searches past two positions that it has not come to");
        }
        let (marks, language) = &searches[self.choose(searches.len())?];
        let (mut behind, mut ahead) = (parts[..index].to_vec(), parts[index..].to_vec());
        let (mut marked, mut places) = ([&behind[..], &[cut()]].concat(), Vec::new());
        for &mark in marks {
            let passed = behind.len();
            loop {
                match ahead.first() {
                    Some(part)
                        if self.is_unread(part) && ahead.len() > 1 && self.choose(2)? == 1 =>
                    {
                        // The mark is after the first letter beyond a landmark.
                        behind.push(ahead.remove(0));
                        let [Part::Leaf(next), ..] = ahead[..] else { return Err(Snag::Dead) };
                        let (letter, units) =
                            (self.new_unit(Measure::Letters)?, self.run_of(Measure::Letters)?);
                        ahead[0] = self.take_off(next, Side::Left, &letter, units)?;
                        behind.extend(letter);
                    }
                    Some(&Part::Leaf(leaf)) if self.unread.contains(&leaf) => {
                        let units = self.run_of(Measure::Letters)?;
                        let gap = [self.new_leaf(units)];
                        ahead[0] = self.take_off(leaf, Side::Left, &gap, units)?;
                        behind.extend(gap);
                        break;
                    }
                    Some(part) if !self.is_letter(part) => {
                        return self.make_room(Miss::Inside(
                            Sum::index(&behind, Measure::Letters).shifted(1),
                        ));
                    }
                    Some(_) if self.choose(2)? == 1 => behind.push(ahead.remove(0)),
                    _ => break,
                }
            }
            marked.extend(behind[passed..].iter().cloned().chain([cut()]));
            places.push((mark, Number::Sum(Sum::index(&behind, Measure::Letters))));
        }
        self.require(&[marked, ahead].concat(), *language)?;
        Ok(places)
    }
}
