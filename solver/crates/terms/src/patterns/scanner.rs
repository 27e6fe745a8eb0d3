//! The transducer that marks where the matches of a pattern, and some of their groups, start and end.
//!
//! A backtracking matcher takes the first thread, in order of priority, that succeeds. The scanner
//! guesses that thread and follows it. Every thread of higher priority, and every match that might have
//! started further left, is a *rival*, and the run fails if a rival ever succeeds. So each word has
//! exactly one run. Matching by priority is thus a function with regular pre-images (Chen et al.,
//! POPL 2022).
//!
//! For `ab|a` on the word `ac`, the run that takes `ab` dies at the `c`. The run that takes `a` has the
//! rest of `ab` as a rival, which dies there too, so that run marks the `a`.

use alloc::collections::BTreeMap;
use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use automata::{LetterSet, State};
use base::{Budget, Interner, Stop};
use smallvec::SmallVec;

use super::context::{Context, Gap, Halt, Runner};
use super::program::{Event, Mark, Program, Thread};
use super::{CUT, Pattern};

/// Which matches are marked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scan {
    /// Any one. The scanner then only tells whether there is a match, and needs no rivals.
    Any,
    First,
    /// The first that starts at the letter [`CUT`] or later. That letter is no part of the subject.
    AfterCut,
    All,
    /// Those that `split` cuts at: all but the empty ones at either end of a piece.
    Separators,
}

pub(crate) type Marks = SmallVec<[Mark; 4]>;

#[derive(Debug)]
pub(crate) struct Move {
    /// They stand before the letter.
    pub marks: Marks,
    pub letters: LetterSet,
    pub to: State,
    /// Whether the letter is the cut.
    pub is_cut: bool,
}

#[derive(Debug)]
pub(crate) struct Departures {
    pub moves: Vec<Move>,
    /// The last marks of each run that may end here.
    pub endings: Vec<Marks>,
}

/// Only a group's last capture counts, so at each one the scanner guesses whether it is the last. Here are
/// the wanted groups that have had a capture since they were cleared, as bits, by that guess.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct Captured {
    last: u32,
    not_last: u32,
}

/// What one state of the scanner stands for.
type Situation = (Phase, Context);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Phase {
    BeforeCut,
    Seeking { starts_a_piece: bool },
    Matching(Thread, Captured),
    Done,
}

/// One way to go over a place, as far as it has been chosen.
#[derive(Clone, Default)]
struct Way {
    marks: Marks,
    rivals: Vec<Thread>,
}

#[derive(Debug)]
pub(crate) struct Scanner {
    runner: Runner,
    scan: Scan,
    is_sticky: bool,
    states: Interner<Situation>,
    rows: Vec<Option<Rc<Departures>>>,
}

impl Scanner {
    /// The most groups that can be marked, besides the whole match.
    pub const MOST_GROUPS: usize = u32::BITS as usize;

    /// The pattern must have no back-reference. The start is state 0.
    pub fn new(
        pattern: &Pattern,
        scan: Scan,
        groups: &[u32],
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let phase = match scan {
            Scan::AfterCut => Phase::BeforeCut,
            _ => Phase::Seeking { starts_a_piece: scan == Scan::Separators },
        };
        let mut states = Interner::default();
        states.intern((phase, Context::default()));
        let runner = Runner::new(Program::new(pattern, groups, budget)?);
        Ok(Self { runner, scan, is_sticky: pattern.flags.is_sticky, states, rows: Vec::new() })
    }

    pub fn row(&mut self, state: State, budget: &Budget) -> Result<Rc<Departures>, Stop> {
        if let Some(Some(known)) = self.rows.get(state as usize) {
            return Ok(known.clone());
        }
        let mut ranges = BTreeMap::<(State, Marks), Vec<_>>::new();
        for class in 0..self.runner.program.classes.len() {
            for (marks, next) in self.step(state, Some(class), budget)? {
                let size = next.1.failing.len() + next.1.promises.len();
                let (to, is_new) = self.states.insert(next);
                budget.hold(if is_new { 200 + 8 * size } else { 16 })?;
                ranges
                    .entry((to, marks))
                    .or_default()
                    .extend(self.runner.program.classes[class].ranges());
            }
        }
        let grouped = |((to, marks), ranges): ((State, Marks), Vec<_>)| Move {
            marks,
            letters: LetterSet::from_ranges(ranges),
            to,
            is_cut: false,
        };
        let mut moves: Vec<Move> = ranges.into_iter().map(grouped).collect();
        if let (Phase::BeforeCut, context) = self.states[state].clone() {
            let letters = LetterSet::single(CUT);
            moves
                .iter_mut()
                .for_each(|it| it.letters = it.letters.intersection(&letters.complement()));
            let to = self.states.intern((Phase::Seeking { starts_a_piece: false }, context));
            moves.push(Move { marks: Marks::new(), letters, to, is_cut: true });
        }
        let endings = self.step(state, None, budget)?.into_iter().map(|it| it.0).collect();
        self.rows.resize(self.states.len(), None);
        Ok(self.rows[state as usize].insert(Rc::new(Departures { moves, endings })).clone())
    }

