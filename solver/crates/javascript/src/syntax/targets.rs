//! What can be given a value: by a declaration, as a parameter, or on the left of `=`.
//!
//! `[a, b = 1]` is read as an array first. Only the `=` or `=>` after it shows that it is a target, and
//! then it is looked at again.

use alloc::vec;
use alloc::vec::Vec;

use readers::Diagnostic;

use super::{Action, Binding, Declaration, Expression, Kind, Parsed, Parser, error};

impl Expression {
    /// Whether it is a variable or a property, as `+=` and `++` need.
    fn is_a_place(&self) -> bool {
        match &self.kind {
            Kind::Name(_) => true,
            Kind::Chain(_, links) => {
                let ends_in_a_key =
                    links.last().is_some_and(|it| matches!(it.action, Action::Get(_)));
                ends_in_a_key && !links.iter().any(|link| link.is_optional)
            }
            _ => false,
        }
    }

    pub(super) fn check_place(&self) -> Parsed<()> {
        match self.is_a_place() {
            true => Ok(()),
            false => Err(error(self.span, "this cannot be given a value")),
        }
    }

    /// Whether it takes its value apart, as `[a, b]` and `{ a }` do.
    pub(super) fn is_a_pattern(&self) -> bool {
        !self.is_bracketed && matches!(self.kind, Kind::Array(_) | Kind::Object(_))
    }
}

impl Parser<'_> {
    /// The parts of a target that get the values, from left to right: `a` and `b.c` in `[a = 1, ...b.c]`.
    fn leaves<'e>(&mut self, target: &'e Expression) -> Parsed<Vec<&'e Expression>> {
        let (mut leaves, mut pending) = (Vec::new(), vec![target]);
        while let Some(target) = pending.pop() {
            self.budget.spend(1)?;
            match &target.kind {
                _ if !target.is_a_pattern() => leaves.push(target),
                Kind::Object(properties) => {
                    for (_, value) in properties.iter().rev() {
                        self.loose_defaults.remove(&value.span);
                        pending.push(self.within_item(value)?);
                    }
                }
                Kind::Array(items) => {
                    for item in items.iter().rev().filter(|it| !matches!(it.kind, Kind::Hole)) {
                        pending.push(self.within_item(item)?);
                    }
                }
                _ => {}
            }
        }
        Ok(leaves)
    }

    /// The target in an item of a pattern or in a parameter: `a`, for `a = 1` and for `...a`.
    pub(super) fn within_item<'e>(&self, item: &'e Expression) -> Parsed<&'e Expression> {
        Ok(match &item.kind {
            Kind::Assign(None, sides) if !item.is_bracketed => &sides[0],
            Kind::Spread(rest) => {
                let mut after = self.lexer.clone();
                after.at = item.span.end;
                if self.text_at(after.next()?.span) == "," {
                    return Err(error(item.span, "no comma can follow the `...` in a target"));
                }
                rest
            }
            _ => item,
        })
    }

    /// For what stands on the left of `=`.
    pub(super) fn check_target(&mut self, target: &Expression) -> Parsed<()> {
        self.leaves(target)?.into_iter().try_for_each(Expression::check_place)
    }

    /// The names that a target declares.
    pub(super) fn bindings(
        &mut self,
        target: &Expression,
        kind: Declaration,
    ) -> Parsed<Vec<Binding>> {
        let leaves = self.leaves(target)?;
        let binding = |leaf: &Expression| match &leaf.kind {
            Kind::Name(_) if leaf.is_bracketed => {
                Err(error(leaf.span, "a name cannot be declared in parentheses"))
            }
            Kind::Name(name) => self.binding(name.clone(), leaf.span, kind),
            _ => Err(Diagnostic::expected(self.lexer.text, leaf.span, "a name").into()),
        };
        leaves.into_iter().map(binding).collect()
    }
}
