//! Makes a one-way transducer of the [graph of demands](super::demand).
//!
//! Each link becomes a chain with a small transducer for each piece that it reads. The silent moves between
//! those are folded into the others, and states that behave alike are merged. What is left gets the names of the
//! stations and the lines of the rounds, so that it can be drawn beside the loop.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use base::{Budget, Interner, Letter, Map, Set, Stop};

use super::demand::{self, Graph, Item, Link, Want};
use super::store::{Lang, Store};
use super::{Part, Streaming, Text};
use crate::realtime::{Outgoing, Step, fixed};
use crate::{Automaton, LetterSet, Move, Output, Outputs, Realtime, State, Transducer};

/// A transducer with more steps than this is never drawn, so it needs no lines.
const MOST_DRAWN: usize = 2_000;
/// One with more than this is mostly a table, which has no two states alike. So it is not made smaller.
const MOST_REDUCED: usize = 80_000;
/// Chains that end in the same piece share it, if it starts with so many steps.
const FEWEST_SHARED: usize = 50;

/// The transducer for one result of a machine.
#[derive(Debug)]
pub struct OneWay {
    pub transducer: Rc<Transducer>,
    /// For each move of each state, the lines of the rounds that it is a part of.
    pub lines: Vec<Vec<Vec<u32>>>,
}

/// A transducer with silent moves. Its first states are the nodes, and then one for where each run ends.
#[derive(Default)]
struct Chains {
    steps: Vec<Vec<Step>>,
    silent: Vec<Vec<(Outputs, State)>>,
    /// For each state that is no node, the round that it is in.
    rounds: Vec<Option<usize>>,
    /// The first state of each large piece, by the state that follows it.
    shared: Map<(*const Realtime, State), State>,
}

/// A step or an ending of the transducer without silent moves, with the round that it is a part of.
type Traced<T> = (T, Option<usize>);

#[derive(Default)]
struct Row {
    steps: Vec<Traced<Step>>,
    endings: Vec<Traced<Outputs>>,
    station: Option<usize>,
}

impl Streaming {
    /// The one-way transducer for a result, if it has one that we find. `results` is as for [`Self::run`].
    pub fn one_way(
        &self,
        results: &[Text],
        store: &mut Store,
        budget: &Budget,
    ) -> Result<Option<OneWay>, Stop> {
        let Some(rows) = self.rows((results, Want::Written), store, budget)? else {
            return Ok(None);
        };
        if rows.iter().map(|row| row.steps.len()).sum::<usize>() > MOST_REDUCED {
            return Ok(Some(OneWay { transducer: Rc::new(as_it_is(rows)), lines: Vec::new() }));
        }
        let mut machine = plain(&rows, budget)?;
        let size: usize = machine.rows().iter().map(|row| row.steps.len()).sum();
        if size > MOST_DRAWN {
            return Ok(Some(OneWay {
                transducer: Rc::new(machine.to_transducer()),
                lines: Vec::new(),
            }));
        }
        let fewer =
            budget.attempt(2_000 + 40 * size as u64, || machine.with_fewer_guesses(budget))?;
        if let Some(fewer) = fewer.filter(|it| it.rows().len() <= machine.rows().len()) {
            machine = fewer;
        }
        self.labelled(machine.to_transducer(), &rows, budget).map(Some)
    }

    /// The inputs whose result an automaton accepts, unless what that needs of the registers has no bound.
    pub fn pre_image(
        &self,
        results: &[Text],
        accepted: &Automaton,
        store: &mut Store,
        budget: &Budget,
    ) -> Result<Option<Automaton>, Stop> {
        let want = Want::In(store.language(accepted, budget)?);
        let Some(rows) = self.rows((results, want), store, budget)? else { return Ok(None) };
        plain(&rows, budget)?.to_transducer().pre_image(&Automaton::universal(), budget).map(Some)
    }