    pub(super) fn state_count(&self) -> usize {
        self.states.len()
    }

    /// Whether a word that ends in this state has a match.
    pub(super) fn ends_in_a_match(&mut self, state: State, budget: &Budget) -> Result<bool, Stop> {
        let is_done = self.states[state].0 == Phase::Done;
        Ok(self.step(state, None, budget)?.iter().any(|(marks, _)| is_done || !marks.is_empty()))
    }

    /// Whether there has been a match, whatever follows.
    pub(super) fn has_matched(&self, state: State) -> bool {
        matches!(&self.states[state], (Phase::Done, context) if context.has_no_duty())
    }

    /// A lower bound on the letters that a match still needs.
    pub(super) fn needs(&self, state: State) -> u32 {
        let ((phase, context), program) = (&self.states[state], &self.runner.program);
        let needs = |thread: &Thread| program.needs[*thread as usize];
        let own = match phase {
            Phase::Matching(thread, _) => needs(thread),
            Phase::Done => 0,
            Phase::BeforeCut | Phase::Seeking { .. } => needs(&program.start),
        };
        context.promises.iter().filter_map(|it| it.iter().map(needs).min()).fold(own, u32::max)
    }

    /// The marks before a letter of a class, or before the end, each with the state that follows.
    fn step(
        &mut self,
        state: State,
        next: Option<usize>,
        budget: &Budget,
    ) -> Result<Vec<(Marks, Situation)>, Stop> {
        let (phase, before) = &self.states[state];
        let mut found = Vec::new();
        let mut pending = vec![Vec::new()];
        while let Some(guesses) = pending.pop() {
            budget.spend(4)?;
            let (known, after) = Default::default();
            let place = Gap {
                runner: &mut self.runner,
                before,
                next,
                guesses: &guesses,
                known,
                after,
                budget,
            };
            let mut chooser =
                Chooser { place, scan: self.scan, is_sticky: self.is_sticky, ways: Vec::new() };
            match chooser.choose(*phase) {
                Ok(()) => found.extend(chooser.outcomes()?),
                Err(Halt::Stopped(stop)) => return Err(stop),
                Err(Halt::Guess(look)) => {
                    pending.extend(
                        [false, true].map(|guess| [&guesses[..], &[(look, guess)]].concat()),
                    );
                }
            }
        }
        Ok(found)
    }
}

/// Lists the ways over one place.
struct Chooser<'a> {
    place: Gap<'a>,
    scan: Scan,
    is_sticky: bool,
    ways: Vec<(Way, Phase)>,
}

