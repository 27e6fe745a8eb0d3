//! A pattern as an automaton whose choices are ordered: Thompson's construction, written as a list of
//! instructions. A place in the list is a *thread*.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::ops::Range;

use automata::LetterSet;
use base::{Budget, Interner, MAX_LETTER, Map, Stop};
use smallvec::SmallVec;

use super::Pattern;
use super::tree::{Node, Side};

pub(super) type Thread = u32;

/// A repeat, by the thread that its last round starts with, and a place in a round of it.
type Twin = (Thread, u32);

/// Where a group starts or ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Mark {
    Open(u32),
    Close(u32),
}

/// What happens to a wanted group, which is given by its place among those.
#[derive(Clone, Copy, Debug)]
pub(super) enum Event {
    Open(usize),
    Close(usize),
    Clear(usize),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Instruction {
    /// Reads a letter of the set with this number.
    Read(u32, Thread),
    /// Goes on with the first thread, and failing that with the second.
    Fork(Thread, Thread),
    Note(Event, Thread),
    /// Goes on if the look-around with this number has this outcome.
    Test(u32, bool, Thread),
    /// Begins an optional round of a repeat.
    Begin(Thread),
    /// Ends that round, and fails if it has read nothing.
    Check(Thread),
    Accept,
}

/// The body of a look-around. That of a look-behind runs forwards too, from every earlier place.
#[derive(Debug)]
pub(super) struct Look {
    pub side: Side,
    pub start: Thread,
    pub threads: Range<Thread>,
}

#[derive(Debug, Default)]
pub(super) struct Program {
    pub instructions: Vec<Instruction>,
    /// For each thread, a lower bound on the letters that it needs.
    pub needs: Vec<u32>,
    /// For each thread, whether it plainly accepts whatever follows.
    pub is_sure: Vec<bool>,
    /// For each thread, its twin in the last round of each counted repeat that it is in an optional round of. Of two
    /// threads with one twin, the greater has more rounds left, and so accepts all that the other does.
    twins: Vec<SmallVec<[Twin; 2]>>,
    pub start: Thread,
    pub looks: Vec<Look>,
    /// The look-around that holds between the halves of a surrogate pair, if no match may start there.
    pub between_halves: Option<u32>,
    /// The groups whose marks are wanted, and whether each may capture more than once.
    pub wanted: Vec<(u32, bool)>,
    /// The letters that no instruction tells apart.
    pub classes: Vec<LetterSet>,
    /// For each class, the sets that hold it, in order.
    sets_of: Vec<Vec<u32>>,
}

struct Compiler<'a> {
    program: Program,
    sets: Interner<&'a LetterSet>,
    looks: Interner<(Side, &'a Node)>,
    /// Which look-around each node is, as a repeat compiles one many times.
    look_numbers: Map<*const Node, u32>,
    notes_groups: bool,
    budget: &'a Budget,
}

impl Program {
    /// The pattern must have no back-reference. A wanted group that is in a look-around is marked as an
    /// empty one where that is tested.
    pub fn new(pattern: &Pattern, wanted: &[u32], budget: &Budget) -> Result<Self, Stop> {
        let half = |lo, hi| Node::Letters(LetterSet::range(lo, hi));
        let halves = [half(0xD800, 0xDBFF), Node::look(Side::Ahead, true, half(0xDC00, 0xDFFF))];
        let halves = Node::Sequence(halves.into());
        let (groups, root) = (pattern.root.groups(), pattern.root.factored(budget)?);
        let is_twice = |group: u32| groups.iter().filter(|&&it| it == group).count() > 1;
        let wanted = wanted.iter().map(|&group| (group, is_twice(group))).collect();
        let mut compiler = Compiler {
            program: Program { wanted, ..Program::default() },
            sets: Interner::default(),
            looks: Interner::default(),
            look_numbers: Map::default(),
            notes_groups: true,
            budget,
        };
        compiler.program.start = compiler.whole(&root)?;
        if pattern.has_pairs {
            compiler.program.between_halves = Some(compiler.looks.intern((Side::Behind, &halves)));
        }
        compiler.notes_groups = false;
        while let Some(&(side, body)) = compiler.looks.values().get(compiler.program.looks.len()) {
            let first = compiler.program.instructions.len() as Thread;
            let start = compiler.whole(body)?;
            let threads = first..compiler.program.instructions.len() as Thread;
            compiler.program.looks.push(Look { side, start, threads });
        }
        let mut program = compiler.program;
        (program.sets_of, program.classes) = classes(compiler.sets.values(), budget)?;
        Ok(program)
    }

