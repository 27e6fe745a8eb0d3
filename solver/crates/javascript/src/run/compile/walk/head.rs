//! The slots of a loop, at the start of a round and at its end.
//!
//! Between rounds, the tape that has been read is cut only at the places that some slot holds, and each piece is a
//! register. So with `last` and `i` there are two: the text before `last`, and the text whose copying has been put off.

use alloc::vec;
use alloc::vec::Vec;

use automata::streaming::{self, Lang, Part, Text, leaves};
use base::{Letter, Word};
use terms::patterns::CUT;
use terms::{Sort, TermId};

use super::super::Step;
use super::super::exits::{Datum, TALLY};
use super::super::plan::{Measure, Role, Side};
use super::super::snapshot::{Root, Slot};
use super::super::stations::Head;
use super::code::Code;
use super::number::{Number, Sum};
use super::tape::{Miss, Place};
use super::{Meaning, Walk};
use crate::value::Value;

/// It stands between the strings that a machine is given, if there are several: 🅂, for "separator".
const SEPARATOR: Letter = 0x1F142;
/// A letter that is one of so few is kept in the station, as the quote that has opened a string is.
const FEW_LETTERS: usize = 4;
/// A place may be so far outside the tape, and a count so far below 0.
const LOWEST_OFFSET: i64 = 16;
/// A count may start so high, and a round may add so much.
const HIGHEST_START: i64 = 4_096;
const HIGHEST_STEP: i64 = 256;

/// What a station knows of a slot.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(in super::super) enum Held {
    /// Its value: a constant, or a term from before the loop.
    Term(TermId),
    /// It is a register.
    Text,
    /// It is the code of the letter in a register.
    Code,
    /// It is the length of a register, and this.
    Count(i64),
    /// It is the index after so many segments of the tape, and this.
    Place(usize, i64),
    /// It is the tape after so many segments or, going backwards, before them.
    Window(usize),
}

/// A part of the tape, as a station knows it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in super::super) enum Segment {
    /// A register with one letter or item, or with any number.
    Unit,
    Run,
    /// What has not been read, up to the next landmark. It is known to be in this language.
    Unread(Lang),
}

/// A slot's value at the end of a round, before the tape has been cut up.
enum Kept {
    Held(Held, Option<Text>),
    Index(Sum),
    Window(Sum),
}

/// The pieces of a tape, each with its text.
type Segments = Vec<(Segment, Text)>;

impl Held {
    pub fn is_register(&self) -> bool {
        matches!(self, Held::Text | Held::Code | Held::Count(_))
    }
}

impl Segment {
    pub fn is_register(self) -> bool {
        matches!(self, Segment::Unit | Segment::Run)
    }
}

impl Walk<'_, '_> {
    /// Starts the first round, which reads what the loop needs besides its unread tape. It gives the machine's argument.
    pub fn enter(&mut self) -> Step<TermId> {
        let (subject, measure, front) = (self.plan.subject, self.plan.measure, self.plan.front);
        let (landmarks, formulas) = (self.plan.landmarks.clone(), &*self.run.formulas);
        let mut segments = vec![landmarks.first().map_or(subject, |it| it.cut.before)];
        let between = landmarks
            .windows(2)
            .map(|it| formulas.stretch(subject, it[0].position, it[1].position));
        segments.extend(between.flatten().chain(landmarks.last().map(|it| it.cut.after)));
        // From here on they are in the order in which they are read.
        let mut starts: Vec<bool> = landmarks.iter().map(|it| it.is_start).collect();
        if front == Side::Right {
            segments.reverse();
            starts.reverse();
        }
        let unread = starts.iter().rposition(|&it| it).map_or(0, |it| it + 1);
        let is_string = |it: &&TermId| formulas.terms.sort(**it) == Sort::String;
        let strings: Vec<TermId> = self.plan.extras.iter().filter(is_string).copied().collect();
        let (separator, mut fields) = (self.separator(), [&strings[..], &segments].concat());
        for (index, &field) in fields.iter().enumerate() {
            let language = if index < strings.len() {
                self.without(SEPARATOR)?
            } else {
                self.run_of(measure)?
            };
            self.unread.extend((index >= strings.len() + unread).then_some(self.languages.len()));
            let leaf = self.new_leaf(language);
            self.input.extend(
                (index > 0)
                    .then(|| Part::Word(separator.clone()))
                    .into_iter()
                    .chain([leaf.clone()]),
            );
            match index < strings.len() {
                true => _ = self.meanings.insert(field, Meaning::Text(vec![leaf])),
                false => self.tape.push(leaf),
            }
        }
        if front == Side::Right {
            self.tape.reverse();
            self.input.reverse();
            fields.reverse();
        }
        for (before, landmark) in (1..).zip(&landmarks) {
            let index = Sum::index(&self.tape[..before], measure);
            self.meanings.insert(landmark.position, Meaning::Number(Number::Sum(index)));
        }
        let word = self.run.formulas.word(separator);
        let parts: Vec<TermId> =
            fields.into_iter().flat_map(|field| [word, field]).skip(1).collect();
        Ok(self.marked_subject().map_or_else(|| self.run.formulas.concat(&parts), Ok)?)
    }

