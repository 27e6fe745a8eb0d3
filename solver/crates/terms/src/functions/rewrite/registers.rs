//! The pre-image of a rewriting that writes groups in another order than it reads them, as `"$2 $1"` does.
//!
//! No one-way transducer can do that, but the pre-image is regular all the same. When group 1 starts, the
//! new automaton guesses which state the result's automaton will be in when `$1` is written, and runs it
//! from there over the group. At the end of the match it checks that the runs of all the pieces join up.
//! Each pair of states is one pair of the group's node in the Cayley graph.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use automata::{Automaton, AutomatonBuilder, Cayley, State};
use base::{Budget, Interner, Letter, Stop};

use super::streaming::Region;
use super::{Piece, Replacement, Rewrite};
use crate::patterns::{Mark, Scanner};

/// The run of the result's automaton over one piece of the template.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Register {
    Empty,
    /// The group has captured something, but its text is not written.
    Set,
    Running {
        from: State,
        at: State,
    },
    Ended {
        from: State,
        at: State,
    },
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Configuration {
    region: Region,
    /// Where the result's automaton is, after all that was written before this match.
    at: State,
    registers: Vec<Register>,
    /// For `` $` ``: from each state, where the subject so far leads.
    prefix: Vec<Option<State>>,
    /// For `$'`: the rest of the subject must lead from the first state of each pair to the second.
    owed: Vec<(State, State)>,
}

struct Product<'a> {
    rewrite: &'a Rewrite,
    pieces: &'a [Piece],
    /// Deterministic.
    result: Automaton,
    /// For each piece, the states that its run may start in.
    entries: Vec<Vec<State>>,
    /// For each piece and for the template's end, and each state: the first state that the text standing
    /// there treats alike. Runs that differ only in such states need not be told apart.
    alike: Vec<Vec<State>>,
    budget: &'a Budget,
}

pub(super) fn pre_image(
    rewrite: &Rewrite,
    result: &Automaton,
    budget: &Budget,
) -> Result<Automaton, Stop> {
    let Replacement::Template(pieces) = &rewrite.replacement else {
        unreachable!("only a template can be out of order")
    };
    let product = Product::new(rewrite, pieces, result.minimal(budget)?, budget)?;
    let classes = Cayley::new(&product.result, budget)?.classes().to_vec();
    let mut scanner = Scanner::new(&rewrite.pattern, rewrite.scan, &rewrite.groups(), budget)?;
    let (mut builder, mut states) = (AutomatonBuilder::default(), Interner::default());
    let prefix = product.states().map(Some).filter(|_| pieces.contains(&Piece::Before)).collect();
    let registers = vec![Register::Empty; pieces.len()];
    let start =
        Configuration { region: Region::Before, at: 0, registers, prefix, owed: Vec::new() };
    builder.start_at(states.intern((0, start)));
    let mut from = 0;
    while let Some((scanned, place)) = states.values().get(from as usize).cloned() {
        let row = scanner.row(scanned, budget)?;
        for marks in &row.endings {
            if product.after_marks(&place, marks)?.iter().any(|place| product.accepts(place)) {
                builder.accept_at(from);
            }
        }
        for step in &row.moves {
            for place in product.after_marks(&place, &step.marks)? {
                for class in &classes {
                    let size = place.registers.len() + place.prefix.len() + place.owed.len();
                    builder.charge(4 + size, budget)?;
                    budget.fits(states.len(), 160 + 12 * size)?;
                    let letters = class.intersection(&step.letters);
                    let Some(&(letter, _)) = letters.ranges().first() else { continue };
                    let next = if step.is_cut {
                        Some(place.clone())
                    } else {
                        product.read(&place, letter)
                    };
                    if let Some(next) = next {
                        builder.add_transition(from, &letters, states.intern((step.to, next)));
                    }
                }
            }
        }
        from += 1;
    }
    builder.build(budget)
}

impl<'a> Product<'a> {
    fn new(
        rewrite: &'a Rewrite,
        pieces: &'a [Piece],
        result: Automaton,
        budget: &'a Budget,
    ) -> Result<Self, Stop> {
        let (entries, alike) = Default::default();
        let mut product = Self { rewrite, pieces, result, entries, alike, budget };
        let all: Vec<State> = product.states().collect();
        budget.reserve(2 * (pieces.len() + 1) * all.len(), size_of::<State>())?;
        product.entries.push(all.clone());
        for piece in pieces {
            let Piece::Text(word) = piece else {
                product.alike.push(all.clone());
                product.entries.push(all.clone());
                continue;
            };
            budget.spend(all.len() * (1 + word.len()))?;
            let mut first_to = BTreeMap::new();
            let first = |&state: &State| *first_to.entry(product.run(state, word)).or_insert(state);
            let alike = all.iter().map(first).collect();
            product.alike.push(alike);
            product.entries.push(first_to.into_keys().flatten().collect());
        }
        product.alike.push(all);
        Ok(product)
    }

    fn states(&self) -> core::ops::Range<State> {
        0..self.result.state_count() as State
    }

