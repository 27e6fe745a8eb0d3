//! The classes of strings that a conjunction makes equal, in an order in which each comes after
//! those that define it.
//!
//! In `y := x + x; assert y == z`, the strings y, z and `x + x` are one class. It has one definition,
//! and comes after the class of x. The conjunction is *straight-line* if no class has two
//! definitions, and none depends on itself.

use alloc::vec;
use alloc::vec::Vec;

use base::{IdVec, Map, Partition, SharedSort};
use engine::Lit;

use super::{Conjunction, Definition};
use crate::ids::{ClassId, StrId};
use crate::vocabulary::Strs;

#[derive(Default)]
pub struct Class {
    /// The first is the root: every other has a chain of equalities to it.
    pub members: Strs,
    /// The definitions of its members, without those that would close a cycle.
    pub definitions: Vec<Definition>,
    /// Those that would.
    pub cyclic: Vec<Definition>,
    /// How often it is an argument of a definition.
    pub uses: usize,
}

impl Class {
    pub fn root(&self) -> StrId {
        self.members[0]
    }

    pub fn all_definitions(&self) -> impl Iterator<Item = &Definition> {
        self.definitions.iter().chain(&self.cyclic)
    }

    pub fn is_straight_line(&self) -> bool {
        self.definitions.len() <= 1 && self.cyclic.is_empty()
    }
}

#[derive(Default)]
pub struct Classes {
    pub all: IdVec<ClassId, Class>,
    /// The classes, with arguments first.
    pub order: Vec<ClassId>,
    places: Map<StrId, Member>,
}

#[derive(Clone, Copy)]
struct Member {
    class: ClassId,
    /// The next link of the string's chain to the root, unless it is the root.
    towards_root: Option<Link>,
}

#[derive(Clone, Copy)]
struct Link {
    to: StrId,
    equality: Lit,
}

impl Classes {
    pub(super) fn new(conjunction: &Conjunction) -> Self {
        let mut classes = Self::default();
        classes.merge(conjunction);
        for definition in &conjunction.definitions {
            for &argument in &definition.arguments {
                let class = classes.of(argument);
                classes.all[class].uses += 1;
            }
            let class = classes.of(definition.result);
            classes.all[class].definitions.push(definition.clone());
        }
        classes.sort();
        classes
    }

    /// A defined string is the root of its class where there is one, so that explanations are short.
    fn merge(&mut self, conjunction: &Conjunction) {
        let strings = conjunction.strings();
        let mut partition = Partition::new(strings.len());
        let mut links = vec![Vec::new(); strings.len()];
        for pair in &conjunction.equalities {
            let (left, right) = (conjunction.place(pair.left), conjunction.place(pair.right));
            if partition.join(left as u32, right as u32) {
                links[left].push(Link { to: pair.right, equality: pair.premise });
                links[right].push(Link { to: pair.left, equality: pair.premise });
            }
        }
        self.places.reserve(strings.len());
        let results = conjunction.definitions.iter().map(|definition| definition.result);
        for root in results.chain(strings.iter().copied()) {
            let class = self.all.next_id();
            if self.places.try_insert(root, Member { class, towards_root: None }).is_err() {
                continue;
            }
            let mut members = Strs::from_slice(&[root]);
            let mut next = 0;
            while let Some(&member) = members.get(next) {
                for &Link { to, equality } in &links[conjunction.place(member)] {
                    let towards_root = Some(Link { to: member, equality });
                    if self.places.try_insert(to, Member { class, towards_root }).is_ok() {
                        members.push(to);
                    }
                }
                next += 1;
            }
            self.all.push(Class { members, ..Class::default() });
        }
    }

    /// Depth first, from the classes in the order in which the source first mentions them. A
    /// definition that leads back to a class on the stack is moved to `cyclic`.
    fn sort(&mut self) {
        #[derive(Clone, Copy, PartialEq)]
        enum Mark {
            New,
            OnStack,
            Done,
        }
        let mut marks = IdVec::<ClassId, Mark>::filled(Mark::New, self.all.len());
        let mut starts: Vec<ClassId> = self.all.ids().collect();
        starts.shared_sort_by_key(|&class| self.all[class].members.iter().copied().min());
        let mut stack = Vec::new();
        for start in starts {
            if marks[start] == Mark::New {
                stack.push((start, 0));
            }
            while let Some(&mut (class, ref mut next)) = stack.last_mut() {
                marks[class] = Mark::OnStack;
                let Some(definition) = self.all[class].definitions.get(*next) else {
                    marks[class] = Mark::Done;
                    self.order.push(class);
                    stack.pop();
                    continue;
                };
                let mut arguments = definition.arguments.iter().map(|&argument| self.of(argument));
                if arguments.clone().any(|argument| marks[argument] == Mark::OnStack) {
                    let cyclic = self.all[class].definitions.remove(*next);
                    self.all[class].cyclic.push(cyclic);
                } else if let Some(argument) = arguments.find(|&class| marks[class] == Mark::New) {
                    stack.push((argument, 0));
                } else {
                    *next += 1;
                }
            }
        }
    }

    pub fn of(&self, string: StrId) -> ClassId {
        self.places[&string].class
    }

    /// The equalities that tie a string to the root of its class.
    pub fn chain(&self, string: StrId) -> impl Iterator<Item = Lit> + '_ {
        let first = self.places[&string].towards_root;
        core::iter::successors(first, |link| self.places[&link.to].towards_root)
            .map(|link| link.equality)
    }

    pub fn is_straight_line(&self) -> bool {
        self.all.iter().all(Class::is_straight_line)
    }
}