    /// The round for an argument that lacks its mark. The machine is given one where the landmark has not been found.
    /// Its result is of no use there, but it must have one, as the solver takes every function to be total.
    pub fn round_without_a_mark(&mut self) -> Step<Option<streaming::Round>> {
        let (languages, reads) = (vec![self.run_of(Measure::Letters)?], vec![Part::Leaf(0)]);
        let (to, writes, lines) = Default::default();
        Ok(self.marked_subject().map(|_| streaming::Round {
            from: 0,
            to,
            reads,
            languages,
            unread: Lang::EMPTY,
            writes,
            lines,
        }))
    }

    /// The argument as one function of the subject, if all that it needs is one mark at a landmark.
    fn marked_subject(&self) -> Option<TermId> {
        let has_strings =
            self.plan.extras.iter().any(|&it| self.run.formulas.terms.sort(it) == Sort::String);
        if let ([only], false) = (&self.plan.landmarks[..], has_strings) {
            only.cut.marked
        } else {
            None
        }
    }

    fn separator(&self) -> Word {
        [self.marked_subject().map_or(SEPARATOR, |_| CUT)][..].into()
    }

    /// Starts a round from a station. Each slot comes with the term that the round has for it.
    pub fn resume(
        &mut self,
        slots: &[(&(Slot, Held), Option<TermId>)],
        tape: &[Segment],
    ) -> Step<()> {
        let measure = self.plan.measure;
        for &((slot, held), term) in slots.iter().filter(|it| it.0.1.is_register()) {
            self.owners.push((*slot, self.languages.len()));
            let language = if *held == Held::Code {
                self.unit_language(Measure::Letters)?
            } else {
                Lang::EVERYTHING
            };
            let register = [self.new_leaf(language)];
            let meaning = match *held {
                Held::Count(offset) => Meaning::Number(Number::Sum(
                    Sum::size(&register, Measure::Letters).shifted(offset),
                )),
                Held::Code => Meaning::Number(Number::Code(Code::letter(register[0].clone()))),
                _ => Meaning::Text(register.into()),
            };
            self.meanings.extend(term.map(|term| (term, meaning)));
        }
        let mut segments = Vec::new();
        for segment in tape {
            segments.push(match segment {
                Segment::Unit => self.new_unit(measure)?,
                Segment::Run => self.run_of(measure).map(|it| vec![self.new_leaf(it)])?,
                Segment::Unread(_) => Text::new(),
            });
        }
        self.registers.clone_from(&self.languages);
        let mut ends = vec![0];
        for (segment, parts) in tape.iter().zip(segments) {
            match segment {
                Segment::Unread(language) => {
                    self.input
                        .extend((!self.unread.is_empty()).then_some(Part::Word(self.separator())));
                    self.unread.push(self.languages.len());
                    let leaf = self.new_leaf(*language);
                    self.input.push(leaf.clone());
                    self.tape.push(leaf);
                }
                _ => self.tape.extend(parts),
            }
            ends.push(self.tape.len());
        }
        for &((slot, held), term) in slots {
            if let (&Held::Place(before, offset), Some(term)) = (held, term) {
                let index = Sum::index(&self.tape[..ends[before]], measure).shifted(offset);
                self.places.push((*slot, index.clone()));
                self.meanings.insert(term, Meaning::Number(Number::Sum(index)));
            } else if let (&Held::Window(before), Some(term)) = (held, term) {
                let (before, after) = self.tape.split_at(ends[before]);
                self.meanings.insert(
                    term,
                    Meaning::Text(
                        if self.plan.front == Side::Left { after } else { before }.into(),
                    ),
                );
            }
        }
        if self.plan.front == Side::Right {
            self.unread.reverse();
        }
        self.is_first = false;
        Ok(())
    }

