//! Reads the word equations off a conjunction.

use alloc::vec::Vec;

use base::{Id, Partition, SharedSort, Stop, Word};
use engine::Lit;
use terms::Shape;

use super::system::System;
use crate::conjunction::Operation;
use crate::inference::{Equation, Side, Substitution, Symbol};
use crate::round::Round;
use crate::vocabulary::StrId;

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

/// Gives `None` if a group is too large.
pub(crate) fn groups(round: Round<'_>) -> Result<Option<Vec<Group>>, Stop> {
    let stated = equations(round)?;
    // The equations without variables go under one more number.
    let no_variable = round.conjunction.classes().all.len() as u32;
    let first_variable = |it: &Stated| variables(&it.equation).next().unwrap_or(no_variable);
    let mut partition = Partition::new(no_variable as usize + 1);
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
            round.budget.spend(system.size())?;
            system = system.with(&definition);
            system.0.retain(|[left, right]| left != right);
            definitions.push(definition);
        }
        if system.size() > MOST_SYMBOLS {
            return Ok(None);
        }
        let premises = members.iter().flat_map(|(_, it)| &it.premises).copied().collect();
        groups.push(Group { definitions, system, premises });
    }
    Ok(Some(groups))
}

fn variables(equation: &Equation) -> impl Iterator<Item = u32> + '_ {
    equation.iter().flatten().filter_map(|symbol| match symbol {
        Symbol::Variable(class) => Some(class.index() as u32),
        Symbol::Letter(_) => None,
    })
}

/// One equation for each concatenation, and one for each string that is held to a word.
fn equations(round: Round<'_>) -> Result<Vec<Stated>, Stop> {
    let Round { conjunction, vocabulary, terms, budget, .. } = round;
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
        budget.spend(parts.len())?;
        let varying = parts.iter().filter(|&&part| vocabulary.constant(part).is_none());
        stated.push(Stated {
            equation: [
                symbols(definition.result),
                parts.iter().flat_map(|&it| symbols(it)).collect(),
            ],
            premises: varying
                .chain([&definition.result])
                .flat_map(|&it| classes.chain(it))
                .collect(),
        });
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
