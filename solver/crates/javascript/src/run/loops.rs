//! Loops whose number of rounds depends on the inputs.
//!
//! Such a loop is [compiled](super::compile) if it can be. If not, it is followed exactly up to a bound. Past that it may be *generalised*: the variables that the
//! last round changed get unknown values, and the state takes one more whole round and then the round that
//! leaves. That stands for every longer run, provided the whole round changes nothing else.
//!
//! So after `do { old = s; s = f(s) } while (s !== old)` all that is known is `s === f(s)`. A proof from
//! there holds for any number of rounds. A failure there is only a doubt, as no input may lead to it.
//!
//! An unknown number has no range, as a counter can get anywhere in enough rounds. So it may be past 2⁵³,
//! where `n + 1` is [rounded](Run::rounded).

use alloc::collections::BTreeMap;
use alloc::rc::Rc;

use ecmascript::ir::{Label, Loop, Name};

use super::frame::Frame;
use super::merge::Thread;
use super::{Exit, Flow, Mode, Run, State};
use crate::heap::{Cell, Content};
use crate::object::Class;
use crate::obstacle::{Kind, Obstacle};
use crate::value::Value;

/// A loop whose own test is constant, as in `for (let i = 0; i < 200; i++)`, is likely to end by itself even
/// if some inputs leave it early. A hopeful run follows so many of its rounds.
const MOST_HOPEFUL_ROUNDS: usize = 1_024;
/// It gives up on any other loop after so much work, as the rounds of some get dearer and dearer.
const MOST_HOPEFUL_WORK: u64 = 200_000;

#[derive(PartialEq, Eq)]
enum Unrolled {
    Done,
    DependsOnInputs,
}

/// What a round can change.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Location {
    Register(usize),
    Cell(Cell),
}

/// What a round has changed, each with its new value if it is a string, an integer or a Boolean, and was that
/// before too.
type Changes = BTreeMap<Location, Option<Value>>;