    fn run(&self, from: State, word: &[Letter]) -> Option<State> {
        word.iter().try_fold(from, |at, &letter| {
            self.result.graph().edges(at).iter().find(|edge| edge.reads(letter)).map(|edge| edge.to)
        })
    }

    fn accepts(&self, place: &Configuration) -> bool {
        place.owed.iter().all(|(at, goal)| at == goal)
            && self
                .run(place.at, &self.rewrite.ending)
                .is_some_and(|end| self.result.is_accepting(end))
    }

    fn read(&self, place: &Configuration, letter: Letter) -> Option<Configuration> {
        let step = |state: State| self.run(state, &[letter]);
        let mut next = place.clone();
        if self.rewrite.keeps(place.region) {
            next.at = step(place.at)?;
        }
        for register in &mut next.registers {
            if let Register::Running { at, .. } = register {
                *at = step(*at)?;
            }
        }
        next.prefix.iter_mut().for_each(|state| *state = state.and_then(step));
        for (at, _) in &mut next.owed {
            *at = step(*at)?;
        }
        next.owed.sort_unstable();
        next.owed.dedup();
        next.owed.windows(2).all(|pair| pair[0].0 != pair[1].0).then_some(next)
    }

    /// The places after some marks, under each guess that may still be right.
    fn after_marks(
        &self,
        place: &Configuration,
        marks: &[Mark],
    ) -> Result<Vec<Configuration>, Stop> {
        let mut places = vec![place.clone()];
        for &mark in marks {
            for (index, piece) in self.pieces.iter().enumerate() {
                let mut next = Vec::new();
                for place in places {
                    for register in self.guesses(&place, index, piece, mark) {
                        self.budget.spend(4 + self.pieces.len() + place.prefix.len())?;
                        self.budget.fits(next.len(), 160 + 12 * self.pieces.len())?;
                        let mut place = place.clone();
                        place.registers[index] = register;
                        next.extend(self.join(&place, false).is_some().then_some(place));
                    }
                }
                places = next;
            }
            match mark {
                Mark::Open(0) => places.iter_mut().for_each(|place| {
                    (place.region, place.at) = (Region::Within, self.alike[0][place.at as usize]);
                }),
                Mark::Close(0) => {
                    places = places.into_iter().filter_map(|it| self.close(it)).collect()
                }
                _ => {}
            }
        }
        Ok(places)
    }

    /// What a mark may make of one piece's register.
    fn guesses(
        &self,
        place: &Configuration,
        index: usize,
        piece: &Piece,
        mark: Mark,
    ) -> Vec<Register> {
        let (register, entries) = (place.registers[index], self.entries[index].iter().copied());
        match (piece, mark, register) {
            (Piece::Group { group, instead, .. }, Mark::Open(opened), _) if *group == opened => {
                match instead {
                    Some(_) => vec![Register::Set],
                    None => entries.map(|from| Register::Running { from, at: from }).collect(),
                }
            }
            (_, Mark::Close(group), Register::Running { from, at })
                if piece.group() == Some(group) =>
            {
                vec![Register::Ended { from, at: self.alike[index + 1][at as usize] }]
            }
            (Piece::Before, Mark::Open(0), _) => {
                let ended = |from| Some(Register::Ended { from, at: place.prefix[from as usize]? });
                entries.filter_map(ended).collect()
            }
            (Piece::After, Mark::Close(0), _) => {
                let ended = |from| self.states().map(move |at| Register::Ended { from, at });
                entries.flat_map(ended).collect()
            }
            _ => vec![register],
        }
    }

    /// Runs over the template, unless two runs fail to join. It gives the last state if that is known.
    fn join(&self, place: &Configuration, has_ended: bool) -> Option<Option<State>> {
        let mut known = Some(place.at);
        for (piece, &register) in self.pieces.iter().zip(&place.registers) {
            let word = match (piece, register) {
                (_, Register::Running { from, at } | Register::Ended { from, at }) => {
                    if known.is_some_and(|state| state != from) {
                        return None;
                    }
                    known = matches!(register, Register::Ended { .. }).then_some(at);
                    continue;
                }
                (Piece::Text(word), _)
                | (Piece::Group { instead: Some(word), .. }, Register::Set) => Some(word),
                (Piece::Group { otherwise, .. }, _) if has_ended => Some(otherwise),
                _ => None,
            };
            known = match known.zip(word) {
                Some((state, word)) => Some(self.run(state, word)?),
                None => None,
            };
        }
        Some(known)
    }

    fn close(&self, mut place: Configuration) -> Option<Configuration> {
        place.at = self.join(&place, true)??;
        for (piece, register) in self.pieces.iter().zip(&mut place.registers) {
            if let (Piece::After, Register::Ended { from, at }) = (piece, *register) {
                place.owed.push((from, at));
            }
            *register = Register::Empty;
        }
        place.region = self.rewrite.region_after_a_match();
        if place.region == Region::After {
            place.prefix.clear();
        }
        Some(place)
    }
}
