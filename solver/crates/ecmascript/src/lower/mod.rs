//! Turns a syntax tree into [instructions](crate::ir).
//!
//! Where a variable lives depends on code that comes after its declaration. In `let a = 1; f(() => a)`, the
//! arrow is why `a` needs a cell. So the tree is walked twice, by the same code. The first walk emits nothing,
//! and only gathers [`Facts`]. The second meets the same variables and functions in the same order, so it finds
//! the facts about each by counting.
//!
//! Neither walk is cut short when the budget ends, as each costs less than parsing did. Only what is not linear
//! in the text, and the emitting itself, is left out from then on.

mod assignment;
mod chain;
mod class;
mod condition;
mod emit;
mod exits;
mod expression;
mod function;
mod hoisting;
mod literal;
mod loops;
mod module;
mod outline;
mod pattern;
mod statement;
#[cfg(test)]
mod tests;
mod typescript;
mod variables;

use alloc::string::String;
use alloc::vec::Vec;

use base::{Budget, Map, Span, Stop, Word};
use readers::Fault;

use self::emit::Frame;
use self::variables::{Usage, Variable, VariableId};
use crate::Dialect;
use crate::ir::{Module, Name, Operand, Request};
use crate::tree::Program;

/// Gives the module, and about how many bytes it takes.
pub(crate) fn lower(
    program: &Program,
    text: &str,
    dialect: Dialect,
    budget: &Budget,
) -> Result<(Module, usize), Fault> {
    let mut first = Lowering::new(text, dialect, budget, None);
    first.module(program)?;
    let mut second = Lowering::new(text, dialect, budget, Some(first.facts));
    Ok((second.module(program)?, second.bytes))
}

/// What the first walk finds out, in the order in which it meets variables and functions.
#[derive(Default)]
struct Facts {
    variables: Vec<Usage>,
    functions: Vec<FunctionFacts>,
}

#[derive(Default)]
struct FunctionFacts {
    /// The variables of outer functions that it uses, and whether it assigns to each.
    captures: Vec<(VariableId, bool)>,
    /// The first `with` in it.
    with: Option<Span>,
}

/// One walk of the tree.
struct Lowering<'a> {
    text: &'a str,
    dialect: Dialect,
    budget: &'a Budget,
    stop: Option<Stop>,
    bytes: usize,
    is_second_walk: bool,
    facts: Facts,

    /// The function that is being lowered, and those around it from the top level inwards.
    frame: Frame,
    outer_frames: Vec<Frame>,
    functions_met: usize,

    /// Every variable so far.
    variables: Vec<Variable>,
    /// Those whose scopes are open, in the order of their declarations.
    visible: Vec<VariableId>,
    /// What each name means here.
    names: Map<Name, VariableId>,
    /// The variables whose own registers are operands of instructions that are yet to be emitted.
    held: Vec<VariableId>,

    requests: Vec<Request>,
    imports: Vec<(Name, usize, Option<Name>)>,
    /// What each of TypeScript's namespaces exports, by a path such as `.a.b`.
    namespaces: Map<String, Vec<Name>>,
    /// The members that each enum has so far.
    variants: Map<VariableId, Vec<Name>>,
}

impl<'a> Lowering<'a> {
    fn new(text: &'a str, dialect: Dialect, budget: &'a Budget, facts: Option<Facts>) -> Self {
        Lowering {
            text,
            dialect,
            budget,
            stop: None,
            bytes: 0,
            is_second_walk: facts.is_some(),
            facts: facts.unwrap_or_default(),
            frame: Frame::default(),
            outer_frames: Vec::new(),
            functions_met: 0,
            variables: Vec::new(),
            visible: Vec::new(),
            names: Map::default(),
            held: Vec::new(),
            requests: Vec::new(),
            imports: Vec::new(),
            namespaces: Map::default(),
            variants: Map::default(),
        }
    }

    /// Pays for some work, and says whether the budget lasts.
    fn pay(&mut self, units: usize) -> bool {
        self.stop = self.stop.or_else(|| self.budget.spend(units).err());
        self.stop.is_none()
    }

    /// The same for work that both walks must do alike. The second can afford what the first could.
    fn pay_in_first_walk(&mut self, units: usize) -> bool {
        self.is_second_walk || self.pay(units)
    }
}

fn utf16(text: &str) -> Word {
    text.encode_utf16().map(u32::from).collect()
}

fn string(text: &str) -> Operand {
    Operand::String(utf16(text))
}