    fn rows(
        &self,
        wanted: (&[Text], Want),
        store: &mut Store,
        budget: &Budget,
    ) -> Result<Option<Vec<Row>>, Stop> {
        let Some(graph) = demand::graph(self, wanted, store, budget)? else { return Ok(None) };
        let (mut chains, mut pieces) = (Chains::default(), Map::default());
        let exit = graph.nodes.len() as State;
        (0..=exit).for_each(|_| _ = chains.add_state(None));
        // The first station has no register, so it has at most one node.
        let entry = graph.nodes.values().iter().position(|node| node.station == 0);
        let Some(entry) = entry.map(|it| it as State) else {
            return Ok(Some(vec![Row::default()]));
        };
        for link in live_links(&graph, entry) {
            let Some(chain) = self.chain(link, store, &mut pieces, budget)? else {
                return Ok(None);
            };
            let ends = (link.from, link.to.unwrap_or(exit));
            chains.add(&chain, link.round, if self.is_backward { (ends.1, ends.0) } else { ends });
            budget.fits(chains.steps.len(), 512)?;
        }
        let ends = if self.is_backward { (exit, entry) } else { (entry, exit) };
        chains.without_silent_moves(ends, &graph, budget).map(Some)
    }

    /// What a link writes before it reads, and the transducers for the parts that it reads.
    fn chain(
        &self,
        link: &Link,
        store: &mut Store,
        known: &mut Map<(Lang, Vec<Item>), Option<Rc<Realtime>>>,
        budget: &Budget,
    ) -> Result<Option<Chain>, Stop> {
        let reads = &self.rounds[link.round].reads;
        // A word is written as late as it can be: just before the piece of the next view, or at the end.
        let (mut shares, mut share) = (vec![Vec::new(); reads.len() + 1], reads.len());
        let place = |leaf| reads.iter().position(|it| *it == Part::Leaf(leaf)).unwrap_or(0);
        for (index, item) in link.items.iter().enumerate().rev() {
            let Item::Leaf(view, leaf) = *item else {
                shares[share].insert(0, item.clone());
                continue;
            };
            shares[place(leaf) + 1].insert(0, Item::Leaf(view, 0));
            let is_here = |it: &Item| matches!(it, Item::Leaf(_, other) if *other == leaf);
            share = place(leaf) + usize::from(link.items[..index].iter().any(is_here));
        }
        let words =
            |item: &Item| if let Item::Word(word) = item { fixed(word) } else { Outputs::new() };
        let mut chain =
            Chain { first: shares[0].iter().flat_map(words).collect(), pieces: Vec::new() };
        for (part, items) in reads.iter().zip(shares.split_off(1)) {
            let language = match part {
                Part::Leaf(leaf) => link.languages[*leaf],
                Part::Word(word) => store.language(&Automaton::word(word), budget)?,
                Part::Apply(..) => unreachable!("a round reads words and pieces"),
            };
            let key = (language, items);
            if !known.contains_key(&key) {
                let machine = piece(language, &key.1, store, budget)?;
                known.insert(key.clone(), machine.map(Rc::new));
            }
            let Some(machine) = known[&key].clone() else { return Ok(None) };
            chain.pieces.push(machine);
        }
        Ok(Some(chain))
    }

    /// Finds the names and lines, by running the small transducer beside the one that it was made of.
    fn labelled(
        &self,
        mut small: Transducer,
        rows: &[Row],
        budget: &Budget,
    ) -> Result<OneWay, Stop> {
        let mut rounds: Vec<Vec<BTreeSet<usize>>> =
            small.moves.iter().map(|row| vec![BTreeSet::new(); row.len()]).collect();
        let mut stations = vec![BTreeSet::new(); small.moves.len()];
        let (mut pairs, mut next) = (Interner::<(State, State)>::default(), 0);
        pairs.intern((0, 0));
        while let Some(&(large, own)) = pairs.values().get(next) {
            let (row, own) = (&rows[large as usize], own as usize);
            stations[own].extend(row.station);
            budget.spend(1 + row.steps.len() * small.moves[own].len() / 4)?;
            for (it, rounds) in small.moves[own].iter().zip(&mut rounds[own]) {
                let Some(letters) = &it.reads else {
                    let endings = row.endings.iter().filter(|ending| ending.0[..] == it.output[..]);
                    rounds.extend(endings.filter_map(|ending| ending.1));
                    continue;
                };
                for (step, round) in &row.steps {
                    if step.output[..] == it.output[..] && letters.meets(step.lo, step.hi) {
                        pairs.intern((step.to, it.to));
                        rounds.extend(*round);
                    }
                }
            }
            next += 1;
        }
        small.names = self.names(&stations);
        let lines = |rounds: &BTreeSet<usize>| {
            let all = rounds.iter().flat_map(|&round| &self.rounds[round].lines);
            Vec::from_iter(all.copied().collect::<BTreeSet<u32>>())
        };
        let lines = rounds.iter().map(|row| row.iter().map(lines).collect()).collect();
        Ok(OneWay { transducer: Rc::new(small), lines })
    }