    /// Whether the first thread plainly accepts all that the second does.
    pub fn covers(&self, first: Thread, second: Thread) -> bool {
        let twins = |thread: Thread| &self.twins[thread as usize];
        first == second
            || first > second && twins(first).iter().any(|it| twins(second).contains(it))
    }

    /// Sorts some threads, and drops those that others cover.
    pub fn tidy(&self, threads: &mut Vec<Thread>) {
        threads.sort_unstable_by(|a, b| b.cmp(a));
        threads.dedup();
        let mut met = SmallVec::<[Twin; 8]>::new();
        threads.retain(|&thread| {
            let twins = &self.twins[thread as usize];
            let is_new = twins.iter().all(|it| !met.contains(it));
            met.extend(twins.iter().copied().filter(|_| is_new));
            is_new
        });
        threads.reverse();
    }

    pub fn reads(&self, set: u32, class: usize) -> bool {
        self.sets_of[class].binary_search(&set).is_ok()
    }
}

/// Sweeps over the alphabet, and groups its letters by the sets that hold them.
fn classes(sets: &[&LetterSet], budget: &Budget) -> Result<(Vec<Vec<u32>>, Vec<LetterSet>), Stop> {
    let mut changes = BTreeMap::from([(0, Vec::new()), (MAX_LETTER + 1, Vec::new())]);
    for (set, letters) in (0..).zip(sets) {
        budget.spend(letters.ranges().len())?;
        for cut in letters.ranges().iter().flat_map(|&(lo, hi)| [lo, hi + 1]) {
            changes.entry(cut).or_default().push(set);
        }
    }
    let (mut holders, mut ranges) = (Interner::default(), Vec::new());
    let mut current: Vec<u32> = Vec::new();
    for ((&lo, changed), &next) in changes.iter().zip(changes.keys().skip(1)) {
        budget.spend((1 + current.len() / 8) * (1 + changed.len()))?;
        for set in changed {
            match current.binary_search(set) {
                Ok(at) => _ = current.remove(at),
                Err(at) => current.insert(at, *set),
            }
        }
        let class = holders.intern(current.clone()) as usize;
        ranges.resize(holders.len(), Vec::new());
        ranges[class].push((lo, next - 1));
    }
    Ok((holders.values().to_vec(), ranges.into_iter().map(LetterSet::from_ranges).collect()))
}

impl<'a> Compiler<'a> {
    fn whole(&mut self, node: &'a Node) -> Result<Thread, Stop> {
        let accept = self.add(Instruction::Accept)?;
        self.compile(node, accept)
    }

    fn add(&mut self, instruction: Instruction) -> Result<Thread, Stop> {
        self.budget.spend(1)?;
        self.budget.hold(72)?;
        let Program { instructions, needs, is_sure, twins, .. } = &mut self.program;
        let of = |thread: Thread| (needs[thread as usize], is_sure[thread as usize]);
        let (needed, sure) = match instruction {
            Instruction::Accept => (0, true),
            Instruction::Read(_, next) => (of(next).0 + 1, false),
            Instruction::Fork(a, b) => (of(a).0.min(of(b).0), of(a).1 || of(b).1),
            Instruction::Note(_, next) | Instruction::Check(next) => of(next),
            Instruction::Test(_, _, next) | Instruction::Begin(next) => (of(next).0, false),
        };
        instructions.push(instruction);
        needs.push(needed);
        is_sure.push(sure);
        twins.push(SmallVec::new());
        Ok(instructions.len() as Thread - 1)
    }

