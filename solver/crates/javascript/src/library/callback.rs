//! A function as the second argument of `replace`.
//!
//! To hold for any number of matches, the function has to become data. One that only pastes its arguments
//! together, as `(_, a) => "<" + a + ">"` does, becomes a template. One that can be given only finitely
//! many matches, as with `/[<>&]/g`, is called on each and becomes a table. Any other is the body of a loop over the
//! matches, which is [compiled](crate::run).

use alloc::collections::BTreeMap;
use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use terms::functions::{Piece, Replacement, Rewrite};
use terms::patterns::Scan;
use terms::{Op, Sort, TermId};

use super::matching::Match;
use super::replace::{Blanks, Replacing, Substitute};
use crate::object::Function;
use crate::run::{Flow, Run};
use crate::value::Value;

/// The most letters in all the matches of a table. A loop is tried first unless they are few, or the regex spells
/// them out. The larger limit is enough for any one code unit.
const SMALL_TABLE: usize = 4_000;
const TABLE_PER_NODE: usize = 32;
const LARGEST_TABLE: usize = 200_000;

impl Run<'_> {
    /// How many of its arguments a function can see.
    pub(super) fn arity(&self, function: &Value) -> usize {
        match self.function(function).as_deref() {
            Some(Function::Closure(closure)) if !closure.code.sees_all_arguments => {
                closure.code.parameters.len()
            }
            Some(Function::Builtin(builtin))
                if builtin.name.contains("URI")
                    || matches!(builtin.name, "String" | "Number" | "Boolean") =>
            {
                1
            }
            _ => usize::MAX,
        }
    }

    /// Calls the function on one match.
    pub(super) fn call_back(&mut self, callback: &Value, found: &Match) -> Flow {
        let (count, mut arguments) = (self.arity(callback), Vec::new());
        for group in (0..=found.pattern.group_count).take(count) {
            arguments.push(self.group(found, group)?);
        }
        if arguments.len() < count {
            arguments
                .extend([Value::Number(self.edge_of(found, false)?), Value::String(found.subject)]);
            arguments.extend(Some(self.named_groups(found)?).filter(|it| !it.is_undefined()));
        }
        let result = self.call(callback, &Value::Undefined, &arguments)?;
        self.text(&result).map(Value::String)
    }

    /// The text that the function gives, if it always gives one and has no effect.
    pub(super) fn try_callback(
        &mut self,
        callback: &Value,
        arguments: &[Value],
    ) -> Flow<Option<TermId>> {
        self.probe(&mut |run| {
            let result = run.call(callback, &Value::Undefined, arguments)?;
            run.text(&result).map(Value::String)
        })
    }

    fn try_on_groups(
        &mut self,
        call: &Replacing<'_>,
        callback: &Value,
        mut arguments: Vec<Value>,
    ) -> Flow<Option<TermId>> {
        if self.arity(callback) > arguments.len() {
            let more = 2 + usize::from(!call.pattern.names.is_empty());
            arguments.extend(vec![self.unknown("the position of a match"); more]);
        }
        self.try_callback(callback, &arguments)
    }

    pub(super) fn replace_by_callback(
        &mut self,
        call: &Replacing<'_>,
        callback: &Value,
    ) -> Flow<Option<TermId>> {
        // Past the groups come the position and the subject, which a probe gives as unknown values.
        let groups = self.arity(callback).saturating_sub(1).min(call.pattern.group_count as usize);
        // Within a probe, the stand-ins are in use.
        if self.is_probing {
            return Ok(None);
        } else if let Some(result) = self.as_template(call, callback, groups as u32)? {
            return Ok(Some(result));
        }
        let may_loop = self.may_compile() && call.scan == Scan::All;
        let small =
            (SMALL_TABLE + TABLE_PER_NODE * call.pattern.root.all().count()).min(LARGEST_TABLE);
        match self.as_table(call, callback, groups, if may_loop { small } else { LARGEST_TABLE })? {
            None if may_loop => self.as_loop(call, callback, groups).map(|result| result.term()),
            result => Ok(result),
        }
    }

    fn as_loop(&mut self, call: &Replacing<'_>, callback: &Value, groups: usize) -> Flow {
        let (zero, empty, length) =
            (self.int(0), self.string(""), self.formulas.length(call.subject));
        let out = self.new_variable(&"replace".into(), empty)?;
        // Where the last match has ended, and where the next search starts.
        let (done, from) = (
            self.new_variable(&"done".into(), zero.clone())?,
            self.new_variable(&"from".into(), zero)?,
        );
        let term = |run: &mut Self, cell| {
            run.read(cell).and_then(|it| run.settle(it.term().unwrap_or(length)))
        };
        let mut round = |run: &mut Self| {
            let (mut parts, last, start) =
                (vec![term(run, out)?], term(run, done)?, term(run, from)?);
            let next = run.next_match(call.pattern, call.subject, start)?;
            let mut places = [Value::Undefined, Value::Undefined];
            match &next {
                None => parts.push(run.formulas.between(call.subject, last, length)?),
                Some((found, next)) => {
                    let text = run.cases(&mut |run| run.call_back(callback, found))?;
                    let (start, end) = (run.edge_of(found, false)?, run.edge_of(found, true)?);
                    parts.extend([
                        run.formulas.between(call.subject, last, start)?,
                        run.text(&text)?,
                    ]);
                    places = [end, *next].map(Value::Number);
                }
            }
            let text = run.formulas.concat(&parts)?;
            for (cell, value) in
                [done, from].into_iter().zip(places).chain([(out, Value::String(text))])
            {
                run.write(cell, value)?;
            }
            Ok(run.bool(next.is_some()))
        };
        self.repeat(&mut round, &mut |run| run.read(out), &mut |run| {
            let table = run.as_table(call, callback, groups, LARGEST_TABLE)?;
            table
                .map_or_else(
                    || run.replace_one_by_one(call, &Substitute::Callback(callback), None),
                    Ok,
                )
                .map(Value::String)
        })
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
        let Some(result) = self.try_on_groups(call, callback, arguments)? else { return Ok(None) };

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
        largest: usize,
    ) -> Flow<Option<TermId>> {
        let root = &call.pattern.root;
        for group in 1..=groups as u32 {
            self.formulas.spend_on(call.pattern)?;
            if root.look_around(group).is_some() {
                return Ok(None);
            }
        }
        let Some(matches) = root.matches(groups, largest, &self.formulas.budget)? else {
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
            let result = self.try_on_groups(call, callback, arguments)?;
            let Some(word) = result.and_then(|term| self.formulas.as_word(term)) else {
                return Ok(None);
            };
            table.insert(matched, word);
        }
        let rewrite = Rewrite {
            replacement: Replacement::Table(groups, Rc::new(table)),
            ..call.rewrite(Vec::new())
        };
        Ok(Some(self.formulas.rewrite(rewrite, &call.notation("…"), call.subject)?))
    }
}
