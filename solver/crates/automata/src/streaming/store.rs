//! The languages and functions that the rounds of a machine mention, each kept once.
//!
//! A language is kept as its minimal deterministic automaton, so two are equal just if their numbers are.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use base::{Budget, Interner, Map, Stop, Word};

use super::Part;
use crate::realtime::Goal;
use crate::subsets::disjoint_moves;
use crate::{Automaton, AutomatonBuilder, Edge, LetterSet, Realtime, State, Transducer};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lang(u32);

impl Lang {
    pub const NOTHING: Self = Self(0);
    pub const EVERYTHING: Self = Self(1);
    /// Just the empty word.
    pub const EMPTY: Self = Self(2);
}

/// A function that a one-way transducer computes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Mapping(u32);

impl Mapping {
    pub(super) const IDENTITY: Self = Self(0);
}

/// The runs of a function's transducer from one state to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct View {
    pub mapping: Mapping,
    pub ends: (State, Goal),
}

impl View {
    pub fn of(mapping: Mapping) -> Self {
        Self { mapping, ends: (0, None) }
    }
}

pub(super) type Build = Box<dyn Fn(&Budget) -> Result<Realtime, Stop>>;

enum Machine {
    Planned(Build),
    Built(Rc<Realtime>),
}

#[derive(PartialEq, Eq, Hash)]
enum Operation {
    Both(Lang, Lang),
    Complement(Lang),
    Between(Lang, State, Vec<State>),
    PreImage(Mapping, Lang),
}

/// The accepting states and the edges of a minimal automaton, which tell its language from all others.
type Outline = (Vec<State>, Vec<(State, Edge)>);

pub struct Store {
    shapes: Interner<Outline>,
    automata: Vec<Automaton>,
    results: Map<Operation, Lang>,
    machines: Vec<Machine>,
    transducers: Map<Mapping, Rc<Transducer>>,
    compositions: Map<(Mapping, View), Mapping>,
}

/// The product of two deterministic automata, as it comes.
fn in_step(a: &Automaton, b: &Automaton, budget: &Budget) -> Result<Automaton, Stop> {
    let (mut pairs, mut builder, mut from) = (Interner::default(), AutomatonBuilder::default(), 0);
    builder.start_at(pairs.intern((0, 0)));
    while let Some(&(p, q)) = pairs.values().get(from as usize) {
        if a.is_accepting(p) && b.is_accepting(q) {
            builder.accept_at(from);
        }
        let (mut left, mut right) = (a.graph().edges(p), b.graph().edges(q));
        builder.charge(left.len() + right.len(), budget)?;
        while let ([x, ..], [y, ..]) = (left, right) {
            let (lo, hi) = (x.lo.max(y.lo), x.hi.min(y.hi));
            if lo <= hi {
                builder.add_edge(from, Edge::new(lo, hi, pairs.intern((x.to, y.to))));
            }
            if x.hi < y.hi { left = &left[1..] } else { right = &right[1..] }
        }
        from += 1;
    }
    builder.build_exact(Vec::new(), budget)
}

impl Store {
    pub fn new(budget: &Budget) -> Result<Self, Stop> {
        let mut store = Self {
            shapes: Interner::default(),
            automata: Vec::new(),
            results: Map::default(),
            machines: Vec::new(),
            transducers: Map::default(),
            compositions: Map::default(),
        };
        let (all, empty) = (Automaton::universal(), Automaton::word(&[]));
        for automaton in [&empty.between(&[0], &[]), &all, &empty] {
            store.language(automaton, budget)?;
        }
        store.mapping(Realtime::identity(&all, budget)?);
        Ok(store)
    }

