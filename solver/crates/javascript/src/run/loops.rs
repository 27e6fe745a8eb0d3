//! Loops whose number of rounds depends on the inputs.
//!
//! A path follows such a loop exactly up to a bound. Past that it *generalises*: the variables that the
//! last round changed get unknown values, and the path takes one more whole round and then the round that
//! leaves. That stands for every longer run, provided the whole round changes nothing else.
//!
//! So after `do { old = s; s = f(s) } while (s !== old)` all that is known is `s === f(s)`. A proof from
//! there holds for any number of rounds. A failure there is only a doubt, as no input may lead to it.
//!
//! An unknown number has no range, as a counter can get anywhere in enough rounds. So it may be past 2⁵³,
//! where `n + 1` is [rounded](Run::rounded).

use alloc::rc::Rc;
use alloc::vec::Vec;

use super::decision::{Changes, Mark};
use super::{Exit, Flow, Run};
use crate::syntax::{ForOf, Loop, Statement};
use crate::value::{Cell, Class, Content, Declared, Scope, Value};

impl Run<'_> {
    /// Runs a loop's body, and says whether the loop goes on.
    fn body(&mut self, body: &Statement) -> Flow<bool> {
        match self.execute(body) {
            Ok(()) | Err(Exit::Continue) => Ok(true),
            Err(Exit::Break) => Ok(false),
            Err(exit) => Err(exit),
        }
    }

    pub(super) fn for_of(&mut self, it: &ForOf) -> Flow<()> {
        let mut source = self.within(&it.scope, |run| run.evaluate(&it.items))?;
        self.at(it.items.span);
        if it.takes_keys {
            source = self.builtin("Object.keys", &[source])?;
        }
        if !matches!(source, Value::Object(Class::Array | Class::Set | Class::Map, _)) {
            source = self.copy_as_array(&source)?;
        }
        // The body may add items.
        for index in 0.. {
            self.at(it.items.span);
            let Some(item) = self.items(&source)?.get(index).cloned() else { break };
            let round =
                |run: &mut Self| run.bind(&it.target, item, true).and_then(|()| run.body(&it.body));
            if !self.within(&it.scope, round)? {
                break;
            }
        }
        Ok(())
    }

    pub(super) fn repeat(&mut self, it: &Loop) -> Flow<()> {
        self.within(&it.start, |run| {
            run.execute_all(&it.start.statements)?;
            run.renew_variables(it);
            let mut rounds = 0;
            loop {
                let (taken, mark) = (run.taken, run.mark());
                if !run.round(it)? {
                    return Ok(());
                }
                // A round that took no decision costs no paths.
                rounds += usize::from(run.taken > taken);
                if rounds > run.exploration.bound {
                    return run.generalise(it, mark);
                }
            }
        })
    }

    /// Says whether the round was whole, so that another follows.
    fn round(&mut self, it: &Loop) -> Flow<bool> {
        let goes_on = |run: &mut Self| match &it.test {
            Some(test) => run.condition(test).and_then(|condition| run.decide(condition)),
            None => Ok(true),
        };
        self.at(it.span);
        if !(it.tests_last || goes_on(self)?) || !self.body(&it.body)? {
            return Ok(false);
        }
        self.renew_variables(it);
        if let Some(update) = &it.update {
            self.evaluate(update)?;
        }
        Ok(!it.tests_last || goes_on(self)?)
    }

    /// Each round of `for (let i …)` has an `i` of its own. Only a function could tell.
    fn renew_variables(&mut self, it: &Loop) {
        if it.has_functions {
            let old = self.scope.clone();
            self.formulas.owe(old.names.len());
            let renew =
                |it: &Declared| Declared { cell: self.allocate(self.read(it.cell)), ..it.clone() };
            let names: Vec<Declared> = old.names.iter().map(renew).collect();
            self.scope = Rc::new(Scope { names, outer: old.outer.clone() });
        }
    }

    /// Whether each cell was a string, a number or a Boolean, and is still the same one of these.
    fn have_kept_their_types(&self, before: &Changes) -> bool {
        before.iter().all(|(cell, old)| match (old, &self.cells[cell.0]) {
            (Content::Value(old), Content::Value(new)) => old.terms_with(new).is_some(),
            _ => false,
        })
    }

    fn generalise(&mut self, it: &Loop, last_round: Mark) -> Flow<()> {
        self.at(it.span);
        let doubt = self.past_the_bound("every number of rounds of this loop");
        let varying = self.changed_since(last_round);
        let renews = it.has_functions && !it.start.declared.is_empty();
        if renews || self.exploration.is_hopeful || !self.have_kept_their_types(&varying) {
            return Err(Exit::Open(doubt));
        }
        varying.keys().try_for_each(|&cell| self.forget(cell))?;
        self.doubt = Some(doubt.clone());

        let mark = self.mark();
        match self.round(it) {
            Ok(true) => {}
            // The round after a whole one covers each way of leaving.
            Ok(false) | Err(Exit::Return(_) | Exit::Throw(..)) => return Err(Exit::Ended),
            Err(exit) => return Err(exit),
        }
        let changed = self.changed_since(mark);
        if !changed.keys().all(|cell| varying.contains_key(cell))
            || !self.have_kept_their_types(&changed)
        {
            return Err(Exit::Open(doubt));
        }
        if self.round(it)? { Err(Exit::Ended) } else { Ok(()) }
    }

    /// Gives a cell any value of the type that it has.
    fn forget(&mut self, cell: Cell) -> Flow<()> {
        let Content::Value(old) = self.read(cell) else { return Ok(()) };
        let Some(sort) = old.term().map(|term| self.formulas.terms.sort(term)) else {
            return Ok(());
        };
        self.requests += 1;
        let name = self.name_of(cell).unwrap_or("value".into());
        let unknown = self.formulas.unknown(&name, self.requests, sort);
        self.write(cell, Content::Value(old.with_term(unknown)))
    }
}
