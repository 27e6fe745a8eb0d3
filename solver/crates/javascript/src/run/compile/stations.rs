//! Finds all the stations of a loop's machine, and all the rounds between them.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use automata::streaming::{self, Part, Streaming, Text};
use base::{Interner, Set, SharedSort};
use ecmascript::ir::Label;
use terms::{Op, Sort, TermId};

use super::exits::Exits;
use super::listing::Lines;
use super::plan::{Plan, Role, Side};
use super::round::{Made, Outcome, Round, Runner};
use super::snapshot::{Root, Slot, Snapshot};
use super::walk::{Choices, Held, Segment, Walk};
use super::{Snag, Step, Way, misfit};
use crate::formulas::{LONGEST, Range};
use crate::run::merge::Thread;
use crate::value::Value;

const MOST_STATIONS: usize = 1_500;
const MOST_ROUNDS: usize = 30_000;
/// A slot with more values than this is tried as a register. If that fails, an integer may have `MOST_VALUES`.
const FEW_VALUES: usize = 20;
const MOST_VALUES: usize = 300;
/// An array or an object may hold so many values.
const LARGEST_OBJECT: usize = 40;
/// No count gets further, as each round adds at most a few hundred, or the length of something that it has read.
pub(super) const HIGHEST_COUNT: i64 = 1 << 51;

/// All that tells one station from another.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Key {
    point: Label,
    shape: Vec<u64>,
    /// For the slots of its snapshot, and then for the plan's extras.
    held: Vec<(Slot, Held)>,
    tape: Vec<Segment>,
}

pub(super) struct Machine {
    pub streaming: Streaming,
    pub exits: Exits,
    /// What it reads.
    pub argument: TermId,
    pub lines: Lines,
}

struct Explorer<'e, 'r, 'b, 'f, 'a> {
    runner: &'e mut Runner<'r, 'b, 'f, 'a>,
    plan: &'e mut Plan,
    lines: Lines,
    /// The stations but the first, each with the first snapshot that has come to it.
    keys: Interner<Key>,
    snapshots: Vec<Snapshot>,
    rounds: Vec<streaming::Round>,
    exits: Exits,
    /// The values that each slot has had, and the sizes that each object has.
    values: BTreeMap<Slot, Set<Held>>,
    sizes: BTreeMap<Slot, usize>,
    input: Option<TermId>,
}

/// A station, made ready for its rounds: the variables for its slots, and the ways on from it.
struct Departure {
    station: usize,
    key: Option<Key>,
    variables: Vec<Option<TermId>>,
    outcomes: Vec<Outcome>,
    round: Round,
}

pub(super) fn explore(runner: &mut Runner<'_, '_, '_, '_>, plan: &mut Plan) -> Step<Machine> {
    let lines = Lines::of(runner.text, runner.run.program);
    let entry = Outcome {
        way: Way::Head(runner.start()),
        conditions: Vec::new(),
        unbounded: None,
        thread: runner.entry.clone(),
    };
    let first = Departure {
        station: 0,
        key: None,
        variables: Vec::new(),
        outcomes: vec![entry],
        round: runner.new_round(),
    };
    let (keys, snapshots, rounds, exits, values, sizes, input) = Default::default();
    let mut explorer =
        Explorer { runner, plan, lines, keys, snapshots, rounds, exits, values, sizes, input };
    explorer.add_rounds(&first)?;
    for station in 1.. {
        let Some(key) = explorer.keys.values().get(station - 1).cloned() else { break };
        let departure = explorer.depart(station, key)?;
        explorer.add_rounds(&departure)?;
    }
    explorer.require_progress()?;
    let (stations, is_backward) = (explorer.stations(), explorer.plan.front == Side::Right);
    let Explorer { rounds, exits, lines, input, .. } = explorer;
    let argument = input.ok_or(Snag::Dead)?;
    Ok(Machine { streaming: Streaming { stations, rounds, is_backward }, exits, argument, lines })
}