    pub fn language(&mut self, automaton: &Automaton, budget: &Budget) -> Result<Lang, Stop> {
        let minimal = match automaton.is_deterministic() {
            true => automaton.trimmed().merged(budget)?,
            false => automaton.minimal(budget)?,
        };
        let shape = (minimal.accepting().to_vec(), minimal.graph().all_edges().collect());
        let (number, is_new) = self.shapes.insert(shape);
        if is_new {
            let size = minimal.graph().size();
            self.automata.push(minimal);
            budget.hold(200 + 48 * size)?;
        }
        Ok(Lang(number))
    }

    /// Its start is state 0.
    pub fn automaton(&self, language: Lang) -> &Automaton {
        &self.automata[language.0 as usize]
    }

    fn remembered(
        &mut self,
        operation: Operation,
        budget: &Budget,
        work_out: &dyn Fn(&mut Self) -> Result<Automaton, Stop>,
    ) -> Result<Lang, Stop> {
        budget.spend(1)?;
        if let Some(&known) = self.results.get(&operation) {
            return Ok(known);
        }
        let automaton = work_out(self)?;
        let language = self.language(&automaton, budget)?;
        self.results.insert(operation, language);
        Ok(language)
    }

    pub fn both(&mut self, a: Lang, b: Lang, budget: &Budget) -> Result<Lang, Stop> {
        match (a.min(b), a.max(b)) {
            (Lang::NOTHING, _) => Ok(Lang::NOTHING),
            (Lang::EVERYTHING, other) => Ok(other),
            (a, b) if a == b => Ok(a),
            (a, b) => self.remembered(Operation::Both(a, b), budget, &|store| {
                in_step(store.automaton(a), store.automaton(b), budget)
            }),
        }
    }

    pub fn complement(&mut self, language: Lang, budget: &Budget) -> Result<Lang, Stop> {
        self.remembered(Operation::Complement(language), budget, &|store| {
            let (automaton, mut builder) = (store.automaton(language), AutomatonBuilder::default());
            let dead = automaton.state_count() as State;
            builder.start_at(0);
            builder.accept_at(dead);
            builder.add_transition(dead, &LetterSet::all(), dead);
            for state in automaton.graph().states() {
                if !automaton.is_accepting(state) {
                    builder.accept_at(state);
                }
                for (lo, hi, targets) in disjoint_moves(automaton.graph().edges(state), budget)? {
                    builder.add_edge(state, Edge::new(lo, hi, *targets.first().unwrap_or(&dead)));
                }
            }
            builder.build_exact(Vec::new(), budget)
        })
    }

    /// The paper's A(q, F).
    fn between(
        &mut self,
        language: Lang,
        from: State,
        to: &[State],
        budget: &Budget,
    ) -> Result<Lang, Stop> {
        self.remembered(Operation::Between(language, from, to.into()), budget, &|store| {
            Ok(store.automaton(language).between(&[from], to))
        })
    }

    /// The words of one letter that a language has.
    pub fn letters(&self, language: Lang) -> LetterSet {
        let automaton = self.automaton(language);
        let last = automaton.graph().edges(0).iter().filter(|it| automaton.is_accepting(it.to));
        LetterSet::from_ranges(last.map(|edge| (edge.lo, edge.hi)))
    }

    pub fn mapping(&mut self, machine: Realtime) -> Mapping {
        self.machines.push(Machine::Built(Rc::new(machine)));
        Mapping(self.machines.len() as u32 - 1)
    }

    /// A function whose transducer is built when it is first needed.
    pub(super) fn plan(&mut self, build: Build) -> Mapping {
        self.machines.push(Machine::Planned(build));
        Mapping(self.machines.len() as u32 - 1)
    }

    pub(super) fn machine(&mut self, of: Mapping, budget: &Budget) -> Result<Rc<Realtime>, Stop> {
        let slot = &mut self.machines[of.0 as usize];
        let machine = match slot {
            Machine::Built(machine) => machine.clone(),
            Machine::Planned(build) => Rc::new(build(budget)?),
        };
        *slot = Machine::Built(machine.clone());
        Ok(machine)
    }

