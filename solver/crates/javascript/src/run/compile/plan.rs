//! What a loop's machine is made of: its tape, and the role of each slot.
//!
//! The tape and its cursors are found by a *probe*, which runs a few rounds with a variable in every slot. If one of
//! those is then the index in `s[i]`, s is the tape and that slot a cursor. All other slots are taken to be finite
//! until they turn out not to be. No answer rests on any of this: a bad plan can only fail to give a machine.

use alloc::collections::{BTreeMap, BTreeSet, VecDeque};
use alloc::vec::Vec;

use terms::{Op, Sort, TermId};

use super::round::{Made, Outcome, Round, Runner};
use super::snapshot::{Root, Slot, Snapshot};
use super::{Snag, Step, Way, misfit};
use crate::formulas::{Cut, Formulas, LONGEST, Range, Slice};
use crate::heap::Cell;
use crate::value::Value;

/// A round may look so far to either side of a place.
const WIDEST_MARGIN: usize = 16;

/// What the tape is counted in.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Measure {
    Letters,
    /// The tape is a [list](crate::object::List).
    Items,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Left,
    Right,
}

/// How a slot is kept from round to round.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// Its value is a part of the station.
    Finite,
    /// The same, for an integer that has been tried as a count.
    Bounded,
    /// An index of the tape.
    Place,
    /// A string that loses letters at one end, as by `s = s.slice(1)`. It is what is left of the tape.
    Window,
    /// A string in a register.
    Text,
    /// An integer that only grows. It is the length of a register.
    Count,
    /// An array of strings that grows. It is kept as a list, whose string is in a register.
    List,
}

/// A position in the tape's string that was known before the loop.
#[derive(Clone, Copy)]
pub(super) struct Landmark {
    pub position: TermId,
    pub cut: Cut,
    /// Whether a cursor starts there.
    pub is_start: bool,
}

pub(super) struct Plan {
    pub subject: TermId,
    pub measure: Measure,
    /// The end of the unread tape at which the next letter is. It is the left one, unless the loop goes backwards.
    pub front: Side,
    has_turned: bool,
    roles: BTreeMap<Slot, Role>,
    /// The cells from before the loop that it is known to change.
    pub cells: BTreeSet<Cell>,
    /// The strings and positions from before the loop that it uses. They are carried along as slots.
    pub extras: Vec<TermId>,
    /// From left to right.
    pub landmarks: Vec<Landmark>,
    /// So many letters to the left and right of a place are kept one by one, for the likes of `s[i - 1]`.
    margins: BTreeMap<Slot, [usize; 2]>,
}

/// What a probe has seen: a string or a list, and a slot that is an index of it.
type Access = (TermId, Measure, Slot);

