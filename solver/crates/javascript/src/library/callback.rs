//! A function as the second argument of `replace`.
//!
//! To hold for any number of matches, the function has to become data. One that only pastes its arguments
//! together, as `(_, a) => "<" + a + ">"` does, becomes a template. One that can be given only finitely
//! many matches, as with `/[<>&]/g`, is called on each and becomes a table.

use alloc::collections::BTreeMap;
use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use terms::functions::{Piece, Replacement, Rewrite};
use terms::{Op, Sort, TermId};

use super::replace::{Blanks, Replacing};
use crate::run::{Flow, Mode, Run};
use crate::syntax::Kind;
use crate::value::{Match, Value};

/// The most letters in all the matches of a table. That is enough for any one code unit.
const LARGEST_TABLE: usize = 200_000;

/// How many of its arguments a function can see.
pub(super) fn arity(function: &Value) -> usize {
    match function {
        Value::Function(closure) => match &closure.function.parameters[..] {
            [.., last] if matches!(last.kind, Kind::Spread(_)) => usize::MAX,
            parameters => parameters.len(),
        },
        Value::Builtin(name)
            if name.contains("URI") || matches!(*name, "String" | "Number" | "Boolean") =>
        {
            1
        }
        _ => usize::MAX,
    }
}

impl Run<'_> {
    /// Calls the function on one match.
    pub(super) fn call_back(&mut self, callback: &Value, found: &Rc<Match>) -> Flow<TermId> {
        let (count, mut arguments) = (arity(callback), Vec::new());
        for group in (0..=found.pattern.group_count).take(count) {
            arguments.push(self.group(found, group)?);
        }
        if arguments.len() < count {
            arguments
                .extend([Value::Number(self.edge_of(found, false)?), Value::String(found.subject)]);
            arguments
                .extend((!found.pattern.names.is_empty()).then(|| Value::Groups(found.clone())));
        }
        let result = self.quietly(|run| run.call(callback, &arguments))?;
        self.text(&result)
    }

    /// The text that the function gives, if it takes no decision and has no effect.
    pub(super) fn try_callback(
        &mut self,
        callback: &Value,
        arguments: &[Value],
    ) -> Flow<Option<TermId>> {
        self.probe(&mut |run| {
            let result = run.call(callback, arguments)?;
            run.text(&result).map(Value::String)
        })
    }

    pub(super) fn replace_by_callback(
        &mut self,
        call: &Replacing<'_>,
        callback: &Value,
    ) -> Flow<Option<TermId>> {
        let groups = arity(callback).saturating_sub(1);
        // Past the groups come the position and the subject. Within a probe, the stand-ins are in use.
        if groups > call.pattern.group_count as usize || self.mode == Mode::Probe {
            return Ok(None);
        } else if let Some(result) = self.as_template(call, callback, groups as u32)? {
            return Ok(Some(result));
        }
        // An earlier run may have come this way.
        self.requests += 1;
        let key = (self.decisions(), self.requests);
        let table = match self.exploration.tables.get(&key) {
            Some(known) => *known,
            None => self.as_table(call, callback, groups)?,
        };
        self.exploration.tables.insert(key, table);
        Ok(table.map(|table| self.formulas.apply(table, &[call.subject])).transpose()?)
    }

    fn as_template(
        &mut self,
        call: &Replacing<'_>,
        callback: &Value,
        groups: u32,
    ) -> Flow<Option<TermId>> {
        if !self.always_sets(call.pattern, 1..=groups)? {
            return Ok(None);
        }
        let stand_in = |group| self.formulas.unknown("", group as usize, Sort::String);
        let stand_ins: Vec<TermId> = (0..=groups).map(stand_in).collect();
        let arguments: Vec<Value> = stand_ins.iter().copied().map(Value::String).collect();
        let Some(result) = self.try_callback(callback, &arguments)? else { return Ok(None) };

        let (mut pending, mut pieces, mut blanks) = (vec![result], Vec::new(), Blanks::default());
        while let Some(part) = pending.pop() {
            let below = self.formulas.terms.below(&[part], |_| false);
            self.step(below.len() * (1 + stand_ins.len() / 16))?;
            if let Some(group) = stand_ins.iter().position(|&it| it == part) {
                pieces.push(Piece::of_group(group as u32));
            } else if !stand_ins.iter().any(|it| below.contains(it)) {
                pieces.push(Piece::Text(blanks.word_for(part, self.formulas)));
            } else if self.formulas.terms.op(part) == Op::Concat {
                pending.extend(self.formulas.terms.args(part).iter().rev());
            } else {
                return Ok(None);
            }
        }
        let rewritten =
            self.formulas.rewrite(call.rewrite(pieces), &call.notation("…"), call.subject)?;
        Ok(Some(blanks.fill(rewritten, self.formulas)?))
    }

    fn as_table(
        &mut self,
        call: &Replacing<'_>,
        callback: &Value,
        groups: usize,
    ) -> Flow<Option<Op>> {
        let root = &call.pattern.root;
        for group in 1..=groups as u32 {
            self.formulas.spend_on(call.pattern)?;
            if root.look_around(group).is_some() {
                return Ok(None);
            }
        }
        let Some(matches) = root.matches(groups, LARGEST_TABLE, &self.formulas.budget)? else {
            return Ok(None);
        };
        let mut table = BTreeMap::new();
        for matched in matches {
            let places =
                [Some((0, matched.text.len()))].into_iter().chain(matched.groups.iter().copied());
            let text = |(from, to): (usize, usize)| &matched.text[from..to];
            let arguments: Vec<Value> = places
                .map(|place| place.map_or(Value::Undefined, |place| self.string(text(place))))
                .collect();
            let result = self.try_callback(callback, &arguments)?;
            let Some(word) = result.and_then(|term| self.formulas.as_word(term)) else {
                return Ok(None);
            };
            table.insert(matched, word);
        }
        let rewrite = Rewrite {
            replacement: Replacement::Table(groups, Rc::new(table)),
            ..call.rewrite(Vec::new())
        };
        Ok(Some(self.formulas.rewriting(rewrite, &call.notation("…"))?))
    }
}