    /// The function that runs a view on the result of another function.
    pub(super) fn compose(
        &mut self,
        first: Mapping,
        view: View,
        budget: &Budget,
    ) -> Result<Mapping, Stop> {
        if view.mapping == Mapping::IDENTITY {
            return Ok(first);
        } else if let Some(&known) = self.compositions.get(&(first, view)) {
            return Ok(known);
        }
        let second = self.machine(view.mapping, budget)?;
        let second = second.within(view.ends, self.automaton(Lang::EVERYTHING), budget)?;
        let both = self.machine(first, budget)?.then(&second, budget)?;
        let both = self.mapping(both);
        self.compositions.insert((first, view), both);
        Ok(both)
    }

    /// What a function makes of a word.
    pub fn result(
        &mut self,
        of: Mapping,
        word: &Word,
        budget: &Budget,
    ) -> Result<Option<Word>, Stop> {
        self.apply(View::of(of), word, budget)
    }

    pub(super) fn apply(
        &mut self,
        view: View,
        word: &Word,
        budget: &Budget,
    ) -> Result<Option<Word>, Stop> {
        match view.mapping {
            Mapping::IDENTITY => Ok(Some(word.clone())),
            mapping => self.machine(mapping, budget)?.apply(view.ends, word, budget),
        }
    }

    fn pre_image(&mut self, of: Mapping, language: Lang, budget: &Budget) -> Result<Lang, Stop> {
        self.remembered(Operation::PreImage(of, language), budget, &|store| {
            let machine = store.machine(of, budget)?;
            let make = || Rc::new(machine.to_transducer());
            let transducer = store.transducers.entry(of).or_insert_with(make).clone();
            let automaton = store.automaton(language);
            transducer.as_seen_by(automaton, budget)?.pre_image(automaton, budget)
        })
    }

    /// The ways in which a text can be in a language, where its leaves are in those of `case`. Each way narrows the
    /// languages of the leaves, and no two overlap.
    ///
    /// This is the paper's elimination on one term: a function takes a pre-image, and a concatenation has a case
    /// for each state between its parts.
    pub fn split(
        &mut self,
        text: &[Part],
        language: Lang,
        mut case: Vec<Lang>,
        budget: &Budget,
    ) -> Result<Vec<Vec<Lang>>, Stop> {
        budget.spend(1 + case.len() / 8)?;
        let automaton = self.automaton(language).clone();
        let (rest, language) = match text {
            _ if language == Lang::NOTHING => return Ok(Vec::new()),
            _ if language == Lang::EVERYTHING => return Ok(vec![case]),
            [] => return Ok(Vec::from_iter(automaton.is_accepting(0).then_some(case))),
            [Part::Word(word), rest @ ..] => {
                let after = automaton.after_within(&[0], word, budget)?;
                let Some(&state) = after.first() else { return Ok(Vec::new()) };
                (rest, self.between(language, state, automaton.accepting(), budget)?)
            }
            [rest @ .., Part::Word(word)] => {
                let before = automaton.before_within(automaton.accepting(), word, budget)?;
                (rest, self.between(language, 0, &before, budget)?)
            }
            [Part::Leaf(leaf)] => {
                case[*leaf] = self.both(case[*leaf], language, budget)?;
                return Ok(Vec::from_iter((case[*leaf] != Lang::NOTHING).then_some(case)));
            }
            [Part::Apply(mapping, argument)] => {
                (&argument[..], self.pre_image(*mapping, language, budget)?)
            }
            [_, rest @ ..] => {
                let mut cases = Vec::new();
                for state in automaton.graph().states() {
                    let head = self.between(language, 0, &[state], budget)?;
                    for case in self.split(&text[..1], head, case.clone(), budget)? {
                        let tail = self.between(language, state, automaton.accepting(), budget)?;
                        cases.extend(self.split(rest, tail, case, budget)?);
                    }
                    budget.fits(cases.len(), 32 + 4 * case.len())?;
                }
                return Ok(cases);
            }
        };
        self.split(rest, language, case, budget)
    }
}