    /// The plan's extras, as slots.
    pub fn extras(&self) -> Vec<(Slot, Value)> {
        let slot = |(index, &term): (usize, &TermId)| {
            let is_string = self.run.formulas.terms.sort(term) == Sort::String;
            (
                Slot::of(Root::Extra(index)),
                if is_string { Value::String(term) } else { Value::Number(term) },
            )
        };
        self.plan.extras.iter().enumerate().map(slot).collect()
    }

    /// Ends a round that another follows. It fails with a slot that no station can keep.
    pub fn head(&mut self, slots: &[(Slot, Value)]) -> Step<Result<Head, Slot>> {
        let mut all = Vec::new();
        for (slot, value) in slots {
            let Some(kept) = self.keep(*slot, value)? else { return Ok(Err(*slot)) };
            all.push(kept);
        }
        for kept in &all {
            if let Kept::Held(_, Some(text)) = kept {
                self.read_all_of(text)?;
            }
        }
        let (mut indices, mut margins) = (Vec::new(), Vec::new());
        for ((slot, _), kept) in slots.iter().zip(&all) {
            if let Kept::Index(index) | Kept::Window(index) = kept {
                margins.push(self.plan.margins(*slot));
                self.cut_around(index, self.plan.margins(*slot))?;
                indices.push(index);
            }
        }
        let places: Vec<Place> =
            indices.iter().map(|index| self.place_on_tape(index)).collect::<Step<_>>()?;
        let (segments, ends) = self.segments(&places, &margins)?;
        let (mut head, mut places) =
            (Head { held: Vec::new(), tape: Vec::new(), writes: Vec::new() }, places.iter());
        for (&(slot, _), kept) in slots.iter().zip(all) {
            let (held, text) = match (kept, &mut places) {
                (Kept::Held(held, text), _) => (held, text),
                (Kept::Window(_), places) => {
                    let index = places.next().map_or(0, |it| it.index);
                    (Held::Window(ends.partition_point(|&end| end <= index)), None)
                }
                (Kept::Index(_), places) => {
                    let place = places.next().filter(|it| it.offset.abs() <= LOWEST_OFFSET);
                    let Some(Place { index, offset, .. }) = place else { return Ok(Err(slot)) };
                    (Held::Place(ends.partition_point(|end| end <= index), *offset), None)
                }
            };
            head.held.push((slot, held));
            head.writes.extend(text);
        }
        for (segment, text) in segments {
            head.tape.push(segment);
            head.writes.extend(segment.is_register().then_some(text));
        }
        Ok(Ok(head))
    }

    /// A register can be given only what has been read. So `out += s.slice(i)` reads all that is left.
    fn read_all_of(&mut self, text: &[Part]) -> Step<()> {
        let wanted = leaves(&self.expanded(text));
        if let Some(&leaf) = self.unread.iter().rfind(|it| wanted.contains(it)) {
            let whole = [self.new_leaf(Lang::EVERYTHING)];
            self.take_off(leaf, self.plan.front, &whole, Lang::EMPTY)?;
        }
        Ok(())
    }

    /// Cuts the tape at an index, and after each letter of its margins that has been read.
    fn cut_around(&mut self, index: &Sum, [left, right]: [usize; 2]) -> Step<()> {
        let is_outside = self.place_on_tape(index)?.offset != 0;
        let (tape, measure) = (self.tape.clone(), self.plan.measure);
        for by in (-(left as i64)..0).rev().chain(1..=right as i64) {
            if let Err(miss @ Miss::Inside(_)) =
                self.locate(&tape, measure, &index.clone().shifted(by), false)?
                && !is_outside
            {
                return self.make_room(miss);
            }
        }
        Ok(())
    }