impl Chooser<'_> {
    fn choose(&mut self, phase: Phase) -> Result<(), Halt> {
        if !self.place.advance()? {
            return Ok(());
        }
        match phase {
            Phase::BeforeCut | Phase::Done => self.ways.push((Way::default(), phase)),
            Phase::Seeking { starts_a_piece } => self.seek(Way::default(), starts_a_piece)?,
            Phase::Matching(thread, captured) => {
                for way in self.follow(thread, captured, Way::default())?.0 {
                    match self.after_a_match() {
                        Phase::Done => self.ways.push((way, Phase::Done)),
                        _ => self.seek(way, true)?,
                    }
                }
            }
        }
        Ok(())
    }

    fn after_a_match(&self) -> Phase {
        match self.scan {
            Scan::All | Scan::Separators => Phase::Seeking { starts_a_piece: false },
            Scan::Any | Scan::First | Scan::AfterCut => Phase::Done,
        }
    }

    /// Starts a match here, or passes over the next letter.
    fn seek(&mut self, way: Way, starts_a_piece: bool) -> Result<(), Halt> {
        let seeking = Phase::Seeking { starts_a_piece: false };
        let program = &self.place.runner.program;
        let (start, between_halves) = (program.start, program.between_halves);
        if between_halves.map(|look| self.place.holds(look)).transpose()? == Some(true) {
            self.ways.push((way, seeking));
            return Ok(());
        }
        let mut opened = way.clone();
        opened.marks.push(Mark::Open(0));
        let (empty_matches, rivals) = self.follow(start, Captured::default(), opened)?;
        for mut empty in empty_matches {
            if self.scan == Scan::Separators && (starts_a_piece || self.place.next.is_none()) {
                empty.marks = way.marks.clone();
            }
            self.ways.push((empty, self.after_a_match()));
        }
        if let Some(rivals) = rivals.filter(|_| !self.is_sticky || self.scan != Scan::Any) {
            self.ways
                .push((Way { rivals, ..way }, if self.is_sticky { Phase::Done } else { seeking }));
        }
        Ok(())
    }

    /// Adds the ways in which a thread reads the next letter. It gives those in which the match ends here
    /// or, if it cannot, the rivals of a run that takes none of the ways.
    fn follow(
        &mut self,
        thread: Thread,
        captured: Captured,
        mut way: Way,
    ) -> Result<(Vec<Way>, Option<Vec<Thread>>), Halt> {
        for exit in self.place.exits(thread)? {
            self.place.budget.spend(1 + way.rivals.len() / 4)?;
            let guesses = self.guess_captures(captured, &way.marks, &exit.events)?.into_iter();
            let taken = |marks| Way { marks, rivals: way.rivals.clone() };
            let Some(next) = exit.next else {
                let ended = guesses.filter(|(captured, _)| captured.not_last == 0);
                let closed = ended
                    .map(|(_, marks)| taken(marks.into_iter().chain([Mark::Close(0)]).collect()));
                return Ok((closed.collect(), None));
            };
            self.ways.extend(
                guesses.map(|(captured, marks)| (taken(marks), Phase::Matching(next, captured))),
            );
            way.rivals.extend((self.scan != Scan::Any).then_some(next));
        }
        Ok((Vec::new(), Some(way.rivals)))
    }

    /// The marks for some events, under each guess of which captures are the last.
    fn guess_captures(
        &self,
        captured: Captured,
        marks: &Marks,
        events: &[Event],
    ) -> Result<Vec<(Captured, Marks)>, Stop> {
        let wanted = &self.place.runner.program.wanted;
        let mut guesses = vec![(captured, marks.clone())];
        for &event in events {
            self.place.budget.spend(guesses.len())?;
            let (Event::Open(index) | Event::Close(index) | Event::Clear(index)) = event;
            let ((group, may_repeat), bit) = (wanted[index], 1 << index);
            for (Captured { last, not_last }, mut marks) in core::mem::take(&mut guesses) {
                match event {
                    Event::Close(_) => {
                        marks.extend((last & bit != 0).then_some(Mark::Close(group)));
                        guesses.push((Captured { last, not_last }, marks));
                    }
                    _ if last & bit != 0 => {}
                    Event::Clear(_) => {
                        guesses.push((Captured { last, not_last: not_last & !bit }, marks))
                    }
                    Event::Open(_) => {
                        if may_repeat {
                            guesses
                                .push((Captured { last, not_last: not_last | bit }, marks.clone()));
                        }
                        marks.push(Mark::Open(group));
                        guesses.push((
                            Captured { last: last | bit, not_last: not_last & !bit },
                            marks,
                        ));
                    }
                }
            }
        }
        Ok(guesses)
    }

    /// The ways that are not plainly doomed, each with its context.
    fn outcomes(self) -> Result<Vec<(Marks, Situation)>, Stop> {
        let Gap { runner, after, budget, .. } = self.place;
        let mut outcomes = Vec::new();
        for (Way { marks, rivals }, phase) in self.ways {
            budget
                .spend(4 + (after.failing.len() + rivals.len()) / 2 + 2 * after.promises.len())?;
            let mut context = after.clone();
            context.failing.extend(rivals);
            let Some(mut context) = context.settled(&runner.program) else { continue };
            match phase {
                Phase::Matching(thread, _)
                    if context.failing.iter().any(|&it| runner.program.covers(it, thread)) =>
                {
                    continue;
                }
                Phase::Done if context.has_no_duty() => context.behind.clear(),
                _ => {}
            }
            outcomes.push((marks, (phase, context)));
        }
        Ok(outcomes)
    }
}
