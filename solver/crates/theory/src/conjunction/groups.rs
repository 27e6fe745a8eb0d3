//! The word equations of a conjunction, in groups that share no variable.
//!
//! Each class of equal strings is one variable. An equation that only defines a variable is
//! substituted into the others, so `u = x + "a"` and `u = "b" + x` become `x + "a" == "b" + x`.
//!
//! Every model of a group's premises solves its system. The premises make the members of each class
//! equal, and hold each string to its word. To put a variable's definition in its place keeps an
//! equation true. So if the system has no solution, the premises cannot all hold.

use alloc::rc::Rc;
use alloc::vec::Vec;

use base::{Budget, Id, Partition, SharedSort, Stop, Word};
use engine::Lit;
use terms::{Shape, Terms};

use super::{Conjunction, Operation};
use crate::equations::System;
use crate::ids::StrId;
use crate::inference::{Equation, Side, Substitution, Symbol};
use crate::vocabulary::Vocabulary;

/// Larger systems are left to the other methods.
const MOST_SYMBOLS: usize = 2000;

/// Equations that share no variable with any other. To solve them apart keeps a conflict small.
pub(crate) struct Group {
    /// The equations that only define a variable, in the order in which they were substituted.
    pub definitions: Vec<Substitution>,
    /// The others, which now read as the program wrote them.
    pub system: System,
    pub premises: Vec<Lit>,
}

struct Stated {
    equation: Equation,
    premises: Vec<Lit>,
}

pub(super) struct Groups {
    all: Rc<[Group]>,
    /// The work of making them, step by step.
    charges: Vec<usize>,
}

impl Conjunction {
    /// Its groups of equations. There are none if one of them is too large.
    ///
    /// They are made once, but each method that asks is charged the work. So its share of the turns
    /// does not depend on whether another has asked before it.
    pub(crate) fn groups(
        &self,
        vocabulary: &Vocabulary,
        terms: &Terms,
        budget: &Budget,
    ) -> Result<Rc<[Group]>, Stop> {
        if let Some(Groups { all, charges }) = self.groups.get() {
            charges.iter().try_for_each(|&units| budget.spend(units))?;
            return Ok(all.clone());
        }
        let mut charges = Vec::new();
        let mut spend = |units| budget.spend(units).map(|()| charges.push(units));
        let stated = equations(self, vocabulary, terms, budget, &mut spend)?;
        let all = grouped(stated, self.classes().all.len(), &mut spend)?.into();
        Ok(self.groups.get_or_init(|| Groups { all, charges }).all.clone())
    }
}

type Spend<'a> = &'a mut dyn FnMut(usize) -> Result<(), Stop>;

fn grouped(stated: Vec<Stated>, classes: usize, spend: Spend<'_>) -> Result<Vec<Group>, Stop> {
    // The equations without variables go under one more number.
    let no_variable = classes as u32;
    let first_variable = |it: &Stated| variables(&it.equation).next().unwrap_or(no_variable);
    let mut partition = Partition::new(classes + 1);
    for it in &stated {
        let first = first_variable(it);
        variables(&it.equation).for_each(|other| _ = partition.join(first, other));
    }
    let mut keyed: Vec<(u32, Stated)> =
        stated.into_iter().map(|it| (partition.root(first_variable(&it)), it)).collect();
    keyed.shared_sort_by_key(|&(key, _)| key);

    let mut groups = Vec::new();
    for members in keyed.chunk_by(|(a, _), (b, _)| a == b) {
        let mut system = System(members.iter().map(|(_, it)| it.equation.clone()).collect());
        let mut definitions = Vec::new();
        while system.size() <= MOST_SYMBOLS
            && let Some(definition) = system.definition()
        {
            spend(system.size())?;
            system = system.with(&definition);
            system.0.retain(|[left, right]| left != right);
            definitions.push(definition);
        }
        if system.size() > MOST_SYMBOLS {
            return Ok(Vec::new());
        }
        let premises = members.iter().flat_map(|(_, it)| &it.premises).copied().collect();
        groups.push(Group { definitions, system, premises });
    }
    Ok(groups)
}

fn variables(equation: &Equation) -> impl Iterator<Item = u32> + '_ {
    equation.iter().flatten().filter_map(|symbol| match symbol {
        Symbol::Variable(class) => Some(class.index() as u32),
        Symbol::Letter(_) => None,
    })
}

/// One equation for each concatenation, and one for each string that is held to a word.
fn equations(
    conjunction: &Conjunction,
    vocabulary: &Vocabulary,
    terms: &Terms,
    budget: &Budget,
    spend: Spend<'_>,
) -> Result<Vec<Stated>, Stop> {
    let classes = conjunction.classes();
    // A longer word makes its group too large whatever the rest of it is.
    let letters =
        |word: &Word| word.iter().take(MOST_SYMBOLS + 1).map(|&it| Symbol::Letter(it)).collect();
    let symbols = |string: StrId| -> Side {
        match vocabulary.constant(string) {
            Some(word) => letters(word),
            None => [Symbol::Variable(classes.of(string))].into(),
        }
    };
    let mut stated = Vec::new();
    for definition in &conjunction.definitions {
        let Operation::Concat(parts) = &definition.operation else { continue };
        spend(parts.len())?;
        let joined = parts.iter().flat_map(|&it| symbols(it)).collect();
        let varying = parts.iter().filter(|&&part| vocabulary.constant(part).is_none());
        let strings = varying.chain([&definition.result]);
        let premises = strings.flat_map(|&it| classes.chain(it)).collect();
        stated.push(Stated { equation: [symbols(definition.result), joined], premises });
    }
    for membership in conjunction.memberships.iter().filter(|it| it.premise.is_positive()) {
        budget.poll()?;
        if let Some((Shape::Whole, word)) = terms.word_shape(membership.regex) {
            stated.push(Stated {
                equation: [symbols(membership.subject), letters(word)],
                premises: classes.chain(membership.subject).chain([membership.premise]).collect(),
            });
        }
    }
    Ok(stated)
}
