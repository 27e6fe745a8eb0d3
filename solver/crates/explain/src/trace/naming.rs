//! Gives the automata their names, so that one name never stands for two things.
//!
//! A new automaton is `A1`, `A2` and so on. One that a step makes by moving the marks of another is
//! named after that one: `A1(q0, q2)` is `A1` with q0 as its start and q2 as its accepting state. A
//! pre-image that only happens to look like another variable's automaton gets a name of its own.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use automata::{Automaton, Language, State};
use base::{Budget, Map};

use super::PictureId;
use super::event::{Drawing, Fact};

/// The most states that a name lists as starts, or as accepting.
const MOST_MARKS: usize = 4;

/// Where a constraint comes from.
#[derive(Clone, Copy)]
pub(super) enum Origin<'a> {
    /// The program has it.
    Given,
    /// The search has built its automaton.
    Built,
    /// It may be this constraint's automaton with other marks.
    MovedMarks(&'a Fact),
}

/// Automata that differ only in their marks, and go by one name.
struct Family {
    name: String,
    /// The member that has that name alone.
    head: Language,
}

/// What makes an automaton the same as an earlier one, to a reader.
#[derive(PartialEq, Eq, Hash)]
struct Identity {
    /// The label of its variable, unless it may be any.
    variable: Option<String>,
    language: Language,
    counters: Vec<String>,
}

#[derive(Default)]
pub(super) struct Naming {
    families: Vec<Family>,
    by_identity: Map<Identity, usize>,
    /// By the label of a variable and the name of an automaton.
    pictures: Map<(String, String), PictureId>,
}

/// The automaton of a language that the search has taken apart, which has built it.
fn built(language: &Language) -> Option<&Automaton> {
    language.automaton(&Budget::default().with_work(0)).ok()
}

impl Naming {
    /// Gives a constraint on the variable with this label its name, its family and its picture.
    pub fn name(
        &mut self,
        fact: &mut Fact,
        label: &str,
        origin: Origin<'_>,
        drawings: &mut Vec<Drawing>,
    ) {
        if !fact.is_alphabet {
            fact.name = self.name_in_family(fact, label, origin);
        }
        let drawing = Drawing::Language(fact.language.clone(), fact.counters.clone());
        let known = self.pictures.get(&(label.into(), fact.name.clone())).copied();
        // Σ* may have been drawn with other letters.
        let is_same = |id: &PictureId| matches!(&drawings[id.0 as usize], Drawing::Language(it, _) if *it == fact.language);
        fact.picture = known.filter(is_same).unwrap_or_else(|| {
            drawings.push(drawing);
            PictureId(drawings.len() as u32 - 1)
        });
        self.pictures.insert((label.into(), fact.name.clone()), fact.picture);
    }

    fn name_in_family(&mut self, fact: &mut Fact, label: &str, origin: Origin<'_>) -> String {
        let automaton = fact.language.as_built();
        let counters = automaton.map_or(Vec::new(), |it| it.graph().counters());
        let counters: Vec<String> =
            counters.into_iter().map(|it| fact.counters.name(it).into()).collect();
        let identity = |language| Identity {
            variable: (!matches!(origin, Origin::Given)).then(|| label.into()),
            language,
            counters: counters.clone(),
        };
        let unmarked = automaton
            .filter(|_| !matches!(origin, Origin::Given))
            .map(|it| Language::from(it.between(&[], &[])));
        let relative = match origin {
            Origin::MovedMarks(parent) => {
                let is_view = automaton
                    .zip(built(&parent.language))
                    .is_some_and(|(a, b)| a.graph() == b.graph());
                parent.family.filter(|_| is_view)
            }
            _ => None,
        };
        let relative =
            relative.or_else(|| self.by_identity.get(&identity(unmarked.clone()?)).copied());
        if let Some(name) =
            relative.zip(automaton).and_then(|(family, view)| self.families[family].name_of(view))
        {
            fact.family = relative;
            return name;
        }
        let family =
            *self.by_identity.entry(identity(fact.language.clone())).or_insert(self.families.len());
        if family == self.families.len() {
            self.families
                .push(Family { name: format!("A{}", family + 1), head: fact.language.clone() });
            unmarked
                .into_iter()
                .for_each(|it| _ = self.by_identity.entry(identity(it)).or_insert(family));
        }
        fact.family = Some(family);
        self.families[family].name.clone()
    }
}

impl Family {
    /// The name of a member, unless it has too many marks to list.
    fn name_of(&self, view: &Automaton) -> Option<String> {
        if built(&self.head) == Some(view) {
            return Some(self.name.clone());
        }
        let set = |states: &[State]| {
            let names: Vec<String> =
                states.iter().take(MOST_MARKS).map(|&it| view.graph().state_name(it)).collect();
            match &names[..] {
                _ if states.len() > MOST_MARKS => None,
                [] => Some("∅".into()),
                [only] => Some(only.clone()),
                _ => Some(format!("{{{}}}", names.join(", "))),
            }
        };
        Some(format!("{}({}, {})", self.name, set(view.starts())?, set(view.accepting())?))
    }
}
