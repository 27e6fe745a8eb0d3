//! The functions of a top level, among which a host looks for checks.

use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;

use base::{Map, Span};

use super::hoisting::unexported;
use crate::ir::{Action, Code, Name, Operation};
use crate::tree::{
    Export, Expression, ExpressionKind, Key, Link, LinkKind, Pattern, PatternKind, PropertyKind,
    Statement, StatementKind,
};

/// The functions that the top level declares, or starts a variable with.
pub(super) fn top_level_functions(body: &[Statement], code: &Code) -> Vec<(Name, Rc<Code>)> {
    let mut by_span = Map::default();
    for instruction in &code.instructions {
        if let Action::Compute { operation: Operation::Closure(inner), .. } = &instruction.action {
            by_span.insert(inner.span, inner);
        }
    }
    let mut functions = Vec::new();
    for statement in body {
        match &unexported(statement).kind {
            StatementKind::Function(function) => {
                functions.extend(function.name.iter().map(|it| (it.name.clone(), function.span)));
            }
            StatementKind::Declare(_, elements) => {
                for element in elements {
                    if let PatternKind::Name(name) = &element.target.kind
                        && let Some(value) = &element.value
                        && let ExpressionKind::Function(function) = &value.kind
                    {
                        functions.push((name.clone(), function.span));
                    }
                }
            }
            _ => {}
        }
    }
    let with_code = |(name, span)| Some((name, Rc::clone(by_span.get(&span)?)));
    functions.into_iter().filter_map(with_code).collect()
}

/// The variables and exports that may hold a function, as `a` does in `const a = wrap(f)`, in
/// `export { f as a }` and in `exports.a = f`.
pub(super) fn possible_functions(body: &[Statement]) -> Vec<(Name, Span)> {
    let mut names = Vec::new();
    for statement in body {
        match &unexported(statement).kind {
            StatementKind::Declare(_, elements) => {
                for element in elements {
                    if let PatternKind::Name(name) = &element.target.kind
                        && element.value.as_ref().is_none_or(may_be_own_function)
                    {
                        names.push((name.clone(), element.target.span));
                    }
                }
            }
            StatementKind::Export(export) => {
                if let Export::Names(renamings, _) = &**export {
                    names.extend(renamings.iter().map(|it| (it.to.name.clone(), it.to.span)));
                }
            }
            StatementKind::Expression(Expression {
                kind: ExpressionKind::Assign(targets, value),
                ..
            }) => {
                names
                    .extend(targets.iter().flat_map(|(target, _)| assigned_exports(target, value)));
            }
            _ => {}
        }
    }
    names
}

/// What `exports.a = …`, `module.exports.a = …` or `module.exports = { a: … }` may export as a function.
fn assigned_exports(target: &Pattern, value: &Expression) -> Vec<(Name, Span)> {
    let path = dotted_path(target).unwrap_or_default();
    let path: Vec<&str> = path.iter().map(|it| &**it).collect();
    match (&path[..], &value.kind) {
        (["module", "exports"], ExpressionKind::Object(properties)) => (properties.iter())
            .filter_map(|property| match &property.kind {
                PropertyKind::Value(key, value) if may_be_own_function(value) => {
                    Some((name_of(key)?, property.span))
                }
                PropertyKind::Method(key, _) => Some((name_of(key)?, property.span)),
                _ => None,
            })
            .collect(),
        (["exports", name] | ["module", "exports", name], _) if may_be_own_function(value) => {
            alloc::vec![((*name).into(), target.span)]
        }
        _ => Vec::new(),
    }
}

/// The names in a target such as `a.b.c`.
fn dotted_path(target: &Pattern) -> Option<Vec<Name>> {
    let PatternKind::Place(place) = &target.kind else { return None };
    let ExpressionKind::Chain(start, links) = &place.kind else { return None };
    let ExpressionKind::Name(first) = &start.kind else { return None };
    let key = |link: &Link| if let LinkKind::Get(key) = &link.kind { name_of(key) } else { None };
    [Some(first.clone())].into_iter().chain(links.iter().map(key)).collect()
}

fn name_of(key: &Key) -> Option<Name> {
    let Key::Text(word) = key else { return None };
    Some(word.iter().filter_map(|&unit| char::from_u32(unit)).collect::<String>().into())
}

/// A literal is no function, and what `require` gives is another file's.
fn may_be_own_function(value: &Expression) -> bool {
    match &value.kind {
        ExpressionKind::Chain(start, _) => {
            !matches!(&start.kind, ExpressionKind::Name(name) if &**name == "require")
        }
        ExpressionKind::Function(_)
        | ExpressionKind::Name(_)
        | ExpressionKind::Conditional(..)
        | ExpressionKind::Assign(..) => true,
        _ => false,
    }
}
