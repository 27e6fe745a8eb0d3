//! Matches a pattern against one word, by backtracking, as the standard describes it.
//!
//! Whether the rest of a pattern can match at a place does not depend on how the matcher got there,
//! unless there is a back-reference. So each choice is tried just once at each place, and `(a*)*b`
//! takes linear time.

use alloc::vec;
use alloc::vec::Vec;
use core::hash::{Hash, Hasher};

use base::{Budget, Interner, Letter, Set, Stop};

use super::Pattern;
use super::tree::{Node, Side};
use super::unicode::{LEADS, TRAILS, case_key, code_points};

/// For the whole match and then each group, where it starts and ends.
pub type Captures = Vec<Option<(usize, usize)>>;

/// Some nodes, which are equal to others only if they are the very same.
#[derive(Clone, Copy)]
struct Nodes<'a>(&'a [Node]);

impl PartialEq for Nodes<'_> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.0, other.0)
    }
}

impl Eq for Nodes<'_> {}

impl Hash for Nodes<'_> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        core::ptr::hash(self.0, hasher);
    }
}

/// What is left to do: one task, and then the continuation with the given number.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Continuation<'a> {
    Succeed,
    /// Match these, one after another.
    Match(Nodes<'a>, u32),
    /// Try the first of these alternatives, and failing that the others.
    Choose(Nodes<'a>, u32),
    /// End a group.
    Close(u32, u32),
    /// Decide whether this one repeat, which has had so many rounds, has another.
    Repeat(Nodes<'a>, u32, u32),
    /// Begin that round.
    Round(Nodes<'a>, u32, u32),
    /// Fail if the round, which was optional, has read nothing.
    Check(u32),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Thread {
    todo: u32,
    at: usize,
    /// Whether an optional round has begun since the last letter.
    is_idle: bool,
}

#[derive(Clone, Copy, Default)]
struct Group {
    opened: usize,
    captured: Option<(usize, usize)>,
}

/// One attempt to match the pattern, or the body of a look-around.
struct Attempt<'s> {
    side: Side,
    /// The threads to go back to, each with the length of the trail at the time.
    waiting: Vec<(Thread, usize)>,
    tried: &'s mut Set<Thread>,
}

pub struct Matcher<'a> {
    pattern: &'a Pattern,
    subject: &'a [Letter],
    budget: &'a Budget,
    remembers: bool,
    continuations: Interner<Continuation<'a>>,
    groups: Vec<Group>,
    /// The old values of groups, to undo changes.
    trail: Vec<(u32, Group)>,
}

impl<'a> Matcher<'a> {
    pub fn new(pattern: &'a Pattern, subject: &'a [Letter], budget: &'a Budget) -> Self {
        let mut continuations = Interner::default();
        continuations.intern(Continuation::Succeed);
        let groups = vec![Group::default(); pattern.group_count as usize + 1];
        let remembers = !pattern.root.has_references();
        Self { pattern, subject, budget, remembers, continuations, groups, trail: Vec::new() }
    }

    /// The first match that starts at `from` or, unless the pattern is sticky, after it.
    pub fn find(&mut self, from: usize) -> Result<Option<Captures>, Stop> {
        let mut tried = Set::default();
        let mut start = from;
        while start <= self.subject.len() {
            if let Some(end) = self.attempt(&self.pattern.root, start, Side::Ahead, &mut tried)? {
                let mut captures: Captures = self.groups.iter().map(|it| it.captured).collect();
                captures[0] = Some((start, end));
                self.budget.spend(captures.len())?;
                self.undo(0);
                return Ok(Some(captures));
            } else if self.pattern.flags.is_sticky {
                break;
            }
            start = self.next_place(start);
        }
        Ok(None)
    }

    /// The matches that a global replacement takes. After an empty one it moves on by a letter.
    pub fn find_all(&mut self) -> Result<Vec<Captures>, Stop> {
        let (mut all, mut from) = (Vec::new(), 0);
        while let Some(captures) = self.find(from)? {
            let (start, end) = captures[0].unwrap_or_default();
            from = if start == end { self.next_place(end) } else { end };
            self.budget.fits(all.len(), 24 * (1 + captures.len()))?;
            all.push(captures);
        }
        Ok(all)
    }

    fn splits_a_pair(&self, at: usize) -> bool {
        let around = at.checked_sub(1).and_then(|before| self.subject.get(before..=at));
        self.pattern.has_pairs
            && around.is_some_and(|it| LEADS.contains(&it[0]) && TRAILS.contains(&it[1]))
    }

    fn next_place(&self, at: usize) -> usize {
        at + 1 + usize::from(self.splits_a_pair(at + 1))
    }

    fn set(&mut self, group: u32, value: Group) {
        self.trail.push((group, core::mem::replace(&mut self.groups[group as usize], value)));
    }

    fn undo(&mut self, length: usize) {
        for (group, old) in self.trail.drain(length..).rev() {
            self.groups[group as usize] = old;
        }
    }

    fn one(node: &'a Node) -> Nodes<'a> {
        Nodes(core::slice::from_ref(node))
    }

    fn then(&mut self, thread: Thread, todo: Continuation<'a>) -> Thread {
        Thread { todo: self.continuations.intern(todo), ..thread }
    }

    /// Where the preferred match of a node from `at` ends. Its groups are left set.
    fn attempt(
        &mut self,
        node: &'a Node,
        at: usize,
        side: Side,
        tried: &mut Set<Thread>,
    ) -> Result<Option<usize>, Stop> {
        let start = Thread { todo: 0, at, is_idle: false };
        let first = self.then(start, Continuation::Match(Self::one(node), 0));
        let before = self.trail.len();
        let mut attempt = Attempt { side, waiting: vec![(first, before)], tried };
        while let Some((mut thread, length)) = attempt.waiting.pop() {
            self.undo(length);
            loop {
                if thread.todo == 0 {
                    return Ok(Some(thread.at));
                }
                self.budget.spend(1)?;
                let size = attempt.tried.len() + attempt.waiting.len() + self.trail.len();
                self.budget.fits(size + self.continuations.len(), 64)?;
                let Some(next) = self.step(thread, &mut attempt)? else { break };
                thread = next;
            }
        }
        self.undo(before);
        Ok(None)
    }

    /// Does a thread's next task. With `None` it has failed.
    fn step(&mut self, thread: Thread, attempt: &mut Attempt<'_>) -> Result<Option<Thread>, Stop> {
        use Continuation::*;
        let todo = self.continuations[thread.todo];
        if matches!(todo, Choose(..) | Repeat(..))
            && self.remembers
            && !attempt.tried.insert(thread)
        {
            return Ok(None);
        }
        let going_on = |rest: u32| Thread { todo: rest, ..thread };
        Ok(match todo {
            Succeed => Some(thread),
            Match(Nodes(nodes), rest) => {
                let parts = match attempt.side {
                    Side::Ahead => nodes.split_first(),
                    Side::Behind => nodes.split_last(),
                };
                let Some((node, others)) = parts else { return Ok(Some(going_on(rest))) };
                let next = match others {
                    [] => going_on(rest),
                    _ => self.then(thread, Match(Nodes(others), rest)),
                };
                self.enter(node, next, attempt.side)?
            }
            Choose(Nodes(nodes), rest) => nodes.split_first().map(|(first, others)| {
                let later = self.then(thread, Choose(Nodes(others), rest));
                attempt.waiting.push((later, self.trail.len()));
                self.then(thread, Match(Self::one(first), rest))
            }),
            Close(group, rest) => {
                let opened = self.groups[group as usize].opened;
                let captured = Some((opened.min(thread.at), opened.max(thread.at)));
                self.set(group, Group { opened, captured });
                Some(going_on(rest))
            }
            Repeat(node @ Nodes([Node::Repeat { min, max, is_greedy, .. }]), rounds, rest) => {
                let (round, exit) = (self.then(thread, Round(node, rounds, rest)), going_on(rest));
                let (first, second) = if *is_greedy { (round, exit) } else { (exit, round) };
                Some(if rounds < *min {
                    round
                } else if Some(rounds) == *max {
                    exit
                } else {
                    attempt.waiting.push((second, self.trail.len()));
                    first
                })
            }
            Round(node @ Nodes([Node::Repeat { body, min, max, groups, .. }]), rounds, rest) => {
                self.budget.spend(groups.len())?;
                groups.iter().for_each(|&group| self.set(group, Group::default()));
                let is_optional = rounds >= *min;
                let rounds = rounds + u32::from(!is_optional || max.is_some());
                let mut after = self.continuations.intern(Repeat(node, rounds, rest));
                if is_optional {
                    after = self.continuations.intern(Check(after));
                }
                let thread = Thread { is_idle: thread.is_idle || is_optional, ..thread };
                Some(self.then(thread, Match(Self::one(body), after)))
            }
            Check(rest) => (!thread.is_idle).then(|| going_on(rest)),
            Repeat(..) | Round(..) => unreachable!("only a repeat has rounds"),
        })
    }

    /// Starts on a node. The thread's continuation is what follows it.
    fn enter(
        &mut self,
        node: &'a Node,
        thread: Thread,
        side: Side,
    ) -> Result<Option<Thread>, Stop> {
        use Continuation::*;
        let rest = thread.todo;
        Ok(match node {
            Node::Letters(set) => {
                self.read(thread, 1, side).filter(|it| set.contains(it.0[0])).map(|it| it.1)
            }
            Node::Sequence(parts) => Some(self.then(thread, Match(Nodes(parts), rest))),
            Node::Choice(parts) => Some(self.then(thread, Choose(Nodes(parts), rest))),
            Node::Repeat { .. } => Some(self.then(thread, Repeat(Self::one(node), 0, rest))),
            Node::Group(group, body) => {
                self.set(*group, Group { opened: thread.at, ..self.groups[*group as usize] });
                let close = self.continuations.intern(Close(*group, rest));
                Some(self.then(thread, Match(Self::one(body), close)))
            }
            Node::Look { side, is_positive, body } => {
                let end = self.attempt(body, thread.at, *side, &mut Set::default())?;
                (end.is_some() == *is_positive).then_some(thread)
            }
            Node::Reference(group) => {
                let (start, end) = self.groups[*group as usize].captured.unwrap_or_default();
                self.budget.spend(end - start)?;
                let found = self.read(thread, end - start, side).filter(|(letters, after)| {
                    self.is_same(&self.subject[start..end], letters)
                        && !self.splits_a_pair(after.at)
                });
                found.map(|it| it.1)
            }
        })
    }

    /// So many letters on one side, and the thread after them.
    fn read(&self, thread: Thread, count: usize, side: Side) -> Option<(&'a [Letter], Thread)> {
        let at =
            if side == Side::Ahead { thread.at + count } else { thread.at.checked_sub(count)? };
        let letters = self.subject.get(at.min(thread.at)..at.max(thread.at))?;
        Some((letters, Thread { at, is_idle: thread.is_idle && count == 0, ..thread }))
    }

    fn is_same(&self, a: &[Letter], b: &[Letter]) -> bool {
        let key = |point: u32| case_key(point, self.pattern.flags.is_unicode);
        match (self.pattern.flags.ignores_case, self.pattern.has_pairs) {
            (false, _) => a == b,
            (true, true) => code_points(a).map(key).eq(code_points(b).map(key)),
            (true, false) => a.iter().zip(b).all(|(&a, &b)| key(a) == key(b)),
        }
    }
}
