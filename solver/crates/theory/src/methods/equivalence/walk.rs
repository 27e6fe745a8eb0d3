//! Following a string down through the definitions that transducers can compute.

use alloc::vec;
use alloc::vec::Vec;

use base::Set;
use engine::Lit;

use crate::conjunction::{Definition, Operation};
use crate::ids::{ClassId, StrId};
use crate::round::Round;

pub(super) fn has_transducer(definition: &Definition) -> bool {
    match &definition.operation {
        Operation::Concat(_) => true,
        Operation::Function(function) => function.traits.transducer.is_some(),
        Operation::Window(_) => false,
    }
}

/// The first definition of a class, if a transducer computes it.
pub(super) fn computation(class: ClassId, round: Round<'_>) -> Option<&Definition> {
    round.conjunction.classes().all[class].definitions.first().filter(|it| has_transducer(it))
}

/// What a machine is to write. A second definition of a class has to be named itself, as its result
/// would lead to the first.
#[derive(Clone, Copy)]
pub(super) enum Expression<'a> {
    String(StrId),
    Definition(&'a Definition),
}

impl Expression<'_> {
    /// The string that has its value.
    pub fn result(self) -> StrId {
        match self {
            Self::String(string) => string,
            Self::Definition(definition) => definition.result,
        }
    }
}

/// What a walk down the definitions has met.
#[derive(Default)]
pub(super) struct Walk {
    pub classes: Set<ClassId>,
    /// The classes where it has stopped, from left to right.
    pub leaves: Vec<ClassId>,
    pub has_function: bool,
    /// Whether some function has a [sketch](terms::functions::Traits::sketch).
    pub has_sketch: bool,
    /// The literals of the definitions that it has followed, and the equalities that lead to them.
    pub premises: Vec<Lit>,
}

impl Walk {
    pub fn new(
        start: Expression<'_>,
        stops_at: impl Fn(ClassId) -> bool,
        round: Round<'_>,
    ) -> Self {
        let (classes, mut walk) = (round.conjunction.classes(), Walk::default());
        let mut pending = vec![start];
        while let Some(next) = pending.pop() {
            let string = next.result();
            walk.premises.extend(classes.chain(string));
            let class = classes.of(string);
            match next {
                Expression::Definition(definition) => {
                    walk.premises.push(definition.premise);
                    if let Operation::Function(function) = &definition.operation {
                        walk.has_function = true;
                        walk.has_sketch |= function.traits.sketch.is_some();
                    }
                    let arguments = definition.arguments.iter().rev();
                    pending.extend(arguments.map(|&it| Expression::String(it)));
                }
                _ if round.vocabulary.constant(string).is_some() => {}
                _ if !walk.classes.insert(class) => {}
                _ => match computation(class, round).filter(|_| !stops_at(class)) {
                    Some(definition) => pending.push(Expression::Definition(definition)),
                    None => walk.leaves.push(class),
                },
            }
        }
        walk
    }
}