    /// The tape as the next station has it, and how many of its parts come before the end of each segment.
    fn segments(
        &mut self,
        places: &[Place],
        margins: &[[usize; 2]],
    ) -> Step<(Segments, Vec<usize>)> {
        let (parts, measure) = (self.expanded_keeping(&self.tape, &self.unread), self.plan.measure);
        // First each letter and each item stands alone.
        let (mut alone, mut ends, mut start) = (Vec::new(), Vec::new(), 0);
        for (end, part) in (1..).zip(&parts) {
            let segment = match (part, self.fixed_size(part, measure)?) {
                _ if self.is_unread(part) => Segment::Unread(self.language_of(part)),
                (_, Some(0)) => continue,
                (_, Some(1)) => Segment::Unit,
                _ => Segment::Run,
            };
            alone.push((segment, parts[start..end].to_vec()));
            ends.push(end);
            start = end;
        }
        let unread =
            alone.iter().position(|it| it.1.contains(&Part::Leaf(self.unread[0]))).unwrap_or(0);
        let cuts: Vec<usize> =
            places.iter().map(|it| ends.partition_point(|&end| end <= it.index)).collect();
        let is_ahead = |at: usize| match self.plan.front {
            Side::Left => {
                cuts.iter().any(|&cut| cut <= unread)
                    && cuts.iter().all(|&cut| cut <= at || cut > unread)
            }
            Side::Right => {
                cuts.iter().any(|&cut| cut > unread)
                    && cuts.iter().all(|&cut| cut > at || cut <= unread)
            }
        };
        let is_near = |at: usize| {
            cuts.iter()
                .zip(margins)
                .any(|(&cut, [left, right])| at + left >= cut && at < cut + right)
        };
        let (mut segments, mut merged_ends) = (Vec::<(Segment, Text)>::new(), Vec::new());
        for (at, (segment, mut text)) in alone.into_iter().enumerate() {
            let segment = if segment == Segment::Unit && !is_near(at) && !is_ahead(at) {
                Segment::Run
            } else {
                segment
            };
            match segments.last_mut() {
                Some((Segment::Run, run)) if segment == Segment::Run && !cuts.contains(&at) => {
                    run.extend(text);
                    merged_ends.pop();
                }
                _ => {
                    text.pop_if(|_| (segment, measure) == (Segment::Unit, Measure::Items));
                    segments.push((segment, text));
                }
            }
            merged_ends.push(ends[at]);
        }
        Ok((segments, merged_ends))
    }

    fn keep(&mut self, slot: Slot, value: &Value) -> Step<Option<Kept>> {
        let (role, is_extra) = (self.plan.role(slot), matches!(slot.root, Root::Extra(_)));
        let finite = |term| Ok(Some(Kept::Held(Held::Term(term), None)));
        match *value {
            Value::Bool(term) | Value::Number(term) | Value::String(term)
                if matches!(role, Role::Finite | Role::Bounded)
                    && !is_extra
                    && !self.varies(term) =>
            {
                finite(term)
            }
            Value::Bool(formula) => {
                let truth = self.holds(formula)?;
                finite(self.run.formulas.bool(truth))
            }
            Value::String(term) => {
                let text = self.text(term)?;
                if role == Role::Window {
                    return Ok(self.window(&text).map(Kept::Window));
                } else if self.is_rewritten(slot, &text) {
                    return Ok(None);
                } else if role != Role::Finite || is_extra {
                    return Ok(Some(Kept::Held(Held::Text, Some(text))));
                }
                match self.pin_among(&text, FEW_LETTERS)? {
                    Some(word) => finite(self.run.formulas.word(word)),
                    None => self.plan.cast(slot, Role::Text),
                }
            }
            Value::Number(term) => {
                self.keep_number(slot, if is_extra { Role::Place } else { role }, term)
            }
            _ => unreachable!("a slot has a term"),
        }
    }

    /// Whether a function is applied to a slot's own register, as `stack.pop()` does. Each round would add one more.
    fn is_rewritten(&self, slot: Slot, text: &[Part]) -> bool {
        let own = self.owners.iter().find(|it| it.0 == slot).map(|it| it.1);
        let mut arguments = text
            .iter()
            .filter_map(|it| if let Part::Apply(_, argument) = it { Some(argument) } else { None });
        own.is_some_and(|own| arguments.any(|argument| leaves(argument).contains(&own)))
    }

    /// The index at which a text starts, if it is the rest of the tape. Going backwards, that at which it ends.
    fn window(&self, text: &[Part]) -> Option<Sum> {
        let (tape, text) = (self.expanded(&self.tape), self.expanded(text));
        let before = match self.plan.front {
            Side::Left => tape.strip_suffix(&text[..])?,
            Side::Right => tape.starts_with(&text).then_some(&text[..])?,
        };
        Some(Sum::index(before, Measure::Letters))
    }

