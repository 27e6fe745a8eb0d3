//! Following a string down through the definitions that transducers can compute.

use alloc::vec;
use alloc::vec::Vec;

use base::Set;
use engine::Lit;

use crate::conjunction::{ClassId, Definition, Operation};
use crate::round::Round;
use crate::vocabulary::StrId;

pub(super) fn has_transducer(definition: &Definition) -> bool {
    match &definition.operation {
        Operation::Concat(_) => true,
        Operation::Function(function) => function.traits.transducer.is_some(),
        Operation::Window(_) => false,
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
    pub premises: Vec<Lit>,
}

impl Walk {
    pub fn new(
        start: Result<StrId, &Definition>,
        stops_at: impl Fn(ClassId) -> bool,
        round: Round<'_>,
    ) -> Self {
        let (classes, mut walk) = (round.conjunction.classes(), Walk::default());
        let mut pending = vec![start];
        while let Some(next) = pending.pop() {
            let string = next.unwrap_or_else(|definition| definition.result);
            walk.premises.extend(classes.chain(string));
            let class = classes.of(string);
            match next {
                Err(definition) => {
                    walk.premises.push(definition.premise);
                    if let Operation::Function(function) = &definition.operation {
                        walk.has_function = true;
                        walk.has_sketch |= function.traits.sketch.is_some();
                    }
                    pending.extend(definition.arguments.iter().rev().copied().map(Ok));
                }
                Ok(_) if round.vocabulary.constant(string).is_some() => {}
                Ok(_) if !walk.classes.insert(class) => {}
                Ok(_) => match classes.all[class].definitions.first() {
                    Some(it) if has_transducer(it) && !stops_at(class) => pending.push(Err(it)),
                    _ => walk.leaves.push(class),
                },
            }
        }
        walk
    }
}