    /// A state is named by what its stations agree on. Of several with one name, the later ones get primes.
    fn names(&self, stations: &[BTreeSet<usize>]) -> Vec<String> {
        let mut counts = BTreeMap::<String, usize>::new();
        let name = |(state, stations): (usize, &BTreeSet<usize>)| {
            let all: Vec<&str> =
                stations.iter().filter(|&&it| it > 0).map(|&it| &*self.stations[it].name).collect();
            let is_shared =
                |fact: &&str| all.iter().all(|name| name.split(", ").any(|it| it == *fact));
            let facts: Vec<&str> =
                all.iter().take(1).flat_map(|it| it.split(", ")).filter(is_shared).collect();
            let name = facts.join(", ");
            let count = counts.entry(name.clone()).or_default();
            *count += 1;
            match *count {
                1..=3 if !name.is_empty() => name + &"′".repeat(*count - 1),
                _ => format!("q{state}"),
            }
        };
        stations.iter().enumerate().map(name).collect()
    }
}

/// The links that a run from the entry can take. The others go back to a demand that no round meets.
fn live_links(graph: &Graph, entry: State) -> impl Iterator<Item = &Link> {
    let arcs = graph.links.iter().filter_map(|link| Some((link.from, link.to?)));
    let is_reached = crate::trim::reached(graph.nodes.len(), &[entry], arcs);
    graph.links.iter().filter(move |link| is_reached[link.from as usize])
}

/// The transducer that reads a word of a language, and writes these items for it.
fn piece(
    language: Lang,
    items: &[Item],
    store: &mut Store,
    budget: &Budget,
) -> Result<Option<Realtime>, Stop> {
    let words = store.automaton(language).clone();
    let silent = || Realtime::identity(&words, budget)?.muted(budget);
    let (mut whole, mut middle) = (None::<Realtime>, Vec::new());
    for item in items {
        let view = match item {
            Item::Leaf(view, _) => view,
            Item::Word(word) => {
                middle.extend_from_slice(word);
                continue;
            }
        };
        let next = store.machine(view.mapping, budget)?.within(view.ends, &words, budget)?;
        let both = match whole {
            Some(first) => first.followed_by(&core::mem::take(&mut middle), &next, budget)?,
            None => Some(next),
        };
        whole = Some(match both {
            Some(both) => both,
            None => return Ok(None),
        });
    }
    Ok(Some(whole.map_or_else(silent, Ok)?.ending_with(&middle)))
}

fn plain(rows: &[Row], budget: &Budget) -> Result<Realtime, Stop> {
    let outgoing = |row: &Row| Outgoing {
        steps: row.steps.iter().map(|it| it.0.clone()).collect(),
        endings: row.endings.iter().map(|it| it.0.clone()).collect(),
    };
    Realtime::reduced(&rows.iter().map(outgoing).collect::<Vec<_>>(), budget)
}

fn as_it_is(rows: Vec<Row>) -> Transducer {
    let end = rows.len() as State;
    let moves = |row: Row| {
        let steps = row
            .steps
            .into_iter()
            .map(|(it, _)| (Some(LetterSet::range(it.lo, it.hi)), it.output, it.to));
        let all = steps.chain(row.endings.into_iter().map(|it| (None, it.0, end)));
        all.map(|(reads, output, to)| Move { reads, output: output.into_vec(), to }).collect()
    };
    let moves = rows.into_iter().map(moves).chain([Vec::new()]).collect();
    Transducer { start: 0, accepting: vec![end], moves, names: Vec::new() }
}

struct Chain {
    first: Outputs,
    pieces: Vec<Rc<Realtime>>,
}

fn joined(first: &[Output], second: &[Output]) -> Outputs {
    first.iter().chain(second).copied().collect()
}