    fn keep_number(&mut self, slot: Slot, role: Role, term: TermId) -> Step<Option<Kept>> {
        let number = self.number(term)?;
        if let Number::Code(code) = &number
            && let Some(letter) =
                code.as_letter().filter(|it| self.class(it).len() as usize > FEW_LETTERS)
        {
            return Ok(Some(Kept::Held(Held::Code, Some(vec![letter.clone()]))));
        }
        let sum = match self.as_sum(number) {
            Err(super::Snag::Misfit(_)) => return Ok(None),
            sum => sum?,
        };
        let value = match (role, sum.as_constant()) {
            (Role::Place, _) => {
                if self.is_first
                    && sum.sizes.keys().any(|it| self.is_unread(&it.1))
                    && self.plan.front == Side::Left
                {
                    self.plan.turn()?;
                }
                return Ok(Some(Kept::Index(sum)));
            }
            (Role::Finite, _) if sum.indices == 1 => return self.plan.cast(slot, Role::Place),
            (Role::Count, _) => return self.keep_count(&sum),
            (Role::Finite, None) => return self.plan.cast(slot, Role::Count),
            (_, None) => return Ok(None),
            (_, Some(value)) => value,
        };
        Ok(Some(Kept::Held(Held::Term(self.run.formulas.int(value)), None)))
    }

    /// A count may take in one register, and so it stays far below 2⁵³.
    fn keep_count(&mut self, sum: &Sum) -> Step<Option<Kept>> {
        let Some(mut text) = self.tally(sum)? else { return Ok(None) };
        let is_register =
            |leaf: &usize| *leaf < self.registers.len() && !self.is_letter(&Part::Leaf(*leaf));
        let taken: Vec<usize> = leaves(&text).into_iter().filter(is_register).collect();
        let is_plain = taken.iter().all(|&leaf| text.contains(&Part::Leaf(leaf)));
        let highest = if self.is_first { HIGHEST_START } else { HIGHEST_STEP };
        if taken.len() > 1 || !is_plain || !(-LOWEST_OFFSET..=highest).contains(&sum.constant) {
            return Ok(None);
        }
        let tally = Part::Word(vec![TALLY; sum.constant.max(0) as usize].into());
        if self.plan.front == Side::Left {
            text.push(tally)
        } else {
            text.insert(0, tally)
        }
        Ok(Some(Kept::Held(Held::Count(sum.constant.min(0)), Some(text))))
    }

    /// Ends a last round. The extras count only as landmarks.
    pub fn data(&mut self, slots: &[(Slot, Value)], extras: &[(Slot, Value)]) -> Step<Vec<Datum>> {
        let landmarks = extras.iter().filter(|it| matches!(it.1, Value::Number(_)));
        let slots: Vec<_> = slots.iter().chain(landmarks).collect();
        // The first pass cuts the tape wherever it has to be cut.
        slots.iter().try_for_each(|(slot, value)| self.datum(*slot, value).map(drop))?;
        slots.iter().map(|(slot, value)| self.datum(*slot, value)).collect()
    }

    fn datum(&mut self, slot: Slot, value: &Value) -> Step<Datum> {
        let Some(term) = value.term() else { unreachable!("a slot has a term") };
        let landmark = matches!(slot.root, Root::Extra(_)).then_some(term);
        if landmark.is_none() && !self.run.formulas.is_literal(term) && !self.varies(term) {
            return Ok(Datum::Term(term));
        }
        Ok(match value {
            Value::Bool(_) => Datum::Bool(self.holds(term)?),
            Value::String(_) => Datum::Text(self.text(term).map(|text| self.expanded(&text))?),
            _ => match self.number(term)? {
                Number::Code(code) => match code.as_letter() {
                    Some(letter) => Datum::Code(self.expanded(core::slice::from_ref(letter))),
                    None => self
                        .pin_code(&code)?
                        .map_or(Datum::Lost, |value| Datum::Count(Text::new(), value)),
                },
                Number::Sum(sum) if sum.indices == 1 || self.plan.role(slot) == Role::Place => {
                    self.place(&sum, landmark)?
                }
                Number::Sum(sum) => {
                    let sum = self.settled(&sum)?;
                    self.tally(&sum)?.map_or(Datum::Lost, |text| Datum::Count(text, sum.constant))
                }
            },
        })
    }

    fn place(&mut self, index: &Sum, landmark: Option<TermId>) -> Step<Datum> {
        let Place { parts, index, offset } = self.place_on_tape(index)?;
        let (tape, index) = (self.expanded(&parts).into(), self.expanded(&parts[..index]).len());
        Ok(Datum::Place { tape, index, offset, landmark })
    }
}
