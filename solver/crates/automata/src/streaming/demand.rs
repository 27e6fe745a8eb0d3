//! Removes the registers of a machine, by working backwards from its last rounds.
//!
//! A *demand* at a station says what the rest of a run needs of the registers: a language for each, and in what
//! order they are written out. If the result is `out`, then the demand at the end is "write `out`". Before a round
//! with `out += word; word = ""` it is "write `out`, and then `word`". And before a round with `word += c` that is
//! "write `out`, then `word`, and then c". The letter c is read in that very round, so the round can write it, and
//! the demand before it is the same again.
//!
//! A station with a demand is a *node*, and there is a *link* for each way to take a round between two nodes.
//! Going forwards, to choose a link is to guess what will become of the registers.

use alloc::vec;
use alloc::vec::Vec;

use base::{Budget, Interner, Map, Stop, Word};

use super::store::{Lang, Mapping, Store, View};
use super::{Part, Streaming, Text};
use crate::State;
use crate::realtime::Goal;

/// Past so many nodes, or so many items and letters in one demand, they are taken to have no bound.
const MOST_NODES: usize = 20_000;
const LONGEST_DEMAND: usize = 400;

/// One thing to write.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Item {
    Word(Word),
    /// What a view writes on a leaf.
    Leaf(View, usize),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Node {
    pub station: usize,
    languages: Vec<Lang>,
    items: Vec<Item>,
}

pub(super) struct Link {
    pub round: usize,
    pub from: State,
    /// Without a node, the run ends.
    pub to: Option<State>,
    /// The languages of the round's leaves.
    pub languages: Vec<Lang>,
    /// What it writes: words, and views on its pieces in the order of those.
    pub items: Vec<Item>,
}

#[derive(Default)]
pub(super) struct Graph {
    pub nodes: Interner<Node>,
    pub links: Vec<Link>,
}

/// What is wanted of the result.
#[derive(Clone, Copy)]
pub(super) enum Want {
    Written,
    In(Lang),
}

struct Demands<'a> {
    machine: &'a Streaming,
    store: &'a mut Store,
    graph: Graph,
    targets: Map<(Mapping, State, Lang), Vec<State>>,
    budget: &'a Budget,
}

/// The graph of all demands, unless something is to be written out of order or they have no bound.
pub(super) fn graph(
    machine: &Streaming,
    (results, want): (&[Text], Want),
    store: &mut Store,
    budget: &Budget,
) -> Result<Option<Graph>, Stop> {
    let (graph, targets) = Default::default();
    let mut demands = Demands { machine, store, graph, targets, budget };
    let mut arriving = vec![Vec::new(); machine.stations.len()];
    let (languages, items) = match want {
        Want::Written => (vec![Lang::EVERYTHING], vec![Item::Leaf(View::of(Mapping::IDENTITY), 0)]),
        Want::In(language) => (vec![language], Vec::new()),
    };
    // A last round is taken to put its result in a register of its own.
    let end = Node { station: usize::MAX, languages, items };
    for (index, round) in machine.rounds.iter().enumerate() {
        match round.to {
            Some(station) => arriving[station].push(index),
            None if demands.go_back(index, &results[index..=index], &end, None)? => {}
            None => return Ok(None),
        }
    }
    let mut next = 0;
    while let Some(node) = demands.graph.nodes.values().get(next).cloned() {
        for &index in &arriving[node.station] {
            if !demands.go_back(index, &machine.rounds[index].writes, &node, Some(next as State))? {
                return Ok(None);
            }
        }
        next += 1;
    }
    Ok(Some(demands.graph))
}

/// The items with their words joined, and none empty.
fn tidy(items: Vec<Item>) -> Vec<Item> {
    let mut tidy = Vec::new();
    for item in items {
        match (tidy.last_mut(), item) {
            (_, Item::Word(word)) if word.is_empty() => {}
            (Some(Item::Word(last)), Item::Word(word)) => {
                *last = [&last[..], &word].concat().into()
            }
            (_, item) => tidy.push(item),
        }
    }
    tidy
}

/// Each of the first lists, followed by each of the second.
fn product(firsts: &[Vec<Item>], seconds: &[Vec<Item>]) -> Vec<Vec<Item>> {
    firsts.iter().flat_map(|a| seconds.iter().map(move |b| [&a[..], b].concat())).collect()
}

