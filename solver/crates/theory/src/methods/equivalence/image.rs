//! The words that a string can be, going by how it is computed.
//!
//! `f(f(x)) == f(x)` says that f leaves alone each word that it can write. Those words are a regular
//! language, often with a small automaton even where the transducer of f is large: whatever goes into a
//! slug, only letters, digits and single dashes come out.
//!
//! To hold an input to its image loses no model. In any model of the image's premises, the input is
//! what the machine writes for the sources, and so is a word of the image.

use alloc::rc::Rc;
use alloc::vec::Vec;

use automata::{Automaton, Realtime, product};
use base::{Budget, Letter, Stop};
use engine::Lit;

use super::machines::{Machines, Transducers, fit_on_a_tape, test};
use super::walk::{Expression, Walk};
use crate::ids::ClassId;
use crate::round::{Round, Tools};

/// The work that may go into the regular constraints of one source. Past that they are left out.
const INTERSECTING: u64 = 100_000;

/// How a class is computed from its sources, the strings that no transducer computes.
pub(super) struct Image {
    pub class: ClassId,
    pub sources: Vec<ClassId>,
    /// It reads a tape of the sources. It is rough, so it may write more than the class can be.
    machine: Rc<Realtime>,
    pub premises: Vec<Lit>,
}

impl Image {
    /// With the test that each value of the class passes, as long as the premises hold.
    pub fn of(
        class: ClassId,
        transducers: &mut Transducers,
        round: Round<'_>,
        tools: &mut Tools<'_>,
    ) -> Result<Option<(Self, Realtime)>, Stop> {
        let (classes, budget) = (round.conjunction.classes(), round.budget);
        let string = Expression::String(classes.all[class].root());
        let Walk { leaves: sources, mut premises, .. } = Walk::new(string, |_| false, round);
        if !fit_on_a_tape(&sources) {
            return Ok(None);
        }
        let mut machines = Machines::new(sources.clone(), true);
        for &source in &sources {
            let memberships = round.conjunction.memberships.iter();
            let own = memberships.filter(|it| classes.of(it.subject) == source);
            let allowed = budget.attempt(INTERSECTING, || {
                let mut languages = Vec::new();
                for membership in own.clone() {
                    let id = tools.catalogue.language(round.terms, membership, tools.store)?;
                    languages.push(tools.store.language(id).clone());
                }
                test(&product(languages, budget)?, budget)
            })?;
            if let Some(allowed) = allowed {
                machines.restrict(source, allowed);
                premises.extend(own.flat_map(|it| classes.chain(it.subject).chain([it.premise])));
            }
        }
        let Some(machine) = machines.of(string, transducers, round)? else { return Ok(None) };
        let words = test(&machine.written(budget)?, budget)?;
        Ok(Some((Self { class, sources, machine, premises }, words)))
    }

    /// A tape of the sources for which the machine writes this word.
    pub fn tape_for(&self, word: &[Letter], budget: &Budget) -> Result<Option<Vec<Letter>>, Stop> {
        let only = Realtime::identity(&Automaton::word_within(word, budget)?, budget)?;
        self.machine.then(&only, budget)?.shortest_input(budget)
    }
}