    /// The places of those of some groups that are wanted.
    fn wanted(&self, groups: &[u32]) -> Vec<usize> {
        let all = self.program.wanted.iter().enumerate();
        all.filter(|(_, it)| self.notes_groups && groups.contains(&it.0)).map(|it| it.0).collect()
    }

    fn noting(&mut self, events: Vec<Event>, next: Thread) -> Result<Thread, Stop> {
        events
            .into_iter()
            .rev()
            .try_fold(next, |next, event| self.add(Instruction::Note(event, next)))
    }

    /// The thread that matches a node, and then goes on with `next`.
    fn compile(&mut self, node: &'a Node, next: Thread) -> Result<Thread, Stop> {
        self.budget.spend(1)?;
        match node {
            Node::Letters(set) => {
                self.budget.spend(set.ranges().len() / 4)?;
                let set = self.sets.intern(set);
                self.add(Instruction::Read(set, next))
            }
            Node::Sequence(parts) => {
                parts.iter().rev().try_fold(next, |next, part| self.compile(part, next))
            }
            Node::Choice(parts) => {
                let mut others = None;
                for part in parts.iter().rev() {
                    let first = self.compile(part, next)?;
                    let fork = others.map(|others| self.add(Instruction::Fork(first, others)));
                    others = Some(fork.transpose()?.unwrap_or(first));
                }
                others.map_or_else(|| self.add(Instruction::Read(u32::MAX, next)), Ok)
            }
            Node::Group(group, body) => {
                let places = self.wanted(&[*group]).into_iter();
                let close = self.noting(places.clone().map(Event::Close).collect(), next)?;
                let body = self.compile(body, close)?;
                self.noting(places.map(Event::Open).collect(), body)
            }
            Node::Look { side, is_positive, body } => {
                let places = if *is_positive { self.wanted(&body.groups()) } else { Vec::new() };
                let events = places.into_iter().flat_map(|it| [Event::Open(it), Event::Close(it)]);
                let next = self.noting(events.collect(), next)?;
                let number = || self.looks.intern((*side, body));
                let look =
                    *self.look_numbers.entry(core::ptr::from_ref(node)).or_insert_with(number);
                self.add(Instruction::Test(look, *is_positive, next))
            }
            Node::Repeat { body, min, max, is_greedy, groups } => {
                let places = self.wanted(groups);
                places.iter().for_each(|&it| self.program.wanted[it].1 |= *max != Some(1));
                let round = |this: &mut Self, next| {
                    let body = this.compile(body, next)?;
                    this.noting(places.iter().copied().map(Event::Clear).collect(), body)
                };
                let optional = |this: &mut Self, after| {
                    let check = this.add(Instruction::Check(after))?;
                    let body = round(this, check)?;
                    let begin = this.add(Instruction::Begin(body))?;
                    let [first, second] = if *is_greedy { [begin, next] } else { [next, begin] };
                    Ok::<_, Stop>(Instruction::Fork(first, second))
                };
                let mut rest = next;
                match max {
                    None => {
                        rest = self.add(Instruction::Fork(next, next))?;
                        self.program.instructions[rest as usize] = optional(self, rest)?;
                    }
                    Some(max) => {
                        let repeat = self.program.twins.len() as Thread;
                        for _ in *min..*max {
                            let first = self.program.twins.len();
                            let fork = optional(self, rest)?;
                            rest = self.add(fork)?;
                            if max - min > 1 {
                                let round = (0..).zip(&mut self.program.twins[first..]);
                                round.for_each(|(place, twins)| twins.push((repeat, place)));
                            }
                        }
                    }
                }
                (0..*min).try_fold(rest, |rest, _| round(self, rest))
            }
            Node::Reference(_) => unreachable!("back-references are not regular"),
        }
    }
}