impl Plan {
    pub fn new(runner: &mut Runner<'_, '_, '_, '_>) -> Step<Self> {
        let (mut cells, mut reads, mut bounds) = (BTreeSet::new(), Vec::new(), Vec::new());
        let (mut strings, mut shrinking, first) =
            (BTreeMap::new(), Vec::new(), runner.new_round().first);
        let mut pending = VecDeque::from([(runner.start(), runner.entry.clone())]);
        // The first round only finds the cells that change.
        for _ in 0..2 + 3 * runner.points.len() {
            let Some((point, thread)) = pending.pop_front() else { break };
            let (way, mut round) = (Way::Head(point), runner.new_round());
            let roots = runner.roots(way, &thread, &cells);
            cells.extend(
                roots
                    .iter()
                    .filter_map(|it| if let Root::Cell(cell) = *it { Some(cell) } else { None }),
            );
            let mut snapshot = Snapshot::of(&thread, &roots, &runner.is_new(), &mut |_| Ok(true))?;
            let (mut slots, formulas) = (BTreeMap::new(), &mut *runner.run.formulas);
            for (slot, value) in snapshot.slots() {
                if let Value::String(term) = *value
                    && term.index() < first
                    && !formulas.is_literal(term)
                {
                    strings.insert(slot, term);
                    // An object that a round has changed may still hold the same string.
                    if matches!(slot.root, Root::Cell(_)) {
                        continue;
                    }
                }
                let variable = match value.term().map(|it| formulas.terms.sort(it)) {
                    Some(Sort::Int) => round.integer(Made::Slot, Range(-1, LONGEST), formulas),
                    sort => round.variable(Made::Slot, sort.unwrap_or(Sort::String), formulas),
                };
                *value = value.with_term(variable);
                slots.insert(variable, slot);
            }
            let (outcomes, round) =
                runner.take_round(point, runner.restored(way, snapshot), round)?;
            let probe = Probe { round: &round, slots, formulas: runner.run.formulas };
            reads.extend(probe.reads());
            bounds.extend(probe.bounds(&outcomes));
            shrinking.extend(probe.shrinking());
            for Outcome { way, thread, .. } in outcomes {
                pending.extend(if let Way::Head(point) = way {
                    Some((point, thread))
                } else {
                    None
                });
            }
        }
        let accesses = if reads.is_empty() { bounds } else { reads };
        let window =
            shrinking.iter().find_map(|(slot, side)| Some((*strings.get(slot)?, *slot, *side)));
        let (subject, measure, front, roles) = match (accesses.first(), window) {
            (Some(&(subject, measure, _)), _) => {
                let cursors = accesses.iter().filter(|it| it.0 == subject);
                (subject, measure, Side::Left, cursors.map(|it| (it.2, Role::Place)).collect())
            }
            (None, Some((subject, slot, side))) => {
                (subject, Measure::Letters, side, [(slot, Role::Window)].into())
            }
            (None, None) => return misfit("it does not walk along a string"),
        };
        Ok(Self {
            subject,
            measure,
            front,
            has_turned: false,
            roles,
            cells,
            extras: Vec::new(),
            landmarks: Vec::new(),
            margins: BTreeMap::new(),
        })
    }

    pub fn role(&self, slot: Slot) -> Role {
        self.roles.get(&slot).copied().unwrap_or(Role::Finite)
    }

    pub fn cast<T>(&mut self, slot: Slot, role: Role) -> Step<T> {
        self.roles.insert(slot, role);
        Err(Snag::Again)
    }

    /// After a misfit, takes each count to be finite after all, as in `n = (n + 1) % 40`. Says if there was one.
    pub fn distrust_counts(&mut self) -> bool {
        let counts = self.roles.values_mut().filter(|it| **it == Role::Count);
        counts.map(|it| *it = Role::Bounded).count() > 0
    }

    /// After a misfit, reads the tape from its start after all. Says if it was read from its end.
    pub fn turn_back(&mut self) -> bool {
        core::mem::replace(&mut self.front, Side::Left) == Side::Right
    }

    /// Reads the tape from its end, unless that has been tried.
    pub fn turn(&mut self) -> Step<()> {
        if self.has_turned {
            return Ok(());
        }
        (self.front, self.has_turned, self.margins) = (Side::Right, true, BTreeMap::new());
        Err(Snag::Again)
    }

    pub fn margins(&self, slot: Slot) -> [usize; 2] {
        self.margins.get(&slot).copied().unwrap_or_default()
    }

    /// For a round that needs the letters up to some distance from a place, which have gone into one register.
    pub fn widen<T>(&mut self, slot: Slot, distance: i64) -> Step<T> {
        let margin = &mut self.margins.entry(slot).or_default()[usize::from(distance > 0)];
        *margin = (distance.unsigned_abs() as usize).max(*margin + 1);
        let margin = *margin;
        if distance < 0 && margin > 3 && self.landmarks.iter().any(|it| it.is_start) {
            self.turn()?;
        }
        if margin > WIDEST_MARGIN {
            misfit("it reads a part of the string twice")
        } else {
            Err(Snag::Again)
        }
    }

    pub fn add_extra<T>(&mut self, term: TermId) -> Step<T> {
        self.extras.push(term);
        Err(Snag::Again)
    }