impl Demands<'_> {
    /// Adds the links by which a round meets a demand. It fails if one of them cannot be made.
    fn go_back(
        &mut self,
        round: usize,
        writes: &[Text],
        demand: &Node,
        to: Option<State>,
    ) -> Result<bool, Stop> {
        let mut cases = vec![self.machine.rounds[round].languages.clone()];
        for (text, &language) in writes.iter().zip(&demand.languages) {
            for case in core::mem::take(&mut cases) {
                cases.extend(self.store.split(text, language, case, self.budget)?);
            }
        }
        for languages in cases {
            let mut ways = vec![Vec::new()];
            for item in &demand.items {
                let more = match *item {
                    Item::Leaf(view, register) => self.ways(view, &writes[register], &languages)?,
                    Item::Word(_) => vec![vec![item.clone()]],
                };
                self.budget.spend(ways.len() * more.len())?;
                ways = product(&ways, &more);
            }
            for items in ways {
                if !self.link(round, languages.clone(), tidy(items), to)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// The ways to run a view on a text, each as what it writes on the leaves.
    fn ways(&mut self, view: View, text: &[Part], case: &[Lang]) -> Result<Vec<Vec<Item>>, Stop> {
        self.budget.spend(2)?;
        let (from, goal) = view.ends;
        let on_word = |this: &mut Self, word: &Word| {
            let written = this.store.apply(view, word, this.budget)?;
            Ok(Vec::from_iter(written.map(|word| vec![Item::Word(word)])))
        };
        match text {
            [] => on_word(self, &Word::default()),
            [Part::Word(word)] => on_word(self, word),
            [Part::Leaf(leaf)] => match self.store.automaton(case[*leaf]).only_word() {
                Some(word) => on_word(self, &word),
                None => {
                    let can_end = self.can_reach(view.mapping, from, goal, case[*leaf])?;
                    Ok(Vec::from_iter(can_end.then(|| vec![Item::Leaf(view, *leaf)])))
                }
            },
            [Part::Apply(first, argument)] => {
                let both = self.store.compose(*first, view, self.budget)?;
                self.ways(View::of(both), argument, case)
            }
            [first, rest @ ..] => {
                let language =
                    if let Part::Leaf(leaf) = first { case[*leaf] } else { Lang::EVERYTHING };
                let mut ways = Vec::new();
                for middle in self.targets(view.mapping, from, language)? {
                    let heads =
                        self.ways(View { ends: (from, Some(middle)), ..view }, &text[..1], case)?;
                    if !heads.is_empty() {
                        let tails = self.ways(View { ends: (middle, goal), ..view }, rest, case)?;
                        self.budget.spend(heads.len() * tails.len())?;
                        ways.extend(product(&heads, &tails));
                    }
                }
                Ok(ways)
            }
        }
    }

    fn targets(&mut self, of: Mapping, from: State, on: Lang) -> Result<Vec<State>, Stop> {
        if let Some(known) = self.targets.get(&(of, from, on)) {
            self.budget.spend(known.len() / 64)?;
            return Ok(known.clone());
        }
        let machine = self.store.machine(of, self.budget)?;
        let targets = machine.targets(from, self.store.automaton(on), self.budget)?;
        self.targets.insert((of, from, on), targets.clone());
        Ok(targets)
    }

    fn can_reach(&mut self, of: Mapping, from: State, goal: Goal, on: Lang) -> Result<bool, Stop> {
        let (machine, targets) =
            (self.store.machine(of, self.budget)?, self.targets(of, from, on)?);
        Ok(match goal {
            Some(goal) => targets.binary_search(&goal).is_ok(),
            None => targets.iter().any(|&it| !machine.rows()[it as usize].endings.is_empty()),
        })
    }

    /// Parts the items into the demand before a round, and those that the round writes itself.
    fn link(
        &mut self,
        index: usize,
        languages: Vec<Lang>,
        mut items: Vec<Item>,
        to: Option<State>,
    ) -> Result<bool, Stop> {
        let round = &self.machine.rounds[index];
        let registers = self.machine.stations[round.from].registers;
        let is_register = |item: &Item| matches!(item, Item::Leaf(_, leaf) if *leaf < registers);
        let (earlier, items) = match self.machine.is_backward {
            true => {
                let first = items.iter().position(is_register).unwrap_or(items.len());
                (items.split_off(first), items)
            }
            false => {
                let own =
                    items.split_off(items.iter().rposition(is_register).map_or(0, |it| it + 1));
                (items, own)
            }
        };
        let place = |item: &Item| match item {
            Item::Leaf(_, leaf) => round.reads.iter().position(|it| *it == Part::Leaf(*leaf)),
            Item::Word(_) => None,
        };
        let size = |item: &Item| if let Item::Word(word) = item { word.len() } else { 8 };
        if earlier.iter().any(|item| place(item).is_some())
            || !items.iter().filter_map(place).is_sorted()
            || earlier.iter().map(size).sum::<usize>() > LONGEST_DEMAND
            || self.graph.nodes.len() > MOST_NODES
        {
            return Ok(false);
        }
        let node =
            Node { station: round.from, languages: languages[..registers].into(), items: earlier };
        let from = self.graph.nodes.intern(node);
        self.graph.links.push(Link { round: index, from, to, languages, items });
        self.budget.fits(self.graph.links.len(), 256).map(|()| true)
    }
}