impl Explorer<'_, '_, '_, '_, '_> {
    /// Runs the round from a station.
    fn depart(&mut self, station: usize, key: Key) -> Step<Departure> {
        let (mut snapshot, mut round) =
            (self.snapshots[station - 1].clone(), self.runner.new_round());
        let (mut variables, formulas) = (Vec::new(), &mut *self.runner.run.formulas);
        for ((_, value), (_, held)) in snapshot.slots().into_iter().zip(&key.held) {
            let mut integer = |least, most| round.integer(Made::Slot, Range(least, most), formulas);
            let term = match *held {
                Held::Term(term) => term,
                Held::Text | Held::Window(_) => round.variable(Made::Slot, Sort::String, formulas),
                Held::Code => integer(0, 0xFFFF),
                Held::Count(offset) => integer(offset, HIGHEST_COUNT),
                Held::Place(_, offset) => integer(offset, LONGEST + offset),
            };
            *value = value.with_term(term);
            variables.push(Some(term).filter(|_| !matches!(held, Held::Term(_))));
        }
        variables.extend(self.plan.extras.iter().copied().map(Some));
        let thread = self.runner.restored(Way::Head(key.point), snapshot);
        let (outcomes, round) = self.runner.take_round(key.point, thread, round)?;
        Ok(Departure { station, key: Some(key), variables, outcomes, round })
    }

    /// Walks every way from a station.
    fn add_rounds(&mut self, from: &Departure) -> Step<()> {
        let (mut choices, is_new) = (Choices::default(), self.runner.is_new());
        let roots = |it: &Outcome| match it.way {
            Way::Meets(_) | Way::Unrolled | Way::Discarded => Vec::new(),
            way => self.runner.roots(way, &it.thread, &self.plan.cells),
        };
        let roots: Vec<Vec<Root>> = from.outcomes.iter().map(roots).collect();
        loop {
            match self.add_round(from, &roots, &mut choices, &is_new) {
                Ok(()) | Err(Snag::Dead) => {}
                Err(snag) => return Err(snag),
            }
            if self.rounds.len() > MOST_ROUNDS || self.keys.len() > MOST_STATIONS {
                let widest =
                    self.values.iter().max_by_key(|it| it.1.len()).filter(|it| it.1.len() > 2);
                return widest
                    .map_or(misfit("its machine is too large"), |it| self.has_no_bound(*it.0));
            } else if !choices.advance() {
                return Ok(());
            }
        }
    }

    fn has_no_bound<T>(&self, slot: Slot) -> Step<T> {
        misfit(format!("{} has no bound", self.runner.describe(slot.root)))
    }

    fn add_round(
        &mut self,
        from: &Departure,
        roots: &[Vec<Root>],
        choices: &mut Choices,
        is_new: &dyn Fn(crate::heap::Cell) -> bool,
    ) -> Step<()> {
        let outer = self.runner.entry.0.path;
        let mut walk = Walk::new(self.runner.run, self.plan, (&from.round, outer), choices)?;
        match &from.key {
            None => {
                if self.input.replace(walk.enter()?).is_none() {
                    self.rounds.extend(walk.round_without_a_mark()?);
                }
            }
            Some(key) => {
                let slots = key.held.iter().zip(from.variables.iter().copied());
                walk.resume(&slots.collect::<Vec<_>>(), &key.tape)?;
            }
        }
        let index = walk.first_that_holds(&from.outcomes)?;
        let Outcome { way, thread, unbounded, .. } = &from.outcomes[index];
        if let Some(site) = *unbounded {
            return misfit(format!(
                "what it repeats at {} has no bound",
                walk.run.program.name_of(site)
            ));
        }
        let mut snapshot = snapshot_of(&mut walk, thread, &roots[index], is_new)?;
        let mut slots: Vec<(Slot, Value)> =
            snapshot.slots().into_iter().map(|it| (it.0, it.1.clone())).collect();
        let extras = walk.extras();
        let Way::Head(point) = *way else {
            let data = walk.data(&slots, &extras)?;
            let round = walk.into_round(from.station, None, &self.lines)?;
            self.exits.add(*way, snapshot.shape(is_new), snapshot, data, self.rounds.len());
            self.rounds.push(round);
            return Ok(());
        };
        slots.extend(extras);
        let head = match walk.head(&slots)? {
            Ok(head) => head,
            Err(slot) => return self.has_no_bound(slot),
        };
        let mut round = walk.into_round(from.station, Some(head.writes), &self.lines)?;
        self.watch(&head.held, &snapshot)?;
        let key = Key { point, shape: snapshot.shape(is_new), held: head.held, tape: head.tape };
        let (number, is_first) = self.keys.insert(key);
        self.snapshots.extend(is_first.then_some(snapshot));
        round.to = Some(number as usize + 1);
        self.rounds.push(round);
        Ok(())
    }

    /// Gives a slot another role once it has had many values, and an array once it has had two sizes.
    fn watch(&mut self, held: &[(Slot, Held)], snapshot: &Snapshot) -> Step<()> {
        for (slot, size) in snapshot.sizes() {
            let has_grown = *self.sizes.entry(slot).or_insert(size) < size;
            let subject = self.plan.subject;
            if has_grown
                && self.plan.role(slot) != Role::List
                && snapshot.clone().make_list(slot, &mut |_| Ok(subject))?
            {
                return self.plan.cast(slot, Role::List);
            } else if has_grown && size > LARGEST_OBJECT {
                return self.has_no_bound(slot);
            }
        }
        for (slot, held) in held {
            let values = self.values.entry(*slot).or_default();
            values.insert(held.clone());
            let Held::Term(term) = *held else { continue };
            let is_many =
                values.len() > FEW_VALUES || values.len() > 4 && self.keys.len() > 3 * FEW_VALUES;
            match (self.plan.role(*slot), self.runner.run.formulas.terms.sort(term)) {
                (Role::Finite, Sort::Int) if is_many => return self.plan.cast(*slot, Role::Count),
                (Role::Finite, Sort::String) if is_many => {
                    return self.plan.cast(*slot, Role::Text);
                }
                _ if values.len() > MOST_VALUES => return self.has_no_bound(*slot),
                _ => {}
            }
        }
        Ok(())
    }

    /// A machine has a result for every input, so it must not go round for ever without reading.
    fn require_progress(&mut self) -> Step<()> {
        let store = self.runner.run.formulas.store()?;
        let reads = |round: &&streaming::Round| {
            round.reads.iter().any(|part| match part {
                Part::Leaf(leaf) => {
                    !store.borrow().automaton(round.languages[*leaf]).is_accepting(0)
                }
                _ => true,
            })
        };
        let idle = self.rounds.iter().filter(|it| !reads(it));
        let mut idle: Vec<(usize, usize)> = idle.filter_map(|it| Some((it.from, it.to?))).collect();
        idle.shared_sort_by_key(|it| *it);
        idle.dedup();
        loop {
            let (count, sources) = (idle.len(), BTreeSet::from_iter(idle.iter().map(|it| it.0)));
            self.runner.run.formulas.spend(count)?;
            idle.retain(|it| sources.contains(&it.1));
            match idle.len() {
                0 => return Ok(()),
                left if left == count => return misfit("it may go round without moving on"),
                _ => {}
            }
        }
    }

    /// Each is named by those of its variables that are not the same everywhere, as in `inTag, depth = 2`.
    fn stations(&self) -> Vec<streaming::Station> {
        let terms = &self.runner.run.formulas.terms;
        let fact = |(slot, held): &(Slot, Held)| {
            let is_plain = *slot == Slot::of(slot.root) && self.values[slot].len() > 1;
            let (&Held::Term(term), Some(name), true) =
                (held, self.runner.name_of(slot.root), is_plain)
            else {
                return None;
            };
            Some(match terms.op(term) {
                Op::Bool(truth) => format!("{}{name}", if truth { "" } else { "!" }),
                Op::Int(_) => format!("{name} = {}", terms.as_int(term)?),
                _ => format!("{name} = {}", terms.as_word(term)?.abridged()),
            })
        };
        let station = |key: &Key| streaming::Station {
            name: key.held.iter().filter_map(fact).collect::<Vec<String>>().join(", "),
            registers: key.held.iter().filter(|it| it.1.is_register()).count()
                + key.tape.iter().filter(|it| it.is_register()).count(),
        };
        [streaming::Station::default()]
            .into_iter()
            .chain(self.keys.values().iter().map(station))
            .collect()
    }
}

/// The snapshot of a state on the way that a walk takes.
fn snapshot_of(
    walk: &mut Walk<'_, '_>,
    thread: &Thread,
    roots: &[Root],
    is_new: &dyn Fn(crate::heap::Cell) -> bool,
) -> Step<Snapshot> {
    let mut snapshot = Snapshot::of(thread, roots, is_new, &mut |guard| walk.holds(guard))?;
    let lists = snapshot.sizes().map(|it| it.0).filter(|&slot| walk.plan.role(slot) == Role::List);
    for slot in lists.collect::<Vec<_>>() {
        snapshot.make_list(slot, &mut |items| Ok(walk.run.joined(items)?))?;
    }
    Ok(snapshot)
}

/// The registers that a round fills, and what else the next station knows.
pub(super) struct Head {
    pub held: Vec<(Slot, Held)>,
    pub tape: Vec<Segment>,
    pub writes: Vec<Text>,
}