    /// Takes in a position from before the loop. Its order among the others must be known.
    pub fn add_landmark<T>(&mut self, new: Landmark, formulas: &Formulas) -> Step<T> {
        if self.landmarks.iter().any(|it| it.position == new.position) {
            return self.add_extra(new.position);
        }
        let is_before = |a: &Landmark, b: &Landmark| {
            formulas.stretch(self.subject, a.position, b.position).is_some()
        };
        let index = self.landmarks.iter().take_while(|it| is_before(it, &new)).count();
        if self.landmarks.get(index).is_some_and(|next| !is_before(&new, next)) {
            return misfit("it uses two positions whose order is not known");
        }
        self.landmarks.insert(index, new);
        Err(Snag::Again)
    }
}

struct Probe<'p> {
    round: &'p Round,
    slots: BTreeMap<TermId, Slot>,
    formulas: &'p Formulas,
}

impl Probe<'_> {
    /// It counts if the subject is the same in every round, and the index depends on just one slot.
    fn access(&self, subject: TermId, measure: Measure, index: TermId) -> Option<Access> {
        let terms = &self.formulas.terms;
        let below = terms.below(&[index], |it| terms.sort(it) != Sort::Int);
        let slots: Vec<Slot> = below.iter().filter_map(|it| self.slots.get(it).copied()).collect();
        let is_fixed =
            !self.formulas.is_literal(subject) && !self.round.varies(subject, self.formulas);
        if let ([slot], true) = (&slots[..], is_fixed) {
            Some((subject, measure, *slot))
        } else {
            None
        }
    }

    fn reads(&self) -> Vec<Access> {
        let made = self.round.made.values().filter_map(|made| match *made {
            Made::Item(list, index) => self.access(list, Measure::Items, index),
            Made::Search(_, subject, from) => self.access(subject, Measure::Letters, from),
            _ => None,
        });
        let slices =
            self.formulas.slices.iter().rev().take_while(|it| it.0.index() >= self.round.first);
        let ends = slices.flat_map(|(_, it)| {
            [it.start, it.end].map(|end| self.access(it.subject, Measure::Letters, end))
        });
        made.chain(ends.flatten()).collect()
    }

    /// The string slots of which all but a few letters are taken, each with the side on which those are left out.
    fn shrinking(&self) -> Vec<(Slot, Side)> {
        let slices =
            self.formulas.slices.iter().rev().take_while(|it| it.0.index() >= self.round.first);
        let side = |(_, slice): (_, &Slice)| match [slice.start, slice.end]
            .map(|it| self.formulas.parts(it))
        {
            [(None, 1..), (Some(_), 0)] => Some((*self.slots.get(&slice.subject)?, Side::Left)),
            [(None, 0), (Some(_), ..0)] => Some((*self.slots.get(&slice.subject)?, Side::Right)),
            _ => None,
        };
        slices.filter_map(side).collect()
    }

    /// The slots that are compared with a length. They are the cursors of a loop that reads no letter.
    fn bounds(&self, outcomes: &[Outcome]) -> Vec<Access> {
        let (terms, conditions) =
            (&self.formulas.terms, outcomes.iter().flat_map(|it| &it.conditions));
        let below =
            terms.below(&Vec::from_iter(conditions.copied()), |it| terms.sort(it) != Sort::Bool);
        let comparisons =
            below.into_iter().filter(|&it| matches!(terms.op(it), Op::AtMost | Op::Equal));
        let sides = comparisons
            .flat_map(|it| [[0, 1], [1, 0]].map(|order| order.map(|at| terms.args(it)[at])));
        let bound = |[index, limit]: [TermId; 2]| {
            let length = self.formulas.parts(limit).0?;
            match terms.op(length) {
                Op::Length => self.access(terms.args(length)[0], Measure::Letters, index),
                Op::Count(_) => self.access(terms.args(length)[0], Measure::Items, index),
                _ => None,
            }
        };
        sides.filter_map(bound).collect()
    }
}