/// A step that copies its one letter is written as the steps for whole ranges are, so that it can merge with them.
fn copying(output: Outputs, lo: Letter, hi: Letter) -> Outputs {
    match output[..] {
        [Output::Letter(letter)] if (lo, hi) == (letter, letter) => {
            Outputs::from_slice(&[Output::Same(0)])
        }
        _ => output,
    }
}

impl Chains {
    fn add_state(&mut self, round: Option<usize>) -> State {
        self.steps.push(Vec::new());
        self.silent.push(Vec::new());
        self.rounds.push(round);
        self.steps.len() as State - 1
    }

    fn add(&mut self, chain: &Chain, round: usize, (from, to): (State, State)) {
        let mut next = to;
        for piece in chain.pieces.iter().rev() {
            let (key, start) = ((Rc::as_ptr(piece), next), self.steps.len() as State);
            if let Some(&shared) = self.shared.get(&key) {
                next = shared;
                continue;
            } else if piece.rows()[0].steps.len() > FEWEST_SHARED {
                self.shared.insert(key, start);
            }
            for row in piece.rows() {
                let state = self.add_state(Some(round)) as usize;
                let moved = |step: &Step| Step { to: start + step.to, ..step.clone() };
                self.steps[state] = row.steps.iter().map(moved).collect();
                self.silent[state] = row.endings.iter().map(|it| (it.clone(), next)).collect();
            }
            next = start;
        }
        let start = self.add_state(Some(round));
        self.silent[from as usize].push((chain.first.clone(), start));
        self.silent[start as usize].push((Outputs::new(), next));
    }

    /// The states that silent moves lead to, each with what they write and their last round.
    fn closure(
        &self,
        from: State,
        passes_nodes: bool,
        budget: &Budget,
    ) -> Result<Vec<Traced<(State, Outputs)>>, Stop> {
        let (mut pending, mut seen) = (vec![((from, Outputs::new()), None)], Set::default());
        let mut found = Vec::new();
        while let Some(((state, written), round)) = pending.pop() {
            budget.spend(1 + written.len() / 8)?;
            if !seen.insert((state, written.clone())) {
                continue;
            }
            let own = self.rounds[state as usize];
            if own.is_some() || passes_nodes {
                let moves = self.silent[state as usize].iter();
                pending
                    .extend(moves.map(|(more, to)| ((*to, joined(&written, more)), own.or(round))));
            }
            found.push(((state, written), own.or(round)));
        }
        Ok(found)
    }

    /// A step takes over the silent moves that follow it in its chain. So `<` writes `&lt;` as it is read.
    /// Those that come before the first step of a chain go to that step, or else to an ending.
    fn without_silent_moves(
        &self,
        (start, end): (State, State),
        graph: &Graph,
        budget: &Budget,
    ) -> Result<Vec<Row>, Stop> {
        let (mut states, mut rows) = (Interner::default(), Vec::new());
        let mut settled = Map::<State, Vec<(State, Outputs)>>::default();
        states.intern(start);
        while let Some(&state) = states.values().get(rows.len()) {
            let station = graph.nodes.values().get(state as usize).map(|node| node.station);
            let mut row = Row { station, ..Row::default() };
            let sources = match self.rounds[state as usize] {
                None => self.closure(state, true, budget)?,
                round => vec![((state, Outputs::new()), round)],
            };
            for ((source, before), round) in sources {
                if source == end {
                    row.endings.push((before.clone(), round));
                }
                for &Step { lo, hi, ref output, to } in &self.steps[source as usize] {
                    if !settled.contains_key(&to) {
                        let all = self.closure(to, false, budget)?.into_iter().map(|it| it.0);
                        let is_kept = |&(it, _): &(State, Outputs)| {
                            self.rounds[it as usize].is_none()
                                || !self.steps[it as usize].is_empty()
                        };
                        settled.insert(to, all.filter(is_kept).collect());
                    }
                    for (to, after) in &settled[&to] {
                        budget.spend(1)?;
                        let output = copying(joined(&joined(&before, output), after), lo, hi);
                        row.steps.push((Step { lo, hi, output, to: states.intern(*to) }, round));
                    }
                }
            }
            budget.fits(row.steps.len() + rows.len(), 256)?;
            rows.push(row);
        }
        Ok(rows)
    }
}