impl Run<'_> {
    /// Runs rounds until no state comes to the end of one. Those that leave are parked.
    pub(super) fn run_loop(&mut self, frame: &mut Frame<'_>, start: Label, it: &Loop) -> Flow<()> {
        if !self.may_compile() || self.misfit().is_some() {
            return self.unroll_loop(frame, start, it, false).map(drop);
        }
        // Most loops do not depend on the inputs. One that turns out to is taken back, and compiled.
        let (site, place, entry) =
            (self.site, self.formulas.place, (self.state.clone(), frame.registers.clone()));
        let (parked, has_known_items) =
            (core::mem::take(&mut frame.parked), self.has_known_items(frame, it));
        let counts = (frame.returned.len(), self.thrown.len(), self.exploration.paths.len());
        let result = self.unroll_loop(frame, start, it, true);
        let has_met_an_obstacle =
            self.exploration.paths[counts.2..].iter().any(|it| it.doubt.is_some());
        let is_worth_compiling = match &result {
            Ok(unrolled) => *unrolled == Unrolled::DependsOnInputs,
            // In a compiled round, `code.toString(16)` is no obstacle, and nor is an inner loop on the same string.
            Err(Exit::Ended) => has_met_an_obstacle && !has_known_items,
            Err(Exit::Abandoned(obstacle)) => obstacle.kind == Kind::Bound && !has_known_items,
            Err(_) => false,
        };
        if !is_worth_compiling {
            for (label, threads) in core::mem::replace(&mut frame.parked, parked) {
                frame.parked.entry(label).or_default().extend(threads);
            }
            return result.map(drop);
        }
        frame.parked = parked;
        frame.returned.truncate(counts.0);
        self.thrown.truncate(counts.1);
        self.exploration.paths.truncate(counts.2);
        (self.state, frame.registers) = entry.clone();
        if let Some(iterator) = it.iterator {
            self.walk_along_the_string(&frame.registers[iterator as usize].clone());
        }
        let left = match self.compile_loop(frame, start, it)? {
            Some(left) => left.into_iter().map(|(state, _)| state.path).collect(),
            None => alloc::vec![entry.0.path],
        };
        for path in left {
            (self.state, frame.registers) = (State { path, ..entry.0.clone() }, entry.1.clone());
            (self.site, self.formulas.place) = (site, place);
            match self.unroll_loop(frame, start, it, false) {
                Err(Exit::Blocked(obstacle)) => self.leave_open(obstacle)?,
                Ok(_) | Err(Exit::Ended) => {}
                Err(exit) => return Err(exit),
            }
        }
        Err(Exit::Ended)
    }

    fn unroll_loop(
        &mut self,
        frame: &mut Frame<'_>,
        start: Label,
        it: &Loop,
        may_give_way: bool,
    ) -> Flow<Unrolled> {
        let (site, place, bound) = (self.site, self.formulas.place, self.exploration.bound);
        let has_known_items = self.has_known_items(frame, it);
        let (mut rounds, mut hopeful_rounds, spent) = (0, 0, self.formulas.budget.spent());
        for count in 1_usize.. {
            let may_generalise = rounds == bound && self.exploration.generalises;
            let may_be_stuck = count >= 64 && count.is_power_of_two();
            let before = (may_generalise || may_be_stuck)
                .then(|| (self.state.clone(), frame.registers.clone()));
            let (path, forks) = (self.paths.stated(self.state.path), frame.forks.len());
            self.round(frame, start, it)?;
            (self.site, self.formulas.place) = (site, place);
            // A round that all inputs come through costs no paths.
            if self.paths.stated(self.state.path) == path || has_known_items {
                if before.is_some_and(|before| {
                    may_be_stuck && self.changes(frame, it, &before).is_empty()
                }) {
                    break;
                }
                continue;
            }
            let has_constant_test =
                !it.test.is_empty() && !frame.forks[forks..].iter().any(|at| it.test.contains(at));
            if may_give_way && !has_constant_test {
                return Ok(Unrolled::DependsOnInputs);
            }
            let is_hopeful = self.exploration.is_hopeful || self.mode == Mode::Load;
            if is_hopeful && has_constant_test && hopeful_rounds < MOST_HOPEFUL_ROUNDS {
                hopeful_rounds += 1;
                continue;
            }
            rounds += 1;
            let has_lost_hope = self.exploration.is_hopeful
                && rounds > 2
                && self.formulas.budget.spent() - spent > MOST_HOPEFUL_WORK;
            if rounds > bound || has_lost_hope {
                if let Some((_, origin)) = self.guesses.last().filter(|_| self.mode == Mode::Load) {
                    return Err(self.depends_on(origin));
                }
                let doubt = self.past_the_bound("every number of rounds of this loop");
                let Some(before) = before.filter(|_| may_generalise) else {
                    return Err(Exit::Blocked(doubt));
                };
                return self.generalise(frame, start, it, &before, doubt).map(|()| Unrolled::Done);
            }
        }
        Err(self.open("this loop never ends"))
    }

    fn round(&mut self, frame: &mut Frame<'_>, start: Label, it: &Loop) -> Flow<()> {
        self.step(1)?;
        self.run_range(frame, start, it.end)?;
        frame
            .registers
            .iter_mut()
            .skip(it.first_scratch as usize)
            .for_each(|it| *it = Value::Undefined);
        Ok(())
    }

    /// Whether a loop walks an array or a collection whose length does not depend on the inputs.
    fn has_known_items(&self, frame: &Frame<'_>, it: &Loop) -> bool {
        let Some(iterator) = it.iterator.map(|it| &frame.registers[it as usize]) else {
            return false;
        };
        let class = |value: &Value| self.class_of(Some(value).filter(|it| it.is_resolved())?);
        let Some(Class::Iterator(cursor)) = class(iterator) else { return false };
        matches!(class(&cursor.source), Some(Class::Array(_) | Class::Collection(..)))
    }

    fn changes(&self, frame: &Frame<'_>, it: &Loop, (state, registers): &Thread) -> Changes {
        let alike = |old: &Value, new: &Value| old.terms_with(new).map(|_| new.clone());
        let pairs = registers.iter().zip(&frame.registers).take(it.first_scratch as usize);
        let changed = pairs.enumerate().filter(|(_, (old, new))| !old.is(new));
        let mut changes: Changes = changed
            .map(|(index, (old, new))| (Location::Register(index), alike(old, new)))
            .collect();
        for cell in self.changed_cells(&state.heap, &self.state.heap) {
            let value = match (state.heap.get(cell), self.content(cell)) {
                (Some(Content::Variable(old)), Content::Variable(new)) => {
                    alike(&old.value, &new.value)
                }
                _ => None,
            };
            changes.insert(Location::Cell(cell), value);
        }
        changes
    }

    fn generalise(
        &mut self,
        frame: &mut Frame<'_>,
        start: Label,
        it: &Loop,
        before: &Thread,
        doubt: Rc<Obstacle>,
    ) -> Flow<()> {
        let varying = self.changes(frame, it, before);
        for (&location, value) in &varying {
            self.forget(frame, location, value.as_ref(), &doubt);
        }
        self.state.doubt = Some(doubt.clone());
        self.exploration.generalised.push(doubt.site);

        // The round after a whole one covers each way of leaving, so those of this one are dropped.
        let general = (self.state.clone(), frame.registers.clone());
        let (parked, returned) = (core::mem::take(&mut frame.parked), frame.returned.len());
        let thrown = self.thrown.len();
        let result = self.round(frame, start, it);
        frame.parked = parked;
        frame.returned.truncate(returned);
        self.thrown.truncate(thrown);
        result?;

        let is_covered = |(location, new): (&Location, &Option<Value>)| {
            varying.get(location).is_some_and(|old| old.is_none() || new.is_some())
        };
        if !self.changes(frame, it, &general).iter().all(is_covered) {
            return Err(Exit::Blocked(doubt));
        }
        self.round(frame, start, it)
    }

    /// Gives a location any value of the type that it has kept, or else a value that is not known at all.
    fn forget(
        &mut self,
        frame: &mut Frame<'_>,
        location: Location,
        kept: Option<&Value>,
        doubt: &Rc<Obstacle>,
    ) {
        let name: Name = match location {
            Location::Register(index) => {
                frame.names.get(&(index as u32)).map_or("value".into(), |&it| it.clone())
            }
            Location::Cell(cell) => match self.content(cell) {
                Content::Variable(variable) => variable.name.clone(),
                _ => return self.lose_object(cell, doubt),
            },
        };
        let mut value = Value::Unknown(doubt.clone());
        if let Some((kept, term)) = kept.zip(kept.and_then(Value::term)) {
            self.state.unknowns += 1;
            let sort = self.formulas.terms.sort(term);
            value = kept.with_term(self.formulas.unknown(&name, self.state.unknowns, sort));
        }
        match location {
            Location::Register(index) => frame.registers[index] = value,
            Location::Cell(cell) => self.place_variable(cell, &name, value),
        }
    }
}
